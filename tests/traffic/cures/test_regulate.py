import time
from dataclasses import replace

import networkx as nx
import pytest
from one_way_layouts import loop_with_bypasses
from traffic.sites import lanes, seeded_site

import unjam
from public_data import DATA, needs_data
from unjam import InputError, Layout, Mutex, Rules, audit, regulate
from unjam._floor_plans import warehouse
from unjam._traffic.assessment import assess
from unjam._traffic.audit import checked_arguments
from unjam._traffic.cures import effort, judge
from unjam._traffic.cures.lanes.annealing import Annealing
from unjam._traffic.cures.room import fit_at_once
from unjam._traffic.cures.search import Search

NEVER_IDLE = Rules(parking=())
TRUNK = "ParkA-W-T1-T2-T3-E-Load ParkB-W E-Drop"


def members(result):
    return [set(mutex) for mutex in result.mutexes]


def test_a_trunk_gets_its_only_smallest_mutex():
    rules = Rules(stations=["ParkA", "ParkB", "Load", "Drop"])
    result = regulate(lanes(TRUNK), rules=rules, orders=[("Load", "ParkA"), ("ParkB", "Drop")])
    assert members(result) == [{"W", "T1", "T2", "T3", "E"}]
    assert (result.one_way, result.no_parking, result.detour, result.optimal) == ((), (), 1, True)


def test_a_spur_needs_its_junction_in_the_mutex():
    site = lanes("pick>c1>hold>fork>c2>c3>c4>pick fork-mouth-sink")
    result = regulate(site, orders=[("lead", "sink", "pick"), ("trail", "hold", "sink")])
    assert members(result) == [{"fork", "mouth", "sink"}]
    assert not result.no_parking


def test_a_tree_has_no_cure_until_it_has_a_new_lane():
    rules = Rules(stations=["ParkA", "ParkB", "Load", "Drop"], parking=())
    result = regulate(lanes(TRUNK), 3, rules=rules)
    assert (result.found, result.largest_fleet, result.fleet_at_most, result.bound_by) == (False, 1, 1, "tree")
    assert result.layout is None
    assert result.fleet_with_new_lanes == 3
    assert regulate(lanes(TRUNK + "".join(f" {a}-{b}" for a, b in result.new_lanes)), 3, rules=rules).found


def test_places_off_the_routes_are_no_room_for_the_fleet():
    assert regulate(lanes("a-b-c b-x-y-z-x"), 2, rules=Rules(stations=["a", "c"], parking=())).found is False


def test_a_safe_site_is_left_as_it_is():
    result = regulate(lanes("a>b>c>d>a"), 3, rules=NEVER_IDLE)
    assert result.reason == "Safe for 3 robots on fixed routes as it is. Nothing needs to change."
    assert result.layout.rules == NEVER_IDLE


def test_a_lift_is_never_one_way_and_rules_are_kept():
    lift = Mutex(["up", "down"], name="A", kind="lift")
    result = regulate(lanes("a-b-up-down-c-d-a"), 3, rules=Rules([lift], parking=()))
    assert len(result.one_way) == 5
    assert {"up", "down"} not in map(set, result.one_way)
    assert result.layout.rules.mutexes == (lift,)


def test_a_chord_is_shut_only_if_nothing_else_helps():
    site, rules = lanes("a-b-c-d-e-f-g-h-a a-x-e"), Rules(stations=list("abcdefgh"), parking=())
    assert regulate(site, 5, rules=rules, time_limit=2).stranded == ()
    assert regulate(site, 7, rules=rules, time_limit=2).stranded == ("x",)


def test_enough_parking_is_kept_or_the_answer_says_why_not():
    site, stations = lanes("a>b>c>d>e>f>a a>p>b c>q>d"), ["p", "q", "f"]
    result = regulate(site, 2, rules=Rules(stations=stations))
    assert (result.no_parking, list(result.after.parking)) == (("f",), ["p", "q"])
    result = regulate(site, 3, rules=Rules(stations=stations))
    assert (result.found, result.largest_fleet, result.fleet_without_idling) == (False, 2, 3)


