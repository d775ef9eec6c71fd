"""The archive against its definition, on a grid small enough to look at every point."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.brute_force import non_dominated
from tsalbp_islands import Instance, Task
from tsalbp_islands.search.archive import Archive, News, news_in
from tsalbp_islands.search.individual import Individual
from tsalbp_islands.search.nearest import nearer_targets, nearest_lines
from tsalbp_islands.search.points import targets_in
from tsalbp_islands.search.problem import problem_of
from tsalbp_islands.search.question import Question
from tsalbp_islands.search.targets import AREA, AXES, CYCLE_TIME, STATIONS, Target

TASKS = 5
WEIGHTLESS = problem_of(Instance([Task(j, 0, 0) for j in range(TASKS)], 1))  # so it has no bounds
CEILING = Target(TASKS, 4, 9)
USUAL = Question((STATIONS, AREA), CEILING, CEILING)
GRID = list(map(Target._make, product(range(1, TASKS + 1), range(5), range(10))))


def line(point, generation=0, island=0):
    assignment = np.full(TASKS, island, np.int16)
    return Individual(*point, generation, island, assignment)


def archive_of(question, lines, refuted=()):
    archive = Archive(WEIGHTLESS, question)
    archive.merge(News(tuple(lines), tuple(refuted)))
    return archive


def contents(archive):
    state = {name: values.tolist() for name, values in archive.state().items()}
    return state, archive.corners.table().tolist()


points = st.sampled_from(GRID)
lines = st.lists(st.builds(line, points, st.integers(0, 2), st.integers(0, 2)), max_size=12).map(
    lambda found: list({each.seniority: each for each in found}.values())
)
refutations = st.lists(points, max_size=5)
axes = st.sets(st.sampled_from(AXES)).map(lambda chosen: tuple(sorted(chosen)))
questions = st.builds(
    lambda *fields: Question(*fields), axes, points | st.just(CEILING), st.just(CEILING)
)


@given(questions, lines)
def test_exactly_the_non_dominated_places_are_kept_in_order(question, offered):
    kept = [question.place_of(each.point) for each in archive_of(question, offered)]
    assert kept == non_dominated(question.place_of(each.point) for each in offered)


@given(questions, lines, refutations, st.randoms())
def test_the_order_of_arrival_does_not_matter(question, offered, refuted, rng):
    shuffled = archive_of(question, rng.sample(offered, len(offered)))
    shuffled.merge(News(refuted=tuple(rng.sample(refuted, len(refuted)))))
    assert contents(shuffled) == contents(archive_of(question, offered, refuted))


@given(questions, lines)
def test_add_tells_whether_the_front_moved(question, offered):
    archive = archive_of(question, [])
    for each in offered:
        before = archive.places.tolist()
        assert archive.add(each) == (archive.places.tolist() != before)


@given(questions, lines, lines, refutations)
def test_news_brings_a_copy_up_to_date(question, earlier, later, refuted):
    archive = archive_of(question, earlier, refuted[:2])
    copy, version = archive_of(question, *news_in(archive.state())[:2]), archive.version
    archive.merge(News(tuple(later), tuple(refuted)))
    copy.merge(archive.news_since(version))
    assert contents(copy) == contents(archive)


def test_news_leaves_out_what_was_known():
    archive = archive_of(USUAL, [line((2, 4, 5))], [Target(1, 4, 9)])
    version = archive.version
    archive.refute(Target(1, 3, 3))
    assert archive.news_since(version) == News()
    archive.add(line((3, 4, 4)))
    news = archive.news_since(version)
    assert ([each.point for each in news.lines], news.refuted) == ([(3, 4, 4)], ())


@given(questions, lines, refutations)
def test_the_corners_admit_just_the_points_that_could_move_the_front(question, offered, refuted):
    archive = archive_of(question, offered, refuted)
    corners = targets_in(archive.corners.table())
    assert not any(one != other and one.admits(other) for one, other in product(corners, corners))
    assert not any(target.admits(corner) for target, corner in product(refuted, corners))
    for point in GRID:
        place = question.place_of(point)
        is_new = not any(place.admits(question.place_of(each.point)) for each in offered)
        is_wanted = is_new and question.limits.admits(point)
        is_open = any(corner.admits(point) for corner in corners)
        assert is_open == is_wanted or (is_wanted and any(each.admits(point) for each in refuted))


@given(refutations, points, st.sampled_from(AXES))
def test_a_bound_is_the_least_value_that_nothing_refutes(refuted, target, axis):
    bound = archive_of(USUAL, [], refuted).refutations.bound(axis, target)
    values = range(axis == STATIONS, 11)
    assert bound == min(
        v for v in values if not any(r.admits(target.moved(axis, v)) for r in refuted)
    )


@pytest.mark.parametrize("axis", AXES)
def test_a_line_is_optimal_once_a_step_in_each_objective_is_refuted(axis):
    found = line((3, 3, 3))
    steps = [found.point.tightened(other) for other in AXES if other != axis]
    archive = archive_of(Question(tuple(AXES), CEILING, CEILING), [found], steps)
    assert not archive.is_optimal(found)
    archive.refute(found.point.tightened(axis))
    assert archive.is_optimal(found)


@pytest.mark.parametrize(
    ("stations", "area", "nearest"),
    [(1, 9, [(2, 8)]), (5, 1, [(5, 3)]), (3, 5, [(3, 7), (4, 5)]), (1, 1, [(2, 8), (5, 3)])],
)
def test_the_nearest_lines_keep_to_one_limit_each_if_they_can(stations, area, nearest):
    found = [line((m, 4, a)) for m, a in [(2, 8), (3, 7), (4, 5), (5, 3)]]
    archive = archive_of(USUAL._replace(limits=Target(stations, 4, area)), found)
    assert [(each.stations, each.area) for each in nearest_lines(archive)] == nearest


def test_the_search_goes_on_beside_the_nearest_lines_until_they_are_optimal():
    question = Question((CYCLE_TIME,), Target(2, 2, 9), CEILING)
    archive = archive_of(question, [line((2, 4, 1)), line((3, 2, 1))], [Target(2, 3, 9)])
    assert nearer_targets(archive) == [(3, 1, 9)]
