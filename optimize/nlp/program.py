"""A Pyomo model translated once to CasADi, with every number of the case left as a parameter."""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple, TypeVar

import casadi
import numpy as np
from numpy.typing import NDArray

from ...flowsheet.expression import ARITHMETIC, FUNCTIONS, Reader, literal
from ...flowsheet.maths import Expr
from ...flowsheet.model.model import Model, Relation

Vector = NDArray[np.float64]
T = TypeVar("T")
ca: Any = casadi
_LONG = 72

# `SX.binary` is several times faster than `casadi.plus`, which first tries every matrix type.
_PLUS, _TIMES, _OVER, _POWER = (
    functools.partial(ca.SX.binary, code) for code in (ca.OP_ADD, ca.OP_MUL, ca.OP_DIV, ca.OP_POW)
)
_OPERATIONS = {
    **ARITHMETIC,
    **{name: getattr(ca, name) for name in FUNCTIONS},
    "sum": lambda *terms: functools.reduce(_PLUS, terms),
    "times": _TIMES,
    "over": _OVER,
    "power": _POWER,
    "abs": ca.fabs,
    "max": lambda *terms: functools.reduce(ca.fmax, terms),
    "min": lambda *terms: functools.reduce(ca.fmin, terms),
    "if": ca.if_else,
}


def _stacked(entries: Iterable[Any]) -> Any:
    return ca.densify(ca.vertcat(ca.SX(0, 1), *entries))


def _jacobian(rows: Any, x: Any) -> Any:
    """One long row would make every column a sweep of its own, so those are swept by rows."""
    lengths = np.diff(ca.jacobian_sparsity(rows, x).T.colind())
    short, long = (np.flatnonzero(each).tolist() for each in (lengths <= _LONG, lengths > _LONG))
    if not (short and long):
        return ca.jacobian(rows, x)
    both = ca.vertcat(ca.jacobian(rows[short], x), ca.jacobian(rows[long], x))
    return both[np.argsort(short + long).tolist(), :]


class Compiled:
    """A CasADi function on NumPy vectors, called through its own buffers for speed."""

    def __init__(self, inputs: list[Any], outputs: list[Any]) -> None:
        self.function = ca.Function("f", inputs, outputs)
        self._buffer, self._run = self.function.buffer()
        self._inputs = [np.zeros(symbol.nnz()) for symbol in inputs]
        self._outputs = [np.zeros(self.function.nnz_out(at)) for at in range(len(outputs))]
        for at, array in enumerate(self._inputs):
            self._buffer.set_arg(at, array.data)
        for at, array in enumerate(self._outputs):
            self._buffer.set_res(at, array.data)

    def __call__(self, *arguments: Vector) -> list[Vector]:
        """The nonzero entries of each output."""
        for array, argument in zip(self._inputs, arguments, strict=True):
            array[:] = argument
        self._run()
        return [array.copy() for array in self._outputs]


class Functions(NamedTuple):
    """CasADi functions of `x` and `p`."""

    objective: Any
    rows: Any
    gradient: Any
    jacobian: Any
    """Gives both sides of each row before the rows' derivatives."""
    hessian: Any
    """The Lagrangian's upper triangle. It also takes the objective's weight and the multipliers."""


