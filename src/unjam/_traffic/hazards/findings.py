"""Gathers the places of one hazard, and spends effort where it can still change the answer."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from unjam._graph import inner
from unjam._graph.arrays import ints
from unjam._traffic.budget import Budget
from unjam._traffic.examples.finder import Finder, Jam
from unjam._traffic.examples.run import NoRun
from unjam._traffic.results import Example, Hazard, Place

MOST_PLACES = 1000
# Work on the smallest jam, and on examples for the other places.
PROOF_BUDGET, LISTING_BUDGET = 4_000_000, 300_000
# On a large layout no budget would give every place an example, so only the first few get one.
LARGE_LAYOUT, SAMPLE_BUDGET = 5_000, 30_000


class Suspect(NamedTuple):
    """A place, and the jams of `robots` robots that might occur there."""

    robots: int
    vertices: Sequence[int]
    jams: Callable[[], Iterable[Jam]]


class Findings:
    def __init__(self, hazard: str, finder: Finder) -> None:
        self.hazard, self.finder = hazard, finder
        is_small = finder.stands.network.size <= LARGE_LAYOUT
        self.proof = Budget(PROOF_BUDGET, finder.has_seconds)
        self.listing = Budget(LISTING_BUDGET if is_small else SAMPLE_BUDGET, finder.has_seconds)
        self.smallest: Example | None = None
        self.all_places = True
        # By their vertices. A place that is neither shown nor ruled out has no example.
        self._places: dict[frozenset[int], tuple[Suspect, Example | None]] = {}

    def is_smaller(self, robots: int) -> bool:
        """Whether a jam of this size would be the smallest yet."""
        return self.smallest is None or robots < len(self.smallest.at)

    def budget(self, robots: int) -> Budget:
        return self.proof if self.is_smaller(robots) else self.listing

    def examine(self, suspects: Iterable[Suspect]) -> bool:
        """Returns whether all are ruled out. The quick search gets its turn at each before the thorough one."""
        are_ruled_out, hard = True, []
        for suspect in suspects:
            if len(self._places) >= MOST_PLACES and not self.is_smaller(suspect.robots):
                are_ruled_out = self.all_places = False
                break
            outcome = self._search(suspect, thorough=not self.finder.has_orders)
            if outcome is NoRun.UNDECIDED and self.finder.has_orders:
                hard.append(suspect)
            else:
                are_ruled_out &= self._note(suspect, outcome)
            if not self.proof and self.is_smaller(suspect.robots):
                are_ruled_out = self.all_places = False
                break
        for suspect in hard:
            are_ruled_out &= self._note(suspect, self._search(suspect, thorough=True))
        return are_ruled_out

    def result(self, lower_bound: int | None) -> Hazard:
        if not self.finder.stands.has_all_stances:
            lower_bound, self.all_places = 2, False
        if lower_bound is None:
            return Hazard()
        names = inner.names(self.finder.stands.network.rule_set.layout)
        kept = [place for place in self._places.values() if place[0].robots >= lower_bound]
        kept.sort(key=lambda place: (place[0].robots, place[1] is None, -len(place[0].vertices)))
        places = (Place(each.robots, tuple(names.names(ints(each.vertices))), example) for each, example in kept)
        robots = None if self.smallest is None else len(self.smallest.at)
        return Hazard(lower_bound, robots, self.smallest, tuple(places)[:MOST_PLACES], self.all_places)

    def _search(self, suspect: Suspect, thorough: bool) -> Example | NoRun:
        budget, outcome = self.budget(suspect.robots), NoRun.IMPOSSIBLE
        if not budget:
            return NoRun.UNDECIDED
        for jam in suspect.jams():
            found = self.finder.find(self.hazard, jam, budget, thorough)
            if isinstance(found, Example):
                return found
            if not budget.spend(20):
                return NoRun.UNDECIDED
            if found is NoRun.UNDECIDED:
                outcome = found
        return outcome

    def _note(self, suspect: Suspect, outcome: Example | NoRun) -> bool:
        """Returns whether the suspect is ruled out."""
        key = frozenset(suspect.vertices)
        if isinstance(outcome, Example):
            if self.is_smaller(suspect.robots):
                self.smallest = outcome
            known, example = self._places.get(key, (suspect, None))
            if example is None or suspect.robots < known.robots:
                self._places[key] = suspect, outcome
        elif outcome is NoRun.UNDECIDED:
            self._places.setdefault(key, (suspect, None))
        return outcome is NoRun.IMPOSSIBLE
