"""A struvite (MgNH4PO4.6H2O) crystallizer."""

from __future__ import annotations

import math

from ...flowsheet import (
    ASSUMED,
    Constant,
    Curve,
    Decision,
    Design,
    Expr,
    Input,
    Operation,
    Option,
    Output,
    Size,
    Stream,
    Uses,
    Valid,
)
from ...flowsheet.maths import largest, sqrt
from ..chemistry import CAUSTIC, EQUIVALENT, PHOSPHORIC_ACID, PHOSPHORUS, Buffers
from ..equipment.pump import Pump
from ..equipment.reagents import Caustic, MagnesiumChloride, MagnesiumHydroxide, PhosphoricAcid
from ..ranges import WARM_AT_MOST
from ..sources import MCGILL
from .precipitation import STRUVITE, Precipitation
from .product import Seller

CONE = Curve(
    "struvite_cone",
    77000,
    0.6,
    "m3",
    year=2014,
    basis="installed",
    life=20,
    source=f"{ASSUMED}: a 2014 quote for 1 m3, scaled by the 0.6 power",
)
PACKAGE = Curve(
    "struvite_package",
    568000,
    0.167,
    "kg/d",
    year=2018,
    basis="installed",
    life=20,
    valid=("38.5 kg/d", "204 kg/d"),
    source="Ceres (PSEM3, Salamanca): through the prices of a Multiform and a NuReSys system",
)
_HYDROXIDE = Constant("58.32 g/mol", "molar mass of Mg(OH)2")
_CHLORIDE = Constant("95.211 g/mol", "molar mass of MgCl2")
_TRACE_P = Constant("1e-3 mg/L")


