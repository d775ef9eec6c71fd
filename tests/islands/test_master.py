"""The master is fed messages: no MPI, no files and no search."""

import numpy as np

from tests.islands.threads import lines, nissan_run
from tsalbp_islands.islands.master import Master
from tsalbp_islands.islands.messages import Report
from tsalbp_islands.islands.relay import bytes_to_report
from tsalbp_islands.runs.run import Effort, Snapshot
from tsalbp_islands.search.archive import News
from tsalbp_islands.search.individual import Individual
from tsalbp_islands.search.targets import Target


def master_of(islands, **settings):
    run = nissan_run(**settings)
    run.fit_islands(islands)
    return Master(run)


def report(island, *points, **fields):
    assignment = np.full(140, island, np.int16)
    found = tuple(
        Individual(stations, 180, area, 0, island, assignment) for stations, area in points
    )
    return Report(island, Effort(200, 1000, 1.0), News(found), **fields)


def points(found):
    return [(line.stations, line.area) for line in found]


def migrants(master, message):
    [(island, reply)] = master.hear(message)
    assert island == message.island
    return points(reply.news.lines)


def test_the_archive_keeps_what_no_island_dominates():
    master = master_of(2)
    master.hear(report(0, (20, 50), (25, 40)))
    master.hear(report(1, (19, 50), (30, 45), (31, 30)))
    assert points(master.run.archive) == [(19, 50), (25, 40), (31, 30)]
    assert [entry[1:] for entry in master.run.history][2:] == [(19, 180, 50, 1), (31, 180, 30, 1)]


def test_an_island_gets_each_migrant_once():
    master = master_of(2)
    master.hear(report(0, (20, 50)))
    assert migrants(master, report(1)) == [(20, 50)]
    master.hear(report(0, (25, 40)))
    assert migrants(master, report(1)) == [(25, 40)]
    assert migrants(master, report(1)) == []


def test_migrants_are_kept_until_the_island_wants_them():
    master = master_of(2)
    master.hear(report(0, (20, 50)))
    assert migrants(master, report(1, wants_migrants=False)) == []
    assert migrants(master, report(1)) == [(20, 50)]


def test_without_migration_lines_are_merged_but_not_passed_on():
    master = master_of(2, migration=False)
    master.hear(report(0, (20, 50)))
    assert migrants(master, report(1)) == []
    assert points(master.run.archive) == [(20, 50)]
    assert [len(plan.archive["area"]) for plan in master.plans()] == [0, 0]


def test_bounds_travel_with_the_migrants():
    master = master_of(2)
    bounds = (Target(20, 180, 17),)
    master.hear(Report(0, Effort(), News((), bounds)))
    [(_, reply)] = master.hear(report(1))
    assert reply.news.refuted == bounds


def test_lessons_go_once_to_the_island_before_in_a_ring():
    master, lessons = master_of(3), {"prices": np.ones(2)}
    master.hear(report(0, lessons=lessons))
    taught = [master.hear(report(island))[0][1].lessons is lessons for island in (0, 1, 2, 2)]
    assert taught == [False, False, True, False]


def test_dead_ends_go_once_to_the_other_islands_that_have_the_same_cut():
    master = master_of(3)

    def swap(island, key, *words):
        own = {key: np.array(words, np.uint64).reshape(-1, 1)}
        heard = master.hear(report(island, dead_ends=own))[0][1].dead_ends
        return {key: sorted(rows.ravel().tolist()) for key, rows in heard.items()}

    assert [swap(0, 7, 1, 2), swap(0, 7, 3), swap(2, 8, 4)] == [{}, {}, {}]
    assert [swap(1, 7, 5), swap(1, 7), swap(0, 7)] == [{7: [1, 2, 3]}, {}, {7: [5]}]


def test_the_dead_ends_that_the_master_sends_in_a_round_do_not_grow_with_the_islands():
    assert max(count**2 * bytes_to_report(count) for count in range(1, 2000)) <= 2**24
    assert [bool(bytes_to_report(count)) for count in (1, 2, 128, 129)] == [
        False,
        True,
        True,
        False,
    ]


def test_a_lockstep_round_ends_only_when_all_have_reported():
    master = master_of(3, generations=1000)
    assert master.hear(report(2, (20, 50))) == master.hear(report(0)) == []
    assert (master.stragglers(), len(master.run.archive)) == ([1], 0)
    replies = master.hear(report(1))
    assert [(island, points(reply.news.lines)) for island, reply in replies] == [
        (island, [(20, 50)]) for island in range(3)
    ]


def test_the_order_of_arrival_does_not_matter_in_lockstep():
    reports = [report(0, (20, 50)), report(1, (20, 50), (22, 45)), report(2, (21, 45))]
    forwards, backwards = master_of(3, generations=1000), master_of(3, generations=1000)
    for first, last in zip(reports, reports[::-1], strict=True):
        forwards.hear(first)
        backwards.hear(last)
    assert lines(forwards.run) == lines(backwards.run)
    assert forwards.run.history == backwards.run.history


def test_a_straggler_that_was_left_behind_is_still_heard():
    master = master_of(2, generations=1000)
    master.hear(report(0))
    assert [island for island, _ in master.stop_waiting()] == [0]
    assert migrants(master, report(1, (20, 50))) == [(20, 50)]


def test_a_population_is_asked_for_until_it_comes():
    master = master_of(1)
    master.ask_for_snapshots()
    snapshot = Snapshot({"rng": np.arange(4)})
    asked = [
        master.hear(report(0, snapshot=each))[0][1].wants_snapshot for each in (None, snapshot)
    ]
    assert asked == [True, False]
    assert master.run.islands[0].snapshot is snapshot


def test_alphas_are_spread_over_the_islands():
    assert [plan.setting.alphas for plan in master_of(3).plans()] == [(0,), (0.4,), (0.8,)]
    assert [plan.setting.alphas for plan in master_of(1).plans()] == [(0, 0.8)]
