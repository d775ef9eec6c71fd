"""Decides which column has which role: by the user's choice, the heading, and the cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.task import RULES
from tsalbp_islands.readers.faults import Trial, UnsettledError
from tsalbp_islands.readers.tables.choices import LINKS, MODEL, Choices, is_named, locate
from tsalbp_islands.readers.tables.headings import fold, understand
from tsalbp_islands.readers.tables.identity import id_columns
from tsalbp_islands.readers.tables.pairs import ROW_ORDER, Pairs
from tsalbp_islands.readers.tables.quantities import roughly, written
from tsalbp_islands.readers.tables.table import SAMPLED_CELLS, Table


@dataclass
class Columns:
    table: Table
    by_role: dict[str, list[int]] = field(default_factory=dict)
    models: list[str] = field(default_factory=list)  # if any, one for each column of times

    def one(self, role: str) -> int | None:
        return next(iter(self.by_role.get(role, [])), None)

    def links(self) -> list[int]:
        return [column for role in LINKS for column in self.by_role.get(role, [])]

    def free(self, columns: Sequence[int]) -> list[int]:
        taken = {column for each in self.by_role.values() for column in each}
        return [column for column in columns if column not in taken]

    def unused(self) -> list[int]:
        return self.free(self.table.filled_columns())

    def describe(self) -> str:
        return ", ".join(
            f"{role} = {self.table.labels(columns)}"
            for role, columns in sorted(self.by_role.items(), key=lambda item: item[1])
            if columns
        )


def chosen_columns(table: Table, choices: Choices) -> Columns:
    columns = Columns(table)
    for role, choice in choices.items():
        if role in ("before", "after"):
            continue
        if role.startswith(MODEL):
            columns.by_role.setdefault("time", []).append(_model_column(columns, choice))
            columns.models.append(choice)
            continue
        found = table.chosen(role, choice)
        if not found and role == "time":
            raise InputError(f"--columns {role}=none: a table needs that column")
        if role not in ("area", "name", *RULES) and columns.free(found) != found:
            raise InputError(f"--columns gives {table.labels(found)} two roles")
        columns.by_role[role] = found
    for rule in (rule for rule in RULES if rule not in choices):
        # Only its own name makes a column a rule. Several of keep_apart may be numbered.
        pattern = re.compile(rule.replace("_", r"[\W_]*") + r"[\W_\d]*")
        own = [at for at, text in enumerate(table.headings) if pattern.fullmatch(fold(text))]
        if len(own := columns.free(own)) > 1 and rule != "keep_apart":
            raise InputError(f"{table.labels(own)} all give {rule}; keep one")
        columns.by_role |= {rule: own} if own else {}
    return columns


def _model_column(columns: Columns, model: str) -> int:
    """Headed by the model's name, else with it as in "Van time (s)", else known by its letter."""
    table = columns.table
    found = [at for at, text in enumerate(table.headings) if is_named(text, model)]
    if not found:
        name = re.compile(rf"(?<![^\W_]){re.escape(fold(model))}(?![^\W_])")
        rests = {at: name.subn("", fold(text)) for at, text in enumerate(table.headings)}
        kinds = {at: understand(rest).kinds for at, (rest, count) in rests.items() if count}
        found = [at for at in kinds if not kinds[at] & {"area", "statistic", *LINKS}]
        found = [at for at in found if "unknown" not in kinds[at]] or found
    found = columns.free(found or locate(model, table.headings) or [])
    if len(found) != 1:
        raise InputError(
            f"the model {model} needs one column of times under its name, but "
            f"there are {table.labels(found or table.filled_columns())}"
        )
    return found[0]


def infer_from_headings(columns: Columns, pairs: Pairs | None) -> None:
    """Fill in the roles that the user left open."""
    roles, table = columns.by_role, columns.table
    if roles.keys().isdisjoint(LINKS):
        roles.update({role: _link_columns(columns, role) for role in LINKS})
    if "task" not in roles:
        lists = [cell for column in columns.links() for cell in table.cells(column)]
        roles["task"] = _task_column(
            columns, lists + (pairs.cells() if pairs else []), pairs is ROW_ORDER
        )
    if "time" not in roles:
        roles["time"] = _time_column(columns)
    if "area" not in roles:
        roles["area"] = _area_column(columns)
    if "name" not in roles:
        worded = [at for at in table.columns_for("task") if _is_worded(table, at)]
        named = [at for at in [*table.columns_for("name"), *worded] if table.meanings[at].sure]
        roles["name"] = [at for at in columns.free(named) if not table.holds_sides(at)][:1]


def likely_times(table: Table, numeric: Sequence[int]) -> list[int]:
    """Smaller numbers to the right of a time are its spread, its rating or an area."""
    numeric = [at for at in numeric if not table.counts_upwards(at)] or numeric
    sums = [sum(map(roughly, table.cells(at)[:SAMPLED_CELLS])) for at in numeric]
    return [at for n, at in enumerate(numeric) if sums[n] >= max(sums[: n + 1])]


