"""The rows of heads that can blow out a side face together."""

from collections.abc import Iterator
from itertools import compress, groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from anchorbim.codes.calculation import edge_vectors
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.shapes import to_left

_TOUCHING = 1e-6  # mm


class HeadRow(NamedTuple):
    """Lengths are in mm. Pairs are for before the first head and after the last, each up to the spread."""

    c1: float
    anchors: tuple[int, ...]  # in order along the edge
    positions: tuple[float, ...]
    to_corners: tuple[float, float]
    to_neighbours: tuple[float, float]  # half way to another plate's head at this edge


class _Head(NamedTuple):
    position: float  # along the edge
    c1: float
    anchor: int
    to_corners: list[float]  # as for a row, but without a limit
    to_neighbours: list[float]


def head_rows(situation: Situation, within: float, spread: float) -> list[HeadRow]:
    """Of the heads `within` so many mm of an edge: each set of a row that some load pulls, and each head alone.

    A head's body reaches `spread` times its edge distance to each side.
    """
    others = tuple((each.anchors, each.h_ef) for each in situation.case.neighbours)
    key = HeadRow, situation.anchors.tobytes(), situation.h_ef, others, within, spread
    if key not in situation.face.memo:
        situation.face.memo[key] = [row for near in _by_edge(situation, within, spread) for row in _rows(near, spread)]
    pulled = set(map(tuple, (situation.tension > 0).tolist()))
    return [_measured(heads, spread) for row in situation.face.memo[key] for heads in _pulled_together(row, pulled)]


def _by_edge(situation: Situation, within: float, spread: float) -> Iterator[list[_Head]]:
    """For each direction in which some head has an edge `within` reach, all heads that near to it."""
    face, limit, vectors = situation.face, within + _TOUCHING, edge_vectors(situation)
    distances = np.hypot(vectors[..., 0], vectors[..., 1])
    # Of a curve's many pieces, only those straight ahead of a head are its edge. An inner corner is one too.
    ahead = (np.abs((vectors * face.tangents).sum(axis=2)) < 1e-4) | face.inner
    anchor, piece = np.nonzero((distances <= limit) & ahead & ((vectors * face.normals).sum(axis=2) > 0))
    normals = vectors[anchor, piece] / distances[anchor, piece, None]
    firsts: dict[tuple[float, ...], int] = {}
    for index, key in enumerate(np.column_stack([piece, normals.round(6)]).tolist()):
        firsts.setdefault(tuple(key), index)
    piece, normals = piece[list(firsts.values())], normals[list(firsts.values())]
    towards = (vectors[:, piece] * normals).sum(axis=2)
    c1 = np.where(face.inner[piece], distances[:, piece], towards)
    edge, anchor = np.nonzero(((c1 <= limit) & (towards > 0)).T)
    c1, origins, normals = c1[anchor, edge], situation.anchors[anchor], normals[edge]
    heads = map(
        _Head,
        (origins * to_left(normals)).sum(axis=1).tolist(),
        c1.tolist(),
        anchor.tolist(),
        _to_corners(situation, origins, normals, spread).tolist(),
        _to_neighbours(situation, origins, normals, c1, within).tolist(),
    )
    for _, at_edge in groupby(zip(edge.tolist(), heads, strict=True), key=itemgetter(0)):
        yield [head for _, head in at_edge]


def _to_corners(situation: Situation, origins: Floats, normals: Floats, spread: float) -> Floats:
    """For each head and each side, where a side edge stops a line along the edge or the flank of its body."""
    along, out = to_left(normals), normals / spread
    rays = np.concatenate([-along, along, out - along, out + along])
    return situation.face.ray_lengths(np.tile(origins, (4, 1)), rays).reshape(2, 2, len(origins)).min(axis=0).T


def _to_neighbours(situation: Situation, origins: Floats, normals: Floats, c1: Floats, within: float) -> Floats:
    """For each head and each side, half the way to the next head of a neighbour that is near to this edge too."""
    room = np.full((len(origins), 2), np.inf)
    for neighbour in situation.neighbours:
        offsets = neighbour.anchors[:, None] - origins
        along, towards = (offsets * to_left(normals)).sum(axis=2), (offsets * normals).sum(axis=2)
        is_near = c1 - towards <= within * neighbour.h_ef / situation.h_ef
        sideways = np.stack([-along, along], axis=2)
        room = np.minimum(room, np.where((sideways > 0) & is_near[:, :, None], sideways / 2, np.inf).min(axis=0))
    return room


def _rows(heads: list[_Head], spread: float) -> Iterator[list[_Head]]:
    """Heads that stand side by side, rather than behind each other: those whose bodies meet, and all."""
    layers: list[list[_Head]] = []
    for head in sorted(heads, key=lambda head: head.c1):
        for layer in layers:
            if all(abs(head.position - other.position) > head.c1 - other.c1 - _TOUCHING for other in layer):
                layer.append(head)
                break
        else:
            layers.append([head])
    for layer in map(sorted, layers):
        apart = [b.position - a.position > spread * (a.c1 + b.c1) for a, b in pairwise(layer)]
        cuts = [0, *(index for index, is_apart in enumerate(apart, 1) if is_apart), len(layer)]
        yield from (layer[first:last] for first, last in pairwise(cuts))
        if any(apart):
            yield layer


def _pulled_together(row: list[_Head], pulled: set[tuple[bool, ...]]) -> Iterator[list[_Head]]:
    """Each set of the row's heads that some load pulls, the largest first, and each head alone."""
    if len(row) > 1:
        sets = sorted({tuple(flags[head.anchor] for head in row) for flags in pulled}, key=sum, reverse=True)
        yield from (list(compress(row, each)) for each in sets if sum(each) > 1)
    yield from ([head] for head in row)


def _measured(heads: list[_Head], spread: float) -> HeadRow:
    c1 = min([head.c1 for head in heads])
    first, last, reach = heads[0], heads[-1], spread * c1
    return HeadRow(
        c1,
        tuple([head.anchor for head in heads]),
        tuple([head.position for head in heads]),
        (min(reach, first.to_corners[0]), min(reach, last.to_corners[1])),
        (min(reach, first.to_neighbours[0]), min(reach, last.to_neighbours[1])),
    )
