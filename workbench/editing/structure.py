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
_BY_PATH = ("conditions", "stages", "scenarios")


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
    return _with_steps(Drawing(data), lambda step: halves if step == into else [step])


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

    def respelled(entry: Any, pattern: re.Pattern[str] = word) -> Any:
        if isinstance(entry, list):
            return [respelled(each, pattern) for each in entry]
        return pattern.sub(new, entry) if isinstance(entry, str) else entry

    def value_at(path: str, value: Any) -> Any:
        section = path.partition(".")[0]
        if section == "streams" and section == path:
            return [
                {respelled(k): v for k, v in e.items()} if isinstance(e, dict) else respelled(e)
                for e in items(value)
            ]
        if section in ("constraints", "objective"):
            in_path = re.compile(rf"{word.pattern}(?=\.)")
            if isinstance(value, dict):
                return {key: respelled(each, in_path) for key, each in value.items()}
            return respelled(value, in_path)
        return choices(value) if section in ("choices", "baseline", "build") else value

    def choices(entry: Any) -> Any:
        if not isinstance(entry, dict):
            return respelled(entry)
        return {respelled(k): v if "." in k else choices(v) for k, v in entry.items()}

    data = {key: value_at(key, value) for key, value in drawing.data.items()}
    data["units"] = {new if name == old else name: each for name, each in data["units"].items()}
    return _with_paths(data, lambda path: _renamed(path, old, new), value_at)


def _renamed(path: str, old: str, new: str) -> str:
    keys = path.split(".")
    at = {"units": 1, "choices": 1, "conditions": 2, "stages": 2}.get(keys[0], 0)
    places = range(1, len(keys) - 1) if keys[0] == "streams" else [at]
    return ".".join(new if key == old and n in places else key for n, key in enumerate(keys))


def _with_paths(
    data: Data,
    becomes: Callable[[str], str | None],
    value_at: Callable[[str, Any], Any] = lambda _, value: value,
) -> Data:
    """With each path of its conditions, stages, scenarios and uncertainty changed or dropped."""

    def changes(entry: Any) -> Any:
        if not isinstance(entry, dict):
            return entry
        found = {}
        for path, value in entry.items():
            if path in ("conditions", "stages"):
                value = {name: changes(each) for name, each in mapping(value).items()} or value
            if (new := becomes(path)) is not None:
                found[new] = value_at(path, value)
        return found

    data = dict(data)
    for key in (key for key in _BY_PATH if isinstance(data.get(key), dict)):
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
