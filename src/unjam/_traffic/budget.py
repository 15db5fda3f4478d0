"""Searches count their work and not the time, so that an answer is the same on every machine.

Only `regulate`, which has a time limit, gives them a deadline too.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from unjam._deadline import NEVER, Deadline

_UNITS_BETWEEN_CHECKS = 5_000


class Budget:
    """A unit is about a microsecond. Running out raises nothing, since a search then keeps what it has found."""

    def __init__(self, units: int, deadline: Deadline = NEVER) -> None:
        self.left, self._deadline = units, deadline
        self._next_check = units

    def spend(self, units: int) -> bool:
        """Whether there was enough."""
        self.left -= units
        if self.left < self._next_check:
            self._next_check = self.left - _UNITS_BETWEEN_CHECKS
            self.left = min(self.left, -1) if self._deadline.has_passed() else self.left
        return self.left >= 0

    def __bool__(self) -> bool:
        return self.left >= 0

    @contextmanager
    def part(self, share: float) -> Iterator[Budget]:
        """A share of what is left, for one attempt. What it does not use comes back."""
        units = int(share * self.left)
        part = Budget(units, self._deadline)
        yield part
        self.left -= units - part.left
