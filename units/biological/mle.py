"""The Modified Ludzack-Ettinger process."""

from __future__ import annotations

from ...flowsheet import Constant, Decision, Design, Expr, Input, Operation, Output, Size, Uses
from ...flowsheet.maths import is_zero, smooth_max
from ..equipment.mixer import Mixer
from ..equipment.pump import Pump
from ..sources import EKAMA, METCALF_EDDY
from .asm.train import Train
from .complete_mix import CompleteMix
from .denitrification import Denitrification, anoxic_nitrate, denitrification_factor
from .sludge_growth import SludgeGrowth


class Mle(CompleteMix):
    """Modified Ludzack-Ettinger: anoxic and aerobic zones, an internal recycle and a clarifier.

    The anoxic zone must be able to reduce all the nitrate that reaches it.
    """

    type_name = "mle"
    rigorous = Train(("anoxic", "aerobic"))

    anoxic_volume = Size("m3", "Anoxic volume", headline=True)
    internal_recycle = Decision(
        "", "Internal recycle over inflow", min=0, max=4, start=2.5, headline=True
    )

    denitrification_factor = denitrification_factor()
    anoxic_nitrate = anoxic_nitrate()

    denitrification = Uses(Denitrification, "The denitrification rate")
    mixer = Uses(Mixer, "Anoxic mixers")
    recycle_pump = Uses(Pump, "Internal recycle pumps", head="0.8 m")

    anoxic_width = Output("m", "Width of one train's anoxic zone")
    anoxic_fraction = Output("%", "Anoxic share of the reactor volume", max="50 %")
    anoxic_hrt = Output("h", "Anoxic detention time", min="0.5 h")
    nitrate = Output("mg/L", "Nitrate N left")
    nitrate_fed = Output("kg/d", "Nitrate N that reaches the anoxic zone")
    active_biomass = Output("mg/L", "Active heterotrophs, as VSS")
    anoxic_food_to_mass = Output(
        "1/d", "BOD fed per active biomass in the anoxic zone", max="20 1/d"
    )
    sdnr = Input("1/d", "Nitrate N reduced per active biomass", "the denitrification rule")
    nitrate_capacity = Output("kg/d", "Nitrate N that the anoxic zone can reduce")
    recycled_oxygen = Output("kg/d", "Oxygen that the internal recycle brings, as nitrate N")
    carbon_capacity = Output("kg/d", "Nitrate N that the feed's carbon could reduce at most")
    overall_sdnr = Output("1/d", "Nitrate N reduced per MLSS in the anoxic zone")
    anoxic_carbon = Output("%", "Share of the COD's oxygen demand met by nitrate", max="75 %")
    net_oxygen_demand = Output("kg/h", "Oxygen demand, less the credit for denitrification")
    oxygen_saved = Output("%", "Oxygen saved by denitrification")

    def zones(self) -> dict[str, Expr]:
        return {"anoxic": self.anoxic_volume} | super().zones()

    def design(self, design: Design) -> None:
        super().design(design)
        self.anoxic_fraction = self.anoxic_volume / (self.anoxic_volume + self.aerobic_volume)

    def operate(self, op: Operation) -> None:
        sludge = self.grow(op, nitrify=True)
        recycled = self.internal_recycle + self.returned
        self.nitrate = self.nitrified / (1 + recycled)
        self.pre_denitrify(op, sludge, recycled * self.nitrate)
        self.conclude(op, sludge, self.nitrate_fed, self.anoxic_volume)

    @property
    def returned(self) -> Expr:
        """The sludge returned to the anoxic zone, over the inflow."""
        return self.return_ratio

    def nitrate_left(self) -> Expr:
        return self.nitrate

    def oxygen_supplied(self) -> Expr:
        return self.net_oxygen_demand

    def pre_denitrify(
        self, op: Operation, sludge: SludgeGrowth, recycled: Expr, bought: Expr = 0.0
    ) -> None:
        """Reduce the feed's nitrate and that `recycled`, per volume of inflow, on the feed's COD.

        `bought` is COD that was added after this zone, and is of no use to it.
        """
        volume = self.anoxic_volume * self.in_service
        self.anoxic_hrt = volume / self.flow
        self.nitrate_fed = recycled * self.flow + op.inlet.load("nitrate")
        own = 1 if is_zero(bought) else 1 - bought / sludge.food
        self.active_biomass = own * self.mlss * sludge.heterotrophs / self.sludge_production
        bod = op.inlet.load("bod")
        self.anoxic_food_to_mass = bod / (volume * self.active_biomass)
        op.start(self.anoxic_volume, bod / (Constant("1.5 1/d") * self.active_biomass))
        food, ready = own * sludge.food, op.inlet.load("ready_cod") - bought
        if not self.given("sdnr"):
            share = op.let(
                "ready_share", ready / food, "%", "Readily biodegradable share of the food"
            )
            rate = self.denitrification.rate(self.anoxic_food_to_mass, share, self.internal_recycle)
            op.compute("sdnr", rate)
        self.nitrate_capacity = self.credited(volume * self.active_biomass * self.sdnr)
        per_recycle = self.do * self.flow / self.kinetics.denitrification_oxygen
        self.recycled_oxygen = self.internal_recycle * per_recycle
        # The SDNR allows for the oxygen of a recycle up to 4, and no further.
        beyond = smooth_max(self.internal_recycle - 4, 0, 0.01) * per_recycle
        op.require(
            "Anoxic capacity", self.nitrate_fed + beyond <= self.nitrate_capacity, METCALF_EDDY
        )
        self.carbon_capacity = self.denitrification.potential(food, ready, self.srt)
        load = self.nitrate_fed + self.recycled_oxygen
        op.require("Carbon for the nitrate and oxygen", load <= self.carbon_capacity, EKAMA)
        self.overall_sdnr = self.nitrate_fed / (volume * self.mlss)
        credit = self.kinetics.denitrification_oxygen * self.nitrate_fed
        self.anoxic_carbon = credit / (own * sludge.carbon_oxygen)
        self.recycle_pump.lift(self.internal_recycle * self.flow)

    def conclude(self, op: Operation, sludge: SludgeGrowth, reduced: Expr, stirred: Expr) -> None:
        """Take the credit for all the nitrate `reduced`, mix the unaerated volume, and finish."""
        self.net_oxygen_demand = sludge.oxygen(reduced)
        self.oxygen_saved = 1 - self.net_oxygen_demand / self.oxygen_demand
        self.mixer.stir(stirred * self.in_service)
        self.finish(op, sludge, self.net_oxygen_demand, reduced)
