"""What the user says about a records file, on the command line, in Python or in a case."""

from __future__ import annotations

import json
import re
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...errors import InputError, suggest
from ..tables.cells import clean
from .labels.meaning import quantity_called
from .labels.vocabulary import INFLUENT, ROLES

Pairs = tuple[tuple[str, str], ...]
PAIRED = ("columns", "units", "where")
WORDS = {
    "dates": ("dmy", "mdy", "ymd"),
    "decimal": ("point", "comma"),
    "non_detects": ("half", "zero", "limit"),
}
KEYS = (*PAIRED, "location", "sheet", *WORDS)
NONE = "none"
QUALIFIER = ".qualifier"
_FLAG = (
    r"""--(column|unit|where|location|sheet|dates|decimal) ("[^"]*"|(?:'[^']*'|"'")+|\S*[\w%])"""
)


@dataclass(frozen=True)
class Options:
    """`substances` are a case's own contaminants, whose columns are then known by name."""

    columns: Pairs = ()
    units: Pairs = ()
    where: Pairs = ()
    location: str = ""
    sheet: tuple[str, ...] = ()
    dates: str | None = None
    decimal: str | None = None
    non_detects: str = "half"
    substances: tuple[str, ...] = ()

    @property
    def point(self) -> str:
        return self.location or INFLUENT

    def answered(self, flags: str) -> Options:
        """These options, with those flags too."""
        changes = {
            key: tuple((dict(getattr(self, key)) | value).items()) if key in PAIRED else value
            for key, value in keys_of(flags).items()
        }
        return replace(self, **changes)


def read_options(given: Mapping[str, Any], substances: tuple[str, ...] = ()) -> Options:
    found: dict[str, Any] = {}
    for key, value in given.items():
        if key not in KEYS:
            raise InputError(f'"{key}" is not a key here; {suggest(key, ("file", *KEYS))}')
        if value is None:
            continue
        if key in PAIRED:
            found[key] = _pairs(key, value)
        elif key in WORDS:
            found[key] = str(value).strip().lower()
            if found[key] not in WORDS[key]:
                raise InputError(f'{key} cannot be "{value}"; choose from {", ".join(WORDS[key])}')
        elif key == "sheet":
            names = value if isinstance(value, list | tuple) else [value]
            found[key] = tuple(dict.fromkeys(map(str, names)))
        else:
            found[key] = clean(str(value))
    return Options(**found, substances=substances)


def _pairs(key: str, value: Any) -> Pairs:
    if not isinstance(value, Mapping):
        raise InputError(f"{key} needs names and values, such as {{flow: ...}}")
    pairs: dict[str, str] = {}
    for typed, text in value.items():
        name = clean(str(typed))
        if key == "columns" and name.lower().endswith(QUALIFIER):
            name = quantity_called(name[: -len(QUALIFIER)]) + QUALIFIER
        elif key != "where":
            name = name.lower() if name.lower() in ROLES else quantity_called(name)
        if name in pairs:
            raise InputError(f'{key} has "{name}" twice; remove one of them')
        pairs[name] = NONE if text is None else clean(str(text))
    return tuple(pairs.items())


def flag(name: str, value: object) -> str:
    """A flag as it is typed in a shell."""
    text = str(value)
    if re.search(r'["$`\\!]', text):
        return f"--{name} {shlex.quote(text)}"
    return f"--{name} {text}" if re.fullmatch(r"[\w=/.-]*\w", text) else f'--{name} "{text}"'


def keys_of(flags: str) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for name, typed in re.findall(_FLAG, flags):
        value = "".join(shlex.split(typed)) if typed[0] == "'" else typed.strip('"')
        key = name + ("s" if name in ("column", "unit") else "")
        if key in PAIRED:
            left, _, right = value.partition("=")
            keys.setdefault(key, {})[left] = right
        elif key == "sheet" and key in keys:
            keys[key] = [*([keys[key]] if isinstance(keys[key], str) else keys[key]), value]
        else:
            keys[key] = value
    return keys


def as_keys(flags: str, python: bool) -> str:
    """Flags as the keyword arguments of Python, or as the keys of a case."""
    spelled = {key: json.dumps(value, ensure_ascii=False) for key, value in keys_of(flags).items()}
    if python:
        return ", ".join(f"{key}={value}" for key, value in spelled.items())
    plain = {key: re.sub(r'"(\w[\w/.-]*)"', r"\1", value) for key, value in spelled.items()}
    return ", ".join(f"{key}: {value}" for key, value in plain.items())


def reworded(text: str, python: bool) -> str:
    """A message for those who type no flags."""
    text = re.sub("\nIn a case, .*", "", text)
    return re.sub(f"{_FLAG}(?: {_FLAG})*", lambda flags: as_keys(flags[0], python), text)
