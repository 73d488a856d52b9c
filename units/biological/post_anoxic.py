"""A second anoxic zone, and MLE followed by one: the four-stage Bardenpho process."""

from __future__ import annotations

from typing import Any

from ...flowsheet import Constant, Decision, Expr, Input, Operation, Output, Size, Uses
from ..equipment.reagents import Methanol
from ..properties import at_temperature
from .asm.train import Train
from .complete_mix import CompleteMix
from .mle import Mle
from .sludge_growth import refuse_starved


class PostAnoxic(CompleteMix):
    """An anoxic zone after the aerobic one, on bought carbon, and a short reaeration zone."""

    nitrate: Any

    post_anoxic_volume = Size("m3", "Post-anoxic volume", headline=True)
    reaeration_volume = Size("m3", "Reaeration volume")
    post_denitrified = Decision("mg/L", "Nitrate N reduced in that zone, per volume of inflow")

    post_rate = Input("0.1 1/d", "Nitrate N reduced per MLVSS on bought carbon, at 20 degC")
    post_theta = Input(1.08, "Temperature coefficient of that rate", within=(0.5, 2))
    post_half_saturation = Input("0.3 mg/L", "Nitrate N that halves that rate", positive=True)
    carbon_yield = Input(0.25, "Biomass grown per COD of that carbon, as VSS", within=(0, 0.6))
    reaeration_time = Input("15 min", "Least reaeration, to strip nitrogen gas and spare carbon")

    carbon = Uses(Methanol, "The bought carbon")

    post_anoxic_width = Output("m", "Width of one train's post-anoxic zone")
    reaeration_width = Output("m", "Width of one train's reaeration zone")
    post_anoxic_hrt = Output("h", "Post-anoxic detention time", min="0.5 h", max="6 h")
    aerobic_nitrate = Output("mg/L", "Nitrate N that leaves the aerobic zone")
    carbon_dose: Any = Output("mg/L", "COD bought, per volume of inflow")

    def zones(self) -> dict[str, Expr]:
        later = {"post_anoxic": self.post_anoxic_volume, "reaeration": self.reaeration_volume}
        return super().zones() | later

    def dose_carbon(self, op: Operation) -> Expr:
        """Buy the `carbon_dose`, and give its load of COD."""
        bought = self.carbon_dose * self.flow
        self.carbon.feed(bought / self.carbon.cod)
        op.dose("Bought carbon", ready_cod=bought)
        return bought

    def leave_nitrate(self, op: Operation, aerobic: Expr) -> None:
        """Set the `nitrate` that is left of the `aerobic` zone's, and time both zones."""
        self.aerobic_nitrate, through = aerobic, 1 + self.return_ratio
        self.nitrate = self.aerobic_nitrate - self.post_denitrified / through
        op.equation("Nitrate to reduce", self.nitrate >= 0)
        op.start(self.post_denitrified, 0.4 * through * self.aerobic_nitrate)
        op.rate("post_anoxic_hrt", self.post_anoxic_volume * self.in_service / self.flow)
        op.start(self.post_anoxic_volume, self.flow * Constant("1.5 h"))
        reaerating = self.flow * self.reaeration_time / self.in_service
        op.require("Reaeration time", self.reaeration_volume >= reaerating)

    def uptake(self, op: Operation) -> Expr:
        rate = at_temperature(self.post_rate, self.post_theta, op.temperature)
        return op.let("post_uptake", rate * self.mlvss, "mg/L/d", "Fastest nitrate uptake")

    @property
    def slowed(self) -> Expr:
        return self.nitrate / (self.post_half_saturation + self.nitrate)


class MlePostAnoxic(PostAnoxic, Mle):
    """MLE with a post-anoxic zone on bought carbon, and a short reaeration zone after it.

    The second zone reduces the nitrate that the internal recycle cannot reach.
    """

    type_name = "mle_post_anoxic"
    rigorous = Train(("anoxic", "aerobic", "post_anoxic", "reaeration"), carbon_to="post_anoxic")

    def nitrate_left(self) -> Expr:
        return self.nitrate + self.post_denitrified

    def operate(self, op: Operation) -> None:
        refuse_starved(op, "srt")
        k, through = self.kinetics, 1 + self.return_ratio
        # The carbon must also use up the oxygen that the liquor brings with it.
        demand = k.denitrification_oxygen * self.post_denitrified + through * self.do
        self.carbon_dose = demand / (1 - k.biomass_cod * self.carbon_yield)
        bought = self.dose_carbon(op)

        sludge = self.grow(op, nitrify=True)
        self.leave_nitrate(op, self.nitrified / (through + self.internal_recycle))
        recycled = self.internal_recycle * self.aerobic_nitrate + self.return_ratio * self.nitrate
        self.pre_denitrify(op, sludge, recycled, bought)
        capacity = self.uptake(op) * self.slowed * self.post_anoxic_hrt
        op.require("Post-anoxic capacity", self.post_denitrified <= capacity)

        reduced = self.nitrate_fed + self.post_denitrified * self.flow
        self.conclude(op, sludge, reduced, self.anoxic_volume + self.post_anoxic_volume)
