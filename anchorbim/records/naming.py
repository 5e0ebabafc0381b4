"""Short names that people can say: how they are made from a model's texts, and how they are made unique."""

from collections.abc import Callable, Mapping, Sequence
from fnmatch import fnmatchcase

from anchorbim.records.findings import Finding
from anchorbim.records.result import Element
from anchorbim.support.grouping import grouped
from anchorbim.support.patterns import regex

_LONGEST_NAME, _LONGEST_MARK = 24, 12
# The first character of a GlobalId holds two bits. Some exporters ignore that, so digits among letters count too.
_GLOBAL_ID = r"(?<![\w$])(?:[0-3]|(?=[A-Za-z_$]*\d)(?=\w*[a-z][A-Z])[0-9A-Za-z])[0-9A-Za-z_$]{21}(?![\w$])"
_GENERATED = regex(rf"{_GLOBAL_ID}|(?i:(?:ID)?\{{?[0-9a-f]{{8}}(?:-[0-9a-f]{{4}}){{3}}-[0-9a-f]{{12}}\}}?)")
_FASTENING_ID = regex(r"(?<![\w$'])[\w$]{22}(?:/\d+)?(?![\w$])")
_IN_BRACKETS = regex(rf" \({_GLOBAL_ID}\)")
_ELEMENT_NUMBER = regex(r":\d+(?::\d+)?$")  # Revit writes Family:Type:123456
_SIZE = regex(r" \d+(?:[x×*]\d+)+(?: ?mm)?(?!\S)")
_PLACEHOLDERS = frozenset(("undefined", "unnamed", "unknown", "default", "none", "n/a", "0(?)", "?", "-", "."))
_MOST_COMMAS_IN_A_NAME = 10


def spoken(text: str | None, longest: int = _LONGEST_NAME) -> str:
    """A model's text without what a program generated, cut to a length. It is empty if nothing is left."""
    printable = "".join(letter if letter.isprintable() else " " for letter in _GENERATED.sub("", text or ""))
    words = " ".join(printable.split()).strip(":/ ")
    if words.casefold() in _PLACEHOLDERS:
        return ""
    return words if len(words) <= longest else words[: longest + 1].rsplit(" ", 1)[0][:longest].rstrip(",:- ")


def name_of(element: Element) -> str:
    """Such as "Base plate". A size in the name is left out, since the type gives it."""
    name = element.name or ""
    if _ELEMENT_NUMBER.search(name):
        name = name.partition(":")[0]
    return spoken(_SIZE.sub("", name)) or spoken(name) or spoken(element.type_name) or "Plate"


def mark_of(element: Element) -> str:
    """The tag stands in for a missing mark. A part that is not numbered yet has the mark 0."""
    marks = (spoken(text, _LONGEST_MARK) for text in (element.mark, element.tag))
    return next((mark for mark in marks if mark not in ("", "0")), "")


def name_and_mark(element: Element) -> str:
    """Such as "Base plate M/6"."""
    name, mark = name_of(element), mark_of(element)
    return name if not mark or f" {mark.casefold()} " in f" {name.casefold()} " else f"{name} {mark}"


def told_apart(names: Sequence[str], additions: Sequence[Sequence[str]]) -> list[str]:
    """Unique names, whatever their case.

    Each name has the same number of additions, the most telling first. Names that are alike get each addition that
    differs among them, until they are unlike. What is still alike is numbered in the given order.
    """
    unique = list(names)
    for step in range(len(additions[0]) if additions else 0):
        for alike in _alike(unique):
            if len({additions[index][step].casefold() for index in alike}) > 1:
                for index in alike:
                    unique[index] += additions[index][step]
    while groups := _alike(unique):
        for alike in groups:
            for number, index in enumerate(alike, 1):
                unique[index] += f" #{number}"
    return unique


def _alike(names: Sequence[str]) -> list[list[int]]:
    groups = grouped(range(len(names)), lambda index: names[index].casefold())
    return [group for group in groups.values() if len(group) > 1]


def folded(name: str) -> str:
    """Names are compared without regard to case and spacing."""
    return " ".join(name.split()).casefold()


def is_generated(text: str) -> bool:
    return bool(_GENERATED.search(text))


def with_labels(finding: Finding, labels: Mapping[str, str]) -> Finding:
    """The finding, with labels in its message for the fastenings whose ids are GlobalIds. `elements` keeps the ids."""
    message = _FASTENING_ID.sub(lambda id: labels.get(id[0], id[0]), finding.message)
    return finding if message == finding.message else finding.model_copy(update={"message": message})


def without_global_ids(message: str) -> str:
    """A message names an element as "IfcWall 'W1' (GlobalId)". A summary does without the bracket."""
    return _IN_BRACKETS.sub("", message)


def matches(pattern: str, name: str) -> bool:
    """Letter case does not count, and a name that holds `*` or `[` still matches itself."""
    pattern, name = folded(pattern), folded(name)
    return pattern == name or fnmatchcase(name, pattern)


def unjoined(text: str, is_known: Callable[[str], bool]) -> list[str]:
    """The names in a list that was joined with commas. A known name keeps its own commas, as in `1,35 G + 1,5 Q`."""
    if "," not in text or is_known(text):
        return [text]
    pieces, names = text.split(","), []
    while pieces:
        counts = range(min(len(pieces), _MOST_COMMAS_IN_A_NAME + 1), 1, -1)
        count = next((count for count in counts if is_known(",".join(pieces[:count]).strip())), 1)
        names.append(",".join(pieces[:count]).strip())
        del pieces[:count]
    return list(filter(None, names)) or [text]
