"""What a result means, in sentences that claim no more than was proven."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR

from tsalbp_islands.model.numbers import brief
from tsalbp_islands.model.result import Result
from tsalbp_islands.model.solution import Solution
from tsalbp_islands.model.words import joined
from tsalbp_islands.report.lines import Assessment
from tsalbp_islands.report.objectives import (
    CYCLE_TIME,
    STATIONS,
    bounded,
    minimised,
    units_an_hour,
    varying,
)
from tsalbp_islands.report.text import counted, duration, exact, percent, rounded, takt

STOP_REASONS = {
    "time": "The search used its time.",
    "generations": "The search used its generations.",
    "proven": "The search stopped when the result was proven.",
    "signal": "The search was interrupted, and can be resumed.",
    "allocation": "The search stopped before its job's time ran out, and can be resumed.",
    "error": "The search was stopped by an error, and can be resumed.",
    "running": "The search had not finished when this report was written.",
}


def question(result: Result) -> str:
    nouns = joined([objective.noun for objective in minimised(result)])
    return f"{nouns} minimised" if nouns else "any line within the limits"


def outcome(result: Result) -> list[str]:
    """What was found, and then how sure it is."""
    limits = limits_of(result)
    if not result.front:
        return _nothing_found(result, limits)
    first = describe(result, result.front[0])
    if not minimised(result):
        return [f"A line with {limits} exists.", f"The one shown has {first}."]
    found = _choice(result) if result.front[1:] else f"The best line found has {first}."
    sentences = [found, _certainty(result)]
    if limits:
        sentences.append(f"Only lines with {limits} are shown.")
    return sentences


def _choice(result: Result) -> str:
    front, lines = result.front, counted(len(result.front), "line")
    if len(minimised(result)) > 2:
        return f"{lines} to choose from: {_ranges(result)}."
    first, last = (describe(result, front[end]) for end in (0, -1))
    if front[0].stations == front[-1].stations:
        lines += f" of {counted(front[0].stations, 'station')}"
        first, last = (_sizes(result, front[end]) for end in (0, -1))
    return f"{lines} to choose from: from {first} to {last}."


def _ranges(result: Result) -> str:
    """A surface has no two ends."""
    ranges = []
    for objective in minimised(result):
        values = sorted({objective.shown_for(solution) for solution in result.front})
        span = " to ".join(map(exact, sorted({values[0], values[-1]})))
        ranges.append(f"{span} stations" if objective is STATIONS else f"{objective.noun} {span}")
    return joined(ranges)


def _nothing_found(result: Result, limits: str) -> list[str]:
    line = f"No line with {limits}" if limits else "No line"
    exists, found = "exists", "was found"
    if result.instance.has_rules and not result.nearest:  # the rules alone may be to blame
        held = result.held_cycle_time and brief(result.held_cycle_time, ROUND_FLOOR)
        pace = f" at the cycle time {exact(held)}" if held and "cycle time" not in limits else ""
        exists, found = (
            f"{verb} all the rules{pace}" for verb in ("can keep", "was found to keep")
        )
    elif not limits:
        return ["No line has been found yet."]
    if result.proven:
        sentences = [f"{line} {exists}.", "This is proven."]
    else:
        sentences = [
            f"{line} {found}.",
            "It is not proven that none exists: a longer search may find one.",
        ]
    if result.nearest:
        nearest = "lines outside the limits are" if result.nearest[1:] else "line outside them is"
        sentences.append(f"The nearest {nearest} shown instead.")
    return sentences


def _certainty(result: Result) -> str:
    if result.proven:
        return "This is proven optimal: no better line exists."
    optimal = sum(solution.optimal for solution in result.front)
    if optimal == len(result.front):
        proofs = "What is shown is proven optimal; a longer search may add other lines."
    elif optimal:
        share = f"{optimal:,} of {len(result.front):,} lines"
        proofs = f"Proven optimal: {share}; a longer search may improve on the rest."
    else:
        proofs = "A longer search may find a better line."
    return f"{_floor(result)} {proofs}".strip()


def _floor(result: Result) -> str:
    """The bound that holds for the whole front, if there is one."""
    objective = minimised(result)[0]
    bound = objective.shown_bound(result, result.front[0])
    line = "No line within the limits" if limits_of(result) else "No line"
    if objective is STATIONS:
        return f"{line} can have fewer than {counted(int(bound), 'station')}." if bound > 1 else ""
    if len(minimised(result)) > 1 or not bound:
        return ""
    return f"{line} can have its {objective.noun} below {exact(bound)}."


def pace(result: Result) -> list[str]:
    """The instance's cycle time, where there is more to say of it than its value."""
    stated = result.instance.cycle_time
    if stated is None:
        return []
    rate = units_an_hour(result, float(stated))
    if result.held_cycle_time:
        units = f"{rounded(rate)} units an hour" if rate else ""
        return [f"The cycle time of {takt(stated)} gives {units}."] if units else []
    units = f" ({rounded(rate)} units an hour)" if rate else ""
    sentence = f"For comparison, the stated cycle time is {takt(stated)}{units}"
    if not result.front:
        return [f"{sentence}."]
    change = min(solution.cycle_time for solution in result.front) / float(stated) - 1
    fastest = "the fastest line's" if result.front[1:] else "this line's"
    relation = f"{_share(abs(change))} {'longer' if change > 0 else 'shorter'}"
    return [f"{sentence}; {fastest} is {relation if change else 'the same'}."]


