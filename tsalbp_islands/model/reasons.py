"""Says which rules and precedences keep a task at, after or before a station."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from tsalbp_islands.model.groups import NO_LAST, Groups
from tsalbp_islands.model.words import joined

MOST_SHOWN = 10


class Reasons:
    def __init__(self, groups: Groups, limit: str) -> None:
        """`limit` says where the line ends, if the user has limited its stations."""
        self._groups, self._tasks, self._limit = groups, groups.tasks, limit

    def not_earlier(self, task: int) -> list[str]:
        place, source = self._groups.first[self._groups.group_of[task]]
        return [self._first_rule(source), *self.ties(source, task)] if place else []

    def not_later(self, task: int) -> list[str]:
        source = self._groups.last[self._groups.group_of[task]].task
        return [self._limit] if source < 0 else [*self.ties(task, source), self._last_rule(source)]

    def there(self, tasks: list[int]) -> str:
        sides = self.not_earlier, self.not_later
        return because(each for task in tasks[:MOST_SHOWN] for side in sides for each in side(task))

    def _first_rule(self, index: int) -> str:
        task = self._tasks[index]
        is_fixed = (task.fixed_station or 0) >= (task.first_station or 0)
        return self._rule(index, "fixed_station" if is_fixed else "first_station")

    def _last_rule(self, index: int) -> str:
        task = self._tasks[index]
        is_fixed = (task.fixed_station or NO_LAST) <= (task.last_station or NO_LAST)
        return self._rule(index, "fixed_station" if is_fixed else "last_station")

    def _rule(self, index: int, rule: str) -> str:
        return f"task {self._tasks[index].id} has {rule} {getattr(self._tasks[index], rule)}"

    def ties(self, early: int, late: int) -> list[str]:
        """Why `early` can be at no later station than `late`."""
        ties: list[str] = []
        run: list[str] = []
        for pair in pairwise(self._groups.chain(early, late)):
            before, after = (self._tasks[index] for index in pair)
            if before.keep_together and before.keep_together == after.keep_together:
                ties.append(f"{self.named(sorted(pair))} have keep_together {after.keep_together}")
                run = []
                continue
            if run:
                ties.pop()
            run = [*(run or [before.id]), after.id]
            through = f" through {joined(run[1:-1], most=MOST_SHOWN)}" if len(run) > 2 else ""
            ties.append(f"task {run[0]} precedes task {after.id}{through}")
        return ties

    def named(self, tasks: Sequence[int]) -> str:
        return f"tasks {joined([self._tasks[index].id for index in tasks], most=MOST_SHOWN)}"


def because(reasons: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(reasons))
