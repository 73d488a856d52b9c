"""Ultraviolet light, alone or with peroxide for advanced oxidation."""

from __future__ import annotations

import math

from ...flowsheet import (
    ASSUMED,
    Constant,
    Curve,
    Decision,
    Design,
    Input,
    Operation,
    Output,
    Size,
    Uses,
)
from ...flowsheet.contract.fields import Field
from ...flowsheet.contract.passage import COUNT, Hygiene
from ...flowsheet.maths import exp, is_zero, log, total
from ..equipment.dosing import Peroxide
from ..equipment.staff import Labour, pay_operators
from ..ranges import WARM_AT_MOST, solids_up_to
from ..shared_curves import CONCRETE_TANK
from ..sources import REUSE_DESIGN, TEXAS
from .coliforms import SCHEIBLE, sheltered
from .credits import Disinfection, uv_credits

UV_PLANT = Curve(
    "uv_plant",
    132000,
    0.75,
    "kW",
    year=2014,
    basis="total",
    life=20,
    source=f"{TEXAS}, table 3.22, refitted to lamp power within a factor of 1.6",
)


_DIMMING = Constant("7.2 m3/kg", "absorption in 1 cm by soluble COD and solids, assumed")


class Uv(Disinfection):
    """Lamps in a channel, whose power follows from the dose and the water's transmittance.

    Water that takes a dose H absorbs H times its absorption coefficient per volume. The lamps
    also make up the light that crosses the water and is lost on the walls.
    """

    type_name = "uv"
    main_fields = ("transmittance", "banks", "lamp_price")
    curves = (UV_PLANT, CONCRETE_TANK)
    table_ends = {"virus": 4, "giardia": 4, "cryptosporidium": 4}
    feed_ranges = WARM_AT_MOST | solids_up_to("30 mg/L", "60 mg/L", "solids shield the organisms")

    transmittance = Input(
        "%",
        "Transmittance of 1 cm at 254 nm",
        f"{ASSUMED}: 90 % if clean, and 65 % with 35 mg/L of soluble COD and 10 of solids",
        within=("1 %", "99.9 %"),
        usual=("50 %", None),
    )
    light_path = Input("150 mm", "Mean path of the light through the water", positive=True)
    efficiency = Input(
        "20 %", "Useful light per electricity, after ageing and fouling", positive=True
    )
    lamp_price = Input("1000 USD/kW", "Price of new lamps")
    lamp_life = Input("3 yr", "Life of the lamps", "WaterTAP", positive=True)
    time = Input("10 s", "Least time in the channel", REUSE_DESIGN, positive=True)
    velocity = Input("0.1524 m/s", "Velocity in the channel", REUSE_DESIGN, positive=True)
    depth = Input("m", "Depth of the channel", "assumed: equal to its width", positive=True)
    banks = Input(1, "Duty banks of lamps", integer=True, positive=True)
    standby = Input(0, "Standby banks", "none", integer=True)
    coliform_dose = Input("5 mJ/cm2", "Dose that kills a log of free coliforms", positive=True)
    labour = Labour(1.5)
    dose = Decision(
        "mJ/cm2", "UV dose", min="40 mJ/cm2", max="2000 mJ/cm2", start="100 mJ/cm2", headline=True
    )
    rating = Size("kW", "Lamp power installed")
    volume = Size("m3", "Volume of the channel")
    flow_area = Output("m2", "Flow area of the channel")
    width = Output("m", "Width of the channel")
    power = Output("kW", "Lamp power", headline=True)

    def design(self, design: Design) -> None:
        self.flow_area = self.volume / (self.time * self.velocity)
        design.compute("depth", self.flow_area**0.5)
        self.width = self.flow_area / self.depth
        # The curve is of a whole plant, whose banks share one channel and one set of controls.
        banks = self.banks + self.standby
        shared = banks ** (UV_PLANT.exponent - 1)
        design.buy("Lamps and reactors", UV_PLANT, self.rating / self.banks, banks, factor=shared)
        design.buy("Channel", CONCRETE_TANK, self.volume)

    def operate(self, op: Operation) -> None:
        self.irradiate(op)
        op.outlet(op.inlet)

    def disinfect(self, op: Operation, arriving: Hygiene) -> Hygiene:
        free = super().disinfect(op, arriving).coliforms * 10 ** -(self.dose / self.coliform_dose)
        hidden = sheltered(op.inlet.concentration("tss"))
        hidden = op.let("sheltered", hidden, COUNT, "Coliforms sheltered in solids", SCHEIBLE)
        left = op.let("survivors", free + hidden, COUNT, "Faecal coliforms after the lamps")
        return Hygiene(left, arriving.chlorine)

    def irradiate(self, op: Operation) -> None:
        op.require("Time in the channel", self.volume >= self.flow * self.time)
        matter = op.inlet.concentration("scod", "tss")
        dimming = total((-math.log(0.9), 0.0 if is_zero(matter) else _DIMMING * matter))
        op.default("transmittance", exp(-dimming))
        # A sludge's transmittance would round to zero, which has no logarithm.
        typed = self.given("transmittance") or is_zero(matter)
        absorption = (-log(self.transmittance) if typed else dimming) / Constant("1 cm")
        absorption = op.let("absorption", absorption, "1/m", "Absorption coefficient")
        caught = 1 - exp(-absorption * self.light_path)
        caught = op.let("caught", caught, "%", "Share of the light that the water absorbs")
        self.power = self.dose * absorption * self.flow / (caught * self.efficiency)
        op.duty("Lamp power", self.rating >= self.power)
        self.earn(op, uv_credits(self.dose), "US EPA, UV Disinfection Guidance Manual")
        op.electricity("Lamps", self.power)
        op.spend("upkeep", "New lamps", self.power / self.lamp_life, "kW/yr", self.lamp_price)
        pay_operators(op, self.flow)


