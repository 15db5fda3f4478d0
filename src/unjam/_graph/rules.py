"""A site's own rules, as values in the user's vertex names. `_rules` gives them their meaning."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Set
from dataclasses import KW_ONLY, dataclass, replace
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from unjam._errors import InputError
from unjam._graph.names import Vertex
from unjam._wording import listed, quoted, show

Lane: TypeAlias = tuple[Vertex, Vertex]


@dataclass(frozen=True)
class Mutex:
    """Vertices and lanes that one robot at a time may be on. Iterating over it gives the vertices.

    Attributes
    ----------
    vertices
        A robot holds the mutex while it stands on one of these, or drives to or from one.
    lanes
        Pairs (from, to), held while driving along them. A two-way lane is listed once in each direction.
    name, kind
        What messages call it, such as ``"A"`` and ``"lift"``.
    """

    vertices: Collection[Vertex] = ()
    lanes: Collection[Lane] = ()
    name: str = ""
    kind: str = "mutex"

    def __post_init__(self) -> None:
        _set(self, vertices=_names(self.vertices, "a mutex"), lanes=_rows(self.lanes, 2, "the lanes of a mutex"))

    def __iter__(self) -> Iterator[Vertex]:
        return iter(self.vertices)

    def __len__(self) -> int:
        return len(self.vertices)

    def __contains__(self, vertex: object) -> bool:
        return vertex in self.vertices

    def __bool__(self) -> bool:
        return bool(self.vertices or self.lanes)

    def __str__(self) -> str:
        return _title(self.kind, self.name, self.vertices, self.lanes)


@dataclass(frozen=True)
class SameDirection:
    """Vertices and lanes that robots may be on together only if they entered alike.

    Attributes
    ----------
    vertices, lanes, name
        As for a `Mutex`.
    entries
        Triples (from, to, label). A robot's direction is the label of the first lane that it takes into or inside
        the block. A lane that is not listed is a direction of its own.
    """

    vertices: Collection[Vertex] = ()
    lanes: Collection[Lane] = ()
    name: str = ""
    entries: Collection[tuple[Vertex, Vertex, str]] = ()

    def __post_init__(self) -> None:
        what = "a same-direction block"
        _set(self, vertices=_names(self.vertices, what), lanes=_rows(self.lanes, 2, f"the lanes of {what}"))
        _set(self, entries=_rows(self.entries, 3, f"the entries of {what}"))

    def __str__(self) -> str:
        return _title("same-direction block", self.name, self.vertices, self.lanes)


@dataclass(frozen=True)
class Rules:
    """What a site allows beyond its graph. Under any rules, robots reserve before they move: there are no rotations.

    Attributes
    ----------
    mutexes
        Each a `Mutex`, or a plain collection of vertices. They may overlap.
    no_stop
        Vertices that are driven through and never waited on.
    closed
        Vertices that nobody enters. A robot that starts on one stays there.
    stations
        Where trips start and end. None means every vertex on which a robot may stop.
    parking
        Where an idle robot may stay for ever. None means every station.
    radius
        In metres. Two robots on one floor stay twice this far apart, standing or passing.
    same_direction
        Each a `SameDirection`.
    vehicle_length
        In metres. A standing robot still holds the lane that it came by, and all that lies under its tail.
    lane_lengths
        Triples (from, to, metres), or a mapping from pairs, for lanes that are not as long as they are drawn.
    parking_spots
        The vertices that the file marks for parking. They bind nobody unless they are given as `parking`.

    Examples
    --------
    >>> rules = Rules(mutexes=[["lift_1", "lift_2"]], closed=["bay"])
    >>> [list(mutex) for mutex in rules.mutexes]
    [['lift_1', 'lift_2']]
    """

    mutexes: Collection[Any] = ()
    no_stop: Collection[Vertex] = ()
    closed: Collection[Vertex] = ()
    stations: Collection[Vertex] | None = None
    parking: Collection[Vertex] | None = None
    radius: float | None = None
    _: KW_ONLY
    same_direction: Collection[SameDirection] = ()
    vehicle_length: float | None = None
    lane_lengths: Collection[Any] = ()
    parking_spots: Collection[Vertex] = ()

    def __post_init__(self) -> None:
        mutexes = (each if isinstance(each, Mutex) else Mutex(each) for each in _items(self.mutexes, "the mutexes"))
        blocks = _items(self.same_direction, "the same-direction blocks")
        lengths = self.lane_lengths
        if isinstance(lengths, Mapping):
            lengths = [(*_items(lane, "a lane"), metres) for lane, metres in lengths.items()]
        _set(
            self,
            mutexes=tuple(mutexes),
            no_stop=_names(self.no_stop, "the no-stop vertices"),
            closed=_names(self.closed, "the closed vertices"),
            stations=None if self.stations is None else _names(self.stations, "the stations"),
            parking=None if self.parking is None else _names(self.parking, "the parking places"),
            radius=None if self.radius is None else _metres(self.radius, "the radius"),
            same_direction=tuple(each if isinstance(each, SameDirection) else SameDirection(each) for each in blocks),
            vehicle_length=None if self.vehicle_length is None else _metres(self.vehicle_length, "the vehicle length"),
            lane_lengths=tuple(
                (tail, head, _metres(metres, "the length of a lane"))
                for tail, head, metres in _rows(lengths, 3, "the lane lengths")
            ),
            parking_spots=_names(self.parking_spots, "the parking spots"),
        )


def restricted(rules: Rules, is_kept: Callable[[Vertex], bool]) -> Rules:
    """The rules of a layout that has been cut down to some of its vertices."""

    def vertices(names: Iterable[Vertex]) -> list[Vertex]:
        return list(filter(is_kept, names))

    def lanes(rows: Iterable[Any]) -> list[Any]:
        return [row for row in rows if is_kept(row[0]) and is_kept(row[1])]

    mutexes = [replace(each, vertices=vertices(each), lanes=lanes(each.lanes)) for each in rules.mutexes]
    blocks = [
        replace(each, vertices=vertices(each.vertices), lanes=lanes(each.lanes), entries=lanes(each.entries))
        for each in rules.same_direction
    ]
    return replace(
        rules,
        mutexes=[mutex for mutex in mutexes if mutex],
        no_stop=vertices(rules.no_stop),
        closed=vertices(rules.closed),
        stations=None if rules.stations is None else vertices(rules.stations),
        parking=None if rules.parking is None else vertices(rules.parking),
        same_direction=[block for block in blocks if block.vertices or block.lanes],
        lane_lengths=lanes(rules.lane_lengths),
        parking_spots=vertices(rules.parking_spots),
    )


def _title(kind: str, name: str, vertices: Collection[Vertex], lanes: Collection[Lane]) -> str:
    if str(name).casefold() == kind.casefold():
        return f'{kind} "{show(name)}"'
    if str(name).casefold().startswith(kind.casefold()):
        return show(name)
    if name:
        return f"{kind} {show(name)}"
    return f"{kind} on {listed([*vertices, *(f'the lane from {tail} to {head}' for tail, head in lanes)], 3)}"


def _set(value: object, **fields: object) -> None:
    for name, field in fields.items():
        object.__setattr__(value, name, field)


def _items(values: Any, what: str) -> list[Any]:
    # A string would be misread as its letters.
    if isinstance(values, str | bytes) or not np.iterable(values):
        raise InputError(f"{what} must be a collection, such as a list, not {quoted(values)}")
    if isinstance(values, np.ndarray):
        return list(values.tolist())
    # Sets have no order, and the same rules must give the same answers in every run.
    return sorted(values, key=repr) if isinstance(values, Set) else list(values)


def _name(value: Any) -> Vertex:
    return tuple(map(_name, value)) if isinstance(value, list | np.ndarray) else value


def _names(values: Any, what: str) -> tuple[Vertex, ...]:
    try:
        return tuple(dict.fromkeys(map(_name, _items(values, what))))
    except TypeError as error:
        raise InputError(f"{what} must hold vertices: {error}") from None


def _rows(values: Any, width: int, what: str) -> tuple[Any, ...]:
    rows = tuple(tuple(map(_name, _items(row, f"each of {what}"))) for row in _items(values, what))
    if any(len(row) != width for row in rows):
        raise InputError(f"each of {what} must have {width} entries, beginning with from and to")
    return _names(rows, what)


def _metres(value: Any, what: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) < math.inf:
        raise InputError(f"{what} must be a number of metres, 0 or more, not {quoted(value)}")
    return float(value)
