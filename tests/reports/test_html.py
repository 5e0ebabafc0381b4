import json
from pathlib import Path

import pytest

import anchorbim
from anchorbim.records.context import Context
from anchorbim.records.result import Alternative, Check, Region, Report
from anchorbim.records.title_block import Logo, TitleBlock
from anchorbim.reports import html, page_data
from anchorbim.reports.view3d import building_view
from tests.browser import serious_violations, watched_page
from tests.reports.reading import calculations, calculator, clashing_labels, each_sheet
from tests.reports.records import AWKWARD_NAMES, awkward_report, changed, mixed_report, verified
from tests.reports.views import BOX_OF, open_view, press

SAMPLES = Path(__file__).parents[2] / "samples"


def listed(page):
    return page.locator("#fastenings tbody:visible a").all_inner_texts()


def test_the_file_holds_ids_statuses_and_modes_as_text():
    plain = verified().model_copy(update={"checks": [*verified().checks, plugin_check()]})
    page = html.render(Report(fastenings=[plain]))
    assert all(word in page for word in (">BP1<", ">pass<", ">concrete cone ", "Sleeve crushing"))


def plugin_check():
    return Check(
        mode="sleeve_crushing",
        load="ULS1",
        action=1,
        resistance=4,
        utilisation=0.25,
        clause="Sheet 3",
        factors={"k": 3.5},
    )


def test_filter_search_and_sort(show):
    page = show(mixed_report())
    assert listed(page) == ["BP2", "X1", "X2", "BP10", "BP1"]
    page.click("#summary .unchecked")
    assert listed(page) == ["X1", "X2"]
    page.click("#summary .fail")
    assert listed(page) == ["BP2", "X1", "X2"]
    page.select_option("#storey", "Roof")
    assert listed(page) == ["X1"]
    page.reload()
    page.select_option("#storey", "")
    page.fill("#search", "acme no-approval")
    assert listed(page) == ["BP10"]
    assert page.locator("#plans a.out").count() == 2
    page.fill("#search", "")
    page.click("th:has-text('Fastening') button")
    assert listed(page) == ["BP1", "BP2", "BP10", "X1", "X2"]
    page.click("#fastenings th:has-text('Utilisation')")
    assert listed(page)[:3] == ["BP2", "BP10", "BP1"]
    assert set(page.requested) == {page.url}


def test_opening_a_fastening_from_the_list_the_plan_and_the_address(show):
    page = show(mixed_report())
    overview = page.inner_text("#overview")
    assert all(words in overview for words in ("1 of 5", "Row 9 matches no plate.", "Temporary bracing", "ab" * 32))
    assert "Utilisation 1.43, governed by concrete cone under ULS1" in page.inner_text("#sheet")
    page.click("#fastenings >> text=X1")
    assert "No concrete lies behind the plate." in page.inner_text("#sheet")
    page.click("#plans a[href='#5']")
    page.reload()
    sheet = page.inner_text("#sheet")
    assert sheet.count("BP1") == 1
    assert all(
        words in sheet for words in ("7.2.1.4", "7.7 · √(25) · 100", "30 kN / 63 kN = 0.476 ≤ 1", "name of the anchor")
    )
    assert page.locator("#sheet svg.anchorbim").count() == 2
    assert [(id, page.inner_text("#sheet h1 .status")) for id in each_sheet(page)][1:3] == [
        ("X1", "unchecked"),
        ("X2", "unchecked"),
    ]


def test_the_page_has_its_title_block_and_bars_and_axe_finds_nothing_serious(show):
    logo = Logo.of(b"<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'/>").uri
    block = TitleBlock(company="<Office>", logo=logo, revision="B", checked_by="The checker")
    page = show(mixed_report().model_copy(update={"title_block": block}))
    assert all(words in page.inner_text("#overview header") for words in ("<Office>", "Revision B", "by The checker"))
    assert page.eval_on_selector(".logo", "(image) => image.naturalWidth") == 9
    bars = "(bars) => bars.map((bar) => [bar.innerText, +bar.style.getPropertyValue('--used'), bar.matches('.over')])"
    shown = page.eval_on_selector_all("#fastenings .utilisation", bars)
    assert shown == [["1.43", 1, True], ["0.71", 0.71, False], ["0.48", 0.48, False]]
    assert page.eval_on_selector_all("#sheet .utilisation", bars)[0] == shown[0]
    assert serious_violations(page) == {}


