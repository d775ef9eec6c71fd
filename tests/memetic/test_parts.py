"""A proof in parts: shared between islands, cut short by lost ranks, and kept by checkpoints."""

import random
from itertools import product

import numpy as np
import pytest

from tests.memetic.support import is_feasible, loose_problem
from tests.searching import setting_for
from tests.solvers.support import deciding, graphs_of, plant_cases
from tests.solvers.test_exact import planted, small_cases, sweep
from tsalbp_islands import Instance, Task, load_result, solve
from tsalbp_islands.islands.relay import Relay
from tsalbp_islands.memetic.team import Teammate
from tsalbp_islands.runs.folder import RunFolder, read_run
from tsalbp_islands.search.archive import Archive, News
from tsalbp_islands.search.individual import individual_of
from tsalbp_islands.search.parts import ALL_PARTS, Finished
from tsalbp_islands.search.targets import Target
from tsalbp_islands.solvers.exact import decision, grower
from tsalbp_islands.solvers.exact.branching import FINISHED
from tsalbp_islands.solvers.exact.cuts import key_of
from tsalbp_islands.solvers.exact.lattice import lattice_of
from tsalbp_islands.solvers.exact.memory import PAUSE
from tsalbp_islands.solvers.exact.paths import path_to
from tsalbp_islands.solvers.exact.programme import fewest_stations
from tsalbp_islands.solvers.exact.question import question_of
from tsalbp_islands.solvers.exact.tree import LAST, ROWS, Style, new_tree
from tsalbp_islands.solvers.work import finish


@pytest.fixture(autouse=True)
def small_tops(monkeypatch):
    """So that even a tiny line is cut, and an island is lost in the middle of a part."""
    monkeypatch.setattr(grower, "WORK_PER_STEP", 20_000)
    monkeypatch.setattr(decision, "_LOADS", 2)


def blank_archive(problem):
    """Without the simple bounds, which would settle most small targets."""
    setting = setting_for(problem)
    roomy = problem._replace(time=0 * problem.time, area=0 * problem.area, plant=None, tasks=999)
    return Archive(roomy, setting.question)


def team_answer(problem, target, rng, monkeypatch, most_steps=10**6):
    """A line, None if refuted, or False if undecided; and the islands whose parts were added up."""
    monkeypatch.setattr(grower, "_MOST_TOP_ROWS", top := rng.choice([3, 6, 20, 100]))
    master, size, helpers = blank_archive(problem), rng.randint(2, 4), set()

    def new_island(number):
        archive = blank_archive(problem)
        archive.merge(master.news_since(0))
        team = Teammate(archive, target, 0, number / size)
        most_bytes = rng.choice([400 * (top + 6), 2**22])
        return archive, deciding(problem, target, most_bytes, rng.randrange(99), team)

    islands, relay = list(map(new_island, range(size))), Relay(size)
    losses_left = 20
    for _ in range(most_steps):
        archive, own = islands[number := rng.randrange(size)]
        try:
            next(own.working)
        except StopIteration as end:
            return end.value, helpers
        told = {key: each.dead_ends(rng.choice([100, 2**16])) for key, each in own.cuts().items()}
        for key, heard in relay.swap(number, told).items():
            own.cuts()[key].avoid(heard)
        if losses_left and rng.random() < (0.03 if any(map(len, told.values())) else 0.002):
            islands[number], losses_left = new_island(number), losses_left - 1
        elif rng.random() < 0.3:
            version = master.version
            master.merge(archive.news_since(0))
            archive.merge(master.news_since(0))
            helpers |= {number} if master.version > version else set()
            if master.refutations.covers(target):
                return None, helpers
    return False, helpers


@pytest.mark.parametrize("seeds", [range(20), sweep(range(20, 250))])
@pytest.mark.parametrize("cases", [lambda seeds: small_cases(seeds, 8, 11), plant_cases])
def test_a_team_decides_small_targets_as_brute_force_does(seeds, cases, monkeypatch):
    rng, joined = random.Random(0), 0
    for problem, target, is_possible in cases(seeds):
        line, helpers = team_answer(problem, target, rng, monkeypatch)
        assert (line is not None) == is_possible
        assert line is None or target.admits(individual_of(problem, line, 0, 0).point)
        joined += bool(helpers)
    assert joined


@pytest.mark.parametrize("seeds", [range(3), sweep(range(3, 60))])
def test_a_team_finds_the_fewest_stations_of_longer_lines(seeds, monkeypatch):
    rng, joined = random.Random(1), 0
    for seed in seeds:
        problem, area = loose_problem(50, seed, reach=7), rng.randint(700, 1500)
        fewest = int(finish(fewest_stations(problem, lattice_of(problem), area)).max()) + 1
        for stations in fewest - 1, fewest:
            target = Target(stations, problem.cycle_time, area)
            line, helpers = team_answer(problem, target, rng, monkeypatch)
            assert (line is None) == (stations < fewest)
            joined += len(helpers) > 1
    assert joined


