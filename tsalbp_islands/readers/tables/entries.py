"""What each row of a table shows of itself: an id, a name, a time, and its precedences."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from tsalbp_islands.readers.tables.columns import Columns
from tsalbp_islands.readers.tables.headings import is_label
from tsalbp_islands.readers.tables.ids import Ids, shape
from tsalbp_islands.readers.tables.pairs import Pairs
from tsalbp_islands.readers.tables.quantities import Quantities, is_nought, written
from tsalbp_islands.readers.tables.sheet import Row


@dataclass(slots=True, eq=False)
class Entry:
    row: Row
    id: str  # its place among the timed rows, where the tasks have no ids
    name: str
    time: Decimal
    is_timed: bool
    is_coded: bool  # its id is a number or a code, and not words
    links: list[str]  # the filled cells of predecessors and successors, "-" included

    def has_label(self, kind: str) -> bool:
        return any(is_label(cell, kind) for cell in self.row.cells)


def states_a_figure(row: Row) -> bool:
    first = row.first
    return not first[-1].isdigit() and (is_label(first, "cycle") or is_label(first, "mean"))


class Entries:
    def __init__(self, columns: Columns, pairs: Pairs | None) -> None:
        self.columns, self._pairs = columns, pairs
        table, times, links = columns.table, columns.by_role["time"], columns.links()
        task, name = columns.one("task"), columns.one("name")
        quantities = Quantities(table.cells(times[0]), table.sheet.separator)
        self.are_counted = task is None
        self.have_links = bool(pairs) or not all(
            is_nought(c) for at in links for c in table.cells(at)
        )
        self.all: list[Entry] = []
        place = 0
        for row in table.body:
            cells = list(map(row.cell, times))
            is_timed = any(map(written, cells))
            has_place = task is None and is_timed and not states_a_figure(row)
            place += has_place
            id = str(place) if has_place else row.cell(task)
            entry = Entry(
                row,
                id,
                "" if name == task else row.cell(name),
                quantities.or_nought(cells[0]),
                is_timed,
                bool(id) and shape(id) != "words",
                list(filter(None, map(row.cell, links[: len(row.cells)]))),
            )
            self.all.append(entry)

    def is_referred(self, id: str) -> bool:
        return id in self._referred

    def stands_alone(self, entry: Entry) -> bool:
        """Whether it takes part in no precedence."""
        return all(map(is_nought, entry.links)) and entry.id not in self._referred

    def stands_out(self, entry: Entry, tasks: Sequence[Entry]) -> bool:
        """Whether it does so where few tasks do. Their "-" for none differs from an empty cell."""
        alike = [task for task in tasks if entry.links or not task.links]
        return self.stands_alone(entry) and 5 * sum(map(self.stands_alone, alike)) < len(tasks)

    def unused(self) -> list[Entry]:
        """A form's spare rows show a time of 0, and at most a row number."""
        blank = dict.fromkeys(each for each in self.all if not each.time and self._is_blank(each))
        if not blank:
            return []
        filled = [each for each in self.all if each.is_coded and each not in blank]
        last = next((each for each in reversed(filled) if not each.has_label("total")), None)
        below = set(self.all[self.all.index(last) :] if last else self.all) & blank.keys()
        are_named = 2 * sum(bool(each.name) for each in filled) > len(filled)

        def is_unused(entry: Entry) -> bool:
            is_shown = bool(entry.row.cell(self.columns.one("time")))
            if self.are_counted:  # one further up holds a place
                return is_shown and entry in below
            if entry.id and is_nought(entry.id):
                return entry in below and not any(c[0].isalpha() for c in entry.row.cells if c)
            if not entry.id:
                return is_shown
            if are_named:
                return is_shown or entry in below
            # Without names, a single one looks just like a task that takes no time.
            return is_shown and entry in below and self.have_links and numbered > 1

        numbered = sum(each.is_coded for each in below)
        return list(filter(is_unused, blank))

    def _is_blank(self, entry: Entry) -> bool:
        cells = [entry.name, *map(entry.row.cell, self.columns.by_role["time"])]
        is_empty = (entry.is_coded or not entry.id) and all(map(is_nought, cells))
        return is_empty and not states_a_figure(entry.row) and self.stands_alone(entry)

    @cached_property
    def _referred(self) -> set[str]:
        """Few tables ask, so the lists are read only then."""
        ids, table = Ids(entry.id for entry in self.all), self.columns.table
        lists = {cell for at in self.columns.links() for cell in table.cells(at)}
        lists.update(self._pairs.cells() if self._pairs else [])
        return {id for cell in lists - {"0"} for id in ids.named_in(cell)}
