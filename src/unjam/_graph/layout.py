"""The immutable graph that every question is asked of."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import numpy as np

from unjam._errors import InputError
from unjam._graph import sources
from unjam._graph.adjacency import Adjacency
from unjam._graph.arrays import AnyArray, Floats, Ints, ints
from unjam._graph.names import MISSING, CellNames, Names, Vertex, as_array
from unjam._graph.sequences import LazySequence
from unjam._graph.site import Site
from unjam._wording import counted, listed, show

if TYPE_CHECKING:
    from unjam._graph.rules import Rules

# A Layout, a NetworkX graph, a boolean NumPy mask or a SciPy sparse matrix; the libraries are not imported for it.
Graph: TypeAlias = Any

Derived = TypeVar("Derived")


class Layout:
    """The places where a robot can stand (vertices) and the lanes between them (edges).

    Make one with `unjam.load`, `Layout.from_edges` or `Layout.from_graph`. A layout never changes, and it keeps
    its decomposition, so every question after the first is cheap. Self-loops and repeated edges are ignored.

    >>> layout = Layout.from_edges([(0, 1), (1, 2), (2, 0), (2, 3)])
    >>> layout
    <Layout: 4 vertices, 4 edges>
    >>> layout.neighbours(2)
    (1, 0, 3)
    """

    __slots__ = ("_arcs", "_derived", "_lanes", "_names", "_site")

    def __init__(self, source: sources.Source) -> None:
        """Not public: use `unjam.load`, `Layout.from_edges` or `Layout.from_graph`."""
        if not isinstance(source, sources.Source):
            raise InputError("make a Layout with unjam.load, Layout.from_edges or Layout.from_graph")
        if not len(source.names):
            raise InputError("the layout has no place for a robot to stand", source.site.source)
        self._names: Names = source.names
        self._site = source.site
        # `_lanes` has every edge both ways. `_arcs` has the allowed directions, and is the same object if all are.
        self._lanes = self._arcs = Adjacency.build(source.pairs, len(source.names), both_ways=True)
        if source.directed:
            arcs = Adjacency.build(source.pairs, len(source.names), both_ways=False)
            if len(arcs.neighbours) < len(self._lanes.neighbours):
                self._arcs = arcs
        self._derived: dict[Callable[[Layout], Any], Any] = {}

    @classmethod
    def from_edges(
        cls,
        array: Any,
        vertices: int | Iterable[Vertex] | None = None,
        *,
        directed: bool = False,
        coordinates: Any = None,
    ) -> Layout:
        """Make a layout from an (m, 2) array of integers.

        Parameters
        ----------
        array
            One row for each edge.
        vertices
            By default the vertices are the integers that occur in `array`. A count n makes them 0 to n - 1, with
            or without an edge. A sequence gives their names: the row (i, j) joins ``vertices[i]`` to ``vertices[j]``.
        directed
            Read each row as a one-way lane from its first vertex to its second.
        coordinates
            One row (x, y) for each vertex, for pictures and for the lengths of new lanes.
        """
        names, pairs = sources.from_edge_array(array, vertices)
        places = None if coordinates is None else sources.checked_coordinates(coordinates, len(names))
        return cls(sources.Source(names, pairs, directed, Site(coordinates=places)))

    @classmethod
    def from_graph(cls, graph: Graph) -> Layout:
        """Make a layout from a NetworkX graph or digraph, a boolean NumPy mask or a SciPy sparse matrix.

        In a mask true means free, ``mask[y, x]`` is the vertex ``(x, y)``, and cells are joined to their four
        neighbours. A matrix entry ``[i, j]`` is a lane from i to j. A Layout is returned as it is.
        """
        return graph if isinstance(graph, Layout) else cls(sources.from_python(graph))

    @property
    def vertices(self) -> Sequence[Vertex]:
        """Every vertex, under its own name."""
        return LazySequence(len(self), lambda rows: self._names.names(as_array(rows)))

    @property
    def edges(self) -> Sequence[tuple[Vertex, Vertex]]:
        """Every pair of adjacent vertices once, whatever the direction of travel."""
        return LazySequence(
            len(self._lanes.neighbours) // 2, lambda rows: self._named_pairs(self._keep(edge_pairs)[as_array(rows)])
        )

    @property
    def one_way_edges(self) -> Sequence[tuple[Vertex, Vertex]]:
        """The edges that can be travelled in one direction only, each as (from, to)."""
        return LazySequence(
            len(self._lanes.neighbours) - len(self._arcs.neighbours),
            lambda rows: self._named_pairs(self._keep(one_way_pairs)[as_array(rows)]),
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        """Signs that the input is not what its author meant, and limits in it that the verdicts leave out."""
        return self._site.warnings

    @property
    def rules(self) -> Rules:
        """The rules that the layout's file states. A question obeys them if it is asked with ``rules=True``."""
        from unjam._graph.rules import Rules

        return self._site.rules or Rules()

    def neighbours(self, vertex: Vertex) -> tuple[Vertex, ...]:
        """The vertices that a robot on `vertex` can step to."""
        return tuple(self._names.names(self._arcs.row(self._index(vertex))))

    def coordinates(self, vertex: Vertex) -> tuple[float, float] | None:
        """Where the vertex lies, if the input says so."""
        index, places = self._index(vertex), self._keep(coordinate_array)
        return None if places is None else (float(places[index, 0]), float(places[index, 1]))

    def __len__(self) -> int:
        return len(self._names)

    def __contains__(self, vertex: object) -> bool:
        return self._names.index(vertex) != MISSING

    def __repr__(self) -> str:
        one_way = f" ({len(self.one_way_edges):,} one-way)" if self._has_one_way else ""
        return f"<Layout: {counted(len(self), 'vertex', 'vertices')}, {counted(len(self.edges), 'edge')}{one_way}>"

    @property
    def _has_one_way(self) -> bool:
        return self._arcs is not self._lanes

    @property
    def _grid(self) -> CellNames | None:
        return self._names if isinstance(self._names, CellNames) else None

    def _keep(self, derive: Callable[[Layout], Derived]) -> Derived:
        """``derive(self)``, worked out once in the life of the layout."""
        if derive not in self._derived:
            self._derived[derive] = derive(self)
        result: Derived = self._derived[derive]
        return result

    def _index(self, vertex: Vertex) -> int:
        index = self._find(vertex)
        if index == MISSING:
            raise InputError(f"{show(vertex)} {self._why_missing(vertex)}")
        return index

    def _find(self, name: Vertex) -> int:
        index = self._names.index(name)
        if index == MISSING and len(vertices := self._station(name)) == 1:
            return self._names.index(vertices[0])
        return index

    def _why_missing(self, name: Vertex) -> str:
        if vertices := self._station(name):
            return f"is a station with several vertices; name one of {listed(vertices)}"
        return self._names.why_missing(name)

    def _station(self, name: Vertex) -> tuple[Vertex, ...]:
        return self._site.station_names.get(name, ()) if isinstance(name, str) else ()

    def _named_pairs(self, pairs: AnyArray) -> list[tuple[Vertex, Vertex]]:
        return list(zip(self._names.names(pairs[:, 0]), self._names.names(pairs[:, 1]), strict=True))

    def _subset(self, kept: Ints) -> Layout:
        """The layout on the vertices `kept`, which are in increasing order."""
        new_index = np.full(len(self), MISSING, np.int32)
        new_index[kept] = np.arange(len(kept), dtype=np.int32)
        pairs = new_index[source_pairs(self)]
        pairs = pairs[(pairs != MISSING).all(axis=1)]
        names = self._names.subset(kept)
        return Layout(sources.Source(names, pairs, self._has_one_way, self._site.subset(kept, names)))


