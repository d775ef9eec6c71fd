"""Small random lines with rules, plans and copies, and their points by trying everything."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations

from tests.brute_force import beats, random_instance
from tsalbp_islands import InputError, Instance

FEATURES = "ranges", "together", "apart", "zones", "plans", "copies"
MIXES = [mix for size in range(1, 7) for mix in combinations(FEATURES, size)]
# With plans whose total demands are so unrelated that the search rounds the times.
ROUNDED_MIXES = [(*mix, "demands") for mix in MIXES if "plans" in mix]


def random_plant(rng: random.Random, tasks: int, mix) -> Instance:
    """Only the search can tell whether it has a line."""
    while True:
        plain = random_instance(rng, tasks)
        more, cycle_time = {}, plain.cycle_time
        if "plans" in mix:
            more["plans"] = {
                name: [max(0, int(t.time) + rng.choice([-2, -1, 0, 0, 1, 2])) for t in plain.tasks]
                for name in "abc"[: rng.randint(2, 3)]
            }
            more["overload"] = rng.choice([None, "0.05", "0.5"])
        if "demands" in mix:
            more["models"] = more["plans"]
            more["plans"] = {
                total: {"a": (share := rng.choice([1, total // 2, total - 1])), "b": total - share}
                for total in (1009, 1013, 1019, 1021, 1031)
            }
        if "copies" in mix:
            more["parallel"] = rng.randint(2, 3)
            cycle_time = max(1, cycle_time // rng.randint(1, more["parallel"]))
        ruled = [replace(task, **_random_rules(rng, tasks, mix)) for task in plain.tasks]
        try:
            return Instance(ruled, cycle_time, **more)
        except InputError:
            continue


def _random_rules(rng, tasks, mix):
    rules = {}
    if "ranges" in mix and rng.random() < 0.35:
        rule = rng.choice(["fixed_station", "first_station", "last_station"])
        rules[rule] = rng.randint(1, max(2, tasks * 2 // 3))
    if "together" in mix and rng.random() < 0.25:
        rules["keep_together"] = rng.choice("ab")
    if "apart" in mix and rng.random() < 0.4:
        rules["keep_apart"] = rng.sample("abc", rng.randint(1, 2))
    if "zones" in mix and rng.random() < 0.5:
        rules["exclusive_zone"] = rng.choice("aab" + "c" * (tasks > 5))
    return rules


def need_of(instance, station) -> Fraction:
    """The cycle time that these tasks need with one copy."""
    places = [instance.tasks.index(task) for task in station]
    others = instance.plans[1:] + instance.models * (instance.overload is not None)
    loads = [sum(Fraction(plan.times[j]) for j in places) for plan in others]
    allowance = 1 + Fraction(instance.overload or 0)
    return max([sum(Fraction(task.time) for task in station), *(t / allowance for t in loads)])


def may_share(instance, station, number: int) -> bool:
    labels = [label for task in station for label in task.keep_apart]
    together = {task.keep_together for task in station if task.keep_together}
    return (
        len(labels) == len(set(labels))
        and len({task.exclusive_zone for task in station if task.exclusive_zone}) <= 1
        and all(task in station for task in instance.tasks if task.keep_together in together)
        and all(task.fixed_station in (None, number) for task in station)
        and all((t.first_station or 1) <= number <= (t.last_station or number) for t in station)
    )


def next_stations(instance, placed, number: int):
    """Each set of tasks that may come at this station number; none only while a task must wait."""
    left = [task for task in instance.tasks if task.id not in placed]
    waits = any(max(t.first_station or 0, t.fixed_station or 0) > number for t in left)
    for size in range(0 if waits else 1, len(left) + 1):
        for station in combinations(left, size):
            then = placed | {task.id for task in station}
            is_ready = all(then.issuperset(task.predecessors) for task in station)
            if is_ready and may_share(instance, station, number):
                yield station, then


def plant_points(instance: Instance) -> set:
    """Every (stations, cycle time, area) that no other line beats; user's units."""
    need = cache(lambda station: need_of(instance, station))

    @cache
    def completions(placed, number):
        if len(placed) == len(instance.tasks):
            return {(0, 0, 0)}
        points = set()
        for station, then in next_stations(instance, placed, number):
            area = sum(task.area or 0 for task in station)
            for copies in range(1, instance.parallel + 1 if station else 2):
                time = need(station) / copies
                rest = completions(then, number + 1)
                points |= {(m + copies, max(c, time), max(a, area)) for m, c, a in rest}
        return {p for p in points if not any(beats(q, p) for q in points)}

    return completions(frozenset(), 1)
