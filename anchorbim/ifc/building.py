"""Several models as one building, with its fastenings found and measured."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from anchorbim.ifc.context import TRIANGLES, context_of
from anchorbim.ifc.detect.scene import Scene
from anchorbim.ifc.file_findings import FileFindings
from anchorbim.ifc.geometry.placement import Floats, Placement
from anchorbim.ifc.labels import give_labels
from anchorbim.ifc.measure import stated
from anchorbim.ifc.measure.around_bars import AllAnchors, strengths_at
from anchorbim.ifc.measure.attachment import attachment_fields
from anchorbim.ifc.measure.bars import Bars
from anchorbim.ifc.measure.box_host import box_concrete
from anchorbim.ifc.measure.concrete import AnchorPlacement, ConcreteMeasurer
from anchorbim.ifc.measure.concrete_findings import about_narrowing, about_overhang, about_thinning
from anchorbim.ifc.measure.hosts import Hosts, base_findings, global_ids
from anchorbim.ifc.measure.incomplete import describe_incomplete
from anchorbim.ifc.measure.records import Entry, attached_regions, face_region, surface_regions
from anchorbim.ifc.measure.shear_key import with_shear_key
from anchorbim.ifc.reading.elements import DAMAGE, ElementReader
from anchorbim.ifc.reading.georeference import positions
from anchorbim.ifc.reading.grid_axes import Grids
from anchorbim.ifc.reading.parts import Contents
from anchorbim.ifc.search.explain import explain
from anchorbim.ifc.search.search import search
from anchorbim.ifc.step.source import Model
from anchorbim.records.context import Context
from anchorbim.records.findings import Finding
from anchorbim.records.result import Outline
from anchorbim.records.survey import Bar, DetectedFastening, HostConcrete, Joints
from anchorbim.support.collector import collector_paused
from anchorbim.support.lazy import cached_property
from anchorbim.support.memory import Memory

_READING_SHARE = 0.45


class Building:
    file_findings: FileFindings

    def __init__(
        self, contents: Contents, findings: Sequence[Finding], grids: Grids, progress: Callable[[float], None]
    ) -> None:
        self._scene, self._hosts = Scene(contents), Hosts()
        self._outcome = search(self._scene, self._hosts, progress)
        for entry in self._outcome.entries:
            self._describe(entry)
        give_labels(self._outcome.entries, grids)
        self._entries = {entry.found.id: entry for entry in self._outcome.entries}
        self._stated: dict[tuple[str, Outline], AnchorPlacement | None] = {}
        self._members = Memory()  # most changes in the workbench leave the depth as it is
        self.labels = {name: entry.found.label for name, entry in self._entries.items()}
        self.fastenings: Sequence[DetectedFastening] = tuple(entry.found for entry in self._outcome.entries)
        self.findings: Sequence[Finding] = (*findings, *self._outcome.findings)

    def member(self, found: DetectedFastening, depth: float, joints: Joints) -> HostConcrete | None:
        """The concrete for anchors of this depth. None if there is none that holds all of them in one piece."""
        measuring = partial(self._member, found, depth, joints)
        return self._members.recall(found.id, measuring, same=[found], equal=(depth, joints))

    def _member(self, found: DetectedFastening, depth: float, joints: Joints) -> HostConcrete | None:
        placement = self._placement(found)
        if placement is None:
            return None
        try:
            if plain := box_concrete(self._scene, placement, found.strength):
                return plain
            measurer = ConcreteMeasurer(self._scene, placement, depth)
            concrete = measurer.measure(joints)
            surface = measurer.behind_plate(concrete)
        except DAMAGE:
            return None
        if concrete.face is None:
            return None
        strength, findings = found.strength, []
        if added := [body for body in concrete.bodies if body not in placement.hosts]:
            strength, about_strength = self._hosts.strength(concrete.bodies)
            stated = "ConcreteStrength" in found.inputs
            findings = [*([] if stated else about_strength), *base_findings(added)]
            findings = [one for one in findings if one not in found.findings]
        thickness = concrete.thickness
        return HostConcrete(
            face=face_region(concrete.face),
            thickness=round(thickness.least, 2),
            edge_distance=round(concrete.edge_distance, 2),
            elements=global_ids(concrete.bodies),
            has_joint=concrete.has_joint,
            strength=strength,
            findings=(
                *findings,
                *about_narrowing(placement, concrete, depth),
                *about_thinning(placement, concrete),
                *about_overhang(placement, surface),
            ),
            surface_edge_distance=round(concrete.surface_edge_distance, 2),
            thickness_under_cone=round(thickness.under_cone, 2) if thickness.under_cone > thickness.least else None,
            thin_spot=thickness.under_cone_at,
            surface=surface_regions(surface, concrete.face, placement.plate),
        )

    def bars(self, found: DetectedFastening, depth: float, reach: float) -> Sequence[Bar]:
        """The bars and tendons in the concrete that come within `reach` of anchors of this depth, and maybe more."""
        placement = self._placement(found)
        if placement is None or found.frame is None or not self.has_bars:
            return ()
        return tuple(self._bars.near(Placement(found.frame.origin, *found.frame.axes), placement, depth, reach))

    @property
    def has_bars(self) -> bool:
        return bool(self._scene.contents.bars)

    def concrete_at(self, found: DetectedFastening, points: Floats) -> Floats:
        """f_ck at points in plate axes: 0 where there is no concrete, and infinite where it has no class."""
        assert found.frame
        return strengths_at(self._scene, self._hosts, Placement(found.frame.origin, *found.frame.axes), points)

    def other_anchors(self, found: DetectedFastening, reach: float) -> Floats:
        """The anchors of other fastenings within `reach` of the plate's origin, in its axes."""
        assert found.frame
        return self._anchors.of_others(found.id, Placement(found.frame.origin, *found.frame.axes), reach)

    def with_anchors(self, found: DetectedFastening, points: Outline, depth: float, source: str) -> DetectedFastening:
        """A plate without anchors, with those that `source` states. `member` then measures the concrete around them."""
        found, placement = stated.with_anchors(self._scene, self._hosts, self._entries[found.id], points, depth)
        if face := self._entries[found.id].face:
            with suppress(*DAMAGE):
                found, placement = with_shear_key(found, placement, face)
        self._stated[found.id, found.anchors] = placement
        return replace(found, anchors_source=source)

    def on_host(self, found: DetectedFastening, stand_off: float | None) -> DetectedFastening:
        """A plate without concrete, with its gap and its anchors measured to the face of a stated host."""
        return stated.on_host(self._scene, self._entries[found.id], found, stand_off)

    def explain(self, id: str) -> list[str]:
        """For a fastening's id, or the GlobalId, tag or mark of any element. Raises InputError if there is none."""
        return explain(id, self._scene, self._outcome)

    def context(self, triangles: int = TRIANGLES) -> Context:
        """The concrete, the steel and the fastenings' places, for a picture. Each call makes them anew."""
        return context_of(self._scene, self._outcome.entries, triangles)

    def _describe(self, entry: Entry) -> None:
        with suppress(*DAMAGE):
            describe_incomplete(entry, self._scene)
            if entry.face:
                entry.found = replace(entry.found, attached=attached_regions(entry.face))
                entry.found = replace(entry.found, **attachment_fields(entry.found, entry.face))
                entry.found, entry.placement = with_shear_key(entry.found, entry.placement, entry.face)
        if entry.placement:  # only a plate that lacks something is measured again
            entry.face, entry.anchors = None, ()

    def _placement(self, found: DetectedFastening) -> AnchorPlacement | None:
        if found.anchors_source:
            return self._stated.get((found.id, found.anchors))
        entry = self._entries.get(found.id)
        return entry.placement if entry else None

    @cached_property
    def _bars(self) -> Bars:
        return Bars(self._scene.contents.bars)

    @cached_property
    def _anchors(self) -> AllAnchors:
        return AllAnchors(self.fastenings)


