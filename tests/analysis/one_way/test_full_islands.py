import math
import random
import time
from itertools import combinations, permutations

import networkx as nx
import pytest
from one_way_layouts import loop_with_bypasses

import unjam
from graphs import connected_graphs, sparse_graph, with_one_way_lanes
from oracle import Oracle
from unjam._analysis.one_way import even_cycles


def of_cycles(*cycles):
    digraph = nx.DiGraph()
    for cycle in cycles:
        nx.add_cycle(digraph, cycle)
    return digraph


def one_way_grid(side):
    """Rows and columns alternate in direction, as the streets of Manhattan do."""
    grid = nx.DiGraph()
    for line in range(side):
        nx.add_path(grid, [(x, line) for x in range(side)][:: 1 if line % 2 == 0 else -1])
        nx.add_path(grid, [(line, y) for y in range(side)][:: -1 if line % 2 == 0 else 1])
    return grid


def assert_class_size_is_true(digraph):
    start = list(digraph)
    size = len(Oracle(digraph).reachable_from(start))
    assert unjam.class_size(digraph, start) == size, list(digraph.edges)
    return size


@pytest.mark.parametrize("lengths", [(3, 6), (4, 5), (3, 3, 4), (5, 5), (3, 3, 5)])
def test_chains_of_rings_allow_odd_permutations_only_with_an_even_ring(lengths):
    digraph = nx.DiGraph()
    for length in lengths:
        nx.add_cycle(digraph, range(max(len(digraph) - 1, 0), max(len(digraph) - 1, 0) + length))
    start = list(digraph)
    assert unjam.reach(digraph, start, [1, 2, 0, *start[3:]]).reachable is True
    assert unjam.reach(digraph, start, [1, 0, *start[2:]]).reachable is any(length % 2 == 0 for length in lengths)


