"""An insertion sort on a loop: everyone circles, and one robot at a time waits in a bay until its slot comes round.

::

         b           The goals are in the order a, b, c, so a is the *leader* of b.
         |           b has waited in the siding until a passed the gate. Now c stops, and b comes out.
    c -> . -> a

A robot waits half a lap on average. So p robots on a ring of n vertices take about n p / 2 steps with one bay, and
every further bay works at the same time.
"""

from __future__ import annotations

from bisect import bisect, insort
from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from unjam._planning.construction.common.board_kernel import Board
from unjam._planning.construction.common.rings import drive_round
from unjam._planning.construction.common.roadmap import BreadthFirst, Neighbours, Roadmap
from unjam._planning.construction.loops.finding import Bay, Loop

# With more vertices of the ring for each robot than this, it is quicker to look up the robots than to scan the ring.
_ROOMY = 20


class Circling:
    """`goal` has the vertex of each robot in the loop's part. Making one moves nobody; `run` does."""

    def __init__(self, board: Board, roadmap: Roadmap, loop: Loop, goal: Mapping[int, int]) -> None:
        self.board, self.roadmap, self.ring, self.bays = board, roadmap, loop.ring, loop.bays
        self.place = {vertex: index for index, vertex in enumerate(loop.ring)}
        self.bays_at = defaultdict(list)
        for number, bay in enumerate(loop.bays):
            for vertex in (loop.ring[bay.leaves], *bay.way[-1:]):
                self.bays_at[vertex].append(number)
        first = {board.position(robot): robot for robot in goal}
        last = {vertex: robot for robot, vertex in goal.items()}
        self.way_on = _gather(first, self.ring, roadmap.predecessors, board)
        # The way from the ring to the goals is a way onto the ring, played backwards.
        self.way_off = [step[::-1] for step in _gather(last, self.ring[::-1], roadmap.successors, board)[::-1]]
        self.slot = {robot: self.place[vertex] for vertex, robot in last.items()}
        self.robot_of = {slot: robot for robot, slot in self.slot.items()}
        slots = [self.slot[first[vertex]] for vertex in self.ring if vertex in first]
        self.sorted_slots = _never_overtaken(slots)
        self.unsorted = {self.robot_of[slot] for slot in set(slots).difference(self.sorted_slots)}
        self.waiting: set[int] = set()
        self.leader_has_passed = False

    def expected_moves(self) -> int:
        laps = 2 + len(self.unsorted) / 2 / len(self.bays)
        return int(laps * len(self.ring) * len(self.slot)) + len(self.way_on) + len(self.way_off)

    def run(self) -> None:
        board = self.board
        for tail, head in self.way_on:
            board.step(tail, head)
        serve = self._serve_bay if self.bays[0].way else self._serve_shortcut
        while self.unsorted or self.waiting:
            bays = self._bays_in_use()
            stops = [self.ring[bay.rejoins - 1] for bay in bays if serve(bay)]
            board.advance(self._ring_in_use(), stops)
            board.spend(20 * len(bays))
            board.checkpoint()
        drive_round(board, self.roadmap, self.ring, {robot: self.ring[slot] for robot, slot in self.slot.items()})
        for tail, head in self.way_off:
            board.step(tail, head)

    def _bays_in_use(self) -> list[Bay]:
        """With many bays, only those that a robot waits in or may want to enter."""
        if len(self.bays) <= len(self.slot):
            return self.bays
        vertices = map(self.board.position, self.unsorted | self.waiting)
        return [self.bays[number] for number in sorted({n for each in vertices for n in self.bays_at.get(each, ())})]

    def _ring_in_use(self) -> list[int]:
        """With few robots, only the vertices that they stand on and those just ahead."""
        ring = self.ring
        if len(ring) <= _ROOMY * len(self.slot):
            return ring
        places = [self.place[vertex] for vertex in map(self.board.position, self.slot) if vertex in self.place]
        return [ring[place] for place in sorted({*places, *((place + 1) % len(ring) for place in places)})]

    def _serve_bay(self, bay: Bay) -> bool:
        """Let a robot in or out. True if the robots must stop before the gate, the vertex where the bay rejoins."""
        board, gate = self.board, self.ring[bay.rejoins]
        if board.is_free(bay.way[-1]):
            if not self._picks_out(self.ring[bay.leaves]):
                return False
            for tail, head in pairwise([self.ring[bay.leaves], *bay.way]):
                board.step(tail, head)
        robot = board.occupant(bay.way[-1])
        leader = board.position(self._leader(robot))
        if leader == self.ring[(bay.rejoins + 1) % len(self.ring)] and board.is_free(gate):
            board.step(bay.way[-1], gate)
            self._count_as_sorted(robot)
        return leader == gate

    def _serve_shortcut(self, bay: Bay) -> bool:
        """A shortcut has no room to wait in, so the robot circles through it while the others take the long way."""
        board, gate = self.board, self.ring[bay.rejoins]
        if not self.waiting and not self._picks_out(self.ring[bay.leaves - 1]):
            return False
        (robot,) = self.waiting
        self.leader_has_passed |= board.occupant(gate) == self._leader(robot)
        if board.position(robot) == self.ring[bay.leaves]:
            board.step(self.ring[bay.leaves], gate)
            if self.leader_has_passed:
                self._count_as_sorted(robot)
                self.leader_has_passed = False
        # The gate must be free by the time the robot is at the shortcut.
        return self.leader_has_passed or board.position(robot) == self.ring[bay.leaves - 1]

    def _picks_out(self, vertex: int) -> bool:
        """Whether the robot on a vertex, if any, is out of place among the sorted ones. It is then `waiting`."""
        if (robot := self.board.occupant(vertex)) not in self.unsorted:
            return False
        self.unsorted.remove(robot)
        self.waiting.add(robot)
        follower = self.robot_of[self.sorted_slots[bisect(self.sorted_slots, self.slot[robot]) - 1]]
        ahead, behind = (self.place[self.board.position(other)] for other in (self._leader(robot), follower))
        if (ahead - self.place[vertex]) % len(self.ring) <= (ahead - behind - 1) % len(self.ring):
            self._count_as_sorted(robot)
        return robot in self.waiting

    def _leader(self, robot: int) -> int:
        """The sorted robot that belongs next ahead of this one."""
        return self.robot_of[self.sorted_slots[bisect(self.sorted_slots, self.slot[robot]) % len(self.sorted_slots)]]

    def _count_as_sorted(self, robot: int) -> None:
        self.waiting.remove(robot)
        insort(self.sorted_slots, self.slot[robot])


