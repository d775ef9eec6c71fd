"""An assembly line to balance."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from graphlib import TopologicalSorter
from typing import Any

from tsalbp_islands.model.contradictions import MAX_PARALLEL, check_rules, too_long
from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.groups import Groups
from tsalbp_islands.model.numbers import Exact, Number, alike, as_decimal, as_whole, total
from tsalbp_islands.model.plans import (
    Held,
    Timing,
    Timings,
    as_overload,
    models_of,
    percent,
    plans_of,
)
from tsalbp_islands.model.scaling import Scaled, scale
from tsalbp_islands.model.takt import given_cycle_time
from tsalbp_islands.model.task import RANGE_RULES, Task, rules_of

__all__ = ["Instance", "Scaled", "Task"]

MAX_TASKS = 20_000


@dataclass(frozen=True, init=False)
class Instance:
    """Tasks, and a cycle time if one is known. Building a faulty one raises `InputError`.

    `models` maps each model's name to its times. `plans` maps each plan's name to its demand for
    the models, or to its own times. The first plan's times replace those of the tasks.
    """

    tasks: tuple[Task, ...] = field(repr=False)
    cycle_time: Decimal | None
    name: str = field(compare=False)
    notes: tuple[str, ...] = field(compare=False, repr=False)  # how its file was understood
    unit_seconds: Decimal | None = field(compare=False, repr=False)  # in one unit of its times
    models: tuple[Timing, ...] = field(repr=False)
    plans: tuple[Timing, ...] = field(repr=False)
    overload: Decimal | None = field(repr=False)  # a share; if given, it holds the models too
    parallel: int = field(repr=False)  # the most copies of a station
    _scaled: Scaled = field(compare=False, repr=False)

    def __init__(
        self,
        tasks: Iterable[Task],
        cycle_time: Number | None = None,
        *,
        name: str = "line",
        notes: Iterable[str] = (),
        unit_seconds: Number | None = None,
        models: Timings = (),
        plans: Timings = (),
        overload: Number | None = None,
        parallel: int = 1,
    ) -> None:
        tasks = tuple(tasks)
        _check_tasks(tasks)
        ids = [task.id for task in tasks]
        models = models_of(models, ids)
        plans = plans_of(plans, models, ids)
        times = plans[0].times if plans else alike([task.time for task in tasks])
        unit = as_decimal(unit_seconds, "the unit of time") if unit_seconds else None
        vars(self).update(
            tasks=tuple(
                task if task.time is time else replace(task, time=time)
                for task, time in zip(tasks, times, strict=True)
            ),
            cycle_time=None if cycle_time is None else given_cycle_time(cycle_time, unit),
            name=name,
            notes=tuple(notes),
            unit_seconds=unit,
            models=models,
            plans=plans,
            overload=None if overload is None else as_overload(overload),
            parallel=as_whole(parallel, "--parallel", MAX_PARALLEL),
        )
        held = held_times(self)
        _check(self, held)
        groups = Groups(self.tasks)
        if self.has_rules:
            check_rules(groups, held, self.cycle_time, self.parallel)
        vars(self).update(_scaled=scale(groups, held, self.cycle_time, self.parallel))

    @property
    def has_areas(self) -> bool:
        return self.tasks[0].area is not None

    @cached_property
    def has_rules(self) -> bool:
        return any(map(rules_of, self.tasks))

    @property
    def total_time(self) -> Exact:
        return total(task.time for task in self.tasks)

    @property
    def total_area(self) -> Decimal:
        return total(task.area or Decimal(0) for task in self.tasks)

    @cached_property
    def order_strength(self) -> float:
        """The share of all pairs of tasks whose order is fixed, from 0 to 1."""
        count, ancestors = len(self.tasks), {}
        position = {task.id: index for index, task in enumerate(self.tasks)}
        for index in precedence_order(self):
            ancestors[index] = 0
            for before in map(position.__getitem__, self.tasks[index].predecessors):
                ancestors[index] |= ancestors[before] | 1 << before
        pairs = sum(bits.bit_count() for bits in ancestors.values())
        return pairs / max(1, count * (count - 1) // 2)


def scaled(instance: Instance) -> Scaled:
    """The instance as the search sees it."""
    return instance._scaled


def precedence_order(instance: Instance) -> tuple[int, ...]:
    """The positions of the tasks, each after its predecessors."""
    position = {task.id: index for index, task in enumerate(instance.tasks)}
    graph = {position[t.id]: [position[id] for id in t.predecessors] for t in instance.tasks}
    return tuple(TopologicalSorter(graph).static_order())


def has_ranges(instance: Instance) -> bool:
    """If so, a station's number is its place along the line, and an empty station counts."""
    tasks = instance.tasks if instance.has_rules else ()
    return any(getattr(task, rule) for task in tasks for rule in RANGE_RULES)


