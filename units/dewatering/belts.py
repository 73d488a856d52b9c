"""Gravity belt thickeners and belt filter presses."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, ClassVar

from ...flowsheet import (
    ASSUMED,
    Constant,
    Curve,
    Decision,
    Design,
    Expr,
    Input,
    Operation,
    Output,
    Size,
    Stream,
    Unit,
    Uses,
)
from ...flowsheet.maths import smooth_max
from ..equipment.reagents import Polymer
from ..properties import WATER_DENSITY
from ..ranges import solids_up_to
from ..separation.concentrating import BLEND, blend, concentrate, share_of_biomass

_EXPOSAN = "EXPOsan"
# The source has 146.29 dollars per gal/h of feed, which is taken at 13 m3/h on a metre of belt.
PRESS = Curve(
    "belt_press",
    502400,
    1,
    "m",
    fixed=433972,
    year=2007,
    basis="installed",
    life=15,
    valid=("0.5 m", "3 m"),
    source="WaterTAP, after McGivney & Kawamura (2008)",
)
GRAVITY_BELT = replace(
    PRESS,
    name="gravity_belt",
    coefficient=0.4 * PRESS.coefficient,
    fixed=0.4 * PRESS.fixed,
    source=f"{ASSUMED}: 40 % of a belt press as wide",
)


class Belt(Unit):
    """Belts that drain a sludge with polymer. Running them for more hours takes narrower ones.

    They are washed with their own filtrate.
    """

    holds_contents = True
    machines: ClassVar[str]

    width = Size("m", "Width of each belt", min="0.5 m", source=ASSUMED, headline=True)
    run_time = Decision(
        "h/wk",
        "Running time",
        max="140 h/wk",
        start="100 h/wk",
        within=(0, "168 h/wk"),
        headline=True,
    )

    count = Input(1, "Number of machines", positive=True, integer=True)
    capture = Input("95 %", "Share of the solids that is kept", positive=True)
    attendance = Input("25 %", "Operators' time per running time", within=(0, None))
    labour = Input("h/wk", "Operators' time", "the running time and the attendance")
    hydraulic_rating: Any
    solids_rating: Any
    polymer_dose: Any
    energy: Any

    polymer = Uses(Polymer, "Polymer dosing")

    needed = Output("m", "Belt that the fuller of its two ratings needs, if it ran all week")

    def design(self, design: Design) -> None:
        design.buy(self.machines, self.curves[0], self.width, self.count)
        text = "each belt is {} wide, and few are built above 3 m; raise count"
        design.warn(self.width >= Constant("3.001 m"), text, self.width)

    def drain(self, op: Operation, concentration: Expr) -> Stream:
        """Send the filtrate out, and give the sludge."""
        filtrate, sludge = concentrate(op, self.capture, concentration)
        solids = op.inlet.load("tss")
        by_flow = op.let(
            "for_flow", self.flow / self.hydraulic_rating, "m", "Belt for the flow, all week"
        )
        by_solids = op.let(
            "for_solids", solids / self.solids_rating, "m", "Belt for the solids, all week"
        )
        self.needed = smooth_max(by_flow, by_solids, 0.01 * by_flow)
        op.duty("Belt width", self.count * self.width * self.run_time >= self.needed)
        op.start(self.width, self.needed / (self.count * self.run_time))
        self.polymer.feed(self.polymer_dose * solids)
        op.electricity(self.machines, self.energy * solids)
        op.compute("labour", self.attendance * self.run_time)
        op.labour("Operators", self.labour)
        op.outlet(filtrate)
        return sludge


class BeltThickener(Belt):
    """A gravity belt. It holds the sludge for a minute, so stored phosphorus stays in it."""

    type_name = "belt_thickener"
    main_fields = ("sludge_tss", "capture", "polymer_dose")
    outlets = ("outlet", "sludge")
    curves = (GRAVITY_BELT,)
    machines = "Gravity belts"
    feed_ranges = solids_up_to("35000 mg/L", "100000 mg/L", "it does not drain", "3000 mg/L")

    sludge_tss = Input("55000 mg/L", "Solids in the thickened sludge", positive=True)
    hydraulic_rating = Input("40 m3/h/m", "Feed per width of belt", positive=True)
    solids_rating = Input("400 kg/h/m", "Dry solids per width of belt", positive=True)
    polymer_dose = Input("5 kg/t", "Polymer per dry solids fed", _EXPOSAN)
    energy = Input("4.9 kWh/t", "Electricity per dry solids fed", _EXPOSAN)

    sludge_flow = Output("m3/d", "Thickened sludge", headline=True)

    def operate(self, op: Operation) -> None:
        sludge = self.drain(op, self.sludge_tss)
        self.sludge_flow = sludge.flow
        op.outlet(sludge, "sludge")


class BeltPress(Belt):
    """A belt filter press. Its main outlet is the filtrate.

    Biological solids press more slowly than primary solids, and less far.
    """

    type_name = "belt_press"
    main_fields = ("cake_solids", "capture", "polymer_dose")
    outlets = ("outlet", "cake")
    curves = (PRESS,)
    machines = "Belt presses"
    feed_ranges = solids_up_to("70000 mg/L", "150000 mg/L", "it does not spread", "5000 mg/L")

    primary_solids = Input("28 %", "Dry solids that a primary cake reaches", positive=True)
    biological_solids = Input("15 %", "Dry solids that a biological cake reaches", positive=True)
    primary_rating = Input("450 kg/h/m", "Primary solids per width of belt", positive=True)
    biological_rating = Input("180 kg/h/m", "Biological solids per width of belt", positive=True)
    cake_solids = Input("%", "Dry solids in the cake", BLEND, positive=True)
    solids_rating = Input("kg/h/m", "Dry solids per width of belt", BLEND, positive=True)
    hydraulic_rating = Input("13 m3/h/m", "Feed per width of belt", positive=True)
    polymer_dose = Input("6 kg/t", "Polymer per dry solids fed")
    energy = Input("20 kWh/t", "Electricity per dry solids fed")

    biological_share = Output("%", "Biomass and its debris, as a share of the solids' COD")
    cake = Output("kg/d", "Dry solids in the cake", headline=True)
    cake_flow = Output("m3/d", "Wet cake")

    def operate(self, op: Operation) -> None:
        self.biological_share = share_of_biomass(op.inlet)
        share = self.biological_share
        op.compute("cake_solids", blend(share, self.biological_solids, self.primary_solids))
        op.compute("solids_rating", blend(share, self.biological_rating, self.primary_rating))
        cake = self.drain(op, self.cake_solids * WATER_DENSITY)
        self.cake, self.cake_flow = cake.load("tss"), cake.flow
        op.outlet(cake, "cake")
