"""Solving one flowsheet: from its start point to a checked design, a conflict or a failure."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from ...flowsheet.contract.fields import Input
from ..diagnosis.conflicts import Diagnosis, diagnose
from ..nlp.problem import Bounds, Problem
from ..nlp.program import Vector
from ..nlp.scaling import scale_at
from ..nlp.solution import TOLERANCE, Attempt, Solution
from ..solvers.integers import branch_and_bound, discrete, rounded_up
from ..solvers.ipopt import InProcess
from ..start.estimates import borrowed_start, scattered_start, start_point
from .context import Context
from .descent import Descents, Tick
from .expansions import merge_expansions
from .multistart import STARTS_PER_SPLIT, Basins, most_starts
from .outcome import Ending, Outcome

Guess = Mapping[str, float]
"""Values of variables by path, in SI, such as a like plant's answer."""

NEAR = 0.15
"""A plant whose first look comes within this share of the best is searched in full."""
RETRIES = 4
TRIMS = 3
TRICKLE = 1e-5
NOTABLE_GAP = 1e-3


def solve_problem(problem: Problem, context: Context | None = None) -> Outcome:
    return LocalSearch(problem, context or Context()).run()


def values_of(solution: Solution) -> Guess:
    variables = solution.problem.program.variables
    return {v.term.path: value for v, value in zip(variables, solution.x.tolist(), strict=True)}


class LocalSearch(Descents):
    """The search of one problem. `probe` is a first look at it, which `run` carries on from."""

    def __init__(self, problem: Problem, context: Context, tick: Tick = lambda: None) -> None:
        super().__init__(problem, context, tick)
        self.bounds = problem.bounds
        self.notes: list[str] = []
        self.neighbour: Guess | None = None
        """A like plant's answer, whose decisions are tried in place of the first random ones."""
        self.relaxed: Solution | None = None
        """The best local optimum so far. Its counts need not be whole."""
        self.best: Solution | None = None
        """The best design so far."""
        self._basins = Basins(problem.program, self.bounds)
        self._most_starts = most_starts(problem.model)
        self._seeds = 0
        self._began = False

    def probe(self, guess: Guess | None = None, starts: int = 0) -> Solution | None:
        """Descend from a guess, from the usual start, and from so many scattered ones."""
        if guess:
            self._try(self._guessed(guess))
        if not self._began:
            self._began = True
            # It gives up sooner, and now and then wrongly, which a diagnosis then finds out.
            self._try(self.start, first="usual" if self.problem.model.splits else "wary")
        while self._seeds < min(starts, self._most_starts):
            self._scatter()
        return self.relaxed

    def follow(self, guess: Guess) -> Solution | None:
        """Descend from a guess alone."""
        self._try(self._guessed(guess))
        return self.relaxed

    def plainly_works(self) -> bool:
        """Whether the usual start leads to a design once its counts are rounded up."""
        if not (found := self.probe()) or not discrete(self.problem.program):
            return bool(found)
        whole = rounded_up(self.problem.program, self.bounds, found.x, loosely=True)
        return bool(self.resume(whole, found))

    def run(self, cutoff: float = math.inf, explain: bool = True) -> Outcome:
        """It is `beaten`, and left unfinished, if it cannot beat `cutoff`. Unless it is to
        `explain` a conflict, it only makes sure that there is one."""
        if design := (self.probe() and self.finish(cutoff)) or self._with_bypasses_shut(cutoff):
            return design
        found = diagnose(self.problem, self.start, self.progress, explain)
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
        program, scaling = self.problem.program, scale_at(self.problem, self.start)
        at_start = Attempt(self.start, np.zeros(len(scaling.rows)), False, "")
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
        self._basins = Basins(self.problem.program, bounds)
        self._try(x, thorough)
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
        assert self.relaxed
        first, size = self.relaxed, self.relaxed.scaling.objective
        # Only other routes for the water could make up so much.
        if first.objective > cutoff + NEAR * size and not self.problem.model.splits:
            self._seeds = self._most_starts
        while self._seeds < self._most_starts and not self._basins.all_met(size):
            self._scatter()
        self.relaxed = self._trimmed(merge_expansions(self.relaxed, self.descend))
        if self.relaxed.objective > cutoff:
            return self.outcome("beaten", self.relaxed)
        program = self.problem.program
        whole = branch_and_bound(program, self.bounds, self.relaxed, self._node, self._keep)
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

    def _node(self, bounds: Bounds, near: Solution) -> Solution | None:
        return self.resume(bounds, near, self.best)

    def _try(self, x: Vector, thorough: bool = False, first: str = "usual") -> None:
        found = self.descend(self.bounds, x, thorough, first, self._basins.joins)
        self._basins.end(found.objective if found else None)
        if found:
            near = 1e-7 * found.scaling.objective
            if not self.relaxed or found.objective < self.relaxed.objective - near:
                self.relaxed = found
                self.best = self.best if discrete(self.problem.program) else found

    def _scatter(self) -> None:
        problem, seed = self.problem, self._seeds
        self._seeds += 1
        # With a design in hand and one route, a start that is slow to converge seldom beats it.
        routes = self._most_starts >= STARTS_PER_SPLIT
        if self.neighbour and not seed and not routes:
            start = borrowed_start(problem, self.neighbour)
        else:
            start = scattered_start(problem, seed)
        self._try(start, first="brief" if self.relaxed and not routes else "usual")

    def _guessed(self, guess: Guess) -> Vector:
        variables = zip(self.problem.program.variables, self.start.tolist(), strict=True)
        x = np.array([guess.get(variable.term.path, usual) for variable, usual in variables])
        for columns in self.problem.program.splits:
            x[columns] += TRICKLE
            x[columns] *= self.start[columns].sum() / x[columns].sum()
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
