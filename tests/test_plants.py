"""Rules, plans and copies in every mix and variant, through the public interface."""

import random
import sys
from itertools import product

import pytest
from numba.extending import is_jitted

from tests.plants import MIXES, ROUNDED_MIXES, plant_points, random_plant
from tests.variants import VARIANTS, limits_of, objectives, point_of, random_settings, true_front
from tsalbp_islands import InputError, Instance, Task, resume, solve
from tsalbp_islands.algorithms import LEVELLING, compile_search
from tsalbp_islands.model.solution import violations

ONLY_EXACT = ["genetic", "beam", "annealing", "window"]


def check_against_brute_force(seeds, without, mixes=MIXES):
    """Returns the number of questions that had a line."""
    answered = 0
    for seed in seeds:
        rng = random.Random(seed)
        instance = random_plant(rng, rng.randint(1, 6), mixes[seed % len(mixes)])
        points = sorted(plant_points(instance))
        for minimise in rng.sample(VARIANTS, 3):
            settings = random_settings(rng, points or [(3, 9, 9)], minimise)
            front = [tuple(map(float, point)) for point in true_front(instance, points, settings)]
            try:
                result = solve(
                    instance,
                    generations=3000,
                    prefer="none",
                    memetic={"without": without},
                    **settings,
                )
            except InputError:  # the rules already contradict these limits
                assert not front, (seed, settings)
                continue
            assert result.proven, (seed, settings)
            found = [objectives(point_of(line), minimise) for line in result.front]
            assert found == front, (seed, settings)
            most_stations, cycle_time, _ = limits_of(instance, settings)
            assert all(
                n.stations <= most_stations and n.cycle_time <= cycle_time for n in result.front
            )
            answered += bool(front)
    return answered


@pytest.mark.parametrize("without", [[], ONLY_EXACT])
def test_every_mix_gives_the_true_front(without):
    assert check_against_brute_force(range(len(MIXES)), without) > len(MIXES)


def test_times_that_the_search_rounds_give_the_true_front():
    assert check_against_brute_force(range(0, 64, 3), [], ROUNDED_MIXES) > 22


@pytest.mark.sweep
@pytest.mark.parametrize("without", [[], ONLY_EXACT])
def test_times_that_the_search_rounds_give_the_true_front_on_hundreds_of_lines(without):
    assert check_against_brute_force(range(100, 350), without, ROUNDED_MIXES) > 250


@pytest.mark.sweep
@pytest.mark.parametrize("first", range(100, 2100, 250))
def test_every_mix_gives_the_true_front_on_thousands_of_lines(first):
    without = ONLY_EXACT if first % 500 == 100 else []
    assert check_against_brute_force(range(first, first + 250), without) > 250


def test_a_station_that_a_rule_leaves_empty_counts():
    tasks = [Task("a", 1), Task("b", 1, predecessors=["a"], fixed_station=4)]
    [line] = solve(Instance(tasks, 5), generations=50).front
    assert (line.stations, line.copies, line.optimal) == (4, (1, 1, 1, 1), True)
    assert line.assignment["a"] < 4  # or a third station would be empty for no reason


def test_where_only_the_search_can_tell_it_proves_that_no_line_fits():
    ring = [Task(j, 1, last_station=2, keep_apart=[f"{j}", f"{(j + 1) % 5}"]) for j in range(5)]
    result = solve(Instance(ring, 9), generations=500)
    assert (result.front, result.proven, result.stop_reason) == ((), True, "proven")


def test_the_papers_algorithms_refuse_a_plant_by_name():
    with pytest.raises(InputError, match=r"nsga2 was not made for .* parallel stations"):
        solve(Instance([Task(1, 7, 1)], 5, parallel=2), algorithm="nsga2", generations=1)


def test_a_run_stopped_and_resumed_is_the_unbroken_run(tmp_path):
    line = random_plant(random.Random(3), 40, ("apart", "zones", "plans", "copies"))
    whole = solve(line, generations=20, full_budget=True)
    solve(line, generations=10, full_budget=True, out=tmp_path)
    assert resume(tmp_path, generations=10).front == whole.front
    assert whole.front
    assert not any(violations(line, each.assignment, each.copies) for each in whole.front)


@pytest.mark.sweep
def test_no_budget_pays_for_compiling_a_kernel():
    """An array of another layout, or a number of another type, would have one compiled anew."""

    def compiled():
        modules = [each for name, each in sys.modules.items() if name.startswith("tsalbp_islands")]
        found = (value for module in modules for value in vars(module).values())
        return {
            (each, signature) for each in found if is_jitted(each) for signature in each.signatures
        }

    for name, for_plant in product(["memetic", LEVELLING], [False, True]):
        compile_search(name, print, for_plant=for_plant)
    before = compiled()
    for mix in [(), ("plans",), ("ranges", "apart"), ("zones", "plans", "copies")]:
        line = random_plant(random.Random(1), 12 if "ranges" in mix else 30, mix)
        solve(line, generations=15, minimise="stations,cycle-time,area")
    assert compiled() == before
