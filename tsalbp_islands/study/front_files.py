"""Fronts as plain text: one point on each line, and a blank line between runs."""

import re
from contextlib import suppress
from math import isfinite
from pathlib import Path

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.words import joined
from tsalbp_islands.report.objectives import AREA, CYCLE_TIME, STATIONS
from tsalbp_islands.study.indicators import Point, non_dominated
from tsalbp_islands.study.question import USUAL_AXES, Axes, Question

_NUMBERS = {STATIONS: "a number of stations", CYCLE_TIME: "a cycle time", AREA: "an area"}


def named_axes(path: Path) -> Axes | None:
    """The objectives that the file's header names, if it names one for each column."""
    rows = [row for line in _lines(path) if (row := line.partition("#")[0].strip())]
    if len(rows) < 2:
        return None
    header = re.sub(r"cycle[- ]time", "cycle_time", re.sub("[\"']", "", rows[0].lower()))
    names = _cells(header)
    axes = tuple(axis for name in names for axis in _NUMBERS if axis.name == name)
    return axes if len(set(axes)) == len(names) == len(_cells(rows[1])) else None


def in_order(axes: Axes) -> Axes:
    return tuple(axis for axis in _NUMBERS if axis in axes)


def read_fronts(path: Path, axes: Axes = USUAL_AXES) -> list[list[Point]]:
    """One front for each run in the file. `#` starts a comment, and there may be a header."""
    columns = named_axes(path) or axes
    if not axes or in_order(columns) != axes:
        holds = Question(in_order(columns)) if columns else "a front"
        raise InputError(
            f"{path} holds {holds}, but the question compared is {Question(axes)}. "
            "Compare them separately"
        )
    runs: list[list[Point]] = [[]]
    may_be_header = True
    for number, line in enumerate(_lines(path), 1):
        text = line.partition("#")[0].strip()
        if not line.strip():
            runs.append([])
        elif text:
            if not (may_be_header and text.lstrip("\"'")[:1].isalpha()):
                runs[-1].append(_point(text, f"{path}, line {number}", columns))
            may_be_header = False
    if not any(runs):
        raise InputError(f"{path} holds no points")
    return [non_dominated(points) for points in runs if points]


def parse_point(text: str, place: str, axes: Axes) -> Point:
    with suppress(ValueError):
        point = tuple(map(float, _cells(text)))
        pairs = zip(axes, point, strict=True)
        if all(isfinite(value) and value >= (axis is STATIONS) for axis, value in pairs):
            return point
    expected = joined([_NUMBERS[axis] for axis in axes]) or "nothing where nothing is minimised"
    raise InputError(f"{place}: expected {expected}, not {text[:40]!r}")


def _point(text: str, place: str, columns: Axes) -> Point:
    values = dict(zip(columns, parse_point(text, place, columns), strict=True))
    if STATIONS in values:
        if not (stations := values[STATIONS]).is_integer():
            raise InputError(f"{place}: {stations} stations is not whole; are the columns swapped?")
        values[STATIONS] = int(stations)
    return tuple(values[axis] for axis in in_order(columns))


def _cells(text: str) -> list[str]:
    return re.split(r"\s*[,;]\s*|\s+", text.strip())


def _lines(path: Path) -> list[str]:
    try:
        return path.read_text(encoding="utf-8-sig", errors="replace").splitlines()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
