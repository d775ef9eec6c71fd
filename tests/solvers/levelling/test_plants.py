"""Both preferences under rules, plans and copies, against trying every line."""

import random
from fractions import Fraction

import numpy as np
import pytest

from tests.plants import MIXES, ROUNDED_MIXES, plant_points, random_plant
from tests.solvers.levelling.cases import finished
from tests.solvers.levelling.plant_cases import every_line, places_of, random_today, rater
from tests.variants import NAMES, VARIANTS, is_within, limits_of, random_settings
from tsalbp_islands import InputError, solve
from tsalbp_islands.model.instance import scaled
from tsalbp_islands.model.places import group_places, solution_of, task_places
from tsalbp_islands.model.solution import violations
from tsalbp_islands.search.problem import problem_of
from tsalbp_islands.solvers.levelling import Leveller, Room
from tsalbp_islands.solvers.levelling.least_cost import least_cost
from tsalbp_islands.solvers.levelling.local_search import LocalSearch
from tsalbp_islands.solvers.levelling.programme import least_costly
from tsalbp_islands.solvers.levelling.twins import lattice_for

SEEDS = [
    pytest.param(range(len(MIXES)), id="few"),
    *(
        pytest.param(range(first, first + 500), id=f"from-{first}", marks=pytest.mark.sweep)
        for first in range(100, 1100, 500)
    ),
]
BOTH = pytest.mark.parametrize("has_today", [False, True], ids=["even", "few-moves"])


def plant_case(seed, has_today, mixes=MIXES):
    rng = random.Random(seed)
    instance = random_plant(rng, rng.choice([1, 2, 3, 4, 4, 5, 5, 5]), mixes[seed % len(mixes)])
    lines = list(every_line(instance))
    return rng, instance, lines, random_today(rng, instance, lines) if has_today else None


def check_solution(instance, lines, today, settings, solution):
    """It costs least among the lines that are as good, and says so."""
    rate, minimise = rater(instance, today), settings["minimise"]
    limits = list(limits_of(instance, settings))
    line = places_of(instance, solution.assignment)
    if "cycle_time" in minimise:
        limits[1] = Fraction(solution.cycle_time).limit_denominator(10**6)
    cycle_time = Fraction(limits[1])
    own = rate(line, cycle_time)
    assert own.point[0] == solution.stations == sum(solution.copies)
    for axis, name in enumerate(NAMES):
        limits[axis] = own.point[axis] if name in minimise else limits[axis]
    ratings = filter(None, (rate(each, cycle_time) for each in lines))
    rivals = [each for each in ratings if is_within(each.point, limits)]
    # As on a plain line, more stations than any line can have mean as many as it can.
    if solution.stations == min(settings.get("stations", 0), problem_of(instance).most_stations):
        rivals = [each for each in rivals if each.point[0] == solution.stations]
    assert own.cost == min(each.cost for each in rivals)
    assert solution.even_proven and solution.moves_proven == bool(today)
    assert solution.moves == (own.cost[0] if today else None)


@BOTH
@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("mixes", [MIXES, ROUNDED_MIXES], ids=["exact", "rounded"])
@pytest.mark.filterwarnings("ignore:.*cannot seed")
def test_every_mix_and_variant_gives_the_preferred_line_with_a_proof(seeds, has_today, mixes):
    seeds, checked = seeds if mixes is MIXES else seeds[::3], 0
    for seed in seeds:
        rng, instance, lines, today = plant_case(seed, has_today, mixes)
        minimise = VARIANTS[(seed + seed // len(MIXES)) % len(VARIANTS)]
        settings = random_settings(rng, sorted(plant_points(instance)) or [(3, 9, 9)], minimise)
        try:
            result = solve(instance, generations=3000, start_from=today, **settings)
        except InputError:  # the rules already contradict these limits
            continue
        for solution in result.front:
            try:
                check_solution(instance, lines, today, settings, solution)
            except AssertionError as error:
                raise AssertionError((seed, settings)) from error
            checked += 1
    assert checked > len(seeds) // 2


def room_case(seed, has_today, may_fill):
    """A room round any line, good or bad: the question, that line, and a judge of others."""
    rng, instance, lines, today = plant_case(seed, has_today)
    rate, groups = rater(instance, today), scaled(instance)
    cycle_time = groups.cycle_time * groups.time_step
    if not (fitting := [line for line in lines if rate(line, cycle_time)]):
        return None
    start = rng.choice(fitting)
    stations, pace, area = rate(start, cycle_time).point
    fills = [may_fill and rng.random() < 0.5 for _ in range(2)]
    cycle_time = pace if fills[0] or rng.random() < 0.3 else cycle_time
    area += 0 if fills[1] else rng.choice([0, 1, 5, 5000])
    fewest, most = rng.choice([1, stations]), stations + rng.choice([0, 0, 1, 9])
    limits = int(cycle_time / groups.time_step), Fraction(area) // groups.area_step
    costs = {
        line: rating.cost
        for line in lines
        if (rating := rate(line, cycle_time))
        and fewest <= rating.point[0] <= most
        and (rating.point[1] == cycle_time or not fills[0])
        and (rating.point[2] == area if fills[1] else rating.point[2] <= area)
    }

    def cost_of(places):
        """Raises KeyError for a line outside the room."""
        solution = solution_of(instance, places.tolist(), limits[0])
        assert not violations(instance, solution.assignment, solution.copies), seed
        return costs[places_of(instance, solution.assignment)]

    present = today and np.array(task_places(instance, today), np.int16)
    leveller = Leveller(problem_of(instance), present, np.array(groups.group_of))
    places = {task: place for place, station in enumerate(start) for task in station}
    line = np.array(group_places(instance, [places[task] for task in instance.tasks]), np.int16)
    return leveller, Room(fewest, most, *limits, *fills), line, cost_of, list(costs.values())


def room_cases(seeds, has_today, may_fill):
    cases = [(seed, *case) for seed in seeds if (case := room_case(seed, has_today, may_fill))]
    assert len(cases) > len(seeds) // 2
    return cases


@BOTH
@pytest.mark.parametrize("seeds", SEEDS)
class TestInAnyRoom:
    def test_the_programme_alone_finds_the_best_and_the_bounds_hold(self, seeds, has_today):
        for seed, leveller, room, line, cost_of, costs in room_cases(seeds, has_today, False):
            question = leveller.question(room)
            found, _ = finished(least_costly(question, lattice_for(question), question.rated(line)))
            assert cost_of(found.line) == min(costs), seed
            assert (np.array(found.cost) >= least_cost(question)).all(), seed

    def test_the_local_search_alone_keeps_to_the_room_and_seldom_misses(self, seeds, has_today):
        misses = 0
        for seed, leveller, room, line, cost_of, costs in room_cases(seeds, has_today, False):
            question = leveller.question(room)
            search = LocalSearch(question, question.rated(line), seed)
            finished(search.improve(least_cost(question), 6e6))
            misses += cost_of(search.best.line) != min(costs)
        assert misses <= len(seeds) // 10

    def test_limits_stay_filled_and_no_work_claims_anything_false(self, seeds, has_today):
        for seed, leveller, room, line, cost_of, costs in room_cases(seeds, has_today, True):
            levelled, _ = finished(leveller.level(room, line, [0, 5e5, 3e6][seed % 3], seed))
            cost = cost_of(levelled.assignment)
            assert cost <= cost_of(line), seed
            if levelled.is_evenest:
                assert cost == min(each for each in costs if each[0] == cost[0]), seed
            if levelled.has_fewest_moves:
                assert has_today and cost[0] == min(costs)[0], seed
