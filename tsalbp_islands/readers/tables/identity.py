"""Which column holds the task ids: the one that the precedences point into, if any does."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import filterfalse, islice, pairwise

from tsalbp_islands.readers.tables.ids import Ids, shape
from tsalbp_islands.readers.tables.quantities import is_nought, roughly, written
from tsalbp_islands.readers.tables.table import SAMPLED_CELLS, SAMPLED_COLUMNS, Table


def id_columns(table: Table, free: Sequence[int], lists: Sequence[str]) -> list[int] | None:
    """The best of the free columns, or several that are as good. None if `lists` count the rows."""
    sample = Counter(cell[:100] for cell in islice(filterfalse(is_nought, lists), SAMPLED_CELLS))
    ranks = {at: _rank(table, at) for at in free}
    hits = {}
    for at in free:
        if ranks[at] or at == free[0] or (at in free[:SAMPLED_COLUMNS] and _is_key(table, at)):
            ids = Ids(table.cells(at) if sample else [])
            count = sum(uses for cell, uses in sample.items() if ids.named_in(cell))
            if not _holds_ratings(table, at, is_referred=count > 0.9 * sample.total()):
                hits[at] = count
    if any(ranks[at] and _variety(table, at) == 1 for at in hits):
        hits = {at: count for at, count in hits.items() if _variety(table, at) > 2 / 3}
    # A mistyped predecessor must not hand the part to a column of row numbers.
    referred = [at for at in hits if hits[at] and 2 * hits[at] >= max(hits.values())]
    likely = [at for at in hits if ranks[at] or at == free[0]]
    if not set(referred) & set(likely) and _counts_rows(table, lists, likely):
        return None
    if not referred:
        headed = [at for at in likely if ranks[at]]
        headed = [at for at in headed if _variety(table, at) == 1] or headed
        return sorted(headed, key=lambda at: (-ranks[at], sum(map(len, table.cells(at)))))[:1]
    most = max((ranks[at], hits[at]) for at in referred)
    best = [at for at in referred if (ranks[at], hits[at]) == most]
    if best[0] == free[0] and not ranks[best[0]]:
        return best[:1]
    return sorted({tuple(table.cells(at)): at for at in best[::-1]}.values())


def _counts_rows(table: Table, lists: Sequence[str], columns: Sequence[int]) -> bool:
    """Whether lists name tasks by their places. They do not where tasks bear other numbers."""
    numbers = Ids.counting(len(table.body))
    sample = [cell[:100] for cell in lists if cell][:100]
    is_named = any(numbers.named_in(cell) for cell in sample if cell != "0")
    if not is_named or sum(map(numbers.is_list, sample)) < 0.7 * len(sample):
        return False
    return not any(_bears_other_numbers(table, at) for at in columns)


def _bears_other_numbers(table: Table, column: int) -> bool:
    cells = table.cells(column)[:SAMPLED_CELLS]
    coded = [re.findall(r"\d+", cell) for cell in cells if shape(cell) != "words"]
    numbers = [found[-1].lstrip("0") for found in coded if found]
    if 2 * len(numbers) <= len(cells) or table.meanings[column].role in ("time", "cycle", "area"):
        return False
    return numbers != [str(at) for at in range(1, len(numbers) + 1)]


def _rank(table: Table, column: int) -> int:
    """How plainly the heading speaks of ids, from 0 to 4."""
    heading = table.meanings[column]
    if heading.role != "task" or not heading.sure:
        return int(heading.role in ("task", "name"))
    return 2 if "sequence" in heading.kinds else 4 if heading.kinds & {"task", "id"} else 3


def _is_key(table: Table, column: int) -> bool:
    """Whether a column of no known role has a value of its own for most rows."""
    cells = table.cells(column)
    return not table.meanings[column].role and len(set(cells)) == len(cells) >= 0.7 * len(
        table.body
    )


def _variety(table: Table, column: int) -> float:
    """The share of different values: 1 if none comes twice."""
    uses = Counter(table.cells(column))
    noughts = sum(count - 1 for cell, count in uses.items() if count > 1 and is_nought(cell))
    return len(uses) / (uses.total() - noughts) if uses else 1


def _holds_ratings(table: Table, column: int, is_referred: bool) -> bool:
    """A pace or a yield lies around 1, or 100. Ids such as 1.1 and 1.2 run upwards."""
    cells = [cell for cell in table.cells(column)[:SAMPLED_CELLS] if not is_nought(cell)]
    if not cells or not all(written(cell.removesuffix("%").strip()) for cell in cells):
        return not is_referred and table.holds_sides(column)
    if table.meanings[column].kinds & {"id", "number"}:
        return False
    if any("%" in cell for cell in cells):
        return True
    repeats = _variety(table, column) < 1
    if is_referred and not repeats:
        return False
    values = [roughly(cell) for cell in cells]
    if values[0] >= 1 and all(a < b for a, b in pairwise(values)):
        return False
    is_share = max(values) < 2 and (min(values) <= 1 or 2 * len(set(cells)) <= len(cells))
    is_percentage = min(values) >= 50 and max(values) <= 150 and min(values) <= 100
    is_round = repeats or all(v % 5 == 0 for v in values) or any(v % 1 for v in values)
    return is_share or (is_percentage and is_round and not is_referred)
