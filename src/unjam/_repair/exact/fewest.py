"""The fewest lanes, between any two vertices, with or without new vertices."""

from __future__ import annotations

import math
import time
from itertools import combinations

import numpy as np

from unjam._analysis.structure.decomposition import decompose
from unjam._graph import inner
from unjam._graph.arrays import Ints
from unjam._graph.layout import Layout, one_way_pairs, two_way_version
from unjam._repair.common.goal import IMPOSSIBLE, Goal, Repair
from unjam._repair.common.lanes import NO_LANES, extended, lane_array, pairs_among
from unjam._repair.common.one_way import has_traps, lanes_to_connect, open_traps
from unjam._repair.costed.cheapest import MOST_VERTICES_TO_SEARCH, cheapest_lanes
from unjam._repair.costed.greedy import without_spare_lanes
from unjam._repair.costed.pool import Pool
from unjam._repair.exact.corridor_tree import HOLES_FOR_SPURS
from unjam._repair.exact.linking import count_lanes, link
from unjam._repair.exact.one_hole import repair_for_one_hole


def fewest_lanes(layout: Layout, goal: Goal) -> Repair:
    if goal.is_met(layout):
        return Repair(NO_LANES, 0)
    if len(layout) < 4:
        return _try_everything(layout, goal)
    if not goal.rotations and not goal.holes(layout):
        return IMPOSSIBLE
    repair = _for_one_way_lanes(layout, goal) if inner.has_one_way(layout) else _for_two_way_lanes(layout, goal)
    is_settled = repair.lanes is None or len(repair.lanes) == repair.lower_bound
    if is_settled or len(layout) > MOST_VERTICES_TO_SEARCH or not goal.seconds_left():
        return repair
    return cheapest_lanes(layout, goal, Pool.of(layout, pairs_among(np.arange(len(layout)))), repair)


def least_lanes(layout: Layout, goal: Goal) -> int:
    """A lower bound for a layout that lanes can repair, with no search and no `check` of one-way lanes."""
    bound = fewest_lanes(two_way_version(layout), goal.with_share_of_time(0)).lower_bound
    return max(int(bound), lanes_to_connect(layout) if has_traps(layout) else 0)


def _try_everything(layout: Layout, goal: Goal) -> Repair:
    pairs = list(combinations(range(len(layout)), 2))
    for count in range(1, len(pairs) + 1):
        for lanes in map(lane_array, combinations(pairs, count)):
            if goal.is_met(layout, lanes):
                return Repair(lanes, count)
    return IMPOSSIBLE


def _for_two_way_lanes(layout: Layout, goal: Goal) -> Repair:
    if goal.is_met(layout):
        return Repair(NO_LANES, 0)
    if not goal.rotations and goal.holes(layout) == 1:
        return repair_for_one_hole(layout, goal)
    lanes = link(layout, goal)
    return Repair(lanes, len(lanes))


def _for_one_way_lanes(layout: Layout, goal: Goal) -> Repair:
    """Where robots can get everywhere and have a hole, directions do not matter. They never help."""

    def two_way_lanes(before: Ints) -> Ints:
        lanes = _for_two_way_lanes(two_way_version(extended(layout, before)), goal).lanes
        assert lanes is not None
        return np.concatenate([before, lanes])

    lanes, bound, _ = _for_two_way_lanes(two_way_version(layout), goal)
    assert lanes is not None
    if has_traps(layout):
        bound = max(bound, lanes_to_connect(layout))
        traps_last = np.concatenate([lanes, open_traps(extended(layout, lanes))])
        lanes = min(two_way_lanes(open_traps(layout)), traps_last, key=len)
    if not goal.is_met(layout, lanes):
        lanes = _with_lanes_made_two_way(layout, goal, lanes)
    return Repair(without_spare_lanes(layout, goal, lanes) if len(lanes) > bound else lanes, bound)


def _with_lanes_made_two_way(layout: Layout, goal: Goal, lanes: Ints) -> Ints:
    """A full layout can only turn its cycles, and one-way lanes may leave too few. With all two-way, `lanes` work."""
    everything = np.concatenate([lanes, one_way_pairs(extended(layout, lanes))])
    fails, works = len(lanes), len(everything)
    while works - fails > 1 and goal.seconds_left():
        middle = (fails + works) // 2
        fails, works = (fails, middle) if goal.is_met(layout, everything[:middle]) else (middle, works)
    return everything[:works]


def fewest_with_vertices(layout: Layout, goal: Goal, max_vertices: int) -> tuple[Repair, list[tuple[int, int]]]:
    """The best repair, and each number of new vertices that saves lanes, with its number of lanes.

    A new vertex is one more part to join, and one more hole.
    """
    best, bound = IMPOSSIBLE, math.inf
    trade_off: list[tuple[int, int]] = []
    two_way = two_way_version(layout)
    joins = lanes_to_connect(layout) if has_traps(layout) else decompose(layout).part_count - 1
    quickest = math.inf
    for vertices in range(max_vertices + 1):
        began, fewest = time.monotonic(), trade_off[-1][1] if trade_off else math.inf
        # Every new vertex takes a lane of its own. A construction cannot be cut short, so it needs time to spare.
        if joins + vertices >= fewest or (trade_off and goal.seconds_left() <= quickest / 2):
            bound = min(bound, joins + vertices)
            break
        if vertices and goal.holes(layout) + vertices >= HOLES_FOR_SPURS and not has_traps(layout):
            count: float = count_lanes(two_way, goal, vertices)
            repair = Repair(None, count)
        else:
            share = goal.with_share_of_time(0.5) if vertices < max_vertices else goal
            repair = fewest_lanes(extended(layout, new_vertices=vertices), share)
            count = math.inf if repair.lanes is None else len(repair.lanes)
        bound, quickest = min(bound, repair.lower_bound), min(quickest, time.monotonic() - began)
        if count < fewest:
            best = repair._replace(new_vertices=vertices)
            trade_off.append((vertices, int(count)))
    if best.lanes is None and trade_off:
        best = best._replace(lanes=fewest_lanes(extended(layout, new_vertices=best.new_vertices), goal).lanes)
    return best._replace(lower_bound=bound), trade_off
