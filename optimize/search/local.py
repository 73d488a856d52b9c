"""Solving one flowsheet: from its start point to a checked design, a conflict or a failure."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from ...flowsheet.contract.fields import Input
from ..diagnosis.conflicts import Diagnosis, diagnose
from ..nlp.problem import Bounds, Problem
from ..nlp.program import Vector
from ..nlp.scaling import scale_at
from ..nlp.solution import TOLERANCE, Attempt, Solution
from ..solvers.integers import branch_and_bound, discrete
from ..solvers.interface import NO_HINTS, Hints
from ..solvers.ipopt import InProcess
from ..start.estimates import scattered_start, start_point
from ..start.refusals import refuse_bad_input
from .context import Context
from .expansions import merge_expansions
from .outcome import Ending, Outcome

Tick = Callable[[], None]
"""Called before each run of the solver, so that a long search can show its progress."""
Guess = Mapping[str, float]
"""Values of variables by path, in SI, such as a like plant's answer."""

# Further starts where the cost has several local optima: equipment that may vanish, or free splits.
STARTS_IF_MULTIMODAL = 2
STARTS_PER_SPLIT = 8
MOST_STARTS = 60
RETRIES = 4
TRIMS = 3
TRICKLE = 1e-5
NOTABLE_GAP = 1e-3


def solve_problem(problem: Problem, context: Context | None = None) -> Outcome:
    return LocalSearch(problem, context or Context()).run()


def values_of(solution: Solution) -> Guess:
    variables = solution.problem.program.variables
    return {v.term.path: value for v, value in zip(variables, solution.x.tolist(), strict=True)}


