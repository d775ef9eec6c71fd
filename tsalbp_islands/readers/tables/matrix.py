"""A precedence matrix: the tasks down and across, and a mark where one comes before the other."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import mode

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.readers.faults import shown
from tsalbp_islands.readers.limits import MAX_ARCS, at_most
from tsalbp_islands.readers.tables.choices import Choices
from tsalbp_islands.readers.tables.headings import fold, understand
from tsalbp_islands.readers.tables.ids import loosely
from tsalbp_islands.readers.tables.pairs import Pairs
from tsalbp_islands.readers.tables.quantities import written
from tsalbp_islands.readers.tables.sheet import Row, Sheet, turned, width_of
from tsalbp_islands.readers.tables.table import SEARCHED_ROWS, Table, find_table
from tsalbp_islands.readers.tables.vocabulary import MARKS, NO_MARKS

_LABEL_COLUMNS = 6  # the ids are among the first or the last columns
_OTHER_ROWS = 12  # of titles, times and totals


@dataclass
class Matrix:
    sheet: Sheet
    header: Row
    labels: int  # the column with the ids
    columns: Sequence[int]
    rows: list[Row]

    def pairs(self, source: str, choices: Choices) -> Pairs:
        """People list tasks roughly in working order, so most marks show which way it runs."""
        ids = {_key(row.cell(self.labels)): row.cell(self.labels) for row in self.rows}
        position = {id: at for at, id in enumerate(ids.values())}
        across = [ids.get(_key(cell), cell) for cell in map(self.header.cell, self.columns)]
        marked, lead = [], 0
        for index, row in enumerate(self.rows):
            own = row.cell(self.labels)
            for id, at in zip(across, self.columns, strict=True):
                if id != own and _mark(row.cell(at)):
                    marked.append(Row(row.place, [own, id]))
                    lead += 1 if position.get(id, index) >= index else -1
            at_most(MAX_ARCS, len(marked), "precedences")
        chosen = _chosen_lead(choices)
        rows_lead = lead >= 0 if chosen is None else chosen
        first, second = ("row", "column") if rows_lead else ("column", "row")
        order = f"in the matrix, a mark puts the {first}'s task before the {second}'s"
        hint = f"--columns before={second}s reads the matrix the other way"
        faults = [
            (row.place, f"{shown(cell)} is no mark; write 1 or x, or leave it empty")
            for row in self.rows
            for cell in _strays([row], self.columns)
        ]
        arcs = marked if rows_lead else [Row(row.place, row.cells[::-1]) for row in marked]
        return Pairs(source, order, arcs, "matrix", hint, faults)

    def task_table(self, choices: Choices) -> Table:
        """What the sheet says besides the marks: in columns beside them, or else in rows."""
        places, block = {row.place for row in self.rows}, set(self.columns)
        corner = self.header.cell(self.labels)
        corner = corner if understand(corner).role == "task" else "task"
        headings = [corner if at == self.labels else c for at, c in enumerate(self.header.cells)]
        below = self.sheet.rows[self.sheet.rows.index(self.header) + 1 :]
        rows = [Row(self.header.place, headings), *below]
        across = [
            row
            for row in self.sheet.rows
            if row.place not in places and row is not self.header and self._is_full(row)
        ]
        if any(understand(_label(row)).role in ("time", "cycle") for row in across) or not any(
            written(cell)
            for row in self.rows
            for at, cell in enumerate(row.cells)
            if at not in block and at != self.labels
        ):
            header = Row(self.header.place, [corner, *map(_label, across)])
            body = turned([self.header, *across], self.columns)
        else:
            header, *body = (
                Row(row.place, ["" if at in block else c for at, c in enumerate(row.cells)])
                for row in rows
                if row not in across
            )
        kept = [row for row in [header, *body] if any(row.cells)]
        return find_table(replace(self.sheet, rows=kept), choices)

    def _is_full(self, row: Row) -> bool:
        is_timed = understand(_label(row)).role == "time" or bool(_strays([row], self.columns))
        return is_timed and 2 * sum(bool(row.cell(at)) for at in self.columns) > len(self.columns)


def find_matrix(sheet: Sheet) -> Matrix | None:
    width = width_of(sheet.rows[:SEARCHED_ROWS])
    if not 3 <= len(sheet.rows) <= width + _OTHER_ROWS:
        return None
    if matrix := _bare_matrix(sheet, width):
        return matrix
    sheet = _with_corner(sheet)
    for labels in (at for at in range(width) if min(at, width - 1 - at) < _LABEL_COLUMNS):
        ids = {_key(row.cell(labels)) for row in sheet.rows} - {""}
        for index, header in enumerate(sheet.rows[:_OTHER_ROWS]):
            named = [at for at, c in enumerate(header.cells) if at != labels and _key(c) in ids]
            if len(named) > 2 and (matrix := _matrix(sheet, index, labels, named)):
                return matrix
    return None


def _bare_matrix(sheet: Sheet, width: int) -> Matrix | None:
    """A square of marks whose rows and columns count the tasks, and at most their times."""
    size, all_columns = min(width, len(sheet.rows)), range(width)
    if size < 3 or width + len(sheet.rows) > 2 * size + 1:
        return None
    marked = [row for row in sheet.rows if len(_strays([row], all_columns)) <= width - size]
    columns = [at + 1 for at in all_columns if not _strays(marked, [at])]
    others = _strays(sheet.rows, all_columns)
    are_times = (
        all(map(written, others)) and len(set(others) & set(map(str, range(size + 1)))) < size - 1
    )
    is_square = len(marked) == len(columns) == size
    if not is_square or not are_times or any(len(row.cells) != width for row in sheet.rows):
        return None
    ids = {row.place: str(at) for at, row in enumerate(marked, 1)}
    across = {at: str(number) for number, at in enumerate(columns, 1)}
    header = Row("", [across.get(at, "") for at in range(width + 1)])
    rows = [Row(row.place, [ids.get(row.place, ""), *row.cells]) for row in sheet.rows]
    labelled = replace(sheet, rows=[header, *rows])
    return Matrix(labelled, header, 0, columns, [row for row in rows if row.place in ids])


def _matrix(sheet: Sheet, index: int, labels: int, named: list[int]) -> Matrix | None:
    """The first task may lack its column, and the last its row."""
    header, below = sheet.rows[index], sheet.rows[index + 1 :]
    ids = {_key(header.cell(at)) for at in named}
    rows = [row for row in below if _key(row.cell(labels)) in ids]
    if len(ids) < len(named) or not 2 <= len(rows) == len({row.cell(labels) for row in rows}):
        return None
    if len(_strays(rows, named)) > len(rows) * len(named) // 20:
        return None
    columns = [
        at
        for at in range(max(0, named[0] - 1), named[-1] + 2)
        if at in named or (at != labels and _is_id(header.cell(at)) and not _strays(rows, [at]))
    ]
    rows = [
        row
        for row in below
        if _key(row.cell(labels)) in ids
        or (_is_id(row.cell(labels)) and _has_mark(row, columns) and not _strays([row], columns))
    ]
    is_square = max(len(rows), len(columns)) <= len(named) + 1
    # Further rows of marks show that these are columns of something else.
    places = {row.place for row in [header, *rows]}
    left = [row for row in sheet.rows if row.place not in places and not _strays([row], columns)]
    is_square &= sum(all(map(row.cell, columns)) for row in left) < 2
    is_square &= understand(header.cell(labels)).role not in ("time", "cycle", "area")
    has_marks = any(_has_mark(row, columns) for row in rows)
    # Between spaces, an empty cell leaves no trace, and the marks after it move left.
    if sheet.separator in (" ", "  ") and any(len(r.cells) != len(header.cells) for r in rows):
        return None
    return Matrix(sheet, header, labels, columns, rows) if is_square and has_marks else None


def _with_corner(sheet: Sheet) -> Sheet:
    """Nor does an empty corner, so the rows above the marks may be short of it."""
    if sheet.separator not in (" ", "  "):
        return sheet
    width = mode(len(row.cells) for row in sheet.rows)
    rows = [
        Row(row.place, ["", *row.cells]) if len(row.cells) == width - 1 and at < 3 else row
        for at, row in enumerate(sheet.rows)
    ]
    return replace(sheet, rows=rows) if rows != sheet.rows else sheet


def _key(cell: str) -> str:
    """The columns may be headed T1 or Task 1, where the rows have 1."""
    word = cell.rstrip("0123456789")
    is_prefix = word != cell and (word in ("T", "t") or understand(word).kinds == {"task"})
    return loosely(cell.removeprefix(word) if is_prefix else cell)


def _mark(cell: str) -> bool | None:
    """None for a cell that belongs in no matrix."""
    text = fold(cell)
    return False if text in NO_MARKS else True if text in MARKS else None


def _strays(rows: Sequence[Row], columns: Sequence[int]) -> list[str]:
    return [cell for row in rows for cell in map(row.cell, columns) if _mark(cell) is None]


def _has_mark(row: Row, columns: Sequence[int]) -> bool:
    return any(_mark(row.cell(at)) for at in columns)


def _is_id(cell: str) -> bool:
    heading = understand(cell)
    is_label = heading.sure and heading.role != "task"
    return bool(cell) and not is_label and heading.kinds != {"total"}


def _label(row: Row) -> str:
    return "" if written(row.first) else row.first


def _chosen_lead(choices: Choices) -> bool | None:
    """Whether the user says that the rows come first."""
    for role, rows_lead in (("before", True), ("after", False)):
        if side := choices.get(role, "").lower().removesuffix("s"):
            if side not in ("row", "column"):
                raise InputError(f"for a matrix, --columns {role} takes rows or columns")
            return rows_lead == (side == "row")
    return None
