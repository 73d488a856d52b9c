"""The sludge balance of a complete-mix anaerobic digester."""

from __future__ import annotations

from ...flowsheet import Expr, Input, Output, Part, Stream
from ...flowsheet.components import DENITRIFICATION_OXYGEN
from ...flowsheet.maths import Constant, is_zero, smooth_max, smooth_min, sqrt
from ..biological.phosphorus.polyphosphate import released
from ..chemistry import EQUIVALENT, NITROGEN
from ..properties import KELVIN
from ..separation.concentrating import TRACE
from ..sources import EKAMA, MCGILL

METHANE = Constant("16.043 g/mol", "molar mass of methane")
METHANE_PER_COD = 16.043 / 63.998
_MESOPHILIC = Constant("35 degC")
_FITTED = f"fitted to 50 % of the solids digested in 10 d and 66 % in 30 d, in {MCGILL}"


class Digestion(Part):
    """First-order hydrolysis of the degradable solids, then growth on what has dissolved.

    Inert solids and cell debris pass through, so primary sludge digests further than old biomass.
    """

    hydrolysis = Input("0.175 1/d", "Hydrolysis rate at 35 degC", _FITTED, positive=True)
    theta = Input(1.05, "Temperature coefficient of hydrolysis", within=(0.5, 2))
    debris_fraction = Input(0.214, "Share of digested cells that stays", _FITTED, within=(0, 1))
    conversion = Input("90 %", "Most of the dissolved degradable COD that is used", MCGILL)
    growth = Input("0.35 1/d", "Greatest growth rate of methanogens at 35 degC", positive=True)
    growth_theta = Input(1.07, "Temperature coefficient of that, below 35 degC", within=(0.5, 2))
    half_saturation = Input("160 mg/L", "COD that halves their growth", positive=True)
    safety_factor = Input(1.5, "Least detention, over that at washout", within=(1, None))
    anaerobe_yield = Input(0.08, "Anaerobes grown per COD used, as VSS", MCGILL, within=(0, 0.5))
    decay = Input("0.03 1/d", "Decay rate of anaerobes", MCGILL)
    biomass_cod = Input(1.42, "COD of anaerobes, per VSS", MCGILL, positive=True)
    biomass_n = Input(0.12, "Nitrogen in anaerobes, per VSS", MCGILL, within=(0, 1))
    biomass_p = Input(0.02, "Phosphorus in anaerobes, per VSS", MCGILL, within=(0, 1))
    bcod_per_bod = Input(1.6, "Biodegradable COD per BOD5", within=(1, None))
    refixed = Input(
        "35 %",
        "Share of the stored phosphorus that precipitates again; more with iron or hard water",
        f"what its own magnesium and calcium can bind, from {EKAMA}",
    )

    hydrolysed = Output("%", "Share of the degradable solids that dissolves")
    cod_used = Output("kg/d", "COD used")
    anaerobes = Output("kg/d", "Anaerobes grown, as VSS")

    def digest(self, hrt: Expr, temperature: Expr) -> tuple[Stream, Expr]:
        """The digested sludge, and the COD that leaves as methane."""
        op, feed = self.op, self.op.inlet
        if "stored_p" in feed.loads:
            feed = released(feed, refixed=self.refixed)
        rate = self.hydrolysis * self.theta ** ((temperature - _MESOPHILIC) / KELVIN)
        self.hydrolysed = rate * hrt / (1 + rate * hrt)
        gone, stays, trace = self.hydrolysed, 1 - self.hydrolysed, TRACE * feed.flow

        cells = feed.load("heterotrophs", "nitrifiers")
        degradable = cells + feed.load("slow_cod")
        debris = op.let("debris", self.debris_fraction * gone * cells, "kg/d", "Debris, as COD")
        dissolved = op.let("dissolved", gone * degradable - debris, "kg/d", "COD that dissolves")
        food = dissolved + feed.load("ready_cod", "colloidal_cod")
        self.cod_used = self._converted(hrt, temperature, (food + trace) / feed.flow) * food
        self.anaerobes = self.anaerobe_yield * self.cod_used / (1 + self.decay * hrt)
        grown = self.biomass_cod * self.anaerobes

        # Cells give up their N, and all organic solids their P, in step with their COD.
        nitrogen = feed.load("bound_n") * (gone * cells - debris)
        nitrogen /= cells + feed.load("debris") + trace
        phosphorus = feed.load("bound_p") * dissolved
        phosphorus /= degradable + feed.load("inert_cod", "debris") + trace
        nitrogen -= self.biomass_n * self.anaerobes
        phosphorus -= self.biomass_p * self.anaerobes
        freed = nitrogen + gone * feed.load("particulate_organic_n")
        freed = op.let("ammonia_freed", freed + feed.load("soluble_organic_n"), "kg/d", "N freed")
        op.require("Nitrogen for the anaerobes", -freed <= feed.load("ammonia"), unit="kg/d")
        op.require("Phosphorus for the anaerobes", -phosphorus <= feed.load("phosphate"))

        nitrate = feed.load("nitrate")
        if not is_zero(nitrate):
            op.releases("Nitrogen gas", nitrogen_gas=nitrate)
        methane = self.cod_used - grown - DENITRIFICATION_OXYGEN * nitrate - feed.load("oxygen")
        op.equation("COD to make methane of", methane >= 0)
        debris_vss = feed.load("degradable_vss") * debris / (degradable + trace)
        digested = feed.changed(
            **dict.fromkeys(("colloidal_cod", "soluble_organic_n", "nitrate", "oxygen"), 0.0),
            **{
                name: stays * feed.load(name)
                for name in ("slow_cod", "nitrifiers", "particulate_organic_n", "grease")
                if name in feed.loads
            },
            ready_cod=food - self.cod_used,
            soluble_bod=(food - self.cod_used) / self.bcod_per_bod,
            heterotrophs=stays * feed.load("heterotrophs") + grown,
            debris=feed.load("debris") + debris,
            particulate_bod=stays * feed.load("particulate_bod") + grown / self.bcod_per_bod,
            degradable_vss=stays * feed.load("degradable_vss") + self.anaerobes,
            inert_vss=feed.load("inert_vss") + debris_vss,
            ammonia=feed.load("ammonia") + freed,
            bound_n=feed.load("bound_n") - nitrogen,
            phosphate=feed.load("phosphate") + phosphorus,
            bound_p=feed.load("bound_p") - phosphorus,
            alkalinity=feed.load("alkalinity") + (freed + nitrate) * EQUIVALENT / NITROGEN,
        )
        return Stream(feed.flow, digested.loads, temperature), methane

    def _converted(self, hrt: Expr, temperature: Expr, food: Expr) -> Expr:
        """The share of the dissolved food that methanogens use in a stirred tank, by Monod."""
        op, colder = self.op, smooth_min((temperature - _MESOPHILIC) / KELVIN, 0, 0.01)
        net = self.growth * self.growth_theta**colder - self.decay
        margin = op.let("washout_margin", hrt * net, "", "Detention, over that at washout")
        op.require("Methanogens above washout", margin >= self.safety_factor)
        left = self.half_saturation * (1 + self.decay * hrt) / smooth_max(margin - 1, 0, 0.01)
        left = op.let("cod_left", left, "mg/L", "Least COD that keeps them growing")
        within_reach = 1 - left / sqrt(left**2 + food**2)
        return smooth_min(self.conversion, within_reach, 0.002 * within_reach)
