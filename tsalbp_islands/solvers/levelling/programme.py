"""The least cost, exactly, by dynamic programming over the closed sets.

It does not know that a limit may have to be filled, so its answer may be a bound alone.
"""

import numpy as np

from tsalbp_islands.arrays import Shorts
from tsalbp_islands.kernels.jit import kernel, subroutine
from tsalbp_islands.search.places import renumbered
from tsalbp_islands.search.plant import Plant
from tsalbp_islands.search.problem import Problem
from tsalbp_islands.solvers.exact.lattice import Lattice
from tsalbp_islands.solvers.levelling.labels import (
    A_LOAD,
    AN_ANCHOR,
    CLOSED,
    COPIES,
    CUT,
    CUTS,
    EARLIER_CUT,
    EXTRA,
    LABELS,
    MOST_PER_SET,
    MOVES,
    NEW,
    OWES,
    PLANS,
    SET,
    SETS_DONE,
    TIME,
    Label,
    Labels,
    admit,
    is_full,
    kind_of,
    new_labels,
    read,
)
from tsalbp_islands.solvers.levelling.opening import open_stations
from tsalbp_islands.solvers.levelling.outlook import Outlook, may_win, outlook_of
from tsalbp_islands.solvers.levelling.question import Choice, Question
from tsalbp_islands.solvers.work import Working

_MOST_ROWS = 2**21
_COLUMNS_IN_MOST_ROWS = 12  # wider labels get fewer rows
_WORK_PER_CALL = 5_000_000
_SET_WORK, _LABEL_WORK, _COLUMN_WORK, _COMPARISON_WORK = 100, 35, 3, 2


