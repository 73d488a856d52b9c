"""What users do, through the real command and in Chromium."""

import io
import json
import re
import shutil
from pathlib import Path

import openpyxl
import psutil
import pytest

import plantopt
from plantopt.cases.case import example_files

README = (Path(__file__).parents[2] / "README.md").read_text(encoding="utf-8")
CLARK = example_files()["clark-mle"]


@pytest.fixture
def clark(tmp_path):
    return Path(shutil.copy(CLARK, tmp_path / "clark.yaml"))


def test_the_readmes_plant_drawn_on_an_empty_canvas_costs_what_it_does_typed(serve, cli, tmp_path):
    (typed := tmp_path / "readme.yaml").write_text(re.findall("```yaml\n(.*?)```", README, re.S)[1])
    user = serve()
    user.press("An empty canvas")
    assert "Add an influent" in user.text("#summary")
    for kind, name in (
        ("influent", ""),
        ("mle", "reactor"),
        ("discharge", ""),
        ("disposal", "sludge"),
    ):
        user.click("#palette")
        if name:
            user.click(f"#add-{kind}")
            user.type("unit-name", name)
        else:
            user.page.drag_and_drop(f"#add-{kind}", "#canvas")
            user.wait()
    user.look()
    # A stream each by dragging, by two clicks and by the keyboard.
    user.page.drag_and_drop('[data-outlet="influent"]', '[data-inlet="reactor"]')
    user.wait()
    user.click('[data-outlet="reactor"]')
    user.click('[data-unit="effluent"]')
    assert "Lead a stream from reactor.waste" in user.text("#summary")
    for target in ('[data-outlet="reactor.waste"]', '[data-unit="sludge"]'):
        user.page.focus(target)
        user.keys("Enter")
    user.fill_in("influent", flow="10 MLD", bod="200", cod="430", tss="210 mg/L", tkn="40")
    user.fill_in("reactor", **{"mlss-min": "2000", "mlss-max": "4500"})
    user.fill_in("effluent", **{"limits.nh4_n": "1", "limits.tn": "12"})
    user.fill_in("sludge", price="340 USD/t")
    user.fill_in("site", temperature="15", coldest="12")
    user.choose("panel", "basis")
    user.choose("standard", "ten_states")

    cost = cli("solve", typed, "--json").json["values"]["cost.annual"]["value"]
    assert user.figure("cost.annual") == float(f"{cost:.4g}")
    drawn = json.loads(user.download("json"))
    assert drawn["values"]["cost.annual"]["value"] == pytest.approx(cost, rel=1e-9)
    assert drawn["case"] == {"format": "1"} | plantopt.load(typed).to_dict()
    assert "10,000 m³/d" in user.text('[data-stream="influent -> reactor"]')
    assert "aerobic volume" in user.text('[data-unit="reactor"]')
    user.look()


def test_a_permit_becomes_a_report_and_a_plant(serve):
    user = serve()
    user.press("A permit")
    user.type("field-influent.flow", "3000 m3/d")
    user.type("field-effluent.limits.tp", "")
    user.look()
    user.click("#page-studies")
    user.type("ask-budget", "4")
    user.click("#page-plant")
    user.press("Find the best plants")
    user.page.wait_for_selector(".study .plantopt")
    user.page.wait_for_selector("#chart .point")
    user.look()
    report = user.download("html").decode()
    assert "Options report" in report and "3,000" in report
    cost = user.text('.point tr:has(th:text-is("Annual cost")) td').split()[0]
    user.click("#take")
    user.press("Discard them")
    assert user.figure("cost.annual") == float(cost.replace(",", ""))
    user.look()
    user.click("#page-studies")
    assert user.page.locator(".study .plantopt").count()


def test_a_conflict_shows_on_its_unit_and_is_mended_by_one_click(serve, clark):
    user = serve(clark.name)
    user.fill_in("effluent", **{"limits.no3_n": "0.5"})
    assert user.status == "infeasible"
    assert user.page.locator(".unit.alert [data-unit]").get_attribute("data-unit") == "effluent"
    user.look()
    user.click("#mend-unit")
    assert user.status == "optimal"
    eased = user.page.input_value('[id="field-effluent.limits.no3_n"]')
    assert 0.5 < float(eased.removesuffix(" mg/L")) < 14
    assert not user.page.locator(".unit.alert").count()


