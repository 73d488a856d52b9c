"""An influent that is made from the design basis: a daily pattern and a storm."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...flowsheet import Stream
from ...flowsheet.contract.feed import Feed
from ...flowsheet.quantities.quantity import si
from ...optimize.dynamics.run import DAY, Water
from ...optimize.kinetics.rebuilt import terms_in
from ...optimize.nlp.problem import Point
from ...optimize.nlp.program import Vector

HOUR = si("1 h")
_STORM_LASTS = si("6 h")
"""Assumed, where a case gives a peak hour and no short peak."""
# The five weekdays of the dry influent of Benchmark Simulation Model no. 1 (Alex et al., 2008), as
# hourly means over their daily mean.
# fmt: off
_FLOW = (1.02, 0.97, 0.79, 0.63, 0.59, 0.64, 0.62, 0.62, 0.66, 1.01, 1.44, 1.58,
         1.34, 1.24, 1.13, 1.08, 0.97, 0.94, 1.04, 1.04, 1.15, 1.15, 1.16, 1.17)
_COD = (1.07, 0.99, 0.74, 0.49, 0.38, 0.38, 0.35, 0.34, 0.36, 0.69, 1.46, 2.01,
        1.74, 1.53, 1.34, 1.19, 1.00, 0.90, 0.99, 1.02, 1.19, 1.25, 1.30, 1.31)
_TKN = (1.01, 1.05, 0.81, 0.52, 0.38, 0.39, 0.36, 0.36, 0.40, 0.89, 1.92, 2.18,
        1.58, 1.30, 1.12, 1.01, 0.91, 0.83, 0.96, 0.99, 1.19, 1.29, 1.31, 1.25)
# fmt: on
_LIKE_TKN = (
    "ammonia",
    "soluble_organic_n",
    "inert_soluble_n",
    "particulate_organic_n",
    "phosphate",
)
_UNDILUTED = ("alkalinity", "dissolved_solids", "oxygen", "nitrate")


def _stretched(shape: tuple[float, ...], power: float) -> Vector:
    raised = np.array(shape) ** power
    return raised / raised.mean()


def _power_for(shape: tuple[float, ...], peak: float) -> float:
    """The stretch that gives a shape this peak. Zero is a steady feed."""
    powers = np.linspace(0, 20, 401)
    return float(np.interp(peak, [_stretched(shape, each).max() for each in powers], powers))


class Basis(NamedTuple):
    """How a feed varies: the stretch of its flow and of its loads, and its storm, if it has one."""

    flow_power: float
    load_power: float
    storm_flow: float = 0.0
    storm_lasts: float = 0.0

    def __str__(self) -> str:
        peak = _stretched(_FLOW, self.flow_power).max()
        day = f"a daily pattern that peaks at {peak:.2f} times the mean flow"
        day = day if self.flow_power or self.load_power else "a steady feed"
        return day + (
            f", and a storm of {self.storm_lasts / HOUR:.2g} h" if self.storm_flow else ""
        )


def basis_of(design: Point, condition: str | None, name: str, water: Stream) -> Basis:
    flowsheet, terms = design.problem.flowsheet, terms_in(design, condition)
    if not issubclass(flowsheet.units[name], Feed):
        return Basis(0.0, 0.0)

    def typed(field: str) -> float | None:
        path = f"{name}.{field}"
        if path in terms and terms[path].origin == "given":
            return design(terms[path].node)
        setting = flowsheet.settings.get(path)
        return setting.value if setting and not setting.source else None

    storms = [(0.0, 0.0)]
    for label, period in flowsheet.periods.items():
        if period.short and period.moment == flowsheet.periods[condition].moment:
            own = terms_in(design, label)
            lasts = design.problem.model.terms[f"conditions.{period.condition}.duration"]
            storms.append((design(own[f"{name}.flow"].node), design(lasts.node)))
    if len(storms) == 1 and (factor := typed("peak_hour")):
        storms.append((factor * water.flow, _STORM_LASTS))
    flow, lasts = max(storms)
    daily = typed("daily_peak") or min(max(_FLOW), flow / water.flow if flow else np.inf)
    power = 1.0 if daily == max(_FLOW) else _power_for(_FLOW, daily)
    loads = _power_for(_TKN, peak) if (peak := typed("peak_load")) else power
    stormy = flow > 1.001 * daily * water.flow
    return Basis(power, loads, *((flow, lasts) if stormy else ()))


def with_pattern(water: Water, times: Vector, basis: Basis) -> Water:
    """Loads carry the pattern, and not concentrations, so that each day's are the mean ones."""

    def daily(shape: tuple[float, ...], power: float) -> Vector:
        return np.interp(times, (np.arange(24) + 0.5) * HOUR, _stretched(shape, power), period=DAY)

    flow = daily(_FLOW, basis.flow_power)
    organic, nutrient = (daily(shape, basis.load_power) / flow for shape in (_COD, _TKN))
    strengths = {
        name: each * (1 if name in _UNDILUTED else nutrient if name in _LIKE_TKN else organic)
        for name, each in water.strengths.items()
    }
    return water._replace(flow=water.flow * flow, strengths=strengths)


def with_storm(water: Water, times: Vector, basis: Basis, day: float) -> Water:
    """Clean water takes the flow to the design's peak, about the noon after `day`."""
    if not basis.storm_flow:
        return water
    raining = np.clip((basis.storm_lasts / 2 - np.abs(times - day - DAY / 2)) / HOUR + 0.5, 0, 1)
    flow = water.flow + raining * np.maximum(basis.storm_flow - water.flow, 0)
    strengths = {
        name: each if name in _UNDILUTED else each * water.flow / flow
        for name, each in water.strengths.items()
    }
    return water._replace(flow=flow, strengths=strengths)
