"""Pairs of tasks that are written in one cell: 1;2, (1, 2), 1->2, or a chain 1 -> 2 -> 3."""

import re
from dataclasses import replace
from itertools import pairwise

from tsalbp_islands.readers.tables.headings import understand
from tsalbp_islands.readers.tables.sheet import Row, Sheet, Stored

ARROW = re.compile(r"\s?(<[-=–]{0,3}|[←⟵]|[-=–—]{0,3}>>?|[→⟶⇒➔➜≺])\s?")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]+)[)\]]")
_SIDES = {"task", "id", "successors", "before", "after", "digits"}
_SEPARATORS = ";", ",", "|", "\t", " - ", "–", " to ", " before ", " ", ":", "/", "-"
_CUT_UP = re.compile(r"[(\[]|\S+ ([-–]|to|before) \S+$")


def with_pairs_spread(sheet: Sheet) -> Sheet:
    """The sheet with two cells for each pair, if most of its rows have them in one."""
    if sheet.separator == " " and sheet.rows and _is_title(title := " ".join(sheet.rows[0].cells)):
        sheet = replace(sheet, rows=[Row(sheet.rows[0].place, [title]), *sheet.rows[1:]])
    texts = [_whole_text(row, sheet.separator) for row in sheet.rows]
    if all(sum(map(bool, row.cells)) == 1 for row in sheet.rows):
        texts = [row.first for row in sheet.rows]
    elif 2 * sum(map(bool, texts)) < len(texts):
        return sheet
    rows = [
        Row(row.place, pair)
        for row, text in zip(sheet.rows, texts, strict=True)
        for pair in (_pairs_in(text) if text else [[" ".join(filter(None, row.cells))]])
    ]
    return replace(sheet, rows=rows)


def arrow_pairs(text: str) -> list[list[str]]:
    """Each is the earlier tasks and the later ones. What is not clear comes back as one cell."""
    pairs = []
    for piece in _pieces(text.strip(";, ")):
        parts = ARROW.split(piece)
        if len(parts) < 3 or any(re.search("[,;]", middle) for middle in parts[2:-2:2]):
            return [[text]]
        for ends, arrow in zip(pairwise(parts[::2]), parts[1::2], strict=True):
            is_turned = arrow[0] in "←⟵" or (arrow[0] == "<" and len(arrow) > 1)
            pairs.append([end.strip() for end in (ends[::-1] if is_turned else ends)])
    return pairs


def _is_title(text: str) -> bool:
    kinds = understand(text).kinds
    return bool(kinds & {"pairs", "predecessors"}) and not kinds & _SIDES


def _pieces(text: str) -> list[str]:
    """1->2, 1->3 is two pairs, while in 1->2,3 the comma makes a list."""
    pieces = re.split(r"[,;\n]", text)
    return pieces if all(map(ARROW.search, pieces)) else [text]


def _whole_text(row: Row, separator: str) -> str:
    """The pairs in a row. In text, the separator may have cut them up: (1,2) at its comma."""
    first = next((at for at, cell in enumerate(row.cells) if ARROW.search(cell)), None)
    if first is None:
        return text if separator and _CUT_UP.match(text := separator.join(row.cells)) else ""
    if ARROW.match(row.cells[first]):
        return " ".join(filter(None, row.cells))
    if separator:
        return ("," if separator.strip() else " ").join(filter(None, row.cells[first:]))
    return ";".join(cell for cell in row.cells if ARROW.search(cell))


def _pairs_in(cell: str) -> list[list[str]]:
    if isinstance(cell, Stored):  # Excel made a number of 1,2, and only the ids tell of which
        return [[cell, ""]] if "." in cell else [[cell]]
    if ARROW.search(cell):
        return arrow_pairs(cell)
    is_bracketed = not _BRACKETED.sub("", cell).strip(",;{}[] \t")
    return [_two(text) for text in (_BRACKETED.findall(cell) if is_bracketed else []) or [cell]]


def _two(text: str) -> list[str]:
    text = text.strip(";, ")
    separator = next((each for each in _SEPARATORS if each in text), ";")
    parts = [part.strip() for part in text.split(separator) if part.strip()]
    is_title = separator == " " and all(len(part) > 2 and part.isalpha() for part in parts)
    return parts if len(parts) == 2 and not is_title else [text]
