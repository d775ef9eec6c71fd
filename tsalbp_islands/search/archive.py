"""What is known about a front: the best lines found, and the targets that no line meets.

Archives that have been given the same lines and refutations are equal, whatever the order.
Repeatable runs rest on that.
"""

from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np

from tsalbp_islands.arrays import State
from tsalbp_islands.search.corners import Corners
from tsalbp_islands.search.individual import Individual
from tsalbp_islands.search.parts import Finished, FinishedParts, finished_in, rows_of
from tsalbp_islands.search.points import are_within, table_of, targets_in
from tsalbp_islands.search.problem import Problem
from tsalbp_islands.search.question import Question
from tsalbp_islands.search.refutations import Refutations
from tsalbp_islands.search.targets import Target

_NUMBERS = Individual._fields[:-1]


class News(NamedTuple):
    lines: tuple[Individual, ...] = ()
    refuted: tuple[Target, ...] = ()
    finished: tuple[Finished, ...] = ()


class Archive:
    """Non-dominated lines, inside the limits or not, by stations, then cycle time, then area."""

    def __init__(self, problem: Problem, question: Question) -> None:
        self.problem, self.question = problem, question
        self.refutations = Refutations(problem)
        self.corners = Corners(question, self.refutations)
        self.parts = FinishedParts()
        self.places = table_of([])  # of the lines, in their order
        self.version = 1  # rises with every change
        self._entries: list[tuple[Individual, int]] = []  # with the version that added each

    def __iter__(self) -> Iterator[Individual]:
        return (line for line, _ in self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def front(self) -> list[Individual]:
        return list(compress(self, are_within(self.places, self.question.limits).tolist()))

    def meets(self, target: Target) -> bool:
        return bool(are_within(self.places, target).any())

    def is_settled(self, target: Target) -> bool:
        return self.meets(target) or self.refutations.covers(target)

    def best(self, axis: int, target: Target) -> Individual | None:
        """The line that is least on `axis` among those that keep to the target's other numbers."""
        loosest = target.moved(axis, self.question.ceiling[axis])
        rows = np.flatnonzero(are_within(self.places, loosest))
        return self._entries[rows[self.places[axis, rows].argmin()]][0] if len(rows) else None

    def add(self, line: Individual) -> bool:
        """Offers a line, and tells whether it moved the front."""
        place = self.question.place_of(line.point)
        if len(rivals := np.flatnonzero(are_within(self.places, place))):
            rival, _ = self._entries[rivals[0]]
            if self.question.place_of(rival.point) == place and line.seniority < rival.seniority:
                self.version += 1
                self._entries[rivals[0]] = line, self.version
            return False
        self.version += 1
        self._enter(line, place)
        self.corners.split_at(place)
        self.parts.forget(lambda target: target.admits(place))
        return True

    def refute(self, target: Target) -> None:
        """Records the proof that no line meets the target."""
        if self.refutations.add(target, self.version + 1):
            self.version += 1
            self.corners.close_within(target)
            self.parts.forget(target.admits)

    def finish(self, finished: Finished) -> None:
        """Records that some parts of a target's search hold no line."""
        if self.parts.is_news(finished) and not self.is_settled(finished.target):
            self.version += 1
            if self.parts.add(finished, self.version):
                self.refute(finished.target)

    def merge(self, news: News) -> list[Individual]:
        """Takes in another archive's news, and returns the lines that moved the front."""
        for target in news.refuted:
            self.refute(target)
        for finished in news.finished:
            self.finish(finished)
        return [line for line in news.lines if self.add(line)]

    def news_since(self, version: int) -> News:
        """What has changed since `self.version` was `version`; with 0, everything."""
        if version == self.version:
            return News()
        lines = tuple(line for line, added in self._entries if added > version)
        return News(lines, tuple(self.refutations.since(version)), self.parts.since(version))

    def is_optimal(self, line: Individual) -> bool:
        """Whether no line is better in one objective and as good in the others."""
        place = self.question.place_of(line.point)
        axes = self.question.axes_to_better(place)
        return all(self.refutations.covers(self.question.beyond(place, axis)) for axis in axes)

    def state(self) -> State:
        return state_of(self.news_since(0), self.problem.tasks)

    def _enter(self, line: Individual, place: Target) -> None:
        is_beaten = are_within(place, self.places)
        for row in np.flatnonzero(is_beaten)[::-1]:
            del self._entries[row]
        kept = self.places[:, ~is_beaten]
        is_before = np.zeros(kept.shape[1], bool)
        for values, own in zip(kept[::-1], place[::-1], strict=True):
            is_before = (values < own) | ((values == own) & is_before)
        row = int(is_before.sum())
        self.places = np.column_stack((kept[:, :row], place, kept[:, row:]))
        self._entries.insert(row, (line, self.version))


def state_of(news: News, tasks: int) -> State:
    state: State = {
        name: np.array([getattr(line, name) for line in news.lines], np.int64) for name in _NUMBERS
    }
    assignments = np.array([line.assignment for line in news.lines], np.int16)
    state["assignment"] = assignments.reshape(len(news.lines), tasks)
    state["refuted"] = table_of(sorted(news.refuted)).T
    state["finished_parts"] = rows_of(news.finished)
    return state


def news_in(state: State) -> News:
    columns = [*(state[name].tolist() for name in _NUMBERS), state["assignment"]]
    lines = map(Individual._make, zip(*columns, strict=True))
    finished = finished_in(state["finished_parts"]) if "finished_parts" in state else ()
    return News(tuple(lines), tuple(targets_in(state["refuted"].T)), finished)
