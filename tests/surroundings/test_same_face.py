"""Which fastenings on one face are neighbours, and what a case is told about them."""

import pytest
from pytest import approx

from anchorbim.mechanics.flexible_plate import contact
from anchorbim.records.survey import StatedHost
from anchorbim.resolve.surroundings import with_surroundings
from anchorbim.resolve.surroundings.holes_only import PlatesWithHolesOnly
from anchorbim.resolve.surroundings.neighbours import Neighbourhood
from anchorbim.resolve.surroundings.same_face import as_neighbour, runs_alongside, share_bearing, share_breakout
from anchorbim.resolve.surroundings.stated_hosts import StatedHosts
from anchorbim.verification.verify import verify
from tests.cast_in.test_compression import HEADED, cone
from tests.design.cases import CONE, REGISTRY, check, rectangle
from tests.design.test_contact_areas import PLATE, ROWS, row_forces
from tests.flexible_plate.test_verdict import STIFF
from tests.loads.building import FLOOR, SOFFIT
from tests.surroundings.standing import PRESSED, PULLED, SHEARED, TURNED, resolved, standing, tilted

FREE = {"stand_off": 20}
STATED = {"host": StatedHost(400, None, "rule 1", False)}


def told(findings):
    return [(each.code, each.severity, *each.elements) for each in findings]


def neighbours(*fastenings):
    """Those of the first."""
    return [each.id for each in Neighbourhood(fastenings, REGISTRY).case(fastenings[0]).neighbours]


@pytest.mark.parametrize(
    ("level", "tilt", "alongside"),
    [(0, 2.9, True), (0, 3.1, False), (-99, 0, True), (-101, 0, False), (58.95, 0, True), (59.05, 0, False)],
)
def test_a_neighbour_is_parallel_within_3_degrees_and_shares_some_depth(level, tilt, alongside):
    assert runs_alongside(standing(), standing("B", (200, 0, level), tilted(tilt), h_ef=60)) == alongside


@pytest.mark.parametrize(
    ("ours", "theirs", "limit"),
    [
        (PULLED, PULLED, 2 * 150 * 2**0.5),  # corner to corner of their squares
        (SHEARED, SHEARED, (200 + 300) * 3.25**0.5),  # each reaches 1.5 c1 along the edge and c1 towards it
        (SHEARED, PULLED, 200 * 3.25**0.5 + 150 * 2**0.5),
        (PULLED, SHEARED, 300 * 3.25**0.5 + 150 * 2**0.5),
        ([SHEARED, PULLED], PULLED, 200 * 3.25**0.5 + 150 * 2**0.5),
        (SHEARED, [], 1.5 * (200 + 300)),
        ([], SHEARED, 1.5 * (200 + 300)),
    ],
)
def test_how_far_apart_two_fastenings_at_one_edge_share_a_breakout(ours, theirs, limit):
    one = standing(load=ours, edges={"x_max": 200})
    for gap in (limit - 1, limit + 1):
        other = standing("B", (-100, (gap**2 - 100**2) ** 0.5, 0), load=theirs, edges={"x_max": 300})
        assert share_breakout(one, other) == (gap < limit)


def test_an_edge_is_shared_only_if_it_is_the_same_and_near_to_both():
    one = standing(load=SHEARED, edges={"x_max": 300})
    turned, opposite = (
        standing("B", (0, 900, 0), TURNED, load=SHEARED, edges=edge) for edge in ({"y_min": -300}, {"y_max": 300})
    )
    assert (share_breakout(one, turned), share_breakout(one, opposite)) == (True, False)
    assert not share_breakout(one, standing("B", (-701, 0, 0), load=[], edges={"x_max": 1001}))


