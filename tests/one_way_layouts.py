"""Layouts with one-way loops, feeders, exits and parking aisles, and goals that robots have really driven to."""

import random
from itertools import pairwise

import networkx as nx


def loop(size, bay):
    """A one-way loop with a two-way ``"siding"``, a one-way ``"bypass"`` of a tenth of it, or a ``"shortcut"``."""
    extra = {"siding": 1, "bypass": max(1, size // 10), "shortcut": 0}[bay]
    graph = nx.cycle_graph(size - extra, nx.DiGraph)
    rejoins = {"siding": 0, "bypass": extra + 1, "shortcut": size // 3}[bay]
    nx.add_path(graph, [0, *range(size - extra, size), rejoins])
    return graph


def loop_with_bypasses(count):
    """Each of its 2 ** count cycles has 2 * count + 1 vertices."""
    graph = nx.cycle_graph(2 * count + 1, nx.DiGraph)
    for fork in range(0, 2 * count, 2):
        nx.add_path(graph, [fork, 2 * count + 1 + fork // 2, fork + 2])
    return graph


def thin_tree(size):
    """Three lanes in ten are one-way, away from the root."""
    rng = random.Random(1)
    lanes = [(rng.randrange(max(vertex - 5, 0), vertex), vertex) for vertex in range(1, size)]
    return nx.DiGraph([*lanes, *(lane[::-1] for lane in lanes if rng.random() < 0.7)])


def plant(rng, scale=1):
    """One to three halls or loops in a row, with feeders that lead in, and exits and parking aisles that lead out."""
    graph = nx.DiGraph()

    def add(piece):
        names = {vertex: len(graph) + index for index, vertex in enumerate(piece)}
        graph.update(nx.relabel_nodes(nx.DiGraph(piece), names))
        return list(names.values())

    def join(tail, head, length):
        nx.add_path(graph, [tail, *range(len(graph), len(graph) + length), head])

    def length():
        return rng.randint(2, 12 * scale)

    def grid():
        return nx.grid_2d_graph(rng.randint(2, 6 * scale), rng.randint(2, 6 * scale))

    def with_dead_ends(hall):
        hall = nx.convert_node_labels_to_integers(hall)
        for mouth in rng.sample(list(hall), rng.randint(1, 2)):
            nx.add_path(hall, [mouth, *range(len(hall), len(hall) + rng.randint(1, 5))])
        return hall

    def ring():
        return nx.cycle_graph(length() + 2, rng.choice([nx.Graph, nx.DiGraph]))

    cores = [grid, grid, lambda: with_dead_ends(grid()), ring, lambda: loop(length() + 4, "siding")]
    halls = [add(rng.choice(cores)()) for _ in range(rng.choice([1, 1, 2, 3]))]
    for hall, onward in pairwise(halls):
        for _ in range(rng.randint(1, 2)):
            join(rng.choice(hall), rng.choice(onward), rng.randint(0, 5))
    for _ in range(rng.randint(0, 3)):
        feeder = add(nx.path_graph(length(), rng.choice([nx.DiGraph, nx.DiGraph, nx.Graph])))
        join(feeder[-1], rng.choice(rng.choice(halls)), 0)
    for _ in range(rng.randint(1, 3)):
        kind = rng.choice(["exit", "aisle", "aisle with a door halfway", "ring"])
        way_out = add(ring() if kind == "ring" else nx.path_graph(length(), nx.DiGraph if kind == "exit" else nx.Graph))
        door = way_out[len(way_out) // 2 if kind == "aisle with a door halfway" else 0]
        join(rng.choice(rng.choice(halls)), door, rng.choice([0, 0, 3]))
    return graph


def driven(graph, start, steps, rng):
    """Where robots stand after so many tries to move one of them along a lane to a free vertex."""
    here, taken, onward = list(start), set(start), {vertex: list(graph[vertex]) for vertex in graph}
    for _ in range(steps):
        robot = rng.randrange(len(here))
        if onward[here[robot]] and (head := rng.choice(onward[here[robot]])) not in taken:
            taken ^= {here[robot], head}
            here[robot] = head
    return here


def plant_instance(rng, scale=1):
    """A solvable instance, with the plant a tenth to four fifths full."""
    graph = plant(rng, scale)
    start = rng.sample(list(graph), max(2, int(len(graph) * rng.choice([0.1, 0.25, 0.4, 0.6, 0.8]))))
    return graph, start, driven(graph, start, len(start) * rng.choice([10, 100, 1000]), rng)


def traded(goal, colours, rng):
    """The goals, shuffled within each colour."""
    goals_of = {colour: [] for colour in colours}
    for robot in rng.sample(range(len(goal)), len(goal)):
        goals_of[colours[robot]].append(goal[robot])
    return [goals_of[colour].pop() for colour in colours]


def small_parts(rng):
    """About eight vertices in parts of every kind, joined by one-way lanes. Lower numbers lie upstream."""
    kinds = [
        *[nx.path_graph(1)] * 3,
        nx.path_graph(rng.randint(2, 4)),
        nx.cycle_graph(rng.randint(3, 5), rng.choice([nx.Graph, nx.DiGraph])),
        nx.star_graph(3),
        nx.lollipop_graph(3, rng.randint(1, 2)),
        nx.diamond_graph(),
        nx.DiGraph([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]),
    ]
    lanes, parts, size = [], [], 0
    while size < rng.randint(6, 9):
        kind = nx.DiGraph(rng.choice(kinds))
        part = range(size, size + len(kind))
        lanes += [(part[tail], part[head]) for tail, head in kind.edges]
        lanes += [(rng.choice(rng.choice(parts[-2:])), rng.choice(part)) for _ in range(rng.randint(1, 2)) if parts]
        parts.append(part)
        size += len(kind)
    return nx.DiGraph(rng.sample(lanes, len(lanes)))
