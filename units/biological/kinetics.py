"""Growth, decay and make-up of activated sludge."""

from __future__ import annotations

from ...flowsheet import Expr, Input, Part
from ...flowsheet.components import (
    DENITRIFICATION_ALKALINITY,
    DENITRIFICATION_OXYGEN,
    NITRIFICATION_OXYGEN,
)
from ..properties import at_temperature
from ..sources import METCALF_EDDY, METCALF_EDDY_5

_STOICHIOMETRY = "stoichiometry"


def theta(default: float, of: str, source: str = METCALF_EDDY) -> Input:
    return Input(default, f"Temperature coefficient of {of}", source, within=(0.5, 2))


def _constant(default: str | float, meaning: str) -> Input:
    return Input(default, meaning, METCALF_EDDY, positive=True)


class Kinetics(Part):
    """Constants of heterotrophs and nitrifiers at 20 degC. Yields are as VSS."""

    growth = _constant("6 1/d", "Greatest growth rate of heterotrophs")
    growth_theta = theta(1.07, "heterotroph growth")
    decay = Input("0.12 1/d", "Decay rate of heterotrophs", METCALF_EDDY)
    decay_theta = theta(1.04, "heterotroph decay")
    half_saturation = _constant("20 mg/L", "Biodegradable COD that halves heterotroph growth")
    half_saturation_theta = theta(1.0, "that half-saturation constant")
    heterotroph_yield = _constant(0.40, "Heterotrophs grown per biodegradable COD")
    debris_fraction = Input(0.15, "Share of decayed cells that stays", METCALF_EDDY, within=(0, 1))

    nitrifier_growth = _constant("0.75 1/d", "Greatest growth rate of nitrifiers")
    nitrifier_growth_theta = theta(1.07, "nitrifier growth")
    nitrifier_decay = Input("0.08 1/d", "Decay rate of nitrifiers", METCALF_EDDY)
    nitrifier_decay_theta = theta(1.04, "nitrifier decay")
    ammonia_half_saturation = _constant("0.74 mg/L", "Ammonia N that halves nitrifier growth")
    ammonia_half_saturation_theta = theta(1.053, "that half-saturation constant")
    oxygen_half_saturation = Input("0.5 mg/L", "Oxygen that halves nitrifier growth", METCALF_EDDY)
    nitrifier_yield = _constant(0.12, "Nitrifiers grown per nitrogen oxidised")
    nitrified_share = Input(
        "%",
        "Share of the TKN that grows nitrifiers, for the textbook's first guess of 80 %",
        "the nitrogen balance",
    )

    biomass_cod = _constant(1.42, "COD of biomass, per VSS")
    biomass_n = Input(0.12, "Nitrogen in biomass, per VSS", METCALF_EDDY, within=(0, 1))
    biomass_p = Input(0.015, "Phosphorus in biomass, per VSS", METCALF_EDDY_5, within=(0, 1))
    biomass_vss = Input(0.85, "VSS of biomass, per TSS", METCALF_EDDY, within=(0.1, 1))
    bcod_per_bod = Input(1.6, "Biodegradable COD per BOD5", METCALF_EDDY, within=(1, None))

    nitrification_oxygen = Input(
        NITRIFICATION_OXYGEN, "Oxygen used per nitrogen oxidised", _STOICHIOMETRY
    )
    denitrification_oxygen = Input(
        DENITRIFICATION_OXYGEN, "Oxygen saved per nitrate nitrogen reduced", _STOICHIOMETRY
    )
    nitrification_alkalinity = Input(7.14, "CaCO3 used per nitrogen oxidised", _STOICHIOMETRY)
    denitrification_alkalinity = Input(
        DENITRIFICATION_ALKALINITY, "CaCO3 made per nitrogen reduced", _STOICHIOMETRY
    )

    def corrected(self, name: str) -> Expr:
        """A constant at the temperature of the unit's inflow. Ask once for each."""
        field = getattr(type(self), name)
        value = at_temperature(self[name], self[f"{name}_theta"], self.op.temperature)
        meaning = f"{field.meaning}, at the water's temperature"
        return self.op.let(f"corrected_{name}", value, field.unit, meaning)
