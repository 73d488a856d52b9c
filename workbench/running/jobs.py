"""What a worker is asked to do. Each job takes a `Progress` last, and calls the public API."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ...api import solve as api
from ...api.design import design
from ...api.simulate import simulate
from ...api.studies import risk, seek, sweep, tradeoff
from ...cases.case import CaseTree, case_at
from ...cases.design.merging import over_superstructure
from ...cases.document import Node
from ...cases.reading.reader import sections
from ...cases.records.link import RecordFiles
from ...optimize.nlp.cache import ProgramCache
from ...progress import Progress
from ...report.content.blocks import Bullets, Section
from ...report.content.words import sentence
from ...report.document import Reported, data_of, report_of, set_as
from ...schema.result import ResultData
from ...units import Library

_PLANTS_KEPT = 40
_SECTIONS_SHOWN = 3
_programs = ProgramCache(_PLANTS_KEPT)
_STUDIES: dict[str, Callable[..., Any]] = {
    each.__name__: each for each in (api.compare, design, sweep, seek, tradeoff, risk, simulate)
}
_STUDIES["verify"] = partial(api.solve, verify=True)
_last_solved: dict[str, Reported[Any]] = {}


class Sent(NamedTuple):
    """The open case. It names files from its `folder`, and only those `within` the workbench's."""

    root: Node
    label: str
    scenario: str
    folder: Path
    within: Path

    def tree(self, may_be_brief: bool = False) -> CaseTree:
        tree = case_at(self.root, self.label, RecordFiles(self.folder, within=self.within))
        if may_be_brief:
            tree = over_superstructure(tree)
        sections(tree.root)
        return tree.with_scenario(self.scenario) if self.scenario else tree


def warm_up() -> None:
    _ = Library.current().types


def solve(case: Sent, key: str, progress: Progress) -> ResultData:
    """The result stays here, since its calculation sheets are worked out only for a report."""
    result = api.solve(case.tree(), progress=progress, cache=_programs)
    _last_solved.clear()
    _last_solved[key] = result
    return data_of(result)


def check(case: Sent, progress: Progress) -> None:
    case.tree(may_be_brief=True).checked()


def design_file(case: Sent, key: str, kind: str, display: str, progress: Progress) -> str | bytes:
    if key not in _last_solved:
        solve(case, key, progress)
    return file_of(_last_solved[key], kind, display, progress)


def study(name: str, case: Sent, arguments: Mapping[str, Any], progress: Progress) -> Reported[Any]:
    return _STUDIES[name](case.tree(name == "design"), progress=progress, **arguments)


def outline(document: Reported[Any], display: str, progress: Progress) -> str:
    """The start of its report, as HTML."""
    from ...report.writers.html import fragment

    report = report_of(document, display)
    shown = report.sections[:_SECTIONS_SHOWN]
    if document.warnings and all(section.title != "Warnings" for section in shown):
        shown.append(Section("Warnings", [Bullets(list(map(sentence, document.warnings)))]))
    return fragment(replace(report, title="", sections=shown))


def file_of(document: Reported[Any], kind: str, display: str, progress: Progress) -> str | bytes:
    from ...report.writers.csv import csv_bytes

    if kind == "csv":
        return csv_bytes(data_of(document)["columns"], data_of(document)["table"])
    return document.to_json() if kind == "json" else set_as(report_of(document, display), kind)


def records(files: Sequence[str], keys: Mapping[str, Any], progress: Progress) -> dict[str, Any]:
    from ...cases.records.basis import design_basis
    from ...cases.records.options import read_options

    return design_basis(files, read_options(keys))
