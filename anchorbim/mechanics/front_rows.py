"""Which anchors stand in one row at an edge, and which rows take the shear towards it (EN 1992-4, 6.2.2.2)."""

import math
from typing import NamedTuple

import numpy as np

from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.face import TOUCHING
from anchorbim.mechanics.fronts import Fronts
from anchorbim.mechanics.shapes import to_left
from anchorbim.mechanics.slots import PARALLEL

# An anchor this far behind the nearest is still in its row: the play in a hole, or a model out of square.
_PLAY_MM, _PLAY_OF_C1 = 2.0, 0.02
# It has left the row when it is a further tenth of c1 behind, kept between 2° and 5° of the group's width.
_LEAVES_AT_C1, _LEAVES_AT_SLOPES = 0.1, (math.tan(math.radians(2)), math.tan(math.radians(5)))
_HIDDEN_AT_SLOPE = math.tan(math.radians(10))  # it has also left when it is this steeply behind any other anchor
_FORGOTTEN = 3.0  # times the way out of the row; until then the row with this anchor is still tried, with fading forces
_SAME = 1e-6
_NEARLY_IN_FRONT = 0.25  # of c1; under torsion, an anchor this far behind is also tried as part of the front row
_SLOT_BEARS = math.sin(math.radians(10))  # a slot turned this far from the edge's normal passes all shear towards it


class Memberships(NamedTuple):
    """Each array has a row for each row of anchors."""

    front: np.ndarray  # the index of its line among the fronts
    c1: Floats
    member: Flags  # a column for each anchor
    share: Floats  # of the plate's shear towards the edge; 0 for a row that has only its anchors' own forces
    weight: Floats  # on all of its forces; below 1 for a row that is fading out
    is_front_row: Flags
    needs_torsion: Flags  # it is tried only for loads under which the anchors' shears differ

    @classmethod
    def of(
        cls,
        front: np.ndarray,
        c1: Floats,
        member: Flags,
        share: Floats | float,
        weight: Floats | float = 1.0,
        *,
        is_front_row: bool = False,
        needs_torsion: bool = False,
    ) -> "Memberships":
        zeros = np.zeros(len(c1))
        return cls(front, c1, member, zeros + share, zeros + weight, zeros < is_front_row, zeros < needs_torsion)


def memberships(fronts: Fronts, anchors: Floats, twisted: bool, stiffness: Floats | None) -> Memberships:
    """The front rows come first. `stiffness` is that of `Slots`, where the anchors do not share the shear evenly."""
    positions = to_left(fronts.normal) @ anchors.T
    behind_line = fronts.clearances >= fronts.c1[:, None] - TOUCHING
    if stiffness is None:
        found = _sharing_rows(fronts, positions, behind_line)
        found += _under_torsion(fronts, positions) if twisted else []
    else:
        found = [*_past_slots(fronts, positions, behind_line, stiffness), _own_rows(fronts, behind_line)]
    return found[0] if len(found) == 1 else Memberships(*map(np.concatenate, zip(*found, strict=True)))


def _play(c1: Floats) -> Floats:
    return np.maximum(_PLAY_MM, _PLAY_OF_C1 * c1) + TOUCHING


def _sharing_rows(fronts: Fronts, positions: Floats, bears: Flags) -> list[Memberships]:
    """The front row of the anchors that bear towards each edge, and its nearer anchors where it is skew.

    A row that is a little skew shares the shear as if it stood square, at its nearest anchor. As an anchor falls back,
    those before it are also tried by themselves, with a share that grows from nothing to all of the shear. The
    whole row then fades out, since it can be the weaker one under a shear along the edge.
    """
    front = np.flatnonzero(bears.any(axis=1))
    clearances, positions = np.where(bears, fronts.clearances, np.inf)[front], positions[front]
    c1, width = clearances.min(axis=1), positions.max(axis=1) - positions.min(axis=1)
    least, most = _LEAVES_AT_SLOPES
    way_out = np.minimum(np.maximum(_LEAVES_AT_C1 * c1, least * width), most * width) + TOUCHING
    # It is 0 for an anchor in the row, and 1 for one that has just left it.
    fallen_back = np.maximum(clearances - (c1 + _play(c1))[:, None], 0) / way_out[:, None]
    if not ((fallen_back > 0) & (fallen_back < _FORGOTTEN)).any():
        return [Memberships.of(front, c1, fallen_back == 0, 1.0, is_front_row=True)]
    fallen_back = np.maximum(fallen_back, _hidden(fronts.clearances[front], positions, bears[front], _play(c1)))
    whole = Memberships.of(front, c1, fallen_back < 1, 1.0, is_front_row=True)

    row, leaving = np.nonzero((fallen_back > 0) & (fallen_back < 1))
    share = fallen_back[row, leaving]
    nearer = Memberships.of(front[row], c1[row], fallen_back[row] < share[:, None] * (1 - _SAME), share)

    row, left = np.nonzero((fallen_back >= 1) & (fallen_back < _FORGOTTEN))
    last = fallen_back[row, left]
    weight = (_FORGOTTEN - last) / (_FORGOTTEN - 1)
    wider = Memberships.of(front[row], c1[row], fallen_back[row] <= last[:, None] * (1 + _SAME), 1.0, weight)
    return [whole, nearer, wider]