def test_a_long_search_is_cancelled_and_the_next_one_runs(serve):
    user = serve("brief")
    user.press("Find the best plants")
    user.page.wait_for_selector("progress[value]")
    user.press("Cancel")
    user.page.wait_for_selector("#cancelled")
    user.click("#page-start")
    user.press("clark-mle")
    assert user.status == "optimal"
    user.click("#page-studies")
    user.click("#run")
    user.page.wait_for_selector("#chart .point")
    assert user.page.locator("#chart .point").count() == 11


def test_saving_changes_only_what_was_edited_and_reopens(serve, clark):
    user, before = serve(clark.name), clark.read_text()
    user.fill_in("influent", flow="70")
    user.fill_in("reactor", depth="5")
    user.keys("Control+z")
    cost = user.figure("cost.annual")
    user.page.reload()
    assert user.figure("cost.annual") == cost
    user.keys("Control+s")
    assert clark.read_text() == before.replace("flow: 65.3 MLD ", "flow: 70 MLD ")
    again = serve()
    again.press("clark.yaml")
    assert (
        again.figure("cost.annual") == cost == float(f"{plantopt.solve(clark)['cost.annual']:.4g}")
    )


def test_a_change_made_outside_is_never_overwritten_unasked(serve, clark):
    user = serve(clark.name)
    clark.write_text(clark.read_text().replace("Clark MLE retrofit", "Taken up"))
    user.page.wait_for_selector("text=was changed outside")
    user.fill_in("influent", flow="70")
    clark.write_text(theirs := clark.read_text() + "# theirs\n")
    user.press("Save")
    assert "changed outside" in user.text("dialog")
    user.keys("Escape")
    assert clark.read_text() == theirs
    user.press("Save")
    user.press("Save under another name")
    user.keys("Enter")
    assert clark.read_text() == theirs
    assert "Taken up" in (mine := clark.with_stem("clark (2)").read_text()) and "70 MLD" in mine


def test_neither_a_dead_solver_nor_a_stop_loses_an_edit(serve, tmp_path):
    user = serve("municipal")
    user.fill_in("influent", flow="41000")
    user.page.wait_for_selector("#verdict progress[value]")
    for child in psutil.Process(user.server.process.pid).children():
        child.kill()
    assert user.status == "none" and "nothing of the case is lost" in user.text("#summary")
    user.click("#again")
    user.page.wait_for_selector("#verdict progress[value]")
    children = psutil.Process(user.server.process.pid).children()
    user.page.close()
    user.server.process.terminate()
    assert user.server.process.wait() == 0
    assert children and not any(child.is_running() for child in children)
    assert "flow: 41000 m3/d" in (tmp_path / "municipal (unsaved).yaml").read_text()


def test_a_slider_moves_the_design_and_is_undone_at_once(serve):
    user = serve("clark-mle")
    pinned = user.figure("cost.annual")
    user.click('[data-unit="influent"]')
    user.page.focus('[id="field-influent.flow-slider"]')
    user.keys("PageUp", "PageUp")
    flow = user.page.input_value('[id="field-influent.flow"]')
    cost = plantopt.solve("clark-mle", set={"influent.flow": flow})["cost.annual"]
    assert user.figure("cost.annual") == float(f"{cost:.4g}") > pinned
    assert user.text('[data-path="cost.annual"] .change') == f"+{100 * (cost / pinned - 1):.2g} %"
    user.keys("Control+z")
    assert user.page.input_value('[id="field-influent.flow"]') == "65.3 MLD"
    user.choose("display", "US")
    assert user.status == "optimal" and "17.3 MGD" in user.text("#plan")
    assert "Streams" in openpyxl.load_workbook(io.BytesIO(user.download("xlsx"))).sheetnames