def two_way_version(layout: Layout) -> Layout:
    """The same layout with every lane open in both directions."""
    if not layout._has_one_way:
        return layout
    twin = copy.copy(layout)
    twin._arcs, twin._derived = layout._lanes, {}
    return twin


def edge_pairs(layout: Layout) -> Ints:
    """One row of indices for each pair of adjacent vertices, the smaller first."""
    pairs = layout._lanes.pairs()
    return ints(pairs[pairs[:, 0] < pairs[:, 1]])


def source_pairs(layout: Layout) -> Ints:
    """The rows that make this layout again: its arcs if it has one-way lanes, and else its edges."""
    return layout._arcs.pairs() if layout._has_one_way else edge_pairs(layout)


def one_way_pairs(layout: Layout) -> Ints:
    """One row of indices (from, to) for each one-way lane."""
    arcs = layout._arcs.pairs()
    return ints(arcs[~layout._arcs.has(arcs[:, ::-1])])


def is_plain_grid(layout: Layout) -> bool:
    """Whether two-way lanes join exactly the neighbouring cells of a grid; a repair may have added others."""
    if (grid := layout._grid) is None or layout._has_one_way:
        return False
    pairs = edge_pairs(layout)
    steps = np.abs(grid.cells(pairs[:, 0]) - grid.cells(pairs[:, 1])).sum(axis=1)
    return bool((steps == 1).all()) and len(pairs) == len(sources.from_mask(grid.free).pairs)


def coordinate_array(layout: Layout) -> Floats | None:
    """One row (x, y) for each vertex, where the layout has coordinates."""
    if layout._site.coordinates is None and layout._grid is not None:
        return layout._grid.cells(np.arange(len(layout))).astype(np.float64)
    return layout._site.coordinates
