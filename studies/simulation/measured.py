"""A feed that follows what a file gives of it, and keeps the case's value for the rest."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ...flowsheet import Stream
from ...flowsheet.components import MEASURES, parts_of
from ...flowsheet.contract.feed import Feed
from ...flowsheet.contract.rebuild import Piece
from ...flowsheet.contract.unit import Unit, fields_of
from ...flowsheet.graph import Flowsheet
from ...optimize.alternatives.upstream import Beyond
from ...optimize.dynamics.run import Water
from ...optimize.kinetics.rebuilt import Rebuilt, terms_in
from ...optimize.nlp.cache import ProgramCache
from ...optimize.nlp.problem import Point
from ...optimize.nlp.program import Compiled, Vector
from ...units.boundary.asm_influent import Asm1Influent, Asm2dInfluent, FractionFeed
from ...units.boundary.influent import PARTS_OF, Influent

_MODELS: tuple[type[FractionFeed], ...] = (Asm1Influent, Asm2dInfluent)
SYMBOLS = {"Q": "flow"} | {
    heading: name
    for kind in _MODELS
    for heading, name in (kind.symbols | {name: name for name in kind.fractions}).items()
}
"""The headings of a file that are no laboratory's."""
_LEAST_FLOW = 1e-3
"""Of the mean. Strengths are loads over a flow, so none is ever quite zero."""
_WHOLE_OF = {"nh4_n": "tkn", "po4_p": "tp", "no3_n": "tn"}
_ORGANIC = ("cod", "bod", "vss", "bound_n", "bound_p", "acid_cod", "stored_cod", "storers")


def steady(water: Stream, count: int) -> Water:
    strengths = {name: np.full(count, load / water.flow) for name, load in water.loads.items()}
    return Water(water, np.full(count, water.flow), np.full(count, water.temperature), strengths)


