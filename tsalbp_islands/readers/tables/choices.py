"""The user's `--columns`: which column has which role."""

import re
from collections.abc import Iterable, Mapping, Sequence

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.task import RULES
from tsalbp_islands.readers.faults import shown
from tsalbp_islands.readers.tables.headings import fold
from tsalbp_islands.readers.tables.sheet import column_number

LINKS = ("predecessors", "successors")
ROLES = ("task", "time", "area", *LINKS, "name", *RULES, "before", "after")
MODEL = "time:"  # before a model's name, the key of its column

Choices = Mapping[str, str]


def parse_choices(columns: str | Mapping[str, str] | None) -> Choices:
    if isinstance(columns, str):
        # A heading may hold commas, so only one that comes before "role=" separates.
        items = [item.partition("=") for item in re.split(r",(?=\s*[\w-]+\s*=)", columns)]
        pairs = [(role, column) for role, _, column in items]
    else:
        pairs = list((columns or {}).items())
    choices: dict[str, str] = {}
    for role, column in (
        (role.strip().lower().replace("-", "_"), str(column).strip()) for role, column in pairs
    ):
        if role not in ROLES or not column:
            raise InputError(
                f"--columns takes ROLE=COLUMN,... with the roles {', '.join(ROLES)}; "
                f"{shown(f'{role}={column}')} is not of that form"
            )
        if role in choices:
            raise InputError(f"--columns gives {role} twice")
        choices[role] = column
    return choices


def with_models(choices: Choices, models: Iterable[str]) -> Choices:
    own = {MODEL + name: name for name in models}
    if own and "time" in choices:
        raise InputError("the models' columns hold the times; leave out --columns time")
    return {**choices, **own}


def names_links(choices: Choices) -> bool:
    return any(role in choices for role in LINKS)


def role_of(key: str) -> str:
    return key.partition(":")[0]


def is_named(heading: str, choice: str) -> bool:
    return fold(heading).split() == fold(choice).split()


def locate(choice: str, headings: Sequence[str]) -> list[int] | None:
    """The columns for a heading, a letter, a number from 1, "C+" (C and the rest) or "none"."""
    if named := [column for column, text in enumerate(headings) if is_named(text, choice)]:
        return named
    if choice.lower() == "none":
        return []
    if choice.endswith("+") and (first := locate(choice[:-1], headings)):
        return list(range(first[0], len(headings)))
    if not re.fullmatch(r"[A-Za-z]{1,2}|[0-9]{1,4}", choice):
        return None
    column = int(choice) - 1 if choice.isdigit() else column_number(choice)
    return [column] if 0 <= column < len(headings) else None
