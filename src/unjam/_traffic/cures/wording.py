"""A cure, or the lack of one, as sentences."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from unjam._traffic.wording import HOW, caveat
from unjam._wording import counted, listed, show

if TYPE_CHECKING:
    from unjam._traffic.cures.result import RegulateResult


def headline(result: RegulateResult) -> str:
    fleet = counted(result.robots, "robot")
    who = f"{f'these orders for {fleet}' if result.before.has_orders else fleet} {HOW[result.controller]}"
    if not result.found:
        # No other proof leans on the limit, and to name it would suggest that a larger one might help.
        may_matter = result.max_detour is not None and (result.found is None or result.bound_by == "search")
        limit = f", with a detour of at most {result.max_detour:g}" if may_matter else ""
        return f"No cure {'was found' if result.found is None else 'exists'} for {who}{limit}."
    counts = [
        (len(result.one_way), "one-way lane", None),
        (len(result.mutexes), "mutex", "mutexes"),
        (len(result.no_parking), "no-parking mark", None),
    ]
    lost = "" if result.after is None else caveat(result.after)
    if changes := [counted(*row) for row in counts if row[0]]:
        return f"Safe for {who}, after {listed(changes)}{lost}."
    return f"Safe for {who} as it is{lost}."


def detail(result: RegulateResult) -> str:
    sentences = _costs(result) if result.found else [_reached(result), _bound(result)]
    return " ".join(filter(None, sentences))


def idling(result: RegulateResult) -> str:
    audit = result.after or result.before
    places = len(audit.parking)
    if result.controller == "planner":
        return "The planner may move them out of the way."
    if audit.has_orders and result.no_parking:
        return "One whose last goal is marked must leave the floor there; at a parking place it stays for ever."
    if audit.has_orders and places:
        return "One stays for ever at its last goal if that is a parking place, and otherwise leaves the floor."
    if not places:
        return "There are none. Each robot gets its next trip at once, or leaves the floor."
    if result.no_parking:
        sentence = f"They may stay for ever at the {counted(places, 'parking place')} left, and nowhere else."
    elif list(audit.parking) == list(audit.stations):
        sentence = "They may stay for ever at any station (see --parking)."
    else:
        sentence = f"They may stay for ever at the {counted(places, 'parking place')}, and nowhere else."
    if places < result.robots:
        return f"{sentence} So at most {places:,} of the {result.robots:,} can be idle on the floor at once."
    return sentence


def hints(result: RegulateResult) -> list[str]:
    """What else would help, where no cure was found."""
    sentences = []
    if detour := result.detour_reached:
        # Rounded up, so that it is a limit that this cure keeps.
        sentences.append(f"With a detour of up to {math.ceil(detour * 100) / 100:g} (--max-detour), there is a cure.")
    if fleet := result.fleet_without_idling:
        sentences.append(f"If no robot ever stays idle (--parking none), {_fleet(result, fleet)} can be made safe.")
    if fleet := result.fleet_with_new_lanes:
        lanes = listed([f"from {show(one)} to {show(other)}" for one, other in result.new_lanes])
        built = f"a new lane {lanes}" if len(result.new_lanes) == 1 else f"new lanes {lanes}"
        proviso = ", and if no robot ever stays idle" if result.new_lanes_need_no_idling else ""
        sentences.append(f"With {built}{proviso}, {_fleet(result, fleet)} can be made safe.")
    elif not result.found:
        sentences.append("No new lane that would help was found.")
    return sentences


def _costs(result: RegulateResult) -> list[str]:
    if not (result.one_way or result.mutexes or result.no_parking):
        sentences = ["Nothing needs to change."]
    else:
        sentences = [_cover(result), _routes(result)]
        limit = "" if result.max_detour is None else " within the limit on the detour"
        sentences.append(f"No cure{limit} is better." if result.optimal else "A better cure is not ruled out.")
    if result.largest_fleet > result.robots:
        sentences.append(f"The same holds for up to {result.largest_fleet:,} robots.")
    return sentences


def _cover(result: RegulateResult) -> str:
    if not result.mutexes or result.layout is None:
        return ""
    share = f"{result.mutex_vertices:,} of {len(result.layout):,} vertices"
    if len(result.mutexes) == 1:
        return f"The mutex covers {share}."
    return f"The mutexes cover {share}, the largest {max(map(len, result.mutexes)):,}."


def _routes(result: RegulateResult) -> str:
    if result.detour is None or result.detour <= 1 + 1e-9:
        return "Routes are no longer than before." if result.one_way or result.mutexes else ""
    if result.detour < 1.005:
        return "Routes are under 1% longer on average."
    return f"Routes are {result.detour:.2f} times as long on average."


def _reached(result: RegulateResult) -> str:
    if not result.largest_fleet:
        return ""
    fleet = _fleet(result, result.largest_fleet)
    if result.largest_fleet <= result.before.limit and not result.before.has_orders:
        return f"The site is safe for {fleet} as it is."
    return f"There is one for {fleet}."


def _bound(result: RegulateResult) -> str:
    most = result.fleet_at_most
    if most >= result.robots:
        if result.controller == "planner":
            return "Whether a planner can rearrange this fleet is undecided; rules do not help it, only new lanes do."
        return "More is not proved impossible."
    causes = {
        "room": f"there is room for only {most:,}",
        "tree": "the lanes form a tree, so robots on their routes can nowhere pass each other",
        "parking": "too few parking places would be left, since idle robots on the rest could cut a station off",
        "capacity": "that is the capacity, which only new lanes raise",
        "search": "no set of one-way lanes, mutexes and marks is safe and still leaves the fleet a spare place on its "
        "routes, and its parking places",
    }
    if result.max_detour is not None:
        causes["search"] += ", within the limit on the detour"
    if result.bound_by == "route":
        robot, start, goal = map(show, result.before.impossible_orders[0])
        return f"Robot {robot} has no route from {start} to {goal}, and only a new lane can give it one."
    if not most:
        return "Not even one robot can get from every vertex to every other (--largest asks about the main part)."
    is_tight = most == result.largest_fleet
    what = "More is" if is_tight else f"More than {most:,} is"
    between = "" if is_tight or result.before.has_orders else " Fleets in between are undecided."
    return f"{'All together are' if result.before.has_orders else what} impossible: {causes[result.bound_by]}.{between}"


def _fleet(result: RegulateResult, robots: int) -> str:
    if not result.before.has_orders:
        return counted(robots, "robot")
    if robots == result.robots:
        return "these orders"
    return "the first robot alone" if robots == 1 else f"the first {robots:,} robots"