def test_a_plugins_bare_factors_and_alternatives_are_shown(show):
    other = Alternative(
        product={"family": "acme"}, label="Acme M20", status="pass", utilisation=0.5, measure=31, measure_unit="cm³"
    )
    page = show(
        Report(fastenings=[verified().model_copy(update={"checks": [plugin_check()], "alternatives": [other]})])
    )
    page.click("text=Unfold all")
    assert all(
        words in page.inner_text("#sheet") for words in ("Sleeve crushing", "Sheet 3", "3.5", "Acme M20", "31 cm³")
    )


def test_the_forces_of_a_neighbour_that_shares_the_concrete_are_shown(show, situations):
    sheet = " ".join(show(Report(fastenings=[situations["neighbour"]])).inner_text("#sheet").split())
    assert "concrete shared with Neighbour 12" in sheet
    assert "Neighbour 12 125 330 -100 20.0 0.00 0.00" in sheet


def test_names_stay_text(show):
    page = show(awkward_report())
    assert page.inner_text("#overview h1") == AWKWARD_NAMES[0]
    assert listed(page) == list(AWKWARD_NAMES)
    assert [page.inner_text("#sheet h1 span >> nth=0") for _ in each_sheet(page)] == list(AWKWARD_NAMES)
    assert page.locator("script").count() == 3


def test_an_empty_report_says_so(show):
    assert "No fastening was verified." in show(Report()).inner_text("body")


def test_a_long_list_is_shown_in_part_but_searched_in_full_and_has_every_sheet(show, monkeypatch):
    monkeypatch.setattr(page_data, "SHEETS_IN_A_PACK", 2)
    monkeypatch.setattr(page_data, "_MADE_TOGETHER", 3)
    monkeypatch.setattr(html, "ROWS_AT_ONCE", 2)
    page = show(mixed_report())
    assert page.inner_text("#count") == "2 of 5"
    page.fill("#search", "bp10")
    assert listed(page) == ["BP10"]
    page.fill("#search", "")
    page.click("#more")
    assert len(listed(page)) == 5
    for name in listed(page):
        page.locator("#fastenings").get_by_text(name, exact=True).click()
        page.locator("#sheet h1").get_by_text(name, exact=True).wait_for()


def redo(calculation):
    """Numbers are printed with four digits, so each may be off by 0.05 %."""
    for line in calculation["lines"]:
        if line["numbers"]:
            assert calculator(line["numbers"]) == pytest.approx(float(line["value"]), rel=2e-3, abs=1e-4), line
    if calculation["verdict"].startswith("Without a load"):
        return None
    _, _, ratio, outcome = calculation["verdict"].split(" = ")
    ratio = " / ".join(side.split()[0] for side in ratio.split(" / "))  # without the units
    assert calculation["lines"][-1]["value"] in ratio.split(" / ")
    assert calculator(ratio) == pytest.approx(float(outcome.split()[0]), rel=1e-3, abs=1e-3)
    return calculator(ratio)


def assert_readable(page, results):
    by_id = {result.label or result.id: result for result in results}
    seen = []
    for id in each_sheet(page):
        assert clashing_labels(page) == [], id
        redone = [redo(calculation) for calculation in calculations(page)]
        if by_id[id].utilisation is not None:
            assert redone[0] == pytest.approx(by_id[id].utilisation, rel=1e-3), id
        else:
            assert set(redone) == {None}, "what has no load must not read as holding"
        seen.append(id)
    assert sorted(seen) == sorted(by_id)


def test_hard_cases_can_be_redone_with_a_calculator_and_no_labels_overlap(show, situations):
    assert_readable(show(Report(fastenings=list(situations.values()))), situations.values())


def test_every_sample_fastening_can_be_redone_with_a_calculator(show, checked_sample):
    building = checked_sample.report
    results = [*building.fastenings, *anchorbim.calc(SAMPLES / "cases.json").fastenings]
    assert all(result.governing for result in building.fastenings)
    assert_readable(show(Report(fastenings=results)), results)


def test_a_sheet_names_the_options_that_were_tried_on_the_safe_side(show):
    result = verified()
    product = result.product.model_copy(update={"safe_options": {"exposure": "wet"}})
    page = show(Report(fastenings=[result.model_copy(update={"product": product})]))
    page.click("#fastenings tbody a")
    assert "exposure wet" in page.locator("tr", has_text="also tried with").inner_text()


