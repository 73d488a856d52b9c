"""An upflow anaerobic sludge blanket reactor."""

from __future__ import annotations

from ...flowsheet import (
    ASSUMED,
    Constant,
    Curve,
    Design,
    Expr,
    Input,
    Operation,
    Option,
    Output,
    Size,
    Stream,
    Unit,
    Uses,
    Valid,
)
from ...flowsheet.maths import interpolate, smooth_max, smooth_min
from ..biological.cells import BCOD_PER_BOD, N_PER_COD, P_PER_COD, with_cells
from ..biological.phosphorus.polyphosphate import released
from ..biological.sludge_growth import DECAYING, FOOD, SOLID_FOOD, refuse_starved, spent
from ..chemistry import EQUIVALENT, NITROGEN
from ..equipment.alkali import Alkali
from ..equipment.nutrients import Nutrients
from ..equipment.pump import Pump
from ..equipment.staff import Labour, pay_operators
from ..properties import GAS_CONSTANT, SEA_LEVEL_PRESSURE, celsius
from ..ranges import BACTERIA, METHANOGENS, solids_up_to, warn_of_few_rules
from ..separation.concentrating import TRACE
from ..shared_curves import CONCRETE_TANK
from .biogas import GasUse
from .digestion import METHANE, METHANE_PER_COD

_CHERNICHARO = f"{ASSUMED}: Chernicharo (2007), as remembered"
_BRAZIL = "a Brazilian design program, after NBR 12209"
_COLOMBIA = "Colombia's Resolucion 0330 of 2017, at second hand"
_LETTINGA = f"{ASSUMED}: within the ranges of Lettinga & Hulshoff Pol (1991)"
INTERNALS = Curve(
    "uasb_internals",
    2500,
    0.75,
    "m3",
    year=2024,
    basis="installed",
    life=20,
    source=f"{ASSUMED}: feed pipes, gas hoods, settlers, cover and flare",
)
# By degC: the least detention in hours, and the kg of soluble COD that a m3 takes in a day.
_DETENTION = {17.0: 10.0, 18: 8, 22: 8, 23: 7, 25: 7, 26: 6}
_LOADING = {15.0: 2.0, 20: 4, 25: 6, 30: 10, 35: 15}
_HOUR, _CORNER = Constant("1 h"), Constant("0.2 mg/L")


