"""A depth-first forest of a graph, with its bridges and blocks."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from unjam._analysis.structure import forest_kernel
from unjam._analysis.structure.codes import BEGINS_BLOCK, BRIDGE, INSIDE_BLOCK, NONE
from unjam._graph.adjacency import Adjacency
from unjam._graph.arrays import AnyArray, Bools, Ints, int_rows, ints

__all__ = ["BEGINS_BLOCK", "BRIDGE", "INSIDE_BLOCK", "CycleTally", "Forest", "stable_order"]


class CycleTally(NamedTuple):
    """What kinds of cycle each of some groups of positions holds."""

    back_edges: Ints
    odd_back_edges: Ints
    blocks: Ints

    @classmethod
    def zeros(cls, count: int) -> CycleTally:
        return cls(*np.zeros((3, count), np.int32))

    @property
    def one_cycle(self) -> Bools:
        return np.equal(self.back_edges, 1)

    @property
    def bipartite(self) -> Bools:
        return np.equal(self.odd_back_edges, 0)

    @property
    def odd_cactus(self) -> Bools:
        # A block is a cycle exactly when it has a single back edge.
        odd_cycles: Bools = (self.back_edges == self.blocks) & (self.back_edges == self.odd_back_edges)
        return odd_cycles & (self.blocks > 0)


class Forest:
    """All arrays but `position_of` are indexed by position, a vertex's number in depth-first order.

    The subtree of position k is ``k .. k + size[k] - 1``, and part i is ``roots[i] .. roots[i + 1] - 1``.
    `forest_kernel.py` has a worked example.
    """

    def __init__(self, lanes: Adjacency) -> None:
        count = lanes.vertex_count
        self.lanes = lanes
        self.position_of, self.vertex_at, self.parent, self.size = int_rows(4, count)
        self.position_of[:] = NONE
        self.way_up = np.empty(count, np.uint8)
        # A vertex's low link is last read before its size is written, so one array serves for both.
        low, resume = self.size, np.empty(count, np.int32)
        parts = forest_kernel.search(
            *lanes, self.position_of, self.vertex_at, self.parent, self.size, self.way_up, low, resume
        )
        del resume
        self.roots = np.empty(parts + 1, np.int32)
        forest_kernel.list_roots(self.size, self.roots)
        self.part_size: Ints = np.diff(self.roots)
        self.on_cycle = np.zeros(count, np.uint8)
        forest_kernel.mark_cycles(self.parent, self.way_up, self.on_cycle)

    def __len__(self) -> int:
        return len(self.parent)

    def part_at(self, positions: AnyArray | int) -> AnyArray:
        return np.searchsorted(self.roots, np.asarray(positions, np.int32), side="right") - 1

    def spread(self, per_part: AnyArray) -> AnyArray:
        """One value for each position, from one for each part."""
        return np.repeat(per_part, self.part_size)

    @cached_property
    def part_of(self) -> Ints:
        """The part of each vertex."""
        return ints(self.spread(np.arange(len(self.part_size), dtype=np.int32))[self.position_of])

    def pieces(self, begins_piece: Bools) -> Ints:
        """For each position, the first of its piece, when the forest is cut above the marked ones and the roots."""
        piece = np.empty(len(self), np.int32)
        forest_kernel.name_groups(self.parent, (begins_piece | (self.parent < 0)).view(np.uint8), piece)
        return piece

    @cached_property
    def block_at(self) -> Ints:
        """For each position, the block of its tree edge, which is named by its first position below its top."""
        return self.pieces(self.way_up != INSIDE_BLOCK)

    def members(self, part: int) -> Ints:
        """The vertices of a part."""
        return self.vertex_at[self.roots[part] : self.roots[part + 1]]

    def tally(self, group: Ints, group_count: int) -> CycleTally:
        """Count the cycles in each group: a part, an island, or a block without its top vertex; or NONE."""
        tally = CycleTally.zeros(group_count)
        scratch = np.zeros(len(self), np.uint8)
        forest_kernel.tally_cycles(
            *self.lanes, self.position_of, self.vertex_at, self.parent, self.way_up, group, scratch, *tally
        )
        return tally


def stable_order(keys: Ints, bound: int) -> Ints:
    """The indices that sort keys from ``range(bound)``, in linear time, ties in their given order."""
    order = np.empty(len(keys), np.int32)
    forest_kernel.counting_order(keys, np.zeros(bound + 1, np.int32), order)
    return order
