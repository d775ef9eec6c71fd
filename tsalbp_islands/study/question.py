"""What a front is the answer to. Only answers to the same question can be compared."""

from typing import NamedTuple

from tsalbp_islands.model.result import Improvement, Result
from tsalbp_islands.model.solution import Solution
from tsalbp_islands.model.words import joined
from tsalbp_islands.report.objectives import AREA, STATIONS, Objective, minimised, varying
from tsalbp_islands.report.text import exact
from tsalbp_islands.study.indicators import Point

Axes = tuple[Objective, ...]
USUAL_AXES = STATIONS, AREA


class Question(NamedTuple):
    axes: Axes = USUAL_AXES  # the numbers of a point
    held: tuple[tuple[Objective, float], ...] = ()  # the limits on the others

    def __str__(self) -> str:
        goal = f"the least {joined([axis.noun for axis in self.axes])}" if self.axes else "any line"
        limits = joined([f"{each.noun} at most {exact(limit)}" for each, limit in self.held])
        return f"{goal} with {limits}" if limits else goal

    def point_of(self, line: Solution | Improvement) -> Point:
        return tuple(axis.of(line) for axis in self.axes)


def question_of(result: Result) -> Question:
    """A cycle time that is held is left out: it belongs to the instance."""
    axes = tuple(minimised(result))
    if axes == (STATIONS,) and result.held_cycle_time and not result.instance.has_areas:
        return Question()  # text files give such a line an area of 0
    limits = [(each, each.limit(result)) for each in varying(result) if each not in axes]
    return Question(axes, tuple((each, limit) for each, limit in limits if limit is not None))
