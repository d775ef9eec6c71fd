"""What to show, and to search for, while no line is inside the limits."""

import numpy as np

from tsalbp_islands.search.archive import Archive
from tsalbp_islands.search.individual import Individual
from tsalbp_islands.search.targets import AXES, Target


def nearest_lines(archive: Archive) -> list[Individual]:
    """For each limit, the best line that keeps to it, or else the one that comes closest."""
    limits, ceiling = archive.question.limits, archive.question.ceiling
    if not len(archive) or archive.meets(limits):
        return []
    excess = (archive.places.T - limits).clip(0) / np.maximum(limits, 1)
    limited = [axis for axis in AXES if limits[axis] < ceiling[axis]]
    rows = {np.lexsort((excess.sum(axis=1), excess[:, axis]))[0] for axis in limited}
    return [line for row, line in enumerate(archive) if row in rows]


def nearer_targets(archive: Archive) -> list[Target]:
    """The open targets just beyond the nearest lines."""
    question, targets = archive.question, set()
    for line in nearest_lines(archive):
        place = question.place_of(line.point)
        for axis in question.axes_to_better(place):
            is_over = place[axis] > question.limits[axis]
            loosened = place.loosened_to(question.limits) if is_over else place
            targets.add(question.beyond(loosened, axis))
    return sorted(target for target in targets if not archive.refutations.covers(target))
