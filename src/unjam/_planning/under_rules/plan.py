"""`plan` under rules."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from unjam._analysis.budget import Budget
from unjam._analysis.instance import Instance
from unjam._analysis.under_rules.reach import Reduced, decide_under_rules
from unjam._analysis.under_rules.stances import Stances
from unjam._deadline import Deadline
from unjam._planning.common.clock import Clock, GaveUp, OutOfTime
from unjam._planning.common.moves import Moves
from unjam._planning.solve import PlanResult, Settings, solve
from unjam._planning.under_rules.schedule import Drive, carried_back, schedule
from unjam._planning.validation.claims import ClaimedPlan
from unjam._planning.validation.verify import validate
from unjam._rules.rule_set import RuleSet

# Some minutes, so that the search ends even without a time limit.
_MOST_SEARCH_UNITS = 1_000_000_000
# Of the time that is left, what the planner gets. The rest, and a moment more, is for timing and checking its plan.
_PLANNING_SHARE, _GRACE_SECONDS = 0.6, 0.5
_FAR_ABOVE_THE_BOUND = 3


def solve_under_rules(
    instance: Instance, rule_set: RuleSet, settings: Settings, clock: Clock
) -> tuple[PlanResult, Moves | None]:
    try:
        clock.activity = "searching under the rules"
        verdict, reduced, steps = decide_under_rules(instance, rule_set, Budget(_MOST_SEARCH_UNITS, clock.check))
    except GaveUp as cause:
        return PlanResult("timeout", f"{cause} Whether a plan exists under these rules is undecided."), None
    if verdict.reachable is False:
        return PlanResult("impossible", verdict.reason), None
    if steps is not None:
        remark = "The rules do not reduce, so this is the first plan of a search."
        return _solved(instance, rule_set, steps, remark, Clock(math.inf))
    if reduced is None:
        return PlanResult("timeout", f"{verdict.reason} Whether a plan exists is undecided."), None
    if _changes_nothing(reduced):
        return solve(instance, settings, clock)
    latest = Deadline(clock.deadline.moment + _GRACE_SECONDS)
    clock.deadline = clock.deadline.share(_PLANNING_SHARE)
    result, moves = solve(reduced.instance, settings, clock)
    if moves is None:
        return result, None
    was_cut_short, clock.deadline = clock.deadline.has_passed(), latest
    clock.activity = f"timing {moves.total:,} moves under the rules"
    drives = carried_back(reduced, moves, instance.start, instance.goal)
    remark = "That bound leaves out all waiting for what others hold."
    try:
        solved, moves = _solved(instance, rule_set, drives, remark, clock)
    except OutOfTime:
        reason = f"A plan exists, but its {moves.total:,} moves were not timed under the rules in {clock.limit:g} s."
        return PlanResult("timeout", reason), None
    if was_cut_short:
        solved = replace(solved, reason=f"{solved.reason} The time limit ended the search for a shorter plan.")
    return solved, moves


def _changes_nothing(reduced: Reduced) -> bool:
    rule_set = reduced.reduction.rule_set
    return reduced.reduction.is_identity and not rule_set.exclusions and not rule_set.blocks


def _solved(
    instance: Instance, rule_set: RuleSet, drives: Iterable[Drive], remark: str, clock: Clock
) -> tuple[PlanResult, Moves]:
    moves = schedule(rule_set, instance.start, drives, clock.check)
    report = validate(instance, ClaimedPlan(moves), rule_set, clock.check)
    if (cost := report.sum_of_costs) is None:
        raise AssertionError(f"the planner made a plan that breaks the rules. {report.reason}")
    bound, is_whole = _shortest_trips(instance, rule_set, clock.deadline)
    reason = f"{report.reason} " + ("That is optimal." if cost == bound else f"No plan costs less than {bound:,}.")
    if not is_whole:
        reason += " That bound is loose, since the time limit came before every robot's trip was measured."
    elif cost > _FAR_ABOVE_THE_BOUND * bound:
        reason += f" {remark}"
    named = moves.named(instance.layout)
    return PlanResult("solved", reason, named, report.makespan, cost, lower_bound=bound, optimal=cost == bound), moves


def _shortest_trips(instance: Instance, rule_set: RuleSet, deadline: Deadline) -> tuple[int, bool]:
    """Their sum, and whether there was time for all."""
    stances, total = Stances(rule_set), 0
    colours = np.arange(len(instance.start)) if instance.colours is None else instance.colours
    by_colour = np.argsort(colours, kind="stable")
    for team in np.split(by_colour, np.flatnonzero(np.diff(colours[by_colour])) + 1):
        if deadline.has_passed():
            return total, False
        total += int(stances.hops_to(instance.goal[team].tolist())[instance.start[team]].sum())
    return total, True
