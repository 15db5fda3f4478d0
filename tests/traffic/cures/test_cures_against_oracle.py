"""Each cure is safe by a search of every state, and a search of all cures finds none that is missed or better."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest
import traffic_oracle as oracle
from traffic.cures.every_cure import Question
from traffic.sites import seeded_orders, seeded_site

from unjam import Layout, Rules, audit, regulate
from unjam._traffic.cures import new_lanes


@pytest.fixture(autouse=True)
def without_new_lanes(monkeypatch):
    """Trying them takes most of the time, and is tested elsewhere."""
    monkeypatch.setattr(new_lanes, "MOST_LANES", 0)


def two_way_site(seed, largest):
    """Mostly two-way, so that there are lanes to choose among."""
    rng = random.Random(seed)
    count = rng.randint(4, largest)
    lanes = {(rng.randrange(vertex), vertex) for vertex in range(1, count)}
    lanes |= {tuple(sorted(rng.sample(range(count), 2))) for _ in range(rng.randint(0, 3))}
    arcs = [arc for lane in sorted(lanes) for arc in (lane, lane[::-1])[: 1 if rng.random() < 0.1 else 2]]
    rules = Rules(
        mutexes=[rng.choice(arcs)] if rng.random() < 0.2 else [],
        stations=None if rng.random() < 0.3 else rng.sample(range(count), rng.randint(2, 4)),
        lane_lengths={arc: 1 + (min(arc) * 7 + max(arc) * 3 + seed) % 3 for arc in arcs},
    )
    return Layout.from_edges(arcs, count, directed=True), rules


def check(seed, largest, has_orders, reroutes, max_detour=None):
    rng = random.Random(seed)
    layout, rules = (seeded_site if seed % 2 else two_way_site)(seed, largest)
    rules = replace(rules, parking=()) if rng.random() < (0 if reroutes else 0.5) else rules
    rows = seeded_orders(seed, oracle.Site.of(layout, rules)) if has_orders else None
    robots = len({row[0] for row in rows}) if rows else rng.choice([2, 2, 3])
    controller = "rerouting" if reroutes else "fixed-routes"
    question = Question(layout, rules, robots, rows, reroutes, max_detour)
    result = regulate(
        layout, robots, rules=rules, orders=rows, controller=controller, max_detour=max_detour, time_limit=6
    )
    if not result.found:
        # With rerouting, a fleet over capacity is never called safe, and without orders only marks are tried.
        if not reroutes or (rows and result.found is False):
            assert next(question.cures(len(layout)), None) is None, seed
        elif result.found is False:
            assert not any(not one_way for one_way, _, _ in question.cures(0)), seed
        return result.found
    one_way, mutexes, marks = list(result.one_way), [list(mutex) for mutex in result.mutexes], list(result.no_parking)
    assert question.is_cure(one_way, mutexes, marks), seed
    assert question.is_safe(oracle.Site.of(result.layout, result.layout.rules)), seed
    assert audit(result.layout, robots, orders=rows, controller=controller).safe, seed
    assert set(layout.one_way_edges) | set(one_way) == set(result.layout.one_way_edges), seed
    if not reroutes:
        assert not any(question.is_cure(*less) for less in with_one_change_less(one_way, mutexes, marks)), seed
        rank = question.rank(one_way, mutexes)
        assert result.detour == pytest.approx(rank[2] / (question.rank((), ())[2] or 1) or 1), seed
        if result.optimal and (one_way or mutexes):
            others = question.cures(len(layout) if rank[0] else rank[1])
            assert all(rank <= question.rank(*other[:2]) for other in others), seed
    return "changed" if one_way or mutexes or marks else "safe"


def with_one_change_less(one_way, mutexes, marks):
    for lane in one_way:
        yield [other for other in one_way if other != lane], mutexes, marks
    for mark in marks:
        yield one_way, mutexes, [other for other in marks if other != mark]
    for mutex in mutexes:
        others = [other for other in mutexes if other is not mutex]
        yield one_way, others, marks
        for vertex in mutex if len(mutex) > 2 else ():
            yield one_way, [*others, [other for other in mutex if other != vertex]], marks


KINDS = [(False, False), (True, False), (False, True), (True, True)]


@pytest.mark.parametrize(("has_orders", "reroutes"), KINDS)
def test_tiny_sites(has_orders, reroutes):
    outcomes = Counter(check(seed, 5, has_orders, reroutes) for seed in range(1, 41))
    assert outcomes["changed"]
    assert reroutes or not outcomes[None]


@pytest.mark.long
@pytest.mark.parametrize(("has_orders", "reroutes"), KINDS)
def test_small_sites(has_orders, reroutes):
    outcomes = Counter(check(seed, 5 + seed % 3 // 2, has_orders, reroutes) for seed in range(1000, 1150))
    assert outcomes["changed"] >= 8


@pytest.mark.parametrize("has_orders", [False, True])
@pytest.mark.parametrize("count", [25, pytest.param(200, marks=pytest.mark.long)])
def test_a_limit_on_the_detour(has_orders, count):
    outcomes = Counter(check(2 * seed, 5, has_orders, False, (1, 1.1, 1.3)[seed % 3]) for seed in range(count))
    assert outcomes["changed"]
    assert outcomes[False]
    assert not outcomes[None]


def test_as_many_parking_places_as_possible_are_kept():
    for seed in range(25):
        graph = nx.connected_watts_strogatz_graph(7, 2 + seed % 2 * 2, 0.5, seed=seed)
        result = regulate(graph, 2 + seed % 2, controller="rerouting")
        cures = Question(Layout.from_graph(graph), Rules(), result.robots, reroutes=True)
        if result.found:
            fewer = len(result.no_parking) - 1
            assert fewer < 0 or not any(cures.is_cure((), (), marks) for marks in combinations(graph, fewer)), seed
