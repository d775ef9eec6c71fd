"""Branch, bound and remember against plain enumeration, and on lines with a planted solution."""

import random
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import highspy
import numpy as np
import pytest

from tests.brute_force import optimal_front, random_instance
from tests.memetic.support import is_feasible, loose_problem
from tests.solvers.support import deciding, graphs_of, telling_targets
from tsalbp_islands.kernels.bitsets import has
from tsalbp_islands.model.instance import Instance, Task
from tsalbp_islands.search.problem import problem_of
from tsalbp_islands.search.targets import Target
from tsalbp_islands.solvers.exact import tree as trees
from tsalbp_islands.solvers.exact.branching import new_branching
from tsalbp_islands.solvers.exact.decision import ends_to_try
from tsalbp_islands.solvers.exact.knapsack import dearest_loads
from tsalbp_islands.solvers.exact.lattice import lattice_of
from tsalbp_islands.solvers.exact.measures import add_measure
from tsalbp_islands.solvers.exact.memory import FRONT
from tsalbp_islands.solvers.exact.paths import line_of
from tsalbp_islands.solvers.exact.programme import fewest_stations
from tsalbp_islands.solvers.exact.question import question_of
from tsalbp_islands.solvers.exact.relaxation import Relaxation
from tsalbp_islands.solvers.work import finish, within


def sweep(*values):
    return pytest.param(*values, marks=pytest.mark.sweep)


def small_cases(seeds, least=1, most=10):
    for seed in seeds:
        rng = random.Random(seed)
        problem = problem_of(random_instance(rng, rng.randint(least, most)))
        for target, is_possible in telling_targets(problem, optimal_front(problem)):
            yield problem, target, is_possible


def asked(problem, target):
    return finish(question_of(graphs_of(problem), target.stations, target.area))


def all_lines(problem, target):
    lines = np.array(list(product(range(target.stations), repeat=problem.tasks)))
    before = np.repeat(np.arange(problem.tasks), np.diff(problem.successor_start))
    lines = lines[(lines[:, before] <= lines[:, problem.successors]).all(axis=1)]
    loads = lines[:, None] == np.arange(target.stations)[:, None]
    fits = (loads @ problem.time <= target.cycle_time) & (loads @ problem.area <= target.area)
    return lines[fits.all(axis=1)], loads[fits.all(axis=1)].reshape(-1, problem.tasks)


