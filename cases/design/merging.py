"""A brief laid over its superstructure, which makes one case of them."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ...errors import suggest
from ...units import Library
from ..case import CaseTree, Document, open_document
from ..changes import change
from ..document import Node, read_text, read_yaml
from ..reading.fields import nest
from ..reading.reader import sections, type_named
from ..reading.streams import pairs

BRIEF = Path(__file__).with_name("brief.yaml")
MUNICIPAL = Path(__file__).with_name("municipal.yaml")
SECTION, SUPERSTRUCTURE = "design", "superstructure"
UNLESS_STATED = {"standard": "ten_states", "economics.scope": "whole_plant"}
_BY_ENTRY = ("choices", "constraints")
_OWN = ("name", "description", "scenarios")


def open_brief(source: Document) -> CaseTree:
    return over_superstructure(open_document(source, {BRIEF.stem: BRIEF}))


def over_superstructure(brief: CaseTree) -> CaseTree:
    """A case that has streams is its own superstructure."""
    top = sections(brief.root, ("units",))
    if "streams" in top:
        sections(brief.root)
        return brief
    path = _superstructure(brief)
    root = read_yaml(read_text(path), str(path))
    whole = {key: node for key, node in sections(root).items() if key not in _OWN}
    root = Node(whole, brief.root.place)
    for key, word in UNLESS_STATED.items():
        if not _states(root, key):
            root = change(root, key, Node(word, root.place))
    root = _with_units(root, top["units"], brief.library)
    for key, node in top.items():
        if key in _BY_ENTRY and key in root.value and isinstance(node.value, dict):
            for name, entry in node.value.items():
                root = change(root, f"{key}.{name}", entry)
        elif key != "units" and (node.value is not None or key == "standard"):
            root = change(root, key, node)
    return replace(brief, root=root, files=(*brief.files, path))


def _states(root: Node, path: str) -> bool:
    section, _, key = path.partition(".")
    entry = root.value.get(section)
    return bool(entry and (not key or key in entry.mapping(section, "scope: process")))


def _superstructure(brief: CaseTree) -> Path:
    section = brief.root.value.get(SECTION, Node(None, brief.root.place))
    name = section.mapping(SECTION, "exclude: [mbr]").get(SUPERSTRUCTURE)
    if not name:
        return MUNICIPAL
    where = f"{SECTION}.{SUPERSTRUCTURE}"
    name.text(where, "our_plants.yaml")
    if not os.path.isfile(path := brief.records.path(name)):
        remedy = "name it from the brief's folder; `plantopt init superstructure` writes one"
        raise name.error(f'there is no file "{path}"; {remedy}', where)
    return path


def _with_units(root: Node, units: Node, library: Library) -> Node:
    """Feeds and the discharge take the place of the superstructure's. The rest are settings."""
    given = units.mapping("units", "influent: {type: influent, flow: 10 MLD}")
    known: dict[str, Node] = root.value["units"].mapping("units", "mle: {type: mle}")
    (feeds, outfalls), (old_feeds, old_outfalls) = _ends(given, library), _ends(known, library)
    if not feeds or not outfalls:
        lacks = "a discharge" if feeds else "an influent"
        raise units.error(f"a brief needs {lacks}; `plantopt init brief` writes one", "units")
    renamed = _places(old_feeds, feeds, units) | _places(old_outfalls, outfalls, units)
    if len(old_outfalls) == 1 and len(outfalls) > 1:
        raise given[outfalls[1]].error("a plant has one discharge; remove this one", outfalls[1])
    merged: dict[str, Node] = {}
    for name, node in known.items():
        merged |= {new: given[new] for new in renamed[name]} if name in renamed else {name: node}
    streams = _redrawn(root.value["streams"], renamed)
    root = Node(root.value | {"units": Node(merged, units.place), "streams": streams}, root.place)
    for name, node in nest(given, "units").items():
        if name in (*feeds, *outfalls) and name in known and name not in renamed:
            raise node.error("the superstructure has a unit of this name; rename yours", name)
        if name not in merged:
            remedy = "to add a unit, copy it with `plantopt init superstructure`"
            problem = f"this is not a unit of the superstructure; {suggest(name, known, 60)}"
            raise node.error(f"{problem} ({remedy})", name)
        if name not in (*feeds, *outfalls):
            for key, entry in node.mapping(name, "{price: 90 USD/t}").items():
                root = change(root, f"units.{name}.{key}", entry)
    return root


def _ends(units: Mapping[str, Node], library: Library) -> tuple[list[str], list[str]]:
    """The feeds, and the discharges."""
    typed = {n: u.value.get("type") for n, u in units.items() if isinstance(u.value, dict)}
    kinds = {name: type_named(entry, name, library) for name, entry in typed.items() if entry}
    feeds = [name for name, kind in kinds.items() if not kind.inlets]
    return feeds, [name for name, kind in kinds.items() if kind.is_effluent]


def _places(old: list[str], new: list[str], units: Node) -> dict[str, list[str]]:
    """Which of the brief's units stand in for each of the superstructure's."""
    if len(old) == 1:
        return {old[0]: new}
    if set(old) != set(new):
        named = ", ".join(old) or "none"
        raise units.error(f"give these the superstructure's own names ({named})", "units")
    return {name: [name] for name in old}


def _redrawn(streams: Node, renamed: Mapping[str, list[str]]) -> Node:
    def named(chain: str) -> str:
        return re.sub(r"(?<![\w.])\w+(?:-\w+)*", lambda m: renamed.get(m[0], m)[0], chain)

    entries = [
        Node({named(chain): n for chain, n in each.value.items()}, each.place)
        if isinstance(each.value, dict)
        else Node(named(each.text("streams", "influent -> screen")), each.place)
        for each in streams.items()
    ]
    for start, _, end in (pair.partition(" -> ") for pair in pairs(streams.items())):
        further = renamed.get(start, [])[1:]
        entries += (Node(f"{name} -> {named(end)}", streams.place) for name in further)
    return Node(entries, streams.place)