def test_fewer_parking_places_than_robots_are_all_kept():
    result = regulate(lanes("a>b>c>d>e>f>a a>p>b"), 4, rules=Rules(stations=["p", "c", "f"], parking=["p"]))
    assert result.found
    assert "at most 1 of the 4" in result.idling


def test_only_new_lanes_help_a_planner():
    corridor = nx.path_graph(6)
    assert regulate(corridor, 1, controller="planner").found
    result = regulate(corridor, 3, controller="planner")
    assert (result.found, result.largest_fleet, result.bound_by) == (False, 1, "capacity")
    corridor.add_edges_from(result.new_lanes)
    assert audit(corridor, 3, controller="planner").safe


def test_an_order_without_a_route_has_no_cure():
    result = regulate(lanes("a-b c-d"), orders=[("stuck", "a", "d")])
    assert result.found is False
    assert "stuck has no route from a to d" in result.reason
    assert result.new_lanes


def test_overlapping_mutexes_leave_room_by_an_independent_set():
    for seed in range(30):
        graph = nx.gnp_random_graph(9, 0.35, seed=seed)
        assert fit_at_once(graph, graph.edges, 9) == nx.max_weight_clique(nx.complement(graph), None)[1]


def test_shorter_routes_are_bought_with_larger_mutexes():
    grid, never_idle = nx.grid_2d_graph(3, 4), Rules(parking=())
    free = regulate(grid, 3, rules=never_idle, time_limit=2)
    limited = regulate(grid, 3, rules=never_idle, max_detour=free.detour - 0.05, time_limit=2)
    assert limited.detour <= limited.max_detour < free.detour
    assert limited.mutex_vertices > free.mutex_vertices
    assert audit(limited.layout, 3).safe


def test_a_limit_on_the_detour_that_no_cure_keeps():
    result = regulate(nx.cycle_graph(5), 3, rules=Rules(parking=()), max_detour=1.2)
    # Trips take 1.5 lanes on average, and 2.5 if all are one-way. A mutex on one lane can keep that two-way.
    assert (result.found, result.bound_by) == (False, "search")
    assert 1.2 < result.detour_reached < 2.5 / 1.5
    assert "with a detour of at most 1.2" in result.headline
    tree = regulate(nx.path_graph(5), 2, max_detour=1.2)
    assert (tree.bound_by, tree.detour_reached, "detour" in tree.reason) == ("tree", None, False)


def test_a_seed_gives_one_answer():
    floor = warehouse(2, 2, 3, 1, 0, 0)
    first, again = (regulate(floor, 9, rules=NEVER_IDLE, seed=5, time_limit=1) for _ in range(2))
    assert first.found
    assert (first.one_way, first.mutexes) == (again.one_way, again.mutexes)


@pytest.mark.parametrize("controller", ["fixed-routes", "rerouting"])
def test_a_thousand_cells(controller):
    rules = NEVER_IDLE if controller == "fixed-routes" else Rules()
    result = regulate(warehouse(8, 8, 10, 1, 0, 0), 8, rules=rules, controller=controller, time_limit=4)
    assert result.found
    assert audit(result.layout, 8, controller=controller).safe


def test_a_cure_for_a_smaller_fleet_is_given_if_it_holds(monkeypatch):
    climb = Annealing.climb
    monkeypatch.setattr(Annealing, "climb", lambda *arguments: climb(*arguments)[:1])
    assert regulate(nx.cycle_graph(400), 50, rules=NEVER_IDLE, time_limit=2).found


@pytest.mark.parametrize("controller", ["fixed-routes", "rerouting"])
@pytest.mark.parametrize("build", [lambda: loop_with_bypasses(7000), lambda: nx.grid_2d_graph(140, 140)])
def test_neither_a_hard_audit_nor_a_huge_mutex_overruns_the_time_limit(build, controller, monkeypatch):
    monkeypatch.undo()
    layout = Layout.from_graph(build())
    rules = Rules(stations=list(layout.vertices)[::1001])
    began = time.process_time()
    result = regulate(layout, 10, rules=rules, controller=controller, time_limit=1.5)
    assert time.process_time() - began < 3
    assert result.found is not False


