"""Each kind of study on about one screen."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from ...flowsheet.quantities.display import Display, figure
from ...schema.studies import (
    AnyStudy,
    Crossing,
    FixedDesign,
    RiskData,
    SeekData,
    StudyData,
    SweepData,
    Target,
    TradeoffData,
)
from ..content.study_view import evenly, rows_that_answer
from .layout import WIDTH, bullets, paragraph, screen, table
from .result import money
from .simulation import simulation_blocks

MOST_ROWS = 30
MOST_LISTED = 6
_COSTS = ("cost.annual", "cost.capital", "cost.operating")
Block = list[str]


def render(data: AnyStudy) -> str:
    if data["kind"] == "simulation":
        return screen(simulation_blocks(data))
    shown = _StudyScreen(data)
    match data:
        case {"kind": "sweep"}:
            blocks = shown.sweep(data)
        case {"kind": "seek"}:
            blocks = shown.seek(data)
        case {"kind": "tradeoff"}:
            blocks = shown.tradeoff(data)
        case {"kind": "risk"}:
            blocks = shown.risk(data)
    return screen((*blocks, shown.gaps(), shown.warnings()))


def _percent(share: float) -> str:
    return f"{figure(100 * share, 2)} %"


def _listed(title: str, texts: Sequence[str]) -> Block:
    more = [f"and {len(texts) - MOST_LISTED:,} more"] if len(texts) > MOST_LISTED else []
    return bullets(title, (*texts[:MOST_LISTED], *more))


class _StudyScreen:
    def __init__(self, data: StudyData) -> None:
        self.data = data
        self.cells = data["table"]
        self.columns = data["columns"]
        self.count = len(self.cells["status"])
        self.display = Display(data["details"]["display"], data["details"]["currency"])

    def number(self, name: str, value: Any, digits: int = 4) -> str:
        unit = self.columns[name]["unit"]
        if value is None or isinstance(value, bool):
            return "*" if value else ""
        if unit is None:
            return " ".join(str(value).split())[:40]
        value = self.display.convert(value, unit)[0]
        return money(value) if name in _COSTS else figure(round(value, 9), digits)

    def unit(self, name: str) -> str:
        unit = self.columns[name]["unit"]
        return self.display.convert(0.0, unit)[1] if unit else ""

    def quantity(self, name: str, value: Any, digits: int = 4) -> str:
        return f"{self.number(name, value, digits)} {self.unit(name)}".strip()

    def points(self, first: Sequence[str], among: Sequence[int] = ()) -> Block:
        """The columns named, what was asked for, then as many others that vary as will fit."""
        among = among or range(self.count)
        rows = [among[at] for at in evenly(len(among), MOST_ROWS)]
        status = ["status"] if set(self.cells["status"]) != {"optimal"} else []
        needed = [*first, *status, "alternative", self.data["objective"], *self.data["shown"]]
        others = (n for n, about in self.columns.items() if about["role"] in ("result", "size"))
        shown: list[tuple[str, list[str]]] = []
        for name in (n for n in dict.fromkeys((*needed, *others)) if n in self.columns):
            cells = [self.number(name, self.cells[name][at]) for at in rows]
            varies = len(set(cells) - {""}) > 1
            owner, _, own = name.rpartition(".")
            cells = [owner, own, self.unit(name), *cells]
            width = sum(2 + max(map(len, each)) for _, each in (*shown, (name, cells)))
            if name in needed or (varies and width <= WIDTH):
                shown.append((name, cells))
        align = "".join("<" if self.columns[name]["unit"] is None else ">" for name, _ in shown)
        lines = table(list(zip(*(cells for _, cells in shown), strict=True)), align)
        if len(rows) < len(among):
            lines.append(f"  {len(rows)} of {len(among):,} points are shown; --out writes them all")
        return lines

    def gaps(self) -> Block:
        found = []
        for at, status in enumerate(self.cells["status"]):
            if status != "optimal" and len(found) <= MOST_LISTED:
                values = ((path, self.cells[path][at]) for path in self.data["inputs"])
                where = [f"{p} {self.quantity(p, v)}" for p, v in values if v is not None]
                where += [self.cells["side"][at]] if "side" in self.cells else []
                found.append(f"{', '.join([*where, status])}: {self.cells['reason'][at]}")
        counts = Counter(status for status in self.cells["status"] if status != "optimal")
        summary = ", ".join(f"{count:,} {status}" for status, count in counts.items())
        return _listed(f"No design ({summary})", found[: 3 if len(found) > MOST_LISTED else None])

    def warnings(self) -> Block:
        shared = self.data["warnings"]
        own = [
            [w for w in text.split(" | ") if w not in shared]
            for text in self.cells["warnings"]
            if text
        ]
        texts, some = list(shared), [each for each in own if each]
        if some:
            texts.append(f"at {len(some):,} of the points there are more, such as: {some[0][0]}")
        return bullets("Warnings", texts)

    def answer(self, found: Crossing, target: Target | None = None) -> str:
        at = f"{found['path']} = {self.quantity(found['path'], found['value'], 6)}"
        if target:
            aim = self.quantity(target["path"], target["value"], 6)
            return f"{target['path']} {'reaches' if found['even'] else 'jumps past'} {aim} at {at}"
        how = "they break even" if found["even"] else "it changes in a jump"
        return f"{found['from']} is better up to {at}, where {how}; then {found['to']}"

    def sweep(self, data: SweepData) -> Iterator[Block]:
        yield [f"{self.data['name']}: {self.count:,} points, each re-optimized"]
        labels = [name for name, about in self.columns.items() if about["role"] == "label"]
        yield self.points([*labels, *self.data["inputs"]])
        yield _listed("Switches", [self.answer(each) for each in data["switches"]])

    def seek(self, data: SeekData) -> Iterator[Block]:
        (path,) = data["inputs"]
        answers = [self.answer(each, data["target"]) for each in data["found"]]
        ends = (self.quantity(path, self.cells[path][at]) for at in (0, -1))
        span = "for {} from {} to {}".format(path, *ends)
        if not answers and (target := data["target"]):
            aim = self.quantity(target["path"], target["value"], 6)
            answers = [f"{target['path']} does not reach {aim} {span}; try a wider range"]
        elif not answers:
            answers = [f"the better plant does not change {span}; try a wider range"]
        yield [f"{data['name']}:", *(line for text in answers for line in paragraph(text, "  "))]
        yield self.points([path, "side"], rows_that_answer(data))

    def tradeoff(self, data: TradeoffData) -> Iterator[Block]:
        paths = [each["path"] for each in data["objectives"]]
        if self.cells["status"] != ["optimal"] * self.count:
            yield [f"{self.data['name']}: there is no design to start from"]
            return
        heading = f"{self.count} designs trade {paths[0]} against {paths[1]}"
        if self.count == 1:
            heading = f"one design is the best in both {paths[0]} and {paths[1]}"
        yield [f"{self.data['name']}: {heading}"]
        note = [f"  * the best in {self.data['objective']}"] if any(self.cells["optimum"]) else []
        yield self.points([*paths, "optimum"]) + note

    def risk(self, data: RiskData) -> Iterator[Block]:
        keys = ("nominal", "mean", "p5", "p10", "p50", "p90", "p95")
        yield [f"{data['name']}: {self.count:,} samples (seed {data['seed']}), each re-optimized"]
        rows = [
            [path, self.unit(path), *(self.number(path, each[key]) for key in keys)]
            for path, each in data["percentiles"].items()
        ]
        yield table([["", "", *keys], *rows], "<<" + ">" * len(keys)) if rows else []
        wins = [[name, _percent(share)] for name, share in data["wins"].items()]
        yield ["How often each alternative is the best", *table(wins, "<>")] if wins else []
        rows = [
            [each["path"], f"{100 * each['share']:.0f} %", f"{each['correlation']:+.2f}"]
            for each in data["drivers"]
        ]
        lines = table([["", "share", "rank correlation"], *rows], "<>>")
        yield [f"What drives the spread of {data['objective']}", *lines] if rows else []
        if fixed := data["fixed"]:
            yield list(self.fixed(fixed))

    def fixed(self, fixed: FixedDesign) -> Iterator[str]:
        name = f" ({fixed['alternative']})" if fixed["alternative"] else ""
        yield f"The nominal design{name}, with its sizes fixed and its operation free"
        if fixed["chance"] is not None and fixed["interval"]:
            low, high = map(_percent, fixed["interval"])
            chance = _percent(fixed["chance"])
            yield f"  misses a limit or criterion in {chance} of samples (95 %: {low} to {high})"
        rows = [[_percent(e["chance"]), e["name"], e["path"]] for e in fixed["misses"]]
        yield from table(rows[:MOST_LISTED], "><<", "    ")
        if fixed["undecided"]:
            yield f"  {fixed['undecided']:,} samples are left out: invalid, or the solver failed"