def test_errors_stand_beside_their_fields_and_their_lines(serve):
    user = serve("clark-mle")
    user.fill_in("influent", bod="12 m", tss="-4")
    assert "negative" in user.text('[id="field-influent.tss-row"] .error')
    assert '"12 m"' in user.text('[id="field-influent.bod-row"] .error')
    assert user.status == "none" and not user.page.locator("#download-html").count()
    user.look()
    user.click("#page-yaml")
    assert user.text(".numbers .bad") == "15"
    user.page.fill("#yaml", CLARK.read_text().replace("depth: 4 m", "depth: [4 m", 1))
    user.wait()
    assert "not valid YAML" in user.text("#summary")
    user.page.fill("#yaml", CLARK.read_text())
    user.wait()
    assert user.status == "optimal"
    user.look()


def test_fixing_and_freeing_options_conditions_and_scenarios(serve, clark):
    user = serve(clark.name)
    user.click('[data-unit="reactor"]')
    assert user.status == "optimal"
    user.click('[id="field-reactor.do-free"]')
    user.click('[id="field-reactor.depth-free"]')
    user.choose("panel", "stream:reactor -> effluent")
    user.page.select_option("#insert select", "uv")
    user.press("Insert")
    user.choose("mark", "optional")
    user.choose("display", "US")
    user.choose("display", "SI")
    user.press("Apply")
    user.choose("panel", "conditions")
    for name in ("warm", "cool"):
        user.page.fill("#new-group input", name)
        user.keys("Enter")
    user.page.fill('[id="new-conditions.cool"] [name=path]', "site.temperature")
    user.page.fill('[id="new-conditions.cool"] [name=value]', "24 degC")
    user.keys("Enter")
    user.look()
    user.choose("scenario", "dear_power")
    user.fill_in("economics", electricity="0.3")
    assert user.status == "optimal"
    user.keys("Control+s")
    case = plantopt.load(clark).to_dict()
    assert case["units"]["reactor"]["depth"] == {"min": "2 m", "max": "6 m"}
    assert case["units"]["reactor"]["do"].endswith(" mg/L")
    assert case["units"]["uv"] == {"type": "uv", "optional": "true"}
    assert case["streams"][0] == "influent -> reactor -> uv -> effluent"
    assert case["conditions"] == {"warm": {}, "cool": {"site.temperature": "24 degC"}}
    assert case["scenarios"]["dear_power"] == {"economics.electricity": "0.3 USD/kWh"}
    assert case["economics"]["electricity"] == "0.12 USD/kWh"
    assert "not built" in user.text('[data-unit="uv"]')
    assert "m³/d" in user.text('[data-stream="uv -> effluent"]')


def test_dropped_records_are_settled_on_the_page(serve, tmp_path):
    rows = "".join(f"0{day}/0{day % 3 + 1}/2024,{2 + day / 10},200,38\n" for day in range(1, 10))
    dropped = {
        "name": "lab.csv",
        "mimeType": "text/csv",
        "buffer": f"Date,Flow,BOD,TKN\n{rows}".encode(),
    }
    (tmp_path / "lab.csv").write_text("another file")
    user = serve()
    user.page.set_input_files("#upload", dropped)
    user.page.click("button:has-text('dmy')")
    user.page.wait_for_selector("button:has-text('MGD')")
    user.look()
    user.page.click("button:has-text('MGD')")
    assert "2.5" in user.text("#column-flow")
    user.look()
    user.click("#use-blank")
    user.click("#add-discharge")
    user.click('[data-outlet="influent"]')
    user.click('[data-unit="effluent"]')
    assert user.status == "optimal" and "2.5 MGD" in user.text("#plan")
    assert (tmp_path / "lab.csv").read_text() == "another file"
    (tmp_path / "lab (2).csv").write_text("Date,Flow,BOD\n13/01/2024,7,200\n14/01/2024,7,200\n")
    user.page.wait_for_selector("#plan:has-text('7 MGD')")


