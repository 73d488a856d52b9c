"""A YAML file as a tree of text, in which every entry knows its line.

Scalars stay text, so `no`, `1e3` and `012` mean what the field that reads them expects. Tags are
never acted on.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import InputError, Place
from .encoding import decode, read_bytes

# What a web page, a chat or an East Asian keyboard leaves in a file.
_FENCE = re.compile(r"^```[a-z]*[ \t]*(?=\r|$)", re.MULTILINE)
_SPACES = str.maketrans("\xa0\u2009\u202f\u3000", "    ", "\u200b\ufeff")
_ENTRY = re.compile(r"[,\[]|[-:]\s")
_CURLY = re.compile("[“‘]([^“”‘’]*)[”’]")
_WIDE = {code + 0xFEE0: code for code in range(128) if chr(code).isalnum()}
# Keys that mean the same wherever they stand. Fields forgive letter case by their declarations.
_KEYWORDS = {"type", "optional", "share"}


@dataclass(frozen=True)
class Node:
    """Text, nothing, a list of nodes or a mapping of them. `place` is where its key stands."""

    value: Any
    place: Place

    def error(self, message: str, path: str = "") -> InputError:
        return InputError(message, self.place, path)

    def mapping(self, path: str, example: str) -> dict[str, Node]:
        if self.value is None or isinstance(self.value, dict):
            return self.value or {}
        raise self.error(f"this needs names and values, such as {example}", path)

    def items(self) -> list[Node]:
        """Its entries if it is a list, or else itself as the only one."""
        return self.value if isinstance(self.value, list) else [] if self.value is None else [self]

    def text(self, path: str, example: str) -> str:
        if isinstance(self.value, str):
            quoted = _CURLY.fullmatch(self.value)
            return (quoted[1] if quoted else self.value).strip()
        problem = "is empty" if self.value is None else "needs a single value"
        raise self.error(f"this {problem}; write it like {example}", path)

    def plain(self) -> Any:
        """The same data without its places."""
        if isinstance(self.value, dict):
            return {
                key: node.plain()
                for key, node in self.value.items()
                if not isinstance(node, Cleared)
            }
        if isinstance(self.value, list):
            return [node.plain() for node in self.value]
        return self.value


class Cleared(Node):
    """Where a change restored a default that held already. Only its key is left to be checked."""


def from_python(data: Any, place: Place, depth: int = 0) -> Node:
    """Dictionaries, lists, text and numbers as a tree."""
    if isinstance(data, Node):
        return data
    if depth > limits.DEPTH:
        raise _too_deep(place)
    if isinstance(data, Mapping):
        return Node(
            {str(k): from_python(item, place, depth + 1) for k, item in data.items()}, place
        )
    if isinstance(data, Sequence) and not isinstance(data, str):
        return Node([from_python(item, place, depth + 1) for item in data], place)
    return Node(None if data is None else str(data), place)


def read_text(path: Path) -> str:
    """A file's text, in whichever encoding an editor saved it."""
    return text_of(case_bytes(path), path)


def case_bytes(path: Path) -> bytes:
    return read_bytes(path, limits.CASE_BYTES, "which no case needs; is it a case?")


def text_of(content: bytes, path: Path) -> str:
    if (text := decode(content)) is None:
        raise InputError("is not a text file; save the case as UTF-8 text", Place(str(path)))
    return tidied(text)


def tidied(text: str) -> str:
    return _FENCE.sub("", text).translate(_SPACES)


def read_yaml(text: str, file: str, numbered: bool = True) -> Node:
    from ruamel.yaml import YAML
    from ruamel.yaml.error import YAMLError

    if len(_ENTRY.findall(text)) > limits.ENTRIES:
        # Counting is far quicker than parsing that many.
        raise InputError(f"has over {limits.ENTRIES:,} entries; split the case", Place(file))
    try:
        return _Composer(YAML(typ="safe", pure=True).parse(text), file, numbered).document()
    except (YAMLError, ValueError, OverflowError, AssertionError) as error:
        # The parser lets the last three escape, for a bad \\U escape or %YAML line.
        if isinstance(error, InputError):
            raise
        raise _explain(error, text, file, numbered) from None


def _explain(error: Any, text: str, file: str, numbered: bool) -> InputError:
    problem = getattr(error, "problem", None) or str(error).partition("\n")[0]
    mark = getattr(error, "problem_mark", None)
    remedy = "check the indentation, the brackets and the space after each colon"
    if "flow" in (getattr(error, "context", None) or ""):
        mark, remedy = error.context_mark, "close the bracket, and put a comma between its entries"
    elif "'\\t'" in problem:
        problem, remedy = "it has a tab", "indent with spaces"
    line = mark.line + 1 if mark else text.count("\n", 0, getattr(error, "position", 0)) + 1
    place = Place(file, line if numbered else None)
    return InputError(f"this is not valid YAML ({problem}); {remedy}", place)


