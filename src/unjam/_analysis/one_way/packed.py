"""Verdicts, and goals by colour, for parts that are full of robots and have one-way lanes."""

from __future__ import annotations

import numpy as np

from unjam._analysis.explaining.witness import Witness, exchange
from unjam._analysis.instance import Instance, Verdict
from unjam._analysis.one_way.islands import hampered_islands, islands_in_force
from unjam._analysis.two_way.assignment import allowed_order
from unjam._analysis.two_way.zones import zoning_for
from unjam._graph import inner
from unjam._graph.arrays import Ints
from unjam._graph.fleet import places
from unjam._graph.layout import Layout


def packed_verdict(instance: Instance) -> Verdict | None:
    """What stands in the way of an instance that would be solvable on two-way lanes; None if nothing does."""
    layout = instance.layout
    robots = np.arange(len(instance.start), dtype=np.int32)
    robot_at, before, after = np.full((3, len(layout)), -1, np.int32)
    robot_at[instance.start] = robots
    before[instance.start] = after[instance.goal] = robots if instance.colours is None else instance.colours
    undecided = None
    for island in islands_in_force(layout, zoning_for(layout, instance.start, True)).values():
        if np.array_equal(island.least_word(before), island.least_word(after)):
            continue
        vertices = island.vertices
        moving = sorted(robot_at[vertices[before[vertices] != after[vertices]]].tolist())
        where = f"{places(layout, len(vertices))} through {instance.place(vertices.min())}"
        cause = f"With no room to spare, robots can only turn round one-way cycles, in an area of {where}."
        if island.exact:
            return Verdict(False, f"{cause} {instance.robots(moving)} cannot get home that way.", moving, vertices)
        undecided = Verdict(None, f"{cause} The search for a way ran out of its budget.")
    return undecided


def assign_in_islands(instance: Instance, colours: Ints) -> Instance:
    """Trade goals that suit the two-way rules, within each colour, until they suit the one-way lanes too."""
    layout, goal = instance.layout, instance.goal.copy()
    before, after = np.full((2, len(layout)), -1, np.int32)
    before[instance.start] = after[goal] = np.arange(len(colours))
    for island in islands_in_force(layout, zoning_for(layout, instance.start, True)).values():
        if not np.array_equal(island.least_word(before), island.least_word(after)):
            seated, listed = before[island.vertices], after[island.vertices]
            goal[allowed_order(island.kind, island.elements, seated, listed, colours)] = island.vertices
    return instance._replace(goal=goal)


def packed_solvability(layout: Layout) -> tuple[bool | None, Witness | None]:
    """The verdict for a robot on every vertex, where the two-way version would be solvable."""
    if not (islands := inner.cached(layout, hampered_islands)):
        return True, None
    (island,) = islands.values()
    return (False, exchange(layout, len(layout), island.vertices[:2])) if island.exact else (None, None)
