"""Finding room for labels, so that none covers another."""

import math
from collections.abc import Sequence

from anchorbim.reports.drawing.face import Box, Point

LETTER = 14.5  # a digit's width in the widest of the usual fonts
LINE = 30

_TURNS = [(math.cos(angle), math.sin(angle)) for angle in map(math.radians, (0, 45, -45, 90, -90, 135, -135, 180))]


class Labels:
    """The boxes that are taken inside a frame."""

    def __init__(self, frame: Box) -> None:
        self._frame = frame
        self.taken: list[Box] = []

    def place(
        self, point: Point, direction: Point, letters: int, clearance: float
    ) -> tuple[float, float, Point | None] | None:
        """The free centre nearest to `direction` from `point`, and where a leader to it ends. None if all is taken."""
        half_width, half_height = letters * LETTER / 2 + 3, LINE / 2
        size = math.hypot(*direction)
        dx, dy = (direction[0] / size, direction[1] / size) if size > 1e-6 else (0.707, -0.707)
        for further in (0, 30, 60, 90, 120):
            for cos, sin in _TURNS:
                ux, uy = dx * cos - dy * sin, dx * sin + dy * cos
                distance = further + min(
                    (half_width + clearance + 1) / (abs(ux) + 1e-9), (half_height + clearance + 1) / (abs(uy) + 1e-9)
                )
                x, y = point[0] + ux * distance, point[1] + uy * distance
                if self._take(x - half_width, y - half_height, x + half_width, y + half_height):
                    reach = further + clearance
                    return x, y, (point[0] + ux * reach, point[1] + uy * reach) if further else None
        return None

    def _take(self, left: float, top: float, right: float, bottom: float) -> bool:
        frame = self._frame
        if left < frame[0] or top < frame[1] or right > frame[2] or bottom > frame[3]:
            return False
        for other in self.taken:
            if left < other[2] and other[0] < right and top < other[3] and other[1] < bottom:
                return False
        self.taken.append((left, top, right, bottom))
        return True


def space_out(wanted: Sequence[float], labels: Sequence[str], low: float, high: float) -> list[float]:
    """Centres for a row of labels, so that none overlaps. Each is between the limits, and near the centre wanted."""
    widths = [len(label) * LETTER + 12 for label in labels]
    if len(widths) == 1:
        return [max(low, min(wanted[0] - widths[0] / 2, high - widths[0])) + widths[0] / 2]
    runs: list[tuple[float, float, int]] = []  # of labels that touch: where the first starts, their width and number
    for centre, width in zip(wanted, widths, strict=True):
        start, count = centre - width / 2, 1
        while True:
            start = max(low, min(start, high - width))
            if not runs or runs[-1][0] + runs[-1][1] <= start:
                break
            # It overlaps the run before it, so the two are joined at their mean position.
            before, before_width, before_count = runs.pop()
            start = (before * before_count + (start - before_width) * count) / (before_count + count)
            width, count = width + before_width, count + before_count
        runs.append((start, width, count))
    centres: list[float] = []
    for start, _, count in runs:
        for width in widths[len(centres) : len(centres) + count]:
            centres.append(start + width / 2)
            start += width
    return centres
