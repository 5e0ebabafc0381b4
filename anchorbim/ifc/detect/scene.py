"""All bodies of a building, indexed by where they are."""

from collections.abc import Callable, Iterable, Sequence
from operator import le

import numpy as np

from anchorbim.ifc.geometry.index import BoxIndex, grown
from anchorbim.ifc.geometry.placement import Floats, Vector
from anchorbim.ifc.geometry.solid import Solid, bounds
from anchorbim.ifc.reading.parts import Body, Contents, Failure

Box = tuple[Vector, Vector]
TOUCH = 2.0  # bodies nearer than this touch
FEW_CUTS = 6  # up to here, leaving cuts out saves no time


class Bodies:
    def __init__(self, bodies: Sequence[Body], boxes: Floats) -> None:
        self.all, self.index = bodies, BoxIndex(boxes)

    def within(self, box: Box) -> list[Body]:
        return [self.all[number] for number in self.index.within(*box)]

    def within_each(self, boxes: Floats) -> list[list[Body]]:
        return [[self.all[number] for number in numbers] for numbers in self.index.within_each(boxes)]


class Scene:
    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        self._numbers = {body: number for number, body in enumerate(contents.bodies)}
        self.bodies = Bodies(contents.bodies, bounds([body.solid for body in contents.bodies]))
        self._cuts: dict[Body, BoxIndex] = {}
        self._sort_bodies()

    def take_as_plates(self, bases: Sequence[Body]) -> None:
        for body in bases:
            body.bulky = False
        if bases:
            self._sort_bodies()

    def _sort_bodies(self) -> None:
        bodies, boxes = self.bodies.all, self.bodies.index.boxes
        is_base = np.array([body.is_base for body in bodies], bool)
        self.bases = Bodies([body for body in bodies if body.is_base], boxes[is_base])
        is_soft = np.array([body.substance == "soft" for body in bodies], bool)
        self.soft = Bodies([body for body in bodies if body.substance == "soft"], boxes[is_soft])
        touching = self.bases.within_each(grown(boxes[is_base], TOUCH))
        self._touching = {
            base: {other for other in others if other is not base and other.substance == "concrete"}
            for base, others in zip(self.bases.all, touching, strict=True)
        }

    def boxes(self, bodies: Iterable[Body]) -> Floats:
        return self.bodies.index.boxes[[self._numbers[body] for body in bodies]]

    def box(self, body: Body, margin: float = 0.0) -> Box:
        (x0, y0, z0), (x1, y1, z1) = self.bodies.index.boxes[self._numbers[body]].tolist()
        return (x0 - margin, y0 - margin, z0 - margin), (x1 + margin, y1 + margin, z1 + margin)

    def give_up(self, body: Body) -> None:
        """Records that a body is too malformed to be cut, so that it is reported and the search can go on."""
        if all(failure.part is not body.part for failure in self.contents.failures):
            self.contents.failures.append(Failure(body.part, "its shape is malformed", self.box(body), body.substance))

    def touching(self, base: Body) -> set[Body]:
        """The concrete whose box touches that of a base."""
        return self._touching[base]

    def cast_with(self, bases: Sequence[Body], box: Box, joins: Callable[[Body], bool]) -> list[Body]:
        """The bases, then the concrete in the box that may touch them directly or through other concrete."""
        rest = {body for body in self.bases.within(box) if body.substance == "concrete" and joins(body)}.difference(
            bases
        )
        found = list(bases)
        for body in found:
            joined = sorted(rest & self._touching[body], key=self._numbers.__getitem__)
            found += joined
            rest.difference_update(joined)
        return found

    def solid_near(self, body: Body, box: Box) -> Solid:
        """The body with only the cuts that can matter inside the box."""
        solid = body.solid
        if len(solid.cuts) <= FEW_CUTS:
            return solid
        if body not in self._cuts:
            self._cuts[body] = BoxIndex(bounds(solid.cuts))
        return solid._replace(cuts=tuple(solid.cuts[number] for number in self._cuts[body].within(*box)))


def overlap(a: Box, b: Box) -> bool:
    (a_low, a_high), (b_low, b_high) = a, b
    return all(map(le, a_low, b_high)) and all(map(le, b_low, a_high))
