"""The areas of all unions of some overlapping shapes, from one partition."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

Box = tuple[float, float, float, float]  # x_min, y_min, x_max, y_max


class OverlapAreas:
    """Overlapping shapes, cut into cells. The area of any of their unions is then a sum."""

    def __init__(self, cells: Iterable[tuple[int, float]], bounds: Sequence[Box]) -> None:
        self.bounds = bounds  # of each shape
        self._cells: dict[int, float] = {}  # area by the shapes that cover it, as bits
        for covering, area in cells:
            self._cells[covering] = self._cells.get(covering, 0.0) + area

    @classmethod
    def of_boxes(cls, boxes: Sequence[Box]) -> "OverlapAreas":
        return cls([(bits, (box[2] - box[0]) * (box[3] - box[1])) for bits, box in _grid(boxes)], boxes)

    def area(self, members: Sequence[int] | None = None) -> float:
        chosen = -1 if members is None else sum([1 << member for member in members])
        return sum([area for covering, area in self._cells.items() if covering & chosen])


def _grid(boxes: Sequence[Box]) -> list[tuple[int, Box]]:
    rows = _strips([(box[1], box[3]) for box in boxes])
    return [
        (across & up, (left, low, right, high))
        for across, left, right in _strips([(box[0], box[2]) for box in boxes])
        for up, low, high in rows
        if across & up
    ]


def _strips(spans: list[tuple[float, float]]) -> list[tuple[int, float, float]]:
    events = sorted([(end, 1 << index) for index, span in enumerate(spans) for end in span])
    strips, covering = [], 0
    for (low, bit), (high, _) in pairwise(events):
        covering ^= bit
        if covering and high - low > 1e-7:
            strips.append((covering, low, high))
    return strips
