"""The dearest loads under given prices, in integers.

A load holds only companions, and with any two tasks all that lie between them.
"""

from typing import NamedTuple

import numpy as np

from tsalbp_islands.arrays import Bits, Flags, Ints, as_flags, ints
from tsalbp_islands.kernels.bitsets import ONE, copy_row, has, lowest_item, new_sets
from tsalbp_islands.kernels.jit import kernel, subroutine
from tsalbp_islands.solvers.exact.question import Question

_CELL_BITS = 9
_NODES_PER_TASK, _LEAST_NODES = 6000, 1000  # a few tasks need most of the nodes
_WORK_PER_NODE = 16
_TIME, _AREA, _PRICE = range(3)


class Dearest(NamedTuple):
    loads: Flags  # [load, task]: for each task, the best that it leads, if that passes the floor
    most: int  # no load is dearer than this
    work: int


class _Tasks(NamedTuple):
    order: Ints  # those that have a price, the dearest first
    place: Ints  # [task]: in that order, or beyond its end
    sizes: Ints  # [task, time or area or price]
    followers: Bits
    leaders: Bits
    companions: Bits


class _Stack(NamedTuple):
    """A row for each task that was chosen, after one for the empty load."""

    place: Ints  # of the task chosen next
    left: Ints  # the time and the area that are free, and the price below nought
    after: Bits  # the tasks held and their followers
    before: Bits  # and their leaders: a task in both sets is held
    barred: Bits


def dearest_loads(question: Question, prices: Ints, floor: int, copies: int = 1) -> Dearest:
    (front, back), (count, words) = question.ends, question.companions.shape
    problem, order = front.graph.problem, np.argsort(-prices, kind="stable")
    tasks = _Tasks(
        order[: np.count_nonzero(prices)],
        np.argsort(order),
        np.column_stack((problem.time, problem.area, prices)),
        front.graph.followers,
        back.graph.followers,
        question.companions,
    )
    stack = _Stack(
        ints(count + 1), ints(count + 2, 3), *(new_sets(count + 2, words) for _ in range(3))
    )
    stack.left[0, :_PRICE] = capacities = copies * problem.cycle_time, front.most_area
    shifts = np.array([max(0, int(each).bit_length() - _CELL_BITS) for each in capacities])
    bounds, loads = ints(2, len(tasks.order) + 1, 1 << _CELL_BITS), new_sets(count, words)
    most, nodes = _search(tasks, stack, shifts, floor, bounds, loads)
    found = as_flags(loads[loads.any(axis=1)], count)
    return Dearest(found, most, _WORK_PER_NODE * nodes + bounds.size)


@kernel
def _search(
    tasks: _Tasks,
    stack: _Stack,
    shifts: Ints,
    floor: int,
    bounds: Ints,  # [resource, place, room]: the most that the tasks from there on can add
    loads: Bits,
) -> tuple[int, int]:
    order, left = tasks.order, stack.left
    for resource in range(2):  # sizes are rounded down, so whatever fits still does
        for place in range(len(order) - 1, -1, -1):
            size = tasks.sizes[order[place], resource] >> shifts[resource]
            price = tasks.sizes[order[place], _PRICE]
            row, later = bounds[resource, place], bounds[resource, place + 1]
            for room in range((left[0, resource] >> shifts[resource]) + 1):
                row[room] = max(later[room], later[room - size] + price if room >= size else 0)
    most, nodes = floor, 0
    for first in range(len(order)):
        place, depth, best = first, 0, floor
        deadline = nodes + max(_LEAST_NODES, (_NODES_PER_TASK * len(order) - nodes) // 6)
        while depth or place == first:
            nodes += 1
            time, area = left[depth, _TIME] >> shifts[_TIME], left[depth, _AREA] >> shifts[_AREA]
            hope = min(bounds[_TIME, place, time], bounds[_AREA, place, area]) - left[depth, _PRICE]
            if hope <= best or nodes > deadline:
                most = max(most, hope)
                if depth == 0:
                    break
                depth -= 1
                place = stack.place[depth]
            elif _joins(tasks, stack, depth, place):
                stack.place[depth], depth = place, depth + 1
                if -left[depth, _PRICE] > best:
                    best = -left[depth, _PRICE]
                    for word in range(loads.shape[1]):
                        loads[first, word] = stack.after[depth, word] & stack.before[depth, word]
            place += 1
        most = max(most, best)
    return most, nodes


@subroutine
def _joins(tasks: _Tasks, stack: _Stack, depth: int, place: int) -> bool:
    """Fills the next row, with the task at this place and all that it draws in."""
    task, left, after, before = tasks.order[place], stack.left, stack.after, stack.before
    fits = tasks.sizes[task, _TIME] <= left[depth, _TIME]
    if not fits or tasks.sizes[task, _AREA] > left[depth, _AREA] or has(stack.barred, depth, task):
        return False
    row = depth + 1
    copy_row(left, depth, left, row)
    copy_row(stack.barred, depth, stack.barred, row)
    for word in range(after.shape[1]):
        itself = np.uint64(word == task >> 6) << np.uint64(task & 63)
        after[row, word] = after[depth, word] | tasks.followers[task, word] | itself
        before[row, word] = before[depth, word] | tasks.leaders[task, word] | itself
        bits = after[row, word] & before[row, word] & ~(after[depth, word] & before[depth, word])
        while bits:
            new, bits = lowest_item(word, bits), bits & (bits - ONE)
            # A load with a task that was passed over is met where that one is chosen.
            if tasks.place[new] < place or has(stack.barred, row, new):
                return False
            for size in range(3):
                left[row, size] -= tasks.sizes[new, size]
            for each in range(after.shape[1]):
                stack.barred[row, each] |= ~tasks.companions[new, each]
    return left[row, _TIME] >= 0 and left[row, _AREA] >= 0
