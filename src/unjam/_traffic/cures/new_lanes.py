"""Where a new lane would help a fleet for which no cure was found. Each suggestion is proved by a cure."""

from __future__ import annotations

from dataclasses import replace
from random import Random

import numpy as np

from unjam._errors import UnjamError
from unjam._graph import inner
from unjam._graph.arrays import AnyArray, ints
from unjam._graph.layout import Layout
from unjam._graph.sources import Source
from unjam._repair.common.geometry import usual_length
from unjam._repair.siting.ground import Ground
from unjam._rules.rule_set import RuleSet
from unjam._traffic.cures.effort import Effort
from unjam._traffic.cures.problem import Problem
from unjam._traffic.cures.search import Search

MOST_LANES, TRIES_PER_LANE = 3, 8
# Lanes are sought from so many vertices, and each try is given at most so much work.
MOST_ENDS, UNITS_PER_TRY = 150, 250_000


def helpful_lanes(search: Search, fleet: int, effort: Effort) -> tuple[list[tuple[int, int]], int]:
    """A few two-way lanes, and the largest fleet that a cure was found for with all of them built."""
    problem, largest = search.problem, search.largest
    if problem.controller == "planner":
        return _by_augmenting(problem, fleet, effort)
    lanes: list[tuple[int, int]] = []
    while len(lanes) < MOST_LANES and largest < fleet and search.judge.has_time(effort):
        best = None
        for tried, lane in enumerate(_candidates(problem, search, effort)):
            if largest >= fleet or not search.judge.has_time(effort):
                break
            part = effort.part(1 / (TRIES_PER_LANE - tried + 1), UNITS_PER_TRY)
            if (other := _with_lane(problem, lane)) is not None:
                trial = Search(other, search.seed, part)
                trial.find(fleet, part, is_content=True)
                if trial.largest > largest and (problem.orders is None or trial.largest == fleet):
                    best, largest = (lane, other), trial.largest
        if best is None:
            break
        lanes.append(best[0])
        problem = best[1]
    return lanes, largest


def _by_augmenting(problem: Problem, fleet: int, effort: Effort) -> tuple[list[tuple[int, int]], int]:
    from unjam._questions.augment import augment

    layout, rules = problem.rule_set.layout, problem.rule_set.rules
    try:
        repair = augment(layout, fleet, rules=rules, time_limit=min(effort.deadline.seconds_left() / 2, 5))
    except UnjamError:
        return [], 0
    return [(inner.index(layout, one), inner.index(layout, other)) for one, other in repair.added_edges], fleet


def _candidates(problem: Problem, search: Search, effort: Effort) -> list[tuple[int, int]]:
    """Lanes that are short and clear of walls, yet close a long loop; no two of them in much the same place."""
    layout, rule_set = problem.rule_set.layout, problem.rule_set
    rows, ground = inner.lanes(layout).rows(), Ground(layout, rule_set)
    cabins = [each.vertices for each in rule_set.exclusions if each.mutex and each.mutex.kind == "lift"]
    stops = np.setdiff1d(np.flatnonzero(rule_set.may_stand), ints([vertex for each in cabins for vertex in each]))
    if not len(stops):
        return []
    count = min(len(stops), MOST_ENDS, 1 + int(max(effort.left, 0) / 20 / problem.size))
    ends = sorted(Random(search.seed).sample(stops.tolist(), count))
    effort.spend(count * problem.size / 2)
    hops = np.array([_hops(rows, end) for end in ends])
    lanes = ints(np.column_stack([np.repeat(ends, len(stops)), np.tile(stops, count)]))
    loop = hops[:, stops].reshape(-1)
    if search.before.impossible_orders:
        loop = np.where(loop < 0, problem.size, loop)
    lengths = ground.lengths(lanes) / inner.cached(layout, usual_length) if ground.points() is not None else 0
    # A lane between two dead ends takes both out of their mutexes.
    dead_ends = ((inner.lanes(layout).degrees() == 1) & problem.roads.is_end)[lanes].sum(axis=1)
    merit = np.where(loop > 1, (loop + 2 * dead_ends) / np.sqrt(1 + lengths) / (1 + lengths / 6), 0)
    order = np.argsort(-merit, kind="stable")[: min(np.count_nonzero(merit), 5000)]
    chosen: list[int] = []
    for row in order[ground.obstacles(lanes[order]) == 0].tolist():
        if len(chosen) < TRIES_PER_LANE and all(_differ(hops[each // len(stops)], lanes, each, row) for each in chosen):
            chosen.append(row)
    return [(one, other) for one, other in lanes[chosen].tolist()]


def _differ(hops: AnyArray, lanes: AnyArray, chosen: int, other: int) -> bool:
    """`hops` are from the first end of the chosen lane."""
    near, far = sorted(hops[lanes[other]])
    return bool(near > 1 or abs(far - hops[lanes[chosen, 1]]) > 2)


def _hops(rows: list[list[int]], source: int) -> list[int]:
    """-1 where there is no way."""
    hops, reached = [-1] * len(rows), [source]
    hops[source] = 0
    for vertex in reached:
        for other in rows[vertex]:
            if hops[other] < 0:
                hops[other] = hops[vertex] + 1
                reached.append(other)
    return hops


def _with_lane(problem: Problem, lane: tuple[int, int]) -> Problem | None:
    """None if the rules need its length, and the site has no scale."""
    layout = problem.rule_set.layout
    pairs = np.concatenate([inner.arcs(layout).pairs(), [lane, lane[::-1]]])
    built = Layout(Source(inner.names(layout), pairs, True, replace(inner.site(layout), approximation=None)))
    try:
        rule_set = RuleSet(built, problem.rule_set.rules)
        return Problem(rule_set, problem.robots, problem.orders, problem.controller, problem.max_detour)
    except UnjamError:
        return None