class Measured:
    """One feed of a design, in one condition, whose `water` is that of the case."""

    def __init__(
        self, design: Point, condition: str | None, name: str, water: Stream, programs: ProgramCache
    ) -> None:
        self.design, self.condition, self.name = design, condition, name
        self.water, self.programs = water, programs
        self.kind = design.problem.flowsheet.units[name]
        self.warnings: list[str] = []

    def following(self, given: Mapping[str, Vector]) -> Water:
        columns: dict[str, Any] = dict(given)
        water = steady(self.water, len(next(iter(columns.values()))))
        flow = np.maximum(columns.pop("flow", water.flow), _LEAST_FLOW * self.water.flow)
        temperature = columns.pop("temperature", water.temperature)
        if "tn" in columns:
            nitrate = columns.get("no3_n", self.water.concentration("nitrate"))
            columns.setdefault("tkn", columns.pop("tn") - nitrate)
        strengths, kind = dict[str, Any](water.strengths), self._kind_for(columns)
        if kind is not self.kind and "slow_cod" in columns:
            strengths["slow_cod"] = strengths.get("slow_cod", 0) + strengths.pop("colloidal_cod", 0)
        fields = fields_of(kind, self.design.problem.flowsheet.contaminants)
        typed = {n: v for n, v in columns.items() if n in fields and not _is_total(kind, n)}
        given_too = self._in_step(typed) if typed and issubclass(kind, Influent) else typed
        for name, change in self._changes(kind, given_too).items():
            strengths[name] = strengths.get(name, 0.0) + change
        rest = {name: values for name, values in columns.items() if name not in typed}
        if "slow_cod" in typed:
            rest = {
                name: each
                for name, each in rest.items()
                if name not in ("cod", "bod", "tss", "vss")
            }
        scaled = _scale(strengths, rest)
        if unread := [name for name in columns if name not in (*typed, *scaled)]:
            self.warnings.append(f"{self.name} has no use for the {', '.join(unread)} of the file")
        negative = any(np.min(each) < -1e-9 for each in strengths.values())
        if negative and not set(columns).isdisjoint(MEASURES.keys() - {"alkalinity"}):
            self.warnings.append(
                "in some rows a part is above its whole, such as the ammonia above the TKN or the "
                "BOD above the COD; what would be left is taken as zero"
            )
        held = {n: np.maximum(each, 0.0) for n, each in strengths.items() if np.max(each) > 1e-15}
        absent = {name: np.zeros(len(flow)) for name in self.water.loads}
        return Water(self.water, flow, temperature, absent | held)

    def _kind_for(self, columns: Mapping[str, Vector]) -> type[Unit]:
        """Its own, unless the file has a model's fractions which that does not."""
        own = fields_of(self.kind)
        if all(name in own for name in columns if name in SYMBOLS.values()):
            return self.kind
        return max(_MODELS, key=lambda kind: sum(name in kind.fractions for name in columns))

    def _in_step(self, typed: Mapping[str, Vector]) -> dict[str, Vector]:
        """With a laboratory's values that the file lacks, where the case's would not fit its own.

        BOD and COD measure the same matter, and a part goes with its whole. The nutrients stay as
        they were, even if they were only assumed from the BOD.
        """
        terms, found = terms_in(self.design, self.condition), dict(typed)
        own = {
            path.removeprefix(f"{self.name}."): t
            for path, t in terms.items()
            if t.owner == self.name
        }
        for part, whole in (("cod", "bod"), *PARTS_OF):
            lacking = whole in found and part not in found and part in own and whole in own
            if lacking and own[part].origin == "given" and (was := self.design(own[whole].node)):
                found[part] = self.design(own[part].node) * found[whole] / was
        for whole, *parts in (("tkn", "nh4_n", "stkn"), ("tp", "po4_p")):
            if whole in own and found.keys().isdisjoint((whole, *parts)):
                found[whole] = np.full(
                    len(next(iter(typed.values()))), self.design(own[whole].node)
                )
        return found

    def _changes(self, kind: type[Unit], typed: Mapping[str, Vector]) -> dict[str, Any]:
        """How each component moves, as a feed of that kind is given these values row by row."""
        if not typed:
            return {}
        name, parts = self.name, Rebuilt(self.design, self.condition, in_time=False)
        parts.keep([name] if kind is self.kind else [], lambda _: False)
        if kind is not self.kind and issubclass(kind, FractionFeed):
            parts.add(name, Piece(kind, {"flow": self.water.flow, **kind.fractions_of(self.water)}))
        parts.units["beyond"] = Beyond
        parts.join(name, parts.inlet("beyond"))
        before = (
            self._strengths(parts, {}) if kind is not self.kind else steady(self.water, 1).strengths
        )
        parts.add(name, Piece(kind, dict.fromkeys(typed, 0.0)))
        after = self._strengths(parts, typed)
        return {each: after.get(each, 0.0) - before.get(each, 0.0) for each in (*before, *after)}

    def _strengths(self, parts: Rebuilt, typed: Mapping[str, Vector]) -> dict[str, Vector]:
        whole = parts.whole
        drawn = (parts.units, tuple(parts.links), dict(parts.settings), parts.options)
        alone = Flowsheet("", *drawn, whole.contaminants, display=whole.display, controls=())
        problem = self.programs.problem(alone)
        program, water = problem.program, problem.model.streams[parts.links[0], None]
        strengths = Compiled([program.p], [program.vector(map(water.concentration, water.loads))])
        nodes = (problem.model.terms[f"{self.name}.{field}"].node for field in typed)
        at, p, rows = [program.parameter[id(node)] for node in nodes], problem.p.copy(), []
        for row in zip(*typed.values(), strict=True) if typed else [()]:
            p[at] = row
            rows.append(strengths(p)[0])
        return dict(zip(water.loads, np.array(rows).T, strict=True))


def _scale(strengths: dict[str, Any], totals: Mapping[str, Vector]) -> list[str]:
    """Bring a model's fractions to a laboratory's totals, the widest first. Gives which."""

    def bring(parts: Iterable[str], to: Vector, *with_them: str) -> None:
        ratio = to / (sum(strengths.get(part, 0.0) for part in parts) + 1e-30)
        moved = {*parts, *(part for name in with_them for part in parts_of(name))}
        strengths.update({part: strengths[part] * ratio for part in moved & set(strengths)})

    wholes = [name for name in ("cod", "bod", "tss", "vss", "tkn", "tp") if name in totals]
    for name in wholes:
        bring(
            parts_of(name), totals[name], *(_ORGANIC if name == wholes[0] in ("cod", "bod") else ())
        )
    single = [name for name in _WHOLE_OF if name in totals]
    for name in single:
        (part,), whole = parts_of(name), _WHOLE_OF[name]
        if whole in totals:
            bring([each for each in parts_of(whole) if each != part], totals[whole] - totals[name])
        strengths[part] = totals[name]
    return wholes + single


def _is_total(kind: type[Unit], name: str) -> bool:
    """Whether a field is a result of the kind's fractions, and so cannot be given."""
    return issubclass(kind, FractionFeed) and name in MEASURES and name != "alkalinity"


def main_feed(flowsheet: Flowsheet, waters: Mapping[str, Stream]) -> str | None:
    """The one that a file stands for: the largest."""
    feeds = (name for name in waters if issubclass(flowsheet.units[name], Feed))
    return max(feeds, key=lambda name: waters[name].flow, default=None)
