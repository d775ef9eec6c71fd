"""How the islands behave in numbers.

    python benchmarks/scale.py ranks      32 real ranks run to the end, and are stopped by a signal
    python benchmarks/scale.py master     rank 0's load and checkpoint with 1,024 simulated islands
    python benchmarks/scale.py overhead   the share of two ranks' time that is not search

`master` and `overhead` use n1000_1 unless told otherwise; `tsalbp-islands fetch` gets it.
"""

import argparse
import heapq
import json
import random
import resource
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tsalbp_islands import load_result, read_instance, solve
from tsalbp_islands.algorithms import compile_search, search_class
from tsalbp_islands.arrays import State
from tsalbp_islands.cluster.launcher import find_launcher, join_transport, launch_command
from tsalbp_islands.cluster.transport import Inbox, Transport, Wait
from tsalbp_islands.config import Config
from tsalbp_islands.islands.dispatcher import Dispatcher
from tsalbp_islands.islands.island import report_interval
from tsalbp_islands.islands.master import Master
from tsalbp_islands.islands.messages import Report, Signalled
from tsalbp_islands.islands.roster import Roster
from tsalbp_islands.runs.folder import RunFolder, read_run
from tsalbp_islands.runs.run import Effort, Run, Snapshot, new_run
from tsalbp_islands.search.archive import News
from tsalbp_islands.search.parts import PARTS, Finished
from tsalbp_islands.search.points import targets_in
from tsalbp_islands.search.targets import Target

PATIENCE_SECONDS = 900
RECORDED_SECONDS = 10


