"""The membrane bioreactor."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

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
    Part,
    Size,
    Uses,
)
from ...flowsheet.maths import exp, largest
from .. import properties as water
from ..equipment.diffused import BLOWER, STANDARD_DENSITY, blower_power
from ..equipment.pump import Pump
from ..equipment.staff import Labour
from .asm.train import Train
from .mle import Mle

MEMBRANE = Curve(
    "mbr_membrane",
    86,
    1,
    "m2",
    year=2016,
    basis="purchase",
    life=10,
    source="QSDsan, after Shoener et al. (2016)",
)
# The frames, pipework and installation outlast the membranes, which are bought again by themselves.
MEMBRANE_PLANT = replace(MEMBRANE, name="mbr_membrane_plant", life=20)
_ALPHA_FALL = Constant("0.084 m3/kg", "fall of alpha with solids, assumed")


class Membranes(Part):
    """Immersed membranes in a tank of their own, scoured with air."""

    curves = (MEMBRANE, MEMBRANE_PLANT, BLOWER)

    effluent_tss = Input("0.2 mg/L", "Solids in the permeate")
    packing = Input("60 m2/m3", "Membrane area per volume of its tank", positive=True)
    scour = Input("0.25 Sm3/m2/h", "Scour air per membrane area", positive=True)
    scour_pressure = Input("35 kPa", "Pressure of the scour air, above the atmosphere")
    blower_efficiency = Input("70 %", "Scour blower efficiency, wire to air", positive=True)
    cleaning = Input("0.8 USD/m2/yr", "Cleaning chemicals per membrane area")
    price = Input(
        "60 USD/m2", "Whole plant: price of new membranes", "onlinembr.info, large orders (undated)"
    )
    life = Input("10 yr", "Whole plant: life of the membranes", "thembrsite.com", positive=True)
    area = Size("m2", "Membrane area", headline=True)
    permeate_pump = Uses(Pump, "Permeate pumps")

    flux = Output("L/m2/h", "Net flux")
    flux_at_20 = Output(
        "L/m2/h", "Net flux, corrected for viscosity", max="25 L/m2/h", in_peak=(None, "40 L/m2/h")
    )
    underflow_tss = Output(
        "mg/L", "Solids in the membrane tank", max="12000 mg/L", in_peak=(None, "15000 mg/L")
    )
    scour_power = Output("kW", "Scour blower power")

    def design(self, design: Design) -> None:
        design.buy("Membranes", MEMBRANE_PLANT if design.whole_plant else MEMBRANE, self.area)
        design.buy("Scour blowers", BLOWER, self.scour * self.area / 2, 3)

    def zones(self) -> dict[str, Expr]:
        return {"membrane": self.area / self.packing}

    def own_area(self) -> Expr:
        return 0.0

    def settle(
        self, forward: Expr, solids: Expr, mlss: Expr, underflow_tss: Expr, in_service: Expr
    ) -> None:
        op, area = self.op, self.area * in_service
        thicker = water.viscosity(op.temperature) / water.viscosity(water.STANDARD_TEMPERATURE)
        self.flux = forward / area
        self.flux_at_20 = self.flux * thicker
        op.start(self.area, forward * thicker / (in_service * Constant("22 L/m2/h")))
        self.underflow_tss = underflow_tss
        ambient = water.air_pressure(op.site.elevation, op.site.air_temperature)
        self.scour_power = blower_power(
            self.scour * area * STANDARD_DENSITY,
            op.site.air_temperature,
            1 + self.scour_pressure / ambient,
            self.blower_efficiency,
        )
        op.electricity("Scour air", self.scour_power)
        op.spend("chemicals", "Membrane cleaning", area, "m2", self.cleaning)
        if op.whole_plant:
            # The first set comes with the plant, and so does one for each of its renewals.
            sets = largest(1 / self.life - 1 / Constant(f"{MEMBRANE_PLANT.life} yr"), 0.0)
            op.spend("upkeep", "New membranes", self.area * sets, "m2/yr", self.price)
        self.permeate_pump.lift(forward)


class Mbr(Mle):
    """A membrane bioreactor: anoxic and aerobic zones, with membranes in place of a clarifier.

    The membrane tank's liquor is rich in oxygen, so it returns to the aerobic zone. No credit is
    taken for that oxygen. Thick liquor lowers the alpha of diffusers, unless the case gives it.
    """

    type_name = "mbr"
    rigorous = Train(("anoxic", "aerobic"), separator="membranes", returns_to="aerobic")
    clarifier: Any = None
    settling_width: Any = None

    mlss = Decision(
        "mg/L",
        "Mixed-liquor solids",
        min="5000 mg/L",
        max="10000 mg/L",
        start="8000 mg/L",
        source=ASSUMED,
        positive=True,
        headline=True,
    )
    srt = Decision("d", "Aerobic sludge age", min="8 d", max="40 d", positive=True, headline=True)
    return_ratio = Decision(
        "", "Return from the membranes, over inflow", min=2, max=6, start=4, positive=True
    )
    internal_recycle = Decision(
        "", "Internal recycle over inflow", min=0, max=5, start=3, headline=True
    )
    coliform_removal = Input("5 log", "Faecal coliforms removed")
    labour = Labour(24)

    membranes = Uses(Membranes, "The membranes")
    return_pump = Uses(Pump, "Return and waste sludge pumps", head="1 m")

    membrane_width = Output("m", "Width of one train's membrane tank")

    @property
    def separator(self) -> Any:
        return self.membranes

    @property
    def returned(self) -> Expr:
        return 0.0

    def operate(self, op: Operation) -> None:
        if self.aeration.type_name == "diffused":
            thick = self.mlss - Constant("3000 mg/L")
            self.aeration.op.compute("alpha", 0.65 * exp(-_ALPHA_FALL * thick))
        super().operate(op)
