"""Moves robots within one part, whatever its shape and its one-way lanes."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from itertools import pairwise

from unjam._analysis.instance import Instance
from unjam._analysis.structure.decomposition import decompose
from unjam._graph import inner
from unjam._planning.common.clock import Clock, TooLong
from unjam._planning.construction.common.board_kernel import Board
from unjam._planning.construction.common.record import Record
from unjam._planning.construction.common.rings import drive_round
from unjam._planning.construction.common.roadmap import BreadthFirst, Roadmap
from unjam._planning.construction.loops.circling import Circling
from unjam._planning.construction.loops.detours import OneWayDriver
from unjam._planning.construction.loops.finding import find_loop
from unjam._planning.construction.two_way.sorting import Sorter

# Where circling would serve, the two-way methods are tried first: for so many moves, and those of so many laps.
_TRIAL_MOVES, _TRIAL_LAPS = 50_000, 2


class Mover:
    """Keeps the board on which a whole plan is made."""

    def __init__(self, instance: Instance, clock: Clock) -> None:
        self.instance, self.clock = instance, clock
        self.decomposition = decompose(instance.layout)
        self.roadmap = inner.cached(instance.layout, Roadmap)
        self.board = self.roadmap.board(Record(instance), clock)

    def places(self, part: int) -> dict[int, int]:
        """The vertex of each robot in a part."""
        vertices = self.roadmap.forest.members(part).tolist()
        return {self.board.occupant(vertex): vertex for vertex in vertices if not self.board.is_free(vertex)}

    def rearrange(self, part: int, goal: Mapping[int, int]) -> None:
        """Take every robot of a part to a goal that is within reach. Raises OneWayIsland or GaveUp."""
        board, roadmap = self.board, self.roadmap
        if all(board.position(robot) == vertex for robot, vertex in goal.items()):
            return
        vertices: list[int] = roadmap.forest.members(part).tolist()
        if self.decomposition.cycles.one_cycle[part]:
            drive_round(board, roadmap, vertices, goal)
            return
        instance = self._now()
        instance.goal[list(goal)] = list(goal.values())
        if (loop := find_loop(board, roadmap, vertices, len(goal), instance.rotations)) is None:
            self._by_two_way_methods(board, instance, part, lambda sorter: sorter.sort(part))
            return
        circling = Circling(board, roadmap, loop, goal)
        trial = Record(instance)
        if (expected := circling.expected_moves()) < trial.most_moves:
            trial = Record(instance, min(expected, _TRIAL_MOVES + _TRIAL_LAPS * len(goal) * len(loop.ring)))
        with suppress(TooLong):
            draft = roadmap.board(trial, self.clock)
            self._by_two_way_methods(draft, instance, part, lambda sorter: sorter.sort(part))
            board.follow(draft.moves())
            return
        circling.run()

    def approach(self, part: int, robot: int, target: int) -> None:
        """Try the short way to get one robot to a vertex of its part, wherever that leaves the others."""
        board = self.board
        if self.instance.rotations and len(self.places(part)) == self.roadmap.forest.part_size[part]:
            for ring in self.turns(board.position(robot), target):
                board.turn(ring)
        else:
            self._by_two_way_methods(board, self._now(), part, lambda sorter: sorter.drive(robot, target))

    def turns(self, source: int, target: int) -> list[list[int]]:
        """The directed cycles that, turned in order, carry a robot through a full part to a vertex of its island."""
        board = self.board

        def on_cycles(tail: int) -> list[int]:
            return [head for head in self.roadmap.successors(tail) if board.way_round(tail, head)]

        search = BreadthFirst(on_cycles, [source], board)
        way = search.path_to(next(vertex for vertex in search if vertex == target))
        return [board.way_round(tail, head) for tail, head in pairwise(way)]

    def _now(self) -> Instance:
        return self.instance._replace(start=self.board.configuration(), goal=self.board.configuration())

    def _by_two_way_methods(self, board: Board, instance: Instance, part: int, work: Callable[[Sorter], None]) -> None:
        if not self.decomposition.has_one_way[part]:
            work(Sorter(board, self.roadmap, instance))
            return
        draft = self.roadmap.board(Record(instance, board.record.most_moves), self.clock)
        work(Sorter(draft, self.roadmap, instance))
        OneWayDriver(board, self.roadmap).follow(draft.moves())
