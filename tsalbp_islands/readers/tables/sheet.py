"""Rows of cells, whether they came from a workbook or from text."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tsalbp_islands.readers.faults import listed

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"))


class Stored(str):
    """A workbook's number or duration as text: its point is a decimal point in any country."""


class Merged(str):
    """The text of a cell above, which is merged with this one."""


class Row(NamedTuple):
    place: str  # "row 7"
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def first(self) -> str:
        return next(filter(None, self.cells))


@dataclass
class Sheet:
    rows: list[Row]  # without the empty ones
    name: str = ""  # empty for a text file
    separator: str = ""  # empty for a workbook
    hidden: bool = False
    notes: list[str] = field(default_factory=list)
    merged_across: set[tuple[str, int]] = field(default_factory=set)  # cells that read as empty

    @property
    def title(self) -> str:
        return f"sheet {self.name!r}"


def width_of(rows: Sequence[Row]) -> int:
    return max((len(row.cells) for row in rows), default=0)


def turned(rows: Sequence[Row], columns: Iterable[int]) -> list[Row]:
    """Those columns as rows, but for the empty ones."""
    across = (Row(f"column {letters(at)}", [row.cell(at) for row in rows]) for at in columns)
    return [row for row in across if any(row.cells)]


def titles(sheets: Sequence[Sheet]) -> str:
    return f"the sheet{'s' * (len(sheets) > 1)} {listed((repr(s.name) for s in sheets), most=20)}"


def tidy(text: str) -> str:
    """A cell without what the eye does not see, and without Excel's marks for "this is text"."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_INVISIBLE).replace("\xa0", " ")
    text = text.strip()
    if text.startswith(("=", "'")) and (marked := re.fullmatch(r"=\"(.*)\"|'([^']*)'?", text)):
        return marked[1] or marked[2] or ""
    return text


def letters(column: int) -> str:
    """A column's name in a spreadsheet: A for 0, AA for 26."""
    more, last = divmod(column, 26)
    return (letters(more - 1) if more else "") + chr(ord("A") + last)


def column_number(name: str) -> int:
    """The inverse of `letters`."""
    number = 0
    for letter in name.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
