"""Packs a line, or a part of one, with a pass of the beam in either direction."""

from functools import cached_property

import numpy as np

from tsalbp_islands.arrays import Flags, Floats, Ints
from tsalbp_islands.search.places import without_gaps
from tsalbp_islands.search.plant import mirrored
from tsalbp_islands.search.problem import Problem, part_of, reversed_problem
from tsalbp_islands.search.targets import Target
from tsalbp_islands.solvers.beam.beam import Breadth, Pass, run_beam
from tsalbp_islands.solvers.beam.strategy import Strategy, breadth_for, values_and_order
from tsalbp_islands.solvers.exact.lattice import Lattice, lattice_of
from tsalbp_islands.solvers.stations.deadlines import with_early_deadlines
from tsalbp_islands.solvers.stations.graph import Graph, graph_of
from tsalbp_islands.solvers.stations.loners import least_shared_area, with_full_loners
from tsalbp_islands.solvers.stations.tables import new_tables
from tsalbp_islands.solvers.work import Working

_MOST_SETS = 2**16  # with more, the dynamic programme is slower than branch and bound
_FILLINGS = 0.7, 1.6  # the range of those by which deadlines are brought forward


class Precedences:
    """What depends on no cycle time or area, and so is worked out once."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @cached_property
    def forwards(self) -> Graph:
        return graph_of(self._problem)

    @cached_property
    def backwards(self) -> Graph:
        return graph_of(reversed_problem(self._problem))

    @cached_property
    def lattice(self) -> Lattice | None:
        """The programme knows an open station only by its sizes, which rules go beyond."""
        plant = self._problem.plant
        if plant and (plant.has_ranges or plant.has_conflicts.any() or plant.copies > 1):
            return None
        return lattice_of(self._problem, _MOST_SETS)


class Packer:
    """Works at its problem's cycle time. A pass's stations are numbered along the line."""

    def __init__(
        self, problem: Problem, prices: Floats | None = None, known: Precedences | None = None
    ) -> None:
        self.problem = problem
        self.prices = np.zeros(problem.tasks) if prices is None else prices
        self._precedences = known or Precedences(problem)

    def at(self, cycle_time: int, prices: Floats | None = None) -> "Packer":
        return Packer(self.problem.at(cycle_time), prices, self._precedences)

    def part(self, inside: Flags, first_place: int) -> "Packer":
        return Packer(part_of(self.problem, inside, first_place), self.prices[inside])

    def tightened(self, area: int) -> Problem:
        """A problem with the same lines under this area, and less apparent slack."""
        return with_full_loners(self.problem, self._shared_area, area)

    @cached_property
    def _shared_area(self) -> Ints:
        return least_shared_area(self.problem)

    @cached_property
    def forwards(self) -> Graph:
        return self._precedences.forwards._replace(problem=self.problem)

    @cached_property
    def backwards(self) -> Graph:
        return self._precedences.backwards._replace(problem=reversed_problem(self.problem))

    @property
    def lattice(self) -> Lattice | None:
        return self._precedences.lattice

    def fit(
        self, target: Target, strategy: Strategy, work: float, rng: np.random.Generator
    ) -> Working[Pass]:
        """Gives up on a partial line once it has wasted more than the target allows.

        A pass from the end numbers its places back from the target's last.
        """
        breadth = breadth_for(work, self.problem.tasks, target.stations, strategy)
        if self.problem.has_ranges and self.problem.copies > 1:  # the last place is unknown
            strategy = strategy.forwards()
        return self._pack(target, target.stations, strategy, breadth, rng)

    def fill(
        self, aim: Target, strategy: Strategy, work: float, rng: np.random.Generator
    ) -> Working[Pass]:
        """Keeps to the area, and takes as many stations as that needs."""
        breadth = breadth_for(work, self.problem.tasks, aim.stations, strategy)
        stations = min(self.problem.most_stations, 2 * aim.stations + 8)
        strategy = strategy._replace(advance=1.0)
        if self.problem.has_ranges:  # they cannot be counted from an end that is unknown
            return (yield from self._pack(aim, stations, strategy.forwards(), breadth, rng))
        result = yield from self._pack(aim, stations, strategy, breadth, rng)
        return result._replace(assignment=without_gaps(result.assignment))

    def _pack(
        self,
        aim: Target,
        stations: int,
        strategy: Strategy,
        breadth: Breadth,
        rng: np.random.Generator,
    ) -> Working[Pass]:
        graph = self.backwards if strategy.is_backwards else self.forwards
        problem = with_full_loners(graph.problem, self._shared_area, aim.area)
        target = aim._replace(stations=stations)
        if problem.plant and problem.has_ranges:
            plant = mirrored(problem.plant, stations) if strategy.is_backwards else problem.plant
            if (plant.first > plant.last.clip(max=stations - 1)).any():
                return Pass(np.zeros(problem.tasks, np.int16), 0, False, False)
            filling = rng.uniform(*_FILLINGS) * problem.copies ** rng.random()
            problem = problem._replace(plant=with_early_deadlines(problem, plant, target, filling))
        graph = graph._replace(problem=problem)
        value, order = values_and_order(graph, aim, strategy, self.prices, rng)
        tables = new_tables(graph, target, value, order, strategy.advance)
        result = yield from run_beam(tables, breadth)
        if strategy.is_backwards:
            result = result._replace(assignment=stations - 1 - result.assignment)
        return result._replace(is_exhaustive=result.is_exhaustive and strategy.advance >= 1)
