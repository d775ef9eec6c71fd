import numpy as np
import pytest

from tests import searching
from tests.memetic.support import is_feasible, loose_problem
from tests.searching import assert_same_course, points, restored, run_to
from tsalbp_islands import read_instance
from tsalbp_islands.memetic import methods
from tsalbp_islands.memetic.agenda import Agenda
from tsalbp_islands.search.problem import problem_of
from tsalbp_islands.solvers.exact.lattice import lattice_of

METHODS = {"beam", "annealing", "window", "exact"}


def started(problem, **settings):
    return searching.started("memetic", problem, **settings)


def work_by_stations(search):
    state = search.state()
    return np.bincount(state["rows"][:, 0], state["row_work"], search.setting.problem.tasks + 1)


def test_nissan_has_as_many_closed_sets_as_published():
    assert len(lattice_of(problem_of(read_instance("nissan"))).last_step) == 32_617


@pytest.mark.parametrize("method", ["beam", "annealing", "window"])
def test_each_method_alone_gives_feasible_lines_that_beat_breeding(method):
    problem = loose_problem(150)
    bred = run_to(started(problem, memetic={"without": sorted(METHODS)}), 200)
    without = ["genetic", *(METHODS - {method})]
    search = run_to(started(problem, memetic={"without": without}), 40)
    assert all(is_feasible(problem, line.assignment, line.point) for line in search.archive)
    assert points(search)[0][0] < points(bred)[0][0]


def test_a_costly_method_waits_until_a_corner_has_had_much_work():
    search, rng = started(loose_problem(150)), np.random.default_rng(0)
    agenda = Agenda(search.setting)
    choice = agenda.next_corner(search.archive, rng)

    def has_waited_for():
        orders = [agenda.order(search.archive, choice, rng) for _ in range(600)]
        return max(methods.METHODS[order.method].wait for order in orders)

    assert has_waited_for() == 0
    agenda.charge(agenda.order(search.archive, choice, rng), 1e12)
    assert has_waited_for() > 0


def test_a_search_restored_at_any_generation_takes_the_same_course_while_it_learns():
    problem = loose_problem(150)
    whole, stopped, teacher = (started(problem, generations=40, seed=seed) for seed in (1, 1, 2))
    for generation in range(1, 41):
        for pupil in whole, stopped:
            run_to(pupil, generation).learn(run_to(teacher, generation).lessons())
        stopped = restored(stopped)
    assert_same_course(stopped, whole)


def test_limits_keep_the_work_on_the_usable_part():
    problem = loose_problem(150)
    fewest = points(run_to(started(problem), 20))[0][0]
    search = run_to(started(problem, max_stations=fewest + 4), 20)
    before, after = work_by_stations(search), work_by_stations(run_to(search, 40))
    assert after[: fewest + 5].sum() != before[: fewest + 5].sum()
    assert (after[fewest + 5 :] == before[fewest + 5 :]).all()


def test_a_very_long_line_is_packed():
    problem = loose_problem(5000)
    search = started(problem)
    first = points(search)[0][0]
    line = next(iter(run_to(search, 60).archive))
    assert line.stations < 0.9 * first
    assert is_feasible(problem, line.assignment, line.point)
