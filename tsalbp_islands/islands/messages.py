"""What islands and the master say to each other.

An island answers `Call` with `Answer`. It gets a `Plan`, answers `Ready` and waits for `Go`. It
then has at most one `Report` unanswered, so that no queue can grow. It answers `Stop` with
`Stopped`, which holds its last report, and `Farewell` with `Gone`.
"""

from typing import NamedTuple

from tsalbp_islands.arrays import State
from tsalbp_islands.runs.run import Effort, Run, Snapshot
from tsalbp_islands.search.archive import News
from tsalbp_islands.search.interface import Setting
from tsalbp_islands.search.parts import DeadEnds


class Call(NamedTuple):
    request: bytes  # rank 0's, packed once for all


class Answer(NamedTuple):
    island: int
    refusal: str  # empty if the island was asked for the same


class Plan(NamedTuple):
    setting: Setting
    effort: Effort
    archive: State
    search: State | None  # None on an island that starts afresh


class Ready(NamedTuple):
    island: int
    warnings: tuple[str, ...] = ()


class Go(NamedTuple):
    pass


class Report(NamedTuple):
    island: int
    effort: Effort
    news: News
    snapshot: Snapshot | None = None
    wants_migrants: bool = True
    lessons: State | None = None
    dead_ends: DeadEnds | None = None


class Reply(NamedTuple):
    news: News
    wants_snapshot: bool = False
    pause: float = 0.0  # seconds that the master needs between two reports of one island
    lessons: State | None = None  # from the next island in the ring
    dead_ends: DeadEnds | None = None


class Signalled(NamedTuple):
    """A signal that reached one island stops the whole run."""

    island: int


class Stop(NamedTuple):
    pass


class Stopped(NamedTuple):
    island: int
    report: Report | None = None
    failure: str = ""


class Farewell(NamedTuple):
    outcome: Run | Exception


class Gone(NamedTuple):
    island: int
