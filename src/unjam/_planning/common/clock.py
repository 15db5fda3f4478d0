"""The time limit, and the progress that is shown while it runs."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from unjam._deadline import Deadline

_FIRST_REPORT_SECONDS = 2.0
_LONGEST_SILENCE_SECONDS = 30.0


class GaveUp(Exception):
    """Planning has run out of time or of memory. The message says which, as a sentence."""


class OutOfTime(GaveUp):
    """The time limit has passed."""


class TooLong(GaveUp):
    """A plan has more moves than may be held."""


class Clock:
    """Kernels work in short slices, and their callers `check` in between, which also lets Ctrl-C through."""

    def __init__(self, limit: float, report: Callable[[str], None] | None = None) -> None:
        self.limit = limit
        self.activity = "starting"
        self._report = report
        self._began = time.monotonic()
        self.deadline = Deadline(self._began + limit)
        self._next_report = _FIRST_REPORT_SECONDS
        self._is_stopped = False

    def check(self, grace: float = 0) -> None:
        now = time.monotonic()
        if now > self.deadline.moment + grace or self._is_stopped:
            raise OutOfTime(f"No plan was found within {self.limit:g} s.")
        if self._report and (elapsed := now - self._began) > self._next_report:
            self._next_report = elapsed + min(elapsed, _LONGEST_SILENCE_SECONDS)
            self._report(f"{elapsed:.0f} s: {self.activity}")

    @contextmanager
    def stopped(self) -> Iterator[None]:
        """Meanwhile every `check` fails, which ends the work of another thread."""
        self._is_stopped = True
        try:
            yield
        finally:
            self._is_stopped = False
