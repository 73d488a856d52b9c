"""A case's `records:` entries, replaced by the values that their files give."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ...errors import InputError, suggest
from ...files import confined
from ...flowsheet.quantities.quantity import split
from ..document import Node
from ..reading.fields import nest
from ..standards.files import named_file, over, read_own

if TYPE_CHECKING:
    from .options import Options

KEY = "records"


class Linked(NamedTuple):
    """A case's tree that needs no other file, and what reading those files warned of."""

    root: Node
    warnings: tuple[str, ...] = ()


class Reading(NamedTuple):
    """An influent's values in each condition, its factors, their source, and any warnings."""

    conditions: dict[str, dict[str, str]]
    factors: dict[str, str]
    source: str
    notes: list[str]


@dataclass
class RecordFiles:
    """The files of records and standards that a case and its what-ifs name, each read once."""

    folder: Path | None = None
    readings: dict[Hashable, Reading | InputError] = field(default_factory=dict)
    standards: dict[Hashable, Node] = field(default_factory=dict)
    reachable: bool = True
    """False on another machine, where a file of the same name would be another file."""
    within: Path | None = None
    """The folder that no name may lead out of."""

    def named_in(self, node: Node, key: str = "") -> Iterator[Path]:
        """Every records file that a tree names, in its scenarios and choices too."""
        if isinstance(node.value, dict):
            for name, entry in node.value.items():
                yield from self.named_in(entry, f"{key}.{name.lower()}")
        elif isinstance(node.value, list):
            for entry in node.value:
                yield from self.named_in(entry, key)
        elif (
            isinstance(node.value, str)
            and key.endswith((f".{KEY}", f".{KEY}.file"))
            or key.endswith((".standard", ".standard.extends"))
            and named_file(node)
        ):
            yield self.path(node)

    def path(self, node: Node) -> Path:
        """A name in a case file is relative to that file, and any other to the working folder."""
        path = Path(os.path.expanduser(node.value.strip().replace("\\", "/").replace("\0", "")))
        try:
            return confined(
                self.folder / path if self.folder and node.place.line else path, self.within
            )
        except InputError as error:
            raise error.at(node.place) from None

    def read(self, names: list[Node], options: Options) -> Reading:
        key = tuple(name.value for name in names), bool(names[0].place.line), options
        if key not in self.readings:
            if not self.reachable:
                raise InputError(
                    f'"{names[0].value}" was not sent to the worker; solve without workers'
                )
            try:
                self.readings[key] = _reading(list(map(self.path, names)), options)
            except InputError as error:
                self.readings[key] = error
        if isinstance(found := self.readings[key], InputError):
            raise found.at(None)
        return found

    def standard(self, name: Node) -> Node:
        key = name.value, bool(name.place.line)
        if key not in self.standards:
            if not self.reachable:
                raise name.error(
                    f'"{name.value}" was not sent to the worker; solve without workers'
                )
            self.standards[key] = read_own(self.path(name), name, self.within)
        return self.standards[key]

    def detached(self) -> RecordFiles:
        return RecordFiles(None, self.readings, self.standards, reachable=False)


def link_records(root: Node, files: RecordFiles) -> Linked:
    top = root.value
    if not isinstance(top["units"].value, dict):
        return Linked(root)
    if "standard" in top and (file := named_file(top["standard"])):
        top = top | {"standard": over(files.standard(file), top["standard"])}
    designed = "standard" in top and top["standard"].value is not None
    warnings: list[str] = []
    for name, unit in top["units"].value.items():
        keys = unit.value if isinstance(unit.value, dict) else {}
        if not any(key.lower().partition(".")[0] == KEY for key in keys):
            continue
        entries = {KEY if k.lower() == KEY else k: n for k, n in nest(keys, name).items()}
        if "type" not in entries or str(entries["type"].value).lower() != "influent":
            continue
        node = entries.pop(KEY)
        conditions, factors, source, notes = _read(node, f"{name}.{KEY}", top, files)
        warnings += [f"{name}.{KEY}: {note}" for note in notes]
        values = conditions["average"] | {"source": source} | (factors if designed else {})
        filled = _filled(entries, values, node)
        top = top | {"units": _with(top["units"], name, Node(filled, unit.place))}
        if "conditions" in top and isinstance(top["conditions"].value, dict):
            offered = {k: _scaled(v, conditions["average"], entries) for k, v in conditions.items()}
            top = top | {"conditions": _conditions(top["conditions"], name, offered)}
    return Linked(Node(top, root.place), tuple(warnings))


