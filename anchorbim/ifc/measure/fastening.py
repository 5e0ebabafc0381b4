"""Measuring one plate with its anchors."""

from collections.abc import Iterator, Sequence
from math import acos, hypot, tan
from typing import Any

import numpy as np

from anchorbim.ifc.detect.anchor import Anchor
from anchorbim.ifc.detect.plate_faces import PlateFace
from anchorbim.ifc.detect.scene import Scene
from anchorbim.ifc.detect.sizes import measure_diameter, measure_hole
from anchorbim.ifc.geometry.placement import dot
from anchorbim.ifc.measure import review_findings
from anchorbim.ifc.measure.concrete import AnchorPlacement, ConcreteMeasurer
from anchorbim.ifc.measure.contact import Contact
from anchorbim.ifc.measure.ends import End, measure_end
from anchorbim.ifc.measure.hosts import Hosts, base_findings, global_ids, is_verifiable
from anchorbim.ifc.measure.inputs import Inputs
from anchorbim.ifc.measure.names import element_of, product_texts
from anchorbim.ifc.measure.records import Entry, axes_fields, load_point, plate_region
from anchorbim.ifc.measure.shear_key import without_round_keys
from anchorbim.ifc.reading.parts import Body
from anchorbim.records.findings import Finding
from anchorbim.records.survey import DetectedFastening

_END_FIELDS = ("end_depth", "head_diameter", "head_thickness", "hook_length")
_ANSWERED_BY_STATED_CLASS = ("host-material-unknown", "strength-partial", "strength-mixed")


