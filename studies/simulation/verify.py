"""A least-cost design that passes its simulation: tighten what fails, and solve again.

Each lever is tried once, for its slopes. Then they are moved together, as those slopes say is
cheapest, and the slopes are corrected by what came of it. These trials keep the counts of the
design before, and are simulated only in the conditions that are worst. One that passes is then
solved and simulated in full, as anyone would who opened its case.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...cases.case import CaseTree
from ...optimize.dynamics.plant import refuse_steady_only
from ...optimize.dynamics.run import IntegrationError
from ...optimize.nlp.problem import Problem
from ...optimize.nlp.solution import Solution
from ...optimize.results.summary import Summary
from ...optimize.search.context import Context
from ...optimize.search.local import LocalSearch, solve_problem, values_of
from ...optimize.search.outcome import Outcome
from ...schema.result import LimitInTime, Verification
from .levers import AIM, COST, Lever, hold_back, learn, levers_for, plan
from .permit import Permit
from .simulate import play
from .spells import made

MOST_DESIGNS = 24
_PROBES = (0.25, 1.4, 0.08)
"""The first step of a lever; then one for if that changed little, or was too far."""
_REACH, _LEAST_STEP = 0.7, 0.002
_FAR = 0.1
"""So far over its limits, a search that stands still is given up."""
_WORTH_EASING, _MOST_EASINGS = 0.1, 3
"""A design that passes is eased if that should save this share of what its margins cost."""
_COSTS = ("cost.annual", "cost.capital", "cost.operating")


class Trial(NamedTuple):
    """A design with its levers `moved` so far, each as a logarithm. A full one has an outcome."""

    moved: Mapping[str, float]
    case: CaseTree
    design: Solution
    limits: list[LimitInTime]
    outcome: Outcome | None = None

    @property
    def passes(self) -> bool:
        return all(each["met"] for each in self.limits)

    @property
    def excess(self) -> float:
        return sum(max(0.0, over) for path, over in self.effects.items() if path != COST)

    @property
    def effects(self) -> dict[str, float]:
        model = self.design.problem.model
        goal = self.design(model.goal.node) if model.goal else self.design.objective
        cost = math.log(abs(goal) + 1e-12) * (1 if self.design.objective >= 0 else -1)
        return {each["path"]: _over(each) for each in sorted(self.limits, key=_over)} | {COST: cost}


def _over(limit: LimitInTime) -> float:
    return math.log(max(limit["value"]["value"], 1e-9) / max(limit["bound"]["value"], 1e-9))


def _is_like(trial: Trial, other: Trial) -> bool:
    a, b = trial.effects, other.effects
    return all(abs(a[key] - b[key]) < (0.002 if key == COST else 0.03) for key in a if key in b)


class Verifier:
    def __init__(self, case: CaseTree, outcome: Outcome, context: Context) -> None:
        self.context, self.picks = context, outcome.problem.flowsheet.picks
        refuse_steady_only(outcome.problem.flowsheet)
        self.case = case.with_values({f"choices.{name}": pick for name, pick in self.picks.items()})
        self.outcome, self.designs = outcome, 1
        self._had_others = bool(outcome.search and outcome.search["alternatives"] > 1)
        self.levers: dict[str, Lever] = {}
        self._worst: set[str | None] = set()
        """The conditions in which some limit has fared worst. None is all, as for a yearly one."""

    def run(self) -> tuple[CaseTree, Outcome, Verification]:
        assert self.outcome.solution
        first = best = Trial({}, self.case, self.outcome.solution, [], self.outcome)
        status, reason = "optimal", ""
        try:
            first = best = first._replace(limits=self._simulated(first.design, every=True))
            if not (best := first if first.passes else self._search(first)).passes:
                status, reason = "infeasible", self._none_found(best)
        except IntegrationError as error:
            status, reason = "failed", str(error)
        assert best.outcome
        notes = list(self.outcome.notes)
        if best.moved and self._had_others:
            notes.append("the margins are for the best steady alternative; another may need less")
        found = replace(
            best.outcome, status=status, reason=reason, search=self.outcome.search, notes=notes
        )
        return best.case, found, self._account(first, best, status == "optimal")

    def _search(self, first: Trial) -> Trial:
        """The full trial that passes, or else the nearest."""
        nearest = first
        while self.designs < MOST_DESIGNS and not nearest.passes:
            tried = self._tighten(nearest, first.effects[COST])
            best = min(tried, key=lambda each: (not each.passes, each.excess, each.effects[COST]))
            if best is nearest or not (full := self._in_full(best)):
                break
            nearest = full
            if not best.passes:
                break
        return nearest

    def _tighten(self, now: Trial, least_cost: float) -> list[Trial]:
        """Trials from `now` on, until one passes at near the least cost, or none comes nearer."""
        tried, reach, easings, balked = [now], _REACH, 0, False
        while self.designs < MOST_DESIGNS and easings <= _MOST_EASINGS:
            self._probe(now)
            levers = [each for each in self.levers.values() if each.slopes]
            moved = [now.moved.get(each.path, 0.0) for each in levers]
            steps, short = plan(levers, moved, now.effects, reach) if levers else ([], math.inf)
            dearer = sum(e.slopes[COST] * step for e, step in zip(levers, steps, strict=True))
            if now.passes and -dearer < _WORTH_EASING * (now.effects[COST] - least_cost):
                break
            longest = max(map(abs, steps), default=0.0)
            if longest < _LEAST_STEP or short - AIM * len(now.limits) > 0.98 * now.excess:
                break
            if (
                now.excess > _FAR
                and len(tried) > 3
                and all(_is_like(e, tried[-1]) for e in tried[-3:])
            ):
                break
            trial = self._trial(
                {e.path: a + b for e, a, b in zip(levers, moved, steps, strict=True)}, now
            )
            tried += [trial] if trial else []
            easings += any(each.passes for each in tried)
            if not trial or trial.effects[COST] - now.effects[COST] > 3 * abs(dearer) + 0.02:
                hold_back(levers, moved, steps)
                # Twice running, the wrong lever may have been blamed.
                reach, balked = longest / 2 if balked else reach, True
                continue
            balked = False
            learn(levers, steps, now.effects, trial.effects)
            if trial.excess > now.excess > 0:
                reach = longest / 2
            else:
                now, reach = trial, min(2 * reach, _REACH)
        return tried

    def _probe(self, now: Trial) -> None:
        """Find the slopes of each lever that has not been tried, for what now fails."""
        failing = sorted((each for each in now.limits if not each["met"]), key=_over)
        offered = {e.path: e for limit in failing for e in levers_for(now.design, limit)}
        untried = [lever for path, lever in offered.items() if path not in self.levers]
        self.levers = offered | self.levers
        usual, longer, shorter = _PROBES
        for lever in untried:
            trial = self._trial({**now.moved, lever.path: (step := usual)}, now)
            if not trial or _is_like(trial, now):
                step, lever.most = (longer, math.inf) if trial else (shorter, (shorter + usual) / 2)
                trial = self._trial({**now.moved, lever.path: step}, now)
            if trial and trial.limits is not now.limits:
                learn([lever], [step], now.effects, trial.effects)

    def _problem(self, moved: Mapping[str, float]) -> tuple[CaseTree, Problem]:
        case = self.case.with_values({p: self.levers[p].typed(far) for p, far in moved.items()})
        return case, self.context.programs.problem(case.superstructure.flowsheet(self.picks))

    def _trial(self, moved: Mapping[str, float], before: Trial) -> Trial | None:
        """None if there is no such design. One that has not changed keeps the very same limits."""
        self.designs += 1
        moved = {path: far for path, far in moved.items() if far > _LEAST_STEP}
        # With every lever given, all the trials are of one compiled program.
        case, problem = self._problem(dict.fromkeys(self.levers, 0.0) | moved)
        guess, variables = values_of(before.design), problem.program.variables
        counts = np.array([bool(v.integer or v.one_of) and v.term.path in guess for v in variables])
        held = np.array([guess.get(each.term.path, 0.0) for each in variables])
        kept, free = LocalSearch(problem, self.context), LocalSearch(problem, self.context)
        kept.bounds = problem.bounds.pinned(held, counts)
        if not (design := kept.follow(guess) or free.probe()):
            return None
        if math.isclose(design.objective, before.design.objective, rel_tol=1e-6):
            return Trial(moved, case, design, before.limits)
        try:
            return Trial(moved, case, design, self._simulated(design))
        except IntegrationError:
            return None

    def _in_full(self, trial: Trial) -> Trial | None:
        case, problem = self._problem(trial.moved)
        outcome = solve_problem(problem, self.context)
        if outcome.status != "optimal" or not outcome.solution:
            return None
        limits = self._simulated(outcome.solution, every=True)
        return Trial(trial.moved, case, outcome.solution, limits, outcome)

    def _simulated(self, design: Solution, every: bool = False) -> list[LimitInTime]:
        every, spells = every or None in self._worst, made(design, None)
        chosen = (each for each in spells if every or each.condition in self._worst)
        runs = [play(design, each, self.context, f"design {self.designs}, ") for each in chosen]
        limits = [e for e in Permit(design).judge(runs) if every or e["period"] != "yearly"]
        worst = {each["path"]: each for each in sorted(limits, key=_over) if not each["met"]}
        self._worst |= {each["condition"] for each in worst.values()}
        return limits

    def _none_found(self, best: Trial) -> str:
        display, worst = best.design.problem.flowsheet.display, max(best.limits, key=_over)
        value, bound = (display.quantity_text(worst[key]) for key in ("value", "bound"))
        where = f" in {worst['condition']}" if worst["condition"] else ""
        picks = ", ".join(f"{choice}: {pick}" for choice, pick in self.picks.items())
        remedy = "add a process, or ease that limit"
        if self._had_others:
            remedy = f"only the best steady alternative was tried ({picks}), so pick another"
        return (
            f"no design that passes its simulation was found in {self.designs} tried: the nearest "
            f"gives {value} of {worst['measure']}{where}, against {bound}; {remedy}"
        )

    def _account(self, first: Trial, best: Trial, passes: bool) -> Verification:
        assert first.outcome and best.outcome
        before, after = Summary(first.outcome), Summary(best.outcome)
        extra = {}
        for path in _COSTS:
            old, new = (each.model.terms[path] for each in (before, after))
            extra[path] = after.quantity(after.point(new.node) - before.point(old.node), new.unit)
        levers = ((self.levers[path], far) for path, far in best.moved.items())
        return {
            "passes": passes,
            "margins": [
                {"path": e.path, "value": e.typed(far), "meaning": e.meaning} for e, far in levers
            ],
            "extra": extra,
            "before": first.limits,
            "after": best.limits,
            "designs": self.designs,
        }
