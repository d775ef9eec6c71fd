"""Fills the kernel cache, once.

Numba's cache races when several processes write to it, so only the holder of a claim compiles and
everyone else waits. It does so in child processes, which a signal can end at once and which take
the compiler's memory with them.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO

from tsalbp_islands.claim import Claim, FolderBusyError
from tsalbp_islands.kernels.cache import cache_folder
from tsalbp_islands.kernels.seals import damaged_files, describe_damage, listed_files, seal
from tsalbp_islands.model.errors import RunError

_POLL_SECONDS = 0.05
_SHARED_POLL_SECONDS = 0.25  # every waiting rank asks the same file server
# The child's input closes when its parent dies; it must not outlive the parent's claim.
_END_WITH_PARENT = (
    "import os, threading; "
    "threading.Thread(target=lambda: (os.read(0, 1), os._exit(1)), daemon=True).start(); "
)
_COLLECT_SELDOM = "import gc; gc.set_threshold(200_000); "  # Numba makes millions of objects


def compile_once(
    name: str,
    programs: Sequence[str],
    announce: Callable[[str], None],
    cancelled: Callable[[], bool],
    warn: Callable[[str], None],
) -> bool:
    """Have the programs, which call every kernel of `name`, been run? False only if cancelled.

    They run side by side, so no two may compile one kernel for different types.
    """
    folder = cache_folder()
    marker = folder / f"{name}.ready"

    def is_ready() -> bool:
        return listed_files(marker) is not None and not damaged_files(folder)

    if is_ready():
        return True
    announce(f"Compiling the {name} search for this processor. It happens once, in under a minute.")
    folder.mkdir(parents=True, exist_ok=True)  # caches get cleared under long-lived programs
    while True:
        with suppress(FolderBusyError), Claim(folder):
            _discard_damage(folder, warn)
            if is_ready():
                return True
            if _run(programs, cancelled):
                seal(marker)
                return True
        if cancelled():
            return False
        time.sleep(_SHARED_POLL_SECONDS)
        if is_ready():
            return True


def _discard_damage(folder: Path, warn: Callable[[str], None]) -> None:
    if damaged := damaged_files(folder):
        warn(f"{describe_damage(damaged)} in {folder}; compiling again")
        for file in (*folder.glob("*.ready"), *damaged):  # searches share kernels
            file.unlink(missing_ok=True)


def _run(programs: Sequence[str], cancelled: Callable[[], bool]) -> bool:
    with ExitStack() as stack:
        errors = stack.enter_context(tempfile.TemporaryFile(dir=cache_folder()))
        children = []
        for program in programs:
            children.append(child := stack.enter_context(_start(program, errors)))
            stack.callback(child.kill)
        while None in (codes := [child.poll() for child in children]) and not any(codes):
            if cancelled():
                return False
            time.sleep(_POLL_SECONDS)
        if (code := next(filter(None, codes), 0)) and not cancelled():
            errors.seek(0)
            cause = errors.read().decode(errors="replace").strip().rpartition("\n")[2]
            raise RunError(f"compiling into {cache_folder()} failed: {cause or code}")
        return not code


def _start(program: str, errors: IO[bytes]) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-Wignore", "-c", _END_WITH_PARENT + _COLLECT_SELDOM + program],
        stdin=subprocess.PIPE,
        stderr=errors,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        start_new_session=True,  # out of reach of a Ctrl-C, which is for the parent to handle
    )
