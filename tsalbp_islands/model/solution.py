"""One balanced line, and the plain-Python check that everything shown to a user passes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from numbers import Integral

from tsalbp_islands.model.instance import Instance, has_ranges
from tsalbp_islands.model.numbers import brief
from tsalbp_islands.model.overloads import Overloads, overloads_of
from tsalbp_islands.model.stations import LONGEST_LINE, Stations
from tsalbp_islands.model.task import Task


@dataclass(frozen=True, kw_only=True)
class Solution:
    """`assignment` maps each task id to its station, numbered from 1."""

    stations: int  # with every copy, and every station that rules leave empty
    area: float  # of the largest station; 0 on a time-only line
    assignment: Mapping[str, int] = field(repr=False)
    cycle_time: float = 0.0  # the shortest that it can keep
    # No line that is as good in the other objectives, and keeps to what is held, is below these.
    area_bound: float = 0.0
    cycle_time_bound: float = 0.0
    optimal: bool = False  # proven: no line is better in one objective and as good in the others
    moves: int | None = None  # tasks that change station from the start line, if there is one
    moves_proven: bool = False  # no line that is as good has fewer
    even_proven: bool = False  # nor, without more moves if those count, more even station times
    copies: tuple[int, ...] = field(default=(), repr=False)  # of each place along the line
    overloads: Overloads | None = field(default=None, repr=False)  # if there are several plans


def measure(
    instance: Instance, assignment: Mapping[str, int], copies: Sequence[int] = ()
) -> Solution:
    """The solution that `assignment` describes, feasible or not.

    Without `copies`, each place has the fewest that keep the instance's cycle time.
    """
    line = Stations(instance, assignment, copies)
    areas = line.loads([task.area or Decimal(0) for task in instance.tasks])
    return Solution(
        stations=sum(line.copies),
        cycle_time=float(line.shortest_cycle_time),
        area=float(max(areas, default=0)),
        assignment=dict(assignment),
        copies=line.copies,
        overloads=overloads_of(line),
    )


def misplacements(instance: Instance, assignment: Mapping[str, int]) -> list[str]:
    """What keeps `assignment` from giving each task, and nothing else, a station."""
    known = {task.id for task in instance.tasks}
    found = [f"task {id} is not in the instance" for id in assignment if id not in known]
    for task in instance.tasks:
        station = assignment.get(task.id)
        if station is None:
            found.append(f"task {task.id} has no station")
        elif not isinstance(station, (int, Integral)) or station < 1:
            found.append(f"task {task.id} is at station {station!r}; stations are numbered from 1")
        elif station > LONGEST_LINE and has_ranges(instance):
            found.append(f"task {task.id} is at station {station}, beyond the end of any line")
    return found


def violations(
    instance: Instance, assignment: Mapping[str, int], copies: Sequence[int] = ()
) -> list[str]:
    """Every rule that `assignment` breaks, as sentences. Empty if the line is feasible."""
    found = misplacements(instance, assignment)
    found += [
        f"task {task.id} is at station {station}, "
        f"before its predecessor {other} at station {assignment[other]}"
        for task in instance.tasks
        if (station := assignment.get(task.id)) is not None
        for other in task.predecessors
        if assignment.get(other, station) > station
    ]
    line = Stations(instance, assignment, copies)
    found += [*_broken_copies(line, copies), *_overruns(line)]
    if instance.has_rules:
        placed = [(t, at) for t in instance.tasks if (at := assignment.get(t.id)) is not None]
        found += [*_broken_ranges(placed), *_broken_company(placed)]
        found += _needless_gaps(placed, line.numbers)
    return found


def _broken_copies(line: Stations, copies: Sequence[int]) -> Iterator[str]:
    parallel = line.instance.parallel
    if copies and len(copies) != len(line.numbers):
        yield f"copies are given for {len(copies)} stations, but the line has {len(line.numbers)}"
        return
    for station, tasks, count in zip(line.numbers, line.members, copies, strict=False):
        if count < 1:
            yield f"station {station} has {count} copies, but needs at least 1"
        elif count > parallel:
            yield f"station {station} has {count} copies, more than --parallel {parallel}"
        elif count > 1 and not tasks:
            yield f"station {station} is empty, but has {count} copies"


def _overruns(line: Stations) -> Iterator[str]:
    if (cycle_time := line.instance.cycle_time) is None:
        return
    for held, loads in line.held:
        for station, time, count in zip(line.numbers, loads, line.copies, strict=True):
            if time > cycle_time and time > count * held.allowance * Fraction(cycle_time):
                yield (
                    f"station {station} takes {brief(time)}{held.title}, more than "
                    f"{f'{count} times ' * (count > 1)}{held.limit(cycle_time)}"
                )


def _broken_ranges(placed: list[tuple[Task, int]]) -> Iterator[str]:
    for task, station in placed:
        where = f"task {task.id} is at station {station}"
        if task.fixed_station not in (None, station):
            yield f"{where}, not at its fixed_station {task.fixed_station}"
        if task.first_station and station < task.first_station:
            yield f"{where}, before its first_station {task.first_station}"
        if task.last_station and station > task.last_station:
            yield f"{where}, after its last_station {task.last_station}"


def _broken_company(placed: list[tuple[Task, int]]) -> Iterator[str]:
    together: dict[str, tuple[Task, int]] = {}
    apart: defaultdict[int, dict[str, Task]] = defaultdict(dict)
    zoned: dict[int, Task] = {}
    for task, station in placed:
        if task.keep_together:
            other, at = together.setdefault(task.keep_together, (task, station))
            if at != station:
                yield (
                    f"tasks {other.id} and {task.id} have keep_together {task.keep_together}, "
                    f"but are at stations {at} and {station}"
                )
        shared = f"but share station {station}"
        for label in task.keep_apart:
            if (other := apart[station].setdefault(label, task)) is not task:
                yield f"tasks {other.id} and {task.id} have keep_apart {label}, {shared}"
        if task.exclusive_zone:
            other = zoned.setdefault(station, task)
            if other.exclusive_zone != task.exclusive_zone:
                zones = f"{other.exclusive_zone} and {task.exclusive_zone}"
                yield f"tasks {other.id} and {task.id} have exclusive_zone {zones}, {shared}"


def _needless_gaps(placed: list[tuple[Task, int]], places: list[int]) -> Iterator[str]:
    """A gap is forced if the line cannot close up: a later task is at its earliest station."""
    anchors = (at for t, at in placed if at <= max(t.fixed_station or 0, t.first_station or 0))
    anchor, used = max(anchors, default=0), {station for _, station in placed}
    for station in places:
        if station > anchor and station not in used and (station == 1 or station - 1 in used):
            yield f"station {station} is empty, though no rule keeps the later ones from moving up"