def test_every_study_runs_and_its_points_lead_back_to_the_case(serve):
    user = serve("clark-mle")
    assert user.status == "optimal"
    user.click("#page-studies")
    asked = {
        "seek": {"target": "3e6 USD/yr"},
        "tradeoff": {"points": "3"},
        "risk": {"samples": "8"},
    }
    for name in ("compare", "sweep", "tradeoff", "risk", "seek"):
        user.click(f"#study-{name}")
        for key, text in asked.get(name, {}).items():
            user.type(f"ask-{key}", text)
        user.click("#run")
        user.page.wait_for_selector(".study .plantopt")
        user.page.wait_for_selector("#chart .point")
        user.look()
    assert "reaches 3,000,000" in user.text(".study .plantopt")
    assert "3,000,000" in user.text("table.point")
    user.click("#study-sweep")
    user.choose("axis-y", "reactor.aerobic_volume")
    user.page.wait_for_selector("#chart .ytitle:has-text('aerobic volume')")
    user.page.locator("#chart .point").last.click(force=True)
    user.page.wait_for_selector("#take[data-with*='10']")
    assert user.download("csv").count(b"optimal") == 11
    user.click("#take")
    assert user.status == "optimal" and "81,600 m³/d" in user.text("#plan")


def test_a_design_is_simulated_and_takes_the_margins_that_make_it_pass(serve):
    user = serve("starter")
    steady = user.figure("cost.annual")
    user.click("#page-studies")
    user.click("#study-simulate")
    user.click("#run")
    assert "breaks its limit" in user.page.wait_for_selector(".study .plantopt").text_content()
    user.page.wait_for_selector("#chart .js-line")
    user.look()
    user.page.get_by_label("Only in this condition").fill("max_month")
    user.keys("Tab")
    user.click("#run")
    user.page.wait_for_selector(".study .plantopt:has-text('max_month:'):not(:has-text('mean: '))")
    user.click("#study-verify")
    user.click("#run")
    assert "passes its simulation" in user.page.wait_for_selector(".study .plantopt").text_content()
    user.look()
    user.click("#take")
    assert user.figure("cost.annual") > 1.01 * steady


def test_a_field_remembers_its_unit_and_its_other_state(serve):
    user = serve("clark-mle")
    user.fill_in("influent", flow="70 MDL")
    user.fill_in("influent", flow="70")
    for _ in "free", "fixed":
        user.click('[id="field-influent.bod-free"]')
        assert user.status == "optimal"
    user.choose("scenario", "published")
    user.choose("panel", "unit:reactor")
    user.click('[id="field-reactor.do-free"]')
    user.click("#page-yaml")
    text = CLARK.read_text().replace("flow: 65.3 MLD ", "flow: 70 MLD ")
    assert user.page.input_value("#yaml") == text.replace("reactor.do: 2 mg/L", "reactor.do: {}")


def test_a_users_text_stays_text(serve, tmp_path):
    markup = "<img src=x onerror=alert(1)></textarea><script>alert(2)</script>"
    case = plantopt.load("clark-mle").to_dict() | {"name": markup, "description": markup}
    case["scenarios"] = {markup: {"influent.flow": "50 MLD"}}
    case["units"]["influent"]["source"] = markup
    (tmp_path / "a&b's.yaml").write_text(json.dumps(case, indent=1))
    user = serve("a&b's.yaml")
    user.choose("scenario", markup)
    for panel in ("basis", "scenarios", "unit:influent"):
        user.choose("panel", panel)
    user.type("field-influent.flow", markup)
    assert markup[:20] in user.text(".field .error")
    user.keys("Control+z")
    user.choose("scenario", "")
    user.click("#page-yaml")
    assert json.loads(user.page.input_value("#yaml"))["name"] == markup
    user.click("#page-studies")
    user.click("#study-compare")
    user.click("#run")
    user.page.wait_for_selector(".study .plantopt")
    assert markup in user.page.wait_for_selector("#chart .legend").text_content()
    assert not user.page.locator("body img, body script, #chart a[href]").count()


def test_every_example_is_drawn_with_nothing_overlapping(serve):
    user = serve()
    user.look()
    for name in example_files():
        user.click("#page-start")
        user.click(f'b:text-is("{name}")')
        if name in ("slaughterhouse", "potable-reuse", "bsm1"):
            assert user.status == "optimal"
        user.look()
