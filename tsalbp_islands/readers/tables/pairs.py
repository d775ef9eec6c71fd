"""Precedences in a table of their own, where each row puts some tasks before others."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Literal

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.readers.draft import Arc
from tsalbp_islands.readers.faults import Faults, shown
from tsalbp_islands.readers.limits import MAX_ARCS, at_most
from tsalbp_islands.readers.tables.arrows import ARROW
from tsalbp_islands.readers.tables.choices import Choices, is_named, locate
from tsalbp_islands.readers.tables.headings import fold, understand
from tsalbp_islands.readers.tables.ids import Ids, shape
from tsalbp_islands.readers.tables.sheet import Row, Sheet, letters
from tsalbp_islands.readers.tables.table import SEARCHED_ROWS
from tsalbp_islands.readers.tables.vocabulary import FROM_TO

_SIDES = {"predecessors": "before", "successors": "after", "before": "before", "after": "after"}


@dataclass
class Pairs:
    source: str  # "sheet 'Arcs'", or a file's name
    order: str  # how they are read, in words
    rows: list[Row]  # the earlier tasks, the later ones, and then any cells under no heading
    form: Literal["headed", "bare", "in one cell", "matrix"] = "headed"
    hint: str = ""
    faults: Sequence[tuple[str, str]] = ()  # place and cause

    @property
    def is_headed(self) -> bool:
        return self.form in ("headed", "matrix")

    def cells(self) -> list[str]:
        return [cell for row in self.rows for cell in row.cells[:2]]

    def arcs(self, ids: Ids, faults: Faults) -> list[Arc]:
        arcs: list[Arc] = []
        for place, cause in self.faults:
            faults.add(f"{self.source}, {place}", cause)
        for row in self.rows:
            place, cells = f"{self.source}, {row.place}", row.cells[:2]
            with faults.at(place):
                if any(map(ids.named_in, row.cells[2:])):
                    raise InputError("a task stands under no heading; put a list in one cell")
                if not self.is_headed and not all(cells):
                    cells = [cells[0] or cells[1]]
                arcs += (Arc(place, *ends) for ends in ends_of(cells, ids))
            at_most(MAX_ARCS, len(arcs), "precedences")
        return arcs


ROW_ORDER = Pairs("the order of the rows", "each task follows the one above", [])


def ends_of(cells: Sequence[str], ids: Ids) -> list[tuple[str, str]]:
    """The arcs from the tasks in one cell to those in the next, or of a cell that holds two."""
    earlier, *later = map(ids.split, cells)
    if later:
        at_most(MAX_ARCS, len(earlier) * len(later[0]), "precedences")
        return list(product(earlier, later[0]))
    if len(earlier) != 2:
        raise InputError(f"{shown(cells[0])} is not a pair of tasks")
    return [(earlier[0], earlier[1])]


def find_pairs(sheet: Sheet, source: str, choices: Choices) -> Pairs | None:
    """The pairs on a sheet: under headings that tell their order, or in two bare columns."""
    is_chosen = "before" in choices or "after" in choices
    for index, row in enumerate(sheet.rows[:SEARCHED_ROWS]):
        if sides := sides_under(row, choices):
            return _in_columns(source, row, sheet.rows[index + 1 :], sides)
    rows = [row for row in sheet.rows if not _is_title(row)]
    filled = sorted({at for row in rows for at, cell in enumerate(row.cells) if cell})
    if filled == [0] and all(len(row.cells) == 2 for row in rows):  # all made into numbers
        filled = [0, 1]
    if is_chosen:
        blank = [""] * (max(filled, default=0) + 1)
        filled = [at for s in ("before", "after") for at in locate(choices.get(s, ""), blank) or []]
    if len(filled) != 2:
        return None
    is_headed = is_chosen and [_is_worded(row.cell(filled[0])) for row in rows[:2]] == [True, False]
    return _in_columns(source, rows[0] if is_headed else None, rows, filled)


def _in_columns(source: str, header: Row | None, rows: list[Row], sides: Sequence[int]) -> Pairs:
    def cells(row: Row) -> list[str]:
        beyond = range(max(sides) + 1, len(row.cells))
        unheaded = [at for at in beyond if header and not header.cell(at)]
        return list(map(row.cell, [*sides, *unheaded]))

    names = [repr(header.cell(at)) if header else f"column {letters(at)}" for at in sides]
    body = [Row(row.place, cells(row)) for row in rows if not header or row.cells != header.cells]
    return Pairs(source, " comes before ".join(names), body, "headed" if header else "bare")


def _is_worded(cell: str) -> bool:
    return shape(cell) == "words" or (len(cell) > 1 and cell.isalpha())


def _is_title(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    is_worded = len(filled) == 1 and shape(filled[0]) == "words" and not filled[0][0].isdigit()
    return is_worded and not ARROW.search(filled[0]) and not re.search("[;,].*[;,]", filled[0])


def sides_under(row: Row, choices: Choices) -> tuple[int, int] | None:
    """The columns of the earlier and the later task, if this row heads them."""
    if "before" in choices or "after" in choices:
        before, after = (
            [at for at, cell in enumerate(row.cells) if len(name) > 2 and is_named(cell, name)]
            for name in (choices.get("before", ""), choices.get("after", ""))
        )
        return (before[0], after[0]) if before and after else None
    sides = [_side(cell) for cell in row.cells]
    if fold("/".join(row.cells[:2])) in FROM_TO:
        return 0, 1
    before, after, task = (
        [at for at, found in enumerate(sides) if found == side]
        for side in ("before", "after", "task")
    )
    if len(before) == len(after) == 1:
        is_lettered = (row.cell(before[0]), row.cell(after[0])) == ("I", "J")  # tasks, not i and j
        return None if is_lettered else (before[0], after[0])
    # "Task, Predecessor" is clear, but "Task, Before" can be read both ways.
    other = before + after
    if task and len(other) == 1 and understand(row.cells[other[0]]).role in _SIDES:
        return (other[0], task[0]) if before else (task[0], other[0])
    return None


def _side(cell: str) -> str:
    if cell.lower() == "second":  # here it is no unit
        return "after"
    heading = understand(cell)
    if heading.kinds & {"unknown", "digits", "time", "name"}:
        return ""
    sides = [side for kind, side in _SIDES.items() if kind in heading.kinds]
    return sides[0] if sides else "task" if heading.role == "task" else ""
