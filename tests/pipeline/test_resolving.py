"""What the settings, the options and the model each contribute to a case."""

import json

import pytest

from anchorbim.workflows.check import parallel
from anchorbim.workflows.check import results as model_results
from tests.pipeline.scene import BONDED, Scene, codes, pulled, write

OTHER = "HIT-HY 200 HIT-V 5.8 M16"


def test_a_complete_model_passes_and_every_value_has_a_source(check):
    done = check(Scene().plate("A").save(), "--loads", pulled("A"))
    result = done.results["A"]
    assert (done.code, result["status"]) == (0, "pass")
    assert result["case"]["product"]["h_ef"] == 150
    assert (result["measured"]["thickness"], result["measured"]["edge_distance"]) == pytest.approx((300, 900))
    stated = {f"concrete.{key}" for key, value in result["case"]["concrete"].items() if value is not None}
    stated |= {f"plate.{key}" for key in result["case"]["plate"]} - {"plate.grouted"}
    assert stated | {"product", "product.h_ef", "anchors", "loads", "method", "joints"} <= result["sources"].keys()
    assert result["sources"]["concrete.cracked"] == "default"
    assert "assumed-cracked" in codes(result)


def test_rules_beat_the_model_which_beats_options_which_beat_defaults(check):
    scene = Scene("Concrete").plate("ruled", inputs={"ConcreteStrength": "C30/37", "Cracked": False})
    scene.plate("input", inputs={"Product": OTHER, "ConcreteStrength": "C30/37", "Cracked": False})
    scene.plate("named").plate("bare", "Rod")
    settings = """
        defaults = { product = "W-FAZ M16", concrete = "C50/60", cracked = true, factors.gamma_c = 1.6 }
        [[rules]]
        match.tag = "r*"
        concrete = "C35/45"
        cracked = true
        h_ef = 120
        [[rules]]
        match.tag = "ruled"
        concrete = "C40/50"
        options.hit-hy-200.temperature_range = "II"
        factors.annex = "DK"
    """
    options = ("--product", "HIT-HY 200 HIT-V-R M16", "--concrete", "C20/25")
    results = check(scene.save(), "--settings", write("s.toml", settings), *options).results

    def values(name):
        product, concrete = results[name]["case"]["product"], results[name]["case"]["concrete"]
        return product["variant"], product["h_ef"], concrete["strength"], concrete["cracked"]

    assert values("ruled") == ("8.8", 120, "C40/50", True)
    assert values("input") == ("5.8", 150, "C30/37", False)
    assert values("named") == ("8.8", 150, "C20/25", True)
    assert values("bare") == ("R", 150, "C20/25", True)
    ruled = results["ruled"]
    assert ruled["case"]["product"]["options"]["temperature_range"] == "II"
    assert (ruled["case"]["factors"]["annex"], ruled["case"]["factors"]["gamma_c"]) == ("DK", 1.6)
    assert ruled["sources"]["concrete.strength"] == "settings, rule 2"
    assert ruled["sources"]["product.h_ef"] == "settings, rule 1"
    assert results["bare"]["sources"]["product"] == "option --product"
    assert "AnchorBIM_Input" in results["input"]["sources"]["product"]


def test_the_models_class_beats_the_option_and_a_rule_that_raises_it_is_told(check):
    settings = write("s.toml", '[[rules]]\nmatch.tag = "B"\nconcrete = "C30/37"')
    results = check(Scene().plate("A").plate("B").save(), "--concrete", "C50/60", "--settings", settings).results
    assert results["A"]["case"]["concrete"]["strength"] == "C25/30"
    assert "strength-raised" in codes(results["B"]) - codes(results["A"])


def test_nothing_is_guessed_and_what_is_known_is_reported(check):
    scene = Scene("Concrete").plate("nothing", "Rod").plate("unloaded", inputs={"ConcreteStrength": "C25/30"})
    done = check(scene.save())
    nothing, unloaded = done.results["nothing"], done.results["unloaded"]
    assert done.code == 3
    assert codes(nothing, "unchecked") == {"no-product", "no-strength", "no-loads"}
    assert nothing["measured"]["edge_distance"] == pytest.approx(900) and nothing["utilisation"] is None
    assert codes(unloaded, "unchecked") == {"no-loads"} and unloaded["capacity"]["tension"] > 0
    assert all(option in done.err for option in ("--product", "--concrete", "--loads"))


def test_detailing_fails_without_loads(check):
    done = check(Scene().plate("A", x=-860).save())  # 40 from the edge; an M16 needs 80
    assert (done.code, done.results["A"]["status"]) == (1, "fail")


def test_the_option_completes_a_name_but_never_replaces_one(check):
    scene = Scene().plate("part", "HIT-HY 200 M16").plate("unknown", inputs={"Product": "Acme Superbolt 16"})
    results = check(scene.plate("other", "W-HAZ M16").save(), "--product", OTHER).results
    assert results["part"]["product"]["variant"] == "5.8"
    assert results["unknown"]["product"] is None and "product-unknown" in codes(results["unknown"], "unchecked")
    assert results["other"]["product"] is None


