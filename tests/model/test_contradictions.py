"""Rules that cannot all hold are named, and no others are refused."""

import random
from dataclasses import replace
from itertools import product

import pytest

from tsalbp_islands import InputError, Instance, Task
from tsalbp_islands.model.instance import check_station_limit
from tsalbp_islands.model.solution import violations


def chain(**rules):
    """a -> b -> c -> d, and x and y by themselves."""
    before = {"b": ["a"], "c": ["b"], "d": ["c"]}
    return [Task(id, 3, None, before.get(id, ()), **rules.get(id, {})) for id in "abcdxy"]


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        (
            {"x": {"first_station": 4, "last_station": 2}},
            "task x has first_station 4; task x has last_station 2",
        ),
        (
            {"a": {"fixed_station": 3}, "d": {"last_station": 2}, "x": {"fixed_station": 1}},
            "task a has fixed_station 3; task a precedes task d through b and c; "
            "task d has last_station 2",
        ),
        (
            {
                "a": {"keep_together": "T"},
                "b": {"keep_apart": "P"},
                "c": {"keep_together": "T", "keep_apart": "P"},
            },
            "tasks b and c have keep_apart P, but must share a station: task b precedes task c; "
            "tasks a and c have keep_together T; task a precedes task b",
        ),
        (
            {"a": {"keep_together": "T"}, "d": {"keep_together": "T"}},
            "tasks a, b, c and d take 12, longer than the cycle time 10 (--parallel 2 allows a "
            "station that many copies), but must share a station: task a precedes task b; "
            "task b precedes task c; task c precedes task d; tasks a and d have keep_together T",
        ),
        (
            {
                "a": {"exclusive_zone": "wet"},
                "b": {"last_station": 1},
                "x": {"exclusive_zone": "dry", "fixed_station": 1},
            },
            "tasks a and x have exclusive_zone wet and dry, but must share station 1: "
            "task a precedes task b; task b has last_station 1; task x has fixed_station 1",
        ),
        (
            {id: {"keep_apart": "P", "last_station": 2} for id in "axy"},
            "tasks a, x and y have keep_apart P, but only stations 1 to 2: task a has "
            "last_station 2; task x has last_station 2; task y has last_station 2",
        ),
        (
            {id: {"exclusive_zone": id, "last_station": 2} for id in "axy"},
            "tasks a, x and y have each another exclusive_zone, but only stations 1 to 2: task a "
            "has last_station 2; task x has last_station 2; task y has last_station 2",
        ),
        (
            {
                "a": {"exclusive_zone": "wet", "first_station": 2},
                "c": {"exclusive_zone": "dry", "keep_apart": "P"},
                "d": {"keep_apart": "P", "last_station": 3},
            },
            "task d can be no earlier than station 4: task a has first_station 2; "
            "task a precedes task c through b; tasks a and c have exclusive_zone wet and dry; "
            "task c precedes task d; tasks c and d have keep_apart P; task d has last_station 3",
        ),
    ],
)
def test_only_the_tasks_and_rules_to_blame_are_named(rules, message):
    with pytest.raises(InputError) as error:
        Instance(chain(**rules), 10)
    assert str(error.value) == f"the rules cannot all hold: {message}"


@pytest.mark.parametrize(
    ("stations", "rules", "start"),
    [
        (2, {"b": {"first_station": 3}}, "task b has first_station 3"),
        (1, {id: {"keep_apart": "P"} for id in "xy"}, "tasks x and y have keep_apart P, but"),
        (2, {id: {"keep_apart": "P"} for id in "axy"}, "tasks a, x and y have keep_apart P, but"),
        (2, {id: {"exclusive_zone": id} for id in "axy"}, "tasks a, x and y have each another"),
        (2, {"a": {"fixed_station": 2}}, "tasks a, b, c and d take 12, longer than"),
        (3, {id: {"exclusive_zone": str(id in "ac")} for id in "abcd"}, "task d can be no earlier"),
    ],
)
def test_the_limit_on_stations_is_named_with_the_rules_that_it_contradicts(stations, rules, start):
    instance = Instance(chain(**rules), 10)
    with pytest.raises(InputError, match=f"^the rules cannot all hold: {start}.* is {stations}"):
        check_station_limit(instance, stations, "--stations")
    check_station_limit(instance, stations + 1, "--stations")


def test_too_few_stations_for_the_work_are_no_fault_of_a_rule():
    check_station_limit(Instance(chain(a={"fixed_station": 1}), 10), 1, "--stations")


def test_rules_are_refused_only_if_no_assignment_keeps_them(monkeypatch):
    rng, refused = random.Random(3), []
    choices = dict.fromkeys(["fixed_station", "first_station", "last_station"], (1, 2, 3))
    choices |= dict.fromkeys(["keep_together", "keep_apart", "exclusive_zone"], "PQ")
    while len(refused) < 40:
        tasks = [
            replace(
                Task(id, rng.randint(1, 6), None, [k for k in range(id) if rng.random() < 0.3]),
                **{
                    rule: rng.choice(among) for rule, among in choices.items() if rng.random() < 0.3
                },
            )
            for id in range(3)
        ]
        try:
            Instance(tasks, 8)
        except InputError:
            refused.append(tasks)
    monkeypatch.setattr("tsalbp_islands.model.instance.check_rules", lambda *_: None)
    for instance in (Instance(tasks, 8) for tasks in refused):
        lines = (dict(zip("012", each, strict=True)) for each in product(range(1, 6), repeat=3))
        assert all(violations(instance, line) for line in lines)
