"""Finds precedences outside the tasks' columns: in pairs, a matrix, or the rows' order."""

import re
from collections.abc import Sequence
from pathlib import Path

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.readers.faults import Trial, UnsettledError, blaming, listed, shown
from tsalbp_islands.readers.tables.arrows import with_pairs_spread
from tsalbp_islands.readers.tables.choices import LINKS, Choices, is_named, names_links
from tsalbp_islands.readers.tables.headings import understand
from tsalbp_islands.readers.tables.ids import Ids
from tsalbp_islands.readers.tables.loading import sheets_named
from tsalbp_islands.readers.tables.matrix import find_matrix
from tsalbp_islands.readers.tables.pairs import ROW_ORDER, Pairs, find_pairs, sides_under
from tsalbp_islands.readers.tables.quantities import written
from tsalbp_islands.readers.tables.sheet import Row, Sheet, titles
from tsalbp_islands.readers.tables.table import SAMPLED_COLUMNS, SEARCHED_ROWS, Table, find_table

_EITHER_WAY = {"before": "A", "after": "B"}, {"before": "B", "after": "A"}


def find_precedences(
    table: Table, others: Sequence[Sheet], given: str | None, choices: Choices
) -> tuple[Table, Pairs | None]:
    """The pairs that go with a table, if any, and the table without those beside it."""
    if given is not None:
        return table, _given_pairs(given, table, others, choices)
    if names_links(choices):
        return table, None
    if pairs := _sheet_of_pairs(others, table, choices):
        return table, pairs
    if found := _pairs_beside(table, choices):
        return found
    if not table.filled_for(*LINKS) and (suspects := _may_hold_precedences(others, table)):
        trials = [{"--precedences": sheet.name} for sheet in suspects]
        cause = f"no precedences were found; are they on {titles(suspects)}?"
        raise UnsettledError(cause, [*trials, {"predecessors": "none"}])
    return table, None


def is_of_pairs(table: Table) -> bool:
    """Whether a sheet's name or headings say that it holds nothing but precedences."""
    pairs = _pairs_on(table.sheet, "", {})
    is_headed = bool(pairs and pairs.is_headed) and len(table.filled_columns()) < 3
    return is_headed or (_is_named_for_pairs(table.sheet) and not table.filled_for(*LINKS))


def _given_pairs(name: str, table: Table, others: Sequence[Sheet], choices: Choices) -> Pairs:
    is_taken = any(is_named(sheet.name, name) for sheet in others)
    if name.lower() == "rows" and not is_taken and not Path(name).is_file():
        return ROW_ORDER
    with blaming(f"--precedences {name}"):
        sheets = sheets_named(name, others, choices)
        found = [
            pairs
            for sheet in sheets
            if sheet.rows != table.sheet.rows
            and (pairs := _pairs_on(sheet, sheet.title if sheet in others else name, choices))
            and (pairs.is_headed or _names_tasks(pairs, table, rows=1))
        ]
        if len(found) > 1:
            raise InputError("several of its sheets hold pairs; keep one")
        if not found:
            first = next((sheet.rows[0].cells for sheet in sheets if sheet.rows), [])
            cause = f"no pairs of tasks in a known order; it starts {listed(map(shown, first))}"
            raise UnsettledError(cause, _EITHER_WAY if len(first) > 1 else [])
    return found[0]


def _pairs_on(sheet: Sheet, source: str, choices: Choices) -> Pairs | None:
    if matrix := find_matrix(sheet):
        return matrix.pairs(source, choices)
    spread = with_pairs_spread(sheet)
    pairs = find_pairs(spread, source, choices)
    cells = (cell for row in sheet.rows[1:SEARCHED_ROWS] for cell in row.cells if cell)
    # 1,2 and 1.2 may be pairs, or readings.
    if pairs and not pairs.is_headed and spread is not sheet and not all(map(written, cells)):
        pairs.form = "in one cell"
    return pairs


