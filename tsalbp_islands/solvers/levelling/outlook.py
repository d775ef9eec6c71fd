"""What is left to place after each closed set, and so which labels cannot win."""

from typing import NamedTuple

import numpy as np

from tsalbp_islands.arrays import Bits, Ints, Shorts, ints
from tsalbp_islands.kernels.bitsets import copy_row, flip, new_sets
from tsalbp_islands.kernels.jit import kernel, subroutine
from tsalbp_islands.search.plant import ANYWHERE, Plant
from tsalbp_islands.solvers.exact.lattice import Lattice
from tsalbp_islands.solvers.levelling.labels import COPIES, EXTRA, PLANS, Label, Labels
from tsalbp_islands.solvers.levelling.least_cost import extra_copies_of_tasks
from tsalbp_islands.solvers.levelling.question import Cost, Question
from tsalbp_islands.solvers.work import Working

_AMPLE = 2**62
_ROUNDING = 1 - 1e-12  # keeps a bound in floating point below the true one
_WORK_PER_CALL = 2_000_000
_WORK_PER_RESOURCE = 100


class Demands(NamedTuple):
    """What the tasks left ask of a plant's line. A plain line has no rows in these."""

    left: Bits  # [set]: the tasks; no words if nothing conflicts
    last_place: Ints  # [set]: for the most urgent
    first_place: Ints  # [set]: for the one that waits longest
    extra_copies: Ints  # [set]
    own_extra_copies: Ints  # [task]
    anchors: Ints  # the places that a gap can come before, rising


class Outlook(NamedTuple):
    """The resources are time, area and the other plans' times."""

    sizes: Ints  # [task, resource]
    bins: Ints  # [resource]: the size of those that it is packed in; 1 wastes nothing
    time: Ints  # [set]: of the tasks left
    packed: Ints  # [set, resource]: their load, plus the least waste when packed from the end
    stranded: Shorts  # [set, old station]: the members left whose old station is an earlier one
    earlier: Shorts  # [task, old station]: likewise, of its own members
    moving: Shorts  # [task, stage]: its members that move
    capacity: Ints  # [closed stations, resource]: of all the others
    demands: Demands
    cycle_time: int
    area: int
    most_copies: int
    grain: float  # squares are counted in its square
    moves: int  # to beat
    extra_copies: int
    squares: float


