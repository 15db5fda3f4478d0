"""Instances in which robots must drive from one part into another, along one-way lanes and for good.

That is NP-hard in general, so it is searched within a budget, and left undecided beyond it. A YES comes with the order
of the crossings, from which the constructive planner makes a plan.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from unjam._analysis.budget import Budget, OverBudget
from unjam._analysis.explaining.obstacles import find_obstacle, no_route
from unjam._analysis.instance import SOLVABLE, Instance, Verdict
from unjam._analysis.one_way.exhaustive import search_all_moves
from unjam._analysis.one_way.orders.network import Crossing, Network
from unjam._analysis.one_way.orders.ordering import NoOrder, order_crossings
from unjam._analysis.one_way.orders.trading import assignments
from unjam._analysis.one_way.regions import Regions
from unjam._analysis.one_way.within_parts import decide_within_parts
from unjam._analysis.structure.decomposition import decompose
from unjam._analysis.two_way.canonical import feasible
from unjam._graph import inner
from unjam._graph.arrays import AnyArray, Ints
from unjam._graph.layout import two_way_version

# The rest of the budget is kept for the search over all moves.
_SHARE_FOR_ORDERING = 0.7
_SHARE_FOR_ONE_ASSIGNMENT = 0.12
_SHARE_TO_REFUTE = 0.003

_Found: TypeAlias = tuple[Ints, list[Crossing]]


class Schedule(NamedTuple):
    """How the `robots` of one cluster get to `goal`. In `crossings` they go by their places in `robots`."""

    robots: AnyArray
    goal: Ints
    crossings: list[Crossing]


def schedule_crossings(instance: Instance, check: Callable[[], None] | None = None) -> tuple[Verdict, list[Schedule]]:
    """For an instance `with_fewest_crossings` that still has some: the verdict, and for a YES the schedules.

    Each cluster of parts whose robots can meet is decided on its own, and the parts nobody passes through by rule.
    `check` is called often.
    """
    budget = Budget.for_fleet(len(instance.start), check)
    try:
        regions = Regions(instance, budget)
    except OverBudget:
        return _even_if_two_way(instance) or _undecided(instance), []
    if regions.stranded is not None:
        return no_route(instance, regions.stranded), []

    cluster_of_part = regions.clusters()
    cluster = cluster_of_part[decompose(instance.layout).forest.part_of[instance.start]]
    overall, schedules = SOLVABLE, []
    for number in np.unique(cluster):
        robots = np.flatnonzero(cluster == number)
        if number < 0:
            outcome: Verdict | Schedule = decide_within_parts(instance.only(robots))
        else:
            parts = np.flatnonzero(cluster_of_part == number).tolist()
            outcome = _decide_cluster(instance.only(robots), robots, parts, regions, budget)
        if isinstance(outcome, Schedule):
            schedules.append(outcome)
        elif outcome.reachable is False:
            return outcome._replace(robots=robots[list(outcome.robots)].tolist()), []
        elif outcome.reachable is None:
            overall = outcome
    return overall, schedules


def _decide_cluster(
    instance: Instance, robots: AnyArray, parts: list[int], regions: Regions, budget: Budget
) -> Verdict | Schedule:
    colours = [regions.colours[robot] for robot in robots]
    has_twins = len(set(colours)) < len(colours)
    with suppress(OverBudget):
        network = Network.of(instance, parts, budget)
        with suppress(OverBudget):
            # Trades prove no NO, so a small instance is refuted before they are all tried.
            if has_twins and not search_all_moves(instance, colours, regions.of_colour, budget.share(_SHARE_TO_REFUTE)):
                return _even_if_two_way(instance) or _no_order(instance)
        with suppress(OverBudget):
            order = _order_with_trades if has_twins else _order_as_listed
            if found := order(instance, network, budget.share(_SHARE_FOR_ORDERING)):
                return found if isinstance(found, Verdict) else Schedule(robots, *found)
        if refuted := _even_if_two_way(instance):
            return refuted
        if (way := search_all_moves(instance, colours, regions.of_colour, budget)) is None:
            return _no_order(instance)
        return Schedule(robots, way[-1], list(_crossings_along(network, way)))
    return _even_if_two_way(instance) or _undecided(instance)


def _order_as_listed(instance: Instance, network: Network, budget: Budget) -> _Found | Verdict | None:
    try:
        crossings = order_crossings(network, instance.start, instance.goal, budget)
    except NoOrder:
        return _even_if_two_way(instance) or _no_order(instance)
    return None if crossings is None else (instance.goal, crossings)


def _order_with_trades(instance: Instance, network: Network, budget: Budget) -> _Found | None:
    """Only some ways to share out the goals are tried, so failing proves nothing."""
    for goal in assignments(instance, network, budget):
        with suppress(NoOrder, OverBudget):
            crossings = order_crossings(network, instance.start, goal, budget.share(_SHARE_FOR_ONE_ASSIGNMENT))
            if crossings is not None:
                return goal, crossings
    return None


def _crossings_along(network: Network, way: list[Ints]) -> Iterator[Crossing]:
    for here, there in pairwise(way):
        robot = int(np.argmax(here != there))
        tail, head = int(here[robot]), int(there[robot])
        if (source := network.part_of[tail]) != (target := network.part_of[head]):
            before, after = network.arrangements(here)[source], network.arrangements(there)[target]
            yield Crossing(robot, tail, head, network.parts[source], network.parts[target], before, after)


def _no_order(instance: Instance) -> Verdict:
    movers = instance.movers()
    reason = f"{instance.robots(movers)} must take one-way lanes with no way back, and every order of moves was tried."
    return Verdict(False, f"{reason} None brings all robots home.", movers, instance.start[movers])


def _even_if_two_way(instance: Instance) -> Verdict | None:
    two_way = instance._replace(layout=inner.cached(instance.layout, two_way_version))
    if feasible(two_way.layout, instance.start, instance.goal, instance.rotations, instance.colours):
        return None
    verdict = find_obstacle(two_way)
    return verdict._replace(reason=f"{verdict.reason} That is so even with every lane two-way.")


def _undecided(instance: Instance) -> Verdict:
    who = instance.robots(instance.movers())
    return Verdict(None, f"{who} must take one-way lanes with no way back, and the search ran out of its budget.")
