"""What ranks buy on one proof, and what kills cost, by counted work.

    python -m benchmarks.proofs --ranks 1 2 16
    python -m benchmarks.proofs --ranks 1 --kills 5

The ranks are simulated in one process, and hear from each other as often as real ones do.
A kill comes just after a checkpoint, and loses all but the finished parts.
"""

import argparse
import os
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean

from tsalbp_islands import read_instance
from tsalbp_islands.algorithms import compile_search
from tsalbp_islands.config import Config
from tsalbp_islands.islands.relay import Relay, bytes_to_report
from tsalbp_islands.memetic.proofs import Proofs
from tsalbp_islands.model.instance import scaled
from tsalbp_islands.search.archive import Archive
from tsalbp_islands.search.interface import Setting, setting_of
from tsalbp_islands.search.targets import Target
from tsalbp_islands.solvers.beam.packing import Packer

WORK_BETWEEN_REPORTS = 1e8
MEMORY = 2 * 2**30
# Graph, cycle time and stations, of Scholl's data: no line meets them.
CASES = ["ARC111:7182:21", "ARC111:6842:22", "ARC111:6843:22", "ARC111:6274:24", "ARC111:5844:26"]


def case_of(name: str) -> tuple[Setting, Target]:
    graph, cycle_time, stations = name.split(":")
    file = Path(os.environ["TSALBP_DATA"], "scholl", f"{graph}.IN2")
    line = read_instance(file, cycle_time=cycle_time)
    config = Config.checked({"minimise": "none", "max_stations": int(stations)})
    target = Target(int(stations), scaled(line).cycle_time, 0)
    return replace(setting_of(line, config), memory=MEMORY), target


def work_to_prove(
    setting: Setting, target: Target, ranks: int, master: Archive, most: float
) -> float:
    """The work of each rank until the target is settled, or `most`."""
    islands, packer, spent = [], Packer(setting.problem), 0.0
    for number in range(ranks):
        own = replace(setting, island=number, islands=ranks)
        archive = own.new_archive(master.state())
        proofs = Proofs(packer, own, archive)
        islands.append((archive, proofs, proofs.advance(target, float("inf"), number)))
    done, relay = [0.0] * ranks, Relay(ranks)
    while spent < most and not master.is_settled(target):
        spent += WORK_BETWEEN_REPORTS
        for number, (archive, proofs, _) in enumerate(islands):
            archive.merge(master.news_since(0))
            if most_bytes := bytes_to_report(ranks):
                proofs.avoid(relay.swap(number, proofs.dead_ends(most_bytes)))
        for number, (archive, _, working) in enumerate(islands):
            while done[number] < spent and not archive.is_settled(target):
                if (work := next(working, None)) is None:
                    return done[number]
                done[number] += work
            master.merge(archive.news_since(0))
    return spent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", nargs="*", default=CASES)
    parser.add_argument("--ranks", type=int, nargs="+", default=[1, 2, 16])
    parser.add_argument("--kills", type=int, default=0)
    parser.add_argument("--most", type=float, default=float("inf"), help="work for each rank")
    options = parser.parse_args()
    compile_search("memetic", print)
    gains: dict[int, list[float]] = {ranks: [] for ranks in options.ranks}
    for name in options.cases:
        setting, target = case_of(name)
        works = {
            ranks: work_to_prove(setting, target, ranks, setting.new_archive(), options.most)
            for ranks in options.ranks
        }
        if max(works.values()) >= options.most:
            print(f"{name} is not settled within --most", flush=True)
            continue
        first, figures = works[options.ranks[0]], [f"{r}: {w / 1e9:.1f}" for r, w in works.items()]
        for ranks, work in works.items():
            gains[ranks].append(max(first, 1) / max(work, 1))
        if options.kills:
            master, lives = setting.new_archive(), [first / (options.kills + 1)] * options.kills
            ranks = options.ranks[0]
            total = sum(
                work_to_prove(setting, target, ranks, master, w) for w in [*lives, options.most]
            )
            figures.append(f"with {options.kills} kills: {total / first:.2f} times the work")
        print(
            f"{name}, billions of work for each of so many ranks:", "; ".join(figures), flush=True
        )
    print(
        "gains:", {ranks: round(geometric_mean(each), 2) for ranks, each in gains.items() if each}
    )


if __name__ == "__main__":
    main()
