"""The forces that the failure modes read, as arrays with a row for each load that is verified."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from anchorbim.mechanics.arrays import Flags, Floats, Indices
from anchorbim.mechanics.edges import RowsWanted, is_twisted
from anchorbim.mechanics.forces import Distribution
from anchorbim.mechanics.shapes import length
from anchorbim.mechanics.slots import Slots
from anchorbim.records.case import DesignSituation, Load


class LoadRows(NamedTuple):
    """Products of one size share them, and so do the variants of a case. No array may be changed."""

    of_loads: Sequence[Load]  # all of the case's
    indices: Indices  # of those that are solved and covered
    loads: list[Load]
    situations: tuple[DesignSituation, ...]
    slides: Flags  # the loads that nothing stops in the plate's slots
    takes_shear: Flags  # for each anchor; all do, unless a reading shares the shear in another way
    rows_wanted: RowsWanted
    axial: Floats
    tension: Floats
    shear: Floats
    shear_size: Floats
    total_shear: Floats
    compression: Floats
    inner_lever: Floats
    sustained: Floats

    def with_unit_loads(self, shear: Floats, situation: DesignSituation) -> "LoadRows":
        """Further rows with these shears. The first of them has a centric tension of 1 kN."""
        rows, anchors = shear.shape[:2]
        axial = np.zeros((rows, anchors))
        axial[0] = 1 / anchors
        nothing, lasting = np.zeros(rows), max((load.sustained for load in self.loads), default=1.0)
        return self._replace(
            situations=self.situations + (situation,) * rows,
            axial=np.concatenate([self.axial, axial]),
            tension=np.concatenate([self.tension, axial]),
            shear=np.concatenate([self.shear, shear]),
            shear_size=np.concatenate([self.shear_size, length(shear)]),
            total_shear=np.concatenate([self.total_shear, shear.sum(axis=1)]),
            compression=np.concatenate([self.compression, nothing]),
            inner_lever=np.concatenate([self.inner_lever, nothing]),
            sustained=np.concatenate([self.sustained, nothing + lasting]),
        )


def load_rows(
    of_loads: Sequence[Load], forces: Distribution, covered: Sequence[DesignSituation], slots: Slots | None
) -> LoadRows:
    solved = forces.solved.tolist()
    chosen = [index for index, load in enumerate(of_loads) if solved[index] and load.situation in covered]
    indices, loads = np.array(chosen, dtype=np.intp), [of_loads[index] for index in chosen]
    rows = indices if len(loads) < len(of_loads) else slice(None)
    axial, shear = forces.axial[rows], forces.shear[rows]
    if slots and slots.holds_plate:
        (shear, slides), wanted = slots.distribute(shear), RowsWanted(uneven=slots)
    else:
        slides, wanted = np.zeros(len(loads), dtype=bool), RowsWanted(twisted=bool(is_twisted(shear).any()))
    return LoadRows(
        of_loads=of_loads,
        indices=indices,
        loads=loads,
        situations=tuple([load.situation for load in loads]),
        slides=slides,
        takes_shear=np.ones(axial.shape[1], dtype=bool),
        rows_wanted=wanted,
        axial=axial,
        tension=np.maximum(axial, 0),
        shear=shear,
        shear_size=length(shear),
        total_shear=shear.sum(axis=1),
        compression=forces.compression[rows],
        inner_lever=forces.lever[rows],
        sustained=np.array([load.sustained for load in loads], dtype=float),
    )
