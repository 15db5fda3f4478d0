"""`plan` as users call it: its verdicts, its limits and the quality of its plans."""

import pickle
import random
import time
from itertools import count

import networkx as nx
import numpy as np
import pytest
from one_way_layouts import plant_instance, thin_tree

import unjam
from graphs import all_graphs, shuffled, with_one_way_lanes
from oracle import Oracle
from plans import assert_solved, crowd, random_sparse_graph, random_walk
from public_data import DATA, answers
from unjam._analysis.one_way.exhaustive import Budget
from unjam._planning.common import clock
from unjam._planning.construction import planner
from unjam._planning.search import attempts as search

both_rules = pytest.mark.parametrize("rotations", [True, False])


def agrees_with_the_oracle(graph, rotations, rng, **settings):
    """Returns the status."""
    start = rng.sample(list(graph), rng.randint(1, len(graph)))
    reachable = sorted(Oracle(graph, rotations).reachable_from(start))
    goal = rng.choice(reachable) if rng.random() < 0.6 else tuple(rng.sample(list(graph), len(start)))
    result = unjam.plan(graph, start, goal, rotations=rotations, **settings)
    if goal in reachable:
        assert_solved(result, graph, start, goal, rotations)
    else:
        assert (result.status, result.moves, result.makespan) == ("impossible", (), None)
    return result.status


@both_rules
@pytest.mark.parametrize("method", ["auto", "search"])
@pytest.mark.parametrize("one_way", [0, 0.5])
@pytest.mark.parametrize("rounds", [2, pytest.param(100, marks=pytest.mark.long)])
def test_small_graphs_against_the_oracle(rotations, method, one_way, rounds):
    rng = random.Random(1)
    for graph in all_graphs(5) * rounds:
        agrees_with_the_oracle(with_one_way_lanes(shuffled(graph, rng), rng, one_way), rotations, rng, method=method)


@both_rules
def test_the_search_settles_what_reach_leaves_undecided(rotations, monkeypatch):
    monkeypatch.setattr(Budget, "DEFAULT", 0)
    rng = random.Random(2)
    graphs = [with_one_way_lanes(graph, rng, 0.8) for graph in all_graphs(5, 4) * 3]
    assert {agrees_with_the_oracle(graph, rotations, rng) for graph in graphs} == {"solved", "impossible"}


@both_rules
@pytest.mark.parametrize("cases", [40, pytest.param(3000, marks=pytest.mark.long)])
def test_a_search_that_crosses_into_a_trap_starts_again(rotations, cases):
    rng = random.Random(4)
    for _ in range(cases):
        graph = with_one_way_lanes(random_sparse_graph(rng, 12), rng, 0.25)
        start = rng.sample(list(graph), rng.randint(2, len(graph) - 1))
        goal = random_walk(graph, start, rotations, rng, steps=rng.choice([10, 100]))
        assert_solved(unjam.plan(graph, start, goal, rotations=rotations), graph, start, goal, rotations)


@both_rules
def test_at_exactly_the_capacity(rotations):
    rng = random.Random(3)
    for seed in range(10):
        graph = random_sparse_graph(rng, 60)
        case = crowd(graph, unjam.check(graph, rotations=rotations).capacity, seed)
        assert_solved(unjam.plan(*case, rotations=rotations), *case, rotations)


@pytest.mark.parametrize("row", answers("instances/ANSWERS.tsv"), ids=lambda row: row["instance"])
def test_public_instances(row):
    layout = unjam.load(DATA / "instances" / f"{row['instance']}.map")
    scenario = unjam.load_scenario(DATA / "instances" / f"{row['instance']}.scen", layout)
    result = unjam.plan(layout, scenario.start, scenario.goal, time_limit=None)
    assert result.status == {"yes": "solved", "no": "impossible"}[row["reachable"]]
    if row["lacam_sum_of_costs"]:
        assert result.sum_of_costs < int(row["lacam_sum_of_costs"])


def test_impossible_comes_with_the_reason_of_reach():
    lane = nx.path_graph(4)
    result = unjam.plan(lane, [0, 1], [1, 0], time_limit=0, names=["ant", "bee"])
    assert not result
    assert result.reason == unjam.reach(lane, [0, 1], [1, 0], names=["ant", "bee"]).reason


@pytest.mark.parametrize("start", [[], [2, 0]])
def test_robots_that_are_home_need_no_moves(start):
    result = unjam.plan(nx.path_graph(3), start, start)
    assert (result.status, result.moves, result.makespan, result.sum_of_costs) == ("solved", (), 0, 0)


def test_moves_are_in_the_users_names_and_can_be_pickled():
    result = unjam.plan(np.ones((1, 3), bool), [(0, 0)], [(2, 0)])
    assert result.moves == [((0, (1, 0)),), ((0, (2, 0)),)]
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize(("rotations", "makespan"), [(True, 4), (False, 7)])
def test_a_convoy_moves_together_only_with_rotations(rotations, makespan):
    for method in "search", "constructive":
        result = unjam.plan(nx.path_graph(8), range(4), range(4, 8), rotations=rotations, method=method)
        assert result.makespan == makespan


