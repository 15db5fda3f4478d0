"""A quick estimate of the cure that some directions of the lanes lead to.

It is exact on a *plain* site, whose only rules are mutexes on vertices that do not overlap. Elsewhere it is hopeful.
"""

from __future__ import annotations

import math
from collections import defaultdict
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from unjam._graph.adjacency import Adjacency
from unjam._graph.arrays import AnyArray, Bools, Ints, ints
from unjam._traffic.cures.effort import Effort
from unjam._traffic.cures.lanes.merging_kernel import Merging
from unjam._traffic.cures.lanes.roads import NO_ARC, Usage
from unjam._traffic.cures.problem import Cure, Problem
from unjam._traffic.routes.network import strong_components

# Up to this many trips times arcs, all routes are traced for each estimate. Beyond, a sample of about this size gives
# the detour, and every open lane counts as used.
MOST_TO_TRACE, SAMPLE = 60_000, 20_000
NEAR_STATIONS = 8
# What one merging of cycles may follow: so many arcs, about a fifth of a second, and so many for each of the site's.
MOST_ARCS, ARCS_PER_ARC = 40_000_000, 100
# In vertices of mutexes: what it costs to leave any vertex without a way in or out, and each such vertex.
STRANDING, STRANDED_VERTEX = 4.0, 0.05
# In penalties: what it costs to pass the limit on the detour, and to pass it by as much again.
TOO_LONG, EXCESS = 0.5, 20.0


class Aim(NamedTuple):
    fleet: int
    # In vertices of mutexes, for each place that the shortest cycle lacks, and each parking place that is lacking.
    penalty: float
    # Whether every open lane may count as used, and the detour be left out. That spares tracing the routes.
    is_rough: bool = False


class Estimate(NamedTuple):
    is_open: Bools
    # What annealing minimises: vertices in mutexes, the detour, and a penalty for all that is still wrong.
    cost: float
    # As a Rank begins; None unless this looks like a cure.
    rank: tuple[bool, int, float, int] | None
    place: Ints
    # For each arc, whether it is on a cycle that is too short.
    is_troubled: AnyArray

    def beats(self, other: Estimate | None) -> bool:
        return self.rank is not None and (other is None or other.rank is None or self.rank < other.rank)


