"""Pressure microfiltration."""

from __future__ import annotations

from ...flowsheet import Constant, Curve, Decision, Design, Input, Operation, Output, Size, Valid
from ...flowsheet.hydraulics.elements import Pumping
from ...flowsheet.hydraulics.pipes import water_power
from ..equipment.staff import Labour, pay_operators
from ..properties import GRAVITY, WATER_DENSITY, viscosity
from ..ranges import MEMBRANES, solids_up_to
from ..sources import REUSE_DESIGN, TEXAS

MICROFILTERS = Curve(
    "microfilters",
    792,
    1,
    "m2",
    year=2014,
    basis="total",
    life=20,
    source=f"{TEXAS}: 660 USD per m3/d, at an assumed 50 L/m2/h",
)


class Microfiltration(Pumping):
    """Hollow-fibre membranes with a feed sump, pumps and a backwash.

    The pressure follows Darcy's law, through the membrane and half the cake of one cycle. It is
    credited with 4 log of Giardia and Cryptosporidium unless the case says otherwise.
    """

    type_name = "microfiltration"
    main_fields = ("removal", "membrane_price", "membrane_life")
    outlets = ("outlet", "backwash")
    curves = (MICROFILTERS,)
    feed_ranges = (
        MEMBRANES
        | solids_up_to("50 mg/L", "500 mg/L", "the fibres clog")
        | {"grease": Valid((None, "10 mg/L"))}
    )

    removal = Input("99.9 %", "Share of the suspended solids that is held back")
    resistance = Input(
        "5e12 1/m",
        "Resistance of the fouled membrane",
        f"assumed: 50 L/m2/h at the 62 kPa of the {REUSE_DESIGN.lower()}",
        positive=True,
    )
    cake_resistance = Input("1e15 m/kg", "Specific resistance of the cake")
    backwash_volume = Input("1.5 L/m2", "Filtrate that one backwash takes", positive=True)
    backwash_pressure = Input("200 kPa", "Pressure of the backwash, with its air scour")
    efficiency = Input("75 %", "Wire-to-water efficiency of the pumps", positive=True)
    membrane_price = Input("86 USD/m2", "Price of new membranes", "QSDsan, for bioreactors")
    membrane_life = Input("10 yr", "Life of the membranes", "QSDsan", positive=True)
    cleaning_price = Input("3 USD/m2/yr", "Cleaning chemicals")
    labour = Labour(6)
    area = Size("m2", "Membrane area", headline=True)
    coliform_removal = Input("4 log", "Faecal coliforms removed")
    recovery = Decision(
        "%",
        "Share of the feed that leaves as filtrate",
        kept=True,
        min="80 %",
        max="98 %",
        start="94 %",
        headline=True,
    )
    flux = Output("L/m2/h", "Flux while filtering", max="60 L/m2/h", headline=True)
    interval = Output("min", "Time between backwashes", max="30 min")
    pressure = Output("kPa", "Transmembrane pressure", max="150 kPa", headline=True)
    head_loss = Output("m", "That pressure as a head, which its own pumps supply")
    power = Output("kW", "Power drawn")

    def design(self, design: Design) -> None:
        design.buy("Membrane plant", MICROFILTERS, self.area)

    def operate(self, op: Operation) -> None:
        op.start(self.area, self.flow / Constant("50 L/m2/h"))
        filtrate, backwash = op.inlet.separate(1 - self.recovery, self.removal)
        self.flux = self.flow / self.area
        self.interval = self.backwash_volume * self.area / backwash.flow
        cake = backwash.load("tss") * self.interval / self.area / 2
        resistance = self.resistance + self.cake_resistance * cake
        self.pressure = viscosity(op.temperature) * self.flux * resistance
        self.head_loss = self.pressure / (WATER_DENSITY * GRAVITY)
        pumped = water_power(self.flow, self.head_loss + self.lift)
        self.power = (pumped + backwash.flow * self.backwash_pressure) / self.efficiency

        op.electricity("Feed and backwash pumps", self.power)
        renewed = self.area / self.membrane_life
        op.spend("upkeep", "New membranes", renewed, "m2/yr", self.membrane_price)
        op.spend("chemicals", "Cleaning", self.area, "m2", self.cleaning_price)
        pay_operators(op, self.flow)
        op.default("credits.giardia", 4.0)
        op.default("credits.cryptosporidium", 4.0)
        op.outlet(filtrate)
        op.outlet(backwash, "backwash")
