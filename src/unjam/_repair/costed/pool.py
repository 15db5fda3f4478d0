"""The lanes that a search may choose from."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from unjam._graph import inner
from unjam._graph.arrays import AnyArray, Bools, Floats, Ints, are_in_sorted
from unjam._graph.layout import Layout, one_way_pairs
from unjam._repair.common.goal import Goal
from unjam._repair.common.lanes import are_among, edge_codes, pair_codes
from unjam._repair.costed.cuts.cut import Cut
from unjam._repair.costed.cuts.kinds import violated_cuts


class Pool(NamedTuple):
    """Distinct candidates in the order of their codes. One that is not new makes a one-way lane two-way."""

    lanes: Ints
    costs: Floats
    is_new: Bools
    codes: AnyArray
    # Where each stood in the list that the pool was made of.
    origins: AnyArray

    @classmethod
    def of(cls, layout: Layout, lanes: Ints, costs: Floats | None = None) -> Pool:
        """Leaves out loops and two-way lanes that exist, and keeps the first of the cheapest where one repeats."""
        codes = pair_codes(lanes)
        order = np.argsort(codes, kind="stable") if costs is None else np.lexsort((costs, codes))
        order = order[np.diff(codes[order], prepend=-1) != 0]
        lanes, codes = lanes.take(order, axis=0), codes[order]
        is_new = ~are_in_sorted(codes, inner.cached(layout, edge_codes)) & (lanes[:, 0] != lanes[:, 1])
        useful = is_new | are_among(lanes, inner.cached(layout, one_way_pairs)) if inner.has_one_way(layout) else is_new
        return cls(lanes, np.ones(len(lanes)) if costs is None else costs[order], is_new, codes, order).only(useful)

    def only(self, is_kept: Bools) -> Pool:
        return Pool(*(column.compress(is_kept, axis=0) for column in self))

    def has(self, lanes: Ints) -> Bools:
        return are_in_sorted(pair_codes(lanes), self.codes)

    def rows(self, lanes: Ints) -> AnyArray:
        return np.searchsorted(self.codes, pair_codes(lanes))

    def cost(self, lanes: Ints | None) -> float:
        return math.inf if lanes is None else math.fsum(self.costs[self.rows(lanes)].tolist())

    def cuts(self, trial: Layout, goal: Goal, chosen: AnyArray) -> list[Cut]:
        """What `trial`, which has the rows `chosen` built, still lacks. At the least, that is some other candidate."""
        others = np.delete(np.arange(len(self.lanes), dtype=np.int32), chosen)
        lanes = self.lanes.take(others, axis=0)
        return list(violated_cuts(trial, goal, lanes, self.is_new[others], others)) or [Cut(others)]
