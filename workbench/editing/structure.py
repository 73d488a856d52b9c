"""What is drawn on the canvas, as changes to a case's plain data: units, streams and choices."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ...cases.choices import ABSENT, BUILT, PICK
from ...cases.document import Node
from ...cases.reading.names import check_name
from ...cases.reading.reader import RESERVED
from ...errors import InputError, Place
from .drawing import Drawing, Step
from .entries import REMOVED, items, mapping, put, with_section

Data = dict[str, Any]
_PATH = re.compile(r"[^\W\d]\w*(?:-\w+)*(?:\.\w+(?:-[^\W\d]\w*)*)+")
NAMED = ("conditions", "stages", "scenarios")
"""The sections that hold changes by path, under names of the user's own."""


def free_name(drawing: Drawing, kind: str) -> str:
    stem = "effluent" if drawing.library.types[kind].is_effluent else kind
    names = itertools.chain([stem], (f"{stem}_{number}" for number in itertools.count(2)))
    return next(name for name in names if name not in (*drawing.units, *RESERVED))


def added(drawing: Drawing, name: str, kind: str, into: Step | None = None) -> Data:
    """With a new unit, which may be put `into` a stream."""
    units = mapping(drawing.data.get("units")) | {name: {"type": kind}}
    data = with_section(drawing.data, "units", units)
    data = with_section(data, "streams", data.get("streams") or [])
    if into is None:
        return data
    halves = [Step(into.start, name), Step(name, into.end)]
    data = _with_steps(Drawing(data), lambda step: halves if step == into else [step])
    old, new = f"{into.path}.", f"{halves[0].path}."
    return _with_paths(data, lambda path: path.replace(old, new))


def connected(drawing: Drawing, step: Step) -> Data:
    """A chain that ends where the stream starts is carried on."""
    start, end = step.units
    if step.start not in drawing.ports(start, "outlets") or (
        step.end not in drawing.ports(end, "inlets")
    ):
        raise InputError("a stream runs from an outlet to an inlet; pick one of each")
    if start == end:
        raise InputError("a stream cannot return to its own unit; lead it to another")
    entries = list(items(drawing.data.get("streams")))
    if step not in drawing.steps:
        ends = {s[-1].end: at for at, e in enumerate(entries) if (s := drawing.steps_of(e))}
        if (at := ends.get(step.start)) is not None and step.start == start:
            entries[at] = f"{entries[at]} -> {step.end}"
        else:
            entries.append(str(step))
    return with_section(drawing.data, "streams", entries)


def disconnected(drawing: Drawing, gone: Step) -> Data:
    data = _with_steps(drawing, lambda step: [] if step == gone else [step])
    return _with_paths(data, lambda path: None if path.startswith(f"{gone.path}.") else path)


def _with_steps(drawing: Drawing, becomes: Callable[[Step], Sequence[Step]]) -> Data:
    """Only the chains that change are written anew. An amount stays with the first step."""

    def rechained(chain: Any, amount: Any) -> Iterator[Any]:
        old = drawing.steps_of(chain)
        new = [each for step in old for each in becomes(step)]
        for at, text in enumerate([chain] if new == old else _chains(new)):
            first = not at and (new == old or becomes(old[0]))
            yield {text: amount} if first and amount is not REMOVED else text

    entries = []
    for entry in items(drawing.data.get("streams")):
        chains = entry.items() if isinstance(entry, dict) else [(entry, REMOVED)]
        made = [each for chain, amount in chains for each in rechained(chain, amount)]
        entries += [entry] if made == [{k: v} for k, v in mapping(entry).items()] != [] else made
    return with_section(drawing.data, "streams", entries)


def _chains(steps: Sequence[Step]) -> list[str]:
    chains: list[list[str]] = []
    for step in steps:
        unit, last = step.units[0], chains[-1][-1] if chains else ""
        if last == unit:
            chains[-1][-1:] = step
        elif step.start == unit == last.partition(".")[0]:
            chains[-1].append(step.end)
        else:
            chains.append(list(step))
    return [" -> ".join(chain) for chain in chains]


def removed(drawing: Drawing, unit: str) -> Data:
    """Without a unit, its streams, and whatever was set for it elsewhere."""
    drawing = Drawing(marked(drawing, unit, ""))
    data = dict(drawing.data)
    if not drawing.is_brief:
        data = _with_steps(drawing, lambda step: [] if unit in step.units else [step])
    data["units"] = {name: entry for name, entry in data["units"].items() if name != unit}
    return _with_paths(data, lambda path: None if _renamed(path, unit, "") != path else path)


