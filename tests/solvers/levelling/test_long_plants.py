"""Plants beyond brute force, and the cases in which a proof must be withheld or a copy dropped."""

import numpy as np
import pytest

from tests.solvers.levelling.cases import finished
from tsalbp_islands import Instance, Task
from tsalbp_islands.config import Config
from tsalbp_islands.model.instance import scaled
from tsalbp_islands.model.places import group_places, solution_of
from tsalbp_islands.model.solution import violations
from tsalbp_islands.runs.choosing import choose_lines
from tsalbp_islands.runs.results import result_of
from tsalbp_islands.runs.run import new_run
from tsalbp_islands.search.archive import News
from tsalbp_islands.search.individual import individual_of
from tsalbp_islands.search.places import point_of
from tsalbp_islands.search.problem import problem_of
from tsalbp_islands.solvers.levelling import Leveller, Room
from tsalbp_islands.solvers.levelling.local_search import LocalSearch
from tsalbp_islands.solvers.levelling.programme import least_costly
from tsalbp_islands.solvers.levelling.question import Cost
from tsalbp_islands.solvers.levelling.twins import lattice_for


def plant_case(seed, tasks, density, has_today, has_ranges=True):
    """Every kind of rule, drawn so that the line with four tasks to a place keeps them."""
    rng, listed = np.random.default_rng(seed), []
    for j in range(tasks):
        number = j // 4 + 1
        rules = [
            {"keep_together": f"{number}"},
            {"keep_apart": [f"{j % 4}"]},
            {"exclusive_zone": f"{number % 2}"},
            {"first_station": max(1, number - 1), "last_station": number + 1} if has_ranges else {},
            *[{}] * 4,
        ][rng.integers(8)]
        before = np.flatnonzero(rng.random(j) < density)
        listed.append(Task(j, int(rng.integers(1, 40)), int(rng.integers(9)), before, **rules))
    plans = {name: [int(task.time + int(rng.integers(3))) for task in listed] for name in "abc"}
    instance = Instance(listed, 60, plans=plans, parallel=3)
    problem, groups = problem_of(instance), np.array(scaled(instance).group_of)
    line = np.array(group_places(instance, np.arange(tasks) // 4), np.int16)
    today = (np.arange(tasks) + rng.integers(4, size=tasks)) // 4 if has_today else None
    stations, _, area = point_of(problem, line)
    room = Room(stations, stations, problem.cycle_time, area, False, False)
    return instance, Leveller(problem, today, groups), room, line


def check(instance, room, line):
    solution = solution_of(instance, line.tolist(), room.cycle_time)
    assert not violations(instance, solution.assignment, solution.copies)
    assert solution.stations == room.most_stations and solution.area <= room.area


@pytest.mark.parametrize("has_today", [False, True], ids=["even", "few-moves"])
class TestBeyondBruteForce:
    def test_the_local_search_mostly_reaches_the_programmes_moves_and_copies(self, has_today):
        reached = 0
        for seed in range(6):
            instance, leveller, room, line = plant_case(seed, 18, 0.3, has_today, seed % 2)
            question = leveller.question(room)
            best, _ = finished(least_costly(question, lattice_for(question), question.rated(line)))
            search = LocalSearch(question, question.rated(line), seed)
            finished(search.improve(Cost(0, 0, 0), 5e7))
            check(instance, room, best.line)
            check(instance, room, search.best.line)
            assert best.cost <= search.best.cost
            reached += best.cost[:2] == search.best.cost[:2]
        assert reached >= 4

    @pytest.mark.parametrize("has_ranges", [False, True])
    def test_a_long_line_improves_repeatably_in_short_steps(self, has_today, has_ranges):
        instance, leveller, room, line = plant_case(1, 300, 0.02, has_today, has_ranges)
        levelled, steps = finished(leveller.level(room, line, 5e7, 1))
        check(instance, room, levelled.assignment)
        question = leveller.question(room)
        assert question.rated(levelled.assignment).cost[:2] < question.rated(line).cost[:2]
        assert sum(steps) < 7e7 and max(steps) < 1e7
        np.testing.assert_equal(finished(leveller.level(room, line, 5e7, 1))[0], levelled)


def chosen(instance, places, cycle_time, today=(), **settings):
    """The result if the search's only line had these places, and the copies for this cycle time."""
    run = new_run(instance, Config.checked({"generations": 1} | settings), today)
    problem = run.archive.problem.at(cycle_time // scaled(instance).time_step)
    run.merge(News((individual_of(problem, np.array(places, np.int16), 0, 0),)))
    choose_lines(run, lambda: False)
    [line] = result_of(run).front
    return line


def test_a_group_weighs_as_many_moves_as_it_has_tasks():
    tasks = [Task(j, 1, keep_together="g") for j in "abc"] + [Task(j, 1) for j in "def"]
    today = dict.fromkeys("abcde", 1) | {"f": 2}
    line = chosen(Instance(tasks, 3), [1, 0, 0, 0], 3, [today])
    assert (line.moves, line.moves_proven) == (2, True)
    assert line.assignment == dict.fromkeys("abc", 1) | dict.fromkeys("def", 2)


def test_copies_that_the_held_cycle_time_does_not_need_are_dropped():
    line = chosen(Instance([Task(1, 8)], 8, parallel=2), [0], 4, minimise="none")
    assert (line.copies, line.even_proven) == ((1,), True)


def test_a_line_whose_needless_copies_count_on_the_front_is_left_without_a_claim():
    line = chosen(Instance([Task(1, 8)], 8, parallel=2), [0], 4)
    assert (line.copies, line.even_proven) == ((2,), False)


def test_times_that_the_search_had_to_round_prove_no_evenness():
    models = {"x": [3, 4, 5], "y": [5, 4, 4]}
    plans = {f"{n}": {"x": 1, "y": n - 1} for n in (10**7 + 19, 10**7 + 79)}
    instance = Instance([Task(j, 0) for j in range(3)], 9, models=models, plans=plans)
    assert sum(scaled(instance).times) * scaled(instance).time_step < instance.total_time
    line = chosen(instance, [0, 0, 1], 9)
    assert (line.assignment["1"] == line.assignment["2"], line.even_proven) == (True, False)
