"""What a cure is, and all the cures of a tiny site, told by the oracle alone."""

from dataclasses import replace
from itertools import chain, combinations, product

import networkx as nx
import traffic_oracle as oracle


def subsets(items):
    return chain.from_iterable(combinations(items, size) for size in range(len(items) + 1))


def partitions(items):
    if not items:
        yield []
        return
    for rest in partitions(items[1:]):
        yield [[items[0]], *rest]
        yield from ([*rest[:k], [items[0], *rest[k]], *rest[k + 1 :]] for k in range(len(rest)))


class Question:
    def __init__(self, layout, rules, robots, rows=None, reroutes=False, max_detour=None):
        self.max_detour = max_detour
        self.site, self.robots, self.rows, self.reroutes = oracle.Site.of(layout, rules), robots, rows, reroutes
        site = self.site
        self.stops = [vertex for vertex in site.graph if vertex not in site.no_stop | site.closed]
        self.starts = {name: start for name, start, _ in reversed(rows or ())}.values()
        last_goals = {name: goal for name, _, goal in rows or ()}.values()
        self.parking = {*site.stations, *last_goals} - site.closed if site.parking is None else set(site.parking)
        self.ends = {*site.stations, *self.parking, *(end for row in rows or () for end in row[1:])}
        self.trips, at = [] if rows else list(product(site.stations, repeat=2)), {}
        for name, start, goal in rows or ():
            self.trips += [(at.get(name, start), start), (start, goal)]
            at[name] = goal

    def cured(self, one_way, mutexes, no_parking):
        site = self.site
        return replace(
            site,
            lengths={arc: metres for arc, metres in site.lengths.items() if arc[::-1] not in one_way},
            mutexes=[*site.mutexes, *((set(mutex), set()) for mutex in mutexes)],
            parking=list(self.parking - set(no_parking)) if no_parking else site.parking,
        )

    def keeps_ways(self, cured):
        before, after = self.site.graph, cured.graph
        return all(nx.descendants(before, end) & self.ends <= nx.descendants(after, end) for end in self.ends) and (
            self.max_detour is None or self.length(after) <= self.max_detour * self.length(before) + 1e-6
        )

    def length(self, graph):
        return sum(nx.shortest_path_length(graph, a, b, "weight") for a, b in self.trips if nx.has_path(graph, a, b))

    def has_room(self, cured):
        if any(cured.is_crowded(a, a, (b,)) for a, b in combinations(self.starts, 2)):
            return False
        routes = (route for a in cured.stations for b in cured.stations if a != b for route in cured.routes(a, b))
        useful = self.stops if self.rows else set(chain(cured.stations, *routes)).intersection(self.stops)
        return fits(cured, useful, self.robots + 1)

    def has_parking(self, cured, no_parking):
        needed = max(count for count in range(self.robots + 1) if fits(self.site, self.parking, count))
        return fits(cured, self.parking - set(no_parking), needed)

    def is_safe(self, cured):
        if self.rows:
            if not all(nx.has_path(cured.graph, start, goal) for start, goal in self.trips):
                return False
            truth = oracle.of_orders(cured, self.rows, self.reroutes)
            return truth.cut_off is None if self.reroutes else not any(truth)
        if not self.reroutes and (oracle.deadlock(cured, self.robots) or oracle.in_the_way(cured)):
            return False
        return fits(cured, self.stops, self.robots) and not oracle.cut_off(cured, self.reroutes, self.robots)

    def may_be_safe(self, cured):
        """Marks do nothing against a deadlock between stations."""
        return self.rows or self.reroutes or not oracle.deadlock(cured, self.robots)

    def is_cure(self, one_way, mutexes, no_parking):
        cured = self.cured(one_way, mutexes, no_parking)
        return (
            self.keeps_ways(cured)
            and (not mutexes or self.has_room(cured))
            and self.has_parking(cured, no_parking)
            and self.is_safe(cured)
        )

    def cures(self, most_mutex_vertices):
        """Those whose mutexes do not overlap, each with one choice of marks."""
        graph = self.site.graph
        lanes = [(a, b) for a, b in graph.edges if a < b and graph.has_edge(b, a)]
        groupings = [[group for group in each if len(group) > 1] for each in partitions(list(graph))]
        groupings = [each for each in groupings if sum(map(len, each)) <= most_mutex_vertices]
        for ways in product(*(((), ((a, b),), ((b, a),)) for a, b in lanes)):
            one_way = list(chain(*ways))
            for mutexes in groupings if self.keeps_ways(self.cured(one_way, (), ())) else ():
                cured = self.cured(one_way, mutexes, ())
                if (not mutexes or self.has_room(cured)) and self.may_be_safe(cured):
                    allowed = [marks for marks in subsets(sorted(self.parking)) if self.has_parking(cured, marks)]
                    # More marks never hurt, so only those that leave no more to add are tried.
                    fullest = (marks for marks in allowed if not any(set(marks) < set(more) for more in allowed))
                    for marks in fullest:
                        if self.is_safe(self.cured(one_way, mutexes, marks)):
                            yield one_way, mutexes, marks
                            break

    def rank(self, one_way, mutexes):
        """Whether a vertex is stranded, the vertices in mutexes, and the length of all routes."""
        graph = self.cured(one_way, (), ()).graph
        strands = nx.number_strongly_connected_components(graph) > nx.number_strongly_connected_components(
            self.site.graph
        )
        return strands, len(set(chain(*mutexes))), round(self.length(graph), 6)


def fits(site, vertices, robots):
    return any(
        not any(site.is_crowded(a, a, (b,)) for a, b in combinations(chosen, 2))
        for chosen in combinations(vertices, robots)
    )
