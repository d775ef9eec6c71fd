"""The methods that build a line from nothing."""

from operator import itemgetter

import numpy as np

from tsalbp_islands.arrays import Floats
from tsalbp_islands.memetic.learning.pools import adopt, breed
from tsalbp_islands.memetic.learning.prices import correct, kinds_of
from tsalbp_islands.memetic.methods.attempt import Attempt, Outcome
from tsalbp_islands.search.problem import station_loads
from tsalbp_islands.search.targets import AREA, Target
from tsalbp_islands.solvers.beam.beam import Pass
from tsalbp_islands.solvers.beam.strategy import strategy_of, turned, weights
from tsalbp_islands.solvers.exact.priced import priced_line
from tsalbp_islands.solvers.exact.programme import fewest_stations
from tsalbp_islands.solvers.exact.relaxation import MOST_TASKS
from tsalbp_islands.solvers.work import Working, log_uniform, within

_MOST_TURNS = 30
_NEAR_RETREAT_SHARE = 0.7


def contest(attempt: Attempt) -> Working[Outcome]:
    """Two strategies each fill a line, and the one that needs less of it stays in the pool."""
    pool, aim = attempt.pools.contestants, _likely_point(attempt)
    weight = weights(attempt.packer.tightened(aim.area), aim)
    kinds = kinds_of(attempt.packer.problem, attempt.rng)
    seat = attempt.rng.integers(len(pool))
    lines, least = [], np.inf
    for dials in pool[seat, 1:].copy(), breed(pool, aim.stations, attempt.rng):
        strategy = strategy_of(dials)
        result = yield from attempt.packer.fill(aim, strategy, attempt.work / 2, attempt.rng)
        if result.is_complete:
            lines.append(result.assignment)
            correct(attempt.packer.prices, weight, result.assignment, kinds)
            if (length := _length(result, weight, strategy.is_backwards)) <= least:
                pool[seat], least = (aim.stations, *dials), length
    return Outcome(tuple(lines))


def one_pass(attempt: Attempt) -> Working[Outcome]:
    dials, target = attempt.new_strategy_dials(), attempt.target
    result = yield from attempt.packer.fit(target, strategy_of(dials), attempt.work, attempt.rng)
    if result.is_complete:
        adopt(attempt.pools.champions, dials, target.stations, attempt.rng)
    return _outcome_of(result, target)


def zigzag(attempt: Attempt) -> Working[Outcome]:
    if attempt.packer.problem.copies > 1:  # a stretch of stations is then no stretch of places
        return (yield from one_pass(attempt))
    return (yield from within(attempt.work, _turn_until_done(attempt))) or Outcome()


def decide(attempt: Attempt) -> Working[Outcome]:
    """Finds a line or proves that there is none, at once or over many turns."""
    if lattice := attempt.packer.lattice:
        line = yield from fewest_stations(attempt.packer.problem, lattice, attempt.target.area)
        if line is not None:
            return Outcome((line,), refuted=attempt.target._replace(stations=int(line.max())))
    seed = int(attempt.rng.integers(2**62))
    answer = yield from attempt.proofs.advance(attempt.target, attempt.work, seed)
    if isinstance(answer, bool):
        return Outcome(refuted=attempt.target if answer else None)
    return Outcome((answer,))


def by_prices(attempt: Attempt) -> Working[Outcome]:
    packer = attempt.packer
    if packer.problem.tasks > MOST_TASKS or packer.lattice:  # too long to price, or too easy
        return Outcome()
    search = priced_line((packer.forwards, packer.backwards), attempt.target, attempt.rng)
    line = yield from within(attempt.work, search)
    return Outcome(() if line is None else (line,))


def _turn_until_done(attempt: Attempt) -> Working[Outcome]:
    """Where a pass runs out of slack, the next keeps a part of it and comes from the other end.

    The ends of a line leave few choices, so they are best settled first, each from its own side.
    """
    problem, stations, rng = attempt.packer.problem, attempt.target.stations, attempt.rng
    line = np.zeros(problem.tasks, np.int16)
    gap_start, gap_end = 0, stations  # the stations between these are not settled
    is_backwards = rng.random() < 0.5
    passes: list[tuple[int, Floats]] = []  # the stations that each settled, and its dials
    while True:
        first = gap_start - _retreat(gap_start, rng)
        end = gap_end + _retreat(stations - gap_end, rng)
        inside = (line >= first) & (line < end)
        if not inside.any():  # the stations in the gap stay empty
            return Outcome((line,))
        is_whole = end - first == stations
        packer = attempt.packer if is_whole else attempt.packer.part(inside, first)
        dials = turned(attempt.new_strategy_dials(), is_backwards)
        work = max(attempt.work / log_uniform(rng, 3, _MOST_TURNS), 1e6)
        target = attempt.target._replace(stations=end - first)
        result = yield from packer.fit(target, strategy_of(dials), work, rng)
        settled, line[inside] = result.settled, first + result.assignment
        passes.append((settled, dials))
        if result.is_complete:
            adopt(attempt.pools.champions, max(passes, key=itemgetter(0))[1], stations, rng)
            return Outcome((line,))
        if is_whole and result.is_exhaustive:
            return Outcome(refuted=attempt.target)
        gap_start, gap_end = (first, end - settled) if is_backwards else (first + settled, end)
        is_backwards = not is_backwards


def _retreat(settled: int, rng: np.random.Generator) -> int:
    """How many stations to undo. A few are cheap, but the slack may have been lost far back."""
    if rng.random() < _NEAR_RETREAT_SHARE:
        return min(settled, int(log_uniform(rng, 1, settled + 1)))
    return settled - int(settled * rng.random())


def _outcome_of(result: Pass, target: Target) -> Outcome:
    if result.is_complete:
        return Outcome((result.assignment,))
    return Outcome(refuted=target if result.is_exhaustive else None)


def _length(result: Pass, weight: Floats, is_backwards: bool) -> float:
    """The number of stations, with the last counted by how full it is."""
    last = int(result.assignment.max())
    return last + float(weight[result.assignment == (0 if is_backwards else last)].sum())


def _likely_point(attempt: Attempt) -> Target:
    """On a young front with wide steps, a target has far more stations than its area needs."""
    problem, (stations, _, area) = attempt.packer.problem, attempt.target
    if AREA in attempt.neighbours and problem.area.any():
        loads = station_loads(problem.area, attempt.neighbours[AREA])
        stations = min(stations, int(len(loads) * int(loads.max()) / max(area, 1)) + 1)
    return attempt.target._replace(stations=stations)
