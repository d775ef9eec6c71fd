import json
from pathlib import Path

import pytest

from tests.readers.samples import write_xlsx

LINE = {"A": 1, "B": 1, "C": 2}


@pytest.fixture
def verify(in_process):
    Path("line.csv").write_text("task,time,area,pred\nA,0.1,1,\nB,0.2,2,A\nC,0.3,1,B\nD,0,0,\n")

    def run(content, status):
        Path("given").write_text(content if isinstance(content, str) else json.dumps(content))
        return in_process("verify line.csv given --cycle-time 0.3", status)

    return run


def test_a_feasible_line(verify):
    printed = verify("task,station\nA,1\nB,1\nC,2\nD,2\n", status=0)
    assert printed.out.endswith("the table: feasible; 2 stations, area 3\n")


def test_every_violation_is_listed(verify):
    printed = verify("task,station\nA,2\nB,1\nC,1\nC,3\nX,1\n", status=1)
    assert printed.out.splitlines()[-6:] == [
        "the table: infeasible; 2 stations, area 3",
        "  task C is at station 1 and again at station 3",
        "  task X is not in the instance",
        "  task D has no station",
        "  task B is at station 1, before its predecessor A at station 2",
        "  station 1 takes 0.5, more than the cycle time 0.3",
    ]


def test_each_solution_of_a_front_is_held_to_its_figures(verify):
    line = {"stations": 2, "area": 3, "assignment": {**LINE, "D": 1}}
    printed = verify({"solutions": [line, {**line, "area": 2}]}, status=1)
    assert "solution 1: feasible" in printed.out
    assert "the file says area 2, but the assignment gives 3" in printed.out


def test_an_unreadable_file_is_bad_input_and_no_verdict(verify):
    assert "given: this is not valid JSON" in verify("{", status=2).err


@pytest.mark.parametrize("name", ["front.json", "solutions.xlsx"])
def test_a_minimised_cycle_time_is_held_only_to_the_flag(in_process, name):
    Path("line.csv").write_text("Cycle time,4\ntask,time,pred\nA,3,\nB,3,A\nC,3,B\n")
    in_process("solve line.csv --stations 2 --out run")
    assert "2 stations, cycle time 6" in in_process(f"verify line.csv run/{name}").out
    in_process(f"verify line.csv run/{name} --cycle-time 4", status=1)


@pytest.mark.parametrize(
    ("sheets", "status"),
    [
        ({"2 stations": "1122", "Starting line": "1111"}, 0),
        ({"2 stations": "1112", "Starting line": "1111"}, 1),
        ({"2 stations": "1122", "Another line": "1111"}, 1),
        ({"Starting line": "1111"}, 1),
    ],
)
@pytest.mark.usefixtures("verify")
def test_a_starting_line_is_not_judged_as_a_solution(in_process, sheets, status):
    rows = {name: zip("ABCD", at, strict=True) for name, at in sheets.items()}
    write_xlsx("lines.xlsx", {name: [["Task", "Station"], *rows[name]] for name in rows})
    printed = in_process("verify line.csv lines.xlsx --cycle-time 0.3", status).out
    assert "station 1 takes 0.6" in printed
    assert ("The starting line is no solution" in printed) == (status == 0)
