"""Storage for the excess of a storm."""

from __future__ import annotations

from ...flowsheet import Decision, Design, Input, Operation, Output, Size, Unit, Uses
from ...flowsheet.contract.rebuild import Solved
from ...flowsheet.maths import between, largest, smallest
from ...flowsheet.stream import mix
from ..equipment.pump import Pump
from ..ranges import PUMPED
from ..shared_curves import CONCRETE_TANK
from .equalization import shave
from .holding import QUICKLY, Holding


class StormTank(Unit):
    """A tank beside the line, which stands empty until a short peak spills into it.

    What it has held is pumped back afterwards, within the flow that was passed on in the peak.
    """

    type_name = "storm_tank"
    holds_contents = shaves_peaks = dynamic = True
    curves = (CONCRETE_TANK,)
    feed_ranges = PUMPED

    volume = Size("m3", "Volume", headline=True)
    passed = Decision("%", "Share of a short peak's excess that is passed on", start="50 %")
    emptying_time = Input("24 h", "Time in which it must be empty again", positive=True)
    depth = Input("4.5 m", "Water depth", positive=True)
    pump = Uses(Pump, "Pumps that empty it", head="6 m")

    outflow = Output("m3/d", "Flow passed on")

    def design(self, design: Design) -> None:
        design.occupy(self.volume / self.depth)
        design.buy("Tanks", CONCRETE_TANK, self.volume, may_vanish=True)
        design.duty("Pumps to empty it", self.pump.capacity >= self.volume / self.emptying_time)

    @classmethod
    def as_built(cls, solved: Solved) -> dict[str, float]:
        return {"outflow": solved.greatest["outflow"]}

    def _run(self, op: Operation) -> None:
        """It takes what is over the most that the design passes on, for as long as it has room."""
        op.take("outflow", lambda: self.flow)
        tank = Holding(op, self.volume, self.outflow, 0.0)
        spilled = between(
            self.flow - self.outflow, 0, largest(self.volume - tank.held, 0) / QUICKLY
        )
        room = between(self.outflow - self.flow, 0, self.pump.capacity)
        back = tank.release(spilled, smallest(room, tank.held / QUICKLY))
        self.pump.lift(back.flow)
        op.outlet(mix([op.inlet.share(1 - spilled / self.flow), back]))

    def operate(self, op: Operation) -> None:
        if op.in_time:
            self._run(op)
            return
        self.outflow = self.flow
        op.outlet(op.inlet)
        op.released = op.batches

    def ride_out(self, op: Operation) -> None:
        released = shave(op, self.passed)
        self.outflow = released.flow
        held = op.let("held", (self.flow - self.outflow) * op.duration, "m3", "Peak held back")
        op.require("Room for the peak", self.volume >= held)
        returning = op.before.inlet.flow + held / self.emptying_time
        op.require("Flow passed on while it is emptied", self.outflow >= returning)
        op.outlet(released)
        op.released = op.batches
