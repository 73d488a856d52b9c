"""Reverse osmosis of fresh or brackish water."""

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
    Stream,
    Uses,
    Valid,
)
from ...flowsheet.components import PARTICULATE
from ...flowsheet.contract.fields import Field
from ...flowsheet.contract.passage import PATHOGENS
from ...flowsheet.hydraulics.elements import Pumping
from ...flowsheet.hydraulics.pipes import water_power
from ...flowsheet.maths import is_zero, log, smooth_max, switch
from ..equipment.dosing import Antiscalant
from ..equipment.staff import Labour, pay_operators
from ..properties import GRAVITY, WATER_DENSITY, viscosity
from ..ranges import MEMBRANES, solids_up_to
from ..shared_curves import SEIDER
from ..sources import REUSE_DESIGN

_PARTS = "WaterTAP, after Bartholomew et al. (2018)"
ELEMENTS = Curve("ro_elements", 55, 1, "m2", year=2018, basis="purchase", life=20, source=_PARTS)
EXCHANGER = Curve(
    "pressure_exchanger", 535, 1, "m3/h", year=2018, basis="purchase", life=20, source="WaterTAP"
)
FEED_PUMP = Curve("ro_pump", 1908, 1, "kW", year=2018, basis="purchase", life=15, source=_PARTS)
PLANT = Curve(
    "ro_plant",
    490,
    1,
    "m3/d",
    year=2013,
    basis="installed",
    life=20,
    source=f"{SEIDER}: the 60 % of its 819 USD that is not membranes, vessels or pumps",
)

_RATED_TEMPERATURE = Constant("25 degC")
_RATED_FLUX = Constant("15 gfd")
_RATED_RECOVERY = 0.75
_SEAWATER_FROM = Constant("12000 mg/L")
_ELEMENTS = {
    "permeability": ("3.2 L/m2/h/bar", "1.2 L/m2/h/bar"),
    "pressure_rating": ("41 bar", "83 bar"),
    "salt_passage": ("1.5 %", "0.4 %"),
}


def _by_salt(brackish: str, seawater: str) -> str:
    return f"{ASSUMED}: {brackish} for brackish water, and {seawater} above 12,000 mg/L of TDS"


