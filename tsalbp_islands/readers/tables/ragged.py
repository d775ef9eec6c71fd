"""Rows with more or fewer cells than the header, where a list or a decimal comma was split."""

from statistics import mode

from tsalbp_islands.readers.faults import Faults, shown
from tsalbp_islands.readers.tables.choices import LINKS, Choices
from tsalbp_islands.readers.tables.columns import Columns
from tsalbp_islands.readers.tables.ids import Ids
from tsalbp_islands.readers.tables.sheet import Row


def follow_lists(
    columns: Columns, rows: list[Row], ids: Ids, faults: Faults, choices: Choices
) -> None:
    """Take in the cells without a heading into which a list of tasks runs on."""
    table = columns.table
    for role in LINKS:
        if not (own := columns.by_role.get(role)) or choices.get(role, "").endswith("+"):
            continue
        more = _unheaded_after(columns, own[-1])
        cells = [(row, cell) for row in rows for cell in row.cells[more.start : more.stop] if cell]
        if not any(ids.named_in(cell) for _, cell in cells):
            continue
        for row, cell in cells:
            if not row.cell(own[-1]) or _may_be_decimal_comma(columns, row, own[0]):
                faults.add(
                    row.place,
                    f"{shown(cell)} stands beyond {table.label(own[-1])}; either the {role} "
                    "run on, or a decimal comma needs quotes",
                    {role: f"{table.handle(own[0])}+"},
                )
        own.extend(more)


def check_widths(columns: Columns, rows: list[Row], faults: Faults) -> None:
    """In text, a cell too many or too few moves the others under the wrong headings."""
    table = columns.table
    separator = table.sheet.separator
    if not separator or not rows:
        return
    links = columns.links()
    lengths = [len(row.cells) for row in rows]
    width = len(table.header.cells) if table.header else mode(lengths)
    last_is_list = any(column >= width - 1 for column in links)
    runs_on = len(table.headings) - 1 in links
    is_spaced, are_alike = separator in ("  ", " "), len(set(lengths)) == 1
    may_end_early = last_is_list and 2 * sum(length >= width for length in lengths) >= len(rows)
    for row in rows:
        surplus = row.cells[width:]
        is_long = any(surplus) or (bool(surplus) and not are_alike and bool(row.cell(width - 1)))
        is_short = is_spaced and len(row.cells) < width - may_end_early
        if (is_long and not runs_on) or is_short:
            cure = (
                "write - in an empty cell" if is_short else f"quote a cell with {separator!r} in it"
            )
            faults.add(row.place, f"there are {len(row.cells)} cells, not {width}; {cure}")


def _unheaded_after(columns: Columns, column: int) -> range:
    headings, end = columns.table.headings, column + 1
    taken = {at for each in columns.by_role.values() for at in each}
    while end < len(headings) and not headings[end] and end not in taken:
        end += 1
    if not columns.table.header:  # there a full column is one of its own
        rows = columns.table.body
        if end > column + 1 and len(columns.table.cells(column + 1)) >= 0.8 * len(rows):
            end = column + 1
    elif not columns.table.sheet.separator:  # and in a workbook, so is all beyond a gap
        filled = set(columns.table.filled_columns())
        end = next((at for at in range(column + 1, end) if at not in filled), end)
    return range(column + 1, end)


def _may_be_decimal_comma(columns: Columns, row: Row, first_link: int) -> bool:
    """In 3,20,1,2 the time may be 20 or 20,1."""
    if columns.table.sheet.separator != ",":
        return False
    numbers = [at for role in ("time", "area") for at in columns.by_role.get(role, [])]
    return any(
        at < first_link and row.cell(at).isdigit() and row.cell(at + 1).isdigit() for at in numbers
    )