class Uasb(Unit):
    """An unheated tank in which the water rises through anaerobic sludge, and gives off methane.

    It removes no nitrogen or phosphorus, and its effluent needs a further stage. The gas is flared
    unless `use_gas` is set. That which leaves dissolved is an emission.
    """

    type_name = "uasb"
    main_fields = ("depth", "count", "use_gas")
    outlets = ("outlet", "waste")
    holds_contents = True
    curves = (CONCRETE_TANK, INTERNALS)
    feed_ranges = solids_up_to("1000 mg/L", "5000 mg/L", "the solids displace the sludge") | {
        "temperature": BACTERIA["temperature"]._replace(usual=("18 degC", "38 degC")),
        "cod": Valid(("250 mg/L", "20000 mg/L")),
        "grease": Valid((None, "150 mg/L")),
        **METHANOGENS,
    }

    volume = Size("m3", "Liquid volume", positive=True, headline=True)

    method = Option("sewage", "Removal by detention time, or as given", ("sewage", "industrial"))
    use_gas = Option(False, "Whether the gas is burnt for power or heat")
    depth = Input("5 m", "Water depth", _COLOMBIA, positive=True, usual=("4 m", "7 m"))
    count = Input(2, "Reactors in parallel", positive=True, integer=True)
    least_temperature = Input("15 degC", "Coldest feed", within=("5 degC", "40 degC"))
    least_hrt = Input("h", "Least detention time, by temperature", _BRAZIL)
    allowed_loading = Input(
        "kg/m3/d", "Most COD per volume, by temperature and solids", _LETTINGA, positive=True
    )
    longest_hrt = Input("16 h", "Sewage: detention beyond which no more is removed", positive=True)
    theta = Input(1.07, "Sewage: detention lost per degree below 20 degC", within=(1, 2))
    removal = Input("85 %", "Industrial: share of the dissolved degradable COD that is used")
    capture = Input("50 %", "Industrial: share of the solids that the blanket holds")
    hydrolysed = Input("90 %", "Share of the degradable solids held that dissolves")
    anaerobe_yield = Input(0.11, "Anaerobes grown per COD used, as COD", within=(0, 0.5))
    sludge_tss = Input("40000 mg/L", "Solids in the sludge", _BRAZIL, positive=True)
    solubility = Input("16 mg/L", "Methane that leaves dissolved")
    slip = Input("2 %", "Share of the gas that escapes unburnt")
    heating_value = Input("50 MJ/kg", "Lower heating value of methane", "its heat of combustion")
    coliform_removal = Input("1 log", "Faecal coliforms removed")
    labour = Labour(10)

    gas = Uses(GasUse, "What burns the gas", default="chp")
    pump = Uses(Pump, "Feed pumps", head="5 m")
    alkali = Uses(Alkali, "Alkali dosing", residual="1000 mg/L")
    nutrients = Uses(Nutrients, "Nitrogen and phosphorus dosing")

    hrt = Output("h", "Detention time", headline=True)
    upflow = Output("m/h", "Upflow", max="0.7 m/h", in_peak=(None, "1.1 m/h"), source=_COLOMBIA)
    loading = Output("kg/m3/d", "COD fed per volume")
    cod_removal = Output("%", "COD removed", headline=True)
    bod_removal = Output("%", "BOD removed")
    sludge_cod = Output("%", "Share of the COD fed that leaves in the sludge")
    waste_flow = Output("m3/d", "Waste sludge")
    methane = Output("kg/d", "Methane made", headline=True)
    methane_volume = Output("m3/d", "The same at the water's temperature and 1 atm")
    dissolved_methane = Output("kg/d", "That of it which leaves in the water")

    def has_part(self, name: str) -> bool:
        return {"gas": self.use_gas, "alkali": self.method == "industrial"}.get(name, True)

    def design(self, design: Design) -> None:
        warn_of_few_rules(design)
        design.occupy(self.volume / self.depth)
        design.buy_tanks("Tanks", CONCRETE_TANK, self.volume, self.count)
        design.buy("Internals", INTERNALS, self.volume / self.count, self.count)

    def operate(self, op: Operation) -> None:
        refuse_starved(op, "volume")
        self._size(op)
        self.nutrients.dose(0.07 * op.inlet.load(*FOOD))
        feed = released(op.inlet)
        passing = self._solids_passing(op)
        water, held = feed.share(1.0, passing), feed.share(0.0, 1 - passing)
        water, sludge, used = self._digest(op, water, held)
        self.nutrients.stop_at_need(water.load("ammonia"), water.load("phosphate"))
        if self.method == "industrial":
            water = water.changed(
                alkalinity=self.alkali.make_up(self.flow, water.load("alkalinity"))
            )

        self.waste_flow = sludge.load("tss") / self.sludge_tss
        op.equation("Waste below the inflow", self.waste_flow <= 0.5 * self.flow)
        effluent, liquor = water.separate(self.waste_flow / self.flow, 0.0)
        waste = Stream(liquor.flow, {**liquor.loads, **sludge.loads}, op.temperature)
        self.cod_removal = 1 - water.load("cod") / feed.load("cod")
        self.bod_removal = 1 - water.load("bod") / feed.load("bod")
        self.sludge_cod = sludge.load("cod") / feed.load("cod")
        self._collect_gas(op, (1 - self.anaerobe_yield) * used)
        pay_operators(op, self.flow)
        op.outlet(effluent)
        op.outlet(waste, "waste")

    def ride_out(self, op: Operation) -> None:
        self._lift(op)
        op.pass_on()

    def _lift(self, op: Operation) -> None:
        self.upflow = self.flow * self.depth / self.volume
        op.start(
            self.volume,
            self.flow * self.depth / Constant("0.65 m/h" if not op.in_peak else "1 m/h"),
        )
        self.pump.lift(self.flow)

    def _size(self, op: Operation) -> None:
        """The flow sets it for sewage, and the load for a strong waste."""
        feed, degrees = op.inlet, celsius(op.temperature)
        op.require("Warm enough", op.temperature >= self.least_temperature)
        self._lift(op)
        self.hrt, self.loading = self.volume / self.flow, feed.load("cod") / self.volume
        op.compute("least_hrt", interpolate(degrees, _DETENTION) * _HOUR)
        slower = 0.75
        if self.method == "industrial":
            # A waste with 30 % of its COD in solids takes half the load.
            slower = interpolate(1 - feed.load("scod") / feed.load("cod"), {0.0: 1.0, 0.3: 0.5})
        op.compute(
            "allowed_loading", slower * interpolate(degrees, _LOADING) * Constant("1 kg/m3/d")
        )
        op.require("Detention time", self.hrt >= self.least_hrt, _BRAZIL)
        op.require("COD loading", self.loading <= self.allowed_loading, _LETTINGA)
        op.start(self.volume, self.flow * self.least_hrt)
        op.start(self.volume, feed.load("cod") / self.allowed_loading)
        if self.method == "sewage":
            hours = smooth_min(self.hrt, self.longest_hrt, 0.05 * _HOUR) / _HOUR
            hours *= self.theta ** smooth_min(degrees - 20, 0, 0.01)
            self.hours = op.let("hours", hours, "", "Hours of detention that count")
            text = "its feed is too strong for the curves of sewage; set method: industrial"
            op.warn(feed.concentration("cod") >= Constant("1500 mg/L"), text)

    def _solids_passing(self, op: Operation) -> Expr:
        if self.method == "industrial":
            return 1 - self.capture
        left = Constant("102 mg/L") * self.hours**-0.24
        share = smooth_min(left / (op.inlet.concentration("tss") + _CORNER), 0.9, 0.001)
        return op.let("passing", share, "%", "Share of the solids that passes", _CHERNICHARO)

    def _left_dissolved(self, op: Operation, water: Stream, food: Expr) -> tuple[Expr, Expr]:
        """The degradable COD of that `food` which stays in solution, and its BOD."""
        old = spent(op.inlet)
        if self.method == "industrial":
            cod = food - self.removal * (food - old)
            return cod, cod / BCOD_PER_BOD
        corner = _CORNER * self.flow

        def between(load: Expr, least: Expr, most: Expr) -> Expr:
            return smooth_min(smooth_max(load, least, corner), most, 0.002 * most)

        cod = 0.68 * self.hours**-0.35 * op.inlet.load("cod")
        cod -= water.load("cod") - water.load("ready_cod", "colloidal_cod")
        cod = between(cod, old + 0.1 * (food - old), food - 0.1 * (food - old))
        cod = op.let("cod_left", cod, "kg/d", "Dissolved degradable COD left", _CHERNICHARO)
        bod = 0.7 * self.hours**-0.5 * op.inlet.load("bod") - water.load("particulate_bod")
        return cod, between(bod, 0.3 * cod + 0.25 * old, 0.9 * cod)

    def _digest(self, op: Operation, water: Stream, held: Stream) -> tuple[Stream, Stream, Expr]:
        """The water, the solids that are held and grown, and the COD used."""
        share, trace = self.hydrolysed, TRACE * self.flow
        dissolved = share * held.load(*SOLID_FOOD)
        food = dissolved + water.load("ready_cod", "colloidal_cod")
        cod, bod = self._left_dissolved(op, water, food)
        used = op.let("cod_used", food - cod, "kg/d", "COD used")
        cells = self.anaerobe_yield * used

        # Bound N and P go with the solids' COD.
        freed = dissolved / (held.load("cod") + trace)
        nitrogen = share * held.load("particulate_organic_n") + freed * held.load("bound_n")
        nitrogen += water.load("soluble_organic_n") - N_PER_COD * cells
        water = water.changed(
            ready_cod=0.0,
            colloidal_cod=cod,
            spent_cod=cod,
            soluble_bod=bod,
            soluble_organic_n=0.0,
            ammonia=water.load("ammonia") + nitrogen,
            phosphate=water.load("phosphate") + freed * held.load("bound_p") - P_PER_COD * cells,
            alkalinity=water.load("alkalinity") + nitrogen * EQUIVALENT / NITROGEN,
        )
        op.equation("Nitrogen for growth", water.load("ammonia") >= 0)
        op.equation("Phosphorus for growth", water.load("phosphate") >= 0)
        kept = dict.fromkeys(DECAYING, 1 - share) | dict.fromkeys(("bound_n", "bound_p"), 1 - freed)
        sludge = held.changed(**{n: s * held.load(n) for n, s in kept.items() if n in held.loads})
        return water, with_cells(sludge, cells, P_PER_COD * cells), used

    def _collect_gas(self, op: Operation, cod: Expr) -> None:
        op.releases("Methane", cod=cod)
        self.methane = METHANE_PER_COD * cod
        moles = self.methane / METHANE
        self.methane_volume = moles * GAS_CONSTANT * op.temperature / SEA_LEVEL_PRESSURE
        saturated = self.solubility * self.flow
        self.dissolved_methane = smooth_min(saturated, self.methane, 0.01 * self.methane)
        gas = self.methane - self.dissolved_methane
        op.emits("Dissolved methane", "methane", self.dissolved_methane)
        op.emits("Methane slip", "methane", self.slip * gas)
        if self.use_gas:
            burnt = (1 - self.slip) * gas
            self.gas.burn(burnt, burnt * self.heating_value, Constant("0 kW"))
