"""Fine-bubble aeration: from oxygen demand to air flow, diffusers, pipe loss and blower power."""

from __future__ import annotations

import math

from ...flowsheet import ASSUMED, Curve, Decision, Design, Expr, Input, Output, Size
from ...flowsheet.contract.fields import Field, Option
from ...flowsheet.maths import ceil, largest, sqrt
from .. import properties as air
from ..shared_curves import CAPDET
from ..sources import CLARK, METCALF_EDDY_5
from .aeration import Aeration, Basin

BLOWER = Curve(
    "blower",
    406,
    0.6169,
    "scfm",
    year=2007,
    basis="purchase",
    life=15,
    valid=(None, "7500 scfm"),
    shown="Sm3/min",
    source=CAPDET,
)
AIR_PIPING = Curve(
    "air_piping",
    2055.3,
    0.2553,
    "scfm",
    knees=((1000, 1.1337), (10000, 0.8085)),
    year=2007,
    basis="installed",
    life=50,
    kind="structure",
    shown="Sm3/min",
    source=CAPDET,
)
DIFFUSER = Curve(
    "diffuser",
    50,
    1,
    "",
    year=2024,
    basis="purchase",
    life=15,
    source=f"{ASSUMED}: a membrane disc with its share of the grid",
)

STANDARD_DENSITY = air.air_density(air.SEA_LEVEL_PRESSURE, air.STANDARD_TEMPERATURE)
ADIABATIC = 0.283
"""(k - 1) / k for air."""
MOST_ZONES = 6


def blower_power(
    mass_flow: Expr, temperature: Expr, pressure_ratio: Expr, efficiency: Expr
) -> Expr:
    """Adiabatic compression of air: 1 kg/s at 20 degC to 1.5 times its pressure takes 36.1 kW."""
    work = air.GAS_CONSTANT * temperature / (air.AIR_MOLAR_MASS * ADIABATIC)
    return mass_flow * work * (pressure_ratio**ADIABATIC - 1) / efficiency


