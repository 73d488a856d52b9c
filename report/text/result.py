"""A result on about one screen."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator

from ...flowsheet.quantities.display import Display, figure
from ...schema.result import ON_MEAN_FLOW, Certificate, Criterion, ResultData, SearchRecord
from ..content.view import BROKEN, costs_by_unit_and_kind, sized_on_mean
from .kinetic_check import side_by_side
from .layout import WIDTH, bullets, flowed, paragraph, screen, table
from .simulation import verification_lines

MOST_BINDING = 6
_HEADINGS = {
    "optimal": "least-cost design",
    "infeasible": "no design meets the limits",
    "failed": "the solver failed",
}
_PROOFS = {"local": "a local optimum", "global": "the global optimum to 0.1 %"}
_SENSES = {"<=": "at most", ">=": "at least", "=": "fixed at"}


def render(result: ResultData) -> str:
    return screen(_ResultScreen(result).blocks())


def money(amount: float, largest: float | None = None) -> str:
    """A sum rounded as costs this rough deserve: to four figures of the `largest` beside it."""
    places = max(0, len(f"{abs(largest or amount):.0f}") - 4)
    return figure(round(amount, -places) if places or abs(amount) >= 10 else amount)


def searched(search: SearchRecord) -> str:
    """How many alternatives were solved, and what became of the rest."""
    if search["method"] == "enumeration":
        return f"all {search['alternatives']:,} alternatives were solved"
    unlikely = search.get("unlikely", 0)
    rest = {
        "ruled out by bounds": search["pruned"],
        "only judged unlikely": unlikely,
        "not tried": search["untried"] - unlikely,
    }
    counts = "".join(f", {count:,} {words}" for words, count in rest.items() if count)
    return f"{search['solved']:,} of {search['alternatives']:,} alternatives were solved{counts}"


def certified(result: ResultData, proof: Certificate, display: Display) -> str:
    """What a certificate proves, in a sentence."""
    ending = "" if proof["status"] == "closed" else f" ({proof['status']}, {proof['seconds']:g} s)"
    if not proof["bound"]:
        return f"SCIP gave no global bound{ending}" if ending else "SCIP proved that none exists"
    ((sense, path),) = result["objective"].items()
    side = "above" if sense == "maximize" else "below"
    text = (
        f"SCIP proved that no design has {path} {side} {display.quantity_text(proof['bound'], 5)}"
    )
    if proof["gap"] is not None:
        text += f": a gap of {math.ceil(1e4 * proof['gap']) / 100:g} %"
    return text + ending + ("; this design is SCIP's" if proof["improved"] else "")


class _ResultScreen:
    def __init__(self, result: ResultData) -> None:
        self.result = result
        self.values = result["values"]
        self.details = result["details"]
        self.display = Display(self.details["display"], self.details["currency"])
        self.show = self.display.quantity_text

    def blocks(self) -> Iterator[list[str]]:
        yield list(self.heading())
        yield list(self.conflicts())
        if "cost.annual" in self.values:
            yield list(self.sizes())
            yield self.stages()
            yield self.costs()
            yield self.limits()
            yield self.binding()
            yield side_by_side(self.result.get("kinetic_check"), self.display)
            yield verification_lines(self.result.get("verification"), self.display)
        yield bullets(
            "Warnings", [text for text in self.result["warnings"] if text != ON_MEAN_FLOW]
        )

    def heading(self) -> Iterator[str]:
        result = self.result
        heading = f"{result['name']}: {_HEADINGS[result['status']]}"
        if result["status"] == "optimal" and (goal := self.goal()):
            heading = f"{result['name']}: {goal}"
        if result["status"] == "optimal":
            gap = max(1e-15, *result["balances"].values())
            heading += (
                f" ({_PROOFS[self.details['solver']['proved']]}; balances close to {gap:.0e})"
            )
        yield heading
        if "cost.annual" in self.values and sized_on_mean(result):
            yield from paragraph(ON_MEAN_FLOW, "  ")
        if result["status"] == "failed":
            yield from paragraph(f"{result['reason']}. A design may still exist.", "  ")
        elif result["reason"] and not result["conflicts"]:
            yield from paragraph(result["reason"], "  ")
        if "cost.annual" in self.values:
            parts = ("annual", "capital", "operating")
            sums = ((part, self.values[f"cost.{part}"]) for part in parts)
            yield "  " + ", ".join(
                f"{part} cost {money(q['value'])} {q['unit']}" for part, q in sums
            )
            yield from self.scope()
        if result["choices"]:
            yield from flowed([f"{k}: {v}" for k, v in result["choices"].items()], "  chosen  ")
        if result["certificate"]:
            yield from paragraph(certified(result, result["certificate"], self.display), "  ")
        if result["unused"]:
            yield from flowed(result["unused"], "  given no flow, so not built  ")
        if "method" in (search := result["search"]) and search["alternatives"] > 1:
            yield f"  {searched(search)}"

    def scope(self) -> Iterator[str]:
        if not (scope := self.details.get("scope")):
            return
        if scope["priced"] == "whole_plant":
            low, high = (figure(each["value"] / 1e6, 2) for each in scope["capital_range"])
            bid, staff = self.values["cost.construction"], self.values["plant.staff"]["value"]
            yield from paragraph(
                f"the whole plant: construction cost {money(bid['value'])} {bid['unit']}, capital "
                f"between {low} and {high} million, {figure(staff, 2)} staff",
                "  ",
            )
        if scope["standard"]:
            rules = self.result.get("compliance", [])
            met = sum(each["met"] for each in rules)
            yield from paragraph(f"meets {met} of {len(rules)} checks of {scope['standard']}", "  ")

    def goal(self) -> str:
        """What was sought, if it was not the least annual cost."""
        ((sense, path),) = self.result["objective"].items()
        if (sense, path) == ("minimize", "cost.annual") or path not in self.values:
            return ""
        return (
            f"{'most' if sense == 'maximize' else 'least'} {path}, {self.show(self.values[path])}"
        )

    def stages(self) -> list[str]:
        """The headline sizes as they stand after each stage is built."""
        stages = self.details["stages"]
        paths = [path for path, about in self.details["about"].items() if about.get("headline")]
        sizes = [p for p in paths if stages and f"{stages[0]['label']}.{p}" in self.values]
        rows = [["Built by", *(str(stage["year"]) for stage in stages)]]
        for path in sizes:
            shown = [self.show(self.values[f"{stage['label']}.{path}"]) for stage in stages]
            rows.append(
                [f"  {path}, {shown[-1].partition(' ')[2]}", *(s.split()[0] for s in shown)]
            )
        spent = [stage["capital"]["value"] for stage in stages]
        rows.append(
            [f"  capital spent, {self.display.currency}", *(money(s, max(spent)) for s in spent)]
        )
        return table(rows, "<" + ">" * len(stages), "") if stages else []

    def conflicts(self) -> Iterator[str]:
        conflicts = self.result["conflicts"]
        if not conflicts:
            return
        yield "What cannot be met" + (
            " (the nearest design follows)" if "cost.annual" in self.values else ""
        )
        for conflict in conflicts:
            remedy = f"; to remedy it, {conflict['mend']}" if conflict.get("mend") else ""
            yield from paragraph(conflict["text"] + remedy, "  - ")
        if held := conflicts[0]["held_by"][:MOST_BINDING]:
            yield from flowed(
                [f"{e['path']} ({self.show(e['bound'])})" for e in held], "  held by "
            )

    def sizes(self) -> Iterator[str]:
        """Each unit's headline quantities."""
        by_unit: dict[str, list[str]] = defaultdict(list)
        for path, about in self.details["about"].items():
            unit, _, name = path.partition(".")
            if about.get("headline") and unit in self.details["units"]:
                condition = self.result["governing"].get(path)
                governed = f" (for {condition})" if condition else ""
                by_unit[unit].append(f"{name} {self.show(self.values[path])}{governed}")
        if by_unit:
            leading = self.details["leading"]
            yield "Design" + (f" (operation in {leading})" if leading else "")
        width = max(map(len, by_unit), default=0)
        for unit in (unit for unit in self.details["units"] if unit in by_unit):
            yield from flowed(by_unit[unit], f"  {unit:<{width}}  ")

    def costs(self) -> list[str]:
        lines, kinds = costs_by_unit_and_kind(self.details)
        if not kinds:
            return []
        largest = max(abs(sum(kinds.values())), *map(abs, kinds.values()))
        rows = [[f"Cost, {self.display.currency}/yr", *kinds, "total"]]
        for name, line in (lines | {"plant": kinds} if len(lines) > 1 else lines).items():
            cells = [money(line[kind], largest) if kind in line else "" for kind in kinds]
            rows.append([f"  {name}", *cells, money(sum(line.values()), largest)])
        return table(rows, "<" + ">" * (len(kinds) + 1), "")

    def limits(self) -> list[str]:
        """Each limit, in the condition that comes closest to it."""
        closest: dict[tuple[str, str], Criterion] = {}
        for entry in self.details["criteria"]:
            key = (entry["owner"], entry["name"])
            if entry["kind"] == "limit" and (
                key not in closest or entry["margin"] < closest[key]["margin"]
            ):
                closest[key] = entry
        by_unit: dict[str, list[str]] = defaultdict(list)
        for (unit, _), entry in closest.items():
            value = self.show(entry["value"]).partition(" ")[0]
            note = " BROKEN" if entry["margin"] < BROKEN else ""
            note += f" in {entry['condition']}" if entry["condition"] else ""
            name = entry["path"].partition(".limits.")[2].removeprefix("log_removal.")
            name = name or entry["path"].rpartition(".")[2]
            by_unit[unit].append(f"{name} {value} of {self.show(entry['bound'])}{note}")
        lines = [line for unit, items in by_unit.items() for line in flowed(items, f"  {unit}  ")]
        return ["Against the limits", *lines] if lines else []

    def binding(self) -> list[str]:
        held = [e for e in self.result["binding"] if e["kind"] != "duty" and e["saving"]["value"]]
        rows = [
            [
                "  " + e["name"] + (f" in {e['condition']}" if e["condition"] else ""),
                f"{_SENSES[e['sense']]} {self.show(e['bound'])}",
                e["path"],
                money(e["saving"]["value"], held[0]["saving"]["value"] * 10),
            ]
            for e in held[:MOST_BINDING]
        ]
        if not rows:
            return []
        lines = table(rows, "<<<>", "")
        if max(map(len, lines)) > WIDTH:
            lines = table([[row[0], row[1], row[3]] for row in rows], "<<>", "")
        more = [f"  and {len(held) - len(rows)} more, in --json"] if len(held) > len(rows) else []
        return [
            f"What binds, and the {held[0]['saving']['unit']} that 1 % more room gains",
            *lines,
            *more,
        ]
