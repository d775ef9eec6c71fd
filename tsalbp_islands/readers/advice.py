"""Where a table can be read in several ways, tries them and offers those that give a valid line."""

import shlex
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.instance import Instance
from tsalbp_islands.model.numbers import brief
from tsalbp_islands.readers.faults import UNDERSTOOD, Trial, UnsettledError
from tsalbp_islands.readers.limits import MAX_TRIALS, MAX_TRIED_CELLS
from tsalbp_islands.readers.tables.book import TableOptions

TEMPLATE = "`tsalbp-islands template line.xlsx` writes a table to copy the tasks into"
_MOST_OFFERED = 12

Read = Callable[[TableOptions], Instance]


class _Offer(NamedTuple):
    flags: Trial
    line: Instance


def read_or_advise(read: Read, options: TableOptions, cells: int) -> Instance:
    """Only a slight doubt is settled for the user, since a valid line may be the wrong one."""
    try:
        return read(options)
    except UnsettledError as doubt:
        trials = _Trials(read, options, min(MAX_TRIALS, MAX_TRIED_CELLS // max(1, cells)))
        valid = list(trials.valid({}, doubt.trials))
        direct = [offer.line for offer in valid if offer.flags in doubt.trials]
        if doubt.is_slight and len(direct) == 1 and not trials.is_cut_short:
            return direct[0]
        cause, mark, understood = str(doubt).partition(UNDERSTOOD)
        advice = "\n".join(trials.advice(_worth_offering(valid)))
        raise InputError(f"{cause}\n{advice}{mark}{understood}") from None


class _Trials:
    def __init__(self, read: Read, options: TableOptions, allowed: int) -> None:
        self.read, self.options, self.allowed = read, options, allowed
        self.tried: list[Trial] = [{}]
        self.failures: list[str] = []
        self.is_cut_short = False

    def advice(self, offers: Sequence[_Offer]) -> Iterator[str]:
        if offers:
            yield f"Tried, and {'each gives' if offers[1:] else 'gives'} a valid line:"
            yield from (f"  {self._typed(flags)}   ({_totals(line)})" for flags, line in offers)
        elif self.failures:
            yield "No reading gives a valid line. The likeliest one has this fault:"
            yield from (f"  {line.strip()}" for line in self.failures[0].split("\n")[:10])
        if self.is_cut_short:
            yield "There are too many readings to try on a table of this size; see docs/tables.md."
        if not offers:
            yield f"Mend the table, or start afresh: {TEMPLATE}."

    def valid(self, settled: Trial, trials: Sequence[Trial]) -> Iterator[_Offer]:
        """A reading that settles one doubt may meet the next."""
        for flags in ({**settled, **trial} for trial in trials):
            if flags in self.tried:
                continue
            if len(self.tried) > self.allowed:
                self.is_cut_short = True
                return
            self.tried.append(flags)
            try:
                yield _Offer(flags, self.read(self.options.with_flags(flags)))
            except InputError as error:
                if isinstance(error, UnsettledError):
                    yield from self.valid(flags, error.trials)
                self.failures.append(str(error).partition(UNDERSTOOD)[0])

    def _typed(self, flags: Trial) -> str:
        """A new --columns replaces the user's, so it repeats what that says."""
        words = [word for flag in flags.items() if flag[0].startswith("--") for word in flag]
        if len(words) < 2 * len(flags):
            roles = self.options.with_flags(flags).choices.items()
            words += ["--columns", ",".join(map("=".join, roles))]
        return shlex.join(words)


def _worth_offering(offers: list[_Offer]) -> list[_Offer]:
    """Each line once, and an unlikely one only for want of another."""
    for is_unlikely in (_runs_backwards, _fits_one_station):
        offers = [
            offer for offer in offers if "--sheet" in offer.flags or not is_unlikely(offer.line)
        ] or offers
    lines = [(offer.flags.get("--sheet"), offer.line) for offer in offers]
    return [offer for at, offer in enumerate(offers) if lines[at] not in lines[:at]][:_MOST_OFFERED]


def _runs_backwards(line: Instance) -> bool:
    row = {task.id: at for at, task in enumerate(line.tasks)}
    is_below = [row[before] > row[task.id] for task in line.tasks for before in task.predecessors]
    return bool(is_below) and all(is_below)


def _fits_one_station(line: Instance) -> bool:
    return line.cycle_time is not None and line.total_time < line.cycle_time


def _totals(line: Instance) -> str:
    arcs = sum(len(task.predecessors) for task in line.tasks)
    area = f", total area {brief(line.total_area)}" if line.has_areas else ""
    return f"{len(line.tasks)} tasks, {arcs} arcs, total time {brief(line.total_time)}{area}"
