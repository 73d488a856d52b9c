"""One operating condition of the whole graph: its units in turn, mixing and recycles."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ..contract.fields import Output
from ..graph import Link, Port
from ..hydraulics.elements import Conduit, Pumping
from ..maths import Expr, total
from ..model.model import Model
from ..model.operation import Batches, Operation
from ..stream import Stream, mix
from ..week import joint_days, rescheduled
from .splits import Splits
from .tears import Makeups, Tear


class Network:
    def __init__(self, model: Model, condition: str | None, recycles: Makeups) -> None:
        self.model = model
        self.flowsheet = model.flowsheet
        self.condition = condition
        self.recycles = recycles
        self.splits = Splits(model, condition)
        self.dry = model.flowsheet.dry[condition]
        self.period = model.flowsheet.periods[condition]
        self.batches: dict[Port, Batches] = {}
        self.tears: list[Tear] = []
        self.feeds: list[Stream] = []
        self.days: dict[str, Expr] = {}
        """The share of the week on which each unit is fed."""

    def operate(self) -> bool:
        """Build every unit. False if a recycle turned out to carry more than was allowed for."""
        passed_by = self._beyond_the_peak() if self.period.short else ()
        for name in (name for name in self.flowsheet.order if name not in passed_by):
            if self.flowsheet.is_dry(name, self.condition):
                self._stand_idle(name)
            else:
                self._operate(name)
        closed = [tear.close(list(map(self._received, tear.links))) for tear in self.tears]
        self._start_free_feeds()
        return all(closed)

    def _beyond_the_peak(self) -> set[str]:
        """The units off the water line, which carry on through a short peak as they were."""
        model, flowsheet, basis = self.model, self.flowsheet, self.period.basis
        # The hydraulic profile needs every pump and pipe in every period.
        names = {
            name
            for name, kind in flowsheet.units.items()
            if name not in flowsheet.water_line and not issubclass(kind, Pumping | Conduit)
        }
        for link in (link for link in flowsheet.links if link.source.unit in names):
            model.streams[link, self.condition] = model.streams[link, basis]
        for name in names:
            model.buffered.add((name, self.condition))
            if (name, basis) in model.days:
                model.days[name, self.condition] = model.days[name, basis]
        return names

    def _start_free_feeds(self) -> None:
        """Scale a feed whose flow is free until a flow that the case fixes or bounds is met."""
        model = self.model
        feeds = [model.variables.get(id(stream.flow)) for stream in self.feeds]
        if not any(feeds):
            return
        wanted = [
            each
            for each in model.relations
            if each.condition == self.condition
            and each.kind in ("setting", "criterion")
            and (term := model.term_of(each.value))
            and term.path.endswith(".flow")
        ]
        for feed in filter(None, feeds):
            feed.open_ended = not (wanted or feed.starts) and (
                feed.low is None or feed.high is None
            )
        # A fixed flow counts before a least one, and that before a greatest one.
        for each in sorted(wanted, key=lambda each: ("=", ">=", "<=").index(each.sense))[:1]:
            for feed in filter(None, feeds):
                feed.seed = each.bound
                feed.starts.append(feed.term.node * each.bound / each.value)

    def _stand_idle(self, name: str) -> None:
        """A unit that gets no water has no equations and no running costs, and loses no head."""
        kind = self.flowsheet.units[name]
        op = Operation(self.model, name, kind, self.condition)
        for result in ("flow", "head_loss", "velocity"):
            if isinstance(getattr(kind, result, None), Output):
                op.idle(result)
        for link in (link for link in self.flowsheet.links if link.source.unit == name):
            self.splits.shut(link)

    def _wet(self, links: Iterable[Link]) -> list[Link]:
        return [link for link in links if link not in self.dry]

    def _operate(self, name: str) -> None:
        kind = self.flowsheet.units[name]
        op = Operation(self.model, name, kind, self.condition)
        known = self._wet(
            link
            for link in self.flowsheet.links
            if link.target.unit == name and not self.flowsheet.is_recycle(link)
        )
        arriving = [self._arriving(link) for link in known]
        if (days := joint_days(arriving)) is not None:
            op.run_on(days)
        self.days[name] = days
        op.inlets = {
            port: self._mix(op, port, links)
            for port in kind.inlets
            if (links := self._wet(self.flowsheet.entering(Port(name, port))))
        }
        op.outlets = {}
        self.model.inlets[name, self.condition] = dict(op.inlets)
        op.batches = self._in_batches(op, known)
        pulsed = op.batches if kind.outlets and not kind.holds_contents else None
        if pulsed:
            op.inlets = {port: stream.share(pulsed.surge) for port, stream in op.inlets.items()}
            self.model.pulses[name, self.condition], op.released = 1 / pulsed.surge, pulsed
        self._state(name, op)
        if op.released:
            self.batches[Port(name, kind.outlets[0])] = op.released
        leaving = self.model.outlets[name, self.condition] = dict(op.outlets)
        for port in kind.outlets:
            if links := self.flowsheet.leaving(Port(name, port)):
                if port not in op.outlets:
                    raise TypeError(f'{kind.__name__}.operate() gives no stream for "{port}"')
                self._note_head(op, Port(name, port))
                stream = leaving[port].share(1 / pulsed.surge) if pulsed else leaving[port]
                leaving[port] = self._named(op, port, stream)
                self.splits.divide(leaving[port], links)
        if not kind.inlets:
            self.feeds += op.outlets.values()

    def _in_batches(self, op: Operation, links: list[Link]) -> Batches | None:
        """How the water arrives by some streams, if any of them comes in batches."""
        found = [(link, self.batches[link.source]) for link in links if link.source in self.batches]
        if not found:
            return None
        if len(self.flowsheet.entering(links[0].target)) == 1 == len(found):
            return found[0][1]
        extra = total(self._received(link).flow * (each.surge - 1) for link, each in found)
        return Batches(1 + extra / op.inlet.flow, total(each.volume for _, each in found))

    def _state(self, name: str, op: Operation) -> None:
        """Have a unit state its equations."""
        kind = self.flowsheet.units[name]
        if kind.inlets and isinstance(kind.flow, Output):
            op.assign("flow", op.inlet.flow)
        # A unit that stood dry has no contents to keep.
        rides = self.period.short and op.ran_before
        if rides and kind.holds_contents:
            self.model.buffered.add((name, self.condition))
            warmth = op.before.temperature
            op.inlets = {port: replace(s, temperature=warmth) for port, s in op.inlets.items()}
        if not self.period.short:
            op.check_feed()
        try:
            (op.subject.ride_out if rides else op.subject.operate)(op)
        except ZeroDivisionError:
            # It has divided by a load that its feed does not carry at all.
            said = (n.text for n in self.model.refusals if n.owner == name and n.when is True)
            lacking = "its feed lacks what it works on; check what the influents give"
            raise InputError(next(said, lacking), self.flowsheet.place(name), name) from None

    def _note_head(self, op: Operation, port: Port) -> None:
        """An outlet has the head of the unit's own pumps if its flow is the one that they move."""
        leaving = op.outlets[port.name].flow
        for flow, head in op.pumped:
            if flow is leaving or (flow is op.read("flow") and leaving is op.inlet.flow):
                self.model.outlet_heads[port, self.condition] = head

    def _mix(self, op: Operation, port: str, links: list[Link]) -> Stream:
        arriving = {link: self._received(link) for link in links}
        known = list(filter(None, arriving.values()))
        if len(known) == len(links):
            return self._named(op, port, mix(known))
        recycles = [link for link, stream in arriving.items() if not stream]
        tear = Tear(self.model, self.condition, recycles, known, self.feeds, self.recycles)
        self.tears.append(tear)
        return self._named(op, port, tear.mixed)

    def _arriving(self, link: Link) -> tuple[Stream, Expr]:
        days = self.model.days.get((link.source.unit, self.condition))
        return self.model.streams[link, self.condition], days

    def _received(self, link: Link) -> Any:
        """A stream, if it is built yet, over the days on which its target is fed."""
        if (link, self.condition) not in self.model.streams:
            return None
        return rescheduled(*self._arriving(link), self.days[link.target.unit])

    def _named(self, op: Operation, port: str, stream: Stream) -> Stream:
        """Give a stream's quantities names, which keeps the equations that use them short."""

        def named(name: str, node: Expr, unit: str) -> Expr:
            if self.model.term_of(node):
                return node
            return op.let(f"{port}.{name}", node, unit, f"{name.replace('_', ' ')} at the {port}")

        return Stream(
            named("flow", stream.flow, "m3/d"),
            {name: named(name, load, "kg/d") for name, load in stream.loads.items()},
            named("temperature", stream.temperature, "degC"),
        )
