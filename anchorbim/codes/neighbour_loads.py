"""A neighbour's anchors and forces, made ready for the failure modes."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.codes.pairing import Pairing
from anchorbim.errors import InputError
from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.shapes import polygon
from anchorbim.records.case import Neighbour


@dataclass(frozen=True)
class NeighbourLoads:
    """A neighbour, and which of its loads act together with each of ours."""

    id: str
    anchors: Floats
    h_ef: float
    plate: shapely.Polygon | None  # where it bears on the concrete
    tension: Floats  # for each of its loads and anchors
    shear: Floats
    compression: Floats  # under its plate, for each of its loads
    pairing: Pairing
    known: bool  # it has loads, and they are not in doubt

    def worst(self, values: Floats) -> Floats:
        """For each of our loads, the largest of `values` (a row for each of its loads) that can act with it."""
        return self.pairing.largest(values)


def neighbour_loads(neighbour: Neighbour, index: int, concrete: BaseGeometry, pairing: Pairing) -> NeighbourLoads:
    """`index` is its place among the case's neighbours."""
    anchors = np.array(neighbour.anchors, dtype=float)
    if not shapely.contains_xy(concrete, anchors[:, 0], anchors[:, 1]).all():
        raise InputError(f"neighbours[{index}].anchors: a point lies outside the concrete")
    forces = np.array([load.forces for load in neighbour.loads], dtype=float).reshape(-1, len(anchors), 3)
    return NeighbourLoads(
        id=neighbour.id,
        anchors=anchors,
        h_ef=neighbour.h_ef,
        plate=polygon(neighbour.plate, f"neighbours[{index}].plate") if neighbour.plate else None,
        tension=np.maximum(forces[:, :, 0], 0),
        shear=forces[:, :, 1:],
        compression=np.array([load.compression for load in neighbour.loads], dtype=float),
        pairing=pairing,
        known=bool(neighbour.loads) and not neighbour.in_doubt,
    )
