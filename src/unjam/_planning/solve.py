"""The moves that take the robots to their goals."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import Literal, NamedTuple, get_args

from unjam._analysis.instance import Instance
from unjam._analysis.reach import decide
from unjam._deadline import checked_time_limit
from unjam._errors import InputError
from unjam._graph import fleet
from unjam._planning.bounds.exact import WORK_BETWEEN_CHECKS, exact_search, is_tiny, optimal_plan
from unjam._planning.bounds.trips import robots_away
from unjam._planning.common.clock import Clock, GaveUp
from unjam._planning.common.moves import Moves, NamedStep
from unjam._planning.goals import choose_goals
from unjam._planning.quality import Quality, in_words
from unjam._planning.search.attempts import NoPlanExists
from unjam._planning.strategy import Strategy
from unjam._planning.validation.claims import ClaimedPlan
from unjam._planning.validation.verify import validate
from unjam._wording import quoted

Status = Literal["solved", "impossible", "timeout"]
Method = Literal["auto", "search", "constructive"]
METHODS: tuple[Method, ...] = get_args(Method)

DEFAULT_TIME_LIMIT = 60.0
# Seconds. A small instance gets its verdict even with no time at all.
_GRACE_FOR_A_VERDICT = 0.5


@dataclass(frozen=True)
class PlanResult:
    """The answer of `plan`.

    Attributes
    ----------
    status
        ``"solved"``; ``"impossible"``, which is proved; or ``"timeout"``, out of time or memory.
    reason
        The answer in words.
    moves
        For each time step, its (robot index, new vertex) pairs. A robot that is not listed waits.
    makespan, sum_of_costs
        The number of time steps, and the sum over the robots of the step in which each reaches its goal for the
        last time. None unless solved.
    lower_bound
        No plan has a smaller sum of costs. None unless solved.
    optimal
        Whether the sum of costs is proved to be the least possible.
    assumptions
        What the answer takes for granted, a sentence each.
    """

    status: Status
    reason: str
    moves: Sequence[NamedStep] = ()
    makespan: int | None = None
    sum_of_costs: int | None = None
    lower_bound: int | None = None
    optimal: bool = False
    assumptions: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        """True if solved."""
        return self.status == "solved"


class Settings(NamedTuple):
    seed: int
    time_limit: float
    method: str
    effort: float

    @classmethod
    def checked(cls, seed: object, time_limit: object, method: str, effort: object) -> Settings:
        if method not in METHODS:
            raise InputError(f"the method must be one of {', '.join(METHODS)}, not {quoted(method)}")
        seconds = checked_time_limit(time_limit)
        return cls(fleet.whole_number(seed, "the seed", 0), seconds, method, _amount(effort, "the effort"))


def solve(instance: Instance, settings: Settings, clock: Clock) -> tuple[PlanResult, Moves | None]:
    """`plan` on vertex indices; it gives the moves as arrays too."""
    try:
        clock.activity = "deciding whether a plan exists"
        verdict = decide(instance, partial(clock.check, _GRACE_FOR_A_VERDICT))
    except GaveUp as cause:
        return PlanResult("timeout", f"{cause} Whether a plan exists is undecided."), None
    if verdict.reachable is False:
        return PlanResult("impossible", verdict.reason), None
    if not robots_away(instance):
        return _solved(instance, Moves.none(), Quality(0))
    outlook = "A plan exists." if verdict.reachable else "Whether a plan exists is undecided."
    try:
        return _plan(instance, settings, clock)
    except NoPlanExists:
        if verdict.reachable:
            raise AssertionError("the search has refuted a YES of reach") from None
        return PlanResult("impossible", "Every configuration that the robots can reach was tried."), None
    except GaveUp as cause:
        return PlanResult("timeout", f"{cause} {outlook}"), None


def _plan(instance: Instance, settings: Settings, clock: Clock) -> tuple[PlanResult, Moves]:
    """Raises NoPlanExists only with a proof, and otherwise GaveUp if there is no plan to give."""
    if (assigned := choose_goals(instance, clock)) is None:
        return _with_any_goals(instance, clock)
    strategy, was_cut_short = Strategy(instance, assigned, settings.seed, settings.method, clock), False
    try:
        strategy.run(settings.effort)
    except NoPlanExists:
        if instance.colours is None:
            raise
        return _with_any_goals(instance, clock)
    except GaveUp as cause:
        if strategy.cost == math.inf:
            if strategy.setback is None:
                raise
            raise GaveUp(f"{cause} {strategy.setback}") from None
        was_cut_short = True
    return _solved(instance, strategy.best(), strategy.quality()._replace(was_cut_short=was_cut_short))


def _with_any_goals(instance: Instance, clock: Clock) -> tuple[PlanResult, Moves]:
    """For robots with colours whose chosen goals are out of reach. Only the exact search tries every choice."""
    if is_tiny(instance):
        search = exact_search(instance, clock)
        while not search.is_abandoned:
            clock.activity = "trying every choice of goals"
            clock.check()
            search.run(WORK_BETWEEN_CHECKS, math.inf)
            if search.is_exhausted():
                raise NoPlanExists
            if (moves := optimal_plan(search)) is not None:
                return _solved(instance, moves, Quality(search.bound))
    raise GaveUp("No way was found to share out the goals of each colour that the one-way lanes allow.")


def _solved(instance: Instance, moves: Moves, quality: Quality) -> tuple[PlanResult, Moves]:
    report = validate(instance, ClaimedPlan(moves))
    if report.sum_of_costs is None:
        raise AssertionError(f"the planner made an invalid plan. {report.reason}")
    cost, bound = report.sum_of_costs, quality.bound
    if cost < bound:
        raise AssertionError(f"a plan costs {cost:,}, which is less than the lower bound of {bound:,}")
    reason = " ".join([report.reason, *in_words(quality, cost, instance)])
    return PlanResult(
        "solved", reason, moves.named(instance.layout), report.makespan, cost, bound, cost == bound
    ), moves


def _amount(value: object, what: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value) >= 0:
        raise InputError(f"{what} must be a number, 0 or more, not {quoted(value)}")
    return float(value)
