"""`regulate`, which checks its arguments, runs the search, and gives the answer in the user's own names."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from unjam._deadline import checked_time_limit
from unjam._errors import InputError
from unjam._graph import inner
from unjam._graph.arrays import ints
from unjam._graph.fleet import amount, whole_number
from unjam._graph.layout import Graph
from unjam._graph.rules import Rules
from unjam._traffic.audit import checked_arguments
from unjam._traffic.cures.effort import Effort
from unjam._traffic.cures.problem import Cure, Problem
from unjam._traffic.cures.result import RegulateResult
from unjam._traffic.cures.search import Search

DEFAULT_TIME_LIMIT = 20.0
_HALVINGS = 4


def regulate(
    graph: Graph,
    robots: int | None = None,
    *,
    rules: Rules | bool | None = True,
    orders: Any = None,
    controller: str | None = None,
    max_detour: float | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    seed: int = 0,
) -> RegulateResult:
    """Find one-way lanes, mutexes and no-parking marks after which `audit` proves a site safe.

    A cure keeps the site's own rules and one-way lanes, and never makes a lift one-way. Every station keeps its ways to
    the others, the fleet fits with a place to spare, and a parking place is left for each robot (or all, if they are
    fewer). Few vertices in mutexes come first, then short routes, then few marks.

    Parameters
    ----------
    graph, rules, orders, controller
        As for `audit`. With ``Rules(parking=())`` no robot stays idle, and only deadlocks need a cure.
    robots
        The fleet size. It may be left out with orders.
    max_detour
        Routes may become at most so many times as long on average; 1 or more. That may take more or larger mutexes.
    time_limit
        Seconds after which the search gives the best that it has; None for no limit. It ends sooner if it stops
        gaining. It can also cut the audit of the site as it is short, whose bounds may then part.
    seed
        Of the search's random choices.

    Returns
    -------
    RegulateResult
        The changes and the cured layout; or the largest fleet that was reached, and what would help.

    Notes
    -----
    `found` is True only after an audit of the cured layout, and False only with a proof. The directions of the lanes
    are sought by simulated annealing, each step of which takes Dijkstra's algorithm from every station. Small layouts
    are searched in full, in exponential time. docs/regulate.md has the method.

    References
    ----------
    Robbins, *A Theorem on Graphs, with an Application to a Problem of Traffic Control*, 1939.

    Examples
    --------
    >>> from unjam import Layout
    >>> ring_with_spur = Layout.from_edges([(0, 1), (1, 2), (2, 3), (3, 0), (3, 4)])
    >>> result = regulate(ring_with_spur, 3, rules=Rules(parking=()))
    >>> result.headline
    'Safe for 3 robots on fixed routes, after 4 one-way lanes and 1 mutex.'
    >>> [list(mutex) for mutex in result.mutexes]
    [[3, 4]]
    """
    effort, seed = Effort.within(checked_time_limit(time_limit)), whole_number(seed, "the seed", 0)
    if max_detour is not None and (max_detour := amount(max_detour, "the greatest detour", may_be_zero=True)) < 1:
        raise InputError(f"the greatest detour must be 1 or more (1.2 is 20% longer routes), not {max_detour:g}")
    rule_set, robots, checked, controller = checked_arguments(graph, robots, rules, orders, controller)
    fleet = robots if checked is None else len(checked.names)
    if fleet is None:
        raise InputError("a cure is for a fleet size or for orders; give one of them")
    search = Search(Problem(rule_set, fleet, checked, controller, max_detour or math.inf), seed, effort)
    cure, detour_reached = search.find(fleet, effort), None
    if cure is None and max_detour is not None and (shortest := _with_shortest_routes(search, effort.part(0.6))):
        is_within = search.judge.passes(shortest, fleet, effort)
        cure, detour_reached = (shortest, None) if is_within else (None, search.problem.detour(shortest.shut))
    if cure is None:
        search.go_further(fleet - 1, effort.part(0.4))
        cure = search.met_on_the_way(fleet, effort)
    if inner.site(rule_set.layout).approximation is not None:
        # Cells that were cut from a picture may lack passages that the floor has.
        search.at_most, search.proof = len(rule_set.layout), "room"
    result = RegulateResult(
        found=True if cure is not None else False if fleet > search.at_most else None,
        robots=fleet,
        controller=controller,
        before=search.before,
        largest_fleet=search.largest,
        fleet_at_most=search.at_most,
        bound_by=search.proof,
        max_detour=max_detour,
        detour_reached=detour_reached,
    )
    result = _with_hints(result, search, effort) if cure is None else _with_cure(result, search, cure, effort)
    return replace(result, timed_out=search.judge.was_hurried or (effort.was_late and not result.optimal))


def _with_shortest_routes(failed: Search, effort: Effort) -> Cure | None:
    """Where no cure keeps the limit on the detour: one without a limit, and then by halving the gap, nearer ones."""
    problem, best = failed.problem, None
    too_low, limit = problem.max_detour, math.inf
    for _ in range(1 + _HALVINGS):
        if not failed.judge.has_time(effort):
            break
        search = Search(problem.with_max_detour(limit), failed.seed, effort, failed.judge.audits)
        if (cure := search.find(problem.robots, effort.part(0.4), is_content=True)) is None:
            too_low = limit
        best = cure or best
        if best is None or problem.detour(best.shut) <= too_low:
            break
        limit = (too_low + problem.detour(best.shut)) / 2
    return best


def _with_cure(result: RegulateResult, search: Search, cure: Cure, effort: Effort) -> RegulateResult:
    problem = search.problem
    cured = problem.cured(cure)[0]
    names, network = inner.names(cured.layout), problem.roads.network
    one_way = sorted((int(network.heads[arc]), int(network.tails[arc])) for arc in cure.shut)
    return replace(
        result,
        one_way=tuple(inner.named_pairs(cured.layout, ints(one_way).reshape(-1, 2))),
        mutexes=tuple(cured.rules.mutexes)[len(problem.rule_set.rules.mutexes) :],
        no_parking=tuple(names.names(ints(sorted(cure.no_parking)))),
        stranded=tuple(names.names(problem.roads.stranded_vertices(problem.is_open(cure.shut)))),
        mutex_vertices=cure.mutex_vertices,
        detour=problem.detour(cure.shut),
        minimal=(cure, result.robots) in search.optimal | search.minimal,
        optimal=(cure, result.robots) in search.optimal,
        layout=cured.layout,
        after=search.judge.audit(cure, effort),
        largest_fleet=search.judge.largest_fleet(cure, effort),
    )


def _with_hints(result: RegulateResult, search: Search, effort: Effort) -> RegulateResult:
    from unjam._traffic.cures.new_lanes import helpful_lanes

    problem, layout, fleet = search.problem, search.problem.rule_set.layout, result.robots
    searches = [search]
    if problem.parking and problem.controller != "planner" and search.judge.has_time(effort):
        never_idle = Search(problem.without_idling(), search.seed, effort)
        never_idle.find(fleet, effort.part(0.4), is_content=True)
        if never_idle.largest > search.largest:
            result = replace(result, fleet_without_idling=min(never_idle.largest, fleet))
        searches += [never_idle] if never_idle.largest < fleet else []
    for each in searches:
        lanes, reached = helpful_lanes(each, fleet, effort.part(1 if each is searches[-1] else 0.5))
        if lanes and reached > (result.fleet_with_new_lanes or 0):
            named = tuple(inner.named_pairs(layout, ints(lanes)))
            result = replace(result, new_lanes=named, fleet_with_new_lanes=min(reached, fleet))
            result = replace(result, new_lanes_need_no_idling=each is not search)
    return result
