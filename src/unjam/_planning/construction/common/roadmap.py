"""What the constructive planner needs to know about a layout: its lanes, blocks, cycles and ears."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from unjam._analysis.structure.decomposition import decompose
from unjam._analysis.structure.forest import BRIDGE
from unjam._graph import inner
from unjam._graph.arrays import Bytes
from unjam._graph.layout import Layout, one_way_pairs
from unjam._planning.common.clock import Clock
from unjam._planning.construction.common.board_kernel import Board
from unjam._planning.construction.common.record import Record

Neighbours: TypeAlias = Callable[[int], Iterable[int]]


class Roadmap:
    """The lanes inside the parts of a layout, whatever their direction."""

    def __init__(self, layout: Layout) -> None:
        self.forest = decompose(layout).forest
        self._wrong_ways = (
            {(head, tail) for tail, head in inner.cached(layout, one_way_pairs).tolist()}
            if inner.has_one_way(layout)
            else set()
        )
        self._is_allowed = self._allowed_slots(layout)
        self._neighbours: dict[int, list[int]] = {}

    def _allowed_slots(self, layout: Layout) -> Bytes:
        if not self._wrong_ways:
            return np.ones(len(self.forest.lanes.neighbours), np.uint8)
        return inner.arcs(layout).has(self.forest.lanes.pairs()).view(np.uint8)

    def board(self, record: Record, clock: Clock) -> Board:
        return Board(*self.forest.lanes, self._is_allowed, record, clock)

    def allows(self, tail: int, head: int) -> bool:
        """Whether the lane between two neighbours may be driven in this direction."""
        return (tail, head) not in self._wrong_ways

    def neighbours(self, vertex: int) -> list[int]:
        if vertex not in self._neighbours:
            self._neighbours[vertex] = self.forest.lanes.row(vertex).tolist()
        return self._neighbours[vertex]

    def successors(self, vertex: int) -> list[int]:
        return [near for near in self.neighbours(vertex) if self.allows(vertex, near)]

    def predecessors(self, vertex: int) -> list[int]:
        return [near for near in self.neighbours(vertex) if self.allows(near, vertex)]

    def lane_count(self, vertices: list[int]) -> int:
        """Of the part on `vertices`."""
        offsets, members = self.forest.lanes.offsets, np.array(vertices)
        return int((offsets[members + 1] - offsets[members]).sum()) // 2

    def cycle_neighbours(self, vertex: int) -> list[int]:
        """The neighbours on the same island."""
        return [near for near in self.neighbours(vertex) if not self.is_bridge(vertex, near)]

    def block(self, first: int, second: int) -> int:
        """The name of the block that holds the lane between two neighbours."""
        return int(self.forest.block_at[max(self.forest.position_of[first], self.forest.position_of[second])])

    def within_block(self, block: int) -> Neighbours:
        return lambda vertex: [near for near in self.neighbours(vertex) if self.block(vertex, near) == block]

    def is_bridge(self, first: int, second: int) -> bool:
        return bool(self.forest.way_up[self.block(first, second)] == BRIDGE)

    def part_size(self, vertex: int) -> int:
        return int(self.forest.part_size[self.forest.part_at(self.forest.position_of[vertex])])

    def ring(self, board: Board, first: int, second: int) -> list[int]:
        """A shortest cycle that begins with these neighbours, and can be driven round in at least one direction.

        In a strong component every lane but a bridge lies on one (Boesch and Tindell 1980, cited second-hand).
        """
        rings = []
        if self.allows(first, second) and (way := board.way_round(first, second)):
            rings.append([first, *way[:-1]])
        if board.has_one_way and self.allows(second, first) and (way := board.way_round(second, first)):
            rings.append([first, *way[:0:-1]])
        return min(rings, key=len)

    def can_drive_round(self, ring: Sequence[int]) -> bool:
        return all(self.allows(*lane) for lane in ring_lanes(ring))


def ring_lanes(ring: Sequence[int]) -> Iterator[tuple[int, int]]:
    return pairwise([*ring, ring[0]])


class BreadthFirst:
    """A breadth-first search that goes only as far as it is iterated."""

    def __init__(self, neighbours: Neighbours, sources: Iterable[int], board: Board) -> None:
        self._neighbours = neighbours
        self._board = board
        self.came_from = {source: source for source in sources}

    def __iter__(self) -> Iterator[int]:
        queue = list(self.came_from)
        for vertex in queue:
            yield vertex
            # A step in Python takes about as long as a hundred in the kernel.
            self._board.spend(100)
            for near in self._neighbours(vertex):
                if near not in self.came_from:
                    self.came_from[near] = vertex
                    queue.append(near)

    def path_to(self, vertex: int) -> list[int]:
        """From the nearest source."""
        path = [vertex]
        while self.came_from[path[-1]] != path[-1]:
            path.append(self.came_from[path[-1]])
        return path[::-1]


def find_ear(neighbours: Neighbours, lanes: Iterable[tuple[int, int]], board: Board) -> list[int]:
    """A short path by other lanes between two different vertices of `lanes`; none if there is no such path."""
    known = {lane for tail, head in lanes for lane in ((tail, head), (head, tail))}
    search = BreadthFirst(neighbours, sorted({tail for tail, _ in known}), board)
    source_of: dict[int, int] = {}
    for vertex in search:
        source = source_of[vertex] = source_of.get(search.came_from[vertex], vertex)
        for near in neighbours(vertex):
            if source_of.get(near, source) != source and (vertex, near) not in known:
                return search.path_to(vertex) + search.path_to(near)[::-1]
    return []
