"""Finds the roles in a table without a known header, where its cells leave only one reading."""

from collections.abc import Iterator
from dataclasses import replace

from tsalbp_islands.readers.faults import Trial, UnsettledError, listed, shown
from tsalbp_islands.readers.tables.choices import LINKS
from tsalbp_islands.readers.tables.columns import Columns, likely_times
from tsalbp_islands.readers.tables.headings import is_label
from tsalbp_islands.readers.tables.identity import id_columns
from tsalbp_islands.readers.tables.ids import Ids
from tsalbp_islands.readers.tables.pairs import ROW_ORDER, Pairs
from tsalbp_islands.readers.tables.quantities import is_nought, written
from tsalbp_islands.readers.tables.sheet import Row
from tsalbp_islands.readers.tables.table import SAMPLED_COLUMNS, Table


def infer_from_cells(columns: Columns, pairs: Pairs | None) -> None:
    roles, given = columns.by_role, set(columns.by_role)
    is_list = len(columns.table.filled_columns()) == 1
    rows = [row for row in columns.table.body if _may_be_task(row, 1 if is_list else 2)]
    table = replace(columns.table, body=rows)
    filled = table.filled_columns()[:SAMPLED_COLUMNS]
    if not rows or (is_list and 2 * len(rows) <= len(columns.table.body)):
        raise UnsettledError("this seems to be plain text, with no table of tasks and times", [])
    if "task" not in roles:
        roles["task"] = _task_column(table, columns.free(filled), pairs)
    ids = Ids(cell for at in roles["task"] for cell in table.cells(at))
    doubt, lists = "", []
    if not given & set(LINKS) and not pairs:
        lists = [at for at in columns.free(filled) if holds_lists(table, at, ids)]
        numbers = [at for at in columns.free(filled) if table.is_numeric(at)]
        lists = [at for at in lists if [at] != numbers] or lists  # the times may look like ids
        lists = lists[:1] if _are_run_on(table, lists) else lists
        roles["predecessors"] = lists[:1]
        if len(lists) != 1 or not _points_upwards(table, roles["task"][0], lists[0], ids):
            doubt = "which tasks come first"
    last = max(columns.links(), default=len(table.headings))
    run_on = [at for at in filled if at > last and len(table.cells(at)) < len(rows) / 2]
    numeric = [at for at in columns.free(filled) if table.is_numeric(at) and at not in run_on]
    if "time" not in roles:
        roles["time"] = numeric[:1]
        if len(numeric) != 1 or table.counts_upwards(numeric[0]):
            doubt = "which numbers are times and which are areas" if numeric else "any times"
    header = _unknown_header(columns.table, rows)
    if not doubt and header and not given >= {"task", "time"}:
        doubt = "what the columns hold"
    if doubt:
        seen = header or rows[0]
        kind = "this seems to be a table with unknown headings" if header else "there is no header"
        raise UnsettledError(
            f"{'this seems to be a bare list of times' if is_list else kind}, and the cells do not "
            f"show {doubt}; {seen.place} has {listed(map(shown, seen.cells))}",
            _readings(columns, table, given | (set(LINKS) if pairs else set()), lists, numeric),
        )
    full = [at for at in columns.free(filled) if len(table.cells(at)) == len(rows)]
    worded = [at for at in full if not table.is_numeric(at) and not table.holds_sides(at)]
    roles.setdefault("name", worded if len(worded) == 1 else [])


def holds_lists(table: Table, column: int, ids: Ids) -> bool:
    """Whether a column names tasks, and has a task with none, as any precedence graph does."""
    cells = [row.cell(column) for row in table.body]
    readable = [ids.named_in(cell) for cell in cells if ids.is_list(cell)]
    return len(readable) >= 0.8 * len(cells) and any(readable) and not all(readable)


def without_links(table: Table, task: int | None) -> list[Trial]:
    """Numbers that come twice are rather a second list below the tasks than a work sequence."""
    ids = [] if task is None or not table.is_numeric(task) else table.cells(task)
    return (
        [{"--precedences": "rows"}, {"predecessors": "none"}] if len(set(ids)) == len(ids) else []
    )


def _task_column(table: Table, free: list[int], pairs: Pairs | None) -> list[int]:
    """The first, unless it must be the times, or the pairs point elsewhere."""
    if len(table.filled_columns()) == 1 or not free:
        return []
    if not pairs:
        return free[:1]
    numeric = [at for at in free if table.is_numeric(at)]
    if len(numeric) == 1 and not table.counts_upwards(numeric[0], at_least=2):
        is_referred = all(map(Ids(table.cells(free[0])).is_list, pairs.cells()[:100]))
        if numeric == free[:1]:
            return free[:1] if is_referred and pairs is not ROW_ORDER else []
        free = [at for at in free if at not in numeric]
    found = id_columns(table, free, pairs.cells())
    first = [at for at in free[:1] if not table.holds_sides(at)]
    return [] if found is None else found[:1] or first


def _readings(
    columns: Columns, table: Table, given: set[str], lists: list[int], numeric: list[int]
) -> Iterator[Trial]:
    """Each list as predecessors or successors, each likely time, and an area after it or none."""
    task = columns.one("task")
    links: list[Trial] = [{role: table.handle(at)} for at in lists for role in LINKS]
    if given & set(LINKS):
        links = [{}]
    elif not lists and not _hides_pairs(columns.table, table, task):
        links = without_links(table, task)
    numeric = [at for at in numeric if at not in lists] or numeric
    times = columns.by_role["time"][:1] if "time" in given else likely_times(table, numeric)
    for link in links:
        for time in times:
            roles = {"task": "none" if task is None else table.handle(task)}
            roles |= {} if columns.models else {"time": table.handle(time)}
            yield {**roles, **link}
            if "area" not in given and len(numeric) == 2:
                yield from (
                    {**roles, "area": table.handle(a), **link} for a in numeric if a != time
                )


def _hides_pairs(whole: Table, tasks: Table, task: int | None) -> bool:
    """Whether the precedences may be in cells that were not understood, and would be lost."""
    if task is None:
        return False
    ids, places = Ids(tasks.cells(task)), {row.place for row in tasks.body}
    left_out = [row for row in whole.body if row.place not in places]
    cells = (cell for row in whole.body[:200] for cell in row.cells if not written(cell))
    return len(left_out) > max(3, len(places) / 4) or any(len(ids.named_in(c)) > 1 for c in cells)


def _may_be_task(row: Row, least_cells: int) -> bool:
    filled = [cell for cell in row.cells if cell]
    if len(filled) < least_cells or is_label(filled[0], "total") or is_label(filled[0], "cycle"):
        return False
    return any(map(written, filled)) and (bool(row.cells[0]) or not all(map(is_nought, filled)))


def _are_run_on(table: Table, columns: list[int]) -> bool:
    """Lists that run on into the next cells leave each column emptier than the one before."""
    return all(
        row.cell(at - 1) and len(table.cells(at)) < len(table.body)
        for at in columns[1:]
        for row in table.body
        if row.cell(at)
    )


def _points_upwards(table: Table, task: int, column: int, ids: Ids) -> bool:
    """People list tasks roughly in working order, so predecessors stand above."""
    seen: set[str | None] = set()
    above = []
    for row in table.body:
        above += [id in seen for id in ids.named_in(row.cell(column))]
        seen.add(ids.find(row.cell(task)))
    return sum(above) >= 0.8 * len(above)


def _unknown_header(table: Table, tasks: list[Row]) -> Row | None:
    above = table.body[: table.body.index(tasks[0])]
    return next((row for row in above[-1:] if sum(map(bool, row.cells)) > 2), None)
