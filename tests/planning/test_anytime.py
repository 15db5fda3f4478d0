"""More effort, time limits, Ctrl-C, the second core, and what is said of a plan that may be poor."""

import math
import os
import random
import signal
import subprocess
import sys
import threading
import time
from itertools import count

import networkx as nx
import numpy as np
import pytest
from one_way_layouts import loop

import unjam
from plans import assert_solved, crowd, random_sparse_graph, random_walk
from public_data import DATA, answers
from unjam._floor_plans import warehouse
from unjam._planning.common import clock, threads
from unjam._planning.construction.common import record
from unjam._planning.shortening import lns

both_rules = pytest.mark.parametrize("rotations", [True, False])


@pytest.fixture(scope="module")
def busy_warehouse():
    return crowd(unjam.Layout.from_graph(warehouse(10, 5, 10, 2, 0, 0)), 400)


@both_rules
@pytest.mark.parametrize(
    "case",
    [
        crowd(nx.grid_2d_graph(12, 12), 40),
        crowd(nx.grid_2d_graph(6, 6), 30),
        crowd(nx.balanced_tree(2, 4), 24),
        crowd(nx.grid_2d_graph(4, 4), 8),
        crowd(loop(30, "siding"), 10),
    ],
)
def test_more_effort_is_never_worse(case, rotations):
    efforts = 0, 0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.4
    results = [unjam.plan(*case, rotations=rotations, effort=effort, time_limit=None) for effort in efforts]
    costs, bounds = zip(*((result.sum_of_costs, result.lower_bound) for result in results), strict=True)
    assert list(costs) == sorted(costs, reverse=True)
    assert list(bounds) == sorted(bounds)
    assert_solved(results[-1], *case, rotations)


def test_a_time_limit_cuts_great_effort_no_earlier_than_small_effort_ends(busy_warehouse, monkeypatch):
    ticks = count()
    monkeypatch.setattr(clock.time, "monotonic", ticks.__next__)
    small = unjam.plan(*busy_warehouse, effort=0.2, time_limit=None)
    great = unjam.plan(*busy_warehouse, effort=1000, time_limit=1.2 * next(ticks))
    assert great.sum_of_costs < small.sum_of_costs
    assert "time limit" in great.reason
    assert "time limit" not in small.reason


@both_rules
def test_the_second_core_does_not_change_the_plan(busy_warehouse, rotations, monkeypatch):
    started = []
    start = threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda thread: (started.append(thread), start(thread)))
    on_two = unjam.plan(*busy_warehouse, rotations=rotations, effort=0.5, time_limit=None)
    assert len(started) > 10
    assert not any(thread.is_alive() for thread in started)

    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert unjam.plan(*busy_warehouse, rotations=rotations, effort=0.5, time_limit=None) == on_two


@pytest.mark.parametrize("failing", [0, 1])
def test_a_task_that_fails_leaves_no_thread_behind(failing):
    timer = clock.Clock(math.inf)

    def check_for_ever():
        while True:
            timer.check()

    tasks = (lambda: 1 / 0, check_for_ever) if failing == 0 else (int, lambda: 1 / 0)
    before = threading.active_count()
    with pytest.raises(ZeroDivisionError):
        threads.side_by_side(*tasks, timer)
    assert threading.active_count() == before
    timer.check()


