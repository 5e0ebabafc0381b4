"""An elastic plate on springs that act one way only: anchors that pull, and concrete that pushes.

The energy is convex, so Newton steps that must lower it find the one solution. Each step factorises a matrix for each
load. A cheap iteration on all loads at once therefore first guesses the springs that act, mostly without a fault.
"""

import numpy as np
from scipy.linalg import lapack

from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.flexible_plate.guess import Guess

_TOLERANCE = 1e-6  # of the springs' forces
_MAX_STEPS = 60
_SHORTEST_STEP = 1e-12
_LOOSE = 1e-11  # of the springs' stiffness; it keeps a step solvable while too few of them act
_LOADS_AT_ONCE = 200  # bounds the memory
_UNIT = np.eye(3)


class Contact:
    """A force is positive where it pulls the plate down. The anchors come first among the points of support.

    `flexibility` is how far a unit force at one point moves each point, measured from the member. `bed` is the
    concrete's stiffness at each further point. It is None under a plate that stands free, whose anchors also push.
    """

    def __init__(self, flexibility: Floats, points: Floats, bed: Floats | None) -> None:
        self._units = np.array([1, *[np.abs(points).max() or 1] * 2])
        self._flexibility, self._levers = flexibility, np.ones((len(points), 3))
        self._levers[:, 1:] = points / self._units[1]
        self._bed = np.zeros(0) if bed is None else bed
        self._anchors = len(points) - len(self._bed)
        self._sense = np.array([0.0 if bed is None else 1.0, -1.0]).repeat([self._anchors, len(self._bed)])
        self._guess = Guess(flexibility, self._levers, self._bed) if len(self._bed) else None

    def solve(self, loads: Floats, anchor: float) -> tuple[Floats, Flags]:
        """The force in each spring under each load (N, ∫ x dN, ∫ y dN), and whether that converged.

        `anchor` is the stiffness of each anchor.
        """
        stiffness = np.concatenate([[anchor] * self._anchors, self._bed])
        newton = _Newton(self._flexibility, self._levers, stiffness, self._sense)
        loads = loads / self._units
        sizes = np.sqrt((loads**2).sum(axis=1, keepdims=True))
        forces, converged = np.zeros((len(loads), len(stiffness))), sizes[:, 0] == 0
        loaded = sizes.nonzero()[0]
        for first in range(0, len(loaded), _LOADS_AT_ONCE):
            rows = loaded[first : first + _LOADS_AT_ONCE]
            directions = loads[rows] / sizes[rows]
            acting = self._guess.acting(directions, anchor) if self._guess else np.ones(forces[rows].shape, dtype=bool)
            forces[rows], converged[rows] = newton.solve(directions, acting)
        return forces * sizes, converged


class _Newton:
    """A state has a row for each load: the forces that bend the plate, each point's lift, and the member's movement.

    `levers` are (1, x, y) of each point. `sense` is 1 where its spring only pulls, -1 where it only pushes, or else 0.
    """

    def __init__(self, flexibility: Floats, levers: Floats, stiffness: Floats, sense: Floats) -> None:
        self._flexibility, self._levers, self._stiffness, self._sense = flexibility, levers, stiffness, sense
        self._count, self._in_series = len(levers), flexibility.copy()
        self._in_series.flat[:: self._count + 1] += 1 / stiffness
        self._loose = _LOOSE / self._in_series.diagonal().min() * _UNIT

    def solve(self, loads: Floats, acting: Flags) -> tuple[Floats, Flags]:
        """`acting` are the springs to start with. A load leaves the iteration as soon as it is solved."""
        count, left = self._count, np.arange(len(loads))
        found, converged = np.zeros((len(loads), count)), np.zeros(len(loads), dtype=bool)
        state, energy = np.zeros((len(loads), 2 * count + 3)), np.zeros(len(loads))
        for _ in range(_MAX_STEPS):
            trial = self._with_springs(loads, acting)
            forces, real = trial[:, :count], self._spring_forces(trial[:, count:-3])
            is_done = np.abs(real - forces).sum(axis=1) <= _TOLERANCE * np.abs(forces).sum(axis=1)
            holds = is_done & (np.abs(real @ self._levers - loads).max(axis=1) < 100 * _TOLERANCE)
            found[left[holds]], converged[left[holds]] = real[holds], True
            if is_done.all():
                break
            left, loads, state, energy, trial = (each[~is_done] for each in (left, loads, state, energy, trial))
            step = 1.0
            while (is_worse := (lower := self._energy(trial, loads)) > energy).any() and step > _SHORTEST_STEP:
                trial[is_worse], step = (state[is_worse] + trial[is_worse]) / 2, step / 2
            state, energy = trial, lower
            acting = self._sense * state[:, count:-3] >= 0
        return found, converged

    def _with_springs(self, loads: Floats, acting: Flags) -> Floats:
        """The state if just these springs act, in both ways."""
        per_movement = np.zeros((*acting.shape, 3))
        known: dict[bytes, Floats] = {}  # the same springs may act under many loads
        for of_load, flags in zip(per_movement, acting, strict=True):
            if (key := flags.tobytes()) in known:
                of_load[:] = known[key]
            elif len(springs := flags.nonzero()[0]):
                matrix = self._in_series.take(springs, axis=0).take(springs, axis=1)
                of_load[springs] = lapack.dposv(matrix.T, self._levers.take(springs, axis=0), lower=1, overwrite_a=1)[1]
                known[key] = of_load
        movement = np.linalg.solve(self._levers.T @ per_movement + self._loose, loads[:, :, None])
        forces, movement = (per_movement @ movement)[:, :, 0], movement[:, :, 0]
        return np.concatenate([forces, movement @ self._levers.T - forces @ self._flexibility, movement], axis=1)

    def _spring_forces(self, lift: Floats) -> Floats:
        return self._stiffness * lift * (self._sense * lift >= 0)

    def _energy(self, state: Floats, loads: Floats) -> Floats:
        forces, lift, movement = state[:, : self._count], state[:, self._count : -3], state[:, -3:]
        stored = forces * (movement @ self._levers.T - lift) + self._spring_forces(lift) * lift
        return stored.sum(axis=1) / 2 - (loads * movement).sum(axis=1)
