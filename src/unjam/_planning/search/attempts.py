"""Runs the LaCAM kernel from the start, again and again with other guidance and other priorities."""

from __future__ import annotations

import random
from contextlib import suppress
from functools import partial
from itertools import cycle
from typing import NamedTuple

import numpy as np

from unjam._analysis.instance import Instance
from unjam._graph import inner
from unjam._graph.arrays import AnyArray, Ints, ints
from unjam._planning.common.clock import Clock
from unjam._planning.common.distances import TooLarge, shortest_trips
from unjam._planning.common.distances_kernel import Distances
from unjam._planning.common.moves import Moves
from unjam._planning.common.random_kernel import Generator
from unjam._planning.common.threads import side_by_side
from unjam._planning.search.guidance import Tolls, guidance, work_of_guidance
from unjam._planning.search.lacam_kernel import Lacam
from unjam._planning.search.pibt_kernel import Pibt

_MOST_BYTES = 300_000_000
_BYTES_PER_NODE, _BYTES_PER_ROBOT = 40, 8
_MOST_MOVES = 30_000_000
# PIBT counts the options that robots weigh, and so many take as long as a unit of work.
_OPTIONS_PER_WORK, _WORK_PER_RUN = 2, 500
_OPTIONS_BETWEEN_CHECKS = 200_000
_LEAST_WORK_FOR_A_THREAD = 20_000
# A run ends after so many iterations that come no nearer the goal.
_PATIENCE, _MOST_PATIENCE = 30, 1 << 40
_FRUITLESS_RUNS = 6
# An attempt is given up once a share of its work has brought no progress. That share is generous at first, since
# construction costs far more steps. If it stayed so, a trickle of progress would use up any time limit.
_FRUITLESS_SHARE, _GENEROUS_SHARE, _MOST_GENEROUS_WORK = 1 / 8, 0.3, 1_000_000
# After so many times its patience, a run ends even if it is getting on, and the priorities are set anew. That serves
# the robots that are left behind, and so suits a crowd; a long run lets more robots settle early.
_SHORT_RUN, _LONG_RUN = 1.5, 5
# Small, tight instances need far more patience, and can afford it.
_FRUITLESS_WORK = 50_000
_ROBOTS_SAMPLED = 64
# With fewer robots on each vertex, or in all, the first plan is not worth the time that guidance takes.
_BUSY_OCCUPANCY, _LEAST_ROBOTS_GUIDED = 0.04, 16
# On a floor that is fuller than this, guidance mostly does harm.
_PACKED_OCCUPANCY = 0.7
_CHEAP_GUIDANCE = 2_000_000
_TOLLS = (
    Tolls(contraflow=0.5, narrow_contraflow=1, goal=0.5, crowding=0),
    Tolls(contraflow=0.5, narrow_contraflow=1, goal=1, crowding=0.5),
    Tolls(contraflow=0.25, narrow_contraflow=0.5, goal=0.25, crowding=1),
    Tolls(contraflow=1, narrow_contraflow=2, goal=0, crowding=0),
    Tolls(contraflow=0, narrow_contraflow=0, goal=1, crowding=0.25),
)


class NoPlanExists(Exception):
    """The search has seen every configuration that the robots can reach."""


class Attempt(NamedTuple):
    """`moves` lead to the goal, or as near it as the search came. A robot may follow close behind another."""

    moves: Moves
    distance_left: int
    work: int

    @property
    def is_solved(self) -> bool:
        return self.distance_left == 0


class _Approach(NamedTuple):
    """What PIBT goes by. `keeps_gaps` lets no robot follow close behind another."""

    distances: Distances
    priority: Ints
    keeps_gaps: bool = False
    run_length: float = _SHORT_RUN


