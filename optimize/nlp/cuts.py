"""Variables for the wide expressions of a large plant, so that its matrices stay sparse.

Substitution keeps a program small. But a ratio or a power of a sum over the whole plant, such as
the strength of a joint outfall, would tie every variable to every other in the Hessian.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...flowsheet.expression import operation
from ...flowsheet.maths import Expr
from ...flowsheet.model.model import Model, Relation, Term, Variable

LARGE = 250
"""A model with no more variables than this is solved sooner as it stands."""
WIDE = 64
"""An expression of more variables than this is cut, if anything is nonlinear in it."""


def add_cuts(model: Model) -> None:
    """Give each wide expression a variable, and an equation that makes the two equal."""
    if len(model.variables) <= LARGE:
        return
    sides = (side for each in model.relations for side in (each.value, each.bound))
    parts = _parts_first(model, [model.objective, *sides])
    curved = _curved(parts)
    masks = {key: 1 << at for at, key in enumerate(model.variables)}
    for key, (node, own) in parts.items():
        for part in own:
            masks[key] = masks.get(key, 0) | masks[part]
        wide = key in curved and masks[key].bit_count() > WIDE
        if wide and operation(node) not in (None, "at_most", "below", "equals"):
            masks[key] = 1 << len(model.variables)
            _cut(model, node)


Parts = dict[int, tuple[Expr, list[int]]]


def _parts_first(model: Model, roots: Sequence[Expr]) -> Parts:
    """The nodes that depend on a variable, each with its parts that do, and after them."""
    found: Parts = {key: (each.term.node, []) for key, each in model.variables.items()}
    seen = set(found)

    def varies(node: Expr) -> bool:
        if id(node) not in seen:
            seen.add(id(node))
            nested = operation(node) or getattr(node, "is_named_expression_type", bool)()
            if nested and (own := [id(part) for part in node.args if varies(part)]):
                found[id(node)] = node, own
        return id(node) in found

    # Taking the terms in the order they were made keeps the recursion shallow.
    for node in (*(term.node for term in model.terms.values()), *roots):
        varies(node)
    used = set(map(id, roots))
    for key in reversed(found):
        used.update(found[key][1] if key in used else ())
    return {key: each for key, each in found.items() if key in used}


def _curved(parts: Parts) -> set[int]:
    """The nodes in which something above them is nonlinear."""
    curved: set[int] = set()
    for key, (node, own) in reversed(parts.items()):
        name = operation(node)
        scales = name == "times" or (name == "over" and own == [id(node.args[0])])
        linear = name in (None, "sum", "minus", "if") or (scales and len(own) == 1)
        if key in curved or not linear:
            curved.update(own)
    return curved


def _cut(model: Model, node: Expr) -> None:
    path, block = f"cuts.{len(model.cuts)}", model.block("streams", None)
    stand_in, about = block.unknowns[path], ("", "A wide expression", "", "streams", None)
    term = Term(path, stand_in, "step", "computed", *about)
    model.variables[id(stand_in)] = Variable(term, node, possible=(-math.inf, math.inf))
    # Like a recycle's, its equation belongs to the streams and never gives.
    relation = Relation(path, "equation", stand_in, "=", node, "", path, "", "streams", None)
    model.relations.append(relation)
    model.cuts.append(relation)
