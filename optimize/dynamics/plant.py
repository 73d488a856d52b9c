"""A design as the flowsheet that is simulated: what was bought, and what controls it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import networkx as nx

from ...errors import InputError
from ...flowsheet import Constant, Decision, Expr, Operation, Stream, Unit
from ...flowsheet.contract.rebuild import Piece, Regulator
from ...flowsheet.control import FlowControl, NitrateControl, Wasting
from ...flowsheet.graph import Control, Flowsheet, Link, Port, Setting
from ...flowsheet.model.model import Term
from ..kinetics.rebuilt import Held, Rebuilt, piece_name, water_of
from ..nlp.problem import Point

_STORED = Constant("1 d")


class SludgeStore(Unit):
    """A sludge process has no dynamics of its own, and is fed the mean of about the last day."""

    def operate(self, op: Operation) -> None:
        def recent(name: str, unit: str, now: Expr) -> Expr:
            op.changes(mean := op.state(f"recent.{name}", unit, name, now), (now - mean) / _STORED)
            return mean

        loads = {name: recent(name, "kg/d", load) for name, load in op.inlet.loads.items()}
        op.outlet(Stream(recent("flow", "m3/d", self.flow), loads, op.temperature))


def refuse_steady_only(flowsheet: Flowsheet) -> None:
    """What holds much water on the water line must say how that changes."""
    for name, kind in flowsheet.units.items():
        holds = kind.holds_contents and kind.outlets and name in flowsheet.water_line
        if holds and not (kind.dynamic or kind.rigorous):
            problem = f"it is of type {kind.type_name}, which has no dynamic model"
            remedy = "pick another alternative, or check its peaks with conditions"
        elif f"{name}.days" in flowsheet.settings:
            problem = "it runs on only some days of the week, which has no dynamic model"
            remedy = "leave out its days, and give the week in an influent file"
        else:
            continue
        text = f"this plant cannot be simulated: {problem}; {remedy}"
        raise InputError(text, flowsheet.place(name), name)


class RunningPlant(Rebuilt):
    """`feeds` has each feed's water at rest, with a load for all that it will ever carry."""

    def __init__(self, design: Point, condition: str | None, feeds: Mapping[str, Stream]) -> None:
        super().__init__(design, condition, in_time=True)
        whole = self.whole
        self.wet = [link for link in whole.links if link not in whole.dry[condition]]
        self.controls: list[Control] = []
        self.guesses = {path: design(term.node) for path, term in self.terms.items()}
        """Where the design has a quantity, or else a piece would have it at rest."""
        self.adjusted: list[str] = []
        """The decisions that the controls move, those most surely so first."""

        inner = (name for name in whole.order if name not in (*feeds, *self.rebuilds))
        self.keep([name for name in inner if not whole.is_dry(name, condition)], _is_operated)
        for name, kind in list(self.units.items()):
            self.add(name, Piece(kind, kind.as_built(self.solved(name))))
        for name, water in feeds.items():
            loads = {f"load.{component}": load for component, load in water.loads.items()}
            self.add(
                name, Piece(Held, {"flow": water.flow, "temperature": water.temperature, **loads})
            )
        for name in self.rebuilds:
            self._regulate_pieces(name)
        stores = {name: self._store(name) for name in self._sludge_processes()}
        drawn = {
            link: self.join(
                self.start_of(link),
                stores.get(link.target) or self.end_of(link),
                self.share_of(link),
            )
            for link in self.wet
        }
        for link, regulator in self._regulators():
            self._control(drawn[link], regulator, "")
        self._free_what_is_controlled()
        self.flowsheet = Flowsheet(
            *(whole.name, self.units, tuple(self.links), self.settings, self.options),
            contaminants=whole.contaminants,
            display=whole.display,
            own_parts=whole.own_parts,
            standard=whole.standard,
            controls=tuple(self.controls),
        )

    def _regulate_pieces(self, name: str) -> None:
        for pipe, link in zip(self.rebuilds[name].pipes, self.stand_in(name), strict=True):
            if pipe.regulator:
                self._control(link, pipe.regulator, piece_name(name, ""))

    def _control(self, link: Link, regulator: Regulator, prefix: str) -> None:
        senses = ((k, tuple(prefix + p for p in paths)) for k, paths in regulator.senses.items())
        self.controls.append(Control(regulator.kind, link, tuple(senses)))
        for name, number in regulator.numbers.items():
            unit = getattr(regulator.kind, name).unit
            self.settings[f"{link.path}.control.{name}"] = Setting(unit, number)

    def _free_what_is_controlled(self) -> None:
        controlled = [control.link for control in self.controls]
        ports = dict.fromkeys(link.source for link in controlled)
        drawing = (f"{u}.{self.units[u].drawn_by.get(p, '')}" for u, p in ports)
        beside = [link for link in self.links if link.source in ports and link not in controlled]
        shares = ([f"{link.path}.share" for link in links] for links in (controlled, beside))
        for path in (*next(shares), *drawing, *next(shares)):
            if not self._is_typed(path):
                self.adjusted.append(path)
                if setting := self.settings.pop(path, None):
                    self.guesses[path] = setting.value or 0.0

    def _is_typed(self, path: str) -> bool:
        return path in self.terms and self.terms[path].origin == "given"

    def _sludge_processes(self) -> list[Port]:
        """The inlets by which sludge first comes to a process that has no dynamics."""
        whole = self.whole
        steady = {
            name
            for name, kind in self.units.items()
            if name in whole.units and name not in whole.water_line
            if kind.holds_contents and kind.outlets and not kind.dynamic
        }
        return list(
            dict.fromkeys(
                k.target
                for k in self.wet
                if k.target.unit in steady and k.source.unit not in steady
            )
        )

    def _store(self, inlet: Port) -> Port:
        self.add(name := piece_name(inlet.unit, f"{inlet.name} store"), Piece(SludgeStore))
        self.join(name, inlet)
        return self.inlet(name)

    def _regulators(self) -> Iterator[tuple[Link, Regulator]]:
        """Of the design's own streams, those that are pumped keep a flow and not a share."""
        whole, set_points = self.whole, self._set_points()
        for port in dict.fromkeys(link.source for link in self.wet):
            links = [link for link in self.wet if link.source == port]
            free = [link for link in links if not self._is_typed(f"{link.path}.share")]
            drawing = whole.units[port.unit].drawn_by.get(port.name)
            drawn = bool(drawing) and not self._is_typed(f"{port.unit}.{drawing}")
            pumped = [k for k in free if drawing or self._has_flow(k) or whole.circulates(k)]
            pumped.sort(key=lambda link: (not self._has_flow(link), not whole.circulates(link)))
            for link in pumped[: len(free) - 1 + drawn]:
                flow = self.value(f"{link.path}.flow")
                if self._has_flow(link):
                    yield link, Regulator(FlowControl, {"flow": flow}, {})
                elif drawing and not whole.circulates(link):
                    yield link, self._wasting(link, flow)
                elif whole.is_main(link) and (tank := self._fed_by(link, set_points)):
                    yield link, self._nitrate(link, flow, tank, set_points.pop(tank))
                else:
                    yield link, Regulator(FlowControl, {"flow": flow}, {})

    def _stated(self) -> set[str]:
        """The results that the case fixes."""
        return {path.removesuffix(".target") for path in self.terms if path.endswith(".target")}

    def _has_flow(self, link: Link) -> bool:
        return not self._stated().isdisjoint((f"{link.path}.flow", f"{link.target.unit}.flow"))

    def _set_points(self) -> dict[str, str]:
        held = ((name, kind.recycled_to_hold) for name, kind in self.whole.units.items())
        return {
            name: f"{name}.{result}"
            for name, result in held
            if f"{name}.{result}" in self._stated()
        }

    def _fed_by(self, link: Link, tanks: Mapping[str, str]) -> str | None:
        paths = nx.single_source_shortest_path_length(self.whole.graph, link.target.unit)
        return min((tank for tank in tanks if tank in paths), key=paths.__getitem__, default=None)

    def _nitrate(self, link: Link, flow: float, tank: str, path: str) -> Regulator:
        pump = f"{link.target.unit}.pump.capacity"
        most = max(self.value(pump), flow) if pump in self.terms else flow
        numbers = {"flow": flow, "capacity": most, "set_point": self.value(path)}
        return Regulator(NitrateControl, numbers, {"nitrate": [path], "volume": [f"{tank}.volume"]})

    def _wasting(self, link: Link, flow: float) -> Regulator:
        """To the sludge age that the design has, if this is the only way out for its sludge."""
        settler = link.source.unit
        loop = self.whole.in_loop_with(settler)
        tanks = [
            f"{n}.solids" for n in self.whole.order if n in loop and self.whole.units[n].dynamic
        ]
        tanks = [path for path in tanks if path in self.terms]
        others = (k for k in self.wet if k.source == link.source and k != link)
        if not tanks or [self.whole.circulates(k) for k in others] != [True]:
            return Regulator(FlowControl, {"flow": flow}, {})
        wasted = water_of(self.design, link, self.condition).load("tss")
        age = sum(map(self.value, tanks)) / (wasted + self.value(f"{settler}.escaped"))
        numbers = {"flow": flow, "age": age, "capacity": self.value(f"{settler}.pump.capacity")}
        return Regulator(Wasting, numbers, {"solids": tanks, "escaped": [f"{settler}.escaped"]})

    @property
    def other_power(self) -> float:
        """What the design draws that no unit here does, such as its buildings and lifts."""
        # The buildings are paid for only in conditions with a share of the year.
        drawn = {
            (cost.owner, cost.name): self.design(cost.amount)
            for label in (*self.whole.steady, self.condition)
            for cost in self.design.problem.model.running
            if (cost.kind, cost.condition) == ("electricity", label)
            if cost.owner not in self.whole.units
        }
        return sum(drawn.values()) + sum(each.other_power for each in self.rebuilds.values())

    def rated_flows(self) -> dict[str, tuple[str, float]]:
        """Units that are rated by their flow, and whose results in time do not show an overload:
        each with the unit that takes its feed here, and the most that it was designed for."""
        model, found = self.design.problem.model, {}
        rated = {t.owner for t in self.terms.values() if getattr(t.declared, "in_peak", None)}
        for name in (name for name in self.whole.water_line if name in rated):
            rebuild = self.rebuilds.get(name)
            kinds = [p.kind for p in rebuild.pieces.values()] if rebuild else []
            if any(kind.drawn_by and not kind.dynamic for kind in kinds) or (
                name in self.units and not self.units[name].dynamic
            ):
                inlets = (model.inlets.get((name, label), {}) for label in self.whole.periods)
                most = max(sum(self.design(s.flow) for s in each.values()) for each in inlets)
                first = piece_name(name, next(iter(rebuild.pieces))) if rebuild else name
                found[name] = first, most
        return dict(sorted(found.items()))

    def floors(self) -> dict[str, float]:
        """A decision that the design has above its need stays so high. The rest follow theirs."""
        found = {}
        for variable in self.design.problem.model.variables.values():
            term = variable.term
            if variable.needs and self.terms.get(term.name) is term:
                chosen, needed = self.design(term.node), max(map(self.design, variable.needs))
                found[term.name] = chosen if chosen > needed + 1e-4 * abs(chosen) else 0.0
        return found


def _is_operated(term: Term) -> bool:
    return (
        isinstance(term.declared, Decision) and term.role == "decision" and term.origin == "chosen"
    )
