"""The figures that sheets state outside the tasks, each with, beside or below its label."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import takewhile
from statistics import fmean
from typing import NamedTuple

from tsalbp_islands.readers.tables.columns import Columns
from tsalbp_islands.readers.tables.headings import (
    LONGEST_HEADING,
    figure_named,
    plain_words,
    understand,
)
from tsalbp_islands.readers.tables.quantities import is_nought, roughly, seconds_in, written
from tsalbp_islands.readers.tables.sheet import Row, Sheet
from tsalbp_islands.readers.tables.table import SEARCHED_ROWS
from tsalbp_islands.readers.tables.vocabulary import NOTHING, READINGS, STOPWATCH

_IN_ONE_CELL = re.compile(r"([^:=\d]+)([:=] *)?(\d.*)")
_WORKED_OUT = re.compile(r"=?\d[\w.,: ]{0,30}[/÷] ?\d[\w., ]{0,30}|\d+ ?h ?\d+ ?(min|m)?")
_COUNTED = re.compile(r"\d[\d.,]* [a-zA-Z/ ]{3,30}")  # 450 units


class Statement(NamedTuple):
    place: str
    label: str
    value: str
    unit: str = ""  # in the next cell
    is_setting: bool = True  # and not one of a series of readings, nor worked out from them
    may_be_numbering: bool = False  # as "Cycle 2" is

    @property
    def seconds(self) -> Decimal | None:
        """In the unit that its value, the next cell or its label names."""
        own = seconds_in(number.unit) if (number := written(self.value)) else None
        return own or understand(self.unit).seconds or understand(self.label).seconds


def is_worked_out(cell: str) -> bool:
    return bool(_WORKED_OUT.fullmatch(cell))


def stated_around(columns: Columns, tasks: Sequence[Row]) -> list[Statement]:
    """In the rows of tasks, only cells to the right of the table count: a name may be anything."""
    table = columns.table
    edge = 1 + max(at for each in columns.by_role.values() for at in each)
    starts = {row.place: edge for row in [*tasks, table.header] if row}
    found = list(_statements(table.sheet, starts, table.header))
    for at in columns.free(table.columns_for("cycle")):
        if len(cells := {row.cell(at) for row in tasks} - {""}) == 1:
            found.insert(0, Statement(table.label(at), table.headings[at], cells.pop()))
    uses = Counter(each.label for each in found)
    return [each for each in found if not each.may_be_numbering or uses[each.label] == 1]


def settings_on(sheets: Sequence[Sheet]) -> Iterator[Statement]:
    """Another sheet may be a stopwatch study, so a figure must plainly be a setting."""
    for sheet in sheets:
        found = list(_statements(sheet, {}, None))
        uses = Counter(each.label for each in found)
        is_study = bool(plain_words(sheet.name) & STOPWATCH)
        for each in found:
            is_timed = (
                is_study and not figure_named(each.label) and "takt" not in each.label.lower()
            )
            if each.is_setting and uses[each.label] == 1 and not is_timed:
                yield each._replace(place=f"{sheet.title}, {each.place}")


def _statements(sheet: Sheet, starts: dict[str, int], header: Row | None) -> Iterator[Statement]:
    rows = sheet.rows[:SEARCHED_ROWS] + sheet.rows[SEARCHED_ROWS:][-SEARCHED_ROWS:]
    for line, row in enumerate(rows):
        for at in range(starts.get(row.place, 0), len(row.cells)):
            text = row.cells[at]
            if not 0 < len(text) <= LONGEST_HEADING or text[0].isdigit():
                continue
            if sheet.separator == "," and row.cell(at + 2).isdigit():
                continue  # "Cycle time,1,5" has lost its decimal comma
            if sheet.separator == " ":
                text = " ".join(row.cells[at : at + 12])
            if (both := _IN_ONE_CELL.fullmatch(text)) and _is_label(both[1]):
                is_bare = not both[2] and both[3].isdigit()
                is_first = is_bare and both[3] == "1" and "time" not in understand(text).kinds
                yield Statement(row.place, both[1], both[3], "", not is_first, is_bare)
            elif _is_label(text):
                found = _beside(rows, line, at) if sheet.separator != " " else None
                if found := found or (None if row is header else _below(rows, line, at)):
                    over = rows[line - 1].cells[at : at + 1] * (line > 0)
                    before = [*row.cells[max(0, at - 1) : at], *over]
                    is_setting = found.is_setting and not any(map(_names_readings, before))
                    yield found._replace(label=text, is_setting=is_setting)


def _beside(rows: list[Row], line: int, at: int) -> Statement | None:
    row = rows[line]
    filled = [each for each in range(at + 1, at + 6) if row.cell(each).strip(":=")]
    value, unit, *_ = *map(row.cell, filled), "", ""
    if not _is_value(value):
        return None
    series = [(each.cell(at), each.cell(filled[0])) for each in rows]
    is_setting = not written(unit) and not _is_of_readings(series, line)
    return Statement(row.place, row.cells[at], value, unit, is_setting)


def _below(rows: list[Row], line: int, at: int) -> Statement | None:
    row, column = rows[line], [each.cell(at) for each in rows[line + 1 :]]
    is_of_tasks = any(
        understand(cell).role in ("task", "station") and not figure_named(cell)
        for cell in row.cells
    )
    if is_of_tasks or len(set(takewhile(_is_value, column))) != 1:
        return None
    more = (cell for cell in column[1:] if not is_nought(cell) and cell.lower() not in NOTHING)
    series = [(row.cell(each), cell) for each, cell in enumerate(rows[line + 1].cells)]
    is_setting = not _is_value(next(more, "")) and not _is_of_readings(series, at)
    return Statement(row.place, row.cells[at], column[0], "", is_setting)


def _is_of_readings(series: list[tuple[str, str]], own: int) -> bool:
    """Whether the labelled numbers around one are readings, or give it as their mean or sum."""
    around = [
        (label, roughly(cell))
        for side in (series[:own][::-1], series[own + 1 :])
        for label, cell in takewhile(lambda each: written(each[1]), side)
        if not _is_label(label)
    ]
    if any(_names_readings(label) for label, _ in around):
        return True
    value = roughly(series[own][1])
    near = [n for label, n in around if label[-1:].isdigit() or abs(n - value) < 0.35 * value]
    is_sum = len(around) > 1 and abs(sum(n for _, n in around) - value) <= value / 1000
    return is_sum or (len(near) > 1 and abs(fmean(near) - value) <= value / 20)


def _names_readings(label: str) -> bool:
    return set() < plain_words(label) <= READINGS


def _is_label(text: str) -> bool:
    return "cycle" in understand(text).kinds or bool(figure_named(text))


def _is_value(cell: str) -> bool:
    return bool(written(cell) or _COUNTED.fullmatch(cell)) or is_worked_out(cell)
