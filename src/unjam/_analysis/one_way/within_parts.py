"""Instances in which no robot can, or has to, leave its part.

The two-way rules decide those, but for a full part with one-way lanes. That exception is added here, in one place.
"""

from __future__ import annotations

from unjam._analysis.explaining.obstacles import find_obstacle
from unjam._analysis.instance import SOLVABLE, Instance, Verdict
from unjam._analysis.two_way.assignment import assign_goals
from unjam._analysis.two_way.canonical import feasible
from unjam._analysis.two_way.zones import zoning_for
from unjam._graph import inner
from unjam._graph.arrays import Ints
from unjam._graph.layout import Layout


def decide_within_parts(instance: Instance) -> Verdict:
    layout = instance.layout
    if not feasible(layout, instance.start, instance.goal, instance.rotations, instance.colours):
        return find_obstacle(instance)
    if _directions_matter(layout, instance.start, instance.rotations):
        from unjam._analysis.one_way.packed import packed_verdict

        return packed_verdict(instance) or SOLVABLE
    return SOLVABLE


def assign_within_parts(instance: Instance) -> Instance:
    """For a YES of `decide_within_parts`: a YES without colours, with the listed goals unless they are out of reach."""
    assigned = assign_goals(instance)
    if instance.colours is not None and _directions_matter(instance.layout, instance.start, instance.rotations):
        from unjam._analysis.one_way.packed import assign_in_islands

        return assign_in_islands(assigned, instance.colours)
    return assigned


def _directions_matter(layout: Layout, vertices: Ints, rotations: bool) -> bool:
    return inner.has_one_way(layout) and zoning_for(layout, vertices, rotations).directions_matter
