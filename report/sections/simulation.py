"""The report of a simulation, and the section of a design that was verified by one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from ...schema.result import LimitInTime, Verification
from ...schema.studies import SimulationData
from ..content import simulated
from ..content.blocks import Bullets, Code, Mark, Plot, Section, Table, Text
from ..content.study_view import StudyView
from ..content.view import Units, period
from ..content.words import heading, listed, prose, sentence, words
from ..plots.simulation import through_time

_MOST_PANELS = 7


def _mark(limit: LimitInTime) -> Mark:
    return Mark("met", "good") if limit["met"] else Mark("broken", "bad")


def _named(limit: LimitInTime) -> str:
    return f"{heading(limit['path'].partition('.')[0])} · {prose(limit['name'])}"


def simulation_sections(view: StudyView, data: SimulationData) -> list[Section]:
    if not data["spells"]:
        return [Section("Findings", [Text(sentence(simulated.outcome(data)), "bad")])]
    warnings = [sentence(text) for text in data["warnings"]]
    return [
        Section("Findings", _findings(view, data)),
        Section("How the plant ran", _operation(view, data)),
        Section("Warnings", [Bullets(warnings) if warnings else Text("There are none.")]),
        Section("Basis and method", _method(view, data)),
    ]


def limits_table(view: StudyView, data: SimulationData) -> Table:
    rows = [
        [
            _named(e),
            e["period"],
            period(e["condition"]),
            *view.amounts([e["value"], e["bound"]]),
            _mark(e),
            simulated.time_over(e),
        ]
        for e in data["limits"]
    ]
    note = "Each is the highest flow-weighted mean over its period, or all the time judged."
    return Table(
        "Limits", ["", "Period", "In", "Worst", "Limit", "", "Above the limit"], rows, note
    )


def statistics_table(view: StudyView, data: SimulationData, paths: Sequence[str]) -> Table:
    rows: list[Any] = []
    for spell in data["spells"]:
        rows += [heading(spell["condition"] or "")] if len(data["spells"]) > 1 else []
        for path in paths:
            if any(figures := simulated.spread(data, spell, path)):
                rows.append([heading(path), *view.amounts(figures)])
    return Table("Statistics", ["", *map(heading, simulated.STATISTICS)], rows)


def _plot(
    view: StudyView, data: SimulationData, name: str, caption: str, paths: Sequence[str]
) -> Plot:
    limits = {each["measure"]: each["bound"]["value"] for each in reversed(data["limits"])}
    draw = partial(
        through_time, view=view, spells=data["spells"], paths=paths[:_MOST_PANELS], limits=limits
    )
    return Plot(name, f"{caption} The shaded time is not judged.", draw)


def _findings(view: StudyView, data: SimulationData) -> Iterator[Any]:
    text = sentence(simulated.outcome(data))
    yield Text(text, "lead" if data["passes"] else "bad")
    if data["reason"]:
        yield Text(f"Its steady design has a conflict: {data['reason']}.", "bad")
    yield Bullets([sentence(simulated.described(data, spell)) for spell in data["spells"]])
    yield limits_table(view, data)
    if data["unjudged"]:
        yield Text(
            f"Not followed in time, and so met only as designed: {listed(data['unjudged'])}.",
            "note",
        )
    main = [p for p in simulated.main_paths(data) if p.partition(".")[0] in data["outfalls"]]
    paths = (
        [*main[:1], *(p for p in data["shown"] if p in data["columns"])] if data["shown"] else main
    )
    if paths:
        yield _plot(
            view,
            data,
            "effluent",
            "The effluent, with its limits dashed.",
            list(dict.fromkeys(paths)),
        )


def _operation(view: StudyView, data: SimulationData) -> Iterator[Any]:
    paths = simulated.main_paths(data)
    running = [path for path in paths if path.partition(".")[0] not in data["outfalls"]]
    # Of several tanks or pumps, the last of each kind stands for the rest.
    kinds = {
        path.rpartition(".")[2] + ("" if "recycle" not in path else "d"): path
        for path in running
        if "waste" not in path
    }
    yield _plot(
        view, data, "operation", "The sludge, the controls and the power.", list(kinds.values())
    )
    yield statistics_table(view, data, paths)


def _method(view: StudyView, data: SimulationData) -> Iterator[Any]:
    rebuilt = listed(f"{words(name)} in {model}" for name, model in data["models"].items())
    version = data["details"]["version"]
    yield Text(
        f"The case was solved by plantopt {version}, its sizes were fixed, and it was integrated "
        "as one system from its steady state. Oxygen, nitrate and sludge age are controlled with "
        "ideal sensors, within the equipment that was bought. Units with no dynamics follow their "
        "steady equations. The kinetic constants are the literature's unless the case gives its "
        "own: they have not been calibrated to this sewage."
    )
    if rebuilt:
        yield Text(f"Rebuilt with the same volumes and equipment: {rebuilt}.")
    yield view.given()


def verification(units: Units, proof: Verification) -> Iterator[Any]:
    yield Text(sentence(simulated.verdict_of(proof)), "plain" if proof["passes"] else "bad")
    yield Table(
        "Margins",
        ["", "Path", "Value"],
        [[e["meaning"], Code(e["path"]), e["value"]] for e in proof["margins"]],
    )
    if proof["margins"]:
        annual, capital = (units.amount(proof["extra"][f"cost.{k}"]) for k in ("annual", "capital"))
        yield Text(f"They add {annual} to the annual cost, and {capital} to the capital.")
    rows = [
        [
            _named(new),
            new["period"],
            *units.amounts([old["value"], new["value"], new["bound"]]),
            _mark(new),
        ]
        for old, new in simulated.before_and_after(proof)
    ]
    note = "Each is the worst of the conditions, run with a daily pattern and any storm."
    yield Table(
        "The effluent in time",
        ["", "Period", "Steady optimum", "This design", "Limit", ""],
        rows,
        note,
    )
