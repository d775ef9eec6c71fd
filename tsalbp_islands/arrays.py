"""The kinds of array that the search passes around, and how they are made."""

import math
import mmap
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Bits = NDArray[np.uint64]
Shorts = NDArray[np.int16]  # task and station numbers in bulk; MAX_TASKS fits

State = dict[str, NDArray[Any]]  # everything that a search needs to go on later

_LEAST_MAPPED_BYTES = 2**19


def ints(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)


def as_bits(flags: Flags) -> Bits:
    """Along the last axis, 64 to a word."""
    packed = np.packbits(flags, axis=-1, bitorder="little")
    words = np.zeros((*flags.shape[:-1], -(-flags.shape[-1] // 64)), "<u8")
    words.view(np.uint8)[..., : packed.shape[-1]] = packed
    return words.astype(np.uint64, copy=False)


def as_flags(sets: Bits, items: int) -> Flags:
    packed = sets.astype("<u8").view(np.uint8)
    return np.unpackbits(packed, axis=-1, count=items, bitorder="little").view(np.bool_)


def mapped_zeros(shape: tuple[int, ...], kind: type[np.generic]) -> NDArray[Any]:
    """Its pages go back to the system with it. The C heap would keep them, and pass `--memory`."""
    size = math.prod(shape) * np.dtype(kind).itemsize
    if size < _LEAST_MAPPED_BYTES:
        return np.zeros(shape, kind)
    pages = mmap.mmap(-1, size, access=mmap.ACCESS_COPY)
    with suppress(AttributeError, OSError):  # not every system has huge pages
        pages.madvise(mmap.MADV_HUGEPAGE)
    return np.frombuffer(pages, kind).reshape(shape)
