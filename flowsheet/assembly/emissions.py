"""Greenhouse gas from running the plant, by emission factors."""

from __future__ import annotations

from ..components import N2O_PER_NITROGEN
from ..contract.fields import Number
from ..maths import Expr, is_zero, total
from ..model.builder import ModelBuilder
from ..model.model import Model
from ..model.operation import Operation
from ..sections import Emissions
from ..stream import Stream
from ..week import rescheduled

_PARTS = {
    "ghg_electricity": "Greenhouse gas of the electricity bought, as CO2",
    "ghg_process": "Greenhouse gas that the plant and its effluent give off, as CO2",
}


def add_emissions(model: Model) -> None:
    by_condition = [
        (s, _emitted(model, when)) for when, s in model.shares.items() if not is_zero(s)
    ]
    builder, parts = ModelBuilder(model, "plant", None), []
    for at, (name, meaning) in enumerate(_PARTS.items()):
        mean = total(share * each[at] for share, each in by_condition if not is_zero(each[at]))
        parts.append(builder.named(f"plant.{name}", mean, Number("t/yr", meaning), "output"))
    builder.named("plant.ghg", total(parts), Number("t/yr", "Greenhouse gas, as CO2"), "output")


def _emitted(model: Model, condition: str | None) -> tuple[Expr, Expr]:
    factors: Emissions = Operation(model, "emissions", Emissions, condition).subject
    units = model.flowsheet.units
    days = {name: model.days.get((name, condition)) for name in units}
    streams = [
        (link, rescheduled(model.streams[link, condition], days[link.source.unit], None))
        for link in model.flowsheet.links
    ]
    gases = [(each.gas, each.rate) for each in model.emissions if each.condition == condition]

    def by_factors(kind: str, carried: list[Stream]) -> None:
        for gas, name, ratio in (("n2o", "tn", N2O_PER_NITROGEN), ("methane", "bod", 1)):
            if not is_zero(load := total(stream.load(name) for stream in carried)):
                gases.append((gas, ratio * factors[f"{kind}_{gas}"] * load))

    # The IPCC's factors are for a whole aerobic plant, on the load that enters it.
    if any("oxygen" in exchange.amounts for exchange in model.exchanges):
        by_factors("plant", [s for link, s in streams if not units[link.source.unit].inlets])
    by_factors("effluent", [s for link, s in streams if units[link.target.unit].is_effluent])
    process = total(r if gas == "co2" else r * factors[f"{gas}_warming"] for gas, r in gases)
    costs = (c for c in model.running if c.kind == "electricity" and c.condition == condition)
    power = total(cost.amount for cost in costs)
    return 0.0 if is_zero(power) else factors.grid * power, process
