"""The value of one input at which a result reaches a target, or two plants break even."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..cases.alternatives import BASE
from ..cases.case import CaseTree
from ..cases.document import Node
from ..cases.variations.ranges import Span, is_count, read_span, read_varied
from ..errors import InputError, Place
from ..flowsheet.quantities.quantity import denoised, from_si, parse
from ..optimize.results.result import make_result
from ..report.studies import Seek
from ..schema.result import ResultData
from ..schema.studies import Crossing, SeekData, StudyData, Target
from .points.paths import known_term, nominal
from .points.rows import PointRow, column
from .points.study import Study, Varied, check_count
from .points.table import PointTable, input_column
from .roots import Probe, crossing
from .running.meter import Meter
from .running.workers import Workers
from .switches import gap_between, settled, switches

REACH = 10.0
"""With no range, an input is tried from this many times less to as many times more."""
Gap = Callable[[float, Sequence[PointRow]], Probe]


def run_seek(
    unchanged: CaseTree,
    set: Mapping[str, Any] | None,
    workers: Workers,
    vary: Varied,
    target: str | None,
    between: Sequence[str] | None,
    points: int,
    show: str | Sequence[str],
) -> Seek:
    case = unchanged.with_values(set).checked()
    check_count(points, 2, "--points")
    if target is not None and between is not None:
        raise InputError("give --target or --between, not both", Place("seek"))
    span, log = _span(case, vary)
    study = replace(Study.of(case, show), units={span.path: span.unit})
    aim = None if target is None else _target(case, target)
    sides = {"": replace(study, show=(*study.show, aim["path"])) if aim else study}
    if between is not None:
        if isinstance(between, str) or len(between) != 2 or between[0] == between[1]:
            raise InputError("name two different alternatives or scenarios", Place("--between"))
        sides = {name: _side(study, unchanged, set, name) for name in between}
    elif aim is None and case.superstructure.size == 1:
        remedy = 'give a --target, such as "cost.annual=2e6 USD/yr", or --between two scenarios'
        raise InputError(f"the case has no alternatives to choose from; {remedy}", Place("seek"))

    meter = Meter("seek", points * len(sides), workers.progress)
    search = _RootSearch(span, sides, workers, meter)
    search.scan(span.axis(points, log).values)
    goal = case.whole.goal
    if aim:
        found = list(search.crossings(lambda x, rows: _miss(x, rows[0], aim)))
    elif between:
        found = list(search.crossings(lambda x, rows: gap_between(x, rows[0], rows[1], goal)))
    else:
        found = list(search.switches())
    answers = [each["value"] for each in found if each["even"] or not aim]
    data: SeekData = {
        **search.data(case),
        "kind": "seek",
        "scanned": search.scanned,
        "target": aim,
        "between": list(between) if between else None,
        "found": found,
        "results": list(search.results(answers[0])) if answers else [],
    }
    if answers:
        data["status"] = "optimal"
    elif data["status"] == "optimal":
        data["status"] = "infeasible"
    return Seek(data, case.files)


def _span(case: CaseTree, vary: Varied) -> tuple[Span, bool]:
    """The range, and whether to try it in equal ratios."""
    place = Place("seek")
    if isinstance(vary, str) and "=" not in vary:
        path = vary.strip()
        value, unit = nominal(case, path, place) or (0.0, "")
        if value <= 0 or unit == "degC":
            raise InputError(f'this needs a range; write "{path}=FROM..TO"', place, path)
        whole = is_count(case, path, unit, value, value + 1)
        return Span(path, unit, max(value / REACH, whole), value * REACH, whole), True
    nodes = read_varied(vary, place)
    if len(nodes) != 1:
        raise InputError("it moves one input; give one range", place)
    return read_span(case, *nodes.popitem()), False


def _target(case: CaseTree, text: str) -> Target:
    place = Place("--target")
    path, _, value = (part.strip() for part in text.partition("="))
    if not (path and value):
        remedy = 'write it like "cost.annual=2e6 USD/yr"'
        raise InputError(f'"{text}" is not PATH=VALUE; {remedy}', place)
    term, money = known_term(case, path, place), case.money
    try:
        number = parse(value, term.unit, money, bool(term.declared and term.declared.absolute))
    except InputError as error:
        raise error.at(place, path) from None
    unit = term.unit.replace("USD", money.currency)
    return {"path": path, "value": denoised(from_si(number, term.unit)), "unit": unit}


def _miss(x: float, row: PointRow, aim: Target) -> Probe:
    value = row.get(aim["path"])
    return Probe(x, math.nan if value is None else value - aim["value"], abs(aim["value"]) or 1.0)


def _side(study: Study, unchanged: CaseTree, values: Mapping[str, Any] | None, name: str) -> Study:
    """An alternative as `compare` names it, or else a scenario."""
    node, scenarios = Node(name, Place("--between")), study.case.scenarios
    if name in scenarios and name not in study.case.names.words.values():
        return replace(study, case=unchanged.with_scenario(name).with_values(values).checked())
    try:
        return settled(study, study.case.names.read(node, [BASE, *scenarios]))
    except InputError as error:
        raise InputError(error.message, error.place) from None


class _RootSearch:
    def __init__(
        self, span: Span, sides: Mapping[str, Study], workers: Workers, meter: Meter
    ) -> None:
        self.span = span
        self.sides = sides
        self.workers = workers
        self.meter = meter
        self.tried: dict[float, Sequence[PointRow]] = {}

    def scan(self, values: Sequence[float]) -> None:
        self.scanned = list(values)
        points = [{self.span.path: x} for x in values]
        lines = [self.workers.solve(study, points, self.meter) for study in self.sides.values()]
        for line in lines:
            if all(row.status == "invalid" for row in line):
                raise InputError(line[0].reason)
        self.tried = dict(zip(values, zip(*lines, strict=True), strict=True))

    def at(self, x: float) -> Sequence[PointRow]:
        if x not in self.tried:
            values = {self.span.path: x}
            self.tried[x] = [self.workers.solve_one(each, values) for each in self.sides.values()]
            self.meter.step()
        return self.tried[x]

    def crossings(self, gap: Gap) -> Iterator[Crossing]:
        def probe(x: float) -> Probe:
            return gap(x, self.at(x))

        last = None
        for pair in itertools.pairwise([probe(x) for x in self.tried]):
            a, b = self._defined(probe, *pair)
            if a.gap * b.gap < 0:
                found = crossing(probe, a, b, self.span.whole)
            else:
                found = next((each for each in (a, b) if abs(each.gap) <= 1e-9 * each.size), None)
            if found and not math.isnan(found.gap) and not (last and last.x == found.x):
                names = list(self.sides)[:: 1 if a.gap < b.gap else -1]
                yield {
                    "path": self.span.path,
                    "value": found.x,
                    "unit": self.span.unit,
                    "from": names[0] or None,
                    "to": names[-1] or None,
                    "even": found.closed,
                }
            last = found

    def _defined(self, probe: Callable[[float], Probe], a: Probe, b: Probe) -> tuple[Probe, Probe]:
        """Where designs end between two points, the answer may lie just short of that end."""
        if math.isnan(a.gap) == math.isnan(b.gap):
            return a, b
        start, beyond = (b, a) if math.isnan(a.gap) else (a, b)
        last = start
        for _ in range(12):
            x = (last.x + beyond.x) / 2
            new = probe(float(round(x)) if self.span.whole else x)
            last, beyond = (last, new) if math.isnan(new.gap) else (new, beyond)
            if last.gap * start.gap <= 0:
                break
        return (last, start) if math.isnan(a.gap) else (start, last)

    def switches(self) -> Iterator[Crossing]:
        scanned = [(x, rows[0]) for x, rows in self.tried.items() if rows[0].alternative]
        for ends in itertools.pairwise(scanned):
            if ends[0][1].alternative != ends[1][1].alternative:
                span = self.span
                for found in switches(self.sides[""], self.workers, span.path, ends, span.whole):
                    self.at(found["value"])
                    yield found

    def results(self, x: float) -> Iterator[ResultData]:
        """Each side's whole result at one value."""
        for name, study in self.sides.items():
            values = {self.span.path: x}
            best = study.search(values, self.workers.context).best()
            data = make_result(best, study.case_at(values), self.workers.context)
            yield {**data, "name": name or data["name"]}

    def data(self, case: CaseTree) -> StudyData:
        span, tried = self.span, sorted(self.tried.items())
        rows = [(x, *side) for x, each in tried for side in zip(self.sides, each, strict=True)]
        table = PointTable(len(rows))
        table.add(span.path, input_column(case, span.path, span.unit), (x for x, _, _ in rows))
        if len(self.sides) > 1:
            table.add("side", column("label", "Which of the two"), (name for _, name, _ in rows))
        table.start(case)
        for at, (_, _, row) in enumerate(rows):
            table.put(at, row)
        show = next(iter(self.sides.values())).show
        return table.data([span.path], show)