def test_depths(check):
    scene = Scene().plate("short", inputs={"EmbedmentDepth": 160}).plate("long", inputs={"EmbedmentDepth": 100})
    scene.plate("standard", "W-FAZ M16", depth=110).plate("shallow", "W-FAZ M16", depth=60)
    results = check(scene.save(), "--loads", pulled(*scene.plates)).results
    # The sheet of W-FAZ gives 85 for M16.
    assert {name: (result["product"]["h_ef"], result["status"]) for name, result in results.items()} == {
        "short": (160, "pass"),  # it also holds at the 150 mm that the model shows
        "long": (100, "pass"),
        "standard": (85, "pass"),
        "shallow": (85, "review"),
    }


def test_a_depth_goes_with_the_product_that_it_was_stated_for(check):
    scene = Scene().plate("A", inputs={"Product": BONDED, "EmbedmentDepth": 140})
    settings = write("s.toml", '[[rules]]\nmatch.tag = "A"\nproduct = "W-FAZ M16"')
    assert check(scene.save(), "--settings", settings).results["A"]["product"]["h_ef"] == 85


def test_a_product_that_the_model_contradicts_is_no_pass(check):
    scene = Scene().plate("thin", d=12, style="members").plate("thick", "Rod", d=18, style="members")
    scene.plate("headed", headed=True).plate("straight", "Rod")
    settings = write("s.toml", '[[rules]]\nmatch.tag = "straight"\nproduct = "cast-in headed M16 8.8"')
    results = check(scene.save(), "--loads", pulled(*scene.plates), "--settings", settings, "--product", BONDED).results
    assert {name: (result["status"], codes(result, "review")) for name, result in results.items()} == {
        "thin": ("review", {"size-contradicts-model"}),
        "thick": ("review", {"size-contradicts-model"}),
        "headed": ("review", {"shape-differs"}),
        "straight": ("review", {"shape-differs"}),
    }


def test_a_head_names_a_cast_in_anchor_and_the_option_gives_only_its_grade(check):
    model = Scene().plate("A", "Rod", headed=True).save()
    post_installed = check(model, "--product", BONDED).results["A"]
    assert post_installed["product"]["family"] == "cast-in" and "product-not-used" in codes(post_installed)
    product = check(model, "--product", "cast-in headed M16 8.8").results["A"]["case"]["product"]
    assert (product["h_ef"], product["options"]["grade"]) == (150, "8.8")
    assert product["options"]["head_diameter"] == pytest.approx(48, abs=1)


def test_a_gap_is_grouted_only_on_a_floor_unless_somebody_knows(check):
    scene = Scene().plate("floor", stand_off=20).plate("soffit", stand_off=20, soffit=True)
    scene.plate("modelled", stand_off=20, grout=True).plate("ruled", stand_off=20, grout=True)
    settings = write("s.toml", '[[rules]]\nmatch.tag = "ruled"\ngrouted = false')
    results = check(scene.save(), "--settings", settings).results
    assert {name: (r["case"]["plate"]["grouted"], "assumed-grout" in codes(r)) for name, r in results.items()} == {
        "floor": (True, True),
        "soffit": (False, False),
        "modelled": (True, False),
        "ruled": (False, False),
    }


def test_a_plate_that_cannot_stand_free_is_verified_as_packed_and_is_no_pass(check):
    scene = Scene()
    for tag in ("assumed", "stated"):
        scene.plate(tag, stand_off=4, soffit=True, anchors=((-100, 0), (100, 0)))
    loads = write("l.csv", "plate,N,Mx\n*,2,0.2\n")
    settings = write("s.toml", '[[rules]]\nmatch.tag = "stated"\ngrouted = false')
    results = check(scene.save(), "--loads", loads, "--settings", settings).results
    assert results["assumed"]["status"] == "review" and "gap-decides" in codes(results["assumed"], "review")
    assert results["assumed"]["case"]["plate"]["grouted"] and results["stated"]["status"] == "unchecked"


def test_loads_of_table_and_model_are_both_checked_and_zeros_are_no_load(check):
    scene = Scene().plate("both", inputs={"N": 500}).plate("zeros", inputs={"N": 0, "Vx": 0})
    results = check(scene.plate("text", inputs={"N": "a lot"}).save(), "--loads", pulled("both", "text")).results
    assert results["both"]["by_load"].keys() == {"ULS", "AnchorBIM_Input"}
    assert [results[name]["status"] for name in ("both", "zeros", "text")] == ["fail", "unchecked", "unchecked"]


