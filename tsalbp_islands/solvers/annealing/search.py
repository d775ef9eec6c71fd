"""Local search at a fixed number of stations.

Tasks shift and swap inside their precedence windows. Time and area may overflow at a price, which
rises on stations that stay overloaded. A plant's conflicts and other plans are further resources.
"""

import math
from typing import NamedTuple

import numpy as np

from tsalbp_islands.arrays import Bits, Floats, Ints, Shorts
from tsalbp_islands.kernels.jit import kernel, passage, subroutine
from tsalbp_islands.kernels.rng import below, new_stream, uniform
from tsalbp_islands.kernels.rules import first_place, last_place, work_per_join
from tsalbp_islands.search.plant import Plant
from tsalbp_islands.search.problem import Problem
from tsalbp_islands.search.targets import Target
from tsalbp_islands.solvers.annealing.layout import (
    Layout,
    foresee,
    is_overloaded,
    new_layout,
    reseat,
    resources_of,
)
from tsalbp_islands.solvers.dials import express
from tsalbp_islands.solvers.work import Working

_MOVE_WORK = 45
_MOVES_PER_CALL = 50_000


class Schedule(NamedTuple):
    temperature: float  # in overflow of one average task
    price_rise: float
    price_decay: float
    overflow_fee: float  # for any overflow at all, beside its amount
    focus: float  # the share of moves that start from an overloaded station
    round_length: float  # the moves between two changes of price, per task


_LEAST = Schedule(0.002, 0.005, 0.0005, 0.003, 0.03, 0.5)
_MOST = Schedule(0.1, 1.0, 0.05, 0.5, 0.9, 10.0)


def schedule_of(dials: Floats) -> Schedule:
    return Schedule(*express(dials, _LEAST, _MOST))


def anneal(
    problem: Problem, target: Target, start: Shorts, copies: Ints, schedule: Schedule, seed: int
) -> Working[Shorts]:
    """`start` keeps the precedences and the ranges. The copies of each place stay as given."""
    layout, rng = new_layout(problem, target, start, copies), new_stream(seed)
    moves = int(schedule.round_length * problem.tasks) + 1
    rounds = max(1, _MOVES_PER_CALL // moves)
    while True:
        done = _anneal(problem, layout, schedule, rng, rounds, moves)
        yield (
            (_MOVE_WORK + 3 * work_per_join(problem)) * (done + 1) * (moves + target.stations // 8)
        )
        if layout.excess.max() <= 0:
            return layout.station.astype(np.int16)


@kernel
def _anneal(
    problem: Problem, layout: Layout, schedule: Schedule, rng: Bits, rounds: int, moves: int
) -> int:
    """Stops early once no station is overloaded. Returns the rounds done."""
    for done in range(rounds):
        overloaded = _reprice(problem.plant, layout, schedule)
        violations = overloaded
        for _ in range(moves):
            if violations == 0:
                return done
            task = below(rng, problem.tasks)
            if uniform(rng) < schedule.focus:
                station = layout.overloaded[below(rng, overloaded)]
                if layout.size[station]:
                    task = layout.members[station, below(rng, layout.size[station])]
            violations += _try_move(problem, layout, schedule, rng, task)
    return rounds


@subroutine
def _reprice(plant: Plant | None, layout: Layout, schedule: Schedule) -> int:
    """Also lists the overloaded stations, and returns their number."""
    overloaded = 0
    for station in range(len(layout.size)):
        for resource in range(resources_of(plant, layout)):
            price = layout.price[station, resource]
            if layout.excess[station, resource] > 0:
                price += schedule.price_rise
            layout.price[station, resource] = price - (price - 1) * schedule.price_decay
        if is_overloaded(plant, layout, station):
            layout.overloaded[overloaded] = station
            overloaded += 1
    return overloaded


@passage
def _try_move(problem: Problem, layout: Layout, schedule: Schedule, rng: Bits, task: int) -> int:
    """Returns the change in the number of overloaded stations."""
    source, plant = layout.station[task], problem.plant
    first, last = _window(problem, layout, task)
    if first == last:
        return 0
    target = first + below(rng, last - first)
    target += target >= source
    time, area = problem.time[task], problem.area[task]
    seat = below(rng, layout.size[target] + 1)  # the seat after the last one means a shift
    partner = layout.members[target, seat] if seat < layout.size[target] else -1
    if partner >= 0:
        time -= problem.time[partner]
        area -= problem.area[partner]
    elif seat == layout.members.shape[1]:
        return 0
    cost = 0.0
    for resource, amount in enumerate((time, area)):
        cost += _cost(layout, schedule, source, resource, -amount)
        cost += _cost(layout, schedule, target, resource, amount)
    foresee(plant, layout, task, target, partner)
    for resource in range(2, resources_of(plant, layout)):
        cost += _cost(layout, schedule, source, resource, layout.change[0, resource])
        cost += _cost(layout, schedule, target, resource, layout.change[1, resource])
    heat = schedule.temperature
    if cost > 0 and (cost > 12 * heat or uniform(rng) > math.exp(-cost / heat)):
        return 0
    layout.station[task] = target
    if partner >= 0:
        first, last = _window(problem, layout, partner)
        if not first <= source <= last:
            layout.station[task] = source
            return 0
    reseat(layout, task, source, seat, partner)
    before = is_overloaded(plant, layout, source) + is_overloaded(plant, layout, target)
    for resource, amount in enumerate((time, area)):
        layout.excess[source, resource] -= amount
        layout.excess[target, resource] += amount
    for resource in range(2, resources_of(plant, layout)):
        layout.excess[source, resource] += layout.change[0, resource]
        layout.excess[target, resource] += layout.change[1, resource]
    return is_overloaded(plant, layout, source) + is_overloaded(plant, layout, target) - before


@subroutine
def _window(problem: Problem, layout: Layout, task: int) -> tuple[int, int]:
    first = first_place(problem.plant, task)
    last = min(last_place(problem.plant, task), len(layout.size) - 1)
    for arc in range(problem.predecessor_start[task], problem.predecessor_start[task + 1]):
        first = max(first, layout.station[problem.predecessors[arc]])
    for arc in range(problem.successor_start[task], problem.successor_start[task + 1]):
        last = min(last, layout.station[problem.successors[arc]])
    return first, last


@subroutine
def _cost(layout: Layout, schedule: Schedule, station: int, resource: int, amount: int) -> float:
    before = layout.excess[station, resource]
    after = before + amount
    overflow = (max(after, 0) - max(before, 0)) * layout.unit[resource]
    fee = schedule.overflow_fee * (np.int64(after > 0) - np.int64(before > 0))
    return layout.price[station, resource] * (overflow + fee)
