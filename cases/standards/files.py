"""A case's `standard`, as one mapping with all that it extends."""

from __future__ import annotations

import functools
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...errors import InputError, Place, suggest
from ...files import confined
from ..document import Cleared, Node, read_text, read_yaml
from ..reading.fields import nest

EXTENDS = "extends"
FILES = (".yaml", ".yml")
_BASE = "practice"
"""What every standard extends."""
_MOST_FILES = 8
_FOLDER = Path(__file__).parent


def built_in() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.yaml"))


@functools.cache
def _shipped(name: str) -> Node:
    return read_yaml(read_text(_FOLDER / f"{name}.yaml"), f"{name}.yaml")


def as_mapping(node: Node) -> dict[str, Node]:
    """`standard: dwa` is short for `{extends: dwa}`."""
    if isinstance(node.value, str):
        return {EXTENDS: node}
    entries = nest(node.mapping("standard", "ten_states"), "standard")
    return {key.lower(): entry for key, entry in entries.items()}


def named_file(node: Node) -> Node | None:
    """The entry by which a standard names a file of the user's, if it does."""
    name = as_mapping(node).get(EXTENDS) if isinstance(node.value, str | dict) else None
    is_file = name and isinstance(name.value, str) and name.value.strip().lower().endswith(FILES)
    return name if is_file else None


def read_own(path: Path, name: Node, within: Path | None = None, depth: int = 0) -> Node:
    """A user's file with the files that it extends laid under it, so that it needs none."""
    if not os.path.isfile(path):
        remedy = "name it from the folder of the file that names it"
        raise name.error(f'there is no file "{path}"; {remedy}', "standard")
    if depth > _MOST_FILES:
        raise name.error("these files extend each other in a circle; end it", "standard")
    node = read_yaml(read_text(path), str(path))
    if not isinstance(node.value, dict):
        raise node.error("it is no standard; start it with extends: ten_states", "standard")
    if inner := named_file(node):
        base = confined(path.parent / inner.value.strip(), within)
        node = over(read_own(base, inner, within, depth + 1), node)
    return Node({"title": Node(path.stem, node.place)} | as_mapping(node), node.place)


def over(base: Node, own: Node) -> Node:
    """`own` laid over the `base` that it extends. A rule or default that both have is merged."""
    merged = dict(as_mapping(base))
    for key, node in as_mapping(own).items():
        if key != EXTENDS and not isinstance(node, Cleared):
            if key in merged and key == "unchecked":
                node = Node([*merged[key].items(), *node.items()], node.place)
            elif key in merged and key in ("factors", "defaults", "rules"):
                node = _merged(merged[key], node, key)
            merged[key] = node
    return Node(merged, own.place)


def _merged(old: Node, new: Node, key: str) -> Node:
    entries = dict(old.mapping(f"standard.{key}", "name: {...}"))
    for name, node in new.mapping(f"standard.{key}", "name: {...}").items():
        before = entries.get(name)
        if isinstance(node, Cleared):
            continue
        if key == "rules" and before and isinstance(before.value, dict):
            own = node.value if isinstance(node.value, dict) else {"bound": node}
            # A rule whose figure or formula is changed is no longer its source's.
            dropped = ("source", "bound") if {"bound", "check"} & set(own) else ()
            kept = {k: v for k, v in before.value.items() if k not in dropped}
            node = replace(node, value=kept | own)
        if key == "defaults":
            entries.pop(name, None)  # The later of two defaults holds.
        entries[name] = node
    return Node(entries, new.place)


def standard_named(name: str) -> dict[str, Any]:
    """A built-in standard or a user's file, as plain data with all that it extends."""
    node = Node(name, Place("standard"))
    node = read_own(Path(name), node) if named_file(node) else node
    return Node(resolved(node), node.place).plain()


def resolved(node: Node) -> dict[str, Node]:
    """With the built-in standards that it extends."""
    entries = as_mapping(node)
    name = _BASE
    if extends := entries.get(EXTENDS):
        name = extends.text("standard", "ten_states").lower().replace(" ", "_").replace("-", "_")
        if name not in built_in():
            remedy = suggest(name, built_in())
            problem = f'"{extends.value}" is not a standard; {remedy}, or name a .yaml file'
            raise InputError(problem, extends.place, "standard")
    base = _shipped(name)
    return as_mapping(over(base if name == _BASE else Node(resolved(base), base.place), node))