class LocalSearch:
    """The search of one problem. `probe` is a first look at it, which `run` carries on from."""

    def __init__(self, problem: Problem, context: Context, tick: Tick = lambda: None) -> None:
        self.tick = tick
        self.problem = problem
        self.solver, self.progress = context.solver, context.progress
        self.bounds = problem.bounds
        self.solves = 0
        self.fault = ""
        self.notes: list[str] = []
        self.relaxed: Solution | None = None
        """The best local optimum so far. Its counts need not be whole."""
        self.best: Solution | None = None
        """The best design so far."""
        self._optima: list[float] = []
        self._seeds = 0
        self._began = False
        self._start = start_point(problem)
        refuse_bad_input(problem, self._start)

    def probe(self, guess: Guess | None = None, starts: int = 0) -> Solution | None:
        """Descend from a guess, from the usual start, and from so many scattered ones."""
        if guess:
            self._note(self.descend(self.bounds, self._guessed(guess)))
        if not self._began:
            self._began = True
            self._note(self.descend(self.bounds, self._start))
        while self._seeds < min(starts, self._most_starts()):
            self._scatter()
        return self.relaxed

    def run(self, cutoff: float = math.inf) -> Outcome:
        """Counts are not made whole, and the status is `beaten`, if it cannot beat `cutoff`."""
        if design := (self.probe() and self.finish(cutoff)) or self._with_bypasses_shut(cutoff):
            return design
        found = diagnose(self.problem, self._start, self.progress)
        if found and found.broken:
            nearest = self.outcome("infeasible", found.solution)
            return replace(
                nearest, broken=found.broken, holding=found.holding, miss=found.objective
            )
        return (
            self._broken_by_inputs()
            or self._from_other_starts(found, cutoff)
            or self._with_slack(found)
            or self.outcome("failed")
        )

    def _broken_by_inputs(self) -> Outcome | None:
        """A requirement that no decision bears on is a conflict even with no nearest design."""
        program, scaling = self.problem.program, scale_at(self.problem, self._start)
        at_start = Attempt(self._start, np.zeros(len(scaling.rows)), False, "")
        margins = Solution(self.problem, self.bounds, at_start, scaling).margins
        rows = np.flatnonzero(scaling.constant & (margins < -TOLERANCE)).tolist()
        broken = [program.model.relations[at] for at in rows]
        return replace(self.outcome("infeasible"), broken=broken, miss=math.inf) if rows else None

    def _with_bypasses_shut(self, cutoff: float) -> Outcome | None:
        for bounds in self._shut():
            if design := self._afresh(bounds, start_point(self.problem, bounds), cutoff):
                return design
        self.bounds = self.problem.bounds
        return None

    def _from_other_starts(self, found: Diagnosis | None, cutoff: float) -> Outcome | None:
        """No conflict was found, so a design may exist where the usual start does not lead."""
        starts = [found.x] if found else []
        starts += (scattered_start(self.problem, seed) for seed in range(RETRIES))
        for bounds, x in itertools.product((self.problem.bounds, *self._kept_wet()), starts):
            if design := self._afresh(bounds, x, cutoff, thorough=True):
                return design
        return None

    def _with_slack(self, found: Diagnosis | None) -> Outcome | None:
        """A case that fixes more than it need, but consistently, solves only with slack."""
        if found and not found.solution.faults and isinstance(self.solver, InProcess):
            return self.outcome("optimal", found.solution)
        return None

    def _afresh(
        self, bounds: Bounds, x: Vector, cutoff: float, thorough: bool = False
    ) -> Outcome | None:
        self.bounds, self.relaxed = bounds, None
        self._note(self.descend(bounds, x, thorough))
        return self.relaxed and self.finish(cutoff)

    def outcome(self, status: Ending, solution: Solution | None = None) -> Outcome:
        reason = self.fault if status == "failed" else ""
        variables = self.problem.program.variables if reason else ()
        freed = (v for v in variables if isinstance(v.term.declared, Input) and not v.of_equals)
        if loose := dict.fromkeys(v.term.name for v in freed if v.low is None or v.high is None):
            reason += f"; {', '.join(loose)} may have run away, so give it a min and a max"
        return Outcome(
            self.problem, status, solution, reason, self.solver.name, self.solves, self.notes
        )

    def finish(self, cutoff: float = math.inf) -> Outcome | None:
        """From a local optimum: look for better ones, then make the counts whole."""
        while self._seeds < self._most_starts() and not self._enough():
            self._scatter()
        assert self.relaxed
        self.relaxed = self._trimmed(merge_expansions(self.relaxed, self.descend))
        if self.relaxed.objective > cutoff:
            return self.outcome("beaten", self.relaxed)
        program = self.problem.program
        whole = branch_and_bound(program, self.bounds, self.relaxed, self._resume, self._keep)
        if whole.gap > NOTABLE_GAP:
            self.notes.append(
                f"the search for whole counts and catalogue sizes ended after {whole.nodes} "
                f"solves with a gap of {100 * whole.gap:.2g} %, so a better set may exist"
            )
        return whole.best and self.outcome("optimal", self.tidy(self._trimmed(whole.best)))

    def _trimmed(self, design: Solution) -> Solution:
        """Another objective hardly feels the cost, so a descent can leave sizes far too large.

        It is repeated, by turns from sizes estimated afresh for the operation that was found.
        """
        problem, bounds = self.problem, design.bounds
        cost = problem.model.terms["cost.annual"].node
        operation = np.array([v.term.role == "decision" for v in problem.program.variables], bool)
        operation &= np.isfinite(bounds.high)
        for _ in range(0 if problem.model.seeks_least_cost else TRIMS):
            before = design(cost)
            afresh = start_point(problem, bounds.pinned(design.x, operation), bounds)
            for x in (afresh, design.x):
                again = self.descend(bounds, x)
                design = again if again and again.objective < design.objective else design
            if before - design(cost) < 1e-3 * abs(before):
                break
        return design

    def _keep(self, design: Solution) -> None:
        self.best = design

    def _note(self, found: Solution | None) -> None:
        if found:
            self._optima.append(found.objective)
            near = 1e-7 * found.scaling.objective
            if not self.relaxed or found.objective < self.relaxed.objective - near:
                self.relaxed = found
                self.best = self.best if discrete(self.problem.program) else found

    def _scatter(self) -> None:
        self._seeds += 1
        # With a design in hand and no splits, a start that is slow to converge seldom beats it.
        first = "brief" if self.relaxed and not self.problem.model.splits else "usual"
        start = scattered_start(self.problem, self._seeds - 1)
        self._note(self.descend(self.bounds, start, first=first))

    def _most_starts(self) -> int:
        model = self.problem.model
        count = STARTS_PER_SPLIT * sum(len(split) - 1 for split in model.splits)
        if any(variable.multimodal for variable in model.variables.values()):
            count += STARTS_IF_MULTIMODAL
        return min(count, MOST_STARTS)

    def _enough(self) -> bool:
        """Whether every local optimum has likely been met, by Boender and Rinnooy Kan's rule."""
        assert self.relaxed
        optima = np.sort(self._optima)
        met = 1 + int(np.sum(np.diff(optima) > 1e-5 * self.relaxed.scaling.objective))
        return (
            len(optima) > met + 2 and met * (len(optima) - 1) / (len(optima) - met - 2) < met + 0.5
        )

    def _guessed(self, guess: Guess) -> Vector:
        variables = zip(self.problem.program.variables, self._start.tolist(), strict=True)
        x = np.array([guess.get(variable.term.path, usual) for variable, usual in variables])
        for columns in self.problem.program.splits:
            x[columns] += TRICKLE
            x[columns] *= self._start[columns].sum() / x[columns].sum()
        return x

    def _shut(self) -> Iterator[Bounds]:
        """Each bypass shut in turn, then all: 12 log of removal allows one part in 10^12."""
        low, variables = self.problem.bounds.low, self.problem.program.variables
        columns = [at for at, each in enumerate(variables) if each.may_shut]
        each_alone = [[at] for at in columns]
        for shut in [*each_alone, columns] if len(columns) > 1 else each_alone:
            high = self.problem.bounds.high.copy()
            high[shut] = low[shut]
            yield Bounds(low, high)

    def _kept_wet(self) -> Iterator[Bounds]:
        """A trickle down every branch, for a unit that is idle in only some conditions."""
        if columns := [at for split in self.problem.program.splits for at in split]:
            low, high = self.problem.bounds.low.copy(), self.problem.bounds.high
            low[columns] = np.clip(TRICKLE, low[columns], high[columns])
            yield Bounds(low, high)

    def descend(
        self, bounds: Bounds, x: Vector, thorough: bool = False, first: str = "usual"
    ) -> Solution | None:
        """A local optimum that passes every check. A stop short of one is rescaled and resumed."""
        x = start = bounds.clip(x)
        for option_set in (first, "near", "adaptive") if thorough else (first, "near"):
            x = start if option_set == "adaptive" else x
            solution = self.attempt(bounds, x, option_set)
            if not solution.faults:
                return solution
            self.fault = solution.faults[0]
            if not (thorough or solution.feasible or solution.attempt.converged):
                break
            x = solution.x if np.all(np.isfinite(solution.x)) else start
        return None

    def _resume(self, bounds: Bounds, near: Solution) -> Solution | None:
        """A local optimum from a nearby one, whose multipliers save most of the iterations."""
        if near.attempt.of_bounds is None:
            return self.descend(bounds, near.x)
        solution = self.attempt(bounds, bounds.clip(near.x), "warm", Hints(near.attempt))
        if not solution.faults:
            return solution
        if self.best and solution.attempt.infeasible:
            return None
        return self.descend(bounds, near.x, first="brief" if self.best else "usual")

    def attempt(self, bounds: Bounds, x: Vector, option_set: str, hints: Hints = NO_HINTS) -> Solution:
        # A dose and its feeder that an earlier solve left at zero would be scaled by each other.
        chosen = np.array([v.term.role != "step" for v in self.problem.program.variables], bool)
        vanished = chosen & (np.abs(x) < 1e-5 * np.abs(self._start))
        scaling = scale_at(self.problem, np.where(vanished, self._start, x), bounds)
        if np.any(bounds.low < bounds.high):
            self.solves += 1
            self.tick()
            self.progress.check()
            attempt = self.solver.run(self.problem, bounds, x, scaling, option_set, self.progress, hints)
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
