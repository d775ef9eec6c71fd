"""Models, plans, rules and copies in words. Light enough for `info` and `verify` to import."""

from tsalbp_islands.model import plans
from tsalbp_islands.model.instance import Instance
from tsalbp_islands.model.result import plant_document
from tsalbp_islands.model.solution import Solution
from tsalbp_islands.model.stations import Stations
from tsalbp_islands.model.task import Task
from tsalbp_islands.model.words import joined
from tsalbp_islands.report.text import counted, percent


def describe_plant(instance: Instance) -> list[str]:
    """What every line is held to, besides the cycle time and the precedences."""
    phrases = [_held(instance)] if instance.plans else []
    if rules := plant_document(instance)["rules"]:
        uses = [f"{rule} on {counted(count, 'task')}" for rule, count in rules.items()]
        phrases.append(f"rules: {', '.join(uses)}")
    if instance.parallel > 1:
        phrases.append(f"a station may have up to {instance.parallel} copies")
    return phrases


def _held(instance: Instance) -> str:
    first, *others = instance.plans
    clauses = [f"plan {first.name} keeps the cycle time"]
    held = [counted(len(others), "other plan")] if others else []
    if instance.models and instance.overload is not None:
        held.append("each single model")
    if held and instance.overload:
        clauses.append(f"{joined(held)} may be {plans.percent(instance.overload)} above it")
    elif held:
        clauses.append(f"{joined(held)} must keep it too")
    if instance.models and instance.overload is None:
        clauses.append("single models are not held without --overload")
    return "; ".join(clauses)


def describe_places(instance: Instance, solution: Solution) -> list[str]:
    """The stations that are not simply one station with tasks."""
    line = Stations(instance, solution.assignment, solution.copies)
    places = list(zip(line.numbers, line.copies, line.members, strict=True))
    copied = [f"{count} of station {number}" for number, count, _ in places if count > 1]
    empty = [str(number) for number, _, tasks in places if not tasks]
    phrases = [f"copies: {', '.join(copied)}"] if copied else []
    if empty:
        phrases.append(f"empty: station{'s' * (len(empty) > 1)} {joined(empty, most=20)}")
    return phrases


def describe_overloads(solution: Solution) -> list[str]:
    if solution.overloads is None:
        return []
    plans, stations, mean = solution.overloads
    if not plans:
        return ["no plan overloads a station"]
    size = "" if mean is None else f", on average by {percent(mean)} of what is allowed"
    return [f"{percent(plans)} of the plans overload {percent(stations)} of the stations{size}"]


def describe_rules(task: Task) -> list[str]:
    """A few words for each rule of the task."""
    phrases = {
        "fixed at station": task.fixed_station,
        "not before station": task.first_station,
        "not after station": task.last_station,
        "together:": task.keep_together,
        "apart:": ", ".join(task.keep_apart),
        "zone:": task.exclusive_zone,
    }
    return [f"{words} {value}" for words, value in phrases.items() if value]
