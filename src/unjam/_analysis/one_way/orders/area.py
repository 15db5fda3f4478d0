"""The arrangements of a part that is neither a path nor a ring, such as a hall with dead-end aisles.

Above its capacity such a part locks robots into its corridors. The labels of the two-way rules say which.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice

import numpy as np

from unjam._analysis.budget import Budget
from unjam._analysis.instance import Instance
from unjam._analysis.one_way.islands import islands_in_force
from unjam._analysis.one_way.orders.arrangements import Arrangement, Departures, Part, Places, as_set, members
from unjam._analysis.one_way.within_parts import assign_within_parts
from unjam._analysis.two_way.canonical import canonical_form
from unjam._analysis.two_way.zones import zoning_for
from unjam._graph import inner
from unjam._graph.arrays import Ints, ints
from unjam._graph.layout import Layout

# The most ways that are tried to share the holes among the branches at a door.
_MOST_SHARINGS = 200
# What labelling the robots once costs, beside one unit for each vertex.
_LABELLING = 150


class Area(Part):
    """Works on a layout of its own vertices alone, where a *spot* is a vertex's index."""

    def __init__(self, whole: Layout, vertices: list[int], capacity: int, rotations: bool, budget: Budget) -> None:
        super().__init__(sorted(vertices), capacity)
        self._whole, self._rotations, self._budget = whole, rotations, budget
        self._example: dict[tuple[int, ...], dict[int, int]] = {}
        self._fillings: dict[tuple[int, int], dict[int, Ints]] = {}
        self._at_doors: dict[tuple[tuple[int, ...], int], int] = {}
        self._orders_of_some: dict[tuple[tuple[int, ...], int], tuple[int, ...]] = {}

    @cached_property
    def _layout(self) -> Layout:
        self._budget.spend(1000 + len(self._whole) // 10)
        return inner.subset(self._whole, ints(self.vertices))

    @cached_property
    def _neighbours(self) -> list[list[int]]:
        return inner.lanes(self._layout).rows()

    def with_on_door(self, arrangement: Arrangement, robot: int, door: int) -> Places:
        spots = self._spots(arrangement)
        rank = list(spots).index(robot)
        filled = self._door_fillings(len(spots), door)[self._labels(ints(list(spots.values())))[rank]].copy()
        filled[[0, rank]] = filled[[rank, 0]]
        ends = self._reachable(spots, filled, colours=ints(np.arange(len(spots)) == rank))
        return {other: self.vertices[spot] for other, spot in ends.items()}

    def _order(self, places: Places) -> tuple[int, ...]:
        return self._order_on({robot: self.index[vertex] for robot, vertex in places.items()})

    def _order_on(self, spots: dict[int, int]) -> tuple[int, ...]:
        """The least order that the groups allow, and then that one-way lanes do."""
        self._budget.spend(2 * (_LABELLING + self.size))
        robots, taken = ints(list(spots)), ints(list(spots.values()))
        zoning = zoning_for(self._layout, taken, self._rotations)
        order = canonical_form(zoning, zoning.seating(taken), robots).word.tolist()
        if zoning.directions_matter:
            for island in islands_in_force(self._layout, zoning).values():
                order += island.least_word(robots[np.argsort(taken)]).tolist()
                self.is_exact &= island.exact
        self._example.setdefault(tuple(order), spots)
        return tuple(order)

    def _order_of_some(self, whole: Arrangement, robots: int) -> tuple[int, ...]:
        if (key := (whole.order, robots)) not in self._orders_of_some:
            kept = {robot: spot for robot, spot in self._spots(whole).items() if robots >> robot & 1}
            self._orders_of_some[key] = self._order_on(kept)
        return self._orders_of_some[key]

    def _at_door(self, arrangement: Arrangement, door: int) -> int:
        if (key := (arrangement.order, door)) not in self._at_doors:
            spots = self._spots(arrangement)
            label, served = self._labels(ints(list(spots.values()))), self._door_fillings(len(spots), door)
            self._at_doors[key] = as_set(robot for robot, own in zip(spots, label, strict=True) if own in served)
        return self._at_doors[key]

    def _insertions(
        self, before: Arrangement, robot: int, door: int, goal: Arrangement, departures: Departures
    ) -> Iterable[Arrangement]:
        """Guesses at who had best be locked in: those who stay, on their goals, and else those who leave last."""
        self.is_exact = False
        robots = before.robots | 1 << robot
        on_goals = {other: spot for other, spot in self._spots(goal).items() if robots >> other & 1}
        yield Arrangement(robots, self._order_on(self._pushed_in(on_goals, departures)))

        on_goals.pop(robot, None)
        ideal = self._pushed_in(on_goals, [*(each for each in departures if each[0] != robot), (robot, door)])
        spots = self._spots(before)
        ends = self._reachable(spots, ints([ideal[other] for other in spots]), np.zeros(len(spots), np.int32))
        yield Arrangement(robots, self._order_on({**ends, robot: ideal[robot]}))

    def _spots(self, arrangement: Arrangement) -> dict[int, int]:
        """One configuration of the class."""
        if arrangement.order:
            return self._example[arrangement.order]
        return {robot: spot for spot, robot in enumerate(members(arrangement.robots))}

    def _labels(self, taken: Ints) -> list[int]:
        self._budget.spend(_LABELLING + self.size)
        return list(zoning_for(self._layout, taken, self._rotations).seating(taken).label.tolist())

    def _reachable(self, spots: dict[int, int], wanted: Ints, colours: Ints) -> dict[int, int]:
        """The robots on the spots `wanted`, traded within each colour as far as they must be."""
        self._budget.spend(5 * (_LABELLING + self.size))
        question = Instance(self._layout, ints(list(spots.values())), wanted, self._rotations, colours, list(spots))
        return dict(zip(spots, assign_within_parts(question).goal.tolist(), strict=True))

    def _pushed_in(self, spots: dict[int, int], newcomers: Departures) -> dict[int, int]:
        """Put each newcomer on its door, by shifting the others towards the nearest hole."""
        robot_on = {spot: robot for robot, spot in spots.items()}
        for robot, door in newcomers:
            came_from: dict[int, int] = {}
            hole = next(spot for spot in self._flood(self.index[door], came_from) if spot not in robot_on)
            self._budget.spend(len(came_from))
            while hole != self.index[door]:
                robot_on[hole], hole = robot_on[came_from[hole]], came_from[hole]
            robot_on[hole] = robot
        return {robot: spot for spot, robot in robot_on.items()}

    def _door_fillings(self, count: int, door: int) -> dict[int, Ints]:
        """For each label that can be on a door, `count` spots that give it that label. The door is the first."""
        if (count, door) not in self._fillings:
            spot = self.index[door]
            seen = {spot: spot}
            branches = [list(self._flood(near, seen)) for near in self._neighbours[spot] if near not in seen]
            # Robots can move within a branch while the door stays taken, so only their number in each matters.
            sharings = list(islice(_sharings(count - 1, list(map(len, branches))), _MOST_SHARINGS))
            self.is_exact &= len(sharings) < _MOST_SHARINGS
            fillings = {}
            for sharing in sharings:
                furthest = (branch[len(branch) - share :] for branch, share in zip(branches, sharing, strict=True))
                filled = ints([spot, *(other for spots in furthest for other in spots)])
                fillings[self._labels(filled)[0]] = filled
            self._fillings[count, door] = fillings
        return self._fillings[count, door]

    def _flood(self, source: int, came_from: dict[int, int]) -> Iterator[int]:
        """Breadth first, through the spots that are not yet in `came_from`."""
        came_from[source] = source
        queue = [source]
        for spot in queue:
            yield spot
            fresh = [near for near in self._neighbours[spot] if near not in came_from]
            came_from.update(dict.fromkeys(fresh, spot))
            queue += fresh


def _sharings(robots: int, sizes: list[int]) -> Iterator[list[int]]:
    """Every way to share out robots among branches of these sizes."""
    partial: list[list[int]] = [[]]
    while partial:
        shares = partial.pop()
        if len(shares) == len(sizes):
            yield shares
            continue
        left, size, room_after = robots - sum(shares), sizes[len(shares)], sum(sizes[len(shares) + 1 :])
        partial += ([*shares, share] for share in range(max(0, left - room_after), min(left, size) + 1))