def renamed(drawing: Drawing, old: str, new: str) -> Data:
    check_name(new, Node(new, Place("name")), "", RESERVED | frozenset(drawing.units))
    word = re.compile(rf"(?<![\w.])(?<!\w-){re.escape(old)}(?!\w|-\w)")

    def named(entry: Any) -> Any:
        """Where units are named: in streams and choices. A dotted key there is a path."""
        if isinstance(entry, dict):
            return {named(k): v if "." in k or ">" in k else named(v) for k, v in entry.items()}
        if isinstance(entry, list):
            return list(map(named, entry))
        return word.sub(new, entry) if isinstance(entry, str) else entry

    def formulas(entry: Any) -> Any:
        if isinstance(entry, dict):
            return {key: formulas(each) for key, each in entry.items()}
        if isinstance(entry, list):
            return list(map(formulas, entry))
        return entry and _PATH.sub(lambda path: _renamed(path[0], old, new), entry)

    def value_at(path: str, value: Any) -> Any:
        section = path.partition(".")[0]
        if section in ("constraints", "objective"):
            return formulas(value)
        return named(value) if section in ("choices", "baseline") or path == "streams" else value

    data = {key: value_at(key, value) for key, value in drawing.data.items()}
    data["units"] = {new if name == old else name: each for name, each in data["units"].items()}
    return _with_paths(data, lambda path: _renamed(path, old, new), value_at)


def _renamed(path: str, old: str, new: str) -> str:
    keys, at = path.split("."), 0
    while keys[at] in ("conditions", "stages") and len(keys) > at + 2:
        at += 2
    places = {"units": [at + 1], "choices": [at + 1], "streams": range(at + 1, len(keys))}
    named = [] if keys[at] in ("conditions", "stages") else places.get(keys[at], [at])
    return ".".join(new if key == old and n in named else key for n, key in enumerate(keys))


def _with_paths(
    data: Data,
    becomes: Callable[[str], str | None],
    value_at: Callable[[str, Any], Any] = lambda _, value: value,
) -> Data:
    """With each path of its conditions, stages, scenarios and uncertainty changed or dropped."""

    def changes(entry: Any, within: str = "") -> Any:
        found = {}
        for key, value in mapping(entry).items():
            path = within + key
            if (new := becomes(path)) is not None:
                leads_on = isinstance(value, dict) and not path.startswith(
                    ("choices", "constraints")
                )
                key = ".".join(new.split(".")[within.count(".") :])
                found[key] = changes(value, f"{path}.") if leads_on else value_at(path, value)
        return found if isinstance(entry, dict) else entry

    data = dict(data)
    for key in (key for key in NAMED if isinstance(data.get(key), dict)):
        data[key] = {name: changes(entry) for name, entry in data[key].items()}
    return data | ({"uncertainty": changes(data["uncertainty"])} if "uncertainty" in data else {})


def marked(drawing: Drawing, unit: str, choice: str, optional: bool = False) -> Data:
    """With a unit always built, `optional`, or one of the options of a `choice`."""
    entry = put(drawing.units[unit], ["optional"], "true" if optional else REMOVED)
    data = with_section(drawing.data, "units", drawing.data["units"] | {unit: entry})
    choices = {}
    for name, options in mapping(data.get("choices")).items():
        if name == choice or (options := _without(options, unit, name)):
            choices[name] = options
    if choice and choice != drawing.choice_of(unit):
        check_name(choice, Node(choice, Place("choice")), "")
        old = choices.get(choice)
        choices[choice] = old | {unit: [unit]} if isinstance(old, dict) else [*items(old), unit]
    return with_section(data, "choices", choices or REMOVED)


def _without(options: Any, unit: str, name: str) -> Any:
    if isinstance(options, list):
        return [each for each in options if each != unit]
    if not isinstance(options, dict):
        return None if name == unit else options
    kept = {}
    for key, option in options.items():
        built = items(option.get("build") if isinstance(option, dict) else option)
        if key == PICK or unit not in built:
            kept[key] = option
        elif rest := [each for each in built if each != unit]:
            kept[key] = option | {"build": rest} if isinstance(option, dict) else rest
    return {key: each for key, each in kept.items() if key != PICK or each in kept}


def picked(drawing: Drawing, choice: str, option: str) -> Data:
    """With a choice settled, or with no `option`, left to the optimizer."""
    choices = dict(mapping(drawing.data.get("choices")))
    if choice in drawing.choices:
        options: Mapping[str, Any] = mapping(choices[choice]) or drawing.choices[choice]
        choices[choice] = put(options, [PICK], option or REMOVED)
        if all(built == [key] for key, built in choices[choice].items()):
            choices[choice] = list(choices[choice])
    else:
        choices = put(choices, [choice], option if option in (BUILT, ABSENT) else REMOVED)
    return with_section(drawing.data, "choices", choices or REMOVED)
