"""A task that may not share a station with one before it comes at least a station later."""

from collections import defaultdict
from typing import NamedTuple

from tsalbp_islands.model.groups import NO_LAST, Groups


class _Earliest(NamedTuple):
    place: int
    beside: int  # a bit for each task up to this group that can be no earlier either
    pair: tuple[int, int] | None  # the last two tasks whose conflict led to this place


def too_long_chain(groups: Groups) -> list[tuple[int, int]]:
    """Conflicting pairs, each after the one before, that take a task beyond its last place."""
    if all(last.place == NO_LAST for last in groups.last):
        return []
    before, rivals = defaultdict(list), _rivals(groups)
    for early, late in groups.arcs:
        before[late].append(early)
    earliest: dict[int, _Earliest] = {}
    for group in groups.order:
        place, beside, pair = groups.first[group].place, 0, None
        for other in map(earliest.__getitem__, before[group]):
            if other.place > place:
                place, beside, pair = other
            elif other.place == place:
                beside |= other.beside
        members = groups.members[group]
        for task in members:
            if met := beside & rivals[task]:
                place, beside, pair = place + 1, 0, (met.bit_length() - 1, task)
        earliest[group] = _Earliest(place, beside | sum(1 << task for task in members), pair)
        if place > groups.last[group].place:
            chain = []
            while pair:
                chain.append(pair)
                pair = earliest[groups.group_of[pair[0]]].pair
            return chain[::-1]
    return []


def _rivals(groups: Groups) -> list[int]:
    """For each task, a bit for every task with one of its keep_apart labels or another zone."""
    apart: dict[str, int] = defaultdict(int)
    zones: dict[str, int] = defaultdict(int)
    for index, task in enumerate(groups.tasks):
        for label in task.keep_apart:
            apart[label] |= 1 << index
        if task.exclusive_zone:
            zones[task.exclusive_zone] |= 1 << index
    zoned, rivals = sum(zones.values()), []
    for task in groups.tasks:
        bits = zoned - zones[task.exclusive_zone] if task.exclusive_zone else 0
        for label in task.keep_apart:
            bits |= apart[label]
        rivals.append(bits)
    return rivals
