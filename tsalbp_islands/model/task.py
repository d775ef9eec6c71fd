"""One operation, and the plant's rules on where it may be done."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.numbers import Exact, Number, as_decimal, as_exact, as_whole, is_empty

MAX_STATION = 10_000  # in a rule; with every task after it, a place still fits in 16 bits
RANGE_RULES = "fixed_station", "first_station", "last_station"
RULES = *RANGE_RULES, "keep_together", "keep_apart", "exclusive_zone"

Label = str | int


@dataclass(frozen=True, init=False)
class Task:
    """One operation. `area` is None on a time-only line; `predecessors` holds task ids."""

    id: str
    time: Exact
    area: Decimal | None
    predecessors: tuple[str, ...]
    name: str
    fixed_station: int | None  # stations are counted from 1 along the line
    first_station: int | None
    last_station: int | None
    keep_together: str | None  # tasks with the same label share a station
    keep_apart: tuple[str, ...]  # no two tasks with the same label do
    exclusive_zone: str | None  # nor do tasks with different labels

    def __init__(
        self,
        id: str | int,
        time: Number | Fraction,
        area: Number | None = None,
        predecessors: Iterable[str | int] = (),
        *,
        name: str = "",
        fixed_station: int | None = None,
        first_station: int | None = None,
        last_station: int | None = None,
        keep_together: Label | None = None,
        keep_apart: Label | Iterable[Label] | None = (),
        exclusive_zone: Label | None = None,
    ) -> None:
        if isinstance(predecessors, str):  # or "12" would be the tasks 1 and 2
            raise InputError(f"the predecessors of task {id} must be a list, not {predecessors!r}")
        if isinstance(keep_apart, str) or not isinstance(keep_apart, Iterable):
            keep_apart = () if keep_apart is None else (keep_apart,)
        apart = (_label(label, "keep_apart", id) for label in keep_apart)
        vars(self).update(
            id=str(id),
            time=as_exact(time, f"the time of task {id}"),
            area=None if area is None else as_decimal(area, f"the area of task {id}"),
            predecessors=tuple(dict.fromkeys(str(other) for other in predecessors)),
            name=name,
            fixed_station=_station(fixed_station, "fixed_station", id),
            first_station=_station(first_station, "first_station", id),
            last_station=_station(last_station, "last_station", id),
            keep_together=_label(keep_together, "keep_together", id),
            keep_apart=tuple(dict.fromkeys(filter(None, apart))),
            exclusive_zone=_label(exclusive_zone, "exclusive_zone", id),
        )


def rules_of(task: Task) -> dict[str, int | str | tuple[str, ...]]:
    """The rules that the task has, by their names."""
    return {rule: value for rule in RULES if (value := getattr(task, rule))}


def _station(value: int | None, rule: str, id: str | int) -> int | None:
    return (
        None if is_empty(value) else as_whole(str(value), f"the {rule} of task {id}", MAX_STATION)
    )


def _label(value: Label | None, rule: str, id: str | int) -> str | None:
    if isinstance(value, Iterable) and not isinstance(value, str):
        raise InputError(f"the {rule} of task {id} must be one label, not {value!r}")
    return None if is_empty(value) else str(value).strip() or None
