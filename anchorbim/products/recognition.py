"""The product that several texts name together. If they disagree or leave it open, a finding says why."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from anchorbim.errors import InputError
from anchorbim.products.catalog import OptionValue
from anchorbim.products.family import Family, Offer
from anchorbim.products.names import normalise, stated_depths
from anchorbim.products.readings import Reading, Recognition
from anchorbim.records.case import ProductChoice
from anchorbim.records.findings import Finding
from anchorbim.records.inch_sizes import inch_size

DIAMETER_TOLERANCE = 0.04  # a rod that is modelled as a 12-sided prism measures 3.4 % too little across its faces
_SAME_DIAMETER = 0.03  # mm; 5/8 in is measured as 15.88
_LEAST_DEPTH, _GREATEST_DEPTH = 10, 5000  # mm; a number outside these is in another unit
_CORRECT = "Correct the model, or state its `product` in a rule."
_STATE = "State `product` with its size in a rule."


class Mention(NamedTuple):
    """A reading, and the index of the text that it came from."""

    position: int
    reading: Reading


class _NotRecognisedError(Exception):
    """The texts do not name one product."""

    def __init__(self, code: str, cause: str) -> None:
        self.code, self.cause = code, cause


def combine(
    mentions: Sequence[Mention], texts: Sequence[str], diameter: float | None, family_called: Callable[[str], Family]
) -> Recognition | None:
    """None if no text names a family. `diameter` is the modelled one, in mm."""
    named = [mention for mention in mentions if not mention.reading.partial]
    if not named:
        return None
    first = named[0]
    mentions = [each for each in mentions if each in named or each.reading.family == first.reading.family]
    readings = [mention.reading for mention in mentions]
    try:
        _require_one_family(readings)
        choice, offer, findings = _choose(family_called(first.reading.family), readings, texts, diameter)
    except _NotRecognisedError as error:
        quoted = " and ".join(dict.fromkeys(repr(texts[mention.position][:80]) for mention in mentions[:4]))
        message = f"The product cannot be told from {quoted}: {error.cause}."
        finding = Finding(code=error.code, severity="unchecked", message=message)
        return Recognition(None, None, first.position, (finding,))
    return Recognition(choice, offer.kind, first.position, findings)


def _require_one_family(readings: Sequence[Reading]) -> None:
    for reading in readings:
        if reading.other:
            raise _NotRecognisedError(
                "product-unknown", f"{reading.other} is not {reading.family}, and no catalogue holds it"
            )
    _require_agreement("family", [reading.family for reading in readings])


def _choose(
    family: Family, readings: Sequence[Reading], texts: Sequence[str], diameter: float | None
) -> tuple[ProductChoice, Offer, tuple[Finding, ...]]:
    variant = _variant(family, [name for reading in readings for name in reading.variants])
    offer, findings = _size(family, variant, [name for reading in readings for name in reading.sizes], diameter)
    stated: dict[str, object] = {}
    if (h_ef := _depth(readings, texts, offer)) is not None:
        stated["h_ef"] = h_ef
    if options := _options(readings):
        stated["options"] = options
    choice = offer.choice.model_copy(update=stated)
    try:
        family.article(choice)
    except InputError as error:
        raise _NotRecognisedError("product-unknown", str(error)) from None
    return choice, offer, findings


def _require_agreement(what: str, values: Sequence[object]) -> None:
    distinct = list(dict.fromkeys(values))
    if len(distinct) > 1:
        raise _NotRecognisedError("product-conflict", f"the {what} is given as {' and as '.join(map(str, distinct))}")


def _variant(family: Family, names: Sequence[str]) -> str:
    catalog = family.catalog
    variants = [family.variant_called(name) or name for name in names]
    variants = variants or [name for name, each in catalog.variants.items() if each.unnamed] or list(catalog.variants)
    if not names and len(variants) > 1:
        raise _NotRecognisedError(
            "product-incomplete", f"{catalog.name} needs its variant, one of {', '.join(variants)}"
        )
    _require_agreement("variant", variants)
    if variants[0] not in catalog.variants:
        raise _NotRecognisedError(
            "product-unknown", f"{catalog.name} comes as {', '.join(catalog.variants)}, not as {variants[0]}"
        )
    return variants[0]


def _named_sizes(family: Family, variant: str, names: Sequence[str]) -> tuple[str, ...]:
    """The variant's sizes that agree with every name. Without a name, these are all its sizes."""
    what = f"{family.catalog.name} {variant}"
    sizes = made = family.catalog.sizes_of(variant)
    for name in names:
        if not set(family.sizes_called(name)) & set(made):
            raise _NotRecognisedError("product-unknown", f"{what} comes as {', '.join(made)}, not as {name}")
        sizes = tuple(size for size in sizes if size in family.sizes_called(name))
    if not sizes:
        _require_agreement("size", names)
    return sizes


