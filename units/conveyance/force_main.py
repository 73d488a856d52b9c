"""A pipeline that runs full."""

from __future__ import annotations

from ...flowsheet import Constant, Design, Expr, Input, Operation, Option, Output, Size
from ...flowsheet.hydraulics.elements import Conduit
from ...flowsheet.hydraulics.pipes import (
    BURIED_PIPE,
    METRE,
    bore,
    darcy_weisbach,
    hazen_williams,
    velocity_head,
)
from ...flowsheet.maths import sqrt
from ..properties import WATER_DENSITY, viscosity
from ..ranges import PUMPED, WARM_AT_MOST
from ..sources import REUSE_DESIGN

_INCHES = "1 1.5 2 3 4 6 8 10 12 14 16 18 20 24 30 36 42 48 54 60 66 72 84 96 108 120 144"
_CURVE_SHARES = [eighths / 8 for eighths in range(1, 13)]


class ForceMain(Conduit):
    """A buried pressure pipe, with its diameter from a catalogue and its system curve."""

    type_name = "force_main"
    main_fields = ("formula", "hazen_williams", "minor_loss")
    curves = (BURIED_PIPE,)
    feed_ranges = WARM_AT_MOST | PUMPED

    length = Input("m", "Length", required=True, positive=True)
    formula = Option("hazen_williams", "Law of friction", ("hazen_williams", "darcy_weisbach"))
    hazen_williams = Input(140, "Hazen-Williams coefficient C", REUSE_DESIGN, positive=True)
    roughness = Input("0.1 mm", "Wall roughness, for Darcy-Weisbach")
    minor_loss = Input(5, "Bends, valves and the exit, in velocity heads")
    extra_loss = Input("0 m", "A further loss that does not change with the flow", "none")
    diameter = Size(
        "mm", "Inside diameter", one_of=[f"{n} in" for n in _INCHES.split()], headline=True
    )
    velocity = Output("m/s", "Velocity", min="2 ft/s", max="8 ft/s", headline=True)
    viscosity = Output("m2/s", "Kinematic viscosity; that of water unless given", positive=True)
    friction_loss = Output("m", "Head lost to friction")
    head_loss = Output("m", "Head lost in all", headline=True)
    static_head = Output("m", "Rise from the sump that feeds it to its end")

    def design(self, design: Design) -> None:
        design.buy("Pipe", BURIED_PIPE, self.diameter, self.length / METRE)

    def _friction(self, flow: Expr) -> Expr:
        if self.formula == "hazen_williams":
            return self.length * hazen_williams(flow, self.diameter, self.hazen_williams)
        return self.length * darcy_weisbach(flow, self.diameter, self.roughness, self.viscosity)

    def _fittings(self, flow: Expr) -> Expr:
        return self.minor_loss * velocity_head(flow / bore(self.diameter)) + self.extra_loss

    def operate(self, op: Operation) -> None:
        op.start(self.diameter, sqrt(self.flow / (bore(1) * Constant("1.8 m/s"))))
        self.velocity = self.flow / bore(self.diameter)
        op.take("viscosity", lambda: viscosity(op.temperature) / WATER_DENSITY)
        self.friction_loss = self._friction(self.flow)
        self.head_loss = self.friction_loss + self._fittings(self.flow)
        op.outlet(op.inlet)

    def deliver(self, op: Operation, static_head: Expr, other_losses: Expr) -> None:
        self.static_head = static_head
        flows = [share * self.flow for share in _CURVE_SHARES]
        heads = [
            self.static_head + self._friction(q) + self._fittings(q) + other_losses * share**2
            for share, q in zip(_CURVE_SHARES, flows, strict=True)
        ]
        lines = {"Total dynamic head": heads, "Static head": [self.static_head] * len(flows)}
        op.chart("System curve", ("Flow", "m3/d"), ("Head", "m"), flows, lines)