@both_rules
def test_shortening_keeps_plans_valid_on_any_graph(rotations, monkeypatch):
    # So little room for new paths that the old ones are cleared out again and again.
    monkeypatch.setattr(lns, "_LEAST_SPARE_ROWS", 0)
    rng = random.Random(5)
    for _ in range(15):
        graph = nx.DiGraph(random_sparse_graph(rng, 80))
        graph.remove_edges_from(rng.sample(list(graph.edges), rng.choice([0, len(graph) // 8])))
        start = rng.sample(list(graph), len(graph) // rng.randint(2, 4))
        goal = random_walk(graph, start, rotations, rng, steps=2000)
        assert_solved(unjam.plan(graph, start, goal, rotations=rotations, effort=0.1), graph, start, goal, rotations)


@both_rules
def test_the_default_comes_close_to_the_bound_on_a_roomy_floor(rotations):
    result = unjam.plan(*crowd(nx.grid_2d_graph(40, 40), 150), rotations=rotations, time_limit=None)
    assert result.sum_of_costs < (1.02 if rotations else 1.06) * result.lower_bound
    assert f"No plan costs less than {result.lower_bound:,}, so that is at most " in result.reason


@pytest.mark.long
@pytest.mark.parametrize("row", answers("PEERS.tsv"), ids=lambda row: row["map"])
def test_ahead_of_other_anytime_planners(row):
    layout = unjam.load(DATA / "movingai" / f"{row['map']}.map")
    scenario = unjam.load_scenario(DATA / "movingai" / f"{row['map']}-random-1.scen", layout)
    start, goal = scenario.start[: int(row["robots"])], scenario.goal[: int(row["robots"])]
    result = unjam.plan(layout, start, goal, effort=3 if len(start) < 200 else 1, time_limit=None)
    assert result.lower_bound == int(row["shortest_trips"])
    assert result.sum_of_costs < min(int(row[peer]) for peer in ("lacam0_first", "lacam3_10s", "lns2_10s") if row[peer])


@pytest.mark.parametrize(
    ("case", "settings", "words"),
    [
        (crowd(nx.grid_2d_graph(6, 6), 33), {"effort": 0}, ["robots fill 92% of the vertices.", "More effort may"]),
        (crowd(nx.grid_2d_graph(6, 6), 20), {"effort": 0, "rotations": False}, ["may not follow close behind"]),
        (crowd(nx.grid_2d_graph(9, 9), 60), {"method": "constructive"}, ["is that of the constructive planner"]),
        (crowd(loop(60, "siding"), 20), {"effort": 0}, ["The search did no better than the constructive planner"]),
    ],
)
def test_a_plan_far_above_its_bound_is_explained(case, settings, words):
    result = unjam.plan(*case, **settings)
    assert f"{result.sum_of_costs / result.lower_bound:.1f} times the lower bound" in result.reason
    assert all(each in result.reason for each in words), result.reason


def test_a_crowd_in_narrow_aisles_is_sorted_out_by_the_search():
    layout = unjam.Layout.from_graph(warehouse(8, 4, 10, 1, 0, 0))
    result = unjam.plan(*crowd(layout, len(layout) * 4 // 5), effort=0, time_limit=None)
    # Where the search gives up and construction takes over, it is well over 100 times.
    assert result.sum_of_costs < 70 * result.lower_bound


@pytest.mark.parametrize("seed", range(3))
def test_a_trickle_of_progress_does_not_keep_the_search_from_giving_way(seed):
    layout = unjam.Layout.from_graph(warehouse(8, 4, 10, 1, 0, 0))
    start = list(layout.vertices)
    began = time.process_time()
    assert unjam.plan(layout, start, random.Random(seed).sample(start, len(start)), effort=0, time_limit=None)
    assert time.process_time() - began < 6


def test_a_timeout_names_the_limit_on_moves_if_that_was_met_first(monkeypatch):
    monkeypatch.setattr(record, "MOST_MOVES", 100)
    monkeypatch.setattr(clock.time, "monotonic", count().__next__)
    result = unjam.plan(*crowd(loop(60, "siding"), 20), time_limit=500)
    assert result.status == "timeout"
    assert "limit of 100 moves" in result.reason


def test_on_a_one_way_loop_the_search_soon_gives_way_to_construction(monkeypatch):
    ticks = count()
    monkeypatch.setattr(clock.time, "monotonic", ticks.__next__)
    case = crowd(loop(200, "siding"), 50)
    unjam.plan(*case, method="constructive", time_limit=None)
    result = unjam.plan(*case, effort=0, time_limit=next(ticks) + 1000)
    assert result.makespan <= 2 * 200 * 50


@pytest.mark.parametrize(("side", "robots"), [(12, 130), (60, 1000), (300, 3000)])
def test_the_clock_is_checked_often(side, robots, monkeypatch):
    """In CPU time of the thread that waits, which the load of the machine does not change."""
    layout = unjam.Layout.from_graph(np.ones((side, side), bool))
    case, moments, check = crowd(layout, robots), [], clock.Clock.check

    def timed_check(self):
        if threading.current_thread() is threading.main_thread():
            moments.append(time.thread_time())
        check(self)

    monkeypatch.setattr(clock.Clock, "check", timed_check)
    unjam.plan(*case, effort=math.inf, time_limit=1.5)
    assert np.diff([*moments, time.thread_time()]).max() < 0.5


@pytest.mark.skipif(os.name == "nt", reason="needs SIGINT")
def test_ctrl_c_stops_the_command_while_both_cores_work(tmp_path):
    rng, cells = random.Random(0), [[x, y] for x in range(30) for y in range(30)]
    trips = zip(rng.sample(cells, 300), rng.sample(cells, 300), strict=True)
    agents = "".join(f"- {{name: r{n}, start: {start}, goal: {goal}}}\n" for n, (start, goal) in enumerate(trips))
    (tmp_path / "site.yaml").write_text("map: {dimensions: [30, 30], obstacles: []}\nagents:\n" + agents)
    words = ["plan", "site.yaml", "--effort", "inf", "--time-limit", "300", "-o", "plan.json"]
    with subprocess.Popen(
        [sys.executable, "-m", "unjam", *words],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        try:
            assert any("shortening" in line for line in iter(command.stderr.readline, ""))
            command.send_signal(signal.SIGINT)
            assert command.wait(timeout=20) == 130
            assert "Traceback" not in command.stderr.read()
        finally:
            command.kill()
    assert not (tmp_path / "plan.json").exists()
