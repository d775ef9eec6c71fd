"""Every line of a tiny plant and what it costs, in the user's units and by the tests' own rules."""

from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from tests.brute_force import most_staying
from tests.plants import need_of, next_stations


class Rating(NamedTuple):
    point: tuple  # stations, cycle time and area
    cost: tuple  # moves, extra copies and squares


def every_line(instance, placed=frozenset(), number=1):
    """Tuples of places. A gap comes only straight before a task that could stand no earlier."""
    if len(placed) == len(instance.tasks):
        yield ()
        return
    for station, then in next_stations(instance, placed, number):
        for rest in every_line(instance, then, number + 1):
            starts = (max(t.first_station or 0, t.fixed_station or 0) for t in rest and rest[0])
            if station or not rest[0] or number + 1 in starts:
                yield station, *rest


def places_of(instance, assignment):
    numbers = range(1, max(assignment.values()) + 1)
    return tuple(tuple(t for t in instance.tasks if assignment[t.id] == n) for n in numbers)


def pinned_places(instance, today):
    """From 0: where a task stands that no other place would suit, going by ranges and ties."""
    first = {t.id: max(t.first_station or 1, t.fixed_station or 1) for t in instance.tasks}
    last = {t.id: min(t.last_station or 99, t.fixed_station or 99) for t in instance.tasks}
    ties = [
        (early.id, late.id)
        for early in instance.tasks
        for late in instance.tasks
        if early.id in late.predecessors or (early.keep_together or 0) == late.keep_together
    ]
    for early, late in ties * len(first):
        first[late], last[early] = max(first[early], first[late]), min(last[early], last[late])
    return sorted({at - 1 for id, at in today.items() if first[id] == at == last[id]})


def rater(instance, today):
    """Rates a line with the copies that a cycle time needs; None if those are too many."""
    need = cache(lambda station: need_of(instance, station))
    old = today and [set(station) for station in places_of(instance, today)]

    pinned = pinned_places(instance, today) if today else []
    stretches = list(pairwise([0, *(at + end for at in pinned for end in (0, 1)), None]))

    def staying(new):
        return sum(most_staying(old[start:end], new[start:end]) for start, end in stretches)

    def rate(line, cycle_time):
        copies = [ceil(need(station) / cycle_time) if need(station) else 1 for station in line]
        if max(copies) > instance.parallel:
            return None
        pace = max(need(station) / count for station, count in zip(line, copies, strict=True))
        area = max(sum(task.area or 0 for task in station) for station in line)
        loads = [sum(Fraction(task.time) for task in station) for station in line]
        squares = sum(Fraction(load**2, count) for load, count in zip(loads, copies, strict=True))
        moves = len(instance.tasks) - staying(list(map(set, line))) if old else 0
        return Rating((sum(copies), pace, area), (moves, sum(copies) - len(line), squares))

    return rate


def random_today(rng, instance, lines):
    """One of the lines, or one that breaks precedences, rules and groups."""
    if lines and rng.random() < 0.4:
        return {task.id: n for n, station in enumerate(rng.choice(lines), 1) for task in station}
    stations = rng.choice([2, 4, 7])
    return {task.id: rng.randint(1, stations) for task in instance.tasks}
