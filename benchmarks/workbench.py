"""How soon a changed input shows its new design in the browser, against the import baseline.

    python benchmarks/workbench.py

Run it where plantopt is installed with its workbench extra and Playwright, and without SciPy.
"""

from __future__ import annotations

import statistics
import tempfile
from pathlib import Path

from browsing import LAPTOP, chromium, served
from startup import BASELINE, run

CHANGES = {
    "unit:influent": ("influent.flow", ["70 MLD", "55 MLD", "80 MLD", "45 MLD", "62 MLD"]),
    "unit:effluent": ("effluent.limits.nh4_n", ["1 mg/L", "0.7 mg/L", "2 mg/L", "0.6 mg/L"]),
    "economics": ("economics.electricity", ["0.2 USD/kWh", "0.08 USD/kWh", "0.3 USD/kWh"]),
}
# From the field's change to the frame that shows the new cost, in seconds, by the page's own clock.
TIMED = """([path, value]) => new Promise(done => {
  const cost = () => document.querySelector('[data-path="cost.annual"] b').textContent;
  const field = document.getElementById(`field-${path}`), before = cost();
  const began = performance.now();
  document.addEventListener("shown", function shown() {
    if (cost() === before || !document.querySelector("#verdict.optimal")) return;
    document.removeEventListener("shown", shown);
    requestAnimationFrame(() => setTimeout(() => done((performance.now() - began) / 1000)));
  });
  field.value = value;
  field.dispatchEvent(new Event("change", {bubbles: true}));
})"""


def main() -> None:
    times, baselines = [], []
    with (
        tempfile.TemporaryDirectory() as folder,
        served(Path(folder), "clark-mle") as server,
        chromium() as browser,
    ):
        page = browser.new_page(viewport=LAPTOP)
        page.goto(server.address)
        page.wait_for_selector("#verdict.optimal")
        for panel, (path, values) in CHANGES.items():
            page.select_option("#panel", panel)
            page.wait_for_selector(f'[id="field-{path}"]')
            for value in values:
                baselines.append(run(BASELINE)[0])
                times.append(page.evaluate(TIMED, [path, value]))
    baseline, median = statistics.median(baselines), statistics.median(times)
    print(f"{len(times)} changes take a median of {1000 * median:.0f} ms")
    print(f"{median / baseline:.2f} times the baseline of {baseline:.2f} s", end="; ")
    print(f"the slowest, {max(times) / baseline:.2f} times")


if __name__ == "__main__":
    main()
