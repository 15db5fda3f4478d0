"""Robots on their routes wait for each other in a circle."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import takewhile

import numpy as np

from unjam._graph import inner
from unjam._traffic.examples.finder import Finder, Jam
from unjam._traffic.hazards.findings import MOST_PLACES, Findings, Suspect
from unjam._traffic.results import Hazard
from unjam._traffic.routes.network import strong_components
from unjam._traffic.waits.cycles import nodes_on_cycles, short_cycles
from unjam._traffic.waits.waits import Waits

# Several cycles may make one place.
MOST_CYCLES = 10 * MOST_PLACES


def deadlock(finder: Finder) -> Hazard:
    """The shortest cycle of waits bounds it. If no cycle of that size has a way in, the bound goes up by one."""
    waits, findings = Waits(finder.stands), Findings("deadlock", finder)
    orders = finder.stands.routes.orders
    largest = waits.graph.vertex_count if orders is None else len(orders.names)
    size, cycles, findings.all_places = short_cycles(waits.graph, MOST_CYCLES, largest, finder.has_seconds)
    if size is None:
        return findings.result(None)
    findings.examine(_stretches(waits, [cycle for cycle in cycles if len(cycle) == 2]))
    findings.examine(_circle(waits, cycle) for cycle in cycles if len(cycle) > 2)
    if not findings.is_smaller(size) or not waits.stands.has_all_stances:
        return findings.result(size)
    nodes = nodes_on_cycles(strong_components(waits.graph)).tolist()
    lower_bound, may_be_longer = None, True
    while may_be_longer and size <= largest and findings.is_smaller(size):
        may_be_longer = False
        firsts = takewhile(lambda _: findings.proof, nodes)
        for cycle in (cycle for first in firsts for cycle in waits.cycles_from(first, size, findings.proof)):
            if cycle is None:
                may_be_longer = True
            elif not findings.examine([_circle(waits, cycle)]):
                lower_bound = lower_bound or size
                if not findings.is_smaller(size):
                    break
        if not findings.proof:
            return findings.result(lower_bound or size)
        size += 1
    return findings.result(lower_bound or (len(findings.smallest.at) if findings.smallest else None))


def _jams(waits: Waits, cycles: Iterable[list[int]]) -> Iterator[Jam]:
    return (Jam(choices) for choices in map(waits.choices, cycles) if choices)


def _circle(waits: Waits, cycle: list[int]) -> Suspect:
    return Suspect(len(cycle), waits.vertex_of[cycle].tolist(), partial(_jams, waits, [cycle]))


def _stretches(waits: Waits, pairs: list[list[int]]) -> Iterator[Suspect]:
    """Meetings head-on count as one place as long as they follow each other along a corridor."""
    ends = [tuple(sorted(pair)) for pair in waits.vertex_of[np.array(pairs, np.int32).reshape(-1, 2)].tolist()]
    offsets = inner.lanes(waits.stands.network.rule_set.layout).offsets
    cycles: dict[tuple[int, ...], list[list[int]]] = defaultdict(list)
    meetings_at: dict[int, list[tuple[int, ...]]] = defaultdict(list)
    for pair, meeting in zip(pairs, ends, strict=True):
        cycles[meeting].append(pair)
    for meeting in cycles:
        for vertex in meeting:
            meetings_at[vertex].append(meeting)
    listed: set[tuple[int, ...]] = set()
    for first in cycles:
        if first in listed:
            continue
        listed.add(first)
        vertices, meetings = list(first), [first]
        for _ in ("one end", "the other"):
            while offsets[vertices[-1] + 1] - offsets[vertices[-1]] == 2:
                if not (onward := [each for each in meetings_at[vertices[-1]] if each not in listed]):
                    break
                meeting = onward[0]
                listed.add(meeting)
                meetings.append(meeting)
                vertices.append(sum(meeting) - vertices[-1])
            vertices.reverse()
        together = [cycle for meeting in meetings for cycle in cycles[meeting]]
        yield Suspect(2, list(dict.fromkeys(vertices)), partial(_jams, waits, together))
