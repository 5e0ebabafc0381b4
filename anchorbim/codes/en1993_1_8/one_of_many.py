"""The working of one T-stub or one hole, out of a calculation that was made for all of them at once."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from anchorbim.codes.modes import PerLoad, Working


def working_of_one(of_all: Working, place: tuple[int, ...], anchors: Sequence[int]) -> Working:
    """`place` has an index for each axis to which the values broadcast."""
    return replace(of_all, factors={name: _at(value, place) for name, value in of_all.factors.items()}, anchors=anchors)


def _at(value: PerLoad, place: tuple[int, ...]) -> float:
    if not isinstance(value, np.ndarray):
        return float(value)
    own_axes = place[len(place) - value.ndim :]
    return value.item(*[index if size > 1 else 0 for index, size in zip(own_axes, value.shape, strict=True)])
