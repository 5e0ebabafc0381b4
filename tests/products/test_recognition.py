import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from anchorbim.products.catalog_file import read_listed_names
from anchorbim.products.registry import Registry
from tests.products.cases import codes


def told(found):
    choice = found.choice
    assert choice, found.findings
    return " ".join([choice.family, choice.variant, choice.size] + ([f"{choice.h_ef:g}"] if choice.h_ef else []))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Hilti HIT-HY 200-A + HIT-V-8.8 M16x190 hef=150", "hit-hy-200 8.8 M16 150"),
        ("Hilti HIT-HY 200-A + HIT-V-8.8 M16x190", "hit-hy-200 8.8 M16"),
        ("HIT-HY200-A / HIT-V-5.8 M12", "hit-hy-200 5.8 M12"),
        ("Base plate with Hilti HIT-HY 200 + HIT-V 8.8 M16", "hit-hy-200 8.8 M16"),
        ("4x M20 HIT-V-F 8,8 mit HY 200, h_ef = 17 cm", "hit-hy-200 8.8 M20 170"),
        ("4xM20 HIT-V-5.8F, HIT-HY 200", "hit-hy-200 5.8 M20"),
        ("HIT-V M16 8.8 + HIT-HY 200 (hef 125mm)", "hit-hy-200 8.8 M16 125"),
        ("HIT_HY_200_R_HIT_V_R_M10", "hit-hy-200 R M10"),
        ("HIT-HY 200-R + HIT-V-5.8 M10", "hit-hy-200 5.8 M10"),
        ('HIT–HY 200 HIT‑V‑HCR M 24 × 300, hef: 8"', "hit-hy-200 HCR M24 203.2"),
        ("HIT-HY 200 HIT-V 8.8 M12 hef=100 M12", "hit-hy-200 8.8 M12 100"),
        ("HIT-HY 200 HIT-V 8.8 M12 hef=10d", "hit-hy-200 8.8 M12 120"),
        ('HIT-HY 200 HIT-V 8.8 M12, embedment 4 1/2"', "hit-hy-200 8.8 M12 114.3"),
        ("W-HAZ-B/S M12, embedment 105", "w-haz B M12"),
        ("cast-in headed M20 h_ef 1 m", "cast-in headed M20 1000"),
        ("HIT-HY 200 HIT-V 8.8 M12 hef,min 70 L=150", "hit-hy-200 8.8 M12"),
        ("WÜRTH W-HAZ-B/S 18/M12", "w-haz B M12"),
        ("Wuerth W-HAZ-SK/S 15/10", "w-haz SK M10"),
        ("W-HAZ-S/S 24/M16L", "w-haz S M16L"),
        ("W-HAZ-S/S 24/16 L", "w-haz S M16L"),
        ("W-HAZ-S/S M16 L=190", "w-haz S M16"),
        ("W-HAZ-B/S M12-10/85 hef=100", "w-haz B M12 100"),
        ("W-HAZ/S type B M20", "w-haz B M20"),
        ("W-FAZ/S M12-15/110", "w-faz S M12"),
        ("Würth Fixanker W-FAZ M 16x150", "w-faz S M16"),
        ("wfaz-s m8", "w-faz S M8"),
        ("W-FAZ/S M12, grid A4", "w-faz S M12"),
        ("hda-tr 22-M12x125/50", "hda TR M12x125/50"),
        ("HDA-P M12x125/30", "hda P M12x125/30"),
        ("Hilti HDA-T20-M10x100/20", "hda T M10x100/20"),
        ("HDA PF M10", "hda PF M10x100/20"),
        ("4 M16 HDA-P M16 × 190 / 60", "hda P M16x190/60"),
        ("Würth WIT-BS XL Ø14/M16 hef=125", "wit-bs-xl S 14 125"),
        ("WIT-BS XL 12x160", "wit-bs-xl S 12"),
        ("WIT-BS XL 22/M24", "wit-bs-xl S 22-M24"),
        ("WIT-BS + W-BS XL 16", "wit-bs-xl S 16"),
        ("cast-in headed M24 8.8 hef=300", "cast-in headed M24 300"),
        ('Cast-in hooked 1 1/4"', "cast-in hooked 1-1/4"),
    ],
)
def test_names_as_people_write_them(registry, text, expected):
    found = registry.recognise([text])
    assert (told(found), found.findings) == (expected, ())


def test_every_label_and_plain_name_gives_its_product_back(registry):
    for offer in registry.offers():
        plain = f"{offer.choice.family} {offer.choice.variant} {offer.size}"
        for text in (offer.label, plain):
            found = registry.recognise([text], offer.d)
            assert (told(found), found.kind, found.findings) == (plain, offer.kind, ())


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("HIT-HY 200-R + HIT-V-8.8 M16", {"mortar": "R"}),
        ("HIT-HY 200 + HIT-V-R M16", {}),
        ("HIT-HY 200 A + HIT-V-8.8 M16, temperature range II", {"mortar": "A", "temperature_range": "II"}),
        ("HDA-T M12x125/30 + HDA-F-CW", {"centering_washer": True}),
        ("HDA-T M12x125/30 without centering washer", {}),
        ("cast-in headed M24 8.8", {"grade": "8.8"}),
    ],
)
def test_options_in_names(registry, text, options):
    assert registry.recognise([text]).choice.options == options


