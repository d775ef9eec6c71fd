"""Kills a two-rank run again and again with SIGKILL, and resumes it each time.

    python benchmarks/kills.py [--kills 100] [--launcher "mpirun.openmpi --oversubscribe"]

The victim is any process of the job: a rank, the launcher or its proxy. A fifth of the kills come
during start-up, two fifths at a random moment of the search, and the others while a checkpoint is
being written. A kill passes if the job ends, its latest checkpoint is sound, and a resume gives a
front and bounds no worse than the last checkpoint before the kill.
"""

import argparse
import random
import shlex
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil

from tsalbp_islands import read_instance
from tsalbp_islands.api import solve_alone
from tsalbp_islands.cluster.launcher import find_launcher
from tsalbp_islands.cluster.transport import Transport
from tsalbp_islands.config import Config
from tsalbp_islands.islands.lifecycle import run_islands
from tsalbp_islands.runs.folder import read_run
from tsalbp_islands.runs.observer import Observer
from tsalbp_islands.runs.opening import open_saved
from tsalbp_islands.runs.run import Run

PATIENCE_SECONDS = 120
KILLS_PER_RUN = 5  # a young run's front still moves, so a lost checkpoint would show
MOMENTS = ("start-up", "search", "search", "write", "write")


class Strict(Observer):
    def warn(self, text: str) -> None:
        raise AssertionError(text)


def wait_until(condition: Callable[[], object], what: str, nap: float = 0.02) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(nap)


def is_alive(process: psutil.Process) -> bool:
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def role_of(process: psutil.Process) -> str:
    variables = process.environ()
    rank = variables.get("PMI_RANK", variables.get("PMIX_RANK"))
    return "launcher or proxy" if rank is None else f"rank {rank}"


def saved(folder: Path) -> Run:
    return read_run(folder, Strict().warn, with_populations=False)[0]


def kill_once(launcher: list[str], folder: Path, moment: str, rng: random.Random) -> str:
    """Returns what was killed, and when."""
    resume = [sys.executable, "-m", "tsalbp_islands", "resume", str(folder), "--time", "1h"]
    before, quiet = saved(folder), subprocess.DEVNULL
    job = psutil.Popen([*launcher, "-n", "2", *resume], stdin=quiet, stdout=quiet, stderr=quiet)
    family = [job]
    try:
        wait_until(
            lambda: sum(role_of(each) != role_of(job) for each in job.children(True)) > 1, "ranks"
        )
        family += job.children(recursive=True)
        if moment != "start-up":
            wait_until(lambda: saved(folder).evaluations > before.evaluations, "the search", 0.1)
        time.sleep(rng.uniform(0, 2.5 if moment == "start-up" else 0.4))
        victim = rng.choice(list(filter(is_alive, family)))
        role, before = role_of(victim), saved(folder)
        if moment == "write":
            wait_until(lambda: any(folder.glob(".checkpoint.h5.*")), "a write", 0.0002)
        victim.kill()
        wait_until(lambda: not any(map(is_alive, family)), f"the job to end without its {role}")
    finally:
        for process in filter(is_alive, family):
            process.kill()
        job.wait()
    was_torn = any(folder.glob(".*.partial"))
    after = run_islands(
        Transport(),
        lambda: open_saved(folder, Strict(), time=0.02, generations=None),
        Strict(),
        None,
    )
    assert after.evaluations > before.evaluations
    for line in before.archive:
        place = before.archive.question.place_of(line.point)
        assert after.archive.meets(place), f"the line of {line.stations} stations is lost"
    for target in before.archive.refutations.since(0):
        assert after.archive.refutations.covers(target), f"the refutation of {target} is lost"
    return f"{role}, {moment}{', left half a file' * was_torn}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--launcher", type=shlex.split, default=[find_launcher()])
    parser.add_argument("--algorithm", default=Config().algorithm)
    parser.add_argument("--instance", default="arc111-7520", help="`fetch` gets it")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    rng, passed = random.Random(options.seed), Counter[str]()
    with tempfile.TemporaryDirectory() as root:
        for kill in range(options.kills):
            seed = kill // KILLS_PER_RUN
            folder = Path(root, str(seed))
            if not folder.exists():
                settings = {"algorithm": options.algorithm, "seed": seed, "full_budget": True}
                config = Config.checked(settings | {"time": 0.01, "checkpoint_interval": 0.02})
                solve_alone(read_instance(options.instance), config, folder)
            outcome = kill_once(options.launcher, folder, rng.choice(MOMENTS), rng)
            passed[outcome] += 1
            print(f"kill {kill + 1}: {outcome}: resumed", file=sys.stderr, flush=True)
    for outcome, count in sorted(passed.items()):
        print(f"{count:>4}  {outcome}")
    print(f"All {passed.total()} kills were resumed with nothing lost.")


if __name__ == "__main__":
    main()
