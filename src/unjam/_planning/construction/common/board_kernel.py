"""The robots on a layout, moved one at a time, with a log that can be taken back or played in reverse."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from unjam._planning.common.growth import lengthened
from unjam._planning.common.moves import Moves

if TYPE_CHECKING:
    from unjam._graph.arrays import Bytes, Ints
    from unjam._planning.common.clock import Clock
    from unjam._planning.construction.common.record import Record

NOBODY = -1
ANY_HOLE = -1
NOWHERE = -2
WORK_BETWEEN_CHECKS = 200_000
MOVES_BETWEEN_CHECKPOINTS = 500_000
# The columns of the log.
STEP = 0
ROBOT = 1
TAIL = 2
HEAD = 3


class Board:
    """Every lane can be used both ways here. Routes prefer the directions that `is_allowed` marks.

    The log holds the latest moves. At a `checkpoint` they go into the record, and can no longer be taken back.
    """

    def __init__(self, offsets: Ints, neighbours: Ints, is_allowed: Bytes, record: Record, clock: Clock) -> None:
        self.offsets = offsets
        self.neighbours = neighbours
        self.is_allowed = is_allowed
        self.has_one_way = not is_allowed.all()
        self.clock = clock
        self.work = 0
        self.record = record
        self.positions = record.start.copy()
        self.occupants = np.full(len(offsets) - 1, NOBODY, np.int32)
        self.place_robots()
        self.log = np.empty((1024, 4), np.int32)
        self.logged = 0
        self.closed = np.zeros(len(offsets) - 1, np.uint8)
        # A vertex is seen, or kept, in the current search if it holds that search's number.
        self.search_number = 0
        self.seen = np.zeros(len(offsets) - 1, np.int64)
        self.kept = np.zeros(len(offsets) - 1, np.int64)
        self.came_from = np.empty(len(offsets) - 1, np.int32)
        self.queued = 0
        self.queue = np.empty(len(offsets) - 1, np.int32)

    def place_robots(self) -> None:
        for robot in range(len(self.positions)):
            self.occupants[self.positions[robot]] = robot

    def position(self, robot: int) -> int:
        vertex: int = self.positions[robot]
        return vertex

    def occupant(self, vertex: int) -> int:
        robot: int = self.occupants[vertex]
        return robot

    def is_free(self, vertex: int) -> bool:
        return self.occupant(vertex) == NOBODY

    def configuration(self) -> Ints:
        return np.array(self.positions)

    def checkpoint(self) -> None:
        """To be called often, whenever no `mark` is still needed."""
        if self.logged > min(MOVES_BETWEEN_CHECKPOINTS, self.record.most_moves):
            self.empty_log()

    def empty_log(self) -> None:
        log = np.asarray(self.log)[: self.logged]
        self.logged = 0
        self.record.add(Moves(log[:, STEP].copy(), log[:, ROBOT].copy(), log[:, HEAD].copy()))

    def follow(self, moves: Moves) -> None:
        """Make the moves of another board, which began where this one is."""
        self.empty_log()
        self.record.add(moves)
        self.positions = moves.ends(self.configuration())
        self.occupants[:] = NOBODY
        self.place_robots()

    def moves(self) -> Moves:
        """Every move so far. Those of one rotation share a step."""
        self.empty_log()
        return self.record.moves()

    def step(self, tail: int, head: int) -> None:
        """Move the robot on `tail` to its free neighbour `head`."""
        first = self.logged
        self.write(first, tail, head)
        self.play(first, self.logged, TAIL, HEAD)

    def turn(self, ring: list[int]) -> None:
        """Move every robot on a cycle to the next vertex. That is a rotation only if the cycle is full."""
        self.advance(ring, [])

    def advance(self, ring: list[int], stops: list[int]) -> None:
        """As `turn`, but on a cycle with a hole the robots on `stops` stay, and so do those queued behind them."""
        self.begin_search([], stops)
        size = len(ring)
        self.spend(size)
        hole = 0
        while hole < size and not self.is_free(ring[hole]):
            hole += 1
        if hole < size:
            for index in range(hole + size - 1, hole, -1):
                tail = ring[index % size]
                head = ring[(index + 1) % size]
                if not self.is_free(tail) and self.is_free(head) and self.kept[tail] != self.search_number:
                    self.step(tail, head)
            return
        first = self.logged
        for index in range(size):
            self.write(first, ring[index], ring[(index + 1) % size])
        self.play(first, self.logged, TAIL, HEAD)

    def mark(self) -> int:
        """The present moment, for `take_back` and `retrace`."""
        return self.logged

    def take_back(self, mark: int) -> None:
        """Forget every move since `mark`."""
        while self.logged > mark:
            first = self.log[self.logged - 1, STEP] - 1
            self.play(first, self.logged, HEAD, TAIL)
            self.logged = first

    def retrace(self, begin: int, end: int) -> None:
        """Play the moves between two marks backwards, with whichever robots stand on their vertices now."""
        while end > begin:
            first = self.logged
            original = self.log[end - 1, STEP] - 1
            for move in range(original, end):
                self.write(first, self.log[move, HEAD], self.log[move, TAIL])
            self.play(first, self.logged, TAIL, HEAD)
            end = original

    def write(self, first: int, tail: int, head: int) -> None:
        """Log a move of the step that begins with move `first`, and is numbered after it."""
        if self.logged == len(self.log):
            self.lengthen_log()
        self.log[self.logged, STEP] = first + 1
        self.log[self.logged, ROBOT] = self.occupants[tail]
        self.log[self.logged, TAIL] = tail
        self.log[self.logged, HEAD] = head
        self.logged += 1
        self.spend(1)

    def lengthen_log(self) -> None:
        if self.logged > self.record.most_moves + MOVES_BETWEEN_CHECKPOINTS:
            raise self.record.too_long()
        self.log = lengthened(self.log, 2 * self.logged)

    def play(self, first: int, stop: int, source: int, target: int) -> None:
        """Make some logged moves at once, from the vertices in one column to those in another."""
        for move in range(first, stop):
            self.occupants[self.log[move, source]] = NOBODY
        for move in range(first, stop):
            self.occupants[self.log[move, target]] = self.log[move, ROBOT]
            self.positions[self.log[move, ROBOT]] = self.log[move, target]

    def spend(self, work: int) -> None:
        self.work += work
        if self.work > WORK_BETWEEN_CHECKS:
            self.work = 0
            self.clock.activity = f"constructing a plan, {self.record.total + self.logged:,} moves so far"
            self.clock.check()

    def close(self, vertex: int) -> None:
        """Keep routes off a vertex, where they ask for open vertices only."""
        self.closed[vertex] = True

    def open_all(self) -> None:
        self.closed[:] = False

    def is_closed(self, vertex: int) -> bool:
        return bool(self.closed[vertex])

    def route(self, source: int, target: int, avoid: list[int], open_only: bool = False) -> list[int]:
        """The vertices of a shortest path, ends included; none if there is no path."""
        return self.path_to(self.find(source, target, avoid, [], open_only))

    def by_distance(self, source: int) -> list[int]:
        """Every vertex of a part, the nearest first."""
        self.begin_search([], [])
        self.search(source, NOWHERE, False, False, True)
        return list(np.asarray(self.queue)[: self.queued].tolist())

    def way_round(self, tail: int, head: int) -> list[int]:
        """A shortest path from `head` to its neighbour `tail` by other lanes, all in their allowed direction."""
        self.begin_search([], [])
        return self.path_to(self.search(head, tail, False, True, False))

    def vacate(self, vertex: int, avoid: list[int], keep: list[int], open_only: bool = False) -> bool:
        """Free a vertex by shifting robots towards the nearest hole that is not in `keep`, if there is one.

        Nothing on `avoid` moves, and apart from that hole every free vertex is free again afterwards.
        """
        if self.is_free(vertex):
            return True
        hole = self.find(vertex, ANY_HOLE, avoid, keep, open_only)
        if hole == NOBODY:
            return False
        path = self.path_to(hole)
        stop = len(path) - 1
        for index in range(len(path) - 2, -1, -1):
            if not self.is_free(path[index]):
                for onward in range(index, stop):
                    self.step(path[onward], path[onward + 1])
                stop = index
        return True

    def find(self, source: int, target: int, avoid: list[int], keep: list[int], open_only: bool) -> int:
        self.begin_search(avoid, keep)
        found = self.search(source, target, open_only, True, True)
        if found == NOBODY and self.has_one_way:
            self.begin_search(avoid, keep)
            found = self.search(source, target, open_only, False, True)
        return found

    def begin_search(self, avoid: list[int], keep: list[int]) -> None:
        self.search_number += 1
        for vertex in avoid:
            self.seen[vertex] = self.search_number
        for vertex in keep:
            self.kept[vertex] = self.search_number
        self.spend(len(avoid) + len(keep))

    def search(self, source: int, target: int, open_only: bool, allowed_only: bool, directly: bool) -> int:
        """Breadth first; the vertex found, or NOBODY. `directly` admits a lane from `source` straight to `target`."""
        self.seen[source] = self.search_number
        self.came_from[source] = NOBODY
        self.queue[0] = source
        taken = 0
        self.queued = 1
        while taken < self.queued:
            vertex: int = self.queue[taken]
            taken += 1
            if vertex == target or (
                target == ANY_HOLE and self.is_free(vertex) and self.kept[vertex] != self.search_number
            ):
                return vertex
            self.spend(self.offsets[vertex + 1] - self.offsets[vertex])
            for slot in range(self.offsets[vertex], self.offsets[vertex + 1]):
                near = self.neighbours[slot]
                if self.seen[near] == self.search_number or (open_only and self.closed[near]):
                    continue
                if (allowed_only and not self.is_allowed[slot]) or (not directly and taken == 1 and near == target):
                    continue
                self.seen[near] = self.search_number
                self.came_from[near] = vertex
                self.queue[self.queued] = near
                self.queued += 1
        return NOBODY

    def path_to(self, vertex: int) -> list[int]:
        path: list[int] = []
        while vertex != NOBODY:
            path.append(vertex)
            vertex = self.came_from[vertex]
        path.reverse()
        return path