@pytest.mark.parametrize(
    ("texts", "code"),
    [
        (["HIT-HY 270 + HIT-V-8.8 M12"], "product-unknown"),
        (["HIT-HY 2000 + HIT-V-8.8 M12"], "product-unknown"),
        (["HIT-RE 500 V4 + HIT-V-8.8 M12"], "product-unknown"),
        (["HIT-HY 200-A V3 + HIT-Z M12"], "product-unknown"),
        (["HIT-HY 200-A + HIT-Z M12"], "product-unknown"),
        (["HIT-HY 200-A + HIT-Z-R M12"], "product-unknown"),
        (["HIT-HY 200-A + HAS-U 8.8 M12"], "product-unknown"),
        (["HIT-HY 200-A 8.8 M12", "HIS-N sleeve"], "product-unknown"),
        (["HIT-HY 200 rebar 16"], "product-unknown"),
        (["HIT-HY 200 + HIT-V 4.6 M12"], "product-unknown"),
        (["HIT-HY 200 + HIT-V 8.8 M14"], "product-unknown"),
        (["W-FAZ PRO/S M12"], "product-unknown"),
        (["W-FAZ/S PRO M12"], "product-unknown"),
        (["W-FAZ/A4 M12"], "product-unknown"),
        (["W-FAZ M12 Edelstahl"], "product-unknown"),
        (["W-FAZ-IG/S M12"], "product-unknown"),
        (["W-FAZ/SH M12"], "product-unknown"),
        (["W-HAZ-B/A4 18/M12"], "product-unknown"),
        (["W-HAZ-B/S 15/M12"], "product-unknown"),
        (["W-HAZ-SK/S M16"], "product-unknown"),
        (["WIT-BS 10"], "product-unknown"),
        (["WIT-BS XL/A4 10"], "product-unknown"),
        (["HDA-PR M20x250/50"], "product-unknown"),
        (["HDA-P M12x100/20"], "product-unknown"),
        (["HDA-X M12x125/30"], "product-unknown"),
        (["HIT-HY 200 + HIT-V M12"], "product-incomplete"),
        (["HIT-HY 200-R M12"], "product-incomplete"),
        (["HIT-HY 200 + HIT-V 8.8 M12 hef=0.15"], "product-incomplete"),
        (["W-HAZ/S 18/M12"], "product-incomplete"),
        (["W-HAZ-B/S"], "product-incomplete"),  # 12 mm is the thread of M12 and the sleeve of M8
        (["HDA-P M12"], "product-incomplete"),
        (["W-FAZ/S M12", "HDA-P M12x125/30"], "product-conflict"),
        (["W-FAZ/S M12", "Plate with W-FAZ/S M16"], "product-conflict"),
        (["HIT-HY 200 + HIT-V 8.8 M12", "HIT-V-5.8"], "product-conflict"),
        (["HIT-HY 200 + HIT-V 8.8 M12 hef=100", "hef 120"], "product-conflict"),
    ],
)
def test_doubt_gives_no_product(registry, texts, code):
    found = registry.recognise(texts, 12)
    assert (found.choice, codes(found, "unchecked")) == (None, {code})


@pytest.mark.parametrize(
    "text", ["", "Anchor M12", "fischer FAZ II 12/10", "HIT-V 8.8 M12", "W-BS XL 10", "HDA", "SHDA-P M12", "WHAZARD"]
)
def test_other_texts_name_nothing(registry, text):
    assert registry.recognise([text], 12) is None


def test_mortar_rod_and_depth_may_stand_in_different_texts(registry):
    found = registry.recognise(["HIT-V-8.8 M16x190", "Nut M20", "Hilti HIT-HY 200-R", "hef = 140"], 16)
    assert (told(found), found.text_index, found.choice.options) == ("hit-hy-200 8.8 M16 140", 2, {"mortar": "R"})


@pytest.mark.parametrize(("diameter", "contradicts"), [(12, False), (11.7, False), (18, False), (10, True), (16, True)])
def test_a_size_that_contradicts_the_model(registry, diameter, contradicts):
    found = registry.recognise(["W-HAZ-B/S M12"], diameter)
    assert told(found) == "w-haz B M12"
    assert codes(found, "review") == ({"size-contradicts-model"} if contradicts else set())


def test_a_size_from_the_model_is_for_review(registry):
    found = registry.recognise(["Würth W-FAZ/S"], 16)
    assert (told(found), codes(found, "review")) == ("w-faz S M16", {"size-from-model"})


WORDS = "HIT-HY 200 HIT-V 8.8 -R W-HAZ -B /S W-FAZ HDA -T WIT-BS XL cast-in headed M12 M99 x125 /30 hef= 0 1e9 Ø [ ß ½"


@settings(max_examples=200)
@given(
    st.lists(st.lists(st.sampled_from([*WORDS.split(), " ", " "]), max_size=10).map("".join) | st.text(), max_size=3),
    st.none() | st.floats(0, 100),
)
def test_any_texts_give_a_known_product_or_a_reason(registry, texts, diameter):
    found = registry.recognise(texts, diameter)
    if found and found.choice:
        assert registry.kind(found.choice) == found.kind
    elif found:
        assert codes(found, "unchecked") <= {"product-unknown", "product-incomplete", "product-conflict"}
        assert found.findings


def test_our_catalogues_are_read_only_for_a_text_that_holds_one_of_their_names(registry, monkeypatch):
    for plugin in registry.plugins:
        for family, path in plugin.families.items():
            whole = registry.family(family).catalog
            names = [family, whole.name, *whole.names, *whole.similar_names, *whole.parts, *whole.other_parts]
            assert read_listed_names(path) == names
    fresh = Registry(registry.plugins)
    monkeypatch.setattr("anchorbim.products.registry.read_plugin_family", lambda name, plugin: pytest.fail(name))
    assert fresh.recognise(["Base plate 300x300x20", "Steel"]) is None
