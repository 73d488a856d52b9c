"""A gravity thickener."""

from __future__ import annotations

import math

from ...flowsheet import (
    Constant,
    Curve,
    Design,
    Input,
    Operation,
    Output,
    Size,
    Unit,
    Uses,
)
from ...flowsheet.maths import sqrt
from ..biological.phosphorus.polyphosphate import released
from ..equipment.pump import Pump
from ..equipment.staff import Labour, pay_operators
from ..ranges import WARM_AT_MOST, solids_up_to
from ..separation.concentrating import BLEND, blend, concentrate, share_of_biomass

THICKENER = Curve(
    "thickener",
    4729.8,
    1,
    "ft",
    fixed=37068,
    year=2007,
    basis="installed",
    life=30,
    kind="structure",
    shown="m",
    source="WaterTAP, after McGivney & Kawamura (2008)",
)


class Thickener(Unit):
    """A gravity thickener, sized by solids loading and overflow rate.

    Biological solids thicken more slowly than primary solids, and less far. The feed's share of
    each sets the loading allowed and the concentration reached, unless the case gives them.
    """

    type_name = "thickener"
    main_fields = ("capture", "sludge_tss", "count")
    holds_contents = True
    outlets = ("outlet", "sludge")
    curves = (THICKENER,)
    feed_ranges = WARM_AT_MOST | solids_up_to(
        "40000 mg/L", "100000 mg/L", "it does not settle", "2000 mg/L"
    )

    capture = Input("90 %", "Share of the solids that stays in the sludge", positive=True)
    primary_loading = Input("110 kg/m2/d", "Loading allowed for primary solids", positive=True)
    biological_loading = Input("30 kg/m2/d", "Loading allowed for biological solids", positive=True)
    primary_tss = Input("60000 mg/L", "Concentration that primary solids reach", positive=True)
    biological_tss = Input(
        "25000 mg/L", "Concentration that biological solids reach", positive=True
    )
    allowed_loading = Input("kg/m2/d", "Solids loading allowed", BLEND, positive=True)
    sludge_tss = Input("mg/L", "Solids in the thickened sludge", BLEND, positive=True)
    phosphorus_release = Input("20 %", "Share of any stored phosphorus that the cells let go")
    count = Input(1, "Number of thickeners", positive=True, integer=True)
    drive = Input("5 W/m2", "Power of the rake, per floor area")
    labour = Labour(6)

    area = Size("m2", "Thickener area", positive=True, headline=True)
    pump = Uses(Pump, "Thickened sludge pumps", head="10 m", efficiency="40 %")

    diameter = Output("m", "Diameter of each thickener")
    biological_share = Output("%", "Biomass and its debris, as a share of the solids' COD")
    solids_loading = Output("kg/m2/d", "Solids loading")
    overflow_rate = Output("m/d", "Overflow rate", max="12 m/d")
    sludge_flow = Output("m3/d", "Thickened sludge", headline=True)

    def design(self, design: Design) -> None:
        self.diameter = sqrt(4 * self.area / (math.pi * self.count))
        design.occupy(self.area)
        design.buy("Thickeners", THICKENER, self.diameter, self.count)
        text = "each thickener is {} across, and few are built above 30 m; raise count"
        design.warn(self.diameter >= Constant("30 m"), text, self.diameter)

    def operate(self, op: Operation) -> None:
        self.biological_share = share_of_biomass(feed := op.inlet)
        share = self.biological_share
        op.compute("allowed_loading", blend(share, self.biological_loading, self.primary_loading))
        op.compute("sludge_tss", blend(share, self.biological_tss, self.primary_tss))
        if "stored_p" in feed.loads:
            feed = released(feed, self.phosphorus_release)
        liquor, sludge = concentrate(op, self.capture, self.sludge_tss, feed)

        self.solids_loading = op.inlet.load("tss") / self.area
        self.overflow_rate = liquor.flow / self.area
        op.require("Solids loading", self.solids_loading <= self.allowed_loading)
        op.start(self.area, op.inlet.load("tss") / self.allowed_loading)
        op.start(self.area, liquor.flow / Constant("10 m/d"))
        self.sludge_flow = sludge.flow
        self.pump.lift(self.sludge_flow)
        op.electricity("Rake", self.drive * self.area)
        pay_operators(op, self.flow)
        op.outlet(liquor)
        op.outlet(sludge, "sludge")
