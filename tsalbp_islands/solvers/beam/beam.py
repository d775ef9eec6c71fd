"""One pass of beam search, station by station.

Only loads that cannot be bettered are tried. So a pass that had to drop nothing has seen a line
if there is one, and otherwise proves that there is none. Under a plant's rules it only seeks lines.
"""

from typing import NamedTuple

import numpy as np

from tsalbp_islands.arrays import Bits, Ints, Shorts, as_bits, as_flags, ints
from tsalbp_islands.kernels.bitsets import copy_row, is_empty, same_rows, words_for
from tsalbp_islands.kernels.jit import kernel, passage, subroutine
from tsalbp_islands.kernels.rules import most_copies, work_per_join
from tsalbp_islands.solvers.stations.layer import (
    Layer,
    States,
    bucket_of,
    copy_state,
    is_full,
    layer_at,
    new_layer,
    new_states,
    offer,
    take_worst,
)
from tsalbp_islands.solvers.stations.loads import Descent, extend, new_descent
from tsalbp_islands.solvers.stations.tables import Tables
from tsalbp_islands.solvers.work import Working

_STATION, _PARENT, _PARENTS, _DROPPED, _IS_OVER, _IS_COMPLETE, _BEST_ROW = range(7)
_NO_ROW = -1
_MEMORY_BYTES = 64 * 2**20
_LOOKUP_ROWS = 2**19
_MOST_NODES = 1_000_000  # for one parent, which cannot be interrupted
_WORK_PER_CALL = 2_000_000
_SETUP_WORK, _SETUP_WORK_PER_TASK = 500_000, 300


class Breadth(NamedTuple):
    width: int
    children: int  # kept of one parent when the beam is full; fewer parents get more each
    nodes: int  # likewise, visited for one parent
    branch_share: float = 1.0


class Pass(NamedTuple):
    assignment: Shorts  # if it is not complete, the last place holds all that was left
    settled: int  # the places before that one
    is_complete: bool
    is_exhaustive: bool


class Beam(NamedTuple):
    parents: States
    children: Layer  # of one parent
    following: Layer  # a ring: a load of several copies ends several stations on
    past_placed: Bits  # [station * width + row]
    past_parent: Ints  # a row of the past, or _NO_ROW
    past_lookup: Ints  # from a hash to one more than a row of the past, or 0
    progress: Ints


def node_work(tasks: int) -> int:
    return 22 + 2 * words_for(tasks)


