"""The linear relaxation of packing some tasks into stations, by column generation on HiGHS.

Floating point only proposes prices. They are rounded to integers, and an exact knapsack says how
much of them a station can hold. That makes them a measure, which holds in every state.
"""

import highspy
import numpy as np

from tsalbp_islands.arrays import Flags, Floats
from tsalbp_islands.solvers.exact.knapsack import dearest_loads
from tsalbp_islands.solvers.exact.measures import Resource
from tsalbp_islands.solvers.exact.question import Question
from tsalbp_islands.solvers.work import Working

MOST_TASKS = 500
_UNIT = 2**24  # the price of a full station
_TOLERANCE = 1e-4
_PLACED_DEMAND = 0.002  # so that placed tasks get prices too, and the measure cuts other states
_MOST_ROUNDS = 200
_MOST_LOADS_PER_TASK = 12
_OPTIONS: dict[str, int | str] = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "solver": "simplex",
    "simplex_strategy": 0,  # primal after new loads, dual after new demands
    "simplex_iteration_limit": 200,
}
_WORK_PER_CALL, _WORK_PER_LOAD, _WORK_PER_PIVOT_AND_TASK = 250_000, 400, 200


class Relaxation:
    """It keeps its loads and its basis from one state to the next."""

    def __init__(self, question: Question) -> None:
        self._question, self._tasks = question, len(question.companions)
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._highs.addRows(
            self._tasks, np.ones(self._tasks), np.full(self._tasks, np.inf), 0, [], [], []
        )
        problem = question.ends[0].graph.problem
        self._most_copies = problem.copies
        self._add(
            np.eye(self._tasks, dtype=np.bool_), np.ceil(problem.time / problem.cycle_time).clip(1)
        )

    def measure_against(self, left: Flags, stations: int) -> Working[Resource | None]:
        """Sizes and a capacity by which the tasks `left` need more stations, if it finds any."""
        measure = yield from self._solve(left, stations, stations)
        return measure if measure and measure[0][left].sum() > stations * measure[1] else None

    def best_measure(self) -> Working[Resource | None]:
        """For all tasks, whatever it shows."""
        return self._solve(np.ones(self._tasks, np.bool_), 0, np.inf)

    def _solve(self, left: Flags, least: float, enough: float) -> Working[Resource | None]:
        """The last measure, once it shows more than `enough` stations, or none can pass `least`."""
        highs, measure = self._highs, None
        for task, is_left in enumerate(left.tolist()):
            highs.changeRowBounds(task, 1.0 if is_left else _PLACED_DEMAND, np.inf)
        for _ in range(_MOST_ROUNDS):
            _run(highs)
            pivots = max(0, highs.getInfo().simplex_iteration_count)
            yield (
                _WORK_PER_CALL
                + _WORK_PER_LOAD * highs.getNumCol()
                + _WORK_PER_PIVOT_AND_TASK * pivots * self._tasks
            )
            if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                continue
            solution = highs.getSolution()
            duals = np.array(solution.row_dual).clip(0, self._most_copies)
            if duals[left].sum() < least + _TOLERANCE:
                break
            prices = (duals * _UNIT).astype(np.int64)
            dearest = {
                copies: dearest_loads(self._question, prices, copies * (_UNIT + 64), copies)
                for copies in range(1, self._most_copies + 1)
            }
            yield sum(each.work for each in dearest.values())
            capacity = max(-(-each.most // copies) for copies, each in dearest.items())
            measure, has_loads = (prices, capacity), any(len(e.loads) for e in dearest.values())
            if prices[left].sum() > enough * capacity or not has_loads:
                break
            if highs.getNumCol() > _MOST_LOADS_PER_TASK * self._tasks:
                self._drop_dearer_half(np.array(solution.col_dual))
            for copies, (loads, _, _) in dearest.items():
                self._add(loads, np.full(len(loads), float(copies)))
        return measure

    def _add(self, loads: Flags, copies: Floats) -> None:
        count, (load, task) = len(loads), loads.nonzero()
        starts = np.searchsorted(load, np.arange(count))
        limits = np.zeros(count), np.full(count, np.inf)
        self._highs.addCols(count, copies, *limits, len(task), starts, task, np.ones(len(task)))

    def _drop_dearer_half(self, reduced_costs: Floats) -> None:
        """The loads of one task stay, so that there is always a solution."""
        dropped = np.flatnonzero(reduced_costs > max(np.median(reduced_costs), _TOLERANCE))
        dropped = dropped[dropped >= self._tasks]
        self._highs.deleteCols(len(dropped), dropped)


def _run(highs: highspy.Highs) -> None:
    """HiGHS keeps one pool of workers for each calling thread, and refuses another size of pool."""
    if highs.run() == highspy.HighsStatus.kError:  # the calling program has one: use that
        highs.setOptionValue("threads", 0)
        highs.run()
        highs.setOptionValue("threads", 1)
    else:
        highspy.Highs.resetGlobalScheduler(True)
