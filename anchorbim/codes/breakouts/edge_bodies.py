"""The body that breaks out of the side face in front of a row of anchors. It does not depend on the load."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from anchorbim.codes.situation import Situation
from anchorbim.mechanics import shapes
from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.edges import EdgeRow, Rows
from anchorbim.records.findings import Finding
from anchorbim.records.result import Region

SMALL_HOLE = Finding(
    code="small-hole-as-edge",
    severity="review",
    message="A small hole in the concrete counts as less than a free edge in shear, by a rule that is not from the "
    "standard. Fill the hole with mortar, or move the anchors away from it.",
)


class Body(NamedTuple):
    """One row's breakout, or the joint breakout of that row and of rows of its `neighbours`."""

    row: EdgeRow
    bodies: "RowBodies"
    row_index: int  # in `bodies`
    c1: float  # after the rule for narrow thin members
    area: float  # on the side face
    corner: float  # what the nearer side edge leaves of it: a factor that is 1 without such an edge
    largest_c1: float  # of the rows in it; the eccentricity is measured against this
    neighbours: Sequence[str] = ()

    @property
    def narrow(self) -> bool:
        return self.c1 < self.row.c1 - 1e-6

    def plan(self) -> tuple[Region, ...]:
        plan, face = self.bodies.rows.plan(self.row_index), self.bodies.situation.face
        return shapes.regions(shapes.corners_only(plan.intersection(face.shape, grid_size=shapes.GRID)))


@dataclass(eq=False)
class RowBodies:
    """The breakouts of all rows by one design code. Each array has a value for each row."""

    situation: Situation
    rows: Rows
    c1: Floats
    area: Floats
    corner: Floats
    resistance_per_area: Floats

    def body(self, index: int) -> Body:
        c1 = self.c1.item(index)
        return Body(self.rows.row(index), self, index, c1, self.area.item(index), self.corner.item(index), c1)


BodiesOf = Callable[[Situation, Rows], RowBodies]
