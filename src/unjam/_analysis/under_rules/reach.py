"""Is this instance solvable under the rules?"""

from __future__ import annotations

import math
import random
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from unjam._analysis.budget import Budget, OverBudget
from unjam._analysis.instance import SOLVABLE, Instance, Verdict
from unjam._analysis.reach import decide
from unjam._analysis.under_rules.ends import check_starts, refuse_goals, refuse_tails
from unjam._analysis.under_rules.search import Search, Steps
from unjam._analysis.under_rules.stances import Stances
from unjam._analysis.under_rules.transit import Transit, Walk
from unjam._graph.arrays import AnyArray, Ints, ints
from unjam._rules.clusters import Reductions, reductions
from unjam._rules.reduction import Reduction
from unjam._rules.rule_set import RuleSet
from unjam._rules.wording import rules_at

# With no more arrangements than this, trying them all is the quickest way.
_FEW_ARRANGEMENTS, _FEW_ROBOTS = 50_000, 8
# A search of every state keeps them all, and this much of it takes about 1 GB.
_MOST_UNITS_IN_MEMORY = 20_000_000
_TRIES_AT_ENTERING = 8
_LARGEST_SUSPECT_GROUP = 4


class Reduced(NamedTuple):
    """An instance on a plain layout. `robots` are those of the site's instance that take part in it.

    The walks of `opening` lead from the site's starts to its own, and those of `closing` from its goals to the site's.
    """

    reduction: Reduction
    instance: Instance
    robots: Ints
    opening: Sequence[Walk] = ()
    closing: Sequence[Walk] = ()


class Finding(NamedTuple):
    """A verdict in the site's own vertices, and what a plan can be made from: a plain instance, or the steps."""

    verdict: Verdict
    reduced: Reduced | None = None
    steps: Steps | None = None


def decide_under_rules(instance: Instance, rule_set: RuleSet, budget: Budget | None = None) -> Finding:
    """Raises InputError if the starts break a rule."""
    check_starts(instance, rule_set)
    if refusal := refuse_goals(instance, rule_set):
        return Finding(refusal)
    is_stranded = rule_set.closed[instance.start]
    if is_stranded.all():
        return Finding(SOLVABLE, steps=[])
    plain = (
        Reductions(rule_set, set(instance.start[is_stranded].tolist())) if is_stranded.any() else reductions(rule_set)
    )
    moving, budget = _without_stranded(instance, is_stranded), budget or Budget()
    for reduction in plain.looser:
        reduced = _reduced(moving, reduction, ~is_stranded)
        verdict = decide(reduced.instance, budget.check)
        if plain.exact or verdict.reachable is False:
            return Finding(_carried_back(verdict, reduced, instance), reduced)
    for reduction in plain.stricter():
        reduced = _reduced(moving, reduction, ~is_stranded)
        ends = (reduced.instance.start, reduced.instance.goal)
        fits = all(len(np.unique(places)) == len(places) for places in ends)
        if fits and decide(reduced.instance, budget.check).reachable:
            return Finding(SOLVABLE, reduced)
    stances = Stances(rule_set)
    with suppress(OverBudget):
        if staged := _driving_through(moving, plain, stances, budget.share(1 / 4)):
            return Finding(SOLVABLE, staged)
    with suppress(OverBudget):
        if refusal := refuse_tails(moving, stances, plain.tangled, budget.share(1 / 4)):
            return Finding(refusal)
    with suppress(OverBudget):
        return _search(moving, stances, budget)
    return Finding(Verdict(None, "These rules do not reduce to a plain layout, and the search ran out of its budget."))


def _without_stranded(instance: Instance, is_stranded: AnyArray) -> Instance:
    """The same question, in which each robot on a closed vertex has that as its own goal."""
    if not is_stranded.any():
        return instance
    stranded = instance.start[is_stranded]
    return instance.traded(
        *(np.where(np.isin(ends, stranded), ends + 1, 0) for ends in (instance.start, instance.goal))
    )


def _reduced(instance: Instance, reduction: Reduction, takes_part: AnyArray) -> Reduced:
    robots = ints(np.flatnonzero(takes_part))
    some = instance if takes_part.all() else instance.only(robots)
    start, goal = reduction.place_of[some.start], reduction.place_of[some.goal]
    return Reduced(reduction, some._replace(layout=reduction.layout, start=start, goal=goal, rotations=False), robots)