def test_one_of_several_edges_is_enough_and_a_corner_shortens_only_its_own_side():
    """Towards x, the breakout reaches 721. Towards the edge at y = -60, it reaches 108."""
    corner = standing(load=SHEARED, edges={"x_max": 400, "y_min": -60})
    pulled = standing("B", (0, 900, 0))
    assert share_breakout(corner, pulled) and share_breakout(pulled, corner)
    assert share_breakout(corner, standing("B", (0, 1400, 0), load=SHEARED, edges={"x_max": 400}))


@pytest.mark.parametrize(
    ("gap", "ours", "theirs", "shares"),
    [
        (282, {"load": PRESSED}, {"load": [PULLED, PRESSED]}, True),
        (284, {"load": PRESSED}, {"load": PRESSED}, False),
        (100, {"load": PRESSED}, {"load": []}, True),
        (100, {"load": PRESSED}, {"load": PRESSED | {"situation": "seismic"}}, True),
        (100, {"load": PRESSED}, {"load": PULLED}, False),
        (100, {"load": PULLED}, {"load": PRESSED}, False),
        (100, {"load": PRESSED}, {"load": [], "plate": FREE}, False),
        (100, {"load": [], "plate": FREE}, {"load": PRESSED}, False),
    ],
)
def test_plates_that_may_press_limit_each_other_within_twice_the_diagonal(gap, ours, theirs, shares):
    assert share_bearing(standing(**ours), standing("B", (100 + gap, 0, 0), **theirs)) == shares


@pytest.mark.parametrize(("level", "depth"), [(0, 80), (-30, 110), (30, 80)])
def test_a_neighbour_on_a_lower_face_reaches_deeper(level, depth):
    assert as_neighbour(standing(), standing("B", (200, 0, level), h_ef=80), [True]).h_ef == depth


@pytest.mark.parametrize(("cracked", "k1"), [(True, 7.7), (False, 11)])
def test_a_neighbours_cone_is_in_our_state_of_the_concrete(cracked, k1):
    assert as_neighbour(standing(cracked=cracked), standing("B", cracked=not cracked), [True]).product.k1 == k1


def test_a_neighbour_brings_its_plate_only_if_it_presses():
    pressed, pulled = (
        as_neighbour(standing(), standing("B", (200, 0, 0), load=load), [True]) for load in (PRESSED, PULLED)
    )
    assert sorted(pressed.plate) == [(150, -50), (150, 50), (250, -50), (250, 50)]
    assert (pressed.loads[0].compression, pulled.plate) == (approx(10), None)


def test_a_neighbour_brings_only_solved_loads_and_the_push_of_a_plate_that_stands_free():
    loads = [PULLED, PRESSED, {"mx": 1}, PULLED | {"situation": "seismic"}]
    neighbour = as_neighbour(standing(), standing("B", load=loads, plate=FREE), [True])
    forces = {load.name: (load.situation, *load.forces[0]) for load in neighbour.loads}
    assert forces == {"LC1": ("persistent", 10, 0, 0), "LC2": ("persistent", -10, 0, 0), "LC4": ("seismic", 10, 0, 0)}


@pytest.mark.parametrize(
    ("load", "assumed", "pulls"), [({"my": 1}, True, [10]), ({"my": 1}, False, []), (PULLED, True, [])]
)
def test_a_neighbour_on_assumed_grout_also_brings_the_higher_forces_of_an_open_gap(load, assumed, pulls):
    plate = FREE | {"grouted": True, "grout_assumed": assumed}
    other = standing("B", anchors=((-50, 0), (50, 0)), load=load, plate=plate)
    loads = as_neighbour(standing(), other, [True, True]).loads_without_grout
    assert [each.forces[0][0] for each in loads] == approx(pulls)


def test_two_plates_that_stand_free_punch_out_one_cone():
    """Each cone is 82 deep and 246 wide."""
    free = {"load": {"n": -5}, "plate": FREE, "data": HEADED, "thickness": 200}
    ours = standing(**free)
    found = verify(Neighbourhood([ours, standing("B", (123, 0, 0), **free)], REGISTRY).case(ours), REGISTRY)
    assert check(found, "punching").utilisation == approx(10 / (1.5 * cone(82)))


