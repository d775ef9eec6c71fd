"""The partial lines that a search has reached, and for each length a heap of those still open."""

from typing import NamedTuple

import numpy as np

from tsalbp_islands.arrays import Bits, Ints, ints, mapped_zeros
from tsalbp_islands.kernels.bitsets import copy_row, same_rows, words_for
from tsalbp_islands.kernels.jit import kernel, subroutine
from tsalbp_islands.solvers.exact.lattice import Indexes

# A state's stations at the front and at the back, the end where it grows, and its place in that.
# MORE is the extra copies of the load on trial; EXTRA, those so far, where ranges count places.
FRONT, BACK, END, PAUSE, MORE, EXTRA, PARENT, PRIORITY, _LEFT, _RIGHT = range(10)
NONE = 0  # row 0 holds no state
_SCATTER = np.uint64(0x9E3779B97F4A7C15)
_MOST_ROWS = 2**30


class Memory(NamedTuple):
    """The first rows are remembered for good. For when they are used up, there follow one for
    each depth, and a cache in which a state may overwrite another."""

    placed: Bits  # at either end: what is left to do depends on nothing else
    paused: Bits
    states: Indexes
    table: Indexes  # from a hash to a row, by linear probing
    heaps: Ints  # [depth]: the top of a skew heap
    remembered: int


def most_rows(tasks: int, most_bytes: int) -> int:
    return min(most_bytes // (16 * words_for(tasks) + 48), _MOST_ROWS)


def new_memory(words: int, depths: int, remembered: int, cached: int) -> Memory:
    rows = remembered + depths + cached
    placed, paused = (mapped_zeros((rows, words), np.uint64) for _ in range(2))
    states, table = mapped_zeros((rows, 10), np.int32), mapped_zeros((2 * remembered,), np.int32)
    return Memory(placed, paused, states, table, ints(depths), remembered)


def enlarged(old: Memory, remembered: int, cached: int) -> Memory:
    """The old one must not have run full."""
    new = new_memory(old.placed.shape[1], len(old.heaps), remembered, cached)
    kept = slice(old.remembered)
    new.placed[kept], new.paused[kept] = old.placed[kept], old.paused[kept]
    new.states[kept] = old.states[kept]
    new.heaps[:] = old.heaps
    enter_all(new, np.sort(old.table[old.table > 0]))
    return new


def bytes_in_use(memory: Memory) -> int:
    return sum(array.nbytes for array in memory[:-1])


def depths_of(memory: Memory, rows: Ints) -> Ints:
    return (memory.states[rows, FRONT] + memory.states[rows, BACK]).astype(np.int64)


@kernel
def enter_all(memory: Memory, rows: Indexes) -> None:
    for row in rows:
        enter(memory, row)


@subroutine
def enter(memory: Memory, row: int) -> int:
    """Unless one as good is there. Returns the state that then stands for its tasks."""
    slot = slot_of(memory, memory.placed, row)
    rival, extra = memory.table[slot], memory.states[row, EXTRA]
    if not rival or not is_as_good(memory, rival, depth_of(memory, row), extra):
        memory.table[slot] = row
    return memory.table[slot]


@subroutine
def depth_of(memory: Memory, row: int) -> int:
    return memory.states[row, FRONT] + memory.states[row, BACK]


@subroutine
def is_as_good(memory: Memory, row: int, depth: int, extra: int) -> bool:
    """Than a state of the same tasks. Empty stations can make up for fewer places, not for more."""
    own_extra = memory.states[row, EXTRA]
    return own_extra <= extra and depth_of(memory, row) - own_extra <= depth - extra


@subroutine
def slot_of(memory: Memory, sets: Bits, row: int) -> int:
    """The place in the table that holds this set, or else the free one where it belongs."""
    slot = _hash(sets, row, len(memory.table))
    while memory.table[slot] and not same_rows(memory.placed, memory.table[slot], sets, row):
        slot = slot + 1 if slot + 1 < len(memory.table) else 0
    return slot


@subroutine
def is_new_to_cache(memory: Memory, sets: Bits, row: int, depth: int, extra: int) -> bool:
    """Enters the set, unless the cache already has it in a state that is as good."""
    first = memory.remembered + len(memory.heaps)
    cached = first + _hash(sets, row, len(memory.states) - first)
    is_held = depth_of(memory, cached) > 0 and same_rows(memory.placed, cached, sets, row)
    if is_held and is_as_good(memory, cached, depth, extra):
        return False
    copy_row(sets, row, memory.placed, cached)
    memory.states[cached, FRONT], memory.states[cached, EXTRA] = depth, extra
    return True


@subroutine
def _hash(sets: Bits, row: int, places: int) -> int:
    code, half = np.uint64(0), np.uint64(32)
    for word in range(sets.shape[1]):
        code = (code ^ code >> half ^ sets[row, word]) * _SCATTER
    code = (code ^ code >> half) * _SCATTER >> half
    return np.int64(code * np.uint64(places) >> half)  # type: ignore[return-value]


@subroutine
def push(memory: Memory, depth: int, row: int) -> None:
    memory.states[row, _LEFT] = memory.states[row, _RIGHT] = NONE
    memory.heaps[depth] = _merge(memory.states, memory.heaps[depth], row)


@kernel
def push_all(memory: Memory, rows: Ints) -> None:
    for row in rows:
        push(memory, depth_of(memory, row), row)


@subroutine
def pop(memory: Memory, depth: int) -> int:
    """Removes the open state of the highest priority."""
    row, states = memory.heaps[depth], memory.states
    memory.heaps[depth] = _merge(states, states[row, _LEFT], states[row, _RIGHT])
    return row


@subroutine
def _merge(states: Indexes, one: int, other: int) -> int:
    last = NONE  # whose left link gets the top of the whole
    while one and other:
        if states[other, PRIORITY] > states[one, PRIORITY]:
            one, other = other, one
        states[last, _LEFT], last, rest = one, one, states[one, _RIGHT]
        states[last, _RIGHT], one = states[last, _LEFT], rest
    states[last, _LEFT] = one + other
    return states[NONE, _LEFT]
