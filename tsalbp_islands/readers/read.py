"""Reads an instance from a name or a file, telling the format by the content."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from tsalbp_islands.model.contradictions import MAX_PARALLEL
from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.instance import Instance
from tsalbp_islands.model.numbers import Number, as_whole, usual_decimals
from tsalbp_islands.model.takt import given_cycle_time
from tsalbp_islands.readers import alb, catalogue, in2, ntigen
from tsalbp_islands.readers.advice import TEMPLATE, read_or_advise
from tsalbp_islands.readers.build import (
    apply_area_rule,
    build,
    set_cycle_time,
    with_reachable_cycle_time,
)
from tsalbp_islands.readers.draft import Draft
from tsalbp_islands.readers.faults import blaming
from tsalbp_islands.readers.files import open_file
from tsalbp_islands.readers.foreign import foreign_kind
from tsalbp_islands.readers.tables.book import TableOptions, read_table
from tsalbp_islands.readers.tables.choices import parse_choices
from tsalbp_islands.readers.tables.loading import sheets_of

_TELLING_CHARACTERS = 100_000  # a format shows itself at the start


class Reading(NamedTuple):
    """How a file is to be read: the keywords of `read_instance`."""

    cycle_time: Number | None = None
    areas: str | None = None
    scenario: ntigen.Scenario | None = None
    columns: str | Mapping[str, str] | None = None
    sheet: str | None = None
    precedences: str | os.PathLike[str] | None = None
    models: str | Mapping[str, Number] | None = None
    plans: str | os.PathLike[str] | None = None
    overload: Number | None = None
    parallel: int | str | None = None


def read_instance(
    source: str | os.PathLike[str],
    *,
    cycle_time: Number | None = None,
    areas: str | None = None,
    scenario: ntigen.Scenario | None = None,
    columns: str | Mapping[str, str] | None = None,
    sheet: str | None = None,
    precedences: str | os.PathLike[str] | None = None,
    models: str | Mapping[str, Number] | None = None,
    plans: str | os.PathLike[str] | None = None,
    overload: Number | None = None,
    parallel: int = 1,
) -> Instance:
    """Read a task table, a benchmark file, or a catalogue name such as "nissan"."""
    reading = Reading(
        cycle_time, areas, scenario, columns, sheet, precedences, models, plans, overload, parallel
    )
    return read_as(source, reading)


@usual_decimals()
def read_as(
    source: str | os.PathLike[str], reading: Reading, holds_cycle_time: bool = True
) -> Instance:
    name, entry = _locate(source)
    options = TableOptions(
        parse_choices(reading.columns),
        reading.sheet,
        reading.precedences,
        reading.models,
        reading.plans,
    )
    copies = 1 if reading.parallel is None else reading.parallel
    parallel = as_whole(copies, "--parallel", MAX_PARALLEL)

    def finish(draft: Draft) -> Instance:
        draft.unit_seconds = draft.unit_seconds or entry.unit_seconds
        given = entry.cycle_time if reading.cycle_time is None else reading.cycle_time
        if given is not None:
            set_cycle_time(draft, given_cycle_time(given, draft.unit_seconds))
        apply_area_rule(draft, reading.areas or entry.areas)
        if holds_cycle_time or not (stated := draft.cycle_time):
            return build(draft, name, reading.overload, parallel)
        draft.cycle_time, draft.no_cycle_time = None, ""
        return with_reachable_cycle_time(build(draft, name, reading.overload, parallel), stated)

    with blaming(entry.path):
        return _read_file(entry.path, reading.scenario, options, finish)


def _read_file(
    path: Path,
    scenario: ntigen.Scenario | None,
    options: TableOptions,
    finish: Callable[[Draft], Instance],
) -> Instance:
    file = open_file(path)
    if draft := _read_benchmark(file.text, scenario, options):
        return finish(draft)
    try:
        sheets = sheets_of(file, options.choices)
        cells = sum(len(row.cells) for sheet in sheets for row in sheet.rows)
        return read_or_advise(lambda each: finish(read_table(sheets, each)), options, cells)
    except InputError:
        if kind := foreign_kind(file.text[:_TELLING_CHARACTERS]):
            raise InputError(f"this seems to be {kind}, which is not read; {TEMPLATE}") from None
        raise


def _read_benchmark(
    text: str, scenario: ntigen.Scenario | None, options: TableOptions
) -> Draft | None:
    start = text[:_TELLING_CHARACTERS]
    if ntigen.recognises(start):
        draft = ntigen.read(text, scenario)
    elif scenario not in (None, 1, "1"):
        raise InputError("--scenario is for NTIGen files; for a table, see --models and --plans")
    elif alb.recognises(start):
        draft = alb.read(text)
    elif in2.recognises(text, has_other_arcs=options.precedences is not None):
        draft = in2.read(text)
    else:
        return None
    if any(options):
        flags = "--columns, --sheet, --precedences, --models and --plans"
        raise InputError(f"{flags} are for tables: {draft.notes[0]}")
    return draft


def _locate(source: str | os.PathLike[str]) -> tuple[str, catalogue.Entry]:
    path, name = Path(source), os.fspath(source).lower()
    entry = None if os.path.isfile(path) else catalogue.look_up(name)  # noqa: PTH113
    if entry is None:
        if not os.path.exists(path):  # noqa: PTH110 (Path.exists raises on an overlong name)
            hint = catalogue.suggest(name)
            raise InputError(f"{path}: there is no such file, nor an instance of that name{hint}")
        return path.stem, catalogue.Entry(path)
    if not entry.path.is_file():
        raise InputError(
            f"{name}: its file {entry.path} is missing; download it with "
            f"`tsalbp-islands fetch {name}`, or set TSALBP_DATA to the folder with the benchmarks"
        )
    return name, entry
