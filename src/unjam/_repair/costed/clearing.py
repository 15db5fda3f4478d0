"""A grid whose walls may be cleared, and the ways that lead through them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from unjam._analysis.structure.decomposition import decompose
from unjam._graph.arrays import AnyArray, Bools, distinct
from unjam._graph.layout import Layout

NO_CELLS = np.empty(0, np.int64)


class Walls:
    """Cells are numbered row by row on the grid with a margin of one, so that every real cell has four neighbours."""

    def __init__(self, floor: Bools, clearable: Bools) -> None:
        self._shape = (floor.shape[0] + 2, floor.shape[1] + 2)
        self.floor, self.clearable = np.pad(floor, 1).reshape(-1), np.pad(clearable, 1).reshape(-1)
        self._steps = np.array([-self._shape[1], -1, 1, self._shape[1]])

    def around(self, cells: AnyArray) -> AnyArray:
        """One row of four neighbours for each cell."""
        return np.asarray(np.add.outer(cells, self._steps))

    def coordinates(self, cells: AnyArray) -> AnyArray:
        """One row (x, y) for each cell."""
        y, x = np.divmod(cells, self._shape[1])
        return np.column_stack([x - 1, y - 1])

    def layout(self, is_open: Bools) -> Layout:
        return Layout.from_graph(is_open.reshape(self._shape))


class Layer(NamedTuple):
    """Wall cells at one distance from a region, and which of them touch an open cell outside that region."""

    cells: AnyArray
    breaks_through: Bools


class Clearing:
    """The grid with some cells cleared. Those that no robot could get to are left out, and listed in `strays`."""

    def __init__(self, walls: Walls, cleared: AnyArray) -> None:
        self.walls = walls
        self._open(cleared)
        has_floor = np.logical_or.reduceat(walls.floor[self.cell_at], self.forest.roots[:-1])
        self.strays = [self.members(part) for part in np.flatnonzero(~has_floor).tolist()]
        if self.strays:
            self._open(np.setdiff1d(cleared, np.concatenate(self.strays)))
        self._seen = np.zeros(len(walls.floor), np.bool_)

    def _open(self, cleared: AnyArray) -> None:
        self.cleared = cleared
        self.is_open = self.walls.floor.copy()
        self.is_open[cleared] = True
        self.layout = self.walls.layout(self.is_open)
        self.forest = decompose(self.layout).forest
        self.cell_at = np.flatnonzero(self.is_open)[self.forest.vertex_at]

    def members(self, part: int) -> AnyArray:
        return self.cell_at[self.forest.roots[part] : self.forest.roots[part + 1]]

    def walls_beside(self, cells: AnyArray) -> AnyArray:
        """The cells next to these that could still be cleared."""
        near = self.walls.around(cells).reshape(-1)
        return distinct(near[self.walls.clearable[near] & ~self.is_open[near]])

    def dig(self, region: AnyArray, most: int, beyond: int = 0) -> list[Layer]:
        """Dig outwards from a region of open cells: at most `most` layers, and `beyond` past the first way through."""
        seen, frontier = self._seen, region
        layers: list[Layer] = []
        seen[region] = True
        while len(layers) < most and len(frontier):
            cells = self.walls_beside(frontier)
            cells = cells[~seen[cells]]
            seen[cells] = True
            near = self.walls.around(cells)
            layers.append(Layer(cells, np.logical_or.reduce(self.is_open[near] & ~seen[near], axis=1)))
            frontier = cells[~layers[-1].breaks_through]
            if len(frontier) < len(cells):
                most = min(most, len(layers) + beyond)
        seen[np.concatenate([region, *(layer.cells for layer in layers)])] = False
        return layers

    def tunnel(self, region: AnyArray) -> AnyArray:
        """The fewest cells that join a region to another open cell, from the far end back. There must be a way."""
        *layers, last = self.dig(region, len(self.is_open))
        cells = [last.cells[last.breaks_through][:1]]
        for layer in reversed(layers):
            cells.append(np.intersect1d(self.walls.around(cells[-1]), layer.cells)[:1])
        return np.concatenate(cells)
