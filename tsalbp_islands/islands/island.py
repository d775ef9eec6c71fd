"""One rank's search, and its side of the exchange with the master."""

import time
from dataclasses import replace

from tsalbp_islands.algorithms import search_class
from tsalbp_islands.cluster.memory import bytes_for_one_of
from tsalbp_islands.cluster.transport import Inbox, Transport
from tsalbp_islands.config import Config
from tsalbp_islands.islands.messages import Plan, Reply, Report
from tsalbp_islands.islands.relay import bytes_to_report
from tsalbp_islands.runs.run import Effort, Snapshot
from tsalbp_islands.search.interface import Setting
from tsalbp_islands.search.targets import UNREACHED


def report_interval(config: Config) -> float:
    """However rare migration is, what an island finds must be in time for the checkpoint."""
    return min(config.migration_interval, config.checkpoint_interval / 4, 1.0)


def _with_memory(setting: Setting) -> Setting:
    """Each rank asks its own node, unless the run has to repeat on any machine."""
    config = setting.config
    usual = setting.memory if config.generations else bytes_for_one_of(setting.islands)
    return replace(setting, memory=config.memory or usual)


class Island:
    """Under a time budget it never waits. Under a generation budget it keeps in lockstep."""

    def __init__(self, plan: Plan, transport: Transport) -> None:
        self._began = time.monotonic() - plan.effort.search_seconds
        self._transport = transport
        self._config = config = plan.setting.config
        self._interval = report_interval(config)
        setting = _with_memory(plan.setting)
        archive = setting.new_archive(plan.archive)
        self.search = search_class(config.algorithm)(setting, archive, plan.effort.generations)
        self.search.evaluations = plan.effort.evaluations
        known = list(archive)
        if plan.search is None:
            self.search.start()
        else:
            self.search.restore(plan.search)
        if plan.search is None or not config.generations:  # a lockstep goes on exactly as it was
            self.search.accept(known)
        self.longest_round = 0.0  # seconds of this island's own work between two exchanges
        self._round = 0.0
        self.awaits_reply = False
        self._owes_snapshot = True
        self._reported_version = 0
        self._reported_generation = -1
        self._reported_at = self._migrated_at = time.monotonic()

    def work(self) -> bool:
        """Takes a step, or returns False if the island has to wait for the others."""
        self._report_if_due()
        last_generation = UNREACHED
        if budget := self._config.generations:
            generation, stretch = self.search.generations, self.search.generations_per_exchange
            if self.awaits_reply or generation >= budget:
                return False
            last_generation = min(budget, generation - generation % stretch + stretch)
        began = time.monotonic()
        self.search.step(last_generation)
        self._round += time.monotonic() - began
        self._report_if_due()
        return True

    def hear(self, reply: Reply) -> None:
        self.search.accept(self.search.archive.merge(reply.news))
        if reply.lessons:
            self.search.learn(reply.lessons)
        if reply.dead_ends:
            self.search.avoid(reply.dead_ends)
        self.awaits_reply = False
        self._interval = max(report_interval(self._config), reply.pause)
        self._owes_snapshot |= reply.wants_snapshot

    def report(self, with_snapshot: bool) -> Report:
        search, island = self.search, self._transport.rank
        news = search.archive.news_since(self._reported_version)
        own = tuple(line for line in news.lines if line.island == island)
        self._reported_version = search.archive.version
        effort = Effort(search.generations, search.evaluations, time.monotonic() - self._began)
        snapshot = self._snapshot() if with_snapshot else None
        return Report(island, effort, news._replace(lines=own), snapshot)

    def _snapshot(self) -> Snapshot:
        needs_own_archive = self._config.generations or not self._config.migration
        archive = self.search.archive.state() if needs_own_archive else None
        return Snapshot(self.search.state(), archive)

    def _report_if_due(self) -> None:
        if self.awaits_reply or not self._is_report_due():
            return
        report = self.report(self._owes_snapshot or bool(self._config.generations))
        now = time.monotonic()
        if wants_migrants := now - self._migrated_at >= self._config.migration_interval:
            self._migrated_at = now
        has_pupil = self._config.migration and self.search.setting.islands > 1
        if has_pupil and (wants_migrants or self._config.generations):
            report = report._replace(lessons=self.search.lessons())
        # A lockstep sends none, as a resumed island could not hear them again at the same steps.
        most_bytes = bytes_to_report(self.search.setting.islands)
        if has_pupil and most_bytes and not self._config.generations:
            report = report._replace(dead_ends=self.search.dead_ends(most_bytes))
        self._transport.send(0, Inbox.MASTER, report._replace(wants_migrants=wants_migrants))
        self.longest_round, self._round = max(self.longest_round, self._round), 0.0
        self.awaits_reply, self._owes_snapshot = True, False
        self._reported_generation, self._reported_at = self.search.generations, now

    def _is_report_due(self) -> bool:
        if budget := self._config.generations:
            generation = self.search.generations
            meets = generation % self.search.generations_per_exchange == 0 or generation >= budget
            return meets and generation != self._reported_generation
        archive = self.search.archive
        return (
            self._owes_snapshot
            or time.monotonic() - self._reported_at >= self._interval
            or (archive.version != self._reported_version and not archive.corners)
        )
