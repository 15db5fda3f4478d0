"""The graphs that the paper's bounds are built on. Vertices are numbered from 0, and have coordinates to draw by.

Each is made in time linear in its size.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from unjam._errors import InputError
from unjam._graph.arrays import AnyArray, Floats
from unjam._graph.fleet import whole_number
from unjam._graph.layout import Layout
from unjam._wording import quoted


def star(leaves: int) -> Layout:
    """Make the star: vertex 0 joined to `leaves` others.

    Returns
    -------
    Layout
        Full of robots, it needs about half as many new edges as it has leaves: the paper's lower bound.

    References
    ----------
    Dhar, Hota, Kolay, Nyati and Prasad, arXiv 2506.18755, Section 7.3.

    Examples
    --------
    >>> star(3).vertices
    (0, 1, 2, 3)
    """
    return _spider(whole_number(leaves, "the number of leaves", 1), 1)


def z_graph(alpha: int, beta: int) -> Layout:
    """Make Z(alpha, beta): 2 beta + 1 paths of alpha + 1 edges from vertex 0.

    Returns
    -------
    Layout
        Full of robots, it cannot be repaired with `alpha` new vertices and `beta` new edges.

    References
    ----------
    Dhar, Hota, Kolay, Nyati and Prasad, arXiv 2506.18755, Section 7.4.

    Examples
    --------
    >>> len(z_graph(alpha=1, beta=2))
    11
    """
    return _spider(2 * whole_number(beta, "beta", 0) + 1, whole_number(alpha, "alpha", 0) + 1)


def waiting_cycle(length: int) -> Layout:
    """Make a cycle on the vertices 1 to `length`, with the waiting vertex 0 joined to vertex 1.

    Returns
    -------
    Layout
        With rotations it takes `length` robots: one steps aside while the others turn.

    References
    ----------
    Dhar, Hota, Kolay, Nyati and Prasad, arXiv 2506.18755, Section 7.3.

    Examples
    --------
    >>> from unjam import check
    >>> check(waiting_cycle(5)).capacity
    5
    """
    ring = np.arange(1, whole_number(length, "the length of a cycle", 3) + 1)
    corners = _polygon(len(ring))
    return Layout.from_edges(np.vstack([[0, 1], _ring_edges(ring)]), coordinates=np.vstack([[-1, 0], corners]))


def odd_cactus(lengths: Sequence[int]) -> Layout:
    """Make a chain of cycles of odd `lengths`, each sharing a vertex with the next.

    Returns
    -------
    Layout
        Full of robots, two or more such cycles allow exactly half of all arrangements.

    References
    ----------
    Dhar, Hota, Kolay, Nyati and Prasad, arXiv 2506.18755, Section 7.2.

    Examples
    --------
    >>> from unjam import count_classes
    >>> count_classes(odd_cactus([3, 5]), 7)
    2
    """
    if not np.iterable(lengths) or not len(lengths):
        raise InputError(f"an odd cactus takes the lengths of its cycles, such as [3, 5], not {quoted(lengths)}")
    edges, coordinates = [], [np.zeros((1, 2))]
    joint, joint_place, count = 0, np.zeros(2), 1
    for number, length in enumerate(lengths):
        if whole_number(length, "the length of a cycle", 3) % 2 == 0:
            raise InputError(f"the cycles of an odd cactus have odd lengths, not {length}")
        ring = np.array([joint, *range(count, count + length - 1)])
        # Every other cycle is mirrored, which keeps the chain level.
        corners = joint_place + _polygon(length) * (1, (-1) ** number)
        edges.append(_ring_edges(ring))
        coordinates.append(corners[1:])
        joint, joint_place, count = ring[length // 2], corners[length // 2], count + length - 1
    return Layout.from_edges(np.vstack(edges), coordinates=np.vstack(coordinates))


def _spider(legs: int, leg_length: int) -> Layout:
    leg, step = np.divmod(np.arange(legs * leg_length), leg_length)
    vertices = np.arange(1, len(leg) + 1)
    angle = 2 * np.pi * leg / legs
    places = np.column_stack([np.cos(angle), np.sin(angle)]) * (step[:, None] + 1)
    edges = np.column_stack([np.where(step == 0, 0, vertices - 1), vertices])
    return Layout.from_edges(edges, coordinates=np.vstack([[0, 0], places]).round(6))


def _ring_edges(ring: AnyArray) -> AnyArray:
    return np.column_stack([ring, np.roll(ring, -1)])


def _polygon(corners: int) -> Floats:
    """A regular polygon with sides of length 1, whose leftmost corner is the first, at the origin."""
    angle = 2 * np.pi * np.arange(corners) / corners
    polygon: Floats = np.column_stack([1 - np.cos(angle), np.sin(angle)]) / (2 * np.sin(np.pi / corners))
    return polygon.round(6)
