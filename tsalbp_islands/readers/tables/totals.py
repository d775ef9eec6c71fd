"""Knows the totals and other figures that look like tasks, as when row numbers were filled down."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import islice, takewhile

from tsalbp_islands.readers.tables.entries import Entries, Entry
from tsalbp_islands.readers.tables.headings import figure_named, is_label, understand
from tsalbp_islands.readers.tables.quantities import is_nought

_FIGURES = ("total", "cycle", "mean")
_LONGEST_FOOTER = 12


class Totals:
    """Is told each task and total in turn. A row that a precedence names is never a figure."""

    def __init__(self, entries: Entries, rows: Sequence[Entry]) -> None:
        self._entries = entries
        self._tasks: list[Entry] = []
        self._sum = Decimal(0)
        self._subtotal = 0, Decimal(0)  # how many tasks stand above the latest total, and their sum
        timed = (entry for entry in reversed(rows) if entry.is_timed)
        self._last = list(islice(takewhile(entries.stands_alone, timed), _LONGEST_FOOTER))[::-1]
        self._footer: list[Entry] = []

    def add_task(self, entry: Entry) -> None:
        self._tasks.append(entry)
        self._sum += entry.time

    def add_total(self) -> None:
        self._subtotal = len(self._tasks), self._sum

    def kind_of(self, entry: Entry) -> str:
        """The kind of figure in a timed row; none for a task."""
        if not self._footer and entry in self._last:
            rest = self._last[self._last.index(entry) :]
            self._footer = rest if self._is_footer(rest) else []
        if entry in self._footer:
            return "total" if self.summed_by(entry) else "other"
        kind = self._kind_by_label(entry)
        return kind if kind and not self._entries.is_referred(entry.id) else ""

    def summed_by(self, entry: Entry) -> int:
        """How many tasks add up to its time: all above, or those since the latest total."""
        for count, above in ((0, 0), self._subtotal):
            if entry.time and abs(self._sum - above - entry.time) <= entry.time / 1000:
                return len(self._tasks) - count
        return 0

    def _kind_by_label(self, entry: Entry) -> str:
        """The less plain a label, the more else must speak for it: "Check total" may be a task."""
        summed = self.summed_by(entry)
        if summed > 1:
            first_words = (cell.partition(" ")[0] for cell in entry.row.cells)
            if entry.has_label("total") or any(map(_says_total, first_words)):
                return "total"
            if summed > 3 and not entry.links and any(map(_says_total, entry.row.cells)):
                return "total"
        if not all(map(is_nought, entry.links)):
            return ""
        if summed > 1 and self._lacks_a_name(entry):
            return "total"
        if len(self._tasks) > 2 and 2 * entry.time > self._sum and entry.has_label("total"):
            return "total"  # one that is out of date
        kinds = understand(entry.name).kinds
        kind = next((kind for kind in _FIGURES if kind in kinds and is_label(entry.name, kind)), "")
        is_plain = kind == "total" or "takt" in entry.name.lower()
        is_plain |= self._follows_a_total() or (kind == "mean" and self._entries.have_links)
        return kind if kinds & {"time", "seconds"} or (is_plain and kinds == {kind}) else ""

    def _is_footer(self, rest: Sequence[Entry]) -> bool:
        """Whether the last rows are a sum and the figures that go with it, in any language."""
        first, tasks = rest[0], self._tasks
        if len(tasks) < 2:
            return False
        summed, has_mean = max(map(self.summed_by, rest)), any(map(self._is_mean, rest))
        if not self._follows_a_total():
            if summed < 3 or not (self.summed_by(first) or self._is_mean(first)):
                return False
            # A few short times add up to a later one by chance, so it takes further signs.
            signs = (summed > 3) + (summed > 5) + has_mean + self._entries.stands_out(first, tasks)
            if signs < 2 and not self._lacks_a_name(first):
                return False
        times = [task.time for task in tasks]
        return all(
            self._lacks_a_name(each)
            or self.summed_by(each) > 1
            or self._is_mean(each)
            or (has_mean and each.time in (min(times), max(times), len(times)))
            or _names_a_figure(each.name or each.id)
            or self._entries.stands_out(each, tasks)
            for each in rest
        )

    def _is_mean(self, entry: Entry) -> bool:
        """To the digits shown. A careless formula takes in the sum as well."""
        count, step = len(self._tasks), Decimal(1).scaleb(int(entry.time.as_tuple().exponent))
        slack = min(max(step / 2, entry.time / 1000), entry.time / 20)
        means = self._sum / count, 2 * self._sum / (count + 1)
        return any(abs(mean - entry.time) < slack for mean in means)

    def _lacks_a_name(self, entry: Entry) -> bool:
        return not entry.name and all(task.name for task in self._tasks)

    def _follows_a_total(self) -> bool:
        return self._subtotal[0] == len(self._tasks) > 0


def _says_total(text: str) -> bool:
    return "total" in understand(text).kinds or text.lower() == "work content"


def _names_a_figure(name: str) -> bool:
    """Such as "Demand", "Efficiency" or "Min"."""
    is_known = any(is_label(name, kind) for kind in (*_FIGURES, "statistic"))
    return is_known or bool(figure_named(name)) or understand(name).kinds == {"seconds"}
