"""A dewatering centrifuge."""

from __future__ import annotations

from ...flowsheet import (
    Constant,
    Curve,
    Decision,
    Design,
    Input,
    Operation,
    Output,
    Size,
    Unit,
    Uses,
)
from ..equipment.reagents import Polymer
from ..properties import WATER_DENSITY
from ..ranges import solids_up_to
from ..separation.concentrating import blend, concentrate, share_of_biomass

# 1.73 million dollars at 150 hp, with 1 hp for each gpm of feed.
CENTRIFUGE = Curve(
    "centrifuge",
    31057,
    0.8023,
    "gpm",
    year=2014,
    basis="installed",
    life=15,
    shown="m3/h",
    source="EXPOsan, after CapdetWorks",
)
_LEAST = "3.7 m3/h"
_SMALLEST = "the size at which the curve meets a 2014 quote for 10 m3/d of sludge"


class Centrifuge(Unit):
    """A decanter centrifuge with polymer. Its main outlet is the centrate.

    Running it for more hours takes a smaller machine, but more of the operators' time. Under a
    standard, the cake is as dry as the feed's shares of primary and biological solids allow.
    """

    type_name = "centrifuge"
    main_fields = ("cake_solids", "capture", "polymer_dose")
    holds_contents = True
    outlets = ("outlet", "cake")
    curves = (CENTRIFUGE,)
    feed_ranges = solids_up_to("70000 mg/L", "150000 mg/L", "it cannot be pumped in", "5000 mg/L")

    cake_solids = Input("25 %", "Dry solids in the cake", positive=True, usual=("15 %", "40 %"))
    primary_solids = Input("32 %", "Dry solids that a primary cake reaches", positive=True)
    biological_solids = Input("18 %", "Dry solids that a biological cake reaches", positive=True)
    capture = Input("95 %", "Share of the solids that stays in the cake", positive=True)
    polymer_dose = Input("8 kg/t", "Polymer per dry solids fed")
    energy = Input("1.5 kWh/m3", "Electricity per volume of feed")
    power = Input("kW", "Power drawn, as a mean over the week", "the feed and its energy")
    attendance = Input("25 %", "Operators' time per running time", within=(0, None))
    count = Input(1, "Number of machines", positive=True, integer=True)
    labour = Input("h/wk", "Operators' time", "the running time and the attendance")

    capacity = Size(
        "m3/h", "Feed rate of all machines", min=_LEAST, source=_SMALLEST, headline=True
    )
    run_time = Decision(
        "h/wk",
        "Running time",
        max="140 h/wk",
        start="100 h/wk",
        within=(0, "168 h/wk"),
        headline=True,
    )
    polymer = Uses(Polymer, "Polymer dosing")

    cake = Output("kg/d", "Dry solids in the cake", headline=True)
    cake_flow = Output("m3/d", "Wet cake")
    centrate_flow = Output("m3/d", "Centrate")

    def design(self, design: Design) -> None:
        if self.given("count"):
            smallest = Constant(_LEAST) * self.count
            design.require("Smallest machine", self.capacity >= smallest, _SMALLEST)
        design.buy("Centrifuges", CENTRIFUGE, self.capacity / self.count, self.count)

    def operate(self, op: Operation) -> None:
        if op.to_standard and not self.given("cake_solids"):
            share = share_of_biomass(op.inlet)
            op.compute("cake_solids", blend(share, self.biological_solids, self.primary_solids))
        centrate, cake = concentrate(op, self.capture, self.cake_solids * WATER_DENSITY)
        self.cake, self.cake_flow = cake.load("tss"), cake.flow
        self.centrate_flow = centrate.flow
        op.duty("Centrifuge capacity", self.capacity * self.run_time >= self.flow)
        op.start(self.capacity, self.flow / self.run_time)
        self.polymer.feed(self.polymer_dose * op.inlet.load("tss"))
        op.compute("power", self.energy * self.flow)
        op.electricity("Centrifuge", self.power)
        op.compute("labour", self.attendance * self.run_time)
        op.labour("Operators", self.labour)
        op.outlet(centrate)
        op.outlet(cake, "cake")
