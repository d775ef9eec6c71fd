"""The models that a line builds, and the demand plans that mix them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, localcontext
from fractions import Fraction
from operator import mul
from typing import NamedTuple

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.numbers import (
    EXACT,
    Exact,
    Number,
    alike,
    as_decimal,
    as_exact,
    brief,
    is_empty,
)


@dataclass(frozen=True)
class Timing:
    """A model or a plan: a time for each task, in the instance's order."""

    name: str
    times: tuple[Exact, ...] = field(repr=False)
    demand: tuple[Decimal, ...] = ()  # for each model, if this is a plan that mixes them


class Held(NamedTuple):
    """Times that every station must keep within `allowance` × copies × the cycle time."""

    title: str  # for a sentence, such as " under plan Summer"; empty for the tasks' own times
    times: tuple[Exact, ...]
    allowance: Fraction

    def limit(self, cycle_time: Decimal) -> str:
        """For a sentence."""
        overload = f" with {brief(100 * (self.allowance - 1))}% overload" * (self.allowance > 1)
        return f"the cycle time {brief(cycle_time)}{overload}"


Times = Sequence[Number | Fraction | None]  # None where the task is skipped
Timings = Mapping[str, Times | Mapping[str, Number]] | Iterable[Timing]


def models_of(given: Timings, ids: Sequence[str]) -> tuple[Timing, ...]:
    """A model's times are a list in the tasks' order, or a mapping from their ids."""
    if not isinstance(given, Mapping):
        return _ready(given, "model", ids)
    models = []
    for name, times in given.items():
        if isinstance(times, Mapping):
            times = _in_order(times, ids, f"model {name} has a time for the unknown task")
        models.append(_timing("model", name, times, ids))
    return tuple(models)


def plans_of(given: Timings, models: Sequence[Timing], ids: Sequence[str]) -> tuple[Timing, ...]:
    """A plan is a mapping from models to their demand, or else a list of its own times."""
    if not isinstance(given, Mapping):
        return _ready(given, "plan", ids)
    return tuple(
        _mix(name, plan, models) if isinstance(plan, Mapping) else _timing("plan", name, plan, ids)
        for name, plan in given.items()
    )


def as_overload(value: Number) -> Decimal:
    """The share that `5%` or `0.05` means. A bare 5 might be either 5 % or 500 %."""
    text = str(value).strip()
    if text.endswith("%"):
        return as_decimal(text[:-1], "the overload").scaleb(-2, EXACT)
    if (share := as_decimal(text, "the overload")) >= 1:
        raise InputError(f"the overload {text} needs its unit: write {text}%")
    return share


def percent(share: Decimal) -> str:
    """What `as_overload` reads back."""
    return f"{share.scaleb(2, EXACT).normalize(EXACT):f}%"


def _ready(timings: Iterable[Timing], kind: str, ids: Sequence[str]) -> tuple[Timing, ...]:
    """Those of another instance."""
    timings = tuple(timings)
    for timing in timings:
        if not isinstance(timing, Timing):
            raise InputError(f"the {kind}s must be a mapping from their names, not {timings!r}")
        _check_length(f"{kind} {timing.name}", timing.times, ids)
    return timings


def _timing(kind: str, name: str, times: Times, ids: Sequence[str]) -> Timing:
    if isinstance(times, str) or not isinstance(times, Iterable):
        raise InputError(f"{kind} {name} needs a time for each task, not {times!r}")
    _check_length(f"{kind} {name}", times := list(times), ids)
    exact = [
        as_exact(
            0 if time is None or is_empty(time) else time, f"the time of task {id} in {kind} {name}"
        )
        for id, time in zip(ids, times, strict=True)
    ]
    return Timing(str(name), alike(exact))


def _check_length(title: str, times: Times, ids: Sequence[str]) -> None:
    if len(times) != len(ids):
        raise InputError(f"{title} has {len(times)} times, but there are {len(ids)} tasks")


def _mix(name: str, given: Mapping[str, Number], models: Sequence[Timing]) -> Timing:
    names = [model.name for model in models]
    counts = _in_order(given, names, f"plan {name} has a demand for the unknown model")
    demand = tuple(
        as_decimal(count, f"the demand for {model} in plan {name}")
        for model, count in zip(names, counts, strict=True)
    )
    if not any(demand):
        raise InputError(f"plan {name} has no demand for any model")
    is_decimal = all(isinstance(model.times[0], Decimal) for model in models)
    weights = demand if is_decimal else tuple(map(Fraction, demand))
    rows = [model.times if is_decimal else [Fraction(t) for t in model.times] for model in models]
    with localcontext(EXACT):
        units = Fraction(sum(demand))
        means = [Fraction(sum(map(mul, weights, each))) / units for each in zip(*rows, strict=True)]
    return Timing(str(name), alike(means), demand)


def _in_order(given: Mapping[str, Number], keys: Sequence[str], unknown: str) -> list[Number]:
    values = {str(key): value for key, value in given.items()}
    if strangers := values.keys() - set(keys):
        raise InputError(f"{unknown} {min(strangers)}")
    return [values.get(key, 0) for key in keys]
