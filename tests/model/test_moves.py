import random
from itertools import combinations

import pytest

from tsalbp_islands import Instance, Task
from tsalbp_islands.model.moves import Move, at_old_numbers, changes_between
from tsalbp_islands.model.solution import measure


def line(*stations):
    return {task: number for number, tasks in enumerate(stations, start=1) for task in tasks}


def fewest_moves(old, new):
    """Tries every way to pair old and new stations in order."""
    olds, news = sorted(set(old.values())), sorted(set(new.values()))
    matchings = (
        dict(zip(ours, theirs, strict=True))
        for size in range(len(olds) + 1)
        for ours in combinations(olds, size)
        for theirs in combinations(news, size)
    )
    return min(sum(kept.get(old[task]) != new[task] for task in old) for kept in matchings)


@pytest.fixture(scope="module")
def pairs():
    """Unrelated lines, with gaps in their numbers."""
    rng = random.Random(1)

    def draw(tasks):
        numbers = rng.sample(range(1, 10), rng.randint(1, 6))
        return {str(task): rng.choice(numbers) for task in range(tasks)}

    return [(draw(tasks), draw(tasks)) for tasks in rng.choices(range(1, 20), k=1000)]


def test_no_matching_in_order_moves_fewer_tasks(pairs):
    for old, new in pairs:
        assert len(changes_between(old, new).moves) == fewest_moves(old, new), (old, new)


def test_carrying_out_the_changes_gives_the_new_line(pairs):
    for old, new in pairs:
        moves, kept, closed, added = changes_between(old, new)
        assert list(kept.values()) == sorted(set(kept.values()))
        assert sorted([*kept, *closed]) == sorted(set(old.values()))
        assert sorted([*kept.values(), *added]) == sorted(set(new.values()))
        assert all(old[move.task] == move.old_station for move in moves)
        stayed = {task: kept.get(station) for task, station in old.items()}
        assert stayed | {move.task: move.new_station for move in moves} == new


def test_a_station_added_at_the_front_moves_none_behind_it():
    changes = changes_between(line("ABC", "DE", "F"), line("A", "BC", "DE", "F"))
    assert changes == ([Move("A", 1, 1)], {1: 2, 2: 3, 3: 4}, [], [1])


def test_a_station_that_swaps_all_its_tasks_is_neither_closed_nor_added():
    changes = changes_between(line("AB", "C", "DEF"), line("ABC", "D", "EF"))
    assert changes == ([Move("C", 2, 1), Move("D", 3, 2)], {1: 1, 2: 2, 3: 3}, [], [])


def test_tasks_move_when_they_leave_a_machine_that_is_bolted_down():
    old, new = line("A", "BCDM"), line("ABCD", "M")
    tasks = [Task(id, 1, fixed_station=2 if id == "M" else None) for id in old]
    assert {move.task for move in changes_between(old, new).moves} == {"A", "M"}
    assert changes_between(old, new, Instance(tasks)).moves == [Move(id, 2, 1) for id in "BCD"]


@pytest.mark.parametrize(
    ("last", "stations"), [(None, ("A", "", "B", "C")), (2, ("A", "B", "", "C"))]
)
def test_a_station_keeps_its_number_where_a_gap_and_its_rules_allow(last, stations):
    tasks = [
        Task("A", 1),
        Task("B", 3, last_station=last),
        Task("C", 1),
        Task("M", 1, fixed_station=5),
    ]
    instance = Instance(tasks, 2, parallel=2)
    new = measure(instance, line("A", "B", "C", "", "M"))
    kept = at_old_numbers(instance, line("A", "", "B", "C", "M"), new)
    assert kept == measure(instance, line(*stations, "M"))
