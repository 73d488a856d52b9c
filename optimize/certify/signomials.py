"""A problem as sums of products of powers, which is the form that a global solver bounds best.

Every `Atom` is of order one, so the SI magnitudes end up in coefficients, where each row's own
size cancels them. Like terms are gathered and like factors cancel, so that fewer quantities
occur twice, which is what makes a bound by intervals loose.
"""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

from ...flowsheet.expression import FLOATS, Reader, literal, operation
from ...flowsheet.maths import Expr, RoundedCorner

Product = tuple[tuple[int, float], ...]
"""Atoms by number, each with its power. The empty product is one."""
Sum = dict[Product, float]
"""Products with their coefficients."""

_CANCELLED = 1e-13


@dataclass
class Atom:
    """A variable, or the result of an operation on sums. `value` is its value at the start."""

    kind: str
    value: float
    arguments: tuple[Sum, ...] = ()
    low: float = -math.inf
    high: float = math.inf


def constant(number: float) -> Sum:
    return {(): number} if number else {}


def number_in(terms: Sum) -> float | None:
    return None if any(terms) else terms.get((), 0.0)


def scaled(terms: Sum, factor: float) -> Sum:
    return {product: factor * each for product, each in terms.items() if factor}


def added(*parts: Sum) -> Sum:
    whole: Sum = {}
    for product, each in (term for part in parts for term in part.items()):
        whole[product] = whole.get(product, 0.0) + each
        if abs(whole[product]) <= _CANCELLED * abs(each):
            del whole[product]
    return whole


def less(a: Sum, b: Sum) -> Sum:
    return added(a, scaled(b, -1.0))


def joined(*products: Product) -> Product:
    powers: dict[int, float] = {}
    for atom, power in (factor for product in products for factor in product):
        powers[atom] = round(powers.get(atom, 0.0) + power, 12)
    return tuple(sorted(factor for factor in powers.items() if factor[1]))


