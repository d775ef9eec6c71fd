"""Which lines may be chosen, and which of two is preferred.

A task of the problem may be a group of the user's. Moves count the latter, here called members.
"""

from math import lcm
from typing import NamedTuple

import numpy as np

from tsalbp_islands.arrays import Flags, Ints, Shorts
from tsalbp_islands.search.places import copies_for, fullest_times, point_of
from tsalbp_islands.search.problem import Problem, station_loads
from tsalbp_islands.solvers.levelling.matching import NOWHERE, Matching, match_stations


class Room(NamedTuple):
    """The lines to choose among, in the problem's steps.

    Each place has the copies that `cycle_time` needs, and is empty only where a range forces it.
    """

    fewest_stations: int
    most_stations: int
    cycle_time: int
    area: int
    fills_cycle_time: bool  # the fullest station must equal the limit
    fills_area: bool
    margin: int = 0  # where times are rounded, a load so near to its limit equals it


class Cost(NamedTuple):
    """The less the better, in the order of tuples."""

    moves: int
    extra_copies: int
    squares: int  # of each place's time, over its copies


class Choice(NamedTuple):
    cost: Cost
    line: Shorts


class Question(NamedTuple):
    problem: Problem  # at the room's cycle time
    room: Room
    present: Ints  # [member]: its station today. Without a present line, all are NOWHERE and move.
    task_of: Ints  # [member], rising

    @property
    def old_stations(self) -> int:
        return int(self.present.max()) - NOWHERE

    @property
    def first_member(self) -> Ints:
        """[task], and then the number of members."""
        return np.searchsorted(self.task_of, np.arange(self.problem.tasks + 1)).astype(np.int64)

    @property
    def is_pinned(self) -> Flags:
        """[member]: its rules leave it one place, and it stands there today."""
        plant, present, task_of = self.problem.plant, self.present, self.task_of
        if plant is None:
            return np.zeros(len(present), bool)
        return (plant.first[task_of] == present) & (plant.last[task_of] == present)

    @property
    def standing_places(self) -> int:
        """Those that every line has, used or not."""
        return int(self.problem.plant.first.max()) + 1 if self.problem.plant else 1

    @property
    def most_places(self) -> int:
        return min(self.room.most_stations, self.problem.tasks + self.standing_places - 1)

    @property
    def grain(self) -> int:
        """Any place's time over its copies is a multiple of this."""
        shares = lcm(*range(1, self.problem.copies + 1))
        return max(1, int(np.gcd.reduce(self.problem.time)) // shares)

    @property
    def work_to_rate(self) -> int:
        matching = 850 * len(self.present) if self.old_stations else 0  # it is plain Python
        return matching + 150 * self.problem.times.size

    def copies_of(self, line: Shorts) -> Ints:
        return copies_for(self.problem, fullest_times(self.problem, line))

    def matching(self, line: Shorts) -> Matching:
        pinned = np.unique(self.present[self.is_pinned]) if self.problem.has_ranges else None
        return match_stations(self.present, line[self.task_of], pinned)

    def rated(self, line: Shorts) -> Choice:
        moves, copies = len(self.present), self.copies_of(line).tolist()
        if self.old_stations:
            moves -= self.matching(line).staying
        loads = station_loads(self.problem.time, line).tolist()  # Python's integers never overflow
        squares = sum(load * load // count for load, count in zip(loads, copies, strict=True))
        return Choice(Cost(moves, sum(copies) - len(copies), squares), line)

    def is_filled_by(self, line: Shorts) -> bool:
        """Whether a line within the room's limits is also as large as the room demands."""
        room, point = self.room, point_of(self.problem, line)
        times = fullest_times(self.problem, line)
        least_idle = (copies_for(self.problem, times) * room.cycle_time - times).min()
        return (
            point.stations >= room.fewest_stations
            and (0 <= least_idle <= room.margin or not room.fills_cycle_time)
            and (point.area == room.area or not room.fills_area)
        )


def tightened(room: Room, problem: Problem) -> Room:
    """The same lines, within limits that are small enough to size arrays and add up safely."""
    return Room(
        max(1, int(room.fewest_stations)),
        min(problem.most_stations, int(room.most_stations)),
        min(problem.all_work + room.margin, int(room.cycle_time)),
        min(int(problem.area.sum()), int(room.area)),
        bool(room.fills_cycle_time),
        bool(room.fills_area),
        room.margin,
    )
