"""The pieces of steel that stand on a plate, each with its section and its height. Lengths are mm, in plate axes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import hypot

import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.ifc.detect.plate_faces import WELD_GAP, PlateFace
from anchorbim.ifc.geometry.mesh import polygons
from anchorbim.ifc.geometry.midlines import MidLines, mid_lines
from anchorbim.ifc.geometry.solid import Slicer
from anchorbim.ifc.geometry.strips import Strip
from anchorbim.ifc.reading.parts import Body
from anchorbim.support.lazy import cached_property

_CLEAR = 1.0  # of a face, so that a cut does not lie in it
_BEND_LEVELS = (0.5, 1.0, 2.0, 3.0)  # in plate thicknesses; a root fillet or a bend ends at one of them
_STEADY = 0.02  # the share by which two cuts of one section differ
_LYING = 1.5  # a section that is so much thicker at the plate than above it is the side of a member, not its end
_WHOLE = 0.9  # of the area; where less is left higher up, stiffeners have ended
_SLIVER = 1.5  # half the width of what is too thin to be a stiffener
_SAMPLES = [(number + 0.5) / 8 for number in range(8)]


@dataclass(frozen=True)
class Upright:
    """One connected piece of a cut through a body, just above the plate."""

    body: Body
    slicer: Slicer
    base: float  # the level of the plate's outer face
    gap: float  # between that face and the body
    reach: float  # of the body, from that face
    section: shapely.Polygon
    lean: complex = 0j  # how far it moves sideways as it rises by 1
    shift: complex = 0j  # from where it rises to where it is taken to stand
    lies_flat: bool = False
    ends_early: bool = False  # other pieces of the body reach higher

    @cached_property
    def lines(self) -> MidLines | None:
        return None if self.lies_flat else mid_lines(self.section)

    @property
    def kind(self) -> str | None:
        return self.lines and self.lines.kind

    @property
    def size(self) -> float:
        x0, y0, x1, y1 = self.section.bounds
        return max(x1 - x0, y1 - y0)

    @property
    def strips(self) -> tuple[Strip, ...]:
        """With their true thickness, which the cut through an inclined wall overstates."""
        strips = self.lines.strips if self.lines else ()
        if not (self.shift or self.lean):
            return strips
        return tuple(
            strip.moved(self.shift)._replace(thickness=strip.thickness / hypot(1, (self.lean / strip.direction).imag))
            for strip in strips
        )

    @cached_property
    def height(self) -> float:
        """Of a flat piece, that of a rectangle with its foot and its area: half the height of a triangle."""
        if self.lean or not (self.ends_early or self.kind == "flat") or not (strips := self.strips):
            return self.reach
        points = (
            strip.start - self.shift + (strip.end - strip.start) * share for strip in strips for share in _SAMPLES
        )
        return sum(map(self.steel_above, points)) / (len(strips) * len(_SAMPLES))

    def steel_above(self, point: complex) -> float:
        spans = self.slicer.spans(point.real, point.imag)
        return sum(max(high - max(low, self.base), 0.0) for low, high in spans)


def uprights(face: PlateFace, body: Body) -> Iterator[Upright]:
    """Those of a body that stands on the plate, or of the plate's own body, as the leg of an angle is."""
    slicer, base = face.slicer(body), face.thickness
    gap, reach = max(slicer.low - base, 0.0), slicer.high - base
    if slicer.upright and len(slicer.levels) == 2:
        yield from (
            Upright(body, slicer, base, gap, reach, one) for one in polygons(slicer.common_section(base + reach / 2))
        )
        return
    level, foot = _foot(slicer, base, gap, reach, is_own=body is face.plate.body)
    higher = level + min(reach / 3, face.plate.shape.size[1])
    above = slicer.section(base + higher)
    lean = _lean(foot, above, higher - level)
    for section in polygons(foot):
        at_plate = shapely.transform(section, lambda points: points - (level * lean.real, level * lean.imag))
        whole = Upright(body, slicer, base, gap, reach, at_plate, lean)
        if lean:
            yield whole
        elif 0 < _LYING * _thickness(above) < _thickness(section) > 2 * _least_wall(whole):
            yield replace(whole, lies_flat=True)
        else:
            yield from _without_stiffeners(whole, min(reach, 2 * face.plate.shape.size[1]))


def _foot(slicer: Slicer, base: float, gap: float, reach: float, *, is_own: bool) -> tuple[float, BaseGeometry]:
    """The lowest cut with its height, but in the plate's own body the lowest above the fillet or the bend."""
    level = gap + _CLEAR
    section = _valid(slicer.section(base + level))
    if section.is_empty:
        return WELD_GAP + _CLEAR, _valid(slicer.section(base + WELD_GAP + _CLEAR))
    for higher in (share * base for share in _BEND_LEVELS if is_own and level < share * base < reach / 2):
        above = _valid(slicer.section(base + higher))
        if _thickness(section) < (1 + _STEADY) * _thickness(above):
            break
        level, section = higher, above
    return level, section


def _lean(foot: BaseGeometry, above: BaseGeometry, rise: float) -> complex:
    """Zero unless the section has moved as a whole."""
    if foot.is_empty or abs(above.area / foot.area - 1) > _STEADY or abs(above.length / foot.length - 1) > _STEADY:
        return 0j
    low, high = foot.centroid, above.centroid
    lean = complex(high.x - low.x, high.y - low.y) / rise
    return lean if abs(lean) > _STEADY else 0j


def _without_stiffeners(whole: Upright, top: float) -> Sequence[Upright]:
    """A member and its stiffeners may be one body. The member is what is left of the section higher up."""
    if whole.kind == "flat":
        return [whole]
    foot, found = whole.section, [replace(whole, ends_early=True)]
    for level in (0.9 * top, 0.5 * top):  # a mitred end is no stiffener, so the lower cut may find it whole
        above = _valid(whole.slicer.section(whole.base + level))
        near = shapely.union_all([one for one in polygons(above) if one.intersects(foot.convex_hull)])
        if near.area > _WHOLE * foot.area and near.length > _WHOLE * foot.length:
            return [whole]
        if near.is_empty:
            continue
        if near.difference(foot.buffer(_CLEAR)).area > (1 - _WHOLE) * near.area:
            return [whole]  # it tapers
        rest = foot.difference(near).buffer(-_SLIVER, join_style="mitre").buffer(_SLIVER, join_style="mitre")
        stiffeners = [replace(whole, section=one, ends_early=True) for one in polygons(rest)]
        found = [*(replace(whole, section=one) for one in polygons(near)), *stiffeners]
        if all(one.kind == "flat" for one in stiffeners):
            break
    return found


def _least_wall(upright: Upright) -> float:
    return 0.0 if upright.kind in ("solid", "flat", None) else min(strip.thickness for strip in upright.strips)


def _thickness(section: BaseGeometry) -> float:
    """About that of its walls."""
    return 2 * section.area / section.length if section.length else 0.0


def _valid(section: BaseGeometry) -> BaseGeometry:
    return section if section.is_valid else shapely.make_valid(section, method="structure")
