"""Between the user's cycle times and the search's, which count whole steps."""

from fractions import Fraction
from math import ceil
from typing import NamedTuple

from tsalbp_islands.model.numbers import Exact, steps_within


class Paces(NamedTuple):
    """Where the times are rounded down, lines of one cycle time may differ by a few steps.

    All of them then count as its *rung*, the whole steps within it. The grid is so fine that each
    is still above the rung of any shorter cycle time.
    """

    step: Fraction = Fraction(1)
    units: tuple[Fraction, ...] = ()  # if so: every line's cycle time is a multiple of one of these
    margin: int = 0  # a load within so many steps of a rung's capacity fills it exactly

    def exact(self, steps: int) -> Fraction:
        """The cycle time of a line of so many steps. No line of more steps has a shorter one."""
        least = steps * self.step
        return min((ceil(least / unit) * unit for unit in self.units), default=least)

    def within(self, limit: Exact | float) -> int:
        """The most steps of a line that keeps this cycle time."""
        kept = (steps_within(limit, unit) * unit for unit in self.units or [self.step])
        return max(kept) // self.step

    def rung(self, steps: int) -> int:
        return self.exact(steps) // self.step if self.units else steps

    def rung_below(self, rung: int) -> int:
        if not self.units:
            return rung - 1
        return max((ceil(rung * self.step / unit) - 1) * unit for unit in self.units) // self.step
