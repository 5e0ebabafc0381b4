"""Published examples, worked out by the formulas of the modes."""

import math

import pytest
from pytest import approx

from anchorbim.codes.calculation import Calculation, value_of
from anchorbim.codes.en1993_1_8.anchor_lines import AnchorLine
from anchorbim.codes.en1993_1_8.components import by_components
from anchorbim.codes.en1993_1_8.compression import C, plate_bearing
from anchorbim.codes.en1993_1_8.hole_bearing import hole_bearing
from anchorbim.codes.en1993_1_8.t_stub import effective_lengths, table_6_2
from anchorbim.mechanics.contact_area import ContactArea
from anchorbim.mechanics.effective_area import EffectiveArea
from anchorbim.mechanics.even_pressure import centred_part
from anchorbim.mechanics.footprint import footprint
from anchorbim.records.attachment import Attachment
from tests.design.cases import MECHANICAL, case, check, rectangle, run
from tests.plate_components.bases import base, factors, four, reproduced

M20 = MECHANICAL | {"d": 20, "d_nom": 20, "A_s": 245, "N_Rk_s": 196}
M24 = MECHANICAL | {"d": 24, "d_nom": 24, "A_s": 353, "N_Rk_s": 353 * 0.36}
HEB_200 = "I 200x200x9x15"


def block(side, thickness):
    return {"outline": rectangle(-side / 2, -side / 2, side / 2, side / 2), "thickness": thickness}


def t_stub(t, f_y, m, e, N_Rk_s, d_w, *, ends=None, p=0, sides=2, pairs=1, e_min=None):
    values = Calculation(t=t, f_y=f_y, d_w=d_w, N_Rk_s=N_Rk_s, n_b=pairs)
    for name, value in {"gamma_M0": 1, "gamma_M2": 1.25, "d": 24, "t_grout": 0, "A_s": 353}.items():
        values.given(name, value)
    effective_lengths(values, AnchorLine((), (), m, e, ends), -p / 2, p / 2, sides)
    values.given("e", e_min or e)
    table_6_2(values)
    found = {name: values[name] for name in ("F_T_1", "F_T_2", "F_T_3")}
    return found | {"F_T_Rd": min(found.values()), "l_cp": values["l_eff_cp"], "l_nc": values["l_eff_nc"]}


def t_stub_of(given):
    if "b_f" in given:
        m = (given["w"] - given["t_w"]) / 2 - 0.8 * math.sqrt(2) * given["a"]
        e, strength = (given["b_f"] - given["w"]) / 2, given["A_s"] * given["f_ub"] / 1000
        return t_stub(given["t_f"], given["f_y"], m, e, strength, given["d_w"], ends=(-given["b"] / 2, given["b"] / 2))
    plate, bolt = (given["t"], given["f_y"], given["m"]), (given["F_t_Rd"] * 1.25 / 0.9, given["d_w"])
    if "b_p" in given:
        return t_stub(*plate, given["e_x"], *bolt, ends=(-given["b_p"] / 2, given["b_p"] / 2), p=given["w"], sides=1)
    pitches = given["pitches"]
    return t_stub(*plate, given["e"], *bolt, p=sum(pitches), pairs=len(pitches) + 1, e_min=given["e_min"])


def test_the_end_plate_and_column_flange_of_sci_p398():
    extension = t_stub(25, 265, 30.4, 50, 282, 39.55, ends=(-125, 125), p=100, sides=1)
    row = t_stub(20.5, 265, 33.4, 79.4, 282, 39.55, e_min=75)
    names = "l_cp", "l_nc", "F_T_1", "F_T_2", "F_T_3"
    assert [row[name] for name in names] == approx([210, 233, 898, 398, 406], rel=0.003)
    assert [extension[name] for name in names[1:]] == approx([125, 901, 377, 406], rel=0.003)
    assert t_stub(20.5, 265, 33.4, 79.4, 282, 39.55, p=190, pairs=3)["F_T_Rd"] == approx(988, rel=0.003)


def test_every_published_t_stub_in_tension(shared):
    for example in reproduced(shared, "t-stub tension"):
        given = example["inputs"]
        found = t_stub_of(given)
        if "b_p" in given:  # the pattern around one bolt alone is a T-stub of its own here
            alone = t_stub(25, 265, given["m"], given["e_x"], 282, 39.55, ends=(-given["e"], given["e"] + given["w"]))
            found["l_cp"] = min(found["l_cp"], alone["l_cp"])
        assert {name: found[name] for name in example["printed"]} == approx(example["printed"], rel=0.01), example["id"]


def resistance(area, t, f_y, f_jd):
    return area.region(value_of(C, t=t, f_y=f_y, f_jd=f_jd, gamma_M0=1)).area * f_jd / 1000


