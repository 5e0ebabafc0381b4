"""A plate without round anchors: what shows that it is anchored all the same, and its entry in the list."""

from collections.abc import Iterator, Sequence
from math import dist

import shapely

from anchorbim.ifc.detect.anchor import FLUSH
from anchorbim.ifc.detect.attached import Attached
from anchorbim.ifc.detect.plate_faces import PlateFace
from anchorbim.ifc.detect.plate_shapes import LARGEST_HOLE, SMALLEST_HOLE
from anchorbim.ifc.detect.probes import Run, first_run, passages
from anchorbim.ifc.detect.rods import Rejection, Rod
from anchorbim.ifc.detect.roles import NAMED_PLATE, is_equipment
from anchorbim.ifc.detect.scene import TOUCH
from anchorbim.ifc.measure.hosts import base_findings, global_ids, is_verifiable
from anchorbim.ifc.measure.names import element_of, product_texts
from anchorbim.ifc.measure.records import Entry, axes_fields, load_point, plate_region
from anchorbim.ifc.reading.parts import Body, Part
from anchorbim.ifc.reading.vocabulary import Hint
from anchorbim.ifc.search import fixture_signs as signs
from anchorbim.ifc.search.fixture_signs import Objection, Sign
from anchorbim.ifc.search.hole_signs import Hole, against_holes
from anchorbim.ifc.search.load_signs import signs_of_load
from anchorbim.ifc.search.neighbours import BELOW, carries_column, is_on_steel, stands_out
from anchorbim.ifc.search.possible import Unlisted
from anchorbim.records.base import Point
from anchorbim.records.findings import Finding
from anchorbim.records.survey import DetectedFastening
from anchorbim.support.lazy import cached_property

WIDEST_GAP = 60.0  # between a plate and the base that it is taken to lie on
_SHORTEST_STRAP, _LONGEST_STRAP = 40.0, 1200.0
_MAY_BE_PLINTH = Objection("it has no material, and is as thick as a plinth")
_FILLS_A_HOLE = (
    None,
    Rejection.BOLT,
    Rejection.TIE,
    Rejection.SCREW,
    Rejection.BAR,
    Rejection.OTHER_JOINT,
    Rejection.UNCERTAIN,
)


