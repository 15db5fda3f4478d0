"""For each arc, the trips that may use it.

A set of trips is an integer with a bit for each. Without orders, one bit stands for all the trips from one station.
Since a piece of a cheapest path is a cheapest path, a walk lies on a route exactly if its arcs have a trip in common.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import TypeAlias

import numpy as np

from unjam._graph.arrays import Bools, Ints, ints
from unjam._traffic.budget import HasSeconds, no_hurry
from unjam._traffic.routes.network import Network
from unjam._traffic.routes.orders import Orders
from unjam._traffic.routes.zero_length import drop_doubling_back

Trips: TypeAlias = int
EVERY_TRIP: Trips = -1

# Tracing takes a bit, and some nanoseconds, for each trip and arc.
MOST_TRIPS_TIMES_ARCS = 600_000_000
# Orders have no sample to fall back on, so they are given longer.
MOST_ORDERS_TIMES_ARCS = 2_000_000_000
# Where every vertex is a station nearly every arc is a route by itself, and tracing adds little.
MOST_IF_ALL_ARE_STATIONS = 5_000_000
# About half of what can be done, so that time is left to use the routes.
TRACED_PER_SECOND = 20_000_000


class Routes:
    """Robots may take any path. That is the truth for a controller that reroutes, and a bound for any other."""

    is_traced = False
    # Whether each lane is a route by itself. Any path is then a chain of trips, and nothing needs tracing.
    is_lane_by_lane = False

    def __init__(self, network: Network, orders: Orders | None) -> None:
        self.network, self.orders = network, orders
        self.is_used: Bools = np.ones(len(network.heads), np.bool_)
        # Of the orders: the first trips that begin at each vertex, the trips that end there, and all last trips.
        self._first: dict[int, Trips] = defaultdict(int)
        self._ending: dict[int, Trips] = defaultdict(int)
        self._last: Trips = 0
        if orders is not None:
            for number, trip in enumerate(orders.trips):
                self._ending[trip.goal] |= 1 << number
            for numbers in orders.of_robot:
                self._first[orders.trips[numbers[0]].start] |= 1 << numbers[0]
                self._last |= 1 << numbers[-1]

    @cached_property
    def entrances(self) -> Ints:
        """Where robots are set down."""
        return self.network.rule_set.stations if self.orders is None else ints(sorted(self._first))

    def on(self, arc: int) -> Trips:
        if self.orders is None:
            return 1
        return ((1 << len(self.orders.trips)) - 1) & ~self._ending.get(int(self.network.tails[arc]), 0)

    def beginning(self, vertex: int) -> Trips:
        """The trips of a robot that is set down on a vertex."""
        return int(self.network.is_station[vertex]) if self.orders is None else self._first.get(vertex, 0)

    def continued(self, vertex: int, trips: Trips) -> Trips:
        """The trips that a robot may be on once it has come to a vertex, where one may end and the next begin."""
        if self.orders is None:
            return trips | self.beginning(vertex)
        ended = trips & self._ending.get(vertex, 0) & ~self._last
        return trips & ~ended | ended << 1

    def finished(self, vertex: int) -> Trips:
        """The orders that end at a vertex and have none to follow."""
        return self._ending.get(vertex, 0) & self._last


class CheapestRoutes(Routes):
    """Every cheapest path of the orders, or from the stations to every other.

    Given `origins`, only the routes from those stations are traced, and only to the `reach` nearest vertices.
    """

    is_traced = True

    def __init__(
        self, network: Network, orders: Orders | None, origins: Ints | None = None, reach: int | None = None
    ) -> None:
        super().__init__(network, orders)
        if orders is None:
            self.entrances = origins = network.rule_set.stations if origins is None else origins
            goals = np.full(len(origins), -1, np.int32)
            self._first = {origin: 1 << trip for trip, origin in enumerate(origins.tolist())}
        else:
            origins, goals = ints([trip.start for trip in orders.trips]), ints([trip.goal for trip in orders.trips])
        self.origins = origins
        self._table = np.zeros((len(network.heads), len(origins) // 8 + 1), np.uint8)
        self.is_used = np.zeros(len(network.heads), np.bool_)
        stations, used = network.is_station.view(np.uint8), self.is_used.view(np.uint8)
        total, self.route_count = network.paths.trace(
            network.lengths, origins, goals, stations, reach or network.size, self._table, used
        )
        self.mean_length = total / self.route_count if self.route_count else 0.0
        self._on: dict[int, Trips] = {}
        starting: dict[int, Trips] = defaultdict(int)
        for trip, origin in enumerate(origins.tolist()):
            starting[origin] |= 1 << trip
        for arc, trips in drop_doubling_back(network, self.on, starting, self._may_end).items():
            self._on[arc], self.is_used[arc] = trips, bool(trips)

    def on(self, arc: int) -> Trips:
        if arc not in self._on:
            self._on[arc] = int.from_bytes(self._table[arc].tobytes(), "little")
        return self._on[arc]

    def beginning(self, vertex: int) -> Trips:
        return self._first.get(vertex, 0)

    def _may_end(self, vertex: int) -> Trips:
        if self.orders is None:
            return EVERY_TRIP if self.network.is_station[vertex] else 0
        return self._ending.get(vertex, 0)


def fixed_routes(network: Network, orders: Orders | None, has_seconds: HasSeconds = no_hurry) -> Routes:
    """The cheapest routes; or all paths, which include them, where there are too many to trace in time."""
    rule_set = network.rule_set
    work = (len(rule_set.stations) if orders is None else len(orders.trips)) * len(network.heads)
    are_all_stations = orders is None and len(rule_set.stations) == network.size - np.count_nonzero(rule_set.closed)
    # A lane that is as long as it is drawn has no shortcut.
    is_lane_by_lane = are_all_stations and not rule_set.rules.lane_lengths
    most = MOST_TRIPS_TIMES_ARCS if orders is None else MOST_ORDERS_TIMES_ARCS
    most = MOST_IF_ALL_ARE_STATIONS if is_lane_by_lane else most
    if work <= most and has_seconds(work / TRACED_PER_SECOND):
        return CheapestRoutes(network, orders)
    routes = Routes(network, orders)
    routes.is_lane_by_lane = is_lane_by_lane
    return routes


def each_trip(trips: Trips) -> Iterator[int]:
    while trips:
        yield (trips & -trips).bit_length() - 1
        trips &= trips - 1
