"""Decides one target. Three trees and the linear relaxation take turns, and share their measures.

One end of a line is often easier by orders of magnitude, and nothing tells which beforehand.
"""

from copy import deepcopy

import numpy as np

from tsalbp_islands.arrays import Shorts, ints
from tsalbp_islands.search.problem import Problem
from tsalbp_islands.search.targets import Target
from tsalbp_islands.solvers.exact.branching import Branching, new_branching
from tsalbp_islands.solvers.exact.grower import WORK_PER_STEP, Grower, Team
from tsalbp_islands.solvers.exact.knapsack import dearest_loads
from tsalbp_islands.solvers.exact.measures import add_measure
from tsalbp_islands.solvers.exact.memory import (
    BACK,
    FRONT,
    depths_of,
    enlarged,
    new_memory,
    push_all,
)
from tsalbp_islands.solvers.exact.paths import path_to, tasks_in
from tsalbp_islands.solvers.exact.question import Question, question_of
from tsalbp_islands.solvers.exact.relaxation import MOST_TASKS, Relaxation
from tsalbp_islands.solvers.exact.tree import (
    EITHER,
    LAST,
    Style,
    Tree,
    new_tree,
)
from tsalbp_islands.solvers.stations.graph import Graph
from tsalbp_islands.solvers.work import Working, finish, log_uniform

_LOADS, _NODES = 32, 2000
_PRIORITY_RANGE = 2**29
_LEAST_PROMISE = 0.04
_RELAXATION_BYTES_PER_TASK = 20_000
_RELAXATION_SHARE = 0.08  # of the trees' work, however little it finds
_WORK_PER_MEASURE = 40_000_000  # what it earns beyond that, for a start and with each find


