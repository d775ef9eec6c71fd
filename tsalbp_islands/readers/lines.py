"""Reads balanced lines: a front.json, or a table of tasks and their stations."""

import json
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.instance import Instance
from tsalbp_islands.model.numbers import as_whole, usual_decimals
from tsalbp_islands.model.result import FRONT_FORMAT, NO_CYCLE_TIME_HELD, STARTING_LINE
from tsalbp_islands.model.stations import Stations
from tsalbp_islands.readers.faults import blaming, shown
from tsalbp_islands.readers.files import open_file
from tsalbp_islands.readers.tables.ids import Ids
from tsalbp_islands.readers.tables.loading import sheets_of
from tsalbp_islands.readers.tables.sheet import Sheet
from tsalbp_islands.readers.tables.stations import has_stations, read_stations
from tsalbp_islands.readers.tables.table import find_table


@dataclass
class GivenLine:
    """A line as a file states it. It may be infeasible, and its own figures may be wrong."""

    title: str
    assignment: dict[str, int] = field(default_factory=dict)
    repeats: list[str] = field(default_factory=list)  # a sentence for each task placed twice
    copies: tuple[int, ...] = ()  # of each place along the line, if the file states them
    stations: float | None = None
    cycle_time: float | None = None
    area: float | None = None
    is_start: bool = False  # of a rebalancing, beside its solutions


class _Members(dict[str, Any]):
    """A JSON object that remembers its repeated keys."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        self.pairs = pairs


def read_lines(path: str | os.PathLike[str], instance: Instance) -> list[dict[str, int]]:
    """The assignments in a file, task id to station. They may be infeasible."""
    return [line.assignment for line in read_whole_lines(path, instance)]


def read_whole_lines(path: str | os.PathLike[str], instance: Instance) -> list[GivenLine]:
    lines = read_given_lines(path, instance)
    if repeats := [repeat for line in lines for repeat in line.repeats]:
        raise InputError("\n  ".join([f"{path}: a task has only one station, but", *repeats]))
    return lines


@usual_decimals()
def read_given_lines(path: str | os.PathLike[str], instance: Instance) -> list[GivenLine]:
    ids = Ids(task.id for task in instance.tasks)
    with blaming(path):
        file = open_file(Path(path))
        is_front = file.text.lstrip().startswith("{") or Path(path).suffix.lower() == ".json"
        if is_front and not file.workbook:
            return _from_json(file.text, ids)
        return _from_sheets(sheets_of(file, {}), ids, instance)


def minimised_cycle_time(path: str | os.PathLike[str]) -> bool:
    """Whether the file is the front.json or the workbook of a run that held no cycle time."""
    try:
        if (file := open_file(Path(path))).workbook:
            return any(NO_CYCLE_TIME_HELD in row.cells for row in sheets_of(file, {})[0].rows)
        return "cycle_time" in json.loads(file.text)["minimise"]
    except (ValueError, LookupError, TypeError, RecursionError):
        return False  # its reader will say what is wrong


def _from_sheets(sheets: list[Sheet], ids: Ids, instance: Instance) -> list[GivenLine]:
    tables = [find_table(sheet, {}) for sheet in sheets if sheet.rows and not sheet.hidden]
    if not tables:
        raise InputError("every cell is empty")
    lines = []
    for table in [table for table in tables if has_stations(table)] or tables[:1]:
        title = f"sheet {table.sheet.name!r}" if table.sheet.name else "the table"
        with blaming(title):
            placed, copies = read_stations(table, ids)
            lines.append(line := _line(title, placed))
            line.is_start = table.sheet.name == STARTING_LINE
            if copies:
                numbers = Stations(instance, line.assignment).numbers
                line.copies = tuple(copies.get(number, 1) for number in numbers)
    return lines


def _from_json(text: str, ids: Ids) -> list[GivenLine]:
    try:
        document = json.loads(text, object_pairs_hook=_Members)
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not valid JSON: {error}") from None
    if not isinstance(document, dict) or not document.keys() & {"solutions", "assignment"}:
        raise InputError('this is not a front.json: it has no "solutions"')
    if document.get("format", FRONT_FORMAT) != FRONT_FORMAT:
        raise InputError(f"its format is {document['format']!r}; this version reads {FRONT_FORMAT}")
    solutions = document.get("solutions", [document])
    if not isinstance(solutions, list) or not solutions:
        raise InputError('"solutions" holds no line')
    return [_json_line(f"solution {at}", each, ids) for at, each in enumerate(solutions, 1)]


def _json_line(title: str, solution: Any, ids: Ids) -> GivenLine:
    assignment = solution.get("assignment") if isinstance(solution, dict) else None
    if not isinstance(assignment, _Members):
        raise InputError(f'{title} has no "assignment" of tasks to stations')
    for task, station in assignment.pairs:
        if type(station) not in (int, float) or station % 1 != 0:
            raise InputError(
                f"{title}: the station of task {task} is {shown(station)}, no whole number"
            )
    line = _line(title, ((ids.find(task) or task, int(at)) for task, at in assignment.pairs))
    if not isinstance(copies := solution.get("copies") or [], list):
        raise InputError(f'{title}: "copies" must be a list, with a number for each station')
    line.copies = tuple(as_whole(count, f'{title}: each of "copies"', 999) for count in copies)
    line.stations, line.cycle_time, line.area = (
        value if type(value := solution.get(key)) in (int, float) else None
        for key in ("stations", "cycle_time", "area")
    )
    return line


def _line(title: str, placed: Iterable[tuple[str, int]]) -> GivenLine:
    line = GivenLine(title)
    for task, station in placed:
        if task in line.assignment:
            first = line.assignment[task]
            line.repeats.append(f"task {task} is at station {first} and again at station {station}")
        line.assignment.setdefault(task, station)
    return line
