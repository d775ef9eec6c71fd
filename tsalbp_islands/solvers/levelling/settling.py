"""Whether the annealing makes an exchange: what it costs, and what the room allows."""

import math
from typing import NamedTuple

from tsalbp_islands.arrays import Bits, Floats
from tsalbp_islands.kernels.jit import subroutine
from tsalbp_islands.kernels.rng import uniform
from tsalbp_islands.search.plant import Plant
from tsalbp_islands.solvers.levelling.effects import COPIES, foresee, squares_gained
from tsalbp_islands.solvers.levelling.exchanges import Exchange, withdraw
from tsalbp_islands.solvers.levelling.layout import (
    AREA,
    EXTRA_COPIES,
    FULL_IN_AREA,
    FULL_IN_TIME,
    MOST_CARRIED,
    MOVES,
    STATIONS,
    TIME,
    Layout,
    add_load,
    fills,
    reseat,
    rise,
)
from tsalbp_islands.solvers.levelling.question import Room

SQUARE_PRICE, MOVE_PRICE, SQUARES, BEST_MOVES, BEST_EXTRA_COPIES, BEST_SQUARES = range(6)


class Schedule(NamedTuple):
    """Prices are in units of the temperature, so cooling raises them. A pair is first and last."""

    square_price: tuple[float, float]
    move_price: tuple[float, float]
    copy_weight: float  # of an extra copy, in squares
    overload_price: float  # at the start, for one average task too many
    overload_fee: float  # for any overload at all, in average tasks
    price_rise: float  # in each round of overload
    price_decay: float  # in each other round
    focus: float  # the share of trials that start from an overloaded slot, and from a moved task


class Terms(NamedTuple):
    room: Room
    schedule: Schedule
    growth: tuple[float, float]  # of the prices of squares and moves, in each round
    trials: int  # in each round


@subroutine
def settle(
    plant: Plant | None, layout: Layout, terms: Terms, state: Floats, rng: Bits, exchange: Exchange
) -> bool:
    """Makes the exchange or withdraws it."""
    source, target, time, room = exchange.source, exchange.target, exchange.time, terms.room
    places, copies, resources = _places_gained(layout, exchange), 0, 2
    squares = 2.0 * time * (layout.excess[target, TIME] - layout.excess[source, TIME] + time)
    if plant is not None:
        spare = room.most_stations - layout.tally[STATIONS] - places
        if not foresee(plant, layout, exchange, max(1, room.cycle_time), spare):
            withdraw(layout, exchange)
            return False
        copies, resources = layout.change[0, COPIES] + layout.change[1, COPIES], len(layout.unit)
        if plant.copies > 1:
            squares = squares_gained(layout, exchange, room.cycle_time)
    cost = state[SQUARE_PRICE] * squares + state[MOVE_PRICE] * exchange.moves
    if copies:
        cost += state[SQUARE_PRICE] * terms.schedule.copy_weight * copies
    for resource in range(resources):
        given, taken = _changes(plant, layout, exchange, resource)
        cost += _overload_cost(layout, terms, source, resource, given)
        cost += _overload_cost(layout, terms, target, resource, taken)
    is_dear = cost > 0 and (cost > 15 or uniform(rng) > math.exp(-cost))
    if is_dear or not _is_allowed(plant, layout, room, exchange, places + copies):
        withdraw(layout, exchange)
        return False
    layout.tally[STATIONS] += places + copies
    layout.tally[MOVES] += exchange.moves
    state[SQUARES] += squares
    for place in range(exchange.carried):
        origin, goal = (source, target) if place < exchange.sent else (target, source)
        reseat(layout, layout.carried[place], origin, goal)
    for resource in range(resources):
        given, taken = _changes(plant, layout, exchange, resource)
        add_load(layout, source, resource, given)
        add_load(layout, target, resource, taken)
    if plant is not None:
        layout.tally[EXTRA_COPIES] += copies
        layout.copies[source] += layout.change[0, COPIES]
        layout.copies[target] += layout.change[1, COPIES]
    return True


@subroutine
def _changes(
    plant: Plant | None, layout: Layout, exchange: Exchange, resource: int
) -> tuple[int, int]:
    """In the excess of the source and of the target."""
    if plant is None:
        amount = exchange.area if resource else exchange.time
        return -amount, amount
    return layout.change[0, resource], layout.change[1, resource]


@subroutine
def _overload_cost(layout: Layout, terms: Terms, slot: int, resource: int, amount: int) -> float:
    before = layout.excess[slot, resource]
    after = before + amount
    overload = (max(after, 0) - max(before, 0)) * layout.unit[resource]
    fee = terms.schedule.overload_fee * rise(before > 0, after > 0)
    return layout.price[slot, resource] * (overload + fee)


@subroutine
def _is_allowed(
    plant: Plant | None, layout: Layout, room: Room, exchange: Exchange, gained: int
) -> bool:
    """The stations stay in their range, and a limit to fill is never left without one."""
    source, target = exchange.source, exchange.target
    in_time = in_area = 0
    for resource in range(len(layout.unit)):
        given, taken = _changes(plant, layout, exchange, resource)
        filled = fills(layout, source, resource, given) + fills(layout, target, resource, taken)
        if resource == AREA:
            in_area += filled
        else:
            in_time += filled
    if room.fills_cycle_time and 0 < layout.tally[FULL_IN_TIME] == -in_time:
        return False
    if room.fills_area and 0 < layout.tally[FULL_IN_AREA] == -in_area:
        return False
    seats = max(layout.size[source], layout.size[target]) + MOST_CARRIED
    stations, fewest = layout.tally[STATIONS] + gained, room.fewest_stations
    if plant is not None:  # a copy has to be given up before another slot can take it
        fewest = 1 if plant.copies > 1 else min(fewest, layout.tally[STATIONS])
    return seats <= layout.seated.shape[1] and fewest <= stations <= room.most_stations


@subroutine
def _places_gained(layout: Layout, exchange: Exchange) -> int:
    tasks = 2 * exchange.sent - exchange.carried
    closes = exchange.source >= layout.standing and layout.size[exchange.source] == tasks
    taking = layout.size[exchange.target]
    opens = rise(taking > 0, taking > -tasks) if exchange.target >= layout.standing else 0
    return opens - closes
