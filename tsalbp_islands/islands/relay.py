"""Passes the dead ends of a proof between the islands that work on it. None is ever saved."""

from collections import defaultdict, deque
from typing import NamedTuple

import numpy as np

from tsalbp_islands.arrays import Bits
from tsalbp_islands.search.parts import DeadEnds

_BYTES_PER_ROUND = 2**24  # what the master sends when every island has reported once
_LEAST_BYTES, _MOST_BYTES = 2**10, 2**18  # of one report
_ROUNDS_KEPT = 4


def bytes_to_report(islands: int) -> int:
    """Every island may hear from every other, so each of very many has nothing worth a message."""
    share = _BYTES_PER_ROUND // islands**2
    return min(share, _MOST_BYTES) if islands > 1 and share >= _LEAST_BYTES else 0


class _Entry(NamedTuple):
    island: int
    dead_ends: DeadEnds


class Relay:
    """An island that is slow to report misses some, and only has more to search."""

    def __init__(self, islands: int) -> None:
        self._recent: deque[_Entry] = deque(maxlen=_ROUNDS_KEPT * islands)

    def swap(self, island: int, own: DeadEnds) -> DeadEnds:
        """What the others have reported since this island did, in the cuts that it names."""
        if not own:
            return {}
        heard: dict[int, list[Bits]] = defaultdict(list)
        for entry in reversed(self._recent):
            if entry.island == island:
                break
            for key in own.keys() & entry.dead_ends.keys():
                heard[key].append(entry.dead_ends[key])
        self._recent.append(_Entry(island, own))
        return {key: np.concatenate(arrays) for key, arrays in heard.items()}
