"""Each part of the benchmark: the runs that it needs, and its table."""

import csv
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from statistics import median

from benchmarks.fronts.runs import VARIANTS, Job, Record, front_at, run_jobs
from benchmarks.peers import PEERS, run_peer
from tsalbp_islands.bundled import bundled_folder
from tsalbp_islands.readers.catalogue import data_folder
from tsalbp_islands.study.indicators import area_gap

REFERENCES = json.loads((bundled_folder("instances") / "fronts.json").read_text())
EARLY_SECONDS = 10
_LONG_LINES = ("n1000_1", "n1000_101")
_ABLATION_LINES = ("arc111-5755", "barthol2", "scholl", "ntigen320", "ntigen420", *_LONG_LINES)
_PEER_NAMES = {"cp-sat": "CP-SAT", "didppy": "DIDPPy"}

Row = Sequence[object]


@dataclass(frozen=True)
class Benchmark:
    results: Path
    instances: Sequence[str]
    seconds: float
    seeds: int

    def fronts(self) -> Iterator[Row]:
        yield (
            "Instance",
            "Fewest stations (reference, bound)",
            f"Gap at {EARLY_SECONDS} s",
            f"Gap at {self.seconds:g} s",
            f"Worst seed at {self.seconds:g} s",
            "Proven after",
            "Published points met after",
            "MB a rank",
        )
        for name in self.instances:
            records, reference = self.records(name), REFERENCES[name]
            gaps = [_gap(name, record) for record in records]
            fewest = median(record["solutions"][0]["stations"] for record in records)
            bound = max(record["stations_bound"] for record in records)
            published = reference.get("published")
            yield (
                f"`{name}`",
                f"{fewest:g} ({reference['best_known'][0][0]}, {bound})",
                f"{median(_gap(name, record, EARLY_SECONDS) for record in records):.2f}",
                f"{median(gaps):.2f}",
                f"{max(gaps):.2f}",
                _median_time(r["search_seconds"] if r["proven"] else None for r in records),
                _median_time(_time_to_meet(published, r) for r in records) if published else "",
                f"{max(record['megabytes'] for record in records):.0f}",
            )

    def peers(self) -> Iterator[Row]:
        yield "Instance", "tsalbp-islands", *(_PEER_NAMES.get(peer, peer) for peer in PEERS)
        for name in self.instances:
            others = ([run_peer(peer, name, self.seconds, 1, self.results)] for peer in PEERS)
            yield f"`{name}`", *(_median_mark(name, runs) for runs in (self.records(name), *others))

    def ranks(self) -> Iterator[Row]:
        yield (
            "Instance",
            f"Gap of one rank at {self.seconds:g} s",
            "One rank reaches it after",
            "Two ranks reach it after",
        )
        for name in _among(_LONG_LINES, self.instances):
            # In turns, so that a change in the machine's speed falls on both.
            jobs = [Job(name, self.seconds, seed, n) for seed in self._seeds for n in (1, 2)]
            records = run_jobs(jobs, self.results)
            one, two = records[::2], records[1::2]
            goal = median(_gap(name, record) for record in one)
            times = (_median_time(_time_to_reach(name, goal, r) for r in rs) for rs in (one, two))
            yield f"`{name}`", f"{goal:.2f}", *times

    def ablation(self) -> Iterator[Row]:
        """Each cell has the median of the seeds, and then their best and their worst."""
        names = _among(_ABLATION_LINES, self.instances)
        jobs = [
            Job(name, EARLY_SECONDS, seed, variant=variant)
            for name, seed, variant in product(names, self._seeds, VARIANTS)
        ]
        gaps = defaultdict(list)
        for job, record in zip(jobs, run_jobs(jobs, self.results), strict=True):
            gaps[job.variant, job.instance].append(_gap(job.instance, record))
        yield "Variant", *(f"`{name}`" for name in names)
        for variant in VARIANTS:
            yield variant, *(_median_and_range(gaps[variant, name]) for name in names)

    def time_only(self) -> Iterator[Row]:
        optima = data_folder() / "scholl-optima.csv"
        if not optima.exists():
            raise SystemExit(f"{optima} is missing; docs/performance.md says what it holds")
        with optima.open() as file:
            rows = [row for row in csv.DictReader(file) if row["lower"] == row["upper"]]
        files = [str(data_folder() / "scholl" / f"{row['graph'].upper()}.IN2") for row in rows]
        jobs = [
            Job(file, EARLY_SECONDS, cycle_time=row["cycle_time"])
            for file, row in zip(files, rows, strict=True)
        ]
        runs = list(zip(rows, run_jobs(jobs, self.results), strict=True))
        missed = [row for row, run in runs if run["solutions"][0]["stations"] > int(row["upper"])]
        yield "Instances", "Optimum found", "Proven", "Bounds above the optimum", "Missed"
        yield (
            len(runs),
            len(runs) - len(missed),
            sum(run["proven"] for _, run in runs),
            sum(run["stations_bound"] > int(row["upper"]) for row, run in runs),
            ", ".join(f"{row['graph']} at {row['cycle_time']}" for row in missed) or "none",
        )

    def records(self, name: str, ranks: int = 2) -> list[Record]:
        jobs = [Job(name, self.seconds, seed, ranks) for seed in self._seeds]
        return run_jobs(jobs, self.results)

    @property
    def _seeds(self) -> range:
        return range(1, self.seeds + 1)


def _among(names: Iterable[str], wanted: Sequence[str]) -> list[str]:
    return [name for name in names if name in wanted]


def _gap(name: str, record: Record, seconds: float = float("inf")) -> float:
    return area_gap(front_at(record, seconds), REFERENCES[name]["best_known"])


def _median_mark(name: str, records: Sequence[Record]) -> str:
    is_proven = 2 * sum(record["proven"] for record in records) > len(records)
    return f"{median(_gap(name, record) for record in records):.2f}{' proven' * is_proven}"


def _median_and_range(gaps: Sequence[float]) -> str:
    return f"{median(gaps):.2f} ({min(gaps):.2f}, {max(gaps):.2f})"


def _time_to_reach(name: str, gap: float, record: Record) -> float | None:
    halves = (half / 2 for half in range(int(2 * record["search_seconds"]) + 2))
    return next((time for time in halves if _gap(name, record, time) <= gap), None)


def _time_to_meet(points: Iterable[Sequence[float]], record: Record) -> float | None:
    """When the last of these points was matched or beaten."""
    times = [
        next((t for t, m, a in record["history"] if m <= stations and a <= area), None)
        for stations, area in points
    ]
    return None if None in times else max(times)


def _median_time(times: Iterable[float | None]) -> str:
    middle = median(float("inf") if time is None else time for time in times)
    return "no" if middle == float("inf") else f"{middle:.1f} s"