def thin_plate(load):
    plate = {"outline": rectangle(-100, -100, 100, 100), "thickness": 8}
    top = {"attachment": {"section": "SHS 80x5"}}
    return standing("B", (300, 0, 0), anchors=rectangle(-70, -70, 70, 70), load=load, plate=plate, top=top)


def test_a_neighbours_prying_reaches_our_case():
    ours = standing()
    ((load,),) = (each.loads for each in Neighbourhood([ours, thin_plate(PULLED)], REGISTRY).case(ours).neighbours)
    assert [n for n, _, _ in load.forces] == approx([2.5 * STIFF] * 4, rel=0.02)


def test_a_neighbours_load_that_only_the_rigid_plate_solves_is_in_doubt(monkeypatch):
    monkeypatch.setattr(contact, "_MAX_STEPS", 0)
    neighbour = as_neighbour(standing(), thin_plate([{"n": 1}, {"n": -50}]), [True] * 4)
    assert ([load.name for load in neighbour.loads], neighbour.in_doubt) == (["LC2"], True)


def test_a_neighbour_over_a_void_brings_the_higher_force_of_its_two_contact_areas():
    loads = [{"n": 10, "at": [64, 0]}, {"n": 1, "at": [5000, 0]}]
    over_void = {"plate": {"outline": PLATE}, "edges": {"x_min": -150}, "surface": [{"outline": PLATE}]}
    prying, levered = as_neighbour(standing(), standing("B", anchors=ROWS, load=loads, **over_void), [True] * 4).loads
    assert prying.compression == approx(row_forces(400, 10, 64).sum() - 10, abs=1e-5)
    assert levered.forces[1][0] == approx(row_forces(150, 1, 5000)[1] / 2)


def test_a_neighbours_shear_key_counts_as_if_its_anchors_had_the_shear():
    top = {"shear_transfer": "key", "shear_key": {"width": 60, "thickness": 20, "depth": 80}}
    other = standing("B", anchors=((0, -80), (0, 80)), load={"n": -100, "vx": 10}, top=top)
    (load,) = as_neighbour(standing(), other, [True, True]).loads
    assert load.forces == ((0, 5, 0), (0, 5, 0))


def test_a_plate_that_only_limits_our_bearing_is_a_neighbour():
    wide = {"load": PRESSED, "plate": {"outline": rectangle(-200, -200, 200, 200)}}
    assert neighbours(standing(**wide), standing("B", (600, 0, 0), **wide)) == ["B"]


def test_only_the_anchors_in_our_concrete_are_neighbours():
    ours = standing(edges={"x_max": 250})
    other = standing("B", (250, 0, 0), anchors=((-50, 10), (50, 10)))
    assert Neighbourhood([ours, other], REGISTRY).case(ours).neighbours[0].anchors == ((200, 10),)


@pytest.mark.parametrize(
    ("third", "edges", "expected"),
    [
        ({}, {}, ["B", "C"]),
        ({"load": []}, {}, ["B"]),
        ({"anchors": ((0, 0), (100, 0))}, {"x_max": 850}, ["B"]),
        ({"origin": (800, 0, -120)}, {}, ["B"]),
    ],
)
def test_the_neighbour_of_a_neighbour_counts_if_it_is_known_and_wholly_in_our_face(third, edges, expected):
    row = standing(edges=edges), standing("B", (400, 0, -60)), standing("C", **{"origin": (800, 0, 0)} | third)
    assert neighbours(*row) == expected


@pytest.mark.parametrize("origin", [(420, 0, 0), (-420, 0, 0), (0, 420, 0), (0, -420, 0), (290, -290, 90)])
@pytest.mark.parametrize("element", ["slab", "beam"])
def test_neighbours_are_found_in_every_direction_and_in_the_next_element(origin, element):
    far = standing("C", (5000, 6000, 0))
    other = standing("B", origin, plate=FREE, member={"elements": (element,)})
    assert neighbours(standing(plate=FREE), other, far) == ["B"]


