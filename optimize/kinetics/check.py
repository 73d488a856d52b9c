"""A design beside the same plant in a rigorous model, with the limits on which they disagree."""

from __future__ import annotations

from collections.abc import Iterator

from ...flowsheet.components import MEASURES
from ...flowsheet.model.model import Relation
from ...schema.result import KineticCheck, KineticRow
from ..nlp.solution import TOLERANCE
from ..results.summary import Summary
from ..search.context import Context
from ..search.local import solve_problem
from ..search.outcome import Outcome
from .rebuilt import piece_name
from .water_line import WaterLine

_ALWAYS_SHOWN = ("bod", "cod", "tss", "nh4_n", "no3_n", "tn", "tp")


def kinetic_check(outcome: Outcome, context: Context) -> KineticCheck:
    """The `kinetic_check` of a result. Its `warnings` belong with the result's own too."""
    summary = Summary(outcome)
    check: KineticCheck = {"models": {}, "rows": [], "warnings": []}
    if not summary.design:
        return {**check, "warnings": ["kinetic check: there is no design to check"]}
    if not any(kind.rigorous for kind in summary.flowsheet.units.values()):
        text = "kinetic check: no unit of this design has a more rigorous model to be rebuilt in"
        return {**check, "warnings": [text]}
    for condition in summary.flowsheet.steady:
        where = "kinetic check" + (f" in {condition}" if condition else "")
        # A later unit whose equations tie its operation to its feed cannot keep both.
        for adapts in (False, True):
            line = WaterLine(summary.design, condition, adapts)
            rebuilt = Summary(solve_problem(context.programs.problem(line.flowsheet), context))
            if rebuilt.design:
                check["models"] |= {name: each.model for name, each in line.rebuilds.items()}
                pair = _Pair(summary, line, rebuilt)
                rows = list(pair.rows())
                check["rows"] += rows
                check["warnings"] += (f"{where}: {text}" for text in pair.warnings(rows))
                break
        else:
            text = f"the rebuilt plant has no steady state ({rebuilt.reason})"
            check["warnings"].append(f"{where}: {text}")
    return check


class _Pair:
    """One operating condition, in both models."""

    def __init__(self, summary: Summary, line: WaterLine, rebuilt: Summary) -> None:
        self.summary, self.line, self.rebuilt = summary, line, rebuilt
        self.model = " and ".join(dict.fromkeys(each.model for each in line.rebuilds.values()))

    def rows(self) -> Iterator[KineticRow]:
        line, flowsheet = self.line, self.summary.flowsheet
        limits = {
            id(each.value): each
            for each in self.summary.model.relations
            if each.kind == "limit" and each.condition == line.condition
        }
        for name in (name for name in line.kept if not flowsheet.units[name].outlets):
            for measure in (*MEASURES, *flowsheet.contaminants):
                for path in (f"{name}.{measure}", f"{name}.{measure}_load"):
                    limit = limits.get(id(line.terms[path].node)) if path in line.terms else None
                    if limit or path.partition(".")[2] in _ALWAYS_SHOWN:
                        yield from self._row(path, [path], limit)
        for name, rebuild in line.rebuilds.items():
            for path, parts in rebuild.compared.items():
                yield from self._row(f"{name}.{path}", [piece_name(name, part) for part in parts])

    def _row(
        self, path: str, counterparts: list[str], limit: Relation | None = None
    ) -> Iterator[KineticRow]:
        """A quantity that one of the models does not carry is zero there."""
        own, theirs = self.line.terms.get(path), self.rebuilt.model.terms
        others = [theirs[each] for each in counterparts if each in theirs]
        if not (term := own or next(iter(others), None)):
            return
        design = self.summary.point(own.node) if own else 0.0
        rebuilt = sum(self.rebuilt.point(each.node) for each in others)
        bound = self.summary.point(limit.bound) if limit else 0.0
        most = bound * (1 + TOLERANCE)
        yield {
            "path": path,
            "name": term.meaning,
            "condition": self.line.condition,
            "design": self.summary.maybe(design, term.unit),
            "rebuilt": self.summary.maybe(rebuilt, term.unit),
            "limit": limit and self.summary.maybe(bound, term.unit),
            "meets": limit and {"design": design <= most, "rebuilt": rebuilt <= most},
        }

    def warnings(self, rows: list[KineticRow]) -> Iterator[str]:
        display = self.summary.flowsheet.display
        for row in rows:
            if row["meets"] and row["meets"]["design"] != row["meets"]["rebuilt"]:
                sides = (row["design"], row["rebuilt"], row["limit"])
                design, rebuilt, limit = map(display.quantity_text, sides)
                verb = "meets" if row["meets"]["rebuilt"] else "breaks"
                yield (
                    f"{self.model} gives {rebuilt} of {row['path']}, which {verb} its limit of "
                    f"{limit}, where the design has {design}"
                )
        point = self.rebuilt.point
        for note in self.rebuilt.model.warnings:
            if (
                note.owner not in self.summary.flowsheet.units
                and " " in note.owner
                and point.applies(note)
            ):
                yield f"{note.owner}: {point.words(note)}"
        for relation in self.rebuilt.outcome.broken:
            if relation.kind != "limit":
                yield self.rebuilt.conflict(relation)["text"]
