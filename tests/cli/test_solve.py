import json
import re
import sys
from pathlib import Path

import pytest

PUMP = "task,time,area,predecessors\nA,6,2,\nB,4,1,A\nC,3,1.5,B\nD,5,2,C\n"
SOLVE = "solve pump.csv --cycle-time 10 --algorithm nsga2"


@pytest.fixture(autouse=True)
def pump(in_process):
    Path("pump.csv").write_text(PUMP)


def front(folder="runs/pump"):
    return json.loads(Path(folder, "front.json").read_text())


def test_the_front_is_printed_and_written(run):
    out = run(SOLVE).out
    assert "pump: 4 tasks, 3 arcs, total time 18, total area 6.5, cycle time 10" in out
    rows = [line.split() for line in out.splitlines() if line.endswith(" optimal")]
    assert rows == [
        ["2", "3.5", "3.5", "90.0%", "optimal"],
        ["3", "2.5", "2.5", "60.0%", "optimal"],
        ["4", "2", "2", "45.0%", "optimal"],
    ]
    expected = {"format": 1, "algorithm": "nsga2", "ranks": 1, "seed": 1, "stop_reason": "proven"}
    assert front().items() >= expected.items()
    assert front()["solutions"][0]["assignment"] == {"A": 1, "B": 1, "C": 2, "D": 2}


def test_a_log_gets_plain_timestamped_lines(run):
    out = run(f"{SOLVE} --generations 2000 --full-budget").out
    assert re.search(r"^[\d-]{10} [\d:]{8} generation [\d,]+ of 2,000; front \(2, 3.5\)", out, re.M)
    assert not set("\x1b\r") & set(out)


def test_a_terminal_gets_a_bar_and_its_cursor_back(run, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    out = run(f"{SOLVE} --generations 2000 --full-budget").out
    assert re.search(r"(?s)\x1b\[\?25l.*generation.*front \(2, 3.5\).*\x1b\[\?25h", out)


def test_flags_override_the_file(run):
    Path("run.yaml").write_text("seed: 5\ntime: 8h\nfull_budget: true\nalgorithm: basic")
    run(f"{SOLVE} --config run.yaml --generations 3")
    assert (front()["seed"], front()["generations"], front()["algorithm"]) == (5, 3, "nsga2")


def test_a_second_run_gets_a_folder_of_its_own(run):
    run(f"{SOLVE} --seed 1")
    run(f"{SOLVE} --seed 2")
    assert (front("runs/pump")["seed"], front("runs/pump-2")["seed"]) == (1, 2)


def test_only_force_replaces_a_run_and_it_spares_other_files(run):
    run(f"{SOLVE} --out here --seed 1")
    Path("here/notes.txt").write_text("mine")
    assert "--force" in run(f"{SOLVE} --out here --seed 2", status=2).err
    assert front("here")["seed"] == 1
    run(f"{SOLVE} --out here --seed 2 --force")
    assert (front("here")["seed"], Path("here/notes.txt").read_text()) == (2, "mine")


def test_resume_adds_to_the_budget(run):
    run(f"{SOLVE} --generations 3 --full-budget")
    assert "Resuming nsga2" in run("resume runs/pump --generations 4").out
    assert front()["generations"] == 7


def test_a_time_only_problem_says_so_and_prints_no_areas(run):
    Path("pump.csv").write_text("task,time,predecessors\nA,6,\nB,5,A\n")
    out = run(SOLVE).out
    assert "time-only problem" in out
    assert "stations  efficiency  status" in out
    assert (front()["time_only"], len(front()["solutions"])) == (True, 1)


def test_limits_that_nothing_meets_are_an_answer_and_not_an_error(run):
    out = run(f"{SOLVE} --max-stations 2 --max-area 3").out
    assert "No line with at most 2 stations and an area of at most 3 exists." in out
    assert (front()["solutions"], len(front()["nearest"])) == ([], 2)


def test_the_saving_on_the_present_line_is_printed(run):
    Path("present.csv").write_text("task,station\nA,1\nB,2\nC,3\nD,3\n")
    out = run(f"{SOLVE} --start-from present.csv").out
    assert "Save 1 station" in out
    assert "Cut the area by 1 " in out


def test_a_present_line_that_misses_the_cycle_time_is_compared_with_a_warning(run):
    Path("present.csv").write_text("task,station\nA,1\nB,1\nC,1\nD,2\n")
    printed = run(f"{SOLVE} --start-from present.csv")
    assert "station 1 takes 13, more than the cycle time 10" in printed.err
    assert "2 stations with area 4.5, and is not feasible" in printed.out


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--time soon", "time should be a duration"),
        ("--generations 0", "generations should be greater than or equal to 1"),
        ("--max-area -1", "max_area should be greater than or equal to 0"),
        ("--max-stations many", "--max-stations"),
        ("--algorithm nsga", "algorithm should be"),
        ("--config missing.yaml", "missing.yaml: no such file"),
        ("--cycle-time 5", "longer than the cycle time 5"),
        ("--start-from missing.csv", "missing.csv"),
        ("--out pump.csv", "pump.csv: cannot write a run there"),
        ("--resume --force", "give only one"),
    ],
)
def test_bad_input_names_its_cause_and_leaves_nothing_behind(run, flags, cause):
    assert cause in run(f"{SOLVE} {flags}", status=2).err
    assert [path.name for path in Path().iterdir()] == ["pump.csv"]
