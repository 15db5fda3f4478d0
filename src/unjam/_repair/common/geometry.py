"""Lengths of lanes, and vertices that lie near each other."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from unjam._errors import InputError
from unjam._graph import inner
from unjam._graph.arrays import AnyArray, Floats, Ints, ranges
from unjam._graph.layout import Layout, coordinate_array, edge_pairs
from unjam._repair.common.lanes import lane_array

MOST_PAIRS, _PAIRS_AT_ONCE = 30_000_000, 100_000
_SAMPLE = 16
# Lets a lane of exactly the given length through, whatever the rounding.
_SLACK = 1 + 1e-9


def points(layout: Layout) -> Floats | None:
    """One row (x, y, z) for each vertex. Floors lie further apart than any two vertices of one floor."""
    coordinates, floors = inner.cached(layout, coordinate_array), inner.site(layout).floors
    if coordinates is None:
        return None
    height = np.zeros(len(layout)) if floors is None else floors * (2 * np.ptp(coordinates, axis=0).sum() + 1)
    return np.column_stack([coordinates, height])


def distances(first: Floats, second: Floats) -> Floats:
    """Between rows of points, which broadcast."""
    offset = first - second
    squares: Floats = np.einsum("...i,...i", offset, offset)
    return np.sqrt(squares)


def lengths(places: Floats, lanes: AnyArray) -> Floats:
    return distances(places.take(lanes[:, 0], axis=0), places.take(lanes[:, 1], axis=0))


def usual_length(layout: Layout) -> float:
    """The median length of a lane; 2 where that says nothing."""
    coordinates, edges = inner.cached(layout, coordinate_array), inner.cached(layout, edge_pairs)
    return (0.0 if coordinates is None or not len(edges) else float(np.median(lengths(coordinates, edges)))) or 2.0


def are_within(coordinates: Floats, floors: Ints, lanes: AnyArray, length: float) -> AnyArray:
    """Whether each lane is that short and stays on one floor."""
    is_short = lengths(coordinates, lanes) <= length * _SLACK
    return np.asarray(is_short & (floors.take(lanes[:, 0]) == floors.take(lanes[:, 1])))


def length_for_pairs(coordinates: Floats, count: int) -> float:
    """A length within which there are about `count` pairs of vertices, judged by a sample."""
    sample = coordinates[:: len(coordinates) // _SAMPLE + 1]
    others = min(2 * count // len(coordinates), len(coordinates) - 1)
    return float(np.median([np.partition(distances(coordinates, point), others)[others] for point in sample]))


def pairs_within(coordinates: Floats, floors: Ints, length: float) -> Iterator[Ints]:
    """In batches, every pair of vertices on one floor and at most `length` apart, found by squares of that side."""
    side = max(length * _SLACK, float(np.ptp(coordinates)) / 2**30) or 1.0
    column, row = ((coordinates - coordinates.min(axis=0)) // side).astype(np.int64).T
    stride = int(row.max()) + 2
    order = np.argsort(column * stride + row, kind="stable")
    square = (column * stride + row)[order]
    # Each vertex looks at the rest of its own square and the one above, and at three squares in the next column.
    spans = [
        (np.arange(1, len(square) + 1), np.searchsorted(square, square + 2)),
        (np.searchsorted(square, square + stride - 1), np.searchsorted(square, square + stride + 2)),
    ]
    if sum(int((stop - start).sum()) for start, stop in spans) > MOST_PAIRS:
        raise InputError(f"a length of {length:g} allows too many lanes to search; lower it, or leave the limit out")
    for start, stop in spans:
        count = stop - start
        breaks = np.searchsorted(np.cumsum(count), range(_PAIRS_AT_ONCE, count.sum(), _PAIRS_AT_ONCE))
        for rows in np.split(np.arange(len(order)), breaks):
            others = order[ranges(start[rows], count[rows])]
            pairs = lane_array(np.column_stack([np.repeat(order[rows], count[rows]), others]))
            yield pairs.compress(are_within(coordinates, floors, pairs, length), axis=0)


def nearest(places: Floats, vertex: int, among: AnyArray, count: int) -> AnyArray:
    """The `count` vertices of `among` that are closest to a vertex, in no particular order."""
    if len(among) <= count:
        return among
    return among[np.argpartition(distances(places[among], places[vertex]), count)[:count]]
