"""Chooses which robot of a colour takes which of that colour's goals: the nearest that the layout allows."""

from __future__ import annotations

import numpy as np

from unjam._analysis.instance import Instance
from unjam._analysis.one_way.within_parts import assign_within_parts, decide_within_parts
from unjam._analysis.reach import decide
from unjam._analysis.structure.decomposition import decompose
from unjam._analysis.structure.transport import nearest_goals
from unjam._analysis.two_way.assignment import matching_turns
from unjam._analysis.two_way.zones import zoning_for
from unjam._graph import inner
from unjam._graph.arrays import AnyArray, Ints
from unjam._planning.common.clock import Clock
from unjam._planning.construction.common.rings import ring_trips
from unjam._planning.construction.common.roadmap import Roadmap


def choose_goals(instance: Instance, clock: Clock) -> Instance | None:
    """The instance without colours, and not known to be unsolvable; None if no such goals were found.

    An instance that has no colours is returned as it is. Raises GaveUp if time runs out.
    """
    if instance.colours is None:
        return instance
    clock.activity = "matching robots to goals"
    colours, instance = instance.colours, instance.with_fewest_crossings()
    goal, is_crossed = instance.goal.copy(), np.zeros(len(colours), np.bool_)
    if instance.movers():
        from unjam._analysis.one_way.crossing import schedule_crossings

        verdict, schedules = schedule_crossings(instance, clock.check)
        for schedule in schedules:
            goal[schedule.robots], is_crossed[schedule.robots] = schedule.goal, True
    else:
        verdict = decide_within_parts(instance)
    if not verdict.reachable:
        return None if verdict.reachable is False else _guess(instance, colours, clock)
    if len(others := np.flatnonzero(~is_crossed)):
        goal[others] = _within_parts(instance.only(others), colours[others], clock)
    return instance._replace(goal=goal, colours=None)


def _within_parts(instance: Instance, colours: Ints, clock: Clock) -> Ints:
    """Robots of one colour and one label are matched by distance, and then any order that is not allowed is mended."""
    layout, start = instance.layout, instance.start
    label = zoning_for(layout, start, instance.rotations).seating(start).label.astype(np.int64)
    team = label * (int(colours.max()) + 1) + colours
    goal = nearest_goals(layout, start, assign_within_parts(instance).goal, team, clock.check)
    goal = assign_within_parts(instance._replace(goal=goal)).goal.copy()

    decomposition = decompose(layout)
    position, part = decomposition.forest.position_of[start], decomposition.forest.part_of[start]
    on_rings = np.flatnonzero(decomposition.cycles.one_cycle[part])
    on_rings = on_rings[np.argsort(position[on_rings])]
    for robots in np.split(on_rings, np.flatnonzero(np.diff(part[on_rings])) + 1):
        if len(robots) > 1:
            goal[robots] = _after_the_cheapest_turn(instance._replace(goal=goal).only(robots), colours[robots], clock)
    return goal


def _after_the_cheapest_turn(instance: Instance, colours: Ints, clock: Clock) -> AnyArray:
    """The goals for the robots of one ring, given in the order of their positions. All colours must turn together."""
    roadmap = inner.cached(instance.layout, Roadmap)
    forest = roadmap.forest
    ring = forest.members(forest.part_of[instance.start[0]]).tolist()
    starts, goals = (forest.position_of[ends] - forest.position_of[ring[0]] for ends in (instance.start, instance.goal))
    forward, backward = roadmap.can_drive_round(ring), roadmap.can_drive_round(ring[::-1])

    def cost(turn: int) -> int:
        clock.check()
        ends = (starts, np.roll(goals, -turn)) if forward else (np.roll(goals, -turn), starts)
        return int(np.abs(ring_trips(*ends, len(ring), forward and backward)).sum())

    return np.roll(instance.goal, -min(matching_turns(colours, colours), key=cost))


def _guess(instance: Instance, colours: Ints, clock: Clock) -> Instance | None:
    """Where `reach` is undecided, the search may yet find a way to the nearest goals, or to the listed ones."""
    for goal in nearest_goals(instance.layout, instance.start, instance.goal, colours, clock.check), instance.goal:
        clock.check()
        if decide(assigned := instance._replace(goal=goal, colours=None), clock.check).reachable is not False:
            return assigned
    return None
