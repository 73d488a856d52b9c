"""A heated anaerobic digester."""

from __future__ import annotations

import math

from ...flowsheet import (
    ASSUMED,
    Constant,
    Curve,
    Design,
    Expr,
    Input,
    Operation,
    Output,
    Size,
    Unit,
    Uses,
)
from ...flowsheet.contract.passage import Digested
from ...flowsheet.maths import largest, sqrt
from ..biological.sludge_growth import FOOD, refuse_starved
from ..conditioning.lime_stabilisation import refuse_limed
from ..equipment.alkali import Alkali
from ..equipment.mixer import Mixer
from ..equipment.nutrients import Nutrients
from ..equipment.pump import Pump
from ..equipment.staff import Labour, pay_operators
from ..properties import GAS_CONSTANT, SEA_LEVEL_PRESSURE, STANDARD_TEMPERATURE, WATER_HEAT
from ..ranges import METHANOGENS, solids_up_to
from ..separation.concentrating import TRACE
from ..sources import MCGILL
from .biogas import GasUse
from .digestion import METHANE, METHANE_PER_COD, Digestion

# Scaled by the 0.6 power, a quote for 100 m3 is 6.5 times WaterTAP's curve for municipal tanks.
DIGESTER = Curve(
    "anaerobic_digester",
    20100,
    0.6,
    "m3",
    fixed=496000,
    year=2014,
    basis="installed",
    life=30,
    kind="structure",
    valid=("100 m3", "15000 m3"),
    source=f"{ASSUMED}: meets a 2014 quote at 100 m3, and tends to the geometric mean of that "
    "quote scaled up and WaterTAP's curve, after NREL WESyS",
)
_METHANE_DENSITY = METHANE * SEA_LEVEL_PRESSURE / (GAS_CONSTANT * STANDARD_TEMPERATURE)


def _shell(default: str, part: str) -> Input:
    return Input(default, f"Heat transfer coefficient of the {part}", MCGILL)