def outlook_of(question: Question, lattice: Lattice, to_beat: Cost) -> Working[Outlook]:
    problem, room, present, task_of = question
    sets, olds, times = len(lattice.last_step), question.old_stations, problem.times
    most_copies = problem.copies if olds else min(problem.copies, 1 + to_beat.extra_copies)
    sizes = np.column_stack((times[0], problem.area, *times[1:]))
    is_area = np.arange(sizes.shape[1]) == 1
    limits = np.where(is_area, room.area, room.cycle_time)
    stations = np.arange(room.most_stations, 0, -1)[:, None]
    members = np.zeros((problem.tasks, olds + 1), np.int16)  # the first column is for NOWHERE
    np.add.at(members, (task_of, present + 1), 1)
    earlier = members.cumsum(axis=1, dtype=np.int16)
    moving = earlier[:, -1:].repeat(2 * olds + 1, axis=1)
    moving[:, 1::2] -= members[:, 1:]
    pinned, stages = task_of[question.is_pinned], 2 * present[question.is_pinned] + 1
    at_home = moving[pinned, stages]
    moving[pinned] = len(present) + 1  # more than any line moves, so its station keeps its number
    moving[pinned, stages] = at_home
    outlook = Outlook(
        sizes,
        np.where(is_area | (most_copies == 1), np.maximum(limits, 1), 1),
        ints(sets),
        ints(sets, len(limits)) + _AMPLE,
        np.zeros((sets, olds + 1), np.int16),
        earlier,
        moving,
        np.minimum(stations, _AMPLE // np.maximum(limits, 1)) * limits,
        _new_demands(question, sets),
        room.cycle_time,
        room.area,
        most_copies,
        float(question.grain if problem.plant else 1),
        *to_beat[:2],
        float(to_beat.squares // question.grain**2 if problem.plant else to_beat.squares),
    )
    outlook.packed[-1] = 0
    work_per_set = _WORK_PER_RESOURCE * len(limits) + olds
    sets_per_call = max(1, _WORK_PER_CALL // work_per_set)
    for end in range(sets, 0, -sets_per_call):
        first = max(0, end - sets_per_call)
        _look_back(problem.plant, lattice, outlook, first, end)
        yield work_per_set * (end - first)
    return outlook


def _new_demands(question: Question, sets: int) -> Demands:
    if (plant := question.problem.plant) is None:
        return Demands(new_sets(0, 0), *(ints(0) for _ in range(5)))
    left = new_sets(sets, plant.conflicts.shape[1] * bool(plant.has_conflicts.any()))
    own = extra_copies_of_tasks(question.problem)
    return Demands(left, ints(sets) + ANYWHERE, ints(sets), ints(sets), own, np.unique(plant.first))


@kernel
def _look_back(
    plant: Plant | None, lattice: Lattice, outlook: Outlook, first: int, end: int
) -> None:
    packed, stranded, sizes = outlook.packed, outlook.stranded, outlook.sizes
    for target in range(end - 1, first - 1, -1):
        step = lattice.last_step[target]
        while step:
            source, task = lattice.source[step], lattice.task[step]
            if packed[source, 0] == _AMPLE:
                outlook.time[source] = outlook.time[target] + sizes[task, 0]
                for old in range(stranded.shape[1]):
                    stranded[source, old] = stranded[target, old] + outlook.earlier[task, old]
                if plant is not None:
                    _add_demands(plant, outlook.demands, source, target, task)
            for resource in range(sizes.shape[1]):
                used, size = packed[target, resource], sizes[task, resource]
                free = -used % outlook.bins[resource]
                used += size if size <= free else free + size
                packed[source, resource] = min(packed[source, resource], used)
            step = lattice.earlier_step[step]


@subroutine
def _add_demands(plant: Plant, demands: Demands, source: int, target: int, task: int) -> None:
    demands.last_place[source] = min(demands.last_place[target], plant.last[task])
    demands.first_place[source] = max(demands.first_place[target], plant.first[task])
    demands.extra_copies[source] = demands.extra_copies[target] + demands.own_extra_copies[task]
    if demands.left.shape[1]:
        copy_row(demands.left, target, demands.left, source)
        flip(demands.left, source, task)


@subroutine
def may_win(
    plant: Plant | None, outlook: Outlook, labels: Labels, placed: int, label: Label
) -> bool:
    """A plant's label has its further columns in the row that it names."""
    copies, extra, grain = 1, 0, 1.0
    if plant is not None:
        copies, extra = labels.further[label.row, COPIES], labels.further[label.row, EXTRA]
        if label.closed - extra > outlook.demands.last_place[placed]:
            return False
        for plan in range(plant.plan_time.shape[1]):
            time = labels.further[label.row, PLANS + plan]
            needed = time + outlook.packed[placed, 2 + plan]
            capacity = outlook.capacity[label.closed - copies + 1, 0]
            if time > copies * outlook.cycle_time or needed > capacity:
                return False
        extra += max(0, outlook.demands.extra_copies[placed] - copies + 1)
        grain = outlook.grain
    before = label.closed - copies + 1
    if (
        label.time > copies * outlook.cycle_time
        or label.area > outlook.area
        or label.time + outlook.packed[placed, 0] > outlook.capacity[before, 0]
        or label.area + outlook.packed[placed, 1] > outlook.capacity[label.closed, 1]
    ):
        return False
    moves = label.moves + outlook.stranded[placed, label.stage >> 1]
    if moves != outlook.moves:
        return moves < outlook.moves
    if extra != outlook.extra_copies:
        return extra < outlook.extra_copies
    own, rest = label.time / grain, (label.time + outlook.time[placed]) / grain
    least = label.squares - own / copies * own + rest * rest / (len(outlook.capacity) - before)
    return least * _ROUNDING <= outlook.squares - 1