class Program:
    """Variables `x`, parameters `p`, the objective, and one row for each relation.

    Named expressions are substituted, so only decisions and true unknowns are variables.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self.variables = list(model.variables.values())
        self.x = ca.SX.sym("x", len(self.variables))
        self.p = ca.SX.sym("p", len(model.parameters))
        self.column = {id(each.term.node): at for at, each in enumerate(self.variables)}
        self.parameter = {id(each.node): at for at, each in enumerate(model.parameters)}

        self.read = read = self._translator()
        """Gives an expression in full. The objective and the rows stop at the model's cuts."""
        if model.cuts:
            read = self._translator(model.cuts)
        bounds = [read(relation.bound) for relation in model.relations]
        for at, cut in enumerate(model.cuts, len(bounds) - len(model.cuts)):
            bounds[at] = read.afresh(cut.bound)

        self.objective = ca.SX(read(model.objective))
        self.values = _stacked(read(relation.value) for relation in model.relations)
        self.right_sides = _stacked(bounds)
        self.rows = self.values - self.right_sides
        senses = np.array([relation.sense for relation in model.relations], dtype=str)
        self.limits = np.array([r.kind in ("limit", "constraint") for r in model.relations], bool)
        self.row_low = np.where(senses == "<=", -np.inf, 0.0)
        self.row_high = np.where(senses == ">=", np.inf, 0.0)

        watched = {id(e): e for e in model.expressions() if not isinstance(e, int | float | None)}
        self.slot = {key: at for at, key in enumerate(watched)}
        self.observe = Compiled([self.x, self.p], [self.vector(watched.values())])
        self.splits = [[self.column[id(v.term.node)] for v in split] for split in model.splits]
        """The columns of each split's free shares."""
        self._derived: dict[Hashable, Any] = {}

    def derived(self, make: Callable[..., T], *arguments: Hashable) -> T:
        """`make(program, *arguments)`, made once: a solver, the start rule, a study's columns."""
        if (make, arguments) not in self._derived:
            self._derived[make, arguments] = make(self, *arguments)
        return self._derived[make, arguments]

    def _translator(self, cuts: Iterable[Relation] = ()) -> Reader:
        def leaf(node: Expr) -> Any:
            number = literal(node)
            return read(node.expr) if number is None else number

        read = Reader(_OPERATIONS, leaf)
        for variable, symbol in zip(self.variables, self.x.elements(), strict=True):
            read.define(variable.term.node, symbol)
        for parameter, symbol in zip(self.model.parameters, self.p.elements(), strict=True):
            read.define(parameter.node, symbol)
        for cut in cuts:
            read.define(cut.bound, read(cut.value))
        # Reading the terms in the order they were made keeps the recursion shallow.
        for term in self.model.terms.values():
            read(term.node)
        return read

    def vector(self, expressions: Iterable[Expr]) -> Any:
        return _stacked(map(self.read, expressions))

    @functools.cached_property
    def jacobian(self) -> tuple[Compiled, NDArray[np.intp], NDArray[np.intp]]:
        """Both sides of each row and the rows' derivatives, with each one's row and column."""
        matrix = _jacobian(self.rows, self.x)
        rows, columns = (np.array(each, dtype=np.intp) for each in matrix.sparsity().get_triplet())
        return Compiled([self.x, self.p], [self.values, self.right_sides, matrix]), rows, columns

    @functools.cached_property
    def functions(self) -> Functions:
        """What every solver of this program calls, whatever its scales, slacks and options."""
        x, p, count = self.x, self.p, self.rows.numel()
        weight, multipliers = ca.SX.sym("weight"), ca.SX.sym("multipliers", count)
        lagrangian = weight * self.objective + ca.dot(multipliers, self.rows)
        hessian = ca.triu(ca.hessian(lagrangian, x)[0])
        return Functions(
            ca.Function("objective", [x, p], [self.objective]),
            ca.Function("rows", [x, p], [self.rows]),
            ca.Function("gradient", [x, p], [ca.densify(ca.gradient(self.objective, x))]),
            self.jacobian[0].function,
            ca.Function("hessian", [x, p, weight, multipliers], [hessian]),
        )

    @functools.cached_property
    def slopes(self) -> Compiled:
        """Gradients of the Lagrangian by `x` and by `p`, given the rows' multipliers."""
        multipliers = ca.SX.sym("multipliers", self.rows.numel())
        lagrangian = self.objective + ca.dot(multipliers, self.rows)
        gradient = ca.densify(ca.gradient(lagrangian, ca.vertcat(self.x, self.p)))
        count = len(self.variables)
        return Compiled([self.x, self.p, multipliers], [gradient[:count, 0], gradient[count:, 0]])
