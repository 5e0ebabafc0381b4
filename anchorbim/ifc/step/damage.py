"""What was lost in reading a file, as findings.

A loss is `unchecked` for whatever it could touch. It is a warning only if it is known to touch nothing that is read.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import ifcopenshell

from anchorbim.ifc.step import data_section
from anchorbim.ifc.step.affected import Affected, affected_by, is_unread, name_of
from anchorbim.ifc.step.attributes import attribute, entities_in
from anchorbim.ifc.step.losses import DANGLING, Holders, Loss, Missing, class_of
from anchorbim.ifc.step.parse import Parsed, line_at, logged_offset
from anchorbim.records.findings import Finding
from anchorbim.support.patterns import regex

_EXAMPLES = 3
# IFC4X3 and its drafts differ in optional attributes at the end of these.
_FORMER_LENGTHS = {
    ("IFCCARTESIANPOINTLIST2D", 1),
    ("IFCCARTESIANPOINTLIST3D", 1),
    ("IFCDERIVEDUNIT", 3),
    ("IFCMAPCONVERSION", 10),
    ("IFCVIRTUALELEMENT", 8),
}
_SUMMARIES = {
    "entity-lost": "entities or stretches of text that could not be read",
    "dangling-reference": "references to entities that are not in the file",
    "parser-warning": "entities that were read only in part",
    "entity-mended": "entities with a stray apostrophe or no closing semicolon",
}

_REPEATED = regex(r"Overwriting instance with name #(\d+)")
_WRONG_LENGTH = regex(r"Expected (\d+) attribute values, found (\d+) for instance #(\d+)")
_NO_GLOBAL_ID = "Requested type <string> does not match actual type <null> at index 0"
_UNKNOWN_PREDEFINED_TYPE = regex(r"is not valid for type 'Ifc(?!Profile|Analysis|Action|LoadGroup)\w+TypeEnum'")
_BAD_COORDINATES = regex(
    rb"IFC(?:CARTESIANPOINT|DIRECTION)\s*+\(\s*+\((?![^,$*')]++(?:,[^,$*')]++){0,2}\))",
)
_WHOLE_LINE = regex(rb"#\d+\s*=[ -:<>-~]*\);")
_RECORD_START = regex(rb";" + data_section.GAP + rb"(?=#\d+\s*=)", re.DOTALL)


class Damage(NamedTuple):
    findings: list[Finding]
    shapes: frozenset[str]  # GlobalIds of the elements and openings whose shapes are in doubt


def assess(parsed: Parsed, name: str) -> Damage:
    missing = Missing(parsed)
    losses = [*_illegible(parsed, missing), *_malformed(parsed), *_bad_coordinates(parsed), *_logged(parsed, missing)]
    unexplained = parsed.records - len(parsed.file.entity_names())
    unexplained -= sum(loss.code == "entity-lost" for loss in losses) - len(parsed.illegible)
    if unexplained > 0:
        losses.append(Loss("entity-lost", f"{unexplained} that the parser skipped", None))
    groups: dict[tuple[bool, str], tuple[list[Loss], Affected]] = {}
    known: dict[object, Affected] = {None: Affected(anywhere=True)}
    for loss in (*losses, *missing.losses()):
        if loss.holders not in known:
            known[loss.holders] = affected_by(parsed.file, loss.holders or ())
        members, affected = groups.setdefault((not known[loss.holders], loss.code), ([], Affected()))
        members.append(loss)
        affected.add(known[loss.holders])
    findings = [_finding(name, *groups[key]) for key in sorted(groups)]
    shapes = {shape for _, affected in groups.values() for shape in affected.shapes}
    if detached := _detached(parsed.file):
        findings.append(_about_detached(name, detached))
    findings += _about_detached_inputs(parsed.file, name)
    return Damage(findings, frozenset((*shapes, *map(name_of, detached))))


def _detached(file: ifcopenshell.file) -> list[ifcopenshell.entity_instance]:
    """Nothing refers to a relationship, so an opening that cuts nothing is the only trace of a lost one."""
    relations = (one for one in file.by_type("IfcRelVoidsElement") if entities_in(one.get_argument(4)))
    cutting = {opening.id() for relation in relations for opening in entities_in(relation.get_argument(5))}
    return [opening for opening in file.by_type("IfcFeatureElementSubtraction") if opening.id() not in cutting]


def _about_detached(name: str, detached: list[ifcopenshell.entity_instance]) -> Finding:
    parents = (attribute(opening.ObjectPlacement, "PlacementRelTo") for opening in detached)
    meant_for = [element for parent in parents for element in getattr(parent, "PlacesObject", ())]
    return Finding(
        code="opening-detached",
        severity="review",
        message=f"{name}: has openings that belong to no element ({len(detached)}, the first is "
        f"#{detached[0].id()}), so concrete may be read as solid where it is not. Export the model again",
        elements=tuple(sorted({*map(name_of, (*detached, *meant_for))})),
    )


def _about_detached_inputs(file: ifcopenshell.file, name: str) -> Iterator[Finding]:
    sets = (one for one in file.by_type("IfcPropertySet") if str(one.get_argument(2)).casefold() == "anchorbim_input")
    if detached := [one for one in sets if not file.get_total_inverses(one)]:
        message = (
            f"{name}: has AnchorBIM_Input sets that belong to no element ({len(detached)}, the first is"
            f" #{detached[0].id()}), so a load may be missing. Export the model again, or accept this if their"
            " elements were deleted"
        )
        yield Finding(code="input-detached", severity="review", message=message)


def _illegible(parsed: Parsed, missing: Missing) -> Iterator[Loss]:
    content = parsed.text.content
    for span in parsed.illegible:
        number, ifc_class = data_section.identity(content, span.start)
        # Anything more than one whole line may have swallowed other entities.
        alone = _WHOLE_LINE.fullmatch(content, span.start, span.end)
        holders = missing.holders_of_record(number, ifc_class) if alone else None
        words = f"#{number} is illegible" if number else "no entity"
        yield Loss("entity-lost", words, holders, content, span.start)


def _malformed(parsed: Parsed) -> Iterator[Loss]:
    """If the mending went wrong, the number of attributes is wrong too, which the parser logs."""
    content = parsed.text.content
    for span in parsed.malformed:
        number, ifc_class = data_section.identity(content, span.start)
        yield Loss("entity-mended", f"#{number} {ifc_class}", (), content, span.start)


def _bad_coordinates(parsed: Parsed) -> Iterator[Loss]:
    """The parser takes decimal commas for more coordinates, and closes up over one that is missing."""
    for match in _BAD_COORDINATES.finditer(parsed.copy):
        number, _ = _record_around(parsed.copy, match.start())
        words = f"#{number} has a coordinate missing or too many"
        yield Loss("parser-warning", words, _incomplete(parsed.file, number), parsed.copy, match.start())


def _logged(parsed: Parsed, missing: Missing) -> Iterator[Loss]:
    file = parsed.file
    for message in dict.fromkeys(parsed.log):
        if match := _REPEATED.match(message):
            yield Loss("entity-lost", f"#{match[1]} is defined twice", None)
        elif match := _WRONG_LENGTH.match(message):
            expected, found, number = map(int, match.groups())
            ifc_class = class_of(file, number)
            words = f"#{number} {ifc_class} has {found} attributes instead of {expected}"
            yield Loss(
                "parser-warning", words, () if (ifc_class, found) in _FORMER_LENGTHS else _incomplete(file, number)
            )
        elif message == _NO_GLOBAL_ID:  # loads and results find an element by it
            nameless = [one.id() for one in file.by_type("IfcProduct") if one.get_argument(0) is None]
            yield Loss("parser-warning", "one has no GlobalId", tuple((number, "data") for number in nameless))
        elif not DANGLING.match(message):
            yield _other(parsed, missing, message)


def _other(parsed: Parsed, missing: Missing, message: str) -> Loss:
    offset = logged_offset(message)
    words = re.sub(r" at offset \d+", "", message)[:120]
    if offset is None:
        return Loss("parser-warning", words, None)
    number, ifc_class = _record_around(parsed.copy, offset)
    if not class_of(parsed.file, number):
        return Loss(
            "entity-lost", f"#{number}: {words}", missing.holders_of_record(number, ifc_class), parsed.copy, offset
        )
    holders = () if _UNKNOWN_PREDEFINED_TYPE.search(message) else _incomplete(parsed.file, number)
    return Loss("parser-warning", f"#{number}: {words}", holders, parsed.copy, offset)


def _incomplete(file: ifcopenshell.file, number: int) -> Holders:
    """The holders of a loss in any of an entity's attributes."""
    ifc_class = class_of(file, number)
    if is_unread(ifc_class):
        return ()
    if not ifc_class or file.by_id(number).is_a("IfcRelationship"):
        return None
    return ((number, "place" if file.by_id(number).is_a("IfcProduct") else "shape"),)


def _record_around(copy: bytes, offset: int) -> tuple[int, str]:
    while (offset := copy.rfind(b";", 0, offset)) >= 0:
        if match := _RECORD_START.match(copy, offset):
            return data_section.identity(copy, match.end())
    return 0, ""


def _finding(name: str, losses: list[Loss], affected: Affected) -> Finding:
    code = losses[0].code
    examples = [
        f"line {line_at(loss.text, loss.offset)}: {loss.words}" if loss.text else loss.words
        for loss in losses[:_EXAMPLES]
    ]
    if len(losses) > _EXAMPLES:
        examples.append(f"and {len(losses) - _EXAMPLES} more")
    consequence = (
        "A fastening, its concrete or its data may be missing: export the model again"
        if affected
        else "Nothing that a check reads is lost"
    )
    return Finding(
        code=code,
        severity="unchecked" if affected else "warning",
        message=f"{name}: has {_SUMMARIES[code]} ({'; '.join(examples)}). {consequence}",
        elements=() if affected.anywhere else tuple(sorted(affected.elements)),  # none stands for all
    )
