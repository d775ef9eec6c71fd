"""Models, plans, rules and copies: the integer form, and the final check."""

import random
from decimal import Decimal
from fractions import Fraction
from itertools import compress, pairwise, product

import pytest

from tsalbp_islands import InputError, Instance, Task
from tsalbp_islands.model.groups import NO_LAST
from tsalbp_islands.model.instance import changed, scaled
from tsalbp_islands.model.places import group_places, solution_of, task_places
from tsalbp_islands.model.solution import measure, violations

MODELS = {"Sedan": [4, 2, None], "Van": {"a": 7, "c": 9}}
PLANS = {"Now": {"Sedan": 2, "Van": 1}, "Later": {"Sedan": 1, "Van": 1}}
PRIMES = 10007, 10009, 10037, 10039, 10061


def mixed(cycle_time=10, **more):
    return Instance([Task(id, 0) for id in "abc"], cycle_time, models=MODELS, plans=PLANS, **more)


def test_a_task_takes_the_exact_mean_of_the_first_plan():
    assert [task.time for task in mixed().tasks] == [5, Fraction(4, 3), 3]
    assert mixed().plans[1].times == (Decimal("5.5"), 1, Decimal("4.5"))
    assert changed(mixed(overload="150%")) == mixed(overload="150%") != mixed()


@pytest.mark.parametrize(("overload", "rows"), [(None, 1), ("0%", 3), (0.25, 3)])
def test_models_are_held_only_if_an_overload_is_given(overload, rows):
    line = scaled(mixed(overload=overload, parallel=3))
    allowance = Fraction(5, 4) if overload == 0.25 else 1
    assert len(line.plans) == rows
    assert [t * line.time_step * allowance for t in line.plans[0]] == [5.5, 1, 4.5]
    assert all(time % 6 == 0 for row in (line.times, *line.plans) for time in row)


def test_tasks_between_two_that_are_kept_together_join_them_until_none_is_left():
    tasks = [
        Task("a", 1, keep_together="x"),
        Task("b", 2, None, ["a"], keep_together="y"),
        Task("c", 4, keep_together="y", exclusive_zone="wet"),
        Task("d", 8, None, ["c"], keep_together="x", first_station=2),
        Task("e", 3, None, ["d", "b"], last_station=4, keep_apart=["p", "q"]),
        Task("f", 3, keep_apart="p", exclusive_zone="dry"),
    ]
    line = scaled(instance := Instance(tasks, 15))
    assert (line.group_of, line.times, line.arcs) == ((0, 0, 0, 0, 1, 2), (15, 3, 3), ((0, 1),))
    assert (line.first, line.last) == ((1, 1, 0), (3, 3, NO_LAST))
    assert (line.apart, line.zones) == (((1, 2),), (0, -1, 1))
    places = task_places(instance, {"a": 2, "b": 2, "c": 3, "d": 2, "e": 4, "f": 1})
    assert group_places(instance, places) == [1, 3, 0]


def test_copies_and_forced_gaps_count_as_stations():
    instance = Instance([Task("a", 25), Task("b", 9, fixed_station=3)], 10, parallel=3)
    line = solution_of(instance, [0, 2], scaled(instance).cycle_time)
    assert (line.stations, line.copies, line.cycle_time) == (5, (3, 1, 1), 9)
    assert line == measure(instance, {"a": 1, "b": 3})
    assert not violations(instance, line.assignment, line.copies)


@pytest.mark.parametrize(
    ("a", "b", "stations", "fault"),
    [
        ({"fixed_station": 2}, {}, (1, 1), "task a is at station 1, not at its fixed_station 2"),
        ({"first_station": 2}, {}, (1, 1), "before its first_station 2"),
        ({"last_station": 1}, {}, (2, 1), "after its last_station 1"),
        ({"first_station": 2}, {}, (3, 1), "station 2 is empty, though no rule"),
        ({"keep_together": 1}, {"keep_together": "1"}, (1, 2), "but are at stations 1 and 2"),
        ({"keep_apart": "xy"}, {"keep_apart": ["z", "xy"]}, (1, 1), "have keep_apart xy, but"),
        ({"exclusive_zone": "top"}, {"exclusive_zone": "under"}, (1, 1), "top and under, but"),
    ],
)
def test_the_check_names_each_broken_rule(a, b, stations, fault):
    instance = Instance([Task("a", 1, **a), Task("b", 1, **b)], 5)
    [found] = violations(instance, dict(zip("ab", stations, strict=True)))
    assert fault in found