class AnaerobicDigester(Unit):
    """A heated, mixed digester, whose gas goes to a boiler or to an engine.

    The gas heats the feed and makes up what the shell loses. Any shortfall is bought.
    """

    type_name = "anaerobic_digester"
    main_fields = ("temperature", "count", "gas.type")
    holds_contents = True
    curves = (DIGESTER,)
    feed_ranges = solids_up_to("80000 mg/L", "150000 mg/L", "it cannot be mixed") | METHANOGENS

    temperature = Input(
        "35 degC",
        "Digestion temperature",
        MCGILL,
        within=("10 degC", "60 degC"),
        usual=("30 degC", "38 degC"),
    )
    count = Input(1, "Number of tanks", positive=True, integer=True)
    height = Input("m", "Liquid depth", f"{ASSUMED}: equal to the diameter", positive=True)
    wall = _shell("0.608 W/m2/K", "insulated wall")
    floor = _shell("2.757 W/m2/K", "floor")
    cover = _shell("1.28 W/m2/K", "flat cover")
    ground_temperature = Input(
        "degC",
        "Temperature under the floor",
        f"{ASSUMED}: equal to site.temperature",
        within=("-30 degC", "60 degC"),
    )
    heating_value = Input("50 MJ/kg", "Lower heating value of methane", "its heat of combustion")
    methane_content = Input("65 %", "Methane in the gas, by volume", positive=True)
    slip = Input("2 %", "Share of the methane that escapes unburnt")
    labour = Labour(30)

    volume = Size("m3", "Liquid volume", positive=True, headline=True)
    digestion = Uses(Digestion, "Hydrolysis and growth")
    gas = Uses(GasUse, "What burns the gas", default="boiler")
    mixer = Uses(Mixer, "Digester mixing", intensity="7 W/m3")
    pump = Uses(Pump, "Feed pumps", head="10 m", efficiency="40 %")
    alkali = Uses(Alkali, "Alkali dosing", residual="1500 mg/L")
    nutrients = Uses(Nutrients, "Nitrogen and phosphorus dosing")

    diameter = Output("m", "Diameter of each tank")
    hrt = Output("d", "Detention time", min="15 d", max="40 d", headline=True)
    loading = Output("kg/m3/d", "Volatile solids fed per volume", max="4.8 kg/m3/d")
    cod_loading = Output(
        "kg/m3/d", "Degradable COD fed per volume", max="10 kg/m3/d", beyond="the digester sours"
    )
    ammonia = Output(
        "mg/L",
        "Ammonia N in the digester",
        usual=(None, "3000 mg/L"),
        max="7000 mg/L",
        beyond="it stops the methanogens",
    )
    vss_destroyed = Output("%", "Volatile solids destroyed, net of any growth", headline=True)
    methane = Output("kg/d", "Methane made", headline=True)
    biogas = Output("Nm3/d", "Dry gas made")
    shell_loss = Output("kW", "Heat lost through wall, floor and cover")
    feed_heating = Output("kW", "Heat that warms the feed")
    net_heat = Output("kW", "Heat from the gas, less the digester's own need", headline=True)

    def design(self, design: Design) -> None:
        each = self.volume / self.count
        design.compute("height", (4 * each / math.pi) ** (1 / 3))
        self.diameter = sqrt(4 * each / (math.pi * self.height))
        design.occupy(self.volume / self.height)
        design.buy("Digesters", DIGESTER, each, self.count)

    def operate(self, op: Operation) -> None:
        op.rate("hrt", self.volume / self.flow)
        fed = op.inlet.load("vss")
        self.loading = fed / self.volume
        op.start(self.volume, Constant("18 d") * self.flow)
        op.start(self.volume, fed / Constant("4 kg/m3/d"))
        refuse_starved(op, "volume")
        food = op.inlet.load(*FOOD)
        self.cod_loading = food / self.volume
        op.start(self.volume, food / Constant("8 kg/m3/d"))
        self.nutrients.dose(0.05 * food)
        sludge, methane_cod = self.digestion.digest(self.hrt, self.temperature)
        self.nutrients.stop_at_need(sludge.load("ammonia"), sludge.load("phosphate"))
        self.vss_destroyed = largest(fed - sludge.load("vss"), 0.0) / (fed + TRACE * self.flow)
        self.ammonia = sludge.concentration("ammonia")
        self.methane = METHANE_PER_COD * methane_cod
        self.biogas = self.methane / (_METHANE_DENSITY * self.methane_content)
        op.releases("Methane", cod=methane_cod)
        op.emits("Methane slip", "methane", self.slip * self.methane)

        demand = self._heat_demand(op)
        burnt = (1 - self.slip) * self.methane
        self.gas.burn(burnt, burnt * self.heating_value, demand)
        self.net_heat = self.gas.heat - demand
        self.mixer.stir(self.volume)
        self.pump.lift(self.flow)
        pay_operators(op, self.flow)
        alkalinity = self.alkali.make_up(self.flow, sludge.load("alkalinity"))
        op.outlet(sludge.changed(alkalinity=alkalinity))

    def stabilise(self, op: Operation, arriving: Digested | None) -> Digested:
        refuse_limed(op, arriving)
        # 40 CFR 503 asks for 15 d at 35 degC and 60 d at 20 degC.
        colder = largest(Constant("35 degC") - self.temperature, 0.0) / Constant("15 K")
        return Digested.further(
            arriving, self.vss_destroyed, self.hrt / (Constant("15 d") * 4**colder)
        )

    def _heat_demand(self, op: Operation) -> Expr:
        op.default("ground_temperature", op.site.temperature)
        plan = self.volume / self.height
        side = self.count * math.pi * self.diameter * self.height
        to_air = self.temperature - op.site.air_temperature
        to_ground = self.temperature - self.ground_temperature
        above = (self.wall * side + self.cover * plan) * to_air
        self.shell_loss = above + self.floor * plan * to_ground
        self.feed_heating = WATER_HEAT * self.flow * (self.temperature - op.temperature)
        return self.shell_loss + self.feed_heating
