"""Full islands with one-way lanes, where robots can only turn round directed cycles.

By Theorem 5 of docs/proof.md such an island allows what its two-way version does, with two exceptions. If all of its
directed cycles are odd, it allows only the even permutations. And some islands of six vertices allow only 120.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import pairwise, permutations
from typing import NamedTuple

import numpy as np

from unjam._analysis.one_way.even_cycles import without_even_cycle
from unjam._analysis.structure import theta
from unjam._analysis.structure.decomposition import decompose
from unjam._analysis.structure.forest import stable_order
from unjam._analysis.two_way import zones_kernel
from unjam._analysis.two_way.zones import EVEN, FREE, THETA, Zoning
from unjam._graph import inner
from unjam._graph.arrays import Ints, ints
from unjam._graph.layout import Layout, one_way_pairs

# Two directed cycles with a stretch in common act as a theta graph does that has one more vertex, for its hole.
_THETA_VERTICES = theta.VERTICES - 1


class Island(NamedTuple):
    """Robots can be permuted over `vertices` as `kind` says; if `exact` is false, perhaps in all ways."""

    vertices: Ints
    # EVEN; or THETA, with the permutations in `elements`. Neither lets just two robots trade places.
    kind: int
    exact: bool = True
    elements: Sequence[tuple[int, ...]] = ()

    def least_word(self, colour_at: Ints) -> Ints:
        """The least arrangement of the colours on the island that is known to be within reach."""
        seated = colour_at[self.vertices]
        if self.kind == THETA:
            return ints(min(seated[np.array(self.elements)].tolist()))
        order = ints(np.argsort(seated, kind="stable"))
        word = seated[order]
        zones_kernel.mark_parity(order, ints([0, len(seated)]), word)
        return word


def hampered_islands(layout: Layout) -> dict[int, Island]:
    """Those that, when full, may allow less than with two-way lanes; by their first position."""
    decomposition = decompose(layout)
    forest = decomposition.forest
    zoning = Zoning(decomposition, forest.part_size, rotations=True)
    island_of, size = zoning.group[forest.position_of], np.bincount(zoning.group, minlength=len(forest))
    one_way = island_of[inner.cached(layout, one_way_pairs)]
    is_suspect = np.zeros(len(forest), np.bool_)
    is_suspect[one_way[one_way[:, 0] == one_way[:, 1], 0]] = True
    is_suspect &= zoning.kind == FREE
    by_island, ends = stable_order(island_of, len(forest)), np.cumsum(size)

    def vertices_of(island: int) -> Ints:
        return by_island[ends[island] - size[island] : ends[island]]

    islands = {
        island: Island(vertices_of(island), EVEN, is_proved)
        for island, is_proved in without_even_cycle(layout, zoning.group, is_suspect).items()
    }
    if (is_small := is_suspect & (size == _THETA_VERTICES)).any():
        is_theta = is_small & (forest.tally(zoning.group, len(forest)).back_edges == theta.BACK_EDGES)
        for island in np.flatnonzero(is_theta).tolist():
            # In depth-first order, so that there are few shapes to work out.
            vertices = forest.vertex_at[np.sort(forest.position_of[vertices_of(island)])]
            if elements := _theta_group(_arcs_among(layout, vertices.tolist())):
                islands[island] = Island(vertices, THETA, True, elements)
    return islands


def islands_in_force(layout: Layout, zoning: Zoning) -> dict[int, Island]:
    """Those of `hampered_islands` that lie in full parts, where the two-way rules promise too much."""
    islands = inner.cached(layout, hampered_islands)
    is_full = zoning.holes[zoning.forest.part_at(ints(list(islands)))] == 0
    return {name: island for (name, island), counts in zip(islands.items(), is_full, strict=True) if counts}


def _arcs_among(layout: Layout, vertices: list[int]) -> frozenset[tuple[int, int]]:
    """By place in `vertices`."""
    place, arcs = {vertex: index for index, vertex in enumerate(vertices)}, inner.arcs(layout)
    return frozenset((place[tail], place[head]) for tail in place for head in arcs.row(tail).tolist() if head in place)


@cache
def _theta_group(arcs: frozenset[tuple[int, int]]) -> Sequence[tuple[int, ...]]:
    """The permutations that turning the cycles gives, if they are the 120; otherwise none."""
    places = range(_THETA_VERTICES)
    rings = (ring for length in range(3, len(places) + 1) for ring in permutations(places, length))
    cycles = (dict(pairwise([*ring, ring[0]])) for ring in rings if ring[0] == min(ring))
    turns = [[cycle.get(place, place) for place in places] for cycle in cycles if arcs.issuperset(cycle.items())]
    elements = frontier = {tuple(places)}
    while frontier and len(elements) <= theta.GROUP_ORDER:
        frontier = {tuple(old[place] for place in turn) for old in frontier for turn in turns} - elements
        elements = elements | frontier
    return sorted(elements) if len(elements) == theta.GROUP_ORDER and not frontier else ()
