"""Is this one instance solvable?"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from unjam._analysis.instance import Instance, Verdict
from unjam._analysis.one_way.within_parts import decide_within_parts
from unjam._analysis.structure.decomposition import decompose
from unjam._graph import inner
from unjam._graph.arrays import ints
from unjam._graph.names import Vertex


@dataclass(frozen=True)
class ReachResult:
    """The answer of `reach`.

    Attributes
    ----------
    reachable
        True or False, exactly; None if undecided, which only one-way lanes and rules that do not reduce can cause.
    reason
        The answer in words.
    robots, place
        For a NO, the indices of the robots that are in each other's way and the vertices where.
    assumptions
        What the answer assumes, and what to ask instead.
    """

    reachable: bool | None
    reason: str
    robots: tuple[int, ...] = ()
    place: Sequence[Vertex] = ()
    assumptions: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        """True for a YES alone, so that ``if reach(...)`` means what it says."""
        return self.reachable is True


def named_result(instance: Instance, verdict: Verdict) -> ReachResult:
    reason = verdict.reason
    if verdict.reachable is False and instance.colours is not None:
        reason += " Trading goals within a colour does not help."
    return ReachResult(
        verdict.reachable,
        reason,
        tuple(map(int, verdict.robots)),
        inner.names(instance.layout).view(ints(verdict.place)),
    )


def decide(instance: Instance, check: Callable[[], None] | None = None) -> Verdict:
    """The verdict of `reach`, on vertex indices. A long search calls `check` often, which may raise to end it."""
    links = decompose(instance.layout).links
    if links is not None and len(links.lanes):
        instance = instance.with_fewest_crossings()
        if instance.movers():
            from unjam._analysis.one_way.crossing import schedule_crossings

            return schedule_crossings(instance, check)[0]
    return decide_within_parts(instance)
