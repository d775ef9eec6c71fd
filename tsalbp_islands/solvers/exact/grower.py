"""Grows one tree to its end: whole, or in parts that several islands share out.

For parts, every island grows the same top of the tree, breadth first. The states that are then
open are all that is left to search, and each part is a run of them. A part that has been begun is
always finished before the next, so a remembered state stands for work that is done or dealt out.
"""

import hashlib
from typing import NamedTuple, Protocol

import numpy as np

from tsalbp_islands.arrays import Ints, Shorts, as_flags
from tsalbp_islands.kernels.cache import digest_of_sources
from tsalbp_islands.search.parts import ALL_PARTS, PARTS
from tsalbp_islands.solvers.exact.branching import FINISHED, Branching
from tsalbp_islands.solvers.exact.memory import BACK, FRONT, PAUSE, push_all
from tsalbp_islands.solvers.exact.paths import line_of
from tsalbp_islands.solvers.exact.question import Question
from tsalbp_islands.solvers.exact.tree import DEPTHS, FOUND, IS_OVER, ROWS, Tree, grow, with_room
from tsalbp_islands.solvers.work import Working

WORK_PER_STEP = 2_000_000
_WIDE_ENOUGH = 4 * PARTS  # open states
_MOST_TOP_ROWS, _MOST_TOP_WORK = 2**15, 500_000_000
_WORK_PER_PART = 50_000
_SORTED_TASKS, _SIZE_STEPS = 32, 256
_STILL_TO_COME = 3  # of a part, as a multiple of what it has had


class Deal(NamedTuple):
    part: int
    left: int  # the parts that nobody is known to have finished


class Team(Protocol):
    """The islands that work on one target. Sets of parts are the bits of an integer."""

    patience: int  # the work after which trees are begun again, in parts

    def deal(self, key: int, among: int, previous: int | None) -> Deal: ...

    def finish(self, key: int, parts: int) -> None: ...


class Grower:
    def __init__(self, question: Question, tree: Tree, own: tuple[Branching, Branching]) -> None:
        self.tree, self._question, self._own = tree, question, own
        self._work = self._work_before_part = self._parts_done = 0
        self._parts_left = PARTS

    @property
    def can_be_cut(self) -> bool:
        return self.tree.most_remembered > _MOST_TOP_ROWS + 2 * self.tree.style.loads

    @property
    def work_left(self) -> float:
        """A guess, from the parts so far. One that has taken long is likely to take longer yet."""
        usual = (self._work + WORK_PER_STEP) / (self._parts_done + 1)
        return self._parts_left * usual + _STILL_TO_COME * (self._work - self._work_before_part)

    def whole(self) -> Working[Shorts | None]:
        """Searches the states that are open. Returns a line, or None if they lead to none."""
        self.tree.progress[IS_OVER] = 0
        while not self.tree.progress[IS_OVER]:
            self.tree = with_room(self.tree)
            self._work += (work := grow(self._question, self.tree, self._own, WORK_PER_STEP))
            yield work
        return self._line()

    def in_parts(self, team: Team, plain: Question) -> Working[Shorts | None]:
        """`plain` is the question without the measures that this island has learnt."""
        parts = yield from self._cut(plain)
        if (line := self._line()) is not None:
            return line
        key, part = self._key(), None
        to_do = sum(1 << part for part, rows in enumerate(parts) if len(rows))
        while to_do:
            part, self._parts_left = team.deal(key, to_do, part)
            self._work_before_part = self._work
            push_all(self.tree.memory, parts[part])
            if (line := (yield from self.whole())) is not None:
                return line
            to_do, self._parts_done = to_do & ~(1 << part), self._parts_done + 1
            team.finish(key, ALL_PARTS & ~to_do)
            yield _WORK_PER_PART
        return None

    def _line(self) -> Shorts | None:
        found = int(self.tree.progress[FOUND])
        return line_of(self.tree.memory, found, len(self.tree.value)) if found else None

    def _cut(self, plain: Question) -> Working[list[Ints]]:
        """Grows the top, and takes its open states off the heaps."""
        progress, work_left, depth, width = self.tree.progress, _MOST_TOP_WORK, 0, 1
        while len(rows := self._open_rows()) > 0 and not progress[FOUND]:
            is_spent = work_left <= 0 or progress[ROWS] >= _MOST_TOP_ROWS
            if is_spent or len(rows) >= _WIDE_ENOUGH:
                break
            depth, width = self._depths(rows).min(), len(rows)
            progress[DEPTHS], progress[IS_OVER] = depth + 1, 0
            while work_left > 0 and progress[ROWS] < _MOST_TOP_ROWS and not progress[IS_OVER]:
                self.tree, quota = with_room(self.tree), min(WORK_PER_STEP, work_left)
                work_left -= (work := grow(plain, self.tree, self._own, quota, _MOST_TOP_ROWS))
                yield work
        progress[DEPTHS], self.tree.memory.heaps[:] = len(self.tree.memory.heaps), 0
        rows = self._alike_together(rows)
        # A state of the last depth that was left unfinished stands for many of the next.
        is_early = self._depths(rows) == depth
        weights = np.where(is_early, len(rows) // max(1, width - int(is_early.sum())) + 1, 1)
        starts = (np.cumsum(weights) - weights) * PARTS // max(1, weights.sum())
        return np.split(rows, np.searchsorted(starts, np.arange(1, PARTS)))

    def _alike_together(self, rows: Ints) -> Ints:
        """Sorted by the large tasks that they differ in, so that distant parts share few states.

        All is in integers, as every island has to come to the same order.
        """
        end = self._question.ends[FRONT]
        problem = end.graph.problem
        sizes = problem.time * _SIZE_STEPS // problem.cycle_time
        sizes += problem.area * _SIZE_STEPS // max(1, end.most_area)
        blocks = np.array_split(self.tree.memory.placed[rows], 64)  # as flags take more memory
        holders = sum(as_flags(block, problem.tasks).sum(axis=0) for block in blocks)
        by_weight = np.argsort(holders * (len(rows) - holders) * sizes**2, kind="stable")
        keys = [as_flags(block, problem.tasks)[:, by_weight[-_SORTED_TASKS:]] for block in blocks]
        return rows[np.lexsort(np.concatenate(keys).T)]

    def _open_rows(self) -> Ints:
        pauses = self.tree.memory.states[1 : self.tree.progress[ROWS], PAUSE]
        return 1 + np.flatnonzero(pauses != FINISHED)

    def _depths(self, rows: Ints) -> Ints:
        states = self.tree.memory.states
        return (states[rows, FRONT] + states[rows, BACK]).astype(np.int64)

    def _key(self) -> int:
        """It covers all that decides what a part holds, so a cut that differs is never joined."""
        memory, rows = self.tree.memory, slice(1, self.tree.progress[ROWS])
        digest = hashlib.sha256(digest_of_sources("kernels", "solvers").encode())
        digest.update(bytes([self.tree.style.end]))
        for array in memory.placed[rows], memory.paused[rows], memory.states[rows]:
            digest.update(array.tobytes())
        for end in self._question.ends:
            problem = end.graph.problem
            digest.update(np.concatenate((problem.time, problem.area, *end[2:5])).tobytes())
        return int.from_bytes(digest.digest()[:7], "little")