def effective_area(section, size):
    found = base(section, [(0, 0)], {"n": -1}, size, unit_loads=False)
    return EffectiveArea(found.case.attachment, found.distribution, found.anchors)


def test_round_columns_of_sci_p358():
    small, large = effective_area("CHS 273x5", (400, 400)), effective_area("CHS 273x5", (700, 700))
    assert resistance(small, 20, 265, 17) == approx(1376, rel=0.005)
    assert resistance(small, 40, 265, 0.56667 * 16) == approx(1430, rel=0.005)
    assert resistance(large, 70, 245, 17) == approx(4490, rel=0.005)


def test_every_published_t_stub_in_compression(shared):
    for example in reproduced(shared, "t-stub compression"):
        given, printed = example["inputs"], example["printed"]
        if "chs" in given:
            area = effective_area("CHS {}x{}".format(*given["chs"]), given["plate"][:2])
            strengths = [given["f_jd"]] if "f_jd" in given else [given["f_jd_over_f_ck"] * f for f in given["f_ck"]]
            found = [resistance(area, given["plate"][2], given["f_y"], f_jd) for f_jd in strengths]
            assert found == approx(list(printed.values()), rel=0.01), example["id"]
        elif "t_min" in printed:
            f_jd = given.get("f_jd") or printed["f_jd"]
            assert value_of(C, t=printed["t_min"], f_y=given["f_y"], f_jd=f_jd, gamma_M0=1) == approx(
                printed["c"], 0.01
            )
        else:
            assert example["id"] == "wald-simple-base"


def test_the_simple_base_of_wald():
    plate = {"outline": four(170, 170), "thickness": 18, "stand_off": 30, "grouted": True}
    top = {"attachment": {"section": "HEB 200"}}
    raw = case([(-60, 0), (60, 0)], {"n": -800}, plate=plate, top=top, strength="C12/15", **block(850, 900))
    found = check(run(raw), "bearing")
    assert found.clause == "EN 1993-1-8, 6.2.5"
    assert (found.action, found.resistance) == approx((800, 887), rel=0.005)
    assert [found.factors[name] for name in ("k_j", "f_jd", "c", "A_eff")] == approx([2.5, 13.3, 43.7, 66722], 0.005)


def test_the_moment_base_of_wald():
    given = {"attachment": {"weld": 6}, "data": M24, "strength": "C16/20", **block(1600, 1000)}
    plate = {"stand_off": 30, "grouted": True}
    found = base(HEB_200, four(120, 160), [{"n": 100}, {"n": -500, "mx": 100}], (420, 420), 30, plate=plate, **given)
    values = factors(by_components(found)[0])
    assert [values[name] for name in ("m", "l_eff", "F_T_3")] == approx([53.2, 210, 183], rel=0.002)
    bearing = plate_bearing(found)
    assert bearing.action[1] < bearing.resistance[1]

    # Its f_jd of 24 MPa rests on a k_j above the limit of 3, so it is put in directly.
    c = value_of(C, t=30, f_y=235, f_jd=24, gamma_M0=1)
    area = ContactArea.of(footprint(Attachment(section=HEB_200), c))
    r_c = (103.1e3 - 183 * 160) / (500 + 183)
    pressed = centred_part(area, 0, r_c).area
    assert (c, r_c, pressed) == approx((54.2, 108.1, 28458), rel=0.005)


def test_the_moment_base_of_sci_p398():
    c = value_of(C, t=50, f_y=255, f_jd=17, gamma_M0=1)
    flange = footprint(Attachment(section="FL 18.7x307.4"), c)
    assert (c, flange.area * 17 / 1000) == approx((112, 2193), rel=0.005)
    # Mode 2 with n = 0 is 2 M_pl / m.
    found = t_stub(50, 255, 100, 1e-9, 282, 40, ends=(-300, 300), p=400, sides=1, pairs=2)
    assert (found["l_nc"], found["F_T_2"] * 100 / 2000, found["F_T_3"]) == approx((300, 47.8, 812), rel=0.005)


@pytest.mark.parametrize(("load", "published"), [({"vy": 60}, 89), ({"vx": 60}, 114)])
def test_the_fin_plate_of_steel_buildings_in_europe(load, published):
    anchors = [(x, y) for x in (-30, 30) for y in (-70, 0, 70)]
    found = base("FL 100x10", anchors, load, (160, 220), 10, plate={"steel": "S275"}, data=M20)
    assert hole_bearing(found).resistance[0] == approx(published, rel=0.01)


def test_the_inner_bolt_of_wald():
    found = base("FL 50x10", [(0, -35), (0, 35)], {"vy": 60}, (70, 400), 8, data=M20)
    assert hole_bearing(found).resistance[0] == approx(93.4, rel=0.001)
