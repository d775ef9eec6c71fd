"""The most valuable partial lines of one length, without repeats."""

from typing import NamedTuple

import numpy as np

from tsalbp_islands.arrays import Bits, Ints, ints
from tsalbp_islands.kernels.bitsets import copy_row, same_rows, words_for
from tsalbp_islands.kernels.jit import kernel, subroutine

NO_VALUE = -(2**62)
_SCATTER = np.uint64(0x9E3779B97F4A7C15)


class States(NamedTuple):
    """A row for each partial line."""

    value: Ints  # the sum of its tasks' values, whose random low bits make it a hash too
    parent: Ints
    time: Ints
    area: Ints
    places: Ints
    placed: Bits
    ready: Bits  # the tasks that can come next, by their rank


class Layer(NamedTuple):
    states: States
    size: Ints  # the rows in use, and the most that may be
    heap: Ints  # rows of `states`, the least valuable on top
    recent: Ints  # from a hash to a row; a repeat that this misses costs only room


def new_states(rows: int, tasks: int, ring: tuple[int, ...] = ()) -> States:
    value, parent, time, area, places = ints(5, *ring, rows)
    placed, ready = np.zeros((2, *ring, rows, words_for(tasks)), np.uint64)
    return States(value, parent, time, area, places, placed, ready)


def new_layer(rows: int, tasks: int, ring: tuple[int, ...] = ()) -> Layer:
    """For a ring of layers, each array has one more axis, in front."""
    size, recent = ints(*ring, 2), ints(*ring, 8 << rows.bit_length())
    size[..., 1] = rows
    return Layer(new_states(rows, tasks, ring), size, ints(*ring, rows), recent)


@subroutine
def layer_at(layers: Layer, station: int) -> Layer:
    """The layers are a ring, with one for each of the next few stations."""
    at, states = station % len(layers.size), layers.states
    return Layer(
        States(
            states.value[at],
            states.parent[at],
            states.time[at],
            states.area[at],
            states.places[at],
            states.placed[at],
            states.ready[at],
        ),
        layers.size[at],
        layers.heap[at],
        layers.recent[at],
    )


@subroutine
def bucket_of(value: int, table: Ints) -> int:
    """A place in a table whose length is a power of two."""
    return np.int64((np.uint64(value) * _SCATTER) >> np.uint64(33)) & (len(table) - 1)  # type: ignore[return-value]


@subroutine
def is_full(layer: Layer) -> bool:
    return layer.size[0] == layer.size[1]


@subroutine
def value_to_beat(layer: Layer) -> int:
    return layer.states.value[layer.heap[0]] if is_full(layer) else NO_VALUE


@subroutine
def copy_state(source: States, source_row: int, target: States, row: int) -> None:
    target.value[row] = source.value[source_row]
    target.parent[row] = source.parent[source_row]
    target.time[row] = source.time[source_row]
    target.area[row] = source.area[source_row]
    target.places[row] = source.places[source_row]
    copy_row(source.placed, source_row, target.placed, row)
    copy_row(source.ready, source_row, target.ready, row)


@kernel
def offer(layer: Layer, source: States, source_row: int) -> None:
    """Keeps the state if it is new and among the best. Only a full layer drops any."""
    states, heap, size = layer.states, layer.heap, layer.size[0]
    value = source.value[source_row]
    if value <= value_to_beat(layer):
        return
    bucket = bucket_of(value, layer.recent)
    row = layer.recent[bucket]
    may_repeat = row < size and states.value[row] == value
    if may_repeat and same_rows(states.placed, row, source.placed, source_row):
        return
    row = heap[0] if is_full(layer) else size
    layer.recent[bucket] = row
    copy_state(source, source_row, states, row)
    if is_full(layer):
        _sink(layer, row)
        return
    place = size
    while place and states.value[heap[(place - 1) // 2]] > value:
        heap[place] = heap[(place - 1) // 2]
        place = (place - 1) // 2
    heap[place] = row
    layer.size[0] += 1


@subroutine
def take_worst(layer: Layer) -> int:
    """Removes a row. The layer must be emptied before it is offered another."""
    row = layer.heap[0]
    layer.size[0] -= 1
    _sink(layer, layer.heap[layer.size[0]])
    return row


@subroutine
def _sink(layer: Layer, row: int) -> None:
    """Puts a row in the place of the heap's top."""
    value, heap, size = layer.states.value, layer.heap, layer.size[0]
    place = 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and value[heap[child + 1]] < value[heap[child]]:
            child += 1
        if value[heap[child]] >= value[row]:
            break
        heap[place] = heap[child]
        place = child
    heap[place] = row
