"""An influent, typed as the fractions of an activated sludge model."""

from __future__ import annotations

from typing import ClassVar

from ...flowsheet import Constant, Expr, Input, Operation, Output, Stream, Uses
from ...flowsheet.components import COMPONENTS, MEASURES
from ...flowsheet.contract.feed import Feed
from ...flowsheet.contract.fields import Field
from ...flowsheet.maths import is_zero, total
from ..biological.asm.asm1 import Makeup
from ..biological.asm.asm2d import INERT, Asm2d, Asm2dMakeup
from ..biological.asm.table import LIVING

_TOTALS = ("cod", "bod", "tss", "tkn")
_SHARED = {"S_I": "inert_soluble_cod", "X_I": "inert_cod", "X_S": "slow_cod", "S_ALK": "alkalinity"}


class FractionFeed(Feed):
    """Water that enters the plant, as a model's fractions."""

    symbols: ClassVar[dict[str, str]]
    """The model's own name for each of its fractions."""
    fractions: ClassVar[dict[str, str]]
    undiluted = ("alkalinity", "oxygen", "nitrate")

    flow = Input("m3/d", "Flow", required=True, positive=True)
    alkalinity = Input(
        "mg/L", "Alkalinity, as CaCO3 or in mol/m3 (S_ALK)", required=True, also="mol/m3"
    )

    @classmethod
    def declare(cls, contaminants: tuple[str, ...]) -> dict[str, Field]:
        fields = super().declare(contaminants)
        named = cls.fractions | {name: name for name in contaminants}
        fields |= {name: Input("mg/L", meaning) for name, meaning in named.items()}
        return fields | {name: Output("mg/L", MEASURES[name][0]) for name in _TOTALS}

    def components(self, typed: dict[str, Expr]) -> dict[str, Expr]:
        """The concentrations of a stream, from those of the fractions."""
        raise NotImplementedError

    @classmethod
    def fractions_of(cls, water: Stream) -> dict[str, Expr]:
        """The reverse, as near as the model's fixed make-up allows."""
        found = {name: water.concentration(name) for name in (*cls.fractions, "alkalinity")}
        return found | {"slow_cod": water.concentration("slow_cod", "colloidal_cod")}

    def operate(self, op: Operation) -> None:
        names = filter(self.given, (*self.fractions, *op.contaminants))
        found = self.components({name: self[name] for name in names})
        molar = op.unit_of(self.alkalinity) == "mol/m3"
        found["alkalinity"] = self.alkalinity * Constant("50 g/mol") if molar else self.alkalinity

        temperature = self.warmth(op.site.temperature)
        loads = {name: self.flow * each for name, each in found.items() if not is_zero(each)}
        stream = Stream(self.flow, loads, temperature)
        for name in _TOTALS:
            self[name] = stream.concentration(name)
        op.outlet(stream)


class Asm1Influent(FractionFeed):
    """Water that enters the plant, as ASM1's fractions. What is not listed is absent."""

    type_name = "asm1_influent"
    main_fields = ("ready_cod", "slow_cod", "inert_cod", "inert_soluble_cod", "ammonia")
    symbols = _SHARED | {
        **{"S_S": "ready_cod", "X_BH": "heterotrophs", "X_BA": "nitrifiers", "X_P": "debris"},
        **{"S_O": "oxygen", "S_NO": "nitrate", "S_NH": "ammonia"},
        **{"S_ND": "soluble_organic_n", "X_ND": "particulate_organic_n"},
    }
    fractions = {
        name: COMPONENTS[name]
        for name in (
            *("inert_soluble_cod", "ready_cod", "inert_cod", "slow_cod", *LIVING, "debris"),
            *("oxygen", "nitrate", "ammonia", "soluble_organic_n", "particulate_organic_n"),
            *("inert_soluble_n", "phosphate", "fixed_solids"),
        )
    }
    makeup = Uses(Makeup, "What the COD fractions hold")

    def components(self, typed: dict[str, Expr]) -> dict[str, Expr]:
        def times(ratio: str, *names: str) -> Expr:
            present = [typed[name] for name in names if name in typed]
            return self.makeup[ratio] * total(present) if present else 0.0

        found = typed | self.makeup.bod(typed)
        found["degradable_vss"] = times("solids_per_cod", "slow_cod", *LIVING)
        found["inert_vss"] = times("solids_per_cod", "inert_cod", "debris")
        found["bound_n"] = times("biomass_n", *LIVING) + times("debris_n", "inert_cod", "debris")
        if "phosphate" in found:
            found["bound_p"] = times("biomass_p", *LIVING, "debris")
        return found


class Asm2dInfluent(FractionFeed):
    """Water that enters the plant, as ASM2d's fractions. What is not listed is absent."""

    type_name = "asm2d_influent"
    main_fields = ("fermentable_cod", "acid_cod", "slow_cod", "inert_cod", "ammonia", "phosphate")
    symbols = _SHARED | {
        **{"S_F": "fermentable_cod", "S_A": "acid_cod", "X_H": "heterotrophs"},
        **{"X_PAO": "storers", "X_PP": "stored_p", "X_PHA": "stored_cod", "X_AUT": "nitrifiers"},
        **{"S_O2": "oxygen", "S_NO3": "nitrate", "S_NH4": "ammonia", "S_PO4": "phosphate"},
        **{"X_MeOH": "free_hydroxide"},
    }
    fractions = {
        name: COMPONENTS[name] for name in ("inert_soluble_cod", "inert_cod", "fixed_solids")
    }
    fractions |= {n: words for n, (words, _) in Asm2d.contents.items() if n != "alkalinity"}
    makeup = Uses(Asm2dMakeup, "What the COD fractions hold")
    inert_soluble_n_share = Input(0.01, "Nitrogen in soluble inert COD (i_NSI)", Asm2d.source)

    @classmethod
    def fractions_of(cls, water: Stream) -> dict[str, Expr]:
        fermentable = water.concentration("ready_cod") - water.concentration("acid_cod")
        return super().fractions_of(water) | {"fermentable_cod": fermentable}

    def components(self, typed: dict[str, Expr]) -> dict[str, Expr]:
        makeup, of = self.makeup, typed.get
        return makeup.as_stream(typed) | {
            "inert_soluble_n": self.inert_soluble_n_share * of("inert_soluble_cod", 0.0),
            "mineral_p": of("hydroxide_p", 0.0),
            "degradable_vss": makeup.solids_per_cod * of("slow_cod", 0.0)
            + makeup.cell_solids(typed),
            "inert_vss": makeup.solids_per_cod * total(of(name, 0.0) for name in INERT),
            "fixed_solids": total((of("fixed_solids", 0.0), makeup.mineral_solids(typed))),
        }
