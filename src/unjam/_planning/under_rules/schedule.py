"""Turns steps that robots take one at a time into a timed plan, in which they drive at once where the rules allow."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache

import numpy as np

from unjam._analysis.under_rules.reach import Reduced
from unjam._graph.arrays import Ints, ints
from unjam._planning.common.moves import Moves
from unjam._rules.holding import Holding, Stance
from unjam._rules.rule_set import RuleSet

Drive = tuple[int, Sequence[int]]

_DRIVES_BETWEEN_CHECKS = 2000


def carried_back(reduced: Reduced, moves: Moves, start: Ints, goal: Ints) -> Iterator[Drive]:
    """A plan without rotations on the plain layout, as routes on the site. `start` and `goal` are the site's."""
    reduction, robots, where = reduced.reduction, reduced.robots.tolist(), start.tolist()
    alone = [place not in reduction.groups for place in range(len(reduction.vertex_of))]
    is_direct = not reduction.no_stop.any()
    goal_in = dict(zip(reduction.place_of[goal].tolist(), goal.tolist(), strict=True))
    last_move = dict(zip(moves.robot.data, range(moves.total), strict=True))

    def parking(robot: int) -> Drive:
        place = int(reduction.place_of[where[robot]])
        route = [] if alone[place] else reduction.route_within_place(where[robot], goal_in[place])
        return robot, route

    yield from _walking(reduced.opening, where)
    yield from (parking(robot) for mover, robot in enumerate(robots) if mover not in last_move)
    place_at, vertex_of = reduced.instance.start.tolist(), reduction.vertex_of.tolist()
    for move, (mover, place) in enumerate(zip(moves.robot.data, moves.vertex.data, strict=True)):
        robot = robots[mover]
        if is_direct and alone[place] and alone[place_at[mover]]:
            route = [vertex_of[place]]
        else:
            route = reduction.route_to_place(where[robot], place)
        place_at[mover], where[robot] = place, route[-1]
        yield robot, route
        if move == last_move[mover]:
            yield parking(robot)
    yield from _walking(reduced.closing, where)


def _walking(walks: Iterable[Sequence[int]], where: list[int]) -> Iterator[Drive]:
    """Each walk is taken by the robot that stands at its beginning. Keeps `where` up to date."""
    robot_on = {vertex: robot for robot, vertex in enumerate(where)}
    for walk in walks:
        robot = robot_on[walk[-1]] = robot_on.pop(walk[0])
        where[robot] = walk[-1]
        yield robot, walk[1:]


def schedule(rule_set: RuleSet, start: Ints, drives: Iterable[Drive], check: Callable[[], None]) -> Moves:
    """Each step is taken as soon as those that came before it in `drives` have let go of all that it needs."""
    holding, no_stop = Holding(rule_set), set(np.flatnonzero(rule_set.no_stop).tolist())

    @cache
    def effect(stance: Stance, passage: tuple[int, ...]) -> tuple[tuple[int, ...], tuple[int, ...], Stance]:
        """What a step waits for, what it lets go of, and where it ends."""
        _, needs, after = holding.along(stance, passage)
        return tuple(holding.barred_by(needs)), tuple((holding.holds(stance) | needs) - holding.holds(after)), after

    stances = [holding.placed(vertex) for vertex in start.tolist()]
    ready, last_held = [0] * len(stances), [0] * holding.resource_count
    times, robots, vertices = array("i"), array("i"), array("i")
    for count, (robot, route) in enumerate(drives, 1):
        if count % _DRIVES_BETWEEN_CHECKS == 0:
            check()
        for passage in [tuple(route)] if len(route) == 1 else _from_stop_to_stop(route, no_stop):
            awaited, released, stances[robot] = effect(stances[robot], passage)
            time = ready[robot]
            for resource in awaited:
                time = max(time, last_held[resource])
            for vertex in passage:
                times.append(time := time + 1)
                robots.append(robot)
                vertices.append(vertex)
            ready[robot] = time
            for resource in released:
                last_held[resource] = max(time, last_held[resource])
    order = np.argsort(ints(times), kind="stable")
    return Moves(*(ints(column)[order] for column in (times, robots, vertices)))


def _from_stop_to_stop(route: Sequence[int], no_stop: set[int]) -> Iterator[tuple[int, ...]]:
    first = 0
    for last, vertex in enumerate(route, 1):
        if vertex not in no_stop:
            yield tuple(route[first:last])
            first = last
