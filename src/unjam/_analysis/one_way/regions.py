"""Splits a layout into clusters of parts whose robots can meet, so that each cluster is a question of its own."""

from __future__ import annotations

from collections import defaultdict
from functools import cache

import numpy as np
from networkx.utils import UnionFind

from unjam._analysis.budget import Budget
from unjam._analysis.instance import Instance
from unjam._analysis.structure.decomposition import decompose
from unjam._analysis.structure.strong import PartLinks
from unjam._analysis.structure.strong_kernel import flood
from unjam._graph.adjacency import Adjacency
from unjam._graph.arrays import AnyArray


class Regions:
    """For each colour that must cross, the parts between one that has too many of it and one that has too few."""

    def __init__(self, instance: Instance, budget: Budget) -> None:
        decomposition = decompose(instance.layout)
        assert decomposition.links is not None
        self.links: PartLinks = decomposition.links
        self.colours: list[int] = list(
            range(len(instance.start)) if instance.colours is None else instance.colours.tolist()
        )
        self.stranded: int | None = None
        self.of_colour: dict[int, frozenset[int]] = {}
        downstream = cache(lambda parts: _reached(self.links.onward, parts, budget))
        upstream = cache(lambda parts: _reached(self.links.backward, parts, budget))

        @cache
        def between(sources: frozenset[int], ends: frozenset[int]) -> frozenset[int]:
            after, before = downstream(sources), upstream(ends)
            budget.spend((len(after) + len(before)) // 40)
            return after & before

        part = decomposition.forest.part_of
        trips = defaultdict(list)
        for robot in instance.movers():
            trips[self.colours[robot]].append(
                (robot, int(part[instance.start[robot]]), int(part[instance.goal[robot]]))
            )
        for colour, movers in trips.items():
            sources, ends = frozenset(trip[1] for trip in movers), frozenset(trip[2] for trip in movers)
            region = self.of_colour[colour] = between(sources, ends)
            for robot, source, end in movers:
                if source not in region or end not in region:
                    self.stranded = robot
                    return

    def clusters(self) -> AnyArray:
        """For each part, a number shared by the parts whose robots can meet; -1 for one that nobody passes through."""
        joined = UnionFind()
        for region in set(self.of_colour.values()):
            joined.union(*region)
        cluster = np.full(self.links.onward.vertex_count, -1)
        for number, parts in enumerate(joined.to_sets()):
            cluster[list(parts)] = number
        return cluster


def _reached(links: Adjacency, sources: frozenset[int], budget: Budget) -> frozenset[int]:
    is_reached, queue = np.zeros(links.vertex_count, np.uint8), np.empty(links.vertex_count, np.int32)
    for source in sources:
        flood(*links, source, is_reached, queue)
    parts = frozenset(np.flatnonzero(is_reached.view(np.bool_)).tolist())
    budget.spend(len(parts) // 5 + links.vertex_count // 1000)
    return parts
