"""Checks the arguments of `augment` that describe what may be built."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from unjam._errors import InputError
from unjam._graph import inner
from unjam._graph.arrays import Bools, Floats, Ints
from unjam._graph.fleet import MAX_AMOUNT, amount
from unjam._graph.layout import Layout
from unjam._graph.names import MISSING, CellNames, Vertex, _as_cell
from unjam._repair.common.lanes import lane_array
from unjam._wording import quoted, show

Candidates: TypeAlias = "Iterable[Any] | Mapping[tuple[Vertex, Vertex], float]"

# Costs further apart than this are beyond the precision of the solver, which could then call a wrong answer optimal.
_COST_RATIO = 1e9


def candidate_lanes(layout: Layout, candidates: Candidates) -> tuple[Ints, Floats]:
    """The ends of each candidate as indices, and its cost."""
    if isinstance(candidates, str | bytes) or not np.iterable(candidates):
        raise InputError(f"candidates must be pairs (u, v) or triples (u, v, cost), not {type(candidates).__name__}")
    if isinstance(candidates, Mapping):
        rows = [(*_fields(pair, (2,)), cost) for pair, cost in candidates.items()]
    else:
        rows = [_fields(row, (2, 3)) for row in candidates]
    if len(set(map(len, rows))) > 1:
        raise InputError("some candidates have a cost and some have none")
    lanes = lane_array(np.column_stack([inner.names(layout).indices([row[end] for row in rows]) for end in (0, 1)]))
    for row, end in np.argwhere(lanes == MISSING).tolist():
        lanes[row, end] = _end(layout, rows[row], rows[row][end])
    for row in np.flatnonzero(lanes[:, 0] == lanes[:, 1])[:1]:
        raise InputError(f"{_title(rows[row])} joins a vertex to itself")
    costs = np.array([_cost(row) if len(row) > 2 else 1 for row in rows], np.float64)
    if costs.max(initial=0) > _COST_RATIO * costs[costs > 0].min(initial=math.inf):
        raise InputError(f"the costs differ by a factor of more than {_COST_RATIO:g}; leave out the dearest candidates")
    return lanes, costs


def _fields(row: Any, lengths: tuple[int, ...]) -> tuple[Any, ...]:
    is_row = isinstance(row, tuple) or (np.iterable(row) and not isinstance(row, str | bytes | Mapping))
    fields = tuple(row) if is_row else ()
    if len(fields) not in lengths:
        forms = "a pair (u, v) or a triple (u, v, cost)" if 3 in lengths else "a pair (u, v)"
        raise InputError(f"a candidate is {forms}, not {quoted(row)}")
    return fields


def _end(layout: Layout, row: tuple[Any, ...], name: Vertex) -> int:
    # An array of triples holds its vertex numbers as floats.
    index = inner.names(layout).index(int(name) if isinstance(name, np.floating) and name.is_integer() else name)
    if index == MISSING:
        raise InputError(f"in {_title(row)}, {show(name)} {inner.names(layout).why_missing(name)}")
    return index


def _cost(row: tuple[Any, ...]) -> float:
    """There may be a million, so the usual ones are passed before any words are made."""
    if type(cost := row[2]) in (int, float) and 0 <= cost < MAX_AMOUNT:
        return float(cost)
    return amount(cost, f"the cost of {_title(row)}", may_be_zero=True)


def _title(row: tuple[Any, ...]) -> str:
    return f"the candidate from {show(row[0])} to {show(row[1])}"


def protected_cells(grid: CellNames, protect: Any) -> Bools:
    """From a boolean mask of the map's shape, or from cells (x, y)."""
    if isinstance(protect, np.ndarray) and protect.dtype == np.bool_:
        if protect.shape != grid.free.shape:
            raise InputError(f"the mask of protected cells has the shape {protect.shape}, not {grid.free.shape}")
        return protect
    if isinstance(protect, str | bytes) or not np.iterable(protect):
        raise InputError(f"protect must be cells (x, y) or a boolean mask, not {type(protect).__name__}")
    mask = np.zeros(grid.free.shape, np.bool_)
    for name in protect:
        if (cell := _as_cell(name)) is None or not grid._inside(*cell):
            raise InputError(f"the protected cell {show(name)} {grid.why_missing(name)}")
        mask[cell[1], cell[0]] = True
    return mask
