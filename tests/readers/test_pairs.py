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
def test_numbers_that_repeat_are_not_what_the_pairs_count(read, save, heading):
    rows = ([n, *row] for n, row in zip([heading, 1, 1, 2, 2, 3, 3], NAMED, strict=True))
    assert summary(read(text(rows), precedences=save(text(LAMP_PAIRS), "arcs.csv"))) == LAMP


def test_without_a_header_the_ids_are_where_the_pairs_point(read, save):
    arcs = save(text([f"A{a}", f"A{b}"] for a, b in LAMP_PAIRS), "arcs.csv")
    last = read(text([r[1], f"A{r[0]}", r[2]] for r in LAMP_TABLE[1:]), precedences=arcs).tasks[5]
    assert (last.id, last.name, last.predecessors) == ("A6", "Pack", ("A5",))


def test_a_matrix_with_times_and_no_ids(read):
    assert summary(read(text([DURATIONS, *marks(1, 0)]))) == LAMP
    assert summary(read(text([*r, t] for r, t in zip(marks(1, 0), DURATIONS, strict=True)))) == LAMP


def test_a_setting_in_json_may_have_a_unit(read):
    document = '{"takt": {"value": 2, "unit": "min"}, "tasks": [{"id": 1, "time_s": 5}]}'
    assert read(document, cycle_time=None).cycle_time == 120