def unsettled(table: Table, cause: str, among: Sequence[int], trials: list[Trial]) -> InputError:
    seen = table.labels(among or table.filled_columns())
    return UnsettledError(f"{cause}: {'' if among else 'there are '}{seen}", trials)


def _each_as(role: str, table: Table, columns: Sequence[int]) -> list[Trial]:
    trials: list[Trial] = [{role: table.handle(at)} for at in columns]
    return [*trials, {"area": "none"}] if role == "area" else trials


def _only(role: str, table: Table, columns: list[int]) -> list[int]:
    """The one column for a role, or none. Between several, the user has to choose."""
    if len(columns) > 1:
        what = {"task": "task ids", "time": "times", "area": "areas"}.get(role, role)
        cause = f"several columns may hold the {what}"
        raise unsettled(table, cause, columns, _each_as(role, table, columns))
    return columns


def _task_column(columns: Columns, lists: Sequence[str], may_be_none: bool) -> list[int]:
    table, free = columns.table, columns.unused()
    found = id_columns(table, free, lists)
    if found or found is None or may_be_none:
        return _only("task", table, found or [])
    unknown = [at for at in free if not table.meanings[at].role][:1]
    trials = _each_as("task", table, unknown) or [{"task": "none"}]
    raise unsettled(table, "no heading says which column holds the task ids", [], trials)


def _is_worded(table: Table, column: int) -> bool:
    return not table.is_numeric(column) and not "".join(table.cells(column)[:1]).endswith("%")


def _link_columns(columns: Columns, role: str) -> list[int]:
    table = columns.table
    headed = columns.free(table.columns_for(role))
    sure = [at for at in headed if table.meanings[at].sure]
    sure = sure or [at for at in headed if _is_borne_out(table, at)]
    filled = [at for at in sure if table.cells(at)]
    are_numbered = all("digits" in table.meanings[at].kinds for at in filled[1:])
    return (filled or sure[:1]) if are_numbered else _only(role, table, filled)


def _is_borne_out(table: Table, column: int) -> bool:
    """A heading with an unknown word, over cells that cannot be counts or ranks."""
    kinds = table.meanings[column].kinds
    is_plain = kinds <= {*LINKS, "task", "id", "unknown"} and not set(LINKS) <= kinds
    return is_plain and any(
        re.search(r"\w\W+\w", cell) and not written(cell) for cell in table.cells(column)
    )


def _time_column(columns: Columns) -> list[int]:
    table = columns.table
    headed = columns.free(table.columns_for("time"))
    sure = [at for at in headed if table.meanings[at].sure]
    found = [at for at in sure if table.cells(at)] or sure
    if not found:
        # Plants often call the time of an operation its cycle time; the line's own does not vary.
        varying = [at for at in table.columns_for("cycle") if len(set(table.cells(at))) > 1]
        found = [
            at
            for at in headed + columns.free(varying)
            if not table.meanings[at].kinds & {"statistic", "total", "station"}
        ]
        unknown = [at for at in columns.unused() if not table.meanings[at].role]
        if len(found) == 1 and not table.meanings[found[0]].sure:
            found += [at for at in unknown if table.is_numeric(at)]
    if any("std" in table.headings[at].lower() for at in found):  # beside a mean, it is a deviation
        kinds = {at: table.meanings[at].kinds - {"seconds"} for at in columns.unused()}
        found = [at for at in kinds if kinds[at] == {"mean"}] + found
    if not found:
        numeric = [at for at in columns.unused() if table.is_numeric(at)]
        kinds = {at: table.meanings[at].kinds for at in numeric}
        plain = [at for at in numeric if not kinds[at] & {"statistic", "area", "id", "station"}]
        trials = _each_as("time", table, likely_times(table, plain) or headed)
        cause = "no heading says which column holds the times"
        if table.header and sum(not table.counts_upwards(at) for at in plain) > 1:
            cause += " (if each model has its own, see docs/plants.md)"
        raise unsettled(table, cause, [], trials)
    return _only("time", table, found)


def _area_column(columns: Columns) -> list[int]:
    table = columns.table
    # An "area" without any number is a part of the plant.
    headed = [
        at for at in columns.free(table.columns_for("area")) if any(map(written, table.cells(at)))
    ]
    sure = _only("area", table, [at for at in headed if table.meanings[at].sure])
    if sure and table.meanings[sure[0]].kinds & {"id", "number", "name"}:
        sure = []
    doubtful = [at for at in headed if "statistic" not in table.meanings[at].kinds]
    if doubtful and not sure:
        trials = _each_as("area", table, doubtful)
        raise unsettled(table, "it is not clear whether these are the areas", doubtful, trials)
    return sure