def test_the_check_knows_plans_models_and_copies():
    line = dict.fromkeys("abc", 1)
    assert violations(mixed(overload="5%"), line) == [
        "station 1 takes 11 under plan Later, more than the cycle time 10 with 5% overload",
        "station 1 takes 16 for model Van, more than the cycle time 10 with 5% overload",
    ]
    assert not violations(mixed(overload="5%", parallel=2), line)
    assert violations(mixed(parallel=2), line, [3]) == [
        "station 1 has 3 copies, more than --parallel 2"
    ]
    assert "copies are given for 2 stations" in violations(mixed(parallel=2), line, [1, 1])[0]


@pytest.mark.parametrize("totals", [(3, 7), PRIMES, (10**6 + 3, 10**6 + 33, 10**6 + 37)])
def test_the_integer_form_admits_exactly_the_lines_that_the_check_does(totals):
    """The large totals have no common step in range. Half of the tasks fill stations exactly."""
    rng, verdicts = random.Random(1), set()
    for _ in range(12):
        first = [rng.randint(1, 5) for _ in range(5)]
        second = [rng.choice([time, rng.randint(1, 5)]) for time in first]
        plans = {n: {"A": (a := rng.choice([1, n // 2, n - 1])), "B": n - a} for n in totals}
        instance = Instance(
            [Task(id, 0) for id in range(5)],
            rng.choice([6, 6, "16/3"]),
            models={"A": first, "B": second},
            plans=plans,
            parallel=rng.randint(1, 3),
        )
        for places in product(range(2), repeat=4):
            line = solution_of(instance, [0, *places], scaled(instance).cycle_time)
            fits = max(line.copies) <= instance.parallel and all(
                sum(time for time, at in zip(row, [0, *places], strict=True) if at == place)
                <= copies * scaled(instance).cycle_time
                for row in (scaled(instance).times, *scaled(instance).plans)
                for place, copies in enumerate(line.copies)
            )
            assert fits == (not violations(instance, line.assignment))
            assert not fits or line == measure(instance, line.assignment)
            verdicts.add(fits)
    assert verdicts == {True, False}


@pytest.mark.parametrize("parallel", [1, 3])
def test_rounded_times_keep_cycle_times_apart_and_equal_ones_together(parallel):
    rng = random.Random(parallel)
    first = [Decimal(rng.randint(10, 60)) / 10 for _ in range(7)]
    second = [rng.choice([time, Decimal(rng.randint(10, 60)) / 10]) for time in first]
    plans = {n: {"A": n // 3, "B": n - n // 3} for n in (97, 103, 250, 311, 480, 499, 503)}
    tasks, models = [Task(id, 0) for id in range(7)], {"A": first, "B": second}
    instance = Instance(tasks, models=models, plans=plans, parallel=parallel)
    line, rungs = scaled(instance), {}
    assert line.paces.units
    for chosen, copies in product(product([0, 1], repeat=7), range(1, parallel + 1)):
        load = max(sum(map(Fraction, compress(plan.times, chosen))) for plan in instance.plans)
        steps = max(sum(compress(row, chosen)) for row in (line.times, *line.plans)) // copies
        pace = Fraction(load, copies)
        assert line.paces.exact(steps) == pace
        rung = rungs.setdefault(pace, line.paces.rung(steps))
        assert line.paces.rung_below(rung) < steps <= rung == line.paces.within(pace)
    assert all(rungs[a] <= line.paces.rung_below(rungs[b]) for a, b in pairwise(sorted(rungs)))


def test_totals_too_large_to_minimise_the_cycle_time_are_refused_with_advice():
    plans = {n: {"Sedan": 1, "Van": n} for n in (10**7 + 18, 10**7 + 78)}
    with pytest.raises(InputError, match=r"to minimise the cycle time exactly; .* per cent"):
        changed(mixed(None), plans=plans)


@pytest.mark.parametrize(
    ("more", "fault"),
    [
        ({"parallel": 17}, "--parallel must be a whole number from 1 to 16, not 17"),
        ({"overload": 5}, "write 5%"),
        ({"plans": {"P": {"Bus": 1}}}, "plan P has a demand for the unknown model Bus"),
        ({"plans": {"P": {"Van": 0}}}, "plan P has no demand"),
        ({"plans": {"P": [1, 2]}}, "plan P has 2 times, but there are 3 tasks"),
        ({"plans": ()}, "the models need a plan"),
        ({"plans": (), "models": (), "overload": "5%"}, "but there are none"),
        ({"cycle_time": 5}, "task a takes 5.5 under plan Later, longer .* 5; --parallel 2 allows"),
    ],
)
def test_faulty_arguments_are_named(more, fault):
    with pytest.raises(InputError, match=fault):
        changed(mixed(), **more)


def test_the_empty_cells_of_a_data_frame_are_no_rule_and_no_time():
    empty = float("nan")
    assert Task(1, 2, fixed_station=empty, keep_apart=empty) == Task(1, 2)
    assert changed(mixed(), models=MODELS | {"Sedan": [4, 2, empty]}, plans=PLANS) == mixed()