def least_costly(question: Question, lattice: Lattice, known: Choice) -> Working[Choice | None]:
    """`known` itself if nothing costs less, and None if memory ran out."""
    plant, sets = question.problem.plant, len(lattice.last_step)
    outlook = yield from outlook_of(question, lattice, known.cost)
    columns = PLANS + plant.plan_time.shape[1] + outlook.demands.left.shape[1] if plant else 0
    most_rows = _MOST_ROWS >> (columns // _COLUMNS_IN_MOST_ROWS).bit_length()
    labels = new_labels(sets, min(most_rows, 8 * MOST_PER_SET << sets.bit_length() // 2), columns)
    while labels.tally[SETS_DONE] < sets:
        work = _label_sets(plant, lattice, outlook, labels)
        if not work:
            return None
        yield work
    rows = np.arange(*labels.first[-3:-1]) % len(labels.rows)
    rows = rows[labels.rows[rows, CLOSED] + 1 >= question.room.fewest_stations]
    if plant:
        rows = rows[labels.further[rows, OWES] == 0]
    if not len(rows):
        return known
    extra = [labels.further[rows, EXTRA]] if plant else []
    best = rows[np.lexsort((labels.squares[rows], *extra, labels.rows[rows, MOVES]))[0]]
    found = question.rated(_line_of(question.problem, lattice, labels, best))
    return found if found.cost < known.cost else known


def _line_of(problem: Problem, lattice: Lattice, labels: Labels, row: int) -> Shorts:
    loads, cut = np.zeros(problem.tasks, np.int16), labels.rows[row, CUT]
    while labels.cuts[cut, SET]:
        _step_back(lattice, labels.cuts[cut, SET], loads)
        cut = labels.cuts[cut, EARLIER_CUT]
    line = renumbered(problem, loads - loads.min())
    assert line is not None
    return line


@kernel
def _step_back(lattice: Lattice, placed: int, line: Shorts) -> None:
    """Puts the set's tasks one station earlier."""
    while placed:
        line[lattice.task[lattice.last_step[placed]]] -= 1
        placed = lattice.source[lattice.last_step[placed]]


@kernel
def _label_sets(plant: Plant | None, lattice: Lattice, outlook: Outlook, labels: Labels) -> int:
    """Labels some more sets. Returns the work, or 0 if memory ran out."""
    first, tally, heads, work = labels.first, labels.tally, labels.heads, 0
    while work < _WORK_PER_CALL and tally[SETS_DONE] < len(lattice.last_step):
        placed = tally[SETS_DONE]
        step, oldest = lattice.last_step[placed], 0
        lists = 0
        while step:
            source = lattice.source[step]
            oldest = first[2 * source]  # the steps come with falling sources
            for each in range(2 * source, 2 * source + 2):
                heads[lists, 0], heads[lists, 1] = first[each], first[each + 1]
                heads[lists, 2] = lattice.task[step]
                lists += first[each] < first[each + 1]
            step = lattice.earlier_step[step]
        has_rows = tally[LABELS] + MOST_PER_SET - oldest <= len(labels.rows)
        if not has_rows or tally[CUTS] + MOST_PER_SET > len(labels.cuts):
            return 0
        work += _SET_WORK + _extend(plant, outlook, labels, placed, lists)
        first[2 * placed + 1] = tally[LABELS]
        work += open_stations(plant, outlook, labels, placed)
        first[2 * placed + 2] = tally[LABELS]
        if is_full(labels, placed):
            return 0
        tally[SETS_DONE] += 1
    return work


@subroutine
def _extend(plant: Plant | None, outlook: Outlook, labels: Labels, placed: int, lists: int) -> int:
    """Merges the lists of the sets before, each with its task added. Returns the work."""
    rows, heads, ring = labels.rows, labels.heads, len(labels.rows) - 1
    sizes, work, rivals, rivals_kind = outlook.sizes, 0, 0, -1
    while lists and not is_full(labels, placed):
        head, kind, time = 0, 2**62, 0
        for other in range(lists):
            row = heads[other, 0] & ring
            its_kind = kind_of(plant, labels, row)
            its_time = rows[row, TIME] + sizes[heads[other, 2], 0]
            if its_kind < kind or (its_kind == kind and its_time < time):
                head, kind, time = other, its_kind, its_time
        before, task = read(labels, heads[head, 0]), heads[head, 2]
        heads[head, 0] += 1
        if heads[head, 0] == heads[head, 1]:
            lists -= 1
            for column in range(3):
                heads[head, column] = heads[lists, column]
        work += _LABEL_WORK
        if before.closed < 0:
            continue
        squares = float(sizes[task, 0]) * (time + before.time)
        if plant is not None:
            work += _COLUMN_WORK * labels.further.shape[1]
            if not _join(plant, outlook, labels, placed, before, task):
                continue
            share = sizes[task, 0] / outlook.grain / labels.further[NEW, COPIES]
            squares = share * ((time + before.time) / outlook.grain)
        area, squares = before.area + sizes[task, 1], before.squares + squares
        moves = before.moves + outlook.moving[task, before.stage]
        label = Label(before.closed, before.stage, time, area, moves, before.cut, squares, NEW)
        if may_win(plant, outlook, labels, placed, label):
            if kind != rivals_kind:
                rivals, rivals_kind = labels.tally[LABELS], kind
            work += _COMPARISON_WORK * admit(plant, labels, rivals, label)
    return work


@subroutine
def _join(
    plant: Plant, outlook: Outlook, labels: Labels, placed: int, before: Label, task: int
) -> bool:
    """Fills the new label's further columns. False if the task's rules keep it out."""
    further, row, left = labels.further, before.row, outlook.demands.left
    place, barred = before.closed - further[row, EXTRA], PLANS + plant.plan_time.shape[1]
    if plant.first[task] > place:
        return False
    if left.shape[1] and further[row, barred + (task >> 6)] >> (task & 63) & 1:
        return False
    fullest = before.time + outlook.sizes[task, 0]
    for column in range(PLANS, barred):
        further[NEW, column] = further[row, column] + plant.plan_time[task, column - PLANS]
        fullest = max(fullest, further[NEW, column])
    for word in range(left.shape[1]):
        rivals = further[row, barred + word] | np.int64(plant.conflicts[task, word])
        further[NEW, barred + word] = rivals & np.int64(left[placed, word])
    needs_copies = fullest > (further[row, COPIES] - 1) * outlook.cycle_time
    paid = AN_ANCHOR * (plant.first[task] == place) | A_LOAD * needs_copies
    further[NEW, EXTRA], further[NEW, COPIES] = further[row, EXTRA], further[row, COPIES]
    further[NEW, OWES] = further[row, OWES] & ~paid
    return True
