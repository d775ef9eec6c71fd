"""Exact decimals for times and areas, so that 0.1 + 0.2 fits a cycle time of 0.3."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import (
    MAX_PREC,
    ROUND_CEILING,
    ROUND_HALF_EVEN,
    Context,
    Decimal,
    DivisionByZero,
    InvalidOperation,
    Overflow,
    localcontext,
)
from fractions import Fraction
from math import gcd, lcm
from typing import TypeVar, cast

from tsalbp_islands.model.errors import InputError

Number = Decimal | int | float | str
Exact = Decimal | Fraction  # a fraction only where a weighted mean has no finite decimal
_Exact = TypeVar("_Exact", bound=Exact)

# A total of this many steps, times the largest number of stations, still fits in 64 bits.
MAX_STEPS = 10**14

# Every field is given, since a new context takes the others from one that the caller may change.
_TRAPS: list[type] = [InvalidOperation, DivisionByZero, Overflow]
_USUAL = Context(28, ROUND_HALF_EVEN, -999_999, 999_999, 1, 0, [], _TRAPS)
EXACT = Context(MAX_PREC, ROUND_HALF_EVEN, -999_999, 999_999, 1, 0, [], _TRAPS)  # never to divide


@contextmanager
def usual_decimals() -> Iterator[None]:
    """Python's default arithmetic in place of the caller's, for reading and for display."""
    with localcontext(_USUAL):
        yield


def total(values: Iterable[_Exact]) -> _Exact:
    """The values are all of one type."""
    with localcontext(EXACT):
        return cast(_Exact, sum(values) or Decimal(0))


def steps_within(limit: Exact | float, step: Fraction) -> int:
    """How many whole steps fit into `limit`."""
    return Fraction(str(limit)) // step


def is_empty(value: object) -> bool:
    return value is None or value != value  # NaN is the empty cell of a data frame


def as_decimal(value: Number, what: str) -> Decimal:
    """The non-negative decimal that a person would read in `value`."""
    try:
        number = Decimal(str(value).strip(), EXACT)
    except InvalidOperation:
        raise InputError(f"{what} is not a number: {value!r}") from None
    if not number.is_finite():
        raise InputError(f"{what} is not a finite number: {value}")
    if number < 0:
        raise InputError(f"{what} is negative: {value}")
    if number and abs(number.adjusted()) > 20:
        raise InputError(f"{what} is out of range: {value}")
    return number


def as_exact(value: Number | Fraction, what: str) -> Exact:
    if isinstance(value, Fraction):
        as_decimal(float(value), what)  # for its checks
        return value
    return as_decimal(value, what)


def as_whole(value: Number, what: str, most: int) -> int:
    number = as_decimal(value, what)
    if number != int(number) or not 1 <= number <= most:
        raise InputError(f"{what} must be a whole number from 1 to {most:,}, not {value}")
    return int(number)


def alike(values: Sequence[Exact]) -> tuple[Exact, ...]:
    """Decimals if every value has one, and else fractions, since the two cannot be added."""
    if all(isinstance(value, Decimal) for value in values):
        return tuple(values)
    fractions = tuple(Fraction(value) for value in values)
    denominator = lcm(*(value.denominator for value in fractions))
    places = next((n for n in range(denominator.bit_length()) if 10**n % denominator == 0), None)
    if places is None:
        return fractions
    return tuple(Decimal(int(value * 10**places)).scaleb(-places, EXACT) for value in fractions)


def of_steps(steps: int, step: Fraction) -> Exact:
    return alike([steps * step])[0]


def plain(value: Exact | float) -> int | float:
    """`value` for printing and JSON: 6 rather than 6.0 or Decimal('6.00')."""
    return int(value) if value == int(value) else float(value)


def brief(value: Exact | float, rounding: str = ROUND_HALF_EVEN) -> int | float:
    """`value` for a sentence: one that does not end, such as a third, is cut to four decimals."""
    is_endless = float(f"{float(value):.14g}") != float(value)
    if isinstance(value, Fraction):  # it may lie so near a short decimal that a float is that
        is_endless |= Fraction(str(float(value))) != value
    if not is_endless:
        return plain(value)
    digits = Context(len(str(int(value))) + 4, rounding, -999_999, 999_999, 1, 0, [], _TRAPS)
    return plain(digits.divide(*value.as_integer_ratio()))


def ample(cycle_time: Exact | float) -> int | float:
    """A line's cycle time for a sentence. It rounds up, so that the line keeps what is shown."""
    return brief(cycle_time, ROUND_CEILING)


def whole_steps(values: Sequence[Exact], what: str) -> tuple[tuple[int, ...], Fraction]:
    """The values as whole multiples of the largest step that divides them all, and that step."""
    ratios = [value.as_integer_ratio() for value in values]
    common = lcm(*{denominator for _, denominator in ratios})
    scaled = [numerator * (common // denominator) for numerator, denominator in ratios]
    divisor = gcd(*scaled) or 1
    if sum(scaled) // divisor > MAX_STEPS:
        raise InputError(f"the {what} have too many digits to add exactly; round them")
    return tuple(value // divisor for value in scaled), Fraction(divisor, common)
