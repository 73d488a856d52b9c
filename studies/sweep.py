"""The best design at every combination of some inputs' values."""

from __future__ import annotations

import itertools
import math
import time
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from .. import __version__
from ..cases.case import CaseTree
from ..cases.document import Node
from ..cases.variations.case_table import CaseTable, read_cases
from ..cases.variations.ranges import EXAMPLE, Axis, read_list, read_span, read_varied
from ..errors import InputError, Place
from ..files import FileInUseError, write_file, write_or_beside
from ..progress import STOPS
from ..report.studies import Sweep
from ..report.writers.csv import check_csv_name, csv_bytes
from ..schema.studies import Crossing, SweepData
from .points.batch import Batch
from .points.rows import column
from .points.study import Study, Values, Varied, check_count
from .points.table import PointTable, input_column
from .running.journal import Journal
from .running.meter import Meter
from .running.shipping import witness
from .running.workers import STRETCHES, Workers, batches_for, divided
from .switches import switches

MOST_SWITCHES = 12


def run_sweep(
    case: CaseTree,
    workers: Workers,
    vary: Varied,
    points: int | Sequence[int],
    log: bool,
    table: Any,
    show: str | Sequence[str],
    out: str | PathLike[str] | None,
) -> Sweep:
    plan = _Plan(case, vary, points, log, table)
    study = replace(Study.of(case, show), units=plan.units)
    # A table's blank cell shows the value that the case kept.
    study = replace(study, show=(*study.show, *plan.cases.units))
    files = (*case.files, *plan.cases.files)
    run = _Run(study, plan, workers, None if out is None else Path(out), files)
    run.solve()
    return Sweep(run.data(), files)


