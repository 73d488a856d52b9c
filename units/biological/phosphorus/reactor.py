"""What the layouts for biological phosphorus removal share: zones that each hold some sludge."""

from __future__ import annotations

from typing import Any, NamedTuple

from ....flowsheet import (
    ASSUMED,
    Constant,
    Decision,
    Expr,
    Input,
    Operation,
    Option,
    Output,
    Size,
    Uses,
)
from ....flowsheet.components import DENITRIFICATION_OXYGEN
from ....flowsheet.maths import is_zero, smooth_min, total
from ...equipment.mixer import Mixer
from ...equipment.pump import Pump
from ...equipment.reagents import AceticAcid
from ...ranges import SEWAGE_REACTOR
from ...sources import EKAMA
from ..complete_mix import CompleteMix
from ..denitrification import anoxic_nitrate, denitrification_factor
from ..kinetics import Kinetics
from ..sludge_growth import SludgeGrowth, refuse_starved
from .wentzel import StorageGrowth, Storers, WentzelKinetics

_UNCOUNTED = ("reaeration", "settling")
"""Zones whose sludge is given no credit, in the sludge age or otherwise."""
# Above this, organisms that store glycogen can take the acids, which the model does not know.
_TEMPERATE = SEWAGE_REACTOR["temperature"]._replace(usual=("8 degC", "25 degC"))


class Recycle(NamedTuple):
    """A flow over the inflow, with the concentrations of nitrate N and oxygen in it."""

    ratio: Expr
    nitrate: Expr = 0.0
    oxygen: Expr = 0.0

    @property
    def as_nitrate(self) -> Expr:
        """Both as nitrate N, per volume of inflow."""
        return self.ratio * (self.nitrate + self.oxygen / DENITRIFICATION_OXYGEN)


