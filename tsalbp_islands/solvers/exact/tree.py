"""Branch, bound and remember (Sewell and Jacobson, 2012), from either end of the line or both.

The best open state of each depth in turn gets some more of its children. When memory is full, a
child is searched at once, depth first, and kept only in a cache. The parts of a cut tree are always
searched depth first, for the sake of their dead ends.
"""

from typing import NamedTuple

import numpy as np

from tsalbp_islands.arrays import Bits, Ints, ints
from tsalbp_islands.kernels.bitsets import ONE, copy_row, lowest_item, same_rows, words_for
from tsalbp_islands.kernels.jit import kernel, subroutine
from tsalbp_islands.kernels.rules import has_ranges, most_copies
from tsalbp_islands.search.targets import UNREACHED
from tsalbp_islands.solvers.exact.branching import FINISHED, Branching, branch
from tsalbp_islands.solvers.exact.candidates import Site
from tsalbp_islands.solvers.exact.measures import Measures
from tsalbp_islands.solvers.exact.memory import (
    BACK,
    END,
    EXTRA,
    FRONT,
    MORE,
    NONE,
    PARENT,
    PAUSE,
    PRIORITY,
    Memory,
    depth_of,
    enlarged,
    enter,
    is_as_good,
    is_new_to_cache,
    most_rows,
    new_memory,
    pop,
    push,
    slot_of,
)
from tsalbp_islands.solvers.exact.question import End, Question
from tsalbp_islands.solvers.exact.slack import Slack, is_wasteful, new_slack, survey

EITHER = 2  # beside FRONT and BACK: each state grows at the end that has fewer loads
ROWS, _DEPTH, DEPTHS, _DIVE, LAST, FOUND, IS_OVER = range(7)  # only so many DEPTHS are visited
_ROOT = 1
_FIRST = 2**30  # a priority above all others
_FIRST_ROWS = 2048
_WORK_PER_VISIT, _WORK_PER_CHILD = 600, 300


class Style(NamedTuple):
    end: int
    loads: int  # the most that one visit to a state finds
    nodes: int  # and the most that it tries
    patience: int  # what a state loses in priority with each visit
    is_depth_first: bool = False  # a state is then remembered from its first visit, not its birth


class Tree(NamedTuple):
    style: Style
    value: Ints  # a state's priority is the sum over its tasks
    memory: Memory
    progress: Ints
    slack: Slack
    most_remembered: int


