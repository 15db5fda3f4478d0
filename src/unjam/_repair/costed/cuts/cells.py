"""Cuts for wall cells, given the number of holes that there will be.

Unlike a lane, a cleared cell can make a new dead end. So a cut that is about cleared cells holds only given those.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import zip_longest

import numpy as np

from unjam._analysis.structure.corridors import is_tight
from unjam._analysis.structure.decomposition import decompose
from unjam._graph.arrays import AnyArray, distinct
from unjam._repair.common.goal import Goal
from unjam._repair.common.walks import branch_around
from unjam._repair.costed.clearing import NO_CELLS, Clearing
from unjam._repair.costed.cuts.cut import Cut

# How much longer than the shortest a way through a wall may be and still be followed to its end.
_DETOUR = 2


def violated_cuts(clearing: Clearing, goal: Goal, holes: int, most_cells: int) -> Iterator[Cut]:
    for stray in clearing.strays:
        way_in = np.setdiff1d(clearing.walls_beside(stray), stray, assume_unique=True)
        yield from (Cut(way_in, given=cell) for cell in stray.reshape(-1, 1))
    decomposition = decompose(clearing.layout)
    for part in decomposition.parts_by_size[::-1] if decomposition.part_count > 1 else ():
        yield from map(Cut, _barriers(clearing, [clearing.members(part)], most_cells))
    need = decomposition.corridors.need(goal.rotations)
    for corridor in np.argsort(-need, kind="stable")[: np.count_nonzero(need > holes) * (goal.robots > 1)].tolist():
        last = int(need[corridor]) - holes - 1
        for start in sorted({*range(0, last, max(holes // 3, 1)), last}):
            yield from _for_run(clearing, goal.rotations, corridor, range(start, start + holes + 1), most_cells)


def _for_run(clearing: Clearing, rotations: bool, corridor: int, run: range, most_cells: int) -> Iterator[Cut]:
    """A run of a corridor's edges and tight ends that is too long needs a side opening, or a way round."""
    corridors = decompose(clearing.layout).corridors
    positions = corridors.positions(corridor)
    shift = int(is_tight(corridors.top_end[corridor], rotations))
    first, last = run.start - shift, run.stop - shift
    # An end counts as an item of the run for as long as the way goes on beyond it.
    top_counts, bottom_counts = first < 0 or not rotations, last >= len(positions) or not rotations
    stretch = positions[first + top_counts : last - bottom_counts + 1]
    cells = clearing.cell_at[stretch]
    relied_on = [cells]
    relied_on += [_way_on(clearing, cells[0], cells[1])] * top_counts
    relied_on += [_way_on(clearing, cells[-1], cells[-2])] * bottom_counts
    given = np.intersect1d(np.concatenate(relied_on), clearing.cleared)
    spurs = clearing.walls_beside(cells[1:-1])
    regions = _regions(clearing, stretch, rotations and top_counts, rotations and bottom_counts)
    for barrier in _barriers(clearing, regions, most_cells):
        yield Cut(distinct(np.concatenate([spurs, barrier])), given=given)


def _way_on(clearing: Clearing, end: int, inner: int) -> AnyArray:
    """One open cell beyond the end of a stretch; if possible, one that has always been open."""
    near = clearing.walls.around(np.array(end))
    near = near[clearing.is_open[near] & (near != inner)]
    return np.take(near, np.argsort(~clearing.walls.floor[near], kind="stable")[:1])


def _regions(clearing: Clearing, stretch: AnyArray, at_top: bool, at_bottom: bool) -> list[AnyArray]:
    """The pieces that a part falls into when cut along a stretch, and at its end junctions; without the largest."""
    forest, top, bottom = clearing.forest, int(stretch[0]), int(stretch[-1])
    part = forest.part_at(top)
    positions = np.arange(*forest.roots[part : part + 2])
    piece = branch_around(forest, top, positions) if at_top else np.zeros_like(positions)
    below = slice(bottom - positions[0], bottom - positions[0] + forest.size[bottom])
    piece[below] = piece.max() + 1 + (branch_around(forest, bottom, positions[below]) if at_bottom else 0)
    piece[stretch[1:-1] - positions[0]] = -1
    sizes = np.bincount(piece[piece >= 0])
    sizes[np.argmax(sizes)] = 0
    return [clearing.cell_at[positions[piece == each]] for each in np.flatnonzero(sizes)]


def _barriers(clearing: Clearing, regions: Iterable[AnyArray], most_cells: int) -> Iterator[AnyArray]:
    """Sets of wall cells, each of which meets every way from one of the regions to an open cell outside it."""
    each = [_layers_to_cross(clearing, region, most_cells) for region in regions]
    for layers in zip_longest(*each):
        crossed = [own[-1] if layer is None else layer for layer, own in zip(layers, each, strict=True)]
        yield distinct(np.concatenate(crossed))


def _layers_to_cross(clearing: Clearing, region: AnyArray, most_cells: int) -> list[AnyArray]:
    """For each distance from a region: the wall cells that far out which lead on, and those nearer that are through."""
    layers = clearing.dig(region, most_cells, _DETOUR)
    through = [layer.cells[layer.breaks_through] for layer in layers]
    if not any(map(len, through)):
        return [NO_CELLS]
    # A way touches the region for the last time in its first cell, and from there on keeps to the deeper layers.
    is_deep, leads_on = np.zeros((2, len(clearing.is_open)), np.bool_)
    is_deep[np.concatenate([NO_CELLS, *(layer.cells for layer in layers[1:])])] = True
    frontier = np.concatenate([*through, *(layer.cells for layer in layers[1:][-1:])])
    while len(frontier):
        leads_on[frontier] = True
        frontier = clearing.walls_beside(frontier[is_deep[frontier]])
        frontier = frontier[~leads_on[frontier]]
    return [
        np.concatenate([layer.cells[leads_on[layer.cells]], *through[: distance + 1]])
        for distance, layer in enumerate(layers)
    ]
