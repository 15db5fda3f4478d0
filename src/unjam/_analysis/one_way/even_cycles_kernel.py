"""The search of one block for a directed cycle of even length, 4 or more.

It first tries a shortest cycle through each arc, which looks at every corner of the block. Then it lists all cycles,
which is the only way to a NO.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from unjam._graph.arrays import Bytes, Ints

FOUND, NONE_EXISTS, OUT_OF_STEPS = 0, 1, 2


class CycleSearch:
    """Each block is strongly connected, and apart from the others. A fork has three or more neighbours."""

    def __init__(self, offsets: Ints, heads: Ints, is_fork: Bytes) -> None:
        self.offsets, self.heads, self.is_fork = offsets, heads, is_fork
        size = len(is_fork)
        self.queue, self.came_from, self.came_by, self.path, self.resume, self.blocked = np.empty((6, size), np.int32)
        # `place` counts along the path from 1, and is 0 for a node that is not on it.
        self.seen_in, self.place = np.zeros((2, size), np.int32)
        self.is_blocked, self.is_done, self.leads_back = np.zeros((3, size), np.uint8)
        self.is_covered = np.zeros(len(heads), np.uint8)
        self.searches = self.steps_left = self.blocked_count = 0

    def run(self, nodes: Ints, steps: int) -> int:
        self.steps_left, has_fork = steps // 2, False
        for index in range(len(nodes)):
            tail = nodes[index]
            has_fork |= self.is_fork[tail] != 0
            for arc in range(self.offsets[tail], self.offsets[tail + 1]):
                if self.is_fork[tail] and not self.is_covered[arc] and self.steps_left > 0:
                    length = self._shortest_cycle(tail, arc)
                    if length and length % 2 == 0:
                        return FOUND
        if not has_fork:
            return NONE_EXISTS if len(nodes) % 2 else FOUND
        self.steps_left += steps // 2
        for index in range(len(nodes)):
            if self.is_fork[nodes[index]]:
                outcome = self._all_cycles(nodes[index])
                if outcome != NONE_EXISTS:
                    return outcome
        return NONE_EXISTS

    def _shortest_cycle(self, tail: int, first_arc: int) -> int:
        """The length of one through an arc, whose arcs are then covered; 0 if there is none."""
        self.searches += 1
        start = self.queue[0] = self.heads[first_arc]
        self.seen_in[start] = self.searches
        done, queued = 0, 1
        while done < queued and self.seen_in[tail] != self.searches:
            node = self.queue[done]
            done += 1
            for arc in range(self.offsets[node], self.offsets[node + 1]):
                self.steps_left -= 1
                head = self.heads[arc]
                if self.seen_in[head] != self.searches and not (node == start and head == tail):
                    self.seen_in[head], self.came_from[head], self.came_by[head] = self.searches, node, arc
                    self.queue[queued] = head
                    queued += 1
        if self.seen_in[tail] != self.searches:
            return 0
        length, node = 1, tail
        while node != start:
            self.is_covered[self.came_by[node]] = True
            length, node = length + 1, self.came_from[node]
        return length

    def _all_cycles(self, root: int) -> int:
        """Those through `root` and no earlier root, by backtracking.

        A node from which no way led back to the root stays blocked, until a node before it on the path is left that
        had one. Only that can open a way for it.
        """
        self.blocked_count = 0
        length = self._enter(root, 0)
        while length:
            self.steps_left -= 1
            if self.steps_left < 0:
                return OUT_OF_STEPS
            node = self.path[length - 1]
            if self.resume[node] == self.offsets[node + 1]:
                length = self._leave(node, length)
                continue
            head = self.heads[self.resume[node]]
            self.resume[node] += 1
            if self.place[head]:
                closed = length + 1 - self.place[head]
                if closed > 2 and closed % 2 == 0:
                    return FOUND
                self.leads_back[node] |= head == root
            elif not self.is_blocked[head] and not self.is_done[head]:
                length = self._enter(head, length)
        self._unblock(root)
        self.is_done[root] = True
        return NONE_EXISTS

    def _enter(self, node: int, length: int) -> int:
        self.path[length], self.place[node], self.resume[node] = node, length + 1, self.offsets[node]
        self.blocked[self.blocked_count], self.is_blocked[node], self.leads_back[node] = node, True, False
        self.blocked_count += 1
        return length + 1

    def _leave(self, node: int, length: int) -> int:
        self.place[node] = 0
        if self.leads_back[node] and length > 1:
            self.leads_back[self.path[length - 2]] = True
            self._unblock(node)
        return length - 1

    def _unblock(self, node: int) -> None:
        """With all that were blocked after it."""
        while self.is_blocked[node]:
            self.blocked_count -= 1
            self.is_blocked[self.blocked[self.blocked_count]] = False
