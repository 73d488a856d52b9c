"""A bound that no design of a case can beat, over all its alternatives, layouts and counts."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...flowsheet.graph import Flowsheet
from ...flowsheet.quantities.quantity import from_si
from ...progress import STOPS, Update
from ...schema.result import Certificate, Quantity
from ..alternatives.search import AlternativeSearch
from ..nlp.problem import Problem
from ..nlp.program import Vector
from ..search.layouts import smaller
from ..search.local import LocalSearch
from ..search.outcome import TIE, Outcome
from ..solvers.integers import rounded_up
from ..start.estimates import start_point
from ..start.refusals import refuse_bad_input
from .scip import GlobalSearch, goal_value

TIME_LIMIT = 120.0
GAP = 1e-3
"""The search ends once the gap is this small."""
MOST_PROBLEMS = 2000
_TURN = 1.0


def _layouts(flowsheet: Flowsheet) -> Iterator[Flowsheet]:
    """An alternative, and every plant that is left when its splits leave some units dry."""
    found, seen = [flowsheet], {frozenset(flowsheet.units)}
    for each in found:
        yield each
        for less in smaller(each):
            if frozenset(less.units) not in seen:
                seen.add(frozenset(less.units))
                found.append(less)


class Certifier:
    """SCIP takes turns on whichever plant has the lowest bound, until the gap or the time is up."""

    def __init__(
        self, alternatives: AlternativeSearch, outcome: Outcome, seconds: float | None = None
    ) -> None:
        self.alternatives = alternatives
        self.context = alternatives.context
        self.outcome = outcome
        self.seconds = seconds or TIME_LIMIT
        self.improved = False
        self.searches: list[tuple[GlobalSearch, Flowsheet]] = []
        self.listed = False
        self._began = time.monotonic()

    def run(self) -> Outcome:
        """The outcome with its `certificate`: SCIP's design, if that is better and passes."""
        first = self.outcome
        try:
            ending = "interrupted" if self.alternatives.interrupted else self._search()
        except STOPS:
            ending = "interrupted"
            if first.search:
                first.search["method"] = ending
        finally:
            self.context.progress.finish()
        if ending == "closed" and self.outcome.status == "optimal":
            # The proof answers every doubt that the local search had about itself.
            self.outcome.notes = []
        return replace(self.outcome, search=first.search, certificate=self._certificate(ending))

    @property
    def best(self) -> float:
        design = self.outcome.solution if self.outcome.status == "optimal" else None
        return goal_value(design) if design else math.inf

    @property
    def bound(self) -> float:
        return (
            min((s.bound for s, _ in self.searches), default=-math.inf)
            if self.listed
            else -math.inf
        )

    def _gap(self) -> float | None:
        best, bound = self.best, self.bound
        if not (math.isfinite(best) and math.isfinite(bound)):
            return None
        return max(0.0, best - bound) / (abs(best) or abs(bound) or 1.0)

    def _left(self) -> float:
        """The seconds that are left, which the caller is told too."""
        spent, gap = min(time.monotonic() - self._began, self.seconds), self._gap()
        known = "no bound yet" if gap is None else f"gap {100 * gap:.2g} %"
        text = f"certifying: {known}, {self.seconds - spent:.0f} s left"
        self.context.progress.update(Update(text, spent, self.seconds, math.isfinite(self.best)))
        self.context.progress.check()
        return self.seconds - spent

    def _search(self) -> str:
        for whole in self.alternatives.superstructure.plants():
            for flowsheet in _layouts(whole):
                if len(self.searches) == MOST_PROBLEMS:
                    return "too many plants"
                if self._left() <= 0:
                    return "time limit"
                try:
                    self._add(flowsheet, whole)
                except (ArithmeticError, ValueError, RecursionError):
                    return "numerical trouble"
        self.listed = True
        while True:
            best = self.best
            room = GAP * abs(best) if math.isfinite(best) else 0.0
            enough = best - 0.99 * room
            if self._contradicted():
                self.listed = False
                return "numerical trouble"
            if self.bound >= best - room:
                return "closed"
            unfinished = [each for each in self.searches if not each[0].finished]
            unfinished = [each for each in unfinished if each[0].bound < best - room]
            if not unfinished:
                return "numerical trouble"
            if (left := self._left()) <= 0:
                return "time limit"
            # One plant that yields no bound must not starve the rest, which may hold a design.
            search, whole = min(unfinished, key=lambda each: (each[0].bound, each[0].spent))
            # The ceiling is above the design, so that a search which loses that design shows up.
            found = search.run(min(_TURN, left), best + room, enough)
            if found is not None:
                self._consider(search.problem, found, whole)

    def _add(self, flowsheet: Flowsheet, whole: Flowsheet) -> None:
        design = self.outcome.solution
        try:
            problem = self.context.programs.problem(flowsheet)
            x = start_point(problem)
            refuse_bad_input(problem, x)
        except InputError:
            return
        if design and self._is_own(problem):
            # The design gives the best scales, but none for what it has all but done without.
            x = np.where(np.abs(design.x) < 0.01 * np.abs(x), x, design.x)
        self.searches.append((GlobalSearch(problem, x), whole))

    def _is_own(self, problem: Problem) -> bool:
        own = self.outcome.problem.flowsheet
        return (problem.flowsheet.picks, problem.flowsheet.structure) == (own.picks, own.structure)

    def _contradicted(self) -> bool:
        """Whether SCIP has ruled out the design in hand, which passed every check."""
        limit = self.best + GAP / 2 * abs(self.best) + 1e-12
        return any(s.bound > limit and self._is_own(s.problem) for s, _ in self.searches)

    def _consider(self, problem: Problem, x: Vector, whole: Flowsheet) -> None:
        """SCIP's point meets SCIP's tolerances. It is polished, and checked like any other."""
        search = LocalSearch(problem, self.context)
        design = search.descend(rounded_up(problem.program, problem.bounds, x), x, thorough=True)
        if design and goal_value(design) + TIE * abs(goal_value(design)) < self.best:
            self.improved = True
            self.outcome = search.outcome("optimal", search.tidy(design))
            self.outcome.unused = tuple(n for n in whole.units if n not in problem.flowsheet.units)

    def _certificate(self, ending: str) -> Certificate:
        problem, bound = self.outcome.problem, min(self.bound, self.best)
        shown: Quantity | None = None
        if math.isfinite(bound):
            unit = problem.model.goal.unit if problem.model.goal else ""
            value = from_si(-bound if problem.flowsheet.goal.most else bound, unit)
            shown = {"value": value, "unit": problem.flowsheet.display.name(unit)}
        return {
            "status": ending,
            "gap": self._gap(),
            "bound": shown,
            "improved": self.improved,
            "plants": len(self.searches),
            "seconds": round(time.monotonic() - self._began, 1),
        }
