"""A solved plant in one condition, drawn anew with rigorous models in place of textbook units."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import Any

from ...flowsheet import Input, Operation, Stream, Unit
from ...flowsheet.components import COMPONENTS
from ...flowsheet.contract.fields import Field
from ...flowsheet.contract.rebuild import Piece, Rebuild, Solved
from ...flowsheet.contract.unit import MARGINS, Uses, fields_of
from ...flowsheet.graph import Link, Port, Setting, link_between
from ...flowsheet.model.model import Term
from ..nlp.problem import Point

SECTIONS = ("site", "economics", "costs")
_NO_ENDS = (None, None)


class Held(Unit):
    """A stream that is given."""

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


def water_of(design: Point, link: Link, condition: str | None) -> Stream:
    """One of the design's streams, as numbers."""
    stream = design.problem.model.streams[link, condition]
    loads = {name: design(load) for name, load in stream.loads.items()}
    return Stream(design(stream.flow), loads, design(stream.temperature))


def piece_name(unit: str, piece: str) -> str:
    return f"{unit} {piece}"


class Rebuilt:
    """The `units`, `links`, `settings` and `options` of a flowsheet that is being put together."""

    def __init__(self, design: Point, condition: str | None, in_time: bool) -> None:
        self.design, self.condition, self.whole = design, condition, design.problem.flowsheet
        self.in_time, self.terms = in_time, terms_in(design, condition)
        self.rebuilds: dict[str, Rebuild] = {
            name: kind.rigorous(self.solved(name))
            for name, kind in self.whole.units.items()
            if kind.rigorous and not self.whole.is_dry(name, condition)
        }
        self.units: dict[str, type[Unit]] = {}
        self.links: list[Link] = []
        self.settings: dict[str, Setting] = {}
        self.options: dict[str, Any] = {}

    def value(self, path: str) -> float:
        return self.design(self.terms[path].node)

    def solved(self, name: str) -> Solved:
        model, prefix = self.design.problem.model, f"{name}."
        own = {p.removeprefix(prefix): term for p, term in self.terms.items() if term.owner == name}
        greatest: dict[str, float] = {}
        for term in (term for term in model.terms.values() if term.owner == name):
            path, value = term.name.removeprefix(prefix), self.design(term.node)
            greatest[path] = max(greatest.get(path, value), value)
        feed = next(iter(model.inlets[name, self.condition].values()), None)
        return Solved(
            {path: self.design(term.node) for path, term in own.items()},
            [path for path, term in own.items() if term.origin == "given"],
            [p for p, t in own.items() if t.role in ("input", "size") and not _is_an_end(p)],
            {
                p.removeprefix(prefix): o
                for p, o in self.whole.options.items()
                if p.startswith(prefix)
            },
            greatest,
            {part: self.design(load) for part, load in (feed.loads if feed else {}).items()},
            self.in_time,
        )

    def keep(self, names: Collection[str], loose: Callable[[Term], bool]) -> None:
        """These units and the sections, with all that is set or chosen but what is left `loose`."""
        whole, owners = self.whole, (*names, *SECTIONS)
        self.units |= {name: whole.units[name] for name in names}
        self.options |= {k: v for k, v in whole.options.items() if k.partition(".")[0] in owners}
        followed = self.design.problem.model.followed
        for path, term in self.terms.items():
            by_standard = path in whole.settings and term.role != "output"
            settled = term.origin in ("given", "chosen") or by_standard or term.path in followed
            settled &= not path.startswith(f"{term.owner}.{MARGINS}.")
            if term.owner in owners and settled and term.role != "step" and not loose(term):
                self.settings[path] = Setting(term.unit, self.design(term.node))

    def add(self, name: str, piece: Piece) -> None:
        self.units[name] = piece.kind
        self.options |= {f"{name}.{path}": word for path, word in piece.options.items()}
        for path, number in piece.numbers.items():
            if field := self._field(piece.kind, name, path):
                ends = number if isinstance(number, tuple) else _NO_ENDS
                value = None if isinstance(number, tuple) else number
                self.settings[f"{name}.{path}"] = Setting(field.unit, value, *ends)

    def _field(self, kind: Any, prefix: str, path: str) -> Any:
        """The declaration at a path within a unit, through its parts, if they have one."""
        fields = fields_of(kind, self.whole.contaminants)
        name, _, rest = path.partition(".")
        if path in fields or not isinstance(use := fields.get(name), Uses):
            return fields.get(path)
        part = use.picked(self.whole.own_parts, self.options.get(f"{prefix}.{name}.type"))
        return self._field(part, f"{prefix}.{name}", rest)

    def join(self, source: str, target: Port, share: float | None = 1.0) -> Link:
        unit, _, port = source.partition(".")
        start = Port(unit, port or self.units[unit].outlets[0])
        self.links.append(link := link_between(self.units, start, target, None))
        if share is not None:
            self.settings[f"{link.path}.share"] = Setting("%", share)
        return link

    def inlet(self, unit: str) -> Port:
        return Port(unit, self.units[unit].inlets[0])

    def hold(self, target: Port, flow: float, heat: float, loads: Mapping[str, float]) -> None:
        name = piece_name(target.unit, f"feed {len(self.units)}")
        numbers = {f"load.{component}": load for component, load in loads.items()}
        self.add(name, Piece(Held, {"flow": flow, "temperature": heat, **numbers}))
        self.join(name, target)

    def stand_in(self, name: str) -> list[Link]:
        """Add a unit's pieces, and give the link of each of their pipes."""
        rebuild = self.rebuilds[name]
        for part, piece in rebuild.pieces.items():
            self.add(piece_name(name, part), piece)
        for part, loads in rebuild.feeds.items():
            self.hold(
                self.inlet(piece_name(name, part)), 0.0, self.value("site.temperature"), loads
            )
        return [
            self.join(
                piece_name(name, pipe.source), self.inlet(piece_name(name, pipe.target)), pipe.share
            )
            for pipe in rebuild.pipes
        ]

    def start_of(self, link: Link) -> str:
        """Where one of the design's streams now leaves from."""
        unit, port = link.source
        rebuild = self.rebuilds.get(unit)
        return piece_name(unit, rebuild.outlets[port]) if rebuild else f"{unit}.{port}"

    def end_of(self, link: Link) -> Port:
        rebuild = self.rebuilds.get(link.target.unit)
        first = rebuild and piece_name(link.target.unit, next(iter(rebuild.pieces)))
        return self.inlet(first) if first else link.target

    def share_of(self, link: Link) -> float:
        return self.value(path) if (path := f"{link.path}.share") in self.terms else 1.0


def _is_an_end(path: str) -> bool:
    return path.endswith((".min", ".max"))
