"""Numbers and names as people read them."""

from decimal import Decimal

from tsalbp_islands.model.numbers import Exact, ample, brief


def exact(value: Exact | float) -> str:
    """Every digit, if they end, with no exponent and no trailing zeros: 1,250 or 4.5."""
    return f"{Decimal(str(brief(value))).normalize():,f}"


def takt(cycle_time: Exact | float) -> str:
    """Rounded up if it does not end, so that a line keeps what is shown."""
    return exact(ample(cycle_time))


def rounded(value: float) -> str:
    """Three significant digits, but all of the whole part: 0.0123, 45.7 or 12,346."""
    return exact(round(value) if value >= 100 else Decimal(f"{value:.3g}"))


def percent(share: float) -> str:
    return f"{100 * share:.1f}%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def duration(seconds: float) -> str:
    if seconds < 120:
        return f"{rounded(seconds)} s"
    if seconds < 7200:
        return f"{rounded(seconds / 60)} min"
    return f"{rounded(seconds / 3600)} h"


def encodable(text: str) -> str:
    """`text` without the stray bytes that a name taken from a file name can hold."""
    return text.encode(errors="replace").decode()
