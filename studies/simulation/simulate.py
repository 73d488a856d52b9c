"""A solved design run through its spells, as the plain data of a simulation."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ... import __version__
from ...cases.case import CaseTree
from ...cases.series import TimeSeries
from ...flowsheet.periods import in_condition
from ...flowsheet.quantities.quantity import from_si
from ...optimize.dynamics.plant import refuse_steady_only
from ...optimize.dynamics.run import DAY, IntegrationError, Run
from ...optimize.dynamics.system import Reading, Watched
from ...optimize.nlp.problem import Point
from ...optimize.nlp.program import Vector
from ...optimize.results.summary import Summary
from ...optimize.search.context import Context
from ...optimize.search.outcome import Outcome
from ...progress import Update
from ...schema import FORMAT
from ...schema.studies import SimulationData
from .permit import Permit, Played, statistics
from .spells import Spell, conditions_of, made, measured

_LISTED = ("flow", "bod", "cod", "tss", "tkn", "nh4_n", "no3_n", "tn", "tp")
"""Of the water that enters and leaves, what the table has beside whatever is limited."""
_PASSED, _OFTEN = 0.02, 0.01
"""A capacity earns a warning if it is passed by this share, for this share of the time."""


def play(design: Point, spell: Spell, context: Context, doing: str = "") -> Played:
    where = f" {spell.condition}" if spell.condition else ""

    def tick(done: int) -> None:
        days = f"{done * spell.step / DAY:.0f} of {spell.length * spell.step / DAY:.0f} days"
        context.progress.update(Update(f"{doing}simulating{where}: {days}", done, spell.length))
        context.progress.check()

    try:
        run = Run(design, spell.condition, spell.feeds, context.programs)
        return Played(spell, run.record(spell.step, tick))
    except IntegrationError as error:
        raise IntegrationError(
            f"the simulation{where and ' of' + where} stopped: {error}"
        ) from None


def run_simulation(
    case: CaseTree,
    outcome: Outcome,
    context: Context,
    files: Sequence[TimeSeries],
    judge: float | None,
    pattern: bool,
    condition: str | None,
) -> SimulationData:
    summary = Summary(outcome)
    flowsheet, design = summary.flowsheet, summary.design
    refuse_steady_only(flowsheet)
    conditions_of(flowsheet, condition)
    data: SimulationData = {
        "format": FORMAT,
        "kind": "simulation",
        "name": flowsheet.name,
        "status": "failed" if outcome.status == "beaten" else outcome.status,
        "reason": summary.reason,
        "passes": False,
        "values": {},
        "limits": [],
        "unjudged": [],
        "outfalls": [name for name, kind in flowsheet.units.items() if kind.is_effluent],
        "spells": [],
        "choices": dict(flowsheet.picks),
        "models": {},
        "objective": "plant.energy",
        "inputs": ["time"],
        "shown": [],
        "columns": {},
        "table": {},
        "warnings": list(case.warnings),
        "case": case.to_dict(),
        "details": {
            "display": flowsheet.display.system,
            "currency": flowsheet.display.currency,
            "version": __version__,
            "scenarios": list(case.applied),
        },
    }
    if not design:
        return data
    spells = (
        [measured(design, files, judge, pattern, condition, context.programs)]
        if files
        else made(design, judge, condition)
    )
    try:
        runs = [play(design, spell, context) for spell in spells]
    except IntegrationError as error:
        return {**data, "status": "failed", "reason": str(error)}
    permit = Permit(design)
    data["limits"] = permit.judge(runs)
    data["unjudged"], data["passes"] = (
        list(permit.unjudged),
        all(each["met"] for each in data["limits"]),
    )
    data["shown"] = list(
        dict.fromkeys(each["measure"].removesuffix("_load") for each in data["limits"])
    )
    data["models"] = runs[0].record.models
    for run in runs:
        values, label = statistics(run), run.spell.condition
        data["values"] |= values if run is runs[0] else {}
        data["values"] |= {in_condition(path, label): each for path, each in values.items()}
    data["warnings"] += _warnings(runs)
    if files and judge is None and data["passes"]:
        whole = permit.judge([Played(runs[0].spell._replace(judged=0), runs[0].record)])
        if broken := ", ".join(dict.fromkeys(e["measure"] for e in whole if not e["met"])):
            remedy = "give --judge the whole time to see by how much"
            data["warnings"].append(
                f"with its earlier days, it breaks its limit on {broken}; {remedy}"
            )
    _tabulate(data, runs)
    return data


def _warnings(runs: Sequence[Played]) -> Iterator[str]:
    """What is amiss is named once, with the share of the time in the condition that is worst."""
    shares: dict[Watched, float] = {}
    for run in runs:
        where = f" in {run.spell.condition}" if run.spell.condition else ""
        yield from (*run.spell.warnings, *(f"{note}{where}" for note in run.record.notes))
        for each, over in run.record.passed.items():
            shares[each] = max(
                shares.get(each, 0.0), np.mean(over[run.spell.judged :] > _PASSED).item()
            )
    often = {
        each: f"{100 * share:.0f} % of the time" for each, share in shares.items() if share > _OFTEN
    }
    for each in (each for each in often if not each.is_capacity):
        yield f"{each.owner}: {each.words}, for {often[each]}"
    if short := [
        f"{e.owner} ({e.words.lower()}, {time})" for e, time in often.items() if e.is_capacity
    ]:
        yield f"these are taken to do more than they were bought for: {', '.join(short)}"


def _tabulate(data: SimulationData, runs: Sequence[Played]) -> None:
    """One spell after another, on one clock."""

    def is_listed(reading: Reading) -> bool:
        return (
            not reading.of
            or reading.path in data["shown"]
            or reading.path.endswith(_LISTED + ("temperature",))
        )

    readings = dict.fromkeys(
        each for run in runs for each in run.record.readings if is_listed(each)
    )
    columns: dict[str, Any] = {"time": {"role": "input", "meaning": "Time", "unit": "d"}}
    if len(runs) > 1:
        columns["condition"] = {"role": "label", "meaning": "Condition", "unit": None}
    columns |= {r.path: {"role": "result", "meaning": r.meaning, "unit": r.unit} for r in readings}
    table: dict[str, list[Any]] = {name: [] for name in columns}
    for run in runs:
        spell, first = run.spell, len(table["time"])
        start = table["time"][-1] if first else 0.0
        table["time"] += np.round(start + np.arange(spell.length) * spell.step / DAY, 6).tolist()
        table.get("condition", []).extend([spell.condition] * spell.length)
        for each in readings:
            values = run.record.readings.get(each)
            table[each.path] += (
                [None] * spell.length if values is None else _rounded(values, each.unit)
            )
        rows = {"first": first, "judged": first + spell.judged, "end": first + spell.length}
        spell_data: Any = {"condition": spell.condition, "influent": spell.influent, **rows}
        data["spells"].append(spell_data)
    data["columns"], data["table"] = columns, table


def _rounded(values: Vector, unit: str) -> list[float]:
    """To six figures of the largest, which is more than the integrator gives."""
    zero = from_si(0.0, unit)
    shown = zero + values * (from_si(1.0, unit) - zero)
    return np.round(shown, 5 - math.floor(math.log10(max(np.abs(shown).max(), 1e-6)))).tolist()