@collector_paused()
def read_building(models: Sequence[Model], progress: Callable[[float], None] | None = None) -> Building:
    """`progress` is called with the share of the work that is done."""
    report = progress or (lambda _: None)
    models, findings = _without_repeats(models)
    placed, about_positions = positions(models)
    contents = Contents()
    for number, (model, position) in enumerate(zip(models, placed, strict=True)):
        step = _READING_SHARE / len(models)
        ElementReader(model, position, contents).read(_between(report, number * step, (number + 1) * step))
    building = Building(
        contents,
        [*findings, *(one.finding for one in about_positions)],
        Grids(models, placed),
        _between(report, _READING_SHARE, 1.0),
    )
    building.file_findings = FileFindings(models, about_positions, contents, building.fastenings)
    report(1.0)
    return building


def _between(report: Callable[[float], None], start: float, end: float) -> Callable[[float], None]:
    return lambda share: report(start + share * (end - start))


def _without_repeats(models: Sequence[Model]) -> tuple[list[Model], list[Finding]]:
    first: dict[tuple[str, str], Model] = {}
    findings = []
    for model in models:
        # The models of one archive share its checksum and differ after the colon.
        key = (model.sha256, model.name.partition(":")[2])
        if key in first:
            message = f"{model.name}: is the same file as {first[key].name}, and is read once"
            findings.append(Finding(code="model-repeated", severity="warning", message=message))
        first.setdefault(key, model)
    return list(first.values()), findings
