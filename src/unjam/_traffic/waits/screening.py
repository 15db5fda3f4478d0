"""The bound on deadlocks alone, without examples: quick enough to ask of every candidate for a cure."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from unjam._graph import inner
from unjam._graph.arrays import Bools, ints
from unjam._rules.holding import Holding
from unjam._rules.rule_set import RuleSet
from unjam._traffic.budget import HasSeconds, no_hurry
from unjam._traffic.routes.network import Network
from unjam._traffic.routes.orders import Orders
from unjam._traffic.routes.routes import CheapestRoutes, fixed_routes
from unjam._traffic.waits.cycles import short_cycles
from unjam._traffic.waits.stands import Stands
from unjam._traffic.waits.waits import Waits

SAMPLE_SIZE = 16


class Screening(NamedTuple):
    # No smaller fleet can deadlock; None if none can. `audit` may prove more, above all for orders, where it also
    # asks whether the stands of a cycle belong to different robots.
    lower_bound: int | None
    # The vertices of short cycles in the order of waiting, shortest first.
    cycles: list[list[int]]
    # The mean length of the routes, and how many pairs of stations, or orders, have one. Where there are too many to
    # trace, both are those of a fixed sample.
    mean_trip: float
    route_count: int
    # For each of the layout's arcs, whether a route may use it.
    is_used: Bools


def screen(
    rule_set: RuleSet,
    is_open: Bools | None = None,
    orders: Orders | None = None,
    *,
    longest: int | None = None,
    most: int = 1000,
    holding: Holding | None = None,
    has_seconds: HasSeconds = no_hurry,
) -> Screening:
    """List up to `most` cycles of up to `longest` robots, with only the arcs that `is_open` keeps.

    `is_open` has an entry for each of ``inner.arcs(layout).neighbours``. Passing the rule set's `holding` again and
    again saves working it out afresh.
    """
    network = Network(rule_set, is_open)
    routes = fixed_routes(network, orders, has_seconds)
    waits = Waits(Stands(routes, holding or Holding(rule_set)))
    lower_bound, cycles, _ = short_cycles(waits.graph, most, longest, has_seconds)
    lower_bound = lower_bound if waits.stands.has_all_stances else 2
    is_used = np.zeros(len(inner.arcs(rule_set.layout).neighbours), np.bool_)
    is_used[network.kept] = routes.is_used
    if not isinstance(routes, CheapestRoutes):
        routes = _sample(network, orders)
    vertices = [waits.vertex_of[cycle].tolist() for cycle in cycles]
    return Screening(lower_bound, vertices, routes.mean_length, routes.route_count, is_used)


def _sample(network: Network, orders: Orders | None) -> CheapestRoutes:
    if orders is None:
        stations = network.rule_set.stations
        return CheapestRoutes(network, None, ints(stations[:: len(stations) // SAMPLE_SIZE + 1]))
    return CheapestRoutes(network, replace(orders, trips=orders.trips[:SAMPLE_SIZE]))
