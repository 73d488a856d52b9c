"""From dropped plant records to an influent."""

from __future__ import annotations

import os
from functools import partial
from typing import Any

from ...cases.records.link import KEY
from ...cases.records.options import KEYS, PAIRED, keys_of
from ...errors import InputError
from ..bench import Bench, Records
from ..editing.draft import Draft
from ..editing.drawing import Drawing
from ..editing.entries import mapping, with_section
from ..editing.folder import CASES, RECORDS
from ..running import jobs
from .files import BLANK, do_open, shipped, start

_UNWEIGHED = ("type", "optional", "level")
"""What an influent keeps when records take the place of its figures."""


def do_dropped(bench: Bench, names: str) -> None:
    """Files of the folder, one on a line: a case, or records that are to be joined."""
    files = names.splitlines()
    if cases := [name for name in files if name.lower().endswith(CASES)]:
        do_open(bench, cases[0])
    elif files:
        _read(bench, [bench.folder.name(bench.folder.path(name, RECORDS)) for name in files], {})


def _read(bench: Bench, files: list[str], keys: dict[str, Any]) -> None:
    if bench.records:
        bench.searcher.cancel(bench.records.job, 0)
    job = bench.searcher.submit(partial(jobs.records, files, keys), lambda _: bench.changed())
    bench.records, bench.page = Records(files, keys, job), "records"


def _amend(bench: Bench, more: dict[str, Any]) -> None:
    if not bench.records:
        raise InputError("there are no records yet; drop a file on the page")
    keys = dict(bench.records.settled)
    for key, value in more.items():
        if key in PAIRED:
            value = {name: each for name, each in (keys.get(key, {}) | value).items() if each}
        keys[key] = value
    _read(bench, bench.records.files, {key: value for key, value in keys.items() if value})


def do_settle(bench: Bench, answer: str) -> None:
    """One of a doubt's answers."""
    _amend(bench, keys_of(answer))


def do_read_as(bench: Bench, key: str, value: str, name: str = "") -> None:
    if key not in KEYS or (key in PAIRED and not name):
        raise InputError("say which quantity this is for")
    _amend(bench, {key: {name: value.strip()} if key in PAIRED else value.strip()})


def do_use_records(bench: Bench, where: str) -> None:
    """In a new `brief`, on a `blank` canvas, or for a feed of the open case, by its name."""
    records = bench.records
    if not (records and records.job.value):
        raise InputError("the records have not been read yet; settle what is asked first")
    how, _, unit = where.partition(":")
    draft = {"brief": shipped("brief"), "blank": Draft(BLANK, "plant.yaml")}.get(how, bench.draft)
    folder = draft.path.parent if draft.path else bench.folder.root
    paths = (os.path.relpath(bench.folder.root / name, folder) for name in records.files)
    files = [path.replace(os.sep, "/") for path in paths]
    link = {"file": files if files[1:] else files[0], **records.settled}
    units, unit = mapping(draft.data.get("units")), unit or "influent"
    kept = {key: each for key, each in mapping(units.get(unit)).items() if key in _UNWEIGHED}
    entry = kept | {"type": "influent", KEY: link if records.settled or files[1:] else files[0]}
    data = with_section(draft.data, "units", units | {unit: entry})
    if draft is not bench.draft and records.job.value["display"] != Drawing(data).system:
        data = with_section(data, "display", records.job.value["display"])
    draft.change(data)
    if draft is bench.draft:
        bench.page, bench.panel = "plant", f"unit:{unit}"
    else:
        start(bench, draft)