def _carried_back(verdict: Verdict, reduced: Reduced, instance: Instance) -> Verdict:
    if verdict.reachable is not False:
        return verdict
    rule_set, place = reduced.reduction.rule_set, reduced.reduction.members(ints(verdict.place))
    robots = reduced.robots[list(verdict.robots)].tolist()
    why = rules_at(rule_set, place) or rules_at(rule_set, np.flatnonzero(rule_set.closed))
    return Verdict(False, f"{verdict.reason} {why}".rstrip(), robots, place)


def _driving_through(instance: Instance, plain: Reductions, stances: Stances, budget: Budget) -> Reduced | None:
    """A solvable instance on the layout on which nobody stops in a cluster, with the walks to and from it."""
    if (reduction := plain.driving_through) is None:
        return None
    takes_part = ~plain.rule_set.closed[instance.start]
    obstacles = stances.barred([stances.placed(vertex) for vertex in instance.start[~takes_part].tolist()])
    transit, chance = Transit(stances.holding, reduction, obstacles, budget), random.Random(0)
    if (left := transit.leave(instance.start[takes_part].tolist(), chance)) is None:
        return None
    for _ in range(_TRIES_AT_ENTERING):
        if entered := transit.enter(instance.goal[takes_part].tolist(), chance):
            start, goal = instance.start.copy(), instance.goal.copy()
            start[takes_part], goal[takes_part] = left[0], entered[0]
            reduced = _reduced(instance._replace(start=start, goal=goal), reduction, takes_part)
            return (
                reduced._replace(opening=left[1], closing=entered[1])
                if decide(reduced.instance, budget.check).reachable
                else None
            )
    return None


def _search(instance: Instance, stances: Stances, budget: Budget) -> Finding:
    """Raises OverBudget. A quick try robot by robot, then every state, then robot by robot with all that is left."""
    everybody, chance = list(range(len(instance.start))), random.Random(0)
    search = Search(stances, instance.start.tolist(), instance.goal.tolist(), goal_choices(instance))
    places = max(int(np.count_nonzero(stances.rule_set.may_stand)), len(everybody))
    if len(everybody) > _FEW_ROBOTS or math.perm(places, len(everybody)) > _FEW_ARRANGEMENTS:
        with suppress(OverBudget):
            return _robot_by_robot(search, instance, chance, budget.share(1 / 2, Budget.DEFAULT))
    with suppress(OverBudget):
        return _by_exhaustion(search, everybody, instance, budget.share(1, _MOST_UNITS_IN_MEMORY))
    return _robot_by_robot(search, instance, chance, budget)


def _robot_by_robot(search: Search, instance: Instance, chance: random.Random, budget: Budget) -> Finding:
    examined = set()
    while (steps := search.one_by_one(chance, budget)) is None:
        # Taking robots away only helps the rest, so a few that are stuck by themselves settle it.
        for size in range(2, min(len(search.suspects), _LARGEST_SUSPECT_GROUP) + 1):
            if (few := tuple(sorted(search.suspects[:size]))) not in examined:
                examined.add(few)
                allowance = budget.share(1 / 4, Budget.DEFAULT)
                with suppress(OverBudget):
                    if (finding := _by_exhaustion(search, few, instance, allowance)).steps is None:
                        return finding
    return Finding(SOLVABLE, steps=steps)


def _by_exhaustion(search: Search, robots: Sequence[int], instance: Instance, budget: Budget) -> Finding:
    if (steps := search.exhaustive(robots, budget)) is not None:
        return Finding(SOLVABLE, steps=steps)
    place = np.unique([instance.start[list(robots)], instance.goal[list(robots)]])
    rule_set = search.stances.rule_set
    why = rules_at(rule_set, place) or rules_at(rule_set, range(len(rule_set.layout)))
    reason = f"{instance.robots(robots)} cannot all reach their goals: every order of moves was tried. {why}"
    return Finding(Verdict(False, reason.rstrip(), robots, place))


def goal_choices(instance: Instance) -> list[tuple[int, ...]]:
    """For each robot, all the goals of its colour."""
    colours = range(len(instance.goal)) if instance.colours is None else instance.colours.tolist()
    of_colour = defaultdict(list)
    for colour, goal in zip(colours, instance.goal.tolist(), strict=True):
        of_colour[colour].append(goal)
    shared = {colour: tuple(goals) for colour, goals in of_colour.items()}
    return [shared[colour] for colour in colours]
