"""Changes to a case that might end its conflicts, the least first. None has been tried yet."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...flowsheet.contract.fields import Option
from ...flowsheet.contract.unit import fields_of
from ...flowsheet.model.model import Relation
from ...flowsheet.quantities.display import figure
from ...flowsheet.quantities.quantity import from_si
from ..nlp.problem import Point

_MOST_FREED = 3


class Remedy(NamedTuple):
    """A value as a user would type it."""

    path: str
    value: str

    def __str__(self) -> str:
        return f"set {self.path} to {self.value}"

    @staticmethod
    def read(text: str) -> Remedy:
        """From a conflict's `mend`."""
        return Remedy(*text.removeprefix("set ").split(" to ", 1))


def candidates(point: Point, broken: Sequence[Relation]) -> Iterator[list[Remedy]]:
    """Lists with a remedy for each conflict, to be applied together."""
    for room in (0.0, 0.03):
        eased = [_eased(point, relation, room) for relation in broken]
        if all(eased):
            # The worst miss comes first, and its value serves the same path in every condition.
            first = {each.path: each for each in reversed(eased) if each}
            yield [first[each.path] for each in eased if each]
    flowsheet, owners = point.problem.flowsheet, dict.fromkeys(each.owner for each in broken)
    for owner in (owner for owner in owners if owner in flowsheet.units):
        for name, field in fields_of(flowsheet.units[owner]).items():
            if isinstance(field, Option) and isinstance(field.default, bool) and name != "existing":
                now = flowsheet.options.get(f"{owner}.{name}", field.default)
                yield [Remedy(f"{owner}.{name}", str(not now).lower())] * len(broken)
    fixed = [
        term.path
        for term in point.problem.model.terms.values()
        if term.owner in owners and term.role in ("size", "decision", "output")
        if (setting := flowsheet.settings.get(term.path)) and setting.value is not None
    ]
    for path in fixed[:_MOST_FREED]:
        yield [Remedy(path, "{}")] * len(broken)


def _eased(point: Point, relation: Relation, room: float) -> Remedy | None:
    """The input that holds a relation, at the value reached, rounded to the side that is met."""
    model, display = point.problem.model, point.problem.flowsheet.display
    bound, value = model.term_of(relation.bound), model.term_of(relation.value)
    if value and value.declared and value.declared.beyond:
        return None  # To move the edge of what can work is no remedy, though a user may do it.
    # A size that the case has typed gives way before a standard does.
    typed = value and value.origin == "given" and relation.sense != "="
    if (
        bound
        and (bound.role == "input" or relation.kind == "setting")
        and not (typed and relation.kind == "rule")
    ):
        path = value.path if value and relation.kind == "setting" else relation.path
        reached, up = point(relation.shown), {"<=": True, ">=": False}.get(relation.sense)
    elif value and typed:
        path, reached, up = value.path, point(relation.bound), relation.sense == ">="
    else:
        return None
    number, unit = display.convert(from_si(reached, relation.unit), display.name(relation.unit))
    if not math.isfinite(number):
        return None
    if number and up is not None:
        number += abs(number) * (room if up else -room)
        step = 10 ** (math.floor(math.log10(abs(number))) - 2)
        number = step * (math.ceil if up else math.floor)(number / step)
    return Remedy(path, f"{figure(number, 4)} {unit}".strip())
