"""The search for fastenings, from rods to the list of everything that is or may be one."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, ParamSpec, TypeVar

from anchorbim.errors import InputError
from anchorbim.ifc.detect.anchor import Anchor
from anchorbim.ifc.detect.lookalikes import is_declared
from anchorbim.ifc.detect.pairing import pair
from anchorbim.ifc.detect.plate_faces import LEAST_MEMBER, PlateFace, PlateFaces
from anchorbim.ifc.detect.rods import Piece, Rejection, Rod, find_rods
from anchorbim.ifc.detect.scene import TOUCH, Scene
from anchorbim.ifc.detect.steel_plates import SteelPlates
from anchorbim.ifc.detect.thick_plates import thick_plates
from anchorbim.ifc.measure.fastening import Fastening
from anchorbim.ifc.measure.hosts import Hosts
from anchorbim.ifc.measure.names import with_ids
from anchorbim.ifc.measure.records import Entry
from anchorbim.ifc.reading.elements import DAMAGE
from anchorbim.ifc.reading.parts import Body
from anchorbim.ifc.search import failures
from anchorbim.ifc.search.bare_plates import BarePlates
from anchorbim.ifc.search.loose_anchors import loose_anchors
from anchorbim.ifc.search.possible import Unlisted, about_possible, unlisted_rods
from anchorbim.records.findings import Finding
from anchorbim.records.limits import limit_fastenings
from anchorbim.support.grouping import batches

_THINNEST_POST = 20.0  # mm
_MEASURED_TOGETHER = 200
P = ParamSpec("P")
T = TypeVar("T")


class Outcome(NamedTuple):
    entries: list[Entry]
    rods: list[Rod]
    findings: list[Finding]
    unlisted: list[Unlisted]


def search(scene: Scene, hosts: Hosts, progress: Callable[[float], None]) -> Outcome:
    rods, plates, faces = find_rods(scene), SteelPlates(), PlateFaces(scene)
    scene.take_as_plates(list(thick_plates(scene, rods, plates)))
    progress(0.2)
    groups = pair(scene, rods, plates, faces)
    limit_fastenings(len(groups), "the models")
    entries, used = list[Entry](), set[Body]()
    for batch in batches(groups.items(), _MEASURED_TOGETHER):
        progress(0.5 + 0.4 * len(entries) / len(groups))
        entries += _measured(scene, hosts, faces, batch)
    for anchors in groups.values():
        for anchor in anchors:
            used.update(anchor.rod.bodies, [crossing.plate.body for crossing in anchor.crossings])
    _note_shared_elements(entries)
    entries += loose_anchors(scene, rods, used)
    used.update(_parts_of_rods(rods, plates))
    broken_anchors = failures.anchor_boxes(scene.contents.failures)
    bare, unlisted = BarePlates(scene, plates, faces, broken_anchors).find(used, rods)
    entries += bare
    about_failures, unbuilt = failures.account_for(scene, entries)
    unlisted += [*unlisted_rods(rods), *unbuilt]
    findings = [*about_failures, *_about_ties(rods), *about_possible(unlisted)]
    order = {part: number for number, part in enumerate(scene.contents.parts)}
    entries.sort(key=lambda entry: (order[entry.part], entry.found.anchors_world))
    for entry, found in zip(entries, with_ids([entry.found for entry in entries]), strict=True):
        entry.found = found
    return Outcome(entries, rods, findings, unlisted)


def _parts_of_rods(rods: Sequence[Rod], plates: SteelPlates) -> Iterator[Body]:
    """A small lug counts as a fitting of its bolt, and a base plate as one of its round post. Both are still plates."""
    lugs = {plate.body for plate in plates.crossed}
    for rod in rods:
        yield rod.shank.body
        own = (*rod.legs, *(one for one in rod.fittings if not _is_base_plate_of(rod, one, plates)))
        yield from (piece.body for piece in own if piece.body not in lugs)


def _is_base_plate_of(rod: Rod, fitting: Piece, plates: SteelPlates) -> bool:
    """Whether the rod is a post that ends on the fitting, or a stub on a plate with bolt holes."""
    if rod.rejection is None or rod.diameter < _THINNEST_POST or is_declared(rod):
        return False
    if rod.high - rod.low > LEAST_MEMBER and min(fitting.low - rod.low, rod.high - fitting.high) < TOUCH:
        return True
    try:
        return any(len(plate.shape.holes) > 1 for plate in plates.outermost(fitting.body))
    except DAMAGE:
        return True  # the search for plates reports it


def _measured(
    scene: Scene, hosts: Hosts, faces: PlateFaces, batch: Sequence[tuple[PlateFace, list[Anchor]]]
) -> list[Entry]:
    """Each step is taken for the whole batch before the next, which keeps its code in the processor's cache."""
    faces.look_around([face for face, _ in batch])
    fastenings = [_unless_damaged(face, Fastening, scene, face, anchors) for face, anchors in batch]
    return [
        one if isinstance(one, Entry) else _unless_damaged(face, one.entry, hosts)
        for one, (face, _) in zip(fastenings, batch, strict=True)
    ]


def _unless_damaged(face: PlateFace, step: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T | Entry:
    try:
        return step(*args, **kwargs)
    except InputError as error:
        return failures.unmeasured(face.plate.body.part, str(error))
    except DAMAGE as error:
        message = f"The plate has anchors, but its geometry or properties are too damaged to measure ({error})."
        return failures.unmeasured(face.plate.body.part, message)


def _note_shared_elements(entries: Sequence[Entry]) -> None:
    """Loads are matched by element, so one element with several plates leaves open which takes what."""
    counts = Counter(entry.found.global_id for entry in entries)
    for entry in entries:
        if (count := counts[entry.found.global_id]) > 1:
            message = (
                f"This element is anchored in {count} places, such as the legs of an angle, which are verified one by"
                " one; check that each has its own share of the load."
            )
            entry.add(Finding(code="several-fastenings", severity="review", message=message))


def _about_ties(rods: Sequence[Rod]) -> Iterator[Finding]:
    if elements := tuple(
        dict.fromkeys(rod.shank.body.part.global_id for rod in rods if rod.rejection is Rejection.TIE)
    ):
        message = f"{len(elements)} studs or ties join steel members to concrete without a plate; none is verified."
        yield Finding(code="ties-not-verified", severity="warning", message=message, elements=elements)
