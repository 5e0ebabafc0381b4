"""Solving the plate's equations ring by ring, from its sides inward to the walls.

A ring holds the nodes that are equally many elements away from the walls. It touches only the two rings beside it, so
each step needs a small matrix.
"""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, blas, lapack

from anchorbim.mechanics.arrays import Floats, Indices

_NOT_JOINED = "a part of the plate is not joined to the member"


class Entries(NamedTuple):
    """Of a sparse matrix. The indices are broadcast against each other, and entries in one place add up."""

    rows: Indices
    columns: Indices
    values: Floats


class Rings:
    """The outermost ring comes first in `nodes`. `numbers` are those of each node's values. Raises `LinAlgError`."""

    def __init__(self, triangles: Indices, feet: Indices) -> None:
        count = triangles.max() + 1
        is_beside = np.zeros((count, count), dtype=bool)
        is_beside[triangles[:, :, None], triangles[:, None]] = True
        is_left, rings, reached = np.ones(count, dtype=bool), [], feet
        while len(reached):
            rings.append(reached)
            is_left[reached] = False
            reached = (is_beside[reached].any(axis=0) & is_left).nonzero()[0]
        if is_left.any():
            raise LinAlgError(_NOT_JOINED)
        self.nodes: Indices = np.concatenate(rings[::-1])
        self.numbers: Indices = 3 * self.nodes.argsort()[:, None] + np.arange(3)
        self.sizes: Indices = np.array([3 * len(ring) for ring in reversed(rings)])


class Factors:
    """The Cholesky factors of the stiffness, with some unit loads carried through them. Raises `LinAlgError`.

    `loads` has a row for each unit load. It is quickest if those on the outer rings come first, since a load takes no
    part in the rings outside it. `flexibility` is how far each unit load moves the place of each other one.
    """

    def __init__(self, rings: Rings, stiffness: Sequence[Entries], loads: Entries) -> None:
        panels = _panels(rings.sizes, stiffness, loads)
        flexibility = np.zeros((len(panels[-1].loads),) * 2)
        self._rings: list[tuple[Floats, Floats]] = []
        for panel, inner in zip_longest(panels, panels[1:]):
            factor, fault = lapack.dpotrf(panel.own.T, lower=1, overwrite_a=1)
            if fault:
                raise LinAlgError(_NOT_JOINED)
            inverse = lapack.dtrtri(factor, lower=1, overwrite_c=1)[0]  # quicker than solving with the factor
            carried = blas.dtrmm(1.0, inverse, panel.beyond.T, lower=1, overwrite_b=1)
            self._rings.append((inverse, carried))
            count = len(panel.loads)
            of_inner, of_loads = carried[:, :-count], carried[:, -count:]
            flexibility[:count, :count] += blas.dsyrk(1.0, of_loads, trans=1).T  # only its lower half
            if inner:  # it takes over this ring's stiffness and loads
                blas.dsyrk(-1.0, of_inner, 1.0, inner.own.T, trans=1, lower=1, overwrite_c=1)
                blas.dgemm(-1.0, of_inner, of_loads, 1.0, inner.loads[:count].T, trans_a=1, overwrite_c=1)
        self.flexibility: Floats = flexibility + flexibility.T
        np.fill_diagonal(self.flexibility, flexibility.diagonal())

    def values(self, forces: Floats) -> Floats:
        """Those of the nodes, for each column of `forces`, which are multiples of the unit loads."""
        found = [forces[:0]]
        for inverse, carried in reversed(self._rings):
            known = np.concatenate([-found[-1], forces[: carried.shape[1] - len(found[-1])]])
            found.append(inverse.T @ (carried @ known))
        return np.concatenate(found[::-1])


class _Panel(NamedTuple):
    """The columns of one ring. Each part lies in one piece, so BLAS can change it in place."""

    own: Floats  # the rows of the same ring
    beyond: Floats  # those of the next ring, and then `loads`
    loads: Floats  # up to the last that acts on this ring or outside it


def _panels(sizes: Indices, stiffness: Sequence[Entries], loads: Entries) -> list[_Panel]:
    """They lie one after the other in one array. Before each is a spare row, for the entries of the ring outside."""
    ring_of, firsts = np.arange(len(sizes)).repeat(sizes), sizes.cumsum() - sizes
    last_loads = np.zeros(len(sizes), dtype=int)
    np.maximum.at(last_loads, ring_of[loads.columns], loads.rows)
    first_loads = 1 + sizes + np.append(sizes[1:], 0)
    heights = first_loads + np.maximum.accumulate(last_loads) + 1
    ends = (heights * sizes).cumsum()
    tops = (ends - heights * sizes - firsts)[ring_of] + np.arange(len(ring_of))  # where each column begins
    widths, spare_rows = sizes[ring_of], firsts[ring_of] - 1
    places = [tops[at] + widths[at] * np.maximum(rows - spare_rows[at], 0) for rows, at, _ in stiffness]
    places.append(tops[loads.columns] + widths[loads.columns] * (first_loads[ring_of[loads.columns]] + loads.rows))
    values = [each.values for each in (*stiffness, loads)]
    flat: Any = np.bincount(np.concatenate(places, axis=None), np.concatenate(values, axis=None), ends[-1])
    panels = []
    for size, first_load, height, end in np.array([sizes, first_loads, heights, ends]).T.tolist():
        rows = flat[end - height * size : end].reshape(height, size)
        panels.append(_Panel(rows[1 : 1 + size], rows[1 + size :], rows[first_load:]))
    return panels
