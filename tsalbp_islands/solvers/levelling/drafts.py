"""Where a run starts. A draft keeps the precedences, but may break any other limit or rule."""

import numpy as np

from tsalbp_islands.arrays import Ints, Shorts
from tsalbp_islands.search.places import without_gaps
from tsalbp_islands.search.problem import Problem, reversed_problem, station_loads
from tsalbp_islands.solvers.levelling.layout import Layout, new_layout
from tsalbp_islands.solvers.levelling.matching import NOWHERE
from tsalbp_islands.solvers.levelling.question import Question


def in_order(question: Question, *, by_delay: bool) -> Shorts:
    """Today's line, with the tasks that break a precedence delayed, or else brought forward."""
    problem, first = question.problem, question.first_member
    today = question.present[(first[:-1] + first[1:]) // 2]  # a majority holds the middle member
    if by_delay:
        draft = _delayed(problem, today)
    else:
        draft = today.max() - _delayed(reversed_problem(problem), today.max() - today)
    return draft.astype(np.int16) if problem.has_ranges else without_gaps(draft)


def _delayed(problem: Problem, today: Ints) -> Ints:
    station = today.tolist()
    start, before = problem.predecessor_start.tolist(), problem.predecessors.tolist()
    for task in problem.order.tolist():
        for other in before[start[task] : start[task + 1]]:
            station[task] = max(station[task], station[other])
    return np.array(station)


def with_places(problem: Problem, draft: Shorts, places: int, rng: np.random.Generator) -> Shorts:
    """Joins light neighbours or halves heavy stations, with some chance in the choice."""
    while (missing := places - int(draft.max()) - 1) != 0:
        weight = sum(
            station_loads(sizes, draft) / max(1, sizes.sum())
            for sizes in (problem.time, problem.area)
        )
        weight = (weight + 1e-9) * rng.uniform(0.3, 1, int(draft.max()) + 1)
        if missing < 0:
            joined = np.argsort(weight[1:] + weight[:-1], kind="stable")[:-missing] + 1
            draft = draft - np.searchsorted(np.sort(joined), draft, "right").astype(np.int16)
        else:
            weight[np.bincount(draft) < 2] = 0
            if not weight.any():
                break
            heaviest = np.argsort(-weight, kind="stable")[:missing]
            draft = _halved(problem, draft, heaviest[weight[heaviest] > 0])
    return draft


def _halved(problem: Problem, draft: Shorts, stations: Ints) -> Shorts:
    order = problem.order[np.argsort(draft[problem.order], kind="stable")]
    size, station = np.bincount(draft), draft[order].astype(np.int64)
    is_late = np.arange(problem.tasks) >= (np.cumsum(size) - size // 2)[station]
    halves = np.empty(problem.tasks, np.int16)
    halves[order] = station + np.searchsorted(np.sort(stations), station + is_late)
    return halves


def laid_out(question: Question, draft: Shorts) -> Layout:
    """Each station gets a slot. While more may open, so do the gaps and the closed old ones."""
    plant, stations, olds = question.problem.plant, int(draft.max()) + 1, question.old_stations
    has_gaps = stations < question.most_places
    if plant and plant.has_ranges:  # a gap would shift the later places, so one comes at the end
        draft = draft.clip(plant.first, plant.last).astype(np.int16)
        stations, has_gaps = min(int(draft.max()) + 2, question.most_places), False
    pairs = question.matching(draft).pairs if olds else []
    slot_of_new, slot_of_old = np.zeros(stations, np.int16), np.full(olds + 1, NOWHERE)
    slots = next_old = next_new = 0
    for old, new in [*pairs, (olds, stations)]:
        unpaired = np.arange(next_new, new)
        slot_of_new[next_new:new] = slots + unpaired - next_new
        # Between two pairs, old stations go to the added ones as far as these last.
        width = max(new - next_new, old - next_old, 1) if has_gaps else new - next_new
        housed = min(width, old - next_old)
        slot_of_old[next_old : next_old + housed] = np.arange(slots, slots + housed)
        slots += width
        if new < stations:
            slot_of_new[new] = slot_of_old[old] = slots
            slots += 1
        next_old, next_new = old + 1, new + 1
    return new_layout(question, slot_of_new[draft], slot_of_old[question.present], slots)
