"""Chooses the next target, method and effort, from counted work alone."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tsalbp_islands.arrays import Flags, Floats, Ints, State
from tsalbp_islands.memetic import aiming
from tsalbp_islands.memetic.methods import METHODS
from tsalbp_islands.search.archive import Archive
from tsalbp_islands.search.interface import Setting
from tsalbp_islands.search.nearest import nearer_targets
from tsalbp_islands.search.points import table_of, targets_in
from tsalbp_islands.search.targets import Target
from tsalbp_islands.solvers.work import log_uniform

_LEAST_WORK, _LEAST_WORK_PER_TASK = 1e6, 3e3
_MOST_WORK = 8e9  # a resumed run repeats the attempt that was under way, so this is what it risks
_GROWTH = 0.3  # an attempt takes at most this share of what its target has had so far
_OWN_TARGET_WEIGHT = 6.0
_END_WEIGHT = 1.0  # the least, for a corner beyond the front's end, such as one station fewer
_LEAST_WEIGHED, _MOST_COMPARISONS = 24, 30_000  # on a large front, only a sample is weighed
_LEAST_METHOD_SHARE = 0.08  # of the best method's
_LAST_WINNER_SHARE = 0.3  # extra, for the method that last succeeded on the same target
_MEMORY = 0.3  # a method's record fades over this share of the run so far
_KEPT_PER_SUCCESS = 0.99  # and with every success, as the early ones come fast and say little
_PRIOR = 0.03  # each method is taken to have had this share of the work, at half the usual rate
_PROOF_ODDS, _PROOF_ODDS_WITH_HELP = 0.7, 2.0  # the second when islands outnumber corners
_PATIENCE_PER_SUCCESS = 6  # of the other methods: while they move the front, a proof can wait
_LONGEST_LIKELY_PROOF = 300  # in tasks
_PROVES = np.array([method.proves for method in METHODS])
_WAITS = np.array([method.wait for method in METHODS])
_LEAST_EFFORTS = np.array([method.least_effort for method in METHODS])


class Choice(NamedTuple):
    corner: Target
    row: Target
    proof_odds: float  # extra for the exact search against all the rest, once these find nothing


class Order(NamedTuple):
    method: int
    work: int
    target: Target
    row: Target  # of the corner that it serves


@dataclass
class _Row:
    work: float = 0.0
    last_winner: int = -1


class Agenda:
    def __init__(self, setting: Setting) -> None:
        self._setting, self._question = setting, setting.question
        without = setting.config.memetic.without
        self._usable = np.array([method.component not in without for method in METHODS])
        self._least_work = _LEAST_WORK + _LEAST_WORK_PER_TASK * setting.problem.tasks
        hope = min(1.0, _LONGEST_LIKELY_PROOF / setting.problem.tasks) ** 2
        self._hope_of_proof = _PROVES * self._usable * hope
        self._rows: dict[Target, _Row] = {}
        self._total_work = 0.0
        self._record = np.zeros((2, len(METHODS)))  # recent work, and recent successes

    def next_corner(self, archive: Archive, rng: np.random.Generator) -> Choice | None:
        """The open corner of the front that has had least, for what it might give."""
        table = np.column_stack((archive.corners.table(), table_of(nearer_targets(archive))))
        count = table.shape[1]
        if not count or not self._usable.any():
            return None
        if len(self._rows) > 2 * count + self._setting.problem.tasks:
            rows = targets_in(aiming.rows_of(self._question, table))
            self._rows = {row: self._rows[row] for row in rows if row in self._rows}
        turns = np.arange(count)
        if count > (most := max(_LEAST_WEIGHED, _MOST_COMPARISONS // (len(archive) + 1))):
            turns = rng.choice(count, most, replace=False)
        rows = targets_in(aiming.rows_of(self._question, table[:, turns]))
        spent = np.array([self._rows[row].work if row in self._rows else 0.0 for row in rows])
        weights, is_own = self._weights_and_shares(archive, table, turns)
        best = np.argmin((spent + self._least_work) / weights)
        odds = _PROOF_ODDS_WITH_HELP if count < self._setting.islands else _PROOF_ODDS
        corner = Target._make(table[:, turns[best]].tolist())
        return Choice(corner, rows[best], odds * is_own[best])

    def is_untried(self, choice: Choice) -> bool:
        return not self._row(choice).work

    def order(self, archive: Archive, choice: Choice, rng: np.random.Generator) -> Order:
        corner = choice.corner
        effort = log_uniform(rng, self._least_work, _GROWTH * self._row(choice).work)
        efforts = np.maximum(effort, _LEAST_EFFORTS * self._least_work)
        chances = self._shares_of_work(choice) / efforts
        method = int(rng.choice(len(METHODS), p=chances / chances.sum()))
        if METHODS[method].leaps:
            target = aiming.leap_from(archive, corner)
        elif METHODS[method].proves:
            target = aiming.rung_below(archive, corner, rng)
        else:
            target = aiming.step_from(archive, corner, rng)
        work = int(min(efforts[method], _MOST_WORK))
        return Order(method, work, target, choice.row)

    def charge(self, order: Order, work: float) -> None:
        self._total_work += work
        self._rows.setdefault(order.row, _Row()).work += work
        self._record *= np.exp(-work / (_MEMORY * self._total_work + 10 * self._least_work))
        self._record[0, order.method] += work

    def credit(self, order: Order, has_found: bool) -> None:
        """A refutation counts too, but a leap's raises the bound by a mere unit."""
        method = METHODS[order.method]
        if method.leaps and not has_found:
            return
        self._record *= _KEPT_PER_SUCCESS
        self._record[1, order.method] += method.worth
        self._rows[order.row] = _Row(0.7 * self._rows.get(order.row, _Row()).work, order.method)

    def state(self) -> State:
        return {
            "rows": table_of(self._rows).T,
            "row_work": np.array([row.work for row in self._rows.values()]),
            "last_winner": np.array([row.last_winner for row in self._rows.values()], np.int8),
            "total_work": np.array([self._total_work]),
            "method_record": self._record.copy(),
        }

    def restore(self, state: State) -> None:
        rows = map(_Row, state["row_work"].tolist(), state["last_winner"].tolist())
        self._rows = dict(zip(targets_in(state["rows"].T), rows, strict=True))
        self._total_work = float(state["total_work"][0])
        record = state["method_record"]  # it lacks the methods that are newer than the checkpoint
        self._record[:, : record.shape[1]] = record

    def _row(self, choice: Choice) -> _Row:
        return self._rows.get(choice.row) or _Row()

    def _shares_of_work(self, choice: Choice) -> Floats:
        work, successes = self._record
        rate = (successes + 0.3 + _PRIOR / 2 * successes.sum()) / (work + _PRIOR * work.sum() + 1)
        usable = self._usable & (self._row(choice).work >= _WAITS)
        rate *= usable
        share = usable * np.maximum((rate / rate.max()) ** 2, _LEAST_METHOD_SHARE)
        if (winner := self._row(choice).last_winner) >= 0:
            share[winner] += _LAST_WINNER_SHARE * share.sum()
        patience = 1 + _PATIENCE_PER_SUCCESS * successes[~_PROVES].sum()
        share += self._hope_of_proof * choice.proof_odds * share.sum() / patience
        return share

    def _weights_and_shares(
        self, archive: Archive, table: Ints, turns: Ints
    ) -> tuple[Floats, Flags]:
        """Each island prefers its own share of the corners. All want to lengthen the front."""
        count, corners = table.shape[1], table[:, turns]
        islands = min(self._setting.islands, count)
        if count >= 4 * islands:  # then by their rows, which last longer than their turns
            turns = aiming.rows_of(self._question, corners).sum(axis=0)
        is_own = turns % islands == self._setting.island % islands
        weights = np.where(is_own, _OWN_TARGET_WEIGHT, 1.0)
        weights *= (aiming.room(archive, corners) + 0.003) ** 0.5
        last_axis = aiming.sizes_that_move(self._question)[-1]
        limit = self._question.limits[last_axis]
        ends = max(1, np.count_nonzero(table[last_axis] >= limit))
        usual_weight = 1 + (_OWN_TARGET_WEIGHT - 1) / islands
        end_weight = usual_weight * max(_END_WEIGHT, 0.03 * count / ends)
        return np.where(corners[last_axis] >= limit, end_weight, weights), is_own
