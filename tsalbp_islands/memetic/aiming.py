"""The lie of the open corners: which way each moves, how far it might, and where to aim."""

import numpy as np

from tsalbp_islands.arrays import Floats, Ints
from tsalbp_islands.search.archive import Archive
from tsalbp_islands.search.points import each_within_each, table_of
from tsalbp_islands.search.question import Question
from tsalbp_islands.search.targets import AREA, CYCLE_TIME, STATIONS, Target
from tsalbp_islands.solvers.work import log_uniform

_MOST_LIKELY_RATIO = 2  # of a best cycle time to its bound
_LOWER_RUNG_SHARE = 0.4
_BITS_OF_A_ROW = 6


def sizes_that_move(question: Question) -> list[int]:
    """Stations fall one at a time. On these axes a line may gain many steps at once."""
    moving = [axis for axis in question.minimised if axis != STATIONS and question.ceiling[axis]]
    return moving or [AREA]


def heading(question: Question, corner: Target) -> int:
    """The axis along which a corner is pushed: the area, unless no line limits that yet."""
    axes = sizes_that_move(question)
    return axes[0] if corner.area >= question.limits.area else axes[-1]


def rows_of(question: Question, corners: Ints) -> Ints:
    """What stays the same while each corner is pushed, so that it keeps its record.

    Where both sizes move, corners come and go too fast for that, and like cycle times share a row.
    """
    axes, rows = sizes_that_move(question), corners.copy()
    headings = np.where(corners[AREA] >= question.limits.area, axes[0], axes[-1])
    if len(axes) > 1:
        dropped = np.maximum(np.frexp(rows[CYCLE_TIME])[1] - _BITS_OF_A_ROW, 0)
        rows[CYCLE_TIME] = (dropped << _BITS_OF_A_ROW - 1) + (rows[CYCLE_TIME] >> dropped)
    rows[headings, np.arange(len(headings))] = -1
    return rows


def floors(archive: Archive, axis: int, corners: Ints) -> Ints:
    """The least worth aiming at: the bound, or the size of the next line along the front."""
    if axis not in archive.question.minimised:
        return corners[axis]
    beside = corners + 1
    beside[axis] -= 1
    is_next = each_within_each(archive.places, beside)
    following = np.where(is_next, archive.places[axis, :, None], 0).max(axis=0, initial=0)
    return np.maximum(archive.refutations.bounds(axis, corners), following)


def room(archive: Archive, corners: Ints) -> Floats:
    """The share by which a line at each corner might better the front."""
    axes = sizes_that_move(archive.question)
    shares = [1 - floors(archive, axis, corners) / (corners[axis] + 1) for axis in axes]
    return np.prod(shares, axis=0) ** (1 / len(axes))


def leap_from(archive: Archive, corner: Target) -> Target:
    axis = heading(archive.question, corner)
    if axis not in archive.question.minimised:
        return corner
    return corner.moved(axis, archive.refutations.bound(axis, corner))


def rung_below(archive: Archive, corner: Target, rng: np.random.Generator) -> Target:
    """The corner, or a round number below it, which stays the same while the two ends close in."""
    axis = heading(archive.question, corner)
    floor, rung = int(floors(archive, axis, table_of([corner]))[0]), corner[axis]
    while rung > floor and rng.random() < _LOWER_RUNG_SHARE:
        low_bits = max(0, (floor ^ (rung - 1)).bit_length() - 1)
        rung = (rung - 1) >> low_bits << low_bits
    return corner.moved(axis, rung)


def step_from(archive: Archive, corner: Target, rng: np.random.Generator) -> Target:
    """Small steps are the likeliest to succeed, and large ones save many small ones."""
    axis = heading(archive.question, corner)
    if axis == AREA and corner.cycle_time < archive.question.limits.cycle_time:
        axis = int(rng.choice(sizes_that_move(archive.question)))
    floor, most = int(floors(archive, axis, table_of([corner]))[0]), corner[axis]
    if len(sizes_that_move(archive.question)) > 1:  # the next line is too close to be a guide
        floor = archive.refutations.bound(axis, corner)
    if axis == CYCLE_TIME and rng.random() < 0.5:  # at first, a corner allows all the work
        most = min(most, _MOST_LIKELY_RATIO * floor)
    step = int(log_uniform(rng, 1, most - floor + 2))
    return corner.moved(axis, max(floor, most + 1 - step))
