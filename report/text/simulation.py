"""A simulation, or the verification of a design, on about one screen."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...flowsheet.quantities.display import Display, figure
from ...schema.result import Quantity, Verification
from ...schema.studies import SimulationData
from ..content import simulated
from .layout import bullets, flowed, paragraph, table


def _figures(display: Display, quantities: Sequence[Quantity | None]) -> list[str]:
    """Side by side, and then their one unit."""
    known = [each for each in quantities if each]
    like = max(abs(each["value"]) for each in known)
    shown = (q and display.convert(q["value"], q["unit"], like)[0] for q in quantities)
    cells = [
        "" if each is None else figure(each if abs(each) > 1e-6 * like else 0) for each in shown
    ]
    return [*cells, display.convert(0, known[0]["unit"], like)[1]]


def simulation_blocks(data: SimulationData) -> Iterator[list[str]]:
    display = Display(data["details"]["display"], data["details"]["currency"])
    head = paragraph(f"{data['name']}: {simulated.outcome(data)}", "", "  ")
    if data["spells"] and data["reason"]:
        head += paragraph(f"its steady design has a conflict: {data['reason']}", "  ")
    head += flowed([f"{k}: {v}" for k, v in data["choices"].items()], "  chosen  ")
    head += flowed([f"{name} in {model}" for name, model in data["models"].items()], "  rebuilt  ")
    yield head + [
        line
        for s in data["spells"]
        for line in paragraph(simulated.described(data, s), "  ", "    ")
    ]
    if not data["spells"]:
        return
    rows = [["", "period", "", "worst", "limit", "", "above it", ""]]
    for each in data["limits"]:
        named = [each["measure"], each["period"], each["condition"] or ""]
        figures = _figures(display, [each["value"], each["bound"]])
        rows.append([*named, *figures, simulated.time_over(each), "" if each["met"] else "BROKEN"])
    unjudged = flowed(data["unjudged"], "  not followed in time  ")
    yield ["Limits", *table(rows, "<<<>><<<"), *unjudged] if data["limits"] else unjudged
    spell = data["spells"][0]
    rows = [["", *simulated.STATISTICS, ""]]
    rows += [
        [p, *_figures(display, simulated.spread(data, spell, p))]
        for p in simulated.main_paths(data)
        if p in data["values"]
    ]
    where = f" in {spell['condition']}" if spell["condition"] else ""
    yield [
        f"Effluent and operation{where} (mean concentrations are flow-weighted)",
        *table(rows, "<>>>><"),
    ]
    yield bullets("Warnings", data["warnings"])


def verification_lines(proof: Verification | None, display: Display) -> list[str]:
    if not proof:
        return []
    lines = paragraph(f"In time: {simulated.verdict_of(proof)}", "", "  ")
    lines += table([[f"{e['path']}: {e['value']}", e["meaning"]] for e in proof["margins"]], "<<")
    if proof["margins"]:
        annual, capital = (
            display.quantity_text(proof["extra"][f"cost.{k}"]) for k in ("annual", "capital")
        )
        lines.append(f"  they add {annual} to the annual cost, and {capital} to the capital")
    rows = [["", "period", "before", "now", "limit", "", ""]]
    for before, after in simulated.before_and_after(proof):
        figures = _figures(display, [before["value"], after["value"], after["bound"]])
        rows.append([after["measure"], after["period"], *figures, "" if after["met"] else "BROKEN"])
    return lines + (table(rows, "<<>>><<") if rows[1:] else [])
