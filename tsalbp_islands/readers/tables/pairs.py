"""Precedences in a table of their own, where each row puts some tasks before others."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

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
    header: Row | None
    rows: list[Row]
    before: int
    after: int
    order: str = ""  # in words, where the columns do not tell it
    hint: str = ""
    were_in_one_cell: bool = False
    faults: Sequence[tuple[str, str]] = ()  # place and cause

    def cells(self) -> list[str]:
        return [row.cell(at) for row in self.rows for at in (self.before, self.after)]

    def describe(self) -> str:
        first, second = (
            repr(self.header.cell(at)) if self.header else f"column {letters(at)}"
            for at in (self.before, self.after)
        )
        return f"precedences from {self.source}: {self.order or f'{first} comes before {second}'}"

    def arcs(self, ids: Ids, faults: Faults) -> list[Arc]:
        arcs: list[Arc] = []
        for place, cause in self.faults:
            faults.add(f"{self.source}, {place}", cause)
        for row in self.rows:
            place = f"{self.source}, {row.place}"
            cells = [row.cell(self.before), row.cell(self.after)]
            with faults.at(place):
                self._check_width(row, ids)
                if not self.header and not all(cells):
                    cells = [cells[0] or cells[1]]
                arcs += (Arc(place, *ends) for ends in ends_of(cells, ids))
            at_most(MAX_ARCS, len(arcs), "precedences")
        return arcs

    def _check_width(self, row: Row, ids: Ids) -> None:
        if self.header and any(
            ids.named_in(cell) and not self.header.cell(at)
            for at, cell in enumerate(row.cells)
            if cell and at > max(self.before, self.after)
        ):
            raise InputError("a task stands under no heading; put a list of tasks in one cell")


ROW_ORDER = Pairs("the order of the rows", None, [], 0, 1, "each task follows the one above")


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
        if sides := _chosen_sides(row, choices) if is_chosen else _headed_sides(row):
            body = [each for each in sheet.rows[index + 1 :] if each.cells != row.cells]
            return Pairs(source, row, body, *sides)
    rows = [row for row in sheet.rows if not _is_title(row)]
    filled = sorted({at for row in rows for at, cell in enumerate(row.cells) if cell})
    if not is_chosen:
        if filled == [0] and all(len(row.cells) == 2 for row in rows):  # all made into numbers
            filled = [0, 1]
        return Pairs(source, None, rows, filled[0], filled[1]) if len(filled) == 2 else None
    blank = [""] * (max(filled, default=0) + 1)
    before, after = (locate(choices.get(side, ""), blank) for side in ("before", "after"))
    if not before or not after:
        return None
    if [_is_worded(row.cell(before[0])) for row in rows[:2]] == [True, False]:
        return Pairs(source, rows[0], rows[1:], before[0], after[0])
    return Pairs(source, None, rows, before[0], after[0])


def _is_worded(cell: str) -> bool:
    return shape(cell) == "words" or (len(cell) > 1 and cell.isalpha())


def _is_title(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    is_worded = len(filled) == 1 and shape(filled[0]) == "words" and not filled[0][0].isdigit()
    return is_worded and not ARROW.search(filled[0]) and not re.search("[;,].*[;,]", filled[0])


def _chosen_sides(row: Row, choices: Choices) -> tuple[int, int] | None:
    before, after = (
        [at for at, cell in enumerate(row.cells) if len(name) > 2 and is_named(cell, name)]
        for name in (choices.get("before", ""), choices.get("after", ""))
    )
    return (before[0], after[0]) if before and after else None


def _headed_sides(row: Row) -> tuple[int, int] | None:
    """The columns of the earlier and the later task, if this row heads them."""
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
