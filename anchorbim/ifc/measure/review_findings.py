"""What keeps a measured fastening from being verified as it stands."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import acos, degrees

import numpy as np
import shapely

from anchorbim.ifc.detect.anchor import ANCHOR_LENGTH, FLUSH, Anchor
from anchorbim.ifc.detect.plate_faces import PlateFace
from anchorbim.ifc.detect.probes import first_run, passages
from anchorbim.ifc.detect.scene import TOUCH, Scene
from anchorbim.ifc.detect.sizes import Diameter, Hole
from anchorbim.ifc.geometry.placement import dot
from anchorbim.ifc.measure.ends import End
from anchorbim.ifc.measure.names import kind_of
from anchorbim.ifc.reading.parts import Body, Part
from anchorbim.ifc.reading.vocabulary import Hint
from anchorbim.records.findings import IN_THE_MODEL, Finding, Severity

_MOST_TILT = 3.0  # degrees
_LEAST_FORMER = 20.0
_WIDEST_GAP = 300.0


def _finding(code: str, severity: Severity, message: str, anchors: Sequence[Anchor] = ()) -> Finding:
    elements = tuple(dict.fromkeys(anchor.rod.shank.body.part.global_id for anchor in anchors))
    return Finding(code=code, severity=severity, message=message, elements=elements)


def _some(count: int, anchors: Sequence[Anchor]) -> str:
    return "the anchor" if len(anchors) == 1 else f"{count} of the {len(anchors)} anchors"


def about_reach(scene: Scene, anchors: Sequence[Anchor], tips: Sequence[float]) -> Iterator[Finding]:
    """Anchors that do not end in concrete. `tips` are the levels of their deepest steel."""
    missing = [anchor for anchor in anchors if not anchor.run]
    if len(missing) == len(anchors):
        yield _without_base(scene, anchors)
    elif missing:
        message = f"There is no concrete at {_some(len(missing), anchors)}: move the plate, or correct the model."
        yield _finding("anchor-misses", "unchecked", message, missing)
    pairs = zip(anchors, tips, strict=True)
    if piercing := [one for one, tip in pairs if one.run and tip < one.run.bottom - TOUCH / 2]:
        message = (
            f"The concrete ends before the tip of {_some(len(piercing), anchors)}, at a void or its far face."
            " Shorten the anchors; a through-bolt is not covered."
        )
        yield _finding("anchor-pierces", "unchecked", message, piercing)


def _without_base(scene: Scene, anchors: Sequence[Anchor]) -> Finding:
    face = anchors[0].face
    depth = min(anchor.tip for anchor in anchors) - _WIDEST_GAP
    bases = scene.bases.within(face.box(depth, 0))
    for x, y in [*((anchor.x, anchor.y) for anchor in anchors), (0.0, 0.0)]:
        if run := first_run(passages(bases, face.slicer, x, y), 0, depth):
            message = (
                f"The anchors do not enter {run.passages[0].body.part}, which lies {max(-run.top, 0):.0f} mm from the"
                " plate. Model them at their true length and place, and any pocket with its filling."
            )
            return _finding("anchor-misses", "unchecked", message, anchors)
    first = anchors[0]
    thick = (body for body in first.rod.near if body.solid.shape.bulk > 60 and body is not face.plate.body)
    if run := first_run(passages(thick, face.slicer, first.x, first.y), 0, first.tip):
        message = f"The anchors enter {run.passages[0].body.part}, whose class or material says that it is no concrete."
        return _finding("no-concrete", "unchecked", message)
    own = face.plate.body.part.relations
    if any(body.part.relations is not own for body in scene.bases.all):
        hint = (
            "Another model has concrete, but elsewhere: check that the files share one origin, and that none is missing"
        )
    else:
        hint = "Give the model that holds the concrete together with this one, or state `host` in a rule"
    return _finding("no-concrete", "unchecked", f"There is no concrete under this plate. {hint}.")


def about_hosts(hosts: tuple[str, ...], *, whole: bool) -> Iterator[Finding]:
    if not whole:
        message = "The anchors stand in separate bodies of concrete, which no design code covers; split the plate."
        yield Finding(code="concrete-divided", severity="unchecked", message=message, elements=hosts)
    elif len(hosts) > 1:
        message = f"The anchors enter {len(hosts)} elements, which are taken as one body; check that they act as one."
        yield Finding(code="hosts-merged", severity="warning", message=message, elements=hosts)


def about_rival_hosts(scene: Scene, anchors: Sequence[Anchor]) -> Iterator[Finding]:
    """The architect's and the engineer's model often both hold the concrete, and the larger may be the wrong one."""
    for anchor in anchors:
        for a, b in combinations(anchor.run.passages if anchor.run else (), 2):
            shared = min(a.top, b.top, 0) - max(a.bottom, b.bottom, anchor.tip)
            if a.body.part.relations is b.body.part.relations or shared < 10:
                continue
            if np.ptp(scene.boxes((a.body, b.body)), axis=0).max() > TOUCH or (
                len(a.body.solid.cuts) != len(b.body.solid.cuts)
            ):
                message = (
                    f"Two models show the concrete at the anchors differently, as {a.body.part} and {b.body.part}."
                    " Both are measured as one; leave out the model that does not count."
                )
                yield _finding("hosts-differ", "review", message)
                return


def about_formers(scene: Scene, face: PlateFace, anchors: Sequence[Anchor], hosts: Sequence[Body]) -> Iterator[Finding]:
    """Void formers and insulation in the cone or under it, which are not cut out of the concrete."""
    if not scene.soft.all:
        return
    tip = min(anchor.tip for anchor in anchors)
    cone = shapely.MultiPoint([(one.x, one.y) for one in anchors]).envelope.buffer(-1.5 * tip, cap_style="square")
    for body in scene.soft.within(face.box(2 * tip, 0, margin=-1.5 * tip)):
        slicer = face.slicer(body)
        low, high = max(slicer.low, 2 * tip), min(slicer.high, 0)
        if high - low < _LEAST_FORMER or body.solid.shape.bulk < _LEAST_FORMER:
            continue
        level = (low + high) / 2
        area = shapely.make_valid(slicer.section(level)).intersection(cone).buffer(-_LEAST_FORMER / 2)
        if any(area.intersects(shapely.make_valid(face.slicer(host).section(level))) for host in hosts):
            message = f"{body.part} overlaps the concrete near the anchors, and is measured as concrete."
            yield Finding(code="host-overlapped", severity="review", message=message, elements=(body.part.global_id,))
            return


def about_anchors(anchors: Sequence[Anchor], diameters: Sequence[Diameter], holes: Sequence[Hole]) -> Iterator[Finding]:
    parts = [anchor.rod.shank.body.part for anchor in anchors]
    are_named_alike = len({(part.name, part.type_name) for part in parts}) == 1
    thinnest, thickest = min(diameters).value, max(diameters).value
    if thickest - thinnest > 0.5:
        message = f"The anchors are {thinnest:g} to {thickest:g} mm thick; all are taken as the thinnest."
        yield _finding("mixed-diameters", "review", message)
    elif not are_named_alike and len(names := sorted({kind_of(part): part.name for part in parts}.values())) > 1:
        message = f"The anchors have different names, {names[0]!r} and {names[1]!r}; all are taken as one product."
        yield _finding("mixed-anchors", "review", message)
    if odd := next((one for one in diameters if one.contradicted), None):
        message = f"The anchors state {odd.contradicted:g} mm but are drawn {odd.value:g} mm thick, which is used."
        yield _finding("diameter-contradicted", "review", message)
    tilt = degrees(acos(min(1.0, *(abs(dot(one.rod.direction, one.face.axes.z)) for one in anchors))))
    if tilt > _MOST_TILT:
        message = f"Anchors are tilted by up to {tilt:.0f}° against the plate, and are taken as square to it."
        yield _finding("anchors-tilted", "review", message)
    if misfit := max(anchor.rod.misfit for anchor in anchors):
        message = (
            f"The parts of an anchor, such as a screw and its socket, miss each other's axis by {misfit:.1f} mm."
            " They are taken as one anchor; correct the model, or check that they fit on site."
        )
        yield _finding("anchor-misfit", "review", message, [anchor for anchor in anchors if anchor.rod.misfit])
    if any(hole.direction_unknown for hole in holes):
        message = (
            "The bolts name slots that the plate does not show. Each is taken to carry shear: fill or lock the slots."
        )
        yield Finding(code="slotted-holes", severity="review", message=message, key=IN_THE_MODEL)
    if any(Hint.WOOD_SCREW in anchor.rod.hints for anchor in anchors):
        yield _finding("wood-screws", "review", "The anchors are named as wood screws; plugs are not covered.")


def about_ends(ends: Sequence[End], tip_range: float) -> Iterator[Finding]:
    """`tip_range` is how far the tips lie apart in level: like anchors have unlike depths under a fall."""
    if not ends:
        return
    shortest, longest = min(end.depth for end in ends), max(end.depth for end in ends)
    if longest - shortest > 1:
        severity: Severity = "review" if min(longest - shortest, tip_range) > max(5, 0.05 * longest) else "info"
        message = f"The anchors end {shortest:.0f} to {longest:.0f} mm behind the face; all are taken as the shortest."
        yield _finding("mixed-lengths", severity, message)
    if len(kinds := sorted({end.kind for end in ends})) > 1:
        message = f"Some anchors are {' and some '.join(kinds)}; all are taken as straight."
        yield _finding("mixed-ends", "review", message)
    if any(end.shared_head for end in ends):
        message = "Each anchor is given a circle of a shared embedded plate as its head; check that it is no template."
        yield _finding("shared-head", "review", message)
    if any(end.socket for end in ends):
        message = "The screws end in cast-in sockets, whose own strength and thread engagement are not verified."
        yield _finding("screw-in-socket", "review", message)


def about_plate(face: PlateFace, anchors: Sequence[Anchor], copies: Sequence[Part]) -> Iterator[Finding]:
    if copies:
        message = f"The plate exists {len(copies) + 1} times in the same place, and is verified once."
        elements = tuple(part.global_id for part in copies)
        yield Finding(code="duplicate-plate", severity="warning", message=message, elements=elements)
    first = anchors[0]
    if first.run is None:
        return
    if first.is_on_member:
        message = "The anchors hold a long steel section directly, which is not the rigid plate that is assumed."
        yield _finding("fixture-is-member", "review", message)
    if face.plate.body is first.rod.shank.body:
        _, height = face.plate.body.solid.extent(face.axes.origin, face.axes.z)
        if height > max(anchor.top for anchor in anchors) + 25:
            message = "Plate, anchors and member are one solid, so loads are taken to act at the plate's centroid."
            yield _finding("fused-with-member", "review", message)
    if any(piece.body is face.plate.body for piece in first.rod.fittings) and not (face.attached or first.is_welded):
        message = "The plate is as small as a washer and carries nothing; check that the fixture is not missing."
        yield _finding("plate-may-be-washer", "review", message)
    yield from _about_outer_end(face, first)
    if len(first.crossings) > 1:
        yield from _about_stack(face, first, first.run.top)


def _about_outer_end(face: PlateFace, anchor: Anchor) -> Iterator[Finding]:
    least = ANCHOR_LENGTH * anchor.rod.diameter
    if anchor.top - face.thickness < least or anchor.cover > FLUSH:
        return
    concrete = [body for body in anchor.rod.near if body.is_base and body.substance in ("concrete", "unknown")]
    for passage in passages(concrete, face.slicer, anchor.x, anchor.y):
        if min(passage.top, anchor.top) - max(passage.bottom, face.thickness) >= least:
            message = f"The anchors also reach into {passage.body.part} beyond the plate; that end is not verified."
            yield _finding("anchored-both-ways", "review", message)
            return


def _about_stack(face: PlateFace, anchor: Anchor, surface: float) -> Iterator[Finding]:
    """Other plates on the same anchors, apart from what lies in the concrete and thin packing under the fixture."""
    for plate in (crossing.plate for crossing in anchor.crossings):
        part, level = plate.body.part, face.level(plate.point((plate.shape.low + plate.shape.high) / 2))
        if (
            plate is face.plate
            or plate.is_copy_of(face.plate)
            or level < surface
            or len(plate.rods) < len(face.plate.rods)
        ):
            continue
        if not part.hints & (Hint.TEMPLATE | Hint.FITTING) and (level > 0 or not face.attached):
            message = f"The anchors also pass through {part}; check that this plate is the one that carries the load."
            yield Finding(code="stacked-plates", severity="review", message=message, elements=(part.global_id,))
