"""Is this plan valid? The check shares no logic with the planners."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from unjam._analysis.instance import Instance
from unjam._errors import InputError
from unjam._graph import inner
from unjam._graph.arrays import Ints
from unjam._graph.layout import Layout
from unjam._graph.names import MISSING, Vertex
from unjam._planning.validation import validator_kernel as rules
from unjam._planning.validation.claims import ClaimedPlan, MoveCollector
from unjam._wording import counted, show

if TYPE_CHECKING:
    from unjam._rules.rule_set import RuleSet


@dataclass(frozen=True)
class VerifyResult:
    """The answer of `verify`.

    Attributes
    ----------
    valid
        Whether the plan takes every robot from its start to its goal by the rules.
    reason
        The answer in words.
    step, robots
        For an invalid plan, the first bad time step, counted from 1, and the indices of the robots at fault.
        The step is 0 for a wrong start, and the last one for a goal that is not reached.
    makespan, sum_of_costs
        For a valid plan, as in `plan`.
    assumptions
        What the answer assumes, and what to ask instead.
    """

    valid: bool
    reason: str
    step: int | None = None
    robots: tuple[int, ...] = ()
    makespan: int | None = None
    sum_of_costs: int | None = None
    assumptions: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.valid


class _Fault(NamedTuple):
    step: int
    robots: tuple[int, ...]
    cause: str


def validate(
    instance: Instance, plan: ClaimedPlan, rule_set: RuleSet | None = None, check: Callable[[], None] = lambda: None
) -> VerifyResult:
    """Under rules the instance has no rotations, and `check` is called now and then; it may raise to end the work."""
    position = instance.start.copy()
    arrival = np.zeros(len(position), np.int32)
    fault = _wrong_start(instance, plan) or _bad_step(instance, plan, position, arrival)
    if rule_set is not None:
        from unjam._planning.validation.site_rules import first_breach

        last_good_step = plan.moves.makespan if fault is None else fault.step - 1
        if breach := first_breach(rule_set, instance.start, plan.moves, last_good_step, check):
            fault = _Fault(*breach)
    fault = fault or _missed_goal(instance, position, plan.moves.makespan)
    if fault:
        reason = f"Step {fault.step:,}: {instance.robots(fault.robots)} {fault.cause}."
        return VerifyResult(False, reason, fault.step, fault.robots)
    makespan, sum_of_costs = int(arrival.max(initial=0)), int(arrival.sum(dtype=np.int64))
    reason = f"Every robot reaches its goal, in {counted(makespan, 'step')}, with a sum of costs of {sum_of_costs:,}."
    return VerifyResult(True, reason, makespan=makespan, sum_of_costs=sum_of_costs)


def _wrong_start(instance: Instance, plan: ClaimedPlan) -> _Fault | None:
    for robot, name in enumerate(plan.start or ()):
        if inner.names(instance.layout).index(name) != instance.start[robot]:
            cause = f"begins on {show(name)}, but its start is {instance.place(instance.start[robot])}"
            return _Fault(0, (robot,), cause)
    return None


def _bad_step(instance: Instance, plan: ClaimedPlan, position: Ints, arrival: Ints) -> _Fault | None:
    """Replay the plan, and update `position` and `arrival`."""
    layout, moves = instance.layout, plan.moves
    occupant, entrant, target = (np.full(size, -1, np.int32) for size in (len(layout), len(layout), len(position)))
    occupant[position] = np.arange(len(position), dtype=np.int32)
    broken, move, other = rules.replay(
        *inner.arcs(layout), *moves, instance.rotations, position, occupant, target, entrant, arrival
    )
    if broken == rules.VALID:
        return None
    step, robot, vertex = (int(column[move]) for column in moves)
    if vertex == MISSING:
        name = plan.strays[move]
        return _Fault(step, (robot,), f"moves to {show(name)}, which {inner.names(layout).why_missing(name)}")
    here, there = instance.place(position[robot]), instance.place(vertex)
    if broken == rules.NO_LANE:
        is_one_way = vertex in inner.lanes(layout).row(position[robot])
        cause = "against a one-way lane" if is_one_way else "but no lane joins them"
        return _Fault(step, (robot,), f"moves from {here} to {there}, {cause}")
    if broken == rules.MOVED_TWICE:
        return _Fault(step, (robot,), "has two moves")
    causes = {
        rules.COLLISION: f"collide on {there}",
        rules.HEAD_ON: f"meet head-on between {here} and {there}",
        rules.FOLLOWING: f"both use {there}; without rotations, a robot may enter only a vertex that was free",
    }
    return _Fault(step, (min(robot, other), max(robot, other)), causes[broken])


def _missed_goal(instance: Instance, position: Ints, last_step: int) -> _Fault | None:
    colours = np.arange(len(position)) if instance.colours is None else instance.colours
    awaited = np.full(len(instance.layout), -1)
    awaited[instance.goal] = colours
    away = np.flatnonzero(awaited[position] != colours).tolist()
    if not away:
        return None
    ends, goal = instance.place(position[away[0]]), instance.place(instance.goal[away[0]])
    if instance.colours is not None:
        goal += " or another of its colour"
    others = f" ({len(away):,} robots miss their goals)" if len(away) > 1 else ""
    return _Fault(last_step, (away[0],), f"is left on {ends}, not on its goal {goal}{others}")


def claimed_plan(layout: Layout, steps: Iterable[Iterable[tuple[int, Vertex]]], robot_count: int) -> ClaimedPlan:
    if not np.iterable(steps):
        raise InputError(f"the moves must be a sequence of time steps, not {type(steps).__name__}")
    collector = MoveCollector(layout)
    for number, pairs in enumerate(steps, 1):
        try:
            moves = [(operator.index(robot), vertex) for robot, vertex in pairs]
        except (TypeError, ValueError):
            raise InputError(f"step {number:,} must be a sequence of (robot index, new vertex) pairs") from None
        for robot, vertex in moves:
            if not 0 <= robot < robot_count:
                raise InputError(
                    f"step {number:,} moves robot {robot}, but the fleet has {counted(robot_count, 'robot')}"
                )
            collector.add(number, robot, vertex)
    return collector.plan()
