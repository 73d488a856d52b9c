"""Ipopt in this process, through CasADi."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from ...progress import Progress
from ..nlp.problem import Bounds, Problem
from ..nlp.program import Program, Vector, ca
from ..nlp.scaled import Statement, row_limits, scaled, scaled_numbers
from ..nlp.scaling import Scaling
from ..nlp.solution import Attempt
from .interface import DROPPED, NO_HINTS, OPTION_SETS, SHORT_CUTS, Drop, Hints

# On small programs MUMPS's overhead is most of an iteration. Ipopt still refines a poor step, and
# still asks for more memory when it needs it.
_BUILT_IN = {"mumps_mem_percent": 100, "min_refinement_steps": 0}
_BUILT_IN |= {"print_level": 0, "sb": "yes", "option_file_name": ""}
_CASADI = {
    "print_time": False,
    "show_eval_warnings": False,
    "calc_lam_p": False,
    "no_nlp_grad": True,
    "inputs_check": False,
}


class _Watch(ca.Callback):
    """Ipopt asks it after each iteration whether to stop."""

    def __init__(self, count: int) -> None:
        super().__init__()
        self.count = count
        self.progress: Progress | None = None
        self.drop: Drop | None = None
        self.dropped = False
        self.construct("watch")

    def get_n_in(self) -> int:
        return ca.nlpsol_n_out()

    def get_sparsity_in(self, at: int) -> Any:
        return ca.Sparsity.dense(self.count) if ca.nlpsol_out(at) == "x" else ca.Sparsity(0, 0)

    def eval(self, arguments: Any) -> list[bool]:
        self.dropped = bool(self.drop and self.drop(np.array(arguments[0].nonzeros())))
        return [self.dropped or (self.progress is not None and self.progress.cancelled)]


class Nlp:
    """A statement with its solvers."""

    def __init__(self, statement: Statement) -> None:
        self._statement = statement
        self._solvers: dict[str, Any] = {}
        self._watch = _Watch(statement.x.numel())

    def _function(self, name: str, *outputs: Any) -> Any:
        return ca.Function(name, [self._statement.x, self._statement.p], list(outputs))

    def _hessian(self, whole: bool) -> Any:
        stated = self._statement
        given = [ca.MX.sym("weight"), ca.MX.sym("multipliers", stated.rows.numel())]
        upper = stated.hessian(*given)
        matrix = ca.triu2symm(upper) if whole else upper
        return ca.Function("hessian", [stated.x, stated.p, *given], [matrix])

    @cached_property
    def _for_ipopt(self) -> dict[str, Any]:
        stated = self._statement
        return {
            "grad_f": self._function("gradient", stated.objective, stated.gradient),
            "jac_g": self._function("jacobian", stated.rows, stated.jacobian),
            "hess_lag": self._hessian(whole=False),
            "iteration_callback": self._watch,
        }

    def _made(self, method: str, options: dict[str, Any]) -> Any:
        stated = self._statement
        problem = {"x": stated.x, "p": stated.p, "f": stated.objective, "g": stated.rows}
        return ca.nlpsol(method, method, problem, options | _CASADI)

    def sqp(self, options: dict[str, Any]) -> Any:
        """CasADi's sequential quadratic programming."""
        stated = self._statement
        first = (stated.objective, stated.gradient, stated.rows, stated.jacobian)
        slopes = {"jac_fg": self._function("first", *first), "hess_lag": self._hessian(whole=True)}
        return self._made("sqpmethod", options | slopes)

    def _solver(self, option_set: str) -> Any:
        if option_set not in self._solvers:
            options = {"ipopt": (OPTION_SETS | SHORT_CUTS)[option_set] | _BUILT_IN}
            self._solvers[option_set] = self._made("ipopt", options | self._for_ipopt)
        return self._solvers[option_set]

    def run(
        self,
        option_set: str,
        start: Vector | Attempt,
        p: Vector,
        bounds: Bounds,
        rows: Bounds,
        progress: Progress,
        drop: Drop | None = None,
    ) -> Attempt:
        """From a point, or from an earlier attempt with its multipliers."""
        solver, watch = self._solver(option_set), self._watch
        given = {"x0": start}
        if isinstance(start, Attempt):
            given = {"x0": start.x, "lam_x0": start.of_bounds, "lam_g0": start.multipliers}
        watch.progress, watch.drop, watch.dropped = progress, drop, False
        found = solver(**given, p=p, lbx=bounds.low, ubx=bounds.high, lbg=rows.low, ubg=rows.high)
        stats, watch.progress, watch.drop = solver.stats(), None, None
        progress.check()
        message = DROPPED if watch.dropped else stats["return_status"].replace("_", " ").lower()
        if message in ("nonipopt exception thrown", "user requested stop"):
            # CasADi catches Ctrl-C inside a solve and reports it this way.
            raise KeyboardInterrupt
        x, of_rows, of_bounds = (np.array(found[k].nonzeros()) for k in ("x", "lam_g", "lam_x"))
        return Attempt(x, of_rows, stats["success"], message, of_bounds)


def scaled_nlp(program: Program) -> Nlp:
    return Nlp(program.derived(scaled))


class InProcess:
    name = "Ipopt, in process"

    def run(
        self,
        problem: Problem,
        bounds: Bounds,
        x: Vector,
        scaling: Scaling,
        option_set: str,
        progress: Progress,
        hints: Hints = NO_HINTS,
    ) -> Attempt:
        program, (like, drop) = problem.program, hints
        rows = row_limits(program, scaling)
        if np.sum(rows.low == rows.high) > np.sum(bounds.low < bounds.high):
            return Attempt(x, np.zeros(len(rows.low)), False, "more is fixed than is free to vary")
        per_row, per_x = scaling.rows / scaling.objective, scaling.x / scaling.objective
        start = x / scaling.x
        if like and like.of_bounds is not None:
            of_rows = like.multipliers * per_row * ~scaling.constant
            start = like._replace(x=start, multipliers=of_rows, of_bounds=like.of_bounds * per_x)
        found = program.derived(scaled_nlp).run(
            option_set,
            start,
            scaled_numbers(problem, scaling),
            Bounds(bounds.low / scaling.x, bounds.high / scaling.x),
            rows,
            progress,
            drop and (lambda z: drop(z * scaling.x)),
        )
        assert found.of_bounds is not None
        return found._replace(
            x=bounds.clip(found.x * scaling.x),
            multipliers=found.multipliers / per_row,
            of_bounds=found.of_bounds / per_x,
        )