# The 3D views are tested here to share the browser, whose start takes as long as they do.


def test_a_fastening_is_drawn_in_its_axes_and_follows_mouse_touch_and_keys(browser, tmp_path):
    """It is pushed towards +x and +y, and breaks out from the row at x = 100 to the edge at x = 220."""
    wedge = Region(outline=((100, -100), (220, -280), (220, 280), (100, 100)))
    check = {"mode": "edge", "factors": {"c1": 120}, "anchors": (1, 2), "breakout": (wedge,)}
    data = html.sheet_data(changed(check, loads=[{"name": "ULS1", "vx": 5, "vy": 5}]))
    with watched_page(browser, webgl=True) as page:
        open_view(
            page,
            tmp_path,
            f"const {{ scene }} = new Sheet({data}); (window.view = new FasteningView(box)).show(scene);",
        )
        if not page.evaluate("view.is3d"):
            pytest.skip("needs WebGL")
        press(page, "Top")
        assert page.evaluate(BOX_OF, "orange")[1:] == pytest.approx([-280, 220, 280], abs=15)
        _, bottom, right, top = page.evaluate(BOX_OF, "red")
        assert right > 130 and top > 130 and bottom > -40
        press(page, "Front")
        assert page.evaluate(BOX_OF, "orange") == pytest.approx([100, -180, 220, 0], abs=20)
        press(page, "Load ULS1")
        assert not page.evaluate(BOX_OF, "red")

        def near_side():
            return page.evaluate("view.camera.project([0, -300, 0])")

        x, y, _ = near_side()
        page.mouse.move(200, 150)
        page.mouse.down()
        page.mouse.move(230, 170)
        page.mouse.up()
        assert near_side()[0] > x + 10 and near_side()[1] > y + 5, "it follows the pointer"
        x, y, _ = near_side()
        page.keyboard.press("Shift+ArrowLeft")
        assert near_side()[:2] == pytest.approx([x - 25, y])
        scale = page.evaluate("view.camera.scale")
        touch = page.context.new_cdp_session(page)
        for kind, apart in (("touchStart", 20), ("touchMove", 40)):
            points = [{"x": 200 + side * apart, "y": 150, "id": 1 + side} for side in (-1, 1)]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        page.wait_for_function("(scale) => Math.abs(view.camera.scale / scale - 2) < 0.01", arg=scale)
        assert (page.errors, page.requested) == ([], [page.url])


def test_without_webgl_the_building_is_a_plan_whose_marks_are_picked_and_recoloured(page, tmp_path):
    places = {"west": (5e9, 0, 0), "east": (5e9 + 8000, 0, 0), "above": (5e9 + 8000, 0, 3000), "north": (5e9, 4000, 0)}
    building = json.dumps(building_view(Context((), places, (), 0, 0)))
    open_view(
        page,
        tmp_path,
        f"""window.picked = [];
        window.give = (failing) => view.setFastenings(["west", "east", "above", "north", "lost"].map(
          (id) => ({{ id, label: `<b>${{id}}</b>`, status: id === failing ? "fail" : "pass" }})));
        window.view = new BuildingView(box, {{ onPick: (id) => picked.push(id) }});
        view.show({building});
        give("north");""",
    )

    def mark(id):
        """Its place on the canvas, and the red of its middle."""
        script = """(at) => {
          view.draw();
          const [x, y] = view.camera.project(at);
          return [x, y, view.canvas.getContext("2d").getImageData(x, y, 1, 1).data[0]];
        }"""
        return page.evaluate(script, list(places[id]))

    west, east, north = mark("west"), mark("east"), mark("north")
    assert west[0] == north[0] < east[0] and north[1] < west[1] == east[1]
    assert (west[2], north[2]) == (0x1A, 0xB3)
    corner = page.locator("canvas").bounding_box()
    for _ in range(2):
        page.mouse.click(corner["x"] + east[0] + 4, corner["y"] + east[1])
    page.evaluate("give('west'), view.select(null)")
    assert (mark("west")[2], mark("north")[2]) == (0xB3, 0x1A)
    page.keyboard.press("n")
    assert page.evaluate("picked") == ["east", "above", "west"]
    assert page.inner_text("[role=status]") == "<b>west</b> · fail"
    assert "no mark: 1." in page.inner_text(".view-note")
    assert page.errors == []
