"""A cut, the trial that it is found in, and the making of many cuts at once."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise, repeat
from typing import NamedTuple

import numpy as np

from unjam._analysis.structure.decomposition import decompose
from unjam._graph.arrays import AnyArray, Ints, distinct
from unjam._graph.layout import Layout
from unjam._repair.common.goal import Goal
from unjam._repair.costed.cuts.tree_paths import TreePaths

NO_ITEMS = np.empty(0, np.int32)
# All the cuts of a trial together can list each candidate thousands of times. These keep a round linear.
_LEAST_ROOM, _ROOM_PER_CANDIDATE = 1_000_000, 3
_BATCH = 500_000
_LOW_HALF = 2**32 - 1


class Cut(NamedTuple):
    """At least `least` of `items` must be chosen, provided that all of `given` are."""

    items: AnyArray
    least: int = 1
    given: AnyArray = NO_ITEMS


class Trial:
    """A layout that fails its goal, and the candidates that could be added to it.

    Row i of `lanes` is the item ``items[i]`` of a cut.
    """

    def __init__(self, layout: Layout, goal: Goal, lanes: Ints, items: AnyArray) -> None:
        self.layout, self.goal, self.lanes, self.items = layout, goal, lanes, items
        self.holes = goal.holes(layout)
        self.decomposition = decompose(layout)
        self.forest = self.decomposition.forest

    @property
    def slides_one_hole(self) -> bool:
        """Whether Wilson's theorem decides, in place of the corridors."""
        return not self.goal.rotations and self.holes == 1 and self.goal.robots > 1

    @cached_property
    def paths(self) -> TreePaths:
        return TreePaths(self.forest, self.lanes)

    def affordable(self, sizes: AnyArray) -> Iterator[AnyArray]:
        """Which of some cuts to write out, given their sizes: the smallest, in batches, while there is room and time.

        Any cuts give a true bound. The large ones are mostly met by chance, and the others come up in a later round.
        """
        if sizes.sum() <= _BATCH:
            yield np.arange(len(sizes))
            return
        smallest_first = np.argsort(sizes, kind="stable")
        before = np.cumsum(sizes[smallest_first]) - sizes[smallest_first]
        limits = range(_BATCH, _BATCH + max(_LEAST_ROOM, _ROOM_PER_CANDIDATE * len(self.lanes)), _BATCH)
        for batch in np.split(smallest_first, distinct(np.searchsorted(before, limits)))[:-1]:
            yield np.sort(batch)
            if self.goal.is_overdue():
                return

    def cuts(self, count: int, cut: AnyArray, row: AnyArray, least: AnyArray | None = None) -> Iterator[Cut]:
        """`count` cuts, from entries that each put the candidate ``row[i]`` into ``cut[i]``. Entries may repeat."""
        entries = distinct(cut.astype(np.int64) << 32 | row)
        items = self.items[entries & _LOW_HALF]
        bounds = np.searchsorted(entries, np.arange(count + 1, dtype=np.int64) << 32).tolist()
        lists = (items[start:stop] for start, stop in pairwise(bounds))
        return map(Cut, lists, repeat(1) if least is None else least.tolist())
