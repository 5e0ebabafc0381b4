"""The breakouts at edges in which neighbours take part, as arrays. A curved edge has a thousand of them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from anchorbim.codes.breakouts.edge_bodies import Body, RowBodies
from anchorbim.codes.breakouts.sharing import counted_share
from anchorbim.mechanics.arrays import Flags, Floats, Indices
from anchorbim.mechanics.edges import RowForces


class SharedBody(NamedTuple):
    """One of them, with its forces and its weight under each of our loads."""

    body: Body
    forces: RowForces
    weight: Floats


class Shared(NamedTuple):
    """Each is the breakout of one row, changed by the others that take part. The last axis is the breakout."""

    row: Indices
    area: Floats
    corner: Floats
    largest_c1: Floats
    forces: Floats  # towards the edge, along it and the moment, and then by load
    weight: Floats  # by load
    neighbours: Indices  # those that take part. They may repeat, and -1 is none


@dataclass(frozen=True)
class SharedBodies:
    """Each `row` counts through the rows of all `sources` in turn."""

    sources: Sequence[RowBodies]
    row: Indices
    area: Floats
    corner: Floats
    largest_c1: Floats
    forces: RowForces
    weight: Floats
    neighbours: Sequence[Sequence[int]]
    has_ours: Flags  # false for a neighbour's own breakout that takes our cones

    @classmethod
    def of(cls, parts: Sequence[tuple[Sequence[RowBodies], Shared]], has_ours: bool, loads: int) -> "SharedBodies":
        """Each part comes with the bodies of its rows. Only the first can have ours. Unit loads get no force."""
        sources: list[RowBodies] = []
        renumbered = []
        for bodies, part in parts:
            renumbered.append(part._replace(row=part.row + sum(len(each.rows) for each in sources))[:-1])
            sources += bodies
        row, area, corner, largest_c1, forces, weight = (
            np.concatenate(each, axis=-1) for each in zip(*renumbered, strict=True)
        )
        by_load = np.zeros((4, loads, len(row)))
        by_load[:3, : len(weight)], by_load[3, : len(weight)] = forces, weight
        neighbours = [each for _, part in parts for each in part.neighbours.T.tolist()]
        ours = np.arange(len(row)) < has_ours * len(parts[0][1].row)
        return cls(sources, row, area, corner, largest_c1, RowForces(*by_load[:3]), by_load[3], neighbours, ours)

    def __iter__(self) -> Iterator[SharedBody]:
        for index in range(len(self.row)):
            forces = RowForces(*(each[:, index] for each in self.forces))
            yield SharedBody(self.body(index), forces, self.weight[:, index])

    def of_rows(self, values: Callable[[Any], np.ndarray]) -> np.ndarray:
        """For each breakout, its row's value. `values` gives those of one of the `sources`."""
        return np.concatenate([values(each) for each in self.sources])[self.row]

    def body(self, index: int) -> Body:
        row = self.row.item(index)
        for bodies in self.sources:
            if row < len(bodies.rows):
                break
            row -= len(bodies.rows)
        body, everyone = bodies.body(row), bodies.situation.neighbours
        return body._replace(
            row=body.row if self.has_ours[index] else body.row._replace(anchors=()),
            area=self.area.item(index),
            corner=self.corner.item(index),
            largest_c1=self.largest_c1.item(index),
            neighbours=list(dict.fromkeys(everyone[each].id for each in self.neighbours[index] if each >= 0)),
        )

    def counted_forces(self, values: dict[str, Any]) -> dict[str, Any]:
        """The shears in `values` as far as they count. The last columns there are those of these bodies."""
        used = values["V_Ed"] / values["V_Rd_c"]
        own, shares = used.shape[1] - len(self.row), np.ones(used.shape)
        alone = used[:, :own].max(axis=1, keepdims=True) * self.has_ours
        shares[:, own:] = counted_share(self.weight, used[:, own:], alone)
        return {symbol: values[symbol] * shares for symbol in ("V_towards", "V_along", "V_Ed")}
