"""The plate with its walls, reduced to its flexibility at the anchors and on the concrete."""

from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.flexible_plate.meshed_plate import MeshedPlate
from anchorbim.mechanics.flexible_plate.rings import Entries, Factors
from anchorbim.support.lazy import cached_property


class Structure:
    """Raises `LinAlgError` if the steel does not hold together."""

    def __init__(self, plate: MeshedPlate, thickness: float) -> None:
        self.plate, self.thickness = plate, thickness
        numbers = plate.numbers.T.copy()
        of_elements = Entries(numbers[:, None], numbers, plate.elements.stiffness(thickness))
        self._factors = Factors(plate.rings, [of_elements, plate.of_walls], plate.unit_loads)
        self.flexibility = self._factors.flexibility

    def corner_moments(self, forces: Floats) -> Floats:
        """(m_x, m_y, m_xy) in N·mm/mm for each triangle, corner, component and row of `forces`."""
        values = self._factors.values(-forces.T).take(self.plate.numbers, axis=0)
        return (self._moment_matrices @ values).reshape(len(values), 3, 3, -1)

    @cached_property
    def _moment_matrices(self) -> Floats:
        return self.plate.elements.corner_moments(self.thickness).reshape(9, 9, -1).transpose(2, 0, 1).copy()
