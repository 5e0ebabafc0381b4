"""The families with seismic and fire figures: their published loads, their names, and finding them."""

import json
from collections import Counter
from importlib.metadata import EntryPoint, entry_points

import pytest
from pytest import approx

from anchorbim.products.plugins import Plugin, load_plugins
from anchorbim.products.registry import Registry
from anchorbim.records.case import ProductChoice
from anchorbim.verification.verify import verify
from anchorbim.workflows.authoring.audit import audit
from anchorbim.workflows.lookup.listing import listing
from anchorbim.workflows.lookup.lookup import product_filter
from anchorbim.workflows.lookup.sheet import sheet
from anchorbim.workflows.select.depth_series import ProductPool
from anchorbim.workflows.select.options import SelectOptions
from anchorbim_catalogs import catalog_of
from benchmarks.published_loads import MET, compare
from tests.design.cases import MECHANICAL, REGISTRY, case, codes, run
from tests.selection.cases import choices, plate_case, selected


def test_every_published_load_is_met_or_accounted_for(shared):
    outcomes = Counter(each.outcome for each in compare(shared / "products", REGISTRY))
    assert (outcomes[None], outcomes[MET], outcomes.total()) == (0, 307, 363)


def test_the_published_seismic_and_fire_examples(shared):
    examples = json.loads((shared / "standard" / "code-examples.json").read_text(encoding="utf-8"))["cases"]
    examples = [each for each in examples if each["group"].startswith("en-")]
    assert len(examples) == 11
    for example in examples:
        given, (load,) = example["case"], example["case"]["loads"]
        data = {key: value for key, value in given["product"]["data"].items() if key != "headed_k1"}
        seismic = {"N_Rk_s": 500, "tau_Rk": 20, "V_Rk_s": data.pop("V_Rk_s_eq", 500)}
        data = MECHANICAL | data | {"seismic": {"C2": seismic}} | ({"tau_Rk": 20} if data["kind"] == "bonded" else {})
        stated = {key: load[key] for key in ("category", "minutes") if key in load}
        top = {"method": given["method"], load["situation"]: stated}
        loaded, h_ef = {"situation": load["situation"], "sustained": 0}, given["product"]["h_ef"]
        found = run(case(load=loaded, data=data, h_ef=h_ef, plate=given["plate"], top=top, **given["concrete"]))
        computed = {each.mode: each.resistance for each in found.checks if each.mode in example["printed"]}
        assert computed == approx(example["printed"], rel=0.01), given["id"]


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        ("Hilti HST3 M12x115 40/20", "hst3 zinc M12"),
        ("HST3R M10", "hst3 R M10"),
        ("hst3 m20 A4", "hst3 R M20"),
        ("HST3-HCR M12", None),
        ("HST4 M12", None),
        ("HUS3-H 14x75 10/-/-", "hus3 H 14"),
        ("4x HUS3-H10x100 45/25/15", "hus3 H 10"),
        ("HUS3-H 6x60 10/-", None),
        ("HUS3-C 10x70", None),
        ("HIT-HY 200-A V3 + HAS-U 8.8 M16x220", "hit-hy-200-v3 8.8 M16"),
        ("HY200-R V3 + HIT-V-R M12, temperature range II", "hit-hy-200-v3 A4-70 M12 II"),
        ("HIT-HY 200 V3|HAS-U 5.8 M12x160", "hit-hy-200-v3 5.8 M12"),
        ("HIT-HY 200 V3 8.8 M12|HIT-Z", None),
        ("HIT-HY 200-A|HIT-V-8.8 M12", "hit-hy-200 8.8 M12 A"),
        ("HIT-RE 500-V3 HAS-U A4 M10", "hit-re-500-v3 A4 M10"),
        ("HIT-RE 500 V3 8.8 M10 temperature range III", None),
        ("HIT-RE 500 V4 + HAS-U 8.8 M24", None),
        ("Peikko HPM® 24 L", "peikko-hpm-l L 24"),
        ("HPM30L", "peikko-hpm-l L 30"),
    ],
)
def test_names(texts, expected):
    choice = REGISTRY.recognise(texts.split("|")).choice
    assert (choice and " ".join([choice.family, choice.variant, choice.size, *choice.options.values()])) == expected


@pytest.mark.parametrize(
    ("product", "status"),
    [
        ({"family": "hst3", "variant": "zinc", "size": "M12"}, "pass"),
        ({"family": "hst3", "variant": "zinc", "size": "M12", "h_ef": 90}, "unchecked"),
        ({"family": "hst3", "variant": "zinc", "size": "M24"}, "unchecked"),
        ({"family": "hus3", "size": "10"}, "unchecked"),
        ({"family": "hus3", "size": "10", "h_ef": 67.1}, "pass"),
        ({"family": "hda", "variant": "P", "size": "M10"}, "pass"),
        ({"family": "hit-hy-200", "variant": "5.8", "size": "M16", "h_ef": 125}, "unchecked"),
        ({"family": "hit-hy-200", "variant": "8.8", "size": "M16", "h_ef": 125}, "review"),  # only in range I
        ({"family": "peikko-hpm-l", "size": "20"}, "unchecked"),
    ],
)
def test_what_is_qualified_for_c2(product, status):
    found = run(case(load={"n": 1, "situation": "seismic"}, top={"product": product}))
    assert found.status == status and "second-hand-data" in codes(found, "warning")


