"""How a pass of the beam values tasks and spends its nodes. No one strategy suits all lines."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from tsalbp_islands.arrays import Floats, Ints
from tsalbp_islands.search.problem import Problem
from tsalbp_islands.search.targets import Target
from tsalbp_islands.solvers.beam.beam import Breadth, node_work
from tsalbp_islands.solvers.dials import express
from tsalbp_islands.solvers.stations.graph import Graph

_VALUE_SCALE = 2.0**38
_PARENT_NODES = 50  # what a parent costs beside its own nodes, in checks and copies


class Strategy(NamedTuple):
    scarcity: float  # how strongly the resource with less slack is preferred
    time_bias: float
    large: float  # the rewards for placing tasks that are hard to place later
    over_half: float
    lopsided: float
    long_tail: float
    small: float  # the penalty for using up a task, since small ones fill gaps
    pricing: float  # the trust in the prices learnt
    value_noise: float
    order_tail: float
    order_noise: float
    nodes: float
    children: float
    branch_share: float
    advance: float  # the share of the slack that is free from the start; the rest is rationed
    direction: float

    @property
    def is_backwards(self) -> bool:
        return self.direction > 1

    def forwards(self) -> "Strategy":
        return self._replace(direction=0.0)


_LEAST = Strategy(
    0.2, 0.5, 0.003, 0.001, 0.003, 0.001, 0.001, 0.02, 0.0003, 0.01, 0.03, 12, 2, 0.1, 0.1, 0.5
)
_MOST = Strategy(1.2, 2.0, 1.0, 0.3, 1.0, 1.0, 0.2, 1.5, 0.03, 3.0, 1.0, 4000, 40, 1.5, 10.0, 2.0)


def strategy_of(dials: Floats) -> Strategy:
    return Strategy(*express(dials, _LEAST, _MOST))


def turned(dials: Floats, is_backwards: bool) -> Floats:
    """The same strategy's dials, with the direction given."""
    return np.append(dials[:-1], 0.75 if is_backwards else 0.25)


def time_share(problem: Problem, target: Target, scarcity: float = 1.0, bias: float = 1.0) -> float:
    """How much idle time matters beside idle area, from 0 to 1."""
    if not problem.area.any():
        return 1.0
    time_slack = max(0.0, target.stations - problem.time.sum() / problem.cycle_time)
    area_slack = max(0.0, target.stations - problem.area.sum() / target.area)
    odds = bias * ((area_slack + 0.02) / (time_slack + 0.02)) ** scarcity
    return odds / (1 + odds)


def weights(problem: Problem, target: Target) -> Floats:
    """The share of a station that each task takes, counting the scarcer resource for more."""
    share = time_share(problem, target)
    time, area = problem.time / problem.cycle_time, problem.area / max(target.area, 1)
    return share * time + (1 - share) * area


def values_and_order(
    graph: Graph, target: Target, strategy: Strategy, prices: Floats, rng: Generator
) -> tuple[Ints, Ints]:
    """Each task's value, and the order in which loads try the tasks."""
    problem, area = graph.problem, max(target.area, 1)
    share = time_share(problem, target, strategy.scarcity, strategy.time_bias)
    mean_time = problem.times.mean(axis=0) if problem.plant else problem.time
    time, space = mean_time / problem.cycle_time, problem.area / area
    size = share * time + (1 - share) * space
    usual = size.mean() + 1e-9
    tail = share * graph.tail_time / problem.cycle_time + (1 - share) * graph.tail_area / area
    if problem.plant:  # a task with a last place is as pressing as if the rest came after it
        tail = np.maximum(tail, target.stations - problem.plant.last)
    tail /= tail.max() + 1e-9
    over_half = share * (time > 0.5) + (1 - share) * (space > 0.5)
    value_noise, order_noise = rng.standard_normal((2, problem.tasks))
    value = (
        size * (1 + strategy.value_noise * value_noise)
        + strategy.large * (share * time**2 + (1 - share) * space**2)
        + strategy.pricing * prices
        + strategy.over_half * over_half
        + strategy.lopsided * 2 * min(share, 1 - share) * np.abs(time - space)
        + usual * (strategy.long_tail * tail - strategy.small)
    )
    priority = value + usual * (strategy.order_tail * tail + strategy.order_noise * order_noise)
    low_bits = rng.integers(1 << 16, size=problem.tasks)
    return (value * _VALUE_SCALE).astype(np.int64) + low_bits, np.argsort(-priority, kind="stable")


def breadth_for(work: float, tasks: int, stations: int, strategy: Strategy) -> Breadth:
    """Shares the work out between the beam's width and each parent's nodes."""
    nodes_per_station = work / (node_work(tasks) * stations)
    width = max(1, round(nodes_per_station / (strategy.nodes + _PARENT_NODES)))
    nodes = int(min(strategy.nodes, max(nodes_per_station, 12)))
    return Breadth(width, round(strategy.children), nodes, min(1.0, strategy.branch_share))