def held_times(instance: Instance) -> list[Held]:
    """The tasks' own times, then those of the other plans, and of the models if they are held."""
    allowance = 1 + Fraction(instance.overload or 0)
    models = () if instance.overload is None else instance.models
    return [
        Held("", tuple(task.time for task in instance.tasks), Fraction(1)),
        *(Held(f" under plan {plan.name}", plan.times, allowance) for plan in instance.plans[1:]),
        *(Held(f" for model {model.name}", model.times, allowance) for model in models),
    ]


def check_station_limit(instance: Instance, stations: int, flag: str) -> None:
    """Raises `InputError` if the rules alone need more stations. Work that does is no bad input."""
    if instance.has_rules:
        groups, limit = Groups(instance.tasks, stations), f"{flag} is {stations}"
        cycle_time = instance.cycle_time if stations > 1 else None  # or all the work is blamed
        check_rules(groups, held_times(instance), cycle_time, instance.parallel, limit)


def changed(instance: Instance, **changes: Any) -> Instance:
    """A copy with other values for some of the arguments of `Instance`."""
    kept = "tasks", "cycle_time", "name", "notes", "unit_seconds", "models", "plans", "parallel"
    arguments = {name: getattr(instance, name) for name in kept}
    arguments["overload"] = None if instance.overload is None else percent(instance.overload)
    return Instance(**arguments | changes)


def with_cycle_time(instance: Instance, cycle_time: Number | None) -> Instance:
    return changed(instance, cycle_time=cycle_time)


def _check_tasks(tasks: tuple[Task, ...]) -> None:
    if not tasks:
        raise InputError("there are no tasks")
    if len(tasks) > MAX_TASKS:
        raise InputError(f"there are {len(tasks):,} tasks; the limit is {MAX_TASKS:,}")


def _check(instance: Instance, held: list[Held]) -> None:
    if instance.cycle_time == 0:
        raise InputError("the cycle time must be above 0")
    if instance.models and not instance.plans:
        raise InputError("the models need a plan that gives the demand for each")
    if instance.overload is not None and not instance.plans:
        raise InputError(
            "--overload limits the times of other demand plans and of single models, "
            "but there are none; give --models, --plans or --scenario all"
        )
    known = {task.id for task in instance.tasks}
    seen: set[str] = set()
    faults = []
    for index, task in enumerate(instance.tasks):
        if task.id in seen:
            faults.append(f"task {task.id} is repeated")
        seen.add(task.id)
        if instance.cycle_time and (each := _heaviest(held, index, instance.cycle_time)):
            fault = too_long(each.times[index], instance.cycle_time, instance.parallel, each)
            faults += [f"task {task.id} takes {fault}"] if fault else []
        if (task.area is not None) != instance.has_areas:
            faults.append(f"of tasks {instance.tasks[0].id} and {task.id}, only one has an area")
        faults += [
            f"task {task.id} has the unknown predecessor {other}"
            for other in task.predecessors
            if other not in known
        ]
    if faults:
        raise InputError("\n".join(faults))


def _heaviest(held: list[Held], task: int, cycle_time: Decimal) -> Held | None:
    """Of the times under which a task is longer than the cycle time, those that need most."""
    over = [each for each in held if each.times[task] > cycle_time]
    return max(over, key=lambda each: Fraction(each.times[task]) / each.allowance, default=None)
