"""Entries of a case's plain data by their keys, however a user has dotted or nested them.

Nothing here changes its argument.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...cases.document import read_yaml
from ...cases.reading.fields import RANGE_KEYS
from ...cases.reading.reader import KEYS
from ...cases.writing import inline

REMOVED: Any = object()
"""A value that takes an entry out. None is YAML's `null`."""


def mapping(entry: Any) -> dict[str, Any]:
    return entry if isinstance(entry, dict) else {}


def items(entry: Any) -> list[Any]:
    return entry if isinstance(entry, list) else [] if entry is None else [entry]


def is_range(entry: Any) -> bool:
    return isinstance(entry, dict) and all(key.lower() in RANGE_KEYS for key in entry)


def leaves(entry: Any, keys: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Each value with the keys that lead to it. A range, or a mapping with a type, is one value."""
    if not isinstance(entry, dict) or (keys and (is_range(entry) or "type" in entry)):
        yield from [(keys, entry)] if keys else []
        return
    for key, inner in entry.items():
        yield from leaves(inner, (*keys, *key.split(".")))


def by_path(entry: Any, path: str = "") -> dict[str, Any]:
    """Every value by its path in lower case. The ends of a range come together at theirs."""
    found: dict[str, Any] = {}
    for key, inner in mapping(entry).items():
        at = f"{path}{key.lower()}"
        head, _, end = at.rpartition(".")
        if head and end in RANGE_KEYS:
            found[head] = mapping(found.get(head)) | {end: inner}
        else:
            found |= {at: inner} | ({} if is_range(inner) else by_path(inner, f"{at}."))
    return found


def put(entry: Any, keys: Sequence[str], value: Any, dotted: bool = False) -> Any:
    """With `value` at `keys`. A new entry is nested, or else one `dotted` key."""
    if not keys:
        return value
    entries, path = dict(mapping(entry)), ".".join(keys)
    for key in [key for key in entries if key.lower().startswith(f"{path.lower()}.")]:
        del entries[key]

    def rest(key: str) -> Sequence[str]:
        return keys[key.count(".") + 1 :]

    def fit(key: str) -> tuple[bool, bool, int]:
        holds = not rest(key) or ".".join(rest(key)).lower() in by_path(entries[key])
        return f"{path}.".startswith(f"{key}."), holds, len(key)

    leads = [key for key in entries if f"{path.lower()}.".startswith(f"{key.lower()}.")]
    if not leads and value is REMOVED:
        return entries
    key = max(leads, key=fit, default=path if dotted else keys[0])
    before = entries.get(key)
    entries[key] = put(before, rest(key), value)
    if entries[key] is REMOVED or (value is REMOVED and not entries[key]):
        del entries[key]
    return entries


def with_section(data: Mapping[str, Any], key: str, value: Any) -> dict[str, Any]:
    """A new section goes where the manual lists it."""
    if value is REMOVED:
        return {name: entry for name, entry in data.items() if name != key}
    if key in data:
        return {**data, key: value}
    listed, earlier = list(data.items()), KEYS[: KEYS.index(key)]
    at = max((at + 1 for at, (name, _) in enumerate(listed) if name in earlier), default=0)
    return dict([*listed[:at], (key, value), *listed[at:]])


def typed(text: str) -> Any:
    """What was typed in a field. As with `--set`, a value in brackets is YAML."""
    text = text.strip()
    if text[:1] in ("{", "[") or text == "null":
        return read_yaml(text, "this field", numbered=False).plain()
    return text or REMOVED


def spelled(value: Any) -> str:
    """The reverse."""
    return value.strip() if isinstance(value, str) else inline(value)


def plain(number: float, digits: int = 4) -> str:
    """A number as it is typed in a case."""
    return f"{float(f'{number:.{digits}g}'):.12g}"
