"""What a line along an anchor runs through."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from anchorbim.ifc.detect.scene import TOUCH
from anchorbim.ifc.geometry.solid import Slicer
from anchorbim.ifc.geometry.views import Span
from anchorbim.ifc.reading.parts import Body


class Passage(NamedTuple):
    """The stretch of a line that lies inside one body."""

    top: float
    bottom: float
    body: Body
    bored: bool = False  # the body has a hole for the anchor, and this was measured beside it


class Run(NamedTuple):
    """Passages that follow one another without a gap, from the top down."""

    top: float
    bottom: float
    passages: tuple[Passage, ...]

    def bodies(self, top: float, bottom: float) -> list[Body]:
        """The bodies that it passes between two levels."""
        return list({one.body: None for one in self.passages if min(one.top, top) - max(one.bottom, bottom) > 0.5})


def bore_radius(diameter: float) -> float:
    """A wider hole around an anchor is a pocket, not its drill hole."""
    return max(diameter, diameter / 2 + 10)


def passages(
    bodies: Iterable[Body], slicer: Callable[[Body], Slicer], x: float, y: float, diameter: float = 0.0
) -> list[Passage]:
    """Where the line through (x, y) is in each body. With a diameter, a drill hole counts as material."""
    found = []
    for body in bodies:
        cut = slicer(body)
        spans = cut.spans(x, y)
        whole = len(spans) == 1 and spans[0][1] > cut.high - 0.1
        beside = _beside(cut, x, y, bore_radius(diameter)) if diameter and not whole else []
        if beside and _length(beside) > _length(spans) + diameter:
            found += [Passage(high, low, body, bored=True) for low, high in beside]
        else:
            found += [Passage(high, low, body) for low, high in spans]
    return found


def _length(spans: list[Span]) -> float:
    return sum(high - low for low, high in spans)


def _beside(slicer: Slicer, x: float, y: float, radius: float) -> list[Span]:
    """The stretches in which there is material on all sides."""
    common = slicer.spans(x + radius, y)
    for dx, dy in ((-1, 0), (0, 1), (0, -1), (0.71, 0.71), (-0.71, 0.71)):
        others = slicer.spans(x + dx * radius, y + dy * radius) if common else []
        common = [(max(a, c), min(b, d)) for a, b in common for c, d in others if min(b, d) > max(a, c)]
    return common


def runs(found: Iterable[Passage]) -> list[Run]:
    """The passages joined where they touch, from the top down."""
    joined: list[Run] = []
    for passage in sorted(found, key=lambda passage: -passage.top):
        if joined and passage.top >= joined[-1].bottom - TOUCH:
            last = joined[-1]
            joined[-1] = Run(last.top, min(last.bottom, passage.bottom), (*last.passages, passage))
        else:
            joined.append(Run(passage.top, passage.bottom, (passage,)))
    return joined


def first_run(found: list[Passage], top: float, bottom: float) -> Run | None:
    """The first run of concrete between two levels, or else that of any other base."""
    if len(found) == 1:
        (one,) = found
        return Run(one.top, one.bottom, (one,)) if min(one.top, top) - max(one.bottom, bottom) > 0.5 else None
    concrete = [passage for passage in found if passage.body.substance == "concrete"]
    for candidates in (concrete, [passage for passage in found if passage.body.substance != "concrete"]):
        for run in runs(candidates):
            if min(run.top, top) - max(run.bottom, bottom) > 0.5:
                return run
    return None
