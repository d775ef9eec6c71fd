"""The lines that a report shows, and the figures that engineers judge a line by."""

import heapq
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from graphlib import TopologicalSorter
from typing import Literal, NamedTuple

import numpy as np

from tsalbp_islands.arrays import Floats, Ints
from tsalbp_islands.model.instance import Instance, Task, has_ranges, with_cycle_time
from tsalbp_islands.model.moves import Changes, changes_between
from tsalbp_islands.model.numbers import Exact, ample, of_steps, whole_steps
from tsalbp_islands.model.result import STARTING_LINE, Result
from tsalbp_islands.model.solution import Solution, violations
from tsalbp_islands.model.stations import Stations
from tsalbp_islands.report.text import counted, takt

Kind = Literal["front", "nearest", "start"]


class Loads(NamedTuple):
    """The places along the line. A place's times are those of all its copies together."""

    numbers: Ints
    times: Floats
    idle_times: Floats  # negative at an overloaded station
    areas: Floats
    copies: Ints


@dataclass(frozen=True, kw_only=True, eq=False)
class Assessment:
    kind: Kind
    key: str  # names the line in the page's address
    title: str
    solution: Solution
    station_of: Ints  # for the tasks in working order
    loads: Loads
    cycle_time: Exact  # at which it runs: the one that is held, or else its own
    efficiency: float  # from 0 to 1, unless a station is overloaded
    idle_time: Exact
    smoothness: float
    longest_time: Exact
    overloaded: tuple[int, ...]  # the stations that take longer than the cycle time
    violations: tuple[str, ...]
    start: Mapping[str, int] | None
    instance: Instance

    @cached_property
    def changes(self) -> Changes | None:
        """What turns the starting line into this one."""
        if self.start is None:
            return None
        return changes_between(self.start, self.solution.assignment, self.instance)


def lines_of(result: Result) -> list[Assessment]:
    """The front, or the nearest lines if it is empty, and then the line that the user gave."""
    result = _in_the_plants_numbers(result)
    assessor = _Assessor(result)
    return [assessor.assess(solution, kind) for solution, kind in _shown(result)]


def _in_the_plants_numbers(result: Result) -> Result:
    start, numbers = result.start_line, result.start_numbers
    if start is None or not numbers:
        return result
    assignment = {id: numbers[station - 1] for id, station in start.assignment.items()}
    return replace(result, start_line=replace(start, assignment=assignment))


def _shown(result: Result) -> Iterator[tuple[Solution, Kind]]:
    for solution in result.front or result.nearest:
        yield solution, "front" if result.front else "nearest"
    if result.start_line is not None:
        yield result.start_line, "start"


