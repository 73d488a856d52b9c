"""The parts of a plant that the hydraulic profile treats in their own way."""

from __future__ import annotations

from typing import ClassVar

from ..contract.fields import ASSUMED, Decision, Input, Output
from ..contract.unit import Declared, Unit
from ..maths import Expr
from ..model.operation import Operation


class Pumping(Unit):
    """A unit that pumps its water, and so can also deliver it to a higher level.

    It pays for `lift` and for its own `head_loss`. The profile asks for as much lift as is needed.
    """

    needs_levels: ClassVar[bool] = False
    """Whether it has no meaning without the profile, and so turns hydraulics on."""

    lift = Decision("m", "Head at its outlet, above the level in its sump")


class Conduit(Unit):
    """A closed pipe, whose energy level follows the flow. It turns hydraulics on."""

    velocity = Output("m/s", "Velocity")

    def deliver(self, op: Operation, static_head: Expr, other_losses: Expr) -> None:
        """Learn the rise from the sump that feeds it, and what its pumps lose before it."""


class Branch(Declared):
    """One stream between two units. All but its share and flow are for the hydraulic profile."""

    main_fields = ("share", "flow")

    share = Decision("%", "Share of its outlet's flow")
    flow = Output("m3/d", "Flow in the stream", set_point=True)
    length = Input("10 m", "Length of the connecting pipe")
    diameter = Input(
        "mm",
        "Diameter of the connecting pipe",
        f"{ASSUMED}: 1 m/s at the largest flow, and at least 100 mm",
        positive=True,
    )
    hazen_williams = Input(130, "Hazen-Williams coefficient C", positive=True)
    minor_loss = Input(1.5, "Minor losses in velocity heads; 1.5 is an entrance and an exit")
    drop = Input("m", "Free fall to be kept at the pipe's end")
    efficiency = Input("70 %", "Wire-to-water efficiency of any lift", positive=True)
    velocity = Output("m/s", "Velocity in the pipe")
    head_loss = Output("m", "Friction and minor losses")
    egl = Output("m", "Energy grade line where the pipe starts", within=(None, None))
    hgl = Output("m", "Hydraulic grade line where the pipe starts", within=(None, None))
    fall = Output("m", "Head that is left over at the pipe's end")
    lift = Output("m", "Head that gravity cannot supply, and is pumped")
