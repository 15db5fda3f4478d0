"""Cuts for blocked corridors.

List a corridor's tight ends and its edges from top to bottom. These are its *segments*, and their number is its need.
A new lane *covers* the segments that it puts on a cycle. With h holes, every *run* of h + 1 segments must have one
covered, or it is still a blocked corridor. With 2 holes and rotations, from a junction J to a dead end::

              J-----a-----b-----c-----d
    segment   0  1     2     3     4
    J to b    x  x     x                   the run 0 1 2 gives the cut {J to b, a to c}
    a to c             x     x             the run 2 3 4 gives the cut {J to b, a to c, b to d}
    b to d                   x     x

A run is written out only if it starts at the top, or just below the last segment of some candidate. Any other has all
the candidates of the run before it, and so says nothing new: here the first cut is the only one. With no holes these
are the cuts of weighted tree augmentation, where every bridge needs a link across it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from unjam._analysis.structure.corridors import JUNCTION, is_tight
from unjam._graph.arrays import AnyArray, distinct, ranges
from unjam._repair.costed.cuts.cut import Cut, Trial
from unjam._repair.costed.cuts.tree_paths import NO_APEX


class _Spans(NamedTuple):
    """The candidate ``row[i]`` covers the segments ``low[i]`` to ``high[i]`` of the i-th of `corridor`."""

    corridor: AnyArray
    row: AnyArray
    low: AnyArray
    high: AnyArray


class _Blocked:
    """Some blocked corridors, as arrays. `first` is the position below the top end."""

    def __init__(self, trial: Trial, which: AnyArray) -> None:
        corridors, rotations = trial.decomposition.corridors, trial.goal.rotations
        self.first, self.length = corridors.first[which], corridors.length[which]
        self.need = corridors.need(rotations)[which]
        self.top, self.bottom = trial.forest.parent[self.first], self.first + self.length - 1
        self.first_edge = is_tight(corridors.top_end[which], rotations).astype(np.int32)
        # Only with rotations does a tight end become loose by lying on a cycle.
        self.top_can_be_covered = (corridors.top_end[which] == JUNCTION) & rotations
        self.bottom_can_be_covered = (corridors.bottom_end[which] == JUNCTION) & rotations


def along_blocked_corridors(trial: Trial) -> Iterator[Cut]:
    if trial.slides_one_hole or trial.goal.robots == 1:
        return
    which = np.flatnonzero(trial.decomposition.corridors.need(trial.goal.rotations) > trial.holes)
    if not len(which):
        return
    blocked, passing = _Blocked(trial, which), trial.paths.counts
    sizes = passing[blocked.first] + passing[blocked.top] * blocked.top_can_be_covered
    sizes += passing[blocked.bottom] * blocked.bottom_can_be_covered
    for batch in trial.affordable(sizes):
        blocked = _Blocked(trial, which[batch])
        spans = zip(
            _on_edges(trial, blocked),
            _on_ends(trial, blocked.top, blocked.top_can_be_covered, np.zeros_like(blocked.need)),
            _on_ends(trial, blocked.bottom, blocked.bottom_can_be_covered, blocked.need - 1),
            strict=True,
        )
        yield from _for_runs(trial, blocked.need, _Spans(*map(np.concatenate, spans)))


def _on_edges(trial: Trial, blocked: _Blocked) -> _Spans:
    paths = trial.paths
    # A path either enters the corridor at its top, or has its apex further down in it.
    entered, entering = paths.through(blocked.first)
    # The last entry is for NO_APEX.
    corridor_at, inner_vertices = np.full(len(trial.forest) + 1, -1, np.int32), np.maximum(blocked.length - 2, 0)
    corridor_at[ranges(blocked.first + 1, inner_vertices)] = np.repeat(np.arange(len(blocked.first)), inner_vertices)
    around = corridor_at.take(paths.apex)
    inside = np.flatnonzero(around >= 0)
    corridor, row = np.concatenate([entered, around[inside]]), np.concatenate([entering, inside])

    first, length = blocked.first[corridor], blocked.length[corridor]
    beyond = first + trial.forest.size[first]
    # How many of the corridor's edges lie above each end. None does, for an end outside the subtree.
    one, other = (
        np.where(end < beyond, np.clip(end - first + 1, 0, length), 0) for end in paths.ends.take(row, axis=0).T
    )
    low = blocked.first_edge[corridor] + np.minimum(one, other)
    high = blocked.first_edge[corridor] + np.maximum(one, other) - 1
    # A lane to another part counts as covering everything, since it may be a spur or may end up on a cycle.
    high = np.where(paths.apex[row] == NO_APEX, blocked.need[corridor], high)
    return _Spans(*(column[low <= high] for column in (corridor, row, low, high)))


def _on_ends(trial: Trial, position: AnyArray, can_be_covered: AnyArray, segment: AnyArray) -> _Spans:
    corridors = np.flatnonzero(can_be_covered)
    index, row = trial.paths.through(position[corridors])
    corridor = corridors[index]
    return _Spans(corridor, row, segment[corridor], segment[corridor])


def _for_runs(trial: Trial, need: AnyArray, spans: _Spans) -> Iterator[Cut]:
    """A run is known by the segment at which it starts, with the segments of all corridors numbered on end."""
    # Without rotations the end of a new cycle is tight, so it is no help to cover the first or last segment of a run.
    margin = 0 if trial.goal.rotations else 1
    tops = np.cumsum(need) - need
    top, last_start = tops[spans.corridor], need[spans.corridor] - trial.holes - 1
    earliest, latest = np.maximum(spans.low - trial.holes + margin, 0), spans.high - margin
    starts = distinct(np.concatenate([tops, (top + latest + 1)[latest < last_start]]))

    # Each span lies in the runs from `first_run` up to, but not including, `end_run`.
    first_run = np.searchsorted(starts, top + earliest)
    end_run = np.maximum(np.searchsorted(starts, top + np.minimum(latest, last_start), side="right"), first_run)
    changes = np.bincount(first_run, minlength=len(starts) + 1) - np.bincount(end_run, minlength=len(starts) + 1)
    for runs in trial.affordable(np.cumsum(changes[:-1])):
        runs_before = np.concatenate([[0], np.cumsum(np.bincount(runs, minlength=len(starts)))])
        counts = runs_before[end_run] - runs_before[first_run]
        yield from trial.cuts(len(runs), ranges(runs_before[first_run], counts), np.repeat(spans.row, counts))
