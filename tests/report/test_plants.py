"""What is shown, stored and verified of a line with models, plans, rules and copies."""

import json
from dataclasses import replace
from fractions import Fraction

import openpyxl
import pytest

from tests.report.samples import line, result_of
from tsalbp_islands import Instance, Task
from tsalbp_islands.cli.front_table import describe_front
from tsalbp_islands.model.instance import with_cycle_time
from tsalbp_islands.model.result import front_document
from tsalbp_islands.model.solution import measure, violations
from tsalbp_islands.readers.lines import read_given_lines
from tsalbp_islands.report.charts import bars_of
from tsalbp_islands.report.findings import outcome
from tsalbp_islands.report.lines import lines_of
from tsalbp_islands.report.table import render_table
from tsalbp_islands.report.workbook import render_workbook
from tsalbp_islands.runs.stored_instance import instance_document, instance_from

PLANT = Instance(
    [
        Task("A", 0, 2, name="Sew", exclusive_zone="<b>dry</b>"),
        Task("B", 0, 1, ["A"], name="Press", fixed_station=3, keep_apart=["hot", "loud"]),
        Task("C", 0, 1, ["B"], name="Pack", keep_apart="hot"),
    ],
    10,
    models={"Plain": [16, 9, 4], "Lined": [25, 10, 5]},
    plans={"Now": {"Plain": 2, "Lined": 1}, "Winter": {"Plain": 1, "Lined": 1}},
    overload="25%",
    parallel=2,
)
LINE = line(PLANT, "A", "", "B", "C")
RESULT = result_of(PLANT, [LINE])


def test_the_figures_count_copies_and_empty_stations():
    [shown] = lines_of(RESULT)
    assert (LINE.stations, LINE.copies) == (5, (2, 1, 1, 1))
    assert (shown.longest_time, shown.idle_time) == (9.5, Fraction(52, 3))
    assert shown.efficiency == pytest.approx(98 / 3 / 50)
    assert shown.smoothness**2 == pytest.approx(9.5**2 + (1 / 6) ** 2 + (31 / 6) ** 2)


def test_one_of_two_plans_overloads_two_of_five_stations_by_a_tenth_of_what_is_allowed():
    assert LINE.overloads == (0.5, 0.4, 0.1)
    [written] = json.loads(json.dumps(front_document(RESULT)))["solutions"]
    assert written["overloads"] == {"plans": 0.5, "stations": 0.4, "mean": 0.1}
    assert render_table(RESULT, lines_of(RESULT)).endswith(b",1,0.5,0.4,0.1\n")
    assert describe_front(RESULT)[1].split()[4:8] == ["1", "50.0%", "40.0%", "10.0%"]


def test_a_cycle_time_that_is_minimised_may_be_set_by_a_single_model():
    [shown] = lines_of(replace(RESULT, minimise=("cycle_time",)))
    assert (shown.cycle_time, shown.title) == (25 / 2 / 1.25, "5 stations, cycle 10")


def test_the_stored_instance_is_the_same():
    stored = instance_from(json.loads(json.dumps(instance_document(PLANT))))
    assert (stored, stored.total_time) == (PLANT, Fraction(98, 3))


def test_the_workbook_and_front_json_read_back_as_the_same_line(tmp_path):
    start = measure(PLANT, {"A": 1, "B": 2, "C": 2}, [1, 2])
    result = replace(RESULT, start_line=start)
    (book := tmp_path / "lines.xlsx").write_bytes(render_workbook(result, lines_of(result)))
    (front := tmp_path / "front.json").write_text(json.dumps(front_document(result)))
    read = [(x.assignment, x.copies) for f in (book, front) for x in read_given_lines(f, PLANT)]
    assert read == [(each.assignment, each.copies) for each in (LINE, start, LINE)]
    assert not violations(PLANT, *read[0])
    header, first, second, *_ = openpyxl.load_workbook(book)["5 stations"].values
    assert header[-3:] == ("Time, plan Winter", "Time, model Plain", "Time, model Lined")
    assert first == (1, 2, 19, 1, 2, "A", "Sew", 20.5, 16, 25)
    assert second == (2, 1, 0, 10, 0, None, None, 0, 0, 0)