@pytest.mark.parametrize("case", [crowd(nx.grid_2d_graph(9, 9), 40), crowd(nx.balanced_tree(2, 4), 24)])
def test_a_seed_repeats_its_plan_however_slow_the_machine(case, monkeypatch):
    first = unjam.plan(*case, seed=5)
    assert unjam.plan(*case, seed=6).moves != first.moves
    monkeypatch.setattr(clock.time, "monotonic", count().__next__)
    assert unjam.plan(*case, seed=5, time_limit=1e9) == first


def test_effort_shortens_the_plan():
    case = crowd(nx.grid_2d_graph(16, 16), 50)
    alone = sum(nx.shortest_path_length(case[0], *trip) for trip in zip(*case[1:], strict=True))
    first, shortened = (unjam.plan(*case, effort=effort).sum_of_costs for effort in (0, 1))
    assert alone <= shortened < 1.15 * alone < first


@pytest.mark.parametrize("method", ["auto", "search", "constructive"])
def test_out_of_time_is_not_impossible(method):
    result = unjam.plan(*crowd(nx.grid_2d_graph(30, 30), 800), time_limit=0, method=method)
    assert (result.status, result.reason) == ("timeout", "No plan was found within 0 s. A plan exists.")


def test_whenever_time_runs_out_a_plan_in_hand_is_returned(monkeypatch):
    case = crowd(nx.grid_2d_graph(6, 6), 20)
    monkeypatch.setattr(clock.time, "monotonic", count().__next__)
    results = [unjam.plan(*case, time_limit=ticks) for ticks in range(0, 150, 5)]
    solved = [result for result in results if result]
    assert results[0].status == "timeout"
    assert results[-len(solved) :] == solved
    assert solved[0].sum_of_costs > solved[-1].sum_of_costs
    for result in solved:
        assert_solved(result, *case, True)


@pytest.mark.parametrize("method", ["search", "constructive"])
def test_ctrl_c_gets_out_of_compiled_code(method, monkeypatch):
    def interrupt(self):
        if not self.activity.startswith("measuring"):
            raise KeyboardInterrupt

    monkeypatch.setattr(clock.Clock, "check", interrupt)
    with pytest.raises(KeyboardInterrupt):
        unjam.plan(*crowd(nx.grid_2d_graph(30, 30), 800), method=method)


def test_past_the_memory_for_configurations_the_rest_is_constructed(monkeypatch):
    monkeypatch.setattr(search, "_MOST_BYTES", 1000)
    case = crowd(nx.grid_2d_graph(6, 6), 20)
    assert_solved(unjam.plan(*case), *case, True)


def test_an_invalid_plan_is_never_returned(monkeypatch):
    monkeypatch.setattr(planner._Builder, "solve", lambda self, part: None)
    with pytest.raises(AssertionError, match="invalid plan"):
        unjam.plan(nx.path_graph(3), [0], [2], method="constructive")


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ({"seed": -1}, "the seed must be at least 0"),
        ({"seed": 1.5}, "the seed must be a whole number"),
        ({"time_limit": -1}, "the time limit must be a number, 0 or more"),
        ({"time_limit": float("nan")}, "the time limit must be"),
        ({"time_limit": "10"}, "the time limit must be"),
        ({"effort": -1}, "the effort must be"),
        ({"method": "cbs"}, "one of auto, search, constructive"),
    ],
)
def test_bad_settings(setting, cause):
    with pytest.raises(unjam.InputError, match=cause):
        unjam.plan(nx.path_graph(3), [0], [2], **setting)


def test_the_time_limit_also_ends_a_long_search_for_the_verdict(monkeypatch):
    graph, start, goal = plant_instance(random.Random(1), 3)
    assert unjam.plan(graph, start, goal, time_limit=None, effort=0)
    monkeypatch.setattr("unjam._planning.solve._GRACE_FOR_A_VERDICT", 0)
    monkeypatch.setattr("unjam._analysis.budget.Budget._BETWEEN_CHECKS", 0)
    result = unjam.plan(graph, start, goal, time_limit=0)
    assert (result.status, "Whether a plan exists is undecided" in result.reason) == ("timeout", True)


def test_a_colour_with_robots_in_very_many_parts():
    layout = unjam.Layout.from_graph(thin_tree(60_000))
    start, goal = (random.Random(seed).sample(range(60_000), 20_000) for seed in (1, 2))
    began = time.process_time()
    assert unjam.plan(layout, start, goal, colours=[0] * len(start), time_limit=None).status == "impossible"
    # A search of the layout from each part would take a minute.
    assert time.process_time() - began < 5


def test_an_error_quotes_only_the_beginning_of_a_long_argument():
    with pytest.raises(unjam.InputError, match=r"the seed must be a whole number, not \[0, 1, 2.{90,100}\.\.\.$"):
        unjam.plan(nx.path_graph(2), [0], [1], list(range(10_000)))
