"""One walk over Pyomo expression trees, for every reading of them: values, dimensions, CasADi."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, cast

from pyomo.core.expr import numeric_expr as numeric
from pyomo.core.expr import relational_expr as relational
from pyomo.core.expr.numvalue import NumericConstant

from .maths import ConstantNode, Expr
from .quantities.quantity import PLAIN, Dimension, conventional, measure

_NODES = (
    (numeric.SumExpression, "sum"),
    (numeric.NPV_SumExpression, "sum"),
    (numeric.ProductExpression, "times"),
    (numeric.DivisionExpression, "over"),
    (numeric.PowExpression, "power"),
    (numeric.NegationExpression, "minus"),
    (numeric.MaxExpression, "max"),
    (numeric.MinExpression, "min"),
    (numeric.Expr_ifExpression, "if"),
    (numeric.UnaryFunctionExpression, "function"),
    (relational.InequalityExpression, "at_most"),
    (relational.EqualityExpression, "equals"),
)

ARITHMETIC: dict[str, Callable[..., Any]] = {
    "sum": lambda *terms: functools.reduce(operator.add, terms),
    "times": operator.mul,
    "over": operator.truediv,
    "power": operator.pow,
    "minus": operator.neg,
    "abs": abs,
    "at_most": operator.le,
    "below": operator.lt,
    "equals": operator.eq,
}
"""The operations that any type with Python's operators shares."""

FUNCTIONS = ("exp", "log", "log10", "sqrt", "sin", "cos", "tan", "tanh", "atan", "ceil", "floor")

FLOATS: dict[str, Callable[..., Any]] = {
    **ARITHMETIC,
    **{name: getattr(math, name) for name in FUNCTIONS},
    "max": max,
    "min": min,
    "if": lambda condition, then, otherwise: then if condition else otherwise,
}


@functools.cache
def _operation_of(node_type: type) -> str | None:
    return next((name for base, name in _NODES if issubclass(node_type, base)), None)


def operation(node: Expr) -> str | None:
    """The name of a node's operation, or None for a number, variable or named expression."""
    name = _operation_of(type(node))
    if name == "function":
        return node.getname()
    return "below" if name == "at_most" and node.strict else name


def literal(node: Expr) -> float | None:
    """The value of a number or constant, or None for any other node."""
    constant: Any = node.value if isinstance(node, ConstantNode | NumericConstant) else node
    return float(constant) if isinstance(constant, int | float) else None


class Reader:
    """Reads expressions bottom up, once for each node however often it is shared.

    `operations` says what each operation makes of its arguments' readings. `leaf` reads numbers,
    parameters, variables and named expressions.
    """

    def __init__(
        self, operations: Mapping[str, Callable[..., Any]], leaf: Callable[[Expr], Any]
    ) -> None:
        self._operations = operations
        self._leaf = leaf
        self._readings: dict[int, Any] = {}
        # The nodes are kept so that their ids cannot be reused.
        self._nodes: list[Expr] = []

    def define(self, node: Expr, reading: Any) -> None:
        self._readings[id(node)] = reading
        self._nodes.append(node)

    def __call__(self, node: Expr) -> Any:
        if (key := id(node)) not in self._readings:
            self.define(node, self.afresh(node))
        return self._readings[key]

    def afresh(self, node: Expr) -> Any:
        """From the readings of its parts, whatever it has been defined as."""
        name = operation(node)
        return self._operations[name](*map(self, node.args)) if name else self._leaf(node)


class DimensionError(TypeError):
    """An expression adds or compares unlike quantities."""


def dimension(node: Expr, unit_of: Callable[[Expr], str | None]) -> Dimension | None:
    """An expression's dimension, given the units of its named quantities. Zero has any: None."""

    def alike(*found: Dimension | None) -> Dimension | None:
        kinds = {tuple(round(power, 9) for power in each) for each in found if each is not None}
        if len(kinds) > 1:
            names = sorted(conventional(each) or "a plain number" for each in kinds)
            raise DimensionError("it mixes " + " with ".join(names))
        return kinds.pop() if kinds else None

    def read(node: Expr) -> Dimension | None:
        if isinstance(node, int | float | NumericConstant):
            return PLAIN if literal(node) else None
        unit = node.unit if isinstance(node, ConstantNode) else unit_of(node)
        if unit is not None:
            return measure(unit).dimension
        name = operation(node)
        args: Sequence[Expr] = cast(Expr, node).args
        found = [read(arg) for arg in args]
        if name in ("times", "over"):
            a, b = found
            sign = 1 if name == "times" else -1
            return a and b and tuple(x + sign * y for x, y in zip(a, b, strict=True))
        if name in ("power", "sqrt"):
            power = 0.5 if name == "sqrt" else args[1]
            if isinstance(power, int | float):
                return found[0] and tuple(x * power for x in found[0])
        elif name not in FUNCTIONS:
            return alike(*found[1:] if name == "if" else found)
        return alike(PLAIN, *found)

    return alike(read(node))
