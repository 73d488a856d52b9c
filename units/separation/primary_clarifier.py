"""Primary settling."""

from __future__ import annotations

from ...flowsheet import Constant, Design, Input, Operation, Output, Size, Unit, Uses
from ..equipment.pump import Pump
from ..equipment.settler import CLARIFIER, buy_clarifiers
from ..equipment.staff import Labour, pay_operators
from ..ranges import WARM_AT_MOST, solids_up_to
from .concentrating import concentrate


class PrimaryClarifier(Unit):
    """Tanks in which raw sewage settles. A longer detention catches more solids.

    BOD, COD, nitrogen and phosphorus go with the solids that hold them.
    """

    type_name = "primary_clarifier"
    outlets = ("outlet", "sludge")
    curves = (CLARIFIER,)
    feed_ranges = WARM_AT_MOST | solids_up_to(
        "1000 mg/L", "5000 mg/L", "it settles as a sludge, in a thickener", "50 mg/L"
    )

    settleable = Input("71 %", "Share of the solids that can settle at all")
    half_time = Input("0.54 h", "Detention time that catches half of those", positive=True)
    sludge_tss = Input("30000 mg/L", "Solids in the sludge", positive=True)
    depth = Input("3.5 m", "Side water depth", positive=True, usual=("2.5 m", "5 m"))
    least_overflow_rate = Input(
        "34 m/d", "Least overflow rate worth building for, at the largest flow", positive=True
    )
    count = Input(2, "Number of tanks", positive=True, integer=True)
    labour = Labour(4)

    area = Size("m2", "Surface of all tanks", positive=True, headline=True)
    pump = Uses(Pump, "Sludge pumps", head="10 m", efficiency="40 %")

    diameter = Output("m", "Diameter of each tank, if round")
    overflow_rate = Output("m/d", "Overflow rate", max="50 m/d", in_peak=(None, "122 m/d"))
    hrt = Output("h", "Detention time", usual=(None, "6 h"))
    removal = Output("%", "Solids removed", headline=True)
    sludge_flow = Output("m3/d", "Primary sludge")

    def design(self, design: Design) -> None:
        self.diameter = buy_clarifiers(design, self.area, self.count)

    def operate(self, op: Operation) -> None:
        self.overflow_rate = self.flow / self.area
        name = "Overflow rate that keeps the sewage fresh"
        op.at_fullest(name, self.overflow_rate, ">=", self.least_overflow_rate)
        op.start(self.area, self.flow / Constant("40 m/d"))
        self.hrt = self.depth / self.overflow_rate
        self.removal = self.settleable * self.hrt / (self.half_time + self.hrt)
        settled, sludge = concentrate(op, self.removal, self.sludge_tss)
        self.sludge_flow = sludge.flow
        self.pump.lift(self.sludge_flow)
        pay_operators(op, self.flow)
        op.outlet(settled)
        op.outlet(sludge, "sludge")
