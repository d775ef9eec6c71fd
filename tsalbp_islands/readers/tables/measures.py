"""Gives the tasks their times, for one model or for several, and their areas."""

from collections.abc import Sequence
from decimal import Decimal

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.numbers import plain
from tsalbp_islands.readers.draft import Draft
from tsalbp_islands.readers.tables.columns import Columns
from tsalbp_islands.readers.tables.headings import fold
from tsalbp_islands.readers.tables.links import Rows
from tsalbp_islands.readers.tables.quantities import CLOCK, Quantities, cut_digits, seconds_in
from tsalbp_islands.readers.tables.sheet import Merged


def add_measures(draft: Draft, columns: Columns, rows: Rows) -> Quantities:
    """`rows` are those of the draft's tasks. The result reads any other time as theirs."""
    if columns.by_role.get("area"):
        (areas,), _ = _read(draft, columns, rows, "area")
        for task, area in zip(draft.tasks, areas, strict=True):
            task.area = area
    times, quantities = _read(draft, columns, rows, "time", columns.models)
    for task, time in zip(draft.tasks, times[0], strict=True):
        task.time = time
    if columns.models:
        draft.models = dict(zip(columns.models, times, strict=True))
    draft.unit_seconds = _unit(draft, columns, quantities)
    return quantities


def _read(
    draft: Draft, columns: Columns, rows: Rows, role: str, models: Sequence[str] = ()
) -> tuple[list[list[Decimal | None]], Quantities]:
    """The values in each column of a role; None where there is a fault."""
    sheet = columns.table.sheet
    cells = [row.cell(at) for at in columns.by_role[role] for _, row in rows]
    quantities = Quantities(cells, sheet.separator)
    found: list[Decimal | None] = []
    for at, model in zip(columns.by_role[role], models or [""], strict=False):
        for id, row in rows:
            what = f"the {role} of task {id}".strip() + (f" for {model}" if model else "")
            cell, value = row.cell(at), None
            with draft.faults.at(row.place):
                if isinstance(cell, Merged) or (model and (row.place, at) in sheet.merged_across):
                    raise InputError(f"{what} is merged with another cell; give each its own")
                is_skipped = model and not cell.strip("-–—")
                value = Decimal(0) if is_skipped else quantities.read(cell, what)
            found.append(value)
    # A weighted mean multiplies the steps by the demand, so it leaves room for fewer digits.
    total = sum(filter(None, found), Decimal(0)) * (1000 if models else 1)
    cut = [value and cut_digits(value, total) for value in found]
    if cut != found:
        draft.notes.append(f"{role}s with very many decimals were cut short")
    if quantities.unit == CLOCK:
        sample = next(index for index, cell in enumerate(cells) if ":" in cell)
        draft.notes.append(f"{role}s are in seconds: {cells[sample]} is {plain(cut[sample] or 0)}")
    elif quantities.decimal_comma:
        draft.notes.append(f"{role}s have decimal commas")
    return [cut[start : start + len(rows)] for start in range(0, len(cut), len(rows))], quantities


def _unit(draft: Draft, columns: Columns, quantities: Quantities) -> Decimal | None:
    table, own = columns.table, columns.by_role["time"]
    beside = {seconds_in(fold(cell)) for cell in table.cells(own[-1] + 1)}
    if len(beside) > 1 and None not in beside and columns.free([own[-1] + 1]):
        draft.faults.add(table.label(own[-1] + 1), "the times are in several units; use one")
    headed = {table.meanings[at].seconds for at in own} - {None}
    if len(headed) > 1:
        draft.faults.add(table.labels(own), "the times are in several units; use one")
    return seconds_in(quantities.unit) or next(iter(headed), None)
