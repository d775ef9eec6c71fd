"""After the search: of the lines at each point, chooses the one that the preference asks for.

The archive is left alone, so the front, its proofs and a resumed search do not depend on this.
"""

import math
import time
from collections.abc import Callable

import numpy as np

from tsalbp_islands.model.instance import scaled
from tsalbp_islands.runs.run import Choice, Run
from tsalbp_islands.runs.stopping import is_proven
from tsalbp_islands.search.archive import Archive
from tsalbp_islands.search.individual import Individual
from tsalbp_islands.search.nearest import nearest_lines
from tsalbp_islands.search.places import point_of
from tsalbp_islands.search.targets import AREA, CYCLE_TIME, STATIONS, Target
from tsalbp_islands.solvers.levelling import Leveller, Room

_WORK_PER_SECOND = 1e9
_SECONDS_PER_GENERATION = 0.01  # of the default search
_SHARE_OF_BUDGET, _LEAST_SECONDS = 0.035, 0.7
_MOST_SECONDS = 120.0  # the other ranks are idle meanwhile
_OVERTIME = 1.25  # for a slow machine, under a time budget
_MOST_AT_A_PLACE = 5.0  # seconds, for even loads in passing: a long budget is no reason to wait
_TRIAL_SECONDS = 0.02  # before which the machine's speed cannot be told
_GROWTH = 3  # of the work, from one round to the next
_ROUNDS_WITHOUT_GAIN = 2


def choose_lines(run: Run, is_interrupted: Callable[[], bool]) -> None:
    """Sets `run.has_chosen`, unless it is interrupted."""
    archive = run.archive
    lines = {
        archive.question.place_of(n.point): n for n in archive.front() or nearest_lines(archive)
    }
    lines = {place: line for place, line in lines.items() if _is_at(archive, place, line)}
    # A repeatable run must not build on what an earlier stop chose.
    earlier = {} if run.config.generations else run.choices
    run.choices = {place: earlier[place] for place in lines if place in earlier}
    seconds, all_seconds = _allowance(run)
    is_the_aim = run.preference == "few-moves" or not archive.question.minimised
    seconds = min(seconds, len(lines) * (_LEAST_SECONDS if is_the_aim else _MOST_AT_A_PLACE))
    chooser = _Chooser(run, lines, all_seconds, is_interrupted)
    while chooser.play_round(seconds * _WORK_PER_SECOND) and is_the_aim:
        seconds *= _GROWTH
    run.has_chosen = not is_interrupted()


def _allowance(run: Run) -> tuple[float, float]:
    """Seconds for the first round, and for all. A proven front leaves the rest of its budget."""
    config = run.config
    if config.generations:
        budget = config.generations * _SECONDS_PER_GENERATION
        left = budget - run.generations * _SECONDS_PER_GENERATION
    else:
        budget = config.seconds or 0.0
        left = budget - run.search_seconds
    share = min(_MOST_SECONDS, max(_LEAST_SECONDS, _SHARE_OF_BUDGET * budget))
    rest = min(_MOST_SECONDS, left / _OVERTIME) if is_proven(run) else 0.0
    return share, max(share, rest)


class _Chooser:
    def __init__(
        self,
        run: Run,
        lines: dict[Target, Individual],
        seconds: float,
        is_interrupted: Callable[[], bool],
    ) -> None:
        self._run, self._lines, self._is_interrupted = run, lines, is_interrupted
        self._began, self._calls = time.monotonic(), 0
        self._patience = math.inf if run.config.generations else _OVERTIME * seconds
        self._work, self._spent = seconds * _WORK_PER_SECOND, 0
        self._idle_rounds = dict.fromkeys(lines, 0)
        present = run.start_line if run.preference == "few-moves" else None
        groups = scaled(run.instance)
        self._leveller = Leveller(run.archive.problem, present, np.array(groups.group_of))
        # Times of too many digits are rounded down, and their squares prove nothing.
        self._is_exact = sum(groups.times) * groups.time_step == run.instance.total_time

    def play_round(self, work: float) -> bool:
        """Shares the work between the places that may still gain. False if there is no round."""
        choices = self._run.choices
        places = [
            place
            for place, idle in self._idle_rounds.items()
            if idle < _ROUNDS_WITHOUT_GAIN and not (place in choices and choices[place].even_proven)
        ]
        if not places or not self._work_left() or self._must_stop():
            return False
        reserved = self._work_left() / (3 * len(places))  # for each, whatever the earlier ones do
        for later, place in zip(reversed(range(len(places))), places, strict=True):
            left = self._work_left()
            share = min(work, left) / (later + 1)
            spare = max(0.0, left - share - later * reserved)
            work -= min(share, self._improve(place, share, spare))
        return True

    def _must_stop(self) -> bool:
        return self._is_interrupted() or time.monotonic() - self._began > self._patience

    def _work_left(self) -> float:
        """A slow machine does less at every place, so that none is left out."""
        elapsed = time.monotonic() - self._began
        speed = (self._spent + _TRIAL_SECONDS * _WORK_PER_SECOND) / (elapsed + _TRIAL_SECONDS)
        return max(0.0, min(self._work - self._spent, speed * (0.9 * self._patience - elapsed)))

    def _improve(self, place: Target, work: float, spare: float) -> int:
        """Returns the work spent."""
        run, before = self._run, self._spent
        start = (run.choices.get(place) or self._lines[place]).assignment
        self._calls += 1
        seed = run.config.seed ^ self._calls
        room = _room(run.archive, place, self._lines[place])
        steps = self._leveller.level(room, start, work, seed, spare)
        try:
            while not self._must_stop():
                self._spent += next(steps)
        except StopIteration as end:
            line, is_evenest, has_fewest_moves = end.value
            run.choices[place] = Choice(line, is_evenest and self._is_exact, has_fewest_moves)
            has_gained = (line != start).any()
            self._idle_rounds[place] = 0 if has_gained else self._idle_rounds[place] + 1
        return self._spent - before


def _stations_at(archive: Archive, place: Target, line: Individual) -> int:
    """The search may have given it the copies for a shorter cycle time than is held."""
    return point_of(archive.problem.at(place.cycle_time), line.assignment).stations


def _is_at(archive: Archive, place: Target, line: Individual) -> bool:
    """Not if it would move the front by giving up copies that it does not need."""
    counts = STATIONS in archive.question.axes_to_better(place)
    return not counts or _stations_at(archive, place, line) == place.stations


def _room(archive: Archive, place: Target, line: Individual) -> Room:
    """The lines that are at this place on the front. One that is better would move the front."""
    better = archive.question.axes_to_better(place)
    fills_cycle_time, fills_area = (
        axis in better and not archive.refutations.covers(archive.question.beyond(place, axis))
        for axis in (CYCLE_TIME, AREA)
    )
    fewest = place.stations if STATIONS in better else archive.question.least_stations
    if _stations_at(archive, place, line) < fewest:  # rules kept it from spreading so far
        fewest = 1
    return Room(fewest, *place, fills_cycle_time, fills_area, archive.question.paces.margin)
