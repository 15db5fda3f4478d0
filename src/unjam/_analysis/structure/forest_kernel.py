r"""Compiled loops of the decomposition: one depth-first search, and the passes over its result.

A *position* is a vertex's number in depth-first order. A subtree, a part and a corridor are each a run of
consecutive positions, so everything after the search reads its arrays from left to right. Here the vertices are
drawn as their positions, and 4-2 is the one back edge::

    0---1---2---5---6      position   0   1   2   3   4   5   6
           / \             parent     -   0   1   2   3   2   5
          3---4            size       7   6   5   2   1   2   1
                           low        0   1   2   2   2   5   6
                           way_up     -   B   B   b   i   B   B    (BRIDGE, BEGINS_BLOCK, INSIDE_BLOCK)

The corridors are 0-1-2 (first 1, length 2) and 2-5-6 (first 5, length 2).

The search is Hopcroft and Tarjan's for blocks (1973), in its textbook form: `position_of` is the discovery number and
`low` the lowpoint. No stack of edges is needed, since `way_up` marks where each block begins.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from unjam._analysis.structure.codes import BEGINS_BLOCK, BRIDGE, DEAD_END, INSIDE_BLOCK, ISLAND, JUNCTION, NONE

if TYPE_CHECKING:
    from unjam._graph.arrays import Bytes, Ints


def search(
    offsets: Ints,
    neighbours: Ints,
    position_of: Ints,
    vertex_at: Ints,
    parent: Ints,
    size: Ints,
    way_up: Bytes,
    low: Ints,
    resume: Ints,
) -> int:
    """Number the vertices depth first, classify each tree edge, and return the number of parts.

    `position_of` starts as NONE. `low` and `resume` are scratch, and stand in for the call stack: for each ancestor
    of `here`, the least position that a back edge from its subtree has reached so far, and its next slot in
    `neighbours`. For `here` itself the two are `lowest` and `slot`.
    """
    count = 0
    parts = 0
    # A root of degree 2 would bend a corridor in two, so it is chosen only where nothing else is left: on a ring.
    for only_rings_left in range(2):
        for root in range(len(position_of)):
            if count == len(position_of):
                break
            if position_of[root] >= 0 or (not only_rings_left and offsets[root + 1] - offsets[root] == 2):
                continue
            parts += 1
            above = NONE
            here = lowest = position_of[root] = count
            vertex_at[here] = root
            parent[here] = above
            count += 1
            slot = offsets[root]
            stop = offsets[root + 1]
            while True:
                while slot < stop:
                    neighbour = neighbours[slot]
                    slot += 1
                    seen = position_of[neighbour]
                    if seen >= 0:
                        # The tree edge to the parent is no back edge.
                        lowest = min(lowest, here if seen == above else seen)
                        continue
                    # Step down to a new vertex.
                    low[here] = lowest
                    resume[here] = slot
                    above = here
                    here = lowest = position_of[neighbour] = count
                    vertex_at[here] = neighbour
                    parent[here] = above
                    count += 1
                    slot = offsets[neighbour]
                    stop = offsets[neighbour + 1]

                # The subtree of `here` is complete. Step back up.
                size[here] = count - here
                if above < 0:
                    way_up[here] = INSIDE_BLOCK
                    break
                way_up[here] = tree_edge_kind(lowest, above)
                here = above
                above = parent[here]
                lowest = min(lowest, low[here])
                slot = resume[here]
                stop = offsets[vertex_at[here] + 1]
    return parts


def tree_edge_kind(lowest: int, above: int) -> int:
    """The edge from a subtree to the position `above` it, given the `lowest` one that its back edges reach."""
    if lowest < above:
        return INSIDE_BLOCK
    return BEGINS_BLOCK if lowest == above else BRIDGE


def list_roots(size: Ints, roots: Ints) -> None:
    """The first position of each part, and the number of positions at the end."""
    roots[0] = 0
    for part in range(1, len(roots)):
        roots[part] = roots[part - 1] + size[roots[part - 1]]


def mark_cycles(parent: Ints, way_up: Bytes, on_cycle: Bytes) -> None:
    """A vertex is on a cycle unless all of its tree edges are bridges."""
    for here in range(len(parent)):
        if way_up[here] != BRIDGE and parent[here] >= 0:
            on_cycle[here] = 1
            on_cycle[parent[here]] = 1


def name_groups(parent: Ints, begins_group: Bytes, group: Ints) -> None:
    """Cut the forest above the marked positions, and name each piece by its first position."""
    for here in range(len(parent)):
        group[here] = here if begins_group[here] else group[parent[here]]


def trace_corridors(
    offsets: Ints,
    vertex_at: Ints,
    parent: Ints,
    way_up: Bytes,
    on_cycle: Bytes,
    first: Ints,
    length: Ints,
    top_end: Bytes,
    bottom_end: Bytes,
) -> int:
    """List the corridors and return how many there are.

    A vertex of degree 2 below a bridge has one child, which is the next position and hangs by a bridge too.
    """
    count = 0
    here = 0
    while here < len(parent):
        if way_up[here] == BRIDGE:
            first[count] = here
            top = parent[here]
            degree = offsets[vertex_at[top] + 1] - offsets[vertex_at[top]]
            top_end[count] = end_kind(degree, on_cycle[top])
            while True:
                degree = offsets[vertex_at[here] + 1] - offsets[vertex_at[here]]
                if degree != 2:
                    break
                here += 1
            bottom_end[count] = end_kind(degree, on_cycle[here])
            length[count] = here + 1 - first[count]
            count += 1
        here += 1
    return count


def end_kind(degree: int, is_on_cycle: int) -> int:
    if is_on_cycle:
        return ISLAND
    return DEAD_END if degree == 1 else JUNCTION


def tally_cycles(
    offsets: Ints,
    neighbours: Ints,
    position_of: Ints,
    vertex_at: Ints,
    parent: Ints,
    way_up: Bytes,
    group: Ints,
    odd_depth: Bytes,
    back_edges: Ints,
    odd_back_edges: Ints,
    blocks: Ints,
) -> None:
    """For each group of positions count its back edges, those that close an odd cycle, and its blocks with a cycle.

    A back edge closes an odd cycle when the depths of its ends have one parity. Positions in group NONE are passed
    over; they must make up whole parts. `odd_depth` is scratch.
    """
    for here in range(len(parent)):
        owner = group[here]
        above = parent[here]
        if owner < 0 or above < 0:
            continue
        odd_depth[here] = not odd_depth[above]
        blocks[owner] += way_up[here] == BEGINS_BLOCK
        vertex = vertex_at[here]
        for slot in range(offsets[vertex], offsets[vertex + 1]):
            seen = position_of[neighbours[slot]]
            if seen < above:
                back_edges[owner] += 1
                odd_back_edges[owner] += odd_depth[seen] == odd_depth[here]


def counting_order(keys: Ints, starts: Ints, order: Ints) -> None:
    """A stable argsort in linear time. `starts` is zeros, one longer than the range of the keys."""
    for item in range(len(keys)):
        starts[keys[item] + 1] += 1
    for key in range(1, len(starts)):
        starts[key] += starts[key - 1]
    for item in range(len(keys)):
        key = keys[item]
        order[starts[key]] = item
        starts[key] += 1
