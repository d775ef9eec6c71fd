"""Tells the rows that are tasks from totals, remarks, unused rows and repeated headers."""

import re
from dataclasses import dataclass, field

from tsalbp_islands.readers.faults import Faults, shown
from tsalbp_islands.readers.tables.entries import Entries, Entry, states_a_figure
from tsalbp_islands.readers.tables.headings import figure_named, is_label, understand
from tsalbp_islands.readers.tables.ids import are_worded, shape
from tsalbp_islands.readers.tables.quantities import is_text
from tsalbp_islands.readers.tables.sheet import Row
from tsalbp_islands.readers.tables.table import header_score
from tsalbp_islands.readers.tables.totals import Totals

_COMMENT = re.compile(r"//|#(?!\d|[A-Z/0-]+[!?]?$)")  # but neither the id #7 nor the error #REF!


@dataclass
class Body:
    tasks: list[Row] = field(default_factory=list)
    totals: list[Row] = field(default_factory=list)
    remarks: list[Row] = field(default_factory=list)
    unused: list[Row] = field(default_factory=list)


def sort_rows(entries: Entries, faults: Faults) -> Body:
    """A row is left out only for a reason. One that may be a task is read, or is a fault."""
    return _Sorter(entries, faults).sort()


class _Sorter:
    def __init__(self, entries: Entries, faults: Faults) -> None:
        self.entries, self.table, self.faults = entries, entries.columns.table, faults
        unused = dict.fromkeys(entries.unused())
        self.body = Body(unused=[entry.row for entry in unused])
        self.rows = [entry for entry in entries.all if entry not in unused]
        self.totals = Totals(entries, self.rows)
        timed = [entry for entry in self.rows if entry.is_timed]
        self.last = timed[-1] if timed else None
        self.has_worded_ids = not all(entry.is_coded for entry in timed) and are_worded(
            [entry.id for entry in timed if not states_a_figure(entry.row)]
        )

    def sort(self) -> Body:
        for entry in self.rows:
            if (place := self._place_of(entry)) is None:
                break
            place.append(entry.row)
            if place is self.body.tasks:
                self.totals.add_task(entry)
            elif place is self.body.totals:
                self.totals.add_total()
        return self.body

    def _place_of(self, entry: Entry) -> list[Row] | None:
        """The list that a row belongs in; None where the table ends."""
        body, row, id, header = self.body, entry.row, entry.id, self.table.header
        if not header and not body.tasks and self._is_preamble(entry):
            return body.remarks
        if entry.is_timed and (figure := self.totals.kind_of(entry)):
            return body.totals if figure == "total" else body.remarks
        if entry.is_timed and entry.is_coded:
            return body.tasks
        is_like_an_id = entry.is_coded or (bool(id) and self.has_worded_ids)
        if is_label(id, "total") if is_like_an_id else entry.has_label("total"):
            return body.totals
        is_figure = states_a_figure(entry.row) or (not is_like_an_id and figure_named(row.first))
        is_remark = _COMMENT.match(row.first) or (header and row.cells == header.cells)
        if is_remark or (is_figure and not entry.links):
            return body.remarks
        if header and not entry.is_timed and header_score(row, {}) >= 2:
            self.faults.add(row.place, "another table starts here; move it to a sheet of its own")
            return None
        if entry.is_coded or (entry.links and (entry.is_timed or is_like_an_id or body.tasks)):
            return body.tasks
        summed = self.totals.summed_by(entry) if entry is self.last else 0
        if is_like_an_id:
            may_be_total = "total" in understand(id).kinds or summed > 2 or body.totals
            return self._undecided(entry) if may_be_total else body.tasks
        if summed > 1:
            return body.totals
        is_begun = entry.name or (body.tasks and row.cell(self.entries.columns.one("time")))
        if self.entries.are_counted and is_begun and not body.totals:
            return body.tasks  # to skip it would renumber those below
        if not entry.is_timed or (body.totals and any(map(is_text, row.cells))):
            return body.remarks
        return self._undecided(entry) if id and entry is self.last else body.tasks

    def _is_preamble(self, entry: Entry) -> bool:
        """Above tasks without a known header: a title, unknown headings, or the tasks' number."""
        filled, count = [cell for cell in entry.row.cells if cell], len(self.table.body)
        if self.entries.are_counted and filled == [str(count - 1)]:
            return not self.entries.is_referred(str(count))
        if entry.is_timed or self.entries.is_referred(entry.id):
            return False
        if len(filled) == 1:
            return " " in filled[0] and shape(filled[0]) == "words"
        names_times = any(understand(cell).role == "time" for cell in filled)
        return (len(filled) > 2 or names_times) and all(cell[0].isalpha() for cell in filled)

    def _undecided(self, entry: Entry) -> list[Row]:
        cure = "delete the row, or write - as its predecessor"
        self.faults.add(entry.row.place, f"{shown(entry.id)} may be a task or a total; {cure}")
        return []
