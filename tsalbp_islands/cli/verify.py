"""`tsalbp-islands verify`: checks lines against an instance."""

from math import isclose
from typing import TYPE_CHECKING, Annotated

import typer

from tsalbp_islands.cli import instance_options as option
from tsalbp_islands.cli.info import describe
from tsalbp_islands.model.instance import Instance, with_cycle_time
from tsalbp_islands.model.numbers import ample, brief
from tsalbp_islands.model.solution import measure, violations
from tsalbp_islands.report.plant import describe_overloads, describe_places

if TYPE_CHECKING:
    from tsalbp_islands.readers.lines import GivenLine

SolutionArgument = Annotated[
    str, typer.Argument(metavar="SOLUTION", help="A front.json, or a task,station table.")
]


@option.with_reading_flags
def verify(
    instance: option.InstanceArgument,
    solution: SolutionArgument,
    *,
    flags: option.Flags,
) -> None:
    """List every rule that a line breaks. The exit status is 1 if a solution breaks any."""
    from tsalbp_islands.readers.lines import minimised_cycle_time, read_given_lines
    from tsalbp_islands.readers.read import Reading, read_as

    holds_cycle_time = flags["cycle_time"] is not None or not minimised_cycle_time(solution)
    reading = Reading(**flags)
    problem = read_as(instance, reading, holds_cycle_time)
    if not holds_cycle_time:
        problem = with_cycle_time(problem, None)
    lines = read_given_lines(solution, problem)
    print("\n".join([*describe(problem), ""]))
    faulty = [line for line in lines if not _check(problem, line)]
    if faulty and all(line.is_start for line in faulty) and len(faulty) < len(lines):
        print("The starting line is no solution, so its faults do not count.")
    elif faulty:
        raise typer.Exit(1)


def _check(instance: Instance, line: "GivenLine") -> bool:
    """Print what holds of a line, and tell whether all is well."""
    measured = measure(instance, line.assignment, line.copies)
    broken = [*line.repeats, *violations(instance, line.assignment, line.copies)]
    figures: dict[str, tuple[float | None, float]] = {
        "stations": (line.stations, measured.stations),
        "cycle time": (line.cycle_time, measured.cycle_time),
    }
    if instance.has_areas:
        figures["area"] = (line.area, measured.area)
    misstated = [
        f"the file says {name} {stated}, but the assignment gives {brief(actual)}"
        for name, (stated, actual) in figures.items()
        if stated is not None and not isclose(stated, actual)
    ]
    verdict = "infeasible" if broken else "misstated" if misstated else "feasible"
    area = f", area {brief(measured.area)}" if instance.has_areas else ""
    time = "" if instance.cycle_time else f", cycle time {ample(measured.cycle_time)}"
    heading = f"{line.title}: {verdict}; {measured.stations} stations{time}{area}"
    notes = [*describe_places(instance, measured), *describe_overloads(measured)]
    print("\n  ".join([heading, *broken, *misstated, *notes]))
    return not broken and not misstated
