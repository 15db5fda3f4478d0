"""The limit on the searches that one-way lanes call for."""

from __future__ import annotations

import math
from collections.abc import Callable


class OverBudget(Exception):
    """The search has done all the work it may."""


class Budget:
    """Work is counted and not timed, so that one question always gets one answer. A unit is about a microsecond.

    `check` is called now and then, and may raise an exception of its own.
    """

    DEFAULT = 4_000_000
    PER_ROBOT = 4_000
    _BETWEEN_CHECKS = 20_000

    def __init__(
        self, units: int | None = None, check: Callable[[], None] | None = None, whole: Budget | None = None
    ) -> None:
        self.left = self._last_check = self.DEFAULT if units is None else units
        self.check, self._whole = check, whole

    @classmethod
    def for_fleet(cls, robots: int, check: Callable[[], None] | None = None) -> Budget:
        return cls(cls.DEFAULT + cls.PER_ROBOT * robots, check)

    def spend(self, units: int) -> None:
        self.left -= units
        if self._whole:
            self._whole.spend(units)
        if self.left < 0:
            raise OverBudget
        if self.check and self._last_check - self.left > self._BETWEEN_CHECKS:
            self._last_check = self.left
            self.check()

    def share(self, share: float, most: float = math.inf) -> Budget:
        """That share of what is left, and at `most` so much, for one attempt. Only what it uses is gone afterwards."""
        return Budget(int(min(self.left * share, most)), self.check, self)
