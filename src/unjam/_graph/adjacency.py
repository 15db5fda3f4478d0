"""Adjacency in compressed sparse rows."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from unjam._graph.adjacency_kernel import drop_repeats, fill_rows, surely_simple
from unjam._graph.arrays import AnyArray, Bools, Ints, are_in_sorted, ints


class Adjacency(NamedTuple):
    """Vertex v leads to ``neighbours[offsets[v]:offsets[v + 1]]``, with no repeats and no self-loops."""

    offsets: Ints
    neighbours: Ints

    @classmethod
    def build(cls, pairs: AnyArray, vertex_count: int, *, both_ways: bool) -> Adjacency:
        """From an (m, 2) array of indices below `vertex_count`."""
        ends = ints(pairs).reshape(-1)
        offsets = np.zeros(vertex_count + 1, np.int32)
        neighbours = np.empty(len(ends) if both_ways else len(ends) // 2, np.int32)
        fill_rows(ends, both_ways, offsets, neighbours)
        if not surely_simple(ends, np.zeros(vertex_count, np.uint8)):
            kept = drop_repeats(offsets, neighbours, np.zeros(vertex_count, np.int32))
            neighbours = neighbours[:kept].copy() if kept < len(neighbours) else neighbours
        offsets.flags.writeable = neighbours.flags.writeable = False
        return cls(offsets, neighbours)

    @property
    def vertex_count(self) -> int:
        return len(self.offsets) - 1

    def row(self, vertex: int) -> Ints:
        return self.neighbours[self.offsets[vertex] : self.offsets[vertex + 1]]

    def degrees(self) -> Ints:
        return np.diff(self.offsets)

    def pairs(self) -> Ints:
        """Every arc as a row (tail, head); a two-way lane gives two rows."""
        tails = np.repeat(np.arange(self.vertex_count, dtype=np.int32), self.degrees())
        return np.column_stack([tails, self.neighbours])

    def has(self, pairs: AnyArray) -> Bools:
        """Whether each row (tail, head) is an arc."""
        code = np.array([self.vertex_count, 1], np.int64)
        return are_in_sorted(pairs @ code, np.sort(self.pairs() @ code))

    def rows(self) -> list[list[int]]:
        """Plain lists, for code that walks the graph in Python."""
        offsets, neighbours = self.offsets.tolist(), self.neighbours.tolist()
        return [neighbours[offsets[vertex] : offsets[vertex + 1]] for vertex in range(self.vertex_count)]
