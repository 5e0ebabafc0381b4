"""Cutting the outline of a long section down to the stretch that is looked at, before it is made into an area."""

import numpy as np

from anchorbim.ifc.geometry.placement import Floats

Window = tuple[float, float, float, float]  # x_min, y_min, x_max, y_max
_FEW_SEGMENTS = 60  # up to here, the cut costs more than it saves


def near_window(segments: Floats, window: Window) -> Floats | None:
    """Closed outlines that hold the same area within the window. None if they would not be much shorter.

    `segments` are by segment, end and axis. What is kept is the strip through the window in x or in y.
    """
    if len(segments) <= _FEW_SEGMENTS:
        return None
    first, last = segments[:, 0], segments[:, 1]
    in_strip = (np.maximum(first, last) > window[:2]) & (np.minimum(first, last) < window[2:])
    axis = int(in_strip.sum(axis=0).argmin())
    kept = segments[in_strip[:, axis]]
    if 2 * len(kept) > len(segments):
        return None
    closing = []
    for limit, outwards in ((window[axis], -1), (window[axis + 2], 1)):
        rows, ends = np.nonzero((kept[:, :, axis] - limit) * outwards >= 0)
        if len(rows) % 2:
            return None
        outer, inner = kept[rows, ends], kept[rows, 1 - ends]
        crossings = outer + (inner - outer) * ((limit - outer[:, axis]) / (inner - outer)[:, axis])[:, None]
        crossings[:, axis] = limit
        kept[rows, ends] = crossings
        # Along the side of the strip, the area starts and ends at the crossings in turn.
        closing.append(crossings[crossings[:, 1 - axis].argsort()].reshape(-1, 2, 2))
    return np.concatenate([kept, *closing])
