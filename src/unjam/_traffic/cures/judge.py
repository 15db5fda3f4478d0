"""Has `audit` pass a cure, and adds what it shows to be missing."""

from __future__ import annotations

import time
from collections.abc import Iterable
from functools import lru_cache

from unjam._deadline import Deadline
from unjam._graph import inner
from unjam._graph.names import Vertex
from unjam._traffic.assessment import assess
from unjam._traffic.budget import HasSeconds
from unjam._traffic.cures.effort import Effort
from unjam._traffic.cures.problem import Cure, Problem
from unjam._traffic.results import HAZARDS_MET, AuditResult, Place
from unjam._traffic.waits.screening import Screening, screen

SECONDS_OF_GRACE = 0.3


class Judge:
    def __init__(self, problem: Problem, effort: Effort, audits: dict[Cure, AuditResult]) -> None:
        """`audits` are those made so far, perhaps by a judge with another limit on the detour."""
        self.problem, self.audits, self._whole_effort = problem, audits, effort.whole()
        # Whether the clock has made an audit do less, so that a failure to pass may mean nothing.
        self.was_hurried = False
        # What the last few audits took. One that is cut short proves little, so none is begun with less time left.
        self.seconds = 0.0
        self._screen = lru_cache(1000)(self._screening)
        trips = len(problem.rule_set.stations) if problem.orders is None else len(problem.orders.trips)
        arcs = len(inner.arcs(problem.rule_set.layout).neighbours)
        # Where every vertex is a station, the routes of a large site are not traced.
        traced = min(trips * arcs, 5e6 if trips == problem.size else 5e7)
        self._units_to_screen = 1500 + 2 * problem.size + 10 * min(problem.size, 1000) + traced / 60
        self._units_to_audit = self._units_to_screen + 2000 + 300 * min(problem.size, 300)
        if problem.orders is not None:
            # Ways into a jam are harder to find, or to rule out, for robots that cannot be chosen.
            self._units_to_audit += 1000 * min(trips, 12) ** 2

    def audit(self, cure: Cure, effort: Effort) -> AuditResult:
        if cure not in self.audits:
            began = time.monotonic()
            rule_set, orders = self.problem.cured(cure)
            self.audits[cure] = assess(rule_set, self.problem.robots, orders, self.problem.controller, self._timer())
            self.seconds = max(time.monotonic() - began, self.seconds / 2)
            effort.spend(self._units_to_audit + _units_of_mutexes(cure))
        return self.audits[cure]

    def has_time(self, effort: Effort) -> bool:
        return bool(effort) and effort.has_seconds(self.seconds)

    def passes(self, cure: Cure, fleet: int, effort: Effort) -> bool:
        if not self.problem.allows(cure, fleet):
            return False
        result = self.audit(cure, effort)
        return result.limit >= fleet and not result.impossible_orders

    def largest_fleet(self, cure: Cure, effort: Effort) -> int:
        """Of those that this is a cure for."""
        least, most = 0, self.audit(cure, effort).limit
        while least < most:
            middle = (least + most + 1) // 2
            least, most = (middle, most) if self.problem.allows(cure, middle) else (least, middle - 1)
        return least

    def places(self, result: AuditResult, fleet: int) -> dict[str, list[Place]]:
        """Where the fleet may jam. One that is over capacity is proved safe only if it would be on fixed routes."""
        met = HAZARDS_MET["fixed-routes" if result.limited_by == "capacity" else result.controller]
        return {name: [place for place in getattr(result, name).places if place.robots <= fleet] for name in met}

    def indices(self, vertices: Iterable[Vertex]) -> list[int]:
        return list(map(inner.names(self.problem.rule_set.layout).index, vertices))

    def completed(self, cure: Cure, fleet: int, effort: Effort) -> Cure | None:
        """With mutexes where robots can deadlock, and marks where they are in the way, if that makes it a cure."""
        while self._is_affordable(cure, effort) and self.problem.allows(cure, fleet):
            if (result := self.audit(cure, effort)).limit >= fleet:
                return cure
            places = self.places(result, fleet)
            more = cure.merged(self.indices(place.vertices) for place in _smallest(places.get("deadlock", [])))
            if more == cure:
                idle = places.get("in_the_way") or places["cut_off"]
                more = cure.marked(self.indices(place.vertices[0] for place in idle))
            if more == cure or not effort.has_seconds(self.seconds):
                break
            cure = more
        return None

    def without_short_cycles(self, cure: Cure, fleet: int, effort: Effort) -> Cure | None:
        """As `completed`, for deadlocks alone and by their bound alone, which is far quicker."""
        while effort.has_seconds(_units_of_mutexes(cure) / 1e6) and self.problem.may_allow(cure, fleet):
            if not (cycles := self._short_cycles(cure, fleet, effort)):
                return cure
            if cure == (cure := cure.merged(cycle for cycle in cycles if len(cycle) == len(cycles[0]))):
                break
        return None

    def may_deadlock(self, cure: Cure, fleet: int, effort: Effort) -> bool:
        return bool(self._short_cycles(cure, fleet, effort))

    def _is_affordable(self, cure: Cure, effort: Effort) -> bool:
        """A search that has run out of time still gets its last cure audited, unless that would take long."""
        seconds = _units_of_mutexes(cure) / 1e6
        return cure in self.audits or seconds < SECONDS_OF_GRACE or effort.has_seconds(seconds)

    def _short_cycles(self, cure: Cure, fleet: int, effort: Effort) -> list[list[int]]:
        known = self._screen.cache_info().misses
        screening = self._screen(cure._replace(no_parking=frozenset()))
        effort.spend(self._units_to_screen * (self._screen.cache_info().misses - known))
        return [cycle for cycle in screening.cycles if len(cycle) <= fleet]

    def _screening(self, cure: Cure) -> Screening:
        rule_set, orders = self.problem.cured(cure)
        return screen(rule_set, None, orders, has_seconds=self._timer())

    def _timer(self) -> HasSeconds:
        """For one audit, which gets a moment even past the time limit."""
        deadline = max(self._whole_effort.deadline, Deadline.after(SECONDS_OF_GRACE))

        def has_seconds(seconds: float) -> bool:
            if seconds < deadline.seconds_left():
                return True
            self.was_hurried = self._whole_effort.was_late = True
            return False

        return has_seconds


def _smallest(places: list[Place]) -> list[Place]:
    """A mutex on these may put an end to the larger ones."""
    return [place for place in places if place.robots == places[0].robots]


def _units_of_mutexes(cure: Cure) -> float:
    """What they add to an audit. A robot at the edge of one may wait for any of its vertices."""
    return sum(len(mutex) * (80 + len(mutex) / 20) for mutex in cure.mutexes)
