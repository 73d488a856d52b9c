"""A secondary clarifier that stands on its own."""

from __future__ import annotations

from ...flowsheet import Decision, Design, Expr, Operation, Stream, Unit, Uses
from ...flowsheet.maths import is_zero
from ..disinfection.coliforms import secondary_removal
from ..equipment.pump import Pump
from ..equipment.settler import Settler
from ..ranges import WARM_AT_MOST, solids_up_to


class Clarifier(Unit):
    """An ideal secondary clarifier for mixed liquor, with a pumped underflow.

    The underflow goes wherever its streams lead: back to a tank, to waste, or both.
    """

    type_name = "clarifier"
    main_fields = ("underflow_share", "tank.area", "tank.sludge_volume_index")
    outlets = ("outlet", "underflow")
    safety_factors = {"tank.area_factor": ("tss", "bod", "cod", "tp")}
    drawn_by = {"underflow": "underflow_share"}
    feed_ranges = WARM_AT_MOST | solids_up_to(
        "6000 mg/L", "15000 mg/L", "it does not settle", "1000 mg/L"
    )

    tank = Uses(Settler, "The settling tanks")
    pump = Uses(Pump, "Underflow pumps")
    underflow_share = Decision(
        "%",
        "Share of the inflow that is drawn from the floor",
        min="0.1 %",
        max="60 %",
        start="35 %",
    )

    coliform_removal = secondary_removal()

    def design(self, design: Design) -> None:
        design.occupy(self.tank.area)

    def operate(self, op: Operation) -> None:
        solids = op.inlet.load("tss")
        op.refuse("underflow_share", is_zero(solids), "its feed has no solids; give it a tss")
        overflow = op.let("overflow", self.flow * (1 - self.underflow_share), "m3/d", "Overflow")
        escaped = overflow * self.escaping(op, overflow)
        escaped = op.let("escaped", escaped, "kg/d", "Solids that escape")
        op.equation("Solids to settle", escaped <= (1 - self.underflow_share) * solids)
        clear, underflow = self.separate(op, escaped / solids)
        self.tank.settle(overflow, solids, solids / self.flow, underflow.concentration("tss"))
        self.pump.lift(underflow.flow)
        op.outlet(clear)
        op.outlet(underflow, "underflow")

    def separate(self, op: Operation, escaped: Expr) -> tuple[Stream, Stream]:
        """The overflow, which has that share of the solids, and the underflow."""
        return op.inlet.separate(self.underflow_share, 1 - escaped)

    def escaping(self, op: Operation, overflow: Expr) -> Expr:
        """The concentration of solids in the overflow."""
        return self.tank.effluent_tss
