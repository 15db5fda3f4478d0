"""Sets of new lanes. Each is an (m, 2) array of vertex indices, and a row is two-way, whatever its order."""

from __future__ import annotations

from typing import Any

import numpy as np

from unjam._graph import inner
from unjam._graph.arrays import AnyArray, Bools, Ints, are_in_sorted, ints
from unjam._graph.layout import Layout, edge_pairs
from unjam._graph.names import IntegerNames
from unjam._graph.sources import Source


def lane_array(pairs: Any) -> Ints:
    return ints(pairs).reshape(-1, 2)


NO_LANES = lane_array([])


def extended(layout: Layout, lanes: Ints = NO_LANES, new_vertices: int = 0) -> Layout:
    """The layout with more lanes and more vertices, to try a proposal on. The names and the site are not kept."""
    if not len(lanes) and not new_vertices:
        return layout
    names = IntegerNames(len(layout) + new_vertices)
    return Layout(Source(names, old_and_new_pairs(layout, lanes), inner.has_one_way(layout)))


def old_and_new_pairs(layout: Layout, lanes: Ints) -> AnyArray:
    """As arcs if the layout has one-way lanes, and else as edges."""
    if inner.has_one_way(layout):
        return np.concatenate([inner.arcs(layout).pairs(), lanes, lanes[:, ::-1]])
    return np.concatenate([inner.cached(layout, edge_pairs), lanes])


def pairs_among(vertices: AnyArray) -> Ints:
    return lane_array(vertices[np.column_stack(np.triu_indices(len(vertices), 1))])


def pair_codes(pairs: AnyArray) -> AnyArray:
    """One number for each pair, the same in either order."""
    first, second = pairs[:, 0].astype(np.int64), pairs[:, 1].astype(np.int64)
    codes: AnyArray = np.minimum(first, second) << 32 | np.maximum(first, second)
    return codes


def are_among(pairs: AnyArray, others: AnyArray) -> Bools:
    return are_in_sorted(pair_codes(pairs), np.sort(pair_codes(others)))


def are_edges(layout: Layout, pairs: AnyArray) -> Bools:
    """Whether each pair is adjacent, whatever the direction."""
    return are_in_sorted(pair_codes(pairs), inner.cached(layout, edge_codes))


def are_adjacent(layout: Layout, first: int, second: int) -> bool:
    return bool((inner.lanes(layout).row(first) == second).any())


def edge_codes(layout: Layout) -> AnyArray:
    return np.sort(pair_codes(inner.cached(layout, edge_pairs)))