class Algebra(Reader):
    """Reads Pyomo expressions as sums. Define each variable and parameter first."""

    def __init__(self) -> None:
        self.atoms: list[Atom] = []
        self._numbers: dict[Hashable, int] = {}
        rules: dict[str, Callable[..., Sum]] = {
            "sum": self.sum,
            "minus": lambda a: scaled(a, -1.0),
            "times": self.times,
            "over": lambda a, b: self.times(a, self.power(b, constant(-1.0))),
            "power": self.power,
            "sqrt": lambda a: self.power(a, constant(0.5)),
            "exp": self.exp,
            "log": self.log,
            "log10": lambda a: scaled(self.log(a), 1 / math.log(10)),
            "abs": lambda a: self.largest(a, scaled(a, -1.0)),
            "max": lambda *terms: functools.reduce(self.largest, terms),
            "min": lambda *terms: functools.reduce(self.smallest, terms),
        }
        operations = {name: self._folding(name, rules.get(name)) for name in FLOATS}
        super().__init__(operations, self._read_leaf)

    def _read_leaf(self, node: Expr) -> Sum:
        number = literal(node)
        return self(node.expr) if number is None else constant(number)

    def __call__(self, node: Expr) -> Any:
        if id(node) not in self._readings:
            if isinstance(node, RoundedCorner):
                extreme = self.largest if node.function == "smooth_max" else self.smallest
                self.define(node, extreme(*map(self, node.operands)))
            elif operation(node) == "if":
                # A branch that is not taken may be undefined, so it is never read.
                holds = number_in(self(node.args[0]))
                taken = self.anything() if holds is None else self(node.args[1 if holds else 2])
                self.define(node, taken)
            elif (steep := _steep_step(node)) and any(self(steep[0])):
                self.define(node, self.step(self(steep[0]), steep[1]))
        return super().__call__(node)

    def _folding(self, name: str, rule: Callable[..., Sum] | None) -> Callable[..., Sum]:
        def apply(*arguments: Sum) -> Sum:
            numbers = [number_in(argument) for argument in arguments]
            if None not in numbers:
                return constant(float(FLOATS[name](*numbers)))
            return rule(*arguments) if rule else self.anything()

        return apply

    def anything(self) -> Sum:
        """What has no rule may take any value, which loosens the bound but keeps it true."""
        return self.variable(0.0, 1.0, -math.inf, math.inf)

    def variable(self, value: float, size: float, low: float, high: float) -> Sum:
        self.atoms.append(Atom("variable", value / size, (), low / size, high / size))
        return {((len(self.atoms) - 1, 1.0),): size}

    def _atom(self, kind: str, value: float, *arguments: Sum, low: float = -math.inf) -> Product:
        rounded = (frozenset((p, f"{c:.12g}") for p, c in each.items()) for each in arguments)
        at = self._numbers.setdefault((kind, *rounded), len(self.atoms))
        if at == len(self.atoms):
            self.atoms.append(Atom(kind, value, arguments))
        self.atoms[at].low = max(self.atoms[at].low, low)
        return ((at, 1.0),)

    def value_of(self, product: Product) -> float:
        """At the start, or else one if it is undefined there."""
        try:
            return math.prod(math.pow(self.atoms[at].value, power) for at, power in product)
        except (ValueError, OverflowError):
            return 1.0

    def value(self, terms: Sum) -> float:
        return sum(each * self.value_of(product) for product, each in terms.items())

    def size(self, terms: Sum) -> float:
        """A sum's value, unless that is small only because its terms cancel or vanish."""
        return max(abs(self.value(terms)), 1e-2 * max(map(abs, terms.values()), default=1.0))

    def positive(self, terms: Sum) -> bool:
        """Whether a sum is plainly never below zero."""
        factors = (factor for product in terms for factor in product)
        signs = (self.atoms[at].low >= 0 or power % 2 == 0 for at, power in factors)
        return all(each > 0 for each in terms.values()) and all(signs)

    def single(self, terms: Sum, positive: bool = False) -> tuple[Product, float]:
        """A sum as one term. If `positive`, its use shows that it is not below zero."""
        if len(terms) == 1:
            ((product, each),) = terms.items()
            if not positive or (each > 0 and all(self.atoms[at].low >= 0 for at, _ in product)):
                return product, each
        size, low = self.size(terms), 0.0 if positive or self.positive(terms) else -math.inf
        return self._atom("sum", self.value(terms) / size, scaled(terms, 1 / size), low=low), size

    def sum(self, *parts: Sum) -> Sum:
        """With a long factor that every term has taken out, as in the solids of a waste stream."""
        terms = added(*parts)
        common = set.intersection(*map(set, terms)) if len(terms) > 1 else set()
        if len(common) < 2:
            return terms
        rests = ((tuple(f for f in product if f not in common), c) for product, c in terms.items())
        spelt = (
            scaled(self._spelt(rest[0][0]), c) if len(rest) == 1 and rest[0][1] == 1 else {rest: c}
            for rest, c in rests
        )
        return self.times({tuple(sorted(common)): 1.0}, added(*spelt))

    def times(self, a: Sum, b: Sum) -> Sum:
        for one, other in ((a, b), (b, a)):
            if (number := number_in(one)) is not None:
                return scaled(other, number)
        for one, other in ((a, b), (b, a)):
            # Multiplied out, a factor that both have can cancel.
            own = {at for product in one for at, _ in product}
            if len(one) == 1 and len(other) == 2 and any(at in own for p in other for at, _ in p):
                return added(*(self.times(one, {p: c}) for p, c in other.items()))
        (first, x), (second, y) = self.single(a), self.single(b)
        return scaled(self._divided_out(joined(first, second)), x * y)

    def _divided_out(self, product: Product) -> Sum:
        """With `x / (k + x)` as `1 - k / (k + x)`, in which `x` occurs once."""
        for under, down in product:
            whole = self._spelt(under)
            lead = next(term for term in whole if term)
            if down == -1 and set(whole) == {lead, ()} and set(lead) <= set(product):
                rest = tuple(f for f in product if f not in lead and f[0] != under)
                ratio = {(): 1 / whole[lead], ((under, -1.0),): -whole[()] / whole[lead]}
                return self.times({rest: 1.0}, ratio)
        for (top, up), (under, down) in itertools.permutations(product, 2):
            if (up, down) != (1, -1) or self.atoms[under].kind != "sum":
                continue
            over, whole = self._spelt(top), self._spelt(under)
            lead = next(term for term in whole if term)
            share = over.get(lead, 0.0) / whole[lead]
            if share and (left := number_in(less(over, scaled(whole, share)))) is not None:
                rest = tuple(factor for factor in product if factor[0] not in (top, under))
                return self.times(
                    {rest: 1.0}, added(constant(share), scaled({((under, -1.0),): 1.0}, left))
                )
        return {product: 1.0}

    def _spelt(self, at: int) -> Sum:
        atom = self.atoms[at]
        return atom.arguments[0] if atom.kind == "sum" else {((at, 1.0),): 1.0}

    def power(self, base: Sum, exponent: Sum) -> Sum:
        if (power := number_in(exponent)) is None:
            return self.exp(self.times(exponent, self.log(base)))
        if (number := number_in(base)) is not None:
            return constant(number**power)
        if power == 1:
            return base
        if power == 0.5 and len(base) == 2 and base.get((), 0) > 0:
            squared, each = next(term for term in base.items() if term[0])
            root = {tuple((at, own / 2) for at, own in squared): math.sqrt(abs(each))}
            if each > 0 and all(self.atoms[at].low >= 0 for at, _ in squared):
                return self._extreme("hypot", math.hypot, root, constant(math.sqrt(base[()])))
        product, each = self.single(base, positive=not power.is_integer())
        return {joined(tuple((at, own * power) for at, own in product)): each**power}

    def exp(self, terms: Sum) -> Sum:
        middle = self.value(terms)
        return {self._atom("exp", 1.0, less(terms, constant(middle)), low=0.0): math.exp(middle)}

    def log(self, terms: Sum) -> Sum:
        if (number := number_in(terms)) is not None:
            return constant(math.log(number))
        product, each = self.single(terms, positive=True)
        value = math.log(self.value_of(product) or 1.0)
        return added({self._atom("log", value, {product: 1.0}): 1.0}, constant(math.log(each)))

    def largest(self, a: Sum, b: Sum, width: Sum | None = None) -> Sum:
        """The maximum, with its corner rounded over `width` if one is given."""
        return self._extreme("max", _rounded_max, a, b, width or {})

    def _extreme(self, kind: str, function: Callable[..., float], *parts: Sum) -> Sum:
        value = function(*map(self.value, parts))
        if not any(any(part) for part in parts):
            return constant(value)
        size = max(self.size(part) for part in parts if part)
        low = 0.0 if any(map(self.positive, parts[:2])) else -math.inf
        arguments = (scaled(part, 1 / size) for part in parts)
        return {self._atom(kind, value / size, *arguments, low=low): size}

    def smallest(self, a: Sum, b: Sum, width: Sum | None = None) -> Sum:
        return scaled(self.largest(scaled(a, -1.0), scaled(b, -1.0), width), -1.0)

    def step(self, ratio: Sum, steepness: float) -> Sum:
        """`1 / (1 + ratio ** steepness)`, from powers of numbers that never pass one."""
        one, inverse = constant(1.0), constant(-1.0)
        halves = []
        for share in (self.smallest(ratio, one), self.power(self.largest(ratio, one), inverse)):
            # Not scaled to its value at the start, which the power would blow up.
            ((at, _),) = self._atom("sum", self.value(share), share, low=0.0)
            self.atoms[at].high = 1.0
            halves.append(self.power({(): 1.0, ((at, steepness),): 1.0}, inverse))
        return added(less(*halves), constant(0.5))


def _rounded_max(a: float, b: float, width: float) -> float:
    return (a + b + math.hypot(a - b, width)) / 2


def _steep_step(node: Expr) -> tuple[Expr, float] | None:
    """The ratio and steepness in `maths.switch`, whose power would swamp a solver's precision."""
    if operation(node) == "over" and literal(node.args[0]) == 1:
        under = node.args[1]
        if operation(under) == "sum" and len(under.args) == 2:
            for one, raised in (under.args, under.args[::-1]):
                if literal(one) == 1 and operation(raised) == "power":
                    steepness = literal(raised.args[1]) or 0.0
                    return (raised.args[0], steepness) if steepness > 2 else None
    return None
