"""A choice of items at the least cost, under cuts that are found as the search goes."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from unjam._deadline import Deadline
from unjam._graph.arrays import AnyArray, Floats, ints, ranges
from unjam._repair.costed.cuts.cut import NO_ITEMS, Cut

# HiGHS overlooks differences below about this, so costs go to it as whole numbers or as large ones.
_TOLERANCE, _LARGEST_COST = 1e-6, 2**32


class Solution(NamedTuple):
    """The best choice that was found, if any, and a cost that no choice goes below: infinite if there is none."""

    chosen: AnyArray | None
    bound: float


class Cover:
    """An item becomes a variable once a cut names it, so a pool of millions costs nothing until it is needed.

    Use it in a ``with`` block, which stops the solver.
    """

    def __init__(self, costs: Floats, most_items: int | None = None) -> None:
        from unjam._repair.costed.highs import Solver

        self._costs = costs
        self._most_items = most_items
        self._cuts: dict[tuple[bytes, int, bytes], Cut] = {}
        self._solver = Solver()
        self.rounds = 0

    def __enter__(self) -> Cover:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.close()

    def add(self, cuts: Iterable[Cut]) -> None:
        self.rounds += 1
        for cut in cuts:
            self._cuts[ints(cut.items).tobytes(), cut.least, ints(cut.given).tobytes()] = cut

    def solve(self, deadline: Deadline) -> Solution:
        from unjam._repair.costed.highs import Program

        cuts = list(self._cuts.values())
        if not cuts:
            return Solution(NO_ITEMS, 0)
        listed, least, given = np.array([(len(cut.items), cut.least, len(cut.given)) for cut in cuts]).T
        if ((listed < least) & (given == 0)).any():
            return Solution(None, math.inf)
        entries = np.concatenate([part for cut in cuts for part in (cut.items, cut.given)])
        is_named = np.bincount(entries) > 0
        items, columns = np.flatnonzero(is_named), (np.cumsum(is_named) - 1)[entries]
        # sum(items) >= least * (1 - the number of `given` that are not chosen)
        starts, weights = np.cumsum(listed + given) - listed - given, np.ones(len(entries))
        weights[ranges(starts + listed, given)] = -np.repeat(least, given)
        least = least * (1.0 - given)
        if self._most_items is not None:
            starts, least = np.append(starts, len(columns)), np.append(least, -self._most_items)
            columns, weights = np.append(columns, np.arange(len(items))), np.append(weights, -np.ones(len(items)))

        costs = self._costs[items]
        are_whole = bool((costs % 1 == 0).all())
        unit = 1.0 if are_whole and costs.max() <= _LARGEST_COST else float(costs.max()) / _LARGEST_COST
        outcome = self._solver.solve(Program(costs / unit, ints(starts), ints(columns), weights, least), deadline)
        chosen = None if outcome.chosen is None else items[outcome.chosen]
        if outcome.is_final:
            return Solution(chosen, math.inf if chosen is None else math.fsum(self._costs[chosen]))
        bound = max(outcome.bound - _TOLERANCE, 0.0) * unit
        return Solution(chosen, math.ceil(bound) if are_whole else bound)
