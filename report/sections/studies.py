"""The reports of sweeps, seeks, trade-offs and risks."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ...schema.studies import (
    AnyStudy,
    Crossing,
    FixedDesign,
    RiskData,
    SeekData,
    SimulationData,
    SweepData,
    Target,
    TradeoffData,
)
from ..content.blocks import Amount, Code, Headline, Plot, Report, Section, Table, Text
from ..content.study_view import StudyView, rows_that_answer
from ..content.words import counted, listed, words
from ..plots import studies as charts
from .design import about_case
from .simulation import limits_table, simulation_sections, statistics_table

_MOST_LINES = 6
_MOST_PANELS = 6
_LEVELS = ("nominal", "mean", "p5", "p10", "p50", "p90", "p95")


def study_report(data: AnyStudy, system: str | None) -> Report:
    view = StudyView(data, system)
    match data:
        case {"kind": "sweep"}:
            return _sweep(view, data)
        case {"kind": "seek"}:
            return _seek(view, data)
        case {"kind": "tradeoff"}:
            return _tradeoff(view, data)
        case {"kind": "risk"}:
            return _risk(view, data)
        case {"kind": "simulation"}:
            return _simulation(view, data)


def _simulation(view: StudyView, data: SimulationData) -> Report:
    def sheets() -> Iterator[Table]:
        yield from (limits_table(view, data), statistics_table(view, data, list(data["columns"])))
        yield from (replace(view.listing(), title="In time"), view.given())

    about = about_case(data["case"], data["details"]["scenarios"])
    return Report("Simulation report", data["name"], about, simulation_sections(view, data), sheets)


def _report(kind: str, view: StudyView, sections: list[Section], *tables: Table) -> Report:
    def sheets() -> Iterator[Table]:
        yield from (view.listing(), *tables, view.given())
        rows = [["Case", view.data["name"]], *(["Warning", w] for w in view.data["warnings"])]
        yield Table("About", ["Item", "Value"], rows)

    about = about_case(view.data["case"], view.data["details"]["scenarios"])
    return Report(kind, view.data["name"], about, [*sections, *view.closing_sections()], sheets)


def _span(view: StudyView, name: str) -> str:
    values = [each for each in view.cells.get(name, ()) if each is not None]
    return f"from {view.at(name, min(values))} to {view.at(name, max(values))}" if values else ""


def _answer(view: StudyView, found: Crossing, target: Target | None = None) -> str:
    at = f"{view.in_words(found['path'])} of {view.at(found['path'], found['value'], 5)}"
    if target:
        aim = view.at(target["path"], target["value"], 5)
        verb = "reaches" if found["even"] else "jumps past"
        return f"{view.title(target['path'])} {verb} {aim} at {at}."
    how = "they break even" if found["even"] else "it changes in a jump"
    first, second = (words(str(found[end])) for end in ("from", "to"))
    return f"“{first}” is better up to {at}, where {how}; beyond that, “{second}”."


def _crossings(view: StudyView, found: Sequence[Crossing]) -> Table:
    rows = [
        [
            e["path"],
            view.at(e["path"], e["value"], 6),
            e["from"],
            e["to"],
            "yes" if e["even"] else "no",
        ]
        for e in found
    ]
    return Table("Crossings", ["Path", "Value", "From", "To", "Even"], rows)


def _sweep(view: StudyView, data: SweepData) -> Report:
    labels = [name for name, about in view.columns.items() if about["role"] == "label"]
    points = Section("Points", [view.points([*labels, *data["inputs"]])])
    findings = Section("Findings", _sweep_findings(view, data, labels))
    return _report("Sweep", view, [findings, points], _crossings(view, data["switches"]))


def _sweep_findings(view: StudyView, data: SweepData, labels: Sequence[str]) -> Iterator[Any]:
    inputs = view.data["inputs"]
    varied = listed(
        f"{words(p)} {_span(view, p) if view.is_number(p) else ''}".strip() for p in inputs
    )
    if not (span := _span(view, view.goal)):
        yield Text(f"None of the {counted(view.count, 'point')} has a design.", "bad")
        return
    goal = view.in_words(view.goal)
    yield Text(f"Over {counted(view.count, 'design')}, with {varied}, {goal} runs {span}.", "lead")
    yield from (Text(_answer(view, each)) for each in data["switches"])

    axes = [each for each in data["axes"] if view.is_number(each["path"])]
    axes = sorted((a for a in axes if len(a["values"]) > 1), key=lambda a: -len(a["values"]))
    if not axes:
        draw = partial(charts.case_bars, view=view, names=labels or inputs)
        yield Plot("sweep", f"{view.title(view.goal)} of each case.", draw)
        return
    x, count = axes[0]["path"], view.count // len(axes[0]["values"])
    if len(axes) == 2 and len(axes[1]["values"]) == count > 2:
        x_path, y_path = (path for path in inputs if path in (x, axes[1]["path"]))
        over = f"{words(x_path)} and {words(y_path)}."
        if None in view.cells[view.goal]:
            over += " A grey cell has no design."
        draw = partial(charts.two_way, view=view, x=x_path, y=y_path)
        yield Plot("map", f"{view.title(view.goal)} over {over}", partial(draw, name=view.goal))
        if len(set(view.cells.get("alternative", ())) - {None}) > 1:
            caption = f"The best alternative over {over}"
            yield Plot("alternatives", caption, partial(draw, name="alternative"))
        if count > _MOST_LINES:
            return
    # Too many lines to tell apart are drawn as a cloud of points.
    by = [n for n in (*labels, *inputs) if n != x] if count <= _MOST_LINES else None
    draw = partial(charts.lines, view=view, x=x, y=view.goal, by=by, marks=data["switches"])
    yield Plot("sweep", f"{view.title(view.goal)} against {words(x)}.", draw)
    if count == 1:
        yield from _responses(view, x, view.goal)


def _responses(view: StudyView, x: str, y: str) -> Iterator[Plot]:
    if names := [name for name in view.varying() if name not in (x, y)][:_MOST_PANELS]:
        draw = partial(charts.panels, view=view, x=x, names=names)
        yield Plot("responses", f"How the design follows {view.in_words(x)}.", draw)


def _seek(view: StudyView, data: SeekData) -> Report:
    (path,), target = data["inputs"], data["target"]
    blocks: list[Any] = [Text(_answer(view, each, target), "lead") for each in data["found"]]
    if not blocks:
        what = "The better plant does not change"
        if target:
            aim = view.at(target["path"], target["value"]) if target["path"] in view.columns else ""
            what = f"{view.title(target['path'])} does not reach {aim or 'the target'}"
        blocks = [Text(f"{what} for {words(path)} {_span(view, path)}.", "bad")]
    y, sides = target["path"] if target else view.goal, ["side"] if "side" in view.cells else []
    if _span(view, y):
        draw = partial(charts.lines, view=view, x=path, y=y, by=sides, marks=data["found"])
        draw = partial(draw, level=target["value"] if target else None)
        blocks.append(Plot("seek", f"{view.title(y)} against {words(path)}.", draw))
    rows = rows_that_answer(data)
    sections = [Section("Answer", blocks), Section("Points", [view.points([path, *sides], rows)])]
    return _report("Goal seek", view, sections, _crossings(view, data["found"]))


def _tradeoff(view: StudyView, data: TradeoffData) -> Report:
    x, y = (each["path"] for each in data["objectives"])
    first, second = view.in_words(x), view.in_words(y)
    if set(view.cells["status"]) != {"optimal"}:
        sections = [Section("Findings", [Text("There is no design to start from.", "bad")])]
        return _report("Trade-off", view, sections)
    text = f"One design is the best in both {first} and {second}."
    if view.count > 1:
        ends = [
            f"from {view.at(n, view.cells[n][0])} to {view.at(n, view.cells[n][-1])}"
            for n in (x, y)
        ]
        text = (
            f"As {first} goes {ends[0]}, {second} goes {ends[1]}. Of these {view.count} designs, "
        )
        text += "none is better than another in both."
    plot = Plot("front", "The Pareto front.", partial(charts.front, view=view, x=x, y=y))
    findings = Section("Findings", [Text(text, "lead"), plot, *_responses(view, x, y)])
    return _report(
        "Trade-off", view, [findings, Section("Designs", [view.points([x, y, "optimum"])])]
    )


def _share(share: float) -> Amount:
    return Amount(100 * share, "%", 2)


def _percentiles(view: StudyView, data: RiskData) -> Table:
    found = data["percentiles"].items()
    rows = [
        [
            key.capitalize(),
            *(None if (value := e[key]) is None else view.at(path, value, 3) for path, e in found),
        ]
        for key in (_LEVELS if found else ())
    ]
    return Table("Percentiles", ["", *(view.title(path) for path, _ in found)], rows)


def _wins(data: RiskData) -> Table:
    rows = [[words(name), _share(share)] for name, share in data["wins"].items()]
    return Table("Best alternative", ["Alternative", "Share of samples"], rows)


def _drivers(data: RiskData) -> Table:
    rows = [
        [Code(e["path"]), Amount(100 * e["share"], "%", 3, 100), Amount(e["correlation"], "", 3, 1)]
        for e in data["drivers"]
    ]
    return Table("Drivers", ["Input", "Share of the spread", "Rank correlation"], rows)


def _misses(fixed: FixedDesign | None) -> Table:
    misses = fixed["misses"] if fixed else []
    rows = [[each["name"], Code(each["path"]), _share(each["chance"])] for each in misses]
    return Table("Misses", ["Requirement", "Path", "Share of samples"], rows)


def _distributions(view: StudyView, data: RiskData) -> Table:
    def terms(path: str, each: Mapping[str, Any]) -> Iterator[str]:
        for key, value in each.items():
            if key in ("min", "max", "mode", "mean"):
                yield f"{key} {view.at(path, value)}"
            elif key == "sd":
                yield f"sd {view.difference(value, each['unit'], max(view.cells[path]))}"
            elif key == "values":
                yield listed(str(view.at(path, v) if view.is_number(path) else v) for v in value)
            elif key not in ("type", "unit"):
                yield f"{key} {value}"

    found = data["distributions"].items()
    rows = [[Code(path), each["type"], ", ".join(terms(path, each))] for path, each in found]
    return Table("Distributions", ["Input", "Kind", "Terms"], rows)


def _risk(view: StudyView, data: RiskData) -> Report:
    sections = [Section("Findings", _risk_findings(view, data))]
    if data["drivers"]:
        caption = f"Each input's share of the spread of {view.in_words(view.goal)}."
        plot = Plot("drivers", caption, partial(charts.drivers, found=data["drivers"]))
        sections.append(Section("What drives the spread", [plot, _drivers(data)]))
    if fixed := data["fixed"]:
        sections.append(Section("The nominal design, with its sizes fixed", _fixed(fixed)))
    drawn = Text(f"{counted(view.count, 'sample')} were drawn, with seed {data['seed']}.")
    sections.append(Section("What is uncertain", [drawn, _distributions(view, data)]))
    tables = (_percentiles(view, data), _wins(data), _drivers(data), _misses(data["fixed"]))
    return _report("Risk study", view, sections, *tables, _distributions(view, data))


def _risk_findings(view: StudyView, data: RiskData) -> Iterator[Any]:
    if not (spread := data["percentiles"].get(view.goal)):
        yield Text(f"None of the {counted(view.count, 'sample')} has a design.", "bad")
        return
    low, middle, high = (view.at(view.goal, spread[key] or 0.0, 3) for key in ("p10", "p50", "p90"))
    goal, fixed = view.in_words(view.goal), data["fixed"]
    text = f"In eight of ten samples with a design, {goal} lies between {low} and {high}."
    figures = [("P10", low), ("Median", middle), ("P90", high)]
    if fixed and fixed["chance"] is not None:
        chance = _share(fixed["chance"])
        text += (
            f" With its sizes fixed, the nominal plant misses a requirement in {chance} of cases."
        )
        figures.append(("Chance of a miss", chance))
    yield from (Text(text, "lead"), Headline(figures))
    caption = f"{view.title(view.goal)} over the samples, each designed afresh."
    yield Plot("histogram", caption, partial(charts.histogram, view=view, spread=spread))
    yield from (_percentiles(view, data), _wins(data))


def _fixed(fixed: FixedDesign) -> Iterator[Any]:
    text = (
        "Each sample was also run with the sizes of the case's own design, and its operation free."
    )
    if fixed["chance"] is not None and fixed["interval"]:
        low, high = map(_share, fixed["interval"])
        text += (
            f" It misses in {_share(fixed['chance'])} of them (95 % confidence: {low} to {high})."
        )
    if fixed["undecided"]:
        text += f" Left out, as invalid or because the solver failed: {fixed['undecided']:,}."
    yield from (Text(text), _misses(fixed))
