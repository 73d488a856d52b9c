"""A solved plant's water line, with its textbook units replaced by their rigorous models.

It runs from those units to the discharges. All that flows into it is held as the design has it,
returned liquors included, so that any difference is due to the kinetics alone.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import networkx as nx

from ...flowsheet import Input, Operation, Stream, Unit
from ...flowsheet.components import COMPONENTS
from ...flowsheet.contract.fields import Field
from ...flowsheet.contract.rebuild import Piece, Rebuild, Solved
from ...flowsheet.contract.unit import Uses, fields_of
from ...flowsheet.graph import Flowsheet, Link, Port, Setting, link_between
from ...flowsheet.model.model import Term
from ..alternatives.upstream import Beyond
from ..nlp.problem import Point

_SECTIONS = ("site", "economics", "costs")
_NO_ENDS = (None, None)


class _Held(Unit):
    """A stream, as it is in the design."""

    inlets = ()
    flow = Input("m3/d", "Flow")
    temperature = Input("degC", "Temperature")

    @classmethod
    def declare(cls, contaminants: tuple[str, ...]) -> dict[str, Field]:
        loads = {f"load.{name}": Input("kg/d", name) for name in (*COMPONENTS, *contaminants)}
        return super().declare(contaminants) | loads

    def operate(self, op: Operation) -> None:
        names = (name for name in (*COMPONENTS, *op.contaminants) if self.given(f"load.{name}"))
        op.outlet(Stream(self.flow, {n: self[f"load.{n}"] for n in names}, self.temperature))


def terms_in(design: Point, condition: str | None) -> dict[str, Term]:
    """The quantities that hold in one operating condition, by their paths without it."""
    model, flowsheet = design.problem.model, design.problem.flowsheet
    period, found = flowsheet.periods[condition], {}
    for label in (None, period.stage, *reversed(period.layers), condition):
        found |= {term.name: term for term in model.terms.values() if term.condition == label}
    return found


def piece_name(unit: str, piece: str) -> str:
    return f"{unit} {piece}"


class WaterLine:
    """`flowsheet` is the rebuilt plant in one condition. The units after the rebuilt ones keep
    their sizes, and their operation too unless it `adapts` to meet the limits."""

    def __init__(self, design: Point, condition: str | None, adapts: bool = False) -> None:
        self.design, self.condition, self.whole = design, condition, design.problem.flowsheet
        self.terms = terms_in(design, condition)
        whole = self.whole
        self.rebuilds: dict[str, Rebuild] = {
            name: kind.rigorous(self._solved(name))
            for name, kind in whole.units.items()
            if kind.rigorous
        }
        main = nx.DiGraph((e.source.unit, e.target.unit) for e in whole.links if whole.is_main(e))
        reached = {unit for name in self.rebuilds for unit in nx.descendants(main, name)}
        self.kept = [name for name in whole.order if name in reached - set(self.rebuilds)]

        self._units = {name: whole.units[name] for name in self.kept}
        self._links: list[Link] = []
        self._settings: dict[str, Setting] = {}
        staying = (*self.kept, *_SECTIONS)
        self._options = {k: v for k, v in whole.options.items() if k.partition(".")[0] in staying}
        self._pin(staying, adapts)
        for name, rebuild in self.rebuilds.items():
            self._stand_in(name, rebuild)
        for link in whole.links:
            self._reconnect(link)
        self._drain()
        parts = (self._units, tuple(self._links), self._settings, self._options)
        self.flowsheet = Flowsheet(
            whole.name, *parts, whole.contaminants, display=whole.display, own_parts=whole.own_parts
        )

    def _solved(self, name: str) -> Solved:
        own = {p.partition(".")[2]: term for p, term in self.terms.items() if term.owner == name}
        given = [path for path, term in own.items() if term.origin == "given"]
        return Solved({path: self.design(term.node) for path, term in own.items()}, given)

    def _pin(self, owners: tuple[str, ...], adapts: bool) -> None:
        """Equipment ratings stay free: they follow their load, and do not change the water."""
        relations = self.design.problem.model.relations
        ratings = {id(each.value) for each in relations if each.kind == "duty"}
        limits = {id(each.bound) for each in relations if each.kind == "limit"}
        for path, term in self.terms.items():
            operated = term.role == "decision" and term.origin == "chosen"
            loose = operated if adapts else id(term.node) in limits
            loose |= id(term.node) in ratings or path.endswith(".level") or term.role == "step"
            if term.owner in owners and term.origin in ("given", "chosen") and not loose:
                self._settings[path] = Setting(term.unit, self.design(term.node))

    def _add(self, name: str, piece: Piece) -> None:
        self._units[name] = piece.kind
        self._options |= {f"{name}.{path}": word for path, word in piece.options.items()}
        for path, number in piece.numbers.items():
            unit = _field(piece.kind, path, self.whole).unit
            value, (low, high) = (None, number) if isinstance(number, tuple) else (number, _NO_ENDS)
            self._settings[f"{name}.{path}"] = Setting(unit, value, low, high)

    def _join(self, source: str, target: Port, share: float = 1.0) -> None:
        unit, _, port = source.partition(".")
        start = Port(unit, port or self._units[unit].outlets[0])
        self._links.append(link_between(self._units, start, target, None))
        self._settings[f"{self._links[-1].path}.share"] = Setting("%", share)

    def _inlet(self, unit: str) -> Port:
        return Port(unit, self._units[unit].inlets[0])

    def _hold(self, target: Port, flow: float, heat: float, loads: Mapping[str, float]) -> None:
        name = piece_name(target.unit, f"feed {len(self._units)}")
        numbers = {f"load.{component}": load for component, load in loads.items()}
        self._add(name, Piece(_Held, {"flow": flow, "temperature": heat, **numbers}))
        self._join(name, target)

    def _stand_in(self, name: str, rebuild: Rebuild) -> None:
        for part, piece in rebuild.pieces.items():
            self._add(piece_name(name, part), piece)
        for source, target, share in rebuild.streams:
            self._join(piece_name(name, source), self._inlet(piece_name(name, target)), share)
        for part, loads in rebuild.feeds.items():
            warmth = self.design(self.terms["site.temperature"].node)
            self._hold(self._inlet(piece_name(name, part)), 0.0, warmth, loads)

    def _reconnect(self, link: Link) -> None:
        source, target = link.source.unit, link.target
        if target.unit in self.rebuilds:
            first = next(iter(self.rebuilds[target.unit].pieces))
            target = self._inlet(piece_name(target.unit, first))
        elif target.unit not in self.kept:
            return
        design = self.design
        if self.whole.is_main(link) and (source in self.kept or source in self.rebuilds):
            if source in self.rebuilds:
                source = piece_name(source, list(self.rebuilds[source].pieces)[-1])
            share = self.terms.get(f"{link.path}.share")
            self._join(source, target, design(share.node) if share else 1.0)
        else:
            stream = design.problem.model.streams[link, self.condition]
            loads = {name: design(load) for name, load in stream.loads.items()}
            self._hold(target, design(stream.flow), design(stream.temperature), loads)

    def _drain(self) -> None:
        """Lead away what no stream takes from an outlet."""
        for name, kind in list(self._units.items()):
            for port in kind.outlets:
                links = [link for link in self._links if link.source == Port(name, port)]
                left = 1 - sum(self._settings[f"{link.path}.share"].value or 0.0 for link in links)
                unused = port in kind.optional_ports and not self.whole.leaving(Port(name, port))
                if left > 1e-7 and not unused:
                    self._units[piece_name(name, port)] = Beyond
                    self._join(f"{name}.{port}", self._inlet(piece_name(name, port)), left)


def _field(kind: Any, path: str, whole: Flowsheet) -> Any:
    """The declaration at a path within a unit, through its default parts."""
    fields = fields_of(kind, whole.contaminants)
    if path in fields:
        return fields[path]
    name, _, rest = path.partition(".")
    use: Any = fields[name]
    assert isinstance(use, Uses)
    return _field(use.picked(whole.own_parts), rest, whole)