def test_routes_that_there_is_no_time_to_trace_count_as_a_timeout(monkeypatch):
    monkeypatch.undo()
    monkeypatch.setattr("unjam._traffic.routes.routes.TRACED_PER_SECOND", 1e-3)
    ring = nx.cycle_graph(40, nx.DiGraph)
    ring.add_edge(1, 0)
    rules = Rules(stations=range(0, 40, 2), parking=(), lane_lengths={(1, 0): 1e6})
    assert audit(ring, 3, rules=rules).safe
    result = regulate(ring, 3, rules=rules, time_limit=5)
    assert (result.timed_out, result.found is False, result.minimal, result.optimal) == (True, False, False, False)


@pytest.mark.parametrize("controller", ["fixed-routes", "rerouting", "planner"])
def test_an_audit_without_time_never_calls_a_larger_fleet_safe(controller):
    for seed in range(60, 100):
        layout, rules = seeded_site(seed, 7)
        question = checked_arguments(layout, 2, replace(rules, parking=()), None, controller)
        assert assess(*question, has_seconds=lambda _: False).limit <= assess(*question).limit, seed


def test_a_cure_within_the_limit_is_kept_if_a_search_without_it_finds_one(monkeypatch):
    find, audited = Search.find, []
    monkeypatch.setattr(Search, "find", lambda *all_, **options: find(*all_, **options) if options else None)
    monkeypatch.setattr(judge, "assess", lambda rule_set, *more: audited.append(rule_set) or assess(rule_set, *more))
    result = regulate(nx.cycle_graph(5), 3, rules=NEVER_IDLE, max_detour=2)
    assert (result.found, result.detour_reached) == (True, None)
    # A second audit of it might be cut short.
    cures = [(tuple(each.layout.one_way_edges), tuple(each.rules.mutexes)) for each in audited]
    assert len(cures) == len(set(cures))


def test_the_clock_stops_a_search_that_has_work_left(monkeypatch):
    monkeypatch.undo()
    monkeypatch.setattr(effort, "UNITS_PER_SECOND", 1e12)
    began = time.process_time()
    result = regulate(warehouse(8, 8, 10, 1, 0, 0), 500, rules=NEVER_IDLE, time_limit=0.5)
    assert time.process_time() - began < 2
    assert (result.found, result.timed_out) == (None, True)
    assert regulate(lanes("a-b-c-a"), 2, rules=NEVER_IDLE, time_limit=0).found is None


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "fleet size or for orders"),
        ({"robots": 0}, "number of robots"),
        ({"robots": 9}, "do not fit"),
        ({"robots": 2, "time_limit": -1}, "time limit"),
        ({"robots": 2, "seed": "one"}, "seed"),
        ({"robots": 2, "controller": "magic"}, "controllers"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(InputError, match=cause):
        regulate(lanes("a-b-c-a"), **arguments)


def test_sites_with_next_to_nothing():
    for controller in ("fixed-routes", "rerouting"):
        assert regulate(Layout.from_edges([], 3), 2, controller=controller).found
        assert regulate(lanes("a-b"), 2, rules=Rules(stations=()), controller=controller).found is not False
        assert regulate(lanes("a-b-c"), 3, rules=Rules([["a", "b"]]), controller=controller).found is False


@needs_data
@pytest.mark.parametrize(
    ("name", "fleet", "robots", "max_detour", "floor"),
    [
        ("rmf_building/office.building.yaml", 0, 12, None, 1.79),
        ("rmf_building/airport_terminal.building.yaml", 2, 5, None, 1.5),
        ("rmf_building/campus.building.yaml", 0, 45, None, 1.21),
        ("rmf_building/airport_terminal.building.yaml", 2, 5, 1.3, 1.3),
        ("nav2_geojson/depot_graph.geojson", None, 15, None, 1.78),
        ("nav2_geojson/depot_graph.geojson", None, 15, 1.75, 1.75),
    ],
)
def test_public_sites(name, fleet, robots, max_detour, floor):
    layout = unjam.load(DATA / name, fleet)
    rules = replace(layout.rules, parking=())
    result = regulate(layout, robots, rules=rules, controller="fixed-routes", max_detour=max_detour, time_limit=4)
    assert result.detour < floor
    assert audit(result.layout, robots, controller="fixed-routes").safe
    assert not result.stranded
