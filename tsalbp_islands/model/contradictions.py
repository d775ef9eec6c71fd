"""Finds rules that no line can keep, and names the few tasks and rules that are to blame.

What is not found here is left to the search, which proves that no line fits.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice, pairwise
from math import ceil

from tsalbp_islands.model.chains import too_long_chain
from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.groups import NO_LAST, Groups
from tsalbp_islands.model.numbers import Exact, brief, total
from tsalbp_islands.model.plans import Held
from tsalbp_islands.model.reasons import MOST_SHOWN, Reasons, because

MAX_PARALLEL = 16
_OWN_TIMES = Held("", (), Fraction(1))
_Clash = tuple[str, list[int]]  # why tasks cannot share a station, and the fewest that show it


def too_long(
    time: Exact, cycle_time: Decimal, parallel: int = 1, held: Held = _OWN_TIMES
) -> str | None:
    """If no station can hold this time, the end of a sentence that says so, after "takes"."""
    if time <= cycle_time:
        return None
    copies = ceil(Fraction(time) / held.allowance / Fraction(cycle_time))
    if copies <= parallel:
        return None
    limit = held.limit(cycle_time)
    if parallel > 1:
        limit = f"{parallel} copies of a station have at {limit}"
    advice = f"--parallel {copies} allows a station that many copies"
    if copies > MAX_PARALLEL:
        advice = f"even --parallel {MAX_PARALLEL}, the most copies of a station, is too few"
    return f"{brief(time)}{held.title}, longer than {limit}; {advice}"


def check_rules(
    groups: Groups, held: Sequence[Held], cycle_time: Decimal | None, parallel: int, limit: str = ""
) -> None:
    """`limit` is the reason for the groups' last places where no rule gives them."""
    rules = _Rules(groups, held, cycle_time, parallel, Reasons(groups, limit))
    kinds = rules.empty_ranges, rules.in_groups, rules.at_stations, rules.in_ranges, rules.in_chains
    for faults in kinds:  # a later kind would mostly repeat what an earlier one says
        if shown := list(islice(faults(), MOST_SHOWN)):
            raise InputError("\n".join(f"the rules cannot all hold: {fault}" for fault in shown))


class _Rules:
    def __init__(
        self,
        groups: Groups,
        held: Sequence[Held],
        cycle_time: Decimal | None,
        parallel: int,
        reasons: Reasons,
    ) -> None:
        self.groups, self.tasks, self.reasons = groups, groups.tasks, reasons
        self.held, self.cycle_time, self.parallel = held, cycle_time, parallel
        self.ranges = [(groups.first[g].place, groups.last[g].place) for g in groups.group_of]

    def empty_ranges(self) -> Iterator[str]:
        limits = zip(self.groups.first, self.groups.last, strict=True)
        too_late = (first.task for first, last in limits if first.place > last.place)
        for task in dict.fromkeys(too_late):
            yield self.reasons.there([task])

    def in_groups(self) -> Iterator[str]:
        for members in self.groups.members:
            if len(members) > 1 and (clash := self._conflict(members) or self._excess(members)):
                fault, blamed = clash
                pairs = pairwise([*blamed[:MOST_SHOWN], blamed[0]])
                ties = (tie for pair in pairs for tie in self.reasons.ties(*pair))
                yield f"{fault}, but must share a station: {because(ties)}"

    def at_stations(self) -> Iterator[str]:
        pinned = defaultdict(list)
        for task, (first, last) in enumerate(self.ranges):
            if first == last:
                pinned[first].append(task)
        for place, tasks in sorted(pinned.items()):
            if clash := self._conflict(tasks) or self._excess(tasks):
                fault, blamed = clash
                yield f"{fault}, but must share station {place + 1}: {self.reasons.there(blamed)}"

    def in_ranges(self) -> Iterator[str]:
        """More tasks of one keep_apart label, or more zones, than their ranges have stations."""
        labelled: dict[str, list[tuple[str, int]]] = defaultdict(list)
        for index in sorted(range(len(self.tasks)), key=lambda index: self.ranges[index][1]):
            if self.ranges[index][1] < NO_LAST:
                task = self.tasks[index]
                for label in task.keep_apart:
                    labelled[f"keep_apart {label}"].append((task.id, index))
                if task.exclusive_zone:
                    labelled["each another exclusive_zone"].append((task.exclusive_zone, index))
        for rule, tasks in labelled.items():
            for first in sorted({self.ranges[task][0] for _, task in tasks}, reverse=True):
                rivals: dict[str, int] = {}
                for kind, index in tasks:
                    if self.ranges[index][0] >= first:
                        rivals.setdefault(kind, index)
                inside = list(rivals.values())
                crowded = (n for n, task in enumerate(inside) if first + n > self.ranges[task][1])
                if count := next(crowded, 0):
                    blamed = inside[: count + 1]
                    yield (
                        f"{self.reasons.named(blamed)} have {rule}, but only stations "
                        f"{first + 1} to {first + count}: {self.reasons.there(blamed)}"
                    )
                    break

    def in_chains(self) -> Iterator[str]:
        """Tasks that follow each other and may not share a station push the last one too far."""
        if chain := too_long_chain(self.groups):
            why = self.reasons.not_earlier(chain[0][0])
            for pair, following in zip(chain[:MOST_SHOWN], [*chain[1:], None], strict=False):
                fault, _ = self._conflict(list(pair)) or ("", [])
                why += [*self.reasons.ties(*pair), fault]
                why += self.reasons.ties(pair[1], following[0]) if following else []
            why += [f"and so on for {len(chain) - MOST_SHOWN} more"] * (len(chain) > MOST_SHOWN)
            last, station = chain[-1][1], self.ranges[chain[0][0]][0] + len(chain) + 1
            fault = f"task {self.tasks[last].id} can be no earlier than station {station}"
            yield f"{fault}: {because(why + self.reasons.not_later(last))}"

    def _conflict(self, tasks: list[int]) -> _Clash | None:
        holders: dict[str, int] = {}
        zones: dict[str, int] = {}
        for index in tasks:
            for label in self.tasks[index].keep_apart:
                if (other := holders.setdefault(label, index)) != index:
                    pair = [other, index]
                    return f"{self.reasons.named(pair)} have keep_apart {label}", pair
            if zone := self.tasks[index].exclusive_zone:
                zones.setdefault(zone, index)
            if len(zones) > 1:
                pair = list(zones.values())
                return f"{self.reasons.named(pair)} have exclusive_zone {' and '.join(zones)}", pair
        return None

    def _excess(self, tasks: list[int]) -> _Clash | None:
        for held in self.held:
            longest = sorted(tasks, key=lambda task: held.times[task], reverse=True)
            if self._overrun(longest, held):
                for count in range(1, len(tasks) + 1):
                    if fault := self._overrun(blamed := sorted(longest[:count]), held):
                        named = self.reasons.named(blamed)
                        return f"{named} take {fault.replace('; ', ' (')})", blamed
        return None

    def _overrun(self, tasks: list[int], held: Held) -> str | None:
        time = total(held.times[task] for task in tasks)
        return too_long(time, self.cycle_time, self.parallel, held) if self.cycle_time else None
