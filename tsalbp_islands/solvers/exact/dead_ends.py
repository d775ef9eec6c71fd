"""The states that one island has searched to their end, so that the others need not.

Below its top, a cut tree is searched depth first, and skips a state only for one that is closed or
in the top. A closed state therefore owes nothing to the island's unfinished work: any line through
it has a match in some part, and that holds even if the island is lost. It holds only in that cut.

A dead end travels as a row of words: its tasks, and then its depth and extra copies.
"""

import numpy as np

from tsalbp_islands.arrays import Bits, Ints, ints
from tsalbp_islands.solvers.exact.branching import FINISHED
from tsalbp_islands.solvers.exact.memory import (
    EXTRA,
    FRONT,
    NONE,
    PARENT,
    PAUSE,
    Memory,
    depths_of,
    enter_all,
)
from tsalbp_islands.solvers.exact.paths import path_to
from tsalbp_islands.solvers.exact.tree import LAST, ROWS, Tree, with_room

_MOST_WAITING = 2**14  # rows, so that a report stays quick
_WORK_PER_DEAD_END = 100


class Post:
    """One tree's dead ends that wait to go out, and those of others that wait for its turn."""

    def __init__(self, top_rows: int) -> None:
        self._untold, self._rows_seen = ints(0), top_rows
        self._heard: list[Bits] = []

    @property
    def bytes_in_use(self) -> int:
        return self._untold.nbytes + sum(each.nbytes for each in self._heard)

    def take(self, tree: Tree, most_bytes: int) -> Bits:
        """Those with most children go first, as they save most."""
        if not most_bytes:
            return _packed(tree.memory, ints(0))
        memory, rows = tree.memory, self._with_new_rows(tree)
        is_open = memory.states[rows, PAUSE] != FINISHED
        is_open |= np.isin(rows, path_to(memory, int(tree.progress[LAST])))
        parents, closed = np.sort(memory.states[rows, PARENT]), rows[~is_open]
        children = np.searchsorted(parents, closed, "right") - np.searchsorted(parents, closed)
        closed = closed[np.argsort(-children, kind="stable")]
        taken, kept = np.split(closed, [most_bytes // (memory.placed[0].nbytes + 8)])
        self._untold = np.append(rows[is_open], kept[:_MOST_WAITING])
        return _packed(memory, taken)

    def keep(self, tree: Tree, dead_ends: Bits) -> None:
        """A tree's memory may grow only in its own turn."""
        if 0 < len(dead_ends) <= _room(tree) - sum(map(len, self._heard)):
            self._heard.append(dead_ends)

    def deliver(self, tree: Tree) -> tuple[Tree, int]:
        """The tree that remembers some of what was heard, and the work."""
        if not self._heard:
            return tree, 0
        dead_ends = self._heard.pop()[: _room(tree)]
        tree = with_room(tree, len(dead_ends))
        memory, rows = tree.memory, tree.progress[ROWS] + np.arange(len(dead_ends))
        memory.placed[rows], memory.states[rows, PAUSE] = dead_ends[:, :-1], FINISHED
        memory.states[rows[:, None], [FRONT, EXTRA]] = dead_ends[:, -1:].copy().view(np.int32)
        enter_all(memory, rows.astype(np.int32))
        tree.progress[ROWS] += len(rows)
        return tree, _WORK_PER_DEAD_END * len(rows)

    def _with_new_rows(self, tree: Tree) -> Ints:
        first, self._rows_seen = self._rows_seen, int(tree.progress[ROWS])
        if not _room(tree):  # nor then have the others, and a full memory loses its path
            return ints(0)
        new = np.arange(max(first, self._rows_seen - 8 * _MOST_WAITING), self._rows_seen)
        is_own = tree.memory.states[new, PARENT] != NONE
        return np.append(self._untold, new[is_own])


def _room(tree: Tree) -> int:
    """Half of its memory is kept for the tree's own states."""
    return max(0, tree.most_remembered // 2 - tree.style.loads - int(tree.progress[ROWS]))


def _packed(memory: Memory, rows: Ints) -> Bits:
    sizes = np.column_stack((depths_of(memory, rows), memory.states[rows, EXTRA])).astype(np.int32)
    return np.column_stack((memory.placed[rows], sizes.view(np.uint64)))
