"""Shares the effort among the searches for a cure, and keeps what they prove."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from unjam._graph import inner
from unjam._traffic.cures.effort import Effort
from unjam._traffic.cures.exhaustive import best_of_all
from unjam._traffic.cures.judge import Judge
from unjam._traffic.cures.lanes.annealing import Annealing
from unjam._traffic.cures.parking import fewest_marks
from unjam._traffic.cures.problem import NO_CHANGE, Cure, Problem
from unjam._traffic.cures.trimming import trimmed
from unjam._traffic.results import AuditResult

# Up to this many vertices the search of all cures is likely to get to the end, and is given the effort for that.
SMALL = 14
# What it is given elsewhere, where only its first steps can pay.
UNITS_FOR_A_TRY = 400_000
# Setting up the annealing cannot be cut short.
SECONDS_TO_PREPARE_AN_ARC = 1e-5


class Search:
    """Once `find` has run, `largest` is the largest fleet with a cure so far, and `at_most` is proved, by `proof`."""

    def __init__(
        self, problem: Problem, seed: int, effort: Effort, audits: dict[Cure, AuditResult] | None = None
    ) -> None:
        self.problem, self.seed, self.judge = problem, seed, Judge(problem, effort, audits or {})
        self.before = self.judge.audit(NO_CHANGE, effort)
        self.largest = 0 if self.before.impossible_orders else self.before.limit
        self._widest = NO_CHANGE
        self.at_most, self.proof = self._plain_bound()
        # Each with its fleet: the cures that need all their changes, and those than which none is better.
        self.minimal: set[tuple[Cure, int]] = set()
        self.optimal = {(NO_CHANGE, fleet) for fleet in range(self.largest + 1)}

    def find(self, fleet: int, effort: Effort, *, is_content: bool = False) -> Cure | None:
        """A cure that has passed the audit; any, if the caller `is_content`, and else the best that is found."""
        if (NO_CHANGE, fleet) in self.optimal:
            return NO_CHANGE
        if self.problem.controller == "planner" or (fleet > self.at_most and self.problem.orders is not None):
            return None
        if self._needs_only_marks(fleet):
            cure = self._by_marks(fleet, effort.part(0.7))
        else:
            cure = self._by_lanes(fleet, effort.part(0.8), is_content)
        if cure is None:
            cure = self.met_on_the_way(fleet, effort)
        if cure is not None and not is_content and (cure, fleet) not in self.optimal:
            cure = self._trimmed(cure, fleet, effort.part(0.7))
        if cure is None or not is_content:
            cure = self._by_trying_all(fleet, cure, effort)
        return self._noted(cure, effort)

    def met_on_the_way(self, fleet: int, effort: Effort) -> Cure | None:
        """A cure that was sought for a smaller fleet may hold for this one too."""
        return self._widest if self.judge.passes(self._widest, fleet, effort) else None

    def go_further(self, most: int, effort: Effort) -> None:
        """After a failure: raise `largest`, by the searches that have only tried the whole fleet."""
        if self.problem.controller == "planner":
            return
        while self.largest < (most := min(most, self.at_most)) and self.judge.has_time(effort):
            fleet = self.largest + 1
            if self.problem.orders is not None:
                fleet = (fleet + most) // 2
                fewer = Search(self.problem.first_robots(fleet), self.seed, effort)
                if fewer.find(fleet, effort.part(0.4), is_content=True) is not None:
                    self.largest = fleet
            elif self._needs_only_marks(fleet):
                self._by_marks(fleet, effort.part(0.7))
            else:
                cure = self.judge.completed(NO_CHANGE, fleet, effort.part(0.5))
                self._noted(cure or self._by_trying_all(fleet, None, effort), effort)
            if self.largest < fleet:
                most = fleet - 1

    @cached_property
    def _annealing(self) -> Annealing:
        return Annealing(self.judge, self.seed)

    def _needs_only_marks(self, fleet: int) -> bool:
        """Robots that reroute need paths, and lanes and mutexes only take those away."""
        is_over_capacity = 0 < self.before.capacity_at_most < fleet
        return self.problem.controller == "rerouting" and not is_over_capacity

    def _by_marks(self, fleet: int, effort: Effort) -> Cure | None:
        if not self.judge.has_time(effort):
            return None
        cure, lower_bound = fewest_marks(self.judge, fleet, effort)
        if self.problem.orders is None and len(self.problem.parking) - lower_bound < self.problem.parking_needed(fleet):
            self._rule_out(fleet, "parking")
        if self._noted(cure, effort) is None or cure is None or not self.judge.passes(cure, fleet, effort):
            return None
        if len(cure.no_parking) == lower_bound:
            self.optimal.add((cure, fleet))
        return cure

    def _by_lanes(self, fleet: int, effort: Effort, is_content: bool) -> Cure | None:
        if not self.judge.has_time(effort) or self.largest >= self.at_most:
            return None
        if not effort.has_seconds(SECONDS_TO_PREPARE_AN_ARC * len(self.problem.roads.network.heads)):
            return None
        problem, annealing, cure = self.problem, self._annealing, None
        if problem.orders is not None or not annealing.model.is_plain:
            cure = self.judge.completed(NO_CHANGE, fleet, effort.part(0.3))
        if cure is not None and is_content:
            return cure
        least = self.largest + 1 if problem.orders is None else fleet
        ladder = annealing.climb(min(least, fleet), min(fleet, self.at_most), effort.part(0.75))
        if ladder and ladder[-1][0] == fleet and not is_content:
            ladder += [(fleet, each) for each in annealing.improve(ladder[-1][1], fleet, effort.part(0.85))[1:]]
        reached, climbed = self._first_to_pass(reversed(ladder), effort)
        return problem.best(cure, climbed if reached == fleet else None)

    def _first_to_pass(self, likely: Iterable[tuple[int, Cure]], effort: Effort) -> tuple[int, Cure | None]:
        for fleet, cure in likely:
            refined = self._annealing.model.refined(cure, fleet, effort)
            if (completed := self._noted(self.judge.completed(refined, fleet, effort), effort)) is not None:
                return fleet, completed
            if not self.judge.has_time(effort):
                break
        return 0, None

    def _by_trying_all(self, fleet: int, known: Cure | None, effort: Effort) -> Cure | None:
        problem = self.problem
        if fleet > self.at_most or (known, fleet) in self.optimal:
            return known
        if problem.orders is None and self._needs_only_marks(fleet):
            return known
        most = float("inf") if problem.size <= SMALL else UNITS_FOR_A_TRY * (1 if problem.orders is None else 5)
        cure, is_proved = best_of_all(self.judge, fleet, known, effort.part(0.7, most))
        if is_proved and cure is None:
            self._rule_out(fleet, "search")
        elif is_proved and cure is not None:
            self.optimal.add((cure, fleet))
        elif cure is not None and cure != known:
            cure = self._trimmed(cure, fleet, effort.part(0.8))
        return cure

    def _trimmed(self, cure: Cure, fleet: int, effort: Effort) -> Cure:
        def is_hopeless(less: Cure, near: int) -> bool:
            """Spares an audit that is all but sure to fail, where audits are dear."""
            if self.problem.orders is not None or self.problem.size <= SMALL or self._needs_only_marks(fleet):
                return False
            model = self._annealing.model
            if model.is_plain and model.meets_head_on(less, near, effort):
                return True
            return self.judge.may_deadlock(less, fleet, effort)

        cure, is_minimal = trimmed(self.judge, cure, fleet, effort, is_hopeless)
        if is_minimal and not self.judge.was_hurried:
            self.minimal.add((cure, fleet))
        return cure

    def _noted(self, cure: Cure | None, effort: Effort) -> Cure | None:
        if cure is not None and (fleet := self.judge.largest_fleet(cure, effort)) > self.largest:
            self.largest, self._widest = fleet, cure
        return cure

    def _rule_out(self, fleet: int, proof: str) -> None:
        """A cure for a fleet is one for every smaller fleet."""
        if fleet <= self.at_most:
            self.at_most, self.proof = fleet - 1, proof

    def _plain_bound(self) -> tuple[int, str]:
        before, orders = self.before, self.problem.orders
        if orders is not None and before.impossible_orders:
            return min(orders.names.index(robot) for robot, _, _ in before.impossible_orders), "route"
        if orders is not None:
            return len(orders.names), "orders"
        if before.controller == "planner":
            return min(before.capacity_at_most, before.room), "capacity"
        if before.controller == "fixed-routes" and self._is_tree():
            return max(self.largest, 1), "tree"
        return before.room, "room"

    def _is_tree(self) -> bool:
        """Whether all stations reach each other, and only by one path each. Two robots then can never pass."""
        rule_set = self.problem.rule_set
        if self.before.deadlock.robots != 2 or self.before.unreachable:
            return False
        network = self.problem.roads.network
        is_inside = network.component == network.component[rule_set.stations[0]]
        lanes = inner.lanes(rule_set.layout).pairs()
        return bool(np.count_nonzero(is_inside[lanes].all(axis=1)) == 2 * (np.count_nonzero(is_inside) - 1))