@pytest.mark.parametrize(("element", "gap", "found"), [("slab", 1000, ["B"]), ("beam", 623, ["B"]), ("beam", 625, [])])
@pytest.mark.parametrize("side", [1, -1])
def test_a_breakout_in_shear_spreads_into_the_next_element_only_as_far_as_cone_and_hole(element, gap, found, side):
    pair = {"anchors": ((0, -50), (0, 50)), "load": SHEARED, "edges": {"x_max": 400}}
    other = standing("B", (0, 700 + side * (gap + 100), 0), member={"elements": (element,)}, **pair)
    assert neighbours(standing("A", (0, 700, 0), **pair), other) == found


@pytest.mark.parametrize(
    ("joints", "has_joint", "x", "edge", "count"),
    [
        ("edge", True, 400, 200, 1),
        ("edge", True, 430, 200, 0),
        ("edge", True, 400, 900, 0),
        ("edge", False, 400, 200, 0),
        ("monolithic", True, 400, 200, 0),
    ],
)
def test_who_would_be_a_neighbour_without_the_joint(joints, has_joint, x, edge, count):
    ours = standing(edges={"x_max": edge}, member={"has_joint": has_joint}, fields={"joints": joints})
    assert len(Neighbourhood([ours, standing("B", (x, 0, 0))], REGISTRY).beyond_joint(ours)) == count


def test_holes_that_meet_fail():
    ours, other = standing(), standing("B", (0, 0, -199), SOFFIT)
    assert told(Neighbourhood([ours, other], REGISTRY).findings(ours)) == [("holes-meet", "fail", "B")]


def from_below(share, **other):
    """The cones overlap, and ours is used by half."""
    ours = standing(load={"n": CONE / 2})
    other = standing("B", (40, 0, -150), SOFFIT, **{"load": {"n": share * CONE}} | other)
    return list(Neighbourhood([ours, other], REGISTRY).findings(ours))


@pytest.mark.parametrize(("share", "severity"), [(0.49, "info"), (0.51, "review")])
def test_cones_that_meet_need_review_once_their_utilisations_add_up_to_one(share, severity):
    (finding,) = from_below(share)
    assert finding.severity == severity and f"{0.5 + share:.2f}" in finding.message
    assert "on another face" in finding.message


@pytest.mark.parametrize(("level", "place"), [(0.95, "beyond an edge"), (-1.05, "on another face")])
def test_cones_on_one_level_meet_beyond_an_edge(level, place):
    ours, other = standing(edges={"x_max": 90}), standing("B", (200, 0, level), edges={"x_min": -90})
    (finding,) = Neighbourhood([ours, other], REGISTRY).findings(ours)
    assert place in finding.message


@pytest.mark.parametrize(("load", "count"), [(PULLED, 0), ([], 1)])
def test_a_neighbour_whose_forces_are_not_known_is_a_doubt(load, count):
    ours, other = standing(), standing("B", (200, 0, 0), load=load)
    assert told(Neighbourhood([ours, other], REGISTRY).findings(ours)) == [("neighbour-unknown", "review", "B")] * count


def test_cones_in_separate_elements_do_not_meet_and_an_idle_anchor_adds_nothing():
    assert from_below(0.9, member={"elements": ("beam",)}) == []
    (idle,) = from_below(-1, product=False)
    assert idle.severity == "info" and "0.50" in idle.message


def test_a_meeting_tells_an_acceptance_where_the_other_stands_and_its_largest_force():
    (known,) = from_below(0, load=[{"n": 24, "vx": 6, "vy": 8}, {"n": -40}], plate=FREE)
    assert (known.key, known.extent.value) == ("1 anchors, 100 mm deep and 155 mm away", approx(26))
    (unknown,) = from_below(0, load=[PULLED, {"mz": 1}])
    assert (unknown.severity, unknown.extent) == ("review", None)


