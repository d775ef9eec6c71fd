"""Gathers what is wrong with a file, so that one message can list all of it."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Self

from tsalbp_islands.model.errors import InputError, RunError

MOST_LISTED = 1000
UNDERSTOOD = "\nThe file was understood as:"


Trial = Mapping[str, str]  # roles of --columns, and flags such as "--sheet", with their values


class UnsettledError(InputError):
    """A doubt about how to read a table, with the flags that might settle it."""

    def __init__(self, cause: str, trials: Iterable[Trial], is_slight: bool = False) -> None:
        super().__init__(cause)
        self.trials = list(trials)
        self.is_slight = is_slight  # so that it is settled if just one of them gives a line


class Faults:
    def __init__(self) -> None:
        self._found: list[str] = []
        self._trials: list[Trial] = []
        self._place = ""

    def __bool__(self) -> bool:
        return bool(self._found)

    def add(self, place: str, cause: str, *trials: Trial) -> None:
        self._found.append(f"{place}: {cause}" if place else cause)
        self.might_go_with(trials)

    def might_go_with(self, trials: Iterable[Trial]) -> None:
        """Note flags under which the faults might not arise."""
        self._trials += [trial for trial in trials if trial not in self._trials]

    def at(self, place: str) -> Self:
        """Notes an `InputError` of a `with` block as a fault at `place`, and goes on."""
        self._place = place
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> bool:
        if error is None or not isinstance(error, InputError):
            return False
        self.add(self._place, str(error))
        return True

    def raise_any(self, notes: Sequence[str] = ()) -> None:
        """`notes` say how the file was understood, which may be the cause."""
        if not self._found:
            return
        lines = list(dict.fromkeys(sorted(self._found, key=_row_number)))
        if len(lines) > 1:
            more = len(lines) - MOST_LISTED
            lines = [f"{len(lines):,} faults", *lines[:MOST_LISTED]]
            lines += [f"and {more:,} more"] if more > 0 else []
        understood = "\n  ".join([UNDERSTOOD, *notes]) if notes else ""
        message = "\n  ".join(lines) + understood
        raise UnsettledError(message, self._trials) if self._trials else InputError(message)


def _row_number(fault: str) -> float:
    match = re.match(r"(?:row|line) (\d+)", fault)
    return int(match[1]) if match else math.inf


@contextmanager
def blaming(file: object) -> Iterator[None]:
    """Put the file's name before any of our errors in the block."""
    try:
        yield
    except (InputError, RunError) as error:
        error.args = (f"{file}: {error}",)
        raise


def shown(value: object) -> str:
    """A cell as a message quotes it."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(items: Iterable[object], most: int = 8) -> str:
    first = [str(item) for item in islice(items, most + 1)]
    return ", ".join(first[:most]) + (", ..." if len(first) > most else "")
