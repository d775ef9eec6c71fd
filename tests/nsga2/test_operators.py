"""Every operator keeps each task once, the precedences and the cycle time."""

import random
from itertools import pairwise

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.brute_force import random_instance
from tsalbp_islands import Instance, Task
from tsalbp_islands.kernels.jit import kernel
from tsalbp_islands.kernels.rng import new_stream
from tsalbp_islands.nsga2 import crossover, mutation
from tsalbp_islands.nsga2 import repair as repairing
from tsalbp_islands.nsga2.encoding import SEPARATOR, new_scratch
from tsalbp_islands.search.problem import problem_of

reorder, repair, scramble, divide = (
    kernel(subroutine)
    for subroutine in (crossover.reorder, repairing.repair, mutation.scramble, mutation.divide)
)
S = SEPARATOR
many = settings(max_examples=200, deadline=None)


class Case:
    """A random line, and a random feasible chromosome for it."""

    def __init__(self, seed, tasks):
        self.random, self.rng = random.Random(seed), new_stream(seed)
        self.problem = problem_of(random_instance(self.random, tasks))
        self.scratch = new_scratch(tasks)
        self.parent = self.chromosome()
        self.genes, self.length = row(self.parent, tasks), len(self.parent)
        start = self.random.randrange(self.length)
        self.stretch = start, self.random.randint(start + 1, self.length)

    def predecessors(self, task):
        start = self.problem.predecessor_start
        return set(self.problem.predecessors[start[task] : start[task + 1]].tolist())

    def chromosome(self):
        left = {task: self.predecessors(task) for task in range(self.problem.tasks)}
        genes, time, closing = [], 0, self.random.random()
        while left:
            task = self.random.choice([t for t in left if left.keys().isdisjoint(left[t])])
            del left[task]
            time += self.problem.time[task]
            if genes and (time > self.problem.cycle_time or self.random.random() < closing):
                genes.append(S)
                time = self.problem.time[task]
            genes.append(task)
        return genes

    def checked_stations(self, length):
        stations = stations_in(self.genes[:length])
        order = [task for station in stations for task in station]
        assert sorted(order) == list(range(self.problem.tasks))
        assert all(self.predecessors(task) <= set(order[:i]) for i, task in enumerate(order))
        assert all(stations)
        assert all(self.problem.time[each].sum() <= self.problem.cycle_time for each in stations)
        assert not self.scratch.waiting.any()  # the next operator relies on it
        return stations


cases = st.builds(Case, st.integers(0, 2**32), st.integers(1, 50))


def row(genes, tasks):
    return np.array([*genes, *[S] * (2 * tasks - len(genes))], np.int16)


def stations_in(genes):
    cuts = [-1, *(place for place, gene in enumerate(genes) if gene == S), len(genes)]
    return [[int(task) for task in genes[start + 1 : end]] for start, end in pairwise(cuts)]


def repaired(tasks, cycle_time, genes, relieve_area=False):
    problem, scratch = problem_of(Instance(tasks, cycle_time)), new_scratch(len(tasks))
    child = row(genes, len(tasks))
    length = repair(problem, child, len(genes), relieve_area, scratch, new_stream(1))
    return stations_in(child[:length])


@many
@given(cases, st.booleans())
def test_a_repaired_child_is_feasible(case, relieve_area):
    reorder(case.genes, *case.stretch, np.array(case.chromosome(), np.int16), case.scratch)
    length = repair(case.problem, case.genes, case.length, relieve_area, case.scratch, case.rng)
    case.checked_stations(length)


@many
@given(cases, st.floats(0, 1))
def test_scramble_is_feasible_and_keeps_the_genes_before_its_stretch(case, alpha):
    length = scramble(
        case.problem, case.genes, case.length, case.stretch, alpha, case.scratch, case.rng
    )
    case.checked_stations(length)
    kept = max(0, case.stretch[0] - 1)
    assert case.genes[:kept].tolist() == case.parent[:kept]


@many
@given(cases, st.floats(0, 1))
def test_scramble_closes_a_station_below_alpha_only_if_the_next_task_does_not_fit(case, alpha):
    problem, whole = case.problem, (0, case.length)
    length = scramble(problem, case.genes, case.length, whole, alpha, case.scratch, case.rng)
    for station, following in pairwise(case.checked_stations(length)):
        time = problem.time[station].sum()
        is_full = time + problem.time[following[0]] > problem.cycle_time
        assert is_full or time / problem.cycle_time >= alpha


@many
@given(cases)
def test_the_divider_adds_one_station_and_keeps_the_order(case):
    stations = case.checked_stations(divide(case.genes, case.length, case.scratch, case.rng))
    assert len(stations) == min(case.problem.tasks, len(stations_in(case.parent)) + 1)
    assert [task for each in stations for task in each] == [g for g in case.parent if g != S]


def test_crossover_takes_the_order_between_its_cuts_from_the_other_parent():
    child = np.array([0, 1, 2, S, 3, 4, S, 5], np.int16)
    reorder(child, 1, 6, np.array([5, 4, 2, 3, S, 1, S, 0], np.int16), new_scratch(6))
    assert child.tolist() == [0, 4, 2, 3, S, 1, S, 5]


def test_repair_moves_a_spare_task_to_a_station_with_room():
    tasks = [Task(0, 7), Task(1, 4), Task(2, 5)]
    assert repaired(tasks, 10, [0, 1, S, 2]) == [[0], [1, 2]]


def test_repair_divides_a_station_whose_tasks_cannot_move():
    tasks = [Task(0, 7), Task(1, 4), Task(2, 7)]
    assert repaired(tasks, 10, [0, 1, S, 2]) == [[0], [1], [2]]


def test_repair_removes_empty_stations():
    assert repaired([Task(0, 1), Task(1, 1), Task(2, 1)], 9, [S, 0, S, S, 1, 2]) == [[0], [1, 2]]


def test_repair_relieves_the_largest_station_only_when_asked():
    tasks = [Task(0, 1, 5), Task(1, 1, 2, [0]), Task(2, 1, 3, [1])]
    assert repaired(tasks, 10, [0, 1, S, 2]) == [[0, 1], [2]]
    assert repaired(tasks, 10, [0, 1, S, 2], relieve_area=True) == [[0], [1, 2]]
