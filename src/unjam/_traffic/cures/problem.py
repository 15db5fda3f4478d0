"""What a cure is, what it must leave as it was, and which of two is the better. Here a vertex is an index."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from unjam._graph import inner
from unjam._graph.arrays import Bools, ints
from unjam._graph.layout import Layout
from unjam._graph.rules import Mutex
from unjam._graph.sources import Source
from unjam._rules.rule_set import RuleSet
from unjam._traffic.cures.lanes.roads import Roads
from unjam._traffic.cures.room import fit_at_once
from unjam._traffic.routes.orders import Orders


class Cure(NamedTuple):
    # Arcs of the site's Network. The other direction of each stays open.
    shut: frozenset[int] = frozenset()
    mutexes: frozenset[frozenset[int]] = frozenset()
    no_parking: frozenset[int] = frozenset()

    @property
    def mutex_vertices(self) -> int:
        return len(frozenset().union(*self.mutexes))

    def merged(self, groups: Iterable[Iterable[int]]) -> Cure:
        """With a mutex on each group, which takes in those of the cure that it overlaps."""
        mutexes = set(self.mutexes)
        for group in map(frozenset, groups):
            overlapped = {mutex for mutex in mutexes if not mutex.isdisjoint(group)}
            mutexes -= overlapped
            mutexes.add(group.union(*overlapped))
        return self._replace(mutexes=frozenset(mutex for mutex in mutexes if len(mutex) > 1))

    def marked(self, vertices: Iterable[int]) -> Cure:
        return self._replace(no_parking=self.no_parking.union(vertices))


NO_CHANGE = Cure()


class Rank(NamedTuple):
    """The lower, the better. No change that is added to a cure lowers any of these."""

    # Whether a vertex that no trip needs is left without a way in or out.
    strands: bool
    mutex_vertices: int
    detour: float
    marks: int
    one_way_lanes: int


class Problem:
    def __init__(
        self, rule_set: RuleSet, robots: int, orders: Orders | None, controller: str, max_detour: float = math.inf
    ) -> None:
        self.rule_set, self.robots, self.orders, self.controller = rule_set, robots, orders, controller
        self.size, self.max_detour = len(rule_set.layout), max_detour
        self.starts = [] if orders is None else [orders.trips[own[0]].start for own in orders.of_robot]
        # Where no parking places are named, the last goal of an order is one.
        self.parking = set(rule_set.parking.tolist())
        if orders is not None and rule_set.rules.parking is None:
            self.parking.update(goal for goal in self._last_goals() if not rule_set.closed[goal])
        self._exclusions = [each.vertices for each in rule_set.exclusions if len(each.vertices) > 1]
        self._stranded = lru_cache(20_000)(lambda shut: self.roads.stranded(self.is_open(shut)))
        self._on_routes = lru_cache(4)(lambda shut: self.roads.on_routes(self.is_open(shut)))
        self.detour = lru_cache(20_000)(lambda shut: round(self.roads.detour(self.is_open(shut)), 9) if shut else 1.0)

    @cached_property
    def roads(self) -> Roads:
        return Roads(self.rule_set, self.orders)

    def is_open(self, shut: frozenset[int]) -> Bools:
        is_open = np.ones(len(self.roads.network.heads), np.bool_)
        is_open[list(shut)] = False
        return is_open

    def rank(self, cure: Cure) -> Rank:
        strands = bool(cure.shut and self._stranded(cure.shut))
        return Rank(strands, cure.mutex_vertices, self.detour(cure.shut), len(cure.no_parking), len(cure.shut))

    def best(self, *cures: Cure | None) -> Cure | None:
        return min((cure for cure in cures if cure is not None), key=self.rank, default=None)

    def allows(self, cure: Cure, fleet: int) -> bool:
        """Whether all stations keep ways that are short enough, and the fleet has a spare place and enough parking."""
        if not self.may_allow(cure, fleet):
            return False
        if self.orders is not None or not cure.mutexes:
            return True
        # A place that no route passes is of no use to the fleet.
        on_routes = self._on_routes(cure.shut) & self.rule_set.may_stand
        return self._fit(np.flatnonzero(on_routes).tolist(), cure, fleet + 1) > fleet

    def may_allow(self, cure: Cure, fleet: int) -> bool:
        """The part of `allows` that no further change can mend."""
        if cure.shut and self._stranded(cure.shut) is None:
            return False
        if self.max_detour < math.inf and self.detour(cure.shut) > self.max_detour:
            return False
        if any(len(mutex.intersection(self.starts)) > 1 for mutex in cure.mutexes):
            return False
        if cure.mutexes and self._fit(self._stops, cure, fleet + 1) <= fleet:
            return False
        needed = self.parking_needed(fleet)
        return not (cure.mutexes or cure.no_parking) or self.parking_left(cure, needed) >= needed

    def parking_needed(self, fleet: int) -> int:
        """A place for each robot; or all that there are, if they are fewer."""
        return min(fleet, self._parking_at_first)

    def parking_left(self, cure: Cure, enough: int) -> int:
        """How many robots can be idle at once."""
        return self._fit(self.parking - cure.no_parking, cure, enough)

    def cured(self, cure: Cure) -> tuple[RuleSet, Orders | None]:
        """The site with the cure among its lanes and rules, and the orders as they end there."""
        layout, rules, orders = self.rule_set.layout, self.rule_set.rules, self.orders
        names = inner.names(layout)
        added = [Mutex(names.names(ints(members))) for members in sorted(map(sorted, cure.mutexes))]
        rules = replace(rules, mutexes=[*rules.mutexes, *added]) if added else rules
        if cure.no_parking:
            rules = replace(rules, parking=names.names(ints(sorted(self.parking - cure.no_parking))))
            if orders is not None:
                stays = zip(orders.stays, self._last_goals(), strict=True)
                orders = replace(orders, stays=tuple(stay and goal not in cure.no_parking for stay, goal in stays))
        site = replace(inner.site(layout), rules=rules)
        if cure.shut:
            pairs = inner.arcs(layout).pairs()
            shut = np.arange(len(pairs))[self.roads.network.kept][list(cure.shut)]
            layout = Layout(Source(names, np.delete(pairs, shut, axis=0), True, replace(site, approximation=None)))
        else:
            layout = inner.with_site(layout, site)
        return RuleSet(layout, rules), orders

    def first_robots(self, count: int) -> Problem:
        """The same site, with the orders of fewer robots."""
        assert self.orders is not None
        names, trips, stays = self.orders.names, self.orders.trips, self.orders.stays
        orders = Orders(names[:count], tuple(trip for trip in trips if trip.robot < count), stays[:count])
        return Problem(self.rule_set, count, orders, self.controller, self.max_detour)

    def without_idling(self) -> Problem:
        """The same site and trips, if no robot stays on the floor but those that cannot move."""
        rule_set = RuleSet(self.rule_set.layout, replace(self.rule_set.rules, parking=()))
        orders = self.orders and replace(self.orders, stays=tuple(rule_set.closed[self.starts].tolist()))
        return Problem(rule_set, self.robots, orders, self.controller, self.max_detour)

    def with_max_detour(self, max_detour: float) -> Problem:
        return Problem(self.rule_set, self.robots, self.orders, self.controller, max_detour)

    def _last_goals(self) -> list[int]:
        assert self.orders is not None
        return [self.orders.trips[own[-1]].goal for own in self.orders.of_robot]

    def _fit(self, vertices: Collection[int], cure: Cure, enough: int) -> int:
        return fit_at_once(vertices, [*self._exclusions, *cure.mutexes], enough)

    @cached_property
    def _stops(self) -> list[int]:
        return list(np.flatnonzero(self.rule_set.may_stand).tolist())

    @cached_property
    def _parking_at_first(self) -> int:
        return self.parking_left(NO_CHANGE, len(self.parking))
