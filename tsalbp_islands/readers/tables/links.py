"""Reads the precedences in a task table: columns of predecessors or successors."""

from collections.abc import Sequence
from dataclasses import replace

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.readers.draft import Arc
from tsalbp_islands.readers.faults import Faults, Trial
from tsalbp_islands.readers.limits import MAX_ARCS, at_most
from tsalbp_islands.readers.tables.arrows import ARROW, arrow_pairs
from tsalbp_islands.readers.tables.choices import LINKS, Choices, names_links
from tsalbp_islands.readers.tables.columns import Columns, unsettled
from tsalbp_islands.readers.tables.ids import Ids
from tsalbp_islands.readers.tables.pairs import Pairs, ends_of
from tsalbp_islands.readers.tables.sheet import Merged, Row
from tsalbp_islands.readers.tables.unheaded import holds_lists, without_links

Rows = Sequence[tuple[str, Row]]  # each with its task's id


def listed_arcs(
    columns: Columns, rows: Rows, ids: Ids, faults: Faults, choices: Choices
) -> list[Arc]:
    """Where a table has predecessors and successors, the second must not add to the first."""
    before, after = (
        _arcs(role, columns.by_role.get(role, []), rows, ids, faults) for role in LINKS
    )
    known = {arc[1:] for arc in before} if after and not names_links(choices) else set()
    if odd := next((arc for arc in after if known and arc[1:] not in known), None):
        each = [{role: columns.table.handle(columns.by_role[role][0])} for role in LINKS]
        cause = f"the successors have {odd.before} -> {odd.after}, but the predecessors do not"
        faults.add(odd.place, cause, *each, each[0] | each[1])
    return before + after


def counted_ids(columns: Columns, count: int, pairs: Pairs | None) -> list[str]:
    """The tasks' places: from 1, or from 0 where the precedences have 0 for a task."""
    numbers = Ids.counting(count)
    lists = [row.cell(at) for at in columns.links()[:1] for row in columns.table.body]
    named = {
        id for cell in {*lists, *(pairs.cells() if pairs else [])} for id in numbers.named_in(cell)
    }
    # In a column, 0 is the usual way to say "none", unless the first row has another.
    first = int("0" not in named or str(count) in named or lists[:1] == ["0"])
    return [str(number) for number in range(first, first + count)]


def check_none_overlooked(columns: Columns, rows: Rows, ids: Ids) -> None:
    """A table may have no precedences, but not because their heading is an unknown word."""
    table = replace(columns.table, body=[row for _, row in rows])
    suspects = [
        at
        for at in columns.unused()
        if not table.holds_sides(at)
        if (heading := table.meanings[at]).role in LINKS
        or (not heading.sure and (not columns.links() or holds_lists(table, at, ids)))
    ]
    none: list[Trial] = without_links(table, columns.one("task"))[::-1]
    if likely := [at for at in suspects if holds_lists(table, at, ids)]:
        trials: list[Trial] = [{role: table.handle(at)} for at in likely for role in LINKS]
        has_lists = any(len(ids.named_in(cell)) > 1 for at in likely for cell in table.cells(at))
        cause = "it is not clear whether these are predecessors or successors"
        raise unsettled(table, cause, likely, trials if has_lists else trials + none[:1])
    if any("statistic" not in table.meanings[at].kinds for at in suspects):
        raise unsettled(table, "no heading says where the precedences are", [], none)


def _arcs(role: str, columns: Sequence[int], rows: Rows, ids: Ids, faults: Faults) -> list[Arc]:
    arcs: list[Arc] = []
    words = sum(
        len(row.cell(at).replace(",", " ").split()) for _, row in rows for at in columns[:1]
    )
    at_most(MAX_ARCS, words // 4, "precedences")  # early, with room for ids of several words
    for id, row in rows:
        for cell in filter(None, map(row.cell, columns[: len(row.cells)])):
            with faults.at(row.place):
                if isinstance(cell, Merged):
                    raise InputError(f"the cell of {role} is merged with the one above; unmerge it")
                if ARROW.search(cell) and not ids.is_list(cell):
                    arcs += (
                        Arc(row.place, *ends) for p in arrow_pairs(cell) for ends in ends_of(p, ids)
                    )
                    continue
                for other in ids.split(cell):
                    ends = (other, id) if role == "predecessors" else (id, other)
                    arcs.append(Arc(row.place, *ends))
        at_most(MAX_ARCS, len(arcs), "precedences")
    return arcs
