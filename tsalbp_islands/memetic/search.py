"""The advanced NSGA-II, with individuals that are also built and mended by compiled search.

A generation is a fixed amount of counted work, so that it is short and repeatable. An attempt may
span many. A checkpoint holds only what the attempt began with and how far it got. Under a
generation budget, a restored search runs it again up to there; under a time budget it drops it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from tsalbp_islands.arrays import Shorts, State
from tsalbp_islands.memetic.agenda import Agenda, Order
from tsalbp_islands.memetic.aiming import heading
from tsalbp_islands.memetic.breeder import Breeder
from tsalbp_islands.memetic.learning.lessons import Learning
from tsalbp_islands.memetic.learning.pools import Pools
from tsalbp_islands.memetic.learning.prices import region_of
from tsalbp_islands.memetic.methods import METHODS
from tsalbp_islands.memetic.methods.attempt import Attempt, Outcome
from tsalbp_islands.memetic.proofs import Proofs
from tsalbp_islands.search.archive import Archive, News
from tsalbp_islands.search.individual import Individual
from tsalbp_islands.search.interface import Search, Setting
from tsalbp_islands.search.parts import DeadEnds
from tsalbp_islands.search.problem import Problem
from tsalbp_islands.search.targets import AREA, AXES, Target
from tsalbp_islands.solvers.beam.packing import Packer
from tsalbp_islands.solvers.exact.bounds import refuted_by_bisection
from tsalbp_islands.solvers.exact.decision import warm_up_decisions
from tsalbp_islands.solvers.exact.programme import warm_up_programme

_GENERATION_WORK = 10_000_000
_PLANNING_WORK = 300_000
_TASKS_PER_BREEDING_PAUSE = 200  # breeding costs more on a long line, so it is done less often


@dataclass
class _UnderWay:
    order: Order
    seed: int
    neighbours: dict[int, Shorts]
    pools: Pools  # as they were when it began
    steps: int = 0
    steps_to_repeat: int = 0


class Memetic(Search):
    generations_per_exchange = 10

    def __init__(self, setting: Setting, archive: Archive, generations: int = 0) -> None:
        super().__init__(setting, archive, generations)
        self._breeds = "genetic" not in setting.config.memetic.without
        self._breeder = Breeder(setting, archive, generations)
        self._packer = Packer(_what_counts(setting))
        self._proofs = Proofs(self._packer, setting, archive)
        self._agenda = Agenda(setting)
        self._learning = Learning(setting.problem.tasks, self._generation_rng())
        self._under_way: _UnderWay | None = None

    def start(self) -> None:
        self.evaluations += self._breeder.start()

    def step(self, last_generation: int) -> None:
        if self._under_way and self.archive.is_settled(self._under_way.order.target):
            self._under_way = None
        if self._proofs.catch_up(_GENERATION_WORK):
            return
        if self._under_way and self._under_way.steps_to_repeat:
            self._catch_up(self._under_way)
            return
        rng, work = self._generation_rng(), 0
        while work < _GENERATION_WORK and (done := self._advance(rng)):
            work += done
        pause = 1 + self.setting.problem.tasks // _TASKS_PER_BREEDING_PAUSE
        if not work or (self._breeds and self.generations % pause == 0):
            self.evaluations += self._breeder.breed(self.generations, rng)
        self.generations += 1

    def accept(self, migrants: Sequence[Individual]) -> None:
        if self._breeds:
            self._breeder.accept(migrants)

    def lessons(self) -> State:
        return self._learning.state()

    def learn(self, lessons: State) -> None:
        self._learning.merge(lessons)

    def dead_ends(self, most_bytes: int) -> DeadEnds:
        return self._proofs.dead_ends(most_bytes)

    def avoid(self, dead_ends: DeadEnds) -> None:
        self._proofs.avoid(dead_ends)

    def state(self) -> State:
        state = self._breeder.state() | self._agenda.state() | self._learning.state()
        state |= self._proofs.state()
        if (now := self._under_way) and self.setting.config.generations:
            method, work, target, row = now.order
            state["attempt"] = np.array([method, work, now.seed, now.steps, *target, *row])
            state |= {f"neighbour_{axis}": line for axis, line in now.neighbours.items()}
            state |= {f"attempt_{name}": pool for name, pool in now.pools._asdict().items()}
        return state

    def restore(self, state: State) -> None:
        self._breeder.restore(state)
        self._agenda.restore(state)
        self._learning.restore(state)
        self._proofs.restore(state)
        if "attempt" in state and self.setting.config.generations:
            method, work, seed, steps, *numbers = state["attempt"].tolist()
            order = Order(method, work, Target._make(numbers[:3]), Target._make(numbers[3:]))
            neighbours = {a: state[f"neighbour_{a}"] for a in AXES if f"neighbour_{a}" in state}
            pools = Pools(*(state[f"attempt_{name}"] for name in Pools._fields))
            self._begin(_UnderWay(order, seed, neighbours, pools, steps, steps))

    def warm_up_parts(self) -> list[Callable[[], None]]:
        return [self._warm_up_breeder_and_trees, self._warm_up_methods]

    def _warm_up_breeder_and_trees(self) -> None:
        self._breeder.warm_up()
        warm_up_decisions(self._packer.forwards, self._packer.backwards)

    def _warm_up_methods(self) -> None:
        line = self.setting.individual(np.argsort(self.setting.problem.order).astype(np.int16), 0)
        assert line
        for method in range(len(METHODS)):
            order = Order(method, _GENERATION_WORK, line.point, line.point)
            self._begin(_UnderWay(order, 0, {AREA: line.assignment}, self._learning.pools))
            sum(self._working)
        warm_up_programme(self.setting.problem)

    def _advance(self, rng: np.random.Generator) -> int:
        """Takes the attempt a step further, or plans one. Returns the work; 0 if none is left."""
        if self._under_way is None:
            return self._plan(rng)
        order = self._under_way.order
        try:
            work = next(self._working)
        except StopIteration as end:
            self._learning.keep_changes(self._under_way.pools, self._attempt.pools)
            self._conclude(order, end.value)
            work = _PLANNING_WORK
        else:
            self._under_way.steps += 1
        self._agenda.charge(order, work)
        return max(work, 1)

    def _plan(self, rng: np.random.Generator) -> int:
        archive = self.archive
        self._proofs.forget_settled()
        if (choice := self._agenda.next_corner(archive, rng)) is None:
            return 0
        corner = choice.corner
        work = _PLANNING_WORK + (self._bound(corner) if self._agenda.is_untried(choice) else 0)
        if not archive.refutations.covers(corner):
            order = self._agenda.order(archive, choice, rng)
            best = {axis: archive.best(axis, order.target) for axis in AXES}
            neighbours = {axis: line.assignment for axis, line in best.items() if line}
            seed, pools = int(rng.integers(2**62)), self._learning.pools.copy()
            self._begin(_UnderWay(order, seed, neighbours, pools))
        return work

    def _bound(self, corner: Target) -> int:
        """Raises the bound at a corner as far as it goes without search. Returns the work."""
        axis = heading(self.setting.question, corner)
        is_held = axis not in self.setting.question.minimised
        least = corner[axis] if is_held else self.archive.refutations.bound(axis, corner)
        refuted = tuple(refuted_by_bisection(self._packer, corner, axis, least))
        self.archive.merge(News(refuted=refuted))
        return _PLANNING_WORK * len(refuted)

    def _begin(self, under_way: _UnderWay) -> None:
        """The attempt works on copies of the pools, which count only once it has ended."""
        (method, work, target, _), pools = under_way.order, under_way.pools.copy()
        prices = pools.prices[region_of(self._packer.problem, target.area)]
        packer, rng = (
            self._packer.at(target.cycle_time, prices),
            np.random.default_rng(under_way.seed),
        )
        self._attempt = Attempt(
            packer, target, work, rng, under_way.neighbours, pools, self._proofs
        )
        self._under_way, self._working = under_way, METHODS[method].run(self._attempt)

    def _catch_up(self, under_way: _UnderWay) -> None:
        work = 0
        while under_way.steps_to_repeat and work < _GENERATION_WORK:
            under_way.steps_to_repeat -= 1
            done = next(self._working, None)
            if done is None:  # another release, or another NumPy, took another course
                self._under_way = None
                return
            work += done

    def _conclude(self, order: Order, outcome: Outcome) -> None:
        self._under_way = None
        self.evaluations += max(1, len(outcome.lines))
        cycle_time = order.target.cycle_time
        found = (
            self.setting.individual(line, self.generations, cycle_time) for line in outcome.lines
        )
        wanted = tuple(line for line in found if line and self._is_wanted(line))
        lines = self.archive.merge(News(wanted, (outcome.refuted,) if outcome.refuted else ()))
        self.accept(lines)
        if lines or outcome.refuted:
            self._agenda.credit(order, has_found=bool(lines))

    def _is_wanted(self, line: Individual) -> bool:
        """Lines outside the limits would only crowd an archive that has one inside."""
        question = self.setting.question
        useful = question.limits if self.archive.meets(question.limits) else question.ceiling
        return useful.admits(line.point)

    def _generation_rng(self) -> np.random.Generator:
        return np.random.default_rng(
            [self.setting.config.seed, self.setting.island, self.generations]
        )


def _what_counts(setting: Setting) -> Problem:
    """Areas that are neither minimised nor limited would only weaken the solvers' rules."""
    problem, question = setting.problem, setting.question
    if AREA in question.minimised or question.limits.area < question.ceiling.area:
        return problem
    return problem._replace(area=np.zeros_like(problem.area))
