"""Rows and columns that look like tasks, or like names, and are none."""

import pytest

from tests.readers.samples import LAMP, LAMP_PAIRS, LAMP_TABLE, summary, text


@pytest.mark.parametrize(
    "rows",
    [
        [[7, "Total work content", 100, ""]],
        [[7, "GESAMTSUMME", "100,0", "-"]],
        [[7, "Total de la línea", 100, 6]],
        [[7, "Tiempo total de trabajo", 100, ""], [8, "Tiempo medio", 17, ""]],
        [[7, "Kokku", 100, ""]],
        [[7, "", 100, ""]],
        [[7, "Total", 96, ""]],
        [[7, "Total", 100, ""], [8, "Average", 16.7, ""]],
        [["", "", 0, ""], ["", "", "0,00", ""]],
        [[0, 0, 0, 0], ["", "", "-", ""], ["", "", "0:00:00", ""]],
        [[7, "", 0, ""], [8, "", "", ""], [9, "Suma", 100, ""]],
        [["Demand", 450]],
        [[7, "Work content", 100, "-"], [8, "Average", 16.7, "-"]],
        [[7, "Total (min)", 1.67, ""], [8, "Takt time", 60, ""]],
        [[7, "Taktzeit", 60, ""]],
        [[7, "Σ", 100, ""], [8, "Max", 25, ""], [9, "Min", 8, ""]],
        [[7, "Total", 100, ""], [8, "Demand", 450, ""], [9, "Efficiency", 85, ""]],
        [[7, "Tiempo medio", 16.7, "-"]],
        [[7, "Kokku", 100, ""], [8, "Keskmine", 16.7, ""], [9, "Jaamu", 3, ""]],
        [[7, "", 0, ""], [8, "", 0, ""], [9, "", 100, ""]],
    ],
)
@pytest.mark.parametrize("as_workbook", [False, True])
def test_rows_below_the_tasks(read, rows, as_workbook):
    table = [*LAMP_TABLE, *rows]
    assert summary(read({"Line": table} if as_workbook else text(table, ";"))) == LAMP


@pytest.mark.parametrize(
    "figures", [[100, 16.67], [100, 17], [16.7, 100], [100, 28.57], [100, 16.67, 25, 10, 6]]
)
def test_a_sum_and_a_mean_without_labels(read, save, figures):
    times = [*(row[2] for row in LAMP_TABLE[1:]), *figures]
    coded = text([["Code", "Time"], *([f"OP{at}", time] for at, time in enumerate(times, 1))])
    assert [task.id for task in read(coded).tasks] == [f"OP{id}" for id in LAMP]
    below = [[id, "", time, ""] for id, time in enumerate(figures, 7)]
    assert summary(read(text([*LAMP_TABLE, *below], ";"))) == LAMP
    assert summary(read(text(zip(times)), precedences=save(text(LAMP_PAIRS), "arcs.csv"))) == LAMP


@pytest.mark.parametrize("none", ["", "-", "0"])
def test_short_times_add_up_by_chance(read, none):
    rows = ([id, time, none] for id, time in enumerate([2, 1, 3, 2, 1, 0, 0], 1))
    assert len(read(text([["Task", "Time", "Pred"], *rows])).tasks) == 7
    assert len(read(f"Task,Time,Pred\n1,1,{none}\n2,3,1\n3,4,{none}\n4,2,{none}\n").tasks) == 4
    assert len(read("Operation,Time\nCut,1\nSew,2\nIron,3\n").tasks) == 3


def test_unused_rows_where_the_precedences_are_elsewhere(read, save):
    table = text([*([row[0], row[2]] for row in LAMP_TABLE), [7, 0], [8, 0]])
    assert summary(read(table, precedences=save(text(LAMP_PAIRS), "arcs.csv"))) == LAMP
    assert len(read(table, precedences="rows").tasks) == 6


def test_an_unused_row_among_named_tasks(read):
    assert summary(read(text([*LAMP_TABLE[:4], [9, "", 0, ""], *LAMP_TABLE[4:]]))) == LAMP


@pytest.mark.parametrize("width", [3, 4])
def test_a_numbered_total_above_the_tasks(read, width):
    rows = [LAMP_TABLE[0], [9, "TOTAL", 100, ""], *LAMP_TABLE[1:]]
    assert read(text([row[:width] for row in rows], ";")).total_time == 100


def test_a_total_below_a_work_sequence_may_have_an_unknown_word(read):
    table = "Operação;Tempo\nCortar;10\nCoser;20\nCortar;30\nPassar;40\nTOTAL GERAL;100\n"
    assert read(table, precedences="rows").total_time == 100


