"""The types of arrays, and what numpy lacks for them."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

TIE = 1 - 1e-9  # times the largest value; one above this differs from it only by rounding


def distinct_rows(values: Floats | Indices | Flags) -> tuple[Indices, Indices]:
    """The first of each set of equal rows, and the set of each row. There must be a row."""
    rows = np.ascontiguousarray(values).reshape(len(values), -1)
    _, first, inverse = np.unique(rows.view(f"V{rows[0].nbytes}").ravel(), return_index=True, return_inverse=True)
    return first, inverse


def first_largest(values: Floats, axis: int) -> Indices:
    """Where the largest lies along the axis, or the first of those that tie. The largest may not be negative."""
    return np.asarray((values >= values.max(axis=axis, keepdims=True) * TIE).argmax(axis=axis))


def ranges(firsts: Indices, counts: Indices) -> tuple[Indices, Indices]:
    """Several ranges of numbers in a row: for each number, the range that it is in, and the number itself."""
    owners = np.arange(len(counts)).repeat(counts)
    return owners, np.arange(len(owners)) + (firsts - counts.cumsum() + counts)[owners]
