"""The ways to repair a plain layout, each brought to one form of answer."""

from __future__ import annotations

import math
from itertools import chain

import numpy as np

from unjam._analysis.check import structural_check
from unjam._errors import InputError
from unjam._graph import inner
from unjam._graph.arrays import Bools, Ints
from unjam._graph.layout import Layout, is_plain_grid
from unjam._repair.common.goal import Goal, Repair
from unjam._repair.common.lanes import NO_LANES, extended, lane_array
from unjam._repair.costed.cells import fewest_cells, with_everything_cleared
from unjam._repair.costed.cheapest import cheapest_lanes
from unjam._repair.costed.clearing import Walls
from unjam._repair.costed.pool import Pool
from unjam._repair.exact.fewest import fewest_lanes, fewest_with_vertices, least_lanes
from unjam._repair.exact.shorter import shortened
from unjam._repair.finding import Finding, Remark, Utmost
from unjam._repair.rebuilding import WithCells, WithLanes, with_cells_cleared
from unjam._repair.result import TradeOff
from unjam._repair.siting.allowed import Allowed, Limits, allowed_lanes
from unjam._repair.siting.ground import Ground
from unjam._repair.siting.plain import Plain

# Where nothing keeps clear with this many more vertices than a free choice takes, yet more are unlikely to help.
_SPARE_VERTICES = 3


def with_lanes(plain: Plain, goal: Goal, limits: Limits) -> Finding:
    """The fewest or cheapest lanes that keep the limits."""
    if limits.lists_lanes:
        return _from_a_list(plain, plain.ground, goal, allowed_lanes(plain.ground, goal, limits), limits.max_edges)
    free = _with_any_lanes(plain, goal, limits.max_vertices)
    if not isinstance(free.rebuilt, WithLanes) or not free.rebuilt.obstacles(limits.avoid).any():
        return free
    return _around_obstacles(plain, goal, limits, free)


def _with_any_lanes(plain: Plain, goal: Goal, max_vertices: int) -> Finding:
    layout = plain.layout
    (lanes, bound, new_vertices), trade_off = fewest_with_vertices(layout, goal, max_vertices)
    if lanes is None:
        is_stuck = not goal.rotations and not goal.holes(layout) + max_vertices
        return Finding.counted(None, bound, Remark.NO_HOLE if is_stuck else Remark.TOO_FEW_VERTICES)
    if not new_vertices:
        lanes = shortened(layout, goal, lanes)
    finding = Finding.counted(WithLanes(*plain.carried_back(goal, lanes, new_vertices)), bound)
    if len(lanes) > bound and inner.has_one_way(layout) and not goal.holes(layout) + new_vertices:
        finding = finding.remarking(Remark.FULL_AND_ONE_WAY)
    return finding._replace(trade_off=tuple(TradeOff(*step) for step in trade_off) if max_vertices else ())


def _around_obstacles(plain: Plain, goal: Goal, limits: Limits, free: Finding) -> Finding:
    """Tries each number of new vertices; first as many as the `free` repair has, in case the time runs out."""
    assert free.rebuilt is not None
    usual = len(free.rebuilt.vertices)
    found: dict[int, Finding] = {}
    bound = math.inf
    for count in chain([usual], range(usual), range(usual + 1, limits.max_vertices + 1)):
        fewest = min((each.cost for used, each in found.items() if used < count and each.cost), default=math.inf)
        # Every new vertex takes a lane of its own.
        if max(count, free.lower_bound) >= fewest:
            if count > usual:
                break
            continue
        if found and (goal.deadline.has_passed() or (fewest == math.inf and count > usual + _SPARE_VERTICES)):
            bound = free.lower_bound
            break
        share = goal.with_share_of_time(0.5 if limits.max_vertices else 1)
        found[count] = _clear_with_vertices(plain, share, limits, count, fewest)
        bound = min(bound, found[count].lower_bound)

    best, steps = found.get(0, Finding.counted(None, 0)), list[TradeOff]()
    for count, each in sorted(found.items()):
        if each.cost is not None and (not steps or each.cost < steps[-1].edges):
            best = each
            steps.append(TradeOff(count, int(each.cost)))
    best = best._replace(lower_bound=bound, least_count=bound, trade_off=tuple(steps) if limits.max_vertices else ())
    return best.remarking(Remark.FEW_SPOTS_TRIED) if limits.max_vertices and not best.is_optimal else best


def _clear_with_vertices(plain: Plain, goal: Goal, limits: Limits, count: int, to_beat: float) -> Finding:
    """Put so many new vertices where a free choice of lanes would, and search the lanes that keep clear."""
    lanes, least, _ = fewest_lanes(extended(plain.layout, new_vertices=count), goal.with_share_of_time(0.3))
    if lanes is None or least >= to_beat:
        return Finding.counted(None, least)
    lanes, ground = plain.carried_back(goal, lanes, count)
    if count and not ground.obstacles(lanes, limits.avoid).any():
        return Finding.counted(WithLanes(lanes, ground), least)
    found = _from_a_list(plain, ground, goal, allowed_lanes(ground, goal, limits, lanes), None)
    # With new vertices, the search has ruled out nothing but these spots.
    return (
        found._replace(lower_bound=least, utmost=None)
        if count
        else found._replace(lower_bound=max(found.lower_bound, least))
    )


