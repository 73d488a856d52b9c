"""One run of a plant: from rest, through rows of influent."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...flowsheet import Stream
from ...flowsheet.quantities.quantity import si, to_si
from ..nlp.cache import ProgramCache
from ..nlp.problem import Point
from ..nlp.program import Vector
from .plant import RunningPlant
from .system import STEPS, Reading, System, Watched

Table = NDArray[np.float64]
DAY = si("1 d")
_PASSES, _NEWTON_STEPS = 100, 40
_TO_REST = (0.02, 1, 30, *[300] * 6)
"""The days that each row of the constant influent stands for, call by call."""
_AT_REST = 1e-5
_TRACE = si("0.1 mg/L")


class IntegrationError(Exception):
    """The equations could not be followed. Its text says where."""


class Water(NamedTuple):
    """A feed through time, in SI: a value for each row. `at_rest` is what it had been before."""

    at_rest: Stream
    flow: Vector
    temperature: Vector
    strengths: Mapping[str, Vector]


class Record(NamedTuple):
    """Each reading at each row, in SI; and how far each thing watched was passed, as a share."""

    readings: dict[Reading, Vector]
    passed: dict[Watched, Vector]
    notes: list[str]
    models: dict[str, str]
    """The model that each textbook unit was rebuilt in."""


class Run:
    def __init__(
        self,
        design: Point,
        condition: str | None,
        feeds: Mapping[str, Water],
        programs: ProgramCache,
    ) -> None:
        resting, columns = {}, {}
        for name, (water, flow, temperature, strengths) in feeds.items():
            # A load of plain zero would count as absent.
            loads = {each: water.load(each) or 1e-30 for each in strengths}
            resting[name] = Stream(water.flow, loads, water.temperature)
            columns[f"{name}.flow"] = water.flow, flow
            columns[f"{name}.temperature"] = water.temperature, temperature
            for each, series in strengths.items():
                columns[f"{name}.load.{each}"] = loads[each] / water.flow, series
        self.plant = plant = RunningPlant(design, condition, resting)
        self.problem = programs.problem(plant.flowsheet)
        self.rated = plant.rated_flows()
        self.system = self.problem.program.derived(
            System,
            tuple(columns),
            tuple(plant.adjusted),
            tuple((name, at) for name, (at, _) in self.rated.items()),
        )
        self.rest = np.array([at_rest for at_rest, _ in columns.values()])
        self.rows = np.column_stack([series for _, series in columns.values()])
        self.inflow = sum(water.flow for water in resting.values())
        self.held = self._estimated()
        self.moving = self.held[self.system.moving]
        floors = plant.floors()
        for at in self.system.unknowns:
            self.held[at] = floors.get(self.system.names[at], 0.0)

    def _estimated(self) -> Vector:
        """The design's own values, and else the units' estimates, passed round the loops."""
        system, guesses = self.system, self.plant.guesses
        variables = system.program.variables
        known = np.array([v.term.path in guesses and not v.tear for v in variables], dtype=bool)
        x = np.array([guesses.get(name, 1e-3) for name in system.names])
        for _ in range(_PASSES):
            (estimates,) = system.estimates(x, self.problem.p)
            x = np.where(known | ~np.isfinite(estimates), x, estimates)
        return x

    def _scale(self) -> None:
        """Each variable's error is judged against its own size, or a trace of its kind."""
        floors = {"mg/L": _TRACE, "kg/d": _TRACE * self.inflow, "m3/d": 1e-3 * self.inflow}
        units = (self.system.program.variables[at].term.unit for at in self.system.moving)
        least = [floors.get(unit) or 1e-2 * abs(to_si(1.0, unit)) for unit in units]
        self.scale = np.abs(self.moving) + least

    def _make_consistent(self, row: Vector) -> None:
        """Newton's method on the algebraic equations, which also finds the size of each."""
        count = len(self.system.states)
        own, size = self.moving[count:], self.scale[count:]
        self.weight = np.ones(len(own))
        for _ in range(_NEWTON_STEPS if len(own) else 0):
            residuals, slopes = self._newton(self.moving, row)
            try:
                self.weight = 1 / np.abs(slopes).max(axis=1)
                step = np.linalg.solve(slopes * self.weight[:, None], -residuals * self.weight)
            except np.linalg.LinAlgError:
                break
            if not np.isfinite(step).all():
                break
            own += size * step / max(1.0, 2 * np.abs(step * size / (np.abs(own) + size)).max())
            if np.abs(step).max() < 1e-9:
                return
        if len(own):
            raise IntegrationError("its flows and recycles could not be balanced")

    def _advance(self, rows: Table, step: float) -> Table:
        """Through `STEPS` more rows. Gives the moving variables at each."""
        count, scale = len(self.system.states), self.scale
        if not count:
            return np.array([self._algebraic(row) for row in rows[1:]])
        self._make_consistent(rows[0])
        given = np.concatenate(
            ([step], scale, self.weight, self.held, self.problem.p, rows.ravel())
        )
        start = self.moving / scale
        try:
            found = self.system.integrator(x0=start[:count], z0=start[count:], p=given)
        except RuntimeError:
            raise IntegrationError("the integrator could not follow it") from None
        path = np.vstack((found["xf"].full(), found["zf"].full().reshape(-1, STEPS))).T * scale
        if self.system.unknowns:
            # The integrator holds only the states to its tolerance, so the rest are set right.
            found = [self._newton(x, row) for x, row in zip(path, rows[1:], strict=True)]
            residuals, slopes = map(np.array, zip(*found, strict=True))
            with suppress(np.linalg.LinAlgError):
                steps = np.linalg.solve(
                    slopes * self.weight[:, None], (residuals * self.weight)[..., None]
                )
                path[:, count:] -= scale[count:] * steps[..., 0]
        self.moving = path[-1].copy()
        return path

    def _newton(self, moving: Vector, row: Vector) -> tuple[Vector, Table]:
        """The algebraic equations' residuals, and their slopes by the scaled unknowns."""
        residuals, slopes = self.system.consistency(moving, row, self.held, self.problem.p)
        return residuals, slopes.reshape(len(residuals), -1).T * self.scale[
            len(self.system.states) :
        ]

    def _algebraic(self, row: Vector) -> Vector:
        self._make_consistent(row)
        return self.moving.copy()

    def come_to_rest(self) -> bool:
        """Follow the constant influent until nothing moves. False if something still does."""
        rows = np.tile(self.rest, (STEPS + 1, 1))
        for days in _TO_REST:
            self._scale()
            path = self._advance(rows, days * DAY)
            if (
                days > 1
                and np.abs((path[-1] - path[STEPS // 2]) / self.scale).max(initial=0) < _AT_REST
            ):
                return True
        return False

    def record(self, step: float, tick: Callable[[int], None]) -> Record:
        """`step` is the time between rows, and `tick` hears how many are done."""
        system, count, p = self.system, len(self.rows), self.problem.p
        with np.errstate(all="ignore"):
            try:
                notes = (
                    []
                    if self.come_to_rest()
                    else ["the plant does not come to rest on a constant influent"]
                )
            except IntegrationError as error:
                raise IntegrationError(f"on its way to rest, {error}") from None
            self._scale()
            rows = np.vstack((self.rows, np.tile(self.rows[-1], (STEPS, 1))))
            states, at = [], 0
            try:
                states.append(self._algebraic(rows[0]))
                for at in range(0, count - 1, STEPS):
                    states.extend(self._advance(rows[at : at + STEPS + 1], step))
                    tick(min(at + STEPS, count))
            except IntegrationError as error:
                raise IntegrationError(f"on day {at * step / DAY:.1f}, {error}") from None
            pairs = zip(states, self.rows, strict=False)
            table = np.array([system.record(x, row, self.held, p)[0] for x, row in pairs]).T
            readings = dict(zip(system.readings, table, strict=False))
            if not np.isfinite(table[: len(readings)]).all():
                raise IntegrationError("some of its results have no value")
            values, bounds = table[len(readings) :: 2], table[len(readings) + 1 :: 2]
            for at, (_, most) in enumerate(self.rated.values()):
                bounds[at] = most
            size = np.maximum(np.abs(bounds), np.abs(values)).max(axis=1, keepdims=True) + 1e-300
            over = (values - bounds) / size
        energy = system.readings[-1]
        readings[energy] = readings[energy] + self.plant.other_power
        models = {name: each.model for name, each in self.plant.rebuilds.items()}
        return Record(readings, dict(zip(system.watched, over, strict=True)), notes, models)
