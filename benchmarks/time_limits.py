"""How far `augment`, `plan` and `regulate` overrun a short time limit, on layouts that are hard in different ways."""

from __future__ import annotations

import math
import random
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

import networkx as nx
import numpy as np
from harness import Rows, print_table

import unjam
from unjam._floor_plans import maze

LIMIT = 3.0
Questions = Iterator[tuple[str, Callable[..., object]]]


def thin_tree(size: int) -> nx.DiGraph:
    """Three lanes in ten are one-way."""
    rng = random.Random(1)
    lanes = [(rng.randrange(max(vertex - 5, 0), vertex), vertex) for vertex in range(1, size)]
    return nx.DiGraph([*lanes, *(lane[::-1] for lane in lanes if rng.random() < 0.7)])


def chain_of_rings(size: int) -> nx.DiGraph:
    chain = nx.DiGraph()
    for first in range(0, size, 4):
        nx.add_cycle(chain, range(first, first + 5))
    return chain


def streets(size: int) -> nx.DiGraph:
    grid, side = nx.DiGraph(), math.isqrt(size) // 2 * 2
    for line, way in zip(range(side), [1, -1] * side, strict=False):
        nx.add_path(grid, range(line * side, (line + 1) * side)[::way])
        nx.add_path(grid, range(line, side * side, side)[::-way])
    return grid


def loop_with_bypasses(size: int) -> nx.DiGraph:
    forks = range(0, size, 3)
    bypasses = [lane for fork, way in product(forks, (1, 2)) for lane in ((fork, fork + way), (fork + way, fork + 3))]
    return nx.DiGraph([*bypasses, (forks[-1] + 3, 0)])


def in_rows(graph: nx.DiGraph) -> nx.DiGraph:
    for vertex, place in graph.nodes(data=True):
        place["y"], place["x"] = map(float, divmod(vertex, math.isqrt(len(graph))))
    return graph


FAMILIES: dict[str, Callable[[int], object]] = {
    "tree, partly one-way": lambda size: in_rows(thin_tree(size)),
    "chain of one-way rings": lambda size: in_rows(chain_of_rings(size)),
    "one-way streets": lambda size: in_rows(streets(size)),
    "loop with bypasses": lambda size: in_rows(loop_with_bypasses(size)),
    "maze": lambda size: maze(math.isqrt(2 * size) | 1, math.isqrt(2 * size) | 1, size // 100, 0),
    "hall": lambda size: np.ones((math.isqrt(size), math.isqrt(size)), np.bool_),
}


def some_mutexes(layout: unjam.Layout) -> unjam.Rules:
    return unjam.Rules([layout.edges[number] for number in range(0, 80, 20)])


def repairs(layout: unjam.Layout) -> Questions:
    rng, names = random.Random(2), list(layout.vertices)
    near = [(name, names[number - rng.randint(2, 12)], rng.randint(1, 9)) for number, name in enumerate(names)]
    fleets = {"full": (0, {}), "1 hole": (1, {"rotations": False}), "rules": (12, {"rules": some_mutexes(layout)})}
    means = {"any lanes": {}, "vertices": {"max_vertices": 3}, "length": {"max_length": 2}}
    means["candidates"] = {"candidates": near + [(one, names[0], 99) for one in names[1:]]}
    for (fleet, (holes, rule)), (mean, options) in product(fleets.items(), means.items()):
        yield f"{fleet}, {mean}", partial(unjam.augment, robots=len(names) - holes, **rule, **options)


def plans(layout: unjam.Layout) -> Questions:
    rng, rules = random.Random(3), some_mutexes(layout)
    in_mutexes = {vertex for mutex in rules.mutexes for vertex in mutex}
    names = [vertex for vertex in layout.vertices if vertex not in in_mutexes]
    for robots in (50, len(names) // 10, len(names) * 9 // 10):
        ends = {"start": rng.sample(names, robots), "goal": rng.sample(names, robots)}
        kinds = {"plain": {}, "no rotations": {"rotations": False}, "rules": {"rules": rules}}
        kinds |= {"colours": {"colours": [robot % 3 for robot in range(robots)]}, "all effort": {"effort": math.inf}}
        for kind, options in kinds.items():
            yield f"{robots:,} robots, {kind}", partial(unjam.plan, **ends, **options)


def cures(layout: unjam.Layout) -> Questions:
    for count, controller in product((20, 500), ("fixed-routes", "rerouting")):
        rules = unjam.Rules(stations=random.Random(4).sample(list(layout.vertices), count))
        yield f"{count} stations, {controller}", partial(unjam.regulate, robots=10, rules=rules, controller=controller)


def slowest(questions: Callable[[unjam.Layout], Questions], sizes: list[int]) -> Rows:
    """Each question gets a new layout, which has nothing worked out yet."""
    for (name, build), size in product(FAMILIES.items(), sizes):
        graph, seconds = build(size), {}
        for title, ask in questions(unjam.Layout.from_graph(graph)):
            layout = unjam.Layout.from_graph(graph)
            began = time.monotonic()
            ask(layout, time_limit=LIMIT)
            seconds[title] = time.monotonic() - began
        late = [f"{title} ({taken:.1f})" for title, taken in seconds.items() if taken > LIMIT + 1]
        yield name, f"{len(layout):,}", len(seconds), f"{max(seconds.values()):.1f}", "; ".join(late)


if __name__ == "__main__":
    HEADER = ["layout", "vertices", "questions", "slowest, s", "over a second late"]
    for command, questions in {"augment": repairs, "plan": plans, "regulate": cures}.items():
        if sys.argv[1:2] in ([], [command]):
            sizes = list(map(int, sys.argv[2:])) or [2_000, 20_000, 200_000]
            print_table(f"{command}, with a limit of {LIMIT:g} s", HEADER, slowest(questions, sizes))
