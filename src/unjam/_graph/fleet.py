"""Checks a fleet size, or where robots stand, against a layout."""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from decimal import Decimal
from numbers import Real
from typing import Any, cast

import numpy as np

from unjam._errors import InputError
from unjam._graph.arrays import Ints
from unjam._graph.layout import Layout
from unjam._graph.names import MISSING, Vertex
from unjam._wording import counted, quoted, show

MAX_AMOUNT = 1e100


class RobotError(InputError):
    """Bad input that one robot is to blame for; a file reader turns `robot` into a line number."""

    robot: int = 0


def whole_number(value: object, what: str, least: int) -> int:
    """`value` as an int of at least `least`; `what` names it in the error."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{what} must be a whole number, not {quoted(value)}")
    number = operator.index(value)
    if number < least:
        raise InputError(f"{what} must be at least {least}, not {number}")
    return number


def amount(value: Any, what: str, *, may_be_zero: bool = False) -> float:
    """A finite number above zero; `what` names it in the error."""
    is_number = isinstance(value, Real | Decimal) and not isinstance(value, bool)
    if not is_number or value != value or not abs(value) < MAX_AMOUNT:
        raise InputError(f"{what} must be a finite number, not {quoted(value)}")
    if value < 0 or not (value or may_be_zero):
        raise InputError(f"{what} must be {'at least' if may_be_zero else 'more than'} 0, not {value}")
    return float(value)


def fleet_size(layout: Layout, robots: object) -> int:
    count = whole_number(robots, "the number of robots", 1)
    if count > len(layout):
        raise InputError(
            f"{count:,} robots do not fit: the layout has {places(layout, len(layout))}", layout._site.source
        )
    return count


def spot_word(layout: Layout) -> str:
    return "cell" if layout._grid else "vertex"


def places(layout: Layout, count: int, adjective: str = "") -> str:
    """``3 free cells`` on a grid, ``3 free vertices`` elsewhere."""
    one, many = ("cell", "cells") if layout._grid else ("vertex", "vertices")
    return counted(count, f"{adjective} {one}".lstrip(), f"{adjective} {many}".lstrip())


def configuration(
    layout: Layout, vertices: Iterable[Vertex], role: str, robot_names: Sequence[object] | None = None
) -> Ints:
    """The vertex index of each robot. `role` is what a vertex is to its robot: "start", "goal" or "position"."""
    names = _per_robot(vertices, f"the {role}s")
    indices = layout._names.indices(names)
    robots = range(len(names)) if robot_names is None else robot_names
    for robot in np.flatnonzero(indices == MISSING).tolist():
        indices[robot] = layout._find(names[robot])
        if indices[robot] == MISSING:
            problem = layout._why_missing(names[robot])
            raise _blame(robot, f"the {role} of robot {show(robots[robot])}, {show(names[robot])}, {problem}")
    occupied = np.zeros(len(layout), np.bool_)
    occupied[indices] = True
    if np.count_nonzero(occupied) < len(indices):
        first_on: dict[int, int] = {}
        for robot, vertex in enumerate(indices.tolist()):
            if (other := first_on.setdefault(vertex, robot)) != robot:
                both, place = f"{show(robots[other])} and {show(robots[robot])}", show(layout._names.name(vertex))
                hint = "; for orders that share a goal, use unjam audit" if role == "goal" else ""
                raise _blame(robot, f"robots {both} have the same {role}, {place}{hint}")
    return indices


def instance(
    layout: Layout, start: Iterable[Vertex], goal: Iterable[Vertex], robot_names: Sequence[object] | None = None
) -> tuple[Ints, Ints]:
    """The start and the goal as vertex indices."""
    start, goal = _per_robot(start, "the starts"), _per_robot(goal, "the goals")
    if len(start) != len(goal):
        raise InputError(
            f"each robot needs one of each, but got {counted(len(start), 'start')} and {counted(len(goal), 'goal')}"
        )
    if robot_names is not None and len(robot_names) != len(start):
        raise InputError(f"got {counted(len(robot_names), 'name')} for {counted(len(start), 'robot')}")
    return configuration(layout, start, "start", robot_names), configuration(layout, goal, "goal", robot_names)


def colour_codes(colours: Iterable[Hashable], robot_count: int) -> Ints:
    """Number the colours from 0, in order of first appearance."""
    listed = _per_robot(colours if not isinstance(colours, str) else list(colours), "the colours")
    if len(listed) != robot_count:
        raise InputError(f"got {counted(len(listed), 'colour')} for {counted(robot_count, 'robot')}")
    codes: dict[Hashable, int] = {}
    try:
        return np.array([codes.setdefault(colour, len(codes)) for colour in listed], np.int32)
    except TypeError as error:
        raise InputError(f"colours must be hashable: {error}") from None


def _per_robot(values: Iterable[Vertex], what: str) -> Sequence[Vertex]:
    # A set has no order, a mapping would give its keys and a string its letters: each would be misread silently.
    if isinstance(values, Set | Mapping | str | bytes) or not np.iterable(values):
        raise InputError(f"{what} must be a sequence with one entry for each robot, not {type(values).__name__}")
    # An array serves as a sequence here, and is much faster left whole.
    return cast("Sequence[Vertex]", values) if isinstance(values, list | tuple | np.ndarray) else list(values)


def _blame(robot: int, cause: str) -> RobotError:
    error = RobotError(cause)
    error.robot = robot
    return error
