"""Which islands have a directed cycle of even length? Going along a two-way lane and back does not count.

No quick rule is known to us, so this is a search, within a budget. A cycle stays in one block, so each block is cut
out and searched alone. Where there is an even cycle, one of the first few cycles that are tried usually is one.
"""

from __future__ import annotations

import numpy as np

from unjam._analysis.one_way.even_cycles_kernel import FOUND, NONE_EXISTS, CycleSearch
from unjam._analysis.structure.decomposition import decompose
from unjam._analysis.structure.forest import Forest, stable_order
from unjam._graph import inner
from unjam._graph.adjacency import Adjacency
from unjam._graph.arrays import Bools, Ints, ints
from unjam._graph.layout import Layout

# Arcs followed, shared among all blocks by their size; about a fifth of a second. Each gets so many passes on top.
BUDGET, PASSES = 30_000_000, 10


def without_even_cycle(layout: Layout, island_at: Ints, is_asked: Bools) -> dict[int, bool]:
    """Of the islands that are asked about, each in which none was found, and whether that is a proof."""
    if not is_asked.any():
        return {}
    forest = decompose(layout).forest
    block_of, pairs = _blocks_apart(layout, forest, island_at, is_asked)
    arcs = Adjacency.build(pairs, len(block_of), both_ways=False)
    is_fork = Adjacency.build(pairs, len(block_of), both_ways=True).degrees() > 2
    search = CycleSearch(*arcs, is_fork.view(np.uint8))
    nodes, ends = stable_order(block_of, len(forest)), np.cumsum(np.bincount(block_of))
    arc_counts = np.bincount(block_of[pairs[:, 0]])
    blocks = np.flatnonzero(arc_counts)
    steps = (arc_counts[blocks] * (PASSES + BUDGET / len(pairs))).astype(np.int64)
    is_proved = dict.fromkeys(np.flatnonzero(is_asked).tolist(), True)
    columns = island_at[blocks], ends[blocks - 1], ends[blocks], steps
    for island, first, stop, its_steps in zip(*(column.tolist() for column in columns), strict=True):
        if island not in is_proved:
            continue
        if (outcome := search.run(nodes[first:stop], its_steps)) == FOUND:
            del is_proved[island]
        else:
            is_proved[island] &= outcome == NONE_EXISTS
    return is_proved


def _blocks_apart(layout: Layout, forest: Forest, island_at: Ints, is_asked: Bools) -> tuple[Ints, Ints]:
    """The block of each node, and the arcs between nodes.

    A block is named by its first position. Its nodes are its positions, and for the vertex that it hangs from, which
    other blocks share, one more: its name plus the number of positions.
    """
    size, block_at = len(forest), forest.block_at
    tails, heads = forest.position_of[inner.arcs(layout).pairs()].T
    is_kept = (island_at[tails] == island_at[heads]) & is_asked[island_at[tails]]
    ends = np.column_stack([tails[is_kept], heads[is_kept]])
    block = block_at[np.maximum(ends[:, :1], ends[:, 1:])]
    return ints(np.concatenate([block_at, np.arange(size)])), ints(
        np.where(block_at[ends] == block, ends, size + block)
    )
