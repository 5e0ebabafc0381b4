"""Finding the plates that no rod anchors, though they lie on or in a base or seem to need one."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import shapely

from anchorbim.ifc.detect.anchor import FLUSH
from anchorbim.ifc.detect.plate_faces import PlateFace, PlateFaces
from anchorbim.ifc.detect.probes import Passage, Run, first_run, passages
from anchorbim.ifc.detect.rods import Rod
from anchorbim.ifc.detect.roles import NAMED_PLATE
from anchorbim.ifc.detect.scene import TOUCH, Box, Scene
from anchorbim.ifc.detect.steel_plates import SteelPlate, SteelPlates
from anchorbim.ifc.detect.thick_plates import may_be_thick_plate
from anchorbim.ifc.geometry.index import BoxIndex, grown
from anchorbim.ifc.geometry.placement import dot
from anchorbim.ifc.geometry.solid import Slicer, bounds
from anchorbim.ifc.measure.records import Entry
from anchorbim.ifc.reading.elements import DAMAGE
from anchorbim.ifc.reading.parts import Body
from anchorbim.ifc.search.bare_plate import WIDEST_GAP, BarePlate
from anchorbim.ifc.search.fixture_signs import DEEPEST_RECESS
from anchorbim.ifc.search.neighbours import carries_column, is_on_steel, stands_out
from anchorbim.ifc.search.plates_without_base import candidates, without_base
from anchorbim.ifc.search.possible import Unlisted
from anchorbim.support.lazy import cached_property

_NARROWEST, _LONGEST = 40.0, 20_000.0
_LONGEST_WITHOUT_HOLES = 3000.0
_THINNEST_BASE = 20.0
_PARALLEL, _COVERED = 0.99, 0.7
_CELL = 97.0  # copies of a plate are looked for in cells of this size; round coordinates miss their borders


class BarePlates:
    """`broken_anchors` are the boxes of anchors whose geometry could not be read."""

    def __init__(self, scene: Scene, plates: SteelPlates, faces: PlateFaces, broken_anchors: Sequence[Box]) -> None:
        self._scene, self._plates, self._faces = scene, plates, faces
        self._broken = BoxIndex(np.array(broken_anchors).reshape(-1, 2, 3))
        self._listed: dict[tuple[int, ...], list[SteelPlate]] = {}

    def find(self, used: set[Body], rods: Sequence[Rod]) -> tuple[list[Entry], list[Unlisted]]:
        """`used` are the bodies that belong to other entries."""
        scene = self._scene
        bodies = [body for body in scene.bodies.all if body not in used and _may_be_plate(body)]
        nearby = scene.bases.within_each(grown(scene.boxes(bodies), WIDEST_GAP))
        expected = candidates(scene, bodies, rods)
        entries: dict[Body, Entry] = {}
        unlisted: dict[Body, list[Unlisted]] = {}
        straps: set[Body] = set()
        lying: dict[Body, PlateFace] = {}  # the listed plates that are not cast in
        for body, near in zip(bodies, nearby, strict=True):
            bases = [base for base in near if base is not body]
            try:
                bare = self._best(body, bases, expected=body in expected) if bases or body in expected else None
                if bare and not bare.is_listed:
                    unlisted[body] = list(bare.unlisted())
                elif bare and not self._is_copy(bare.face.plate):
                    entries[body] = bare.entry()
                    straps.update(strap.body for strap in bare.straps)
                    if not (bare.straps or entries[body].found.plate_embedded):
                        lying[body] = bare.face
            except DAMAGE:
                scene.give_up(body)
        packings = {body for body, face in lying.items() if _is_packing(face, lying)}
        return (
            [entry for body, entry in entries.items() if body not in straps and body not in packings],
            [one for body, reasons in unlisted.items() if body not in straps for one in reasons],
        )

    def _best(self, body: Body, bases: list[Body], *, expected: bool) -> BarePlate | None:
        """Of the ways in which a body can lie on a base, the one that is most like a fastening."""
        found = []
        for plate in self._plates.outermost(body):
            if plate.shape.size[0] >= _NARROWEST:
                bare = self._on_base(plate, bases, expected=expected) if bases else None
                if bare and not bare.sign and 0 < bare.base_width < plate.shape.size[0]:
                    bare = None  # that is its solid post
                found.append(bare or (without_base(plate, self._faces, bases) if expected else None))
        return max((bare for bare in found if bare and bare.sign), key=BarePlate.rank, default=None)

    def _is_copy(self, plate: SteelPlate) -> bool:
        here = self._listed.setdefault(tuple(round(value / _CELL) for value in plate.body.solid.centre), [])
        here.append(plate)
        return any(map(plate.is_copy_of, here))

    def _on_base(self, plate: SteelPlate, bases: list[Body], *, expected: bool) -> BarePlate | None:
        """The plate with the face that is on a base. It may lie on the base, flush in it, or inside it."""
        box = self._scene.box(plate.body, WIDEST_GAP)
        buried: list[tuple[int, Run]] = []
        others: list[BarePlate] = []
        for sign, line in self._lines(plate, bases, box):
            run = _base_under(line)
            if run and run.top > plate.shape.thickness + FLUSH:
                buried.append((sign, run))
            elif run:
                # What stands on the plate may look like a base too: a bearing without a material, or a precast column.
                bare = self._bare(plate, sign, run, box)
                if run.passages[0].body.substance == "concrete" and (bare.sign or not plate.shape.holes):
                    return bare
                others.append(bare)
        if others:
            return max(others, key=lambda bare: (bare.is_listed, bare.sign is not None, bare.base_width))
        for sign, run in sorted(buried, key=lambda pair: pair[1].top):
            face = self._faces.of(plate, sign)
            # Concrete that is cast later may overlap the element that the plate is flush with.
            flush = [one for one in run.passages if abs(one.top - face.thickness) <= FLUSH]
            if plate.is_whole_body and (own := _base_under(flush)):
                return self._bare(plate, sign, own, box)
            if plate.is_whole_body and _may_be_sunk_fixture(face, run, expected=expected):
                return self._bare(plate, sign, run, box)
        if buried and plate.is_whole_body and plate.body.part.hints & NAMED_PLATE and not plate.rods:
            return self._bare(plate, *min(buried, key=lambda pair: pair[1].top), box)
        return None

    def _lines(self, plate: SteelPlate, bases: list[Body], box: Box) -> Iterator[tuple[int, list[Passage]]]:
        """What lines through the plate meet, seen from each of its faces."""
        shape, frame = plate.shape, plate.frame
        slicers: dict[Body, Slicer] = {}
        for x, y in _sample_points(plate):
            point = frame.point((x, y, 0.0))
            met = [body for body in bases if body.solid.may_meet(point, frame.z)]
            slicers |= {body: Slicer(self._scene.solid_near(body, box), frame) for body in met if body not in slicers}
            if not (line := passages(met, slicers.__getitem__, x, y)):
                continue
            yield 1, [one._replace(top=one.top - shape.low, bottom=one.bottom - shape.low) for one in line]
            yield -1, [one._replace(top=shape.high - one.bottom, bottom=shape.high - one.top) for one in line]

    def _bare(self, plate: SteelPlate, sign: int, run: Run, box: Box) -> BarePlate:
        face = self._faces.of(plate, sign)
        broken = bool(len(self._broken.boxes) and self._broken.within(*box))
        return BarePlate(face, run, self._bars_at(face), broken_anchors=broken)

    @cached_property
    def _bars(self) -> BoxIndex:
        return BoxIndex(bounds([bar.solid for bar in self._scene.contents.bars]))

    def _bars_at(self, face: PlateFace) -> list[Body]:
        bars = self._scene.contents.bars
        return [bars[number] for number in self._bars.within(*face.box(-TOUCH, 0))] if bars else []


def _is_packing(face: PlateFace, listed: Mapping[Body, PlateFace]) -> bool:
    """Whether another listed plate lies right on it and covers most of it, as a base plate on its levelling plate."""
    return any(
        abs(face.level(upper.axes.origin) - face.thickness) < min(TOUCH, face.thickness / 2)
        and dot(upper.axes.z, face.axes.z) > _PARALLEL
        and face.outline.contains(shapely.Point(face.axes.local_point(upper.axes.origin)[:2]))
        and upper.outline.area > _COVERED * face.outline.area
        for upper in (listed[body] for body in face.neighbours if body in listed)
    )


def _may_be_sunk_fixture(face: PlateFace, run: Run, *, expected: bool) -> bool:
    """A base plate may lie under a floor finish that is drawn as part of the slab."""
    is_recessed = stands_out(face, run) and (run.top - face.thickness <= DEEPEST_RECESS or face.is_base_plate)
    return (is_recessed or (expected and carries_column(face))) and not is_on_steel(face)


def _base_under(line: list[Passage]) -> Run | None:
    run = first_run(line, 0, -WIDEST_GAP - 1)
    return run if run and run.bottom < -_THINNEST_BASE else None


def _sample_points(plate: SteelPlate) -> list[tuple[float, float]]:
    """The centre; and for a plate that may overhang, its holes or points towards its corners."""
    shape = plate.shape
    x, y = shape.section.centroid
    if shape.holes:
        return [(x, y), *((hole.x, hole.y) for hole in shape.holes[:: len(shape.holes) // 8 + 1])]
    if plate.body.part.hints & NAMED_PLATE or plate.rods:
        corners = shape.section.corners[:: len(shape.section.corners) // 5 + 1]
        return [(x, y), *((0.3 * x + 0.7 * u, 0.3 * y + 0.7 * v) for u, v in corners)]
    return [(x, y)] if shape.size[1] <= _LONGEST_WITHOUT_HOLES else []


def _may_be_plate(body: Body) -> bool:
    if not (body.may_be_steel or (body.is_base and may_be_thick_plate(body))):
        return False
    _, width, length = body.solid.shape.sizes
    return width >= _NARROWEST and length <= _LONGEST and not body.named_concrete