class Decision:
    """Is there a line of at most so many stations, within this area and the graphs' cycle time?

    The graphs are the forward and the backward one. `rng` only varies the order of the search.
    With a `team`, a search that proves long is begun again in parts.
    """

    def __init__(
        self,
        graphs: tuple[Graph, Graph],
        target: Target,
        most_bytes: int,
        rng: np.random.Generator,
        team: Team | None = None,
    ) -> None:
        self._most_bytes, self._rng, self._team = most_bytes, rng, team
        self._growers: list[Grower] = []
        self._grown = self._relaxed = self._measures_found = self._fixed_bytes = 0
        self.working = self._decide(graphs, target)

    @property
    def bytes_in_use(self) -> int:
        return sum(each.bytes_in_use for each in self._growers) + self._fixed_bytes

    def cuts(self) -> dict[int, Grower]:
        """The trees that have been cut so far, by their keys."""
        return {each.key: each for each in self._growers if each.key is not None}

    def _decide(self, graphs: tuple[Graph, Graph], target: Target) -> Working[Shorts | None]:
        """A line, or None if there is none."""
        while not sums_fit(graphs[0].problem, target.area):
            yield WORK_PER_STEP  # the target stays open
        question = yield from question_of(graphs, target.stations, target.area)
        if question is None:
            return None
        plain = question._replace(measures=deepcopy(question.measures))
        relaxing = self._relax(question)
        self._plant_trees(question, self._rng)
        team = self._team if self._growers[0].can_be_cut else None
        searches = [grower.whole() for grower in self._growers]
        turns, promise = np.zeros(len(searches)), self._promise_by_depth
        while True:
            if team and self._grown >= team.patience:
                self._plant_trees(question, np.random.default_rng(0))  # the same on every island
                searches = [grower.in_parts(team, plain, self._rng) for grower in self._growers]
                team, turns, promise = None, 0 * turns, self._promise_by_parts
            turn = int(turns.argmin())
            try:
                work = next(searches[turn])
            except StopIteration as end:
                return end.value
            yield work
            self._grown += work
            turns[turn] += work / promise(self._growers[turn])
            while len(question.companions) <= MOST_TASKS and self._may_relax():
                self._relaxed += (work := next(relaxing))
                yield work

    def _plant_trees(self, question: Question, rng: np.random.Generator) -> None:
        problem = question.ends[FRONT].graph.problem
        ends, own = ends_to_try(problem), new_branchings(problem)
        trees = (varied_tree(question, end, self._most_bytes // len(ends), rng) for end in ends)
        self._growers = [Grower(question, tree, own) for tree in trees]
        self._fixed_bytes = 3 * question.measures.sizes.nbytes + 2 * own[0].candidates.sums.nbytes
        self._fixed_bytes += _RELAXATION_BYTES_PER_TASK * min(problem.tasks, MOST_TASKS)

    def _promise_by_depth(self, grower: Grower) -> float:
        """A tree that has closed more depths than the others gets more turns."""
        closed = [int((each.tree.memory.heaps > 0).argmax()) for each in (grower, *self._growers)]
        return max(0.25, ((1 + closed[0]) / (1 + max(closed))) ** 2)

    def _promise_by_parts(self, grower: Grower) -> float:
        least = min(each.work_left for each in self._growers)
        return max(_LEAST_PROMISE, ((least + 1) / (grower.work_left + 1)) ** 2)

    def _may_relax(self) -> bool:
        earned = _RELAXATION_SHARE * self._grown + _WORK_PER_MEASURE * (1 + self._measures_found)
        return self._relaxed < min(earned, self._grown - 3 * WORK_PER_STEP)

    def _relax(self, question: Question) -> Working[None]:
        """Tries the root, and then for ever ancestors of the states under visit."""
        relaxation, tasks = Relaxation(question), len(question.companions)
        left, stations = np.ones(tasks, np.bool_), question.stations
        while True:
            if measure := (yield from relaxation.measure_against(left, stations)):
                add_measure(question.measures, *measure)
                self._measures_found += 1
            yield WORK_PER_STEP // 10
            tree = self._growers[self._rng.integers(len(self._growers))].tree
            row = self._rng.choice(path_to(tree.memory, int(tree.progress[LAST])))
            left = ~tasks_in(tree.memory, row, tasks)
            stations = question.stations - int(depths_of(tree.memory, row))
            del tree  # its memory may be replaced by a larger one meanwhile


def new_branchings(problem: Problem) -> tuple[Branching, Branching]:
    return new_branching(problem, _LOADS), new_branching(problem, _LOADS)


def varied_tree(question: Question, end: int, most_bytes: int, rng: np.random.Generator) -> Tree:
    """Full stations come first; then large tasks, long tails, and keeping small tasks back."""
    graph, most_area = question.ends[end % 2][:2]
    time, area = graph.problem.time / graph.problem.cycle_time, graph.problem.area / most_area
    large, tail, small, patience = (
        log_uniform(rng, middle / 3, middle * 3) for middle in (0.005, 0.02, 0.0005, 1e-4)
    )
    tails = graph.tail_time / (graph.tail_time.max() + 1) * (end != EITHER)
    value = (time + area) * (1 + tail * tails) + large * (time**2 + area**2) - small
    scale = _PRIORITY_RANGE / (np.abs(value).sum() + 1)
    style = Style(end, _LOADS, _NODES, int(patience * scale))
    return new_tree(question, style, (value * scale).astype(np.int64), most_bytes)


def ends_to_try(problem: Problem) -> tuple[int, ...]:
    """Under ranges, a state must know the place of its next load, and by its depth alone."""
    if not problem.has_ranges:
        return FRONT, BACK, EITHER
    return (FRONT, BACK) if problem.copies == 1 else (FRONT,)


def sums_fit(problem: Problem, area: int) -> bool:
    """Whether 64 bits hold the room of all stations. Only thousands of vast tasks fail this."""
    time, area = (
        min(problem.cycle_time, problem.all_work),
        min(area, int(problem.area.sum())),
    )
    return problem.most_stations * max(time, area) < 2**62


def warm_up_decisions(forwards: Graph, backwards: Graph) -> None:
    """Calls each kernel, even those that a small line's search would end before it needs."""
    problem, graphs = forwards.problem, (forwards, backwards)
    stations, area = problem.most_stations, int(problem.area.sum())
    finish(
        Decision(
            graphs, Target(stations, problem.cycle_time, area), 0, np.random.default_rng(0)
        ).working
    )
    question = finish(question_of(graphs, stations, area))
    assert question
    dearest_loads(question, problem.time, 0)
    push_all(enlarged(new_memory(1, 1, 2, 0), 4, 0), ints(0))
