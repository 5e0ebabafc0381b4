"""The types of arrays, and two things that numpy lacks for them."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]


def distinct_rows(values: Floats | Indices | Flags) -> tuple[Indices, Indices]:
    """The first of each set of equal rows, and the set of each row. There must be a row."""
    rows = np.ascontiguousarray(values).reshape(len(values), -1)
    _, first, inverse = np.unique(rows.view(f"V{rows[0].nbytes}").ravel(), return_index=True, return_inverse=True)
    return first, inverse


def ranges(firsts: Indices, counts: Indices) -> tuple[Indices, Indices]:
    """Several ranges of numbers in a row: for each number, the range that it is in, and the number itself."""
    owners = np.arange(len(counts)).repeat(counts)
    return owners, np.arange(len(owners)) + (firsts - counts.cumsum() + counts)[owners]