@pytest.mark.parametrize(("n", "as_edge", "as_one"), [(10, "review", "pass"), (500, "fail", "fail")])
def test_a_fastening_that_holds_only_without_the_joint_is_review(check, calc, n, as_edge, as_one):
    model = Scene(slabs=((-2000, 150), (150, 2000))).plate("A").save()  # 50 from the joint; an M16 needs 80
    done = check(model, "--loads", pulled("A", n=n))
    merged = check(model, "--loads", "loads.csv", "--joints", "monolithic").results["A"]
    result = done.results["A"]
    assert (result["status"], merged["status"]) == (as_edge, as_one)
    assert calc(write("r.json", done.out)).results["A"]["utilisation"] == result["utilisation"]
    if as_edge == "review":
        (message,) = (finding["message"] for finding in result["findings"] if finding["code"] == "joint-decides")
        assert "edge distance 50 mm" in message and "edge distance 900 mm" in message
        assert result["utilisation"] == merged["utilisation"]


def test_an_exclusion_and_a_rule_that_matches_nothing_are_reported(check):
    model = Scene().plate("A").plate("B").save()
    rule = '[[rules]]\nmatch.tag = "B"\nexclude = "by the supplier"\n'
    done = check(model, "--loads", pulled("A", "B"), "--settings", write("s.toml", rule))
    assert (done.code, list(done.results)) == (0, ["A"])
    assert "by the supplier" in done.report["excluded"][0]["reason"] and "by the supplier" in done.err
    done = check(model, "--loads", pulled("A"), "--settings", write("s.toml", rule + '[[rules]]\nmatch.tag = "a1"'))
    assert (done.code, codes(done.report, "review")) == (3, {"rule-matches-nothing"})
    assert "Rule 2" in done.err and "plates-unloaded" not in codes(done.report)


def test_an_exception_costs_only_its_own_fastening(check, monkeypatch):
    verify = model_results.verify
    for module in (parallel, model_results):
        monkeypatch.setattr(
            module, "verify", lambda case, registry: 1 / 0 if case.id == "A" else verify(case, registry)
        )
    results = check(Scene().plate("A").plate("B").save(), "--loads", pulled("A", "B")).results
    assert (results["A"]["status"], results["B"]["status"]) == ("unchecked", "pass")
    assert "ZeroDivisionError" in json.dumps(results["A"]["findings"]) and results["A"]["measured"]["thickness"]
    monkeypatch.setattr(model_results, "Measured", None)
    assert check("m.ifc", "--loads", "loads.csv").report["summary"]["unchecked"] == 2


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("--product", "Acme Superbolt", "no known product"),
        ("--product", "HIT-HY 200 8.8 M17", "does not name one product"),
        ("--product", "", "--product"),
        ("--concrete", "C25/31", "did you mean"),
        ("--method", "en1992", "did you mean 'en1992-4'"),
        ("--joints", "glued", "'edge' or 'monolithic'"),
        ("--sign", "plus", "'action' or 'reaction'"),
    ],
)
def test_an_unusable_option_is_refused_before_the_model_is_read(check, option, value, message):
    done = check("absent.ifc", option, value)
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1)
    assert option in done.err and message in done.err


@pytest.mark.parametrize(
    "line", ['product = "Acme"', 'method = "x"', "options.acme.a = 1", 'factors.annex = "XX"', 'product.family = "x"']
)
def test_an_unusable_rule_is_refused_before_the_model_is_read(check, line):
    done = check("absent.ifc", "--settings", write("s.toml", f'[[rules]]\nmatch.tag = "A"\n{line}'))
    assert done.code == 2 and "rule 1" in done.err


def test_a_rule_replaces_an_option_under_any_of_its_names(check):
    settings = """
        defaults.options.cast-in.grade = "8.8"
        [[rules]]
        match.tag = "A"
        product = "cast-in headed M16"
        options.cast-in.steel_grade = 4.6
    """
    result = check(Scene().plate("A").save(), "--settings", write("s.toml", settings)).results["A"]
    assert result["product"]["options"]["grade"] == "4.6"
    assert result["sources"]["product.options.grade"] == "settings, rule 1"


@pytest.mark.parametrize("option", ['cast-in.grad = "8.8"', 'hit-hy-200.temperature_range = "IV"'])
def test_an_unknown_option_is_refused_even_where_no_plate_uses_it(check, option):
    assert check(Scene().plate("A").save(), "--settings", write("s.toml", f"defaults.options.{option}")).code == 2


def test_a_hairline_gap_is_contact(check):
    scene = Scene().plate("A", stand_off=0.3, soffit=True, anchors=((-100, 0), (100, 0)))
    result = check(scene.save(), "--loads", write("l.csv", "plate,N,Mx\nA,2,0.2\n")).results["A"]
    assert (result["status"], result["case"]["plate"]["stand_off"]) == ("pass", 0)


def test_an_anchor_that_is_modelled_much_deeper_than_stated_gets_a_warning(check):
    result = check(Scene().plate("A", f"{BONDED} hef=100", depth=280).save()).results["A"]
    assert "depth-differs" in codes(result, "warning")
