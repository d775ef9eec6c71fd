"""The decorators for compiled code.

Compiled code never allocates: its callers pass it named tuples of arrays. Numba's reference
counting can then be switched off, which otherwise costs more than the small functions do.
The GIL is released so that the heartbeat of a folder's claim goes on.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from tsalbp_islands.kernels.cache import cache_folder
from tsalbp_islands.locks import process_lock

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compiles a function that Python calls, and caches it on disk."""
    with process_lock:
        own_setting = numba.config.CACHE_DIR  # the calling program may use Numba too
        numba.config.CACHE_DIR = str(cache_folder())
        try:
            return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
        finally:
            numba.config.CACHE_DIR = own_setting


def subroutine(function: Function) -> Function:
    """Compiles a function into the kernels that call it.

    Unlike `njit`, this does not compile it again for each constant that it is called with.
    """
    compiler = register_jitable(forceinline=True, **_OPTIONS)
    return cast(Function, compiler(function))


def passage(function: Function) -> Function:
    """A subroutine with one caller, into whose source it is pasted.

    Every level of calls compiles again all that lies below it, and this saves a level. Branches on
    whether an argument is None are not dropped here.
    """
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))
