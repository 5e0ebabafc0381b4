"""Bringing all models into the coordinates of the first, and saying where that rests on a disputed reading."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from anchorbim.ifc.geometry.placement import IDENTITY, Floats, GeometryError, Placement, unit, vector
from anchorbim.ifc.reading.elements import DAMAGE
from anchorbim.ifc.reading.map_conversions import Conversion, body_contexts, conversions, matrix, world_systems
from anchorbim.ifc.reading.placements import Placements
from anchorbim.ifc.step.source import Model
from anchorbim.records.findings import Finding, Severity
from anchorbim.support.lazy import cached_property

_SITE_RADIUS = 2e7  # mm
_SAME_PLACE = 1.0  # mm
_SAMPLED = 200  # elements, to tell where a model lies
_MARGIN = 1e4  # mm; how far an element is taken to reach from its origin
_REMEDY = "Export all models with one origin, or compare their positions in a viewer and accept this"


class PositionFinding(NamedTuple):
    model: Model
    finding: Finding
    between_files: bool = True  # it leaves a fastening that lies wholly in one file untouched


class _Site:
    """What one model says about where it lies. Matrices act on rows (x, y, z, 1), in mm."""

    def __init__(self, model: Model) -> None:
        self.model, self.worlds, self.fault = model, [np.eye(4)], ""
        try:
            self.worlds = world_systems(model, list(body_contexts(model).values()))
        except DAMAGE:
            self.fault = "its world coordinate system cannot be read"

    @cached_property
    def conversion(self) -> Conversion | None:
        try:
            found = conversions(self.model)
        except DAMAGE as error:
            why = f": {error}" if isinstance(error, GeometryError) else ""
            self.fault = f"its map conversion cannot be used{why}"
            return None
        if any(self.shift(found[0].to_map, other.to_map) > _SAME_PLACE for other in found[1:]):
            self.fault = "it has several map conversions that differ, and the first is used"
        return found[0] if found else None

    @cached_property
    def corners(self) -> Floats:
        """The middle of its elements, and then the corners of a box around them."""
        placements, elements, origins = Placements(self.model.mm), self.model.file.by_type("IfcElement"), []
        for element in elements[:: len(elements) // _SAMPLED + 1]:
            with suppress(*DAMAGE):
                origins.append(placements.of_object(element.ObjectPlacement).origin)
        points = np.array(origins or [(0.0, 0.0, 0.0)])
        xs, ys, zs = zip(points.min(axis=0) - _MARGIN, points.max(axis=0) + _MARGIN, strict=True)
        return np.array([(*np.median(points, axis=0), 1), *((x, y, z, 1) for x in xs for y in ys for z in zs)])

    def shift(self, one: Floats, other: Floats) -> float:
        """The most that an element moves between two placements of the model."""
        return float(np.linalg.norm(self.corners @ (one - other), axis=1).max())

    def lies_near(self, to_map: Floats) -> bool:
        """Whether its own coordinates are those of the map."""
        origin = to_map[3, :2]
        distance = np.linalg.norm((self.corners[0] @ self.worlds[0])[:2] - origin)
        return bool(np.linalg.norm(origin) > 3 * _SITE_RADIUS and distance < _SITE_RADIUS)

    def to_map(self, reference: "_Site | None", *, with_world: bool = True, other_unit: bool = False) -> Floats:
        """`reference` is the first model with a map conversion."""
        world = self.worlds[0] if with_world else np.eye(4)
        if self.conversion:  # it starts from the origin of the world coordinate system
            return np.linalg.inv(world) @ (self.conversion.in_other_unit if other_unit else self.conversion.to_map)
        if reference is None or (reference.conversion and self.lies_near(reference.conversion.to_map)):
            return world
        shared = reference.to_map(reference, with_world=with_world, other_unit=other_unit)
        return world @ np.linalg.inv(reference.worlds[0] if with_world else np.eye(4)) @ shared


def positions(models: Sequence[Model]) -> tuple[list[Placement], list[PositionFinding]]:
    """For each model, where its coordinates lie in those of the first."""
    sites = [_Site(model) for model in models]
    findings = [_several_worlds(site) for site in sites if len(site.worlds) > 1]
    if len(sites) < 2:
        return [IDENTITY] * len(sites), findings
    reference = next((site for site in sites if site.conversion), None)
    placed = []
    for site in sites:
        exact = _relative(site, sites[0], reference)
        placed.append(_rigid(exact, site))
        findings += [
            PositionFinding(site.model, Finding(code=code, severity=severity, message=f"{site.model.name}: {message}"))
            for code, severity, message in _remarks(site, sites[0], reference, placed[-1])
        ]
    return placed, findings


def _relative(site: _Site, first: _Site, reference: _Site | None, **reading: bool) -> Floats:
    own, other = site.to_map(reference, **reading), first.to_map(reference, **reading)
    return np.eye(4) if np.array_equal(own, other) else own @ np.linalg.inv(other)


def _rigid(exact: Floats, site: _Site) -> Placement:
    """Sizes are never scaled. Where the scales differ, the middle of the model is placed exactly."""
    if np.array_equal(exact, np.eye(4)):
        return IDENTITY
    turned = Placement.facing(unit(vector(exact[2, :3])), towards=vector(exact[0, :3]))
    middle = site.corners[0]
    return turned._replace(origin=vector((middle @ exact)[:3] - turned.direction(vector(middle[:3]))))


def _remarks(
    site: _Site, first: _Site, reference: _Site | None, placed: Placement
) -> Iterator[tuple[str, Severity, str]]:
    if reference and reference.conversion:
        if site.conversion:
            yield from _about_systems(site.conversion, reference.conversion)
        elif not site.fault:
            on_map = site.lies_near(reference.conversion.to_map)
            taken = "lie in map coordinates" if on_map else "share the origin of the first that has one"
            yield "map-conversion-missing", "warning", f"has no map conversion, so it is taken to {taken}"
    if placed is not IDENTITY:
        yield "map-conversion-applied", "info", f"is moved into the coordinates of {first.model.name}"
    for doubt in _doubts(site, first, reference, placed):
        yield "position-uncertain", "review", f"{doubt}. {_REMEDY}"


def _about_systems(own: Conversion, other: Conversion) -> Iterator[tuple[str, Severity, str]]:
    for what, a, b in (("map system", own.system, other.system), ("vertical datum", own.datum, other.datum)):
        if a and b and a != b:
            message = f"its {what} {a!r} is not {b!r}, and systems are not converted; export all models in one"
            yield "map-systems-differ", "review", message


def _doubts(site: _Site, first: _Site, reference: _Site | None, placed: Placement) -> Iterator[str]:
    if site.fault:
        yield site.fault
    if site is first:
        return
    exact = _relative(site, first, reference)
    for reading, why in (
        ({"with_world": False}, "programs that ignore the WorldCoordinateSystem place it {} away"),
        ({"other_unit": True}, "the unit of the map coordinates is not certain, and the other reading is {} away"),
    ):
        if (shift := site.shift(exact, _relative(site, first, reference, **reading))) > _SAME_PLACE:
            yield f"beside {first.model.name}, {why.format(f'{shift:.0f} mm')}"
    if placed is not IDENTITY and (shift := site.shift(exact, matrix(placed))) > _SAME_PLACE:
        yield f"its map scale is not that of {first.model.name}, so its elements may lie up to {shift:.0f} mm off"


def _several_worlds(site: _Site) -> PositionFinding:
    message = (
        f"{site.model.name}: its bodies use several world coordinate systems, which are read as one. Export it with"
        " one, or compare the elements' positions in a viewer and accept this"
    )
    return PositionFinding(site.model, Finding(code="position-uncertain", severity="review", message=message), False)
