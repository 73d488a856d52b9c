"""A solved plant's water line, with its textbook units replaced by their rigorous models.

It runs from those units to the discharges. All that flows into it is held as the design has it,
returned liquors included, so that any difference is due to the kinetics alone.
"""

from __future__ import annotations

import networkx as nx

from ...flowsheet.graph import Flowsheet, Link, Port
from ...flowsheet.model.model import Term
from ..alternatives.upstream import Beyond
from ..nlp.problem import Point
from .rebuilt import Rebuilt, piece_name, water_of


class WaterLine(Rebuilt):
    """`flowsheet` is the rebuilt plant in one condition. The units after the rebuilt ones keep
    their sizes, and their operation too unless it `adapts` to meet the limits."""

    def __init__(self, design: Point, condition: str | None, adapts: bool = False) -> None:
        super().__init__(design, condition, in_time=False)
        whole, relations = self.whole, design.problem.model.relations
        main = nx.DiGraph((e.source.unit, e.target.unit) for e in whole.links if whole.is_main(e))
        reached = {unit for name in self.rebuilds for unit in nx.descendants(main, name)}
        self.kept = [name for name in whole.order if name in reached - set(self.rebuilds)]

        # Equipment ratings stay free: they follow their load, and do not change the water.
        ratings = {id(each.value) for each in relations if each.kind == "duty"}
        limits = {id(each.bound) for each in relations if each.kind == "limit"}

        def loose(term: Term) -> bool:
            operated = term.role == "decision" and term.origin == "chosen"
            eased = operated if adapts else id(term.node) in limits
            return eased or id(term.node) in ratings or term.path.endswith(".level")

        self.keep(self.kept, loose)
        for name in self.rebuilds:
            self.stand_in(name)
        for link in whole.links:
            self._reconnect(link)
        self._drain()
        parts = (self.units, tuple(self.links), self.settings, self.options)
        self.flowsheet = Flowsheet(
            whole.name, *parts, whole.contaminants, display=whole.display, own_parts=whole.own_parts
        )

    def _reconnect(self, link: Link) -> None:
        inside = (*self.kept, *self.rebuilds)
        if link.target.unit not in inside:
            return
        if self.whole.is_main(link) and link.source.unit in inside:
            self.join(self.start_of(link), self.end_of(link), self.share_of(link))
        else:
            water = water_of(self.design, link, self.condition)
            self.hold(self.end_of(link), water.flow, water.temperature, water.loads)

    def _drain(self) -> None:
        """Lead away what no stream takes from an outlet."""
        for name, kind in list(self.units.items()):
            for port in kind.outlets:
                links = [link for link in self.links if link.source == Port(name, port)]
                left = 1 - sum(self.settings[f"{link.path}.share"].value or 0.0 for link in links)
                unused = port in kind.optional_ports and not self.whole.leaving(Port(name, port))
                if left > 1e-7 and not unused:
                    self.units[piece_name(name, port)] = Beyond
                    self.join(f"{name}.{port}", self.inlet(piece_name(name, port)), left)
