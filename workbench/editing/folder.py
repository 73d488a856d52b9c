"""The folder that the workbench was started in. No name from a page leads out of it."""

from __future__ import annotations

import itertools
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ...errors import InputError, Place
from ...files import confined, unused, write_file

CASES = (".yaml", ".yml")
RECORDS = (".csv", ".tsv", ".txt", ".dat", ".data", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_DEPTH, _MOST_FOLDERS, _MOST_FILES = 2, 200, 200
_NAME = re.compile(r'[^\x00-\x1f/\\:*?"<>|.~][^\x00-\x1f/\\:*?"<>|]{0,150}')


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()

    def path(self, name: str, kinds: Sequence[str]) -> Path:
        path = confined(self.root / name.replace("\0", ""), self.root)
        if path.suffix.lower() not in kinds:
            problem = f"this kind of file cannot be used here; give one of {' '.join(kinds)}"
            raise InputError(problem, Place(name))
        return Path(os.path.abspath(path))

    def name(self, path: Path) -> str:
        inside = path.is_relative_to(self.root)
        return path.relative_to(self.root).as_posix() if inside else str(path)

    def new(self, name: str, kinds: Sequence[str], beside: Path | None = None) -> Path:
        """Where a file of this bare name goes."""
        if not _NAME.fullmatch(name):
            raise InputError(f'"{name}" cannot be used; give a name with no folder or sign in it')
        inside = beside and beside.is_relative_to(self.root)
        return self.path(str((beside.parent if beside and inside else self.root) / name), kinds)

    def keep(self, name: str, content: bytes) -> str:
        """Store a dropped file, beside any other of its name, and give the name that it has."""
        path = self.new(name, (*CASES, *RECORDS))
        if not (path.is_file() and path.read_bytes() == content):
            write_file(path := unused(path), content)
        return self.name(path)

    def files(self, kinds: Sequence[str]) -> list[str]:
        found = (path for path in self._walk() if path.suffix.lower() in kinds)
        return [self.name(path) for path in itertools.islice(found, _MOST_FILES)]

    def _walk(self) -> Iterator[Path]:
        for folder, inner, names in itertools.islice(os.walk(self.root), _MOST_FOLDERS):
            deep = len(Path(folder).relative_to(self.root).parts) >= _DEPTH
            inner[:] = [] if deep else sorted(name for name in inner if name[0] not in "._")
            yield from (Path(folder, name) for name in sorted(names) if name[0] not in ".~")
