"""Opens a user's file, and tells a workbook from text by its first bytes."""

from pathlib import Path
from typing import NamedTuple

from tsalbp_islands.model.errors import InputError, file_error
from tsalbp_islands.readers.decoding import decode
from tsalbp_islands.readers.limits import MAX_BYTES

ZIP = b"PK\x03\x04"
OLD_OFFICE = b"\xd0\xcf\x11\xe0"


class File(NamedTuple):
    text: str = ""
    encoding: str = ""  # in words
    workbook: bytes = b""


def open_file(path: Path) -> File:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise file_error("the file cannot be read", error) from None
    if len(content) > MAX_BYTES:
        raise InputError(f"the file is too large; the limit is {MAX_BYTES // 10**6} MB")
    if not content.strip():
        raise InputError("the file is empty")
    is_workbook = content.startswith((ZIP, OLD_OFFICE))
    return File(workbook=content) if is_workbook else File(*decode(content))
