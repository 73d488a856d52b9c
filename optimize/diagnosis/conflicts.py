"""When no design is found: the least that would have to give, or the word that nothing need.

Rows may give in tiers, from those that are a matter of choice to the laws of the model. The
first tier that admits a design names the conflict.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...flowsheet.model.model import Relation
from ...progress import Progress
from ..nlp.problem import Bounds, Problem
from ..nlp.program import Vector
from ..nlp.scaling import Scaling, scale_at
from ..nlp.solution import TOLERANCE, Attempt, Solution
from ..solvers.integers import branch_and_bound
from ..start.estimates import scattered_start
from .elastic import COST_WEIGHT, LAWS, Elastic

_STRETCH = 10.0
_MORE_STARTS = 5
_MOST_HELD = 8
_SAME = 1e-4
_CLEAR = 0.1
"""A plant with one route that misses by this much is not saved by another start."""


class Diagnosis(NamedTuple):
    solution: Solution
    miss: float
    """The weighted sum of the misses, each as a share of its bound."""
    cost: float
    """As a share of the cost at the start."""
    broken: list[Relation]
    """Empty if a design exists after all."""
    holding: list[Relation]
    """What stops the broken ones from coming closer."""
    elastic: Attempt

    @property
    def objective(self) -> float:
        return self.miss + COST_WEIGHT * self.cost

    @property
    def x(self) -> Vector:
        return self.solution.x


def diagnose(
    problem: Problem, start: Vector, progress: Progress, explain: bool
) -> Diagnosis | None:
    """None means that the solver failed, and nothing is known. Unless it is to `explain` them, it
    stops once something is known to be missed, and so may name more than need be."""
    typical_cost = scale_at(problem, start).objective
    for tier in range(LAWS + 1):
        relaxer = _Relaxer(problem, tier, typical_cost, progress)
        if tier and not np.any(relaxer.elastic.tier == tier):
            continue
        bounds = _stretched(problem) if tier else problem.bounds
        best = _least_miss(relaxer, bounds, start, explain)
        if best and best.broken and not explain:
            return best
        if best and (best := _whole(relaxer, bounds, best)):
            return _fewest(relaxer, bounds, start, best) if explain else best
    return None


def _requirement(relation: Relation) -> tuple[str, str, str]:
    """What is the same of a relation in every condition."""
    return relation.owner, relation.name, relation.sense


def _fewest(relaxer: _Relaxer, bounds: Bounds, start: Vector, found: Diagnosis) -> Diagnosis:
    """Make each missed requirement hold in turn, the nearest first, if the rest can then give.

    The least sum of misses spreads them over requirements that could well be met.
    """
    miss, every = found.miss, list(map(_requirement, relaxer.elastic.relations))
    for held in list(dict.fromkeys(map(_requirement, reversed(found.broken))))[:_MOST_HELD]:
        missed = set(map(_requirement, found.broken))
        if held in missed and len(missed) > 1:
            relaxer.giving = np.array([each in missed and each != held for each in every])
            fewer = relaxer.relax(bounds, found.x, found) or relaxer.relax(bounds, start)
            if fewer and (fewer := _whole(relaxer, bounds, fewer)):
                found = fewer if held not in map(_requirement, fewer.broken) else found
    # Alternatives are ranked by how near they come, which the first measure tells better.
    return found._replace(miss=miss) if found.broken else found


def _least_miss(
    relaxer: _Relaxer, bounds: Bounds, start: Vector, explain: bool
) -> Diagnosis | None:
    """From several starts, until nothing is missed, two agree, or two more lead nowhere."""
    problem, best = relaxer.problem, None
    # With free splits two starts may well agree on the wrong local optimum.
    enough = 3 if problem.model.splits else 1
    agreeing = lost = 0
    for seed in range(_MORE_STARTS + 1):
        found = relaxer.relax(bounds, scattered_start(problem, seed - 1) if seed else start)
        if found and best and abs(found.objective - best.objective) <= _SAME:
            agreeing += 1
        elif found and (best is None or found.objective < best.objective):
            best, agreeing = found, 0
        lost += bool(best and not found)
        clear = best and best.miss > _CLEAR and not (explain or problem.model.splits)
        if (
            clear
            or agreeing >= enough
            or lost > enough
            or (not best.broken if best else relaxer.refusals > enough)
        ):
            break
    return best


class _Graded(NamedTuple):
    x: Vector
    objective: float
    found: Diagnosis


def _whole(relaxer: _Relaxer, bounds: Bounds, relaxed: Diagnosis) -> Diagnosis | None:
    """With whole counts. Misses are graded in coarse steps, so that the search ends at a tie."""
    step = max(0.005 * relaxed.miss, _SAME)

    def graded(found: Diagnosis) -> _Graded:
        return _Graded(found.x, round(found.miss / step) + bool(found.broken), found)

    def relax(bounds: Bounds, near: _Graded) -> _Graded | None:
        return graded(found) if (found := relaxer.relax(bounds, near.x, near.found)) else None

    best = branch_and_bound(relaxer.problem.program, bounds, graded(relaxed), relax).best
    return best and best.found


def _stretched(problem: Problem) -> Bounds:
    """Design ranges widened by a factor, as far as is physically possible."""
    low, high = problem.bounds.low.copy(), problem.bounds.high.copy()
    for at, variable in enumerate(problem.program.variables):
        if not variable.one_of:
            least, most = variable.possible
            low[at] = max(least, min(low[at] / _STRETCH, low[at]))
            high[at] = min(most, max(high[at] * _STRETCH, high[at]) or np.inf)
            low[at] = np.ceil(low[at]) if variable.integer else low[at]
    return Bounds(low, high)


class _Relaxer:
    def __init__(
        self, problem: Problem, tier: int, typical_cost: float, progress: Progress
    ) -> None:
        self.elastic = problem.program.derived(Elastic)
        self.progress = progress
        self.problem = problem
        self.tier = tier
        self.giving = self.elastic.tier <= tier
        self.typical_cost = typical_cost
        self.refusals = 0
        """How often the solver has found that even this much slack admits no point."""

    def relax(self, bounds: Bounds, x: Vector, near: Diagnosis | None = None) -> Diagnosis | None:
        found = self._relax(bounds, x, near)
        if found and found.broken:
            # A row that was flat at the start, as a count is at a vast dose, was left out.
            woken = found.solution.scaling.constant & ~scale_at(self.problem, found.x).constant
            if np.any(woken & (found.solution.margins < -TOLERANCE)):
                return self._relax(bounds, found.x)
        return found

    def _relax(self, bounds: Bounds, x: Vector, near: Diagnosis | None = None) -> Diagnosis | None:
        x = bounds.clip(x)
        if near:
            scaling, like = near.solution.scaling, near.elastic
        else:
            scaling, like = scale_at(self.problem, x)._replace(objective=self.typical_cost), None
        attempt = self.elastic.run(
            self.problem, self.tier, self.giving, bounds, x, scaling, self.progress, like
        )
        self.refusals += attempt.infeasible
        return self._read(bounds, attempt, scaling) if attempt.converged else None

    def _read(self, bounds: Bounds, attempt: Attempt, scaling: Scaling) -> Diagnosis | None:
        elastic, count = self.elastic, len(scaling.rows)
        x = bounds.clip(attempt.x[: len(scaling.x)] * scaling.x)
        multipliers = attempt.multipliers[:count] * scaling.objective / scaling.rows / COST_WEIGHT
        solution = Solution(
            self.problem, bounds, Attempt(x, multipliers, True, attempt.message), scaling
        )
        inward = np.where(elastic.at_most[count:], -1.0, 1.0)
        sizes = scaling.x[elastic.columns]
        inside = inward * (solution.x[elastic.columns] - self.problem.p[elastic.ends]) / sizes
        margins = np.concatenate([solution.margins, inside])
        broken = margins < -TOLERANCE
        allowed = self.giving | np.pad(scaling.constant, (0, len(sizes)))
        if np.any(broken & ~allowed) or np.any(np.isnan(margins)):
            return None
        # Beside a real miss, an interior point leaves others of the order of its own precision.
        if np.any(margins < -100 * _SAME):
            broken = margins < -_SAME
        strength = np.abs(attempt.multipliers)
        if self.tier == 0:
            pull = solution.bound_slopes[elastic.columns] * sizes / scaling.objective
            strength[count:] = inward * pull * COST_WEIGHT
        holding = ~broken & (strength > 5 * COST_WEIGHT) & (elastic.tier < LAWS)
        return Diagnosis(
            solution,
            float(elastic.price @ np.where(broken, -margins, 0.0)),
            solution.objective / self.typical_cost,
            [elastic.relations[at] for at in np.argsort(margins) if broken[at]],
            [elastic.relations[at] for at in np.argsort(-strength) if holding[at]],
            attempt,
        )
