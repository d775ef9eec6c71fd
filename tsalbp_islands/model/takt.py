"""A cycle time as people give it: 90, 1.5 min, 0:01:30, or working time over demand, 7.5h/450."""

import re
import unicodedata
from decimal import ROUND_CEILING, Decimal, localcontext
from fractions import Fraction

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.numbers import Number, as_decimal, plain, usual_decimals

# ruff: noqa: RUF001 (other alphabets are meant)
_UNITS = {
    "1": """s sec secs second seconds seg segundos sek sekunden secondes secondi sn saniye detik
        с сек 秒 초""",
    "60": "min mins minute minutes minutos minuten minuti dk dakika menit мин 分钟 分 분",
    "3600": "h hr hrs hour hours horas heures stunden saat",
    "0.001": "ms",
    "0.6": "cmin",
    "0.036": "tmu",
}
SECONDS = {unit: seconds for seconds, units in _UNITS.items() for unit in units.split()}
# In a heading, these are more often metres, a standard, or the period of a rate.
HOURS = {"std", "stunde", "heure", "hora", "ore", "jam", "uur", "ч"}
_SECONDS_IN_A_TAKT = SECONDS | {"m": "60"} | dict.fromkeys(HOURS, "3600")

_NUMBER = r"(?:\d{1,20}(?:[.,]\d{0,30})?|[.,]\d{1,30})"
_PART = rf"({_NUMBER}) ?([^\W\d]+)\.? ?"
_CLOCK = re.compile(r"(?:(\d{1,6}):)?(\d{1,4}):([0-5]\d(?:[.,]\d{1,9})?)")
_QUOTIENT = re.compile(rf"([^/]+?) ?[/÷] ?({_NUMBER})(?: ?([^\W\d]+)\.?)?")


def given_cycle_time(
    value: Number, unit_seconds: Decimal | None, what: str = "the cycle time"
) -> Decimal:
    """In the unit of the task times, which has `unit_seconds` seconds if it is known."""
    text = " ".join(unicodedata.normalize("NFKC", str(value)).lower().split())
    quotient = _QUOTIENT.fullmatch(text)
    duration = quotient[1] if quotient else text
    demand = _number(quotient[2] if quotient else "1", what)
    if not demand:
        raise InputError(f"{what} is {value}, which divides by 0")
    if quotient and (duration.count(":") == 1 or quotient[3] in _SECONDS_IN_A_TAKT):
        raise InputError(f"{what} {value} is not clear; write it as 7.5h/450 or 7:30:00/450")
    if re.fullmatch(_NUMBER, duration) and (quotient or "," in text):
        return rounded_up(_number(duration, what) / demand)
    if (seconds := _seconds(duration, what)) is None:
        return as_decimal(value, what)
    if unit_seconds is None:
        over = f"/{quotient[2]}" if quotient else ""
        in_seconds, in_minutes = (plain(rounded_up(seconds / unit)) for unit in (1, 60))
        raise InputError(
            f"{what} is {value}, but the task times name no unit; write {in_seconds}{over} if they "
            f"are seconds, {in_minutes}{over} if they are minutes, or head their column 'time (s)'"
        )
    return rounded_up(seconds / demand / Fraction(unit_seconds))


def rounded_up(value: Fraction) -> Decimal:
    """The decimal of 28 digits that holds the same loads as `value`.

    No sum of task times lies in the gap, as they have far fewer digits. Rounding down would lose
    the loads that fill a multiple exactly: three copies of a station hold 100 at a takt of 100/3.
    """
    with usual_decimals(), localcontext(rounding=ROUND_CEILING):
        return Decimal(value.numerator) / value.denominator


def _seconds(text: str, what: str) -> Fraction | None:
    """Of 0:01:30, 90s or 7h 30min; None for anything else."""
    if clock := _CLOCK.fullmatch(text):
        minutes = 60 * int(clock[1] or 0) + int(clock[2])
        return 60 * minutes + Fraction(clock[3].replace(",", "."))
    text = re.sub(r"^(\d+ ?h ?[0-5]\d)$", r"\1min", text)
    parts = re.findall(_PART, text) if re.fullmatch(f"(?:{_PART}){{1,3}}", text) else []
    if not parts or any(unit not in _SECONDS_IN_A_TAKT for _, unit in parts):
        return None
    return sum((_number(n, what) * Fraction(_SECONDS_IN_A_TAKT[u]) for n, u in parts), Fraction())


def _number(digits: str, what: str) -> Fraction:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise InputError(f"in {what}, {digits} can be read two ways; write it without the comma")
    return Fraction(Decimal(digits.replace(",", ".")))