class Model:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.roads = problem, problem.roads
        roads, network = self.roads, self.roads.network
        is_traced = problem.orders is not None or len(roads.origins) * len(network.heads) <= MOST_TO_TRACE
        self._trips = roads.sample(len(roads.origins) * len(network.heads) if is_traced else SAMPLE)
        self.is_traced = len(self._trips) == len(roads.origins)
        self._first_place = self._places([each.vertices for each in problem.rule_set.exclusions if each.mutex])
        is_start = network.mask(problem.starts).view(np.uint8)
        self._merging = Merging(network.tails, network.heads, roads.reverse, self._first_place, is_start)
        self._units_to_trace = 15 + len(self._trips) * (len(network.heads) + 2 * network.size) / 90
        self._usage = lru_cache(max(2_000_000 // (len(network.heads) + 1) // (len(self._trips) // 8 + 3), 2))(
            self._trace
        )
        # The larger the site, the less one lane does to the mean.
        self._detour_weight = max(1.0, network.size / 100)
        self._length = self._trace(np.ones(len(network.heads), np.bool_).tobytes()).total_length or 1.0

    @cached_property
    def is_plain(self) -> bool:
        rule_set = self.problem.rule_set
        members = [vertex for each in rule_set.exclusions for vertex in each.vertices]
        has_tails = rule_set.vehicle_length > self.roads.network.lengths.min(initial=np.inf)
        has_others = rule_set.blocks or rule_set.no_stop.any() or any(each.arcs for each in rule_set.exclusions)
        return not (has_tails or has_others or rule_set.rules.radius) and len(members) == len(set(members))

    def estimate(self, is_open: Bools, aim: Aim, effort: Effort) -> Estimate | None:
        """None if a station loses a way."""
        effort.spend(40 + len(is_open) / 30)
        if (stranded := self.roads.stranded(is_open)) is None:
            return None
        needs_parking = self.problem.orders is None and self.problem.parking_needed(aim.fleet) > 0
        needs_routes = needs_parking or not aim.is_rough or self.problem.max_detour < math.inf
        usage = self._routes(is_open, effort) if needs_routes else None
        merging = self._merging
        is_used = usage.is_used if usage and self.is_traced else is_open & self.may_be_used
        is_closed = self._close(is_used, aim.fleet, aim.penalty, effort)
        place = np.array(merging.place if is_closed else merging.best_place)
        lacking = self._parking_lacking(usage, place, aim.fleet) if usage and needs_parking else 0
        detour = round(usage.total_length / self._length, 9) if usage else 1.0
        cost = merging.cost + aim.penalty * lacking + self._detour_weight * detour
        cost += STRANDING + STRANDED_VERTEX * stranded if stranded else 0
        is_too_long = detour > self.problem.max_detour
        cost += aim.penalty * (TOO_LONG + EXCESS * (detour / self.problem.max_detour - 1)) if is_too_long else 0
        rank = (stranded > 0, merging.mutex_vertices, detour, len(is_open) - int(np.count_nonzero(is_open)))
        is_cure = is_closed and not lacking and not is_too_long
        return Estimate(is_open, cost, rank if is_cure else None, place, np.array(merging.is_troubled))

    def cure(self, is_open: Bools, place: Ints) -> Cure:
        """Without its marks."""
        members = defaultdict(set)
        for vertex in np.flatnonzero(np.bincount(place)[place] > 1).tolist():
            members[int(place[vertex])].add(vertex)
        grown = np.unique(place[self._first_place != self._first_place[place]]).tolist()
        return Cure(frozenset(np.flatnonzero(~is_open).tolist()), frozenset(frozenset(members[each]) for each in grown))

    def refined(self, cure: Cure, fleet: int, effort: Effort) -> Cure:
        """For the true routes, if every open lane has counted as used. They often need less."""
        roads, network = self.roads, self.roads.network
        if not self.is_plain or self.problem.orders is not None or len(roads.measured) < len(roads.origins):
            return cure
        is_open = self.problem.is_open(cure.shut)
        # No route enters a corridor that is shut further on, unless it ends there.
        ways_out = np.bincount(network.tails[is_open & self.may_be_used], minlength=network.size)
        is_open |= ~self.may_be_used | ((ways_out == 1) & ~roads.is_end)[network.heads]
        effort.spend(len(roads.origins) * len(is_open) / 40)
        is_closed = self._close(roads.usage(is_open, roads.measured).is_used, fleet, 0, effort)
        return self.cure(is_open, np.array(self._merging.place)) if is_closed else cure

    def meets_head_on(self, cure: Cure, near: int, effort: Effort) -> bool:
        """Whether the routes of the stations `near` a vertex are enough to use a lane both ways outside all mutexes."""
        roads, network, is_open = self.roads, self.roads.network, self.problem.is_open(cure.shut)
        nearest = network.flood(network.backwards, near, ~is_open)[1]
        trips = np.searchsorted(roads.origins, nearest[network.is_station[nearest]][:NEAR_STATIONS])
        is_used = roads.usage(is_open, ints(trips)).is_used
        effort.spend(100 + len(is_used) * (len(trips) + 3) / 50)
        place = self._first_place.copy()
        for mutex in map(list, cure.mutexes):
            place[mutex] = network.size + mutex[0]
        is_two_way = is_used & (roads.reverse != NO_ARC) & is_used[roads.reverse]
        tails, heads = network.tails[is_two_way], network.heads[is_two_way]
        return bool(((place[tails] != place[heads]) & (self._first_place[tails] != self._first_place[heads])).any())

    @cached_property
    def may_be_used(self) -> Bools:
        """All arcs but those of spurs without a station."""
        network, is_end = self.roads.network, self.roads.is_end
        neighbours = [set(row) for row in _lanes(network.tails, network.heads, network.size).rows()]
        is_kept = np.ones(network.size, np.bool_)
        tips = [vertex for vertex, row in enumerate(neighbours) if len(row) == 1]
        for tip in tips:
            if len(neighbours[tip]) == 1 and not is_end[tip]:
                is_kept[tip] = False
                tips.append(neighbours[tip].pop())
                neighbours[tips[-1]].remove(tip)
        return np.asarray(is_kept[network.tails] & is_kept[network.heads])

    def _close(self, is_used: Bools, fleet: int, penalty: float, effort: Effort) -> bool:
        """Every search for a cycle through a huge mutex follows all of its arcs, so their number is limited."""
        merging, work = self._merging, self._merging.work
        most_arcs = MOST_ARCS + ARCS_PER_ARC * len(is_used)
        is_closed = merging.close(is_used.view(np.uint8), fleet, self.problem.orders is not None, penalty, most_arcs)
        effort.spend(30 + max((merging.work - work) / 100, (most_arcs - merging.arcs_left) / 300))
        return is_closed

    def _routes(self, is_open: Bools, effort: Effort) -> Usage:
        known = self._usage.cache_info().misses
        usage = self._usage(is_open.tobytes())
        effort.spend(self._units_to_trace * (self._usage.cache_info().misses - known))
        return usage

    def _trace(self, is_open: bytes) -> Usage:
        return self.roads.usage(np.frombuffer(is_open, np.bool_), self._trips)

    def _places(self, groups: list[tuple[int, ...]]) -> Ints:
        """For each vertex, the least that a chain of overlapping groups joins it to."""
        pairs = ints([(group[0], vertex) for group in groups for vertex in group[1:]]).reshape(-1, 2)
        component = strong_components(_lanes(pairs[:, 0], pairs[:, 1], self.problem.size))
        return ints(np.unique(component, return_index=True)[1][component])

    def _parking_lacking(self, usage: Usage, place: Ints, fleet: int) -> int:
        """A robot may be idle in a place that no route leaves, but for those that begin on its own vertex."""
        network, parking = self.roads.network, self.problem.rule_set.parking
        leaving = np.flatnonzero(usage.is_used & (place[network.tails] != place[network.heads]))
        passing = np.zeros((network.size, usage.table.shape[1]), np.uint8)
        np.bitwise_or.at(passing, place[network.tails[leaving]], usage.table[leaving])
        is_free = ~(passing[place[parking]] & self._other_trips).any(axis=1)
        return max(self.problem.parking_needed(fleet) - len(set(place[parking[is_free]].tolist())), 0)

    @cached_property
    def _other_trips(self) -> AnyArray:
        """For each parking place, a row with the bits of the trips that begin elsewhere."""
        origins = np.full(8 * (len(self._trips) // 8 + 1), -1)
        origins[: len(self._trips)] = self.roads.origins[self._trips]
        return np.packbits(self.problem.rule_set.parking[:, None] != origins, axis=1, bitorder="little")


def _lanes(tails: AnyArray, heads: AnyArray, size: int) -> Adjacency:
    return Adjacency.build(np.column_stack([tails, heads]), size, both_ways=True)
