"""Declarations as rows and text, for `plantopt units`, `standards` and the reference pages."""

from __future__ import annotations

import inspect
from collections.abc import Mapping
from typing import Any, NamedTuple

from ...flowsheet.contract.fields import (
    ASSUMED,
    Amount,
    Decision,
    Field,
    Input,
    Number,
    Option,
    Size,
)
from ...flowsheet.contract.listing import listing
from ...flowsheet.contract.unit import Declared, Unit, Uses
from ...flowsheet.costing.curve import Curve
from .layout import paragraph


class FieldRow(NamedTuple):
    name: str
    role: str
    default: str
    meaning: str
    source: str


def rows(kind: type[Declared], use: Uses[Any] | None = None) -> list[FieldRow]:
    """Every field, with those of the parts. A part of several kinds shows its default kind."""
    return [row_of(each.name, each.field) for each in listing(kind, use=use)]


def row_of(name: str, field: Field) -> FieldRow:
    if isinstance(field, Option):
        among = sorted(field.among, key=lambda word: word != field.default)
        words = among if 0 < len(among) <= 8 else [field.default]
        default = " | ".join(str(w).lower() if isinstance(w, bool) else str(w) for w in words)
        return FieldRow(name, "option", default, field.meaning, "")
    assert isinstance(field, Number)
    unit = f"[{field.unit}]" if field.unit else ""
    usual = _ends(*field.usual, "from", "to")
    meaning = f"{field.meaning}; {field.beyond} beyond its range" if field.beyond else field.meaning
    if field.in_peak:
        meaning += f"; in a short peak {', '.join(_ends(*field.in_peak, 'min', 'max')) or 'any'}"
    meaning += f"; usual {' '.join(usual)}" if usual else ""
    if isinstance(field, Input):
        default = f"required {unit}" if field.required else unit
        default = default if field.default is None else str(field.default)
        return FieldRow(name, "input", default.strip(), meaning, field.source)
    chosen = "size" if isinstance(field, Size) else "decision"
    role = chosen if isinstance(field, Decision) else "result"
    ends = _ends(field.min, field.max, "min", "max")
    if listed := getattr(field, "one_of", ()):
        ends = [f"{len(listed)} sizes, {listed[0]} to {listed[-1]}"]
    source = (field.source or ASSUMED) if ends or usual else field.source
    return FieldRow(name, role, ", ".join(ends) or unit, meaning, source)


def _ends(low: Amount | None, high: Amount | None, *words: str) -> list[str]:
    return [
        f"{word} {end}" for word, end in zip(words, (low, high), strict=True) if end is not None
    ]


def curve_text(curve: Curve) -> str:
    fixed = f"{curve.fixed:,g} + " if curve.fixed else ""
    size = f"({curve.unit})^{curve.exponent:g}" if curve.unit else "each"
    formula = f"{fixed}{curve.coefficient:,g} {size} USD of {curve.year}"
    return f"{formula}, {curve.basis}, {curve.life:g} years"


def describe(kind: type[Declared], curves: list[Curve], whole: bool = True) -> str:
    """A type's page for the terminal, `whole` or with its main fields alone.

    Sources are numbered, since many fields share one.
    """
    lines = [kind.type_name or kind.__name__.lower()]
    for text in inspect.cleandoc(kind.__doc__ or "").split("\n\n"):
        lines += paragraph(text, "  ")
    if issubclass(kind, Unit):
        ports = (("Inlets", kind.inlets), ("Outlets", kind.outlets))
        lines.append(
            "  " + " ".join(f"{side}: {', '.join(names) or 'none'}." for side, names in ports)
        )
    fields, sources = listing(kind), {}
    found = [row_of(each.name, each.field) for each in fields if whole or each.main]

    def cited(source: str) -> str:
        if source == ASSUMED:
            return " (assumed)"
        return f" ({sources.setdefault(source, len(sources) + 1)})" if source else ""

    for role in ("size", "decision", "option", "input", "result"):
        if group := [row for row in found if row.role == role]:
            lines += ["", f"{role.capitalize()}s"]
            width = min(46, max(len(f"{row.name}: {row.default}") for row in group))
            for row in group:
                head = f"  {row.name}: {row.default}".rstrip(": ").ljust(width + 2) + "  "
                lines += paragraph(row.meaning + cited(row.source), head, " " * (width + 4))
    if curves and whole:
        lines += ["", "Cost curves, which a case can change under costs"]
        lines += [f"  {c.name}: {curve_text(c)}{cited(c.source)}" for c in curves]
    if sources:
        lines += ["", "Sources"]
        lines += [line for text, n in sources.items() for line in paragraph(text, f"  ({n}) ")]
    if not whole:
        more = f"{len(fields) - len(found)} more fields{', and its cost curves' if curves else ''}"
        lines += ["", f"`plantopt units {lines[0]} --all` lists {more}."]
    return "\n".join(lines)


def describe_standard(standard: Mapping[str, Any]) -> str:
    """Its factors, defaults and rules, each under the name by which a case changes it."""

    def spelled(value: Any) -> str:
        if isinstance(value, Mapping):
            return ", ".join(f"{key} {spelled(each)}" for key, each in value.items())
        return ", ".join(map(spelled, value)) if isinstance(value, list) else str(value)

    lines = [str(standard["title"])]
    for section in ("factors", "defaults", "rules"):
        lines += ["", f"standard.{section}"]
        for name, entry in standard[section].items():
            entry = dict(entry) if isinstance(entry, Mapping) else {"value": entry}
            source, _ = entry.pop("source", ""), entry.pop("text", "")
            first = spelled(entry.pop("check", None) or entry.pop("value", ""))
            rest = (f"{key} {spelled(each)}" for key, each in entry.items())
            lines += paragraph("; ".join((first, *rest)), f"  {name}: ", " " * 6)
            lines += paragraph(f"({source})", " " * 6) if source else []
    unchecked = (line for text in standard["unchecked"] for line in paragraph(str(text), "  - "))
    return "\n".join((*lines, "", "Not checked", *unchecked))