def test_subtotals_without_labels(read):
    rows = [*LAMP_TABLE[:4], [7, "", 47, ""], *LAMP_TABLE[4:], [8, "", 53, ""], [9, "", 100, ""]]
    assert summary(read(text(rows))) == LAMP


def test_a_total_below_a_task_without_precedences(read):
    assert read(text([*LAMP_TABLE, [7, "Label", 5, ""], [8, "Kokku", 105, ""]])).total_time == 105


def test_figures_among_tasks_without_precedences(read):
    figures = [[7, "Tiempo total de trabajo", 72], [8, "Media", 18]]
    rows = [row[:3] for row in [*LAMP_TABLE[:5], *figures, *LAMP_TABLE[5:]]]
    assert [task.id for task in read(text(rows)).tasks] == list(LAMP)


def test_short_times_may_look_like_ids_or_like_nothing(read):
    assert read("1,-,Cut,3\n2,-,Mark,0\n3,-,Sew,2\n4,2 3,Fold,1\n").total_time == 6
    assert len(read("Task,Time,Pred,Skill\n1,3,-,high\n0,0,-,low\n").tasks) == 2


def test_a_task_may_check_a_total(read):
    assert len(read("No,Name,Time\n1,Cut,1\n2,Sew,1\n3,Check total,2\n4,Pack,3\n").tasks) == 4


@pytest.mark.parametrize("options", [{}, {"precedences": "rows"}])
def test_a_sum_of_six_tasks_is_a_total_under_any_word(read, options):
    table = text(row[:3] for row in [*LAMP_TABLE, [7, "Kokku", 100]])
    assert read(table, cycle_time=100, **options).total_time == 100


def test_a_sum_of_fewer_that_nothing_marks_as_one_is_pointed_out(read):
    table = text(row[:3] for row in [*LAMP_TABLE[:-1], [6, "Kokku", 90]])
    assert "task 6 takes as long as all others" in str(read(table, cycle_time=100).notes)


def test_numbered_subtotals(read):
    table = "No,Name,Time\n1,a,5\n2,b,6\n3,Subtotal,11\n4,c,1\n5,d,2\n6,Subtotal,3\n7,Total,14\n"
    assert [task.id for task in read(table).tasks] == ["1", "2", "4", "5"]


@pytest.mark.parametrize(
    "rows",
    [
        [[7, "Cure", 100, 6]],
        [[7, "Total", 100, ""], [8, "Ship", 1, 7]],
        [[7, "Total inspection", 9, ""]],
        [[7, "End", 0, ""]],
        [[7, "Cycle", 9, ""], [8, "Overall assembly", 9, ""]],
        [[7, "Average", 9, 6]],
        [[7, "Setup", 9, ""]],
        [[7, "", 0, 6]],
    ],
)
def test_tasks_that_only_resemble_them(read, rows):
    assert len(read(text([*LAMP_TABLE, *rows], ";"), cycle_time=200).tasks) == 6 + len(rows)


@pytest.mark.parametrize("sides", ["LRELRE", "lrrlle", "IDAIDA", ["Left", "Right", "Both"] * 2])
@pytest.mark.parametrize("header", [[], [["Task", "Time", "Pred", "Operation"]]])
def test_sides_are_no_names(read, sides, header):
    rows = zip(LAMP_TABLE[1:], sides, strict=True)
    instance = read(text([*header, *([id, time, before, s] for (id, _, time, before), s in rows)]))
    assert (summary(instance), {task.name for task in instance.tasks}) == (LAMP, {""})
    assert "sides are not modelled" in str(instance.notes)


@pytest.mark.parametrize(
    "sides",
    [
        ["L/R", "R", "E", "L"],
        ["Left side", "Right side", "Either", "Both"],
        ["(L)", "R or L", "LR", "E"],
        ["Izq.", "Der.", "Ambos", "Izq."],
        ["Kiri", "Kanan", "Keduanya", "Kiri"],
        "LREB",
        "EEEE",
    ],
)
@pytest.mark.parametrize("with_ids", [False, True])
def test_sides_of_a_few_tasks(read, sides, with_ids):
    rows = [[id, side, 4 + id][not with_ids :] for id, side in enumerate(sides, 1)]
    instance = read(text(rows, ";"), precedences="rows")
    assert [(task.id, task.name) for task in instance.tasks] == [(id, "") for id in "1234"]
    assert "sides are not modelled" in str(instance.notes)


def test_lettered_tasks_are_no_sides(read):
    assert list(summary(read("Task,Time\nA,1\nC,2\nD,4\nE,8\n"))) == list("ACDE")
