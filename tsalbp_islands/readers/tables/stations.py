"""Reads a table that gives each task its station, or each station its tasks."""

import re
from dataclasses import replace

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.numbers import as_whole
from tsalbp_islands.readers.faults import Faults, shown
from tsalbp_islands.readers.tables.headings import fold, is_label
from tsalbp_islands.readers.tables.ids import Ids, shape
from tsalbp_islands.readers.tables.sheet import Row
from tsalbp_islands.readers.tables.table import Table

_STATION = re.compile(r"(\D*?)[ #.]*(\d{1,9})(?:[.,]0+)?")


def has_stations(table: Table) -> bool:
    return bool(_station_columns(table) and table.columns_for("task", "name"))


def read_stations(table: Table, ids: Ids) -> tuple[list[tuple[str, int]], dict[int, int]]:
    """Task and station for every mention of a task, be it unknown or repeated; and the copies."""
    task, station = _columns(table, ids)
    faults, placed, prefixes = Faults(), [], set()
    of_copies = [at for at, heading in enumerate(table.headings) if fold(heading) == "copies"]
    copies: dict[int, int] = {}
    for row in table.body:
        if _is_aside(row, table, task, station, ids):
            continue
        with faults.at(row.place):
            prefix, number = read_station(row.cell(station))
            prefixes.add(prefix)
            runs_on = [
                at
                for at in range(task + 1, len(row.cells))
                if not any(table.headings[task + 1 : at + 1])
            ]
            cells = [row.cell(at) for at in [task, *(runs_on if task > station else [])]]
            placed += [(id, number) for cell in cells for id in ids.split(cell)]
            for cell in filter(None, map(row.cell, of_copies)):
                count = as_whole(cell, f"the copies of station {number}", 999)
                if copies.setdefault(number, count) != count:
                    raise InputError(f"station {number} has {copies[number]} copies above")
    if len(prefixes - {""}) > 1:
        faults.add("", "the stations are named in several ways; number them along the line")
    if not placed and not faults:
        faults.add("", "no task has a station")
    faults.raise_any()
    return placed, copies


def _station_columns(table: Table) -> list[int]:
    return [at for at in table.columns_for("station") if table.meanings[at].sure]


def _columns(table: Table, ids: Ids) -> tuple[int, int]:
    if not table.header:
        return _unheaded_columns(table, ids)
    stations = _station_columns(table) or table.columns_for("station")
    if len(stations) != 1:
        found = table.labels(stations or table.filled_columns())
        raise InputError(f"one column, and only one, must be headed 'station'; there are {found}")

    def merit(at: int) -> tuple[bool, bool, int]:
        heading = table.meanings[at]
        named = sum(bool(ids.named_in(cell)) for cell in table.cells(at))
        is_clear = bool(heading.kinds & {"task", "id"}) and "sequence" not in heading.kinds
        return named > 0, heading.sure and is_clear, named

    tasks = table.columns_for("task", "name")
    if not tasks:
        found = table.labels(table.filled_columns())
        raise InputError(f"one column must be headed 'task'; there are {found}")
    return max(tasks, key=merit), stations[0]


def _unheaded_columns(table: Table, ids: Ids) -> tuple[int, int]:
    rows = [row for row in table.body if sum(map(bool, row.cells)) > 1]
    filled = replace(table, body=rows).filled_columns()
    if len(filled) == 2:
        first, second = ({id for row in rows for id in ids.named_in(row.cell(at))} for at in filled)
        if first or second:  # stations repeat, so the tasks are the column that names more
            return (filled[0], filled[1]) if len(first) >= len(second) else (filled[1], filled[0])
    raise InputError("this is neither a front.json nor a table with the columns task and station")


def _is_aside(row: Row, table: Table, task: int, station: int, ids: Ids) -> bool:
    """A title, a total, or a task without a station, which the check of the line reports."""
    cell = row.cell(task)
    if not cell or not row.cell(station).strip("-–—"):
        return True
    if ids.named_in(cell):
        return False
    is_worded = shape(cell) == "words" and not _STATION.fullmatch(row.cell(station))
    return is_worded or any(is_label(each, "total") for each in row.cells)


def read_station(cell: str) -> tuple[str, int]:
    """The words and the number of 3, WS3 or Station 3."""
    match = _STATION.fullmatch(cell)
    if not match:
        raise InputError(f"the station {shown(cell)} is not a whole number, such as 3 or WS3")
    return ("", -int(match[2])) if match[1] == "-" else (fold(match[1]), int(match[2]))
