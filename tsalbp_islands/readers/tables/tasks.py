"""Reads one table of tasks into a draft, and notes how it was understood."""

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import pairwise

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.instance import MAX_TASKS
from tsalbp_islands.model.numbers import plain
from tsalbp_islands.readers.draft import Arc, Draft, DraftTask
from tsalbp_islands.readers.faults import UnsettledError, listed, shown
from tsalbp_islands.readers.limits import MAX_COLUMNS, at_most
from tsalbp_islands.readers.tables.body import Body, sort_rows
from tsalbp_islands.readers.tables.choices import Choices, names_links
from tsalbp_islands.readers.tables.columns import (
    Columns,
    chosen_columns,
    infer_from_headings,
)
from tsalbp_islands.readers.tables.cycle_time import find_cycle_time
from tsalbp_islands.readers.tables.demand import offers
from tsalbp_islands.readers.tables.entries import Entries
from tsalbp_islands.readers.tables.ids import Ids, task_ids
from tsalbp_islands.readers.tables.links import (
    Rows,
    check_none_overlooked,
    counted_ids,
    listed_arcs,
)
from tsalbp_islands.readers.tables.measures import add_measures
from tsalbp_islands.readers.tables.pairs import ROW_ORDER, Pairs
from tsalbp_islands.readers.tables.quantities import Quantities, is_text
from tsalbp_islands.readers.tables.ragged import check_widths, follow_lists
from tsalbp_islands.readers.tables.rules import add_rules, rule_hints
from tsalbp_islands.readers.tables.sheet import Row, Sheet
from tsalbp_islands.readers.tables.statements import settings_on, stated_around
from tsalbp_islands.readers.tables.table import Table
from tsalbp_islands.readers.tables.unheaded import infer_from_cells, without_links


