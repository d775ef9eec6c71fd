"""Grows one tree to its end: whole, or in parts that several islands share out.

For parts, every island grows the same top of the tree, breadth first. The states that are then
open are all that is left to search, and each part is a run of them. A part that has been begun is
always finished before the next, so a remembered state stands for work that is done or dealt out.
"""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.random import Generator

from tsalbp_islands.arrays import Bits, Ints, Shorts
from tsalbp_islands.search.parts import ALL_PARTS, PARTS
from tsalbp_islands.solvers.exact.branching import FINISHED, Branching
from tsalbp_islands.solvers.exact.cuts import key_of, parts_of
from tsalbp_islands.solvers.exact.dead_ends import Post
from tsalbp_islands.solvers.exact.memory import PAUSE, bytes_in_use, depths_of, push_all
from tsalbp_islands.solvers.exact.paths import line_of
from tsalbp_islands.solvers.exact.question import Question
from tsalbp_islands.solvers.exact.tree import DEPTHS, FOUND, IS_OVER, ROWS, Tree, grow, with_room
from tsalbp_islands.solvers.work import Working

WORK_PER_STEP = 2_000_000
_WIDE_ENOUGH = 4 * PARTS  # open states
_MOST_TOP_ROWS, _MOST_TOP_WORK = 2**15, 500_000_000
_MOST_OPENING_WORK = 100_000_000  # on a part's own states, before their children are searched
_WORK_PER_PART = 50_000
_VALUE_NOISE = 0.1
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
        self.key: int | None = None  # once it is cut
        self._post = Post(0)
        self._work = self._work_before_part = self._work_when_asked = self._parts_done = 0
        self._parts_left = PARTS

    @property
    def bytes_in_use(self) -> int:
        return bytes_in_use(self.tree.memory) + self._post.bytes_in_use

    @property
    def can_be_cut(self) -> bool:
        return self.tree.most_remembered > _MOST_TOP_ROWS + 2 * self.tree.style.loads

    @property
    def work_left(self) -> float:
        """A guess, from the parts so far. One that has taken long is likely to take longer yet."""
        usual = (self._work + WORK_PER_STEP) / (self._parts_done + 1)
        return self._parts_left * usual + _STILL_TO_COME * (self._work - self._work_before_part)

    @property
    def work_untold(self) -> int:
        """Since it was last asked for its dead ends."""
        return self._work - self._work_when_asked

    def whole(self) -> Working[Shorts | None]:
        """Searches the states that are open. Returns a line, or None if they lead to none."""
        self.tree.progress[IS_OVER] = self.tree.progress[FOUND]
        while not self.tree.progress[IS_OVER]:
            self.tree, work = self._post.deliver(self.tree)
            self.tree = with_room(self.tree)
            work += grow(self._question, self.tree, self._own, WORK_PER_STEP)
            self._work += work
            yield work
        return self._line()

    def in_parts(self, team: Team, plain: Question, rng: Generator) -> Working[Shorts | None]:
        """`plain` is the question without the measures that this island has learnt."""
        parts = yield from self._cut(plain)
        if (line := self._line()) is not None:
            return line
        self.key, part = key_of(self._question, self.tree), None
        self._go_own_way(rng)
        to_do = sum(1 << part for part, rows in enumerate(parts) if len(rows))
        while to_do:
            part, self._parts_left = team.deal(self.key, to_do, part)
            if (line := (yield from self._search_part(parts[part]))) is not None:
                return line
            to_do, self._parts_done = to_do & ~(1 << part), self._parts_done + 1
            team.finish(self.key, ALL_PARTS & ~to_do)
            yield _WORK_PER_PART
        return None

    def dead_ends(self, most_bytes: int) -> Bits:
        self._work_when_asked = self._work
        return self._post.take(self.tree, most_bytes)

    def avoid(self, dead_ends: Bits) -> None:
        self._post.keep(self.tree, dead_ends)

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
            depth, width = depths_of(self.tree.memory, rows).min(), len(rows)
            work_left -= yield from self._widen(plain, depth, work_left, _MOST_TOP_ROWS)
        self.tree.memory.heaps[:] = 0
        return parts_of(self._question.ends[0], self.tree.memory, rows, depth, width)

    def _go_own_way(self, rng: Generator) -> None:
        """Depth first, states close early. With values of their own, islands close other ones."""
        value = self.tree.value * (1 + _VALUE_NOISE * rng.uniform(-1, 1, len(self.tree.value)))
        style = self.tree.style._replace(is_depth_first=True)
        self.tree = self.tree._replace(style=style, value=value.astype(np.int64))
        self._post = Post(int(self.tree.progress[ROWS]))

    def _search_part(self, rows: Ints) -> Working[Shorts | None]:
        """Many children come first, so that islands which meet in a part can go different ways."""
        self._work_before_part = self._work
        push_all(self.tree.memory, rows)
        depth = depths_of(self.tree.memory, rows).min()
        most_rows = self.tree.progress[ROWS] + _MOST_TOP_ROWS
        work = yield from self._widen(self._question, depth, _MOST_OPENING_WORK, most_rows)
        self._work += work
        return (yield from self.whole())

    def _widen(self, question: Question, depth: int, quota: int, most_rows: int) -> Working[int]:
        """Visits only the states up to this depth. Returns the work."""
        progress, spent = self.tree.progress, 0
        progress[DEPTHS], progress[IS_OVER] = depth + 1, 0
        while spent < quota and progress[ROWS] < most_rows and not progress[IS_OVER]:
            self.tree, step = with_room(self.tree), min(WORK_PER_STEP, quota - spent)
            spent += (work := grow(question, self.tree, self._own, step, most_rows))
            yield work
        progress[DEPTHS] = len(self.tree.memory.heaps)
        return spent

    def _open_rows(self) -> Ints:
        pauses = self.tree.memory.states[1 : self.tree.progress[ROWS], PAUSE]
        return 1 + np.flatnonzero(pauses != FINISHED)
