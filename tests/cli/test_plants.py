"""A plant's line from the command line: solving, checking, going on and starting from it."""

import json
import re
from pathlib import Path

import pytest

COATS = """task,Plain,Lined,predecessors,fixed_station,keep_together
cut,4,5,,,
sew,16,25,cut,,seam
trim,1,,sew,,seam
press,9,10,trim,4,
"""
READ = "coats.csv --cycle-time 10 --models Plain=2,Lined=1"
CROWDED = "task,time,last_station\na,6,2\nb,6,2\nc,6,2\n"


@pytest.fixture(autouse=True)
def coats(in_process):
    Path("coats.csv").write_text(COATS)


def front(folder):
    return json.loads(Path(folder, "front.json").read_text())


def test_a_run_keeps_its_plant_from_the_settings_to_the_check(run):
    Path("run.yaml").write_text("parallel: 2\noverload: 25%\ngenerations: 50\n")
    run(f"solve {READ} --config run.yaml --parallel 3 --out a")
    written = front("a")
    assert (written["parallel"], written["overload"]) == (3, 0.25)  # the flag beats the file
    assert written["plans"][0]["demand"] == {"Plain": 2, "Lined": 1}
    assert [(line["stations"], sum(line["copies"])) for line in written["solutions"]] == [(5, 5)]
    run("resume a")
    assert front("a") == written
    checked = run(f"verify {READ} a/front.json --parallel 3 --overload 25%").out
    assert "feasible; 5 stations\n  copies: 2 of station " in checked
    assert "\n  empty: station " in checked
    refusal = run(f"solve {READ} --config run.yaml --out a --resume", status=2).err
    assert "--parallel differs" in refusal
    run(f"solve {READ} --config run.yaml --start-from a/front.json --out b")
    assert [line["moves"] for line in front("b")["solutions"]] == [0]


def test_a_table_may_state_its_copies(run):
    Path("line.csv").write_text("task,station,copies\ncut,1,\nsew,2,1\ntrim,2,\npress,4,2\n")
    out = run(f"verify {READ} line.csv --parallel 2", status=1).out
    assert "infeasible; 5 stations\n  station 2 takes 19.6667, more than the cycle time 10" in out


def test_a_task_that_is_too_long_and_rules_that_clash_are_bad_input(run):
    assert "--parallel 2 allows" in run(f"solve {READ}", status=2).err
    Path("coats.csv").write_text(COATS.replace("cut,4,5,,,", "cut,4,5,,5,"))
    assert "task cut has fixed_station 5; " in run(f"info {READ} --parallel 2", status=2).err


def test_rules_that_only_the_search_refutes_leave_a_proof(run):
    Path("crowded.csv").write_text(CROWDED)
    out = run("solve crowded.csv --cycle-time 10 --generations 500 --out a").out
    assert "No line can keep all the rules at the cycle time 10.\nThis is proven." in out
    assert (front("a")["proven"], front("a")["solutions"]) == (True, [])
    assert "finished: it is proven that no line fits" in run("status a").out


def test_the_manuals_walk_through_the_mowers_gives_its_stations(run):
    root = Path(__file__).parents[2]
    page = (root / "docs/plants.md").read_text(encoding="utf-8")
    examples = re.findall(r"^\$ tsalbp-islands (.*)\n.*\n([^`]*)```", page, re.MULTILINE)
    assert len(examples) == 5
    for command, rows in examples:
        quickly = " --prefer none" if command.startswith("solve") else ""
        out = run(command.replace("instances/", f"{root}/instances/") + quickly).out
        printed = [line.split()[:3] for line in out.splitlines()]
        assert all(row.split()[:3] in printed for row in rows.splitlines()), command


@pytest.mark.parametrize("flag", ["--stations", "--cycle-time 9 --max-stations"])
def test_a_rule_beyond_the_limit_on_stations_is_bad_input(run, flag):
    Path("line.csv").write_text("task,time,pred,fixed_station\n1,5,,\n2,5,1,3\n")
    said = run(f"solve line.csv {flag} 2 --out plan", status=2).err
    assert f"cannot all hold: task 2 has fixed_station 3; {flag.split()[-1]} is 2" in said
    assert not Path("plan").exists()


def test_a_question_that_a_bound_settles_starts_no_island(in_process):
    Path("line.csv").write_text("task,time,pred,fixed_station\n1,5,,\n2,5,1,2\n")
    said = in_process("solve line.csv --stations 2 --max-cycle-time 4 --out plan").out
    assert "Starting memetic in plan" in said
    assert "No line with at most 2 stations and a cycle time of at most 4 " in said
