"""Reads the columns with the plant's rules on where a task may be done."""

import re
import shlex
from collections import Counter
from collections.abc import Iterator, Sequence

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.numbers import as_whole
from tsalbp_islands.model.task import MAX_STATION, RANGE_RULES, RULES
from tsalbp_islands.readers.draft import Draft
from tsalbp_islands.readers.faults import listed, shown
from tsalbp_islands.readers.tables.columns import Columns
from tsalbp_islands.readers.tables.headings import fold, plain_words
from tsalbp_islands.readers.tables.ids import shape, task_ids
from tsalbp_islands.readers.tables.links import Rows
from tsalbp_islands.readers.tables.quantities import written
from tsalbp_islands.readers.tables.sheet import letters
from tsalbp_islands.readers.tables.stations import read_station
from tsalbp_islands.readers.tables.vocabulary import LIKE_A_RULE, NO_RULE

_BETWEEN = re.compile(r"[,;|\n、]")
_ERROR = re.compile(r"#[A-Z/0-]{3,}[!?]?")  # such as #REF! and #N/A


def add_rules(draft: Draft, columns: Columns, rows: Rows) -> None:
    """`rows` are those of the draft's tasks."""
    for rule in RULES:
        if not (own := columns.by_role.get(rule)):
            continue
        cells = ["\n".join(filter(None, map(row.cell, own))) for _, row in rows]
        cells = ["" if fold(cell).strip("-–— ") in NO_RULE else cell for cell in cells]
        labels = _labels(cells, is_list=rule == "keep_apart")
        for task, cell, found in zip(draft.tasks, cells, labels, strict=True):
            what = f"the {rule} of task {task.id}"
            with draft.faults.at(task.place):
                if _ERROR.search(cell):
                    raise InputError(f"{what} is {shown(cell)}; give the cell its value")
                if cell and rule in RANGE_RULES:
                    task.rules[rule] = as_whole(read_station(cell)[1], what, MAX_STATION)
                elif found:
                    task.rules[rule] = found if rule == "keep_apart" else found[0]
        uses = Counter(label for found in labels for label in found)
        if rule.startswith("keep") and (lone := [label for label in uses if uses[label] == 1]):
            draft.notes.append(f"{rule} labels on only one task: {listed(lone)}")


def rule_hints(columns: Columns) -> Iterator[str]:
    """A heading such as Zone or Station is as often a remark, so it never is a rule by itself."""
    table = columns.table
    for at in columns.unused():
        text, heading = " ".join(table.headings[at].split()), table.meanings[at]
        rules = [rule for rule, words in LIKE_A_RULE.items() if words & plain_words(text)]
        if heading.role == "station":
            rules.append("fixed_station")
        elif heading.role == "area" and not any(map(written, table.cells(at))):
            rules.append("exclusive_zone")
        if rules and rules[0] not in columns.by_role and "time" not in heading.kinds:
            name = text if table.headings.count(text) == 1 and "=" not in text else letters(at)
            flag = shlex.quote(f"{rules[0]}={name}")
            yield f"{table.label(at)} is not taken as a rule; --columns {flag} makes it one"


def _labels(cells: Sequence[str], is_list: bool) -> list[list[str]]:
    """Each cell's labels. Those that differ only in case are one, spelt as the first."""
    parts = [_BETWEEN.split(cell.strip("[]")) if is_list else [cell] for cell in cells]
    lists = [task_ids([" ".join(part.split()) for part in each if part.strip()]) for each in parts]
    if is_list:
        lists = _split_at_spaces(lists)
    spelt: dict[str, str] = {}
    return [[spelt.setdefault(label.casefold(), label) for label in each] for each in lists]


def _split_at_spaces(lists: list[list[str]]) -> list[list[str]]:
    """Two labels are in "A B", and in "hot wet" if one stands alone too; "hot work" is one."""
    alone = {label.casefold() for each in lists for label in each}

    def split(label: str) -> list[str]:
        words = re.split(r"[ /+&]+", label)
        are_known = [word.casefold() in alone for word in words]
        is_numbered = words[-1].isdigit() and not words[0].isdigit() and not all(are_known)
        is_list = any(are_known) or all(shape(word) != "words" for word in words)
        return words if is_list and not is_numbered and all(words) else [label]

    return [[word for label in each for word in split(label)] for each in lists]
