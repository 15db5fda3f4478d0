"""Bounds on the capacity under rules. They meet wherever the rules reduce, or the search gets to the end."""

from __future__ import annotations

import math
from collections import defaultdict
from contextlib import suppress
from typing import NamedTuple

from unjam._analysis.budget import Budget, OverBudget
from unjam._analysis.two_way.capacity import capacity
from unjam._analysis.under_rules.fleet_search import (
    UNITS_PER_STANCE,
    Arrangement,
    find_unjoined,
    lasting_stances,
    legal_arrangements,
)
from unjam._analysis.under_rules.stances import Stances
from unjam._analysis.under_rules.transit import Transit
from unjam._analysis.under_rules.transit_bound import TransitBound
from unjam._rules.clusters import Reductions, reductions
from unjam._rules.holding import NOTHING
from unjam._rules.reduction import Reduction
from unjam._rules.rule_set import RuleSet

_FIRST_FLEET = 64
# Up to so many vertices the search is sure to be near its end, so it gets a larger budget.
_TINY, _TINY_FACTOR = 8, 10


class Bounds(NamedTuple):
    """`looser` gave the upper bound, unless the search lowered it: by `unjoined`, or since no more robots fit."""

    at_least: int
    at_most: int
    looser: Reduction
    unjoined: tuple[Arrangement, Arrangement] | None = None


def capacity_bounds(rule_set: RuleSet, budget: int = Budget.DEFAULT) -> tuple[int, int]:
    """At least and at most, after about `budget` microseconds of search."""
    return find_bounds(rule_set, Budget(budget))[:2]


def usual_bounds(rule_set: RuleSet) -> Bounds:
    """Those of `check`, worked out once for a rule set."""
    return rule_set.cached(_with_default_budget)


def _with_default_budget(rule_set: RuleSet) -> Bounds:
    return find_bounds(rule_set, Budget(Budget.DEFAULT * (_TINY_FACTOR if len(rule_set.layout) <= _TINY else 1)))


def find_bounds(rule_set: RuleSet, budget: Budget) -> Bounds:
    plain = reductions(rule_set)
    looser = min(plain.looser, key=lambda reduction: capacity(reduction.layout, False))
    at_most = capacity(looser.layout, False)
    if plain.exact or at_most <= 1:
        return Bounds(at_most, at_most, looser)
    at_least = max(capacity(plain.same_arrangements.layout, False) if plain.same_arrangements else 0, 1)
    stances = Stances(rule_set)
    if at_least < at_most:
        at_least = max(at_least, _by_driving_through(plain, stances, budget.share(1 / 2)))
    with suppress(OverBudget):
        while at_least < at_most and _may_afford(plain.independent_places, at_least + 1, budget):
            arrangements = list(legal_arrangements(stances, at_least + 1, budget))
            unjoined = find_unjoined(stances, arrangements, budget) if arrangements else None
            if unjoined or not arrangements:
                return Bounds(at_least, at_least, looser, unjoined)
            at_least += 1
    return Bounds(at_least, at_most, looser)


def _by_driving_through(plain: Reductions, stances: Stances, budget: Budget) -> int:
    """A larger fleet takes longer to prove, so it grows for as long as the budget lasts."""
    if (reduction := plain.driving_through) is None:
        return 0
    proved, most = 0, capacity(reduction.layout, False)
    with suppress(OverBudget):
        arrivals = defaultdict(list)
        in_clusters = (stances.placed(v) for cluster in plain.tangled for v in cluster if plain.rule_set.may_stand[v])
        for number in lasting_stances(stances, budget) if plain.rule_set.past_matters else in_clusters:
            arrivals[stances.vertex[number]].append(stances.stance[number])
        transit = Transit(stances.holding, reduction, NOTHING, budget)
        # Taking all the clusters as one is slower, but does not have to count the others as shut.
        as_one = [[vertex for cluster in plain.tangled for vertex in cluster]]
        for clusters in [plain.tangled, as_one] if len(plain.tangled) > 1 else [plain.tangled]:
            if proved == most:
                break
            bound, wanted = TransitBound(transit, clusters, arrivals, budget), proved
            while proved == wanted < most:
                wanted = min(max(4 * wanted, _FIRST_FLEET), most)
                proved = max(proved, bound.fleet(wanted))
    return proved


def _may_afford(places: int, robots: int, budget: Budget) -> bool:
    """Saves starting a search that is sure to run out."""
    return min(robots, places - robots) < 32 and math.comb(places, robots) * robots * UNITS_PER_STANCE <= budget.left
