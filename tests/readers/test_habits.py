"""A small file for each habit of real tables, and the advice that a refusal gives."""

import json
import re
import shlex
from pathlib import Path

import pytest

from tests.readers.samples import LAMP, LAMP_PAIRS, LAMP_TABLE, summary, text
from tsalbp_islands import read_instance
from tsalbp_islands.readers import advice

HABITS = Path(__file__).parent / "habits"
CASES = json.loads((HABITS / "cases.json").read_text())
BARE = [[id, time, before.replace(" ", "/") or 0] for id, _, time, before in LAMP_TABLE[1:]]
TIMES = [[id, time] for id, _, time, _ in LAMP_TABLE]


def offers(message):
    """The keywords of each reading that a refusal offers."""
    found = [shlex.split(flags) for flags in re.findall(r"^  (--.*?)   \(", message, re.MULTILINE)]
    return [{key[2:]: value for key, value in zip(w[::2], w[1::2], strict=True)} for w in found]


@pytest.mark.parametrize(
    "case", [case for case in CASES if "may_refuse" not in case], ids=lambda case: case["file"]
)
def test_each_file_is_the_same_line(in_process, monkeypatch, case):
    monkeypatch.chdir(HABITS)
    facts = json.loads(in_process(f"info {case['file']} {case['flags']} --json").out)
    assert (facts["tasks"], facts["arcs"], facts["total_time"]) == (6, case.get("arcs", 6), 100)
    assert facts["cycle_time"] == case.get("cycle_time", facts["cycle_time"])


@pytest.mark.parametrize(
    "case",
    [case for case in CASES if "may_refuse" not in case and "xlsx" not in case["file"]],
    ids=lambda case: case["file"],
)
def test_no_encoding_or_case_changes_the_line(read, monkeypatch, case):
    monkeypatch.chdir(HABITS)
    words, content = shlex.split(case["flags"]), Path(case["file"]).read_text()
    flags = {key[2:].replace("-", "_"): v for key, v in zip(words[::2], words[1::2], strict=True)}
    forms = [content.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")]
    lines = [read(form, **flags) for form in [content, content.upper(), content.lower(), *forms]]
    assert len({repr((line.cycle_time, line.tasks)).lower() for line in lines}) == 1


def test_neither_successors_nor_a_variance_are_offered_as_times(refusal):
    path = HABITS / "mean-and-variance.txt"
    found = offers(refusal(path.read_bytes()))
    assert summary(read_instance(path, **found[0])) == LAMP
    assert {read_instance(path, **flags).total_time for flags in found} == {100}


@pytest.mark.parametrize(
    "content",
    [
        text([["työ", "aika", "edeltäjät"], *BARE]),
        text([[1, 12, "2/3"], [2, 20, 4], [3, 15, 4], [4, 25, 5], [5, 18, 6], [6, 10, 0]]),
        text([["task", "aika", "edeltäjät", "name"], *([*row, "x"] for row in BARE)]),
        text([["id", "mu", "pre"], *BARE]),
        text([id, before, 0.5, time] for id, time, before in BARE),
        {"Sheet1": TIMES, "Sheet2": LAMP_PAIRS},
        {"Tasks": LAMP_TABLE, "Broken": [*LAMP_TABLE, [7, "Ship", 1, 99]]},
        "Task,Time,Predecessors\n" + text(BARE).replace("/", ","),
    ],
)
def test_every_offer_works_and_the_first_is_the_line(read, refusal, content):
    message = refusal(content)
    lines = [read(content, **flags) for flags in offers(message)]
    assert summary(lines[0]) == LAMP
    assert {line.total_time for line in lines} == {100}
    assert "(6 tasks, 6 arcs, total time 100)" in message


def test_an_offer_keeps_the_columns_that_were_given(refusal):
    message = refusal(text([["työ", "aika", "edeltäjät"], *BARE]), columns="time=2")
    assert offers(message) == [{"columns": "time=B,task=A,predecessors=C"}]


@pytest.mark.parametrize("header", ["", "Operation\tTime\n"])
def test_a_work_sequence_is_offered_its_flag(refusal, header):
    (flags,) = offers(refusal(header + "Cut\t5\nSew\t6\nCut\t7\n"))
    assert flags["precedences"] == "rows"


def test_where_no_reading_is_valid_the_fault_is_named(refusal):
    message = refusal("1,12,0,2\n2,20,3,1\n3,15,2,1\n4,9,3,2\n")
    assert "--" not in message
    assert "form a cycle" in message
    assert "template" in message


def test_a_large_table_is_not_tried_again_and_again(refusal, monkeypatch):
    monkeypatch.setattr(advice, "MAX_TRIED_CELLS", 20)
    assert "too many readings" in refusal("task,time,duration\n1,5,6\n2,5,6\n3,5,6\n")


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ((HABITS / "model.dat").read_text(), "AMPL"),
        ("param n := 2;\nparam: time :=\n1 12\n2 20;\n", "AMPL"),
        ('digraph line {\n1 [label="12"];\n2 [label="20"];\n1 -> 2;\n}\n', "Graphviz"),
        ('/* a line */ digraph "a b" {\n1 -> 2\n}', "Graphviz"),
        ("graph [\n node [ id 1 time 10 ]\n node [ id 2 time 20 ]\n]\n", "GML"),
        ("n = 3;\nt = [12, 20, 15];\n", "MiniZinc"),
        ('<?xml version="1.0"?>\n<line><task id="1" time="5"/></line>', "XML"),
        ("tasks:\n- id: 1\n  time: 5\n- id: 2\n  time: 6\n", "YAML"),
        ('{"solutions": [{"stations": 2, "assignment": {"a": 1, "b": 2}}]}', "a result"),
        ("Dear all,\nhere is the line.\n", "plain text"),
        ("1 12\n2 20\n3 15\narcs\n1 2\n1 3\n", "no header"),
    ],
)
def test_no_flag_is_offered_where_none_helps(refusal, content, kind):
    message = refusal(content)
    assert kind in message
    assert "template" in message
    assert "--" not in message
