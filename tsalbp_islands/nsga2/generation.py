"""Whole generations in one call."""

from collections.abc import Callable
from typing import NamedTuple

from tsalbp_islands.arrays import Bits, Floats, Ints
from tsalbp_islands.kernels.finds import Finds, is_full, record
from tsalbp_islands.kernels.jit import kernel, passage, subroutine
from tsalbp_islands.kernels.rng import below, uniform
from tsalbp_islands.kernels.rules import Load
from tsalbp_islands.nsga2.crossover import reorder
from tsalbp_islands.nsga2.encoding import Scratch, copy_genes, decode, evaluate
from tsalbp_islands.nsga2.mating import choose_parents, objective_scales
from tsalbp_islands.nsga2.mutation import divide, scramble
from tsalbp_islands.nsga2.population import Population
from tsalbp_islands.nsga2.repair import repair
from tsalbp_islands.nsga2.rules import keep_rules
from tsalbp_islands.nsga2.survival import Ranking, survive
from tsalbp_islands.search.problem import Problem
from tsalbp_islands.search.targets import UNREACHED


class Operators(NamedTuple):
    crossover_probability: float
    mutation_probability: float
    alphas: Floats
    divider: bool
    relieve_area: bool


class Breeding(NamedTuple):
    """Everything that a generation reads and writes."""

    problem: Problem  # its cycle time is that of a station with all its copies
    operators: Operators
    population: Population
    candidates: Ints  # as long as the mating sets are
    scratch: Scratch
    load: Load
    ranking: Ranking
    finds: Finds
    rng: Bits


@kernel
def populate(breeding: Breeding, generation: int) -> None:
    """Fills the population with wholly scrambled lines."""
    problem, population = breeding.problem, breeding.population
    for row in population.rows[: population.size]:
        for place in range(problem.tasks):
            population.genes[row, place] = problem.order[place]
        population.length[row] = problem.tasks
        _scramble(breeding, row, (0, problem.tasks))
        _assess(breeding, row, generation)
    survive(population, population.size, breeding.ranking)


@kernel
def evolve(breeding: Breeding, generation: int, last_generation: int) -> int:
    return run_generations(breeding, generation, last_generation, _breed, _assess)


@passage
def run_generations(
    breeding: Breeding,
    generation: int,
    last_generation: int,
    breed: Callable[[Breeding, int, int, int, tuple[int, int]], None],
    assess: Callable[[Breeding, int, int], None],
) -> int:
    """Goes on from `generation`, and returns the one reached: sooner if the finds fill up.

    `breed` and `assess` are the subroutines of an encoding.
    """
    population = breeding.population
    while generation < last_generation and not is_full(breeding.finds):
        generation += 1
        scales = objective_scales(population)
        for place in range(population.size, 2 * population.size, 2):
            parents, cuts = _plan_mating(breeding, scales)
            for child in range(min(2, 2 * population.size - place)):
                row = population.rows[place + child]
                breed(breeding, row, parents[child], parents[1 - child], cuts)
                assess(breeding, row, generation)
        survive(population, 2 * population.size, breeding.ranking)
    return generation


@subroutine
def _plan_mating(
    breeding: Breeding, scales: tuple[float, float]
) -> tuple[tuple[int, int], tuple[int, int]]:
    """Two parents' rows, and the stretch to cross. It is empty if they are only to be copied."""
    population, rng = breeding.population, breeding.rng
    parents = choose_parents(population, scales, breeding.candidates, rng)
    cuts = (0, 0)
    if uniform(rng) < breeding.operators.crossover_probability:
        cuts = two_cuts(min(population.length[parents[0]], population.length[parents[1]]), rng)
    return parents, cuts


@subroutine
def two_cuts(length: int, rng: Bits) -> tuple[int, int]:
    """The ends of a random stretch of at least one gene."""
    one, other = below(rng, length), below(rng, length)
    return min(one, other), max(one, other) + 1


@passage
def _breed(breeding: Breeding, row: int, parent: int, mate: int, cuts: tuple[int, int]) -> None:
    population, operators = breeding.population, breeding.operators
    scratch, rng = breeding.scratch, breeding.rng
    genes, length = population.genes[row], population.length[parent]
    copy_genes(population.genes[parent], genes, length)
    if cuts[0] < cuts[1]:
        reorder(genes, cuts[0], cuts[1], population.genes[mate][: population.length[mate]], scratch)
        length = repair(breeding.problem, genes, length, operators.relieve_area, scratch, rng)
    population.length[row] = length
    if uniform(rng) < operators.mutation_probability:
        if operators.divider and uniform(rng) < 0.5:
            population.length[row] = divide(genes, length, scratch, rng)
        else:
            _scramble(breeding, row, two_cuts(length, rng))


@subroutine
def _scramble(breeding: Breeding, row: int, stretch: tuple[int, int]) -> None:
    population, alphas, rng = breeding.population, breeding.operators.alphas, breeding.rng
    alpha = alphas[below(rng, len(alphas))]
    genes, length = population.genes[row], population.length[row]
    population.length[row] = scramble(
        breeding.problem, genes, length, stretch, alpha, breeding.scratch, rng
    )


@subroutine
def _assess(breeding: Breeding, row: int, generation: int) -> None:
    population = breeding.population
    genes, length = population.genes[row], population.length[row]
    problem = breeding.problem
    length, extra, lateness = keep_rules(
        problem, problem.plant, genes, length, breeding.scratch, breeding.load
    )
    stations, area = evaluate(problem, genes, length)
    stations += extra
    if lateness:  # behind every sound line, and the less late first
        stations, area = len(breeding.finds.best_area) + lateness, UNREACHED
    population.length[row], population.stations[row], population.area[row] = length, stations, area
    if not lateness and area < breeding.finds.best_area[stations]:
        find = record(breeding.finds, stations, area, generation)
        decode(genes, length, breeding.finds.assignments[find])
