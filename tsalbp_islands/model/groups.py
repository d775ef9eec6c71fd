"""Which tasks must share a station, and which stations the rules leave to each."""

from collections import deque
from collections.abc import Iterable, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from tsalbp_islands.model.errors import InputError
from tsalbp_islands.model.task import Task

NO_LAST = 2**15 - 1  # the last place of a group that has none


class Limit(NamedTuple):
    place: int  # from 0
    task: int  # whose rule it comes from; -1 for none


class Groups:
    """Tasks that are kept together, merged with all that lie between them."""

    def __init__(self, tasks: Sequence[Task], most_stations: int = NO_LAST + 1) -> None:
        self.tasks = tasks
        position = {task.id: index for index, task in enumerate(tasks)}
        graph = {position[task.id]: [position[id] for id in task.predecessors] for task in tasks}
        try:
            self.order = tuple(TopologicalSorter(graph).static_order())
        except CycleError as error:
            cycle = " -> ".join(tasks[index].id for index in error.args[1])
            raise InputError(f"the precedences form a cycle: {cycle}") from None
        self._task_arcs = self.arcs = _arcs_of(graph)
        self.group_of = tuple(range(len(tasks)))
        if any(task.keep_together for task in tasks):
            self._merge()
        self.members: list[list[int]] = [[] for _ in self.order]
        for task, group in enumerate(self.group_of):
            self.members[group].append(task)
        self.first = [Limit(0, -1)] * len(self.order)
        self.last = [Limit(min(most_stations - 1, NO_LAST), -1)] * len(self.order)
        self._narrow()

    def chain(self, early: int, late: int) -> list[int]:
        """A shortest chain of tasks, each a predecessor of the next or kept together with it."""
        onward = _neighbours(self._ties())
        source, queue = {early: early}, deque([early])
        while late not in source:
            for other in onward.get(node := queue.popleft(), ()):
                if other not in source:
                    source[other] = node
                    queue.append(other)
        chain = [late]
        while chain[-1] != early:
            chain.append(source[chain[-1]])
        return [node for node in reversed(chain) if node < len(self.tasks)]

    def _ties(self) -> list[tuple[int, int]]:
        """Pairs whose first is at no later station. Each label is a node after the tasks."""
        ties = list(self._task_arcs)
        nodes: dict[str, int] = {}
        for index, task in enumerate(self.tasks):
            if task.keep_together:
                label = nodes.setdefault(task.keep_together, len(self.tasks) + len(nodes))
                ties += [(index, label), (label, index)]
        return ties

    def _merge(self) -> None:
        root = _strong_components(range(len(self.tasks)), self._ties())
        numbers: dict[int, int] = {}
        self.group_of = tuple(numbers.setdefault(root[t], len(numbers)) for t in self.group_of)
        graph: dict[int, dict[int, None]] = {group: {} for group in numbers.values()}
        for before, after in self._task_arcs:
            if self.group_of[before] != self.group_of[after]:
                graph[self.group_of[after]][self.group_of[before]] = None
        self.order = tuple(TopologicalSorter(graph).static_order())
        self.arcs = _arcs_of({group: list(earlier) for group, earlier in graph.items()})

    def _narrow(self) -> None:
        first, last, has_ranges = self.first, self.last, False
        for index, (task, group) in enumerate(zip(self.tasks, self.group_of, strict=True)):
            for station in filter(None, (task.fixed_station, task.first_station)):
                first[group], has_ranges = max(first[group], Limit(station - 1, index)), True
            for station in filter(None, (task.fixed_station, task.last_station)):
                last[group], has_ranges = min(last[group], Limit(station - 1, index)), True
        if not has_ranges:
            return
        rank = {group: rank for rank, group in enumerate(self.order)}
        arcs = sorted(self.arcs, key=lambda arc: rank[arc[1]])
        for before, after in arcs:
            if first[before].place > first[after].place:
                first[after] = first[before]
        for before, after in reversed(arcs):
            if last[after].place < last[before].place:
                last[before] = last[after]


def _arcs_of(graph: dict[int, list[int]]) -> tuple[tuple[int, int], ...]:
    return tuple((before, after) for after, befores in graph.items() for before in befores)


def _neighbours(arcs: Iterable[tuple[int, int]]) -> dict[int, list[int]]:
    neighbours: dict[int, list[int]] = {}
    for node, other in arcs:
        neighbours.setdefault(node, []).append(other)
    return neighbours


def _strong_components(nodes: Iterable[int], arcs: list[tuple[int, int]]) -> dict[int, int]:
    """One root for all the nodes that reach each other, by Kosaraju's two passes."""
    onward, back = _neighbours(arcs), _neighbours((after, before) for before, after in arcs)
    finished: list[int] = []
    seen: set[int] = set()
    path = [(-1, iter(nodes))]
    while path:
        node = next((other for other in path[-1][1] if other not in seen), None)
        if node is None:
            finished.append(path.pop()[0])
        else:
            seen.add(node)
            path.append((node, iter(onward.get(node, ()))))
    roots: dict[int, int] = {}
    for root in reversed(finished):
        waiting = [root]
        while waiting:
            if (node := waiting.pop()) not in roots:
                roots[node] = root
                waiting += back.get(node, ())
    return roots
