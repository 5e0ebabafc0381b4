"""Mistakes in a catalogue's texts: its sources, and the names by which its products are recognised."""

import re
from collections.abc import Iterator

from anchorbim.products.catalog import Catalog
from anchorbim.products.family import Family
from anchorbim.products.registry import Registry
from anchorbim.support.patterns import regex
from anchorbim.workflows.authoring.issues import CatalogIssue, place_of

# Common names of parts in models, which no product may be recognised in.
PLAIN_TEXTS = (
    "Anchor bolt M16",
    "Anchor rod M20 8.8",
    "Threaded rod M12 A4",
    "Chemical anchor M10",
    "Mechanical fastener M24",
    "Base plate 400x400x20",
    "Steel S355",
    "Concrete C25/30",
    "Nut and washer",
    "Grout",
)
_PLACEHOLDER = regex(r"[\W_]*|(todo|tbd|tbc|fixme|xxx+)\b.*|n/?a|none|unknown", re.IGNORECASE | re.DOTALL)


def source_issues(catalog: Catalog) -> Iterator[CatalogIssue]:
    texts = {
        "issued": catalog.issued,
        **{f"sources.{key}": text for key, text in catalog.sources.items()},
        **{f"figures[{n}]": table.printed or table.derived or "" for n, table in enumerate(catalog.figures)},
        **{f"approvals[{n}].number": approval.number for n, approval in enumerate(catalog.approvals)},
        **{f"references[{n}].source": reference.source for n, reference in enumerate(catalog.references)},
    }
    for place, text in texts.items():
        if is_placeholder(text):
            yield CatalogIssue(
                "missing source", f"{catalog.family} {place}", f"{text!r:.60} does not say where it comes from"
            )
    for number, approval in enumerate(catalog.approvals):
        if approval.basis and approval.issued is None:
            message = f"the figures rest on {approval.number}, which has no date"
            yield CatalogIssue("missing date", f"{catalog.family} approvals[{number}]", message, warning=True)


def is_placeholder(text: str) -> bool:
    return _PLACEHOLDER.fullmatch(text.strip()) is not None


def unrecognised(family: Family, registry: Registry) -> Iterator[CatalogIssue]:
    """Labels that are not read back as their product. Users copy labels from reports into their models."""
    for offer in family.offers():
        recognition = registry.recognise([offer.label])
        choice = recognition.choice if recognition else None
        if choice is None:
            cause = "".join(f" ({finding.message})" for finding in recognition.findings) if recognition else ""
            message = f"its label {offer.label!r} is not recognised{cause}"
            yield CatalogIssue("name not read", place_of(offer.choice), message, warning=not cause)
        elif (choice.family, choice.variant, choice.size) != (offer.choice.family, offer.choice.variant, offer.size):
            yield CatalogIssue(
                "name misread", place_of(offer.choice), f"its label {offer.label!r} is read as {place_of(choice)}"
            )


def too_general(registry: Registry, without: Registry) -> Iterator[CatalogIssue]:
    """Texts that name none of the plugin's products, but are read differently with it than `without` it."""
    labels = {(offer.choice.family, offer.choice.variant): offer.label for offer in without.offers()}
    for text in (*PLAIN_TEXTS, *labels.values()):
        if registry.recognise([text]) != without.recognise([text]):
            yield CatalogIssue(
                "name too general", repr(text), "it changes how this text is read, which names none of its products"
            )
