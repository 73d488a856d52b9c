"""A permit's limits, each against the worst mean over its own period that a run gave."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...flowsheet.components import MEASURES
from ...flowsheet.quantities.quantity import denoised, from_si
from ...optimize.dynamics.run import DAY, Record
from ...optimize.kinetics.rebuilt import terms_in
from ...optimize.nlp.problem import Point
from ...optimize.nlp.program import Vector
from ...schema.result import LimitInTime, Quantity
from .spells import Spell

_DAYS = {"yearly": 365, "monthly": 30, "weekly": 7, "daily": 1, "instant": 0}
_LOAD = "_load"
_ALLOWED = 1e-4
"""The share by which a limit may be passed: the integrator's own tolerance."""


def quantity(value: float, unit: str) -> Quantity:
    return {"value": denoised(from_si(float(value), unit)), "unit": unit}


@dataclass
class Played:
    """A spell, and what was recorded of it."""

    spell: Spell
    record: Record

    @cached_property
    def judged(self) -> dict[str, Vector]:
        """Each row stands for the time up to the next, so the last is left out."""
        rows = slice(self.spell.judged, -1)
        return {reading.path: values[rows] for reading, values in self.record.readings.items()}


def _worst(values: Vector, weights: Vector, rows: int) -> float:
    """The highest weighted mean over so many rows in a run, or over all if there are fewer."""
    rows = max(1, min(rows, len(values)))
    sums = (np.concatenate(([0.0], np.cumsum(each))) for each in (values * weights, weights))
    above, below = (each[rows:] - each[:-rows] for each in sums)
    return float(np.max(above / below))


class Permit:
    def __init__(self, design: Point) -> None:
        self.design, self.flowsheet = design, design.problem.flowsheet
        self.unjudged: dict[str, None] = {}
        """The limits on what a simulation does not follow."""

    def judge(self, runs: Sequence[Played]) -> list[LimitInTime]:
        """A yearly limit is on the conditions together, by their shares, if there are several."""
        found, yearly = [], {}
        for run in runs:
            for limit, weight in self._limits(run):
                if limit["period"] == "yearly" and len(runs) > 1:
                    share = self.design(self.design.problem.model.shares[run.spell.condition])
                    yearly.setdefault(limit["path"], []).append((limit, share * weight))
                else:
                    found.append(limit)
        return found + [_over_the_year(each) for each in yearly.values() if any(w for _, w in each)]

    def _limits(self, run: Played) -> Iterator[tuple[LimitInTime, float]]:
        known = (*MEASURES, *self.flowsheet.contaminants, "flow", "temperature")
        for path, term in terms_in(self.design, run.spell.condition).items():
            unit, group, key = path.partition(".limits.")
            if not group or term.role != "input" or f"{unit}.flow" not in run.judged:
                continue
            period, _, name = key.rpartition(".")
            period, name = period or "monthly", name.removesuffix(_LOAD)
            if name not in known or period not in _DAYS:
                self.unjudged[path] = None
                continue
            flow = run.judged[f"{unit}.flow"]
            values, of_load = run.judged.get(f"{unit}.{name}", 0 * flow), term.unit == "kg/d"
            values = values * flow if of_load else values
            weights = np.ones(len(flow)) if of_load or name == "flow" else np.maximum(flow, 1e-30)
            bound = self.design(term.node)
            worst = _worst(values, weights, round(_DAYS[period] * DAY / run.spell.step))
            over = values > bound * (1 + _ALLOWED)
            limit: LimitInTime = {
                "path": path,
                "measure": f"{unit}.{name}{_LOAD if of_load else ''}",
                "name": term.meaning.removesuffix(f", {period}"),
                "period": period,
                "condition": run.spell.condition,
                "value": quantity(worst, term.unit),
                "bound": quantity(bound, term.unit),
                "met": worst <= bound * (1 + _ALLOWED),
                "days_over": denoised(float(over.sum() * run.spell.step / DAY)),
                "spells": int(np.count_nonzero(np.diff(over, prepend=False) & over)),
            }
            yield limit, float(weights.mean())


def _over_the_year(parts: Sequence[tuple[LimitInTime, float]]) -> LimitInTime:
    first = parts[0][0]
    mean = np.average([each["value"]["value"] for each, _ in parts], weights=[w for _, w in parts])
    return {
        **first,
        "condition": None,
        "value": {**first["value"], "value": denoised(float(mean))},
        "met": bool(mean <= first["bound"]["value"] * (1 + _ALLOWED)),
        "days_over": sum(each["days_over"] for each, weight in parts if weight),
        "spells": sum(each["spells"] for each, weight in parts if weight),
    }


def statistics(run: Played) -> Mapping[str, Quantity]:
    """Each reading's mean, with its least, its greatest and its 95th percentile, and each load."""
    found = {}
    for reading in run.record.readings:
        values, flow = run.judged[reading.path], run.judged.get(reading.of)
        mean = values.mean() if flow is None or not flow.any() else np.average(values, weights=flow)
        spread = {
            "": mean,
            ".min": values.min(),
            ".max": values.max(),
            ".p95": np.percentile(values, 95),
        }
        found |= {reading.path + key: quantity(each, reading.unit) for key, each in spread.items()}
        if flow is not None and reading.unit == "mg/L":
            found[reading.path + _LOAD] = quantity(mean * flow.mean(), "kg/d")
    return found
