"""From one point of a problem down to a local optimum that passes every check."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..nlp.problem import Bounds, Problem
from ..nlp.program import Vector
from ..nlp.scaling import scale_at
from ..nlp.solution import Attempt, Solution
from ..solvers.interface import DROPPED, NO_HINTS, Drop, Hints
from ..start.estimates import start_point
from ..start.refusals import refuse_bad_input
from .context import Context

Tick = Callable[[], None]
"""Called before each run of the solver, so that a long search can show its progress."""


class Descents:
    """The runs of the solver on one problem."""

    def __init__(self, problem: Problem, context: Context, tick: Tick = lambda: None) -> None:
        self.tick = tick
        self.problem = problem
        self.solver, self.progress = context.solver, context.progress
        self.solves = 0
        self.fault = ""
        """Why the last descent that failed did so."""
        self.start = start_point(problem)
        refuse_bad_input(problem, self.start)

    def descend(
        self,
        bounds: Bounds,
        x: Vector,
        thorough: bool = False,
        first: str = "usual",
        drop: Drop | None = None,
    ) -> Solution | None:
        """A stop short of an optimum is rescaled and resumed. `drop` may end the first run."""
        x = start = bounds.clip(x)
        for option_set in (first, "near", "adaptive") if thorough else (first, "near"):
            x = start if option_set == "adaptive" else x
            solution = self.attempt(bounds, x, option_set, Hints(drop=drop))
            if solution.attempt.message == DROPPED:
                break
            if not solution.faults:
                return solution
            self.fault, drop = solution.faults[0], None
            if not (thorough or solution.feasible or solution.attempt.converged):
                break
            x = solution.x if np.all(np.isfinite(solution.x)) else start
        return None

    def resume(
        self, bounds: Bounds, near: Solution, to_beat: Solution | None = None
    ) -> Solution | None:
        """From a nearby optimum, whose multipliers save most of the iterations. With a design
        `to_beat`, a run that finds no way, or only a dearer one, is not tried again."""
        if near.attempt.of_bounds is None:
            return self.descend(bounds, near.x)
        found = self.attempt(bounds, bounds.clip(near.x), "warm", Hints(near.attempt))
        if not found.faults:
            return found
        if to_beat and (found.attempt.infeasible or found.objective > to_beat.objective):
            return None
        return self.descend(bounds, near.x, first="brief" if to_beat else "usual")

    def attempt(
        self, bounds: Bounds, x: Vector, option_set: str, hints: Hints = NO_HINTS
    ) -> Solution:
        # A dose and its feeder that an earlier solve left at zero would be scaled by each other.
        chosen = np.array([v.term.role != "step" for v in self.problem.program.variables], bool)
        vanished = chosen & (np.abs(x) < 1e-5 * np.abs(self.start))
        scaling = scale_at(self.problem, np.where(vanished, self.start, x), bounds)
        if np.any(bounds.low < bounds.high):
            self.solves += 1
            self.tick()
            self.progress.check()
            attempt = self.solver.run(
                self.problem, bounds, x, scaling, option_set, self.progress, hints
            )
        else:
            attempt = Attempt(x, np.zeros(len(scaling.rows)), True, "nothing is free")
        return Solution(self.problem, bounds, attempt, scaling)

    def tidy(self, solution: Solution) -> Solution:
        """Put the variables that an interior point leaves a hair from their bounds on them."""
        slopes, bounds = solution.bound_slopes, solution.bounds
        low = (slopes > 0) | (solution.x - bounds.low < 1e-9 * solution.scaling.x)
        x = np.where(low, bounds.low, np.where(slopes < 0, bounds.high, solution.x))
        tidied = Solution(self.problem, bounds, solution.attempt._replace(x=x), solution.scaling)
        return solution if tidied.faults or not tidied.defined else tidied