class Diffused(Aeration):
    """Fine-bubble diffusers on the floor, fed by blowers."""

    type_name = "diffused"
    curves = (BLOWER, AIR_PIPING, DIFFUSER)

    alpha = Input(0.65, "Oxygen transfer in the liquor, over clean water's", within=(0.05, 1.5))
    fouling = Input(0.9, "Oxygen transfer of used diffusers, over new ones'", within=(0.05, 1))
    transfer = Input(
        "6.5 %/m",
        "Standard transfer efficiency per depth",
        CLARK,
        positive=True,
        usual=("2 %/m", "8 %/m"),
    )
    height = Input("0.5 m", "Height of the diffusers above the floor", CLARK)
    rated_at = Option(
        "depth",
        "The saturation that SOTE refers to; `surface`, as older textbooks have it, sizes small",
        ("depth", "surface"),
    )
    effective_depth = Input(
        0.4, "Share of the submergence that sets the mean saturation", METCALF_EDDY_5, within=(0, 1)
    )
    off_gas = Input(
        "%",
        "Oxygen in the air that leaves, by volume; it sets the mean saturation if given",
        within=("0 %", "21 %"),
    )
    mixing_air = Input("2.2 Sm3/m2/h", "Least air per floor area, for mixing")
    peak_factor = Input(1.5, "Installed air capacity over the mean need", within=(1, None))
    least_use = Input("67 %", "Least share of the capacity that the largest need takes")
    diffuser_air = Input("3 Sm3/h", "Air per diffuser at full capacity", positive=True)
    diffuser_area = Input("0.04 m2", "Face of one diffuser", positive=True)
    diffuser_loss = Input("4 kPa", "Pressure lost across a used diffuser")
    zones = Option(3, "Aeration zones along each tank, of equal size", range(1, MOST_ZONES + 1))
    taper = Input(0.65, "Diffusers in a zone, over those in the one before", within=(0.2, 1))
    pipe_velocity = Input("15 m/s", "Velocity in the header at full capacity", positive=True)
    pipe_length = Input("100 m", "Length of the header")
    pipe_friction = Input(0.02, "Darcy friction factor of the header")
    pipe_fittings = Input(12, "Loss coefficients of the filter, silencer, valves and bends")
    efficiency = Input("70 %", "Blower efficiency, wire to air", positive=True)
    blowers = Input(2, "Duty blowers", positive=True, integer=True)
    standby = Input(1, "Standby blowers", integer=True)

    capacity = Size("Sm3/min", "Air capacity, without standby", headline=True)
    air_flow = Decision("Sm3/min", "Air flow while aerating")

    header_diameter = Output("mm", "Diameter of the air header")
    diffusers = Output("", "Diffusers in all", headline=True)
    coverage = Output("%", "Floor covered by diffusers, in the first zone", max="35 %")
    zone_area = Output("m2", "Floor of one zone in one tank")
    inlet_pressure = Output("kPa", "Barometric pressure", absolute=True)
    sote = Output(
        "%",
        "Standard oxygen transfer efficiency; a vendor's may be given",
        max="60 %",
        positive=True,
    )
    sotr = Output("kg/h", "Standard oxygen transfer rate needed")
    intake = Output("m3/min", "Air flow at the blowers' inlet")
    pipe_loss = Output("kPa", "Pressure lost in the header")
    outlet_pressure = Input(
        "kPa",
        "Absolute pressure at the blowers' outlet",
        "the depth of water, with the diffusers' and the header's losses",
        absolute=True,
    )
    power = Output("kW", "Blower power while aerating", headline=True)
    energy = Output("kWh/d", "Blower energy")

    @classmethod
    def declare(cls, contaminants: tuple[str, ...]) -> dict[str, Field]:
        fields = super().declare(contaminants)
        for zone in range(1, MOST_ZONES + 1):
            fields[f"zone_{zone}.diffusers"] = Output("", f"Diffusers in zone {zone} of one tank")
            fields[f"zone_{zone}.spacing"] = Output("m", f"Square grid's pitch in zone {zone}")
        return fields

    def design(self, design: Design) -> None:
        self.header_diameter = sqrt(4 * self.capacity / (math.pi * self.pipe_velocity))
        design.buy("Blowers", BLOWER, self.capacity / self.blowers, self.blowers + self.standby)
        design.buy("Air piping", AIR_PIPING, self.capacity)
        design.buy("Diffusers", DIFFUSER, self.capacity / self.diffuser_air)

    def supply(self, oxygen: Expr, do: Expr, temperature: Expr, basin: Basin, on: Expr = 1) -> None:
        op, ambient = self.op, self.op.site.air_temperature
        submergence = op.let(
            "submergence", basin.depth - self.height, "m", "Depth of the diffusers"
        )
        op.refuse(
            "height",
            basin.depth <= self.height,
            "{} puts the diffusers above the water; lower them, or deepen the tank",
            self.height,
        )
        self.inlet_pressure = air.air_pressure(op.site.elevation, ambient)
        floor_pressure = self.inlet_pressure + air.WATER_DENSITY * air.GRAVITY * submergence
        deeper = self._depth_factor(self.inlet_pressure, submergence)
        saturation = self.surface_saturation(temperature) * deeper
        saturation = op.let("saturation", saturation, "mg/L", "Mean oxygen saturation in the tank")
        rated = 1
        if self.rated_at == "depth":
            rated = self._depth_factor(air.SEA_LEVEL_PRESSURE, submergence)
            rated = op.let("depth_factor", rated, "", "Rated saturation, over that at the surface")
        ratio = self.field_ratio(self.alpha * self.fouling, saturation, do, temperature, rated)
        self.uptake_rate = oxygen / (on * basin.volume)
        self.sotr = oxygen / (on * ratio)
        op.take("sote", lambda: self.transfer * submergence)

        density = op.let("standard_density", STANDARD_DENSITY, "kg/m3", "Air at 20 degC, sea level")
        floor = basin.volume / basin.depth
        needed = self.sotr / (self.sote * air.OXYGEN_IN_AIR * density)
        self.oxygen_capacity = on * ratio * self.sote * air.OXYGEN_IN_AIR * density * self.capacity
        if op.in_peak:
            op.follow("air_flow", lambda: needed)
            op.duty("Air for the peak", self.capacity >= needed)
            return
        op.duty("Air for oxygen", self.air_flow >= needed)
        op.require("Air for mixing", self.air_flow >= self.mixing_air * floor)
        if not op.in_time:
            op.duty("Air capacity", self.capacity >= self.peak_factor * self.air_flow)
        used = self.peak_factor * self.air_flow / self.capacity
        op.at_fullest("Share of the air capacity that is needed", used, ">=", self.least_use)
        self.intake = self.air_flow * density / air.air_density(self.inlet_pressure, ambient)

        # Darcy-Weisbach for air at the pressure of the tank's floor.
        resistance = (
            self.pipe_friction * self.pipe_length / self.header_diameter + self.pipe_fittings
        )
        mass_flux = density * self.pipe_velocity * self.air_flow / self.capacity
        self.pipe_loss = resistance * mass_flux**2 / (2 * air.air_density(floor_pressure, ambient))
        pressure = floor_pressure + self.diffuser_loss + self.pipe_loss
        op.compute("outlet_pressure", pressure)
        if self.given("outlet_pressure"):
            op.require("Blower pressure", pressure <= self.outlet_pressure)
        rise = self.outlet_pressure / self.inlet_pressure
        self.power = blower_power(self.air_flow * density, ambient, rise, self.efficiency)
        self.energy = self.power * on
        op.electricity("Blowers", self.energy)
        self._lay_out(floor, basin.trains)

    def _depth_factor(self, barometer: Expr, submergence: Expr) -> Expr:
        """The mean saturation in the tank, over that at the surface at sea level."""
        water = air.WATER_DENSITY * air.GRAVITY * submergence
        if self.given("off_gas"):
            mean = (barometer + water + barometer * self.off_gas / 0.21) / 2
        else:
            mean = barometer + self.effective_depth * water
        return mean / air.SEA_LEVEL_PRESSURE

    def _lay_out(self, floor: Expr, trains: Expr) -> None:
        """Taper the diffusers along each tank. Counts are rounded up; costs are not."""
        weights = [self.taper**zone if zone else 1.0 for zone in range(self.zones)]
        first = self.capacity / (self.diffuser_air * trains * sum(weights[1:], weights[0]))
        first = self.op.let("first_zone", first, "", "Diffusers in the first zone, unrounded")
        self.zone_area = floor / (trains * self.zones)
        self.coverage = first * self.diffuser_area / self.zone_area
        counts = []
        for zone, weight in enumerate(weights, start=1):
            self[f"zone_{zone}.diffusers"] = largest(ceil(first * weight), 1.0)
            counts.append(self[f"zone_{zone}.diffusers"])
            self[f"zone_{zone}.spacing"] = sqrt(self.zone_area / counts[-1])
        self.diffusers = trains * sum(counts[1:], counts[0])
