"""A value set by its path, written into a case's plain data where a user would have typed it."""

from __future__ import annotations

from typing import Any

from ...cases.changes import change
from ...cases.document import from_python
from ...cases.reading.fields import RANGE_KEYS
from ...cases.reading.reader import KEYS
from ...cases.standards.files import EXTENDS
from ...errors import InputError, Place, suggest
from .drawing import Drawing
from .entries import REMOVED, by_path, items, mapping, put, with_section
from .structure import NAMED, Data, picked


def with_value(drawing: Drawing, path: str, value: Any) -> Data:
    keys = path.strip().split(".")
    if not all(keys):
        raise InputError(f'"{path}" is not a path; write it like reactor.mlss')
    if keys[0] in drawing.units and keys[1:]:
        units = drawing.data["units"]
        unit = put(_unabridged(drawing.units[keys[0]], keys[1:]), keys[1:], value)
        return with_section(drawing.data, "units", units | {keys[0]: unit})
    if keys[0] not in KEYS:
        remedy = suggest(keys[0], [*drawing.units, *KEYS])
        raise InputError(f'"{keys[0]}" is not a unit or section of the case; {remedy}')
    section, *inner = keys
    old = drawing.data.get(section)
    if section == "streams" and inner:
        return _with_amount(drawing, path, value)
    if section == "choices" and len(inner) == 1 and not isinstance(value, dict | list):
        return picked(drawing, inner[0], "" if value is REMOVED else value)
    if section in NAMED and inner[1:]:
        own = put(mapping(old).get(inner[0]), inner[1:], value, dotted=True)
        return with_section(drawing.data, section, mapping(old) | {inner[0]: own})
    if section == "standard" and not inner and isinstance(old, dict) and value is not REMOVED:
        inner = [EXTENDS]
    elif section == "constraints" and inner and isinstance(old, list):
        # A plain list stays one, and so keeps its comments.
        listed = (drawing.constraints | {inner[0]: value}).values()
        return with_section(
            drawing.data, section, [e for e in listed if e is not REMOVED] or REMOVED
        )
    elif section in ("standard", "constraints") and inner:
        node = from_python(None if value is REMOVED else value, Place("this field"))
        new = change(from_python(drawing.data, node.place), path, node).plain()[section]
        return with_section(drawing.data, section, new or REMOVED)
    new = put(old, inner, value, dotted=section == "uncertainty")
    return with_section(drawing.data, section, REMOVED if new == {} else new)


def in_scenario(drawing: Drawing, scenario: str, path: str, value: Any) -> Data:
    """To clear a value that only the case itself gives is to restore the default."""
    changes = by_path(drawing.data["scenarios"][scenario])
    if value is REMOVED and path.lower() not in changes:
        value = None
    return with_value(drawing, f"scenarios.{scenario}.{path}", value)


def _unabridged(unit: dict[str, Any], keys: list[str]) -> dict[str, Any]:
    """`aeration: surface` is short for its type, which setting another of its fields must keep."""
    given = by_path(unit)
    for at in range(1, len(keys)):
        word = given.get(".".join(keys[:at]).lower())
        if isinstance(word, str) and keys[at] not in RANGE_KEYS:
            unit = put(unit, keys[:at], {"type": word})
    return unit


def _with_amount(drawing: Drawing, path: str, value: Any) -> Data:
    steps = [step for step in drawing.steps if path.startswith(f"{step.path}.")]
    if not steps:
        raise InputError(f"{path} is on no stream of the case; draw the stream first")
    step = max(steps, key=lambda step: len(step.path))
    keys, fields = path.removeprefix(f"{step.path}.").split("."), drawing.amounts(step)
    if value is not REMOVED and (other := {"share": "flow", "flow": "share"}.get(keys[0])):
        fields = put(fields, [other], REMOVED)
    fields, entries, placed = put(fields, keys, value), [], False
    for entry in items(drawing.data.get("streams")):
        chains = list(mapping(entry) or [entry])
        own = next((chain for chain in chains if drawing.steps_of(chain)[:1] == [step]), None)
        if own is None or (placed and entry == own):
            entries.append(entry)
            continue
        amount = fields if fields and not placed else None
        entries.append(mapping(entry) | {own: amount} if amount or chains[1:] else own)
        placed = True
    entries += [{str(step): fields}] if fields and not placed else []
    return with_section(drawing.data, "streams", entries)
