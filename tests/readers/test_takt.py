"""A cycle time as working time over demand, and figures that are no cycle time."""

import json
from pathlib import Path

import pytest

from tests.readers.samples import LAMP_TABLE, text
from tsalbp_islands import InputError, Instance, Task
from tsalbp_islands.config import Config
from tsalbp_islands.model.instance import scaled
from tsalbp_islands.runs.run import new_run
from tsalbp_islands.search.interface import setting_of

LAMP = text(LAMP_TABLE)
SIXTY = [
    "7.5h/450",
    "480/8",
    "7,5 jam / 450",
    "450min/450",
    "7h30/450",
    "7h 30m/450",
    "7:30:00/450",
]


@pytest.mark.parametrize("given", SIXTY)
def test_wherever_a_cycle_time_is_given(read, given):
    line = read(LAMP, cycle_time=None)
    assert read(LAMP, cycle_time=given).cycle_time == 60
    assert read(text([["Takt", given], *LAMP_TABLE], ";"), cycle_time=None).cycle_time == 60
    assert read({"Tasks": LAMP_TABLE, "Plant": [["Takt", given]]}, cycle_time=None).cycle_time == 60
    assert Instance(line.tasks, given, unit_seconds=1).cycle_time == 60
    assert new_run(line, Config(cycle_time=given)).instance.cycle_time == 60
    stored = Config(stations=3, max_cycle_time=given).model_dump_json()
    assert setting_of(line, Config.checked(json.loads(stored))).question.limits.cycle_time == 60


def test_the_takt_is_in_the_unit_of_the_times(read):
    assert read(LAMP.replace("(s)", "(min)"), cycle_time="8h/12").cycle_time == 40
    assert read("Takt (min),100/3\n" + LAMP, cycle_time=None).cycle_time == 2000


def test_a_quotient_without_a_finite_decimal_holds_just_what_it_should():
    tasks = [Task(1, "33.333333333"), Task(2, "0.000000001")]
    assert scaled(Instance(tasks, "100/3")).cycle_time == 33_333_333_333
    assert Instance([Task(1, 100)], "100/3", parallel=3).parallel == 3
    with pytest.raises(InputError, match="--parallel 4"):
        Instance([Task(1, "100.000000001")], "100/3", parallel=3)


@pytest.mark.parametrize(("takt", "status"), [("8h/576", 1), ("8h/543", 0), ("371/7", 0)])
def test_verify_takes_it(in_process, takt, status):
    Path("line.csv").write_text(LAMP)
    Path("plan.csv").write_text("station,tasks\n1,1 2 3\n2,4 5 6\n")
    assert "2 stations" in in_process(f"verify line.csv plan.csv --cycle-time {takt}", status).out


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("8h/0", "divides by 0"),
        ("7:30/450", "not clear"),
        ("8h/1,200", "two ways"),
        ("8/", "not a"),
    ],
)
def test_a_faulty_quotient(refusal, given, cause):
    assert cause in refusal(LAMP, cycle_time=given)
    with pytest.raises(InputError, match="working time over demand"):
        Config.checked({"cycle_time": given})


def test_hours_need_times_with_a_unit(refusal):
    assert "write 27000/450 if" in refusal(LAMP.replace(" (s)", ""), cycle_time="7.5h/450")


@pytest.mark.parametrize(
    "study",
    [
        [["", "r1", "r2", "Average cycle"], ["Take the base", 30, 32, 31]],
        [["", "L1", "L2", "Ciclo"], ["Tomar", 30, 32, 31], ["Poner", 8, 10, 9]],
        [["", "a", "b", "c", "Cycle time"], ["Take the base", 30, 32, 31, 31]],
        [["Reading 1", 30], ["Reading 2", 32], ["Cycle time", 31]],
        [["Cycle", 30, 32, 31]],
        [["Cycle 30", "Cycle 31"], [5, 6]],
        [["Mean cycle time", 31]],
        [["Zykluszeit"], [31], [31], [31]],
        [["Messung", "Zykluszeit"], [1, 31]],
        [["Zykluszeit", 31], ["Zykluszeit", 31]],
        [["Zykluszeit: 31"], ["Zykluszeit: 31"]],
        [["Day", "Waktu siklus"], ["Mon", 31], ["Tue", "n/a"], ["Wed", 33]],
        [["Temps de cycle", "r1", "r2"], [31, 30, 32]],
        [["Greifen", 10], ["Fügen", 21], ["Zykluszeit", 31]],
        [["Min", 20], ["Max", 45], ["Cycle time", 31]],
        [["Cycle 1", 31]],
        [["Ciclos", 30]],
        [["", "Mean"], ["", "cycle"], ["Take the base", 31]],
    ],
)
def test_a_stopwatch_study_sets_no_cycle_time(read, study):
    book = {"Tasks": LAMP_TABLE, "Study": study}
    assert read(book, cycle_time=None).cycle_time is None
    assert read({**book, "Plant": [["Cycle time", 40]]}, cycle_time=None).cycle_time == 40


