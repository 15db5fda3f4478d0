"""Time limits: the one check of the argument, and the one way to ask what is left of it."""

from __future__ import annotations

import math
import time
from decimal import Decimal
from numbers import Real
from typing import NamedTuple

from unjam._errors import InputError
from unjam._wording import quoted


def checked_time_limit(time_limit: object) -> float:
    """Seconds, from 0 up. None and infinity mean no limit."""
    if time_limit is None:
        return math.inf
    if isinstance(time_limit, bool) or not isinstance(time_limit, Real | Decimal) or not float(time_limit) >= 0:
        raise InputError(f"the time limit must be a number, 0 or more, not {quoted(time_limit)}")
    return float(time_limit)


class Deadline(NamedTuple):
    """A moment on the monotonic clock; by default, never."""

    moment: float = math.inf

    @classmethod
    def after(cls, seconds: float) -> Deadline:
        return cls(time.monotonic() + seconds)

    def seconds_left(self) -> float:
        return max(self.moment - time.monotonic(), 0.0)

    def has_passed(self) -> bool:
        return not self.seconds_left()

    def share(self, share: float) -> Deadline:
        """The moment at which this share of the time that is left will be used up."""
        return self.after(share * self.seconds_left() if share else 0)


NEVER = Deadline()
