"""The linear relaxation's loads, and the trees that its prices steer."""

from itertools import combinations

import numpy as np
import pytest

from tests.memetic.support import loose_problem
from tests.solvers.support import graphs_of, plant_cases
from tests.solvers.test_exact import asked, small_cases, sweep
from tests.solvers.test_plants import meets
from tsalbp_islands.arrays import as_flags
from tsalbp_islands.search.targets import Target
from tsalbp_islands.solvers.exact.knapsack import dearest_loads
from tsalbp_islands.solvers.exact.priced import priced_line
from tsalbp_islands.solvers.work import finish


def prices_of_loads(question, prices):
    """Of every choice of priced tasks that fits with those between: with them, and without."""
    front = question.ends[0]
    problem, tasks = front.graph.problem, len(prices)
    follows = as_flags(front.graph.followers, tasks) | np.eye(tasks, dtype=bool)
    may_meet = as_flags(question.companions, tasks) | np.eye(tasks, dtype=bool)

    def fits(load):
        is_within = problem.time[load].sum() <= problem.cycle_time
        is_within &= problem.area[load].sum() <= front.most_area
        return is_within and may_meet[load][:, load].all()

    priced, whole, bare = np.flatnonzero(prices).tolist(), [0], [0]
    for size in range(1, len(priced) + 1):
        for chosen in filter(fits, map(list, combinations(priced, size))):
            load = follows[chosen].any(axis=0) & follows[:, chosen].any(axis=1)
            whole.append(prices[load].sum() * fits(load))
            bare.append(prices[chosen].sum())
    return max(whole), max(bare)


@pytest.mark.parametrize("seeds", [range(25), sweep(range(25, 300))])
def test_the_dearest_load_holds_all_that_lies_between_its_tasks(seeds):
    cheaper = 0
    for seed in seeds:
        rng, problem = np.random.default_rng(seed), loose_problem(80, seed, reach=3)
        problem = problem.at(cycle_time := int(rng.integers(1200, 3000)))
        question = asked(problem, Target(80, cycle_time, int(rng.integers(1200, 3000))))
        prices = np.zeros(80, np.int64)
        prices[rng.choice(np.arange(54, 74), 10, replace=False)] = rng.integers(1, 9, 10)
        whole, bare = prices_of_loads(question, prices)
        dearest = dearest_loads(question, prices, 0)
        assert dearest.most == (dearest.loads @ prices).max() == whole
        cheaper += whole < bare
    assert cheaper


@pytest.mark.parametrize("seeds", [range(20), sweep(range(20, 150))])
@pytest.mark.parametrize("cases", [small_cases, plant_cases])
def test_steered_trees_find_a_line_where_brute_force_does(seeds, cases):
    rng, found = np.random.default_rng(0), 0
    for problem, target, is_possible in cases(seeds):
        line = finish(priced_line(graphs_of(problem.at(target.cycle_time)), target, rng))
        assert (line is not None) == is_possible
        assert line is None or meets(problem, line, target)
        found += is_possible
    assert found
