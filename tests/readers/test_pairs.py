"""Pairs under short or unknown headings, beside the tasks, and as marks without ids."""

import pytest

from tests.readers.samples import LAMP, LAMP_PAIRS, LAMP_TABLE, summary, text
from tests.readers.test_habits import offers
from tests.readers.test_precedences import DURATIONS, NAMED, TIMES, marks


@pytest.mark.parametrize("header", [["De", "A"], ["DE", "PARA"], ["Dari", "Ke"], ["Önce", "Sonra"]])
def test_from_and_to_in_other_languages(read, header):
    assert summary(read({"A": TIMES, "B": [header, *LAMP_PAIRS]})) == LAMP


def test_short_unknown_headings_are_offered_the_way_that_runs_forwards(read, refusal):
    book = {"A": TIMES, "B": [["Fr", "Till"], *LAMP_PAIRS]}
    assert summary(read(book, **offers(refusal(book))[0])) == LAMP


@pytest.mark.parametrize("form", ["{} to {}", "{} – {}", "{}>>{}"])
def test_more_pairs_in_one_cell(read, save, form):
    arcs = save(text([form.format(*pair)] for pair in LAMP_PAIRS), "arcs.txt")
    assert summary(read(text(TIMES), precedences=arcs)) == LAMP


@pytest.mark.parametrize("form", ["{};{}", "{} -> {}"])
@pytest.mark.parametrize("gap", [[], [""]])
def test_pairs_in_one_cell_beside_the_tasks(read, form, gap):
    cells = ["Arcs", *(form.format(*pair) for pair in LAMP_PAIRS)]
    rows = [[*task, *gap, cell] for task, cell in zip(TIMES, cells, strict=True)]
    assert summary(read(text(rows, "\t"))) == LAMP


@pytest.mark.parametrize("heading", ["Station", "Activity"])
@pytest.mark.parametrize(
    "numbers", [[1, 1, 2, 2, 3, 3], [0.9, 0.95, 1, 1.05, 1.1, 1.2], [99.1, 99.5, 98, 97, 99.9, 96]]
)
def test_stations_and_ratings_are_not_what_the_pairs_count(read, save, heading, numbers):
    rows = ([n, *row] for n, row in zip([heading, *numbers], NAMED, strict=True))
    assert summary(read(text(rows), precedences=save(text(LAMP_PAIRS), "arcs.csv"))) == LAMP


def test_without_a_header_the_ids_are_where_the_pairs_point(read, save):
    arcs = save(text([f"A{a}", f"A{b}"] for a, b in LAMP_PAIRS), "arcs.csv")
    last = read(text([r[1], f"A{r[0]}", r[2]] for r in LAMP_TABLE[1:]), precedences=arcs).tasks[5]
    assert (last.id, last.name, last.predecessors) == ("A6", "Pack", ("A5",))


def test_a_matrix_with_times_and_no_ids(read):
    assert summary(read(text([DURATIONS, *marks(1, 0)]))) == LAMP
    assert summary(read(text([*r, t] for r, t in zip(marks(1, 0), DURATIONS, strict=True)))) == LAMP


def test_the_columns_of_a_matrix_may_say_task(read):
    header = ["No", "Time", *(f"Task {id}" for id in LAMP)]
    rows = [[*task, *row] for task, row in zip(TIMES[1:], marks("x", ""), strict=True)]
    assert summary(read(text([header, *rows]))) == LAMP


def test_a_setting_in_json_may_have_a_unit(read):
    document = '{"takt": {"value": 2, "unit": "min"}, "tasks": [{"id": 1, "time_s": 5}]}'
    assert read(document, cycle_time=None).cycle_time == 120


def test_of_sheets_without_headings_the_one_that_gives_a_line_is_read(read, refusal):
    book = {"Cover": [["Date", 2024], ["Rev", 3]], "Data": TIMES[1:], "Arcs": LAMP_PAIRS}
    assert summary(read(book)) == LAMP
    assert "--sheet Copy" in refusal({**book, "Copy": TIMES[1:]})


def test_a_counted_task_is_not_skipped_for_a_faulty_time(refusal, save):
    table = text([NAMED[0], ["Place the base", "n/a"], *NAMED[2:]])
    arcs = save(text(LAMP_PAIRS), "arcs.csv")
    assert "row 2: the time of task 1 is not a number" in refusal(table, precedences=arcs)


def test_a_setting_is_not_counted_as_a_task(read, save):
    table = text([["Takt", 40], *zip("LRELRE", DURATIONS, strict=True)], ";")
    line = read(table, precedences=save(text(LAMP_PAIRS), "arcs.csv"), cycle_time=None)
    assert (summary(line), line.cycle_time) == (LAMP, 40)


@pytest.mark.parametrize("between", [",", ";", " ", ", "])
def test_a_list_after_an_arrow_in_a_text_file(read, save, between):
    arcs = save(f"1->2{between}3\n2->4\n3->4\n4->5\n5->6\n", "arcs.txt")
    assert summary(read(text(TIMES), precedences=arcs)) == LAMP


def test_a_task_beyond_the_headings_of_pairs_is_not_lost(refusal, save):
    arcs = save("from,to\n1,2,3\n", "arcs.csv")
    assert "row 2: a task stands under no heading" in refusal(text(TIMES), precedences=arcs)