class ReverseOsmosis(Pumping):
    """Spiral-wound membranes in staged pressure vessels, with a sump and feed pumps.

    Water and solutes cross by solution and diffusion, so a higher flux gives a purer permeate.
    Scale control grows dearer as the concentrate grows stronger. It is credited with 1.5 log of
    each pathogen, as much as conductivity can show, unless the case says otherwise.
    """

    type_name = "reverse_osmosis"
    main_fields = ("permeability", "salt_passage", "membrane_price", "energy_recovery")
    outlets = ("outlet", "concentrate")
    curves = (ELEMENTS, FEED_PUMP, EXCHANGER, PLANT)
    feed_ranges = (
        MEMBRANES
        | solids_up_to("1 mg/L", "10 mg/L", "the elements clog")
        | {
            "tds": Valid((None, "45000 mg/L")),
            "scod": Valid((None, "100 mg/L")),
            "grease": Valid((None, "0.1 mg/L")),
        }
    )

    antiscalant = Uses(Antiscalant, "Scale control")
    antiscalant_dose = Input("3 mg/L", "Dose in the feed at 75 % recovery")
    scaling_exponent = Input(2, "The dose goes with the concentration factor to this power")
    permeability = Input(
        "L/m2/h/bar", "Water permeability at 25 degC", _by_salt("3.2", "1.2"), positive=True
    )
    pressure_rating = Input("kPa", "Pressure that the elements can take", _by_salt("41", "83 bar"))
    polarization = Input(1.1, "Salt at the membrane, over that in the channel", within=(1, 3))
    tail_drive = Input("30 kPa", "Least net driving pressure in the last element")
    energy_recovery = Option(False, "Whether the concentrate's pressure is passed to the feed")
    exchanger_efficiency = Input("95 %", "Share of that pressure that is passed on")
    least_flux = Input("10 L/m2/h", "Least flux worth building for, at the largest flow")
    osmotic_coefficient = Input("0.0758 kPa L/mg", "Osmotic pressure per TDS at 25 degC")
    salt_passage = Input(
        "%", "Local passage of solutes, at 25 L/m2/h and 25 degC", _by_salt("1.5", "0.4 %")
    )
    nitrogen_passage = Input("6 %", "The same for ammonia and nitrate")
    element_area = Input(
        "37.161216 m2", "Membrane area of one element", REUSE_DESIGN, positive=True
    )
    elements_per_vessel = Input(7, "Elements in a vessel", integer=True, positive=True)
    first_stage = Input("57 %", "Share of the vessels that is in the first stage", positive=True)
    train_drop = Input("275 kPa", "Pressure lost from the feed to the concentrate")
    efficiency = Input("80 %", "Wire-to-water efficiency of the feed pumps", positive=True)
    membrane_price = Input("30 USD/m2", "Price of new membranes", _PARTS)
    membrane_life = Input("5 yr", "Life of the membranes", "WaterTAP", positive=True)
    labour = Labour(8)

    vessels = Size("", "Pressure vessels", min=1, integer=True, headline=True)
    capacity = Size("m3/d", "Permeate that the plant is built for")
    rating = Size("kW", "Power of the feed pumps")
    exchangers = Size("m3/h", "Concentrate that the pressure exchangers are built for")
    coliform_removal = Input("4 log", "Faecal coliforms removed")
    recovery = Decision(
        "%",
        "Share of the feed that leaves as permeate",
        kept=True,
        min="40 %",
        max="90 %",
        start="80 %",
        within=("1 %", "99 %"),
        headline=True,
    )

    elements = Output("", "Elements")
    area = Output("m2", "Membrane area; if given, the vessels need only hold it", positive=True)
    flux = Output("L/m2/h", "Mean flux", max="14 gfd", headline=True)
    vessel_feed = Output("m3/h", "Feed to a first-stage vessel", max="75 gpm", source=REUSE_DESIGN)
    element_drop = Output(
        "kPa", "Pressure drop per element, at worst", max="15 psi", source=REUSE_DESIGN
    )
    osmotic_pressure = Output("kPa", "Mean osmotic pressure at the membranes")
    tail_pressure = Output("kPa", "Feed pressure that keeps the last element working")
    pressure = Output("kPa", "Feed pressure, above the permeate's", max="83 bar", headline=True)
    head_loss = Output("m", "That pressure as a head, which its own pumps supply")
    power = Output("kW", "Power drawn", headline=True)
    permeate_tds = Output("mg/L", "Dissolved solids in the permeate")
    concentrate_tds = Output("mg/L", "Dissolved solids in the concentrate")

    @classmethod
    def declare(cls, contaminants: tuple[str, ...]) -> dict[str, Field]:
        rule = f"{ASSUMED}: salt_passage"
        own = {f"passage.{c}": Input("%", f"Local passage of {c}", rule) for c in contaminants}
        return super().declare(contaminants) | own

    def design(self, design: Design) -> None:
        room = self.vessels * self.elements_per_vessel
        design.take("area", lambda: room * self.element_area)
        self.elements = self.area / self.element_area if design.typed("area") else room
        if design.typed("area"):
            design.duty("Vessels for the elements", room >= self.elements)
        if self.energy_recovery:
            design.buy("Pressure exchangers", EXCHANGER, self.exchangers)
        design.buy("Elements and vessels", ELEMENTS, room * self.element_area)
        design.buy("Feed pumps", FEED_PUMP, self.rating)
        design.buy("Racks, piping and building", PLANT, self.capacity)

    def operate(self, op: Operation) -> None:
        made, recovery = self.flow * self.recovery, self.recovery
        vessel_area = self.elements_per_vessel * self.element_area
        op.start(self.vessels, made / (vessel_area * Constant("12 gfd")))
        op.duty("Permeate capacity", self.capacity >= made)
        self.flux = made / self.area
        # A single vessel may well be more than a small flow needs.
        spare = self.least_flux * vessel_area / self.area
        op.at_fullest(
            "Flux that keeps the elements swept", self.flux + spare, ">=", self.least_flux
        )
        self.vessel_feed = self.flow / (self.first_stage * self.vessels)
        self.element_drop = self.train_drop / self.elements_per_vessel

        warmth = viscosity(_RATED_TEMPERATURE) / viscosity(op.temperature)
        warmth = op.let("warmth", warmth, "", "Permeability, over that at 25 degC")
        self._choose_elements(op)
        self._pressurise(op, warmth)

        permeate, concentrate = self._divide(op, warmth)
        stronger = ((1 - _RATED_RECOVERY) / (1 - recovery)) ** self.scaling_exponent
        dose = self.flow * self.antiscalant_dose * stronger
        concentrate = self.antiscalant.dose(concentrate, dose)
        self.permeate_tds = permeate.concentration("tds")
        self.concentrate_tds = concentrate.concentration("tds")

        op.electricity("Feed pumps", self.power)
        renewed = self.area / self.membrane_life
        op.spend("upkeep", "New membranes", renewed, "m2/yr", self.membrane_price)
        pay_operators(op, self.flow)
        for name in PATHOGENS:
            op.default(f"credits.{name}", 1.5)
        op.warn(
            is_zero(op.inlet.load("tds")),
            "no influent gives any tds, so the feed has no osmotic pressure",
        )
        op.outlet(permeate)
        op.outlet(concentrate, "concentrate")

    def _choose_elements(self, op: Operation) -> None:
        """Those for brackish water or for seawater, unless the case describes its own."""
        sea = switch(op.inlet.concentration("tds") / _SEAWATER_FROM, 8)
        sea = op.let("seawater", sea, "%", "Step from brackish to seawater elements")
        for name, (brackish, salt) in _ELEMENTS.items():
            op.default(name, (1 - sea) * Constant(brackish) + sea * Constant(salt))

    def _pressurise(self, op: Operation, warmth: Expr) -> None:
        """The pressure drives the mean flux, and still beats the concentrate's at the far end."""
        feed = self.osmotic_coefficient * op.inlet.concentration("tds")
        feed *= self.polarization * op.temperature / _RATED_TEMPERATURE
        self.osmotic_pressure = feed * -log(1 - self.recovery) / self.recovery
        driving = self.flux / (self.permeability * warmth)
        mean = driving + self.osmotic_pressure + self.train_drop / 2
        self.tail_pressure = feed / (1 - self.recovery) + self.tail_drive + self.train_drop
        self.pressure = smooth_max(mean, self.tail_pressure, Constant("5 kPa"))
        if not self.given("pressure") or self.given("pressure_rating"):
            op.require(
                "Pressure within the elements' rating", self.pressure <= self.pressure_rating
            )
        self.head_loss = self.pressure / (WATER_DENSITY * GRAVITY)
        rejected, spent = self.flow * (1 - self.recovery), self.pressure - self.train_drop
        spent = op.let("spent", rejected * spent, "kW", "Power left in the concentrate")
        pumped = water_power(self.flow, self.head_loss + self.lift)
        if self.energy_recovery:
            op.duty("Exchanger capacity", self.exchangers >= rejected)
            pumped -= self.exchanger_efficiency * spent
        else:
            text = "its concentrate throws away {} of pressure; consider energy_recovery: true"
            op.warn(spent >= self.flow * Constant("10 bar"), text, spent)
        self.power = pumped / self.efficiency
        op.duty("Feed pump power", self.rating >= self.power)

    def _divide(self, op: Operation, warmth: Expr) -> tuple[Stream, Stream]:
        """Each solute crosses at a fixed share of the rising concentration beside the membrane."""

        def staying(name: str) -> Expr:
            rated = self[name] * warmth * _RATED_FLUX
            local = rated / (rated + (1 - self[name]) * self.flux)
            share = (1 - self.recovery) ** local
            return op.let(f"{name} held", share, "%", f"Share held back, at the {name}")

        feed, salts = op.inlet, staying("salt_passage")
        held = {name: 1.0 if name in PARTICULATE else salts for name in feed.loads}
        if nitrogen := {"ammonia", "nitrate"} & set(held):
            held |= dict.fromkeys(nitrogen, staying("nitrogen_passage"))
        for name in op.contaminants:
            if name in held and self.given(f"passage.{name}"):
                held[name] = staying(f"passage.{name}")
        held["oxygen"] = 1 - self.recovery
        passed = {n: load * (1 - held[n]) for n, load in feed.loads.items() if n not in PARTICULATE}
        kept = {name: load * held[name] for name, load in feed.loads.items()}
        return (
            Stream(self.flow * self.recovery, passed, feed.temperature),
            Stream(self.flow * (1 - self.recovery), kept, feed.temperature),
        )
