"""An influent, typed as the fractions of Activated Sludge Model No. 1."""

from __future__ import annotations

from ...flowsheet import Constant, Expr, Input, Operation, Output, Stream, Uses
from ...flowsheet.components import COMPONENTS, MEASURES
from ...flowsheet.contract.feed import Feed
from ...flowsheet.contract.fields import Field
from ...flowsheet.maths import total
from ..biological.asm.asm1 import LIVING, Makeup

_FRACTIONS = (
    *("inert_soluble_cod", "ready_cod", "inert_cod", "slow_cod", *LIVING, "debris", "oxygen"),
    *("nitrate", "ammonia", "soluble_organic_n", "particulate_organic_n"),
    *("inert_soluble_n", "phosphate", "fixed_solids"),
)
_TOTALS = ("cod", "bod", "tss", "tkn")


class Asm1Influent(Feed):
    """Water that enters the plant, as ASM1's fractions. What is not listed is absent."""

    type_name = "asm1_influent"
    main_fields = ("ready_cod", "slow_cod", "inert_cod", "inert_soluble_cod", "ammonia")
    undiluted = ("alkalinity", "oxygen", "nitrate")

    flow = Input("m3/d", "Flow", required=True, positive=True)
    alkalinity = Input(
        "mg/L", "Alkalinity, as CaCO3 or in mol/m3 (S_ALK)", required=True, also="mol/m3"
    )
    makeup = Uses(Makeup, "What the COD fractions hold")

    @classmethod
    def declare(cls, contaminants: tuple[str, ...]) -> dict[str, Field]:
        fields = super().declare(contaminants)
        fields |= {n: Input("mg/L", COMPONENTS.get(n, n)) for n in (*_FRACTIONS, *contaminants)}
        return fields | {name: Output("mg/L", MEASURES[name][0]) for name in _TOTALS}

    def operate(self, op: Operation) -> None:
        found = {name: self[name] for name in (*_FRACTIONS, *op.contaminants) if self.given(name)}
        makeup = self.makeup

        def times(ratio: str, *names: str) -> Expr:
            present = [found[name] for name in names if name in found]
            return makeup[ratio] * total(present) if present else 0.0

        found |= makeup.bod(found)
        found["degradable_vss"] = times("solids_per_cod", "slow_cod", *LIVING)
        found["inert_vss"] = times("solids_per_cod", "inert_cod", "debris")
        found["bound_n"] = times("biomass_n", *LIVING) + times("debris_n", "inert_cod", "debris")
        if "phosphate" in found:
            found["bound_p"] = times("biomass_p", *LIVING, "debris")
        molar = op.unit_of(self.alkalinity) == "mol/m3"
        found["alkalinity"] = self.alkalinity * Constant("50 g/mol") if molar else self.alkalinity

        temperature = self.warmth(op.site.temperature)
        stream = Stream(self.flow, {k: self.flow * c for k, c in found.items()}, temperature)
        for name in _TOTALS:
            self[name] = stream.concentration(name)
        op.outlet(stream)