class Fastening:
    def __init__(self, scene: Scene, face: PlateFace, anchors: Sequence[Anchor]) -> None:
        self._scene, self._face = scene, face
        self._anchors = anchors = sorted(
            without_round_keys(anchors), key=lambda one: (round(one.y, 1), round(one.x, 1))
        )
        self._contact = contact = Contact(face, anchors)
        self._points = [contact.point(anchor, contact.surface)[:2] for anchor in anchors]
        self._diameters = [measure_diameter(anchor.rod) for anchor in anchors]
        self._ends = [
            measure_end(anchor, contact.depth_level(anchor), diameter.value)
            for anchor, diameter in zip(anchors, self._diameters, strict=True)
        ]
        self._embedded = [(anchor, end) for anchor, end in zip(anchors, self._ends, strict=True) if anchor.run]
        self._holes = [hole for anchor in anchors if (hole := measure_hole(anchor))]
        self._hosts = self._entered()
        contact.note_overlaps(self._hosts)
        self._part = face.plate.body.part
        copies = (one.plate.body.part for one in anchors[0].crossings if one.plate.is_copy_of(face.plate))
        self._copies = [part for part in dict.fromkeys(copies) if part is not self._part]
        self._parts = list(dict.fromkeys(part for anchor in anchors for part in anchor.rod.parts))
        self._wholes = list(dict.fromkeys(filter(None, (one.rod.shank.body.part.whole for one in anchors))))

    def entry(self, classes: Hosts) -> Entry:
        face, part, hosts = self._face, self._part, self._hosts
        placement = None
        if hosts and all(map(is_verifiable, hosts)):
            placement = placement_in(hosts, face, self._contact, self._points, min(self._diameters).value)
        strength, about_strength = classes.strength(hosts) if placement else (None, [])
        inputs = Inputs([part, *self._copies], [*self._parts, *self._wholes], [body.part for body in hosts])
        fields = self._steel_fields() | (self._embedment_fields() if hosts else {})
        findings = [*self._findings(placement), *about_strength, *inputs.findings]
        if "ConcreteStrength" in inputs.values:
            findings = [finding for finding in findings if finding.code not in _ANSWERED_BY_STATED_CLASS]
        legs = [piece.body for anchor in self._anchors for piece in anchor.rod.legs]
        found = DetectedFastening(
            id=part.global_id,
            global_id=part.global_id,
            element=element_of(part, [*self._parts, *(whole for whole in self._wholes if whole.is_fastener)]),
            hosts=global_ids(hosts),
            strength=strength,
            names=product_texts(legs, self._wholes, part),
            inputs=inputs.values,
            duplicates=tuple(copy.global_id for copy in self._copies if copy.global_id != part.global_id),
            findings=tuple(findings),
            **fields,
        )
        box = face.box(min(anchor.tip for anchor in self._anchors), face.thickness)
        others = [*self._parts, *self._copies]
        return Entry(found, part, box, placement, others, min(self._diameters).source, face=face, anchors=self._anchors)

    def _entered(self) -> list[Body]:
        level = self._contact.depth_level
        entered = (one.run.bodies(0, min(level(one) - end.depth, one.tip)) for one, end in self._embedded if one.run)
        return list(dict.fromkeys(body for bodies in entered for body in bodies))

    def _steel_fields(self) -> dict[str, Any]:
        face, contact, diameter = self._face, self._contact, min(self._diameters).value
        entries = [face.axes.point(contact.point(anchor, contact.entry_level(anchor))) for anchor in self._anchors]
        return axes_fields(self._part, contact.axes, self._points, entries) | {
            "plate": plate_region(face, diameter),
            "plate_thickness": round(face.thickness, 2),
            "hole_diameter": max(self._holes).diameter if self._holes else None,
            "welded": not self._holes and all(anchor.is_welded for anchor in self._anchors),
            "load_point": load_point(face),
            "diameter": diameter,
        }

    def _embedment_fields(self) -> dict[str, Any]:
        """Depths and heads. Where the anchors differ, the least of each measure counts."""
        contact, ends = self._contact, [end for _, end in self._embedded]
        length = min(end.depth + contact.entry_level(one) - contact.depth_level(one) for one, end in self._embedded)
        fields = contact.gap(self._hosts)._asdict()
        fields |= {"plate_embedded": contact.embedded, "embedded_length": round(max(length, 0.0), 2)}
        fields |= end_fields(ends) | {"square_head": all(end.square_head for end in ends)}
        # On an uneven face, what an anchor has in the concrete above the lowest level is not verified.
        if "end_depth" not in fields and (depth := min(end.depth for end in ends)) < length - 0.05:
            fields["end_depth"] = round(max(depth, 0.0), 2)
        return fields

    def _findings(self, placement: AnchorPlacement | None) -> Iterator[Finding]:
        face, anchors = self._face, self._anchors
        tips = [self._contact.depth_level(one) - end.depth for one, end in zip(anchors, self._ends, strict=True)]
        yield from review_findings.about_reach(self._scene, anchors, tips)
        yield from base_findings(self._hosts)
        if placement and len(self._hosts) > 1 and len(self._embedded) == len(anchors):
            concrete = ConcreteMeasurer(self._scene, placement, min(end.depth for end in self._ends)).measure("edge")
            yield from review_findings.about_hosts(global_ids(self._hosts), whole=concrete.face is not None)
            yield from review_findings.about_rival_hosts(self._scene, anchors)
        yield from self._contact.findings
        if placement and all(finding.code != "host-overlapped" for finding in self._contact.findings):
            yield from review_findings.about_formers(self._scene, face, anchors, self._hosts)
        yield from review_findings.about_anchors(anchors, self._diameters, self._holes)
        yield from review_findings.about_ends([end for _, end in self._embedded], max(tips) - min(tips))
        yield from review_findings.about_plate(face, anchors, self._copies)
        if len(face.members) > 1 and hypot(*(point := load_point(face))) > 1:
            x, y = map(round, point)
            message = f"Several members meet the plate; loads act at their centre, ({x}, {y})."
            yield Finding(code="load-point", severity="info", message=message)


def placement_in(
    hosts: Sequence[Body], face: PlateFace, contact: Contact, points: Sequence[tuple[float, float]], diameter: float
) -> AnchorPlacement:
    axes = contact.measuring_axes(hosts, diameter)
    skin = 1 + (contact.surface if contact.embedded else 0)
    fall = tan(acos(min(dot(axes.z, contact.axes.z), 1.0)))
    return AnchorPlacement(axes, np.array(points), tuple(hosts), diameter, skin, contact.bored, face.corners, fall)


def end_fields(ends: Sequence[End]) -> dict[str, Any]:
    """The kind of the anchors' ends, if all have the same, and the least of each of their measures."""
    if len({end.kind for end in ends}) != 1:
        return {}
    measures = {name: [getattr(end, name) for end in ends] for name in _END_FIELDS}
    return {"end": ends[0].kind} | {name: round(min(each), 2) for name, each in measures.items() if None not in each}
