"""What the front saves on the line that the user gave."""

from collections.abc import Sequence
from decimal import Decimal

from tsalbp_islands.model.result import Result
from tsalbp_islands.model.solution import Solution
from tsalbp_islands.model.words import joined
from tsalbp_islands.report.findings import describe
from tsalbp_islands.report.lines import Assessment
from tsalbp_islands.report.objectives import STATIONS, Objective, minimised
from tsalbp_islands.report.text import counted, exact, percent


def savings(result: Result, lines: Sequence[Assessment]) -> list[tuple[str, Assessment]]:
    """For each objective, the line that saves most of it and costs nothing, with a sentence."""
    start, objectives = result.start_line, minimised(result)
    front = [line for line in lines if line.kind == "front"]
    if start is None or not front or not objectives:
        return []

    def excess(line: Assessment) -> list[float]:
        return [max(0, each.of(line.solution) - each.of(start)) for each in objectives]

    no_worse = [line for line in front if not any(excess(line))]
    if not no_worse:  # the start breaks a rule or a limit, or the search has not caught up
        closest = min(front, key=lambda line: (excess(line), objectives[-1].of(line.solution)))
        needs = joined([objective.more for objective in objectives], "or")
        size = describe(result, closest.solution)
        return [(f"Every line shown needs {needs}; the closest has {size}.", closest)]
    ends = dict.fromkeys(_least(objective, no_worse) for objective in objectives)
    return [(_saving(result, start, line.solution), line) for line in ends]


def _least(objective: Objective, lines: Sequence[Assessment]) -> Assessment:
    return min(lines, key=lambda line: objective.of(line.solution))


def _saving(result: Result, start: Solution, solution: Solution) -> str:
    saved, cuts = [], []
    for objective in minimised(result):
        before = objective.shown_for(start)
        cut = Decimal(str(before)) - Decimal(str(objective.shown_for(solution)))
        if cut and objective is STATIONS:
            saved.append(f"save {counted(int(cut), 'station')}")
        elif cut:
            share = percent(float(cut) / before)
            cuts.append(f"the {objective.noun} by {exact(cut)} ({share})")
    if cuts:
        saved.append(f"cut {joined(cuts)}")
    line = f"the line of {describe(result, solution)}"
    if saved:
        return f"{(', and ' if cuts[1:] else ' and ').join(saved).capitalize()}: {line}."
    if solution.optimal:
        return f"Nothing can be saved: {line} is optimal."
    return f"No saving was found: {line} is on the front."
