"""The finished parts of proofs. They pass between islands, and outlast a kill.

The exact search cuts a target's tree into parts, in the same way on every island. A key names the
cut, so that parts of different cuts are never added up.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tsalbp_islands.arrays import Bits, Ints
from tsalbp_islands.search.targets import Target

PARTS = 1024
ALL_PARTS = 2**PARTS - 1

DeadEnds = dict[int, Bits]  # for the key of each cut: states in which nothing is left to search


class Finished(NamedTuple):
    target: Target
    key: int
    parts: int  # a bit for each part that holds no line


class FinishedParts:
    def __init__(self) -> None:
        self._entries: dict[tuple[Target, int], tuple[int, int]] = {}  # the parts, and the version

    def of(self, target: Target, key: int) -> int:
        return self._entries.get((target, key), (0, 0))[0]

    def has_any(self, target: Target) -> bool:
        return any(target == own for own, _ in self._entries)

    def is_news(self, finished: Finished) -> bool:
        return bool(finished.parts & ~self.of(finished.target, finished.key))

    def add(self, finished: Finished, version: int) -> bool:
        """Tells whether the cut is now finished in whole."""
        target, key, parts = finished
        parts |= self.of(target, key)
        self._entries[target, key] = parts, version
        return parts == ALL_PARTS

    def since(self, version: int) -> tuple[Finished, ...]:
        entries = self._entries.items()
        return tuple(Finished(*cut, parts) for cut, (parts, added) in entries if added > version)

    def forget(self, is_settled: Callable[[Target], bool]) -> None:
        self._entries = {cut: each for cut, each in self._entries.items() if not is_settled(cut[0])}


def rows_of(finished: tuple[Finished, ...]) -> Ints:
    """The target, the key, and the bits in words of 64."""
    rows = [
        (*target, key, *np.frombuffer(parts.to_bytes(PARTS // 8, "little"), "<i8"))
        for target, key, parts in sorted(finished)
    ]
    return np.array(rows, np.int64).reshape(-1, 4 + PARTS // 64)


def finished_in(rows: Ints) -> tuple[Finished, ...]:
    return tuple(
        Finished(
            Target._make(row[:3].tolist()),
            int(row[3]),
            int.from_bytes(row[4:].astype("<i8").tobytes(), "little"),
        )
        for row in rows
    )
