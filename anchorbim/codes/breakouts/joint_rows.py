"""Our rows of anchors together with those of neighbours at the same edge: which join, and under which loads."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from anchorbim.codes.breakouts.edge_bodies import RowBodies
from anchorbim.codes.breakouts.edge_harm import acting_alone, acting_with
from anchorbim.codes.breakouts.plate_rows import PlateRows, RowTable, shear_size
from anchorbim.codes.breakouts.shared_bodies import Shared
from anchorbim.codes.breakouts.sharing import force_weight, overlap_weight, plates_weight, sets_to_try
from anchorbim.codes.breakouts.side_face import SideFace
from anchorbim.codes.pairing import Pairing
from anchorbim.mechanics.arrays import Flags, Floats, Indices


class Plate(NamedTuple):
    rows: PlateRows
    bodies: Sequence[RowBodies]

    @property
    def made_from(self) -> Hashable:
        """All that decides the rows' areas, resistances and forces."""
        measures = b"".join(np.array([b.c1, b.area, b.corner, b.resistance_per_area]).tobytes() for b in self.bodies)
        return tuple(self.rows.found), measures, self.rows.shear.tobytes()


class Neighbour(NamedTuple):
    number: int  # among those of the case
    pairing: Pairing
    plate: Plate


class _Pairs(NamedTuple):
    """Loaded rows of one neighbour, each at the edge of one of ours."""

    ours: Indices
    theirs: Indices
    is_added: Flags  # to other neighbours' rows too


def joint_rows(own: Plate, neighbours: Sequence[Neighbour], thickness: float) -> Shared | None:
    """Each of our loaded rows with each row that overlaps it, and with each set of those."""
    loaded = np.flatnonzero(own.rows.is_loaded)
    plates = [own, *(each.plate for each in neighbours)]
    most_anchors = max(rows.counts.max() for plate in plates for rows in plate.rows.found)
    ours, *tables = (plate.rows.table(plate.bodies, most_anchors) for plate in plates)
    ours = ours.chosen(loaded)
    pairs = [_pairs(ours, table, each.plate.rows) for table, each in zip(tables, neighbours, strict=True)]
    # On the side face our rows come first. A neighbour's row follows once for each of ours that it is paired with.
    rows = RowTable.of_all([ours, *(table.chosen(each.theirs) for table, each in zip(tables, pairs, strict=True))])
    our_row = np.concatenate([np.arange(len(loaded)), *(each.ours for each in pairs)])
    owner = np.repeat([-1, *(each.number for each in neighbours)], [len(loaded), *(len(each.ours) for each in pairs)])
    face = SideFace(rows, ours.normal[our_row], thickness)
    overlaps = face.overlap(our_row, np.arange(len(our_row))) * (owner >= 0)
    if not (overlaps > 0).any():
        return None
    forces = [own.rows.forces[loaded]]
    for each, paired in zip(neighbours, pairs, strict=True):
        laid = np.array([paired.ours, np.flatnonzero(owner == each.number)])
        theirs = each.plate.rows.forces[paired.theirs]
        forces.append(_acting(face, laid, overlaps[laid[1]] > 0, forces[0], theirs, each.pairing))
    is_added = np.concatenate([np.zeros(len(loaded), dtype=bool), *(each.is_added for each in pairs)])
    sets, beyond = map(_as_columns, zip(*_sets(face, our_row, overlaps > 0, is_added), strict=True))
    joined = _joined(face, sets, beyond, np.concatenate(forces), overlaps)
    return joined._replace(row=own.rows.tried[loaded][sets[0]], neighbours=np.where(sets < 0, -1, owner[sets]))


def _pairs(ours: RowTable, theirs: RowTable, plate: PlateRows) -> _Pairs:
    at_edge = theirs.at_edges_of(ours)
    # So that no anchor counts twice, a front row that has parts is added to other rows only in those parts.
    is_added, (part, whole) = np.tile(theirs.in_front, (len(at_edge), 1)), plate.parts()
    our_row, pair = np.nonzero(at_edge[:, part])
    is_added[our_row, whole[pair]] = False
    our_row, their_row = np.nonzero(at_edge & plate.is_loaded)
    return _Pairs(our_row, their_row, is_added[our_row, their_row])