def _size(
    family: Family, variant: str, names: Sequence[str], diameter: float | None
) -> tuple[Offer, tuple[Finding, ...]]:
    """The size that the texts name. If they leave several, the modelled diameter decides."""
    what, sizes = f"{family.catalog.name} {variant}", _named_sizes(family, variant, names)
    if len(sizes) == 1:
        offer = family.offer(variant, sizes[0])
        if diameter is None or _fits(offer, diameter):
            return offer, ()
        message = f"The model names {offer.label}, of {offer.d:g} mm, but its anchors measure {diameter:.3g} mm."
        return offer, (Finding(code="size-contradicts-model", severity="review", message=f"{message} {_CORRECT}"),)
    if diameter and family.catalog.kind_of(variant) in ("headed", "hooked"):
        return _rod_size(family, variant, sizes, diameter)
    offers = [family.offer(variant, size) for size in sizes] if diameter else []
    fitting = [offer for offer in offers if diameter and _fits(offer, diameter)]
    if diameter and len(fitting) > 1 and any(inch_size(offer.size) for offer in fitting):
        # 5/8 in fits M16 too, and 3/4 in is also the drill for 5/8.
        fitting = [offer for offer in fitting if abs(offer.d - diameter) <= _SAME_DIAMETER]
    if len(fitting) != 1:
        raise _NotRecognisedError("product-incomplete", f"{what} needs its size, one of {', '.join(sizes)}")
    message = f"No text gives the full size; {fitting[0].size} was taken from the modelled {diameter:.3g} mm."
    return fitting[0], (Finding(code="size-from-model", severity="review", message=f"{message} {_STATE}"),)


def _rod_size(family: Family, variant: str, sizes: Sequence[str], diameter: float) -> tuple[Offer, tuple[Finding, ...]]:
    """A cast-in rod has no sleeve and no hole, so its diameter tells its size. Of equal sizes, the first is taken."""
    d = {size: family.diameter(variant, size) for size in sizes}
    nearest = family.offer(variant, min(sizes, key=lambda size: round(abs(d[size] - diameter), 1)))
    if _fits(nearest, diameter):
        message = f"The size {nearest.size} was taken from the modelled diameter of {diameter:.3g} mm."
        return nearest, (Finding(code="size-from-model", severity="info", message=message),)
    thinner = max((size for size in sizes if d[size] < diameter), key=d.__getitem__, default=None)
    if thinner is None:
        raise _NotRecognisedError("product-unknown", f"no size is as thin as the modelled {diameter:.3g} mm")
    message = f"No size has the modelled diameter of {diameter:.3g} mm; the next thinner, {thinner}, was taken."
    doubt = Finding(code="size-from-model", severity="review", message=f"{message} {_STATE}")
    return family.offer(variant, thinner), (doubt,)


def _fits(offer: Offer, diameter: float) -> bool:
    """Whether the modelled diameter is that of the thread, the sleeve or the drill hole: modellers draw any of them."""
    drawn = (offer.d, offer.d_nom, offer.drill_diameter or offer.d)
    return any(abs(diameter - size) <= DIAMETER_TOLERANCE * size for size in drawn)


def _depth(readings: Sequence[Reading], texts: Sequence[str], offer: Offer) -> float | None:
    depths = [reading.h_ef for reading in readings if reading.h_ef is not None]
    depths += [depth for text in texts for depth in stated_depths(normalise(text), offer.d, offer.kind == "bonded")]
    depths = [round(depth, 1) for depth in depths]
    _require_agreement("depth", [f"{depth:g} mm" for depth in depths])
    if depths and not _LEAST_DEPTH <= depths[0] <= _GREATEST_DEPTH:
        raise _NotRecognisedError("product-incomplete", f"{depths[0]:g} mm is no embedment depth; give its unit")
    return depths[0] if depths else None


def _options(readings: Sequence[Reading]) -> Mapping[str, OptionValue]:
    options = {name: value for reading in readings for name, value in reading.options.items()}
    for name in options:
        _require_agreement(f"option {name}", [reading.options[name] for reading in readings if name in reading.options])
    return options
