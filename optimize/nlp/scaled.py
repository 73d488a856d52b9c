"""A program as solvers are given it, with every variable and row of order one."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .problem import Bounds, Problem
from .program import Program, Vector, ca
from .scaling import Scaling

# A size that costs nothing would drift upwards; this share of the cost per typical size holds it.
SIZE_PENALTY = 1e-8
# Under another objective most sizes cost all but nothing.
OFF_COST_PENALTY = 3e-7


class Statement(NamedTuple):
    """A program for a solver, as CasADi expressions in `x` and `p`.

    They only call the `Program`'s functions, so no derivative is worked out for it again.
    """

    x: Any
    p: Any
    objective: Any
    rows: Any
    gradient: Any
    jacobian: Any
    hessian: Callable[[Any, Any], Any]
    """The Lagrangian's upper triangle, given the objective's weight and the multipliers."""


def scaled(program: Program) -> Statement:
    """In scaled variables. The scales are parameters, so they can change freely."""
    call, count = program.functions, len(program.variables)
    shapes = {"p": program.p.numel(), "size": count, "row": program.rows.numel(), "objective": 1}
    p, size, per_row, per_cost = numbers = [ca.MX.sym(*each) for each in shapes.items()]
    z, penalties = ca.MX.sym("z", count), ca.DM(size_penalties(program))
    x = z * size

    def hessian(weight: Any, multipliers: Any) -> Any:
        return _times(size, call.hessian(x, p, weight * per_cost, multipliers * per_row), size)

    return Statement(
        z,
        ca.vertcat(*numbers),
        call.objective(x, p) * per_cost + ca.dot(penalties, z),
        call.rows(x, p) * per_row,
        call.gradient(x, p) * size * per_cost + penalties,
        _times(per_row, call.jacobian(x, p)[2], size),
        hessian,
    )


def _times(left: Any, matrix: Any, right: Any) -> Any:
    """A sparse matrix with each row times its entry of `left`, and each column that of `right`."""
    if not matrix.nnz():
        return matrix
    rows, columns = matrix.sparsity().get_triplet()
    return matrix * ca.sparsity_cast(left[rows, 0] * right[columns, 0], matrix.sparsity())


def scaled_numbers(problem: Problem, scaling: Scaling) -> Vector:
    """The parameters of a `scaled` program."""
    return np.concatenate([problem.p, scaling.x, 1 / scaling.rows, [1 / scaling.objective]])


def size_penalties(program: Program) -> Vector:
    """For each variable that is a size with no upper bound, and zero for the rest."""
    each = SIZE_PENALTY if program.model.seeks_least_cost else OFF_COST_PENALTY
    return np.array([v.term.role == "size" and v.high is None for v in program.variables]) * each


def row_limits(program: Program, scaling: Scaling) -> Bounds:
    return Bounds(
        np.where(scaling.constant, -np.inf, program.row_low),
        np.where(scaling.constant, np.inf, program.row_high),
    )
