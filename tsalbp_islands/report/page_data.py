"""What the page's scripts draw from. Tasks are in working order, and known by their place in it."""

from collections.abc import Sequence
from typing import Any

from tsalbp_islands.model.instance import has_ranges
from tsalbp_islands.model.numbers import plain
from tsalbp_islands.model.result import Result
from tsalbp_islands.report import charts
from tsalbp_islands.report.findings import describe
from tsalbp_islands.report.lines import Assessment, side_by_side, views_of, working_order
from tsalbp_islands.report.objectives import STATIONS, minimised
from tsalbp_islands.report.plant import describe_rules
from tsalbp_islands.report.progress import Moment, followed
from tsalbp_islands.report.text import takt

MAX_PRINTED_LINES = 15  # rows of the front's table on paper, around the chosen one


def page_data(
    result: Result, lines: Sequence[Assessment], moments: Sequence[Moment]
) -> dict[str, Any]:
    order = working_order(result.instance)
    place = {task.id: index for index, task in enumerate(order)}
    return {
        "name": result.instance.name,
        "printedRows": MAX_PRINTED_LINES,
        "hasAreas": result.instance.has_areas,
        "heldCycleTime": result.held_cycle_time and takt(result.held_cycle_time),
        "searchSeconds": result.search_seconds,
        **_chart(result, lines),
        "progress": [moment._asdict() for moment in moments],
        "closing": [standing._asdict() for standing in result.closing],
        **(_progress_charts(result) if moments else {}),
        "tasks": [
            {
                "id": task.id,
                "name": task.name,
                "time": plain(task.time),
                "area": plain(task.area or 0),
                "predecessors": [place[id] for id in task.predecessors],
                **({"rules": "; ".join(rules)} if (rules := describe_rules(task)) else {}),
            }
            for task in order
        ],
        "views": [view._asdict() for view in views_of(result.instance, order)],
        "countsGaps": has_ranges(result.instance),
        "lines": [_line(result, line) for line in lines],
    }


def _chart(result: Result, lines: Sequence[Assessment]) -> dict[str, Any]:
    form = charts.form_of(result)
    axes = charts.axes_of(result, lines) if lines and form != "bars" else []
    return {
        "form": form,
        "axes": [
            {
                "title": axis.title,
                "noun": objective.noun,
                "range": [axis.low, axis.high],
                "isWhole": objective is STATIONS,
                "isLogarithmic": axis.is_logarithmic,
                "rules": [rule._asdict() for rule in axis.rules],
            }
            for objective, axis in zip(minimised(result), axes, strict=False)
        ],
        "cells": charts.cells_of(result, *axes[:2]) if form == "map" else [],
        "shades": charts.SHADES,
    }


def _progress_charts(result: Result) -> dict[str, Any]:
    objective = followed(result)
    return {
        "showsShare": len(minimised(result)) > 1,
        "followed": {"title": f"{objective.least} found", "isWhole": objective is STATIONS},
    }


def _line(result: Result, line: Assessment) -> dict[str, Any]:
    objectives = minimised(result)
    numbers, copies = line.loads.numbers.tolist(), line.loads.copies.tolist()
    return {
        "key": line.key,
        "title": line.title,
        "size": describe(result, line.solution),
        "kind": line.kind,
        "point": [objective.of(line.solution) for objective in objectives],
        "bounds": [charts.open_bound(result, objective, line) for objective in objectives],
        "cycleTime": plain(line.cycle_time),
        "area": line.solution.area,
        "optimal": line.solution.optimal,
        "overloaded": line.overloaded,
        "copies": {n: count for n, count in zip(numbers, copies, strict=True) if count > 1},
        "stationOf": line.station_of.tolist(),
        "pairs": line.changes and side_by_side(line.changes),
    }
