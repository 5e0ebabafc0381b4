"""Overlapping boxes, each cut to the concrete that its anchor sees, for many angles and sizes at once.

The sides of all boxes form a grid, and the edges of the concrete's pieces are cut into its cells. A piece's area in a
cell is the integral of x dy around it, with x measured from the cell's left side. So no polygon is ever built.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from anchorbim.mechanics.arrays import Floats, Indices, ranges
from anchorbim.mechanics.overlap_areas import OverlapAreas
from anchorbim.mechanics.shapes import SLIVER
from anchorbim.mechanics.sight import Pieces

_WORD = 63  # bits; with more anchors, the sets of them are Python's own integers


class _Cut(NamedTuple):
    """Parts of segments. Coordinates have a row for the start and one for the end."""

    segment: Indices
    strip: Indices
    across: Floats
    along: Floats


class _Strips:
    """The strips between the boxes' sides along one axis, numbered through all trials. Strip n follows line n."""

    def __init__(self, sides: Floats, bits: np.ndarray) -> None:
        """`sides` are by trial, box and side."""
        sides = sides.reshape(len(sides), -1)
        order = sides.argsort(axis=1, kind="stable")
        # An empty strip goes before all others, so that each side has one to its left.
        self.count = sides.shape[1] + 1
        lines, covering = np.empty((len(sides), self.count)), np.zeros((len(sides), self.count), dtype=bits.dtype)
        lines[:, 1:], covering[:, 1:] = np.sort(sides, axis=1), np.bitwise_xor.accumulate(bits[order // 2], axis=1)
        lines[:, 0] = lines[:, 1] - 1
        self.lines, self.covering = lines.ravel(), covering.ravel()
        # Complex numbers sort by their real part first, so one search serves all trials.
        self._keys = (np.arange(len(sides))[:, None] + 1j * lines).ravel()

    def cut(self, trial: Indices, across: Floats, along: Floats) -> _Cut:
        """The part of each segment in each strip. A point on a line belongs to the strip after it."""
        at_start, at_end = self._keys.searchsorted(trial + 1j * across, side="right") - 1
        first = np.maximum(np.minimum(at_start, at_end), trial * self.count)
        last = np.minimum(np.maximum(at_start, at_end), (trial + 1) * self.count - 2)
        segment, strip = ranges(first, np.maximum(last - first + 1, 0))
        slopes = (along[1] - along[0]) / np.where(at_start == at_end, np.inf, across[1] - across[0])
        whole = across.take(segment, axis=1)
        within = np.minimum(np.maximum(whole, self.lines[strip]), self.lines[strip + 1])
        return _Cut(segment, strip, within, along.take(segment, axis=1) + (within - whole) * slopes[segment])


def cut_boxes(pieces: Pieces, cos: Floats, sin: Floats, boxes: Floats) -> list[OverlapAreas]:
    """One for each trial. `boxes` are by trial and anchor, in axes that are turned by that trial's angle.

    The result of a trial does not depend on the others, down to the last bit.
    """
    trials, anchors, _ = boxes.shape
    kind = np.int64 if anchors + trials.bit_length() < _WORD else object
    bits = np.array([1 << anchor for anchor in range(anchors)], dtype=kind)
    columns, rows = _Strips(boxes[:, :, 0::2], bits), _Strips(boxes[:, :, 1::2], bits)
    column, piece, x, y = _in_columns(pieces, cos[:, None], sin[:, None], columns)
    covering = np.array(pieces.seen_by, dtype=kind)[piece] & columns.covering[column]
    kept = covering.nonzero()[0]
    column = column[kept]
    part, row, y, x = rows.cut(column // columns.count, y.take(kept, axis=1), x.take(kept, axis=1))
    areas = ((x[0] + x[1]) / 2 - columns.lines[column][part]) * (y[1] - y[0])
    covering = covering[kept][part] & rows.covering[row]
    return _summed((row // rows.count).astype(kind) << anchors | covering, areas, x, y, bits, trials)


def _in_columns(pieces: Pieces, cos: Floats, sin: Floats, columns: _Strips) -> tuple[Indices, Indices, Floats, Floats]:
    """The edges of what each column holds of each piece: their column, their piece, x and y."""
    x = (pieces.x[:, None] * cos + pieces.y[:, None] * sin).reshape(2, -1)
    y = (pieces.y[:, None] * cos - pieces.x[:, None] * sin).reshape(2, -1)
    count = len(pieces.piece)
    edge, column, cut_x, cut_y = columns.cut(np.arange(len(cos)).repeat(count), x, y)
    piece = pieces.piece[edge % count]
    # Up a column's right side, the edges that reach it lead into their piece and out of it in turn.
    reaching = (np.maximum(x[0], x[1])[edge] >= columns.lines[column + 1]).nonzero()[0]
    heights = np.where((x[0] > x[1])[edge], *cut_y)[reaching]
    order = np.lexsort((heights, piece[reaching], column[reaching]))
    lower, rising = reaching[order[::2]], heights[order].reshape(-1, 2).T
    line = column[lower] + 1
    side = columns.lines[np.array([line, line])]
    return (
        np.concatenate([column, line - 1, line]),
        np.concatenate([piece, piece[lower], piece[lower]]),
        np.concatenate([cut_x, side, side], axis=1),
        np.concatenate([cut_y, rising, rising[::-1]], axis=1),
    )


def _summed(keys: np.ndarray, areas: Floats, x: Floats, y: Floats, bits: np.ndarray, trials: int) -> list[OverlapAreas]:
    """`keys` hold the trial of each part of an edge, and below that a bit for each anchor whose box it bounds."""
    order = keys.argsort(kind="stable")
    keys = keys[order]
    starts = np.concatenate([[True], keys[1:] != keys[:-1]]).nonzero()[0]
    areas = np.add.reduceat(areas[order], starts)
    # The upper bounds are negated, so that one minimum finds all four.
    ends = np.array([x, y, -x, -y])
    bounds = np.minimum.reduceat(np.minimum(ends[:, 0], ends[:, 1]).take(order, axis=1), starts, axis=1)
    kept = areas > SLIVER
    keys, areas, bounds = keys[starts[kept]], areas[kept], bounds[:, kept]
    firsts = (keys >> len(bits)).searchsorted(np.arange(trials + 1))
    of_anchors = np.full((4, len(bits), len(keys) + 1), np.inf)  # one to spare, should the last trial have no area
    np.copyto(of_anchors[:, :, :-1], bounds[:, None], where=keys & bits[:, None] != 0)
    by_trial = np.minimum.reduceat(of_anchors, firsts[:-1], axis=2).T * (1, 1, -1, -1)
    cells = list(zip((keys & bits.sum()).tolist(), areas.tolist(), strict=True))
    return [
        OverlapAreas(dict(cells[first:last]), each)
        for (first, last), each in zip(pairwise(firsts.tolist()), by_trial.tolist(), strict=True)
    ]
