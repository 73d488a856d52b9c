"""A case's text changed to hold other data, with its comments, order and layout left alone.

Only the characters of the entries that differ are replaced. A round-trip YAML library would also
indent, wrap and quote the rest in its own way.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import Any

from ruamel.yaml import YAML, events

from ..errors import InputError, Place
from .document import Node, read_yaml
from .writing import case_text, entry_lines, inline

_MERGE = "<<"
_COLON = re.compile(r"[ \t]*:")
_COMMA_AFTER, _COMMA_BEFORE = re.compile(r"\s*,[ \t]*"), re.compile(r",\s*\Z")


@dataclass
class _Span:
    """Where a value is written. A collection has `entries`, and is `flow` if in brackets."""

    start: int
    end: int
    event: Any
    entries: list[_Entry] = field(default_factory=list)

    @property
    def is_alias(self) -> bool:
        return isinstance(self.event, events.AliasEvent)

    @property
    def flow(self) -> bool:
        return bool(getattr(self.event, "flow_style", False))

    def anchors(self) -> Iterator[str]:
        if self.event.anchor and not self.is_alias:
            yield self.event.anchor
        for entry in self.entries:
            yield from entry.value.anchors()


@dataclass
class _Entry:
    """An entry of a mapping or a list, whose key and colon, or whose dash, ends at `lead`."""

    start: int
    lead: int
    value: _Span
    key: _Span | None = None


def rewritten(text: str, old: Any, new: Mapping[str, Any], file: str) -> tuple[str, Node]:
    """`text`, which holds the plain data `old`, made to hold `new`; and its tree."""
    if old is None:
        text = f"{text.rstrip()}\n{case_text(new)}".lstrip()
    else:
        text = _Patch(text).made(old, new)
    root = read_yaml(text, file)
    if root.plain() != new:
        problem = "this cannot be changed without laying the file out anew; change it in the YAML"
        raise InputError(problem, Place(file))
    return text, root


class _Patch:
    def __init__(self, text: str) -> None:
        self.text = text
        self.splices: list[tuple[int, int, str]] = []
        self.changed: set[str] = set()
        """The anchors whose aliases must be written out, to keep their meaning."""

    def made(self, old: Any, new: Any) -> str:
        stream = YAML(typ="safe", pure=True).parse(self.text)
        first = next(each for each in stream if isinstance(each, events.MappingStartEvent))
        self._mapping(self._span(first, stream), old, new, top=True)
        pieces, at = [], 0
        for start, end, text in sorted(self.splices, key=lambda splice: splice[:2]):
            pieces += [self.text[at:start], text]
            at = max(at, end)
        return "".join(pieces) + self.text[at:]

    def _span(self, event: Any, stream: Iterator[Any]) -> _Span:
        start = event.start_mark.index
        span = _Span(start, start + len(self.text[start : event.end_mark.index].rstrip()), event)
        if not isinstance(event, events.CollectionStartEvent):
            return span
        while not isinstance(inner := next(stream), events.CollectionEndEvent):
            first = self._span(inner, stream)
            if isinstance(event, events.MappingStartEvent):
                self._pair(span, first, self._span(next(stream), stream))
            elif span.flow:
                span.entries.append(_Entry(first.start, first.start, first))
            else:
                after = span.entries[-1].value.end if span.entries else start
                dash = self.text.rfind("-", after, first.start)
                span.entries.append(_Entry(dash, dash + 1, first))
        bracketed = span.flow and self.text[inner.start_mark.index] in "]}"
        span.end = inner.end_mark.index if bracketed else span.entries[-1].value.end
        return span

    def _pair(self, span: _Span, key: _Span, value: _Span) -> None:
        colon = _COLON.match(self.text, key.end)
        if not colon and span.entries and key.event.value[:1].isdigit():
            # The rest of a number that was cut at its comma.
            span.entries[-1].value.end = key.end
            return
        lead = colon.end() if colon else key.end
        if value.start == value.end:
            value.start = value.end = lead
        span.entries.append(_Entry(key.start, lead, value, key))

    def _entry(self, entry: _Entry, old: Any, new: Any, top: bool = False) -> None:
        span = entry.value
        if old != new and span.event.anchor and not span.is_alias:
            self.changed.add(span.event.anchor)
        if span.entries and new and type(old) is type(new):
            patch: Any = self._mapping if isinstance(old, dict) else self._list
            patch(span, old, new)
        elif old != new or (span.is_alias and span.event.anchor in self.changed):
            self._replace(entry, new, top)

    def _replace(self, entry: _Entry, new: Any, top: bool) -> None:
        span = entry.value
        self.changed.update(span.anchors())
        first, *below = entry_lines("", new, "", top) if top else [f" {inline(new)}"]
        if "\n" in self.text[entry.lead : span.start]:
            self.splices.append((entry.lead, entry.lead, first))
            self.splices.append((self._line_end(entry.lead), self._line_end(span.end), ""))
        elif span.start < span.end and not below:
            self.splices.append((span.start, span.end, first.lstrip()))
        else:
            self.splices.append((entry.lead, span.end, first))
        end = self._line_end(span.end)
        self.splices += [(end, end, f"\n{line}") for line in below]

    def _mapping(self, span: _Span, old: Any, new: Any, top: bool = False) -> None:
        own = {}
        for entry in span.entries:
            name = entry.key.event.value.strip() if entry.key else ""
            own[name if name in old else name.lower()] = entry
        renamed = {
            was: now
            for was, now in zip(old, new, strict=False)
            if was in own and was not in new and now not in old and len(old) == len(new)
        }
        kept: dict[str, _Entry] = {}
        for name, entry in own.items():
            if name in renamed and entry.key:
                self.splices.append((entry.key.start, entry.key.end, inline(renamed[name])))
            if (now := renamed.get(name, name)) in new:
                kept[now] = entry
                self._entry(entry, old[name], new[now], top)
            else:
                self.changed.update(entry.value.anchors())
        merge, merged = own.get(_MERGE), [name for name in old if name not in own]
        if merge and (any(name not in new for name in merged) or self._is_stale(merge.value)):
            merge, merged = None, []
        rows: list[_Entry | list[str]] = [merge] if merge else []
        for name, value in new.items():
            if name in kept:
                rows.append(kept[name])
            elif name not in merged or old[name] != value:
                lead = f"{inline(name)}:"
                block = entry_lines(lead, value, "", top and isinstance(value, dict | list))
                rows.append([f"{lead} {inline(value)}"] if span.flow else list(block))
        self._arrange(span, rows)

    def _is_stale(self, span: _Span) -> bool:
        own = span.is_alias and span.event.anchor in self.changed
        return own or any(self._is_stale(entry.value) for entry in span.entries)

    def _list(self, span: _Span, old: list[Any], new: list[Any]) -> None:
        rows: list[_Entry | list[str]] = []
        matcher = SequenceMatcher(None, list(map(inline, old)), list(map(inline, new)), False)
        for _, first, last, start, end in matcher.get_opcodes():
            for at, item in enumerate(new[start:end], first):
                if at < last:
                    rows.append(span.entries[at])
                    self._entry(span.entries[at], old[at], item)
                else:
                    rows.append([inline(item) if span.flow else f"- {inline(item)}"])
            for entry in span.entries[first + end - start : last]:
                self.changed.update(entry.value.anchors())
        self._arrange(span, rows)

    def _arrange(self, span: _Span, rows: list[_Entry | list[str]]) -> None:
        """Drop the entries that are not among `rows`, and write the lines that are."""
        kept = [row for row in rows if isinstance(row, _Entry)]
        first = span.entries[0].start
        gap = ", " if span.flow else "\n" + " " * (first - self._line_start(first))
        last: _Entry | None = None
        for at, row in enumerate(rows):
            if isinstance(row, _Entry):
                last = row
            elif last:
                end = last.value.end if span.flow else self._line_end(last.value.end)
                self.splices.append((end, end, gap + gap.join(row)))
            elif span.flow:
                self.splices.append((first, first, row[0] + (gap if rows[at + 1 :] else "")))
            else:
                start = self._line_start(first)
                self.splices.append((start, start, "".join(f"{gap[1:]}{n}\n" for n in row)))
        for entry in (each for each in span.entries if not any(each is k for k in kept)):
            self._drop(entry, span.flow, any(each.start > entry.start for each in kept))

    def _drop(self, entry: _Entry, flow: bool, more_follow: bool) -> None:
        start, end = entry.start, entry.value.end
        if not flow:
            start, end = self._line_start(start), self._line_end(end) + 1
        elif more_follow and (comma := _COMMA_AFTER.match(self.text, end)):
            end = comma.end()
        elif comma := _COMMA_BEFORE.search(self.text, 0, start):
            start = comma.start()
        self.splices.append((start, end, ""))

    def _line_start(self, at: int) -> int:
        return self.text.rfind("\n", 0, at) + 1

    def _line_end(self, at: int) -> int:
        return len(self.text) if (end := self.text.find("\n", at)) < 0 else end