def preferences(result: Result) -> list[str]:
    """How sure it is that each line is the one to install, of those that are as good."""
    sentences = []
    if result.front and result.start_line is not None:
        proofs = [solution.moves_proven for solution in result.front]
        moves = sorted({solution.moves or 0 for solution in result.front})
        span = f"{moves[0]:,} to " * (len(moves) > 1) + counted(moves[-1], "task")
        sentences.append(f"The change moves {span}, which is {_proven('the fewest', proofs)}.")
    if result.front and result.prefer != "none":
        proofs = [solution.even_proven for solution in result.front]
        given = " without more moves" if result.prefer == "few-moves" else ""
        sentences.append(f"The loads are {_proven(f'the most even{given}', proofs)}.")
    return sentences


def _proven(claim: str, proofs: Sequence[bool]) -> str:
    if not any(proofs):
        return f"not proven {claim}"
    lines = "every line" if all(proofs) else f"{sum(proofs):,} of {len(proofs):,} lines"
    return f"proven {claim}" + f" on {lines}" * (len(proofs) > 1)


def unfinished(result: Result) -> list[str]:
    """A warning if the search has not run to its end."""
    cut_short = result.stop_reason in ("running", "signal", "allocation", "error")
    return [STOP_REASONS[result.stop_reason]] if cut_short else []


def limits_of(result: Result) -> str:
    limits = []
    if result.max_stations is not None:
        limits.append(f"at most {counted(result.max_stations, 'station')}")
    # Where stations may be added, a cycle time that is held rules nothing out.
    is_said = result.held_cycle_time is None or STATIONS not in minimised(result)
    if is_said and (cycle_time := CYCLE_TIME.limit(result)) is not None:
        # Lines keep a limit that is rounded up, and a proof of none holds for one rounded down.
        shown = brief(cycle_time, ROUND_CEILING if result.front else ROUND_FLOOR)
        limits.append(f"a cycle time of at most {exact(shown)}")
    if result.max_area is not None:
        limits.append(f"an area of at most {exact(result.max_area)}")
    return joined(limits)


def describe(result: Result, solution: Solution) -> str:
    stations = counted(solution.stations, "station")
    return " with ".join(filter(None, [stations, _sizes(result, solution)]))


def describe_start(result: Result, start: Solution) -> str:
    """Its table may show fewer stations, since copies and empty ones count."""
    size = describe(result, start)
    extra = sum(start.copies) - len(start.copies)
    empty = len(start.copies) - len(set(start.assignment.values()))
    parts = [f"{extra:,} extra {'copy' if extra == 1 else 'copies'}"] * (extra > 0)
    parts += [counted(empty, "empty station")] * (empty > 0)
    return f"{size}, counting {joined(parts)}" if parts else size


def _sizes(result: Result, solution: Solution) -> str:
    sizes = [each for each in varying(result) if each is not STATIONS]
    return joined([f"{each.noun} {exact(each.shown_for(solution))}" for each in sizes])


def status(result: Result, line: Assessment) -> str:
    """A few words on one line."""
    solution, objectives = line.solution, bounded(result)
    if line.kind == "start":
        return "not feasible" if line.violations else "feasible"
    if line.kind == "nearest":
        return "outside the limits"
    if not minimised(result):
        return "within the limits"
    if solution.optimal:
        return "optimal"
    bounds = [objective.bound(result, solution) for objective in objectives]
    if not bounds or not all(bounds):
        return "not proven"
    gaps = [each.of(solution) / bound - 1 for each, bound in zip(objectives, bounds, strict=True)]
    if all(gaps):
        return f"{joined([_share(gap) for gap in gaps])} above bound{'s' * (len(gaps) > 1)}"
    if gap := max(gaps):
        return f"{objectives[gaps.index(gap)].noun} {_share(gap)} above bound"
    # At its bounds, a line may still be beaten by one that is as good with fewer stations.
    return "at its bounds" if len(gaps) > 1 else f"{objectives[0].noun} at its bound"


def _share(share: float) -> str:
    return "<0.1%" if 0 < share < 0.001 else percent(share)


def effort(result: Result) -> str:
    """How the search ran and why it stopped."""
    return (
        f"Algorithm {result.algorithm}, seed {result.seed}, {counted(result.ranks, 'island')}: "
        f"{counted(result.evaluations, 'line')} evaluated in {duration(result.search_seconds)}. "
        f"{STOP_REASONS.get(result.stop_reason, '')}"
    ).strip()
