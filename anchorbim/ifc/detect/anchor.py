"""A rod together with a plate that it may anchor."""

from dataclasses import dataclass

from anchorbim.ifc.detect.plate_faces import PlateFace, PlateFaces
from anchorbim.ifc.detect.probes import Run
from anchorbim.ifc.detect.rods import Rod
from anchorbim.ifc.detect.roles import is_framing
from anchorbim.ifc.detect.scene import TOUCH
from anchorbim.ifc.detect.steel_plates import Crossing
from anchorbim.ifc.geometry.placement import dot
from anchorbim.ifc.reading.vocabulary import Hint

FLUSH = 3.0  # mm; faces that are nearer than this lie in one plane
# In diameters: a bolt's end sticks out by less than the first, and hardly an anchor is shorter than the second.
BOLT_END, ANCHOR_LENGTH = 2.5, 4.0
_SHORTEST_BEAM, _LONGEST_CAST_IN_PLATE = 600.0, 1500.0
_LONGEST_ON_MEMBER = 30.0  # diameters; EN 1992-4 covers bonded anchors up to 20


@dataclass(eq=False, slots=True)
class Anchor:
    """In the plate's axes, the rod leaves the inner face at (x, y). `top` and `tip` are the levels of its two ends."""

    rod: Rod
    face: PlateFace
    crossings: list[Crossing]
    x: float
    y: float
    top: float
    tip: float
    run: Run | None = None  # what it enters

    @property
    def passes_through(self) -> bool:
        return self.top > self.face.thickness + TOUCH

    @property
    def is_welded(self) -> bool:
        return self.top < min(FLUSH, self.face.thickness / 2)

    @property
    def cover(self) -> float:
        """How deep the plate's outer face lies in the base."""
        return self.run.top - self.face.thickness if self.run else 0.0

    @property
    def depth(self) -> float:
        """The length of it that lies in the base."""
        return min(self.run.top, 0) - max(self.run.bottom, self.tip) if self.run else 0.0

    @property
    def rank(self) -> tuple[bool, bool, int, bool, float]:
        """Of several plates on one rod, the fixture has the highest rank."""
        face = self.face
        carries = any(attached.height > 2 * face.thickness + 30 for attached in face.attached)
        no_washer = Hint.FITTING not in face.plate.body.part.hints
        return carries, no_washer, len(face.plate.rods), self.cover < -FLUSH, round(face.thickness, 1)

    @property
    def is_flush(self) -> bool:
        return self.run is not None and abs(self.cover) <= FLUSH

    @property
    def is_on_member(self) -> bool:
        """Whether the plate is the web or flange of a long rolled section, rather than a plate or a cleat."""
        face, body = self.face, self.face.plate.body
        length = face.plate.shape.size[1]
        if length < _SHORTEST_BEAM or not (
            is_framing(body.part) or (self.is_welded and length > _LONGEST_CAST_IN_PLATE)
        ):
            return False
        low, high = body.solid.extent(face.axes.origin, face.axes.z)
        cast_in = self.is_flush and high < face.thickness + 1
        return high - low >= 3 * face.thickness and not cast_in

    @property
    def is_tie(self) -> bool:
        """Whether it is a shear stud on a beam, or a welded or very long bar that ties the beam to a floor."""
        said, is_long = self.rod.hints, self.face.plate.shape.size[1] > _LONGEST_CAST_IN_PLATE
        if self.is_welded and not self.is_on_member:
            webs = [member for member in self.face.members if self.face.is_flange_of(member)]
            if not webs or is_long:
                return bool(webs)
            # Each of these holds for some brackets, so a girder must show two.
            signs = (webs[0].height > _SHORTEST_BEAM, self.face.is_on_soffit, self.face.has_other_flange(webs[0]))
            is_girder = self.face.is_continued or sum(signs) >= 2
            return is_girder and not (self.is_flush or Hint.ANCHOR in said)
        if not self.is_on_member:
            return False
        is_bar = self.is_welded or (self.depth if self.run else -self.tip) > _LONGEST_ON_MEMBER * self.rod.diameter
        return Hint.SHEAR_STUD in said or (self.is_welded and is_long) or (is_bar and Hint.ANCHOR not in said)


def seen_from(faces: PlateFaces, rod: Rod, crossing: Crossing, crossings: list[Crossing], *, forwards: bool) -> Anchor:
    """The rod as an anchor of the crossed plate. With `forwards`, the concrete is expected at its high end."""
    same_way = dot(crossing.plate.frame.z, rod.direction) > 0
    face = faces.of(crossing.plate, -1 if same_way == forwards else 1)
    distance = crossing.high if forwards else crossing.low
    x, y, _ = face.axes.local_point(rod.at(distance))
    slope = dot(rod.direction, face.axes.z)
    low, high = (rod.low - distance) * slope, (rod.high - distance) * slope
    # A bolt's shank may end at the plate, under a head that is a solid of its own.
    heads = [((piece.high if slope > 0 else piece.low) - distance) * slope for piece in rod.fittings]
    return Anchor(rod, face, crossings, x, y, max(low, high, *heads), min(low, high))
