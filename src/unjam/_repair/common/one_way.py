"""Lanes that let robots get from every part of a layout with one-way lanes to every other, and back.

A part that no lane enters is a source, and one that no lane leaves is a sink. Each needs a new lane, one lane can
serve a source and a sink, and that many are enough (Eswaran and Tarjan, 1976, cited second-hand). New lanes are
two-way; one that lies on a one-way lane opens it in both directions.
"""

from __future__ import annotations

import numpy as np

from unjam._analysis.structure.decomposition import decompose
from unjam._graph.arrays import AnyArray, Ints
from unjam._graph.layout import Layout
from unjam._repair.common.lanes import NO_LANES, lane_array


def has_traps(layout: Layout) -> bool:
    """Whether some lane leads where no way leads back."""
    links = decompose(layout).links
    return links is not None and len(links.lanes) > 0


def sources_and_sinks(layout: Layout) -> tuple[AnyArray, AnyArray, AnyArray]:
    """The sources, the sinks, and apart from those the parts that are both."""
    links = decompose(layout).links
    assert links is not None
    entered, left = links.backward.degrees() > 0, links.onward.degrees() > 0
    return np.flatnonzero(left & ~entered), np.flatnonzero(entered & ~left), np.flatnonzero(~entered & ~left)


def lanes_to_connect(layout: Layout) -> int:
    """How many lanes it takes to make a layout with traps one part."""
    sources, sinks, apart = sources_and_sinks(layout)
    return max(len(sources), len(sinks)) + len(apart)


def open_traps(layout: Layout) -> Ints:
    """The fewest lanes that merge all parts that have a lane to or from another."""
    decomposition = decompose(layout)
    if (links := decomposition.links) is None or not len(links.lanes):
        return NO_LANES
    sources, sinks, _ = (parts.tolist() for parts in sources_and_sinks(layout))
    matched = _disjoint_routes(links.onward.rows(), sources)
    firsts, lasts = list(matched), list(matched.values())
    spare_sources, spare_sinks = sorted(set(sources) - set(firsts)), sorted(set(sinks) - set(lasts))
    # The routes close into one ring. Every other source leads into that ring, and every other sink is reached from it.
    spare = max(len(spare_sources), len(spare_sinks))
    spare_sources += firsts[:1] * (spare - len(spare_sources))
    spare_sinks += lasts[:1] * (spare - len(spare_sinks))
    wanted = zip(firsts[1:] + firsts[:1] + spare_sources, lasts + spare_sinks, strict=True)

    existing = dict(zip(map(tuple, links.parts.tolist()), links.lanes.tolist(), strict=True))
    forest = decomposition.forest
    # Each part's vertex of least degree, since a dead end is likely to need a lane anyway.
    by_degree = np.lexsort((forest.lanes.degrees()[forest.vertex_at], forest.part_of[forest.vertex_at]))
    loosest = forest.vertex_at[by_degree[forest.roots[:-1]]].tolist()
    return lane_array([existing.get((source, sink)) or (loosest[source], loosest[sink]) for source, sink in wanted])


def _disjoint_routes(onward: list[list[int]], sources: list[int]) -> dict[int, int]:
    """The sink at the end of each of a maximal set of routes that share no part, by its source."""
    seen = [False] * len(onward)
    routes = {}
    for source in sources:
        stack = [source]
        while stack and source not in routes:
            if not seen[part := stack.pop()]:
                seen[part] = True
                stack += onward[part]
                if not onward[part]:
                    routes[source] = part
    return routes
