"""Times and areas as people write them: 12.5, 12,5, 1 250, 12 s, 0:01:30."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import ROUND_DOWN, Context, Decimal
from functools import lru_cache
from typing import NamedTuple

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.numbers import as_decimal
from tsalbp_islands.model.takt import SECONDS
from tsalbp_islands.readers.faults import shown
from tsalbp_islands.readers.tables.headings import fold
from tsalbp_islands.readers.tables.sheet import Stored
from tsalbp_islands.readers.tables.vocabulary import LENGTH_UNITS

CLOCK = "h:mm:ss"
_CLOCK = re.compile(r"(?:(\d{1,6}):)?(\d{1,4}):([0-5]\d(?:[.,]\d{1,9})?)")
_WITH_UNIT = re.compile(r"([-+]?[\d.,][\d.,' ]{0,40}?(?:[eE][-+]?\d{1,3})?) ?([^\W\d]+2?)?\.?")
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")  # a thousand and more, or a fraction?
_DOUBLE = Context(prec=15)  # further digits are the noise of binary floating point


class Written(NamedTuple):
    digits: str
    unit: str


@lru_cache(maxsize=1 << 16)  # each cell is asked about several times
def written(cell: str) -> Written | None:
    """The number in a cell and its unit, if it holds one."""
    text = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("\u2019", "'")
    if _CLOCK.fullmatch(text):
        return Written(text, CLOCK)
    match = _WITH_UNIT.fullmatch(text)
    unit = fold(match[2] or "") if match else ""
    if match and (not unit or unit in SECONDS or unit in LENGTH_UNITS):
        return Written(match[1].strip(), unit) if re.search(r"\d", match[1]) else None
    return None


def is_nought(cell: str) -> bool:
    """Empty, or a zero as a spreadsheet shows it: 0, 0.00, 0:00:00, or a dash."""
    found = written(cell)
    return not (found.digits.strip("0.,:+-") if found else cell.strip("-–—"))


def is_text(cell: str) -> bool:
    return bool(cell) and not written(cell)


def roughly(cell: str) -> float:
    """The number in a cell, or else 0, for comparing columns."""
    return float(Quantities([cell, "0,5" if "," in cell else "0.5"]).or_nought(cell))


def seconds_in(unit: str) -> Decimal | None:
    return Decimal(1) if unit == CLOCK else Decimal(SECONDS[unit]) if unit in SECONDS else None


class Quantities:
    """Reads the cells of one column, which between them show what 1,250 means."""

    def __init__(self, cells: Iterable[str], separator: str = "") -> None:
        found = [(cell, each) for cell in cells if (each := written(cell))]
        self.unit = next((each.unit for _, each in found if each.unit), "")
        typed = {each.digits for cell, each in found if type(cell) is not Stored}
        marks = {mark for digits in typed if (mark := _decimal_mark(digits))}
        if not marks and not any(re.fullmatch(r"\d{3}", digits) for digits in typed):
            self._usual_mark = "," if separator == ";" else "."
        else:
            self._usual_mark = ""
        self._shown_mark = marks.pop() if len(marks) == 1 else ""
        self.decimal_comma = any("," in digits for digits in typed) and "," in (
            self._shown_mark,
            self._usual_mark,
        )

    def read(self, cell: str, what: str) -> Decimal:
        if not cell:
            raise InputError(f"{what} is missing")
        found = written(cell)
        if found is None:
            raise InputError(f"{what} is not a number: {shown(cell)}")
        if found.unit == CLOCK:
            number = _clock_seconds(found.digits)
        else:
            digits = found.digits if isinstance(cell, Stored) else self._plain(found.digits, what)
            number = as_decimal(digits, what)
        if number and not self._is_in_unit(found.unit):
            raise InputError(
                f"{what} is {shown(cell)}, but others are in {self.unit}; use one unit"
            )
        return _DOUBLE.plus(number)

    def or_nought(self, cell: str) -> Decimal:
        try:
            return self.read(cell, "")
        except InputError:
            return Decimal(0)

    def _is_in_unit(self, unit: str) -> bool:
        if not unit:
            return self.unit != CLOCK
        return (seconds_in(unit) or unit) == (seconds_in(self.unit) or self.unit)

    def _plain(self, digits: str, what: str) -> str:
        if either := _EITHER.fullmatch(digits):
            fraction, whole = digits.replace(",", "."), digits.replace(either[1], "")
            if either[1] in (self._shown_mark, self._usual_mark):
                return fraction
            if self._shown_mark:
                return whole
            raise InputError(
                f"{what}, {digits}, can be read two ways; write {whole} or {fraction}0"
            )
        if grouped := _GROUPED.fullmatch(digits):
            return grouped[1].replace(grouped[2], "") + (f".{grouped[3]}" if grouped[3] else "")
        return digits.replace(",", ".") if digits.count(",") == 1 else digits


def cut_digits(value: Decimal, total: Decimal) -> Decimal:
    """Cuts 1/6 short enough to be added exactly; downwards, so that six still fit into 1."""
    places = max(0, min(9, 12 - total.adjusted()))
    if -int(value.as_tuple().exponent) <= places:
        return value
    return value.quantize(Decimal(1).scaleb(-places), ROUND_DOWN)


def _decimal_mark(digits: str) -> str:
    if _EITHER.fullmatch(digits) or ":" in digits:
        return ""
    grouped = _GROUPED.fullmatch(digits)
    if grouped and not grouped[3]:
        return {",": ".", ".": ","}.get(grouped[2], "")
    return next((mark for mark in reversed(digits) if mark in ".,"), "")


def _clock_seconds(text: str) -> Decimal:
    *larger, seconds = text.replace(",", ".").split(":")
    return Decimal(seconds) + sum(int(part) * 60**at for at, part in enumerate(larger[::-1], 1))
