"""Matches starts to goals so that the distances add up to the least."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from unjam._analysis.structure.transport_kernel import Transport
from unjam._graph import inner
from unjam._graph.arrays import AnyArray, Ints
from unjam._graph.layout import Layout

# Vertices visited, over all teams; a few seconds.
MOST_WORK = 100_000_000


def nearest_goals(layout: Layout, start: Ints, goal: Ints, team: AnyArray, check: Callable[[], None]) -> Ints:
    """`goal` with the goals of each team of robots shared out anew. `check` is called often, and may raise.

    Large teams, which gain most, go first. Robots that are unserved when the work is used up, or that no route takes to
    a goal, get the goals that are left: their own where they can.
    """
    by_team = np.argsort(team, kind="stable")
    teams = np.split(by_team, np.flatnonzero(np.diff(team[by_team])) + 1)
    transport, matched = _transport(layout), goal.copy()
    for robots in sorted(teams, key=len, reverse=True):
        if len(robots) < 2 or transport.work > MOST_WORK:
            break
        listed, ends = goal[robots], np.empty(len(robots), np.int32)
        transport.begin(start[robots], listed)
        while transport.work <= MOST_WORK and transport.improve():
            check()
        transport.walk(ends)
        if (ends < 0).any():
            ends = np.where((ends < 0) & ~np.isin(listed, ends), listed, ends)
            ends[ends < 0] = listed[~np.isin(listed, ends)]
        matched[robots] = ends
    return matched


def _transport(layout: Layout) -> Transport:
    lanes = inner.lanes(layout)
    tails, heads = lanes.pairs().astype(np.int64).T
    forth, back = tails * len(layout) + heads, heads * len(layout) + tails
    opposite = np.empty(len(forth), np.int32)
    opposite[np.argsort(forth)] = np.argsort(back)
    is_allowed = np.ones(len(forth), np.bool_)
    if inner.has_one_way(layout):
        is_allowed = inner.arcs(layout).has(lanes.pairs())
    return Transport(*lanes, is_allowed.view(np.uint8), opposite)