@pytest.mark.parametrize(("proven", "verb"), [(True, "can keep"), (False, "was found to keep")])
def test_rules_that_leave_no_line_are_blamed(proven, verb):
    said = outcome(result_of(PLANT, [], proven=proven))[0]
    assert said == f"No line {verb} all the rules at the cycle time 10."


@pytest.mark.browser
def test_the_page_shows_copies_gaps_rules_and_each_model(show):
    page = show(RESULT)
    captions = page.locator("#stretch-on-screen .task-lists caption").all_text_contents()
    assert captions[:3] == [
        "Station 1 (2 copies) idle 1",
        "Station 2 empty",
        "Station 3 idle 0.66667",
    ]
    assert page.locator(".rules").all_text_contents()[:2] == [
        "zone: <b>dry</b>",
        "fixed at station 3; apart: hot, loud",
    ]
    cells = [page.locator(f".views .{style}").all_text_contents() for style in ("over", "beyond")]
    assert cells == [["10.25", "12.5"], []]
    page.select_option("#view", "Model Lined")
    assert page.inner_text(".task-lists .overloaded caption").endswith("over by 5")
    page.focus(".graph")
    page.keyboard.press("ArrowRight")
    assert page.inner_text(".graph-note").startswith("Task B (Press): time 10")


@pytest.mark.browser
def test_the_page_marks_what_is_above_the_allowed_overload(show):
    start = measure(PLANT, {"A": 1, "B": 3, "C": 3}, [2, 1, 1])
    page = show(replace(RESULT, start_line=start), "#start")
    assert page.locator(".views .beyond").all_text_contents() == ["13.67", "14", "13", "15"]


@pytest.mark.browser
def test_the_charts_cycle_time_is_rounded_up(show):
    instance = Instance([Task("A", 13)], 5, parallel=3)
    page = show(result_of(instance, [line(instance, "A")], minimise=("cycle_time",)))
    labels = page.locator("#stretch-on-screen text.start").all_text_contents()
    assert labels[:2] == ["Cycle", "4.334"]


@pytest.mark.parametrize(("bound", "shown"), [(11 / 3, "3.6666"), (13 / 3, "4.3334")])
def test_a_cycle_time_is_rounded_up_and_an_open_bound_down(bound, shown):
    instance = Instance([Task("A", 13)], 5, parallel=3)
    best = line(instance, "A", cycle_time_bound=bound)
    result = result_of(instance, [best], minimise=("cycle_time",), max_stations=3)
    text = describe_front(result)
    assert text[1].split()[:3] == ["3", "4.3334", shown]
    assert "The best line found has 3 stations with cycle time 4.3334." in text
    assert lines_of(result)[0].title == "3 stations, cycle 4.3334"
    bars = bars_of(result, lines_of(result))["Cycle time"]
    assert (bars[0].value, bars[-1].value) == (float(shown), 4.3334)
    assert not violations(with_cycle_time(instance, "4.3334"), best.assignment)


def test_a_limit_on_the_cycle_time_is_rounded_so_that_its_sentence_stays_true():
    instance = Instance([Task("A", 13)], 5, parallel=3)
    asked = {"minimise": ("cycle_time",), "max_cycle_time": 13 / 3}
    assert "at most 4.3334 are" in outcome(result_of(instance, [line(instance, "A")], **asked))[-1]
    asked["max_cycle_time"] = 11 / 3
    assert "at most 3.6666 " in outcome(result_of(instance, [], **asked))[0]


def test_the_starting_line_says_why_it_has_more_stations_than_its_table():
    text = " ".join(describe_front(replace(RESULT, start_line=LINE)))
    assert "has 5 stations with area 2, counting 1 extra copy and 1 empty station, and is" in text
