"""All that rank 0 knows about a run, and that a checkpoint holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from tsalbp_islands.arrays import Shorts, State
from tsalbp_islands.config import Config
from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.instance import (
    Instance,
    changed,
    check_station_limit,
    scaled,
    with_cycle_time,
)
from tsalbp_islands.model.places import group_places, task_places
from tsalbp_islands.model.result import Standing
from tsalbp_islands.model.solution import Solution, violations
from tsalbp_islands.model.stations import Stations
from tsalbp_islands.runs.closing import record_standing
from tsalbp_islands.search.archive import Archive, News
from tsalbp_islands.search.individual import GIVEN, individual_of
from tsalbp_islands.search.interface import setting_of
from tsalbp_islands.search.targets import Target


class Entry(NamedTuple):
    """A line that moved the front."""

    seconds: float
    stations: int
    cycle_time: int
    area: int
    island: int


class Choice(NamedTuple):
    """The line that is reported for a place on the front."""

    assignment: Shorts
    even_proven: bool = False
    moves_proven: bool = False


class Snapshot(NamedTuple):
    search: State
    archive: State | None = None  # the island's own, where the master's would not do in its place


class Effort(NamedTuple):
    generations: int = 0
    evaluations: int = 0
    search_seconds: float = 0.0


@dataclass
class IslandRecord:
    effort: Effort = field(default_factory=Effort)
    last_contact: float = 0.0  # Unix time
    snapshot: Snapshot | None = None


@dataclass
class Run:
    instance: Instance
    config: Config
    archive: Archive
    islands: list[IslandRecord] = field(default_factory=list)
    history: list[Entry] = field(default_factory=list)
    closing: list[Standing] = field(default_factory=list)
    search_seconds: float = 0.0
    stop_reason: str = "running"
    retired_evaluations: int = 0  # by islands that a resume on fewer ranks left out
    start_line: Shorts | None = None  # a place for each task, where all else has one for a group
    start_numbers: tuple[int, ...] = ()  # the plant's own for its stations, such as 10, 20 and 30
    start_copies: tuple[int, ...] = ()
    choices: dict[Target, Choice] = field(default_factory=dict)  # by place, under the preference
    has_chosen: bool = False  # since the search last went on

    @property
    def preference(self) -> str:
        return self.config.prefer or ("even" if self.start_line is None else "few-moves")

    @property
    def generations(self) -> int:
        return max((island.effort.generations for island in self.islands), default=0)

    @property
    def evaluations(self) -> int:
        return self.retired_evaluations + sum(each.effort.evaluations for each in self.islands)

    def merge(self, news: News) -> None:
        version = self.archive.version
        for line in self.archive.merge(news):
            self.history.append(Entry(self.search_seconds, *line.point, line.island))
        if self.archive.version != version:
            record_standing(self.closing, self.archive, self.search_seconds)

    def fit_islands(self, count: int) -> None:
        """Makes the run one of `count` islands. The archive keeps what any others found."""
        generations = self.generations
        self.retired_evaluations += sum(each.effort.evaluations for each in self.islands[count:])
        # A new island's stream is keyed by its first generation, so it repeats no earlier one.
        new = [IslandRecord(Effort(generations)) for _ in range(count - len(self.islands))]
        self.islands = self.islands[:count] + new
        if self.config.generations:  # lockstep starts level
            for island in self.islands:
                island.effort = island.effort._replace(generations=generations)

    def without_populations(self) -> "Run":
        return replace(self, islands=[replace(each, snapshot=None) for each in self.islands])


def as_searched(instance: Instance, config: Config) -> Instance:
    """The instance that every line must be feasible for."""
    return with_cycle_time(instance, None) if "cycle_time" in config.objectives else instance


def with_settings(instance: Instance, config: Config) -> Instance:
    """The instance with the cycle time, overload and copies that the settings give it."""
    given = config.of_the_instance()
    return changed(instance, **given) if given else instance


def new_run(
    instance: Instance, config: Config, given: Sequence[Solution | Mapping[str, int]] = ()
) -> Run:
    """A run that has not searched yet. The feasible lines of `given` seed it."""
    instance, config = with_settings(instance, config), config.without_cycle_time()
    if config.prefer == "few-moves" and len(given) != 1:
        raise InputError(f"--prefer few-moves needs one line from --start-from, not {len(given)}")
    searched = as_searched(instance, config)
    setting = setting_of(instance, config)
    if most := config.stations or config.max_stations:
        check_station_limit(searched, most, "--stations" if config.stations else "--max-stations")
    run = Run(instance, config, setting.new_archive())
    for each in given:
        assignment, copies = (
            (each.assignment, each.copies) if isinstance(each, Solution) else (each, ())
        )
        line, places = Stations(instance, assignment, copies), task_places(instance, assignment)
        if not violations(searched, assignment):
            problem = setting.problem
            if searched.cycle_time is None:  # so that it keeps its copies
                problem = problem.at(scaled(instance).paces.within(line.shortest_cycle_time))
            groups = np.array(group_places(instance, places), np.int16)
            if seed := individual_of(problem, groups, 0, GIVEN, setting.question.least_stations):
                run.merge(News((seed,)))
        if len(given) == 1:
            run.start_line, run.start_copies = np.array(places, np.int16), line.copies
            run.start_numbers = tuple(map(int, line.numbers)) if line.numbers[-1] < 2**31 else ()
    return run
