"""The solved expressions as plain data, from which calculation sheets are typeset."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...flowsheet.expression import FLOATS, Reader, literal, operation
from ...flowsheet.graph import Flowsheet
from ...flowsheet.maths import ConstantNode, Expr, RoundedCorner
from ...flowsheet.model.model import Model, Relation, Term
from ...flowsheet.quantities.quantity import split
from ...schema.result import Calculations, RelationStep, Symbol
from .summary import json_number

_NUMBERS = (int, float)


def calculations(model: Model, flowsheet: Flowsheet, values: Mapping[str, float]) -> Calculations:
    """`values` has every term's, in SI."""
    table = _NodeList(model, flowsheet, values)
    symbols = [table.symbol(term) for term in model.terms.values()]
    stated = model.relations[: len(model.relations) - len(model.cuts)]
    relations = [table.relation(relation) for relation in stated]
    return {"nodes": table.nodes, "symbols": symbols, "relations": relations}


class _NodeList:
    def __init__(self, model: Model, flowsheet: Flowsheet, values: Mapping[str, float]) -> None:
        self.model = model
        self.flowsheet = flowsheet
        self.values = values
        self.nodes: list[Any] = []
        self._index: dict[Any, int] = {}
        self._seen: dict[int, int] = {}
        self._number = Reader(FLOATS, lambda node: literal(node) or 0.0)
        self._symbols = {id(term.node): at for at, term in enumerate(model.terms.values())}
        for term in model.terms.values():
            self._number.define(term.node, values[term.path])

    def symbol(self, term: Term) -> Symbol:
        entry: Symbol = {
            "name": term.name,
            "owner": term.owner,
            "condition": term.condition,
            "value": json_number(self.values[term.path], term.unit),
            "unit": self.flowsheet.display.name(term.unit),
            "role": term.role,
            "origin": term.origin,
            "meaning": term.meaning_in(self.flowsheet),
            "source": term.source,
        }
        if term.node.is_named_expression_type():
            entry["equals"] = self.read(term.node.expr)
        return entry

    def relation(self, relation: Relation) -> RelationStep:
        return {
            "name": relation.name,
            "kind": relation.kind,
            "owner": relation.owner,
            "condition": relation.condition,
            "left": self.read(relation.value),
            "sense": relation.sense,
            "right": self.read(relation.bound),
            "unit": self.flowsheet.display.name(relation.unit),
            "source": relation.source,
        }

    def read(self, node: Expr) -> int:
        if (at := self._seen.get(id(node))) is None:
            if isinstance(node, _NUMBERS):
                return self._enter(float(node))
            at = self._seen[id(node)] = self._read(node)
        return at

    def _read(self, node: Expr) -> int:
        if id(node) in self._symbols:
            return self._enter(("symbol", self._symbols[id(node)]))
        if isinstance(node, ConstantNode):
            number, unit = split(node.text)
            return self._enter(("constant", number, unit, node.label))
        if isinstance(node, RoundedCorner):
            return self._enter((node.function, *map(self.read, node.operands)))
        name = operation(node)
        if name is None:
            return self._enter(literal(node) or 0.0)
        if name == "if":
            # Conditions depend on inputs only, so the sheet shows the branch that applies.
            condition, then, otherwise = node.args
            return self.read(then if self._number(condition) else otherwise)
        parts = [self.read(part) for part in node.args if id(part) not in self.model.perturbations]
        if name == "sum" and len(parts) < 2:
            return parts[0] if parts else self._enter(0.0)
        return self._enter((name, *parts))

    def _enter(self, entry: float | tuple[Any, ...]) -> int:
        if (at := self._index.setdefault(entry, len(self.nodes))) == len(self.nodes):
            self.nodes.append(list(entry) if isinstance(entry, tuple) else entry)
        return at
