"""From a file of any kind to its sheets."""

import os
from collections.abc import Sequence
from pathlib import Path

from tsalbp_islands.readers.files import File, open_file
from tsalbp_islands.readers.tables.choices import Choices, is_named
from tsalbp_islands.readers.tables.delimited import SEPARATORS, split_text
from tsalbp_islands.readers.tables.records import is_json, json_sheets
from tsalbp_islands.readers.tables.sheet import Row, Sheet
from tsalbp_islands.readers.tables.table import SEARCHED_ROWS, header_score
from tsalbp_islands.readers.tables.workbook import read_workbook


def sheets_of(file: File, choices: Choices) -> list[Sheet]:
    if file.workbook:
        return [_unpacked(sheet, choices) for sheet in read_workbook(file.workbook)]
    if is_json(file.text):
        return json_sheets(file.text)
    sheet = split_text(file.text, choices)
    sheet.notes.append(f"text in {file.encoding}, separated by {SEPARATORS[sheet.separator]}")
    return [_unpacked(sheet, choices)]


def sheets_named(name: str, own: Sequence[Sheet], choices: Choices) -> list[Sheet]:
    """What a flag names: a file, or else a sheet of the tasks' own workbook."""
    named = [sheet for sheet in own if is_named(sheet.name, name)]
    if named and not os.path.exists(name):  # noqa: PTH110 (Path.exists raises on an overlong name)
        return named[:1]
    return sheets_of(open_file(Path(name)), choices)


def _unpacked(sheet: Sheet, choices: Choices) -> Sheet:
    """Excel puts each line of a CSV file into one cell when it expects another separator."""
    if not sheet.rows or any(any(row.cells[1:]) or "\n" in row.cell(0) for row in sheet.rows):
        return sheet
    inner = split_text("\n".join(row.cell(0) for row in sheet.rows), choices)
    is_headed = any(header_score(row, choices) >= 2 for row in inner.rows[:SEARCHED_ROWS])
    if inner.separator == " " or not is_headed or len(inner.rows) != len(sheet.rows):
        return sheet
    rows = [Row(old.place, new.cells) for old, new in zip(sheet.rows, inner.rows, strict=True)]
    note = f"each row is one cell, split at {SEPARATORS[inner.separator]}"
    return Sheet(rows, sheet.name, inner.separator, sheet.hidden, [*sheet.notes, note])
