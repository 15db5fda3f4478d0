"""Searches count their work, so that a cure is the same on every machine. The clock stops them only on a slow one."""

from __future__ import annotations

import time

from unjam._deadline import Deadline

# A unit is about a microsecond. Half of the time limit is planned for, and this much where there is none.
UNITS_PER_SECOND, SECONDS_WITHOUT_LIMIT = 500_000, 600


class Effort:
    """True while there is work and time left. What a part spends, the whole spends too."""

    def __init__(self, units: float, deadline: Deadline, whole: Effort | None = None) -> None:
        self.left, self.deadline, self._whole = units, deadline, whole
        # Whether the clock has stopped this search or a part of it.
        self.was_late = False

    @classmethod
    def within(cls, seconds: float) -> Effort:
        return cls(UNITS_PER_SECOND * min(seconds, SECONDS_WITHOUT_LIMIT), Deadline.after(seconds))

    def part(self, share: float, most: float = float("inf")) -> Effort:
        """Where the machine is slow, a part may take more than its share of the time, but never all."""
        return Effort(min(share * self.left, most), self.deadline.share(share**0.7), self)

    def spend(self, units: float) -> None:
        for effort in self._and_wholes():
            effort.left -= units

    def has_seconds(self, seconds: float) -> bool:
        if time.monotonic() + seconds < self.deadline.moment:
            return True
        for effort in self._and_wholes():
            effort.was_late = True
        return False

    def whole(self) -> Effort:
        """That of which all others are parts."""
        return self._and_wholes()[-1]

    def __bool__(self) -> bool:
        return self.left > 0 and self.has_seconds(0)

    def _and_wholes(self) -> list[Effort]:
        efforts = [self]
        while (whole := efforts[-1]._whole) is not None:
            efforts.append(whole)
        return efforts
