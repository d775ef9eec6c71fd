"""Merges the islands' reports and answers them. It knows nothing of MPI, files or searching."""

import time
from dataclasses import replace

from tsalbp_islands.arrays import State
from tsalbp_islands.islands.messages import Plan, Reply, Report
from tsalbp_islands.islands.relay import Relay
from tsalbp_islands.runs.run import Run
from tsalbp_islands.search.archive import News, state_of
from tsalbp_islands.search.individual import GIVEN
from tsalbp_islands.search.interface import setting_of

Replies = list[tuple[int, Reply]]


class Master:
    """In lockstep it holds reports back until all are in, so `run` is always fit to be saved."""

    def __init__(self, run: Run) -> None:
        self.run = run
        everyone = range(len(run.islands))
        self._in_lockstep = set(everyone if run.config.generations else ())
        self._held: dict[int, Report] = {}
        self._sent_version = [0 for _ in everyone]
        self._asked_for_snapshot: set[int] = set()
        self._lessons: dict[int, State] = {}  # by the island that they wait for
        self._relay = Relay(len(run.islands))

    def plans(self) -> list[Plan]:
        run, plans = self.run, []
        setting, known = setting_of(run.instance, run.config), run.archive.news_since(0)
        if not run.config.migration:
            known = known._replace(lines=tuple(n for n in known.lines if n.island == GIVEN))
        shared = state_of(known, setting.problem.tasks)
        for number, island in enumerate(run.islands):
            search, own_archive = island.snapshot or (None, None)
            setting = replace(setting, island=number, islands=len(run.islands))
            plans.append(Plan(setting, island.effort, own_archive or shared, search))
        return plans

    def hear(self, report: Report) -> Replies:
        self.run.islands[report.island].last_contact = time.time()
        if report.island not in self._in_lockstep:
            self._merge(report)
            island, reply = self._reply(report.island, report.wants_migrants)
            dead_ends = self._relay.swap(island, report.dead_ends or {})
            return [(island, reply._replace(dead_ends=dead_ends))]
        self._held[report.island] = report
        return self._end_round() if len(self._held) == len(self._in_lockstep) else []

    def hear_last(self, report: Report) -> None:
        """Work since the last round of a lockstep is left out: a resume will repeat it."""
        self.run.islands[report.island].last_contact = time.time()
        if report.island not in self._in_lockstep:
            self._merge(report)

    def ask_for_snapshots(self) -> None:
        self._asked_for_snapshot = set(range(len(self.run.islands)))

    def stragglers(self) -> list[int]:
        """The islands that the present round of a lockstep still waits for."""
        return sorted(self._in_lockstep - self._held.keys())

    def stop_waiting(self) -> Replies:
        """Ends the round without the stragglers, who from now on go at their own pace."""
        self._in_lockstep = set(self._held)
        return self._end_round()

    def _end_round(self) -> Replies:
        islands = sorted(self._held)
        for island in islands:
            self._merge(self._held.pop(island))
        return [self._reply(island) for island in islands]

    def _merge(self, report: Report) -> None:
        self.run.merge(report.news)
        record = self.run.islands[report.island]
        record.effort = report.effort
        if report.lessons:  # in a ring, so that far islands of a large run learn different things
            self._lessons[(report.island - 1) % len(self.run.islands)] = report.lessons
        if report.snapshot:
            record.snapshot = report.snapshot
            self._asked_for_snapshot.discard(report.island)

    def _reply(self, island: int, with_migrants: bool = True) -> tuple[int, Reply]:
        archive, news, lessons = self.run.archive, News(), None
        if with_migrants and self.run.config.migration:
            news = archive.news_since(self._sent_version[island])
            self._sent_version[island] = archive.version
            lessons = self._lessons.pop(island, None)
        return island, Reply(news, island in self._asked_for_snapshot, lessons=lessons)
