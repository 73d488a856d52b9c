"""Pumps on a stream between two units."""

from __future__ import annotations

from ...flowsheet import Operation, Output, Unit, Uses
from ..equipment.pump import Pump
from ..ranges import PUMPED


class RecyclePump(Unit):
    """Low-lift pumps on a recycle between units, which is otherwise free of cost."""

    type_name = "recycle_pump"
    main_fields = ("flow", "pump.head", "pump.efficiency")
    feed_ranges = PUMPED

    flow = Output("m3/d", "Flow pumped", headline=True)
    pump = Uses(Pump, "The pumps")

    def operate(self, op: Operation) -> None:
        self.pump.lift(self.flow)
        op.outlet(op.inlet)
        op.trace("flow", self.flow, "m3/d", "Flow pumped")