def read_tasks(
    table: Table, choices: Choices, pairs: Pairs | None, others: Sequence[Sheet]
) -> Draft:
    """`pairs` are precedences from elsewhere, and `others` the workbook's other sheets."""
    at_most(MAX_TASKS, len(table.body) // 2, "tasks")  # early, with room for remarks
    if not table.body:
        raise UnsettledError("there are no tasks", [])
    at_most(MAX_COLUMNS, len(table.filled_columns()), "columns")
    columns = chosen_columns(table, choices)
    if table.header:
        infer_from_headings(columns, pairs)
    else:
        infer_from_cells(columns, pairs)
    draft = Draft(notes=[*table.sheet.notes])
    time = columns.by_role["time"][0]
    body = sort_rows(Entries(columns, pairs), draft.faults)
    at_most(MAX_TASKS, len(body.tasks), "tasks")
    if not body.tasks:
        raise UnsettledError(f"there are no tasks: no row has a number in {table.label(time)}", [])
    rows = list(zip(_ids(draft, columns, body.tasks, pairs), body.tasks, strict=True))
    lists = (row.cell(at) for row in body.tasks for at in columns.links()[:1])
    ids = Ids((id for id, _ in rows), lists)
    follow_lists(columns, body.tasks, ids, draft.faults, choices)
    check_widths(columns, body.tasks, draft.faults)
    _note_layout(draft, columns, body)
    times = _add_tasks(draft, columns, rows)
    _add_arcs(draft, columns, [(id, row) for id, row in rows if id], ids, pairs, choices)
    _note_total(draft, body, time, times)
    own, elsewhere = stated_around(columns, body.tasks), list(settings_on(others))
    find_cycle_time(draft, own, elsewhere, times)
    draft.offers = list(offers(draft, own + elsewhere))
    return draft


def _ids(draft: Draft, columns: Columns, rows: list[Row], pairs: Pairs | None) -> list[str]:
    """Tasks that have none are numbered, and so is a work sequence in which a name comes twice."""
    task, roles = columns.one("task"), columns.by_role
    if task is not None:
        ids = task_ids([row.cell(task) for row in rows])
        has_links = any(map(columns.table.cells, columns.links()))
        if has_links or len({id.casefold() for id in ids}) == len(ids):
            return ids
        if pairs is not ROW_ORDER:
            if not pairs:
                draft.faults.might_go_with(without_links(columns.table, task)[:1])
            return ids
        roles["name"], roles["task"] = roles.get("name") or [task], []
    ids = counted_ids(columns, len(rows), pairs)
    draft.notes.append(f"the tasks are numbered in their order, from {ids[0]} to {ids[-1]}")
    return ids


def _add_tasks(draft: Draft, columns: Columns, rows: Rows) -> Quantities:
    name = columns.one("name")
    draft.tasks = [DraftTask(row.place, id, name=str(row.cell(name))) for id, row in rows]
    for id, row in rows:
        if not id:
            draft.faults.add(row.place, "the task's id is missing")
    times = add_measures(draft, columns, rows)
    add_rules(draft, columns, rows)
    draft.tasks = [task for task in draft.tasks if task.id]
    return times


def _add_arcs(
    draft: Draft, columns: Columns, rows: Rows, ids: Ids, pairs: Pairs | None, choices: Choices
) -> None:
    draft.arcs = listed_arcs(columns, rows, ids, draft.faults, choices)
    if pairs:
        draft.arcs += pairs.arcs(ids, draft.faults)
        draft.notes.append(f"precedences from {pairs.source}: {pairs.order}")
        draft.hints += [pairs.hint] if pairs.hint else []
        if pairs is ROW_ORDER:
            draft.arcs += (Arc(row.place, above, id) for (above, _), (id, row) in pairwise(rows))
    elif not draft.arcs and not names_links(choices) and rows and not draft.faults:
        check_none_overlooked(columns, rows, ids)
    if not draft.arcs:
        draft.hints.append(
            "no precedences: any order is allowed; --precedences FILE or rows adds them"
        )
    position = {id: at for at, (id, _) in enumerate(rows)}
    is_backwards = (position.get(a.before, 0) > position.get(a.after, 0) for a in draft.arcs)
    if len(draft.arcs) > 2 and all(is_backwards):
        draft.notes.append("WARNING: the work runs from the last row to the first; is that meant?")
    if ids.repairs:
        draft.notes.append(f"numbers read as lists: {listed(dict.fromkeys(ids.repairs))}")


def _note_layout(draft: Draft, columns: Columns, body: Body) -> None:
    table = columns.table
    header = f"header in {table.header.place}" if table.header else "no header"
    draft.notes.append(f"{header}; tasks from {body.tasks[0].place} to {body.tasks[-1].place}")
    draft.notes.append(columns.describe())
    if unused := columns.unused():
        draft.notes.append(f"not used: {table.labels(unused)}")
    if columns.one("area") is None and any(table.is_numeric(at) for at in unused):
        draft.hints.append("if an unused column holds the areas, give --columns area=COLUMN")
    draft.hints += rule_hints(columns)
    if sides := [at for at in unused if table.holds_sides(at)]:
        draft.notes.append(
            f"{table.labels(sides)} seems to give the side of the line, left, right or either; "
            "sides are not modelled, so the line is balanced as a one-sided one"
        )
    if body.unused:
        draft.notes.append(f"unused rows, not tasks: {listed(row.place for row in body.unused)}")
    if body.remarks:
        labels = {row.place: next(filter(is_text, row.cells), row.first) for row in body.remarks}
        skipped = (f"{place} {shown(label)}" for place, label in labels.items())
        draft.notes.append(f"not tasks: {listed(skipped)}")


def _note_total(draft: Draft, body: Body, time: int, times: Quantities) -> None:
    total = sum((task.time or Decimal(0) for task in draft.tasks), Decimal(0))
    if not body.totals:
        if len(draft.tasks) > 4 and total and 2 * ((last := draft.tasks[-1]).time or 0) == total:
            draft.notes.append(f"WARNING: task {last.id} takes as long as all others; a total?")
        return
    note = f"totals, not tasks: {listed(row.place for row in body.totals)}"
    with suppress(InputError):
        stated = [times.read(row.cell(time), "") for row in body.totals]
        if all(abs(value - total) > total / 200 for value in (*stated, sum(stated, Decimal(0)))):
            note += (
                f"; WARNING: it says {plain(stated[-1])}, but the times add up to {plain(total)}"
            )
    draft.notes.append(note)
