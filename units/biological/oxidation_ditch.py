"""An oxidation ditch."""

from __future__ import annotations

from ...flowsheet import (
    Constant,
    Design,
    Expr,
    Input,
    Operation,
    Option,
    Output,
    Size,
    Uses,
)
from ...flowsheet.maths import down_to, smooth_max
from ..equipment.aeration import Aeration
from ..equipment.mixer import Mixer
from ..equipment.staff import Labour
from ..properties import KELVIN
from .asm.train import Train
from .complete_mix import CompleteMix
from .denitrification import anoxic_nitrate, denitrification_factor

_A131 = "ATV-DVWK-A 131E (2000), at second hand"
_CIRCULATION = 10.0
"""Assumed: the flow, over the inflow, that two mixed tanks exchange to denitrify as a loop does."""


class OxidationDitch(CompleteMix):
    """A looped channel with its clarifier, which denitrifies between its aerators.

    It needs no recycle pump and no primary settling. By default it is run as extended aeration,
    at a sludge age that stabilises the sludge. Its own sizes are the two parts of the channel.
    """

    type_name = "oxidation_ditch"
    rigorous = Train(("anoxic", "aerobic"), circulation=_CIRCULATION)
    decays_unaerated = True

    anoxic_volume = Size("m3", "Volume of the channel that is without oxygen", headline=True)

    denitrification = Option(True, "Whether part of the channel is left without oxygen")
    stabilisation = Option(True, "Whether it is extended aeration, which stabilises the sludge")
    stable_age = Input(
        "d", "Whole sludge age that does so up to 12 degC", f"25 d, or 20 d if all aerobic: {_A131}"
    )
    stable_theta = Input(1.072, "Fall of that age per degree, to half at most", within=(1, 2))
    anoxic_activity = Input(
        0.75, "Respiration on nitrate, over that on oxygen", "DWA-A 131, at second hand"
    )
    least_nitrate = Input("3 mg/L", "Nitrate N that it leaves at best", positive=True)
    denitrification_factor = denitrification_factor()
    anoxic_nitrate = anoxic_nitrate()
    labour = Labour(15)

    aeration = Uses(
        Aeration, "The oxygen supply", "diffused", mixing_air="0 Sm3/m2/h", mixing="0 W/m3"
    )
    mixer = Uses(Mixer, "Propellers that drive the liquor round", intensity="3 W/m3")

    anoxic_width = Output("m", "Width of one train's anoxic part")
    anoxic_fraction = Output(
        "%", "Anoxic share of the volume", min="20 %", max="50 %", source=_A131
    )
    total_hrt = Output("h", "Detention time in the whole channel", headline=True)
    nitrate_capacity = Output("mg/L", "Nitrate N that it can reduce, per volume of inflow")
    nitrate = Output("mg/L", "Nitrate N left")
    net_oxygen_demand = Output("kg/h", "Oxygen demand, less the credit for denitrification")

    def zones(self) -> dict[str, Expr]:
        return ({"anoxic": self.anoxic_volume} if self.denitrification else {}) | super().zones()

    def design(self, design: Design) -> None:
        super().design(design)
        if self.denitrification:
            self.anoxic_fraction = self.anoxic_volume / self.mixed_volume

    def operate(self, op: Operation) -> None:
        sludge = self.grow(op, nitrify=True)
        self.total_hrt = self.mixed_volume * self.in_service / self.flow
        if self.stabilisation:
            self._stabilise(op)
        nitrate, reduced = self.nitrified + op.inlet.concentration("nitrate"), 0.0
        if self.denitrification:
            op.start(self.anoxic_volume, 0.5 * self.aerobic_volume)
            breathed = self.credited(
                self.anoxic_activity * self.anoxic_fraction * sludge.carbon_oxygen
            )
            self.nitrate_capacity = breathed / (self.kinetics.denitrification_oxygen * self.flow)
            gone = down_to(nitrate, self.nitrate_capacity, self.least_nitrate)
            gone = op.let("denitrified", gone, "mg/L", "Nitrate N reduced")
            nitrate, reduced = nitrate - gone, gone * self.flow
        self.nitrate = nitrate
        self.net_oxygen_demand = sludge.oxygen(reduced)
        self.mixer.stir(self.mixed_volume * self.in_service)
        self.finish(op, sludge, self.net_oxygen_demand, reduced)

    def _stabilise(self, op: Operation) -> None:
        op.default("stable_age", Constant("25 d" if self.denitrification else "20 d"))
        warmer = smooth_max((op.temperature - Constant("12 degC")) / KELVIN, 0, 0.01)
        age = self.stable_age * smooth_max(self.stable_theta**-warmer, 0.5, 0.001)
        age = op.let("age_needed", age, "d", "Sludge age that stabilises")
        op.require("Sludge age for extended aeration", self.total_srt >= age, _A131)
        op.start(self.srt, 0.7 * age)

    def oxygen_supplied(self) -> Expr:
        return self.net_oxygen_demand
