"""Dissolved-air flotation."""

from __future__ import annotations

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
    Unit,
    Uses,
)
from ...flowsheet.maths import is_zero, largest, smooth_min
from .. import properties as fluids
from ..equipment.diffused import blower_power
from ..equipment.pump import Pump
from ..equipment.reagents import Polymer
from ..equipment.staff import Labour, pay_operators
from ..ranges import WARM_AT_MOST, solids_up_to
from ..sources import MCGILL
from .concentrating import TRACE

DAIRY = "design of a DAF and SBR for a dairy in Aguadilla"
FLOTATION = Curve(
    "flotation",
    45300,
    0.6173,
    "m2",
    year=2014,
    basis="installed",
    life=20,
    source=f"{ASSUMED}: one 1 m2 package with its saturator ({MCGILL}), scaled as a clarifier",
)

_AIR_DENSITY = Constant("1.3 mg/mL", "density of air at 0 degC")
_GREASE_DENSITY = Constant("920 kg/m3", "density of grease")


def air_solubility(temperature: Expr) -> Expr:
    """Volume of air that water holds under one atmosphere: 17.46 mL/L at 32.5 degC.

    The fit turns down beyond 60 degC, where the real curve is level, so it is held there.
    """
    kelvin = smooth_min(temperature / fluids.KELVIN, 333.15, 0.5)
    f = 1.8 * kelvin - 459.67
    return Constant("1 mL/L") * (45.09 - 0.6784 * f + 0.005933 * f**2 - 2e-5 * f**3)


class Daf(Unit):
    """Dissolved-air flotation with a pressurised recycle, for solids and grease.

    It takes its stated share of the solids, with the COD, BOD, N and P in them, provided that
    the air and loading criteria hold. What is dissolved passes.
    """

    type_name = "daf"
    main_fields = ("removal", "float_tss", "polymer_dose")
    outlets = ("outlet", "float")
    curves = (FLOTATION,)
    feed_ranges = WARM_AT_MOST | solids_up_to("10000 mg/L", "30000 mg/L", "it does not float")

    area = Size("m2", "Flotation area", positive=True, headline=True)
    pressure = Decision(
        "kPa", "Gauge pressure in the saturator", min="275 kPa", max="480 kPa", headline=True
    )
    recycle_ratio = Decision("", "Pressurised recycle over inflow", min=0.1, max=3, headline=True)

    removal = Input("85 %", "Share of the solids floated", DAIRY, usual=("50 %", "98 %"))
    grease_removal = Input("90 %", "Share of the grease floated", DAIRY)
    float_tss = Input("40000 mg/L", "Solids in the float", positive=True)
    saturation = Input("50 %", "Share of saturation that the recycle reaches", DAIRY, positive=True)
    temperature = Input(
        "degC", "Water temperature in the saturator", "the inflow's", within=("0 degC", "100 degC")
    )
    count_recycle = Option(True, "Whether the hydraulic loading includes the recycle")
    polymer_dose = Input("mg/L", "Polymer dose; none unless given")
    compressor_efficiency = Input("50 %", "Compressor efficiency, wire to air", positive=True)
    skimmer_power = Input("50 W/m2", "Power of the skimmer and scraper, per area")
    labour = Labour(7)

    pump = Uses(Pump, "Recycle pumps, whose head is the saturator's pressure")
    polymer = Uses(Polymer, "Polymer dosing")

    solubility = Output("mL/L", "Air that the water holds under one atmosphere")
    solids = Output("kg/h", "Solids, grease and polymer fed")
    air = Output("kg/h", "Air released")
    air_to_solids = Output("kg/kg", "Air-to-solids ratio", min="0.03 kg/kg", source=MCGILL)
    hydraulic_loading = Output("m/h", "Hydraulic loading", max="4.9 m/h", source=MCGILL)
    solids_loading = Output("kg/m2/h", "Solids loading", max="9.8 kg/m2/h", source=DAIRY)
    float_flow = Output("m3/d", "Float")

    def design(self, design: Design) -> None:
        design.occupy(self.area)
        design.buy("Flotation unit", FLOTATION, self.area)

    def has_part(self, name: str) -> bool:
        return name != "polymer" or self.given("polymer_dose")

    def operate(self, op: Operation) -> None:
        feed = op.inlet
        solids = feed.load("tss", "grease")
        op.refuse("removal", is_zero(solids), "nothing in its feed floats; give it tss or grease")
        if self.has_part("polymer"):
            self.polymer.feed(self.polymer_dose * self.flow)
            solids = solids + self.polymer.use
        self.solids = solids
        self._dissolve_air(op)

        through = self.flow * (1 + self.recycle_ratio) if self.count_recycle else self.flow
        self.hydraulic_loading = through / self.area
        self.solids_loading = self.solids / self.area
        roomy = largest(through / Constant("4 m/h"), self.solids / Constant("8 kg/m2/h"))
        op.start(self.area, roomy)
        op.electricity("Skimmer", self.skimmer_power * self.area)
        pay_operators(op, self.flow)

        grease = self.grease_removal * feed.load("grease")
        floated = self.removal * feed.load("tss")
        self.float_flow = floated / self.float_tss + grease / _GREASE_DENSITY
        fed = feed.concentration("tss") + TRACE
        op.require("Float thicker than the feed", fed <= 0.95 * self.float_tss, unit="mg/L")
        op.equation("Float below the inflow", self.float_flow <= 0.8 * self.flow)
        clear, skimmed = feed.separate(self.float_flow / self.flow, self.removal)
        if "grease" in feed.loads:
            clear = clear.changed(grease=feed.load("grease") - grease)
            skimmed = skimmed.changed(grease=grease)
        op.outlet(clear)
        op.outlet(skimmed, "float")

    def _dissolve_air(self, op: Operation) -> None:
        op.compute("temperature", op.temperature)
        self.solubility = air_solubility(self.temperature)
        ambient = op.site.air_temperature
        outside = fluids.air_pressure(op.site.elevation, ambient)
        inside = op.let("saturator", outside + self.pressure, "kPa", "Absolute pressure")
        excess = (self.saturation * inside - outside) / fluids.SEA_LEVEL_PRESSURE
        released = _AIR_DENSITY * self.solubility * excess
        released = op.let("released", released, "mg/L", "Air that the recycle gives up", DAIRY)
        recycle = self.recycle_ratio * self.flow
        self.air = released * recycle
        self.air_to_solids = self.air / self.solids
        op.start(self.recycle_ratio, 0.04 * self.solids / (released * self.flow))

        self.pump.op.compute("head", self.pressure / (fluids.WATER_DENSITY * fluids.GRAVITY))
        self.pump.lift(recycle)
        power = blower_power(self.air, ambient, inside / outside, self.compressor_efficiency)
        op.electricity("Compressor", power)