@pytest.mark.parametrize(
    ("figures", "flag"),
    [
        ([["Demand per shift", 450], ["Shift length (h)", 7.5]], "--cycle-time 7.5h/450"),
        ([["Demanda diaria", 900], ["Tiempo disponible", 480, "min"]], "--cycle-time 480min/900"),
        ([["Daily demand", 900], ["Shift", "7:30"], ["Shifts", 2]], "--cycle-time 54000s/900"),
        ([["Tagesbedarf", 450], ["Arbeitszeit (Std)", 8]], "--cycle-time 8h/450"),
        ([["Demand", "450 units"], ["Working time", "7.5 h"]], "--cycle-time 7.5h/450"),
        ([["Demand", "Shift (min)", "Stations"], [450, 480, 3]], "--cycle-time 480min/450"),
        ([["Permintaan per hari", 450], ["Jam kerja", 7.5]], "--cycle-time 7.5h/450"),
        ([["Jumlah stasiun kerja", 3]], "--stations 3"),
        ([["Units per hour", 90]], "--cycle-time 1h/90"),
        ([["Number of stations", 3]], "--stations 3"),
    ],
)
def test_stated_figures_are_offered_as_flags(read, figures, flag):
    for content in (text([*figures, *LAMP_TABLE], ";"), {"Tasks": LAMP_TABLE, "Plant": figures}):
        instance = read(content, cycle_time=None)
        assert instance.cycle_time is None
        assert flag in str(instance.notes)


@pytest.mark.parametrize(
    "plant",
    [
        [["Line", "Takt"], ["A", 40]],
        [["Max area", 5], ["Break 1", 10], ["Break 2", 15], ["Cyclustijd", 40]],
        [["Demand", "Cycle time", "Shift"], [41, 40, 39]],
        [["Takt time", 40], [], ["Element", "r1", "r2"], ["a", 30, 31]],
    ],
)
def test_a_setting_among_other_numbers(read, plant):
    assert read({"Tasks": LAMP_TABLE, "Plant": plant}, cycle_time=None).cycle_time == 40


@pytest.mark.parametrize(("label", "taken"), [("Zykluszeit", None), ("Taktzeit", 31)])
def test_a_sheet_that_is_named_for_a_stopwatch(read, label, taken):
    book = {"Tasks": LAMP_TABLE, "Zeitaufnahme": [[label, 31]]}
    assert read(book, cycle_time=None).cycle_time == taken


@pytest.mark.parametrize(
    ("shift", "unit", "offer"),
    [
        ("7h30", " (s)", "450min/450 gives a takt of 60"),
        ("7.5 h", "", "27000/450 gives a takt of 60, if the task times are seconds"),
        (
            9000,
            "",
            "9000/450 gives a takt of 20, if the working time is in the unit of the tasks; a",
        ),
    ],
)
def test_an_offer_says_what_it_assumes(read, shift, unit, offer):
    table = f"Demand,450\nWorking time,{shift}\n" + LAMP.replace(" (s)", unit)
    assert offer in str(read(table, cycle_time=None).notes)


def test_a_week_and_a_shift_make_no_takt(read):
    figures = "Weekly demand,2000\nShift (h),8\n"
    assert "--cycle-time" not in str(read(figures + LAMP, cycle_time=None).notes)
