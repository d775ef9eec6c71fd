"""Looks for a line with trees that are steered by the prices of the linear relaxation.

Where a station holds few tasks, the prices tell better than time and area what a load wastes.
"""

import numpy as np

from tsalbp_islands.arrays import Shorts
from tsalbp_islands.search.targets import Target
from tsalbp_islands.solvers.exact.decision import ends_to_try, new_branchings, sums_fit, varied_tree
from tsalbp_islands.solvers.exact.grower import Grower
from tsalbp_islands.solvers.exact.measures import add_measure
from tsalbp_islands.solvers.exact.question import question_of
from tsalbp_islands.solvers.exact.relaxation import Relaxation
from tsalbp_islands.solvers.exact.tree import IS_OVER
from tsalbp_islands.solvers.stations.graph import Graph
from tsalbp_islands.solvers.work import Working, log_uniform, within

_MOST_BYTES = 2**27  # no more than the widest beam, whose place it takes
_WORK_PER_TREE = 1e8, 2e9
_DOUBT = 0.02, 0.4  # the share of a task's value that is not its price


def priced_line(
    graphs: tuple[Graph, Graph], target: Target, rng: np.random.Generator
) -> Working[Shorts | None]:
    """Plants one tree after another, until one finds a line or comes to its end."""
    problem = graphs[0].problem
    if not sums_fit(problem, target.area):
        return None
    question = yield from question_of(graphs, target.stations, target.area)
    if question is None or not (measure := (yield from Relaxation(question).best_measure())):
        return None
    add_measure(question.measures, *measure)
    own = new_branchings(question.ends[0].graph.problem)
    while True:
        end, trust = int(rng.choice(ends_to_try(problem))), 1 - log_uniform(rng, *_DOUBT)
        grower = Grower(question, varied_tree(question, end, _MOST_BYTES, rng), own)
        value, prices = grower.tree.value, measure[0] / max(1, measure[0].sum())
        value[:] = (1 - trust) * value + trust * value.sum() * prices
        line = yield from within(log_uniform(rng, *_WORK_PER_TREE), grower.whole())
        if grower.tree.progress[IS_OVER]:
            return line