def _sheet_of_pairs(others: Sequence[Sheet], table: Table, choices: Choices) -> Pairs | None:
    """Two bare columns may be anything, so they count only on a sheet that is named for pairs."""
    own = table.filled_for(*LINKS)[:1]
    found = {
        sheet.name: pairs
        for sheet in others
        if not sheet.hidden
        and not find_table(sheet, {}).columns_for("time")
        and (pairs := _pairs_on(sheet, sheet.title, choices))
        and _names_tasks(pairs, table)
        and (
            pairs.is_headed
            or "before" in choices
            or _is_named_for_pairs(sheet)
            or (pairs.form == "in one cell" and not own)
        )
    }
    listing = {name: pairs for name, pairs in found.items() if pairs.form != "matrix"}
    found = listing if listing or own else found  # a matrix may only illustrate them
    if len(found) + len(own) > 1:
        sources = [pairs.source for pairs in found.values()] + [table.sheet.title for _ in own]
        trials: list[Trial] = [{"--precedences": name} for name in found]
        trials += [{table.meanings[at].role: table.handle(at)} for at in own]
        raise UnsettledError(f"there are precedences on {' and on '.join(sources)}", trials)
    return next(iter(found.values()), None)


def _pairs_beside(table: Table, choices: Choices) -> tuple[Table, Pairs] | None:
    """Pairs in the rows of the tasks: past an empty column, or under a heading like "Arcs"."""
    rows = [table.header, *table.body] if table.header else []
    for end in [at for at, text in enumerate(table.headings) if text and at > 1][::-1][
        :SAMPLED_COLUMNS
    ]:
        is_apart = not table.headings[end - 1] and not table.cells(end - 1)
        is_named = table.meanings[end].kinds == {"pairs"} and not table.filled_for(*LINKS)
        sides = sides_under(Row("", table.headings[end:]), choices) if is_apart else None
        if not is_named and 0 not in (sides or ()):
            continue
        right = [Row(row.place, row.cells[end:]) for row in rows if any(row.cells[end:])]
        pairs = _pairs_on(Sheet(right), "the columns beside the tasks", choices)
        if pairs and (pairs.is_headed or all(pairs.cells())) and _names_tasks(pairs, table):
            header, *body = (Row(row.place, row.cells[:end]) for row in rows)
            body = [row for row in body if any(row.cells)]
            return Table(table.sheet, header, table.headings[:end], body), pairs
    return None


def _may_hold_precedences(sheets: Sequence[Sheet], table: Table) -> list[Sheet]:
    """The sheets named for them, or with a row that names two tasks."""
    ids = _possible_ids(table, counted=not table.columns_for("task"))

    def names_two(row: Row) -> bool:
        words = {word for cell in row.cells for word in (cell, *re.findall(r"\w+", cell[:100]))}
        return len({ids.find(word) for word in words} - {None}) > 1

    return [
        sheet
        for sheet in sheets
        if _is_named_for_pairs(sheet) or any(map(names_two, sheet.rows[:SEARCHED_ROWS]))
    ]


def _is_named_for_pairs(sheet: Sheet) -> bool:
    return bool(understand(sheet.name).kinds & {"pairs", *LINKS})


def _names_tasks(pairs: Pairs, table: Table, rows: int = SEARCHED_ROWS) -> bool:
    ids = _possible_ids(table, counted=not table.filled_for(*LINKS))
    cells = [cell for cell in pairs.cells()[: 2 * rows] if cell]
    return 2 * sum(bool(ids.named_in(cell)) for cell in cells) > len(cells) // 2


def _possible_ids(table: Table, counted: bool) -> Ids:
    """What may be a task id, before the column of ids is known."""
    first, *more = table.filled_columns()[:2] or [0]
    worded = [at for at in more if not table.header and not table.is_numeric(at)]
    columns = [first, *worded, *table.columns_for("task", "name")]
    cells = {cell for at in columns for cell in table.cells(at)}
    known, numbers = Ids(cells), map(str, range(len(table.body) + 1) if counted else [])
    return Ids([*cells, *(number for number in numbers if not known.find(number))])