class BioP(CompleteMix):
    """Anaerobic, anoxic and aerobic zones. A layout says where each recycle goes, in `route`."""

    decays_unaerated = True
    safety_factors = {**CompleteMix.safety_factors, "storers.storage_factor": ("tp", "po4_p")}
    feed_ranges = SEWAGE_REACTOR | {"temperature": _TEMPERATE}
    nitrification: Any = True

    anaerobic_volume = Size("m3", "Anaerobic volume", headline=True)
    anoxic_volume = Size("m3", "Anoxic volume", headline=True)
    internal_recycle = Decision(
        "", "Aerobic to anoxic recycle, over inflow", min=0, max=6, start=2, source=EKAMA
    )
    acid_dose = Decision("mg/L", "COD bought as acetic acid", max="150 mg/L", start="10 mg/L")

    add_acid = Option(False, "Whether acetic acid may be dosed to the anaerobic zone")
    return_oxygen = Input("1 mg/L", "Dissolved oxygen in the return sludge", EKAMA)
    denitrification_factor = denitrification_factor()
    anoxic_nitrate = anoxic_nitrate()

    kinetics = Uses(WentzelKinetics, "Biological constants")
    storers = Uses(Storers, "The phosphate-storing organisms")
    mixer = Uses(Mixer, "Mixers of the unaerated zones")
    recycle_pump = Uses(Pump, "Internal recycle pumps", head="0.8 m")
    acid = Uses(AceticAcid, "The bought carbon")

    anaerobic_width = Output("m", "Width of one train's anaerobic zone")
    anoxic_width = Output("m", "Width of one train's anoxic zone")
    anaerobic_share = Output("%", "Anaerobic share of the sludge", min="10 %", max="25 %")
    anoxic_share = Output("%", "Share of the sludge in the fed anoxic zone")
    unaerated_share = Output("%", "Unaerated share of the sludge", max="60 %")
    anaerobic_hrt = Output("h", "Anaerobic detention time", min="0.5 h")
    anoxic_hrt = Output("h", "Detention time in the fed anoxic zone", min="0.5 h")
    nitrate = Output("mg/L", "Nitrate N left")
    nitrate_capacity = Output("mg/L", "Nitrate N that the anoxic zone can reduce, per inflow")
    phosphate = Output("mg/L", "Phosphate P left", headline=True)
    removal = Output("mg/L", "Phosphorus that the sludge takes up", within=(None, None))
    textbook_removal = Output("mg/L", "The most that it takes by Metcalf & Eddy's estimate")
    sludge_phosphorus = Output("%", "Phosphorus in the sludge, per TSS")
    anoxic_carbon = Output("%", "Share of the COD's oxygen demand met by nitrate", max="75 %")
    net_oxygen_demand = Output("kg/h", "Oxygen demand, less the credit for denitrification")

    def has_part(self, name: str) -> bool:
        optional = {"acid": self.add_acid, "recycle_pump": self.nitrification}
        return optional.get(name, super().has_part(name))

    def zones(self) -> dict[str, Expr]:
        anoxic = {"anoxic": self.anoxic_volume} if self.nitrification else {}
        return {"anaerobic": self.anaerobic_volume} | anoxic | super().zones()

    def thickness(self) -> dict[str, Expr]:
        """The solids of any zone that differs, over those of the aerobic zone."""
        return {}

    def route(self, op: Operation) -> Recycle:
        """Set the `nitrate`, load the anoxic zones, and give what enters the anaerobic one."""
        raise NotImplementedError

    def buy_carbon(self, op: Operation) -> Expr:
        """Dose any COD that is for a later zone, and give its load."""
        return 0.0

    def _held(self) -> dict[str, Expr]:
        thicker, zones = self.thickness(), self.zones().items()
        return {name: each * thicker.get(name, 1) for name, each in zones if name not in _UNCOUNTED}

    def sludge_volume(self) -> Expr:
        return total(self._held().values())

    def share(self, zone: str) -> Expr:
        """Of the sludge's mass."""
        return self._held()[zone] / self.sludge_volume()

    def balance(
        self, op: Operation, decay: Expr, substrate: Expr, ammonia: Expr, dying: Expr
    ) -> SludgeGrowth:
        usual = (self.kinetics, self.srt, decay, substrate, ammonia, dying)
        return StorageGrowth(op, self.storers, self.total_srt, *usual)

    def operate(self, op: Operation) -> None:
        refuse_starved(op, "srt")
        k, own = self.kinetics, op.inlet.concentration("ready_cod")
        acids = self._buy_acid(op) if self.add_acid else 0.0
        later = self.buy_carbon(op)
        sludge: Any = self.grow(op, self.nitrification)
        active = sludge.ordinary * self.total_srt / self.flow
        active = active if is_zero(later) else active * (1 - later / sludge.food)
        self.active = op.let("active", active, "mg d/L", "Ordinary heterotrophs held, per inflow")
        self.denitrifiers = self._denitrifiers(op, sludge)
        self.fed_rate = k.corrected("fed_rate")

        self.anaerobic_share = self.share("anaerobic")
        unaerated = [zone for zone in self._held() if zone != "aerobic"]
        self.unaerated_share = total(map(self.share, unaerated))
        op.rate("anaerobic_hrt", self.anaerobic_volume * self.in_service / self.flow)
        op.start(self.anaerobic_volume, 0.25 * self.aerobic_volume + Constant("0.5 h") * self.flow)

        back = self.route(op)
        nitrate = back.ratio * back.nitrate + op.inlet.concentration("nitrate")
        oxygen = back.ratio * back.oxygen + op.inlet.concentration("oxygen")
        rate = k.corrected("fermentation") * self.anaerobic_share * self.active
        starved = self.storers.feed_on(own, acids, nitrate, oxygen, back.ratio, rate)
        capacity = self.fed_rate * self.anaerobic_share * self.denitrifiers
        op.require("Anaerobic zone free of nitrate", starved <= capacity)
        if self.nitrification:
            self._denitrify(op, back.ratio)

        self.phosphate = (sludge.phosphate - sludge.stored) / self.flow
        held = op.inlet.load("tp") - self.phosphate * self.flow
        self.sludge_phosphorus = held / self.sludge_production
        self._check_by_textbook(op, sludge)
        reduced = total((sludge.nitrified, op.inlet.load("nitrate")))
        if self.nitrification:
            reduced -= self.nitrate * self.flow
            self.anoxic_carbon = k.denitrification_oxygen * reduced / sludge.carbon_oxygen
        self.net_oxygen_demand = sludge.oxygen(reduced)
        self.mixer.stir(total(self.zones()[zone] for zone in unaerated) * self.in_service)
        self.finish(op, sludge, self.net_oxygen_demand, reduced)

    def _denitrifiers(self, op: Operation, sludge: SludgeGrowth) -> Expr:
        """The model's rates are those of plants with storers, and 2.5 times those without."""
        taken = self.storers.cod_taken / sludge.food
        text = "nitrate and oxygen leave the storing organisms next to nothing; see add_acid"
        op.warn(taken <= 0.02, text)
        share = 0.4 + 0.6 * smooth_min(taken / 0.1, 1, 0.05)
        share = op.let("rate_share", share, "", "Share of those rates that it reaches", ASSUMED)
        return share * self.active

    def _check_by_textbook(self, op: Operation, sludge: SludgeGrowth) -> None:
        grown_in = float(Kinetics.biomass_p.default) * sludge.biomass / self.flow
        self.textbook_removal = self.storers.textbook_capacity + grown_in
        self.removal = op.inlet.concentration("phosphate", "bound_p", "stored_p") - self.phosphate
        op.warn(
            self.removal >= self.textbook_removal,
            "it removes {} of phosphorus, where Metcalf & Eddy's estimate is {}; measure the "
            "feed's rbcod and fatty acids, and keep a metal salt at hand",
            self.removal,
            self.textbook_removal,
        )

    def _buy_acid(self, op: Operation) -> Expr:
        self.acid.feed(self.acid_dose * self.flow / self.acid.cod)
        op.dose("Acetic acid", ready_cod=self.acid_dose * self.flow)
        return self.acid_dose

    def aerobic_nitrate_left(self) -> Expr:
        """When the recycles come back to the aerobic zone with none."""
        return self.nitrified / (1 + self.internal_recycle + self.return_ratio)

    def anoxic_load(self) -> Expr:
        """The nitrate N and oxygen that reach the fed anoxic zone, per volume of inflow."""
        return Recycle(self.internal_recycle, self.aerobic_nitrate_left(), self.do).as_nitrate

    def _denitrify(self, op: Operation, recycle: Expr) -> None:
        k = self.kinetics
        self.anoxic_share = self.share("anoxic")
        op.rate("anoxic_hrt", self.anoxic_volume * self.in_service / self.flow)
        ready = (1 + recycle) * self.storers.unfermented
        quickly = ready * (1 - k.biomass_cod * k.heterotroph_yield) / DENITRIFICATION_OXYGEN
        self.nitrate_capacity = self.credited(
            quickly + self.fed_rate * self.anoxic_share * self.denitrifiers
        )
        load = op.let("anoxic_load", self.anoxic_load(), "mg/L", "Nitrate N and oxygen to reduce")
        op.require("Anoxic capacity", load <= self.nitrate_capacity, EKAMA)
        op.start(self.anoxic_volume, 0.4 * self.aerobic_volume + Constant("0.5 h") * self.flow)
        self.recycle_pump.lift(self.internal_recycle * self.flow)

    def nitrate_left(self) -> Expr:
        return self.nitrate if self.nitrification else None

    def oxygen_supplied(self) -> Expr:
        return self.net_oxygen_demand