class BarePlate:
    """`run` is the base under the plate. Without one, `sign` is why the plate is looked at."""

    def __init__(
        self,
        face: PlateFace,
        run: Run | None,
        bars: Sequence[Body] = (),
        *,
        broken_anchors: bool = False,
        sign: Sign | None = None,
    ) -> None:
        self.face, self._run, self._bars, self._broken_anchors, self._given = face, run, bars, broken_anchors, sign
        self._part = face.plate.body.part
        self._flush = run is not None and run.top > TOUCH and abs(run.top - face.thickness) <= FLUSH

    def rank(self) -> tuple[bool, int, int, float]:
        """Of the faces with which one body lies on a base, the fixture's has the highest."""
        return self.is_listed, len(self.straps), len(self.holes), self.face.plate.shape.section.surface

    @cached_property
    def sign(self) -> Sign | None:
        """The first sign without an objection, or else the first that leaves the matter open."""
        found = []
        for sign in self._signs():
            if sign.objection is None:
                return sign._replace(objection=_MAY_BE_PLINTH) if self.face.plate.body.is_base else sign
            found.append(sign)
        return min(found, key=lambda sign: bool(sign.objection and sign.objection.certain), default=None)

    @property
    def is_listed(self) -> bool:
        return self.sign is not None and self.sign.objection is None

    @property
    def base_width(self) -> float:
        """A floor or a footing is wider than the solid column on the plate's other face."""
        return self._run.passages[0].body.solid.shape.sizes[1] if self._run else 0.0

    def unlisted(self) -> Iterator[Unlisted]:
        if self.sign and (objection := self.sign.objection):
            place = f"lies against {self._run.passages[0].body.part} and " if self._run else ""
            yield Unlisted(self._part, f"it {place}{self.sign.text}, but {objection.text}", not objection.certain)

    @cached_property
    def straps(self) -> list[Attached]:
        """Steel that goes from its inner face into the concrete."""
        face, run = self.face, self._run
        if run is None or run.top < -5 or any(rod.rejection is Rejection.BOLT for rod in face.plate.rods):
            return []
        steel = [body for body in face.neighbours if body.may_be_steel] + list(self._bars)
        return [one for one in face.standing(steel, -1) if self._is_strap(one, run)]

    def _is_strap(self, one: Attached, run: Run) -> bool:
        face, body = self.face, one.body
        if one.height <= _SHORTEST_STRAP - min(run.top, 0):
            return False
        start, end = body.solid.extent(face.axes.origin, face.axes.z)
        is_small = end < face.thickness + TOUCH and body.solid.shape.sizes[2] < _LONGEST_STRAP
        if not (is_small or body.part.ifc_class == "IfcReinforcingBar"):
            return False
        line = passages([passage.body for passage in run.passages], face.slicer, *_centre(one.footprint))
        is_steel = self._flush or body.substance == "steel" or self._part.ifc_class == "IfcPlate"
        return is_steel and first_run(line, start / 2, start / 2 - 1) is not None

    @cached_property
    def holes(self) -> list[Hole]:
        """The holes that are free for anchors: no bolt, screw or bar fills them, and the base lies under them."""
        taken = [self._place(rod) for rod in self.face.plate.rods if rod.rejection in _FILLS_A_HOLE]
        free: list[Hole] = []
        for hole in self._marked_holes():
            if all(dist(hole[:2], other[:2]) > 20 for other in (*taken, *free)) and self._is_over_base(hole):
                free.append(hole)
        return sorted(free)

    @cached_property
    def _cut_holes(self) -> list[Hole]:
        face, plate = self.face, self.face.plate
        return [
            Hole(*face.axes.local_point(plate.frame.point((hole.x, hole.y, 0.0)))[:2], hole.diameter)
            for hole in plate.shape.holes
            if SMALLEST_HOLE < hole.width < LARGEST_HOLE
        ]

    def _marked_holes(self) -> Iterator[Hole]:
        """Holes that are cut, or shown by a plug or by a bolt that holds nothing."""
        face = self.face
        yield from self._cut_holes
        bolts = (rod for rod in face.plate.rods if rod.shank.body.part.is_fastener or self._run is None)
        yield from (Hole(*self._place(rod), rod.diameter) for rod in bolts)
        for body in face.neighbours:
            if body.part.is_fastener and max(body.solid.shape.half) < LARGEST_HOLE:
                low, high = body.solid.extent(face.axes.origin, face.axes.z)
                if -TOUCH < low < face.thickness / 2 < high < face.thickness + TOUCH:
                    start, end = body.solid.extent(face.axes.origin, face.axes.x)
                    yield Hole(*face.axes.local_point(body.solid.centre)[:2], end - start)

    def _place(self, rod: Rod) -> Point:
        return self.face.axes.local_point(rod.at((rod.low + rod.high) / 2))[:2]

    def _is_over_base(self, hole: Hole) -> bool:
        if not shapely.intersects_xy(self.face.outline.convex_hull, hole.x, hole.y):
            return False
        if self._run is None:
            return True
        line = passages([passage.body for passage in self._run.passages], self.face.slicer, hole.x, hole.y)
        return first_run(line, 0, -WIDEST_GAP - 1) is not None

    def _signs(self) -> Iterator[Sign]:
        face, part = self.face, self._part
        if self._run is None:
            yield from filter(None, [self._given])
            return
        base = self._run.passages[0].body
        if part.hints & (Hint.TEMPLATE | Hint.FITTING) or (base.substance == "unknown" and is_equipment(base.part)):
            return
        if self.straps and (self._flush or face.plate.is_whole_body) and not self.holes:
            objection = None if part.hints & NAMED_PLATE else signs.against_straps(face, self.straps, flush=self._flush)
            yield Sign(f"has {len(self.straps)} straps, bars or lugs", objection, "straps")
        is_concrete = base.substance in ("concrete", "unknown") or bool(part.hints & NAMED_PLATE)
        if self.holes and (is_concrete or base.substance != "timber"):
            text = f"has {len(self.holes)} holes" if len(self.holes) > 1 else "has a hole"
            yield Sign(text, None if part.hints & NAMED_PLATE else against_holes(face, self.holes, base))
        if is_concrete:
            yield from self._signs_without_holes(self._run)

    def _signs_without_holes(self, run: Run) -> Iterator[Sign]:
        face, part, plain = self.face, self._part, self.face.plate.is_whole_body
        if any(rod.rejection in (Rejection.BOLT, Rejection.TIE) for rod in face.plate.rods):
            if plain and (part.hints & NAMED_PLATE or carries_column(face)) and self._bolts_enter_base(run):
                yield Sign("has bolts that barely enter it")
            return
        if part.hints & NAMED_PLATE or (plain and Hint.ANCHOR in part.hints):
            yield Sign("is named as an anchored plate", signs.against_name(face))
        if self._broken_anchors:
            yield Sign("has anchors without geometry")
        if not plain:
            return
        if carries_column(face):
            yield Sign("carries a column", signs.against_column_base(face))
        if self._flush and face.plate.body.substance == "steel":
            yield Sign("is cast in flush", signs.against_flush_plate(face))
        elif run.top > TOUCH and stands_out(face, run):
            yield Sign("is cast in and carries a part", signs.against_sunk_plate(face, run.top - face.thickness))
        elif self._flush and not signs.against_flush_plate(face):
            yield Sign("is cast in flush", signs.NOT_STEEL)
        if run.top <= TOUCH and not face.plate.shape.is_long:
            yield from signs_of_load(face)

    def _bolts_enter_base(self, run: Run) -> bool:
        """Placeholders look like bolts between steel parts where they also pass through packing or plate washers."""
        face, surface = self.face, min(run.top, 0.0)
        tips = ((min(face.level(rod.at(rod.low)), face.level(rod.at(rod.high))), rod) for rod in face.plate.rods)
        return any(tip < surface - rod.diameter for tip, rod in tips) and not is_on_steel(face, surface - BELOW)

    def entry(self) -> Entry:
        face, part, run, finding = self.face, self._part, self._run, self._finding()
        surface = 0.0 if run is None else run.top if self._flush else min(run.top, 0.0)
        axes = face.axes.shifted((0.0, 0.0, surface))
        is_strapped = finding.code == "straps"
        holes = [] if is_strapped else self.holes
        points = sorted(_centre(one.footprint) for one in self.straps) if is_strapped else [one[:2] for one in holes]
        hosts = run.bodies(0, surface - _SHORTEST_STRAP) if run else []
        parts: list[Part] = [strap.body.part for strap in self.straps]
        cut = [round(hole.diameter, 2) for hole in holes if hole in self._cut_holes]
        found = DetectedFastening(
            id=part.global_id,
            global_id=part.global_id,
            element=element_of(part, parts),
            **axes_fields(part, axes, points, [axes.point((x, y, 0.0)) for x, y in points]),
            plate=plate_region(face, 0.0),
            plate_thickness=round(face.thickness, 2),
            hole_diameter=max(cut, default=None),
            plate_embedded=self._flush,
            stand_off=round(max(-surface, 0.0), 2) + 0.0 if run else None,
            load_point=load_point(face),
            embedded_length=round(surface + min(strap.height for strap in self.straps), 2) if is_strapped else None,
            hosts=global_ids(hosts),
            names=product_texts([], [], part),
            findings=(finding, *base_findings([body for body in hosts if not is_verifiable(body)])),
        )
        return Entry(found, part, face.box(surface - _SHORTEST_STRAP, face.thickness), other_parts=parts, face=face)

    def _finding(self) -> Finding:
        assert self.sign is not None
        if self._run is None:
            message = (
                f"This plate {self.sign.text}, but no anchors lead from it into concrete. Give their models, or state"
                " `anchors` and `host` in a rule."
            )
            return Finding(code="no-concrete", severity="unchecked", message=message)
        if self.sign.code == "straps":
            message = (
                f"The plate is held by {len(self.straps)} straps, bars or lugs instead of round anchors."
                " The rules for anchors do not cover them: verify it as reinforcement, or by its maker's data."
            )
            return Finding(code="straps", severity="unchecked", message=message)
        message = (
            f"The plate lies against {self._run.passages[0].body.part} and {self.sign.text}, but the model shows no"
            " anchors. Model them, or state `anchors` in a rule."
        )
        return Finding(code="no-anchors", severity="unchecked", message=message)


def _centre(area: shapely.geometry.base.BaseGeometry) -> Point:
    centre = area.centroid
    return centre.x, centre.y
