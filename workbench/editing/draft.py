"""A case's text as it is being edited, with its history and the file that it belongs to."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ... import limits
from ...cases.document import Node, case_bytes, read_yaml, text_of, tidied
from ...cases.rewriting import rewritten
from ...errors import InputError, Place
from ...files import EditedFileError, write_file

_MOST_UNDONE = 500


class Draft:
    """`root` and `data` are those of the last text that was YAML; `fault` says if this is not."""

    def __init__(self, text: str, name: str, path: Path | None = None) -> None:
        self.name, self.path = name, path
        self.root = Node({}, Place(name))
        self.data: dict[str, Any] = {}
        self.fault: InputError | None = None
        self.past: deque[str] = deque(maxlen=_MOST_UNDONE)
        self.undone: list[str] = []
        self._gesture = ""
        self._on_disk: bytes | None = None
        self._show(_plain_lines(text))
        self._saved = self.text

    @classmethod
    def of_file(cls, path: Path, name: str) -> Draft:
        draft = cls("", name, path)
        draft.reload()
        draft.past.clear()
        return draft

    @property
    def unsaved(self) -> bool:
        return self.text != self._saved

    def retype(self, text: str, gesture: str = "", root: Node | None = None) -> None:
        """Changes in a row that are of one `gesture`, such as a drag, are undone as one."""
        if (text := _plain_lines(text)) == self.text:
            return
        if len(text.encode(errors="replace")) > limits.CASE_BYTES:
            raise InputError(f"this is over {limits.CASE_BYTES:,} bytes, which no case needs")
        if not gesture or gesture != self._gesture:
            self.past.append(self.text)
        self._gesture = gesture
        self.undone.clear()
        self._show(text, root)

    def change(self, data: Mapping[str, Any], gesture: str = "") -> None:
        if self.fault:
            raise InputError(f"mend the YAML first, or undo: {self.fault}")
        if data != self.data:
            text, root = rewritten(self.text, self.root.plain(), data, self.name)
            self.retype(text, gesture, root)

    def undo(self) -> None:
        if self.past:
            self.undone.append(self.text)
            self._gesture = ""
            self._show(self.past.pop())

    def redo(self) -> None:
        if self.undone:
            self.past.append(self.text)
            self._gesture = ""
            self._show(self.undone.pop())

    def _show(self, text: str, root: Node | None = None) -> None:
        self.text = text
        try:
            root = root or read_yaml(text, self.name)
            root.mapping("", "units: ... and streams: ...")
        except InputError as error:
            self.fault = error
        else:
            self.root, self.data, self.fault = root, root.plain() or {}, None

    def changed_outside(self) -> bool:
        return bool(self.path and content_of(self.path) not in (self._on_disk, None))

    def reload(self) -> None:
        """Take up the file as it now is. Undoing brings back what was here."""
        assert self.path
        content = case_bytes(self.path)
        self.retype(text_of(content, self.path))
        self._on_disk, self._saved = content, self.text

    def save(self, path: Path, name: str, over: bytes | None = None) -> None:
        """Write it, unless the file holds anything but what was read from it, or else `over`."""
        own = self._on_disk if path == self.path else None
        if (there := content_of(path)) not in (own, over, None):
            raise EditedFileError("this file holds other work", Place(name))
        if own is None or there != own or self.unsaved:
            newline = "\r\n" if b"\r\n" in (self._on_disk or b"").replace(b"\0", b"") else "\n"
            content = self.text.replace("\n", newline).encode(errors="replace")
            write_file(path, content)
            self._on_disk = content
        self.path, self.name, self._saved, self._gesture = path, name, self.text, ""
        self._show(self.text)


def content_of(path: Path) -> bytes | None:
    return case_bytes(path) if path.is_file() else None


def _plain_lines(text: str) -> str:
    return tidied(text.replace("\r\n", "\n").replace("\r", "\n"))