def test_a_fault_in_the_surroundings_leaves_the_fastening_unchecked():
    (linked,) = with_surroundings([resolved()], None, REGISTRY)
    assert told(linked.findings) == [("internal-error", "unchecked")]


@pytest.mark.parametrize(
    ("origin", "axes", "found", "is_unknown"),
    [
        ((0, 524, 0), TURNED, {}, True),
        ((0, 525, 0), TURNED, {}, False),
        ((0, 0, -99), FLOOR, {}, True),
        ((0, 0, -101), FLOOR, {}, False),
        ((0, 0, -50), SOFFIT, {}, False),
        ((400, 0, 0), FLOOR, {}, False),
        ((0, 0, 0), FLOOR, {"hosts": ()}, False),
        ((0, 0, 0), FLOOR, {"hole_diameter": None}, False),
    ],
)
def test_a_plate_with_only_holes_is_unknown_where_cones_like_ours_would_overlap(origin, axes, found, is_unknown):
    ours = standing(anchors=((0, 0), (0, -900)), edges={"x_max": 250})
    found = {"hole_diameter": 14} | found
    other = resolved("B", origin, axes, anchors=((-100, 0), (30, 0)), found=found, fields={"member": None})
    expected = [("neighbour-unknown", "review", "B")] * is_unknown
    assert told(PlatesWithHolesOnly([ours.resolved, other]).findings(ours)) == expected


@pytest.mark.parametrize(
    ("origin", "axes", "is_unknown"),
    [
        ((0, 1924, 0), TURNED, True),
        ((0, 1925, 0), TURNED, False),
        ((1700, 0, -99), FLOOR, True),
        ((1700, 0, -101), FLOOR, False),
        ((1700, 0, 0), tilted(2.9), True),
        ((1700, 0, 0), tilted(3.1), False),
        ((1800, 0, 0), FLOOR, False),
    ],
)
def test_a_plate_without_concrete_is_unknown_in_a_stated_host_where_cones_would_overlap(origin, axes, is_unknown):
    ours = standing("A", (0, 0, 9000), edges={"x_max": 250}, found=STATED)
    other = resolved("B", (*origin[:2], origin[2] + 9000), axes, anchors=((-1500, 0), (0, 0)))
    found = StatedHosts([ours.resolved, other], {0: ours}).findings(ours, ())
    assert told(found) == [("neighbour-unknown", "review", "B")] * is_unknown


@pytest.mark.parametrize(
    ("origin", "their_edge", "stated", "overlap"),
    [
        ((600, 0, 0), -402, "A", True),
        ((600, 0, 0), -402, "B", True),
        ((600, 0, 0), -402, "", False),
        ((600, 0, 0), -400.5, "AB", False),  # they only touch
        ((600, 0, -119), -402, "AB", True),
        ((600, 0, -121), -402, "AB", False),
        ((150, 0, 0), -402, "AB", True),
        ((90, 0, 0), -402, "AB", False),  # both its anchors are in our concrete
        ((600, 3240, 0), -402, "AB", True),
        ((600, 3250, 0), -402, "AB", False),  # beyond 15 h_ef of each
    ],
)
def test_stated_hosts_that_overlap_must_hold_each_others_anchors(origin, their_edge, stated, overlap):
    ours = standing(edges={"x_max": 200}, found=STATED if "A" in stated else {})
    of_other = {"edges": {"x_min": their_edge}, "found": STATED if "B" in stated else {}}
    other = standing("B", origin, anchors=((0, 0), (100, 0)), h_ef=120, **of_other)
    hosts = StatedHosts([ours.resolved, other.resolved], {0: ours, 1: other})
    assert told(hosts.findings(ours, ())) == [("stated-hosts-overlap", "review", "B")] * overlap
    assert told(hosts.findings(ours, ["B"])) == []
