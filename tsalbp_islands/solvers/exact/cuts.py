"""Cuts the open states at the top of a tree into parts, in the same way on every island."""

import hashlib

import numpy as np

from tsalbp_islands.arrays import Ints, as_flags
from tsalbp_islands.kernels.cache import digest_of_sources
from tsalbp_islands.search.parts import PARTS
from tsalbp_islands.solvers.exact.memory import Memory, depths_of
from tsalbp_islands.solvers.exact.question import End, Question
from tsalbp_islands.solvers.exact.tree import ROWS, Tree

_SORTED_TASKS, _SIZE_STEPS = 32, 256


def parts_of(end: End, memory: Memory, rows: Ints, depth: int, width: int) -> list[Ints]:
    """The last depth that was grown had `width` open states when it began."""
    rows = _alike_together(end, memory, rows)
    # A state of that depth that was left unfinished stands for many of the next.
    is_early = depths_of(memory, rows) == depth
    weights = np.where(is_early, len(rows) // max(1, width - int(is_early.sum())) + 1, 1)
    starts = (np.cumsum(weights) - weights) * PARTS // max(1, weights.sum())
    return np.split(rows, np.searchsorted(starts, np.arange(1, PARTS)))


def _alike_together(end: End, memory: Memory, rows: Ints) -> Ints:
    """Sorted by the large tasks that they differ in, so that distant parts share few states.

    All is in integers, as every island has to come to the same order.
    """
    problem = end.graph.problem
    sizes = problem.time * _SIZE_STEPS // problem.cycle_time
    sizes += problem.area * _SIZE_STEPS // max(1, end.most_area)
    blocks = np.array_split(memory.placed[rows], 64)  # all their flags at once take much memory
    holders = sum(as_flags(block, problem.tasks).sum(axis=0) for block in blocks)
    by_weight = np.argsort(holders * (len(rows) - holders) * sizes**2, kind="stable")
    keys = [as_flags(block, problem.tasks)[:, by_weight[-_SORTED_TASKS:]] for block in blocks]
    return rows[np.lexsort(np.concatenate(keys).T)]


def key_of(question: Question, tree: Tree) -> int:
    """It covers all that decides what a part holds, so a cut that differs is never joined."""
    memory, rows = tree.memory, slice(1, tree.progress[ROWS])
    digest = hashlib.sha256(digest_of_sources("kernels", "solvers").encode())
    digest.update(np.array([tree.style.end, question.stations]).tobytes())
    for array in memory.placed[rows], memory.paused[rows], memory.states[rows]:
        digest.update(array.tobytes())
    for end in question.ends:
        problem = end.graph.problem
        capacities = problem.cycle_time, end.most_area, end.plan_capacity
        sizes = problem.time, problem.area, capacities
        digest.update(np.concatenate((*sizes, end.order, end.earliest, end.latest)).tobytes())
    return int.from_bytes(digest.digest()[:7], "little")
