"""Reads JSON as a workbook: each list of records is a sheet, and the single values are one more."""

import json
import re
from collections.abc import Iterator
from typing import Any

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.readers.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, at_most
from tsalbp_islands.readers.tables.headings import understand
from tsalbp_islands.readers.tables.sheet import Row, Sheet, Stored, tidy

_MOST_LISTS = 200


def is_json(text: str) -> bool:
    return bool(re.match(r'\s*+(\[\s*+[\[{]|\{\s*+"|\[[\d\s.,]++\]\s*+\Z)', text))


def json_sheets(text: str) -> list[Sheet]:
    at_most(MAX_CELLS, text.count(",") + text.count("{") + text.count("["), "values")
    settings: list[Row] = []
    sheets: list[Sheet] = []
    try:
        for name, rows in _tables("records", _parse(text), settings):
            sheets.append(Sheet(rows, name, notes=[f"JSON, from {name!r}"]))
            at_most(_MOST_LISTS, len(sheets), "lists")
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    return [*sheets, Sheet(settings, "settings")] if settings or not sheets else sheets


def _parse(text: str) -> Any:
    """One value, or one on each line."""
    decoder = json.JSONDecoder(
        parse_float=Stored, parse_int=Stored, parse_constant=str, object_pairs_hook=_members
    )
    values, end, space = [], 0, re.compile(r"\s*")
    try:
        while (end := space.match(text, end).end()) < len(text):  # type: ignore[union-attr]
            value, end = decoder.raw_decode(text, end)
            values.append(value)
    except json.JSONDecodeError as error:
        raise InputError(f"this is not valid JSON: {error}") from None
    return values[0] if len(values) == 1 else values


def _members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"the JSON has the key {key!r} twice in one object")
        members[key] = value
    return members


def _tables(name: str, value: Any, settings: list[Row]) -> Iterator[tuple[str, list[Row]]]:
    role = understand(name).role
    if isinstance(value, dict):
        records = list(value.values())
        if len(records) > 1 and all(isinstance(each, dict) and _is_timed(each) for each in records):
            has_id = any(understand(key).kinds == {"id"} for key in records[0])
            keyed = [each if has_id else {"id": key, **each} for key, each in value.items()]
            yield name, _records(keyed)
        elif "value" in value:
            cells = [name, _text(value["value"]), _text(value.get("unit"))]
            settings.append(Row(f"key {name!r}", cells))
        elif role in ("time", "predecessors", "successors"):
            yield name, _records([{"task": key, name: each} for key, each in value.items()])
        else:
            for key, each in value.items():
                yield from _tables(key, each, settings)
    elif not isinstance(value, list):
        settings.append(Row(f"key {name!r}", [name, _text(value)]))
    elif value and all(isinstance(each, dict) for each in value):
        yield name, _records(value)
    elif value and role == "time":
        yield name, _records([{name: each} for each in value])
    elif value:
        at_most(MAX_ROWS, len(value), "rows")
        lists = (each if isinstance(each, list) else [each] for each in value)
        rows = (Row(f"item {at}", list(map(_text, each))) for at, each in enumerate(lists, 1))
        yield name, [row for row in rows if any(row.cells)]


def _is_timed(record: dict[str, Any]) -> bool:
    return any(
        understand(key).role == "time" and isinstance(value, str) for key, value in record.items()
    )


def _records(records: list[dict[str, Any]]) -> list[Row]:
    at_most(MAX_ROWS, len(records), "rows")
    flat = [dict(_flattened(record)) for record in records]
    keys = list(dict.fromkeys(key for record in flat for key in record))
    at_most(MAX_COLUMNS, len(keys), "columns")
    at_most(MAX_CELLS, len(keys) * len(flat), "cells")
    rows = [Row(f"record {at}", [r.get(key, "") for key in keys]) for at, r in enumerate(flat, 1)]
    return [row for row in [Row("the keys", keys), *rows] if any(row.cells)]


def _flattened(record: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key} ")
        else:
            yield tidy(prefix + key), _text(value)


def _text(value: Any) -> str:
    if isinstance(value, list):
        return "; ".join(map(_text, value))
    if isinstance(value, dict):  # a predecessor may be given as {"id": 4}
        return _text(*value.values()) if len(value) == 1 else "{...}"
    return value if isinstance(value, Stored) else "" if value is None else tidy(str(value))
