"""From a run in the search's integers to a checked result in the user's units."""

from collections import Counter
from dataclasses import replace

from tsalbp_islands.arrays import Shorts
from tsalbp_islands.model.errors import RunError
from tsalbp_islands.model.instance import Instance, scaled
from tsalbp_islands.model.moves import at_old_numbers, changes_between
from tsalbp_islands.model.places import solution_of
from tsalbp_islands.model.result import Improvement, IslandSummary, Result
from tsalbp_islands.model.solution import Solution, measure, violations
from tsalbp_islands.runs.closing import standing_of
from tsalbp_islands.runs.run import Choice, Entry, Run, as_searched
from tsalbp_islands.runs.stopping import is_proven
from tsalbp_islands.search.individual import Individual
from tsalbp_islands.search.nearest import nearest_lines
from tsalbp_islands.search.targets import AREA, AXES, CYCLE_TIME, STATIONS, Target


def result_of(run: Run) -> Result:
    config, front = run.config, run.archive.front()
    searched, question = as_searched(run.instance, config), run.archive.question
    loosest = question.limits if front else question.ceiling
    if AREA in question.minimised:
        loosest = loosest.moved(AREA, question.ceiling.area)
    limit = config.cycle_time_limit(run.instance.unit_seconds)
    return Result(
        instance=run.instance,
        front=tuple(_checked(run, searched, line) for line in front),
        algorithm=config.algorithm,
        ranks=len(run.islands),
        seed=config.seed,
        search_seconds=run.search_seconds,
        generations=run.generations,
        evaluations=run.evaluations,
        stop_reason=run.stop_reason,
        proven=is_proven(run),
        stations_bound=run.archive.refutations.bound(STATIONS, loosest),
        minimise=objectives_of(run),
        prefer=run.preference,
        max_stations=config.stations or config.max_stations,
        max_cycle_time=None if limit is None else float(limit),
        max_area=config.max_area,
        nearest=tuple(_checked(run, searched, line) for line in nearest_lines(run.archive)),
        start_line=None if run.start_line is None else _start_line(run, searched, run.start_line),
        start_numbers=run.start_numbers,
        history=tuple(_improvement(run.instance, entry) for entry in run.history),
        closing=(*run.closing, standing_of(run.archive, run.search_seconds)),
        islands=_summaries(run),
    )


def objectives_of(run: Run) -> tuple[str, ...]:
    return tuple(name for name in run.config.objectives if name != "area" or run.instance.has_areas)


def in_user_units(instance: Instance, point: Target) -> tuple[int, float, float]:
    line = scaled(instance)
    cycle_time, area = line.paces.exact(int(point.cycle_time)), int(point.area) * line.area_step
    return point.stations, float(cycle_time), float(area)


def _numbered(instance: Instance, assignment: Shorts) -> dict[str, int]:
    stations = zip(instance.tasks, assignment.tolist(), strict=True)
    return {task.id: station + 1 for task, station in stations}


def _start_line(run: Run, instance: Instance, places: Shorts) -> Solution:
    return measure(instance, _numbered(instance, places), run.start_copies)


def _checked(run: Run, instance: Instance, line: Individual) -> Solution:
    archive, question = run.archive, run.archive.question
    place = question.place_of(line.point)
    choice = run.choices.get(place) or Choice(line.assignment)
    # A chosen line may use all the cycle time that is held, and not only what the search's did.
    pace = place.cycle_time if place in run.choices else line.cycle_time
    solution = solution_of(instance, choice.assignment.tolist(), pace)
    start = None if run.start_line is None else _numbered(instance, run.start_line)
    solution = at_old_numbers(instance, start, solution) if start else solution
    faults = violations(instance, solution.assignment, solution.copies)
    measured = solution.stations, solution.cycle_time, solution.area
    claimed, exact_axes = in_user_units(instance, place), question.axes_to_better(place)
    fewest = question.least_stations if scaled(instance).is_plain else 1
    if solution.stations < fewest or any(
        measured[axis] != claimed[axis] if axis in exact_axes else measured[axis] > claimed[axis]
        for axis in AXES
    ):
        faults.append(f"its stations, cycle time and area are {measured}")
    bounds = (archive.refutations.bound(axis, place) for axis in (CYCLE_TIME, AREA))
    _, cycle_time, area = in_user_units(instance, Target(line.stations, *bounds))
    if solution.cycle_time < cycle_time or solution.area < area:
        faults.append("it beats its own lower bound")
    if faults:
        raise RunError(f"internal fault: the line of {line.stations} stations fails: {faults[0]}")
    changes = changes_between(start, solution.assignment, instance) if start else None
    return replace(
        solution,
        cycle_time_bound=cycle_time,
        area_bound=area,
        optimal=archive.is_optimal(line),
        moves=len(changes.moves) if changes else None,
        moves_proven=choice.moves_proven,
        even_proven=choice.even_proven,
    )


def _improvement(instance: Instance, entry: Entry) -> Improvement:
    stations, cycle_time, area = in_user_units(instance, _point_of(entry))
    return Improvement(entry.seconds, stations, area, entry.island, cycle_time)


def _point_of(entry: Entry) -> Target:
    return Target(entry.stations, entry.cycle_time, entry.area)


def _summaries(run: Run) -> tuple[IslandSummary, ...]:
    place_of = run.archive.question.place_of
    improvements = Counter(entry.island for entry in run.history)
    first_finder = {place_of(_point_of(entry)): entry.island for entry in run.history}
    on_front = Counter(first_finder.get(place_of(line.point), line.island) for line in run.archive)
    return tuple(
        IslandSummary(
            island=number,
            alpha=run.config.alphas_of(number, len(run.islands)),
            last_contact=island.last_contact,
            improvements=improvements[number],
            front_points=on_front[number],
            **island.effort._asdict(),
        )
        for number, island in enumerate(run.islands)
    )
