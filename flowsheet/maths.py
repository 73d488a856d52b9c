"""Constants with units, and the functions that equations are written with.

Each function takes floats or Pyomo expressions. `pyomo.core.value` gives the number.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

import pyomo.core as pyo
from pyomo.core.expr.numeric_expr import DivisionExpression, MaxExpression, MinExpression
from pyomo.core.expr.numvalue import NumericValue

from .quantities.quantity import si, split

Expr = Any
"""A float or a Pyomo expression, in SI base units."""

exp: Any = pyo.exp
log: Any = pyo.log
log10: Any = pyo.log10
sqrt: Any = pyo.sqrt
sin: Any = pyo.sin
cos: Any = pyo.cos
ceil: Any = pyo.ceil
"""Round up. For outputs that are only reported: the solver cannot see through it."""


class ConstantNode(NumericValue):
    """A number that keeps its unit inside an expression, so that dimensions can be checked."""

    __slots__ = ("label", "text")

    def __init__(self, text: str, label: str = "") -> None:
        self.text = text
        self.label = label

    @property
    def unit(self) -> str:
        return split(self.text)[1]

    @property
    def value(self) -> float:
        return si(self.text)

    def __call__(self, exception: bool = True) -> float:
        return self.value

    def __str__(self) -> str:
        return self.label or self.text

    def getname(self, *args: Any, **kwargs: Any) -> str:
        return str(self)

    def is_fixed(self) -> Any:
        return True

    def is_potentially_variable(self) -> Any:
        return False

    def is_parameter_type(self) -> Any:
        return True

    def _compute_polynomial_degree(self, values: Any) -> Any:
        return 0


def Constant(text: str, label: str = "") -> Expr:  # noqa: N802 (reads as a declaration)
    """A physical constant or a correlation's reference value, such as `Constant("9.81 m/s2")`."""
    return ConstantNode(text, label)


def is_zero(term: Expr) -> bool:
    """Whether a term is zero whatever the case's numbers are."""
    return isinstance(term, int | float) and term == 0


def total(terms: Iterable[Expr]) -> Expr:
    """A sum that leaves out the terms that are always zero."""
    kept = [term for term in terms if not is_zero(term)]
    return sum(kept[1:], kept[0]) if kept else 0.0


def largest(*terms: Expr) -> Expr:
    """The exact maximum. It has a kink: keep it to inputs, starts and reported outputs."""
    return _extreme(max, MaxExpression, terms)


def smallest(*terms: Expr) -> Expr:
    """The exact minimum. It has a kink: keep it to inputs, starts and reported outputs."""
    return _extreme(min, MinExpression, terms)


def between(value: Expr, low: Expr, high: Expr) -> Expr:
    return smallest(largest(value, low), high)


def _extreme(of_numbers: Any, node: Any, terms: tuple[Expr, ...]) -> Expr:
    if len(terms) == 1:
        return terms[0]
    return of_numbers(terms) if all(isinstance(t, int | float) for t in terms) else node(terms)


def where(condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    """One of two values. It jumps: let the condition depend on inputs only."""
    if isinstance(condition, bool):
        return then if condition else otherwise
    return pyo.Expr_if(condition, then, otherwise)


class RoundedCorner(DivisionExpression):
    """A smooth maximum or minimum that knows it is one, so that it can be typeset as one."""

    __slots__ = ("function", "operands")
    function: str
    operands: tuple[Expr, ...]


def _corner(function: str, doubled: Expr, *operands: Expr) -> Expr:
    if not isinstance(doubled, NumericValue):
        return doubled / 2
    node = RoundedCorner((doubled, 2))
    node.function, node.operands = function, operands
    return node


def smooth_max(a: Expr, b: Expr, width: Expr) -> Expr:
    """The maximum with its corner rounded: `width / 2` too high at a tie, and less elsewhere."""
    return _corner("smooth_max", a + b + sqrt((a - b) ** 2 + width**2), a, b, width)


def smooth_min(a: Expr, b: Expr, width: Expr) -> Expr:
    """The minimum with its corner rounded: `width / 2` too low at a tie, and less elsewhere."""
    return _corner("smooth_min", a + b - sqrt((a - b) ** 2 + width**2), a, b, width)


def at_least_one(ratio: Expr) -> Expr:
    """The larger of 1 and a positive `ratio`, with the corner rounded: 4 % high at a tie.

    An amount over this, of its ratio to a cap, is the amount held below the cap.
    """
    return (1 + ratio**16) ** (1 / 16)


def down_to(amount: Expr, capacity: Expr, floor: Expr) -> Expr:
    """What a positive `capacity` removes of an `amount`, short of a `floor`; corners rounded."""
    removable = amount - floor * amount / sqrt(amount**2 + floor**2)
    # The corner shrinks with the lesser of the two, so that the result is never negative.
    corner = 0.015 * capacity * removable / sqrt(capacity**2 + removable**2)
    return smooth_min(capacity, removable, corner)


def switch(ratio: Expr, steepness: int) -> Expr:
    """A smooth step from 0 to 1 as a positive `ratio` passes 1."""
    return 1 - 1 / (1 + ratio**steepness)


def interpolate(x: Expr, table: Mapping[float, float]) -> Expr:
    """Straight lines through a table of plain numbers, level beyond its ends, corners rounded."""
    points = sorted(table.items())
    width = 0.01 * min(b[0] - a[0] for a, b in pairwise(points))
    slopes = [0.0, *((b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise(points)), 0.0]
    bends = zip(points, pairwise(slopes), strict=True)
    return points[0][1] + total(
        (after - before) * smooth_max(x - knot, 0, width) for (knot, _), (before, after) in bends
    )
