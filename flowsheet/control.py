"""What runs a built plant: a feedback loop, and the rules that set its pumped flows."""

from __future__ import annotations

from collections.abc import Mapping

from .contract.fields import Input
from .contract.unit import Declared
from .maths import Constant, Expr, between
from .model.operation import Operation
from .stream import Stream

Sensed = Mapping[str, Expr]
# No flow is ever quite shut, since what it leads to is counted per volume of water.
_TRICKLE = 1e-4


class Loop:
    """A proportional and integral controller, whose integral is drawn back at a limit."""

    def __init__(self, integral_time: str, tracking_time: str) -> None:
        self.integral_time, self.tracking_time = Constant(integral_time), Constant(tracking_time)

    def output(
        self, op: Operation, unit: str, push: Expr, start: Expr, low: Expr, high: Expr
    ) -> Expr:
        """`push` is the gain times the error."""
        integral = op.state("integral", unit, "Integral of the control error", start)
        wanted = integral + push
        output = between(wanted, low, high)
        op.changes(integral, push / self.integral_time + (output - wanted) / self.tracking_time)
        return output


# Alex et al. (2008), the default controllers of Benchmark Simulation Model no. 1.
OXYGEN_LOOP, OXYGEN_GAIN = Loop("0.002 d", "0.001 d"), Constant("25 L/mg/d", "gain on KLa")
_NITRATE_LOOP, _NITRATE_GAIN = Loop("0.025 d", "0.015 d"), Constant("10 L/mg/d", "gain per volume")


class FlowControl(Declared):
    """A flow that is held as it was designed."""

    flow = Input("m3/d", "Flow at rest")
    capacity = Input("m3/d", "Most that the pumps can move")

    def wanted(self, op: Operation, sensed: Sensed, stream: Stream) -> Expr:
        return self.flow


class Paced(FlowControl):
    """A flow that rises in step with an `inflow`, from its value at rest."""

    ratio = Input("", "Flow over the inflow")

    def wanted(self, op: Operation, sensed: Sensed, stream: Stream) -> Expr:
        return between(self.ratio * sensed["inflow"], self.flow, self.capacity)


class NitrateControl(FlowControl):
    """An internal recycle that holds the `nitrate` of the anoxic `volume` which it feeds."""

    set_point = Input("mg/L", "Nitrate N to be held")

    def wanted(self, op: Operation, sensed: Sensed, stream: Stream) -> Expr:
        push = _NITRATE_GAIN * sensed["volume"] * (self.set_point - sensed["nitrate"])
        least = _TRICKLE * self.capacity
        return _NITRATE_LOOP.output(op, "m3/d", push, self.flow, least, self.capacity)


class Wasting(FlowControl):
    """A waste flow that is trimmed from day to day, so that the `solids` held stay a sludge age.

    What has `escaped` over the weir counts as wasted.
    """

    age = Input("d", "Sludge age")

    def wanted(self, op: Operation, sensed: Sensed, stream: Stream) -> Expr:
        flow = op.state("setting", "m3/d", "Waste flow", self.flow)
        needed = (sensed["solids"] / self.age - sensed["escaped"]) / stream.concentration("tss")
        aim = between(needed, _TRICKLE * self.flow, self.capacity)
        op.changes(flow, (aim - flow) / Constant("1 d"))
        return flow
