"""Which variant of the problem is asked, in the search's units."""

from typing import NamedTuple

from tsalbp_islands.config import Config
from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.instance import Instance, scaled
from tsalbp_islands.model.numbers import steps_within
from tsalbp_islands.model.paces import Paces
from tsalbp_islands.search.problem import Problem
from tsalbp_islands.search.targets import AXES, CYCLE_TIME, UNREACHED, Target


class Question(NamedTuple):
    """A variant says only which of a target's three numbers move. The limits hold the others."""

    minimised: tuple[int, ...]  # axes
    limits: Target  # never above the ceiling
    ceiling: Target  # every line keeps to it, even one outside the limits
    least_stations: int = 1  # a line of fewer is spread over this many
    paces: Paces = Paces()

    def place_of(self, point: Target) -> Target:
        """Where a point counts on the front: nothing is gained below a limit that is held."""
        if self.paces.units:
            point = point.moved(CYCLE_TIME, self.paces.rung(point.cycle_time))
        return Target._make(
            point[axis] if axis in self.minimised else max(point[axis], self.limits[axis])
            for axis in AXES
        )

    def beyond(self, place: Target, axis: int) -> Target:
        """The loosest target that is better than a place on this axis."""
        if axis == CYCLE_TIME:
            return place.moved(axis, self.paces.rung_below(place.cycle_time))
        return place.tightened(axis)

    def axes_to_better(self, place: Target) -> list[int]:
        return [axis for axis in AXES if axis in self.minimised or place[axis] > self.limits[axis]]


def question_of(instance: Instance, problem: Problem, config: Config) -> Question:
    _check(instance, problem, config)
    line, objectives = scaled(instance), config.objectives
    longest = line.paces.rung(max(1, problem.all_work))
    cycle_time = longest if "cycle_time" in objectives else line.cycle_time
    ceiling = Target(problem.most_stations, cycle_time, sum(line.areas))
    slowest = config.cycle_time_limit(instance.unit_seconds)
    given = Target(
        config.stations or config.max_stations or UNREACHED,
        UNREACHED if slowest is None else line.paces.within(slowest),
        UNREACHED if config.max_area is None else steps_within(config.max_area, line.area_step),
    )
    limits = Target._make(map(min, given, ceiling))
    minimised = tuple(axis for axis in AXES if Target._fields[axis] in objectives)
    has_given_stations = config.stations and "stations" not in objectives
    least_stations = limits.stations if has_given_stations else 1
    return Question(minimised, limits, ceiling, least_stations, line.paces)


def _check(instance: Instance, problem: Problem, config: Config) -> None:
    holds_cycle_time = "cycle_time" not in config.objectives
    if holds_cycle_time and config.max_cycle_time is not None:
        raise InputError(
            "--max-cycle-time limits a cycle time that is minimised; "
            "add cycle-time to --minimise, or hold it with --cycle-time"
        )
    if holds_cycle_time and instance.cycle_time is None:
        advice = "give one with --cycle-time, or give --stations to minimise it"
        lines = [f"{instance.name} has no cycle time; {advice}", *instance.notes]
        raise InputError("\n  ".join(lines))
    if config.stations and config.max_stations and config.stations > config.max_stations:
        raise InputError(
            f"--stations is {config.stations}, above --max-stations {config.max_stations}"
        )
    if config.algorithm != "memetic" and problem.plant:
        raise InputError(
            f"the algorithm {config.algorithm} was not made for demand plans, rules on tasks or "
            "parallel stations; leave out --algorithm"
        )
    wanted = ",".join(config.objectives).replace("_", "-") or "none"
    is_papers = wanted == "stations,area" or (wanted == "stations" and not instance.has_areas)
    if config.algorithm != "memetic" and not is_papers:
        raise InputError(
            f"the algorithm {config.algorithm} was made for --minimise stations,area, "
            f"not {wanted}; leave out --algorithm"
        )
