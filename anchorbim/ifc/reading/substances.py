"""What each solid of an element is made of. A name alone makes nothing concrete: it has to be bulky too."""

from collections.abc import Iterator, Sequence

from anchorbim.ifc.geometry.placement import Placement
from anchorbim.ifc.geometry.solid import Solid
from anchorbim.ifc.reading.materials import Material, split_layers
from anchorbim.ifc.reading.parts import Body, Part
from anchorbim.ifc.reading.strength import stated_strength
from anchorbim.ifc.reading.vocabulary import Hint, Substance, hints, is_paint, says_concrete, substance

_MASSIVE = (
    "IfcSlab",
    "IfcWall",
    "IfcFooting",
    "IfcPile",
    "IfcRamp",
    "IfcStair",
    "IfcRoof",
    "IfcCaisson",
    "IfcPavement",
)
_STEELWORK = ("IfcPlate", "IfcMechanicalFastener", "IfcDiscreteAccessory", "IfcFastener", "IfcRailing", "IfcBearing")
_FRAMING = ("IfcBeam", "IfcColumn", "IfcMember", "IfcPlate")
_NOT_STEEL = ("timber", "masonry", "soft")
_NO_OBJECTION = ("concrete", "unknown", "steel")
_LEAST_BULK, _LEAST_UNNAMED_BULK, _THICKEST_BED = 20.0, 55.0, 120.0


def bodies_of(part: Part, solids: Sequence[Solid], placement: Placement) -> Iterator[Body]:
    materials = part.materials
    if materials.layered and len(kinds := {layer.substance for layer in materials.all}) > 1 and "concrete" in kinds:
        split = split_layers(solids, materials, placement, part.relations.model.mm)
        if split is not None:
            doubt = "" if split[1] else "the model does not say for certain in which order its layers lie"
            for solid, layers in split[0]:
                bulky = sum(layer.thickness for layer in layers) >= _LEAST_BULK
                yield Body(solid, part, layers[0].substance, layers, bulky, doubt)
            return
    if len(materials.all) == 1 and materials.all[0].substance == "steel" and not _is_void(part):
        yield from (Body(solid, part, "steel", materials.all) for solid in solids)
        return
    bodies = [_body(part, solid) for solid in solids]
    if len(bodies) > 2 and any(body.substance in _NOT_STEEL and _is_rod(body.solid) for body in bodies):
        _doubt_shared_material(bodies)
    yield from bodies


def _is_rod(solid: Solid) -> bool:
    thickness, width, length = sorted(solid.shape.half)
    slender = thickness >= 2.5 and width <= min(1.2 * thickness, 40) and length >= 3 * width
    return slender and len(solid.shape.mesh.vertices) >= 12


def _doubt_shared_material(bodies: Sequence[Body]) -> None:
    """A timber post or a glass railing that holds its own plate and rods gives them its material."""
    if len(bodies[0].part.materials.all) == 1:
        for body in bodies:
            if not body.bulky or _is_plate_sized(body, 60):
                body.substance, body.bulky = "unknown", False


def substance_of(part: Part) -> Substance:
    """Of a whole element, when its geometry cannot help."""
    kinds = [material.substance for material in part.materials.all if material.substance != "unknown"]
    return "concrete" if "concrete" in kinds else next(iter(kinds), _named(part))


def _body(part: Part, solid: Solid) -> Body:
    if _is_void(part):
        return Body(solid, part, "soft")
    materials = part.materials.all
    if len(materials) > 1:
        materials = tuple(material for material in materials if material.name == solid.style) or materials
    elif not materials and solid.style:
        materials = _of_style(solid)
    elif len(materials) == 1 and materials[0].substance == "soft" and is_paint(materials[0].name):
        materials = ()
    kinds = {material.substance for material in materials}
    if kinds == {"steel"}:
        return Body(solid, part, "steel", materials)
    body = Body(solid, part, "unknown", materials, _is_bulky(solid, _LEAST_BULK))
    if "concrete" in kinds and body.bulky and not ("steel" in kinds and _is_listed_plate(body)):
        _judge_concrete(body, kinds)
    elif "steel" in kinds and (not body.bulky or _is_listed_plate(body)):
        body.substance, body.bulky = "steel", False
    elif known := [one.substance for one in materials if one.substance not in ("unknown", "concrete")]:
        body.substance = known[0] if body.bulky or "unknown" not in kinds else "unknown"
    else:
        _judge_unknown(body)
    return body


def _is_void(part: Part) -> bool:
    """A request for an opening, which has not been cut."""
    if part.ifc_class != "IfcBuildingElementProxy":
        return False
    return "PROVISIONFORVOID" in (part.predefined_type, part.labels.get("object type", "").upper())