class StruviteReactor(Seller):
    """Magnesium and caustic precipitate phosphate and ammonia as struvite, which is dried and sold.

    Where ammonia is far in excess, `add_phosphorus` lets bought phosphoric acid recover it too.
    """

    type_name = "struvite_reactor"
    main_fields = ("price", "equipment")
    holds_contents = True
    curves = (CONE, PACKAGE)
    feed_ranges = WARM_AT_MOST | {
        "tss": Valid(
            (None, "1000 mg/L"), "20000 mg/L", "the crystals cannot be parted from the sludge"
        ),
        "tds": Valid((None, "25000 mg/L")),
    }

    equipment = Option("package", "A vendor's system, or plain cones", ("package", "cones"))
    add_phosphorus = Option(False, "Whether phosphoric acid may be dosed")
    price = Input("660 USD/t", "Selling price of struvite", "EXPOsan; WaterTAP has 100 USD/t")
    drying = Input("50 USD/t", "Cost of drying and bagging the product")
    detention = Input("15 min", "Least detention time", MCGILL, positive=True)
    cone_height = Input("4.55 m", "Height of a cone", MCGILL, positive=True)
    cones = Input(2, "Number of cones", MCGILL, positive=True, integer=True)
    hydroxide_share = Input("83.5 %", "Share of the magnesium fed as Mg(OH)2, not MgCl2", MCGILL)
    caustic_ratio = Input("", "Moles of NaOH per Mg, in place of the alkalinity balance")
    labour = Input("10 h/wk", "Operators' time")

    cone_volume = Size("m3", "Volume of one cone", positive=True, headline=True)
    capacity = Size("kg/d", "Phosphate P that the system is rated for", headline=True)
    ph = Decision("", "pH", min=7.5, max=9, start=8.5, within=(5, 11), headline=True)
    magnesium_ratio = Decision(
        "", "Moles of Mg dosed per P", min=1, max=2, start=1.1, positive=True, headline=True
    )
    phosphorus_dose = Decision("kg/d", "Phosphorus bought, as P")
    caustic_dose = Decision("kg/d", "Caustic, as NaOH")

    buffers = Uses(Buffers, "The liquor's acid-base chemistry")
    solubility = Uses(Precipitation, "Struvite's equilibrium")
    acid = Uses(PhosphoricAcid, "Acid dosing")
    hydroxide = Uses(MagnesiumHydroxide, "Mg(OH)2 dosing")
    chloride = Uses(MagnesiumChloride, "MgCl2 dosing")
    caustic = Uses(Caustic, "Caustic dosing")
    pump = Uses(Pump, "Feed pumps", head="4.55 m", efficiency="40 %")

    cone_diameter = Output("m", "Diameter of a cone's top")
    crystal_loading = Output(
        "kg/m3/d",
        "Struvite made per volume of the cones",
        max="100 kg/m3/d",
        beyond="it washes out as fines",
    )
    struvite = Output("kg/d", "Struvite made", headline=True)
    recovery = Output("%", "Share of the phosphate that precipitates")
    ammonia = Output("mg/L", "Ammonia N left", headline=True)
    phosphate = Output("mg/L", "Phosphate P left", headline=True)

    def has_part(self, name: str) -> bool:
        return name != "acid" or self.add_phosphorus

    def design(self, design: Design) -> None:
        if self.equipment == "cones":
            self.cone_diameter = sqrt(12 * self.cone_volume / (math.pi * self.cone_height))
            design.buy("Cones", CONE, self.cone_volume, self.cones)
        else:
            design.buy("Crystallizer", PACKAGE, self.capacity)

    def operate(self, op: Operation) -> None:
        dosed = self._acidify(op) if self.add_phosphorus else op.inlet
        phosphorus = dosed.load("phosphate") + _TRACE_P * self.flow
        magnesium = self.magnesium_ratio * phosphorus / PHOSPHORUS
        magnesium = op.let("magnesium", magnesium, "kmol/d", "Magnesium dosed")
        self.hydroxide.feed(self.hydroxide_share * magnesium * _HYDROXIDE)
        self.chloride.feed((1 - self.hydroxide_share) * magnesium * _CHLORIDE)

        liquor, moles = self.solubility.settle(dosed, magnesium, self.ph, self.buffers.strength)
        self.struvite = moles * STRUVITE
        self.recovery = moles * PHOSPHORUS / phosphorus
        self.ammonia = liquor.concentration("ammonia")
        self.phosphate = liquor.concentration("phosphate")
        op.outlet(self._hold_ph(op, liquor, magnesium))

        if self.equipment == "cones":
            needed = self.flow * self.detention / self.cones
            op.require("Detention time", self.cone_volume >= needed)
            self.crystal_loading = self.struvite / (self.cones * self.cone_volume)
            op.start(self.cone_volume, needed)
            op.start(self.cone_volume, self.struvite / (self.cones * Constant("90 kg/m3/d")))
        else:
            op.duty("Phosphorus rating", self.capacity >= phosphorus)
        self.pump.lift(self.flow)
        op.spend("heat", "Drying", self.struvite, "kg/d", self.drying)
        op.labour("Operators", self.labour)
        self.sell(op, "Struvite", self.struvite)

    def _acidify(self, op: Operation) -> Stream:
        feed, dose = op.inlet, self.phosphorus_dose
        # By mass, struvite holds 2.2 times as much P as N.
        op.start(
            dose, largest(1.8 * feed.load("ammonia") - feed.load("phosphate"), _TRACE_P * self.flow)
        )
        self.acid.feed(dose * PHOSPHORIC_ACID / PHOSPHORUS)
        op.adds("Phosphoric acid", phosphate=dose)
        return feed.changed(
            phosphate=feed.load("phosphate") + dose,
            alkalinity=feed.load("alkalinity") - dose * EQUIVALENT / PHOSPHORUS,
        )

    def _hold_ph(self, op: Operation, liquor: Stream, magnesium: Expr) -> Stream:
        """Dose the caustic that the liquor's buffers need at this pH."""
        left = liquor.load("alkalinity") + 2 * self.hydroxide_share * magnesium * EQUIVALENT
        if self.given("caustic_ratio"):
            caustic = self.caustic_ratio * magnesium * CAUSTIC
            op.require("Caustic for the acid", caustic >= -left * CAUSTIC / EQUIVALENT)
        else:
            caustic = self.caustic_dose
            needed = self.buffers.alkalinity(liquor, self.ph, self.buffers.carbon(op.inlet))
            needed = op.let("alkalinity_needed", needed, "kg/d", "Alkalinity that holds the pH")
            op.duty("Caustic for the pH", caustic >= (needed - left) * CAUSTIC / EQUIVALENT)
        self.caustic.feed(caustic)
        return liquor.changed(alkalinity=left + caustic * EQUIVALENT / CAUSTIC)
