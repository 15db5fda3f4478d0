"""Array types shared by the kernels and their callers, and operations that NumPy lacks or does slowly."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

Ints: TypeAlias = "NDArray[np.int32]"
Longs: TypeAlias = "NDArray[np.int64]"
Bytes: TypeAlias = "NDArray[np.uint8]"
Bools: TypeAlias = "NDArray[np.bool_]"
Floats: TypeAlias = "NDArray[np.float64]"
AnyArray: TypeAlias = "NDArray[Any]"

# Kernels count in 32 bits, and a label may be as large as twice the number of vertices.
MAX_VERTICES = 1_000_000_000
MAX_EDGES = 1_000_000_000


def ints(values: Any) -> Ints:
    """The values as the contiguous 32-bit array that kernels take; no copy if they already are one."""
    return np.ascontiguousarray(values, dtype=np.int32)


def int_rows(count: int, length: int) -> list[Ints]:
    """Several unfilled arrays from one block. NumPy asks for huge pages from 4 MB up, which saves most page faults."""
    return list(np.empty((count, length), np.int32))


def distinct(values: AnyArray) -> AnyArray:
    """In increasing order. Recent versions of `np.unique` hash, which is many times slower on integers."""
    ordered = np.sort(values, axis=None)
    return np.delete(ordered, np.flatnonzero(ordered[1:] == ordered[:-1]))


def are_in_sorted(values: AnyArray, ordered: AnyArray) -> Bools:
    if not len(ordered):
        return np.zeros(len(values), np.bool_)
    return np.equal(ordered.take(np.searchsorted(ordered, values), mode="clip"), values)


def ranges(starts: AnyArray, counts: AnyArray) -> AnyArray:
    """One range after another.

    >>> ranges(np.array([10, 5]), np.array([2, 3])).tolist()
    [10, 11, 5, 6, 7]
    """
    return np.asarray(np.arange(counts.sum()) + np.repeat(starts - (np.cumsum(counts) - counts), counts))