def _acting(face: SideFace, pairs: Indices, overlap: Flags, ours: Floats, theirs: Floats, pairing: Pairing) -> Floats:
    """For each pair of rows, the forces on the neighbour's that do most harm with each of our loads.

    Where the rows `overlap`, that is the harm of both rows together.
    """
    c1 = face.rows.c1[pairs]
    if not (pairing.is_ambiguous and overlap.any()):
        return acting_alone(theirs, c1[1], pairing)
    acting = np.empty((len(theirs), *ours.shape[1:]))
    acting[~overlap] = acting_alone(theirs[~overlap], c1[1, ~overlap], pairing)
    _, factors, levers = face.union(pairs[:, overlap])
    for pair, factor, lever in zip(np.flatnonzero(overlap).tolist(), factors.T, levers.T, strict=True):
        both = [factor[0] * ours[pairs[0, pair]], factor[1] * theirs[pair]]
        for forces, arm in zip(both, lever, strict=True):
            forces[2] += forces[0] * arm
        loads = acting_with(both[0], both[1], c1[:, pair].max(), pairing)
        acting[pair] = theirs[pair].take(loads, axis=1) * (loads >= 0)
    return acting


def _sets(face: SideFace, our_row: Indices, overlaps: Flags, is_added: Flags) -> Iterator[tuple[list[int], list[int]]]:
    """Each set of rows that break out together, ours first, and the rows beyond it that claim some of its area."""
    overlapping, touching, clear = (
        _by_our_row(our_row, each) for each in (overlaps, overlaps & is_added, ~overlaps & is_added)
    )
    pairs = [(one, other) for ours, rows in touching.items() for one in rows for other in clear[ours]]
    claims = defaultdict(list)
    if pairs:
        for one, other in np.array(pairs)[face.overlap(*np.array(pairs).T) > 0].tolist():
            claims[one].append(other)
    for ours, rows in sorted(overlapping.items()):
        yield from (([ours, row], []) for row in rows)
        for chosen in sets_to_try(touching[ours]) if face.rows.in_front[ours] else ():
            if len(chosen) > 1:
                yield [ours, *chosen], []
            if claiming := sorted({other for row in chosen for other in claims[row]}):
                yield [ours, *chosen], claiming


def _by_our_row(our_row: Indices, chosen: Flags) -> dict[int, list[int]]:
    found = defaultdict(list)
    for row, ours in zip(np.flatnonzero(chosen).tolist(), our_row[chosen].tolist(), strict=True):
        found[ours].append(row)
    return found


def _as_columns(sets: Sequence[list[int]]) -> Indices:
    return np.array(list(zip_longest(*sets, fillvalue=-1)), dtype=int).reshape(-1, len(sets))


def _joined(face: SideFace, sets: Indices, beyond: Indices, forces: Floats, overlaps: Floats) -> Shared:
    """Its `row` and `neighbours` are still rows on the side face."""
    area, factors, levers = face.union(sets, beyond)
    towards, along, moment = (np.einsum("rs,rsl->ls", factors, forces[sets, each]) for each in range(3))
    moment += np.einsum("rs,rsl->ls", factors * levers, forces[sets, 0])
    sizes = shear_size(forces)
    inside, outside = (sizes[each] * (each >= 0)[:, :, None] for each in (sets, beyond))
    weight = plates_weight(inside[0], inside[1:].transpose(1, 2, 0), overlap_weight(overlaps[sets[1:].T[:, None]]))
    is_claimed = (beyond >= 0).any(axis=0, keepdims=True).T
    weight *= np.where(is_claimed, force_weight(outside.sum(axis=0), inside.sum(axis=0)), 1)
    rows, each = face.rows, np.where(sets < 0, sets[0], sets)
    solid, corner, c1 = rows.solid[each].min(axis=0), rows.corner[each].min(axis=0), rows.c1[each].max(axis=0)
    return Shared(sets[0], area * solid, corner, c1, np.array([towards, along, moment]), weight.T, sets)
