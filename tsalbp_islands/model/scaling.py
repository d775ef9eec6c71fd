"""An instance in integers, as the search sees it."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import combinations_with_replacement
from math import ceil, gcd, lcm

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.groups import NO_LAST, Groups
from tsalbp_islands.model.numbers import MAX_STEPS, Exact, whole_steps
from tsalbp_islands.model.paces import Paces
from tsalbp_islands.model.plans import Held

_Row = tuple[tuple[int, ...], Fraction]  # whole multiples of a step, and the step
_Grid = tuple[list[tuple[int, ...]], Paces]  # the rows in one step


@dataclass(frozen=True)
class Scaled:
    """Everything is over groups: tasks that must share a station count as one.

    `times` and every row of `plans` share one capacity, copies × `cycle_time`. All their entries
    are multiples of lcm(1, ..., `parallel`), so a load divided by its copies is whole.
    """

    times: tuple[int, ...]
    areas: tuple[int, ...]
    cycle_time: int  # all the work of the heaviest row, if the instance has none
    paces: Paces
    area_step: Fraction
    arcs: tuple[tuple[int, int], ...]
    order: tuple[int, ...]  # every group after its predecessors
    group_of: tuple[int, ...]  # for each task; groups are numbered in the order of their first
    plans: tuple[tuple[int, ...], ...]  # the other plans and held models, over 1 + overload
    first: tuple[int, ...]  # places from 0, narrowed along the precedences
    last: tuple[int, ...]  # NO_LAST where there is none
    apart: tuple[tuple[int, ...], ...]  # no two groups of one tuple share a station
    zones: tuple[int, ...]  # -1 for none
    parallel: int

    @property
    def time_step(self) -> Fraction:
        return self.paces.step

    @property
    def is_plain(self) -> bool:
        """Whether the groups are bound by nothing but precedences, one time and an area."""
        has_ranges = any(self.first) or min(self.last) < NO_LAST
        has_conflicts = bool(self.apart) or max(self.zones) > 0
        return not (self.plans or has_ranges or has_conflicts or self.parallel > 1)


def scale(
    groups: Groups, held: Sequence[Held], cycle_time: Decimal | None, parallel: int
) -> Scaled:
    tasks = groups.tasks
    rows = [_row(groups, each.times, "times", each.allowance) for each in held]
    # No station can use more than all the work, and the cap keeps the integer small.
    work = max(sum(sizes) * step for sizes, step in rows)
    limit = work if cycle_time is None else min(work, Fraction(cycle_time))
    grid = _on_common_step(rows, parallel) or _for_any_cycle_time(rows, parallel, work)
    if grid is None and cycle_time is None:
        raise InputError(
            "the times have too many digits to minimise the cycle time exactly; "
            f"{_advice(rows, parallel)}"
        )
    times, paces = grid or _for_one_cycle_time(rows, parallel, limit, work)
    areas, area_step = _row(groups, [task.area or Decimal(0) for task in tasks], "areas")
    apart: dict[str, list[int]] = {}
    zones = [-1] * len(areas)
    numbers: dict[str, int] = {}
    for task, group in zip(tasks, groups.group_of, strict=True):
        for label in task.keep_apart:
            apart.setdefault(label, []).append(group)
        if task.exclusive_zone:
            zones[group] = numbers.setdefault(task.exclusive_zone, len(numbers))
    return Scaled(
        times=times[0],
        areas=areas,
        cycle_time=max(1, paces.within(limit)),
        paces=paces,
        area_step=area_step,
        arcs=groups.arcs,
        order=groups.order,
        group_of=groups.group_of,
        plans=tuple(times[1:]),
        first=tuple(limit.place for limit in groups.first),
        last=tuple(limit.place for limit in groups.last),
        apart=tuple(tuple(sorted(each)) for each in apart.values() if len(each) > 1),
        zones=tuple(zones),
        parallel=parallel,
    )


def _row(
    groups: Groups, sizes: Sequence[Exact], what: str, allowance: Fraction = Fraction(1)
) -> _Row:
    steps, step = whole_steps(sizes, what)
    if len(groups.members) < len(steps):
        steps = tuple(sum(steps[task] for task in members) for members in groups.members)
    return steps, step / allowance


def _on_common_step(rows: list[_Row], parallel: int) -> _Grid | None:
    common = _common_step(*_steps_of(rows)) / _shares(parallel)
    factors = [(sizes, step // common) for sizes, step in rows]
    if any(sum(sizes) * factor > MAX_STEPS for sizes, factor in factors):
        return None
    return [tuple(size * factor for size in sizes) for sizes, factor in factors], Paces(common)


def _for_any_cycle_time(rows: list[_Row], parallel: int, work: Fraction) -> _Grid | None:
    """Rounds down, on a grid so fine that a line of a longer cycle time always has more steps.

    A cycle time is one row's load over a station's copies. So two of them differ by a step that is
    common to two rows, not to all, and a load's tasks together lose less than that.
    """
    steps, tasks, shares = _steps_of(rows), len(rows[0][0]), _shares(parallel)
    least_gap = min(_common_step(*pair) for pair in combinations_with_replacement(steps, 2))
    grid = _dividing(steps[0], least_gap / parallel / (tasks + 1))  # the first plan stays exact
    if work / grid * shares > MAX_STEPS:
        return None
    units = {step / copies for step in steps for copies in range(1, parallel + 1)}
    return _rounded(rows, grid, shares), Paces(grid / shares, tuple(sorted(units)), tasks * shares)


def _for_one_cycle_time(rows: list[_Row], parallel: int, limit: Fraction, work: Fraction) -> _Grid:
    """Rounds down, on a coarser grid on which exactly the same loads fit this limit.

    A load that does not fit is over by at least the way from its capacity to its row's next step,
    and all its tasks together lose less than that.
    """
    capacities, shares = [copies * limit for copies in range(1, parallel + 1)], _shares(parallel)
    least_excess = min(step - each % step for _, step in rows for each in capacities)
    grid = _dividing(limit, least_excess / len(rows[0][0]))
    if work / grid * shares > MAX_STEPS:
        advice = _advice(rows, parallel)
        raise InputError(f"the times have too many digits to add exactly; {advice}")
    return _rounded(rows, grid, shares), Paces(grid / shares)


def _advice(rows: list[_Row], parallel: int) -> str:
    ways = ["round the times"]
    ways += ["give each plan's demand in whole per cent, adding up to 100"] * (len(rows) > 1)
    ways += ["lower --parallel"] * (parallel > 1)
    return ", or ".join(ways)


def _rounded(rows: list[_Row], grid: Fraction, shares: int) -> list[tuple[int, ...]]:
    return [tuple(size * step // grid * shares for size in sizes) for sizes, step in rows]


def _dividing(whole: Fraction, most: Fraction) -> Fraction:
    return whole / ceil(whole / most)


def _steps_of(rows: list[_Row]) -> list[Fraction]:
    return list(dict.fromkeys(step for sizes, step in rows if any(sizes))) or [Fraction(1)]


def _common_step(*steps: Fraction) -> Fraction:
    return Fraction(gcd(*(s.numerator for s in steps)), lcm(*(s.denominator for s in steps)))


def _shares(parallel: int) -> int:
    return lcm(*range(1, parallel + 1))
