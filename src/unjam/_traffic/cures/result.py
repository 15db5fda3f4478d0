"""The answer of `regulate`."""

from __future__ import annotations

from dataclasses import dataclass

from unjam._graph.layout import Layout
from unjam._graph.names import Vertex
from unjam._graph.rules import Lane, Mutex
from unjam._traffic.cures import wording
from unjam._traffic.results import AuditResult


@dataclass(frozen=True)
class RegulateResult:
    """The answer of `regulate`.

    Attributes
    ----------
    found
        True if there is a cure, which `audit` has passed; a site that is safe already gets one without changes. False
        if it is proved that there is none, and None if that is undecided.
    robots, controller, max_detour
        The question. With orders, `robots` is the number of robots in them.
    one_way
        The lanes to make one-way, each as (from, to).
    mutexes
        The new mutexes. Iterating over one gives its vertices.
    no_parking
        The parking places on which no robot may stay idle any more.
    stranded
        Vertices that the one-way lanes leave without a way in or out. None is a station, a parking place or on a route,
        and there are any only if no cure was found without.
    mutex_vertices
        How many vertices are in the new mutexes.
    detour
        The mean length of a route with the cure, over that without it. None without a cure.
    minimal
        Whether each of the changes was found to be needed. On a large site the time may not be enough to try them all.
    optimal
        Whether it is proved that no cure is better, of those whose new mutexes do not overlap each other.
    layout
        The site with the cure in its lanes and its `rules`, which also have those that were given. None without a cure.
    before, after
        The audits of the site as it is, and of `layout`.
    largest_fleet
        The largest fleet that this cure holds for; without one, the largest for which one was found. With orders, it
        counts their first robots.
    fleet_at_most, bound_by
        It is proved that no larger fleet has a cure, because of: ``"room"``, no more robots fit; ``"tree"``, robots can
        nowhere pass each other; ``"parking"``, too few places can be kept; ``"capacity"``, for a planner; ``"route"``,
        an order has none; ``"orders"``, they have no more robots; or a ``"search"`` of all cures.
    new_lanes, fleet_with_new_lanes
        Without a cure: two-way lanes that would help, and the fleet that has a cure once they are all built.
    new_lanes_need_no_idling
        Whether those lanes help only if, as well, no robot ever stays idle.
    fleet_without_idling
        Without a cure: the fleet that has one if no robot ever stays idle, where that is larger than `largest_fleet`.
    detour_reached
        Without a cure within `max_detour`: the least detour of those that were found beyond it.
    timed_out
        Whether the clock stopped a search before its work was done. Only then may another run give another answer.
    """

    found: bool | None
    robots: int
    controller: str
    before: AuditResult
    largest_fleet: int
    fleet_at_most: int
    bound_by: str
    one_way: tuple[Lane, ...] = ()
    mutexes: tuple[Mutex, ...] = ()
    no_parking: tuple[Vertex, ...] = ()
    stranded: tuple[Vertex, ...] = ()
    mutex_vertices: int = 0
    detour: float | None = None
    minimal: bool = False
    optimal: bool = False
    layout: Layout | None = None
    after: AuditResult | None = None
    new_lanes: tuple[Lane, ...] = ()
    fleet_with_new_lanes: int | None = None
    new_lanes_need_no_idling: bool = False
    fleet_without_idling: int | None = None
    timed_out: bool = False
    max_detour: float | None = None
    detour_reached: float | None = None

    def __bool__(self) -> bool:
        return bool(self.found)

    @property
    def headline(self) -> str:
        """The answer in one sentence."""
        return wording.headline(self)

    @property
    def detail(self) -> str:
        """What the cure costs, or how far the search got."""
        return wording.detail(self)

    @property
    def idling(self) -> str:
        """What the answer assumes about idle robots."""
        return wording.idling(self)

    @property
    def reason(self) -> str:
        """The headline and the detail."""
        return f"{self.headline} {self.detail}"