class _Plan:
    """The points: each case of the table with every combination of the axes, the last fastest."""

    def __init__(self, case: CaseTree, vary: Varied, points: Any, log: bool, table: Any) -> None:
        nodes = read_varied(vary, Place("sweep"))
        if not nodes and table is None:
            remedy = f"give a range, such as {EXAMPLE}, or a table of cases with --table"
            raise InputError(f"nothing is varied; {remedy}", Place("sweep"))
        ranges = [path for path, node in nodes.items() if not isinstance(node.value, list)]
        counts = list(points) if isinstance(points, Sequence) else [points]
        if len(counts) not in (1, len(ranges)):
            raise InputError("give one number, or one for each range", Place("--points"))
        for count in counts:
            check_count(count, 1, "--points")
        count_of = dict(zip(ranges, itertools.cycle(counts)))
        spans = {path: read_span(case, path, nodes[path]) for path in ranges}
        self.axes: list[Axis] = [
            spans[path].axis(count_of[path], log) if path in spans else read_list(case, path, node)
            for path, node in nodes.items()
        ]
        self.span = next(iter(spans.values()), None)
        self.cases = CaseTable() if table is None else read_cases(case, table)
        if twice := nodes.keys() & self.cases.units.keys():
            raise InputError("this is in the table too; remove one", Place("sweep"), min(twice))
        self.units = self.cases.units | {axis.path: axis.unit for axis in self.axes}
        self.shape = [len(self.cases.rows), *(len(axis.values) for axis in self.axes)]
        self.count = math.prod(self.shape)
        check_count(self.count, 1, "sweep")

    def places(self, at: int) -> list[int]:
        strides = (math.prod(self.shape[n + 1 :]) for n in range(len(self.shape)))
        return [at // stride % size for stride, size in zip(strides, self.shape, strict=True)]

    def point(self, at: int) -> Values:
        row, *places = self.places(at)
        values = {axis.path: axis.values[n] for axis, n in zip(self.axes, places, strict=True)}
        return {**self.cases.rows[row], **values}

    def batches(self, done: Sequence[Any]) -> Iterator[Batch]:
        """Parts of the lines along the longest axis. A table's rows are each solved afresh."""
        along = max(range(len(self.shape)), key=lambda n: self.shape[n] if n else 0)
        stride, size = math.prod(self.shape[along + 1 :]), self.shape[along]
        least = batches_for(self.count)
        parts = divided(size, math.ceil(least * size / self.count) if along else size // 4 + least)
        for start in (at for at in range(self.count) if not at // stride % size):
            for part in parts:
                # A resumed sweep has gaps, and no point may be followed across one.
                numbers = (start + n * stride for n in part)
                for finished, run in itertools.groupby(numbers, lambda at: bool(done[at])):
                    if not finished:
                        points = {at: self.point(at) for at in run}
                        yield Batch(points, size / STRETCHES if along else 0)


def _plain(value: Any) -> Any:
    if not isinstance(value, Node):
        return value
    return value.value if isinstance(value.value, str | None) else str(value.plain())


class _Run:
    def __init__(
        self, study: Study, plan: _Plan, workers: Workers, out: Path | None, files: Sequence[Path]
    ) -> None:
        self.study = study
        self.plan = plan
        self.workers = workers
        self.out = out
        self.files = files
        self.table = table = PointTable(plan.count)
        everywhere = range(plan.count)
        for name, labels in plan.cases.labels.items():
            table.add(name, column("label"), (labels[plan.places(at)[0]] for at in everywhere))
        for path, unit in plan.units.items():
            about = input_column(study.case, path, unit)
            values = (_plain(plan.point(at).get(path)) for at in everywhere)
            # A number that could not be read is quoted in its row's reason.
            numbers = (v if unit is None or isinstance(v, float) else None for v in values)
            table.add(path, about, numbers)
        table.start(study.case)

    def solve(self) -> None:
        table, done, progress = self.table, self.table.cells["status"], self.workers.progress
        with ExitStack() as stack:
            journal = self.out and stack.enter_context(closing(self._journal(self.out)))
            for at, row in journal.resume() if journal else ():
                table.put(at, row)
            if before := table.count - done.count(None):
                progress.note(f"resuming with {before:,} of {table.count:,} points done")
            meter, due = Meter("sweep", table.count, progress, before), time.monotonic() + 1
            try:
                for at, row in self.workers.rows(self.study, self.plan.batches(done)):
                    if journal:
                        journal.add(at, row)
                    table.put(at, row)
                    meter.step()
                    if self.out and (now := time.monotonic()) > due:
                        # While a spreadsheet holds the file, the journal still has every point.
                        with suppress(FileInUseError):
                            self._write(self.out)
                        due = now + max(1, 50 * (time.monotonic() - now))
            except (*STOPS, InputError):
                if self.out and any(done):
                    kept = f"{table.count - done.count(None):,} of {table.count:,} points"
                    file = write_or_beside(self.out, self._write, progress.note)
                    progress.note(f"{kept} are in {file}; run the same sweep again to resume")
                raise
            valid = any(status != "invalid" for status in done)
            if valid and self.out:
                progress.note(f"wrote {write_or_beside(self.out, self._write, progress.note)}")
            if journal:
                journal.discard()
            if not valid:
                raise InputError(table.cells["reason"][0])

    def _journal(self, out: Path) -> Journal:
        check_csv_name(out, self.files)
        plan, study = self.plan, self.study
        axes = [(axis.path, list(map(_plain, axis.values))) for axis in plan.axes]
        rows = [{path: _plain(value) for path, value in row.items()} for row in plan.cases.rows]
        linked = (file for file in study.case.files if file.suffix not in (".yaml", ".yml"))
        records = [zlib.crc32(file.read_bytes()) for file in linked if file.is_file()]
        case = study.case.to_dict(), sorted(study.case.set_paths), records
        own = [f"{figure:.6g}" for figure in witness(study.case, self.workers.context.programs)]
        question = [__version__, case, own, study.show, self.workers.solver, axes, rows]
        return Journal(out, question, self.workers.progress)

    def _write(self, out: Path) -> None:
        write_file(out, csv_bytes(*self.table.ordered()), self.files)

    def data(self) -> SweepData:
        plan = self.plan
        return {
            **self.table.data(list(plan.units), self.study.show),
            "kind": "sweep",
            "axes": [{"path": a.path, "values": list(map(_plain, a.values))} for a in plan.axes],
            "cases": len(plan.cases.rows) if plan.cases.units else 0,
            "switches": list(self._switches()),
        }

    def _switches(self) -> Iterator[Crossing]:
        """Along a single range, where the best alternative changes."""
        plan, workers, names = self.plan, self.workers, self.table.cells.get("alternative", ())
        if plan.span is None or len(plan.units) > 1:
            return
        path, values = plan.span.path, plan.axes[0].values
        pairs = itertools.pairwise(enumerate(names))
        changes = [(a, b) for (a, one), (b, other) in pairs if one and other and one != other]
        for pair in changes[:MOST_SWITCHES]:
            ends = [(values[n], workers.solve_one(self.study, {path: values[n]})) for n in pair]
            if all(row.alternative for _, row in ends):
                yield from switches(self.study, workers, path, ends, plan.span.whole)