class _Assessor:
    """Adds in whole steps, which is exact, and quick enough for thousands of lines."""

    def __init__(self, result: Result) -> None:
        self._result, self._held = result, result.held_cycle_time
        order = working_order(result.instance)
        self._ids = [task.id for task in order]
        times, self._time_step = whole_steps([task.time for task in order], "times")
        areas, self._area_step = whole_steps([task.area or Fraction() for task in order], "areas")
        self._sizes = np.array([times, areas], float)
        self._counts_gaps = has_ranges(result.instance)
        self._keys: Counter[str] = Counter()

    def assess(self, solution: Solution, kind: Kind) -> Assessment:
        station_of = np.array(list(map(solution.assignment.__getitem__, self._ids)), np.int64)
        numbers, places = np.unique(station_of, return_inverse=True)
        if self._counts_gaps:
            numbers, places = np.arange(1, numbers[-1] + 1), station_of - 1
        times, areas = (np.bincount(places, sizes).astype(float) for sizes in self._sizes)
        copies = np.array(solution.copies or [1] * len(numbers), np.int64)
        step, counts = self._time_step, np.unique(copies).tolist()
        most = max(Fraction(int(times[copies == count].max()), count) for count in counts)
        longest = of_steps(1, most * step)
        cycle_time = self._held or self._own_cycle_time(solution) or longest
        fits, stations = np.zeros(len(times), bool), int(copies.sum())
        for count in counts:
            fits |= (copies == count) & (times <= float(count * Fraction(cycle_time) // step))
        work = int(times[fits].sum()) * step
        start, (key, title) = self._result.start_line, self._names(solution, kind, cycle_time)
        return Assessment(
            kind=kind,
            key=key,
            title=title,
            solution=solution,
            station_of=station_of,
            loads=Loads(
                numbers,
                _in_units(times, step),
                _in_units(-times, step, cycle_time, copies),
                _in_units(areas, self._area_step),
                copies,
            ),
            cycle_time=cycle_time,
            efficiency=float(times.sum()) * float(step) / (stations * float(cycle_time) or 1),
            idle_time=of_steps(1, int(copies[fits].sum()) * Fraction(cycle_time) - work),
            smoothness=math.sqrt(copies @ np.square(float(most) - times / copies)) * float(step),
            longest_time=longest,
            overloaded=tuple(numbers[~fits].tolist()),
            # The search's lines were checked on their way into the result.
            violations=self._violations(solution) if kind == "start" else (),
            start=start.assignment if start and kind != "start" else None,
            instance=self._result.instance,
        )

    def _own_cycle_time(self, solution: Solution) -> Exact | None:
        """Another plan may need longer than the longest station does under the first."""
        instance = self._result.instance
        if not instance.plans:
            return None
        line = Stations(instance, solution.assignment, solution.copies)
        return of_steps(1, line.shortest_cycle_time)

    def _names(self, solution: Solution, kind: Kind, pace: Exact) -> tuple[str, str]:
        if kind == "start":
            return "start", STARTING_LINE
        key, title = f"stations-{solution.stations}", counted(solution.stations, "station")
        if self._held is None:
            key, title = f"{key}-cycle-{ample(pace)}", f"{title}, cycle {takt(pace)}"
        self._keys[key] += 1
        uses = self._keys[key]
        return (key, title) if uses == 1 else (f"{key}-{uses}", f"{title} ({uses})")

    def _violations(self, solution: Solution) -> tuple[str, ...]:
        searched = with_cycle_time(self._result.instance, self._held)
        return tuple(violations(searched, solution.assignment, solution.copies))


def _in_units(
    steps: Floats, step: Fraction, added: Exact | int = 0, times: Ints | int = 1
) -> Floats:
    """Divides last, so that three steps of 0.1 are 0.3."""
    (size, parts), (extra, extra_parts) = step.as_integer_ratio(), added.as_integer_ratio()
    common = math.lcm(parts, extra_parts)
    whole = steps * float(size * common // parts) + times * float(extra * common // extra_parts)
    return whole / float(common)


def side_by_side(changes: Changes) -> list[tuple[int, int]]:
    """Each station's old and new number, along the line; 0 where it is added or closed."""
    closed, added = changes.closed[::-1], changes.added[::-1]
    pairs = []
    for old, new in changes.kept.items():
        while closed and closed[-1] < old:
            pairs.append((closed.pop(), 0))
        while added and added[-1] < new:
            pairs.append((0, added.pop()))
        pairs.append((old, new))
    return pairs + [(old, 0) for old in closed[::-1]] + [(0, new) for new in added[::-1]]


class View(NamedTuple):
    """A plan or a model to look at a line under."""

    title: str
    times: list[float]  # of the tasks in working order
    allowance: float | None  # times the cycle time that it may take; None if it is not held


def views_of(instance: Instance, order: Sequence[Task]) -> list[View]:
    """The first is the plan that the tasks' own times come from."""
    position = {task.id: index for index, task in enumerate(instance.tasks)}
    allowance = 1 + float(instance.overload or 0)
    timings = [
        *(("Plan", plan, allowance if at else 1.0) for at, plan in enumerate(instance.plans)),
        *(("Model", m, None if instance.overload is None else allowance) for m in instance.models),
    ]
    return [
        View(f"{kind} {timing.name}", [float(timing.times[position[t.id]]) for t in order], most)
        for kind, timing, most in timings
    ]


def working_order(instance: Instance) -> list[Task]:
    """Every task after its predecessors, and otherwise in the order of the user's table."""
    position = {task.id: index for index, task in enumerate(instance.tasks)}
    sorter = TopologicalSorter({task.id: task.predecessors for task in instance.tasks})
    sorter.prepare()
    ready: list[int] = []
    order = []
    while sorter.is_active():
        for id in sorter.get_ready():
            heapq.heappush(ready, position[id])
        order.append(instance.tasks[heapq.heappop(ready)])
        sorter.done(order[-1].id)
    return order
