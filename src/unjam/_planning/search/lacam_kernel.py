# cython: initializedcheck=False, show_performance_hints=False
"""LaCAM (Okumura 2023): depth-first search over configurations, whose successors are made one at a time.

A configuration has up to 5 ** p successors on a grid, so they are never listed. Each time a node is on top of the
stack, one *constraint* fixes the next vertex of its first few robots, and PIBT moves the rest. The constraints of a
node form a tree, which is read level by level. Say robot A has the highest priority and two options, and B three:

    depth 0                 ( )                   PIBT moves everybody
                         /       \\
    depth 1          A:0           A:1            A's move is fixed
                   /  |  \\       /  |  \\
    depth 2     B:0  B:1  B:2  B:0  B:1  B:2      both are fixed

The last level lists every successor, so the search is complete. The tree is not stored. A node keeps a depth and a
counter, whose digits are the robots' options: at depth 2, counter 5 is 1 + 2 * 2, for A:1 and B:2.

    in the paper                 here
    high-level node N            a row of `nodes`, with the same row of `configurations` and of `orders`
    N.config, N.order            `configurations[node]`, `orders[node]`
    N.tree, the low-level queue  `depth` and `counter`
    Open                         the stack from `top`, linked by `above` and `below`
    Explored                     the hash table `explored`
    get_new_config               `apply_next_constraint`, then `Pibt.complete`
    backtrack                    `path_to_best`
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython  # type: ignore[import-untyped]
import numpy as np

from unjam._planning.common.growth import lengthened

if TYPE_CHECKING:
    from unjam._graph.arrays import Ints
    from unjam._planning.search.pibt_kernel import Pibt

NO_NODE = -1
ROOT = 0
NODE = np.dtype(
    [("hash", np.uint64), ("counter", np.int64), *((name, np.int32) for name in ("depth", "parent", "above", "below"))]
)
GROWTH_FACTOR = 8
INFINITELY_FAR = 1 << 62
# One in so many returns to a known configuration goes back to the root instead, to escape a hopeless corner.
RESTART_ODDS = 1000
HASH_PRIME = 1099511628211
HASH_SHIFT = 29
ALL_BITS = 0xFFFFFFFFFFFFFFFF


class Lacam:
    """`best` is the node nearest the goal so far, and `distance_left` the sum of its robots' distances."""

    def __init__(self, pibt: Pibt, start: Ints, priority: Ints, capacity: int, horizon: int) -> None:
        """`priority` lists the robots in the order that breaks ties. At most `capacity` nodes are made.

        After `horizon` iterations the search ends with its next progress.
        """
        self.pibt = pibt
        self.capacity = capacity
        self.horizon = horizon
        self.priority = priority
        self.nodes = np.empty(1, NODE)
        self.configurations = np.empty((1, len(start)), np.int32)
        self.orders = np.empty((1, len(start)), np.int32)
        self.explored = np.full(2, NO_NODE, np.int32)
        self.node_count = 0
        self.top = self.best = NO_NODE
        self.distance_left = INFINITELY_FAR
        self.iterations = self.iterations_at_best = 0
        self.visit(start, NO_NODE)

    def is_solved(self) -> bool:
        return self.distance_left == 0

    def is_exhausted(self) -> bool:
        """Whether every configuration that can be reached has been seen."""
        return self.top == NO_NODE

    def has_reached_horizon(self) -> bool:
        return self.iterations_at_best >= self.horizon

    def run(self, patience: int, work: int) -> bool:
        """Search on for so much work; False once it is over, as it is after `patience` iterations without progress."""
        work += self.pibt.work
        while self.pibt.work < work:
            if self.is_over(patience):
                return False
            if self.node_count == len(self.nodes):
                self.make_room()
            with cython.nogil:
                while self.pibt.work < work and self.node_count < len(self.nodes) and not self.is_over(patience):
                    self.iterate()
        return True

    def is_over(self, patience: int) -> bool:
        if self.distance_left == 0 or self.top == NO_NODE or self.has_reached_horizon():
            return True
        return self.node_count == self.capacity or self.iterations - self.iterations_at_best > patience

    def iterate(self) -> None:
        """One pass of the paper's main loop: try for one more successor of the node on top."""
        self.iterations += 1
        node = self.top
        if self.has_constraints_left(node):
            self.pibt.begin(self.configurations[node])
            if self.apply_next_constraint(node) and self.pibt.complete(self.orders[node]):
                self.visit(self.pibt.there, node)
        else:
            self.unlink(node)

    def has_constraints_left(self, node: int) -> bool:
        has_some: bool = self.nodes[node].depth <= len(self.priority)
        return has_some

    def apply_next_constraint(self, node: int) -> bool:
        """Fix the moves that the node's counter stands for, and count on. False if those moves collide."""
        digits = self.nodes[node].counter
        ends_level = True
        is_valid = True
        for rank in range(self.nodes[node].depth):
            robot = self.orders[node, rank]
            vertex = self.configurations[node, robot]
            lanes = self.pibt.offsets[vertex + 1] - self.pibt.offsets[vertex]
            options = lanes + 1
            digit = digits % options
            digits //= options
            ends_level = ends_level and digit == options - 1
            # The paper shuffles a robot's options; a shift does as well. The last option is to wait.
            option = (digit + node + robot) % options
            if option < lanes:
                vertex = self.pibt.heads[self.pibt.offsets[vertex] + option]
            is_valid = is_valid and self.pibt.force(robot, vertex)
        if ends_level:
            self.nodes[node].depth += 1
            self.nodes[node].counter = 0
        else:
            self.nodes[node].counter += 1
        return is_valid

    def visit(self, configuration: Ints, parent: int) -> None:
        """Put a configuration's node on top of the stack, whether it is new or not."""
        key = 0
        for robot in range(len(configuration)):
            key = ((key ^ (key >> HASH_SHIFT) ^ configuration[robot]) * HASH_PRIME) & ALL_BITS
        entry = self.entry_for(key, configuration)
        node = self.explored[entry]
        if node == NO_NODE:
            self.explored[entry] = self.add_node(configuration, key, parent)
            self.put_on_top(self.explored[entry])
        else:
            if self.pibt.generator.below(RESTART_ODDS) == 0:
                node = ROOT
            if self.has_constraints_left(node):
                self.unlink(node)
                self.put_on_top(node)

    def entry_for(self, key: int, configuration: Ints) -> int:
        """Where in `explored` a configuration is, or would go. Collisions move on to the next entry."""
        entry = (key ^ (key >> HASH_SHIFT)) % len(self.explored)
        while self.explored[entry] != NO_NODE and not self.holds(self.explored[entry], key, configuration):
            entry = (entry + 1) % len(self.explored)
        return entry

    def holds(self, node: int, key: int, configuration: Ints) -> bool:
        if self.nodes[node].hash != key:
            return False
        robot = 0
        while robot < len(configuration) and self.configurations[node, robot] == configuration[robot]:
            robot += 1
        return robot == len(configuration)

    def add_node(self, configuration: Ints, key: int, parent: int) -> int:
        node = self.node_count
        self.node_count += 1
        self.nodes[node].hash = key
        self.nodes[node].parent = parent
        self.nodes[node].depth = self.nodes[node].counter = 0
        distance_left = 0
        placed = 0
        # PIBT's priorities: whoever has been away from its goal longest goes first, and the robots at home last.
        for rank in range(len(configuration)):
            robot = self.priority[rank] if parent == NO_NODE else self.orders[parent, rank]
            if configuration[robot] != self.pibt.goal[robot]:
                self.orders[node, placed] = robot
                placed += 1
                distance_left += self.pibt.distances.at(robot, configuration[robot])
        for rank in range(len(configuration)):
            robot = self.priority[rank]
            self.configurations[node, robot] = configuration[robot]
            if configuration[robot] == self.pibt.goal[robot]:
                self.orders[node, placed] = robot
                placed += 1
        if distance_left < self.distance_left:
            self.best = node
            self.distance_left = distance_left
            self.iterations_at_best = self.iterations
        return node

    def make_room(self) -> None:
        rows: int = min(GROWTH_FACTOR * self.node_count, self.capacity)
        self.nodes = lengthened(self.nodes, rows)
        self.configurations = lengthened(self.configurations, rows)
        self.orders = lengthened(self.orders, rows)
        self.explored = np.full(2 * rows + 1, NO_NODE, np.int32)
        for node in range(self.node_count):
            self.explored[self.entry_for(self.nodes[node].hash, self.configurations[node])] = node

    def put_on_top(self, node: int) -> None:
        self.nodes[node].above = NO_NODE
        self.nodes[node].below = self.top
        if self.top != NO_NODE:
            self.nodes[self.top].above = node
        self.top = node

    def unlink(self, node: int) -> None:
        above, below = self.nodes[node].above, self.nodes[node].below
        if below != NO_NODE:
            self.nodes[below].above = above
        if above == NO_NODE:
            self.top = below
        else:
            self.nodes[above].below = below

    def path_to_best(self) -> Ints:
        """One row for each configuration from the start to `best`."""
        path: list[int] = []
        node = self.best
        while node != NO_NODE:
            path.append(node)
            node = self.nodes[node].parent
        path.reverse()
        return np.asarray(self.configurations)[path]
