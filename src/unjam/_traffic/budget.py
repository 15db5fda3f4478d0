"""Searches count their work and not the time, so that an answer is the same on every machine.

Only `regulate`, which has a time limit, lets the clock end them too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

# Whether so many seconds are left. It is asked only where a no makes the audit do less.
HasSeconds: TypeAlias = Callable[[float], bool]

_UNITS_BETWEEN_CHECKS = 5_000


def no_hurry(seconds: float) -> bool:
    return True


class Budget:
    """A unit is about a microsecond. Running out raises nothing, since a search then keeps what it has found."""

    def __init__(self, units: int, has_seconds: HasSeconds = no_hurry) -> None:
        self.left, self._has_seconds = units, has_seconds
        self._next_check = units

    def spend(self, units: int) -> bool:
        """Whether there was enough."""
        self.left -= units
        if 0 <= self.left < self._next_check:
            self._next_check = self.left - _UNITS_BETWEEN_CHECKS
            self.left = self.left if self._has_seconds(0) else -1
        return self.left >= 0

    def __bool__(self) -> bool:
        return self.left >= 0

    @contextmanager
    def part(self, share: float) -> Iterator[Budget]:
        """A share of what is left, for one attempt. What it does not use comes back."""
        units = int(share * self.left)
        part = Budget(units, self._has_seconds)
        yield part
        self.left -= units - part.left
