"""The steady-state model of Wentzel and Ekama: who gets the food, and what they store."""

from __future__ import annotations

from typing import Any

from ....flowsheet import Constant, Expr, Input, Operation, Output, Part, Stream
from ....flowsheet.maths import down_to, interpolate, smooth_max
from ...properties import at_temperature
from ...sources import EKAMA, METCALF_EDDY_5
from ..kinetics import Kinetics, theta
from ..sludge_growth import SludgeGrowth
from .polyphosphate import SOLIDS_PER_P

_CORNER = Constant("0.2 mg/L")
_TRACE = Constant("1e-6 mg/L")
# Ready COD for each part of P stored, by the share of it that is fatty acids (figure 8-38).
_COD_PER_P = {0.1: 20.0, 0.2: 15, 0.3: 12.5, 0.4: 11, 0.5: 10, 0.6: 9, 0.7: 8, 0.8: 7}


def _share(default: float, meaning: str) -> Input:
    return Input(default, meaning, EKAMA, within=(0, 1))


class WentzelKinetics(Kinetics):
    """The constants of Ekama's model at 20 degC, as VSS.

    He leaves the nitrifiers' growth to each site, so it is that of the other reactors.
    """

    biomass_vss: Any = None

    decay = Input("0.24 1/d", "Decay rate of ordinary heterotrophs", EKAMA)
    decay_theta = theta(1.029, "heterotroph decay", EKAMA)
    heterotroph_yield = Input(0.45, "Heterotrophs grown per COD", EKAMA, positive=True)
    debris_fraction = _share(0.2, "Share of decayed cells that stays")
    nitrifier_decay = Input("0.04 1/d", "Decay rate of nitrifiers, in all zones", EKAMA)
    nitrifier_decay_theta = theta(1.029, "nitrifier decay", EKAMA)
    nitrifier_yield = _share(0, "Nitrifiers grown per nitrogen oxidised, which it neglects")
    biomass_cod = Input(1.481, "COD of biomass, per VSS", EKAMA, positive=True)
    biomass_n = _share(0.1, "Nitrogen in all volatile solids")
    biomass_p = _share(0.025, "Phosphorus in all volatile solids, apart from that stored")
    cell_ash = _share(0.15, "Fixed solids in living cells, per VSS")

    fermentation = Input("0.06 L/mg/d", "Fermentation rate, per heterotrophs", EKAMA)
    fermentation_theta = theta(1.029, "fermentation", EKAMA)
    fed_rate = Input("0.255 1/d", "Nitrate N per heterotrophs in a fed zone (K2)", EKAMA)
    fed_rate_theta = theta(1.08, "that rate", EKAMA)
    unfed_rate = Input("0.114 1/d", "Nitrate N per heterotrophs in an unfed zone (K3)", EKAMA)
    unfed_rate_theta = theta(1.029, "that rate", EKAMA)


