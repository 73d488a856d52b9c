"""A moving-bed biofilm reactor."""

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
    Uses,
)
from ...flowsheet.components import DENITRIFICATION_OXYGEN
from ...flowsheet.maths import smooth_max, smooth_min, total
from ..biological.cells import BCOD_PER_BOD
from ..biological.sludge_growth import SludgeGrowth
from ..equipment.aeration import Basin
from ..equipment.diffused import Diffused
from ..equipment.mixer import Mixer
from ..equipment.pump import Pump
from ..equipment.staff import Labour
from ..equipment.tanks import add_to_existing, existing_volume, new_volume
from ..properties import KELVIN, oxygen_saturation
from ..shared_curves import CONCRETE_TANK
from .film_reactor import FilmReactor

BENGTSON = "Bengtson's MBBR workbooks, after Odegaard and Metcalf & Eddy"
_RUSTEN = "Rusten et al. (2006), Aquacultural Engineering 34, at second hand"
_ODEGAARD = f"{ASSUMED}: Odegaard, as remembered"
CARRIERS = Curve(
    "mbbr_carriers",
    900,
    1,
    "m3",
    year=2024,
    basis="installed",
    life=20,
    kind="structure",
    source=ASSUMED,
)
SIEVES = Curve(
    "mbbr_sieves", 6000, 0.8, "m2", year=2024, basis="installed", life=20, source=ASSUMED
)

_FLUX = Constant("1 g/m2/d")
_MG_PER_L = Constant("1 mg/L")
_RATED_AT = Constant("15 degC")


def _theta(default: float, of: str, source: str = BENGTSON) -> Input:
    return Input(default, f"Temperature coefficient of {of}", source, within=(1, 2))


