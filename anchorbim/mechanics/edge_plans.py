"""The breakouts towards an edge as seen from above, and what openings and notches take from them."""

from typing import NamedTuple

import numpy as np
import shapely

from anchorbim.mechanics.arrays import Floats, Indices
from anchorbim.mechanics.face import Face
from anchorbim.mechanics.fronts import SPREAD
from anchorbim.mechanics.shapes import GRID

_CLEAR = 0.01  # mm; shapes that only touch are moved this far apart
_LEAST_SOLID = 0.05  # of a breakout, however many holes it has
_OFF_THE_GRID = 10 * GRID  # mm; an opening that reaches no further into a breakout only touches it


def _arc_within_flank() -> Floats:
    """A quarter circle in steps of 10°, from straight ahead to the breakout's flank: sideways and ahead (rows)."""
    angles = np.linspace(0, np.pi / 2, 10)
    sideways, ahead = np.sin(angles), np.cos(angles)
    beyond = sideways - SPREAD * ahead
    return np.array([[*each[beyond < 0], np.interp(0, beyond, each)] for each in (sideways, ahead)])


_ARC = _arc_within_flank()


class Plans(NamedTuple):
    """Each row's plan has two flanks. Arrays with two rows have that of its first anchor and that of its last.

    Points and directions are complex numbers.
    """

    roots: np.ndarray  # where the flanks start: at the end anchors, moved up to the row's foremost one
    normal: np.ndarray
    c1: Floats
    c2: Floats

    def chosen(self, rows: Indices | list[int]) -> "Plans":
        return Plans(*(each.take(rows, axis=-1) for each in self))

    def shapes(self) -> np.ndarray:
        """The polygons, before they are cut to the concrete."""
        sideways, ahead = self._flanks()
        return self._hulls(sideways, ahead)

    def solid(self, face: Face, widths: Floats) -> Floats:
        """The share of each plan that no opening takes. `widths` are those of the breakouts on the side face.

        An opening within c1 of the row is the weaker edge, and has its own rows. One further off takes its area.
        """
        flanks, arcs = self._flanks(), self._arcs()
        beyond_c1 = self._placed(*(np.concatenate([flank, arc]) for flank, arc in zip(flanks, arcs, strict=True)))
        corners = beyond_c1[1:].reshape(len(beyond_c1) - 1, -1)
        lost = face.in_voids.of(corners.real, corners.imag).reshape(2, -1).sum(axis=0)
        length = np.abs(self.roots[1] - self.roots[0])
        areas = length * self.c1 + (self.c2 * (self.c1 - self.c2 / (2 * SPREAD))).sum(axis=0)
        solid = 1 - lost * (lost > _OFF_THE_GRID * self.c1) / areas
        if face.small_holes:
            within_c1 = self._hulls(
                *(np.concatenate([flank[:1], arc]) for flank, arc in zip(flanks, arcs, strict=True))
            )
            solid *= np.maximum(1 - _widths_of_holes(face, within_c1) / widths, _LEAST_SOLID)
        return solid

    def _flanks(self) -> tuple[Floats, Floats]:
        """From the root out to the edge, how far sideways and ahead the corners lie. By corner, flank and row."""
        sideways, ahead = np.zeros((2, 3, *self.c2.shape))
        sideways[1:], ahead[1], ahead[2] = self.c2, self.c2 / SPREAD, self.c1
        return sideways, ahead

    def _arcs(self) -> tuple[Floats, Floats]:
        """Likewise, the way back from the edge to the flank at a distance of c1 from the root, kept within the plan."""
        radius, (sideways, ahead) = self.c1 + _CLEAR, _ARC
        at_edge = radius * np.interp(self.c1 / radius, ahead[::-1], sideways[::-1])
        at_side = radius * np.interp(self.c2 / radius, sideways, ahead)
        out = np.minimum(np.maximum(sideways[:, None, None] * radius, at_edge), self.c2)
        up = np.minimum(np.maximum(ahead[:, None, None] * radius, at_side), self.c1)
        return np.concatenate([out, out[-1:]]), np.concatenate([up, out[-1:] / SPREAD])

    def _placed(self, sideways: Floats, ahead: Floats) -> np.ndarray:
        return self.roots + (ahead + sideways * np.array([[-1j], [1j]])) * self.normal

    def _hulls(self, sideways: Floats, ahead: Floats) -> np.ndarray:
        corners = self._placed(sideways, ahead).reshape(2 * len(ahead), -1).T
        return np.asarray(shapely.convex_hull(shapely.linestrings(np.stack([corners.real, corners.imag], axis=-1))))


def _widths_of_holes(face: Face, within_c1: np.ndarray) -> Floats:
    """A small hole near the row is no edge, but the crack runs through it: it takes its width from the breakout."""
    holes, smallness = map(np.array, zip(*face.small_holes, strict=True))
    row, hole = shapely.STRtree(holes).query(within_c1, "intersects")
    # Most holes lie wholly inside, and need no cutting.
    common = holes[hole]
    shapely.prepare(within_c1)
    is_cut = ~shapely.contains_properly(within_c1[row], common)
    common[is_cut] = shapely.intersection(within_c1[row[is_cut]], common[is_cut])
    diameters = np.sqrt(4 / np.pi * shapely.area(common))
    return np.bincount(row, np.maximum(diameters - _CLEAR, 0) * smallness[hole], len(within_c1)).astype(float)
