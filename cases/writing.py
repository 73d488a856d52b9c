"""A case as the text of a file that a person would have typed."""

from __future__ import annotations

import json
import re
import textwrap
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import Place
from ..files import EditedFileError, refuse_inputs, write_file

_WIDTH = 100
_PLAIN = re.compile(r"(?:[\w$€£(]|-\d)[\w .+\-*/^%°()<>=$€£']*(?<! )")
_NOTHING = ("null", "Null", "NULL")
_A_LINE_EACH = ("units", "streams", "constraints", "conditions", "stages", "scenarios")


def write_case(path: Path, case: Mapping[str, Any], comment: str, inputs: Iterable[Path]) -> None:
    """A case is there to be edited, so only one that is still as it was written is replaced."""
    refuse_inputs(path, inputs)
    with suppress(OSError):
        old = path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
        if old and old != _sealed(old.partition("\n")[2]):
            problem = f"this {EditedFileError.state}; remove it, or choose another name"
            raise EditedFileError(problem, Place(str(path)))
    write_file(path, _sealed(case_text(case, comment)))


def _sealed(text: str) -> str:
    return f"# Written by plantopt ({zlib.crc32(text.encode(errors='replace')):08x}).\n{text}"


def case_text(case: Mapping[str, Any], comment: str = "") -> str:
    """`case` is plain data, whose scalars are text."""
    lines = [f"# {line}" for line in textwrap.wrap(comment, _WIDTH - 2)]
    for key, value in case.items():
        apart = key in _A_LINE_EACH
        lines += [*([""] if apart else []), *entry_lines(f"{key}:", value, "", apart)]
    return "\n".join(lines) + "\n"


def entry_lines(lead: str, value: Any, indent: str, apart: bool = False) -> Iterator[str]:
    """An entry on one line if it fits, and else, or if it is set `apart`, with a line for each."""
    line = f"{indent}{lead} {inline(value)}"
    if not (value and isinstance(value, dict | list)) or (len(line) <= _WIDTH and not apart):
        yield line
        return
    yield indent + lead
    if isinstance(value, dict):
        for key, entry in value.items():
            yield from entry_lines(f"{inline(key)}:", entry, f"{indent}  ")
    else:
        yield from (f"{indent}  - {inline(entry)}" for entry in value)


def inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{inline(k)}: {inline(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(inline, value)) + "]"
    if value is None:
        return "null"
    if _PLAIN.fullmatch(value) and value not in _NOTHING:
        return value
    return json.dumps(value, ensure_ascii=not value.isprintable())
