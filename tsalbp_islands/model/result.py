"""What a run found."""

from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple, Self

from tsalbp_islands.model.instance import Instance
from tsalbp_islands.model.numbers import plain
from tsalbp_islands.model.solution import Solution
from tsalbp_islands.model.task import RULES, rules_of

FRONT_FORMAT = 1
NO_CYCLE_TIME_HELD = "Cycle time: minimised"  # the note by which a workbook tells `verify`
STARTING_LINE = "Starting line"  # the sheet that is none of its solutions


class _Entry(NamedTuple):
    seconds: float
    stations: int
    area: float
    island: int  # -1 for a line that the user gave


class Improvement(_Entry):
    """A point that entered the front. Replaying these gives the front at any time."""

    cycle_time: float  # not in the tuple, which programs unpack into four names

    def __new__(
        cls, seconds: float, stations: int, area: float, island: int, cycle_time: float = 0.0
    ) -> Self:
        improvement = super().__new__(cls, seconds, stations, area, island)
        improvement.cycle_time = cycle_time
        return improvement


class Standing(NamedTuple):
    """How far the front was from proven."""

    seconds: float
    open_points: int  # targets beside the front that are neither met nor refuted
    gap: float  # the mean share of the last objective that the bounds leave in doubt


@dataclass(frozen=True, kw_only=True)
class IslandSummary:
    island: int
    alpha: tuple[float, ...]  # one value, or several on a lone island
    generations: int
    evaluations: int
    search_seconds: float
    last_contact: float  # Unix time
    improvements: int  # points that it was first to bring to the front
    front_points: int  # those of them that are still on it


@dataclass(frozen=True, kw_only=True)
class Result:
    """The front of a run, by stations, then cycle time, then area, and how it was found."""

    instance: Instance
    front: tuple[Solution, ...]  # inside the limits
    algorithm: str
    ranks: int
    seed: int
    search_seconds: float
    generations: int
    evaluations: int
    # "time", "generations", "proven", "signal", "allocation" or "error"; "running" until then
    stop_reason: str
    proven: bool  # `front` is the whole optimal front; if it is empty, nothing fits
    stations_bound: int  # no line has fewer stations
    minimise: tuple[str, ...] = ("stations", "area")  # never "area" on a time-only line
    prefer: str = "none"  # or "even" or "few-moves": the choice among equally good lines
    max_stations: int | None = None
    max_cycle_time: float | None = None
    max_area: float | None = None
    nearest: tuple[Solution, ...] = ()  # the closest lines outside the limits, if none is inside
    start_line: Solution | None = None  # the line that the user gave to start from
    start_numbers: tuple[int, ...] = ()  # what the user's table calls its stations 1, 2, ...
    history: tuple[Improvement, ...] = field(default=(), repr=False)
    closing: tuple[Standing, ...] = field(default=(), repr=False)  # the last is the present one
    islands: tuple[IslandSummary, ...] = field(default=(), repr=False)

    @property
    def held_cycle_time(self) -> Decimal | None:
        """None where the cycle time is minimised, even if the instance states one."""
        return None if "cycle_time" in self.minimise else self.instance.cycle_time


def front_document(result: Result) -> dict[str, Any]:
    """The contents of `front.json`."""
    return {
        "format": FRONT_FORMAT,
        "instance": result.instance.name,
        "cycle_time": result.held_cycle_time and plain(result.held_cycle_time),
        "minimise": list(result.minimise),
        "prefer": result.prefer,
        "time_only": not result.instance.has_areas,
        "algorithm": result.algorithm,
        "ranks": result.ranks,
        "seed": result.seed,
        "search_seconds": round(result.search_seconds, 3),
        "generations": result.generations,
        "evaluations": result.evaluations,
        "stop_reason": result.stop_reason,
        "proven": result.proven,
        "stations_bound": result.stations_bound,
        "max_stations": result.max_stations,
        "max_cycle_time": result.max_cycle_time,
        "max_area": result.max_area,
        **plant_document(result.instance),
        "solutions": [_solution_document(solution) for solution in result.front],
        "nearest": [_solution_document(solution) for solution in result.nearest],
    }


def plant_document(instance: Instance) -> dict[str, Any]:
    """What a line is held to besides the cycle time and the precedences."""
    names = [model.name for model in instance.models]
    rules = Counter(rule for task in instance.tasks for rule in rules_of(task))
    return {
        "models": names,
        "plans": [
            {"name": plan.name, "demand": dict(zip(names, map(plain, plan.demand), strict=False))}
            for plan in instance.plans
        ],
        "overload": None if instance.overload is None else plain(instance.overload),
        "parallel": instance.parallel,
        "rules": {rule: rules[rule] for rule in RULES if rules[rule]},
    }


def _solution_document(solution: Solution) -> dict[str, Any]:
    return {
        "stations": solution.stations,
        "cycle_time": solution.cycle_time,
        "area": solution.area,
        "cycle_time_bound": solution.cycle_time_bound,
        "area_bound": solution.area_bound,
        "optimal": solution.optimal,
        "moves": solution.moves,
        "moves_proven": solution.moves_proven,
        "even_proven": solution.even_proven,
        "overloads": solution.overloads and solution.overloads._asdict(),
        "copies": list(solution.copies),
        "assignment": dict(solution.assignment),
    }
