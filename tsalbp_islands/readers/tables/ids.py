"""Task ids, and the cells that list them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.readers.faults import shown
from tsalbp_islands.readers.tables.headings import fold
from tsalbp_islands.readers.tables.vocabulary import AND, NOTHING

_WHOLE = re.compile(r"(\d+)[.,]0+")
_FRACTION = re.compile(r"\d+[.,]0*[1-9]\d*")
_SCIENTIFIC = re.compile(r"[0-9]([.,][0-9]+)?[Ee]\+0[0-9]")
_BETWEEN = re.compile(r"[,;|/+&\n、]")
_BREAK = re.compile(r"([,;|/+&、\s\[\](){}'\"])")
_WRAPPING = " \t\n[](){}'\""
_DASHES = "-–—−_./*∅Øø "
_MONTH = r"(jan|ene|fe[bv]|mar|mrz|a[pbv]r|ma[yi]|ju[nil]|a[ug]|se[pt]|o[ck]t|nov|d[ei][cz])[a-z]*"
_DATE = re.compile(
    r"\d{4}([-/])\d\d?\1\d\d?([ t][\d:.]+)?|\d\d?([-/.])\d\d?\3(19|20)\d\d"
    rf"|\d\d?[-. ]+{_MONTH}([-. ]+\d*)?|{_MONTH}[-. ]+\d\d"
)
_RETYPE = "format the column as text and type the list again"


def task_ids(cells: list[str]) -> list[str]:
    """The ids in a column: 7 for 7.0, unless they are numbered 1.0, 1.1, 2.0."""
    if "".join(cells).isdecimal() or any(map(_FRACTION.fullmatch, cells)):
        return list(map(str, cells))
    return [_whole_number(cell) or str(cell) for cell in cells]


def _whole_number(text: str) -> str:
    """12 for 12.0 and for 1.2E+01, as a spreadsheet may export it."""
    if _SCIENTIFIC.fullmatch(text):
        text = f"{Decimal(text.replace(',', '.')):.9f}"
    return whole[1] if (whole := _WHOLE.fullmatch(text)) else ""


def shape(id: str) -> str:
    """Ids of one table look alike, which tells them from remarks."""
    if id.isdecimal() or re.fullmatch(r"#?\d[\d.,]*", id):
        return "number"
    return "code" if re.fullmatch(r"\w{1,2}|[^\s#:]*\d[^\s:]*|\w+ \d+", id) else "words"


def are_worded(ids: list[str]) -> bool:
    shapes = [shape(id) for id in ids if id]
    return not shapes or shapes[0] == "words" or 2 * shapes.count("words") > len(shapes)


def loosely(id: str) -> str:
    """Without case and leading zeros."""
    if id.isascii() and id.isdigit():
        return id.lstrip("0") or "0"
    text = unicodedata.normalize("NFKC", id).casefold()
    text = _whole_number(text) or " ".join(text.split())
    return re.sub(r"(?<![\d.,])0+(?=\d)", "", text)


class Ids:
    """The tasks that a list may name. `op1` finds `OP01`, if only that one fits."""

    def __init__(self, ids: Iterable[str], lists: Iterable[str] = ()) -> None:
        self._exact = set(ids) - {""}
        keys = {id: loosely(id) for id in self._exact}
        uses = Counter(keys.values())
        self._loosely = {key: id for id, key in keys.items() if uses[key] == 1}
        joined = (len(_BREAK.split(id)) for id in self._exact if _BETWEEN.search(id))
        self._longest_joined = min(max(joined, default=0), 41)
        # 2-4-7 is no range, so in its column 4-6 is none either.
        self._dashes_separate = any(
            cell.count("-") > 1 and self._all(cell.split("-")) for cell in lists
        )
        self.repairs: list[str] = []

    @classmethod
    def counting(cls, last: int) -> "Ids":
        """For tasks that are known by their places, from 0 or from 1."""
        return cls(map(str, range(last + 1)))

    def find(self, text: str) -> str | None:
        return str(text) if text in self._exact else self._loosely.get(loosely(text))

    def named_in(self, cell: str) -> list[str]:
        """The known tasks in a cell; none if it cannot be read."""
        with suppress(InputError):
            return [id for id in self.split(cell) if id in self._exact]
        return []

    def is_list(self, cell: str) -> bool:
        with suppress(InputError):
            return all(id in self._exact for id in self.split(cell))
        return False

    def split(self, cell: str) -> list[str]:
        """The ids in a cell. Unknown ones come back as they are written."""
        if (whole := self._one(cell)) is not None:
            return whole
        if _DATE.fullmatch(fold(cell)):
            raise InputError(f"{shown(cell)} is a date, which Excel made of a list; {_RETYPE}")
        parts = self._parts(unicodedata.normalize("NFKC", cell))
        return [id for part in parts for id in self._split_part(part.strip())]

    def _parts(self, cell: str) -> list[str]:
        """Split at the separators, but for those within an id such as R&D or A/1."""
        if not self._longest_joined:
            return _BETWEEN.split(cell)
        pieces, parts = _BREAK.split(cell), []  # words, with one break between each two
        start = done = 0
        while start < len(pieces):
            for end in range(min(start + self._longest_joined, len(pieces)), start + 1, -2):
                if _BETWEEN.search(text := "".join(pieces[start:end])) and self.find(text):
                    parts += [*_BETWEEN.split("".join(pieces[done:start])), text]
                    start, done = end - 1, end
                    break
            start += 2
        return parts + _BETWEEN.split("".join(pieces[done:]))

    def _one(self, text: str) -> list[str] | None:
        """The one task that `text` is, or no task; None if it is something else."""
        for form in (text, text.strip(_WRAPPING)):
            if id := self.find(form):
                return [id]
        return [] if not form.strip(_DASHES) or loosely(form) in NOTHING else None

    def _split_part(self, part: str) -> list[str]:
        if (whole := self._one(part)) is not None:
            return whole
        words = re.sub(r" ?[-–] ?", "-", " ".join(part.strip(_WRAPPING).split())).split()
        ids = [id for word in words for id in self._split_word(word)]
        is_phrase = len(ids) > 1 and not any(id in self._exact or id.isdigit() for id in ids)
        return [part.strip(_WRAPPING)] if is_phrase else ids

    def _split_word(self, word: str) -> list[str]:
        if (whole := self._one(word)) is not None:
            return whole
        if word.lower() in AND:
            return []
        if "-" in word and (ids := self._all(word.split("-"))):
            if len(ids) == 2 and not self._dashes_separate and not _are_neighbours(*ids):
                raise InputError(
                    f"{shown(word)} may be two tasks or a range; list the tasks with commas"
                )
            return ids
        if "." in word:
            return self._split_number(word)
        return [word]

    def _split_number(self, word: str) -> list[str]:
        """Where the comma is the decimal mark, Excel stores 4,6 and 4,60 alike, as 4.6."""
        parts = word.removesuffix(".").split(".")
        endings = ["", "0", "00", "000"] if len(parts) == 2 and parts[1].isdigit() else [""]
        tried = (self._all([*parts[:-1], parts[-1] + zeros], exactly=True) for zeros in endings)
        readings = [ids for ids in tried if ids]
        if len(readings) > 1:
            meant = " or ".join(" and ".join(ids) for ids in readings)
            raise InputError(f"Excel made the number {word} of a list, of {meant}; {_RETYPE}")
        if readings and len(parts) > 1:
            self.repairs.append(f"{word} as {' and '.join(readings[0])}")
        return readings[0] if readings else [word]

    def _all(self, texts: list[str], exactly: bool = False) -> list[str]:
        ids = [text for text in texts if text in self._exact] if exactly else map(self.find, texts)
        found = [id for id in ids if id]
        return found if len(found) == len(texts) else []


def _are_neighbours(first: str, second: str) -> bool:
    """Then a range and a list of two are the same."""
    if first.isdecimal() and second.isdecimal() and len(first + second) < 20:
        return int(second) - int(first) <= 1
    return len(first) == len(second) == 1 and ord(second) - ord(first) <= 1