@pytest.mark.parametrize("size", [4, 5, 6, 7, pytest.param(8, marks=pytest.mark.long)])
def test_two_cycles_with_a_stretch_in_common(size):
    sizes = set()
    for shared, end in combinations(range(1, size + 1), 2):
        first, second = list(range(end)), [*range(shared), *range(end, size)]
        if min(len(first), len(second)) > 2:
            sizes.add(assert_class_size_is_true(of_cycles(first, second)))
    assert sizes <= {math.factorial(size), math.factorial(size) // 2, *[120] * (size == 6)}
    assert math.factorial(size) in sizes


@pytest.mark.parametrize("cycles", [("abcd", "abef"), ("abcd", "abcef")])
def test_the_islands_that_allow_120_permutations(cycles):
    island = of_cycles(*cycles)
    assert assert_class_size_is_true(island) == 120
    reachable = Oracle(island).reachable_from(list(island))
    for goal in random.Random(0).sample(list(permutations("abcdef")), 60):
        assert unjam.reach(island, list(island), goal).reachable is (goal in reachable)
    result = unjam.check(island, 6)
    assert result.solvable is Oracle(island).reachable(result.witness.start, result.witness.goal) is False
    with_an_arc = (nx.DiGraph([*island.edges, arc]) for arc in permutations("abcdef", 2))
    assert set(map(assert_class_size_is_true, with_an_arc)) == {120, 720}
    assert assert_class_size_is_true(of_cycles(*cycles, "abg")) == 5040


@pytest.mark.parametrize(("count", "most_vertices"), [(150, 6), pytest.param(1500, 7, marks=pytest.mark.long)])
def test_groups_against_search(count, most_vertices):
    rng, graphs = random.Random(4), [graph for graph in connected_graphs(most_vertices, 4) if len(graph.edges) < 10]
    while count:
        if nx.is_strongly_connected(digraph := with_one_way_lanes(rng.choice(graphs), rng, rng.choice([0.5, 0.9]))):
            assert_class_size_is_true(digraph)
            count -= 1


def test_full_digraphs_of_eight_vertices():
    rng = random.Random(3)
    verdicts = []
    while len(verdicts) < 4:
        digraph = with_one_way_lanes(sparse_graph(rng, 8, 3), rng, 0.9)
        if nx.is_strongly_connected(digraph) and not unjam.check(digraph).capacity_exact:
            verdicts.append(len(Oracle(digraph).reachable_from(range(8))) == 40320)
            assert unjam.check(digraph, 8).solvable is verdicts[-1]
    assert True in verdicts


def has_even_cycle(digraph):
    return any(len(cycle) > 2 and len(cycle) % 2 == 0 for cycle in nx.simple_cycles(digraph))


def grown_without_even_cycle(rng):
    """Each ear that is kept leaves every cycle odd. Also the digraphs with one ear too many, which have few even."""
    digraph = of_cycles(range(7))
    for _ in range(40):
        ends, trial = rng.choices(range(len(digraph)), k=2), digraph.copy()
        nx.add_path(trial, [ends[0], *range(len(digraph), len(digraph) + rng.choice([0, 0, 1, 2])), ends[1]])
        if ends[0] != ends[1] or len(trial) == len(digraph) + 2:
            yield trial, (is_even := has_even_cycle(trial))
            digraph = digraph if is_even else trial


@pytest.mark.parametrize("count", [25, pytest.param(600, marks=pytest.mark.long)])
def test_even_cycles_against_networkx(count):
    rng = random.Random(5)
    for _ in range(count):
        for digraph, is_even in grown_without_even_cycle(rng):
            if digraph.to_undirected().number_of_edges() > len(digraph):
                assert unjam.check(digraph, len(digraph)).solvable is is_even, list(digraph.edges)


def test_a_full_one_way_grid_is_a_lower_bound_until_asked_about():
    layout = unjam.Layout.from_graph(one_way_grid(20))
    result = unjam.check(layout)
    assert (result.capacity, result.capacity_exact, result.parts[0].capacity_exact) == (399, False, False)
    result = unjam.check(layout, 400)
    assert (result.solvable, result.capacity, result.capacity_exact) == (True, 400, True)
    assert unjam.check(layout).capacity == 399


def test_one_even_cycle_is_found_among_very_many_odd_ones():
    for fork in (0, 60, 118):
        loop = loop_with_bypasses(60)
        nx.add_path(loop, [fork, "one", "two", fork + 2])
        assert unjam.check(loop, len(loop)).solvable is True


def test_past_the_budget_only_odd_permutations_are_undecided(monkeypatch, cli, tmp_path):
    assert unjam.check(loop_with_bypasses(12), 37).solvable is False
    monkeypatch.setattr(even_cycles, "BUDGET", 1000)
    loop, start = loop_with_bypasses(12), list(range(37))
    result = unjam.check(loop, 37)
    assert (result.solvable, result.witness, result.capacity_exact) == (None, None, False)
    assert unjam.reach(loop, start, [1, 0, *start[2:]]).reachable is None
    assert unjam.reach(loop, start, [1, 2, 0, *start[3:]]).reachable is True
    with pytest.raises(unjam.UndecidedError):
        unjam.count_classes(loop, 37)
    unjam.save(loop, tmp_path / "loop.json")
    assert cli("check", tmp_path / "loop.json", "-p", 37).status == 3


@pytest.mark.parametrize(
    ("build", "solvable"),
    [
        (lambda: of_cycles(range(4), *(range(first, first + 3) for first in range(40_000))), True),
        (lambda: of_cycles([0, 1, "a"], [0, 1, "b"], *([0, n, n + 1] for n in range(2, 40_000, 2))), False),
        (lambda: loop_with_bypasses(13_000), None),
    ],
)
def test_large_full_layouts_take_a_moment(build, solvable):
    layout = unjam.Layout.from_graph(build())
    began = time.process_time()
    assert unjam.check(layout, len(layout)).solvable is solvable
    assert time.process_time() - began < 2


@pytest.mark.parametrize("link", [[(0, 4), (4, 0)], []], ids=["one part", "two parts"])
def test_two_islands_that_each_allow_only_even_permutations(link):
    digraph = of_cycles([0, 1, 2], [0, 1, 3], [4, 5, 6], [4, 5, 7])
    digraph.add_edges_from(link)
    rng, start = random.Random(6), list(range(8))
    reachable = Oracle(digraph).reachable_from(start)
    assert unjam.class_size(digraph, start) == len(reachable) == 12 * 12
    for _ in range(40):
        goal, colours = (*rng.sample(range(4), 4), *rng.sample(range(4, 8), 4)), rng.choices(range(6), k=8)
        assert (unjam.class_label(digraph, goal) == unjam.class_label(digraph, start)) is (goal in reachable)
        wanted = set(zip(goal, colours, strict=True))
        expected = any(set(zip(end, colours, strict=True)) == wanted for end in reachable)
        assert unjam.reach(digraph, start, goal, colours).reachable is expected
        assert bool(unjam.plan(digraph, start, goal, colours=colours, effort=0)) is expected
