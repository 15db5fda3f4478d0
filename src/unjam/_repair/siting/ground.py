"""A site's geometry, with any new vertices on it, and what would be in the way of a new lane."""

from __future__ import annotations

import copy
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from unjam._graph import inner
from unjam._graph.arrays import AnyArray, Bools, Bytes, Floats, Ints, distinct
from unjam._graph.layout import Layout, coordinate_array, one_way_pairs
from unjam._repair.common.geometry import lengths, usual_length
from unjam._repair.common.lanes import are_among, are_edges
from unjam._repair.siting.segments import first_points, first_walls, walls_crossed
from unjam._rules.geometry import TOLERANCE, known_metres

if TYPE_CHECKING:
    from unjam._rules.rule_set import RuleSet

# What can be in the way of a lane, as bits and from the mildest up. It meets a VERTEX by running right over one. RULES
# hinder it if it passes within two radii of a stop, or is shorter than a vehicle: robots are not always free to use it.
VERTEX, WALL, FLOORS, RULES = 1, 2, 4, 8
BUILDING = WALL | FLOORS

# Of a usual lane's length: nearer than this, a lane runs over a vertex.
_RIGHT_OVER = 0.05
_NO_WALLS = np.empty((0, 4))


class Ground:
    """The arrays have a row for each vertex, the new ones last. `coordinates` and `metres` are None where unknown."""

    def __init__(self, layout: Layout, rule_set: RuleSet | None = None) -> None:
        self.layout, self.rule_set, site = layout, rule_set, inner.site(layout)
        self.floors, self.has_walls = inner.floors(layout), any(map(len, site.walls))
        self.has_obstacles = self.has_walls or bool(site.floors is not None and np.ptp(site.floors))
        self.coordinates, self.metres = site.coordinates, site.metres
        self.clearance = 2 * (rule_set.rules.radius or 0.0) if rule_set else 0.0
        self.vehicle_length = rule_set.vehicle_length if rule_set else 0.0
        if self.clearance or self.vehicle_length:
            self.metres = known_metres(layout)

    def __len__(self) -> int:
        return len(self.floors)

    @property
    def new_vertices(self) -> int:
        return len(self) - len(self.layout)

    def points(self) -> Floats | None:
        """The coordinates, which a grid works out only when they are asked for."""
        return inner.cached(self.layout, coordinate_array) if self.coordinates is None else self.coordinates

    def walls_on(self, floor: int) -> Floats:
        walls = inner.site(self.layout).walls
        return walls[floor] if floor < len(walls) else _NO_WALLS

    def with_vertices(self, floors: AnyArray, coordinates: Floats | None, metres: Floats | None) -> Ground:
        def longer(old: Floats | None, new: Floats | None) -> Floats | None:
            return None if old is None or new is None else np.concatenate([old, new])

        twin = copy.copy(self)
        twin.floors = np.concatenate([self.floors, floors], dtype=np.int32)
        twin.coordinates, twin.metres = longer(self.points(), coordinates), longer(self.metres, metres)
        return twin

    def are_one_way(self, lanes: Ints) -> Bools:
        """Such a lane is there already, and only has to be opened the other way."""
        if not inner.has_one_way(self.layout):
            return np.zeros(len(lanes), np.bool_)
        return are_among(lanes, inner.cached(self.layout, one_way_pairs))

    def lengths(self, lanes: Ints) -> Floats:
        """Of what has to be built. Without coordinates all new lanes are equally long."""
        points = self.points()
        return (np.ones(len(lanes)) if points is None else lengths(points, lanes)) * ~self.are_one_way(lanes)

    def obstacles(self, lanes: Ints, wanted: int = VERTEX | BUILDING | RULES) -> Bytes:
        """For each lane, the bits among `wanted` for what is in its way."""
        found = np.zeros(len(lanes), np.uint8)
        if wanted & (VERTEX | BUILDING) and self.has_obstacles:
            found[self.floors[lanes[:, 0]] != self.floors[lanes[:, 1]]] = FLOORS
            for floor, rows in self._by_floor(lanes):
                found[rows] = self._on_one_floor(floor, lanes[rows], wanted)
            found[self.are_one_way(lanes)] = 0
        if wanted & RULES and self.rule_set is not None:
            found[self._are_hindered(lanes)] |= RULES
        return found & np.uint8(wanted)

    def walls_crossed(self, lane: Ints) -> Iterator[Floats]:
        assert self.coordinates is not None
        return walls_crossed(self.coordinates[lane], self.walls_on(self.floors[lane[0]]))

    def stops_on(self, floor: int) -> AnyArray:
        """The vertices of a floor on which a robot may stand."""
        is_stop = self.floors == floor
        if self.rule_set is not None:
            is_stop[: len(self.layout)] &= self.rule_set.may_stand
        return np.flatnonzero(is_stop)

    def _on_one_floor(self, floor: int, lanes: Ints, wanted: int) -> Bytes:
        found = np.zeros(len(lanes), np.uint8)
        if (points := self.coordinates) is not None:
            segments = points[lanes].reshape(-1, 4)
            if wanted & VERTEX:
                reach = _RIGHT_OVER * inner.cached(self.layout, usual_length)
                found[first_points(segments, points[self.floors == floor], reach) >= 0] |= VERTEX
            if wanted & WALL:
                found[first_walls(segments, self.walls_on(floor)) >= 0] |= WALL
        return found

    def _are_hindered(self, lanes: Ints) -> Bools:
        # A plain layout may lack a lane of the site because rules hinder it, and must not be given it back.
        hindered = are_edges(self.layout, lanes) & ~self.are_one_way(lanes)
        if self.metres is not None:
            hindered |= lengths(self.metres, lanes) < self.vehicle_length - TOLERANCE
            for floor, rows in self._by_floor(lanes) if self.clearance else ():
                segments, stops = self.metres[lanes[rows]].reshape(-1, 4), self.metres[self.stops_on(floor)]
                hindered[rows] |= first_points(segments, stops, self.clearance - TOLERANCE) >= 0
        return hindered

    def _by_floor(self, lanes: Ints) -> Iterator[tuple[int, AnyArray]]:
        """The rows of the lanes that lie on each floor."""
        one, other = self.floors[lanes].T
        for floor in distinct(one).tolist():
            yield floor, np.flatnonzero((one == floor) & (other == floor))
