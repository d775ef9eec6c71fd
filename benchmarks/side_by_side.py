"""The speed of the default search beside that of another checkout, on a noisy machine.

    python -m benchmarks.side_by_side OTHER_CHECKOUT barthol2 ntigen420 n1000_101

A generation is a fixed amount of counted work. The two take turns after each one, on one core, so
that both meet the same noise.
"""

import argparse
import os
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

# It runs in either checkout, so it uses only what releases have in common.
ISLAND = """
import sys, time
from tsalbp_islands import read_instance
from tsalbp_islands.algorithms import compile_search, search_class
from tsalbp_islands.config import Config
from tsalbp_islands.search.interface import setting_of

compile_search("memetic", lambda _: None)
for request in sys.stdin:
    began = time.thread_time()
    if request.strip():
        name, seed = request.split()
        setting = setting_of(read_instance(name), Config.checked({"seed": int(seed)}))
        search = search_class("memetic")(setting, setting.new_archive())
        search.start()
    else:
        search.step(search.generations + 1)
    print(time.thread_time() - began, flush=True)
"""


def island_of(checkout: Path) -> subprocess.Popen[str]:
    return subprocess.Popen(
        [sys.executable, "-P", "-c", ISLAND],
        env=os.environ | {"PYTHONPATH": str(checkout)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def seconds_for(island: subprocess.Popen[str], request: str) -> float:
    """A line's name and a seed begin a search. An empty request runs a generation."""
    assert island.stdin
    assert island.stdout
    print(request, file=island.stdin, flush=True)
    return float(island.stdout.readline())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", type=Path)
    parser.add_argument("lines", nargs="+")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--generations", type=int, default=300)
    options = parser.parse_args()
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    with ExitStack() as stack:
        checkouts = Path(__file__).resolve().parents[1], options.other.resolve()
        islands = [stack.enter_context(island_of(checkout)) for checkout in checkouts]
        for name in options.lines:
            ratios = []
            for seed in range(options.seeds):
                requests = [f"{name} {seed}", *[""] * options.generations]
                turns = [[seconds_for(each, request) for each in islands] for request in requests]
                own, other = map(sum, zip(*turns, strict=True))
                ratios.append(own / other)
            each, mean = " ".join(f"{ratio:.2f}" for ratio in ratios), sum(ratios) / len(ratios)
            print(f"{name}: {mean:.2f} times the other's time (seeds: {each})", flush=True)


if __name__ == "__main__":
    main()
