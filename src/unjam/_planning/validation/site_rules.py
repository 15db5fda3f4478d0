"""Holds a plan against a site's rules, as they are written. It knows nothing of the reduction or of `Holding`.

The plan is already known to follow lanes, and to enter only free vertices. A robot *covers* some vertices and lanes:
those under it, and all those up to its next stop, which it reserves when it sets off. No two robots may cover what a
rule keeps apart. Only the moves from or to a vertex that some rule touches are replayed.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from unjam._graph import inner
from unjam._graph.arrays import AnyArray, Bools, Ints
from unjam._planning.common.moves import Moves
from unjam._rules.geometry import TOLERANCE, in_metres
from unjam._rules.holding import LONGEST_TRAIL
from unjam._rules.rule_set import RuleSet

_MOVES_BETWEEN_CHECKS = 200_000


class Breach(NamedTuple):
    """`cause` ends a sentence that begins with the robots."""

    step: int
    robots: tuple[int, ...]
    cause: str


class _Robot:
    def __init__(self, start: int) -> None:
        self.past = deque([start], LONGEST_TRAIL)
        # Its moves still to come, as (step, from, to), and how many of them it has reserved.
        self.future: deque[tuple[int, int, int]] = deque()
        self.reserved = 0
        # Its direction in each same-direction block that it is in, and the pairs of both that it holds or has reserved.
        self.directions: dict[int, int] = {}
        self.booked: set[tuple[int, int]] = set()
        self.claims: set[Hashable] = set()

    def ahead(self) -> list[int]:
        """From its vertex to its next stop."""
        return [self.past[-1], *(self.future[move][2] for move in range(self.reserved))]


def first_breach(
    rule_set: RuleSet, start: Ints, moves: Moves, last_step: int, check: Callable[[], None]
) -> Breach | None:
    """Among the steps up to `last_step`."""
    return next(_Replay(rule_set, start, moves, check).breaches(last_step), None)


def _touched_by_rules(rule_set: RuleSet) -> Bools:
    """Between two other vertices, a move into a free one can break no rule."""
    if rule_set.vehicle_length or rule_set.rules.radius:
        return np.ones(len(rule_set.layout), np.bool_)
    is_touched = rule_set.closed | rule_set.no_stop
    lanes = inner.lanes(rule_set.layout).pairs()
    is_touched[lanes[rule_set.no_stop[lanes[:, 0]], 1]] = True
    for mutex in rule_set.exclusions:
        is_touched[[*mutex.vertices, *chain(*mutex.arcs)]] = True
    for block in rule_set.blocks:
        is_touched[[*block.vertices, *chain(*block.arcs, *block.direction)]] = True
    return np.asarray(is_touched)


class _Replay:
    def __init__(self, rule_set: RuleSet, start: Ints, moves: Moves, check: Callable[[], None]) -> None:
        self.rule_set, self.check = rule_set, check
        self.is_touched: list[bool] = _touched_by_rules(rule_set).tolist()
        self.robots = [_Robot(vertex) for vertex in start.tolist()]
        self.movers: dict[int, list[int]] = defaultdict(list)
        where = start.tolist()
        for count, (step, robot, vertex) in enumerate(zip(*(column.data for column in moves), strict=True), 1):
            if count % _MOVES_BETWEEN_CHECKS == 0:
                check()
            if vertex != where[robot] and vertex >= 0:
                if self.is_touched[vertex] or self.is_touched[where[robot]]:
                    self.robots[robot].future.append((step, where[robot], vertex))
                    self.movers[step].append(robot)
                where[robot] = vertex
        self.mutexes = [exclusion for exclusion in rule_set.exclusions if exclusion.mutex is not None]
        self.mutexes_of: dict[Hashable, list[int]] = defaultdict(list)
        for number, mutex in enumerate(self.mutexes):
            for member in (*mutex.vertices, *mutex.arcs):
                self.mutexes_of[member].append(number)
        self.owner: dict[Hashable, int] = {}
        self.sizes = _Sizes(rule_set, start) if rule_set.rules.radius else None

    def breaches(self, last_step: int) -> Iterator[Breach]:
        for robot in range(len(self.robots)):
            yield from self._claim(robot, 0)
        for step in (step for step in sorted(self.movers) if step <= last_step):
            self.check()
            for robot in self.movers[step]:
                if not self.robots[robot].reserved:
                    yield from self._set_off(robot, step)
            for robot in self.movers[step]:
                yield from self._advance(robot, step)

    def _set_off(self, number: int, step: int) -> Iterator[Breach]:
        robot, rule_set = self.robots[number], self.rule_set
        if robot.past[-1] != robot.future[0][1]:
            # It has come here by moves that are not replayed.
            robot.past.append(robot.future[0][1])
        for due, (when, _, vertex) in enumerate(robot.future, step):
            if when != due:
                break
            robot.reserved += 1
            if not rule_set.no_stop[vertex]:
                break
        for vertex in (vertex for vertex in robot.ahead()[:2] if rule_set.closed[vertex]):
            verb = "leaves" if vertex == robot.past[-1] else "enters"
            yield Breach(step, (number,), f"{verb} {rule_set.name(vertex)}, which is closed")
        yield from self._claim(number, step)
        yield from self._enter_blocks(number, step)
        if self.sizes and (other := self.sizes.too_close(number, robot.ahead(), self._covered(robot)[0])) is not None:
            cause = (
                f"come too close for a radius of {rule_set.rules.radius:g} m, near {rule_set.name(robot.ahead()[1])}"
            )
            yield Breach(step, tuple(sorted((number, other))), cause)

    def _advance(self, number: int, step: int) -> Iterator[Breach]:
        robot, rule_set = self.robots[number], self.rule_set
        vertex = robot.future.popleft()[2]
        self._drive_through_blocks(list(robot.past), robot.directions, vertex)
        robot.past.append(vertex)
        robot.reserved -= 1
        if rule_set.closed[vertex]:
            yield Breach(step, (number,), f"enters {rule_set.name(vertex)}, which is closed")
        if rule_set.no_stop[vertex] and not robot.reserved:
            yield Breach(step, (number,), f"stops on {rule_set.name(vertex)}, which is a no-stop vertex")
        yield from self._claim(number, step)
        self._book_directions(robot)
        if self.sizes:
            self.sizes.place(number, robot.ahead(), self._covered(robot)[0])

    def _covered(self, robot: _Robot) -> tuple[list[int], list[tuple[int, int]]]:
        vertices, lanes = self._under(robot.past)
        ahead = robot.ahead()
        return [*vertices, *ahead[1:]], [*lanes, *pairwise(ahead)]

    def _under(self, past: Sequence[int]) -> tuple[list[int], list[tuple[int, int]]]:
        """What a robot that has come this way stands on."""
        vertices, lanes, overhang = [past[-1]], [], self.rule_set.vehicle_length
        for head, tail in pairwise(reversed(past)) if overhang else ():
            lanes.append((tail, head))
            overhang -= self.rule_set.length(tail, head)
            if overhang <= TOLERANCE:
                break
            vertices.append(tail)
        return vertices, lanes

    def _claim(self, number: int, step: int) -> Iterator[Breach]:
        """Bring what a robot owns up to date with what it covers."""
        robot = self.robots[number]
        vertices, lanes = self._covered(robot)
        mutexes = [mutex for member in (*vertices, *lanes) for mutex in self.mutexes_of.get(member, ())]
        claims: set[Hashable] = {vertex for vertex in vertices if self.is_touched[vertex]}
        claims.update(("mutex", mutex) for mutex in mutexes)
        for claim in robot.claims - claims:
            del self.owner[claim]
        for claim in sorted(claims - robot.claims, key=str):
            if (other := self.owner.setdefault(claim, number)) != number:
                if isinstance(claim, tuple):
                    cause = (
                        f"both use {self.rule_set.describe(self.mutexes[claim[1]])}, which takes one robot at a time"
                    )
                else:
                    cause = (
                        f"both need {self.rule_set.name(claim)}, which a tail covers or a passing robot has reserved"  # type: ignore[arg-type]
                    )
                yield Breach(step, tuple(sorted((number, other))), cause)
        robot.claims = claims

    def _enter_blocks(self, number: int, step: int) -> Iterator[Breach]:
        robot = self.robots[number]
        before = robot.booked
        self._book_directions(robot)
        for block, direction in sorted(robot.booked - before):
            for other, rival in enumerate(self.robots):
                if other != number and any(same == block and way != direction for same, way in rival.booked):
                    cause = f"are both in the {self.rule_set.blocks[block].rule}, and did not enter it alike"
                    yield Breach(step, tuple(sorted((number, other))), cause)

    def _book_directions(self, robot: _Robot) -> None:
        """On the way to its next stop a robot may leave a block, and enter it again by another lane."""
        past, directions = list(robot.past), dict(robot.directions)
        robot.booked = set(directions.items())
        for vertex in robot.ahead()[1:] if self.rule_set.blocks else ():
            robot.booked |= self._drive_through_blocks(past, directions, vertex)
            past.append(vertex)

    def _drive_through_blocks(self, past: list[int], directions: dict[int, int], vertex: int) -> set[tuple[int, int]]:
        """Bring `directions` up to date for one more lane, and give all those that are used on it."""
        for number, block in enumerate(self.rule_set.blocks):
            if (past[-1], vertex) in block.direction:
                directions.setdefault(number, block.direction[past[-1], vertex])
        used = set(directions.items())
        for number, _ in used:
            block, (vertices, lanes) = self.rule_set.blocks[number], self._under([*past, vertex])
            if block.vertices.isdisjoint(vertices) and block.arcs.isdisjoint(lanes):
                del directions[number]
        return used


class _Sizes:
    """The line that each robot sweeps, as segments between complex numbers. A standing robot's has no length."""

    def __init__(self, rule_set: RuleSet, start: Ints) -> None:
        self._points = in_metres(rule_set.layout, "a radius") @ np.array([1, 1j])
        self._floors = inner.floors(rule_set.layout)
        self._reach = 2 * (rule_set.rules.radius or 0) - TOLERANCE
        self._swept = [[(vertex, vertex)] for vertex in start.tolist()]
        # A circle round all that each robot sweeps, to pass over those that are far away.
        self._centre, self._spread = self._points[start], np.zeros(len(start))

    def place(self, robot: int, ahead: Sequence[int], vertices: Sequence[int]) -> None:
        """`vertices` are those `ahead`, and those under the tail."""
        lanes = [lane for lane in pairwise(ahead) if self._floors[lane[0]] == self._floors[lane[1]]]
        self._swept[robot] = [*lanes, *((vertex, vertex) for vertex in vertices)]
        self._centre[robot] = self._points[vertices[0]]
        self._spread[robot] = max(abs(self._points[vertex] - self._centre[robot]) for vertex in vertices)

    def too_close(self, robot: int, ahead: Sequence[int], vertices: Sequence[int]) -> int | None:
        """Sweep these vertices, and give a robot that is in the way."""
        self.place(robot, ahead, vertices)
        gaps: AnyArray = abs(self._centre - self._centre[robot]) - self._spread - self._spread[robot]
        for other in np.flatnonzero(gaps < self._reach).tolist():
            if other != robot and any(self._meet(one, two) for one in self._swept[robot] for two in self._swept[other]):
                return int(other)
        return None

    def _meet(self, one: tuple[int, int], other: tuple[int, int]) -> bool:
        if self._floors[one[0]] != self._floors[other[0]]:
            return False
        a, b, c, d = self._points[[*one, *other]].tolist()
        ends = [_in_frame(a, c, d), _in_frame(b, c, d), _in_frame(c, a, b), _in_frame(d, a, b)]
        they_cross = ends[0].imag * ends[1].imag < 0 and ends[2].imag * ends[3].imag < 0
        return they_cross or min(map(abs, ends)) < self._reach


def _in_frame(point: complex, start: complex, end: complex) -> complex:
    """How far a point lies beyond the ends of a segment (the real part), and to its side (the imaginary part)."""
    length = abs(end - start)
    local = (point - start) * (length / (end - start) if length else 1)
    return complex(max(-local.real, local.real - length, 0), local.imag)
