"""Lists in sentences."""

from collections.abc import Sequence


def joined(parts: Sequence[str], word: str = "and", most: int | None = None) -> str:
    if most and len(parts) > most:
        parts = [*parts[: most - 1], f"{len(parts) - most + 1:,} more"]
    return f" {word} ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
