"""Writing files so that nothing is lost."""

from __future__ import annotations

import errno
import itertools
import os
import secrets
import shutil
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from .errors import InputError, Place


class FileInUseError(InputError):
    """Another program holds the file open, as a spreadsheet does on Windows."""

    state = "is open in another program, or read-only"


class EditedFileError(FileInUseError):
    """The file holds a user's own work."""

    state = "is not as plantopt wrote it"


def refuse_inputs(path: str | Path, inputs: Iterable[str | Path]) -> None:
    """Stop if `path` is one of the files that the run reads."""
    for source in inputs:
        if os.path.exists(path) and os.path.exists(source) and os.path.samefile(path, source):
            raise InputError("this file is an input; choose another name", Place(str(path)))


def confined(path: Path, folder: Path | None) -> Path:
    """`path`, unless it leads out of `folder`, as by `..` or a link."""
    # On Windows, to resolve a name on another machine would be to call that machine.
    steps = (os.path.abspath, os.path.realpath)
    if folder and not all(Path(step(path)).is_relative_to(folder) for step in steps):
        remedy = "copy it there, or start the workbench in a folder that holds it"
        raise InputError(f'"{path}" is outside the workbench\'s folder; {remedy}')
    return path


def write_file(path: str | Path, content: str | bytes, inputs: Iterable[str | Path] = ()) -> None:
    """Replace `path` in one step, so that a reader sees the old file or the whole new one."""
    refuse_inputs(path, inputs)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name}.{secrets.token_hex(4)}.tmp")
    try:
        try:
            draft.write_bytes(
                content.encode(errors="replace") if isinstance(content, str) else content
            )
            if target.is_file():
                with suppress(OSError):
                    shutil.copymode(target, draft)
            _replace(draft, target, Place(str(path)))
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot be written ({error.strerror}); choose a file in a folder you can write to",
            Place(str(path)),
        ) from None


def _replace(draft: Path, target: Path, place: Place) -> None:
    try:
        os.replace(draft, target)
    except OSError as error:
        # The folder has just taken the draft, so it is not the folder that refuses.
        if (
            isinstance(error, PermissionError) or error.errno == errno.EBUSY
        ) and not target.is_dir():
            problem = f"{FileInUseError.state}; close it, or choose another name"
            raise FileInUseError(problem, place) from None
        raise


def unused(path: Path) -> Path:
    """`path`, or else the first of `name (2).csv`, `name (3).csv` ... that does not exist."""
    others = (path.with_stem(f"{path.stem} ({number})") for number in itertools.count(2))
    return next(name for name in itertools.chain([path], others) if not os.path.lexists(name))


def write_or_beside(
    path: str | Path, write: Callable[[Path], None], note: Callable[[str], None]
) -> Path:
    """Write `path`, or `name (2).csv` if it is in use, so that no long run is lost. Gives which."""
    path = Path(path)
    try:
        write(path)
    except FileInUseError as error:
        held, path = path, unused(path)
        write(path)
        note(f"{held} {error.state}, and was left as it is")
    return path