class Storers(Part):
    """Phosphate-storing organisms, which live on the fatty acids of the anaerobic zone."""

    vfa_share = Input("20 %", "Share of the feed's ready COD that is fatty acids", METCALF_EDDY_5)
    cod_per_nitrate = Input(8.6, "Ready COD lost per nitrate N that enters the zone", EKAMA)
    cod_per_oxygen = Input(3.0, "Ready COD lost per oxygen that enters it", EKAMA, positive=True)
    cells = Input(3, "Cells in series in that zone", EKAMA, positive=True, usual=(1, 4))
    decay = Input("0.04 1/d", "Decay rate at 20 degC", EKAMA)
    decay_theta = theta(1.029, "that decay", EKAMA)
    debris_fraction = _share(0.25, "Share of decayed cells that stays")
    most_stored = Input(0.355, "Most P stored, per VSS", EKAMA, positive=True, within=(0, 1))
    least_phosphate = Input("0.3 mg/L", "Phosphate P that they leave at best", positive=True)
    storage_factor = Input(
        "", "Factor of safety on the P that they can store; none unless given", within=(1, None)
    )

    ready_left = Output("mg/L", "Ready COD that nitrate and oxygen leave, per volume of inflow")
    unfermented = Output("mg/L", "Ready COD left in the last anaerobic cell")
    cod_taken = Output("kg/d", "COD that they take up")
    grown = Output("kg/d", "Those grown, as VSS")
    capacity = Output("mg/L", "P that they could store, per volume of inflow")
    stored = Output("mg/L", "P that they store, per volume of inflow", within=(None, None))
    content = Output("", "P stored, per VSS of them", within=(None, None))
    textbook_capacity = Output("mg/L", "That capacity by Metcalf & Eddy's ratio, as a check")

    def grow(self, growth: Expr, age: Expr) -> tuple[Expr, Expr]:
        """They and their debris as VSS, at a yield of `growth` and a whole sludge `age`."""
        op = self.op
        ready = op.inlet.concentration("ready_cod") + _TRACE
        self.taken = op.unknown("taken", "mg/L", "COD that they take up", 0.6 * ready)
        self.cod_taken = self.taken * op.inlet.flow
        decayed = at_temperature(self.decay, self.decay_theta, op.temperature) * age
        self.grown = growth * self.cod_taken / (1 + decayed)
        return self.grown, self.debris_fraction * decayed * self.grown

    def store(self, phosphate: Expr) -> Expr:
        """What they take of a load of `phosphate`. All but a trace, if they have room for it."""
        flow = self.op.inlet.flow
        safe = self.given("storage_factor")
        most = self.most_stored / self.storage_factor if safe else self.most_stored
        self.capacity = most * self.grown / flow + _TRACE
        self.stored = down_to(phosphate / flow, self.capacity, self.least_phosphate)
        self.content = most * self.stored / self.capacity
        return self.stored * flow

    def feed_on(
        self, own: Expr, acids: Expr, nitrate: Expr, oxygen: Expr, recycle: Expr, rate: Expr
    ) -> Expr:
        """Settle what they take up. Gives the nitrate N for which there is no ready COD.

        The feed's `own` ready COD, the `acids` bought and what enters the zone are per volume of
        inflow. `rate` is the zone's fermentation, as first order over one pass of the inflow.
        """
        op, through = self.op, 1 + recycle
        lost = self.cod_per_nitrate * nitrate + self.cod_per_oxygen * oxygen
        lost = op.let("lost", lost, "mg/L", "Ready COD lost to nitrate and oxygen", EKAMA)
        # The fermentable COD goes first, and then the acids.
        self.ready_left = smooth_max(own + acids - lost, 0, _CORNER)
        fermentable = smooth_max((1 - self.vfa_share) * own - lost, 0, _CORNER)
        fermentable = op.let("fermentable", fermentable, "mg/L", "That of it left to ferment")
        passes = (1 + rate / (self.cells * through)) ** self.cells
        self.unfermented = fermentable / (through * passes)
        taken = self.ready_left - through * self.unfermented
        op.equation("COD for the storers", self.taken == taken, EKAMA)
        op.start(self.taken, taken)

        ratio = interpolate((self.vfa_share * own + acids) / (own + acids + _TRACE), _COD_PER_P)
        self.textbook_capacity = smooth_max(own + acids - 5.2 * nitrate, 0, _CORNER) / ratio
        return (lost - own - acids + self.ready_left) / self.cod_per_nitrate


class StorageGrowth(SludgeGrowth):
    """Two kinds of heterotroph: the storers, and the `ordinary` ones that get all other food."""

    source = EKAMA
    kinetics: Any

    def __init__(self, op: Operation, storers: Storers, age: Expr, *balance: Any) -> None:
        self.storers, self.age = storers, age
        super().__init__(op, *balance)
        self.stored = self.let("stored_phosphorus", storers.store(self.phosphate), "P stored")
        self.tss = self.tss + SOLIDS_PER_P * self.stored

    def grow(self, srt: Expr, decay: Expr) -> tuple[Expr, Expr]:
        k = self.kinetics
        storing, debris = self.storers.grow(k.heterotroph_yield, self.age)
        grown = k.heterotroph_yield * (self.removed - self.storers.cod_taken) / (1 + decay * srt)
        self.ordinary = self.let("heterotrophs_grown", grown, "Ordinary heterotrophs, as VSS")
        debris += k.debris_fraction * decay * srt * self.ordinary
        return self.ordinary + storing, self.let("debris_made", debris, "Cell debris made, as VSS")

    def holding_nutrients(self, biomass: Expr) -> Expr:
        return biomass + self.feed.load("inert_vss")

    def with_ash(self) -> Expr:
        return self.biomass + self.kinetics.cell_ash * (self.biomass - self.debris)

    def products(self, alkalinity: Expr, denitrified: Expr = 0.0) -> Stream:
        liquor = super().products(alkalinity, denitrified)
        return liquor.changed(phosphate=self.phosphate - self.stored, stored_p=self.stored)