def _of_style(solid: Solid) -> tuple[Material, ...]:
    """A style may be only a colour, such as "Sand" or "Brick red"."""
    styled = substance(solid.style, is_material=False)
    if styled == "concrete":
        return ()
    colour = is_paint(solid.style) or (styled in ("masonry", "timber") and not _is_bulky(solid, _LEAST_UNNAMED_BULK))
    return (Material(solid.style, "unknown" if colour else styled, None),)


def _is_bulky(solid: Solid, least: float) -> bool:
    return solid.shape.sizes[0] >= least and solid.shape.bulk >= least


def _is_plate_sized(body: Body, thickest: float) -> bool:
    return _is_small_flat(body.solid, thickest) and not body.part.ifc_class.startswith(_MASSIVE)


def _is_listed_plate(body: Body) -> bool:
    """In an element that lists steel among its materials."""
    return not body.part.materials.layered and _is_small_flat(body.solid, 60)


def _is_small_flat(solid: Solid, thickest: float) -> bool:
    """A thick steel plate is as bulky as a thin slab, but far smaller."""
    thickness, width, length = solid.shape.sizes
    return thickness <= thickest and 3 * thickness <= width and length <= 12 * thickest


def _is_steelwork(part: Part) -> bool:
    return part.ifc_class.startswith(_FRAMING) or bool(part.hints & (Hint.STEEL_PART | Hint.BASE_PLATE))


def _named(part: Part) -> Substance:
    if part.predefined_type == "MORTAR":
        return "grout"
    return substance(" | ".join(part.labels.values()), is_material=False)


def _is_too_small_for_concrete(body: Body) -> bool:
    if _is_plate_sized(body, 60) or _is_rod(body.solid):
        return True
    return body.part.ifc_class in _STEELWORK and not _is_bulky(body.solid, _LEAST_UNNAMED_BULK)


def _judge_concrete(body: Body, kinds: set[Substance]) -> None:
    part, named = body.part, _named(body.part)
    thin = body.solid.shape.bulk <= _THICKEST_BED
    body.substance = "concrete"
    if part.ifc_class == "IfcCovering":
        body.substance = "screed"
    elif named == "lightweight" or (named in ("grout", "screed") and thin):
        body.substance = named
    elif _is_too_small_for_concrete(body):
        body.substance, body.bulky = "unknown", False
    elif others := [one.name for one in body.materials if one.substance not in ("concrete", "steel")]:
        body.doubt = f"it also holds {others[0] or 'an unnamed material'!r}, and the model does not show where"
    elif "steel" in kinds and part.materials.layered:
        body.doubt = "it has a layer of steel, and the model does not show where"
    elif named == "masonry" or (named not in _NO_OBJECTION and not says_concrete(" ".join(part.labels.values()))):
        body.doubt = f"its material says concrete but its name says {named}"
    elif part.ifc_class.startswith("IfcWall") and substance(f"{part.name} | {part.type_name}") == "masonry":
        body.doubt = "its material says concrete but its name says blocks"
    elif part.ifc_class.startswith(_FRAMING) and not any(says_concrete(one.name) for one in body.materials):
        name = body.materials[0].name
        if name[:1] in "Cc" and named != "concrete":
            body.doubt = f"its material {name!r} may as well be a class of timber"


def _judge_unknown(body: Body) -> None:
    part, named = body.part, _named(body.part)
    if part.ifc_class == "IfcCovering":
        body.substance = "screed" if named == "screed" else "soft"
        return
    massive = part.ifc_class.startswith(_MASSIVE)
    if not massive:
        body.bulky = body.bulky and part.ifc_class not in _STEELWORK and _is_bulky(body.solid, _LEAST_UNNAMED_BULK)
        body.bulky = body.bulky and not _is_plate_sized(body, 100 if _is_steelwork(part) else 75)
    if named in ("grout", "screed", "soft"):
        # "Grout plate" is grout; "base plate with grout" and "glass holder" are steel.
        steelwork = hints(part.name) & (Hint.STEEL_PART | Hint.BASE_PLATE | Hint.ANCHOR | Hint.FASTENER)
        if not steelwork or part.predefined_type == "MORTAR" or substance(part.name.split()[0]) == "grout":
            body.substance = named
    elif body.bulky and named not in ("unknown", "steel"):
        body.substance = named
    elif body.bulky and (
        part.ifc_class in ("IfcFooting", "IfcCaissonFoundation") or stated_strength(part, body.materials)
    ):
        body.substance = "concrete"
