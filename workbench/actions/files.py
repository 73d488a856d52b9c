"""Opening and saving cases, and asking before any work would be lost."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from ...cases.case import STARTER, example_files
from ...cases.design.merging import BRIEF
from ...cases.document import read_text
from ...errors import InputError, suggest
from ...files import EditedFileError, unused, write_file
from ..bench import Bench, Question
from ..editing.draft import Draft, content_of
from ..editing.folder import CASES

BLANK = "format: 1\n\nunits: {}\n\nstreams: []\n"
SHIPPED = example_files() | {"starter": STARTER, "brief": BRIEF}
Then = Callable[[], None]


def start(bench: Bench, draft: Draft, keeping: str = "") -> None:
    """Open another case, once the user has said what becomes of any unsaved edits."""
    opened = partial(bench.open, draft, keeping)
    if not bench.draft.unsaved:
        opened()
        return
    answers = {
        "Save them": lambda _: _save(bench, opened),
        "Discard them": lambda _: opened(),
    }
    bench.question = Question(f"{bench.draft.name} has edits that are not saved.", answers)


def shipped(name: str) -> Draft:
    if name not in SHIPPED:
        raise InputError(f'there is no example "{name}"; {suggest(name, SHIPPED)}')
    return Draft(read_text(SHIPPED[name]), f"{name}.yaml")


def do_example(bench: Bench, name: str) -> None:
    start(bench, shipped(name))


def do_blank(bench: Bench) -> None:
    start(bench, Draft(BLANK, "plant.yaml"))


def do_open(bench: Bench, name: str) -> None:
    path = bench.folder.path(name, CASES)
    if path == bench.draft.path:
        bench.page = "plant"
    else:
        start(bench, Draft.of_file(path, bench.folder.name(path)))


def do_answer(bench: Bench, answer: str = "", name: str = "") -> None:
    question, bench.question = bench.question, None
    if question and answer in question.answers:
        question.answers[answer](name)


def do_save(bench: Bench) -> None:
    if bench.is_open:
        _save(bench, lambda: None)


def do_save_as(bench: Bench) -> None:
    _ask_name(bench, lambda: None)


def _save(bench: Bench, then: Then) -> None:
    if bench.draft.path:
        _write(bench, bench.draft.path, then)
    else:
        _ask_name(bench, then)


def _ask_name(bench: Bench, then: Then) -> None:
    def write(name: str) -> None:
        name = name.strip()
        name = name if name.lower().endswith(CASES) else f"{name}.yaml"
        _write(bench, bench.folder.new(name, CASES, bench.draft.path), then)

    offered = unused(bench.folder.new(Path(bench.draft.name).name, CASES, bench.draft.path))
    bench.question = Question(f"Save in {offered.parent} as", {"Save": write}, offered.name)


def _write(bench: Bench, path: Path, then: Then, over: bytes | None = None) -> None:
    draft, name = bench.draft, bench.folder.name(path)
    try:
        draft.save(path, name, over)
    except EditedFileError:
        seen, own = content_of(path), path == draft.path
        answers = {
            "Save under another name": lambda _: _ask_name(bench, then),
            **({"Load that version": lambda _: draft.reload()} if own else {}),
            "Replace it": lambda _: _write(bench, path, then, seen),
        }
        state = "has been changed outside the workbench" if own else "exists already"
        bench.question = Question(f"{name} {state}.", answers)
    else:
        bench.say(f"Saved {name}.")
        then()


def follow_file(bench: Bench) -> None:
    """A change made outside is taken up, if there are no edits here for it to clash with.

    So is one to a file that the case names.
    """
    with suppress(InputError):
        if not bench.draft.unsaved and bench.draft.changed_outside():
            bench.draft.reload()
            bench.say(f"{bench.draft.name} was changed outside, and has been read again.")
    if bench.is_open:
        before = bench.key
        bench.follow()
        if bench.key != before or bench.notice:
            bench.changed()


def keep_unsaved(bench: Bench) -> Path | None:
    """When the workbench stops, unsaved edits go to a file beside their own."""
    if not bench.draft.unsaved:
        return None
    path = bench.draft.path or Path(bench.draft.name)
    inside = path.is_relative_to(bench.folder.root)
    path = unused((path.parent if inside else bench.folder.root) / f"{path.stem} (unsaved).yaml")
    write_file(path, bench.draft.text)
    return path