def widest(tasks: int, stations: int) -> int:
    row_bytes = 8 * (words_for(tasks) + 1)
    return max(1, _MEMORY_BYTES // (row_bytes * (stations + 6) + 400))


def run_beam(tables: Tables, breadth: Breadth) -> Working[Pass]:
    problem, tasks, stations = tables.graph.problem, len(tables.value), len(tables.due)
    width = min(breadth.width, widest(tasks, stations + 3 * (problem.copies - 1)))
    beam = Beam(
        new_states(width, tasks),
        new_layer(width, tasks),
        new_layer(width, tasks, ring=(problem.copies,)),
        np.empty((stations * width, words_for(tasks)), np.uint64),
        np.empty(stations * width, np.int64),
        ints(min(_LOOKUP_ROWS, 1 << (stations * width).bit_length())),
        ints(7),
    )
    descent = new_descent(problem, breadth.branch_share)
    rule_work = work_per_join(problem)
    yield _SETUP_WORK + _SETUP_WORK_PER_TASK * tasks
    _begin(tables, beam)
    while not beam.progress[_IS_OVER]:
        nodes = _advance(tables, breadth, descent, beam, _WORK_PER_CALL // node_work(tasks))
        yield (node_work(tasks) + rule_work) * nodes
    assignment = _trace_back(beam, tasks)
    is_complete, is_whole = bool(beam.progress[_IS_COMPLETE]), not beam.progress[_DROPPED]
    return Pass(assignment, int(assignment.max()), is_complete, is_whole and not problem.plant)


def _begin(tables: Tables, beam: Beam) -> None:
    start = tables.graph.problem.predecessor_start
    beam.parents.ready[0] = as_bits((start[1:] == start[:-1])[tables.by_rank])
    beam.progress[_PARENTS], beam.progress[_BEST_ROW] = 1, _NO_ROW


def _trace_back(beam: Beam, tasks: int) -> Shorts:
    """The best line. Its last place takes what is left, if anything is."""
    row, rows = beam.progress[_BEST_ROW], []
    while row != _NO_ROW:
        rows.append(row)
        row = beam.past_parent[row]
    assignment = np.full(tasks, len(rows), np.int16)
    for first in range(0, len(rows), 256):  # in blocks, to keep a long line's memory small
        placed = as_flags(beam.past_placed[rows[first : first + 256]], tasks)
        assignment -= placed.sum(axis=0, dtype=np.int16)
    return assignment


@kernel
def _advance(
    tables: Tables, breadth: Breadth, descent: Descent, beam: Beam, node_quota: int
) -> int:
    progress, nodes = beam.progress, 0
    while nodes < node_quota and not progress[_IS_OVER]:
        if progress[_PARENT] == progress[_PARENTS]:
            _close_station(tables, beam)
            continue
        end = min(len(tables.due), progress[_STATION] + most_copies(tables.graph.problem.plant))
        for last in range(progress[_STATION], end):
            nodes += _add_children(tables, breadth, descent, beam, last)
        progress[_PARENT] += 1
    return nodes


@passage
def _add_children(tables: Tables, breadth: Breadth, descent: Descent, beam: Beam, last: int) -> int:
    """Those of the present parent whose copies reach to the station `last`. Returns the nodes."""
    progress, children, following = beam.progress, beam.children, layer_at(beam.following, last)
    parent, parents, at = progress[_PARENT], progress[_PARENTS], progress[_STATION]
    width = following.size[1]
    children.size[1] = min(width, breadth.children * width // parents)
    descent.deadline[0] = min(_MOST_NODES, breadth.nodes * width // parents)
    descent.child.parent[0] = (at - 1) * width + parent if at else _NO_ROW
    nodes, is_whole = extend(tables, descent, beam.parents, parent, (at, last), following, children)
    for row in range(children.size[0]):
        only_waits = children.states.value[row] == beam.parents.value[parent]
        if only_waits or not _was_reached_sooner(beam, row):
            offer(following, children.states, row)
    if not is_whole or is_full(children) or is_full(following):
        progress[_DROPPED] = 1
    nodes += 2 * children.size[0]
    children.size[0] = 0
    return nodes


@subroutine
def _was_reached_sooner(beam: Beam, row: int) -> bool:
    states = beam.children.states
    past = beam.past_lookup[bucket_of(states.value[row], beam.past_lookup)]
    return past > 0 and same_rows(beam.past_placed, past - 1, states.placed, row)


@passage
def _close_station(tables: Tables, beam: Beam) -> None:
    """The best come first among the new parents, so that they raise the floor for the rest."""
    progress, parents = beam.progress, beam.parents
    following = layer_at(beam.following, progress[_STATION])
    count, first = following.size[0], progress[_STATION] * len(parents.value)
    for row in range(count - 1, -1, -1):
        copy_state(following.states, take_worst(following), parents, row)
        copy_row(parents.placed, row, beam.past_placed, first + row)
        beam.past_parent[first + row] = parents.parent[row]
        beam.past_lookup[bucket_of(parents.value[row], beam.past_lookup)] = first + row + 1
        is_complete = is_empty(parents.ready, row)
        if is_complete or not progress[_IS_COMPLETE]:  # values can be negative
            progress[_BEST_ROW], progress[_IS_COMPLETE] = first + row, is_complete
    progress[_STATION] += 1
    progress[_PARENT], progress[_PARENTS] = 0, count
    for layer in range(len(beam.following.size)):
        count += beam.following.size[layer, 0]
    if count == 0 or progress[_IS_COMPLETE] or progress[_STATION] == len(tables.due):
        progress[_IS_OVER] = 1
