"""A black box, for a process that is known by what it takes out and what it costs."""

from __future__ import annotations

from collections.abc import Mapping

from ...flowsheet import Design, Expr, Input, Operation, Output, Size, Stream, Unit
from ...flowsheet.components import parts_of
from ...flowsheet.contract.fields import Field
from ...flowsheet.costing.curve import UPKEEP
from ...flowsheet.maths import Constant, is_zero, largest, smallest, total
from ..boundary.discharge import substances
from ..properties import WATER_DENSITY

# Components that are one material counted in several tallies, and so leave together. Only the
# share of a material's solids, BOD or COD, which come first, moves the rest of it.
_MATERIALS = (
    (("soluble_bod", "ready_cod"), ("colloidal_cod",)),
    (
        ("degradable_vss", "particulate_bod", "slow_cod"),
        ("heterotrophs", "nitrifiers", "particulate_organic_n", "grease"),
    ),
    (("inert_vss", "inert_cod"), ("debris", "bound_n", "bound_p")),
    (("fixed_solids",), ("mineral_p", "stored_p")),
)
_FIRST = ("vss", "tss", "sbod", "bod", "scod", "cod")
# Keeps a share of nothing at zero.
_TRACE = Constant("1e-9 mg/L")


class Removal(Unit):
    """A black box that takes out given shares of contaminants or laboratory measures.

    What it removes leaves without water, unless the `residual` outlet is connected. With a
    `reference_flow` its capital cost is a power law of its capacity; without one, a lump sum.
    """

    type_name = "removal"
    outlets = ("outlet", "residual")
    optional_ports = ("residual",)

    capital_cost = Input("USD", "Total project cost, at the reference flow", required=True)
    reference_flow = Input("m3/d", "Capacity that the capital cost buys", positive=True)
    exponent = Input(0.7, "Exponent of capacity in the capital cost", within=(0, 3))
    life = Input("20 yr", "Service life", positive=True)
    upkeep = Input(UPKEEP["machinery"][0], "Upkeep, as a share of capital", UPKEEP["machinery"][1])
    operating_cost = Input("USD/m3", "Running cost per volume treated", required=True)
    energy = Input("kWh/m3", "Electricity per volume treated, on top of the running cost")
    least_flow = Input("m3/d", "Least flow that it can treat, if it is built")
    residual_share = Input("1 %", "Share of the water that leaves by the residual outlet")
    capacity = Size("m3/d", "Flow that it is built for")
    flow = Output("m3/d", "Flow into the unit", headline=True)

    @classmethod
    def declare(cls, contaminants: tuple[str, ...]) -> dict[str, Field]:
        fields = super().declare(contaminants)
        for name, words in substances(contaminants).items():
            fields[f"removes.{name}"] = Input("%", f"{words}, share of the load taken out")
            fields[f"removed.{name}"] = Output("kg/d", f"{words}, load taken out")
        return fields

    def design(self, design: Design) -> None:
        cost = self.capital_cost
        if self.given("reference_flow"):
            cost *= (self.capacity / self.reference_flow) ** self.exponent
        elif self.given("exponent"):
            remedy = "add reference_flow, the capacity that capital_cost buys"
            design.refuse("exponent", True, f"a power law needs a point to scale from; {remedy}")
        design.pay("Process", cost, self.life, self.upkeep)

    def operate(self, op: Operation) -> None:
        if self.given("reference_flow") or self.given("capacity"):
            op.duty("Capacity", self.capacity >= self.flow)
        if self.given("least_flow"):
            op.require("Least flow", self.flow >= self.least_flow)
        op.spend("chemicals", "Treatment", self.flow, "m3/d", self.operating_cost)
        if self.given("energy"):
            op.electricity("Treatment", self.energy * self.flow)

        feed = op.inlet
        water = self.residual_share if op.connected("residual") else 0.0
        named = [name for name in substances(op.contaminants) if self.given(f"removes.{name}")]
        shares = self._shares(op, named, water)
        taken = {name: feed.loads[name] * s for name, s in shares.items() if not is_zero(s)}
        left = {name: feed.loads[name] * (1 - shares[name]) for name in taken}
        residual = Stream(water * feed.flow, taken, feed.temperature)
        op.outlet(Stream((1 - water) * feed.flow, {**feed.loads, **left}, feed.temperature))
        if op.connected("residual"):
            if not is_zero(solids := residual.load("tss")):
                op.require("Water to carry the solids", solids <= residual.flow * WATER_DENSITY)
            op.outlet(residual, "residual")
        else:
            op.releases("Removed", **taken)
        for name in named:
            self[f"removed.{name}"] = residual.load(name)
        op.warn(not named, "it removes nothing; add removes, such as {tss: 90 %}")

    def _shares(self, op: Operation, named: list[str], water: Expr) -> dict[str, Expr]:
        """The share of each component that is taken out. A part goes before its whole."""
        loads = op.inlet.loads
        shares: dict[str, Expr] = dict.fromkeys(loads, water)
        settled: set[str] = set()
        parts = {name: parts_of(name) for name in named}
        rest = sorted((name for name in named if name not in _FIRST), key=lambda n: len(parts[n]))
        for name in (*(name for name in _FIRST if name in named), *rest):
            share = self[f"removes.{name}"]
            present = {part: shares[part] for part in parts[name] if part in loads}
            own = {part: so_far for part, so_far in present.items() if part not in settled}
            found = dict.fromkeys(own, share)
            if any(so_far is not water for so_far in present.values()):
                found = self._spread(op, name, present, own)
            shares |= found
            settled.update(found)
            for leaders, others in _MATERIALS:
                if leader := next((part for part in leaders if part in found), None):
                    along = (p for p in (*leaders, *others) if p in loads and p not in settled)
                    shares |= dict.fromkeys(along, found[leader])
        return shares

    def _spread(
        self, op: Operation, name: str, present: Mapping[str, Expr], own: Mapping[str, Expr]
    ) -> dict[str, Expr]:
        """Shares of a measure's `own` parts that meet its removal, when some of it goes already."""
        loads, trace = op.inlet.loads, _TRACE * self.flow
        gone = total(loads[part] * share for part, share in present.items() if part not in own)
        wanted = self[f"removes.{name}"] * op.inlet.load(name) - gone
        along = total(loads[part] * share for part, share in own.items())
        whole = total(loads[part] for part in own)
        op.warn(
            largest(-wanted, wanted - whole) >= 1e-6 * op.inlet.load(name) + trace,
            f"removes.{name} cannot be {{}}, given what is removed of its parts; check the shares",
            self[f"removes.{name}"],
        )
        less = smallest(largest(wanted / (along + trace), 0.0), 1.0)
        more = smallest(largest((wanted - along) / (whole - along + trace), 0.0), 1.0)
        return {part: share * less + (1 - share) * more for part, share in own.items()}
