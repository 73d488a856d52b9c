"""What a unit says in one condition: its streams, exchanges and running costs."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple

from ..components import BALANCES, COMPONENTS
from ..contract.fields import Output, Size
from ..contract.ranges import Bounded
from ..contract.unit import Declared, Uses
from ..maths import Expr, is_zero, total
from ..periods import Loading, in_condition
from ..stream import Stream
from ..week import over_the_week
from .model import COST_KINDS, Emission, Exchange, Note, Relation, Running, Sense, Term, YearlyLimit
from .scope import Scope


class Batches(NamedTuple):
    """Water that comes in batches of a `volume`, at `surge` times its mean flow."""

    surge: Expr
    volume: Expr


class Operation(Scope):
    """One operating condition of one unit."""

    _operating = True
    inlets: Mapping[str, Stream] = {}
    """The stream at each connected inlet."""
    outlets: dict[str, Stream]
    batches: Batches | None = None
    """How the water arrives. A unit that lets its water out in batches sets `released`."""
    released: Batches | None = None

    @functools.cached_property
    def pumped(self) -> list[tuple[Expr, Expr]]:
        """Each flow that the unit pumps, with its head. The hydraulic profile counts on it."""
        return []

    def _inner(self, prefix: str, kind: type[Declared], use: Uses[Any] | None = None) -> Any:
        inner = super()._inner(prefix, kind, use)
        inner.inlets, inner.pumped = self.inlets, self.pumped
        return inner

    @property
    def inlet(self) -> Stream:
        """The stream at the main inlet."""
        return next(iter(self.inlets.values()))

    @property
    def temperature(self) -> Expr:
        return self.inlet.temperature

    @property
    def days(self) -> Expr:
        """The share of the week on which the unit runs, as its feed does. None is every day."""
        return self._model.days.get(self._where)

    def run_on(self, days: Expr) -> None:
        """Give the unit's outlets, and the costs stated after this, a share of the week."""
        self._model.days.pop(self._where, None)
        if days is not None:
            self._model.days[self._where] = days

    @property
    def loading(self) -> Loading | None:
        """How the feeds follow from their mean in this condition, if they do."""
        return self._binding.period.loading

    def at_mean(self, name: str) -> Expr:
        """An input as it is at the mean."""
        return self._binding.at_mean(name)

    def follow(self, name: str, worked_out: Callable[[], Expr]) -> None:
        """Work a field out for this condition, unless the case sets it for this very one."""
        self._binding.follow(name, worked_out)

    def set_here(self, name: str) -> bool:
        """Whether the case sets a field for this very condition."""
        return self._binding.set_here(name)

    @property
    def in_peak(self) -> bool:
        """Whether this is a short peak, which has no running costs."""
        return self._binding.period.short

    @property
    def duration(self) -> Expr:
        """How long the short peak lasts."""
        return self._model.terms[in_condition("duration", self._binding.period.condition)].node

    @functools.cached_property
    def before(self) -> Operation:
        """The same unit or part in the period that this one interrupts, or follows from."""
        binding = self._binding
        op = Operation(
            self._model, binding.prefix, type(self.subject), binding.period.basis, self._use
        )
        op.inlets = self._model.inlets.get(op._where, {})
        op.outlets = dict(self._model.outlets.get(op._where, {}))
        return op

    @property
    def ran_before(self) -> bool:
        """Whether the unit had any water in that period."""
        return not self._model.flowsheet.is_dry(self._binding.owner, self._binding.period.basis)

    def keep(self, *names: str) -> None:
        """Leave decisions or results as they were before the peak."""
        for name in names:
            self.follow(name, functools.partial(self.before.read, name))

    def rate(self, name: str, expression: Expr) -> None:
        """Assign a result whose range is for the flow that the unit is built for.

        It does not hold at a lower actual flow, nor outside a short peak that passes through.
        """
        flowsheet, owner = self._model.flowsheet, self._binding.owner
        passes = owner in flowsheet.water_line and not flowsheet.units[owner].holds_contents
        peaked = passes and len(flowsheet.steady) < len(flowsheet.periods)
        below = not self.in_peak and (peaked or self.loading == "actual")
        self._binding.assign(name, expression, not below or self.stated(name))

    def pass_on(self, *but: str) -> None:
        """Send on the extra water of a short peak, at the strength that left the unit before.

        `but` are the measures that the unit goes on to work out for itself.
        """
        before, self.outlets = self.before, dict(self.before.outlets)
        if self.outlets:
            self._model.unmoved.append((*self._where, but))
            extra = total(each.flow for each in self.inlets.values())
            extra -= total(each.flow for each in before.inlets.values())
            main = self.outlets[self.subject.outlets[0]]
            self.outlet(main.share(1 + extra / main.flow))

    def warn_if_unmoved(self, measure: str, limit: str) -> None:
        """Say so if a `limit` is met in this peak only since some unit's effluent is held."""
        unmoved = (each for each in self._model.unmoved if each[1] == self._binding.condition)
        if units := [unit for unit, _, but in unmoved if measure not in but]:
            text = (
                f"{limit} is not proved for this peak, through which the {measure} that leaves "
                f"{', '.join(units)} is taken to stay as it was"
            )
            self._model.warnings.append(Note(True, text, (), *self._where))

    def limit_over_year(self, name: str, words: str, load: Expr, flow: Expr, bound: Expr) -> None:
        """Limit the result `name`: the year's mean of `load` over `flow`, or of `load` if None."""
        parts = [x if x is None else over_the_week(x, self.days) for x in (load, flow)]
        by_period = self._model.yearly_limits.setdefault(self._binding.path(name), {})
        by_period[self._binding.condition] = YearlyLimit(words, parts[0], parts[1], bound)

    def _mean(self, amount: Expr) -> Expr:
        """Over a day, of an amount per time that holds only while a batch runs through."""
        share = self._model.pulses.get(self._where)
        return amount if share is None or is_zero(amount) else amount * share

    def check_feed(self) -> None:
        """Set the main inlet against the ranges that the unit declares."""
        for name, valid in self.subject.feed_ranges.items():
            value = self.temperature if name == "temperature" else self.inlet.concentration(name)
            applies = valid.only_if not in self._binding.fields or self.read(valid.only_if)
            if not is_zero(value):
                self._binding.assign(f"feed.{name}", value, applies)

    def state(self, name: str, unit: str, meaning: str, start: Expr) -> Expr:
        """In time, a quantity that moves from about its `start`, as `changes` says."""
        node = self.unknown(name, unit, meaning, within=(None, None))
        self._model.variables[id(node)].seed = start
        return node

    def changes(self, state: Expr, rate: Expr) -> None:
        self._model.variables[id(state)].rate = rate

    def mixed(self, name: str, gains: Expr, volume: Expr, start: Expr, decay: Expr = 0.0) -> Expr:
        """In time, the load that leaves a mixed `volume`, of something that enters or is made at
        `gains` and goes at the rate constant `decay`."""
        held = self.state(f"held.{name}", "mg/L", name.replace("_", " "), start)
        self.changes(held, (gains - self.inlet.flow * held) / volume - decay * held)
        return self.inlet.flow * held

    def trace(self, name: str, value: Expr, unit: str, meaning: str) -> None:
        """Have a simulation record a quantity, under its path."""
        about = (unit, meaning, "", *self._where)
        self._model.traces.append(
            Term(self._binding.path(name), value, "output", "computed", *about)
        )

    def idle(self, name: str) -> None:
        """Enter a result as zero, with no criterion on it, while there is no water."""
        field: Any = self._binding.fields[name]
        self._builder.named(self._binding.path(name), 0.0, field, "output")

    def at_fullest(self, name: str, value: Expr, sense: Sense, bound: Expr) -> None:
        """Keep a size from running away where the objective puts no price on it.

        It need hold in only one condition, since the others may well leave the unit idle. It is
        dropped if the case says anything of the sizes or results of this unit or part.
        """
        fields = self._binding.fields.items()
        sizing = (
            n for n, f in fields if isinstance(f, Size | Output) and not isinstance(f, Bounded)
        )
        if not any(self.stated(each) for each in sizing if each != "flow"):
            about = (self.unit_of(bound), "", "", *self._where)
            stated = self._model.at_fullest.setdefault((self._binding.prefix, name), [])
            stated.append(Relation(name, "criterion", value, sense, bound, *about))

    def outlet(self, stream: Stream, port: str = "") -> None:
        """Send a stream out, by the main outlet unless a port is named."""
        self.outlets[port or self.subject.outlets[0]] = stream

    def adds(self, name: str, **amounts: Expr) -> None:
        """Mass that enters other than by a stream, such as oxygen or a chemical.

        Keys are `water`, `cod`, `nitrogen`, `phosphorus`, `nitrogen_gas`, components or
        contaminants.
        """
        self._exchange(name, 1, amounts)

    def dose(self, name: str, **loads: Expr) -> None:
        """Add components to the main inlet, as `inlet` gives it from here on."""
        self.adds(name, **loads)
        inlets: Any = self.inlets
        more = {component: self.inlet.load(component) + load for component, load in loads.items()}
        inlets[next(iter(inlets))] = self.inlet.changed(**more)

    def releases(self, name: str, **amounts: Expr) -> None:
        """Mass that leaves other than by a stream, such as gas or a product. Keys as in `adds`."""
        self._exchange(name, -1, amounts)

    def _exchange(self, name: str, sign: int, amounts: Mapping[str, Expr]) -> None:
        if unknown := set(amounts) - {*BALANCES, *COMPONENTS, *self.contaminants, "nitrogen_gas"}:
            raise TypeError(
                f'"{name}" exchanges {", ".join(sorted(unknown))}, which is not tracked'
            )
        amounts = {key: self._mean(amount) for key, amount in amounts.items()}
        self._model.exchanges.append(Exchange(*self._where, name, sign, amounts))

    def emits(self, name: str, gas: Literal["co2", "methane", "n2o"], rate: Expr) -> None:
        """Greenhouse gas, by mass, beyond what `plant.ghg` counts for power and aerobic plants."""
        self._model.emissions.append(
            Emission(*self._where, name, gas, over_the_week(self._mean(rate), self.days))
        )

    def spend(self, kind: str, name: str, amount: Expr, unit: str, price: Expr) -> None:
        """A running cost: an `amount` per time, shown in `unit`, at a `price`.

        `kind` is electricity, heat, chemicals, disposal, fees, labour, upkeep or revenue.
        Revenue counts against the cost. All but labour is paid only on the days the unit runs.
        """
        if kind not in COST_KINDS:
            raise TypeError(f'"{kind}" is not one of {", ".join(COST_KINDS)}')
        if is_zero(amount) or self.in_peak:
            return
        amount = amount if kind == "labour" else over_the_week(self._mean(amount), self.days)
        cost = -price * amount if kind == "revenue" else price * amount
        cost = self.let(f"{name} {kind}", cost, "USD/yr", f"{name}, running cost")
        self._model.running.append(Running(*self._where, kind, name, cost, amount, unit))

    def electricity(self, name: str, power: Expr) -> None:
        """Mean power drawn, or generated if negative."""
        self.spend("electricity", name, power, "kW", self.economics.electricity)

    def labour(self, name: str, time: Expr) -> None:
        """Operators' time, in h/wk."""
        self.spend("labour", name, time, "h/wk", self.economics.labour)
