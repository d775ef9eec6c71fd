"""All precedence-closed sets of tasks, for lines that are ordered so tightly that they have few."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tsalbp_islands.arrays import Ints, Shorts
from tsalbp_islands.kernels.bitsets import ONE, flip, lowest_item, same_rows, words_for
from tsalbp_islands.kernels.jit import kernel, subroutine
from tsalbp_islands.search.problem import Problem
from tsalbp_islands.solvers.stations.graph import is_ready
from tsalbp_islands.solvers.stations.layer import States, bucket_of, copy_state, new_states

Indexes = NDArray[np.int32]

_MOST_SETS = 2**19
_MOST_WORDS = 2**21
_STEPS_PER_SET = 8


class Lattice(NamedTuple):
    """A step adds one task to a set. The sets stand in order of size, the empty one first."""

    last_step: Indexes  # [set]: one of the steps into it, counted from 1
    earlier_step: Indexes  # [step]: another into the same set, or 0
    source: Indexes  # [step]
    task: Shorts  # [step]


def lattice_of(problem: Problem, most_sets: int = _MOST_SETS) -> Lattice | None:
    """None if there are too many sets."""
    room = min(most_sets, _MOST_WORDS // words_for(problem.tasks), 2 ** min(problem.tasks, 30) + 1)
    steps = np.zeros((2, _STEPS_PER_SET * room), np.int32)
    tasks = np.zeros(_STEPS_PER_SET * room, np.int16)
    lattice = Lattice(np.zeros(room, np.int32), steps[0], steps[1], tasks)
    keys = np.random.default_rng(0).integers(2**47, size=problem.tasks)
    table = np.zeros(2 << (room - 1).bit_length(), np.int64)
    sets = _enumerate(problem, keys, new_states(room, problem.tasks), table, lattice)
    return lattice._replace(last_step=lattice.last_step[:sets]) if sets else None


@kernel
def _enumerate(problem: Problem, keys: Ints, sets: States, table: Ints, lattice: Lattice) -> int:
    """Returns the number of sets, or 0 if they do not fit."""
    source, count, step = 0, 1, 0
    for task in range(problem.tasks):
        if is_ready(problem, sets.placed, source, task):
            flip(sets.ready, source, task)
    while source < count:
        choices = 0
        for word in range(sets.ready.shape[1]):
            bits = sets.ready[source, word]
            while bits:
                task = lowest_item(word, bits)
                bits &= bits - ONE
                step, choices = step + 1, choices + 1
                # Each subset of the ready tasks makes a set of its own.
                if max(count + 1, 1 << choices) > len(sets.value) or step == len(lattice.task):
                    return 0
                copy_state(sets, source, sets, count)
                _add_task(problem, sets, count, task)
                sets.value[count] += keys[task]
                target = _find_or_enter(sets, table, count)
                count += target == count
                lattice.source[step], lattice.task[step] = source, task
                lattice.earlier_step[step] = lattice.last_step[target]
                lattice.last_step[target] = step
        source += 1
    return count


@subroutine
def _add_task(problem: Problem, sets: States, row: int, task: int) -> None:
    flip(sets.placed, row, task)
    flip(sets.ready, row, task)
    for arc in range(problem.successor_start[task], problem.successor_start[task + 1]):
        if is_ready(problem, sets.placed, row, problem.successors[arc]):
            flip(sets.ready, row, problem.successors[arc])


@subroutine
def _find_or_enter(sets: States, table: Ints, row: int) -> int:
    bucket = bucket_of(sets.value[row], table)
    while table[bucket]:
        if same_rows(sets.placed, table[bucket], sets.placed, row):
            return table[bucket]
        bucket = (bucket + 1) & (len(table) - 1)
    table[bucket] = row
    return row