def _hidden(clearances: Floats, positions: Floats, bears: Flags, play: Floats) -> Floats:
    """How far each anchor has fallen back, judged from the anchors before it. One straight behind another is out."""
    back = np.maximum(clearances[:, :, None] - clearances[:, None, :] - play[:, None, None], 0) * bears[:, None, :]
    beside = np.abs(positions[:, :, None] - positions[:, None, :]) + TOUCHING
    return (back / (_HIDDEN_AT_SLOPE * beside)).max(axis=2)


def _past_slots(fronts: Fronts, positions: Floats, behind_line: Flags, stiffness: Floats) -> list[Memberships]:
    """An anchor whose slot points at the edge leaves the shear to those behind it, and takes it as the slot turns."""
    across = np.linalg.norm(np.einsum("aij,fj->fai", stiffness, fronts.normal), axis=2) * behind_line
    rows = _sharing_rows(fronts, positions, across >= _SLOT_BEARS)
    partly = (across > PARALLEL) & (across < _SLOT_BEARS)
    share = (across * partly).max(axis=1) / _SLOT_BEARS
    for each in _sharing_rows(fronts, positions, (across > PARALLEL) & partly.any(axis=1, keepdims=True)):
        rows.append(Memberships.of(each.front, each.c1, each.member, each.share * share[each.front], each.weight))
    return rows


def _own_rows(fronts: Fronts, leads: Flags, *, needs_torsion: bool = False) -> Memberships:
    """A row at the distance of each anchor that `leads` one, with no more than its anchors' own forces."""
    clearances = fronts.clearances
    step = clearances[:, :, None] - clearances[:, None, :]
    repeated = (np.abs(step) < TOUCHING).argmax(axis=2) < np.arange(clearances.shape[1])
    front, leader = (leads & ~repeated).nonzero()
    c1 = clearances[front, leader]
    back = clearances[front] - c1[:, None]
    member = (back >= -TOUCHING) & (back <= _play(c1)[:, None])
    return Memberships.of(front, c1, member, 0.0, needs_torsion=needs_torsion)


def _under_torsion(fronts: Fronts, positions: Floats) -> list[Memberships]:
    """Torsion can push an anchor at an edge that the front row is pulled from, so the rows behind count too."""
    clearances, c1 = fronts.clearances, fronts.c1
    back = clearances - c1[:, None]
    behind = _own_rows(fronts, back > _play(c1)[:, None], needs_torsion=True)
    nearly = behind.c1 < (1 + _NEARLY_IN_FRONT) * c1[behind.front] + TOUCHING
    if not nearly.any():
        return [behind]
    # An anchor that stands straight behind another does not widen the front row.
    in_line = np.abs(positions[:, :, None] - positions[:, None, :]) < TOUCHING
    is_further = clearances[:, :, None] - clearances[:, None, :] > TOUCHING
    hidden = (in_line & is_further & (back >= -TOUCHING)[:, None, :]).any(axis=2)
    front, last = behind.front[nearly], behind.c1[nearly]
    member = (clearances[front] <= (last + _play(last))[:, None]) & ((back >= -TOUCHING) & ~hidden)[front]
    return [behind, Memberships.of(front, c1[front], member, 1.0, needs_torsion=True)]
