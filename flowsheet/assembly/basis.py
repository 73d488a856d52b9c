"""The design basis: the flows, loads and temperatures of the periods that follow from the mean."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from operator import mul, truediv

from ..contract.feed import FACTORS, Feed
from ..contract.fields import Input, Number
from ..contract.unit import Declared, fields_of
from ..formula import evaluate
from ..maths import Constant, Expr, largest, smallest, total
from ..model.builder import ModelBuilder
from ..model.design import Design
from ..model.model import Model
from ..model.operation import Operation
from ..model.scope import Scope
from ..sections import COLD_FALL, Site

_LEAST_ASSUMED = Constant("8 degC")
_LEAST_PEAK = 1.1
"""Assumed: a formula's peak hour is at least this much above the longer maxima."""


class DesignBasis:
    """The site and the feeds in one period. `prepare` comes before its units are built."""

    def __init__(self, model: Model, label: str | None) -> None:
        self.model, self.flowsheet, self.label = model, model.flowsheet, label
        self.period = self.flowsheet.periods[label]
        self.mean, self.seasons = self.flowsheet.mean_of(label), self.flowsheet.seasons(label)
        kinds = ((name, self.flowsheet.units[name]) for name in self.flowsheet.feeds)
        self.feeds = {name: kind for name, kind in kinds if issubclass(kind, Feed)}

    def prepare(self) -> None:
        site = Operation(self.model, "site", Site, self.label)
        if self.period.loading == "max_month":
            self._cool("site", Site)
        site.default("air_temperature", site.read("temperature"))
        site.read("elevation")
        for name, kind in self.feeds.items():
            op = Operation(self.model, name, kind, self.label)
            if self.label == self.mean:
                self._take_factors(op, name, kind)
            if op.given("daily_peak"):
                op.read("daily_peak")
            if self.period.loading == "actual":
                op.follow("flow", partial(_actual_flow, op))
            elif self.period.loading == "peak_hour":
                self._peak_hour(op, kind)
            elif self.period.loading == "max_month":
                self._max_month(op, kind)
                self._cool(name, kind)

    def _once(self, name: str, kind: type[Declared]) -> Scope:
        """Where a figure of the mean belongs: outside all conditions, unless stages differ."""
        if self.flowsheet.years:
            return Operation(self.model, name, kind, self.mean)
        return Design(self.model, name, kind)

    def _take_factors(self, op: Operation, name: str, kind: type[Feed]) -> None:
        if not (standard := self.flowsheet.standard):
            return
        longer = ("max_month", "max_day") if op.given("max_day") else ("max_month",)
        for factor in FACTORS:
            tree, source = standard.factors[factor]
            value = evaluate(tree, op.at_mean)
            if factor == "peak_hour" and tree[0] != "number":
                value = largest(value, *(_LEAST_PEAK * op.at_mean(each) for each in longer))
            self._once(name, kind).default(factor, value, source)
            if factor != "least_hour":
                text = "{} is below the mean, which no maximum can be; give at least 1"
                op.refuse(factor, op.at_mean(factor) <= 1 - 1e-9, text, op.at_mean(factor))
        for each in longer:
            hour, other = op.at_mean("peak_hour"), op.at_mean(each)
            text = f"{{}} is below {each} ({{}}), of which the peak hour is a part; check both"
            op.refuse("peak_hour", hour <= (1 - 1e-9) * other, text, hour, other)

    def _strengths(self, op: Operation, kind: type[Feed]) -> Iterator[str]:
        """The concentrations that the case gives a feed, and that more water dilutes."""
        mean = Operation(self.model, op.path, kind, self.mean)
        for name, field in fields_of(kind, op.contaminants).items():
            measured = isinstance(field, Number) and field.unit == "mg/L"
            measured &= name not in kind.undiluted
            if measured and (mean.given(name) if isinstance(field, Input) else mean.typed(name)):
                yield name

    def _max_month(self, op: Operation, kind: type[Feed]) -> None:
        """The mean times its factors, and no less than any season brings."""
        flow = op.at_mean("flow")
        seasons = [Operation(self.model, op.path, kind, k) for k in self.seasons]
        wetter = [season for season in seasons if season.read("flow") is not flow]
        month = flow * op.at_mean("max_month")
        op.follow("flow", lambda: largest(month, *(season.read("flow") for season in wetter)))
        assert self.flowsheet.standard
        in_step = self.flowsheet.standard.factors["max_month_load"].value == ("path", "max_month")
        in_step &= not op.given("max_month_load")
        for name in self._strengths(op, kind):
            usual = op.at_mean(name)
            others = [
                s for s in seasons if s.given(name) and (s in wetter or s.read(name) is not usual)
            ]
            if others or not in_step:
                loads = [usual * flow * op.at_mean("max_month_load")]
                loads += (season.read(name) * season.read("flow") for season in others)
                # More flow that the case types for this month brings its load with it.
                carrier = month if in_step and op.set_here("flow") else op.read("flow")
                op.follow(name, partial(truediv, largest(*loads), carrier))

    def _peak_hour(self, op: Operation, kind: type[Feed]) -> None:
        """It stands to the maximum month as their factors do."""
        month = op.before.read("flow")
        hour = month * op.at_mean("peak_hour") / op.at_mean("max_month")
        # A wet day of the case's own has its peak hour too.
        own = (
            k
            for k, p in self.flowsheet.periods.items()
            if p.moment == self.period.moment and not p.basis
        )
        days = (Operation(self.model, op.path, kind, k) for k in own if k not in self.seasons)
        op.follow("flow", lambda: largest(hour, *(_LEAST_PEAK * day.read("flow") for day in days)))
        loads = op.at_mean("peak_load") / op.at_mean("max_month_load")
        strength = loads * month / op.read("flow")
        strength = op.let("strength", strength, "", "Concentrations, over the maximum month's")
        for name in self._strengths(op, kind):
            op.follow(name, partial(mul, op.before.read(name), strength))

    def _cool(self, name: str, kind: type[Declared]) -> None:
        """Give the maximum month the coldest temperature that the case knows of."""
        op, once = Operation(self.model, name, kind, self.label), self._once(name, kind)
        seasons = (Operation(self.model, name, kind, label) for label in self.seasons)
        known = (s.read("temperature") for s in seasons if kind is Site or s.given("temperature"))
        warmths = list({id(node): node for node in known}.values())
        if op.set_here("temperature") or not (warmths or op.given("coldest")):
            return
        site = self._once("site", Site)
        if len(warmths) > 1 and not op.stated("coldest"):
            op.follow("temperature", lambda: smallest(*warmths))
            return
        if kind is not Site and site.stated("coldest"):
            once.default("coldest", site.read("coldest"), "site.coldest")
        elif warmths:
            floor = smallest(warmths[0], _LEAST_ASSUMED)
            once.default("coldest", largest(warmths[0] - Constant(COLD_FALL), floor))
        coldest = once.read("coldest")
        op.follow("temperature", lambda: smallest(coldest, *warmths))
        feeds = (Operation(self.model, *feed, self.mean) for feed in self.feeds.items())
        if kind is Site and all(feed.given("temperature") for feed in feeds):
            return
        if op.stated("coldest") and warmths:
            text = (
                "the coldest month, at {}, is warmer than the case's water, at {}, which is taken"
            )
            op.warn(
                coldest >= op.read("temperature") + Constant("1e-6 K"), text, coldest, warmths[0]
            )
        elif not (op.stated("coldest") or site.stated("coldest")):
            text = "its coldest month is taken to be at {}, on which the sizes turn; give `coldest`"
            op.warn(True, text, op.read("temperature"))

    def add_flows(self) -> None:
        """The whole plant's mean and least flow, once the units of the mean are built."""
        ops = [Operation(self.model, name, kind, self.label) for name, kind in self.feeds.items()]
        others = (name for name in self.flowsheet.feeds if name not in self.feeds)
        steady = [s.flow for name in others for s in self.model.outlets[name, self.label].values()]
        builder = ModelBuilder(self.model, "plant", self.label if self.flowsheet.years else None)
        mean = total((*steady, *(op.at_mean("flow") for op in ops)))
        builder.named("plant.flow", mean, Number("m3/d", "Mean flow of the design"), "output")
        if self.flowsheet.standard:
            least = total((*steady, *(op.at_mean("flow") * op.at_mean("least_hour") for op in ops)))
            about = Number("m3/d", "Flow in the least hour")
            builder.named("plant.least_flow", least, about, "output")


def _actual_flow(op: Operation) -> Expr:
    flow = op.before.read("flow")
    if not op.given("actual_flow"):
        return flow
    actual = op.read("actual_flow")
    share = actual if op.unit_of(actual) == "%" else actual / op.at_mean("flow")
    text = "{} is above the flow that the plant is designed for; lower it, or raise flow"
    op.refuse("actual_flow", share >= 1 + 1e-9, text, actual)
    return flow * share
