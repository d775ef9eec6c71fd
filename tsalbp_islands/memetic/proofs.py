"""The exact searches that an island keeps open, so that their work adds up from turn to turn.

Their states are too many for a checkpoint. It holds the parts that are finished. Under a
generation budget it also holds each search's seed and steps, which a restored island takes again.
"""

from dataclasses import dataclass
from math import ceil

import numpy as np

from tsalbp_islands.arrays import Shorts, State
from tsalbp_islands.memetic.team import Teammate
from tsalbp_islands.search.archive import Archive
from tsalbp_islands.search.interface import Setting
from tsalbp_islands.search.parts import DeadEnds
from tsalbp_islands.search.targets import Target
from tsalbp_islands.solvers.beam.packing import Packer
from tsalbp_islands.solvers.exact.decision import Decision
from tsalbp_islands.solvers.exact.grower import Deal, Grower
from tsalbp_islands.solvers.work import Working

_SHARE_OF_MEMORY = 0.45  # for those that wait, and again for one that grows and so copies itself
_OTHER_BYTES = 448 * 2**20  # Python, Numba, MPI and the widest beam
_LEAST_SPARE_BYTES = 32 * 2**20
_MOST_OPEN, _MOST_SHARES = 64, 6
_MOST_REPEATED_WORK = 1e10  # after a resume, the other islands wait only so long for this one
_WORK_BEFORE_PARTS = 4e9  # on one island, to which parts bring only safety


@dataclass
class _Proof:
    decision: Decision
    team: Teammate
    seed: int
    most_bytes: int
    steps: int = 0  # of its finished turns: the one under way is repeated as any attempt is
    work: int = 0
    steps_to_repeat: int = 0


class Proofs:
    def __init__(self, packer: Packer, setting: Setting, archive: Archive) -> None:
        self._share = int(_SHARE_OF_MEMORY * max(setting.memory - _OTHER_BYTES, _LEAST_SPARE_BYTES))
        self._packer, self._setting, self._archive = packer, setting, archive
        self._must_repeat = bool(setting.config.generations)
        self._open: dict[Target, _Proof] = {}

    def advance(self, target: Target, work: float, seed: int) -> Working[Shorts | bool]:
        """Gives the target a turn. Returns a line, or else whether it is refuted."""
        if target not in self._open:
            corners_each = max(1, len(self._archive.corners)) / self._setting.islands
            most_bytes = self._share // min(ceil(corners_each), _MOST_SHARES)
            patience = int(_WORK_BEFORE_PARTS * min(1, corners_each) ** 2)
            is_cut_already = self._archive.parts.has_any(target)
            self._begin(target, seed, most_bytes, 0 if is_cut_already else patience)
        proof, steps, spent = self._open[target], 0, 0
        try:
            while spent < work:
                done = next(proof.decision.working)
                steps, spent = steps + 1, spent + done
                yield done
        except StopIteration as end:
            self._drop(target)
            return True if end.value is None else end.value
        proof.steps, proof.work = proof.steps + steps, proof.work + spent
        self._make_room()
        return False

    def forget_settled(self) -> None:
        for target in list(filter(self._archive.is_settled, self._open)):
            self._drop(target)

    def dead_ends(self, most_bytes: int) -> DeadEnds:
        """Each tree's share of the bytes is its share of the work since the last time."""
        cuts = self._cuts()
        work = max(1, sum(grower.work_untold for grower in cuts.values()))
        return {
            key: grower.dead_ends(most_bytes * grower.work_untold // work)
            for key, grower in cuts.items()
        }

    def avoid(self, dead_ends: DeadEnds) -> None:
        for key, grower in self._cuts().items():
            if key in dead_ends:
                grower.avoid(dead_ends[key])

    def catch_up(self, most_work: int) -> bool:
        """Repeats some of the steps that came before a checkpoint. False if none were left."""
        for target, proof in self._open.items():
            work = 0
            while proof.steps_to_repeat and work < most_work:
                proof.steps_to_repeat -= 1
                if (done := next(proof.decision.working, None)) is None:
                    self._drop(target)  # another release took another course
                    return True
                work += max(done, 1)
            if work:
                return True
        return False

    def state(self) -> State:
        if not self._must_repeat:
            return {}
        proofs = self._open.values()
        rows = [
            (*target, each.seed, each.most_bytes, each.steps, each.work, each.team.patience)
            for target, each in self._open.items()
        ]
        deals = [(row, *deal) for row, each in enumerate(proofs) for deal in each.team.deals]
        return {
            "proofs": np.array(rows, np.int64).reshape(-1, 8),
            "deals": np.array(deals, np.int16).reshape(-1, 3),
        }

    def restore(self, state: State) -> None:
        if self._must_repeat and "proofs" in state:
            for row, numbers in enumerate(state["proofs"].tolist()):
                *target, seed, most_bytes, steps, work, patience = numbers
                proof = self._begin(Target._make(target), seed, most_bytes, patience)
                proof.steps, proof.work, proof.steps_to_repeat = steps, work, steps
                proof.team.deals = [
                    Deal(*deal) for at, *deal in state["deals"].tolist() if at == row
                ]

    def _cuts(self) -> dict[int, Grower]:
        return dict(cut for proof in self._open.values() for cut in proof.decision.cuts().items())

    def _begin(self, target: Target, seed: int, most_bytes: int, patience: int) -> _Proof:
        packer, rng = self._packer.at(target.cycle_time), np.random.default_rng(seed)
        team = Teammate(
            self._archive, target, patience, self._setting.island / self._setting.islands
        )
        decision = Decision((packer.forwards, packer.backwards), target, most_bytes, rng, team)
        return self._open.setdefault(target, _Proof(decision, team, seed, most_bytes))

    def _drop(self, target: Target) -> None:
        """A suspended search refers to itself, and would otherwise wait for the cycle collector."""
        self._open.pop(target).decision.working.close()

    def _make_room(self) -> None:
        """Drops those that cost least to do again."""
        most_work = _MOST_REPEATED_WORK if self._must_repeat else np.inf
        count = size = work = 0
        for target, proof in sorted(self._open.items(), key=lambda item: -item[1].work):
            own_size = proof.decision.bytes_in_use
            is_crowded = count == _MOST_OPEN or (count and size + own_size > self._share)
            if is_crowded or work + proof.work > most_work:
                self._drop(target)
            else:
                count, size, work = count + 1, size + own_size, work + proof.work
