"""Old and new stations, paired in order so that the most tasks stay."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

import numpy as np

from tsalbp_islands.arrays import Ints, Shorts

NOWHERE = -1


class Matching(NamedTuple):
    staying: int
    pairs: list[tuple[int, int]]  # old and new station, both rising


class _Chain(NamedTuple):
    staying: int
    old: int
    new: int
    earlier: "_Chain | None"


def match_stations(present: Ints, line: Shorts, pinned: Ints | None = None) -> Matching:
    """A heaviest increasing subsequence (Jacobson and Vo, 1992) of the pairs that share tasks.

    No pair reaches across a pinned place, and so each of those is paired with itself.
    """
    stations, may_stay = int(line.max()) + 1, present != NOWHERE
    for edges in () if pinned is None else (pinned, pinned + 1):
        may_stay &= edges.searchsorted(present, "right") == edges.searchsorted(line, "right")
    # Within one old station the new ones fall, so that no chain can take two of them.
    codes = (present * stations + (stations - 1 - line))[may_stay]
    codes, shared = np.unique(codes, return_counts=True)
    ends, chains = [NOWHERE], [_Chain(0, NOWHERE, NOWHERE, None)]  # a later end keeps more
    for code, tasks in zip(codes.tolist(), shared.tolist(), strict=True):
        old, new = code // stations, stations - 1 - code % stations
        place = bisect_left(ends, new)
        chain = _Chain(chains[place - 1].staying + tasks, old, new, chains[place - 1])
        if chain.staying > chains[bisect_right(ends, new) - 1].staying:
            beaten = place
            while beaten < len(chains) and chains[beaten].staying <= chain.staying:
                beaten += 1
            ends[place:beaten], chains[place:beaten] = [new], [chain]
    pairs, chain = [], chains[-1]
    while chain.earlier:
        pairs.append((chain.old, chain.new))
        chain = chain.earlier
    return Matching(chains[-1].staying, pairs[::-1])