@pytest.mark.parametrize("seeds", [range(10), sweep(range(10, 310))])
def test_a_team_never_refutes_a_planted_line(seeds, monkeypatch):
    found = 0
    for seed in seeds:
        rng = random.Random(seed)
        problem, target = planted(seed, rng.randint(5, 20), has_areas=seed % 2)
        line, _ = team_answer(problem, target, rng, monkeypatch, most_steps=1500)
        assert line is not None, seed
        found += line is not False and is_feasible(problem, line, target)
    assert found > len(seeds) / 2


def refutable(seed):
    problem, area = loose_problem(50, seed, reach=7), 900
    fewest = int(finish(fewest_stations(problem, lattice_of(problem), area)).max()) + 1
    return problem, Target(fewest - 1, problem.cycle_time, area)


def lone_island(problem, target):
    return deciding(problem, target, team=Teammate(blank_archive(problem), target, 0, 0))


@pytest.mark.parametrize("seeds", [range(4), sweep(range(4, 30))])
def test_below_the_top_only_the_path_is_remembered_and_not_closed(seeds, monkeypatch):
    """So nothing is skipped for a state whose search would be lost with the island."""
    monkeypatch.setattr(grower, "_MOST_TOP_ROWS", 6)
    monkeypatch.setattr(decision, "Style", lambda *style: Style(*style[:3], patience=2**26))
    checked = 0
    for own in (lone_island(*refutable(seed)) for seed in seeds):
        for _ in own.working:
            for each in own.cuts().values():
                held, progress = each.tree.memory, each.tree.progress
                rows = np.arange(1, progress[ROWS])
                open_rows = rows[held.states[rows, PAUSE] != FINISHED].tolist()
                unclosed = {up for row in open_rows for up in path_to(held, row)}
                below_top = {row for row in held.table.tolist() if row > 6 + 2}
                assert unclosed & below_top <= set(path_to(held, int(progress[LAST])))
                checked += len(unclosed & below_top)
    assert checked


def test_an_island_that_has_heard_the_dead_ends_has_less_to_search(monkeypatch):
    monkeypatch.setattr(grower, "_MOST_TOP_ROWS", 6)
    first_work = second_work = 0
    for problem, target in map(refutable, range(4)):
        first, second = lone_island(problem, target), lone_island(problem, target)
        first_work += sum(1 for _ in first.working)
        told = {key: each.dead_ends(2**20) for key, each in first.cuts().items()}
        for _ in second.working:
            second_work += 1
            for key, each in second.cuts().items():
                if key in told:
                    each.avoid(told.pop(key))
    assert second_work < first_work / 2


def test_targets_with_the_same_top_never_share_a_key():
    """The dead ends of one would refute the other."""
    problem, keys = loose_problem(30, reach=7), set()
    problem = problem._replace(time=problem.time // 10, area=problem.area // 10)
    for stations, cycle_time, area in product((29, 30), (400, 401), (400, 401)):
        question = finish(question_of(graphs_of(problem.at(cycle_time)), stations, area))
        root = new_tree(question, Style(0, 2, 9, 0), problem.time, 2**20)
        keys.add(key_of(question, root))
    assert len(keys) == 8


def test_parts_add_up_only_within_one_cut_and_are_forgotten_once_settled():
    archive, target, half = blank_archive(loose_problem(9)), Target(3, 1000, 900), 2**512 - 1
    archive.merge(News(finished=(Finished(target, 1, half), Finished(target, 2, ALL_PARTS - half))))
    assert not archive.refutations.covers(target)
    archive.finish(Finished(target, 2, half))
    assert archive.refutations.covers(target)
    assert not archive.news_since(0).finished


def test_a_checkpoint_keeps_the_finished_parts(tmp_path):
    rng = random.Random(0)
    line = Instance([Task(j, rng.randint(1, 600), rng.randint(1, 600)) for j in range(150)], 1000)
    solve(line, generations=1, out=tmp_path, prefer="none")
    run = read_run(tmp_path, print)[0]
    corner = Target._make(run.archive.corners.table()[:, 0].tolist())
    run.merge(News(finished=(finished := Finished(corner, 2**55 + 1, ALL_PARTS - 2**70),)))
    RunFolder(tmp_path).save(run)
    assert read_run(tmp_path, print)[0].archive.news_since(0).finished == (finished,)
    assert not load_result(tmp_path).proven
