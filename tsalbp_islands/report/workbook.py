"""`solutions.xlsx`: the front, each task's station on every line, and a sheet for each line."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from tsalbp_islands.model.instance import Task
from tsalbp_islands.model.result import NO_CYCLE_TIME_HELD, Result
from tsalbp_islands.report import figures, findings
from tsalbp_islands.report.change_sheets import change_sheets, title_width
from tsalbp_islands.report.lines import Assessment, View, views_of, working_order
from tsalbp_islands.report.plant import describe_plant, describe_rules
from tsalbp_islands.report.savings import savings
from tsalbp_islands.report.sheets import MAX_NAME, Column, Sheet, pack
from tsalbp_islands.report.text import percent, rounded, takt

# A front with more lines than this, and several for one number of stations, is sampled.
MAX_LINE_SHEETS = 200
_LINES_ON_A_SHEET = 16_000  # Excel has 16,384 columns
_FORMATS = {percent: "0.0%", rounded: "0.00"}


def render_workbook(result: Result, lines: Sequence[Assessment]) -> bytes:
    order, detailed = working_order(result.instance), _with_own_sheet(lines)
    views = views_of(result.instance, order)[1:]
    return pack(
        [
            _front_sheet(result, lines, len(detailed)),
            *_task_sheets(result, order, views, lines),
            *change_sheets(result, order, lines),
            *(_line_sheet(result, order, views, lines[place], place) for place in detailed),
        ]
    )


def _with_own_sheet(lines: Sequence[Assessment]) -> Sequence[int]:
    counts = [line.solution.stations for line in lines if line.kind != "start"]
    if len(lines) <= MAX_LINE_SHEETS or len(set(counts)) == len(counts):
        return range(len(lines))
    return np.linspace(0, len(lines) - 1, MAX_LINE_SHEETS).round().astype(int).tolist()


def _front_sheet(result: Result, lines: Sequence[Assessment], sheets: int) -> Sheet:
    shown = [
        *figures.sizes(result),
        *(figures.EFFICIENCY, figures.IDLE_TIME, figures.SMOOTHNESS, figures.status_of(result)),
        *figures.moves(result),
        *figures.proofs(result),
        *figures.of_the_plant(result),
    ]
    columns = [Column("Line", [line.title for line in lines], title_width(lines), is_text=True)]
    for figure in shown:
        width = 30 if figure.title == "Status" else max(11, len(figure.title) + 4)
        cells, style = list(map(figure.value, lines)), _FORMATS.get(figure.show, "General")
        columns.append(Column(figure.title, cells, width, figure.is_text, style))
    held = result.held_cycle_time
    notes = [
        result.instance.name,
        f"Cycle time: {takt(held)}" if held else NO_CYCLE_TIME_HELD,
        *(f"{each[0].upper()}{each[1:]}." for each in describe_plant(result.instance)),
        *findings.outcome(result),
        *findings.pace(result),
        *(f"Against the starting line. {sentence}" for sentence, _ in savings(result, lines)),
        *findings.preferences(result),
        findings.effort(result),
    ]
    if sheets < len(lines):
        notes.append(
            f"Only {sheets} of the {len(lines):,} lines, evenly spread, have a sheet of their own. "
            "The sheet Tasks gives each task's station on every line."
        )
    return Sheet("Front", columns, notes)


def _task_sheets(
    result: Result, order: Sequence[Task], views: Sequence[View], lines: Sequence[Assessment]
) -> Iterator[Sheet]:
    columns = [Column("Task", [task.id for task in order], 12, is_text=True)]
    if any(task.name for task in order):
        columns.append(Column("Name", [task.name for task in order], 32, is_text=True))
    columns.append(Column("Time", [float(task.time) for task in order]))
    if result.instance.has_areas:
        columns.append(Column("Area", [float(task.area or 0) for task in order]))
    predecessors = [", ".join(task.predecessors) for task in order]
    columns.append(Column("Predecessors", predecessors, 24, is_text=True))
    if result.instance.has_rules:
        rules = ["; ".join(describe_rules(task)) for task in order]
        columns.append(Column("Rules", rules, 32, is_text=True))
    columns += [_under(view, view.times) for view in views]
    width = title_width(lines)
    stations = [Column(line.title, line.station_of.tolist(), width) for line in lines]
    for number, first in enumerate(range(0, len(lines) or 1, _LINES_ON_A_SHEET), start=1):
        name = f"Tasks {number}" if first else "Tasks"
        yield Sheet(name, columns + stations[first : first + _LINES_ON_A_SHEET])


def _under(view: View, times: Sequence[float]) -> Column:
    title = f"Time, {view.title[0].lower()}{view.title[1:]}"
    return Column(title, times, min(40, len(title) + 4))


def _line_sheet(
    result: Result, order: Sequence[Task], views: Sequence[View], line: Assessment, place: int
) -> Sheet:
    loads, by_station = line.loads, np.argsort(line.station_of, kind="stable")
    starts = np.searchsorted(line.station_of[by_station], loads.numbers).tolist()
    spans = list(pairwise([*starts, len(order)]))
    tasks = [order[index] for index in by_station.tolist()]

    def listed(words: list[str], separator: str) -> list[str]:
        return [separator.join(words[start:end]) for start, end in spans]

    columns = [
        Column("Station", loads.numbers.tolist()),
        Column("Time", loads.times.tolist()),
        Column("Idle time", loads.idle_times.tolist(), 12),
    ]
    if result.instance.has_areas:
        columns.append(Column("Area", loads.areas.tolist()))
    if result.instance.parallel > 1 or loads.copies.max() > 1:
        columns.insert(1, Column("Copies", loads.copies.tolist()))
    columns.append(Column("Tasks", listed([task.id for task in tasks], ", "), 45, is_text=True))
    if any(task.name for task in order):
        names = listed([task.name or task.id for task in tasks], "; ")
        columns.append(Column("Task names", names, 70, is_text=True))
    places = np.searchsorted(loads.numbers, line.station_of)
    columns += [_under(view, np.bincount(places, view.times).round(10).tolist()) for view in views]
    notes = [f"Not feasible: {violation}" for violation in line.violations]
    if loads.copies.max() > 1:
        notes.append("A station's tasks may take its copies × the cycle time.")
    if any(start == end for start, end in spans):
        notes.append("A row without tasks is a station that stays empty, and counts.")
    if len(line.title) <= MAX_NAME:
        return Sheet(line.title, columns, notes)
    return Sheet(f"Line {place + 1}", columns, [line.title, *notes])
