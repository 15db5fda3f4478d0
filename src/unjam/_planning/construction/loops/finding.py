"""Finds in a part a directed cycle that can hold all its robots, and the places where they can pass each other."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from unjam._planning.construction.common.board_kernel import Board
from unjam._planning.construction.common.roadmap import BreadthFirst, Roadmap

# With more lanes for each vertex than this, cycles are short and robots pass each other best on the spot.
_SPARSE = 1.5


class Bay(NamedTuple):
    """A way that `leaves` the ring at one place, runs through the vertices `way`, and `rejoins` at another place.

    A siding rejoins where it left, and a bypass elsewhere. A shortcut has no vertex of its own.
    """

    leaves: int
    way: list[int]
    rejoins: int

    def skipped(self, ring: list[int]) -> int:
        """How many vertices of the ring a robot misses by going this way."""
        return (self.rejoins - self.leaves - 1) % len(ring)

    def exchanged(self, ring: list[int]) -> Loop:
        """The ring that runs through this bay, whose own bay is the stretch that was skipped."""
        from_rejoining, kept = ring[self.rejoins :] + ring[: self.rejoins], len(ring) - self.skipped(ring)
        return Loop(from_rejoining[:kept] + self.way, [Bay(kept - 1, from_rejoining[kept:], 0)])


class Loop(NamedTuple):
    """A ring in the direction of travel, and either bays that share no vertex, or one shortcut."""

    ring: list[int]
    bays: list[Bay]


def find_loop(board: Board, roadmap: Roadmap, vertices: list[int], robots: int, rotations: bool) -> Loop | None:
    """A loop on which so many robots can be sorted, if one is found in the sparse part on `vertices`."""
    if not len(vertices) < roadmap.lane_count(vertices) + 1 <= _SPARSE * len(vertices):
        return None
    onward = {}
    for vertex in vertices:
        onward[vertex] = roadmap.successors(vertex)
        board.spend(100)
    least = max(3, robots if rotations else robots + 1)
    ring = _long_cycle(onward, vertices[0], board)
    while len(ring) < least:
        gains = [(len(bay.way) - bay.skipped(ring), bay) for bay in _bays(ring, onward, board)]
        gain, bay = max(gains, default=(0, None))
        if bay is None or gain <= 0:
            return None
        ring = bay.exchanged(ring).ring
    bays = _bays(ring, onward, board)
    if with_room := [bay for bay in bays if bay.way]:
        return Loop(ring, with_room)
    for shortcut in bays:
        if len(ring) - shortcut.skipped(ring) >= least:
            return shortcut.exchanged(ring)
        if shortcut.skipped(ring) >= robots - 1:
            return Loop(ring, [shortcut])
    return None


def _long_cycle(onward: Mapping[int, list[int]], root: int, board: Board) -> list[int]:
    """The longest cycle that one lane closes in a depth-first search. It may be one two-way lane."""
    parent, depth, on_path = {root: root}, {root: 0}, {root}
    path, longest = [(root, iter(onward[root]))], (0, root)
    while path:
        board.spend(30)
        tail, heads = path[-1]
        if (head := next(heads, None)) is None:
            on_path.remove(path.pop()[0])
        elif head in on_path:
            longest = max(longest, (depth[tail] - depth[head], tail))
        elif head not in parent:
            parent[head], depth[head] = tail, len(path)
            on_path.add(head)
            path.append((head, iter(onward[head])))
    cycle = [longest[1]]
    for _ in range(longest[0]):
        cycle.append(parent[cycle[-1]])
    return cycle[::-1]


def _bays(ring: list[int], onward: Mapping[int, list[int]], board: Board) -> list[Bay]:
    place = {vertex: index for index, vertex in enumerate(ring)}
    bays, seen = [], set(ring)
    for leaves, tail in enumerate(ring):
        board.spend(100)
        for head in onward[tail]:
            if head in place and (place[head] - leaves) % len(ring) not in (1, len(ring) - 1):
                bays.append(Bay(leaves, [], place[head]))
            elif head not in seen:
                search = BreadthFirst(
                    lambda vertex: [near for near in onward[vertex] if near not in seen], [head], board
                )
                if way_in := next(((last, near) for last in search for near in onward[last] if near in place), None):
                    bays.append(Bay(leaves, search.path_to(way_in[0]), place[way_in[1]]))
                seen.update(search.came_from)
    return bays
