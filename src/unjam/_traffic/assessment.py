"""Puts the hazards of a site together, and gives the verdict for one controller."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from unjam._analysis.under_rules.capacity import capacity_bounds
from unjam._graph import inner
from unjam._graph.arrays import ints
from unjam._rules.holding import Holding, Stance
from unjam._rules.rule_set import RuleSet
from unjam._traffic import room, verdict
from unjam._traffic.budget import HasSeconds, no_hurry
from unjam._traffic.examples.finder import Finder
from unjam._traffic.examples.replay import Replay
from unjam._traffic.hazards import cut_off, single_points
from unjam._traffic.hazards.deadlock import deadlock
from unjam._traffic.hazards.groups import Groups
from unjam._traffic.hazards.in_the_way import in_the_way
from unjam._traffic.left_out import left_out
from unjam._traffic.results import AuditResult, Hazard
from unjam._traffic.routes.network import Network
from unjam._traffic.routes.orders import Orders
from unjam._traffic.routes.routes import TRACED_PER_SECOND, CheapestRoutes, Routes, fixed_routes
from unjam._traffic.waits.cycles import short_cycles
from unjam._traffic.waits.stands import Stands
from unjam._traffic.waits.waits import Waits

# Microseconds of search for the capacity, where it is the answer and where it is an aside.
PLANNER_BUDGET, ASIDE_BUDGET = 4_000_000, 20_000
# Where there are too many routes to trace, examples come from this many stations, each with this many goals.
SAMPLED_ORIGINS, SAMPLED_GOALS = 63, 200


def assess(
    rule_set: RuleSet, robots: int | None, orders: Orders | None, controller: str, has_seconds: HasSeconds = no_hurry
) -> AuditResult:
    """A lack of time cuts the searches short. The bounds stay true, and may part."""
    site = _Site(rule_set, orders, controller, has_seconds)
    network, names = site.network, inner.names(rule_set.layout)
    # The aside is never cut short: for rerouting, a looser upper bound would let a larger fleet pass.
    capacity, capacity_at_most = capacity_bounds(rule_set, ASIDE_BUDGET)
    if controller == "planner" and capacity < capacity_at_most and has_seconds(PLANNER_BUDGET / 1e6):
        capacity, capacity_at_most = capacity_bounds(rule_set, PLANNER_BUDGET)
    points = single_points.between_stations(site.groups)
    parted = cut_off.between_stations(site.idle_finder(None), site.groups, points)
    is_parted = len(site.groups.all) > 1 or parted.example is not None
    impossible = []
    if orders is not None:
        impossible = [number for number, trip in enumerate(orders.trips) if not network.leads_to(*trip[1:])]
        points = single_points.of_orders(network, orders)
    findings = AuditResult(
        safe=None,
        robots=robots if orders is None else len(orders.names),
        controller=controller,
        limit=0,
        limited_by="",
        deadlock=site.deadlock(),
        in_the_way=site.in_the_way(),
        cut_off=parted if orders is None else cut_off.of_orders(site.idle_finder(orders), orders, impossible),
        capacity=capacity,
        capacity_at_most=capacity_at_most,
        room=room.at_most(rule_set),
        well_formed=False if is_parted else True if parted.lower_bound is None else None,
        stations=names.view(rule_set.stations),
        parking=names.view(rule_set.parking),
        has_orders=orders is not None,
        unreachable=site.groups.unreachable(),
        impossible_orders=tuple(
            (orders.names[robot], names.name(start), names.name(goal))
            for number in impossible
            if orders
            for robot, start, goal in [orders.trips[number]]
        ),
        single_points=points.named(network),
        left_out=left_out(site.on_routes.stands, controller, points.is_complete),
    )
    # The capacity knows nothing of what a robot on a closed vertex holds for ever.
    starts = [orders.trips[own[0]].start for own in orders.of_robot] if orders else []
    holds_for_ever = any(rule_set.closed[start] and len(site.holding.holds(Stance((start,)))) > 1 for start in starts)
    return verdict.decided(findings, room.at_least(rule_set), 0 if holds_for_ever else capacity)


class _Site:
    def __init__(self, rule_set: RuleSet, orders: Orders | None, controller: str, has_seconds: HasSeconds) -> None:
        self.orders, self.controller, self.has_seconds = orders, controller, has_seconds
        self.network, self.holding = Network(rule_set), Holding(rule_set)
        self.groups = Groups(self.network)
        self.on_routes = self._finder(fixed_routes(self.network, orders, has_seconds), cheapest=True)

    def deadlock(self) -> Hazard:
        found, routes = deadlock(self.on_routes), self.on_routes.stands.routes
        if routes.is_traced or routes.is_lane_by_lane or self.orders or found.lower_bound is None:
            return found
        sampled = deadlock(self._sample) if self._has_time_for_a_sample() else found
        best = min(sampled, found, key=lambda hazard: hazard.robots or np.inf)
        return replace(best, lower_bound=found.lower_bound, all_places=False)

    def in_the_way(self) -> Hazard:
        if self.on_routes.stands.routes.is_traced or self.orders:
            return in_the_way(self.on_routes)
        if not self.network.is_parking.any():
            return Hazard()
        sampled = in_the_way(self._sample) if self._has_time_for_a_sample() else Hazard()
        return replace(sampled, lower_bound=2, all_places=False)

    def idle_finder(self, orders: Orders | None) -> Finder:
        """Robots come to rest as the controller drives them. That decides what they hold only if they have a past."""
        rule_set, is_fixed = self.network.rule_set, self.controller == "fixed-routes"
        has_past = bool(rule_set.vehicle_length or rule_set.blocks)
        if orders is self.orders and (is_fixed or not (orders or has_past)):
            return self.on_routes
        if is_fixed and has_past:
            return self._finder(fixed_routes(self.network, None, self.has_seconds), cheapest=True)
        return self._finder(Routes(self.network, orders), cheapest=False)

    def _has_time_for_a_sample(self) -> bool:
        return self.has_seconds(SAMPLED_ORIGINS * len(self.network.heads) / TRACED_PER_SECOND)

    @cached_property
    def _sample(self) -> Finder:
        """The routes from the stations nearest to a short cycle."""
        network = self.network
        stations = network.rule_set.stations
        cycles = short_cycles((waits := Waits(self.on_routes.stands)).graph, 1, has_seconds=self.has_seconds).cycles
        centre = int(waits.vertex_of[cycles[0][0]] if cycles else stations[0])
        nearest = network.flood(network.backwards, centre)[1]
        origins = ints(nearest[network.is_station[nearest]][:SAMPLED_ORIGINS])
        reach = min(SAMPLED_GOALS * network.size // len(stations), network.size)
        return self._finder(CheapestRoutes(network, None, origins, reach), cheapest=True)

    def _finder(self, routes: Routes, cheapest: bool) -> Finder:
        return Finder(
            Stands(routes, self.holding), Replay(self.network.rule_set, routes.orders, cheapest), self.has_seconds
        )
