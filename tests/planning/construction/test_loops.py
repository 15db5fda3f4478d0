"""Loops with few places to pass, and the limit on moves."""

import random
import time

import networkx as nx
import pytest
from one_way_layouts import loop, loop_with_bypasses

import unjam
from plans import assert_solved, theta_graph
from unjam._planning.construction import parts
from unjam._planning.construction.common import record
from unjam._planning.construction.loops.circling import Circling

both_rules = pytest.mark.parametrize("rotations", [True, False])
long = pytest.mark.long


def shuffle(graph, robots):
    rng = random.Random(1)
    return rng.sample(list(graph), robots), rng.sample(list(graph), robots)


@both_rules
@pytest.mark.parametrize("bay", ["siding", "bypass", "shortcut"])
@pytest.mark.parametrize("size", [40, pytest.param(500, marks=long)])
def test_a_half_full_one_way_loop(size, bay, rotations):
    graph = loop(size, bay)
    start, goal = shuffle(graph, size // 2)
    result = unjam.plan(graph, start, goal, time_limit=None, rotations=rotations, effort=0)
    assert result.makespan <= 2 * size * len(start)
    if size < 100:
        assert_solved(result, graph, start, goal, rotations)


def test_fifty_robots_on_a_loop_of_199():
    graph = loop(200, "siding")
    assert unjam.plan(graph, *shuffle(graph, 50), time_limit=None).makespan < 7000


@pytest.mark.parametrize(
    ("goal", "laps"), [(list(range(60))[::-1], 33), ([place ^ 1 for place in range(60)], 3)], ids=["reversed", "pairs"]
)
def test_no_order_takes_more_laps_than_it_needs(goal, laps):
    assert unjam.plan(loop(121, "siding"), range(60), goal, method="constructive").makespan <= laps * 120


@both_rules
def test_a_few_robots_on_a_long_loop_with_many_bypasses(rotations, monkeypatch):
    monkeypatch.setattr(parts, "_TRIAL_MOVES", 0)
    monkeypatch.setattr(parts, "_TRIAL_LAPS", 0)
    graph = loop_with_bypasses(150)
    start, goal = shuffle(graph, 12)
    result = unjam.plan(graph, start, goal, rotations=rotations, method="constructive")
    assert_solved(result, graph, start, goal, rotations)
    assert result.makespan < 4 * 301


def test_circling_takes_time_for_its_robots_and_not_for_empty_bays():
    graph = loop_with_bypasses(6000)
    began = time.process_time()
    assert unjam.plan(graph, *shuffle(graph, 20), method="constructive", time_limit=None)
    # A look into every bay at every step would take half a minute.
    assert time.process_time() - began < 8


def test_several_sidings_work_at_once():
    graph = loop(201, "siding")
    start, goal = shuffle(graph, 100)
    with_one = unjam.plan(graph, start, goal, method="constructive").makespan
    for gate in range(20, 200, 20):
        nx.add_cycle(graph, [gate, -gate])
    assert unjam.plan(graph, start, goal, method="constructive").makespan < with_one / 4


@both_rules
def test_circling_on_loops_with_any_bays(monkeypatch, rotations):
    monkeypatch.setattr(parts, "_TRIAL_MOVES", 0)
    monkeypatch.setattr(parts, "_TRIAL_LAPS", 0)
    kinds, run = set(), Circling.run
    monkeypatch.setattr(Circling, "run", lambda self: (kinds.add((len(self.bays), bool(self.bays[0].way))), run(self)))
    rng = random.Random(2)
    for _ in range(200):
        graph = nx.cycle_graph(rng.randint(3, 20), nx.DiGraph)
        for _ in range(rng.choice([1, 1, 1, 2, 4])):
            tail, head = rng.sample(list(graph), 2)
            way = range(len(graph), len(graph) + rng.choice([0, 0, 1, 5]))
            nx.add_path(graph, [tail, *way, rng.choice([tail, head]) if way else head])
        graph = graph.to_undirected() if rng.random() < 0.2 else graph
        start, goal = shuffle(graph, rng.randint(1, len(graph) - 1))
        if unjam.reach(graph, start, goal, rotations=rotations):
            result = unjam.plan(graph, start, goal, rotations=rotations, method="constructive")
            assert_solved(result, graph, start, goal, rotations)
    assert kinds >= {(1, False), (1, True), (2, True)}


def ring_with_a_siding(size):
    return nx.Graph(loop(size + 1, "siding"))


def theta(size):
    return theta_graph(size // 3 - 1, size // 3, size - 1 - 2 * (size // 3))


def caterpillar(size):
    graph = nx.path_graph(size // 2)
    graph.add_edges_from((vertex, vertex + size // 2) for vertex in range(size // 2))
    return graph


def plan_at_capacity(graph, rotations=True):
    start, goal = shuffle(graph, unjam.check(graph, rotations=rotations).capacity)
    return unjam.plan(graph, start, goal, time_limit=None, rotations=rotations, method="constructive")


@both_rules
@pytest.mark.parametrize(
    ("family", "size"),
    [
        (ring_with_a_siding, 100),
        pytest.param(ring_with_a_siding, 400, marks=long),
        pytest.param(theta, 300, marks=long),
        pytest.param(caterpillar, 800, marks=long),
    ],
)
def test_narrow_layouts_at_their_capacity(family, size, rotations):
    assert plan_at_capacity(family(size), rotations).status == "solved"


def test_only_the_moves_that_stay_count_against_the_limit(monkeypatch):
    graph = caterpillar(120)
    kept = sum(map(len, plan_at_capacity(graph).moves))
    logged, add = [], record.Record.add
    monkeypatch.setattr(record.Record, "add", lambda self, moves: (logged.append(moves.total), add(self, moves)))
    monkeypatch.setattr(record, "MOST_MOVES", int(1.1 * kept))
    assert plan_at_capacity(graph).status == "solved"
    assert sum(logged) > 1.3 * kept


def test_past_the_limit_the_reason_names_it(monkeypatch):
    monkeypatch.setattr(record, "MOST_MOVES", 5000)
    result = plan_at_capacity(theta(60))
    assert result.status == "timeout"
    assert "limit of 5,000 moves" in result.reason
    assert "A plan exists." in result.reason
