"""Four ways to keep nitrate out of the anaerobic zone."""

from __future__ import annotations

from dataclasses import replace

from ....flowsheet import Constant, Decision, Expr, Operation, Option, Output, Size, Uses
from ....flowsheet.components import DENITRIFICATION_OXYGEN
from ...equipment.pump import Pump
from ...sources import EKAMA
from ..asm.tank import Asm2dTank
from ..asm.train import Train
from ..post_anoxic import PostAnoxic
from .reactor import BioP, Recycle

_A2O = Train(("anaerobic", "anoxic", "aerobic"), tank=Asm2dTank)


class A2o(BioP):
    """A2/O: anaerobic, anoxic and aerobic zones, with the sludge returned to the first.

    The return's nitrate takes food from the phosphate-storing organisms. Without `nitrification`
    there is none, and no anoxic zone: that is A/O.
    """

    type_name = "a2o"
    rigorous = _A2O

    nitrification = Option(True, "Whether it is sized to nitrify, or for BOD and P only")

    def route(self, op: Operation) -> Recycle:
        if not self.nitrification:
            return Recycle(self.return_ratio, 0.0, self.return_oxygen)
        self.nitrate = self.aerobic_nitrate_left()
        return Recycle(self.return_ratio, self.nitrate, self.return_oxygen)


class Uct(BioP):
    """The University of Cape Town process: the sludge returns to the anoxic zone.

    A further recycle takes it on to the anaerobic zone, free of nitrate but thinner.
    """

    type_name = "uct"
    rigorous = replace(_A2O, returns_to="anoxic")

    anaerobic_recycle = Decision(
        "", "Anoxic to anaerobic recycle, over inflow", min=0.5, max=2, start=1, positive=True
    )
    anaerobic_pump = Uses(Pump, "Anaerobic recycle pumps", head="0.8 m")

    def thickness(self) -> dict[str, Expr]:
        return {"anaerobic": self.anaerobic_recycle / (1 + self.anaerobic_recycle)}

    def anoxic_load(self) -> Expr:
        returned = Recycle(self.return_ratio, self.nitrate, self.return_oxygen)
        return super().anoxic_load() + returned.as_nitrate

    def route(self, op: Operation) -> Recycle:
        self.nitrate = self.aerobic_nitrate_left()
        self.anaerobic_pump.lift(self.anaerobic_recycle * self.flow)
        return Recycle(self.anaerobic_recycle)


class Jhb(BioP):
    """The Johannesburg process: A2/O, with an anoxic zone of its own for the return sludge."""

    type_name = "jhb"
    rigorous = replace(_A2O, returns_to="return_anoxic")

    return_anoxic_volume = Size("m3", "Anoxic volume for the return sludge", headline=True)
    return_anoxic_width = Output("m", "Width of one train's zone for the return sludge")

    def zones(self) -> dict[str, Expr]:
        return {"return_anoxic": self.return_anoxic_volume} | super().zones()

    def thickness(self) -> dict[str, Expr]:
        return {"return_anoxic": (1 + self.return_ratio) / self.return_ratio}

    def route(self, op: Operation) -> Recycle:
        self.nitrate = self.aerobic_nitrate_left()
        load = Recycle(self.return_ratio, self.nitrate, self.return_oxygen).as_nitrate
        rate = self.kinetics.corrected("unfed_rate") * self.denitrifiers
        op.require(
            "Anoxic capacity for the return", load <= rate * self.share("return_anoxic"), EKAMA
        )
        op.start(self.return_anoxic_volume, 0.1 * self.aerobic_volume)
        return Recycle(self.return_ratio)


class Bardenpho(PostAnoxic, BioP):
    """The five-stage Bardenpho process: A2/O, a second anoxic zone and a short reaeration.

    The second zone works on the sludge's own decay, and on methanol where that pays.
    """

    type_name = "bardenpho"
    rigorous = replace(
        _A2O, zones=(*_A2O.zones, "post_anoxic", "reaeration"), carbon_to="post_anoxic"
    )

    carbon_dose = Decision(
        "mg/L", "COD bought as methanol, per volume of inflow", start="10 mg/L", headline=True
    )

    def buy_carbon(self, op: Operation) -> Expr:
        return self.dose_carbon(op)

    def nitrate_left(self) -> Expr:
        return self.nitrate + self.post_denitrified

    def route(self, op: Operation) -> Recycle:
        self.leave_nitrate(op, self.aerobic_nitrate_left())
        burnt = self.carbon_dose * (1 - self.kinetics.biomass_cod * self.carbon_yield)
        fed = op.let("on_carbon", burnt / DENITRIFICATION_OXYGEN, "mg/L", "Nitrate N it reduces")
        op.require("Time to use the carbon", fed <= self.uptake(op) * self.post_anoxic_hrt)
        unfed = (
            self.kinetics.corrected("unfed_rate") * self.share("post_anoxic") * self.denitrifiers
        )
        unfed = op.let("on_decay", unfed, "mg/L", "Nitrate N that decay reduces", EKAMA)
        oxygen = Recycle(1 + self.return_ratio, 0.0, self.do).as_nitrate
        capacity = (fed + unfed - oxygen) * self.slowed
        op.require("Post-anoxic capacity", self.post_denitrified <= capacity)
        op.start(self.carbon_dose, 5 * (self.post_denitrified + Constant("1 mg/L")))
        return Recycle(self.return_ratio, self.nitrate, self.return_oxygen)
