"""A line that is being changed: stations in fixed slots, some of which may be empty.

Under ranges, a slot's number is its place along the line.
"""

from typing import NamedTuple

import numpy as np

from tsalbp_islands.arrays import Floats, Ints, Shorts, as_flags, ints
from tsalbp_islands.kernels.jit import subroutine
from tsalbp_islands.search.plant import Plant
from tsalbp_islands.search.problem import station_loads
from tsalbp_islands.solvers.levelling.question import Question

TIME, AREA, CLASHES, PLANS = range(4)  # resources; a plain line has the first two
FULL_IN_TIME, FULL_IN_AREA, OVERLOADS, STATIONS, MOVES, EXTRA_COPIES = range(6)
MOST_CARRIED = 8


class Layout(NamedTuple):
    slot: Shorts  # [task]
    first_member: Ints  # [task]
    home: Ints  # [member]: the slot in which it has not moved, if there is one
    seat: Ints  # [task]: its place among the slot's tasks
    seated: Shorts  # [slot, seat]
    size: Ints  # [slot]
    copies: Ints  # [slot]
    standing: int  # so many slots count as stations even when they are empty
    margin: int  # the room's
    excess: Ints  # [slot, resource]: the load minus the limit
    price: Floats  # [slot, resource]: of an overload
    unit: Floats  # [resource]: one over the average task's size
    tally: Ints  # the loads at or above each limit, those above, and the line's numbers
    carried: Ints  # the tasks of the exchange in hand
    change: Ints  # [its source or target, resource]: in the excess, and last in the copies
    overloaded: Ints  # slots, as of the round's start
    away: Ints  # tasks, likewise


def new_layout(question: Question, slot: Shorts, home: Ints, slots: int) -> Layout:
    problem, room, _, task_of = question
    size = np.bincount(slot, minlength=slots)
    by_slot = np.argsort(slot, kind="stable")
    seat = ints(problem.tasks)
    seat[by_slot] = np.arange(problem.tasks) - (np.cumsum(size) - size)[slot[by_slot]]
    seated = np.zeros((slots, 2 * size.max() + 4 * MOST_CARRIED), np.int16)
    seated[slot, seat] = np.arange(problem.tasks)
    standing = question.standing_places if problem.has_ranges else 0
    places = standing + int(np.count_nonzero(size[standing:]))
    times = np.array([station_loads(time, slot, slots) for time in problem.times])
    copies = _copies_within(question, times.max(axis=0), room.most_stations - places)
    times -= copies * room.cycle_time
    area = station_loads(problem.area, slot, slots) - room.area
    clashes = [_clashes(problem.plant, slot, slots)] if problem.plant else []
    excess = np.column_stack((times[0], area, *clashes, *times[1:]))
    unit = np.full(excess.shape[1], problem.tasks / max(1, problem.all_work))
    unit[AREA], unit[CLASHES:PLANS] = problem.tasks / max(1, int(problem.area.sum())), 1
    extra, moves = copies.sum() - slots, np.count_nonzero(slot[task_of] != home)
    counted = times >= -room.margin, area >= 0, excess > 0
    tally = [*map(np.count_nonzero, counted), places + extra]
    return Layout(
        slot.copy(),
        question.first_member,
        home,
        seat,
        seated,
        size,
        copies,
        standing,
        room.margin,
        excess,
        np.ones(excess.shape),
        unit,
        np.array([*tally, moves, extra], np.int64),
        ints(MOST_CARRIED),
        ints(2, len(unit) + 1),
        ints(slots),
        ints(problem.tasks),
    )


def _copies_within(question: Question, times: Ints, spare: int) -> Ints:
    """The spare stations go where most time would be left over without them."""
    left_over = times[:, None] - question.room.cycle_time * np.arange(1, question.problem.copies)
    slots, counts = np.nonzero(left_over > 0)
    neediest = np.argsort(-left_over[slots, counts], kind="stable")[:spare]
    return 1 + np.bincount(slots[neediest], minlength=len(times))


def _clashes(plant: Plant, slot: Shorts, slots: int) -> Ints:
    """By slot: the pairs of its tasks that may not share it."""
    tasks = np.flatnonzero(plant.has_conflicts)
    held = np.zeros((slots, plant.conflicts.shape[1]), np.uint64)
    np.bitwise_or.at(held, (slot[tasks], tasks >> 6), 1 << (tasks & 63).astype(np.uint64))
    met = plant.conflicts[tasks] & held[slot[tasks]]
    rows, words = np.nonzero(met)
    counts = as_flags(met[rows, words][:, None], 64).sum(axis=1)
    return station_loads(counts, slot[tasks[rows]], slots) // 2


@subroutine
def reseat(layout: Layout, task: int, source: int, target: int) -> None:
    layout.size[source] -= 1
    heir = layout.seated[source, layout.size[source]]
    layout.seated[source, layout.seat[task]] = heir
    layout.seat[heir] = layout.seat[task]
    layout.seated[target, layout.size[target]] = task
    layout.seat[task] = layout.size[target]
    layout.size[target] += 1


@subroutine
def add_load(layout: Layout, slot: int, resource: int, amount: int) -> None:
    before = layout.excess[slot, resource]
    full = FULL_IN_AREA if resource == AREA else FULL_IN_TIME  # clashes never fall below 0
    layout.tally[full] += fills(layout, slot, resource, amount)
    after = layout.excess[slot, resource] = before + amount
    layout.tally[OVERLOADS] += rise(before > 0, after > 0)


@subroutine
def fills(layout: Layout, slot: int, resource: int, amount: int) -> int:
    """1 if the amount takes the load up to its limit, and -1 if it takes it below."""
    excess = layout.excess[slot, resource] + (0 if resource == AREA else layout.margin)
    return rise(excess >= 0, excess >= -amount)


@subroutine
def rise(before: bool, after: bool) -> int:
    return (1 if after else 0) - (1 if before else 0)
