"""The shortest cycle of a graph of waits, and a short cycle through every node that is on one."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from unjam._graph.adjacency import Adjacency
from unjam._graph.arrays import Ints, ints
from unjam._traffic.budget import HasSeconds, no_hurry
from unjam._traffic.routes.network import strong_components
from unjam._traffic.waits import cycles_kernel

# Nodes visited, in the search for the shortest cycle, and in that for the longer ones once it is known.
MOST_WORK, MOST_WORK_ON_LONGER = 300_000_000, 3_000_000
_WORK_BETWEEN_CHECKS = 10_000_000


class ShortCycles(NamedTuple):
    # No cycle is shorter; None if there is no cycle at all.
    lower_bound: int | None
    # Shortest first: every cycle of two nodes, and then each has a node that none before it has.
    cycles: list[list[int]]
    is_complete: bool


def short_cycles(
    graph: Adjacency, most: int, longest: int | None = None, has_seconds: HasSeconds = no_hurry
) -> ShortCycles:
    """Up to `most` cycles. Those over `longest` are not listed, but the bound takes them into account."""
    pairs = np.empty((most, 2), np.int32)
    pairs = pairs[: cycles_kernel.mutual_pairs(*graph, pairs)]
    longest = graph.vertex_count if longest is None else longest
    cycles: list[list[int]] = pairs.tolist() if longest >= 2 else []
    if len(pairs) == most:
        return ShortCycles(2, cycles, False)
    component = strong_components(graph)
    search = cycles_kernel.Cycles(*graph, component)
    is_covered = np.zeros(graph.vertex_count, np.bool_)
    is_covered[pairs] = True
    # The search deepens by doubling, so that a bound is proved even if the work runs out.
    shortest, tried = 2 if len(pairs) else None, 2
    nodes, batch = _junctions(graph, component), 1 + _WORK_BETWEEN_CHECKS // (graph.vertex_count + 1)
    while len(nodes := nodes[~is_covered[nodes]]) and (shortest is None or tried < longest):
        lengths = np.zeros(len(nodes), np.int32)
        most_work = MOST_WORK if shortest is None else search.work + MOST_WORK_ON_LONGER
        is_finished = all(
            has_seconds(0) and search.measure(nodes[at : at + batch], 2 * tried, most_work, lengths[at : at + batch])
            for at in range(0, len(nodes), batch)
        )
        found = np.flatnonzero(lengths)
        if shortest is None and (len(found) or not is_finished):
            shortest = int(lengths[found].min()) if is_finished else tried + 1
        found = found[lengths[found] <= longest]
        for node in nodes[found[np.argsort(lengths[found], kind="stable")]].tolist():
            if len(cycles) == most:
                return ShortCycles(shortest, cycles, False)
            if not is_covered[node]:
                cycles.append(search.through(node, longest))
                is_covered[cycles[-1]] = True
        if not is_finished:
            return ShortCycles(shortest, cycles, False)
        nodes, tried = nodes[lengths == 0], 2 * tried
    # What is left lies on a side road between two junctions that are on shorter cycles.
    for node in nodes_on_cycles(component, ~is_covered).tolist() if longest > 2 else ():
        if len(cycles) == most or search.work > MOST_WORK or not has_seconds(0):
            return ShortCycles(shortest, sorted(cycles, key=len), False)
        if not is_covered[node] and (cycle := search.through(node, longest)):
            cycles.append(cycle)
            is_covered[cycle] = True
    return ShortCycles(shortest, sorted(cycles, key=len), True)


def nodes_on_cycles(component: Ints, among: np.ndarray | bool = True) -> Ints:
    return ints(np.flatnonzero((np.bincount(component)[component] > 1) & among))


def _junctions(graph: Adjacency, component: Ints) -> Ints:
    """A node of every cycle: those with several ways in, and one of each component, which may be a bare ring."""
    ways_in = np.zeros(graph.vertex_count, np.int32)
    cycles_kernel.count_ways_in(*graph, component, ways_in)
    on_cycles = np.flatnonzero(ways_in)
    ways_in[on_cycles[np.unique(component[on_cycles], return_index=True)[1]]] += 1
    return ints(np.flatnonzero(ways_in > 1))
