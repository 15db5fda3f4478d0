import random

import networkx as nx
import pytest

import unjam
from graphs import connected_graphs, sparse_graph, with_one_way_lanes
from oracle import Oracle
from unjam._analysis.budget import Budget

both_rules = pytest.mark.parametrize("rotations", [True, False], ids=["rotations", "no-rotations"])


def random_digraphs(rng, count, most_vertices):
    """Every other one is strongly connected."""
    graphs = connected_graphs(most_vertices, 2)
    while count:
        digraph = with_one_way_lanes(rng.choice(graphs), rng, share=rng.choice([0.3, 0.6, 1]))
        if nx.is_strongly_connected(digraph) == count % 2:
            count -= 1
            yield digraph


def assert_agrees(digraph, rotations, rng, fleets):
    layout, oracle = unjam.Layout.from_graph(digraph), Oracle(digraph, rotations)
    for robots in fleets:
        result = unjam.check(layout, robots, rotations=rotations)
        assert result.solvable is oracle.solvable(robots) is (robots <= result.capacity)
        assert result.solvable or not oracle.reachable(result.witness.start, result.witness.goal)

        start = rng.sample(list(digraph), robots)
        reachable = sorted(oracle.reachable_from(start))
        for _ in range(3):
            near_miss = list(rng.choice(reachable))
            near_miss.insert(0, near_miss.pop(rng.randrange(robots)))
            for goal in (rng.choice(reachable), near_miss, rng.sample(list(digraph), robots)):
                for colours in (None, [rng.randrange(robots) for _ in start]):
                    wanted = set(zip(goal, colours or start, strict=True))
                    expected = any(set(zip(end, colours or start, strict=True)) == wanted for end in reachable)
                    result = unjam.reach(layout, start, goal, colours, rotations=rotations)
                    assert result.reachable is expected, (list(digraph.edges), start, goal, colours)
                    assert bool(result.robots) == (not expected)


@both_rules
def test_random_digraphs(rotations):
    rng = random.Random(1)
    for digraph in random_digraphs(rng, 60, 6):
        assert_agrees(digraph, rotations, rng, range(1, len(digraph) + 1))


@pytest.mark.long
@both_rules
def test_many_random_digraphs(rotations):
    rng = random.Random(2)
    for digraph in random_digraphs(rng, 1000, 6):
        assert_agrees(digraph, rotations, rng, range(1, len(digraph) + 1))
    for digraph in random_digraphs(rng, 100, 7):
        assert_agrees(digraph, rotations, rng, range(1, 8, 2) if len(digraph) == 7 else [])
    for _ in range(300):
        assert_agrees(with_one_way_lanes(sparse_graph(rng, 9, 3), rng, 0.3), rotations, rng, [2, 3])


def two_halls():
    halls = nx.DiGraph(nx.union(nx.grid_2d_graph(10, 10), nx.grid_2d_graph(10, 10), rename=("a", "b")))
    nx.add_path(halls, ["a(9, 9)", "door 1", "door 2", "b(0, 0)"])
    return halls


def test_a_large_fleet_can_cross_between_roomy_parts():
    halls = two_halls()
    start, goal = ([vertex for vertex in halls if vertex[0] == hall][:90] for hall in "ab")
    assert unjam.reach(halls, start, ["door 1", "door 2", *goal[:1:-1]]).reachable is True
    back = unjam.reach(halls, goal, start)
    assert (back.reachable, back.robots) == (False, (0,))


def test_crossing_is_undecided_when_the_budget_runs_out(monkeypatch):
    rings = nx.DiGraph([(0, 8)])
    nx.add_cycle(rings, range(8))
    nx.add_cycle(rings, range(8, 16))
    start, goal = range(4), [8, 10, 9, 11]
    assert unjam.reach(rings, start, goal).reachable is True
    monkeypatch.setattr(Budget, "DEFAULT", 50)
    monkeypatch.setattr(Budget, "PER_ROBOT", 0)
    result = unjam.reach(rings, start, goal)
    assert result.reachable is None
    assert "ran out of its budget" in result.reason
    assert not result


def test_traps_are_named():
    digraph = nx.DiGraph([("b", "pit"), ("ramp", "a")])
    nx.add_cycle(digraph, "abc")
    digraph.add_node("shed")
    result = unjam.check(digraph)
    assert result.capacity == 0
    access = {part.example: part.access for part in result.parts[1:]}
    assert access == {"pit": "enter-only", "ramp": "leave-only", "shed": "apart"}
    assert "drive into pit but never back" in result.reason
    assert "leave ramp but never get there" in result.reason


def test_parts_are_the_strong_components():
    for seed in range(20):
        digraph = nx.gnm_random_graph(60, 90, seed=seed, directed=True)
        found = [frozenset(part.members) for part in unjam.check(digraph).parts]
        assert set(found) == set(map(frozenset, nx.strongly_connected_components(digraph)))
        assert list(map(len, found)) == sorted(map(len, found), reverse=True)


def test_a_no_among_some_of_many_colours_names_its_own_robots():
    digraph = nx.DiGraph(nx.path_graph(5))
    digraph.add_edges_from([(10, 11), (12, 13)])
    result = unjam.reach(digraph, [1, 3, 10, 12, 2, 0], [3, 1, 11, 13, 0, 2], colours=range(6))
    assert (result.reachable, set(result.robots) <= {0, 1, 4, 5}) == (False, True)
    assert "pass each other" in result.reason
