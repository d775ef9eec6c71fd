"""The methods that an attempt can use."""

from collections.abc import Callable
from typing import NamedTuple

from tsalbp_islands.memetic.methods import building, mending
from tsalbp_islands.memetic.methods.attempt import Attempt, Outcome
from tsalbp_islands.solvers.work import Working


class Method(NamedTuple):
    component: str  # the name by which `memetic.without` turns it off
    run: Callable[[Attempt], Working[Outcome]]
    leaps: bool = False  # it aims straight at the bound, so that one success closes the corner
    proves: bool = False  # it comes back to the same targets, as its work on them adds up
    least_effort: int = 1  # as a multiple of the least for any attempt
    worth: int = 1  # of a success: one that closes a corner saves many small steps and failures
    wait: float = 0.0  # the work that a corner must have had before it is tried there


# Checkpoints hold their places, so a new one goes last.
METHODS = (
    Method("beam", building.contest),
    Method("exact", building.decide, proves=True, least_effort=10, worth=3),
    Method("annealing", mending.by_annealing),
    Method("beam", building.zigzag),
    Method("window", mending.by_windows),
    Method("beam", building.one_pass),
    Method("beam", building.zigzag, leaps=True, least_effort=6, worth=20),
    Method("exact", building.by_prices, least_effort=1000, worth=10, wait=1e10),
)