def _gather(robot_on: dict[int, int], ring: list[int], feeding: Neighbours, board: Board) -> list[tuple[int, int]]:
    """The steps that bring every robot onto the ring, the nearest first. `robot_on` is brought up to date."""
    search, steps = BreadthFirst(feeding, ring, board), []
    place = {vertex: index for index, vertex in enumerate(ring)}
    for vertex in list(search):
        if vertex in robot_on and vertex not in place:
            way = search.path_to(vertex)[::-1]
            pushed = [way[-1]]
            while pushed[-1] in robot_on:
                pushed.append(ring[(place[pushed[-1]] + 1) % len(ring)])
            board.spend(20 * (len(way) + len(pushed)))
            for tail, head in [*list(pairwise(pushed))[::-1], *pairwise(way)]:
                robot_on[head] = robot_on.pop(tail)
                steps.append((tail, head))
    return steps


def _never_overtaken(slots: list[int]) -> list[int]:
    """The slots of the robots that lead the sort, in increasing order. `slots` goes round the ring as the robots stand.

    A robot can only lose places, by waiting. Counted in robots, it is `lag` places ahead of its goal, and all goals
    can turn together so that the lags add up to the least. Whoever then ends ahead of all behind it need never wait.
    """
    count = len(slots)
    places = np.arange(count)
    lag = (places - np.argsort(np.argsort(slots))) % count
    # Taking 1 from every lag saves `count` in all, but each lag that falls below 0 goes up by `count`.
    turn = np.argmin(np.searchsorted(np.sort(lag), places) - places)
    ends = places - (lag - turn) % count
    furthest = np.maximum.accumulate(np.concatenate([ends - count, ends]))[count:]
    return sorted(np.array(slots)[ends == furthest].tolist())
