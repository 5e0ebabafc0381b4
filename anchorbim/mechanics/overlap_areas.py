"""The areas of all unions of some overlapping shapes, from one partition."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

Box = tuple[float, float, float, float]  # x_min, y_min, x_max, y_max


class OverlapAreas:
    """Overlapping shapes, cut into cells. The area of any of their unions is then a sum."""

    def __init__(self, cells: Mapping[int, float], bounds: Sequence[Box]) -> None:
        """`cells` has the area by the shapes that cover it, as bits. `bounds` are those of each shape."""
        self._cells, self.bounds = cells, bounds

    @classmethod
    def of_boxes(cls, boxes: Sequence[Box]) -> "OverlapAreas":
        cells: dict[int, float] = {}
        rows = _strips([box[1::2] for box in boxes])
        for across, width in _strips([box[::2] for box in boxes]):
            for up, height in rows:
                if covering := across & up:
                    cells[covering] = cells.get(covering, 0.0) + width * height
        return cls(cells, boxes)

    def area(self, members: Sequence[int]) -> float:
        chosen = 0
        for member in members:
            chosen |= 1 << member
        return sum([area for covering, area in self._cells.items() if covering & chosen])


def _strips(spans: Sequence[Sequence[float]]) -> list[tuple[int, float]]:
    """The spans that cover each strip between two of their ends, as bits, and its width."""
    events = sorted([(end, 1 << index) for index, span in enumerate(spans) for end in span])
    strips, covering = [], 0
    for (low, bit), (high, _) in pairwise(events):
        covering ^= bit
        if covering and high - low > 1e-7:
            strips.append((covering, high - low))
    return strips
