"""The program with slack on its rows, which minimizes by how much they are missed."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...flowsheet.maths import Expr
from ...flowsheet.model.model import Model, Relation, Sense, Variable
from ...progress import Progress
from ..nlp.problem import Bounds, Problem
from ..nlp.program import Program, Vector, ca
from ..nlp.scaled import Statement, scaled, scaled_numbers
from ..nlp.scaling import Scaling
from ..nlp.solution import Attempt
from ..solvers.ipopt import Nlp

LAWS = 3
# For each kind of row: the first tier in which it may give, and the price of its giving.
_TIERS = {
    "limit": (0, 1.0),
    "constraint": (0, 1.0),
    "rule": (1, 1.0),
    "criterion": (1, 1.0),
    "range": (1, 1.2),
    "duty": (1, 1.5),
    "setting": (2, 3.0),
    "equation": (LAWS, 10.0),
}
COST_WEIGHT = 1e-3
"""The cost breaks ties, so that a design which misses a limit is still the cheapest that does."""
_FIRST_WEIGHT = 0.1


def range_ends(model: Model, variable: Variable) -> list[Relation]:
    """The ends of a variable's design range, as relations."""
    term, ends = variable.term, []
    sides: dict[Sense, Expr] = {">=": variable.low, "<=": variable.high}
    for sense, node in sides.items():
        if end := model.term_of(node):
            about = (term.unit, end.path, end.source, term.owner, term.condition)
            ends.append(Relation(term.meaning, "range", term.node, sense, node, *about))
    return ends


def requirements(program: Program) -> list[Relation]:
    """All that a conflict can name: the model's relations, and then the ends of its ranges."""
    model = program.model
    return model.relations + [end for each in program.variables for end in range_ends(model, each)]


def _with_slack(plain: Statement, ranged: list[int]) -> Statement:
    """`ranged` has the variable of each end of a range."""
    own, count = plain.rows.numel(), plain.rows.numel() + len(ranged)
    up, down, prices = (ca.MX.sym(name, count) for name in ("up", "down", "prices"))
    ends, each = ca.MX.sym("ends", len(ranged)), ca.DM.eye(count)
    picked = ca.DM.eye(plain.x.numel())[ranged, :]

    def hessian(weight: Any, multipliers: Any) -> Any:
        curved = plain.hessian(COST_WEIGHT * weight, multipliers[:own, 0])
        return ca.diagcat(curved, ca.MX(2 * count, 2 * count))

    return Statement(
        ca.vertcat(plain.x, up, down),
        ca.vertcat(plain.p, ends, prices),
        COST_WEIGHT * plain.objective + ca.dot(prices, up + down),
        ca.vertcat(plain.rows, picked @ plain.x - ends) + up - down,
        ca.vertcat(COST_WEIGHT * plain.gradient, prices, prices),
        ca.horzcat(ca.vertcat(plain.jacobian, picked), each, -each),
        hessian,
    )


class Elastic:
    """Each row has a slack up and a slack down. Design ranges are rows too, after the model's."""

    def __init__(self, program: Program) -> None:
        model = program.model
        self.relations = program.derived(requirements)
        ranges = self.relations[len(model.relations) :]
        self.columns = np.array([program.column[id(end.value)] for end in ranges], dtype=np.intp)
        self.ends = np.array([program.parameter[id(end.bound)] for end in ranges], dtype=np.intp)
        self.price = np.array([_TIERS[each.kind][1] for each in self.relations])
        self.tier = np.array([_tier(model, each) for each in self.relations])
        senses = np.array([each.sense for each in self.relations], dtype=str)
        self.at_most, self.at_least = senses == "<=", senses == ">="

        self._nlp = Nlp(_with_slack(program.derived(scaled), self.columns.tolist()))

    def run(
        self,
        problem: Problem,
        tier: int,
        giving: NDArray[np.bool_],
        bounds: Bounds,
        x: Vector,
        scaling: Scaling,
        progress: Progress,
        like: Attempt | None,
    ) -> Attempt:
        """Only the rows that are `giving` have slack. The attempt is scaled, and covers the slacks
        and ranges as well. `like` is an earlier one in the same scales, to start from."""
        values, right_sides, _ = problem.program.jacobian[0](x, problem.p)
        ends, ranged = problem.p[self.ends], scaling.x[self.columns]
        values, right_sides = (
            np.concatenate([values, x[self.columns]]),
            np.concatenate([right_sides, ends]),
        )
        sizes = np.concatenate([scaling.rows, ranged])
        # A miss is priced as a share of its bound, as an engineer would state it.
        prices = self.price * np.clip(
            sizes / np.where(right_sides != 0, np.abs(right_sides), sizes), 1, 100
        )

        # In the first tier the ranges are the variables' bounds, and need no rows.
        idle = np.concatenate([scaling.constant, np.full(len(ends), tier == 0)])
        gives = giving & ~idle
        room = np.where(np.concatenate([gives & ~self.at_most, gives & ~self.at_least]), np.inf, 0)
        miss = np.nan_to_num((values - right_sides) / sizes)
        cold = np.concatenate([x / scaling.x, np.clip(np.concatenate([-miss, miss]), 0, room)])
        low = np.pad(bounds.low / scaling.x, (0, len(room)))
        limits = (
            Bounds(low, np.append(bounds.high / scaling.x, room)),
            Bounds(
                np.where(self.at_most | idle, -np.inf, 0), np.where(self.at_least | idle, np.inf, 0)
            ),
        )

        def run(option_set: str, start: Vector | Attempt, weight: float = COST_WEIGHT) -> Attempt:
            weighted = scaling._replace(objective=scaling.objective * COST_WEIGHT / weight)
            p = np.concatenate([scaled_numbers(problem, weighted), ends / ranged, prices])
            return self._nlp.run(option_set, start, p, *limits, progress)

        if like and (found := run("warm", like)).converged:
            return found
        # While the cost weighs next to nothing, the barrier drives the sizes far out and back.
        found = run("rough", cold, _FIRST_WEIGHT)
        found = run("onward", found) if found.converged else found
        return found if found.converged or found.infeasible else run("adaptive", cold)


def _tier(model: Model, relation: Relation) -> float:
    # A recycle's own equations and a split's sum never give: that would only lose mass.
    never = relation.owner == "streams" and relation.kind == "equation"
    # Nor does a need that a free quantity could simply meet: the miss belongs to what holds that.
    free = model.variables.get(id(relation.value)) if relation.sense == ">=" else None
    never |= bool(free and free.high is None and not free.one_of and free.possible[1] == np.inf)
    return np.inf if never else _TIERS[relation.kind][0]
