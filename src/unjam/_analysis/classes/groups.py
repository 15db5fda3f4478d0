"""How many permutations of its robots each part allows."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from unjam._analysis.structure import theta
from unjam._analysis.structure.decomposition import decompose
from unjam._analysis.two_way.zones import EVEN, FREE, THETA, Zoning
from unjam._errors import UndecidedError
from unjam._graph.arrays import AnyArray, Ints
from unjam._graph.layout import Layout

if TYPE_CHECKING:
    from unjam._analysis.one_way.islands import Island


class Order(NamedTuple):
    """A number that may have millions of digits, as ``prod(k! for k in factorials) * prod(factors) / 2**halvings``."""

    factorials: AnyArray
    factors: AnyArray
    halvings: int

    def log(self) -> float:
        sizes, counts = np.unique(self.factorials, return_counts=True)
        factorials = sum(count * math.lgamma(size + 1) for size, count in zip(sizes, counts, strict=True))
        return float(factorials + np.log(self.factors).sum() - self.halvings * math.log(2))

    def exact(self) -> int:
        return _multiply_out(self._exponents(1))

    def index_in_symmetric_group(self, robots: int) -> int:
        """``robots!`` divided by this number, without dividing one huge number by another."""
        exponents = -self._exponents(robots)
        exponents[: robots + 1] += 1
        return _multiply_out(exponents)

    def _exponents(self, highest: int) -> AnyArray:
        """How often each integer is a factor."""
        length = 1 + max(2, highest, self.factorials.max(initial=0), self.factors.max(initial=0))
        exponents = np.cumsum(np.bincount(self.factorials, minlength=length)[::-1])[::-1]
        exponents += np.bincount(self.factors, minlength=length)
        exponents[2] -= self.halvings
        return exponents


def _multiply_out(exponents: AnyArray) -> int:
    """The product of ``k ** exponents[k]`` for k from 2, which must be whole though some exponents are negative."""
    is_prime = np.ones(len(exponents), np.bool_)
    is_prime[:2] = False
    for number in range(2, math.isqrt(len(exponents)) + 1):
        if is_prime[number]:
            is_prime[number * number :: number] = False
    powers = []
    for prime in np.flatnonzero(is_prime).tolist():
        exponent, step = 0, prime
        while step < len(exponents):
            exponent += int(exponents[step::step].sum())
            step *= prime
        powers.append(prime**exponent)
    return product(powers)


def product(numbers: Iterable[int]) -> int:
    """Pairwise, which keeps the factors alike in size; a running product would take quadratic time."""
    numbers = list(numbers)
    while len(numbers) > 1:
        numbers = [math.prod(numbers[start : start + 2]) for start in range(0, len(numbers), 2)]
    return math.prod(numbers)


class GroupOrders:
    """The groups of a layout with `fleet` robots in each part. Their sizes do not depend on where robots stand."""

    def __init__(self, layout: Layout, fleet: Ints, rotations: bool) -> None:
        zoning = Zoning(decompose(layout), fleet, rotations)
        forest = zoning.forest
        taken = np.arange(len(forest)) < forest.spread(forest.roots[:-1] + fleet)
        seating = zoning.seating(forest.vertex_at[taken])
        robots = np.bincount(seating.home[~seating.stuck], minlength=len(forest))
        kind = zoning.kind.copy()
        for group, island in exact_islands(layout, zoning).items():
            kind[group] = island.kind
        groups = np.flatnonzero(robots > 1)
        self._kind, self._size = kind[groups], robots[groups]
        self._size[self._kind == THETA] = theta.GROUP_ORDER
        self._of_part = np.searchsorted(groups, forest.roots)

    def of(self, part: int | None = None) -> Order:
        """For one part, or for all together."""
        rows = slice(None) if part is None else slice(*self._of_part[part : part + 2])
        kind, size = self._kind[rows], self._size[rows]
        factorial = (kind == FREE) | (kind == EVEN)
        return Order(size[factorial], size[~factorial], int(np.count_nonzero(kind == EVEN)))


def exact_islands(layout: Layout, zoning: Zoning) -> dict[int, Island]:
    """The groups that one-way lanes make smaller, by their names. Raises UndecidedError if one is not known."""
    if not zoning.directions_matter:
        return {}
    from unjam._analysis.one_way.islands import islands_in_force

    islands = islands_in_force(layout, zoning)
    if not all(island.exact for island in islands.values()):
        raise UndecidedError("undecided: the search of a full part with one-way lanes ran out of its budget")
    return islands
