"""How many starts a problem is given, and which of them can be dropped on the way down."""

from __future__ import annotations

import numpy as np

from ...flowsheet.model.model import Model
from ..nlp.problem import Bounds
from ..nlp.program import Program, Vector
from ..start.estimates import drawn

# Further starts where the cost has several local optima: equipment that may vanish, or free splits.
STARTS_IF_MULTIMODAL = 2
STARTS_PER_SPLIT = 8
MOST_STARTS = 60
JOINED = 0.1
"""Two descents have met once every decision is within this share of its range."""
# Every descent begins by moving away from the bounds, wherever it is going.
_FIRST_STEPS = 3


def most_starts(model: Model) -> int:
    variables = model.variables.values()
    # Round a sludge loop the splits are recycle ratios, whose starts all stay near the usual one.
    loop = any(variable.steady for variable in variables)
    count = sum(len(split) - 1 for split in model.splits) * (1 if loop else STARTS_PER_SPLIT)
    count += STARTS_IF_MULTIMODAL * (not loop and any(each.multimodal for each in variables))
    return min(count, MOST_STARTS)


class Basins:
    """The paths of the descents so far, and where each led. One that joins them will end there."""

    def __init__(self, program: Program, bounds: Bounds) -> None:
        self._watched = drawn(program, bounds) & (bounds.low < bounds.high)
        self._span = (bounds.high - bounds.low)[self._watched]
        self._points = np.zeros((0, len(self._span)))
        self._ends: list[float] = []
        self._path: list[Vector] = []
        self._joined: float | None = None
        self._optima: list[float] = []

    def joins(self, x: Vector) -> bool:
        """Follow the current descent to `x`."""
        self._path.append(here := x[self._watched] / self._span)
        if self._points.size:
            distances = np.abs(self._points - here).max(axis=1)
            if distances.min() < JOINED:
                self._joined = self._ends[int(distances.argmin())]
        return self._joined is not None

    def end(self, objective: float | None) -> None:
        """The current descent is over, with this objective if it reached an optimum itself."""
        objective = self._joined if objective is None else objective
        if objective is not None:
            self._optima.append(objective)
            path = self._path[_FIRST_STEPS:]
            self._points = np.vstack([self._points, *path])
            self._ends += [objective] * len(path)
        self._path, self._joined = [], None

    def all_met(self, size: float) -> bool:
        """Whether every local optimum has likely been met, by Boender and Rinnooy Kan's rule."""
        count = len(self._optima)
        met = 1 + int(np.sum(np.diff(np.sort(self._optima)) > 1e-5 * size))
        return count > met + 2 and met * (count - 1) / (count - met - 2) < met + 0.5
