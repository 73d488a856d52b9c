"""A least-cost design that passes its simulation: tighten what fails, and solve again.

A lever is a margin on a limit that fails, or a unit's factor of safety that bears on it. Each is
tried once; then the one that gains most for its cost is moved, as far as its slope says is needed.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ...cases.case import CaseTree
from ...flowsheet.contract.listing import listing
from ...flowsheet.contract.unit import MARGINS
from ...optimize.dynamics.plant import refuse_steady_only
from ...optimize.dynamics.run import IntegrationError
from ...optimize.kinetics.rebuilt import terms_in
from ...optimize.nlp.problem import Point
from ...optimize.results.summary import Summary
from ...optimize.search.context import Context
from ...optimize.search.local import LocalSearch
from ...optimize.search.outcome import Outcome
from ...schema.result import LimitInTime, Verification
from .permit import Permit, Played
from .simulate import play
from .spells import made

MOST_DESIGNS = 24
_AIM = 0.004
"""How far below its limit an effluent is aimed, as a share. Five times that is near enough."""
_FIRST_STEP, _LONGEST_STEP, _SHORTEST_STEP = math.log(1.3), math.log(2.5), 0.004
_COSTS = ("cost.annual", "cost.capital", "cost.operating")


@dataclass
class Lever:
    """It moves by ratios from its `start`: a factor up, and the share of a limit down."""

    path: str
    meaning: str
    helps: tuple[str, ...]
    start: float
    is_margin: bool
    step: float = _FIRST_STEP
    slope: float = math.inf
    """What it was last found to gain, for each step of one."""
    worth: float = math.inf
    """The same, for each share of the cost. Zero once it is of no more use."""

    def typed(self, moved: float) -> str:
        if self.is_margin:
            return f"{100 * (1 - self.start * math.exp(-moved)):.1f} %"
        return f"{self.start * math.exp(moved):.3g}"


class Trial(NamedTuple):
    """A design with its levers `moved` so far, each as a logarithm."""

    moved: Mapping[str, float]
    case: CaseTree
    outcome: Outcome
    limits: list[LimitInTime]

    @property
    def design(self) -> Point:
        assert self.outcome.solution
        return self.outcome.solution

    @property
    def passes(self) -> bool:
        return all(each["met"] for each in self.limits)

    def over(self) -> dict[tuple[str, str | None], float]:
        """By how much each limit is passed, as a logarithm. Below zero there is room."""
        ratios = (
            (e, max(e["value"]["value"], 1e-9) / max(e["bound"]["value"], 1e-9))
            for e in self.limits
        )
        return {(each["path"], each["condition"]): math.log(ratio) for each, ratio in ratios}


def _measure(limit: LimitInTime) -> str:
    return limit["measure"].partition(".")[2].removesuffix("_load")


class Verifier:
    def __init__(self, case: CaseTree, outcome: Outcome, context: Context) -> None:
        self.context, self.picks = context, outcome.problem.flowsheet.picks
        refuse_steady_only(outcome.problem.flowsheet)
        self.case = case.with_values({f"choices.{name}": pick for name, pick in self.picks.items()})
        self.outcome, self.levers, self.designs = outcome, dict[str, Lever](), 1
        self._troubled: set[str | None] = set()
        """The conditions that have failed, which are simulated first."""

    def run(self) -> tuple[CaseTree, Outcome, Verification]:
        first = best = Trial({}, self.case, self.outcome, [])
        try:
            first = best = first._replace(limits=self._simulated(first.design, every=True))
            while (
                not best.passes and self.designs < MOST_DESIGNS and (moved := self._tightened(best))
            ):
                best = moved
            if not best.passes:
                best = best._replace(limits=self._simulated(best.design, every=True))
        except IntegrationError as error:
            best.outcome.status, best.outcome.reason = "failed", str(error)
        else:
            if not best.passes:
                best.outcome.status, best.outcome.reason = "infeasible", self._none_found(best)
        best.outcome.search, best.outcome.notes = self.outcome.search, self.outcome.notes
        if best.moved and (best.outcome.search or {}).get("alternatives", 1) > 1:
            best.outcome.notes.append(
                "the margins are for the alternative that wins without them; another may need less"
            )
        return best.case, best.outcome, self._account(first, best)

    def _simulated(self, design: Point, every: bool = False) -> list[LimitInTime]:
        """The conditions that have not failed so far are run only once the others pass."""
        spells, permit = made(design, None), Permit(design)
        runs: dict[str | None, Played] = {}
        # A yearly limit fails in no one condition, and needs them all.
        troubled = [each for each in spells if each.condition in self._troubled]
        for chosen in (spells,) if every or None in self._troubled else (troubled, spells):
            doing = f"design {self.designs}, "
            runs |= {
                s.condition: play(design, s, self.context, doing)
                for s in chosen
                if s.condition not in runs
            }
            limits = permit.judge([runs[each.condition] for each in chosen])
            limits = [each for each in limits if chosen is spells or each["period"] != "yearly"]
            if not all(each["met"] for each in limits):
                self._troubled |= {each["condition"] for each in limits if not each["met"]}
                return limits
        return permit.judge([runs[each.condition] for each in spells])

    def _trial(self, moved: Mapping[str, float], before: Trial) -> Trial | None:
        """None if there is no such design. One that has not changed is not simulated again."""
        self.designs += 1
        case = self.case.with_values({p: self.levers[p].typed(far) for p, far in moved.items()})
        problem = self.context.programs.problem(case.superstructure.flowsheet(self.picks))
        search = LocalSearch(problem, self.context)
        if not search.probe() or (outcome := search.run(explain=False)).status != "optimal":
            return None
        trial = Trial(moved, case, outcome, before.limits)
        if math.isclose(trial.design.objective, before.design.objective, rel_tol=1e-6):
            return trial
        try:
            return trial._replace(limits=self._simulated(trial.design))
        except IntegrationError:
            return None

    def _tightened(self, now: Trial) -> Trial | None:
        """The next design on the way; None if no lever is of any more use."""
        failing = {_measure(each) for each in now.limits if not each["met"]}
        self.levers = {each.path: each for each in self._levers(now)} | self.levers
        useful = [each for each in self.levers.values() if each.worth and failing & set(each.helps)]
        untried = [each for each in useful if each.worth == math.inf]
        if not useful:
            return None
        moves = [
            (each, self._moved(each, now))
            for each in untried or [max(useful, key=lambda e: e.worth)]
        ]
        lever, trial = max(moves, key=lambda move: move[0].worth if move[1] else -1)
        if not trial or any(each.worth > lever.worth for each in useful if each not in untried):
            return now
        return self._eased(lever, now, trial) if trial.passes else trial

    def _moved(self, lever: Lever, now: Trial) -> Trial | None:
        """Move one lever, and learn its worth. None unless that brings the effluent nearer."""
        before = {key: over + _AIM for key, over in now.over().items() if over > 0}
        if lever.slope < math.inf:
            lever.step = min(lever.step, max(sum(before.values()) / lever.slope, _SHORTEST_STEP))
        step = lever.step
        trial = self._trial({**now.moved, lever.path: now.moved.get(lever.path, 0.0) + step}, now)
        if trial is None or trial.limits is now.limits:
            # Too far for any design, or not yet far enough to bind.
            lever.step *= 0.4 if trial is None else 2.5
            lever.worth = lever.worth if 0.03 < lever.step < 2 else 0.0
            return None
        after = trial.over()
        gain = sum(over - _AIM - after.get(key, over - _AIM) for key, over in before.items())
        gain -= sum(
            max(0.0, after[key]) for key in now.over() if key in after and key not in before
        )
        dearer = abs(trial.design.objective / now.design.objective - 1)
        if gain < 0.01 * step and not trial.passes:
            lever.worth = 0.0
            return None
        lever.slope, lever.worth, lever.step = (
            max(gain, 1e-6) / step,
            max(gain, 1e-6) / dearer,
            _LONGEST_STEP,
        )
        return trial

    def _eased(self, lever: Lever, failing: Trial, passing: Trial) -> Trial:
        """Back towards a design that fails, while one that passes has room to spare."""
        for _ in range(3):
            after = passing.over()
            spans = [(over, after[key]) for key, over in failing.over().items() if over > 0]
            if max(under for _, under in spans) > -5 * _AIM:
                break
            share = max((over + _AIM) / (over - under) for over, under in spans)
            low, high = (each.moved.get(lever.path, 0.0) for each in (failing, passing))
            trial = self._trial({**passing.moved, lever.path: low + share * (high - low)}, failing)
            if not trial:
                break
            failing, passing = (failing, trial) if trial.passes else (trial, passing)
        return passing

    def _levers(self, now: Trial) -> Iterator[Lever]:
        design, flowsheet = now.design, now.design.problem.flowsheet
        terms = terms_in(design, flowsheet.leading)
        for limit in (each for each in now.limits if not each["met"]):
            unit, name = limit["path"].partition(".")[0], _measure(limit)
            own = terms_in(design, limit["condition"] or flowsheet.leading)
            if name not in ("flow", "temperature") and limit["measure"] in own:
                # A margin bites from where the steady design stands.
                used = design(own[limit["measure"]].node) / design(own[limit["path"]].node)
                lever = Lever(
                    f"{unit}.{MARGINS}.{name}",
                    f"Margin on the {limit['name'].lower()}",
                    (name,),
                    min(used, 1.0),
                    True,
                )
                lever.step = min(
                    max(now.over()[limit["path"], limit["condition"]], 0.05), _FIRST_STEP
                )
                yield lever
        for unit, kind in flowsheet.units.items():
            prefix = f"{unit}."
            picked = {p.removeprefix(prefix): word for p, word in flowsheet.options.items()}
            fields = {each.name: each.field for each in listing(kind, picked)}
            for name, helps in kind.safety_factors.items():
                part = f"{prefix}{name}".rpartition(".")[0]
                if name in fields and any(path.startswith(f"{part}.") for path in terms):
                    start = design(terms[prefix + name].node) if prefix + name in terms else 1.0
                    yield Lever(
                        prefix + name, fields[name].meaning.partition(";")[0], helps, start, False
                    )

    def _none_found(self, best: Trial) -> str:
        display, over = best.design.problem.flowsheet.display, best.over()
        worst = max(best.limits, key=lambda each: over[each["path"], each["condition"]])
        value, bound = (display.quantity_text(worst[key]) for key in ("value", "bound"))
        where = f" in {worst['condition']}" if worst["condition"] else ""
        return (
            f"no design that passes its simulation was found in {self.designs} tried: the nearest "
            f"gives {value} of {worst['measure']}{where}, against {bound}; add a "
            "process, or ease that limit"
        )

    def _account(self, first: Trial, best: Trial) -> Verification:
        before, after = (Summary(each.outcome) for each in (first, best))
        extra = {}
        for path in _COSTS:
            old, new = (each.model.terms[path] for each in (before, after))
            extra[path] = after.quantity(after.point(new.node) - before.point(old.node), new.unit)
        levers = ((self.levers[path], far) for path, far in best.moved.items())
        return {
            "passes": best.outcome.status == "optimal",
            "margins": [
                {"path": e.path, "value": e.typed(far), "meaning": e.meaning} for e, far in levers
            ],
            "extra": extra,
            "before": first.limits,
            "after": best.limits,
            "designs": self.designs,
        }
