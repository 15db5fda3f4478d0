"""Compiled loops that give each robot a label which no move changes."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from unjam._graph.arrays import Bytes, Ints


def slide_holes_to_roots(parent: Ints, roots: Ints, robot_at: Ints, seat: Ints) -> None:
    """In each part that begins at one of `roots`, walk its only hole up the tree."""
    for index in range(len(roots)):
        hole = roots[index]
        while robot_at[hole] >= 0:
            hole += 1
        while parent[hole] >= 0:
            seat[robot_at[parent[hole]]] = hole
            hole = parent[hole]


def label_blocked_lines(
    parent: Ints,
    size: Ints,
    group: Ints,
    robot_at: Ints,
    robots_before: Ints,
    first: Ints,
    length: Ints,
    top_on_line: Bytes,
    bottom_on_line: Bytes,
    fleet: Ints,
    room_above: Ints,
    room_below: Ints,
    home: Ints,
    stuck: Bytes,
) -> None:
    """Correct `home` and `stuck` for the robots on the lines of blocked corridors. `robots_before` is scratch.

    A robot's rank is its place in the fleet, counted from the top of the corridor. If the rank fits in the room
    beyond either end of the line, the robot belongs to the zone there. If not, it is stuck.
    """
    robots_before[0] = 0
    for here in range(len(parent)):
        robots_before[here + 1] = robots_before[here] + (robot_at[here] >= 0)
    for line in range(len(first)):
        start = first[line]
        top = parent[start]
        bottom = start + length[line] - 1
        # Begin with the robots above the line: all but those in the subtree of `start`, and one on the top end.
        rank = fleet[line] - (robots_before[start + size[start]] - robots_before[start])
        if top_on_line[line] and robot_at[top] >= 0:
            rank -= 1
        for step in range(start - top_on_line[line], bottom + bottom_on_line[line]):
            # Only the top end lies outside the run of positions.
            here = top if step < start else step
            robot = robot_at[here]
            if robot < 0:
                continue
            rank += 1
            if room_above[line] < rank <= fleet[line] - room_below[line]:
                stuck[robot] = True
                home[robot] = start + rank - room_above[line] - 1
                continue
            zone = group[top] if rank <= room_above[line] else group[bottom]
            # An end can lie on several lines, and at most one of them takes its robot out of the end's own zone.
            if zone != group[here]:
                home[robot] = zone


def turn_to_least(seated: Ints, bounds: Ints, word: Ints) -> None:
    """For each run (start, stop) in `bounds`, write the least rotation of that run of `seated` into `word`."""
    for run in range(0, len(bounds), 2):
        start = bounds[run]
        count = bounds[run + 1] - start
        best = 0
        rival = 1
        matched = 0
        while rival < count and matched < count:
            ours = seated[start + (best + matched) % count]
            theirs = seated[start + (rival + matched) % count]
            if ours == theirs:
                matched += 1
                continue
            # Every rotation that begins inside the loser's matched stretch loses too.
            if ours < theirs:
                rival += matched + 1
            else:
                best = max(best + matched + 1, rival)
                rival = best + 1
            matched = 0
        for step in range(count):
            word[start + step] = seated[start + (best + step) % count]


def mark_parity(sorted_place: Ints, bounds: Ints, word: Ints) -> None:
    """For each run in `bounds` that takes an odd permutation to sort, exchange the first two of its sorted `word`.

    A run with a repeated colour is left alone. `sorted_place` is used up.
    """
    for run in range(0, len(bounds), 2):
        start = bounds[run]
        odd = False
        repeats = False
        for place in range(start, bounds[run + 1]):
            repeats = repeats or (place > start and word[place] == word[place - 1])
            while sorted_place[place] != place:
                target = sorted_place[place]
                sorted_place[place] = sorted_place[target]
                sorted_place[target] = target
                odd = not odd
        if odd and not repeats:
            word[start], word[start + 1] = word[start + 1], word[start]