class UvAop(Uv):
    """UV with hydrogen peroxide, whose radicals oxidise trace chemicals.

    The oxidation is that of an indicator such as 1,4-dioxane. It grows with the UV dose, and less
    than in step with the peroxide, which also scavenges radicals. Fit both constants to a pilot.
    """

    type_name = "uv_aop"

    peroxide = Uses(Peroxide, "The peroxide and its feed")
    dose_per_log = Input("500 mJ/cm2", "UV dose per log, with peroxide in excess", positive=True)
    half_dose = Input("10 mg/L", "Peroxide that gives half that effect", positive=True)
    dose = Decision(
        "mJ/cm2", "UV dose", min="40 mJ/cm2", max="2000 mJ/cm2", start="900 mJ/cm2", headline=True
    )
    peroxide_dose = Decision("mg/L", "Peroxide dose", max="20 mg/L", start="4 mg/L", headline=True)
    oxidation = Output("log", "Removal of the indicator", min="0.5 log", headline=True)

    @classmethod
    def declare(cls, contaminants: tuple[str, ...]) -> dict[str, Field]:
        meaning = "Log removal of {}, over the indicator's; none unless given"
        own = {f"reactivity.{name}": Input("", meaning.format(name)) for name in contaminants}
        return super().declare(contaminants) | own

    def operate(self, op: Operation) -> None:
        self.irradiate(op)
        self.peroxide.feed(self.peroxide_dose * self.flow)
        radicals = self.peroxide_dose / (self.peroxide_dose + self.half_dose)
        self.oxidation = radicals * self.dose / self.dose_per_log
        left = {
            name: op.inlet.load(name) * 10 ** -(self[f"reactivity.{name}"] * self.oxidation)
            for name in op.contaminants
            if self.given(f"reactivity.{name}")
        }
        op.releases("Oxidised", **{name: op.inlet.load(name) - load for name, load in left.items()})
        op.outlet(op.inlet.changed(**left))
