"""The one interface through which islands, checkpoints and studies use an algorithm."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from tsalbp_islands.arrays import Shorts, State
from tsalbp_islands.config import Config
from tsalbp_islands.model.instance import Instance
from tsalbp_islands.search.archive import Archive, news_in
from tsalbp_islands.search.individual import Individual, individual_of
from tsalbp_islands.search.parts import DeadEnds
from tsalbp_islands.search.problem import Problem, problem_of
from tsalbp_islands.search.question import Question, question_of


@dataclass(frozen=True)
class Setting:
    """What one island's search is told."""

    problem: Problem
    question: Question
    config: Config
    island: int = 0
    islands: int = 1
    memory: int = 2**30  # for the whole process; repeatable runs keep to this default

    @property
    def alphas(self) -> tuple[float, ...]:
        return self.config.alphas_of(self.island, self.islands)

    def new_archive(self, state: State | None = None) -> Archive:
        archive = Archive(self.problem, self.question)
        if state:
            archive.merge(news_in(state))
        return archive

    def individual(
        self, assignment: Shorts, generation: int, cycle_time: int = 0
    ) -> Individual | None:
        """`cycle_time` decides the copies of stations, where it is not the problem's own."""
        problem = self.problem.at(cycle_time or self.problem.cycle_time)
        least_stations = self.question.least_stations
        return individual_of(problem, assignment, generation, self.island, least_stations)


def setting_of(instance: Instance, config: Config) -> Setting:
    problem = problem_of(instance)
    question = question_of(instance, problem, config)
    return Setting(problem.at(question.ceiling.cycle_time), question, config)


class Search(ABC):
    """An algorithm on one island. It puts what it finds and proves into `archive`.

    Its course depends on the seed and on counted work alone: never on the clock, and never on
    how its generations were cut into steps.
    """

    generations_per_exchange = 200  # under a generation budget; worth some tens of milliseconds

    def __init__(self, setting: Setting, archive: Archive, generations: int = 0) -> None:
        self.setting = setting
        self.archive = archive
        self.generations = generations
        self.evaluations = 0

    @abstractmethod
    def start(self) -> None:
        """Begins afresh, with a line in `archive` unless rules forbid. Call this or `restore`."""

    @abstractmethod
    def step(self, last_generation: int) -> None:
        """Works for some milliseconds, and not beyond the end of `last_generation`."""

    @abstractmethod
    def accept(self, migrants: Sequence[Individual]) -> None:
        """Learns from lines that came from elsewhere and are already in `archive`."""

    def lessons(self) -> State | None:
        """A copy of what it has learnt that would help another island. It is a part of `state`."""
        return None

    def learn(self, lessons: State) -> None:
        """Takes in the `lessons` of another island. Only a search that gives some is sent any."""
        raise NotImplementedError

    def dead_ends(self, most_bytes: int) -> DeadEnds:
        """Those found since it was last asked, with an entry for every cut that it has open."""
        return {}

    def avoid(self, dead_ends: DeadEnds) -> None:
        """Takes in those of other islands. Only a search that names a cut is sent any."""
        raise NotImplementedError

    @abstractmethod
    def state(self) -> State:
        """A copy of all that `restore` needs, as it was after the last whole generation."""

    @abstractmethod
    def restore(self, state: State) -> None:
        """Goes on from `state` exactly as the search that saved it would have."""

    def warm_up(self) -> None:
        """Calls every kernel that a run can need, on a search that is then thrown away."""
        self.start()
        self.step(self.generations + 1)
        self.accept(list(self.archive))

    def warm_up_parts(self) -> list[Callable[[], None]]:
        """The same in parts, which processes can compile side by side."""
        return [self.warm_up]
