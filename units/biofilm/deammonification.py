"""Partial nitritation and anammox, for the liquor of a digester."""

from __future__ import annotations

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
    Unit,
    Uses,
    Valid,
)
from ...flowsheet.components import DENITRIFICATION_OXYGEN, N2O_PER_NITROGEN, NITRIFICATION_OXYGEN
from ...flowsheet.maths import is_zero
from ..chemistry import EQUIVALENT, NITROGEN
from ..equipment.aeration import Basin
from ..equipment.alkali import Alkali
from ..equipment.diffused import Diffused
from ..equipment.mixer import Mixer
from ..equipment.staff import Labour, pay_operators
from ..ranges import BACTERIA, solids_up_to
from ..shared_curves import CONCRETE_TANK

_DWA = "DWA-M 349, at second hand"
_STROUS = "Strous et al. (1998), at second hand"
RETENTION = Curve(
    "anammox_retention",
    9000,
    0.7,
    "m3",
    year=2024,
    basis="installed",
    life=20,
    source=f"{ASSUMED}: carriers or granule separators, with seed, controls and licence",
)


class Deammonification(Unit):
    """One tank in which about half the ammonia becomes nitrite, and anammox joins the two as gas.

    It takes no carbon and 45 % of the oxygen of nitrification, but only a warm, strong liquor.
    """

    type_name = "deammonification"
    holds_contents = True
    curves = (CONCRETE_TANK, RETENTION)
    feed_ranges = (
        BACTERIA
        | {"temperature": BACTERIA["temperature"]._replace(usual=("25 degC", "38 degC"))}
        | {"nh4_n": Valid(("500 mg/L", "2000 mg/L"))}
        | solids_up_to("2000 mg/L", "5000 mg/L", "the solids crowd out the anammox")
    )

    volume = Size("m3", "Liquid volume", positive=True, headline=True)
    removal = Decision("%", "Ammonia removed", min="50 %", max="85 %", start="80 %", headline=True)

    allowed_loading = Input("0.7 kg/m3/d", "Most ammonia N fed per volume", _DWA, positive=True)
    least_temperature = Input("23 degC", "Coldest feed", _DWA, within=("10 degC", "40 degC"))
    least_ammonia = Input("200 mg/L", "Weakest feed in which nitrite oxidisers are kept down")
    nitrate_yield = Input(0.11, "Nitrate N made, per ammonia N removed", _STROUS, within=(0, 1))
    cod_removal = Input("80 %", "Share of the soluble degradable COD that is oxidised")
    n2o_yield = Input("1.5 %", "Share of the ammonia fed that leaves as nitrous oxide")
    do = Input("0.5 mg/L", "Dissolved oxygen", _DWA)
    depth = Input("5 m", "Water depth", positive=True, usual=("3 m", "8 m"))
    count = Input(1, "Number of tanks", positive=True, integer=True)
    labour = Labour(10)

    aeration = Uses(Diffused, "The oxygen supply", mixing_air="0 Sm3/m2/h")
    mixer = Uses(Mixer, "Mixers")
    alkali = Uses(Alkali, "Alkali dosing", residual="150 mg/L")

    loading = Output("kg/m3/d", "Ammonia N fed per volume")
    cod_ratio = Output(
        "",
        "Soluble degradable COD per ammonia N",
        max=2,
        beyond="heterotrophs crowd out the anammox",
    )
    hrt = Output("h", "Detention time", min="6 h")
    nitrogen_removed = Output("kg/d", "Nitrogen that leaves as gas", headline=True)
    oxygen_demand = Output("kg/h", "Oxygen demand")

    def design(self, design: Design) -> None:
        design.occupy(self.volume / self.depth)
        design.buy_tanks("Tanks", CONCRETE_TANK, self.volume, self.count)
        design.buy("Biomass retention", RETENTION, self.volume)

    def operate(self, op: Operation) -> None:
        feed, fed = op.inlet, op.inlet.load("ammonia")
        op.refuse("removal", is_zero(fed), "its feed has no ammonia; feed it a digester's liquor")
        op.require("Liquor warm enough", op.temperature >= self.least_temperature, _DWA)
        op.require("Liquor strong enough", fed / self.flow >= self.least_ammonia, unit="mg/L")
        self.loading, self.hrt = fed / self.volume, self.volume / self.flow
        op.require("Nitrogen loading", self.loading <= self.allowed_loading, _DWA)
        op.start(self.volume, fed / self.allowed_loading + Constant("6 h") * self.flow)

        gone = op.let("ammonia_removed", self.removal * fed, "kg/d", "Ammonia N removed")
        nitrate = self.nitrate_yield * gone
        self.nitrogen_removed = gone - nitrate
        food = ("ready_cod", "colloidal_cod")
        self.cod_ratio = feed.load(*food) / fed
        self.oxygen_demand = (
            NITRIFICATION_OXYGEN * gone
            - DENITRIFICATION_OXYGEN * self.nitrogen_removed
            + self.cod_removal * feed.load(*food)
        )
        op.adds("Oxygen", oxygen=self.oxygen_demand)
        op.releases("Nitrogen gas", nitrogen_gas=self.nitrogen_removed)
        op.emits("Nitrous oxide", "n2o", N2O_PER_NITROGEN * self.n2o_yield * fed)
        basin = Basin(self.volume, self.depth, self.count)
        self.aeration.supply(self.oxygen_demand, self.do, op.temperature, basin)
        self.mixer.stir(self.volume)
        pay_operators(op, self.flow)

        alkalinity = feed.load("alkalinity") - (gone + nitrate) * EQUIVALENT / NITROGEN
        oxidised = (name for name in (*food, "soluble_bod") if name in feed.loads)
        op.outlet(
            feed.changed(
                **{name: (1 - self.cod_removal) * feed.load(name) for name in oxidised},
                ammonia=fed - gone,
                nitrate=feed.load("nitrate") + nitrate,
                alkalinity=self.alkali.make_up(self.flow, alkalinity),
            )
        )
