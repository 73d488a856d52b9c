"""What is asked of any local solver."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from ...progress import Progress
from ..nlp.problem import Bounds, Problem
from ..nlp.program import Vector
from ..nlp.scaling import Scaling
from ..nlp.solution import Attempt

_COMMON = {
    "tol": 1e-9,
    "acceptable_tol": 1e-7,
    "acceptable_constr_viol_tol": 1e-8,
    "max_iter": 300,
    "bound_relax_factor": 0.0,
    "nlp_scaling_method": "none",
    # Rows are scaled to 1, so a step that breaks them many times over is never a step forward.
    "theta_max_fact": 3.0,
}
_USUAL = _COMMON | {"mu_init": 1e-3, "bound_push": 1e-3, "bound_frac": 1e-3}
OPTION_SETS: dict[str, dict[str, Any]] = {
    "usual": _USUAL,
    "near": _COMMON | {"mu_init": 1e-6, "bound_push": 1e-6, "bound_frac": 1e-6},
    "brief": _USUAL | {"max_iter": 100},
    "adaptive": _COMMON | {"mu_strategy": "adaptive", "max_iter": 500},
}
"""Ipopt's options: from a start, from a nearby answer, for a long shot, and as a last resort."""

_WARY = {"expect_infeasible_problem": "yes"}
_WARM = {"warm_start_init_point": "yes", "warm_start_mult_bound_push": 1e-7}
SHORT_CUTS: dict[str, dict[str, Any]] = {
    # From a start, where there may well be no design.
    "wary": _USUAL | _WARY,
    # From a nearby answer with its multipliers.
    "warm": _COMMON | _WARM | _WARY | {"mu_init": 1e-9, "max_iter": 60},
    # For an easier problem, and on from its answer to the true one.
    "rough": _USUAL | {"mu_init": 1e-4, "tol": 1e-5, "max_iter": 200},
    "onward": _COMMON | _WARM | {"mu_init": 1e-7},
}
"""Further sets for the built-in Ipopt. Any other solver is given the usual one in their place."""

Drop = Callable[[Vector], bool]
"""Is shown each iterate, and says whether to give the run up."""
DROPPED = "dropped"


class Hints(NamedTuple):
    """What may save a solver time. It is free to ignore them."""

    like: Attempt | None = None
    """A nearby answer, for the option set `warm`."""
    drop: Drop | None = None


NO_HINTS = Hints()


class Solver(Protocol):
    name: str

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
        """Minimize from `x`, with one of the option sets, unless `progress` is cancelled."""
        ...
