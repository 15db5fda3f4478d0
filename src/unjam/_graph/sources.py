"""Turns each Python type of graph into names and an array of index pairs."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from unjam._errors import InputError
from unjam._graph.adjacency_kernel import close_gaps, narrow
from unjam._graph.arrays import MAX_EDGES, MAX_VERTICES, AnyArray, Bools, Floats, Ints
from unjam._graph.names import CellNames, IntegerNames, ListedNames, Names, Vertex
from unjam._graph.site import Site
from unjam._wording import quoted


class Source(NamedTuple):
    """The arguments of a Layout."""

    names: Names
    pairs: AnyArray
    directed: bool = False
    site: Site = Site()


def from_python(graph: Any) -> Source:
    # A caller who holds one of these types has imported its library, so we never need to.
    networkx, sparse = sys.modules.get("networkx"), sys.modules.get("scipy.sparse")
    if isinstance(graph, np.ndarray):
        return from_mask(graph)
    if networkx and isinstance(graph, networkx.Graph):
        return from_networkx(graph)
    if sparse and sparse.issparse(graph):
        return from_sparse(graph)
    is_path = isinstance(graph, str) or hasattr(graph, "__fspath__")
    raise InputError(
        "a graph is a Layout, a NetworkX graph, a boolean NumPy mask or a SciPy sparse matrix, "
        f"not {type(graph).__name__}; " + ("read a file with unjam.load" if is_path else "see Layout.from_edges")
    )


def from_mask(mask: Bools) -> Source:
    if mask.dtype != np.bool_ or mask.ndim != 2:
        raise InputError(
            f"a mask is a 2-D boolean array (true = free), not {mask.ndim}-D {mask.dtype}; "
            "for an array of edges use Layout.from_edges"
        )
    names = CellNames(np.array(mask, order="C"))
    free, raster = names.free, names.raster
    across, down = free[:, :-1] & free[:, 1:], free[:-1] & free[1:]
    split = np.count_nonzero(across)
    pairs = np.empty((split + np.count_nonzero(down), 2), np.int32)
    pairs[:split, 0], pairs[:split, 1] = raster[:, :-1][across], raster[:, 1:][across]
    pairs[split:, 0], pairs[split:, 1] = raster[:-1][down], raster[1:][down]
    return Source(names, pairs, site=Site(y_down=True))


def from_networkx(graph: Any) -> Source:
    nodes = list(graph)
    index = {node: number for number, node in enumerate(nodes)}
    pairs = np.fromiter((index[end] for edge in graph.edges() for end in edge), np.int32).reshape(-1, 2)
    return Source(ListedNames(nodes), pairs, graph.is_directed(), Site(coordinates=_node_coordinates(graph)))


def _node_coordinates(graph: Any) -> Floats | None:
    """From the attribute ``pos``, or ``x`` and ``y``, if every node has them."""
    try:
        rows = [data["pos"][:2] if "pos" in data else (data["x"], data["y"]) for data in graph.nodes.values()]
        return checked_coordinates(rows, len(rows))
    except (KeyError, TypeError, IndexError, InputError):
        return None


def from_sparse(matrix: Any) -> Source:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    tails, heads = matrix.nonzero()
    warnings: tuple[str, ...] = ()
    if (tails < heads).any() != (tails > heads).any():
        warnings = ("the matrix is triangular, so every lane is one-way; pass A + A.T for two-way lanes",)
    return Source(IntegerNames(matrix.shape[0]), np.column_stack([tails, heads]), True, Site(warnings=warnings))


def from_edge_array(array: Any, vertices: int | Iterable[Vertex] | None) -> tuple[Names, AnyArray]:
    pairs = _checked_pairs(array)
    ends, lowest, highest = _narrowed(pairs)
    if vertices is None:
        return _name_by_appearance(pairs, ends, lowest, highest)
    names: Names
    if isinstance(vertices, int | np.integer) and not isinstance(vertices, bool):
        if not 0 <= vertices <= MAX_VERTICES:
            raise InputError(f"the number of vertices must be from 1 to {MAX_VERTICES:,}, not {vertices:,}")
        names = IntegerNames(int(vertices))
    elif isinstance(vertices, Iterable):
        names = ListedNames(vertices.tolist() if isinstance(vertices, np.ndarray) else list(vertices))
    else:
        raise InputError(f"vertices must be a count or a sequence of names, not {quoted(vertices)}")
    if lowest < 0 or highest >= len(names):
        row = int(np.argmax(((pairs < 0) | (pairs >= len(names))).any(axis=1)))
        raise InputError(f"edge {row} is {tuple(pairs[row].tolist())}, but the vertices are 0 to {len(names) - 1}")
    return names, ends.reshape(-1, 2)


def _checked_pairs(array: Any) -> AnyArray:
    try:
        pairs = np.asarray(array)
    except ValueError:
        raise InputError("edges must be an (m, 2) array of integers, but the rows differ in length") from None
    if pairs.shape in ((0,), (0, 2)):
        return np.empty((0, 2), np.int32)
    if pairs.dtype.kind not in "iu" or pairs.ndim != 2 or pairs.shape[1] != 2:
        raise InputError(f"edges must be an (m, 2) array of integers, not {pairs.dtype} of shape {pairs.shape}")
    if len(pairs) > MAX_EDGES:
        raise InputError(f"{len(pairs):,} edges are more than the limit of {MAX_EDGES:,}")
    return pairs


def _narrowed(pairs: AnyArray) -> tuple[Ints, int, int]:
    """A flat 32-bit copy, which is true to numbers from 0 to 2**31 - 1, and the lowest and highest number."""
    if not len(pairs):
        return np.empty(0, np.int32), 0, -1
    if pairs.dtype != np.int64 or not pairs.flags.c_contiguous:
        return pairs.astype(np.int32, order="C").reshape(-1), int(pairs.min()), int(pairs.max())
    ends = np.empty(pairs.size, np.int32)
    return ends, *narrow(pairs.reshape(-1), ends)


def _name_by_appearance(pairs: AnyArray, ends: Ints, lowest: int, highest: int) -> tuple[Names, AnyArray]:
    """The vertices are the integers that occur; a gap in the numbering is no isolated vertex."""
    if highest > np.iinfo(np.int64).max:
        raise InputError(f"the vertex number {highest} does not fit in 63 bits")
    if lowest < 0 or highest > min(2 * pairs.size, MAX_VERTICES):
        distinct, indices = np.unique(pairs, return_inverse=True)
        return IntegerNames(len(distinct), distinct), indices.reshape(-1, 2)
    numbers = np.empty(highest + 1, np.int32)
    count = close_gaps(ends, np.zeros(highest + 1, np.int32), numbers)
    return IntegerNames(count, numbers[:count] if count <= highest else None), ends.reshape(-1, 2)


def checked_coordinates(rows: Any, vertex_count: int) -> Floats:
    try:
        coordinates = np.array(rows, np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError("coordinates must be numbers, one row (x, y) for each vertex") from None
    if coordinates.shape != (vertex_count, 2) or not np.isfinite(coordinates).all():
        raise InputError(f"coordinates must be {vertex_count:,} rows (x, y) of finite numbers")
    return coordinates
