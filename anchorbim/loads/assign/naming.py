"""Finding plates by GlobalId, tag, mark, name or pattern."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from anchorbim.records.naming import folded
from anchorbim.records.survey import DetectedFastening
from anchorbim.support.patterns import regex

_WILDCARD = regex(r"[*?\[]")
_LETTERS_OR_DIGITS = regex(r"[^\W\d_]+|\d+")
_BETWEEN_NAMES = (regex(r"[,;/+&]"), regex(r"[,;/+&\s]"), regex(r"[,;/+&\s.–-]"))
_EVERY_PLATE = regex(r"(?:all|alle|each|every|any|others?|rest|remaining|typ|typical|general|sonstige|tous|todas)\b.*")
_LOOK_ALIKES = str.maketrans("авекмнорстух", "abekmhopctyx")  # Cyrillic and Latin
_LETTER_FOR_DIGIT = regex(r"(?<=[A-Z\d])l(?![a-z])|(?<=\d)O(?![A-Za-z])")
_LONGEST_RANGE = 1000

Index = defaultdict[str, dict[int, None]]  # the inner dict is an ordered set


class Named(NamedTuple):
    plates: tuple[int, ...] = ()
    ambiguous: bool = False  # the tag of some and the mark of others


class Names:
    def __init__(self, fastenings: Sequence[DetectedFastening]) -> None:
        self._fastenings = fastenings
        self._global_ids: Index = defaultdict(dict)
        self._tags: Index = defaultdict(dict)
        self._marks: Index = defaultdict(dict)
        self._ids: Index = defaultdict(dict)
        self._folded: Index = defaultdict(dict)
        self._names: Index = defaultdict(dict)
        for number, found in enumerate(fastenings):
            tag, mark = (found.element.tag or "").strip(), (found.element.mark or "").strip()
            for global_id in (found.global_id, *found.duplicates):
                self._global_ids[global_id][number] = None
            self._tags[tag][number] = self._marks[mark][number] = self._ids[found.id][number] = None
            # The empty label lets `*` reach a plate that has neither tag nor mark.
            for label in ("", tag, mark):
                self._folded[folded(label)][number] = None
            # A label may equal the name of several plates. The name then still covers all of them.
            for name in (found.element.name or "", *filter(None, [found.label])):
                self._names[folded(name)][number] = None
        self._sorted = sorted(self._folded)

    def exactly(self, name: str) -> Named:
        if name in self._global_ids:
            return Named(tuple(self._global_ids[name]))
        tagged, marked = self._tags.get(name, {}), self._marks.get(name, {})
        if tagged or marked:
            nested = tagged.keys() <= marked.keys() or marked.keys() <= tagged.keys()
            return Named(tuple(tagged | marked), ambiguous=not nested)
        return Named(tuple(self._ids.get(name) or self._folded.get(folded(name), ())))

    def find(self, name: str) -> Named:
        # An apostrophe is how a CSV file keeps text from being taken for a formula.
        for spelling in filter(None, (name, name.removeprefix("'"))):
            if (named := self.exactly(spelling)).plates:
                return named
        return Named(tuple(self._names.get(folded(name), ())) or self._by_pattern(folded(name)))

    def resembling(self, name: str) -> tuple[int, ...]:
        """The plates that an unknown name may be meant for: `C-01` for C1, a list or range, or an anchor's GlobalId."""
        if _EVERY_PLATE.fullmatch(folded(name)):
            return tuple(range(len(self._fastenings)))
        if plates := self._loose.get(_loosely(name)):
            return tuple(plates)
        parts = {_loosely(part) for between in _BETWEEN_NAMES for part in between.split(name)}
        parts |= _between(_loosely(name))
        return tuple(sorted({number for part in parts for number in self._loose.get(part, ())}))

    @cached_property
    def _loose(self) -> dict[tuple[str, ...], dict[int, None]]:
        index: dict[tuple[str, ...], dict[int, None]] = defaultdict(dict)
        for number, found in enumerate(self._fastenings):
            element = found.element
            for label in (found.global_id, *found.duplicates, *element.anchors, element.tag, element.mark):
                if key := _loosely(label or ""):
                    index[key][number] = None
        return index

    def _by_pattern(self, pattern: str) -> tuple[int, ...]:
        wildcard = _WILDCARD.search(pattern)
        if wildcard is None:
            return ()
        prefix = pattern[: wildcard.start()]
        labels = self._sorted[bisect_left(self._sorted, prefix) : bisect_left(self._sorted, prefix + "\U0010ffff")]
        return tuple(sorted({n for label in labels if fnmatchcase(label, pattern) for n in self._folded[label]}))


def _loosely(name: str) -> tuple[str, ...]:
    """Without letter case, punctuation and leading zeros, and with one character for those that look alike."""
    name = _LETTER_FOR_DIGIT.sub(lambda match: "1" if match[0] == "l" else "0", name).casefold().translate(_LOOK_ALIKES)
    return tuple(part.lstrip("0") for part in _LETTERS_OR_DIGITS.findall(name))


def _between(parts: tuple[str, ...]) -> set[tuple[str, ...]]:
    """The names in a range such as `C1-C6`, `C1 to C6` or `C1..6`."""
    numbers = [int(part or 0) for part in parts if not part or (part.isdecimal() and len(part) < 10)]
    if len(numbers) != 2 or not 0 < numbers[1] - numbers[0] <= _LONGEST_RANGE:
        return set()
    prefix = tuple(takewhile(str.isalpha, parts))
    return {(*prefix, str(number)) for number in range(numbers[0], numbers[1] + 1)}
