"""Particular trips for particular robots, checked against the layout and its rules."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from unjam._errors import InputError
from unjam._graph import inner
from unjam._graph.fleet import RobotError
from unjam._graph.names import MISSING, Vertex
from unjam._rules.holding import Holding
from unjam._rules.rule_set import RuleSet
from unjam._wording import quoted, show


class Trip(NamedTuple):
    robot: int
    start: int
    goal: int


@dataclass(frozen=True)
class Orders:
    """The trips of one robot are neighbours in `trips`, in their order.

    A robot that has nowhere to go has a single trip, from its start to its start.
    """

    names: tuple[str, ...]
    trips: tuple[Trip, ...]
    # For each robot, whether it stays on the floor after its last trip.
    stays: tuple[bool, ...]

    @cached_property
    def of_robot(self) -> list[range]:
        """The numbers of each robot's trips."""
        ends = np.cumsum(np.bincount([trip.robot for trip in self.trips])).tolist()
        return list(map(range, [0, *ends], ends))

    def of_one_robot(self, trips: int) -> int:
        """Given a set of one trip, as a bit, all the trips of its robot. For a larger set, none."""
        if trips & (trips - 1):
            return 0
        own = self.of_robot[self.trips[trips.bit_length() - 1].robot]
        return (1 << own.stop) - (1 << own.start)

    def is_last(self, trip: int) -> bool:
        return trip == self.of_robot[self.trips[trip].robot][-1]


def checked_orders(rule_set: RuleSet, orders: Any) -> Orders:
    """From a Scenario, pairs (start, goal), or rows (name, start, goal). A RobotError blames a row.

    Where a robot's next trip begins away from its last goal, the drive between the two is a trip as well.
    """
    stops: dict[str, list[int]] = {}
    holding = Holding(rule_set)
    holder: dict[int, str] = {}
    for row, (name, *ends) in enumerate(_rows(orders)):
        try:
            start, goal = (_stop(rule_set, name, *end) for end in zip(("start", "goal"), ends, strict=True))
            if name not in stops:
                _set_down(holding, holder, name, start)
        except RobotError as error:
            error.robot = row
            raise
        visits = stops.setdefault(name, [start])
        for vertex in (start, goal):
            if vertex != visits[-1]:
                visits.append(vertex)
    if not stops:
        raise InputError("the orders have no trips")
    # Where no parking places are named, a goal of an order is a station like any other.
    parking = None if rule_set.rules.parking is None else set(rule_set.parking.tolist())
    return Orders(
        tuple(stops),
        tuple(
            Trip(robot, start, goal)
            for robot, visits in enumerate(stops.values())
            for start, goal in zip(visits, visits[1:] or visits, strict=False)
        ),
        tuple(
            parking is None or visits[-1] in parking or bool(rule_set.closed[visits[-1]]) for visits in stops.values()
        ),
    )


def _rows(orders: Any) -> Iterable[tuple[str, Vertex, Vertex]]:
    if hasattr(orders, "start") and hasattr(orders, "goal"):
        names = getattr(orders, "names", None) or range(len(orders.start))
        if not len(names) == len(orders.start) == len(orders.goal):
            raise InputError("the scenario must have as many goals, and names if any, as it has starts")
        orders = zip(names, orders.start, orders.goal, strict=True)
    shapes = "a pair (start, goal) or a row (name, start, goal)"
    if isinstance(orders, str | bytes | Mapping | Set) or not np.iterable(orders):
        raise InputError(f"orders must be a Scenario, or a list in which each is {shapes}, not {type(orders).__name__}")
    widths = set()
    for number, order in enumerate(orders.tolist() if isinstance(orders, np.ndarray) else orders):
        if not isinstance(order, tuple | list) or len(order) not in (2, 3):
            raise InputError(f"an order must be {shapes}, not {quoted(order)}")
        widths.add(len(order))
        if len(widths) > 1:
            raise InputError(f"either every order names its robot or none does, unlike {order!r}")
        yield str(order[0] if len(order) == 3 else number), order[-2], order[-1]


def _stop(rule_set: RuleSet, robot: str, role: str, name: Vertex) -> int:
    vertex = inner.find(rule_set.layout, name)
    if vertex == MISSING or rule_set.no_stop[vertex]:
        problem = inner.why_missing(rule_set.layout, name) if vertex == MISSING else "is a no-stop vertex"
        raise RobotError(f"the {role} of robot {show(robot)}, {show(name)}, {problem}")
    return vertex


def _set_down(holding: Holding, holder: dict[int, str], robot: str, start: int) -> None:
    for resource in sorted(holding.holds(holding.placed(start))):
        if (other := holder.setdefault(resource, robot)) != robot:
            clash = "have the same start," if resource == start else "cannot start together, because of"
            raise RobotError(f"robots {show(other)} and {show(robot)} {clash} {holding.describe(resource)}")
