"""Finds the cycle time that a table states: beside a label, or in a column of its own."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.numbers import plain
from tsalbp_islands.model.takt import given_cycle_time, rounded_up
from tsalbp_islands.readers.draft import Draft
from tsalbp_islands.readers.faults import listed
from tsalbp_islands.readers.tables.headings import fold, is_label, plain_words, understand
from tsalbp_islands.readers.tables.quantities import CLOCK, Quantities, written
from tsalbp_islands.readers.tables.statements import Statement, is_worked_out
from tsalbp_islands.readers.tables.vocabulary import CYCLES, MEASURED, WANTED


def find_cycle_time(
    draft: Draft, own: Sequence[Statement], elsewhere: Sequence[Statement], times: Quantities
) -> None:
    """Set the draft's cycle time, or its reason for having none."""
    found = _labelled(_is_cycle_label, own) or _labelled(_is_setting, elsewhere)
    if all(plain_words(each.label) & MEASURED for each in found):
        found = _labelled(_is_wanted, own) or _labelled(_is_wanted, elsewhere) or found
    found = [each for each in found if written(each.value) or is_worked_out(each.value)] or found
    try:
        values = {_value(each, times, draft.unit_seconds) for each in found}
    except InputError as error:
        draft.no_cycle_time = str(error)
        return
    if len(values) > 1:
        stated = listed(f"{each.value} in {each.place}" for each in found)
        draft.no_cycle_time = f"there are several cycle times: {stated}"
    elif values:
        draft.cycle_time = values.pop()
        draft.notes.append(f"cycle time {plain(draft.cycle_time)} from {found[0].place}")


def _value(stated: Statement, times: Quantities, task_seconds: Decimal | None) -> Decimal:
    """In the unit of the task times."""
    what, seconds = f"the cycle time in {stated.place}", stated.seconds
    if is_worked_out(stated.value):
        text = stated.value.removeprefix("=")
        if any(mark.isalpha() or mark == ":" for mark in text.partition("/")[0]):
            return given_cycle_time(text, task_seconds or seconds, what)
        value = given_cycle_time(text, None, what)
    else:
        own = Quantities([stated.value], ";" if times.decimal_comma else "")
        value = own.read(stated.value, what)
        if own.unit == CLOCK and not task_seconds:
            raise InputError(f"{what} is {stated.value}, but the task times name no unit")
    if not seconds or not task_seconds:
        return value
    # A quotient is taken back from its 28 digits, so that 100/3 min is 2000 s and no more.
    exact = Fraction(value).limit_denominator(10**12)
    return rounded_up(exact * Fraction(seconds) / Fraction(task_seconds))


def _labelled(test: Callable[[str], bool], stated: Sequence[Statement]) -> list[Statement]:
    return [each for each in stated if test(each.label)]


def _is_cycle_label(text: str) -> bool:
    """A mean cycle is measured, and a number of cycles is counted."""
    text = text.lstrip("# ")
    is_counted = "number" in understand(text).kinds or plain_words(text) <= CYCLES
    return is_label(text, "cycle") and not is_counted and "mean" not in understand(text).kinds


def _is_setting(text: str) -> bool:
    return _is_cycle_label(text) and not plain_words(text) & MEASURED


def _is_wanted(text: str) -> bool:
    rest, count = re.subn(rf"\b({'|'.join(WANTED)})\b", "", fold(text))
    return bool(count) and _is_cycle_label(rest)
