"""Reading sizes, depths and catalogue names from one text. Every family uses these."""

import re
from collections.abc import Callable, Iterable

from anchorbim.products.catalog import Catalog
from anchorbim.products.readings import Reading
from anchorbim.records.inch_sizes import inch_size, inch_sizes, without_inches
from anchorbim.records.quantities import plain_marks
from anchorbim.support.patterns import regex

LONGEST_TEXT = 1000

_SIGNS = str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-") | {"×": "X", "*": "X", "_": " ", "⁄": "/", "⌀": "Ø", "∅": "Ø", "®": " "}
)
_THREAD = regex(r"(?:(?<![A-Z])|(?<=\dX))M ?(\d{1,2})(?![\d]|[.,]\d(?![.,]\d))")
_DEPTH = regex(
    r"(?<![A-Z])(?:(H[ ,.]?EFF?|EFFECTIVE (?:EMBEDMENT|ANCHORAGE)(?: DEPTH)?|VERANKERUNGSTIEFE)"
    r"|EMBED(?:MENT)?(?: ?DEPTH)?|SETZTIEFE|EINBINDETIEFE)"
    r" ?(?:[=:≥]|>=)? ?(\d+(?:[.,]\d+)?)(?:[ -](\d\d?)/([248]|16))?(?![\d/]|[.,]\d)"
    r" ?(MM|CM|M(?! ?\d)|IN(?:CH(?:ES)?)?|\"|X? ?D(?!\d))?(?![A-Z])"
)
# As on US drawings: 6" EMBED. A figure after the word is the depth instead.
_DEPTH_FIRST = regex(
    r"(?:(?<![\w./'-])|(?<=X))(?<!Ø )(\d\d?(?:\.\d+)?)(?:[ -](\d\d?)/([248]|16))? ?(\"|IN)\.? ?(?:MIN\.? )?"
    r"(EFF(?:\.|ECTIVE)? )?EMBED(?:MENT)?(?![A-Z]|(?: DEPTH)?\.? ?[=:]? ?\d)"
)
# In "14X75 10/-/-" only the number before the length is the size.
_SIZE_BY_LENGTH = regex(r"(?<![\d.,/XM])(?<!M )(\d\d?) ?X ?(?:[3-9]\d|\d{3})(?![\dX])")
_MM_PER_UNIT = {"": 1.0, "MM": 1.0, "CM": 10.0, "M": 1000.0} | dict.fromkeys(('"', "IN", "INCH", "INCHES"), 25.4)


def normalise(text: str) -> str:
    """The form in which plugins see a text."""
    return " ".join(plain_marks(text[:LONGEST_TEXT]).upper().translate(_SIGNS).split())


def thread_sizes(text: str) -> tuple[str, ...]:
    """Every metric thread that a text states, such as `M16` for "ROD M 16X190"."""
    return tuple(f"M{int(number)}" for number in _THREAD.findall(text))


def stated_depths(text: str, d: float, is_bonded: bool) -> list[float]:
    """Depths in mm that a text calls h_ef. A length after the size is the rod's, so it is not read.

    A plain "embedment" counts only for a bonded anchor, as a mechanical one is embedded deeper than its h_ef.
    """
    stated = _DEPTH.findall(text) + [(effective, *figure) for *figure, effective in _DEPTH_FIRST.findall(text)]
    return [
        (float(number.replace(",", ".")) + int(numerator or 0) / int(denominator or 1)) * _MM_PER_UNIT.get(unit, d)
        for effective, number, numerator, denominator, unit in stated
        if effective or is_bonded
    ]


def any_of(names: Iterable[str]) -> re.Pattern[str]:
    """A pattern for any of the names as a whole word, with optional spaces or hyphens inside and "X190" behind."""
    spellings = (re.findall(r"[^\W\d]+|\d+|[^\w -]", normalise(name)) for name in names)
    patterns = [
        "[ -]?".join(map(re.escape, parts)) for parts in sorted(spellings, key=lambda s: -len("".join(s))) if parts
    ]
    return re.compile(rf"(?<!\w)(?<!\d[.,])(?:{'|'.join(patterns) or '(?!)'})(?:(?!\w|[.,]\d)|(?=X\d))")


def catalog_reader(catalog: Catalog) -> Callable[[str], Reading | None]:
    """Reads texts by the names that a catalogue lists."""
    family, similar = any_of([catalog.family, catalog.name, *catalog.names]), any_of(catalog.similar_names)
    parts, other_parts = any_of(catalog.parts), any_of(catalog.other_parts)
    # An option that can decide a result is read where the text names it, as in "temperature range II".
    options = {
        name: re.compile(rf"{any_of([name, *option.names]).pattern} ?[=:]? ?(\w+)")
        for name, option in catalog.options.items()
        if option.safe is not None
    }
    has_numbered_sizes = all(size.isdecimal() for size in catalog.sizes)
    variant_names = [name for key, variant in catalog.variants.items() for name in (key, *variant.names)]
    size_names = [*catalog.sizes, *(name for names in catalog.size_names.values() for name in names)]
    in_inches = [size for size in catalog.sizes if inch_size(size) == size]
    in_inches = in_inches if any("/" in size for size in in_inches) else []
    variants, sizes = any_of(variant_names), any_of(name for name in size_names if name not in in_inches)
    whole_inches = any_of(size for size in in_inches if size.isdecimal())
    knows_threads = in_inches or any(map(thread_sizes, map(normalise, size_names)))
    spelt = {_compact(name): name for name in (*variant_names, *size_names)}

    def read(text: str) -> Reading | None:
        if other := similar.search(text):
            return Reading(catalog.family, other=other[0])
        mentions = family.findall(text)
        if other := other_parts.search(text):
            return Reading(catalog.family, other=other[0], partial=not mentions)
        if not (mentions or parts.search(text)):
            return None
        rest = _DEPTH.sub(" ", family.sub(" ", text))
        # A name such as "HPM 20 L" is that of the family, and of a size or a variant too.
        rest = " ".join([*(name for name in mentions if _compact(name) in spelt), rest])
        stated = [spelt[_compact(size)] for size in sizes.findall(rest)]
        stated = (has_numbered_sizes and _SIZE_BY_LENGTH.findall(rest)) or stated
        rest = sizes.sub(" ", rest)
        stated += thread_sizes(rest) if knows_threads else ()
        if in_inches:
            stated += inch_sizes(rest)
            rest = without_inches(rest)
        named = tuple(spelt[_compact(name)] for name in variants.findall(rest))
        # A bare 1 is as often a number of anchors or a mark, so any other size comes first.
        stated = stated or whole_inches.findall(variants.sub(" ", rest))
        chosen = {name: found[1] for name, pattern in options.items() if (found := pattern.search(text))}
        return Reading(catalog.family, named, tuple(stated), options=chosen, partial=not mentions)

    return read


def _compact(name: str) -> str:
    return re.sub("[ -]", "", normalise(name))