class _Composer:
    """Builds the tree from the parser's events, counting what aliases expand to."""

    def __init__(self, events: Iterator[Any], file: str, numbered: bool) -> None:
        self.events = events
        self.file = file
        self.numbered = numbered
        self.anchors: dict[str, tuple[Node, int, int]] = {}
        self.entries = 0

    def place(self, event: Any) -> Place:
        return Place(self.file, event.start_mark.line + 1 if self.numbered else None)

    def document(self) -> Node:
        roots = [self.node(next(self.events), 0) for e in self.events if _is(e, "DocumentStart")]
        roots = [root for root in roots if root.value is not None]
        if len(roots) > 1:
            raise roots[1].error("a second document starts here; remove the --- line above it")
        return roots[0] if roots else Node(None, Place(self.file, 1 if self.numbered else None))

    def node(self, event: Any, depth: int) -> Node:
        place, before = self.place(event), self.entries
        self.reach(depth, place)
        if _is(event, "Alias"):
            if event.anchor not in self.anchors:
                raise InputError(
                    f"*{event.anchor} has no &{event.anchor} before it; add one", place
                )
            node, size, height = self.anchors[event.anchor]
            self.reach(depth + height, place)
            self.count(size, place)
            return node
        self.count(1, place)
        if _is(event, "Scalar"):
            empty = event.style in (None, "") and event.value in ("", "~", "null", "Null", "NULL")
            node = Node(None if empty else _scalar(event.value, place), place)
        elif _is(event, "SequenceStart"):
            node = Node(list(self.children("SequenceEnd", depth)), place)
        else:
            nodes = list(self.children("MappingEnd", depth))
            node = Node(_pair_up(nodes, event.flow_style, self.numbered and not depth), place)
        if event.anchor:
            self.anchors[event.anchor] = (node, self.entries - before, _height(node))
        return node

    def children(self, end: str, depth: int) -> Iterator[Node]:
        while not _is(event := next(self.events), end):
            yield self.node(event, depth + 1)

    def reach(self, depth: int, place: Place) -> None:
        if depth > limits.DEPTH:
            raise _too_deep(place)

    def count(self, entries: int, place: Place) -> None:
        self.entries += entries
        if self.entries > limits.ENTRIES:
            raise InputError(
                f"the file expands to over {limits.ENTRIES:,} entries; use fewer aliases", place
            )


def _too_deep(place: Place) -> InputError:
    return InputError(f"this is nested over {limits.DEPTH} deep; check its brackets", place)


def _height(node: Node) -> int:
    inner = node.value.values() if isinstance(node.value, dict) else node.value
    return 0 if isinstance(inner, str | None) else 1 + max(map(_height, inner), default=0)


def _is(event: Any, kind: str) -> bool:
    return type(event).__name__ == f"{kind}Event"


def _scalar(text: str, place: Place) -> str:
    if len(text) > limits.CHARACTERS:
        raise InputError(f"this is over {limits.CHARACTERS:,} characters long; shorten it", place)
    if re.search("[\ud800-\udfff]", text):
        # JSON writes a rare character as a pair of escapes.
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text.translate(_WIDE)


def _pair_up(nodes: list[Node], in_braces: bool, sections: bool) -> dict[str, Node]:
    merged: dict[str, Node] = {}
    own: dict[str, Node] = {}
    for key, node in zip(nodes[::2], nodes[1::2], strict=True):
        name = key.text("", "name: value")
        if name.count(".") > limits.DEPTH:
            raise _too_deep(key.place)
        name = name.lower() if sections or name.lower() in _KEYWORDS else name
        last = next(reversed(own), "")
        before = own[last].value if last else None
        if name == "<<":
            for source in reversed(node.items()):
                merged |= source.mapping("<<", "<<: *defaults")
        elif in_braces and node.value is None and name[:1].isdigit() and _ends_in_digit(before):
            # Inside braces YAML cuts "65,300 m3/d" at its comma.
            own[last] = Node(f"{before},{name}", own[last].place)
        elif name in own:
            first = own[name].place.line
            also = f", also on line {first}" if first else ""
            raise key.error(f'"{name}" is given twice{also}; remove one of them')
        else:
            own[name] = Node(node.value, key.place)
    return merged | own


def _ends_in_digit(value: Any) -> bool:
    return isinstance(value, str) and value[-1:].isdigit()