def test_static_figures_of_hda_are_not_second_hand():
    assert "second-hand-data" not in codes(run(case(top={"product": {"family": "hda", "variant": "P", "size": "M10"}})))


def test_the_list_and_the_sheet_know_categories_and_fire():
    def families(**filters):
        return {each.family for each in listing(REGISTRY, product_filter(REGISTRY, **filters)).families}

    assert families(seismic="c2", diameter=[10]) == {"hda", "hst3", "hus3"}
    assert families(fire="90", kind=["bonded"]) == set()
    shown = sheet(ProductChoice(family="hst3", variant="zinc", size="M10"), REGISTRY)
    rows = {row.holds_for: (row.tension, row.shear, row.shear_filled) for row in shown.seismic_and_fire}
    assert (rows["C2"], rows["R30"]) == (approx((10.4 / 1.5, None, 19 / 1.25)), approx((2.4, 2.4, 2.4)))
    assert [each.value for each in shown.figures if (each.name, each.holds_for) == ("N_Rk_p", "C1")] == [12]


def test_a_screw_needs_a_hole_for_its_thread():
    screw = {"product": {"family": "hus3", "size": "14"}}
    assert [run(case(plate={"hole_diameter": hole}, top=screw)).status for hole in (14, 17)] == ["fail", "pass"]


@pytest.mark.parametrize(
    ("load", "stated", "families"),
    [
        # No Würth anchor, and no mortar in M12, is qualified for C2. No mortar has figures for fire.
        ({"n": 20, "situation": "seismic"}, {}, {"hda", "hst3"}),
        ({"n": 4, "situation": "fire"}, {"fire": {"minutes": 90}}, {"hda", "hst3", "w-faz", "w-haz"}),
    ],
)
def test_select_finds_what_holds_across_the_makers(load, stated, families):
    searched = plate_case(loads=[{"n": 20}, load], **stated)
    found = selected(REGISTRY, searched, diameter=[12], alternatives=50, option=["temperature_range=I"])
    assert {choice.family for choice in choices(found)} == families
    for choice in choices(found):
        assert verify(searched.model_copy(update={"product": choice}), REGISTRY).status == "pass"


def test_a_range_that_one_mortar_lacks_leaves_only_that_one_out():
    pool = ProductPool(REGISTRY, SelectOptions(option=["temperature_range=III"], diameter=[30]))
    assert {offer.choice.family for offer in pool.offers} == {"hit-hy-200", "hit-hy-200-v3"}


def own_catalogue(tmp_path, old="", new=""):
    text = catalog_of("hus3")["hus3"].read_text(encoding="utf-8")
    assert old in text
    (tmp_path / "own.toml").write_text(text.replace(old, new), encoding="utf-8")
    return tmp_path / "own.toml"


@pytest.mark.parametrize(
    ("old", "new", "slip"),
    [
        ("[3.2, 9.4, 17.7]", "[3200, 9400, 17700]", "unit of N_Rk_p for C2"),
        ('N_Rk_s = ["1.2 + 0.3 * deep", 2.5, 4.3]', "N_Rk_s = 12", "R120 above R30"),
        ("N_Rk_p = [3.2, 9.4, 17.7]", "k8 = 2", "load"),
        ("N_Rk_p = [3.2, 9.4, 17.7]", "N_Rk_p.cracked = 3", "load"),
    ],
)
def test_verifying_a_catalogue_finds_slips_in_these_tables(tmp_path, old, new, slip):
    audited = audit(str(own_catalogue(tmp_path, old, new)), Registry())
    assert slip in {each.kind for each in audited.issues if not each.warning}


def test_a_user_s_own_family_of_such_a_name_keeps_working(tmp_path, monkeypatch):
    registry = Registry.load([own_catalogue(tmp_path, 'name = "HUS3"', 'name = "Mine"')])
    assert registry.family("hus3").catalog.name == "Mine"
    ours = load_plugins(entry_points(group="anchorbim", name="hus3"))[0]
    theirs = Plugin("screws", "1", "screws", "screws", {"hus3": tmp_path / "own.toml"})
    monkeypatch.setattr("anchorbim.products.plugins._load", lambda point, *origin: {"a": ours, "b": theirs}[point.name])
    points = [EntryPoint(name, "", "anchorbim") for name in "ab"]
    assert [(each.name, each.error) for each in load_plugins(points)] == [("screws", None)]
