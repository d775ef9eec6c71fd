"""Finds the header of a sheet, and with it the table."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from statistics import mode

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.readers.faults import listed, shown
from tsalbp_islands.readers.limits import MAX_CELLS
from tsalbp_islands.readers.tables.choices import LINKS, MODEL, Choices, is_named, locate, role_of
from tsalbp_islands.readers.tables.headings import LONGEST_HEADING, Heading, plain_words, understand
from tsalbp_islands.readers.tables.quantities import written
from tsalbp_islands.readers.tables.sheet import Merged, Row, Sheet, letters, turned, width_of
from tsalbp_islands.readers.tables.vocabulary import SIDES

SEARCHED_ROWS = 100
SAMPLED_CELLS = 500
SAMPLED_COLUMNS = 30
_SEARCHED_COLUMNS = 200
_NUMBER = re.compile(r"[\d.,:]*\d")


@dataclass
class Table:
    sheet: Sheet
    header: Row | None
    headings: list[str]  # one for each column; empty where it has none
    body: list[Row]

    @cached_property
    def meanings(self) -> list[Heading]:
        return list(map(understand, self.headings))

    @cached_property
    def _filled(self) -> dict[int, list[str]]:
        columns = defaultdict(list)
        for row in self.body:
            for at, cell in enumerate(row.cells):
                if cell:
                    columns[at].append(cell)
        return columns

    def columns_for(self, *roles: str) -> list[int]:
        return [at for role in roles for at, each in enumerate(self.meanings) if each.role == role]

    def filled_for(self, *roles: str) -> list[int]:
        return [at for at in self.columns_for(*roles) if self.cells(at)]

    def cells(self, column: int) -> list[str]:
        """The cells of a column that are not empty."""
        return self._filled.get(column, [])

    def label(self, column: int) -> str:
        heading = " ".join(self.headings[column].split())
        return f"{shown(heading)} ({letters(column)})" if heading else f"column {letters(column)}"

    def labels(self, columns: Iterable[int]) -> str:
        return listed(map(self.label, columns), most=15)

    def filled_columns(self) -> list[int]:
        return sorted(self._filled)

    def is_numeric(self, column: int) -> bool:
        cells = self.cells(column)[:SAMPLED_CELLS]
        return 2 * sum(written(cell) is not None for cell in cells) >= max(1, len(cells))

    def counts_upwards(self, column: int, at_least: int = 4) -> bool:
        cells = self.cells(column)
        return len(cells) >= at_least and cells == list(map(str, range(1, len(cells) + 1)))

    def holds_sides(self, column: int) -> bool:
        """Left, right or either. Tasks may be lettered too, but then no letter comes twice."""
        cells = [cell for cell in self.cells(column)[:SAMPLED_CELLS] if cell.strip("-")]
        if any(map(str.isdigit, "".join(cells))):
            return False
        words = set[str]().union(*map(plain_words, set(cells)))
        if len(set(cells)) == len(cells) == len("".join(cells)) and not words & {"l", "r"}:
            return False
        return words == {"e"} or any(
            words <= sides | rest and words & sides for sides, rest in SIDES
        )

    def handle(self, column: int) -> str:
        """How --columns names a column: by its letter, unless that is another's heading."""
        names = letters(column), str(column + 1), f"0{column + 1}"
        return next((name for name in names if locate(name, self.headings) == [column]), names[0])

    def chosen(self, role: str, choice: str) -> list[int]:
        columns = locate(choice, self.headings)
        if columns is None:
            raise InputError(
                f"--columns {role}={choice}: there is no such column; "
                f"there are {self.labels(self.filled_columns())}"
            )
        if len(columns) > 1 and role not in (*LINKS, "keep_apart"):
            raise InputError(
                f"--columns {role}={choice} fits {self.labels(columns)}; give a letter"
            )
        return columns


def find_table(sheet: Sheet, choices: Choices) -> Table:
    rows = sheet.rows
    if len(rows) == 1 and len(rows[0].cells) > 2 and all(map(written, rows[0].cells[1:])):
        rows = turned(rows, range(width_of(rows)))
    index = _header_index(rows, choices)
    if index is None and (across := _headed_downwards(rows, choices)):
        rows, index = across, 0
    width = width_of(rows)
    if index is None:
        return Table(sheet, None, [""] * width, rows)
    header, body = rows[index], rows[index + 1 :]
    if sheet.separator == " " and body:
        header = _with_words_joined(header, body)
    headings = [header.cell(column) for column in range(width)]
    if body and _continues_header(headings, body[0]):
        below, *body = body
        headings = [
            text if isinstance(more, Merged) else f"{text} {more}".strip()
            for text, more in zip_longest(headings, below.cells, fillvalue="")
        ]
    return Table(sheet, header, headings, body)


def header_score(row: Row, choices: Choices) -> int:
    """How many different roles the cells of a row name. A header has two or more."""
    roles, numbers = set(), 0
    for cell in row.cells[:_SEARCHED_COLUMNS]:
        if _NUMBER.fullmatch(cell):
            numbers += 1
        elif 0 < len(cell) <= LONGEST_HEADING and not isinstance(cell, Merged):
            heading = understand(cell)
            given = [
                role_of(key)
                for key, name in choices.items()
                if (len(name) > 2 or key.startswith(MODEL)) and is_named(cell, name)
            ]
            if given or heading.sure or (heading.role and heading.role != "task"):
                roles.add(given[0] if given else heading.role)
    # "Task 1, Start the cycle, 12" is a task, while "Task, Time, 1, 2" heads two models.
    return len(roles) - (numbers > 0 and not ("task" in roles and roles & {"time", "predecessors"}))


def _header_index(rows: list[Row], choices: Choices) -> int | None:
    scores = [header_score(row, choices) for row in rows[:SEARCHED_ROWS]]
    if all(sum(map(bool, row.cells)) == 1 for row in rows):  # a list of times needs one heading
        scores = [2 * (understand("".join(row.cells)).role == "time") for row in rows[:3]]
    best = min(3, max(scores, default=0))  # a fuller header further down is another table's
    return next(at for at, score in enumerate(scores) if score >= best) if best >= 2 else None


def _with_words_joined(header: Row, body: list[Row]) -> Row:
    """Between spaces, "Task ID Processing time" is two headings if the rows have two cells."""
    joined: list[str] = []
    for word in header.cells:
        last = understand(joined[-1]) if joined else None
        is_suffix = understand(word).kinds in ({"id"}, {"number"})
        is_prefix = last and (last.kinds == {"filler"} or (last.kinds == {"task"} and joined[1:]))
        if last and (is_prefix or is_suffix):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return (
        Row(header.place, joined) if len(joined) == mode(len(row.cells) for row in body) else header
    )


def _continues_header(headings: list[str], row: Row) -> bool:
    """A second row of headings, such as units, has no number and nothing under "task"."""
    own = ["" if isinstance(cell, Merged) else cell for cell in row.cells]
    return not any(_NUMBER.fullmatch(cell) for cell in own) and not any(
        cell and understand(text).role in ("task", "name", "station")
        for text, cell in zip(headings, own, strict=False)
    )


def _headed_downwards(rows: list[Row], choices: Choices) -> list[Row]:
    """The columns as rows, if the headings run down the first column, as in textbooks."""
    width = width_of(rows)
    if width < 3 or width * len(rows) > MAX_CELLS or len(rows) > SEARCHED_ROWS:
        return []
    rows = [row for row in rows if any(row.cells[1:])]
    score = header_score(Row("", [row.cell(0) for row in rows]), choices)
    return turned(rows, range(width)) if score >= max(2, len(rows) - 1) else []
