"""A solver's answer, checked in the model's own units, with what binds and what that costs."""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .balances import PLANT, Balance, balances
from .problem import Bounds, Point, Problem
from .program import Vector
from .scaling import Scaling

TOLERANCE = 1e-6
"""The most that an equation, a limit or a balance may be off, as a share of its size."""
STATIONARY = 1e-4
"""The most that a typical step in a free variable may still save, as a share of the cost."""


class Solution(Point):
    """A point with its multipliers. It is a design only if `faults` is empty."""

    def __init__(
        self, problem: Problem, bounds: Bounds, attempt: Attempt, scaling: Scaling
    ) -> None:
        super().__init__(problem, attempt.x)
        self.bounds = bounds
        self.attempt = attempt
        self.scaling = scaling

    @cached_property
    @np.errstate(invalid="ignore", over="ignore")
    def margins(self) -> Vector:
        """By how much each row holds, as a share of its size here. Negative if it is broken."""
        program = self.problem.program
        evaluate, rows, columns = program.jacobian
        values, right_sides, slopes = evaluate(self.x, self.problem.p)
        size = np.maximum(np.abs(values), np.abs(right_sides))
        # A row whose sides are both near zero is judged by the terms that make them up.
        terms = 1e-2 * self.scaling.rows
        np.maximum.at(terms, rows, np.abs(np.nan_to_num(slopes) * self.x[columns]))
        size = np.where(
            program.limits & (right_sides != 0), np.abs(right_sides), np.maximum(size, terms)
        )
        residual = (values - right_sides) / size
        return np.minimum(residual - program.row_low, program.row_high - residual)

    @cached_property
    def binding(self) -> NDArray[np.bool_]:
        """An interior point leaves either a row's margin or its multiplier near zero."""
        strength = np.abs(self.attempt.multipliers) * self.scaling.rows / self.scaling.objective
        program = self.problem.program
        return (program.row_low == program.row_high) | (strength > np.maximum(self.margins, 1e-6))

    @cached_property
    def _slopes(self) -> list[Vector]:
        return self.problem.program.slopes(self.x, self.problem.p, self.multipliers)

    @cached_property
    def multipliers(self) -> Vector:
        return np.where(self.binding, self.attempt.multipliers, 0.0)

    @cached_property
    def bound_slopes(self) -> Vector:
        """For a variable held at a bound, the objective's slope along it; zero for the rest."""
        slope = self._slopes[0] * self.scaling.x / self.scaling.objective
        room = (
            np.where(slope > 0, self.x - self.bounds.low, self.bounds.high - self.x)
            / self.scaling.x
        )
        held = (room < 1e-4) & (np.abs(slope) > np.maximum(room, 1e-6))
        return np.where(held, self._slopes[0], 0.0)

    @cached_property
    def sensitivities(self) -> dict[str, float]:
        """The objective's slope by each parameter, with every decision re-optimized. In SI."""
        program, slopes = self.problem.program, self._slopes[1].copy()
        for at in np.flatnonzero(self.bound_slopes).tolist():
            if (end := self.held_by(at)) is not None:
                slopes[program.parameter[id(end)]] += self.bound_slopes[at]
        found: dict[str, float] = {}
        for parameter, slope in zip(self.problem.model.parameters, slopes.tolist(), strict=True):
            found[parameter.path] = found.get(parameter.path, 0.0) + slope
        return {path: slope for path, slope in found.items() if math.isfinite(slope)}

    def held_by(self, column: int) -> object | None:
        """The end of its design range that holds a continuous variable, if one does."""
        variable = self.problem.program.variables[column]
        if variable.integer or variable.one_of or not self.bound_slopes[column]:
            return None
        return variable.low if self.bound_slopes[column] > 0 else variable.high

    @cached_property
    def balances(self) -> list[Balance]:
        return balances(self)

    @cached_property
    def feasible(self) -> bool:
        return bool(np.all(self.margins >= -TOLERANCE)) and math.isfinite(self.objective)

    @cached_property
    def stationary(self) -> bool:
        """The conditions for a local optimum, worked out here and not taken from the solver."""
        program, scaling = self.problem.program, self.scaling
        strength = self.multipliers * scaling.rows / scaling.objective
        wrong_way = np.where(np.isinf(program.row_low), -strength, 0.0)
        wrong_way += np.where(np.isinf(program.row_high), strength, 0.0)
        free = (self.bounds.low < self.bounds.high) & (self.bound_slopes == 0)
        slope = np.abs(self._slopes[0] * scaling.x / scaling.objective)[free]
        # A multiplier on a row that has room to spare stands for a saving not yet made.
        unspent = np.abs(strength) * np.maximum(self.margins, 0.0)
        return all(bool(np.all(each <= STATIONARY)) for each in (slope, wrong_way, unspent))

    @cached_property
    def physical_faults(self) -> list[str]:
        """Open balances and negative streams: faults of a unit's equations, not of the solver."""
        faults = [
            f"the {each.quantity} balance of {each.owner} is open by {each.gap:.2g}"
            for each in sorted(self.balances, key=lambda each: each.owner == PLANT)
            if not each.gap <= TOLERANCE
        ]
        streams = self.problem.model.streams
        most = max(abs(self(stream.flow)) for stream in streams.values())
        for (link, _), stream in streams.items():
            # A load is judged against the largest flow at 100 mg/L.
            amounts = {"flow": self(stream.flow)} | {
                n: 10 * self(v) for n, v in stream.loads.items()
            }
            faults += [
                f"{link.path} carries a negative {name.replace('_', ' ')}"
                for name, amount in amounts.items()
                if not amount >= -TOLERANCE * most
            ]
        return faults

    @cached_property
    def faults(self) -> list[str]:
        """Why this is not an optimal design."""
        if not self.feasible:
            relations = self.problem.model.relations
            broken = [relations[at] for at in np.flatnonzero(~(self.margins >= -TOLERANCE))]
            faults = [f'"{each.name}" of {each.owner} does not hold' for each in broken]
            return [self.attempt.message] if not self.attempt.converged else faults or ["no cost"]
        if not self.stationary:
            return [self.attempt.message if not self.attempt.converged else "it is not an optimum"]
        return self.physical_faults


class Attempt(NamedTuple):
    """Where a solver stopped. Its Lagrangian is `objective + multipliers . rows`."""

    x: Vector
    multipliers: Vector
    converged: bool
    message: str
    of_bounds: Vector | None = None
    """The multipliers of the variables' bounds, from a solver that can start from them again."""

    @property
    def infeasible(self) -> bool:
        """Whether the solver found that no point near here meets the rows."""
        return "infeasible" in self.message
