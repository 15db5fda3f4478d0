"""The fewest mutexes for given routes. A mutex makes its vertices one *place*, which holds one robot.

A fleet can deadlock on a cycle of places that it can fill. Merging some of them only makes that cycle shorter, so all
of it must become one place. That may make other cycles short in their turn::

    a -> b -> c          a -> b -> c         Routes use the lane e - f both ways, so e and f are merged.
    ^         |    =>    ^         |         That leaves a cycle of five places, on which four robots are safe.
    d <- e <--+          d <- ef <-+         For five, all would be merged, and no room would be left.
         |
         f

Whatever the order, this ends with the same places. The shortest cycles are merged first, so that the stages on the way
tell how near to a cure the routes are, even if the last stage has no room.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from unjam._graph.arrays import Bytes, Ints

NONE = -1
FAR = float("inf")


class Merging:
    """`first_place` has the site's own mutexes merged. Robots begin where `is_start`, and so in different places."""

    def __init__(self, tails: Ints, heads: Ints, reverse: Ints, first_place: Ints, is_start: Bytes) -> None:
        self.tails, self.heads, self.reverse = tails, heads, reverse
        self.first_place, self.is_start = first_place, is_start
        size = len(first_place)
        self.parent, self.first_out, self.ways_in, self.came_by, self.queue = np.zeros((5, size), np.int32)
        self.sources, self.cycle_length, self.starts, self.has_grown, self.is_on_route = np.zeros((5, size), np.int32)
        self.visited_in = np.zeros(size, np.int64)
        self.next_out, self.is_on_cycle = np.zeros((2, len(tails)), np.int32)
        # Each place is named by one of its vertices. `best_place` and `is_troubled` are of the stage of least `cost`.
        self.place, self.best_place = np.zeros((2, size), np.int32)
        self.is_troubled = np.zeros(len(tails), np.int32)
        self.searches = self.work = self.arcs_left = self.source_count = self.mutex_vertices = self.crowded_starts = 0
        self.cost = self.shortfall = FAR

    def close(self, is_used: Bytes, fleet: int, counts_all: bool, penalty: float, most_arcs: int) -> bool:
        """Merge until the fleet can fill no cycle, and return whether that leaves it its starts and a spare place.

        A stage costs its vertices in new mutexes, and `penalty` times its shortfall. Only the places on routes are of
        use to the fleet, unless it `counts_all`. Once the searches have followed `most_arcs`, it gives up.
        """
        self.arcs_left = most_arcs
        self.parent[:] = self.first_place
        self.is_troubled[:] = 0
        for arc in range(len(is_used)):
            if is_used[arc] and self.reverse[arc] != NONE and is_used[self.reverse[arc]]:
                self._merge(self.tails[arc], self.heads[arc])
                self.is_troubled[arc] = True
        self.cost = FAR
        while self._take_stock(is_used, counts_all) > fleet or not self.mutex_vertices:
            shortest = self._measure(fleet)
            if self.arcs_left < 0:
                break
            if self.mutex_vertices + penalty * self.shortfall < self.cost:
                self.cost = self.mutex_vertices + penalty * self.shortfall
                self.best_place[:] = self.place
                self.is_troubled[:] = self.is_on_cycle
            if shortest > fleet:
                return not self.crowded_starts
            # Taking cycles of up to twice the length at once keeps the stages few.
            for index in range(self.source_count):
                if 0 < self.cycle_length[index] <= 2 * shortest - 2 and self.arcs_left >= 0:
                    self._cycle_through(self.sources[index], fleet)
                    self._follow_cycle(self.sources[index], True)
        if self.cost == FAR:
            self.cost = self.mutex_vertices + penalty * len(is_used)
            self.best_place[:] = self.place
        return False

    def _take_stock(self, is_used: Bytes, counts_all: bool) -> int:
        """List the arcs between places, and count the places that are of use."""
        self.work += len(self.place) + len(is_used)
        for vertex in range(len(self.place)):
            self.place[vertex], self.first_out[vertex] = self._find(vertex), NONE
            self.ways_in[vertex] = self.starts[vertex] = self.has_grown[vertex] = self.is_on_route[vertex] = 0
        for arc in range(len(is_used)):
            tail, head = self.place[self.tails[arc]], self.place[self.heads[arc]]
            if is_used[arc]:
                self.is_on_route[tail] = self.is_on_route[head] = True
                if tail != head:
                    self.next_out[arc], self.first_out[tail] = self.first_out[tail], arc
                    self.ways_in[head] += 1
                    self.came_by[head] = arc
        for vertex in range(len(self.place)):
            self.starts[self.place[vertex]] += self.is_start[vertex]
            if self.first_place[vertex] != self.first_place[self.place[vertex]]:
                self.has_grown[self.place[vertex]] = True
        places = self.mutex_vertices = self.crowded_starts = 0
        for vertex in range(len(self.place)):
            self.mutex_vertices += self.has_grown[self.place[vertex]]
            places += self.place[vertex] == vertex and (counts_all or self.is_on_route[vertex] != 0)
            if self.has_grown[vertex] and self.starts[vertex]:
                self.crowded_starts += self.starts[vertex] - 1
        return places

    def _measure(self, fleet: int) -> int:
        """The length of the shortest cycle, if the fleet can fill it.

        The shortfall is the number of places that it lacks, with more for each junction on a short cycle, and for
        each robot that would begin in another's place.
        """
        self._list_sources()
        self.is_on_cycle[:] = 0
        shortest, self.shortfall = fleet + 1, 0.0
        for index in range(self.source_count):
            if self.arcs_left < 0:
                break
            length = self.cycle_length[index] = self._cycle_through(self.sources[index], fleet)
            if length:
                shortest = min(shortest, length)
                self.shortfall += 4.0 * (fleet + 1 - length) / fleet
                self._follow_cycle(self.sources[index], False)
        self.shortfall += fleet + 1 - shortest + 3 * self.crowded_starts
        return shortest

    def _list_sources(self) -> None:
        """A place of every cycle: those with several ways in, and one of each ring that has no way in but its own."""
        self.source_count, first_search = 0, self.searches + 1
        for start in range(len(self.place)):
            self.searches += 1
            place = start
            while self.ways_in[place] == 1 and self.visited_in[place] < first_search:
                self.visited_in[place] = self.searches
                place = self.place[self.tails[self.came_by[place]]]
            if self.ways_in[start] > 1 or self.visited_in[place] == self.searches:
                self.sources[self.source_count] = place
                self.source_count += 1

    def _cycle_through(self, source: int, longest: int) -> int:
        """The length of the shortest, which `came_by` then leads round backwards; 0 if that is over `longest`."""
        self.searches += 1
        self.queue[0] = source
        done, queued, length = 0, 1, 0
        while done < queued and length < longest:
            length += 1
            level_end = queued
            self.work += level_end - done
            for index in range(done, level_end):
                arc = self.first_out[self.queue[index]]
                while arc != NONE:
                    self.arcs_left -= 1
                    head = self.place[self.heads[arc]]
                    if self.visited_in[head] != self.searches:
                        self.visited_in[head], self.came_by[head] = self.searches, arc
                        if head == source:
                            return length
                        self.queue[queued] = head
                        queued += 1
                    arc = self.next_out[arc]
            done = level_end
        return 0

    def _follow_cycle(self, source: int, merges: bool) -> None:
        place = source
        while True:
            self.is_on_cycle[self.came_by[place]] = True
            place = self.place[self.tails[self.came_by[place]]]
            if place == source:
                return
            if merges:
                self._merge(place, source)

    def _merge(self, one: int, other: int) -> None:
        one, other = self._find(one), self._find(other)
        self.parent[one] = other

    def _find(self, vertex: int) -> int:
        while self.parent[vertex] != vertex:
            self.parent[vertex] = self.parent[self.parent[vertex]]
            vertex = self.parent[vertex]
        return vertex
