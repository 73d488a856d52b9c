"""Following an optimum as a case's numbers change, in a few Newton steps and with every check."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np

from ..nlp.problem import Bounds, Problem
from ..nlp.program import Program, Vector
from ..nlp.scaled import row_limits, scaled_numbers
from ..nlp.scaling import Scaling, scale_at
from ..nlp.solution import Attempt, Solution
from ..solvers.integers import discrete
from ..solvers.ipopt import scaled_nlp
from ..start.estimates import start_point
from .context import Context

# The active-set method's work grows faster with size than Ipopt's.
MOST_VARIABLES = 400
_VANISHED = 1e-3
_HAIR = 1e-13
_QUIET = {"print_header": False, "print_time": False, "error_on_fail": False}
_NEWTON = _QUIET | {
    "qpsol": "qrqp",
    "qpsol_options": _QUIET | {"print_iter": False, "print_info": False, "max_iter": 40},
    "print_iteration": False,
    "print_status": False,
    "tol_pr": 1e-9,
    "tol_du": 1e-7,
    "min_step_size": 1e-14,
    # The method takes a feasible start for the answer, though its rows may no longer bind.
    "min_iter": 1,
    "max_iter": 8,
    "max_iter_ls": 0,
}


class _Newton:
    """Sequential quadratic programming from the last answer's multipliers and binding rows."""

    def __init__(self, program: Program) -> None:
        self._solver: Any = program.derived(scaled_nlp).sqp(_NEWTON)
        self._buffer, self._run = self._solver.buffer()
        self._arguments = {
            name: np.zeros(self._solver.nnz_in(name)) for name in self._solver.name_in()
        }
        wanted = ("x", "lam_x", "lam_g")
        self._results = {name: np.zeros(self._solver.nnz_out(name)) for name in wanted}
        self._last: Attempt | None = None
        for name, array in self._arguments.items():
            self._buffer.set_arg(self._solver.index_in(name), array.data)
        for name, array in self._results.items():
            self._buffer.set_res(self._solver.index_out(name), array.data)

    def run(self, problem: Problem, bounds: Bounds, last: Solution, scaling: Scaling) -> Attempt:
        rows, size = row_limits(problem.program, scaling), scaling.x
        # A power law has no curvature at exactly zero.
        low = np.where((bounds.low == 0) & (bounds.high > 0), _HAIR, bounds.low / size)
        given = {
            "x0": np.maximum(bounds.clip(last.x) / size, low),
            "p": scaled_numbers(problem, scaling),
            "lbx": low,
            "ubx": bounds.high / size,
            "lbg": rows.low,
            "ubg": rows.high,
            "lam_x0": -last.bound_slopes * size / scaling.objective,
            "lam_g0": last.multipliers * ~scaling.constant * scaling.rows / scaling.objective,
        }
        if last.attempt is self._last:
            # Its own multipliers also say which of the rows that cost nothing were held.
            given |= {"lam_x0": self._results["lam_x"], "lam_g0": self._results["lam_g"]}
        for name, numbers in given.items():
            self._arguments[name][:] = numbers
        try:
            self._run()
        except RuntimeError as error:
            # CasADi catches Ctrl-C inside a solve and reports it this way.
            if "KeyboardInterrupt" in str(error):
                raise KeyboardInterrupt from None
            return Attempt(last.x, last.multipliers, False, str(error))
        try:
            stats = self._buffer.stats()
        except RuntimeError:
            # CasADi has no statistics to give when a step leaves the equations undefined.
            stats = {"success": False, "iter_count": 0}
        multipliers = self._results["lam_g"] * scaling.objective / scaling.rows
        found = self._results["x"]
        x = bounds.clip(np.where(np.abs(found) < 10 * _HAIR, 0.0, found) * size)
        self._last = Attempt(x, multipliers, stats["success"], "followed")
        return self._last


class Continuation:
    """A local optimum, to be followed as numbers change."""

    def __init__(self, design: Solution) -> None:
        self.design = design
        problem = design.problem
        self._counts = discrete(problem.program)
        self._typical = scale_at(problem, start_point(problem))
        splits = {id(variable) for split in problem.model.splits for variable in split}
        self._vanishing = np.array(
            [v.multimodal or id(v) in splits for v in problem.program.variables]
        )
        self.signature = self._signature(design)

    def _signature(self, design: Solution) -> Hashable:
        """What tells one local optimum from another: its counts, and what it does without."""
        gone = design.x - design.problem.bounds.low < _VANISHED * self._typical.x
        counts = tuple(f"{x:.9g}" for x in design.x[self._counts])
        return id(design.problem.program), counts, (gone * self._vanishing).tobytes()

    def follow(self, problem: Problem, context: Context) -> Solution | None:
        """The same local optimum of `problem`, checked, if it still exists there."""
        program, last, counts = problem.program, self.design, self._counts
        context.progress.check()
        if program is not last.problem.program:
            return None
        x = problem.bounds.clip(last.x)
        bounds = Bounds(problem.bounds.low.copy(), problem.bounds.high.copy())
        bounds.low[counts] = bounds.high[counts] = x[counts]
        scaling = self._scaling(problem, bounds, x)
        for attempt in _attempts(problem, bounds, last, scaling, context):
            found = attempt.converged and Solution(problem, bounds, attempt, scaling)
            if (
                found
                and found.defined
                and not found.faults
                and self._signature(found) == self.signature
            ):
                self.design = found
                return None if any(map(found.applies, problem.model.refusals)) else found
        return None

    def _scaling(self, problem: Problem, bounds: Bounds, x: Vector) -> Scaling:
        """What is zero but for rounding keeps the size that it has at the start point."""
        here = scale_at(problem, x, bounds)
        pairs = (self._typical.x, here.x), (self._typical.rows, here.rows)
        size, rows = (np.where(own < 1e-4 * typical, typical, own) for typical, own in pairs)
        return here._replace(x=size, rows=rows)


def _attempts(
    problem: Problem, bounds: Bounds, last: Solution, scaling: Scaling, context: Context
) -> Iterator[Attempt]:
    program, x = problem.program, bounds.clip(last.x)
    if not np.any(bounds.low < bounds.high):
        yield Attempt(x, np.zeros(len(scaling.rows)), True, "nothing is free")
        return
    if len(x) <= MOST_VARIABLES:
        yield program.derived(_Newton).run(problem, bounds, last, scaling)
    yield context.solver.run(problem, bounds, x, scaling, "near", context.progress)
