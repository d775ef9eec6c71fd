"""Survival and mating."""

import moocore
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tsalbp_islands.arrays import ints
from tsalbp_islands.kernels.jit import kernel
from tsalbp_islands.kernels.rng import new_stream
from tsalbp_islands.nsga2 import mating
from tsalbp_islands.nsga2.population import new_population
from tsalbp_islands.nsga2.survival import new_ranking, survive

choose_parents = kernel(mating.choose_parents)


def survivors(points, size, one_line_per_point=False):
    population, count = new_population(size, 1), len(points)
    population.stations[:count], population.area[:count] = zip(*points, strict=True)
    survive(population, count, new_ranking(size, one_line_per_point))
    assert sorted(population.rows) == list(range(2 * size))
    return population, population.rows[:size]


@settings(deadline=None)
@given(st.lists(st.tuples(st.integers(1, 9), st.integers(0, 9)), min_size=10, max_size=20))
def test_the_best_fronts_survive(points):
    population, living = survivors(points, 10)
    ranks = moocore.pareto_rank(points)
    ranks -= ranks.min()
    assert population.rank[living].tolist() == ranks[living].tolist() == sorted(ranks)[:10]


def test_the_most_crowded_point_of_a_front_goes():
    population, living = survivors([(1, 10), (2, 9), (3, 8), (8, 3), (11, 0)], 4)
    assert sorted(living) == [0, 2, 3, 4]
    assert population.crowding[:5] == pytest.approx([np.inf, 0.4, 1.2, 1.6, np.inf])


def test_plain_survival_prefers_two_lines_at_one_point_to_a_worse_line():
    _, living = survivors([(1, 1), (5, 5), (1, 1)], 2)
    assert living.tolist() == [2, 0]


def test_with_one_line_per_point_the_older_gives_way_to_a_worse_line():
    _, living = survivors([(1, 1), (5, 5), (1, 1)], 2, one_line_per_point=True)
    assert living.tolist() == [2, 1]


def test_the_newest_lines_at_the_best_point_fill_a_population_with_too_few_points():
    _, living = survivors([(1, 1), (2, 2)] * 3, 3, one_line_per_point=True)
    assert living.tolist() == [4, 2, 5]


def test_mating_pairs_extreme_parents_with_similar_ones():
    population, _ = survivors([(m, 100 - m) for m in range(101)], 101)
    rng = new_stream(1)

    def extremity_and_distance(candidates):
        pairs = [choose_parents(population, (0.01, 0.01), candidates, rng) for _ in range(300)]
        first, second = population.stations[np.array(pairs).T]
        return abs(first - 50).mean(), abs(first - second).mean()

    assert extremity_and_distance(ints(1)) == pytest.approx((25, 34), abs=4)  # as by chance
    assert extremity_and_distance(ints(10)) == pytest.approx((44, 7), abs=4)
