"""The corridor tree of each part, and which of its paths are worth putting on a cycle.

The nodes are the islands, junctions and dead ends, and the edges are the corridors. It is the tree of 2-edge-connected
components in Eswaran and Tarjan, "Augmentation problems" (1976, cited second-hand), with each chain of degree 2 made
one edge. They must cover every edge; here only a blocked corridor needs opening, and there are two ways to do it:

- a *link*, a new lane that covers a path of the tree by putting it on a cycle;
- *spurs*, side openings that cut the corridor into pieces.

The weight of a node or an edge is the number of spurs that covering it saves. With 3 holes and rotations::

    a-o-o-o-o-o-J-o-o-o-o-b       corridor   need   spurs   once J is on a cycle
               / \\                J to a      7       4        3
        c-o-o-o   d               J to b      6       3        2
                                  J to c      5       2        1
                                  J to d      2       0        0

So J weighs 3, and the edges to a, b and c weigh 3, 2 and 1. The heaviest path, a to b, saves 8 of the 9 spurs, and the
further leaf c saves the last. k links can cover any subtree with 2k leaves, and the heaviest such subtree is found
greedily: the heaviest path, and then the leaves that add the most.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from unjam._analysis.structure.corridors import JUNCTION, is_tight
from unjam._analysis.structure.decomposition import decompose
from unjam._graph import inner
from unjam._graph.arrays import AnyArray, Ints, ints, ranges
from unjam._graph.layout import Layout
from unjam._repair.common import tree_kernel

# A spur makes a junction, which is a tight end of the piece on either side of it.
_TIGHT_ENDS_PER_SPUR = 2
# With fewer holes than this, a spur costs as much as it gains.
HOLES_FOR_SPURS = _TIGHT_ENDS_PER_SPUR + 1
_JUNCTION_DEGREE = 3
_NO_NODE = -1


class Savings(NamedTuple):
    """What links can save. Nodes of the tree are given as vertices of the layout."""

    # For each part: the spurs that it needs with no link, the two ends of its heaviest path, and that path's weight.
    spurs: AnyArray
    path_ends: Ints
    path_weights: Ints
    # For all parts together: each further leaf that saves anything, and how much.
    leaves: Ints
    leaf_weights: Ints


class CorridorTree:
    """Corridor c joins the node ``top[c]`` to its child ``bottom[c]``. Parents are numbered before their children."""

    def __init__(self, layout: Layout) -> None:
        decomposition = decompose(layout)
        self.forest, self.corridors = forest, corridors = decomposition.forest, decomposition.corridors
        bottom_ends = corridors.first + corridors.length - 1
        # In depth-first order, a node begins at the root of a part or at the bottom end of a corridor.
        begins_node = np.zeros(len(forest), np.bool_)
        begins_node[forest.roots[:-1]] = begins_node[bottom_ends] = True
        self.first_position = np.flatnonzero(begins_node)
        node_at = np.full(len(forest), _NO_NODE, np.int32)
        node_at[self.first_position] = np.arange(len(self), dtype=np.int32)
        tree_kernel.inherit(forest.parent, node_at)
        self.top, self.bottom = node_at[forest.parent[corridors.first]], node_at[bottom_ends]
        self.parent = np.full(len(self), _NO_NODE, np.int32)
        self.parent[self.bottom] = self.top

    def __len__(self) -> int:
        return len(self.first_position)

    def savings(self, holes: int, rotations: bool) -> Savings:
        spurs = spurs_for(self.corridors.need(rotations), holes)
        edge_weight, node_weight = self._weights(spurs, holes, rotations)
        roots, leaf_below, weight = self._heaviest_paths(edge_weight, node_weight)
        far_ends = leaf_below[roots]
        path_weights = weight[far_ends]
        weight[far_ends] = 0
        leaves = np.flatnonzero(weight)
        spurs_before = np.concatenate([[0], np.cumsum(spurs)])
        return Savings(
            spurs=np.diff(spurs_before[self.corridors.of_part]),
            path_ends=self._vertices(np.column_stack([roots, far_ends])),
            path_weights=path_weights,
            leaves=self._vertices(leaves),
            leaf_weights=weight[leaves],
        )

    def _weights(self, spurs: Ints, holes: int, rotations: bool) -> tuple[Ints, Ints]:
        """For each node: the weight of the edge to its parent, and its own."""
        corridors = self.corridors
        # With rotations, a junction stops being a tight end once it lies on a cycle.
        with_one_end_eased = spurs_for(corridors.need(rotations) - 1, holes) if rotations else spurs
        saved_at_top = (spurs - with_one_end_eased) * (corridors.top_end == JUNCTION)
        saved_at_bottom = (spurs - with_one_end_eased) * (corridors.bottom_end == JUNCTION)
        node_weight = ints(np.bincount(self.top, saved_at_top, len(self)))
        node_weight[self.bottom] += saved_at_bottom
        edge_weight = np.zeros(len(self), np.int32)
        edge_weight[self.bottom] = spurs - saved_at_top - saved_at_bottom
        return edge_weight, node_weight

    def _heaviest_paths(self, edge_weight: Ints, node_weight: Ints) -> tuple[Ints, Ints, Ints]:
        """Cut each tree into paths that run down to a leaf, always by the heaviest way.

        Gives the root of each tree, the leaf that ends the path through each node, and at each leaf its path's weight.
        """
        count, parent = len(self), self.parent.copy()
        scratch, roots = np.empty(count, np.int32), np.empty_like(self.forest.part_size)
        # The node farthest from any root is a leaf of a heaviest subtree, whatever the number of leaves.
        tree_kernel.farthest_nodes(parent, edge_weight, node_weight, scratch, roots)
        order = scratch
        tree_kernel.reroot(roots, parent, edge_weight, np.zeros(count, np.int32), order)
        leaf_below, weight = np.arange(count, dtype=np.int32), np.zeros(count, np.int32)
        height = np.zeros(count, np.int32)
        tree_kernel.heaviest_paths(order, parent, edge_weight, node_weight, height, leaf_below, weight)
        return roots, leaf_below, weight

    def _vertices(self, nodes: AnyArray) -> Ints:
        return ints(self.forest.vertex_at[self.first_position[nodes]])


def spurs_for(need: Ints, holes: int) -> Ints:
    """How many spurs open a corridor. Where no number does, 1 stands for "it must be covered"."""
    if holes < HOLES_FOR_SPURS:
        return ints(need > holes)
    excess, gain = np.maximum(need - holes, 0), holes - _TIGHT_ENDS_PER_SPUR
    return ints((excess + gain - 1) // gain)


def spur_places(layout: Layout, holes: int, rotations: bool) -> Ints:
    """The fewest vertices at which spurs open every blocked corridor, part by part.

    Going down a corridor, each piece is as long as the holes allow. With 4 holes, from a dead end::

        o---o---o---S---o---S---o ...        3 edges and a tight end, then 2 edges and two tight ends
    """
    corridors = decompose(layout).corridors
    spurs = spurs_for(corridors.need(rotations), holes)
    corridor = np.repeat(np.arange(len(corridors)), spurs)
    spurs_above = ranges(np.zeros_like(spurs), spurs)
    first_piece = holes - 1 - is_tight(corridors.top_end[corridor], rotations)
    edges_above = first_piece + spurs_above * (holes - _TIGHT_ENDS_PER_SPUR)
    return ints(corridors.forest.vertex_at[corridors.first[corridor] + edges_above - 1])


def attachment_vertices(layout: Layout) -> Ints:
    """For each part, where a new lane makes the least of a corridor: on a cycle, or else where most lanes meet."""
    forest = decompose(layout).forest
    degree = np.minimum(inner.lanes(layout).degrees()[forest.vertex_at], _JUNCTION_DEGREE)
    merit = degree + (_JUNCTION_DEGREE + 1) * forest.on_cycle
    best_positions = np.flatnonzero(merit == forest.spread(np.maximum.reduceat(merit, forest.roots[:-1])))
    return ints(forest.vertex_at[best_positions[np.searchsorted(best_positions, forest.roots[:-1])]])