def real_ranks(options: argparse.Namespace, folder: Path) -> None:
    command = launch_command(options.islands or 32, "tsalbp_islands")
    flags = [
        "--algorithm",
        options.algorithm,
        "--full-budget",
        "--time",
        "10",
        "--out",
        str(folder),
    ]
    subprocess.run([*command, "solve", "nissan", *flags], check=True, timeout=PATIENCE_SECONDS)
    ended = load_result(folder)
    assert ended.stop_reason == "time"
    assert all(island.evaluations for island in ended.islands)

    resume = [*command, "resume", str(folder), "--time", "10m"]
    with subprocess.Popen(
        resume, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as job:
        next(line for line in job.stdout if "; front" in line)
        signalled = time.monotonic()
        job.send_signal(signal.SIGUSR1)
        output = job.communicate(timeout=PATIENCE_SECONDS)[0]
    assert job.returncode == 0 and "warning" not in output, output
    assert load_result(folder).stop_reason == "signal"
    print(
        f"{ended.ranks} ranks all searched and ended; resumed, they were gone "
        f"{time.monotonic() - signalled:.1f} s after SIGUSR1"
    )


def master(options: argparse.Namespace, folder: Path) -> None:
    """Rank 1 plays all the islands, so rank 0's work includes MPI's."""
    transport = join_transport()
    run = new_run(read_instance(options.instance), Config.checked({"algorithm": options.algorithm}))
    run.fit_islands(options.islands or 1024)
    if transport.rank:
        replay(run, transport, options.seconds)
        return
    roster = Roster(transport)
    dispatcher = Dispatcher(Master(run), OneRankForAll(transport), roster)
    busy = reports = 0
    while not roster.was_signalled or transport.is_sending():
        began = time.thread_time()
        if (
            heard := dispatcher.serve()
        ):  # an empty poll is the replay's slowness, not the master's load
            busy, reports = busy + time.thread_time() - began, reports + heard
        else:
            time.sleep(0.001)
    began = time.monotonic()
    file = RunFolder(folder).save(run)
    written = time.monotonic()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
    read_run(folder, print)
    figures = {
        "islands": len(run.islands),
        "points on the front": len(run.archive),
        "seconds between an island's reports": len(run.islands) * options.seconds / reports,
        "share of a core for merging": busy / options.seconds,
        "seconds to write a checkpoint": written - began,
        "seconds to read it": time.monotonic() - written,
        "its size in GB": file.stat().st_size / 1e9,
        "rank 0's peak memory in GB": peak / 1e9,
    }
    print(json.dumps({name: round(value, 3) for name, value in figures.items()}, indent=2))


class OneRankForAll(Transport):
    def __init__(self, transport: Transport) -> None:
        self._transport, self.receive = transport, transport.receive

    def send(self, rank: int, inbox: Inbox, message: object) -> None:
        self._transport.send(1, inbox, message)


def record(run: Run) -> tuple[list[News], list[Target], Snapshot, State | None]:
    """One real island's whole front after each change, then its corners, population and lessons."""
    compile_search(run.config.algorithm, print)
    plan = Master(run).plans()[0]
    search = search_class(run.config.algorithm)(
        plan.setting, plan.setting.new_archive(plan.archive)
    )
    search.start()
    fronts, end = {}, time.monotonic() + RECORDED_SECONDS
    while time.monotonic() < end:
        search.step(search.generations + 1000)
        fronts[search.archive.version] = search.archive.news_since(0)
    corners = list(targets_in(search.archive.corners.table()))
    return list(fronts.values()), corners, Snapshot(search.state()), search.lessons()


def replay(run: Run, transport: Transport, seconds: float) -> None:
    """Harder than life: every report holds a whole front, and the front never stops moving.

    Every report also has a finished part for each of the three trees of an open corner.
    The clock is simulated. Each island reports as often as the master's replies allow, and sends
    its population with its first report and its last, as it would for two checkpoints.
    """
    fronts, corners, snapshot, lessons = record(run)
    interval, count = report_interval(run.config), len(run.islands)
    due = [(interval * island / count, island, True) for island in range(count)]
    while due:
        now, island, with_snapshot = heapq.heappop(due)
        corner, part = corners[island % len(corners)], 1 << random.randrange(PARTS - 1)
        finished = tuple(Finished(corner, tree, part) for tree in range(3))
        news = fronts[int(now / seconds * len(fronts))]._replace(finished=finished)
        report = Report(island, Effort(), news, snapshot if with_snapshot else None, True, lessons)
        transport.send(0, Inbox.MASTER, report)
        wait = Wait()
        while not (reply := next(transport.receive(Inbox.ISLAND), None)):
            wait.sleep()
        pause = max(interval, reply.pause)
        if now + pause < seconds:
            heapq.heappush(due, (now + pause, island, now + 2 * pause >= seconds))
    transport.send(0, Inbox.MASTER, Signalled(1))


def overhead(options: argparse.Namespace, folder: Path) -> None:
    """Everything between two steps of the search counts: messages, migrants and checkpoints."""
    compile_search(options.algorithm, print)
    search = search_class(options.algorithm)
    step, times = search.step, []

    def timed_step(*arguments: object) -> None:
        began = time.monotonic()
        step(*arguments)
        times.append((began, time.monotonic()))

    search.step = timed_step
    settings = {"algorithm": options.algorithm, "time": options.seconds + 5, "full_budget": True}
    solve(read_instance(options.instance), out=folder, **settings)
    share = 1 - sum(end - began for began, end in times) / (times[-1][1] - times[0][0])
    print(f"rank {join_transport().rank}: {share:.2%} of its time is not search")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parts = {"ranks": real_ranks, "master": master, "overhead": overhead}
    parser.add_argument("part", choices=parts)
    parser.add_argument("--instance", default="n1000_1")
    parser.add_argument("--algorithm", default=Config().algorithm)
    parser.add_argument("--islands", type=int)
    parser.add_argument("--seconds", type=float, default=Config().checkpoint_interval)
    options = parser.parse_args()
    if options.part != "ranks" and join_transport().size == 1:
        command = [find_launcher(), "-n", "2", sys.executable, *sys.argv]
        sys.exit(subprocess.run(command, timeout=PATIENCE_SECONDS).returncode)
    with tempfile.TemporaryDirectory() as folder:
        parts[options.part](options, Path(folder))


if __name__ == "__main__":
    main()
