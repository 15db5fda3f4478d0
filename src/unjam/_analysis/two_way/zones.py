"""Gives each robot a label that no move changes. Robots of one label form a group, and can mix only with each other.

Which groups there are depends on the number of holes in a part. With enough of them the groups are *zones*: what stays
connected without the blocked corridors. Here there are rotations and one hole (``.``), so the corridor is blocked::

    a---b                           h---i
    |   |                           |   |
    c---d----e----.----f----g-------j---k

The line of the corridor is the four vertices between d and j. Counted from the left, e, f and g have ranks 5, 6 and 7.
Only 4 robots fit on the left, and only ranks 8 to 11 on the right, so these three are *stuck*: each is a group of its
own. If e and d both step right, d has rank 4 and still belongs to the left zone.

docs/proof.md proves that this is all there is to it. Its A, B and p are `room_above`, `room_below` and `fleet` here.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from unjam._analysis.structure import theta
from unjam._analysis.structure.codes import BRIDGE, INSIDE_BLOCK, NONE
from unjam._analysis.structure.corridors import is_on_line
from unjam._analysis.structure.decomposition import Decomposition, decompose
from unjam._analysis.structure.forest import stable_order
from unjam._analysis.two_way import zones_kernel
from unjam._graph import inner
from unjam._graph.arrays import Bools, Bytes, Ints, ints
from unjam._graph.layout import Layout

# `Zoning.rule`: what the groups of a part are.
ZONES = 0  # Two holes or more, or one with rotations.
ISLANDS = 1  # No hole, with rotations (docs/proof.md, Theorem 2).
BLOCKS = 2  # One hole, without rotations (Wilson). A group is a block less the vertex that it hangs from.
FROZEN = 3  # No hole, without rotations. Every vertex is a group.

# `Zoning.kind`: which permutations of its robots a group allows.
FREE = 0  # All: the symmetric group.
CYCLIC = 1  # Turning a ring.
EVEN = 2  # The alternating group.
THETA = 3  # The 120 of Wilson's exceptional graph.


class Seating(NamedTuple):
    """Where the robots of one configuration belong. Each array has one entry for each robot.

    Attributes
    ----------
    stuck
        Whether the robot can never leave the line of a blocked corridor.
    home
        A position: the first of the robot's group, or for the i-th stuck robot of a corridor, the lower end of that
        corridor's i-th edge.
    label
        The pair (`stuck`, `home`) as one key, below `Zoning.label_count`, to compare and to sort by. It equals
        `home` for a robot that is not stuck.
    seat
        A position that orders the robot within its group.
    """

    stuck: Bools
    home: Ints
    label: Ints
    seat: Ints


class Lines(NamedTuple):
    """The lines of the blocked corridors, one entry for each.

    `first` and `length` are the corridor's, `fleet` counts the robots of its part, and the two rooms count the
    vertices beyond each end of the line.
    """

    first: Ints
    length: Ints
    top_on_line: Bytes
    bottom_on_line: Bytes
    fleet: Ints
    room_above: Ints
    room_below: Ints


class Zoning:
    """The groups of a layout with `fleet` robots in each part, wherever those stand.

    Attributes
    ----------
    holes, rule
        For each part.
    blocked, lines
        The blocked corridors of the parts whose rule is ZONES.
    group
        For each position, the name of its group, which is the group's first position.
    kind, theta_shapes
        By the name of a group.
    """

    def __init__(self, decomposition: Decomposition, fleet: Ints, rotations: bool) -> None:
        forest, corridors = decomposition.forest, decomposition.corridors
        self.decomposition, self.forest, self.fleet, self.rotations = decomposition, forest, fleet, rotations
        self.holes: Ints = forest.part_size - fleet
        self.rule = _rule_of_parts(self.holes, rotations)
        too_few_holes = corridors.need(rotations) > corridors.spread(self.holes)
        self.blocked = np.flatnonzero(too_few_holes & corridors.spread(self.rule == ZONES))
        self.lines = self._measure_lines()
        self._one_hole_roots = ints(forest.roots[:-1][(self.rule == BLOCKS) & (fleet > 0)])

        self.group = forest.pieces(self._group_starts())
        self.label_count = 2 * len(forest)

        self.kind = np.full(len(forest), FREE, np.uint8)
        self.kind[forest.roots[:-1][decomposition.cycles.one_cycle & (self.rule == ZONES)]] = CYCLIC
        self.theta_shapes: dict[int, theta.Shape] = {}
        self._classify_islands_and_blocks()
        self.all_free = not np.count_nonzero(self.kind != FREE)
        # A hole lets a robot undo a step by driving round a cycle, so one-way lanes count only in a full part.
        self.directions_matter = rotations and bool((decomposition.has_one_way & (self.holes == 0)).any())

    def seating(self, vertices: Ints) -> Seating:
        """Label the robots of a configuration, which must have `fleet` robots in each part. Takes linear time."""
        forest = self.forest
        seat = forest.position_of[vertices]
        stuck = np.zeros(len(seat), np.bool_)
        if not len(self.blocked) and not len(self._one_hole_roots):
            home = self.group[seat]
            return Seating(stuck, home, home, seat)
        robot_at = np.full(len(forest), NONE, np.int32)
        robot_at[seat] = np.arange(len(seat), dtype=np.int32)
        zones_kernel.slide_holes_to_roots(forest.parent, self._one_hole_roots, robot_at, seat)
        home = self.group[seat]
        scratch = np.empty(len(forest) + 1, np.int32)
        zones_kernel.label_blocked_lines(
            forest.parent, forest.size, self.group, robot_at, scratch, *self.lines, home, stuck.view(np.uint8)
        )
        # One position can name both a group and a stuck robot, so the keys of the stuck come after all positions.
        label = home + np.multiply(stuck, len(forest), dtype=np.int32)
        return Seating(stuck, home, label, seat)

    def group_positions(self, group: int) -> Ints:
        """The positions of a group, and before them, for a block, the vertex that it hangs from."""
        positions = group + np.flatnonzero(self.group[group : group + self.forest.size[group]] == group)
        if self.rule[self.forest.part_at(group)] == BLOCKS:
            positions = np.insert(positions, 0, self.forest.parent[group])
        return ints(positions)

    def _measure_lines(self) -> Lines:
        corridors, forest = self.decomposition.corridors, self.forest
        first, length = corridors.first[self.blocked], corridors.length[self.blocked]
        top_on_line = is_on_line(corridors.top_end[self.blocked], self.rotations).view(np.uint8)
        bottom_on_line = is_on_line(corridors.bottom_end[self.blocked], self.rotations).view(np.uint8)
        part = forest.part_at(first)
        room_above = forest.part_size[part] - forest.size[first] - top_on_line
        room_below = forest.size[first + length - 1] - bottom_on_line
        return Lines(first, length, top_on_line, bottom_on_line, self.fleet[part], room_above, room_below)

    def _group_starts(self) -> Bools:
        """The positions that have a parent in another group."""
        forest = self.forest
        # Every position of a blocked corridor but its top: +1 where one begins and -1 after it ends, summed up.
        steps = np.zeros(len(forest) + 1, np.int8)
        steps[self.lines.first] += 1
        steps[self.lines.first + self.lines.length] -= 1
        starts: Bools = np.cumsum(steps[:-1], dtype=np.int8).view(np.bool_)
        if (self.rule != ZONES).any():
            rule = forest.spread(self.rule)
            starts |= (rule == ISLANDS) & (forest.way_up == BRIDGE)
            starts |= (rule == BLOCKS) & (forest.way_up != INSIDE_BLOCK)
            starts |= rule == FROZEN
        return starts

    def _classify_islands_and_blocks(self) -> None:
        """Set `kind` in the parts that have too few holes for zones."""
        forest = self.forest
        packed = self.rule == (ISLANDS if self.rotations else BLOCKS)
        if not (packed & (self.fleet > 1)).any():
            return
        group = ints(np.where(forest.spread(packed), self.group, NONE))
        cycles = forest.tally(group, len(forest))
        self.kind[cycles.odd_cactus if self.rotations else cycles.bipartite & (cycles.back_edges > 0)] = EVEN
        self.kind[cycles.one_cycle] = CYCLIC
        if not self.rotations:
            self._find_theta_blocks((cycles.back_edges == theta.BACK_EDGES) & ~cycles.bipartite)

    def _find_theta_blocks(self, suspect: Bools) -> None:
        members = theta.VERTICES - 1
        suspect &= np.bincount(self.group, minlength=len(suspect)) == members
        positions = np.flatnonzero(suspect[self.group])
        for block in positions[stable_order(self.group[positions], len(suspect))].reshape(-1, members):
            shape = theta.block_shape(self.forest, ints([self.forest.parent[block[0]], *block]))
            if theta.is_theta_zero(shape):
                self.kind[block[0]] = THETA
                self.theta_shapes[int(block[0])] = shape


def _rule_of_parts(holes: Ints, rotations: bool) -> Bytes:
    rule = np.full(len(holes), ZONES, np.uint8)
    if rotations:
        rule[holes == 0] = ISLANDS
    else:
        rule[holes == 0] = FROZEN
        rule[holes == 1] = BLOCKS
    return rule


def _last_zonings(layout: Layout) -> dict[bool, Zoning]:
    return {}


def zoning_for(layout: Layout, vertices: Ints, rotations: bool) -> Zoning:
    """The zoning for robots on `vertices`. The last one is kept, as questions tend to come for one fleet size."""
    decomposition = decompose(layout)
    if decomposition.part_count == 1:
        fleet = ints([len(vertices)])
    else:
        fleet = ints(np.bincount(decomposition.forest.part_of[vertices], minlength=decomposition.part_count))
    kept = inner.cached(layout, _last_zonings)
    zoning = kept.get(rotations)
    if zoning is None or not np.array_equal(zoning.fleet, fleet):
        zoning = kept[rotations] = Zoning(decomposition, fleet, rotations)
    return zoning
