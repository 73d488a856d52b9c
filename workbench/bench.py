"""All that the workbench holds. The page holds nothing, so a reload loses nothing."""

from __future__ import annotations

import asyncio
import json
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from ..cases.case import case_at
from ..cases.records.link import RecordFiles
from ..errors import InputError
from ..report.document import data_of
from ..schema.result import ResultData
from .editing.draft import Draft
from .editing.drawing import Drawing
from .editing.entries import mapping
from .editing.folder import Folder
from .points import Points
from .running import jobs
from .running.worker import Job, Worker

_LET_FINISH = 0.4
"""Seconds. A drag shows the designs along its way if a quick solve is not cancelled."""
_GRACE = 3.0


class Question(NamedTuple):
    """Each answer is called with the `name` as it was left, if one is asked for."""

    text: str
    answers: Mapping[str, Callable[[str], None]]
    name: str | None = None


@dataclass
class Study:
    """A run of one of the studies, of the case as it was at `key`."""

    job: Job
    key: str
    outlines: dict[str, Job] = field(default_factory=dict)
    """Its report's first sections, by unit system."""
    axes: dict[str, str] = field(default_factory=dict)
    point: int | None = None
    _points: dict[str, Points] = field(default_factory=dict)

    def points(self, system: str) -> Points | None:
        """Those that it has to plot, if any."""
        data = data_of(self.job.value)
        if system not in self._points and (data.get("table") or data.get("alternatives")):
            self._points[system] = Points(data, system)
        return self._points.get(system)


@dataclass
class Records:
    """Plant records being read. What is `settled` is under the keys of a case's `records`."""

    files: list[str]
    settled: dict[str, Any]
    job: Job


class Bench:
    def __init__(self, folder: Folder, changed: Callable[[], None]) -> None:
        self.folder, self.changed = folder, changed
        self.solver, self.searcher = Worker(folder.root), Worker(folder.root)
        self.page, self.notice, self.bad_news = "start", "", False
        self.question: Question | None = None
        self.records: Records | None = None
        self.downloads: dict[str, Job] = {}
        self.solving: Job | None = None
        self.studies: dict[str, Study] = {}
        self._started = 0.0
        self._begin(Draft("", ""))

    def _begin(self, draft: Draft) -> None:
        for worker, job in self._running():
            worker.cancel(job, _GRACE)
        self.draft, self.drawing = draft, Drawing(draft.data)
        self.scenario, self.panel, self.find, self.joining = "", "", "", ""
        self.unfolded = ""
        self.before: dict[str, str] = {}
        """What each field held before it was last typed in or switched."""
        self.study = "design" if self.drawing.is_brief else "sweep"
        self.studies, self.asked = {}, dict[str, str]()
        self.key, self._checked, self.solving = "", "", None
        self.fault: InputError | None = None
        self.result: ResultData | None = None
        self.result_key = ""
        self.pinned: ResultData | None = None

    def _running(self) -> list[tuple[Worker, Job]]:
        searches = [(self.searcher, study.job) for study in self.studies.values()]
        return [*searches, *([(self.solver, self.solving)] if self.solving else [])]

    def open(self, draft: Draft, keeping: str = "") -> None:
        """It may be opened `keeping` the finished study that it came from."""
        kept = {name: study for name, study in self.studies.items() if name == keeping}
        self._begin(draft)
        self.studies, self.study = kept, keeping or self.study
        self.page = "yaml" if draft.fault else "plant"
        self.follow()

    @property
    def is_open(self) -> bool:
        return bool(self.draft.name)

    @property
    def is_current(self) -> bool:
        """Whether the result is that of the case as it stands."""
        return bool(self.result) and self.result_key == self.key

    def say(self, text: str, bad: bool = False) -> None:
        self.notice, self.bad_news = text, bad

    def sent(self) -> jobs.Sent:
        draft = self.draft
        label = draft.name.rpartition("/")[2].rpartition(".")[0]
        folder = draft.path.parent if draft.path else self.folder.root
        return jobs.Sent(draft.root, label, self.scenario, folder, self.folder.root)

    def follow(self, again: bool = False) -> None:
        """Solve the case if it has changed, as it stands under the scenario."""
        draft = self.draft
        self.scenario = (
            self.scenario if self.scenario in mapping(draft.data.get("scenarios")) else ""
        )
        key = draft.text if draft.fault else json.dumps([draft.data, self.scenario, self._linked()])
        # A comment changes no design, but it moves the line that an error names.
        if key == self.key and not (again or self.fault and self._checked != draft.text):
            return
        self.key, self._checked, self.fault = key, draft.text, draft.fault
        self.drawing = Drawing(self._under_scenario())
        self._give_up()
        if self.fault or any(self.drawing.to_do()) or (self.is_current and not again):
            return
        solve = partial(jobs.solve, self.sent(), key)
        call = partial(jobs.check, self.sent()) if self.drawing.is_brief else solve
        self._started = time.monotonic()
        self.solving = self.solver.submit(call, partial(self._heard, draft, key))

    def _linked(self) -> list[Any]:
        """When each file that the case names was last changed."""
        case, stamps = self.sent(), []
        with suppress(InputError):
            for path in RecordFiles(case.folder, within=case.within).named_in(case.root):
                with suppress(OSError, ValueError):
                    stamps.append(path.stat().st_mtime_ns)
        return stamps

    def _under_scenario(self) -> Mapping[str, Any]:
        """Its files are not looked for yet, so none need be named."""
        if not self.scenario or Drawing(self.draft.data).is_brief:
            return self.draft.data
        try:
            tree = case_at(self.draft.root, "", RecordFiles())
            return tree.with_scenario(self.scenario).root.plain()
        except InputError as error:
            self.fault = self.fault or error
            return self.draft.data

    def _give_up(self) -> None:
        job, self.solving = self.solving, None
        if job and job.state == "running" and not job.stopping:
            wait = max(0.0, self._started + _LET_FINISH - time.monotonic())
            asyncio.get_running_loop().call_later(wait, self.solver.cancel, job, _GRACE)
        elif job and job.state == "waiting":
            self.solver.cancel(job, _GRACE)

    def _heard(self, draft: Draft, key: str, job: Job) -> None:
        wanted = job is self.solving
        if wanted and job.error:
            self.fault = job.error
        elif (
            job.value and draft is self.draft and (wanted or not (job.stopping or self.is_current))
        ):
            self.result, self.result_key = job.value, key
            if not self.pinned and job.value["status"] == "optimal" and not job.stopping:
                self.pinned = job.value
        self.changed()

    def close(self) -> None:
        self.solver.close()
        self.searcher.close()