def _from_a_list(plain: Plain, ground: Ground, goal: Goal, allowed: Allowed | None, max_edges: int | None) -> Finding:
    layout = plain.with_vertices_of(ground)
    if goal.is_met(layout):
        return Finding.counted(WithLanes(NO_LANES, ground), 0)
    if allowed is None:
        return Finding.counted(None, 0, Remark.OUT_OF_TIME)
    pool, real_lanes = plain.pool(ground, allowed.lanes, allowed.costs)
    if goal.is_large(layout, len(pool.lanes)) and goal.is_overdue():
        return Finding.counted(None, 0, Remark.OUT_OF_TIME)
    if (verdict := goal.verdict(extended(layout, pool.lanes))) is not True:
        if not allowed.is_complete:
            return Finding.counted(None, 0, Remark.NEAREST_PAIRS_ONLY)
        everything = WithLanes(pool.lanes, Ground(layout)).layout
        utmost = Utmost(structural_check(everything, goal.robots, goal.rotations), lanes=len(pool.lanes))
        return Finding.counted(None, math.inf if verdict is False else 0)._replace(utmost=utmost)

    # No pool can do with fewer lanes than a free choice needs.
    least_count = least_lanes(layout, goal)
    has_costs = bool((pool.costs != 1).any())
    lanes, bound, fewest = _cheapest(layout, goal, pool, least_count, max_edges if has_costs else None)
    if lanes is None:
        return Finding(None, None, bound, fewest, (Remark.OUT_OF_TIME,), has_costs)
    if not has_costs:
        lanes, fewest = shortened(layout, goal, lanes, pool), bound
    rebuilt = WithLanes(real_lanes[pool.rows(lanes)], ground)
    found = Finding(rebuilt, pool.cost(lanes), bound, fewest, has_costs=has_costs)
    if allowed.is_complete:
        return found
    found = found._replace(lower_bound=least_count, least_count=least_count)
    return found if found.is_optimal else found.remarking(Remark.NEAREST_PAIRS_ONLY)


def _cheapest(
    layout: Layout, goal: Goal, pool: Pool, least_count: int, max_edges: int | None
) -> tuple[Ints | None, float, float]:
    """The cheapest lanes within the budget, or if there are none, at all. Also bounds on their cost and number."""
    start = Repair(None, math.fsum(np.sort(pool.costs)[:least_count]))
    may_need_fewer = max_edges is not None and max_edges >= least_count
    lanes, bound, _ = cheapest_lanes(layout, goal.with_share_of_time(0.5 if may_need_fewer else 1), pool, start)
    if may_need_fewer and max_edges is not None and (lanes is None or len(lanes) > max_edges):
        fewer = cheapest_lanes(layout, goal, pool, Repair(None, bound), max_edges)
        if fewer.lanes is not None:
            return fewer.lanes, fewer.lower_bound, least_count
        if fewer.lower_bound == math.inf:
            return lanes, bound, max_edges + 1
    return lanes, bound, least_count


def by_the_paper(layout: Layout, goal: Goal) -> Finding:
    from unjam.paper.augmentation import construct

    lanes, bound = lane_array(construct(layout, goal.robots)), fewest_lanes(layout, goal).lower_bound
    return Finding.counted(WithLanes(lanes, Ground(layout)), bound, Remark.BY_THE_PAPER)


def clearable_cells(layout: Layout, protected: Bools) -> Bools:
    grid = inner.grid(layout)
    assert grid is not None
    if not is_plain_grid(layout):
        raise InputError("cells can be cleared only where all neighbouring cells are joined both ways")
    # A cell beside a part of the map that was left out would join that part to this one.
    left_out = np.pad(grid.floor & ~grid.free, 1)
    beside_left_out = left_out[:-2, 1:-1] | left_out[2:, 1:-1] | left_out[1:-1, :-2] | left_out[1:-1, 2:]
    return np.asarray(~(grid.floor | protected | beside_left_out))


def by_clearing_cells(layout: Layout, goal: Goal, clearable: Bools, open_border: bool, budget: int | None) -> Finding:
    grid = inner.grid(layout)
    assert grid is not None
    off_border = np.zeros_like(clearable)
    off_border[1:-1, 1:-1] = clearable[1:-1, 1:-1]

    walls = Walls(grid.free, clearable if open_border else off_border)
    has_border = not open_border and (clearable != off_border).any()
    cleared, bound = fewest_cells(walls, goal.with_share_of_time(0.5 if has_border and budget else 1))
    remarks = [Remark.BORDER_LEFT] if has_border and bound else []
    if has_border and (bound == math.inf or (budget is not None and bound > budget)):
        remarks = [Remark.BORDER_NEEDED if bound == math.inf else Remark.BORDER_NEEDED_FOR_BUDGET]
        walls = Walls(grid.free, clearable)
        cleared, bound = fewest_cells(walls, goal)
    if cleared is None and bound < math.inf:
        return Finding.counted(None, bound, Remark.OUT_OF_TIME)
    if cleared is None:
        cells = walls.coordinates(with_everything_cleared(walls).cleared)
        check = structural_check(with_cells_cleared(layout, cells), goal.robots, goal.rotations)
        return Finding.counted(None, bound)._replace(utmost=Utmost(check, cells=len(cells)))
    return Finding.counted(WithCells(layout, walls.coordinates(cleared)), bound, *remarks)