def _with(mapping: Node, key: str, entry: Node) -> Node:
    return Node(mapping.value | {key: entry}, mapping.place)


def _filled(entries: dict[str, Node], values: dict[str, str], node: Node) -> dict[str, Node]:
    """What the case states outranks what the records give."""
    typed = {key.lower() for key in entries}
    return entries | {k: Node(v, node.place) for k, v in values.items() if k.lower() not in typed}


def _scaled(
    values: dict[str, str], average: dict[str, str], entries: dict[str, Node]
) -> dict[str, str]:
    """A flow or strength that the case states keeps the peaking factor of the records."""
    scaled = dict(values)
    for key, node in entries.items():
        if (key := key.lower()) in values and key != "temperature" and isinstance(node.value, str):
            # The reader explains a bad value, at its own line.
            with contextlib.suppress(InputError, ZeroDivisionError):
                number, unit = split(node.value)
                scaled[key] = f"{number * split(values[key])[0] / split(average[key])[0]!r} {unit}"
    return scaled


def _conditions(conditions: Node, unit: str, offered: dict[str, dict[str, str]]) -> Node:
    """In a condition, `influent.records: max_month` picks that statistic of the records."""
    for name, condition in conditions.value.items():
        path = f"conditions.{name}"
        entries = nest(condition.value, path) if isinstance(condition.value, dict) else {}
        if unit not in entries or not isinstance(entries[unit].value, dict):
            continue
        own = dict(entries[unit].value)
        if node := own.pop(KEY, None):
            path += f".{unit}.{KEY}"
            if (word := node.text(path, "max_month").lower()) not in offered:
                raise node.error(f'the records give no "{word}"; {suggest("", offered)}', path)
            entries[unit] = Node(_filled(own, offered[word], node), entries[unit].place)
            conditions = _with(conditions, name, Node(entries, condition.place))
    return conditions


def _read(node: Node, path: str, top: dict[str, Node], files: RecordFiles) -> Reading:
    from .options import read_options, reworded

    entries = nest(node.value, path) if isinstance(node.value, dict) else {"file": node}
    entries = {key.lower(): entry for key, entry in entries.items()}
    if "file" not in entries:
        raise node.error('it has no "file"; write it like {file: plant.csv, dates: dmy}', path)
    name = entries.pop("file")
    names = name.value if isinstance(name.value, list) and name.value else [name]
    for each in names:
        each.text(path, "plant.csv")
    listed = top["contaminants"].items() if "contaminants" in top else []
    substances = tuple(each.value for each in listed if isinstance(each.value, str))
    try:
        options = read_options({key: entry.plain() for key, entry in entries.items()}, substances)
        return files.read(names, options)
    except InputError as error:
        message = reworded(str(error), python=False)
        raise node.error(
            message + (" under records" if message != str(error) else ""), path
        ) from None


def _reading(files: list[Path], options: Options) -> Reading:
    from .basis import design_basis
    from .conditions import conditions_of, factors_of, provenance
    from .options import reworded

    for file in files:
        if not os.path.isfile(file):
            raise InputError(f'there is no file "{file}"; name it from the case file\'s folder')
    basis = design_basis(files, options)
    notes = [reworded(warning, python=False) for warning in basis["warnings"]]
    assumed = [each["name"] for each in basis["columns"] if "unit assumed" in each["notes"]]
    if assumed:
        notes.append(f"the file gives no unit for {', '.join(assumed)}; mg/L and degC are assumed")
    return Reading(conditions_of(basis), factors_of(basis), provenance(basis), notes)
