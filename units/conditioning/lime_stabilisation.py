"""Quicklime mixed into a sludge."""

from __future__ import annotations

from ...flowsheet import Curve, Design, Input, Operation, Output, Size, Stream, Unit, Valid
from ...flowsheet.contract.passage import Digested
from ...flowsheet.maths import is_zero
from ..equipment.staff import Labour, pay_operators
from ..properties import WATER_DENSITY

_EXPOSAN = "EXPOsan, after Williford et al. (2007)"
LIME_PLANT = Curve(
    "lime_stabilisation",
    311386,
    0.5623,
    "t/d",
    year=2004,
    basis="installed",
    life=20,
    valid=("1 t/d", "40 t/d"),
    source=_EXPOSAN,
)
_CLASS_B = 0.2
_SLAKED = 74.09 / 56.08
"""Ca(OH)2 per CaO."""


class LimeStabilisation(Unit):
    """A silo and a mixer that hold a cake at pH 12, so that it may go to land undigested.

    It destroys no solids, and adds to the mass that is hauled.
    """

    type_name = "lime_stabilisation"
    holds_contents = True
    curves = (LIME_PLANT,)
    feed_ranges = {"tss": Valid(("120000 mg/L", None))}

    capacity = Size("t/d", "Dry solids that it is rated for", positive=True, headline=True)

    dose = Input(_CLASS_B, "Quicklime per dry solids: 0.2 for class B, 0.3 for class A", _EXPOSAN)
    least_dose = Input(_CLASS_B, "That which holds pH 12 for a day", _EXPOSAN, positive=True)
    price = Input("0.15 USD/kg", "Price of quicklime", "WaterTAP3, after NREL CatCost")
    energy = Input("4.9 kWh/t", "Electricity per wet tonne", _EXPOSAN)
    labour = Labour(30)

    lime = Output("kg/d", "Quicklime used", headline=True)
    product = Output("t/d", "Wet product")

    def design(self, design: Design) -> None:
        design.buy("Lime plant", LIME_PLANT, self.capacity)

    def operate(self, op: Operation) -> None:
        feed, solids = op.inlet, op.inlet.load("tss")
        op.refuse("dose", is_zero(solids), "its feed has no solids; feed it a sludge")
        op.duty("Solids rating", self.capacity >= solids)
        self.lime = self.dose * solids
        op.spend("chemicals", "Quicklime", self.lime, "kg/d", self.price)
        op.electricity("Mixer", self.energy * self.flow * WATER_DENSITY)
        pay_operators(op, self.flow)
        # A stream's flow stands for its wet mass.
        bulk = self.lime / WATER_DENSITY
        op.adds("Quicklime", water=bulk)
        self.product = (self.flow + bulk) * WATER_DENSITY
        limed = feed.changed(fixed_solids=feed.load("fixed_solids") + _SLAKED * self.lime)
        op.outlet(Stream(self.flow + bulk, limed.loads, feed.temperature))

    def stabilise(self, op: Operation, arriving: Digested | None) -> Digested:
        op.rule("Lime for pH 12", self.dose >= self.least_dose, "40 CFR 503.33(b)(6), not opened")
        return Digested(time=1.0, limed=True)


def refuse_limed(op: Operation, arriving: Digested | None) -> None:
    text = "its feed is at pH 12, where nothing grows; lime the sludge after it"
    op.refuse("volume", bool(arriving and arriving.limed), text)
