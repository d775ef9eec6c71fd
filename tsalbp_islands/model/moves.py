"""What must change on the shop floor to turn one line into another."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple, Optional

from tsalbp_islands.model.instance import Instance, has_ranges, scaled
from tsalbp_islands.model.solution import Solution, measure


class Move(NamedTuple):
    task: str
    old_station: int
    new_station: int


class Changes(NamedTuple):
    moves: list[Move]
    kept: dict[int, int]  # from the old number of each station that stays to its new one
    closed: list[int]  # by their old numbers
    added: list[int]  # by their new numbers


class _Chain(NamedTuple):
    """Stations matched in order, by the last pair."""

    new: int
    old: int
    staying: int
    earlier: Optional["_Chain"]


def changes_between(
    old: Mapping[str, int], new: Mapping[str, int], instance: Instance | None = None
) -> Changes:
    """Matches the old and the new stations in order, so that the most tasks stay.

    Under the instance's ranges, an empty station counts, and a pinned one is matched with itself.
    """
    counts_gaps, pinned = False, []
    if instance and has_ranges(instance):
        counts_gaps, pinned = True, _pinned_stations(instance, old)
    old_stations, new_stations = (
        list(range(1, max(line.values()) + 1)) if counts_gaps else sorted(set(line.values()))
        for line in (old, new)
    )
    shared = Counter((old[task], station) for task, station in new.items())
    for pair in list(shared):
        if pair[0] != pair[1] and bisect_left(pinned, min(pair)) < bisect_right(pinned, max(pair)):
            del shared[pair]
    kept = _best_matching(shared)
    _match_the_rest(kept, old_stations, new_stations)
    taken = set(kept.values())
    return Changes(
        [Move(task, old[task], at) for task, at in new.items() if kept.get(old[task]) != at],
        dict(sorted(kept.items())),
        [station for station in old_stations if station not in kept],
        [station for station in new_stations if station not in taken],
    )


def at_old_numbers(instance: Instance, old: Mapping[str, int], new: Solution) -> Solution:
    """The same line, whose stations keep their old numbers as far as its empty ones give room."""
    used, line = sorted(set(new.assignment.values())), scaled(instance)
    if len(used) == used[-1]:
        return new
    latest = dict.fromkeys(used, used[-1])
    for task, group in zip(instance.tasks, line.group_of, strict=True):
        station = new.assignment[task.id]
        latest[station] = min(latest[station], line.last[group] + 1)
    for later, station in pairwise(reversed(used)):
        latest[station] = min(latest[station], latest[later] - 1)
    was = {now: then for then, now in changes_between(old, new.assignment, instance).kept.items()}
    numbers, copies, number = {}, [1] * used[-1], 0
    for station in used:
        wanted = was[station] if 0 < was.get(station, 0) <= latest[station] else 0
        numbers[station] = number = max(station, number + 1, wanted)
        copies[number - 1] = new.copies[station - 1]
    return measure(instance, {task: numbers[at] for task, at in new.assignment.items()}, copies)


def _pinned_stations(instance: Instance, old: Mapping[str, int]) -> list[int]:
    """Those that hold a task which the rules allow nowhere else."""
    line = scaled(instance)
    places = zip(line.group_of, (old[task.id] - 1 for task in instance.tasks), strict=True)
    return sorted({at + 1 for group, at in places if line.first[group] == at == line.last[group]})


def _best_matching(shared: Counter[tuple[int, int]]) -> dict[int, int]:
    best: list[_Chain] = []  # rising both in the last new station and in the tasks that stay
    # One old station's pairs come from the back, so that none builds on another of them.
    for old, new in sorted(shared, key=lambda pair: (pair[0], -pair[1])):
        first = last = bisect_left(best, new, key=lambda chain: chain.new)
        earlier = best[first - 1] if first else None
        staying = shared[old, new] + (earlier.staying if earlier else 0)
        while last < len(best) and best[last].staying < staying:
            last += 1
        if last == len(best) or best[last].new > new:
            best[first:last] = [_Chain(new, old, staying, earlier)]
    kept, chain = {}, best[-1] if best else None
    while chain:
        kept[chain.old], chain = chain.new, chain.earlier
    return kept


def _match_the_rest(kept: dict[int, int], old_stations: list[int], new_stations: list[int]) -> None:
    """A station that only swaps all its tasks is neither closed nor added."""
    taken, place = set(kept.values()), 0
    for station in old_stations:
        if station in kept:
            place = bisect_left(new_stations, kept[station]) + 1
        elif place < len(new_stations) and new_stations[place] not in taken:
            kept[station], place = new_stations[place], place + 1
