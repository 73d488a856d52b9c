"""Every example's report: its calculation sheets add up, and a browser shows it cleanly."""

import functools
import re
from pathlib import Path

import by_hand
import pytest

import plantopt
from plantopt.cases.case import example_files
from plantopt.report.writers import html

every_case = pytest.mark.parametrize("case", example_files())
WHOLE_PLANT = Path(__file__).parents[1] / "data" / "whole_plant.yaml"
FULL_LINE = {"choices.biology": "mle", "choices.primary": "built", "choices.digester": "built"}

# A smooth maximum, a 16th power, a constant of 1e-5 or less that is not a polynomial's
# coefficient, a trace of a concentration, and a square with a small number added.
SMOOTHING = (
    r"\bsm(ax|in)\b|\^\(16\)|0\.0625|10\^\(−\d+\)(?! · \S+\^)"
    r"|\+ 0\.0+1 mg/L|\^\(2\) \+ 0\.\d+(?! ·)"
)

# What sticks out of the page, and which labels of a drawing overlap or leave it.
FAULTS = """() => {
  const faults = [], edge = document.querySelector("main").getBoundingClientRect().right + 1;
  for (const each of document.querySelectorAll("table, svg, math, dd, h1"))
    if (each.getBoundingClientRect().right > edge)
      faults.push(`clipped: ${each.textContent.slice(0, 90)}`);
  for (const svg of document.querySelectorAll("svg")) {
    const frame = svg.getBoundingClientRect();
    const level = [...svg.querySelectorAll("text")]
      .filter(t => Math.abs(t.getCTM().a * t.getCTM().b) < 1e-6);
    const boxes = level.map(text => [text.textContent, text.getBoundingClientRect()]);
    boxes.forEach(([name, a], at) => {
      if (a.left < frame.left - 1 || a.right > frame.right + 1) faults.push(`cut off: ${name}`);
      for (const [other, b] of boxes.slice(at + 1)) {
        const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
        const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
        if (across > 2.5 && down > 2.5) faults.push(`overlap: ${name} / ${other}`);
      }
    });
  }
  return faults;
}"""


@functools.cache
def solved(case):
    """Of the municipal plant's sixteen alternatives, it is the one with the most units."""
    return plantopt.solve(case, set=FULL_LINE if case == "municipal" else None)


def faults_in(browser, path):
    """Opens a page as it prints on A4, which is narrower than Letter."""
    page, faults = browser.new_page(viewport={"width": 680, "height": 1000}), []
    page.on("console", lambda message: faults.append(f"console: {message.text}"))
    page.on("pageerror", lambda error: faults.append(f"error: {error}"))
    page.on("dialog", lambda dialog: (faults.append("a script ran"), dialog.dismiss()))
    own = ("data:", path.as_uri())
    page.on("request", lambda r: r.url.startswith(own) or faults.append(f"request: {r.url}"))
    page.emulate_media(media="print")
    page.goto(path.as_uri(), timeout=300_000)
    faults += page.evaluate(FAULTS)
    drawings = page.locator("figure svg").count()
    page.close()
    return faults + ["no drawing"] * (not drawings)


@every_case
def test_it_renders_cleanly_and_offline(case, browser, tmp_path):
    solved(case).report(tmp_path / "report.html")
    assert faults_in(browser, tmp_path / "report.html") == []


@pytest.mark.parametrize(
    ("case", "most"),
    [(WHOLE_PLANT, 42), ("municipal", 60), ("slaughterhouse", 50)],
    ids=["whole_plant", "municipal", "slaughterhouse"],
)
def test_a_report_prints_on_few_pages(case, most, browser, tmp_path):
    solved(case).report(path := tmp_path / "report.html")
    # Chromium shrinks every page to fit whatever sticks out, and would then need fewer.
    assert faults_in(browser, path) == []
    page = browser.new_page()
    page.goto(path.as_uri(), timeout=300_000)
    pages = len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4")))
    page.close()
    assert 10 < pages <= most


def test_bookkeeping_opens_on_screen_and_is_never_printed(browser, tmp_path):
    solved("slaughterhouse").report(path := tmp_path / "report.html")
    page = browser.new_page()
    page.goto(path.as_uri(), timeout=300_000)
    assert page.locator("details[open]").count() == 0
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    page.emulate_media(media="print")
    printed = page.locator(".appendix").inner_text()
    page.emulate_media(media="screen")
    for title in ("Ammonia at the outlet", "recycles its flow", "Flow at the inlet"):
        assert page.locator("details .equation > p", has_text=title).first.is_visible()
        assert title not in printed
    page.close()
    for form in (", running cost", "equal yearly payments"):
        assert printed.count(form) == 1
    assert "Solids inventory" in printed


@every_case
def test_no_smoothing_or_guard_is_on_a_sheet(case, tmp_path, monkeypatch):
    monkeypatch.setattr(html._Page, "svg", lambda *_: "")
    solved(case).report(tmp_path / "report.html")
    lines = list(by_hand.lines_in_symbols((tmp_path / "report.html").read_text(encoding="utf-8")))
    assert len(lines) > 40
    assert [line for line in lines if re.search(SMOOTHING, line)] == []


def test_the_browser_check_sees_faults(browser, tmp_path):
    (page := tmp_path / "bad.html").write_text(
        '<main><table style="width: 2000px"><tr><td>wide</table><img src="missing.png">'
        '<figure><svg><text y="20">one</text><text y="22">two</text></svg></figure></main>'
    )
    kinds = {fault.partition(":")[0] for fault in faults_in(browser, page)}
    assert kinds == {"clipped", "overlap", "request", "console"}


@pytest.mark.parametrize("case", [*example_files(), pytest.param(WHOLE_PLANT, id="whole_plant")])
@pytest.mark.parametrize("display", ["SI", "US"])
def test_the_numbers_on_the_sheets_give_their_results(case, display, tmp_path, monkeypatch):
    monkeypatch.setattr(html._Page, "svg", lambda *_: "")
    solved(case).report(tmp_path / "report.html", display=display)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    steps, wrong = list(by_hand.worked_steps(page)), []
    for symbols, numbers, result in steps:
        (worked, _), (shown, senses) = by_hand.sides(numbers), by_hand.sides(result)
        # Four figures are within 0.05 %, and the numbers put in may be off by as much again.
        trace = 1e-4 * by_hand.largest_term(numbers)
        for ours, theirs in zip(worked, shown, strict=True):
            if abs(ours - theirs) > (1.2e-3 * abs(theirs) or trace):
                wrong.append((symbols, ours, theirs))
        if len(shown) == 2:
            excess = {"≤": shown[0] - shown[1], "≥": shown[1] - shown[0]}.get(senses[0])
            room = 1.2e-3 * max(map(abs, shown)) + trace + 1e-9
            if (abs(shown[0] - shown[1]) if excess is None else excess) > room:
                wrong.append((symbols, *shown))
    assert wrong == []
    assert len(steps) > 40
    units = {unit.text for _, *spans in steps for span in spans for unit in span.iter("mtext")}
    assert units & {"lb/d", "kg/d"} == {"lb/d" if display == "US" else "kg/d"}
