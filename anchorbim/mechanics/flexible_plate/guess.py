"""A quick guess at the springs that act under each load. It changes how soon the contact is solved, but no result.

It is made by Peaceman-Rachford splitting, which takes turns at the plate's equilibrium and at the forces' signs. The
anchors' stiffness belongs to the second turn, so stiff and soft anchors share one matrix. Single precision is enough.
"""

import numpy as np
from scipy.linalg import lapack

from anchorbim.mechanics.arrays import Flags, Floats

# Tuned on random plates, for the fewest Newton steps afterwards.
_ROUNDS = 26
_ON_CONCRETE, _ON_ANCHORS = 8.0, 0.8  # factors on the penalty for a force of the wrong sign


class Guess:
    """The anchors come first among the points. `bed` is the stiffness of the concrete at each of the others."""

    def __init__(self, flexibility: Floats, levers: Floats, bed: Floats) -> None:
        count, anchors, give = len(levers), len(levers) - len(bed), len(bed) / bed.sum()
        self._penalties = _ON_ANCHORS * np.sqrt((flexibility.diagonal()[:anchors] + give) * give)
        # The forces are scaled so that each has a penalty of 1, and acts in the positive sense.
        scale = np.concatenate([self._penalties**-0.5, -np.sqrt(bed / _ON_CONCRETE)]).astype(np.float32)
        matrix = flexibility.astype(np.float32) * scale * scale[:, None]
        scaled = levers.astype(np.float32) * scale[:, None]
        matrix.flat[:: count + 1] += 1 + (np.arange(count) >= anchors) / _ON_CONCRETE
        root = lapack.strtri(lapack.spotrf(matrix.T, lower=1, overwrite_a=1)[0], lower=1, overwrite_c=1)[0]
        inverse = root.T @ root
        # The forces in equilibrium that lie nearest to given ones follow from those, and from the load.
        moved = inverse @ scaled
        self._of_loads = lapack.sposv(scaled.T @ moved, moved.T)[1]
        self._mirror = 2 * (inverse - moved @ self._of_loads)
        self._mirror.flat[:: count + 1] -= 1

    def acting(self, loads: Floats, anchor: float) -> Flags:
        """`anchor` is the stiffness of each anchor. Each turn mirrors the forces in the nearest ones that suit it."""
        forces = loads.astype(np.float32) @ self._of_loads
        of_loads, kept = 2 * forces, np.ones_like(forces)
        kept[:, : len(self._penalties)] = 1 - 2 / (1 + anchor * self._penalties)
        for _ in range(_ROUNDS):
            forces = np.maximum(kept * forces, -forces) @ self._mirror + of_loads
        return forces >= 0
