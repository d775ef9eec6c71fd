"""The targets that stand between the lines found and a proven front.

They are the front's local upper bounds (Klamroth, Lacour and Vanderpooten, 2015) that nothing
refutes. Any line that would move the front meets one, so none left means a proven front.
"""

import numpy as np

from tsalbp_islands.arrays import Ints
from tsalbp_islands.search.points import are_within, each_within_each, table_of
from tsalbp_islands.search.question import Question
from tsalbp_islands.search.refutations import Refutations
from tsalbp_islands.search.targets import Target


class Corners:
    def __init__(self, question: Question, refutations: Refutations) -> None:
        self._question, self._refutations = question, refutations
        self._table = table_of([] if refutations.covers(question.limits) else [question.limits])

    def __len__(self) -> int:
        return self._table.shape[1]

    def table(self) -> Ints:
        """In an order that does not depend on the order in which they arose."""
        return self._table[:, np.lexsort(self._table[::-1])]

    def split_at(self, place: Target) -> None:
        """A corner that a new line meets gives way to one just beyond the line on each axis."""
        is_met = are_within(place, self._table)
        met, others = self._table[:, is_met], self._table[:, ~is_met]
        parts = [others]
        for axis in self._question.minimised if met.size else ():
            new = met.copy()
            new[axis] = reach = self._question.beyond(place, axis)[axis]
            # Only a corner that reaches just as far on this axis can hold a new one.
            rivals = np.column_stack((new, others[:, others[axis] == reach]))
            is_loosest = each_within_each(new, rivals).sum(axis=1) == 1
            parts.append(new[:, is_loosest & ~self._refutations.cover(new)])
        self._table = np.column_stack(parts)

    def close_within(self, refuted: Target) -> None:
        self._table = self._table[:, ~are_within(self._table, refuted)]