class Mbbr(FilmReactor):
    """Tanks of plastic carriers in series, and their clarifier: for BOD, then for ammonia.

    With `denitrification`, a stirred tank comes first and takes a recycle from the last.
    """

    type_name = "mbbr"
    main_fields = ("nitrification", "denitrification", "fill", "trains")
    curves = (CONCRETE_TANK, CARRIERS, SIEVES)

    anoxic_volume = Size("m3", "Volume of the anoxic stage", positive=True, headline=True)
    bod_volume = Size("m3", "Volume of the BOD stage", positive=True, headline=True)
    nitrifying_volume = Size("m3", "Volume of the nitrifying stage", positive=True, headline=True)
    new_volume = new_volume()
    existing_volume = existing_volume()
    sieve_area = Size("m2", "Sieves at the outlet of each stage", positive=True)
    do = Decision(
        "mg/L",
        "Dissolved oxygen in the nitrifying stage",
        min="2 mg/L",
        max="6 mg/L",
        start="4 mg/L",
        source=BENGTSON,
        positive=True,
        headline=True,
    )
    internal_recycle = Decision(
        "", "Recycle to the anoxic stage, over inflow", min=0, max=4, start=1
    )

    nitrification = Option(True, "Whether it has a stage that nitrifies")
    denitrification = Option(False, "Whether it has an anoxic stage too")
    specific_area = Input(
        "500 m2/m3", "Protected area per bulk volume of carriers", _RUSTEN, positive=True
    )
    fill = Input("50 %", "Share of the tanks that carriers fill", BENGTSON, within=("10 %", "70 %"))
    depth = Input("5 m", "Water depth", positive=True, usual=("3 m", "8 m"))
    trains = Input(2, "Trains in parallel", positive=True, integer=True)
    bod_do = Input("2.5 mg/L", "Dissolved oxygen in the BOD stage", within=("1 mg/L", "6 mg/L"))
    bod_theta = _theta(1.07, "the BOD loadings", _ODEGAARD)
    nitrifiable_loading = Input(
        "5 g/m2/d", "Most BOD ahead of nitrification, at 10 degC", _ODEGAARD, positive=True
    )
    oxygen_theta = _theta(1.058, "nitrification that oxygen holds back")
    ammonia_theta = _theta(1.098, "nitrification that ammonia holds back")
    nitrate_loading = Input(
        "0.5 g/m2/d", "Nitrate N per anoxic area, at 15 degC", BENGTSON, positive=True
    )
    nitrate_theta = _theta(1.07, "that loading", ASSUMED)
    sieve_rate = Input("55 m/h", "Most flow per area of sieve", positive=True)
    film_age = Input(
        "3 d", "Time for which the film decays, which sets the sludge made", positive=True
    )
    least_bod = Input("3 mg/L", "Least soluble BOD left")
    labour = Labour(14)

    aeration = Uses(
        Diffused,
        "Medium-bubble aeration",
        alpha=0.8,
        fouling=1,
        transfer="3 %/m",
        height="0.25 m",
        mixing_air="6 Sm3/m2/h",
        diffuser_air="12 Sm3/h",
        diffuser_area="0.01 m2",
    )
    mixer = Uses(Mixer, "Anoxic mixers", intensity="20 W/m3")
    recycle_pump = Uses(Pump, "Internal recycle pumps", head="1 m")

    total_volume = Output("m3", "Volume of all stages")
    train_volume = Output("m3", "Volume of all stages in one train")
    carriers = Output("m3", "Carriers, in bulk")
    hrt = Output("h", "Detention time in all stages", usual=(None, "72 h"))
    bod_hrt = Output("h", "Detention time in the BOD stage", min="0.25 h")
    bod_loading = Output("g/m2/d", "BOD per carrier area of the BOD stage", headline=True)
    cold_loading = Output(
        "g/m2/d", "That loading, raised for water below 15 degC", max="25 g/m2/d", source=BENGTSON
    )
    nitrifying_loading = Output(
        "g/m2/d",
        "BOD per carrier area of the nitrifying stage",
        max="1 g/m2/d",
        source=_RUSTEN,
        beyond="heterotrophs overgrow the nitrifiers",
    )
    nitrification_rate = Output("g/m2/d", "Nitrogen oxidised per carrier area of its stage")
    nitrate = Output("mg/L", "Nitrate N left")
    mean_do = Output("mg/L", "Dissolved oxygen that needs as much air as the two stages' do")
    oxygen_demand = Output("kg/h", "Oxygen demand, less any credit for denitrification")

    def has_part(self, name: str) -> bool:
        return self.denitrifies if name in ("mixer", "recycle_pump") else super().has_part(name)

    @property
    def denitrifies(self) -> bool:
        return self.denitrification and self.nitrification

    def stages(self) -> dict[str, Expr]:
        built = {"anoxic": self.denitrifies, "bod": True, "nitrifying": self.nitrification}
        return {name: self[f"{name}_volume"] for name, there in built.items() if there}

    def design(self, design: Design) -> None:
        text = "there is no nitrate to reduce without nitrification; set nitrification: true"
        design.refuse("denitrification", self.denitrification and not self.nitrification, text)
        super().design(design)
        stages = self.stages()
        self.total_volume = total(stages.values())
        self.train_volume = self.total_volume / self.trains
        self.carriers = self.fill * self.total_volume
        design.occupy(self.total_volume / self.depth)
        if self.given("existing_volume"):
            add_to_existing(design, self.total_volume)
        else:
            for name, volume in stages.items():
                words = "BOD" if name == "bod" else name.capitalize()
                design.buy_tanks(f"{words} tanks", CONCRETE_TANK, volume, self.trains)
        design.buy("Carriers", CARRIERS, self.carriers)
        design.buy("Sieves", SIEVES, self.sieve_area / self.trains, len(stages) * self.trains)

    @property
    def recycled(self) -> Expr:
        return self.internal_recycle * self.flow if self.denitrifies else 0.0

    def _area(self, volume: Expr) -> Expr:
        return self.specific_area * self.fill * volume

    def operate(self, op: Operation) -> None:
        self.feed(op)
        self.hrt = self.total_volume / self.flow
        op.rate("bod_hrt", self.bod_volume / self.flow)
        op.start(self.bod_volume, self.flow * Constant("0.4 h"))
        warmer = (op.temperature - _RATED_AT) / KELVIN
        sludge, reduced = self.grow(op, self._bod_passing(op, warmer)), 0.0
        if self.nitrification:
            self._nitrify(op, sludge, warmer)
        if self.denitrifies:
            reduced = self._denitrify(op, sludge, warmer)
        self.oxygen_demand = sludge.oxygen(reduced)
        self.mean_do = self._mean_do(op, sludge)
        self._aerate(op, self.recycled)
        self.finish(op, sludge, reduced)

    def _bod_passing(self, op: Operation, warmer: Expr) -> Expr:
        """Each aerated stage takes its share by the same line."""
        fed = bod = op.inlet.load("bod")
        if self.denitrifies:
            start = 0.25 * op.inlet.concentration("tkn")
            self.reduced = op.unknown("denitrified", "mg/L", "Nitrate N reduced, per inflow", start)
            bod = fed - self._carbon_for(self.reduced) * self.flow / BCOD_PER_BOD
            op.equation("BOD left for the BOD stage", bod >= 0)
        colder = self.bod_theta ** smooth_max(-warmer, 0, 0.01)
        self.bod_loading = bod / self._area(self.bod_volume)
        self.cold_loading = self.bod_loading * colder
        allowed = 15 * _FLUX / colder
        left = bod * _passing(self.cold_loading)
        if self.nitrification:
            allowed = self.nitrifiable_loading * self.bod_theta ** smooth_min(warmer + 5, 10, 0.01)
            op.require("BOD loading ahead of nitrification", self.bod_loading <= allowed, _ODEGAARD)
            self.nitrifying_loading = left / self._area(self.nitrifying_volume)
            op.start(self.nitrifying_volume, left / self._area(0.9 * _FLUX))
            left *= _passing(self.nitrifying_loading * colder)
        op.start(self.bod_volume, fed / self._area(allowed))
        return left / fed

    def _nitrify(self, op: Operation, sludge: SludgeGrowth, warmer: Expr) -> None:
        by_oxygen = 0.371 * _FLUX * (self.do / _MG_PER_L) ** 0.747 * self.oxygen_theta**warmer
        by_oxygen = op.let("by_oxygen", by_oxygen, "g/m2/d", "Rate that oxygen allows", BENGTSON)
        by_ammonia = 3.3 * _FLUX * self.usable_ammonia / (2.2 * _MG_PER_L + self.ammonia)
        by_ammonia *= self.ammonia_theta**warmer
        by_ammonia = op.let(
            "by_ammonia", by_ammonia, "g/m2/d", "Rate that ammonia allows", BENGTSON
        )
        self.nitrification_rate = sludge.nitrified / self._area(self.nitrifying_volume)
        slower = smooth_min(by_oxygen, by_ammonia, 0.02 * by_ammonia)
        op.require("Rate of nitrification", self.nitrification_rate == slower, BENGTSON)
        op.require("Time to nitrify", self.nitrifying_volume >= self.flow * Constant("0.25 h"))
        op.start(self.nitrifying_volume, op.inlet.load("tkn") / self._area(by_oxygen))

    def _carbon_for(self, nitrate: Expr) -> Expr:
        """The COD that the anoxic stage spends on that nitrate N, and on the recycle's oxygen."""
        k = self.kinetics
        demand = DENITRIFICATION_OXYGEN * nitrate + self.internal_recycle * self.do
        return demand / (1 - k.biomass_cod * k.heterotroph_yield)

    def _denitrify(self, op: Operation, sludge: SludgeGrowth, warmer: Expr) -> Expr:
        self.nitrate = self.nitrified / (1 + self.internal_recycle)
        arriving = self.internal_recycle * self.nitrate + op.inlet.concentration("nitrate")
        op.equation("Nitrate returned", self.reduced == arriving)
        op.start(self.reduced, arriving)
        soluble = op.inlet.concentration("ready_cod", "colloidal_cod")
        needed = op.let(
            "carbon_needed", self._carbon_for(self.reduced), "mg/L", "COD that it takes"
        )
        op.require("Soluble COD for the nitrate and oxygen", needed <= soluble)
        flux = self.nitrate_loading * self.nitrate_theta**warmer
        load = self.reduced * self.flow
        op.require("Anoxic capacity", self.anoxic_volume >= load / self._area(flux), BENGTSON)
        op.require("Time to denitrify", self.anoxic_volume >= self.flow * Constant("0.25 h"))
        self.mixer.stir(self.anoxic_volume)
        self.recycle_pump.lift(self.recycled)
        return load

    def _mean_do(self, op: Operation, sludge: SludgeGrowth) -> Expr:
        """Air goes inversely as the deficit, and one set of blowers feeds both stages."""
        if not self.nitrification:
            return self.bod_do
        saturated = oxygen_saturation(op.temperature) + _MG_PER_L
        nitrogen = self.kinetics.nitrification_oxygen * sludge.nitrified
        share = nitrogen / (nitrogen + sludge.carbon_oxygen)
        air = share / (saturated - self.do) + (1 - share) / (saturated - self.bod_do)
        return saturated - 1 / air

    def _aerate(self, op: Operation, recycled: Expr) -> None:
        aerated = total(volume for name, volume in self.stages().items() if name != "anoxic")
        basin = Basin(aerated, self.depth, self.trains)
        self.aeration.supply(self.oxygen_demand, self.mean_do, op.temperature, basin)
        op.duty("Sieves", self.sieve_area >= (self.flow + recycled) / self.sieve_rate)

    def ride_out(self, op: Operation) -> None:
        op.keep("mean_do")
        peak = self.pass_peak(op, self.total_volume)
        self.oxygen_demand = op.before.read("oxygen_demand") + peak.extra_oxygen
        self._aerate(op, op.before.subject.recycled)


def _passing(loading: Expr) -> Expr:
    """The share of the BOD that a stage leaves: 7.5 % at 7.5 g/m2/d, and 22.5 % at 25."""
    return smooth_min(0.011 + 0.00857 * loading / _FLUX, 1, 0.001)