def planted(seed, stations, has_areas):
    """A loosely ordered line, cut out of stations that are exactly full."""
    rng = random.Random(seed)
    capacity, most = rng.choice([12, 40, 150, 1000, 10**6]), rng.choice([2, 3, 3, 5])
    homes, times, areas = [], [], []
    for station in range(stations):
        count = rng.randint(max(1, most - 2), most)
        homes += [station] * count
        for sizes in times, areas:
            sizes += np.diff(
                [0, *sorted(rng.sample(range(1, capacity), count - 1)), capacity]
            ).tolist()
    density = rng.choice([0.3, 1, 3]) / len(homes)
    arcs = [[i for i in range(j) if rng.random() < 2 * density] for j in range(len(homes))]
    tasks = [Task(j, times[j], areas[j] * has_areas, arcs[j]) for j in range(len(homes))]
    rng.shuffle(tasks)
    problem = problem_of(Instance(tasks, capacity))
    return problem, Target(stations, problem.cycle_time, int(problem.area.sum()) // stations)


def grown(question, rng, most_bytes):
    """The answer of one tree alone, which pauses as often as it can."""
    problem = question.ends[FRONT].graph.problem
    style = trees.Style(
        rng.choice(ends_to_try(problem)), rng.choice([1, 4]), rng.choice([1, 3, 99]), 1
    )
    value = np.array([rng.randint(-9, 9) for _ in range(problem.tasks)])
    tree = trees.new_tree(question, style, value, most_bytes)
    own = tuple(new_branching(problem, style.loads) for _ in range(2))
    while not tree.progress[trees.IS_OVER]:
        tree = trees.with_room(tree)
        trees.grow(question, tree, own, 10**5)
    found = int(tree.progress[trees.FOUND])
    return line_of(tree.memory, found, problem.tasks) if found else None


def test_no_line_breaks_a_window_a_companion_a_raised_size_or_a_measure():
    raised = learnt = 0
    for problem, target, is_possible in small_cases(range(250), 3, 6):
        if not is_possible:
            continue
        question, (lines, loads) = asked(problem, target), all_lines(problem, target)
        front, measures = question.ends[FRONT], question.measures
        tight, everything = front.graph.problem, np.ones(problem.tasks, np.bool_)
        assert ((front.earliest <= lines) & (lines <= front.latest)).all()
        assert (loads @ tight.time <= tight.cycle_time).all()
        assert (loads @ tight.area <= front.most_area).all()
        together = zip(*np.triu(loads.T @ loads, 1).nonzero(), strict=True)
        assert all(has(question.companions, one, other) for one, other in together)
        if measure := finish(Relaxation(question).measure_against(everything, target.stations - 1)):
            add_measure(measures, *measure)
            learnt += 1
        assert (loads @ measures.sizes <= measures.capacities).all()
        raised += tight.time.sum() + tight.area.sum() > problem.time.sum() + problem.area.sum()
    assert min(raised, learnt) > 100


def test_no_load_is_dearer_than_the_knapsack_says():
    rng = np.random.default_rng(0)
    for problem, target, is_possible in small_cases(range(150), 3, 6):
        if is_possible:
            prices, (_, loads) = rng.integers(4, size=problem.tasks), all_lines(problem, target)
            assert dearest_loads(asked(problem, target), prices, 0).most >= (loads @ prices).max()


def refutations_by_lone_trees(cases, memories, is_sound):
    """Checks every answer, and counts those that refute."""
    rng, refuted = random.Random(0), 0
    for problem, target, is_possible in cases:
        question = asked(problem, target)
        assert question or not is_possible
        for most_bytes in memories if question else ():
            line = grown(question, rng, most_bytes)
            assert (line is not None) == is_possible
            assert line is None or is_sound(problem, line, target)
            refuted += line is None
    return refuted


@pytest.mark.parametrize("seeds", [range(300), sweep(range(300, 4000))])
def test_each_tree_alone_decides_every_target_in_any_memory(seeds):
    refuted = refutations_by_lone_trees(small_cases(seeds, 5, 11), (0, 400, 2**16), is_feasible)
    assert refuted > len(seeds) / 3


@pytest.mark.parametrize("seeds", [range(3), sweep(range(3, 100))])
def test_lines_of_several_words_get_the_fewest_stations_in_any_memory(seeds, monkeypatch):
    monkeypatch.setattr(trees, "_FIRST_ROWS", 40)
    for seed in seeds:
        problem, area = loose_problem(70, seed, reach=3), random.Random(seed).randint(600, 1500)
        fewest = int(finish(fewest_stations(problem, lattice_of(problem), area)).max()) + 1
        for stations, most_bytes in product([fewest - 1, fewest, fewest + 2], [30_000, 2**24]):
            target = Target(stations, problem.cycle_time, area)
            line = finish(deciding(problem, target, most_bytes, seed).working)
            assert (line is None) == (stations < fewest)
            assert line is None or is_feasible(problem, line, target)


@pytest.mark.parametrize("seeds", [range(40), sweep(range(40, 640))])
def test_a_planted_line_is_never_refuted(seeds):
    def answer(decision):
        return [(yield from decision.working)]

    found = 0
    for seed in seeds:
        rng = random.Random(seed)
        problem, target = planted(seed, rng.randint(5, 40), has_areas=seed % 2)
        decision = deciding(problem, target, rng.choice([0, 10**4, 2**24]), seed)
        for line in finish(within(1e8, answer(decision))) or ():
            assert line is not None, seed
            assert is_feasible(problem, line, target)
            found += 1
    assert found > len(seeds) / 2


def test_the_relaxation_refutes_what_each_resource_alone_allows():
    """Five tasks of which no three fit, though three do in time and three in area."""
    sizes = [(1, 8), (3, 6), (4, 4), (6, 3), (8, 1)]
    problem = problem_of(Instance([Task(j, *size) for j, size in enumerate(sizes)], 12))
    question = asked(problem, Target(3, 12, 12))
    prices, capacity = finish(Relaxation(question).measure_against(np.ones(5, np.bool_), 2))
    assert prices.dtype == np.int64
    assert prices.sum() > 2 * capacity


@pytest.mark.parametrize("is_first", [True, False])
def test_the_relaxation_and_the_callers_own_highs_leave_each_other_working(is_first):
    def own_programme():
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 3)
        highs.addVar(0, 1)
        return highs.run()

    def both():
        assert not is_first or own_programme() == highspy.HighsStatus.kOk
        test_the_relaxation_refutes_what_each_resource_alone_allows()
        assert own_programme() == highspy.HighsStatus.kOk
        highspy.Highs.resetGlobalScheduler(True)

    with ThreadPoolExecutor(1) as pool:
        pool.submit(both).result()


def test_a_search_keeps_to_its_memory():
    decision = deciding(loose_problem(150), Target(44, 1000, 1060), 2**16)
    finish(within(1e7, decision.working))
    early = decision.bytes_in_use
    finish(within(1e8, decision.working))
    assert 0 < decision.bytes_in_use == early