def new_tree(question: Question, style: Style, value: Ints, most_bytes: int) -> Tree:
    """Its memory starts small, as most searches are."""
    most = max(2, most_rows(len(value), most_bytes) * 3 // 4)
    memory = new_memory(words_for(len(value)), question.stations + 1, *_sizes(_FIRST_ROWS, most))
    memory.heaps[0], memory.states[_ROOT, END] = _ROOT, style.end
    progress = ints(7)
    progress[ROWS], progress[LAST], progress[DEPTHS] = _ROOT + 1, _ROOT, len(memory.heaps)
    return Tree(style, value, memory, progress, new_slack(question), most)


def with_room(tree: Tree, rows: int = 0) -> Tree:
    """To be called before `grow`, which stops short of filling a memory that may be enlarged."""
    while tree.progress[ROWS] + rows >= _pause_row(tree):
        sizes = _sizes(2 * tree.memory.remembered, tree.most_remembered)
        tree = tree._replace(memory=enlarged(tree.memory, *sizes))
    return tree


def _sizes(wanted: int, most: int) -> tuple[int, int]:
    """The rows to remember, and those of the cache, which only the largest memory needs."""
    return (wanted, 0) if 2 * wanted <= most else (most, most // 3 + 1)


def _pause_row(tree: Tree) -> int:
    remembered = tree.memory.remembered
    return remembered - tree.style.loads if remembered < tree.most_remembered else remembered + 1


def grow(
    question: Question,
    tree: Tree,
    own: tuple[Branching, Branching],
    quota: int,
    rows: int = UNREACHED,
) -> int:
    """Visits states until the work or the rows are used up, or it is over. Returns the work."""
    return _grow(question.ends, question.measures, tree, own, quota, min(rows, _pause_row(tree)))


@kernel
def _grow(
    ends: tuple[End, End],
    measures: Measures,
    tree: Tree,
    own: tuple[Branching, Branching],
    quota: int,
    pause_row: int,
) -> int:
    memory, progress, states, work = tree.memory, tree.progress, tree.memory.states, 0
    plant = ends[FRONT].graph.problem.plant
    counts_places = has_ranges(plant)
    while work < quota and progress[ROWS] < pause_row:
        row = _next_state(tree)
        if row == NONE:
            progress[IS_OVER] = 1
            break
        tasks, idle_time, idle_area = survey(ends, measures, tree.slack, memory, row)
        work += _WORK_PER_VISIT + tasks * (12 + measures.used[0] // 2) + 8 * len(memory.heaps)
        if tasks == 0:
            progress[FOUND], progress[IS_OVER] = row, 1
            break
        if idle_time < 0:
            states[row, PAUSE] = FINISHED
            continue
        progress[LAST] = row
        room = memory.remembered - progress[ROWS]
        most_loads = max(1, min(tree.style.loads, room))
        copies = 1 + states[row, MORE]
        idle_area -= (copies - 1) * ends[FRONT].most_area
        end, loads, pause, least = FRONT, 0, FINISHED, np.inf
        for side in range(2):
            if states[row, END] == 1 - side or least == 0:
                continue
            copy_row(memory.placed, row, own[side].sets, 0)
            copy_row(memory.paused, row, own[side].paused, 0)
            station, start = states[row, side], states[row, PAUSE]
            found, stop, done = branch(
                ends[side],
                Site(station + copies - 1, station - states[row, EXTRA], copies),
                idle_time,
                idle_area,
                start,
                most_loads,
                tree.style.nodes,
                own[side],
            )
            work += done
            size = found if stop == FINISHED else 2 * most_loads + done / (found + 1)
            if size < least:
                end, loads, pause, least = side, found, stop, size
        sets = own[end].sets
        states[row, END], states[row, PAUSE] = end, pause
        copy_row(sets, 0, memory.paused, row)
        for load in range(1, loads + 1):
            _add_child(measures, tree, row, sets, load, counts_places)
        work += loads * (_WORK_PER_CHILD + 2 * measures.used[0])
        stations_left = len(memory.heaps) - 1 - depth_of(memory, row)
        if pause == FINISHED and copies < min(most_copies(plant), stations_left):
            states[row, PAUSE], states[row, MORE] = 0, copies
        if states[row, PAUSE] != FINISHED and row < memory.remembered:
            priority = max(-_FIRST, states[row, PRIORITY] - tree.style.patience)
            states[row, PRIORITY] = _FIRST if tree.style.is_depth_first else priority
            push(memory, depth_of(memory, row), row)
    return work


@subroutine
def _next_state(tree: Tree) -> int:
    memory, progress = tree.memory, tree.progress
    while progress[_DIVE] >= memory.remembered:
        if memory.states[progress[_DIVE], PAUSE] != FINISHED:
            return progress[_DIVE]
        progress[_DIVE] = memory.states[progress[_DIVE], PARENT]
    for deepest in range(progress[DEPTHS] - 1, -1, -1):
        progress[_DEPTH] = (progress[_DEPTH] + 1) % progress[DEPTHS]
        depth = deepest if tree.style.is_depth_first else progress[_DEPTH]
        while memory.heaps[depth]:
            row = pop(memory, depth)
            waits = same_rows(memory.placed, memory.states[row, PARENT], memory.placed, row)
            if waits or enter(memory, row) == row:
                return row
            memory.states[row, PAUSE] = FINISHED  # another state of its tasks is as good
    return NONE


@kernel
def _add_child(
    measures: Measures, tree: Tree, parent: int, sets: Bits, load: int, counts_places: bool
) -> None:
    memory, states, more = tree.memory, tree.memory.states, tree.memory.states[parent, MORE]
    depth, extra = depth_of(memory, parent) + 1 + more, states[parent, EXTRA] + more * counts_places
    if is_wasteful(measures, tree.slack, memory, parent, sets, load):
        return
    # A station that a range leaves empty gives its parent's tasks again, and must not yield to it.
    is_empty, slot = same_rows(memory.placed, parent, sets, load), slot_of(memory, sets, load)
    if not is_empty and memory.table[slot] and is_as_good(memory, memory.table[slot], depth, extra):
        return
    is_remembered = tree.progress[ROWS] < memory.remembered
    if not (is_remembered or is_empty or is_new_to_cache(memory, sets, load, depth, extra)):
        return
    row, priority = tree.progress[ROWS] if is_remembered else memory.remembered + depth, 0
    copy_row(sets, load, memory.placed, row)
    states[row, FRONT], states[row, BACK] = states[parent, FRONT], states[parent, BACK]
    states[row, states[parent, END]] += 1 + more
    states[row, END], states[row, PAUSE], states[row, PARENT] = tree.style.end, 0, parent
    states[row, MORE], states[row, EXTRA] = 0, extra
    if not is_remembered:
        tree.progress[_DIVE] = row
        return
    for word in range(sets.shape[1]):
        bits = sets[load, word]
        while bits:
            priority += tree.value[lowest_item(word, bits)]
            bits &= bits - ONE
    states[row, PRIORITY] = priority
    if not (is_empty or tree.style.is_depth_first):
        memory.table[slot] = row
    tree.progress[ROWS] += 1
    push(memory, depth, row)
