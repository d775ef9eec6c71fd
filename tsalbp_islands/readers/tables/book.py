"""Chooses the sheet with the tasks, and brings it together with their precedences and plans."""

import os
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from typing import NamedTuple

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.numbers import Number
from tsalbp_islands.readers.draft import Draft
from tsalbp_islands.readers.faults import Trial, UnsettledError, blaming
from tsalbp_islands.readers.mix import all_plans, is_of_demand
from tsalbp_islands.readers.tables.choices import (
    LINKS,
    Choices,
    is_named,
    names_links,
    role_of,
    with_models,
)
from tsalbp_islands.readers.tables.headings import figure_named, is_label
from tsalbp_islands.readers.tables.loading import sheets_named
from tsalbp_islands.readers.tables.matrix import find_matrix
from tsalbp_islands.readers.tables.pairs import Pairs
from tsalbp_islands.readers.tables.quantities import written
from tsalbp_islands.readers.tables.sheet import Sheet, titles
from tsalbp_islands.readers.tables.sources import find_precedences, is_of_pairs
from tsalbp_islands.readers.tables.table import SEARCHED_ROWS, Table, find_table
from tsalbp_islands.readers.tables.tasks import read_tasks

_Found = tuple[Table, Pairs | None]  # with the marks of a matrix that it stands around


class TableOptions(NamedTuple):
    choices: Choices
    sheet: str | None
    precedences: str | os.PathLike[str] | None
    models: str | Mapping[str, Number] | None
    plans: str | os.PathLike[str] | None

    def with_flags(self, flags: Trial) -> "TableOptions":
        roles = {role: column for role, column in flags.items() if not role.startswith("--")}
        return self._replace(
            choices={**self.choices, **roles},
            sheet=flags.get("--sheet", self.sheet),
            precedences=flags.get("--precedences", self.precedences),
            plans=flags.get("--plans", self.plans),
        )


def read_table(sheets: Sequence[Sheet], options: TableOptions) -> Draft:
    with blaming(f"--plans {options.plans}"):
        of_plans = (
            [] if options.plans is None else sheets_named(os.fspath(options.plans), sheets, {})
        )
    plans = all_plans(options.models, of_plans)
    choices = with_models(options.choices, next(iter(plans.values()), {}))
    try:
        draft = _read_sheets(sheets, of_plans, options._replace(choices=choices))
    except UnsettledError as doubt:
        if not plans:  # columns of times under unknown headings may be models
            named = [sheet.name for sheet in sheets if is_of_demand(sheet.name)]
            doubt.trials[:0] = [{"--plans": name} for name in named[:3] if len(sheets) > 1]
        raise
    draft.plans = plans
    return draft


def _read_sheets(sheets: Sequence[Sheet], taken: Sequence[Sheet], options: TableOptions) -> Draft:
    choices, given = options.choices, options.precedences
    free = [sheet for sheet in sheets if sheet.rows and sheet not in taken]
    among = free if options.sheet is None else [_named_sheet(sheets, str(options.sheet))]
    table, pairs = _best([_find(sheet, options) for sheet in among], choices)
    others = [sheet for sheet in free if sheet is not table.sheet]
    if not pairs:
        name = None if given is None else os.fspath(given)
        table, pairs = find_precedences(table, others, name, choices)
    if not pairs and ("before" in choices or "after" in choices):
        raise InputError("--columns before and after are for pairs, and there are none")
    with blaming(table.sheet.title) if table.sheet.name else nullcontext():
        draft = read_tasks(table, choices, pairs, others)
    if unused := [sheet for sheet in others if not pairs or pairs.source != sheet.title]:
        draft.notes.append(f"no tasks were taken from {titles(unused)}")
    return draft


def _named_sheet(sheets: Sequence[Sheet], name: str) -> Sheet:
    if not sheets[0].name:
        raise InputError("--sheet is for workbooks, and this file is text")
    chosen = [sheet for sheet in sheets if is_named(sheet.name, name)]
    chosen += [sheet for at, sheet in enumerate(sheets, 1) if str(at) == name]
    if not chosen:
        raise InputError(f"--sheet {name}: no such sheet; there are {titles(sheets)}")
    return chosen[0]


def _find(sheet: Sheet, options: TableOptions) -> _Found:
    """A matrix counts only where nothing else gives the precedences."""
    table, choices = find_table(sheet, options.choices), options.choices
    if options.precedences is None and not names_links(choices) and (matrix := find_matrix(sheet)):
        is_own = table.header == matrix.header or not table.columns_for("time", "cycle")
        if is_own and set(table.columns_for(*LINKS)) <= {matrix.labels}:
            around = replace(matrix.task_table(choices), sheet=sheet)
            return around, matrix.pairs("the marks", choices)
    return table, None


def _best(found: Sequence[_Found], choices: Choices) -> _Found:
    if not found:
        raise InputError("there are no tasks: every cell is empty")
    merits = [_merit(*each, choices) for each in found] if found[1:] else [()]
    most = max(merits)
    best = [each for each, merit in zip(found, merits, strict=True) if merit == most]
    if len(best) > 1:
        sheets = [table.sheet for table, _ in best]
        trials = [{"--sheet": sheet.name} for sheet in sheets]
        raise UnsettledError(f"the tasks may be on any of {titles(sheets)}", trials, not most[0])
    return best[0]


def _merit(table: Table, marks: Pairs | None, choices: Choices) -> tuple[bool, ...]:
    """Headings that speak of tasks and times come first. Without them, rows of numbers do."""

    def has(*roles: str) -> bool:
        names = [name for key, name in choices.items() if role_of(key) in roles]
        return bool(table.filled_for(*roles)) or any(
            is_named(heading, name) for heading in table.headings for name in names
        )

    timed = [
        row
        for row in table.body[:SEARCHED_ROWS]
        if any(map(written, row.cells))
        and not (is_label(row.cell(0), "cycle") or figure_named(row.cell(0)))
    ]
    if has("time", "cycle") and has("task", "name", *LINKS):
        return True, not table.sheet.hidden, has(*LINKS), len(timed) > 1, bool(marks)
    return False, not is_of_pairs(table), bool(table.header), len(timed) > 1, bool(marks)
