"""Offers the flags for the demand, working time and number of stations that a sheet states."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from string import ascii_letters

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.numbers import plain
from tsalbp_islands.model.takt import HOURS, given_cycle_time
from tsalbp_islands.readers.draft import Draft
from tsalbp_islands.readers.tables.headings import (
    figure_named,
    period_named,
    plain_words,
)
from tsalbp_islands.readers.tables.quantities import Quantities, written
from tsalbp_islands.readers.tables.statements import Statement

_SYMBOLS = {Decimal(1): "s", Decimal(60): "min", Decimal(3600): "h"}

Stated = dict[str, list[Statement]]


def offers(draft: Draft, statements: Sequence[Statement]) -> Iterator[str]:
    """They are never applied: a stated shift may include breaks, and stations may be today's."""
    stated: Stated = {}
    for each in statements:
        stated.setdefault(figure_named(each.label), []).append(each)
    for demand in stated.get("demand", [])[:2]:
        for time in [*stated.get("shift", [])[:2], None]:
            with suppress(InputError):
                yield _takt(draft, demand, time, stated)
    for each in stated.get("stations", [])[:1]:
        if each.value.isdecimal() and each.value.strip("0"):
            yield f"{_quoted(each)}: solve with --stations {each.value} finds the fastest such line"


def _takt(draft: Draft, demand: Statement, time: Statement | None, stated: Stated) -> str:
    """Raises `InputError` if the two make no takt that the tasks fit into."""
    period, sources = period_named(f"{demand.label} {demand.value} {demand.unit}"), [demand]
    if (period == "hour") != (time is None):
        raise InputError("a demand for an hour needs no working time, and any other does")
    length, seconds = (Decimal(1), Decimal(3600)) if time is None else _duration(time)
    if time:
        sources.append(time)
        own = period_named(f"{time.label} {time.unit}")
        if own == "shift" and period in ("day", "") and "shifts" in stated:
            sources.append(stated["shifts"][0])
            length *= _number(sources[-1])
        elif period and own not in (period, "", "hour") and (period, own) != ("day", "shift"):
            raise InputError("they are for different periods")
    unit, proviso = _SYMBOLS.get(seconds or Decimal(0), ""), ""
    if not unit:
        proviso = ", if the working time is in the unit of the tasks"
    elif seconds and not draft.unit_seconds:
        length, unit, proviso = length * seconds, "", ", if the task times are seconds"
    flag = f"{plain(length)}{unit}/{plain(_number(demand))}"
    takt = given_cycle_time(flag, draft.unit_seconds)
    if not draft.models and takt < max((task.time or 0 for task in draft.tasks), default=0):
        proviso += "; a task takes longer than that"
    quoted = " and ".join(map(_quoted, sources))
    return f"{quoted}: --cycle-time {flag} gives a takt of {float(takt):.6g}{proviso}"


def _duration(time: Statement) -> tuple[Decimal, Decimal | None]:
    """A length, and the seconds in its unit."""
    if time.value.count(":") == 1:  # a shift of 7:30 is hours
        time = time._replace(value=f"{time.value}:00")
    if not written(time.value):  # 7h30
        return given_cycle_time(time.value, Decimal(60)), Decimal(60)
    is_in_hours = bool(plain_words(f"{time.label} {time.unit}") & HOURS)
    return _number(time), time.seconds or (Decimal(3600) if is_in_hours else None)


def _number(stated: Statement) -> Decimal:
    digits = stated.value
    if figure_named(stated.label) == "demand":  # "450 units", and 1,200 is no fraction of one
        digits = digits.rstrip(ascii_letters + "/ ")
        return Quantities([digits, "0,5" if "." in digits else "0.5"]).read(digits, "")
    return Quantities([digits]).read(digits, "")


def _quoted(stated: Statement) -> str:
    return f"{stated.label.strip(' #:=')!r} is {stated.value} in {stated.place}"
