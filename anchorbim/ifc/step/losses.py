"""A loss in a file, and what the references to a missing entity tell about it."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import ifcopenshell

from anchorbim.ifc.step.affected import Aspect, is_unread
from anchorbim.ifc.step.attributes import entities_in
from anchorbim.ifc.step.parse import Parsed
from anchorbim.support.patterns import regex

# The entities that a loss leaves incomplete: empty if nothing that is read is lost, and None if they are not known.
Holders = tuple[tuple[int, Aspect], ...] | None

# What a relationship says about its objects. If one of these is lost, the objects are still known.
_STATEMENTS = ("RelatingMaterial", "RelatingPropertyDefinition", "RelatingType", "RelatingStructure", "RelatingGroup")

DANGLING = regex(r"Instance reference #(\d+) used by instance #(\d+) at attribute index (\d+)")


class Loss(NamedTuple):
    code: str
    words: str
    holders: Holders
    text: bytes = b""  # with `offset`, for the line number
    offset: int = 0


class _Reference(NamedTuple):
    """One to an entity that is not there."""

    holder: int
    holder_class: str
    attribute: str


class Missing:
    """The entities that are referred to but are not there, and what is known about each."""

    def __init__(self, parsed: Parsed) -> None:
        self._file = parsed.file
        self.classes: dict[int, str] = {}
        self.references: dict[int, list[_Reference]] = {}
        for match in filter(None, map(DANGLING.match, parsed.log)):
            target, holder, index = map(int, match.groups())
            name = f"attribute {index + 1}"
            with suppress(RuntimeError, IndexError):
                name = self._file.by_id(holder).attribute_name(index)
            self.references.setdefault(target, []).append(_Reference(holder, class_of(self._file, holder), name))

    def holders_of_record(self, number: int, ifc_class: str) -> Holders:
        """For a record that cannot be read. One that nothing refers to could be a relationship or a map conversion."""
        self.classes[number] = ifc_class
        if is_unread(ifc_class):
            return ()
        return self._holders(number) or None

    def losses(self) -> Iterator[Loss]:
        for target, references in self.references.items():
            first = references[0]
            words = f"#{target} in {first.attribute} of #{first.holder} {first.holder_class}"
            yield Loss("dangling-reference", words, self._holders(target))

    def _holders(self, target: int) -> Holders:
        references = self.references.get(target, [])
        if is_unread(self.classes.get(target, "")) or any(map(self._shows_unread, references)):
            return ()
        references = [one for one in references if not is_unread(one.holder_class)]
        if cutting := [one for one in references if one.attribute == "RelatedOpeningElement"]:
            references = cutting
        elif any(
            one.attribute.startswith(("Relat", "Realizing")) and one.attribute not in _STATEMENTS for one in references
        ):
            return None  # a relationship does not tell what the object that it lost was, or where
        return tuple((one.holder, "place" if one.attribute == "ObjectPlacement" else "shape") for one in references)

    def _shows_unread(self, reference: _Reference) -> bool:
        """Whether the reference shows that what is lost is of no interest, such as a door by its type."""
        if reference.attribute == "RelatedObjects" and reference.holder_class == "IFCRELDEFINESBYTYPE":
            types = entities_in(self._file.by_id(reference.holder).RelatingType)
            return any(is_unread(one.is_a().upper()) for one in types)
        return reference.attribute in ("OwnerHistory", "RelatingSpace")


def class_of(file: ifcopenshell.file, number: int) -> str:
    try:
        return file.by_id(number).is_a().upper()
    except RuntimeError:
        return ""