class Search:
    """`work` is that of all attempts and their guidance."""

    def __init__(self, instance: Instance, distances: Distances, rng: random.Random, clock: Clock) -> None:
        self.instance, self.distances, self.rng, self.clock = instance, distances, rng, clock
        self.work = self._pairs = self._work_at_guidance = self._work_of_a_pair = 0
        self._capacity = max(2, _MOST_BYTES // (_BYTES_PER_NODE + _BYTES_PER_ROBOT * len(instance.start)))
        self._occupancy = len(instance.start) / len(instance.layout)
        self._guide, self._tolls = distances, cycle(_TOLLS)
        # Attempts favour long trips, or outlying goals, where a robot is in nobody's way.
        self._far = _descending(shortest_trips(instance, distances))
        self._outlying = _descending(np.asarray(distances.table)[:_ROBOTS_SAMPLED, instance.goal].sum(0, np.int64))

    def first_attempt(self, most_work: float) -> Attempt:
        if self._gains_by_guidance() and self._occupancy >= _BUSY_OCCUPANCY:
            self._renew_guidance()
        self.clock.activity = "searching for a plan"
        attempt = self._attempt(_Approach(self._guide, self._far), self.rng.getrandbits(64), 1, most_work)
        self.work += attempt.work
        self._work_of_a_pair = 2 * attempt.work
        return attempt

    def work_of_next_pair(self) -> int:
        """An estimate."""
        return self._work_of_a_pair + (work_of_guidance(self.instance) if self._needs_guidance() else 0)

    def two_attempts(self, most_work: float, persistence: int = 1) -> tuple[Attempt, Attempt]:
        """One on each core."""
        if self._needs_guidance():
            self._renew_guidance()
        self._pairs += 1
        first, second = (self._outlying, self._far) if self._pairs % 2 else (self._far, self._outlying)
        # Without rotations, gaps that are planned from the outset mostly cost fewer steps than those added afterwards.
        keeps_gaps = not self.instance.rotations
        second_guide = self._guide if self._pairs % 4 in (0, 3) else self.distances
        approaches = (
            _Approach(self._guide, first, keeps_gaps, _LONG_RUN if keeps_gaps else _SHORT_RUN),
            _Approach(second_guide, second, keeps_gaps and self._pairs % 3 > 0, _LONG_RUN),
        )
        tasks = [partial(self._attempt, each, self.rng.getrandbits(64), persistence, most_work) for each in approaches]
        pair = side_by_side(tasks[0], tasks[1], self.clock, is_small=self._work_of_a_pair < _LEAST_WORK_FOR_A_THREAD)
        self._work_of_a_pair = pair[0].work + pair[1].work
        self.work += self._work_of_a_pair
        return pair

    def _gains_by_guidance(self) -> bool:
        return len(self.instance.start) >= _LEAST_ROBOTS_GUIDED and self._occupancy <= _PACKED_OCCUPANCY

    def _needs_guidance(self) -> bool:
        """Once the attempts have taken half as much work as it would. The first pair gets some only if it is cheap."""
        work = work_of_guidance(self.instance)
        if self._pairs == 0:
            return self._guide is self.distances and self._gains_by_guidance() and work <= _CHEAP_GUIDANCE
        return self._occupancy <= _PACKED_OCCUPANCY and 2 * (self.work - self._work_at_guidance) >= work

    def _renew_guidance(self) -> None:
        self._guide = self.distances
        with suppress(TooLarge):
            self._guide = guidance(self.instance, next(self._tolls), self.clock)
        self.work = self._work_at_guidance = self.work + work_of_guidance(self.instance)

    def _attempt(self, approach: _Approach, seed: int, persistence: int, most_work: float) -> Attempt:
        """Search from the start, with restarts.

        What stalls PIBT is mostly a few robots that circle under one order of priority. So each further run goes on
        from the nearest configuration so far in a new order, and after a stall by the true distances. The swap rule
        needs robots to follow close behind each other, so a run that gets nowhere lifts the ban on that.
        """
        rng, here, patience = random.Random(seed), self.instance.start, _PATIENCE * persistence
        keeps_gaps, stretches = approach.keeps_gaps, [Moves.none()]
        fruitless_runs = moves = work = work_at_progress = 0
        while True:
            lacam, spent = self._run(here, approach, rng, patience, most_work - work)
            path, work = lacam.path_to_best(), work + spent
            if lacam.is_exhausted() and len(stretches) == 1 and not approach.keeps_gaps:
                raise NoPlanExists
            if len(path) > 1:
                stretches.append(Moves.from_table(path))
                here, moves = path[-1].copy(), moves + stretches[-1].total
                fruitless_runs, work_at_progress, patience = 0, work, _PATIENCE * persistence
            else:
                fruitless_runs += 1
            is_trapped = lacam.is_exhausted() and not approach.keeps_gaps
            if lacam.is_solved() or is_trapped or moves > _MOST_MOVES or work >= most_work:
                break
            if fruitless_runs >= _FRUITLESS_RUNS:
                generous = min(_GENEROUS_SHARE * work_at_progress, _MOST_GENEROUS_WORK)
                if work - work_at_progress > max(_FRUITLESS_WORK, generous, _FRUITLESS_SHARE * work_at_progress):
                    break
                patience = min(2 * patience, _MOST_PATIENCE)
            distances = approach.distances if lacam.has_reached_horizon() else self.distances
            priority = self._far_first(here, rng)
            approach = _Approach(distances, priority, keeps_gaps and not fruitless_runs, approach.run_length)
        return Attempt(Moves.in_turn(stretches), lacam.distance_left, work)

    def _far_first(self, here: Ints, rng: random.Random) -> Ints:
        """The robots by their distance from their goals, each stretched at random by up to as much again."""
        trips = shortest_trips(self.instance._replace(start=here), self.distances)
        noise = np.frombuffer(rng.randbytes(2 * len(here)), "<u2") / (1 << 16)
        return _descending(trips * (1 + noise))

    def _run(
        self, start: Ints, approach: _Approach, rng: random.Random, patience: int, most_work: float
    ) -> tuple[Lacam, int]:
        """One search until it stalls, and its work."""
        instance, generator = self.instance, Generator(rng.getrandbits(64))
        rule = instance.rotations, approach.keeps_gaps
        pibt = Pibt(*inner.arcs(instance.layout), instance.goal, approach.distances, *rule, generator)
        lacam = Lacam(pibt, start, approach.priority, self._capacity, int(approach.run_length * patience))
        while True:
            self.clock.check()
            if not lacam.run(patience, _OPTIONS_BETWEEN_CHECKS) or pibt.work >= _OPTIONS_PER_WORK * most_work:
                return lacam, _WORK_PER_RUN + pibt.work // _OPTIONS_PER_WORK


def _descending(keys: AnyArray) -> Ints:
    return ints(np.argsort(-keys, kind="stable"))
