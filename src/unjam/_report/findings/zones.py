"""The zones at every fleet size at once. They only ever split as the fleet grows, so one number a vertex holds them."""

from __future__ import annotations

import numpy as np

from unjam._analysis.structure import forest_kernel
from unjam._analysis.structure.decomposition import Decomposition
from unjam._analysis.structure.forest import BEGINS_BLOCK, BRIDGE, Forest
from unjam._graph.arrays import Bools, Ints, ints
from unjam._report import palette
from unjam._rules.reduction import Reduction

TINTS = (*palette.ZONES, palette.ALONE)


class Zones:
    """A position of the forest shares the zone of its parent while the fleet is smaller than its `splits_at`.

    As in `check`, each of several parts is judged as if the whole fleet stood in it. With a `reduction`, the
    vertices that are no place of it get the last positions, and those of a mutex never split from it.
    """

    def __init__(self, decomposition: Decomposition, rotations: bool, reduction: Reduction | None = None) -> None:
        forest, corridors = decomposition.forest, decomposition.corridors
        self.parent, self.vertex_at = forest.parent, forest.vertex_at
        self.corridor_capacity = ints(corridors.spread(forest.part_size) - corridors.need(rotations))
        self.splits_at = np.full(len(forest), len(forest) + 1, np.int32) if rotations else _block_splits(forest)
        before = np.cumsum(corridors.length) - corridors.length
        in_corridors = np.repeat(corridors.first - before, corridors.length) + np.arange(corridors.length.sum())
        self.splits_at[in_corridors] = np.repeat(self.corridor_capacity + 1, corridors.length)
        self.splits_at[forest.roots[:-1]] = 0
        if reduction is not None:
            others = np.setdiff1d(np.arange(len(reduction.place_of)), reduction.vertex_of)
            place = reduction.place_of[others]
            self.vertex_at = ints(np.concatenate([reduction.vertex_of[forest.vertex_at], others]))
            self.parent = ints(np.concatenate([forest.parent, forest.position_of[np.maximum(place, 0)]]))
            self.splits_at = ints(np.concatenate([self.splits_at, np.where(place < 0, 0, len(self.parent) + 1)]))

    def of_vertices(self, robots: int) -> Ints:
        """For each vertex, the first position of its zone."""
        zone, of_vertex = np.empty((2, len(self.parent)), np.int32)
        forest_kernel.name_groups(self.parent, (self.splits_at <= robots).view(np.uint8), zone)
        of_vertex[self.vertex_at] = zone
        return ints(of_vertex)

    def share_zone(self, pairs: Ints, robots: int) -> Bools:
        zone = self.of_vertices(robots)
        return np.equal(zone[pairs[:, 0]], zone[pairs[:, 1]])

    def tints(self, robots: int) -> tuple[Ints, int]:
        """Each vertex's index in TINTS, and the number of zones that are more than a single vertex."""
        zone = self.of_vertices(robots)
        size = np.bincount(zone)
        ranked = np.argsort(-size, kind="stable")[: np.count_nonzero(size > 1)]
        tint = np.full(len(size), TINTS.index(palette.ALONE), np.int32)
        tint[ranked[:1]] = 0
        tint[ranked[1:]] = 1 + np.arange(len(ranked[1:])) % (len(palette.ZONES) - 1)
        return ints(tint[zone]), len(ranked)


def _block_splits(forest: Forest) -> Ints:
    """Without rotations, the last free vertex keeps robots to their blocks, and a full part holds each in its place."""
    splits_at = ints(forest.spread(forest.part_size))
    begins = np.flatnonzero(forest.way_up == BEGINS_BLOCK)
    begins = begins[~np.isin(begins, forest.roots)]
    splits_at[begins] -= 1
    # The vertex that a block hangs from is drawn with that block, unless it lies in a block further up.
    tops, first = np.unique(forest.parent[begins], return_index=True)
    splits_at[begins[first[(forest.way_up[tops] == BRIDGE) | np.isin(tops, forest.roots)]]] += 1
    return splits_at
