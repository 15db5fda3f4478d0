"""The class of one configuration: its label, its size, and what one robot can do in it."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from unjam._analysis.classes.groups import GroupOrders, exact_islands, product
from unjam._analysis.two_way.canonical import canonical_form
from unjam._analysis.two_way.zones import CYCLIC, FREE, ZONES, Zoning, zoning_for
from unjam._errors import InputError, UndecidedError
from unjam._graph import fleet, inner
from unjam._graph.arrays import Ints, ints
from unjam._graph.layout import Graph, Layout
from unjam._graph.names import Vertex


def class_label(graph: Graph, configuration: Iterable[Vertex], *, rotations: bool = True) -> Hashable:
    """Name the class of a configuration: all those that it can reach and come back from.

    Parameters
    ----------
    graph
        A Layout, or anything that `Layout.from_graph` takes.
    configuration
        One vertex for each robot, all different.
    rotations
        Whether the robots on a full cycle may all advance at once.

    Returns
    -------
    Hashable
        A value that is equal for two configurations exactly when each can reach the other. Compare labels from one
        layout and one rule only; what is inside them may change between releases.

    Raises
    ------
    UndecidedError
        If the robots fill a part with one-way lanes, and its search runs out of budget.

    Notes
    -----
    The value is a canonical form: who is in which group, and the least arrangement that each group allows
    (docs/proof.md). It takes linear time, but for the search of a full part with one-way lanes.

    Examples
    --------
    >>> lane = Layout.from_edges([(0, 1), (1, 2)])
    >>> class_label(lane, (0, 1)) == class_label(lane, (1, 2)) != class_label(lane, (1, 0))
    True
    """
    layout, vertices, zoning = _placed(graph, configuration, rotations)
    pieces = list(canonical_form(zoning, zoning.seating(vertices)))
    robot_at = _robot_at(layout, vertices)
    pieces += [island.least_word(robot_at) for island in exact_islands(layout, zoning).values()]
    return np.concatenate(pieces).tobytes()


def class_size(graph: Graph, configuration: Iterable[Vertex], *, rotations: bool = True) -> int:
    """Count the configurations that this one can reach and come back from, itself included.

    Parameters
    ----------
    graph
        A Layout, or anything that `Layout.from_graph` takes.
    configuration
        One vertex for each robot, all different.
    rotations
        Whether the robots on a full cycle may all advance at once.

    Returns
    -------
    int
        The exact count, which may be huge. On a layout of one part, all classes of a fleet have the same size.

    Raises
    ------
    UndecidedError
        If the robots fill a part with one-way lanes, and its search runs out of budget.

    Notes
    -----
    It is the number of sets of vertices that the robots can occupy, times the number of permutations that their groups
    allow (docs/proof.md). That takes linear time, and the time to multiply the number out.

    Examples
    --------
    >>> class_size(Layout.from_edges([(0, 1), (1, 2)]), (0, 1))
    3
    """
    layout, _, zoning = _placed(graph, configuration, rotations)
    vertex_sets = product(map(math.comb, zoning.forest.part_size.tolist(), zoning.fleet.tolist()))
    return vertex_sets * GroupOrders(layout, zoning.fleet, rotations).of().exact()


@dataclass(frozen=True)
class Mobility:
    """The answer of `mobility`.

    Attributes
    ----------
    vertices
        Every vertex that the robot can ever stand on, with the help of the others.
    partners
        The robots that it can trade places with, while all others end where they began.
    """

    vertices: Sequence[Vertex]
    partners: tuple[int, ...]


def mobility(graph: Graph, configuration: Iterable[Vertex], robot: int, *, rotations: bool = True) -> Mobility:
    """Find where one robot can get to, and whom it can trade places with.

    Parameters
    ----------
    graph
        A Layout, or anything that `Layout.from_graph` takes.
    configuration
        One vertex for each robot, all different.
    robot
        The robot's index in `configuration`.
    rotations
        Whether the robots on a full cycle may all advance at once.

    Returns
    -------
    Mobility
        All such vertices and robots, given that the others move to help.

    Raises
    ------
    UndecidedError
        If one-way lanes lead out of the robot's part, or the search of a full part with one-way lanes runs out of
        budget.

    Notes
    -----
    Both are read off the robot's label (docs/theory.md) in linear time, and then sorted. On trees these are questions
    of Masehian and Nejad (2009), cited second-hand through Dhar et al.

    Examples
    --------
    >>> mobility(Layout.from_edges([(0, 1), (1, 2), (2, 3)]), (0, 1, 2), robot=1)
    Mobility(vertices=(1, 2), partners=())
    """
    layout, vertices, zoning = _placed(graph, configuration, rotations)
    robot = fleet.whole_number(robot, "the robot's index", 0)
    if robot >= len(vertices):
        raise InputError(f"the robots are 0 to {len(vertices) - 1}, so there is no robot {robot}")
    seating = zoning.seating(vertices)
    home, part = int(seating.home[robot]), int(zoning.forest.part_at(seating.seat[robot]))
    if (links := zoning.decomposition.links) and len(links.onward.row(part)):
        raise UndecidedError("undecided: one-way lanes lead out of this robot's part, so its range has no simple rule")

    others = tuple(other for other in np.flatnonzero(seating.label == seating.label[robot]).tolist() if other != robot)
    is_free = zoning.kind[home] == FREE and home not in exact_islands(layout, zoning)
    can_trade = is_free or (zoning.kind[home] == CYCLIC and len(others) == 1)
    if seating.stuck[robot]:
        positions = _stuck_range(zoning, home, int(zoning.holes[part]))
    elif zoning.rule[part] == ZONES:
        positions = _zone_range(zoning, home, int(zoning.holes[part]))
    else:
        positions = zoning.group_positions(home)
    reached = inner.names(layout).view(np.unique(zoning.forest.vertex_at[positions]))
    return Mobility(reached, others if can_trade else ())


def _stuck_range(zoning: Zoning, home: int, holes: int) -> Ints:
    """With h holes, a stuck robot can stand on h + 1 vertices of its line."""
    corridors = zoning.decomposition.corridors
    corridor = corridors.containing(home)
    stuck_ahead = home - corridors.first[corridor]
    return corridors.line(corridor, zoning.rotations)[stuck_ahead : stuck_ahead + holes + 1]


def _zone_range(zoning: Zoning, zone: int, holes: int) -> Ints:
    """With h holes, a robot gets h vertices deep into each blocked line that leaves its zone."""
    corridors = zoning.decomposition.corridors
    first, length = zoning.lines.first, zoning.lines.length
    below = zoning.blocked[zoning.group[zoning.forest.parent[first]] == zone]
    above = zoning.blocked[zoning.group[first + length - 1] == zone]
    pieces = [corridors.line(corridor, zoning.rotations)[:holes] for corridor in below]
    pieces += [corridors.line(corridor, zoning.rotations)[::-1][:holes] for corridor in above]
    return ints(np.concatenate([zoning.group_positions(zone), *pieces]))


def _placed(graph: Graph, configuration: Iterable[Vertex], rotations: bool) -> tuple[Layout, Ints, Zoning]:
    layout = Layout.from_graph(graph)
    vertices = fleet.configuration(layout, configuration, "position")
    return layout, vertices, zoning_for(layout, vertices, rotations)


def _robot_at(layout: Layout, vertices: Ints) -> Ints:
    robot_at = np.full(len(layout), -1, np.int32)
    robot_at[vertices] = np.arange(len(vertices))
    return robot_at
