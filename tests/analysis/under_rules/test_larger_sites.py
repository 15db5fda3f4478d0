"""Rules on layouts that no search of every state could cover."""

import random

import networkx as nx
import numpy as np
import pytest
from sites import random_arrangement, site

import unjam
from unjam import Rules
from unjam._analysis.budget import Budget


def floor(side, **rules):
    """A square of waypoints a metre apart, numbered row by row."""
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side), label_attribute="at")
    return site(graph, dict(graph.nodes("at")), **rules)


def test_rules_that_reduce_equal_the_graph_that_networkx_contracts():
    rng = random.Random(1)
    graph = nx.connected_watts_strogatz_graph(400, 2, 0.3, seed=1)
    mutexes = rng.sample(sorted(nx.maximal_matching(graph)), 60)
    plain = graph
    for one, other in mutexes:
        plain = nx.contracted_nodes(plain, one, other, self_loops=False)
    result, expected = unjam.check(graph, rules=Rules(mutexes)), unjam.check(plain, rotations=False)
    assert (result.capacity, result.capacity_exact) == (expected.capacity, True)
    assert [each.need for each in result.bottlenecks] == [each.need for each in expected.bottlenecks]
    assert all(vertex in graph for each in result.bottlenecks for vertex in each.vertices)
    assert sorted(result.parts[0].members) == sorted(graph)


def test_a_grid_keeps_its_cells():
    mask = np.ones((2, 6), bool)
    result = unjam.check(mask, 9, rules=Rules(closed=[(x, 1) for x in range(2, 6)]))
    assert (result.solvable, result.capacity, result.bottlenecks[0].vertices[-1]) == (False, 3, (5, 0))
    assert "By the rules, (2, 1), (3, 1), (4, 1) and 1 more are closed" in result.reason


def test_a_few_scattered_mutexes_leave_a_narrow_gap():
    layout, rules, _ = floor(12, mutexes=[([13, 77], []), ([77, 130], []), ([40, 100], [(5, 6)])])
    result = unjam.check(layout, rules=rules)
    assert 135 <= result.capacity < result.capacity_at_most <= 142
    assert not result.capacity_exact
    verdicts = [unjam.check(layout, robots, rules=rules) for robots in (result.capacity, result.capacity + 1, 143)]
    assert [each.solvable for each in verdicts] == [True, None, False]
    assert "do not reduce" in verdicts[1].reason


@pytest.mark.parametrize(
    ("rules", "robots"),
    [
        ({"mutexes": [([v, v + 1, v + 12], []) for v in range(0, 120, 27)], "no_stop": [50, 51, 64]}, 60),
        ({"mutexes": [([v, 143 - v], []) for v in range(0, 60, 7)]}, 90),
        ({"blocks": [([30, 31, 32], [], {})], "vehicle_length": 0.5}, 60),
        ({"radius": 0.6}, 10),
        ({"vehicle_length": 1.5}, 10),
    ],
)
def test_plans(rules, robots):
    layout, rules, oracle = floor(12, **rules)
    rng = random.Random(2)
    # Goals leave room for a tail.
    goals = [v for v in oracle.stops if v % 3 == v // 12 % 3 == 0] if robots < 16 else None
    start, goal = random_arrangement(oracle, robots, rng), random_arrangement(oracle, robots, rng, goals)
    result = unjam.plan(layout, start, goal, rules=rules, time_limit=None, effort=0)
    assert result.status == "solved", result.reason
    assert oracle.accepts(start, goal, result.moves)
    assert result.lower_bound <= result.sum_of_costs


def test_a_plan_too_long_to_be_timed_is_not_called_impossible(monkeypatch):
    layout, rules, _ = floor(6, mutexes=[([7, 8], [])])
    monkeypatch.setattr("unjam._planning.under_rules.plan._GRACE_SECONDS", -1000)
    result = unjam.plan(layout, [0, 35], [35, 0], rules=rules)
    assert (result.status, "A plan exists" in result.reason) == ("timeout", True)


def test_a_bound_that_the_time_limit_cut_short_says_so(monkeypatch):
    layout, rules, _ = floor(6, mutexes=[([7, 8], [])])
    monkeypatch.setattr("unjam._planning.under_rules.plan._GRACE_SECONDS", -1000)
    monkeypatch.setattr("unjam._planning.common.clock.Clock.check", lambda _: None)
    result = unjam.plan(layout, [0, 35], [35, 0], rules=rules)
    assert (result.status, result.optimal, "That bound is loose" in result.reason) == ("solved", False, True)
    assert result.lower_bound <= 20


@pytest.mark.parametrize(
    "rules",
    [
        {"mutexes": [([7, 21], []), ([], [(14, 15), (27, 28)])]},
        {"no_stop": [14, 15, 27]},
        {"closed": [20]},
        {"blocks": [([14, 15, 16], [], {})]},
    ],
)
def test_verify_where_robots_also_drive_far_from_any_rule(rules):
    layout, rules, oracle = floor(6, **rules)
    rng, verdicts = random.Random(3), []
    for _ in range(400):
        start = random_arrangement(oracle, 4, rng)
        where, moves = list(start), []
        while len(moves) < 8:
            step = {}
            for robot, vertex in enumerate(where):
                if free := [near for near in layout.neighbours(vertex) if near not in (*where, *step.values())]:
                    step[robot] = rng.choice(free)
            moves.append(list(step.items()))
            where = [step.get(robot, vertex) for robot, vertex in enumerate(where)]
        verdicts.append(oracle.accepts(start, where, moves))
        assert unjam.verify(layout, start, where, moves, rules=rules).valid is verdicts[-1], (start, moves)
    assert min(verdicts.count(True), verdicts.count(False)) >= 20


def test_two_robots_that_are_stuck_by_themselves_settle_a_large_fleet():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(8, 8))
    graph.add_edges_from([(64, 65), (65, 66), (65, 67)])
    rules = Rules([[65, 67], [65, 64, 0], [67, 66]])
    result = unjam.reach(graph, [64, 66, *range(10, 22)], [66, 64, *range(30, 42)], rules=rules)
    assert (result.reachable, result.robots) == (False, (0, 1))


def test_goals_that_leave_no_room_for_a_tail():
    graph = nx.DiGraph(nx.grid_2d_graph(6, 6))
    nx.add_path(graph, [(5, 5), (5, 7), (5, 8), (0, 5)])
    nx.set_node_attributes(graph, {vertex: (3 * vertex[0], 3 * min(vertex[1], 7.2)) for vertex in graph}, "pos")
    start = [(x, 0) for x in range(6)]
    result = unjam.reach(graph, start, [(5, 7), (5, 8), *start[2:]], rules=Rules(vehicle_length=1))
    assert (result.reachable, result.robots) == (False, (0, 1))
    assert "whichever way they come" in result.reason


def test_past_the_budget_the_answer_is_undecided(monkeypatch):
    layout, rules, oracle = floor(12, radius=0.6)
    start = random_arrangement(oracle, 20, random.Random(0))
    monkeypatch.setattr(Budget, "DEFAULT", 1000)
    result = unjam.reach(layout, start, start[::-1], rules=rules)
    assert (result.reachable, "ran out of its budget" in result.reason) == (None, True)
    assert unjam.check(layout, 5, rules=rules).solvable is None
    assert unjam.plan(layout, start, start[::-1], rules=rules, time_limit=0).status == "timeout"
