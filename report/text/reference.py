"""The unit reference as Markdown, made from the declarations."""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ...flowsheet.contract.fields import ASSUMED, Field
from ...flowsheet.contract.listing import is_listed
from ...flowsheet.contract.unit import Declared, Unit, Uses, fields_of
from ...flowsheet.costing.curve import Curve
from .declarations import FieldRow, curve_text, row_of

_PREFACE = """\
# Unit reference

<!-- Made by `python -m plantopt.cli.reference docs/units.md`. Edit the declarations. -->

A field's path is its unit's name and its own, as in `reactor.mlss`. A part's fields are one level
down, as in `reactor.aeration.alpha`. `plantopt units TYPE` prints a type with all its parts.

| Role | A case may |
|---|---|
| input | Give a value, or free it with a range |
| size | Fix or bound it; it is the same in every condition |
| decision | Fix or bound it; it is chosen in each condition |
| result | Fix or bound it; a default range is a design criterion |
| option | Pick a word; the first is the default |

A default or range that is marked assumed has no source. A unit in brackets means no default.
"""
_ROLES = ("size", "decision", "option", "input", "part", "result")
Kinds = Mapping[str, type[Declared]]


def reference(types: Kinds, sections: Kinds, curves: Mapping[str, Curve]) -> str:
    return "\n".join(_Reference(types).lines(sections, curves)) + "\n"


def _cell(text: str) -> str:
    return re.sub(r"([|<*])", r"\\\1", " ".join(text.split()))


def _table(columns: tuple[str, ...], rows: list[tuple[str, ...]]) -> Iterator[str]:
    for row in (columns, ("---",) * len(columns), *rows) if rows else ():
        yield f"| {' | '.join(row)} |"
    yield from [""] if rows else []


class _Reference:
    def __init__(self, types: Kinds) -> None:
        self.types = types
        self.parts: dict[type[Declared], None] = {}
        self.sources: dict[str, int] = {}
        self.common = Unit.declare(())

    def lines(self, sections: Kinds, curves: Mapping[str, Curve]) -> Iterator[str]:
        yield _PREFACE
        index = [(f"[`{name}`](#{name})", _cell(k.summary())) for name, k in self.types.items()]
        yield from _table(("Type", "What it is"), index)
        yield "## The whole plant\n"
        for name, kind in sections.items():
            yield from self.page(name, kind)
        yield "## Units\n\nA unit with an inlet and an outlet also has these fields.\n"
        yield from self.fields(self.common)
        for name, kind in self.types.items():
            yield from self.page(name, kind)
        yield "## Parts\n"
        done: set[type[Declared]] = set()
        while waiting := sorted(
            self.parts.keys() - done, key=lambda p: (p.case_name(), p.__module__)
        ):
            for part in waiting:
                done.add(part)
                yield from self.page(f"{part.case_name()} part", part)
        yield "## Cost curves\n\nA case can change any of them: see [Costs](costs.md).\n"
        rows = [
            (
                f"`{name}`",
                _cell(curve_text(c)),
                " to ".join(end or "any" for end in c.valid),
                self.cite(c.source),
            )
            for name, c in sorted(curves.items())
        ]
        yield from _table(("Curve", "Cost of one", "Range", "Source"), rows)
        yield "## Sources\n"
        yield from (f"{number}. {_cell(text)}" for text, number in self.sources.items())

    def cite(self, source: str) -> str:
        if source.startswith(ASSUMED) or not source:
            return _cell(source)
        return f"({self.sources.setdefault(source, len(self.sources) + 1)})"

    def page(self, title: str, kind: type[Declared]) -> Iterator[str]:
        yield f"### {title}\n\n{inspect.cleandoc(kind.__doc__ or '')}\n"
        fields = fields_of(kind)
        if issubclass(kind, Unit):
            ports = (("Inlets", kind.inlets), ("Outlets", kind.outlets))
            sides = (
                f"{side}: {', '.join(f'`{n}`' for n in names) or 'none'}." for side, names in ports
            )
            yield " ".join(sides) + "\n"
            fields = {n: f for n, f in fields.items() if not self.is_common(n, f)}
        yield from self.fields(fields)
        if kind.curves:
            yield f"Cost curves: {', '.join(f'`{curve.name}`' for curve in kind.curves)}.\n"

    def is_common(self, name: str, field: Field) -> bool:
        shared = self.common.get(name)
        return (
            bool(shared)
            and not isinstance(field, Uses)
            and row_of(name, field) == row_of(name, shared)
        )

    def fields(self, fields: Mapping[str, Field]) -> Iterator[str]:
        found = [
            self.part(n, f) if isinstance(f, Uses) else row_of(n, f)
            for n, f in fields.items()
            if is_listed(n, f)
        ]
        rows = [
            (f"`{r.name}`", r.role, _cell(r.default), _cell(r.meaning), self.cite(r.source))
            for r in sorted(found, key=lambda row: _ROLES.index(row.role))
        ]
        return _table(("Field", "Role", "Default", "Meaning", "Source"), rows)

    def part(self, name: str, use: Uses[Any]) -> FieldRow:
        kinds = use.variants().values()
        kinds = sorted(kinds, key=lambda k: (k.type_name != use.default, k.type_name)) or [use.part]
        self.parts |= dict.fromkeys(kinds)
        links = " | ".join(f"[{kind.case_name()}](#{kind.case_name()}-part)" for kind in kinds)
        changed = ", ".join(f"`{key}` {value}" for key, value in use.defaults.items())
        return FieldRow(
            name, "part", links + (f", with {changed}" if changed else ""), use.meaning, ""
        )
