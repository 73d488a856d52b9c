"""Running studies, exploring them, and downloading reports."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from ...cases.writing import case_text
from ...errors import InputError
from ...files import unused
from ...report.document import REPORT_KINDS, data_of
from ..bench import Bench, Study
from ..editing.draft import Draft
from ..pages.questions import STUDIES, arguments, ranged
from ..running import jobs
from ..running.worker import Job
from .files import start
from .plant import set_values

_GRACE = 10.0
"""Seconds in which a search that is stopped may still hand in its best so far."""


def do_study(bench: Bench, name: str) -> None:
    if name in STUDIES and bench.is_open:
        bench.page, bench.study = "studies", name


def do_ask(bench: Bench, name: str, value: str) -> None:
    """A field of a study's form. Another input brings a range of its own."""
    bench.asked[name] = value.strip()
    if name.endswith("vary"):
        bench.asked |= ranged(bench, name, value.strip())


def do_run(bench: Bench, name: str) -> None:
    do_study(bench, name)
    if name not in STUDIES or bench.draft.fault:
        raise bench.draft.fault or InputError(f'there is no study "{name}"')
    case, given = bench.sent(), arguments(bench, name)
    if (
        name == "compare"
        and given.get("by", "choices" if bench.drawing.has_options else "") != "choices"
    ):
        case = case._replace(scenario="")
    call = partial(jobs.study, name, case, given)
    if name in bench.studies:
        bench.searcher.cancel(bench.studies[name].job, 0)
    job = bench.searcher.submit(call, lambda _: bench.changed())
    bench.studies[name] = Study(job, bench.key)


def do_stop(bench: Bench, name: str = "") -> None:
    """A study, or else the solve that follows the case."""
    if name in bench.studies:
        bench.searcher.cancel(bench.studies[name].job, _GRACE)
    elif bench.solving and not name:
        bench.solver.cancel(bench.solving, _GRACE)


def do_axis(bench: Bench, axis: str, value: str) -> None:
    _finished(bench).axes[axis] = value


def do_point(bench: Bench, value: str) -> None:
    _finished(bench).point = int(value) if value.isdecimal() else None


def do_take(bench: Bench, point: str) -> None:
    """Carry on from a point: as a case of its own after `design`, or else with its values."""
    study = _finished(bench)
    data, points = data_of(study.job.value), study.points(bench.drawing.system)
    if not (points and point.isdecimal() and (at := int(point)) < points.count):
        raise InputError("there is no such point; pick one on the chart")
    if "design" in data:
        plant = data["alternatives"][at]
        draft = Draft("", unused(bench.folder.root / "plant.yaml").name)
        draft.retype(case_text(plant["case"], f"From a brief: {plant['name']}"))
        draft.past.clear()
        start(bench, draft, keeping=bench.study)
        return
    if data.get("by") == "scenarios":
        bench.scenario = data["alternatives"][at]["name"]
    set_values(bench, points.settings(at).items())
    bench.page = "plant"


def do_take_margins(bench: Bench) -> None:
    """With the alternative that they were found for."""
    data = data_of(_finished(bench).job.value)
    margins = data.get("verification", {}).get("margins", [])
    picks = {f"choices.{name}": pick for name, pick in data.get("choices", {}).items()}
    set_values(bench, (picks | {each["path"]: each["value"] for each in margins}).items())
    bench.page = "plant"


def _finished(bench: Bench) -> Study:
    if not (study := bench.studies.get(bench.study)) or study.job.value is None:
        raise InputError("there is no finished study here; run it first")
    return study


def do_download(bench: Bench, kind: str, of: str = "design") -> None:
    """A file of the `design`, or of the study that is shown."""
    stem, system = Path(bench.draft.name).stem, bench.drawing.system
    if of == "design":
        if not bench.is_current or kind not in (*REPORT_KINDS, "json"):
            raise InputError("there is no design to report on yet; wait for the solve")
        call = partial(jobs.design_file, bench.sent(), bench.key, kind, system)
    else:
        document, stem = _finished(bench).job.value, f"{stem}-{bench.study}"
        if kind not in (*REPORT_KINDS, "json", *(["csv"] if "table" in data_of(document) else [])):
            raise InputError(f"this study cannot be had as {kind}")
        call = partial(jobs.file_of, document, kind, system)

    def heard(job: Job) -> None:
        if not job.busy:
            bench.say(str(job.error or ""), bad=True)
            bench.changed()

    bench.downloads[f"{stem}.{kind}"] = bench.solver.submit(call, heard)
    bench.say(f"Writing {stem}.{kind} …")
