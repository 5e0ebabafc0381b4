"""The types of arrays, and finding their equal rows."""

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
