"""Activated Sludge Model No. 1: its constants, its rates and its stoichiometric table."""

from __future__ import annotations

from collections.abc import Mapping

from ....flowsheet import ASSUMED, Constant, Expr, Input, Part, Stream
from ....flowsheet.components import COMPONENTS
from ....flowsheet.maths import is_zero, total
from ...sources import METCALF_EDDY, METCALF_EDDY_5
from .liquor import Liquor
from .table import (
    ALKALINITY,
    AMMONIA,
    LIVING,
    NITRATE,
    OXYGEN,
    SEED,
    SLOW_COD,
    Closure,
    Process,
    SludgeModel,
    monod,
)

BSM1 = "IWA Benchmark Simulation Model No. 1, as coded in bsm2-python 0.0.16"
_STARTS = {
    "ready_cod": "2 mg/L",
    "slow_cod": "50 mg/L",
    "heterotrophs": "1000 mg/L",
    "nitrifiers": "100 mg/L",
    "oxygen": "1 mg/L",
    "nitrate": "5 mg/L",
    "ammonia": "5 mg/L",
    "soluble_organic_n": "1 mg/L",
    "particulate_organic_n": "5 mg/L",
}
_ORGANIC_N = ("nitrogen", {"particulate_organic_n": 1.0})
_READY_COD = ("cod", {"ready_cod": 1.0})
_SOLUBLE_N = ("nitrogen", {"soluble_organic_n": 1.0})


def _constant(default: str | float, meaning: str) -> Input:
    return Input(default, meaning, BSM1, positive=True)


def _share(default: float, meaning: str) -> Input:
    return Input(default, meaning, BSM1, within=(0, 1))


def _theta(at_15: float, at_10: float, of: str) -> Input:
    source = f"{at_15} at 15 degC and {at_10} at 10 degC, as in bsm2-python 0.0.16"
    theta = round((at_15 / at_10) ** (1 / 5), 5)
    return Input(theta, f"Temperature coefficient of {of}", source, within=(0.5, 2))


class Makeup(Part):
    """What ASM1's COD fractions hold of nitrogen, phosphorus, solids and BOD."""

    biomass_n = _share(0.08, "Nitrogen in biomass, per COD (i_XB)")
    debris_n = _share(0.06, "Nitrogen in debris and inert solids, per COD (i_XP)")
    debris_fraction = _share(0.08, "Share of decayed biomass that stays as debris (f_P)")
    biomass_p = Input(
        0.0106,
        "Phosphorus in biomass and debris, per COD",
        f"{METCALF_EDDY_5}: 0.015 per VSS",
        within=(0, 1),
    )
    solids_per_cod = _constant(0.75, "Suspended solids per particulate COD")
    bod_per_cod = Input(
        0.625, "BOD5 per biodegradable COD", f"{METCALF_EDDY}: 1 / 1.6", within=(0, 1)
    )

    def bod(self, cod: Mapping[str, Expr]) -> dict[str, Expr]:
        """The BOD tallies of some COD fractions."""
        living = total(cod.get(name, 0.0) for name in LIVING)
        solids = cod.get("slow_cod", 0.0) + (1 - self.debris_fraction) * living
        return {
            "soluble_bod": self.bod_per_cod * cod.get("ready_cod", 0.0),
            "particulate_bod": self.bod_per_cod * solids,
        }


class Asm1(Makeup, SludgeModel):
    """The constants of Activated Sludge Model No. 1, at 15 degC. Biomass is counted as COD."""

    title, source, reference_temperature = "ASM1", BSM1, Constant("15 degC")
    contents = {name: (COMPONENTS[name], start) for name, start in _STARTS.items()}

    growth = _constant("4 1/d", "Greatest growth rate of heterotrophs (mu_H)")
    growth_theta = _theta(4, 3, "heterotroph growth")
    decay = Input("0.3 1/d", "Decay rate of heterotrophs (b_H)", BSM1)
    decay_theta = _theta(0.3, 0.2, "heterotroph decay")
    half_saturation = _constant("10 mg/L", "Ready COD that halves heterotroph growth (K_S)")
    oxygen_switch = _constant("0.2 mg/L", "Oxygen that halves aerobic heterotroph growth (K_OH)")
    nitrate_switch = _constant("0.5 mg/L", "Nitrate N that halves anoxic growth (K_NO)")
    nutrient_switch = Input(
        "0.001 mg/L",
        "Ammonia N at which heterotrophs take half their nitrogen from nitrate",
        f"{ASSUMED}: a trace, where ASM1 has none and lets ammonia fall below zero",
        positive=True,
    )
    anoxic_growth = _share(0.8, "Anoxic over aerobic growth rate (eta_g)")
    heterotroph_yield = Input(0.67, "Heterotrophs grown per COD (Y_H)", BSM1, within=(0.01, 0.99))

    hydrolysis = _constant("3 1/d", "Greatest rate of hydrolysis, per heterotrophs (k_h)")
    hydrolysis_theta = _theta(3, 2.5, "hydrolysis")
    hydrolysis_half_saturation = _constant(0.1, "Slow COD per heterotrophs that halves it (K_X)")
    anoxic_hydrolysis = _share(0.8, "Anoxic over aerobic hydrolysis rate (eta_h)")
    ammonification = _constant("0.05 m3/g/d", "Rate of ammonification, per heterotrophs (k_a)")
    ammonification_theta = _theta(0.05, 0.04, "ammonification")

    nitrifier_growth = _constant("0.5 1/d", "Greatest growth rate of nitrifiers (mu_A)")
    nitrifier_growth_theta = _theta(0.5, 0.3, "nitrifier growth")
    nitrifier_decay = Input("0.05 1/d", "Decay rate of nitrifiers (b_A)", BSM1)
    nitrifier_decay_theta = _theta(0.05, 0.03, "nitrifier decay")
    ammonia_half_saturation = _constant("1 mg/L", "Ammonia N that halves nitrifier growth (K_NH)")
    oxygen_half_saturation = _constant("0.4 mg/L", "Oxygen that halves nitrifier growth (K_OA)")
    nitrifier_yield = Input(0.24, "Nitrifiers grown per N oxidised (Y_A)", BSM1, within=(0.01, 1))

    def table(self) -> dict[str, Process]:
        """The eight processes of Henze et al. (1987), and one by which cells that are short of
        ammonia make it from nitrate. `bound_n` is the N of biomass and debris."""
        cells = {"heterotrophs": 1.0, "bound_n": self.biomass_n}
        growth = cells | {"ready_cod": -1 / self.heterotroph_yield}
        nitrify = {"nitrifiers": 1.0, "bound_n": self.biomass_n}
        nitrify["nitrate"] = 1 / self.nitrifier_yield
        debris = self.debris_fraction
        remains = {"debris": debris, "bound_n": debris * self.debris_n - self.biomass_n}
        aerobic, anoxic = (AMMONIA, OXYGEN, ALKALINITY), (AMMONIA, NITRATE, ALKALINITY)

        def takes(name: str, more: Mapping[str, Expr], *closes: Closure) -> Process:
            return Process((name,), {name: -1.0, **more}, closes)

        return {
            "aerobic_growth": Process(("ready_cod", "oxygen", "ammonia"), growth, aerobic),
            "anoxic_growth": Process(("ready_cod", "nitrate", "ammonia"), growth, anoxic),
            "nitrifier_growth": Process(("oxygen", "ammonia"), nitrify, aerobic),
            "heterotroph_decay": takes("heterotrophs", remains, SLOW_COD, _ORGANIC_N),
            "nitrifier_decay": takes("nitrifiers", remains, SLOW_COD, _ORGANIC_N),
            "ammonification": takes("soluble_organic_n", {}, AMMONIA, ALKALINITY),
            "hydrolysis": takes("slow_cod", {}, _READY_COD),
            "nitrogen_hydrolysis": takes("particulate_organic_n", {}, _SOLUBLE_N),
            "nitrate_assimilation": Process(
                ("nitrate", "ready_cod"), {"nitrate": -1.0}, (AMMONIA, _READY_COD, ALKALINITY)
            ),
        }

    def rates(self, held: Mapping[str, Expr]) -> tuple[dict[str, Expr], Expr]:
        def of(name: str) -> Expr:
            return held.get(name, 0.0)

        let, active = self.op.let, of("heterotrophs") + SEED
        aerobic = monod(of("oxygen"), self.oxygen_switch)
        nitrate = monod(of("nitrate"), self.nitrate_switch)
        anoxic = (1 - aerobic) * nitrate
        fed = self.warm("growth") * monod(of("ready_cod"), self.half_saturation) * active
        fed = let("unchecked_growth", fed, "mg/L/d", "Growth with oxygen and nitrogen to spare")
        on_ammonia = monod(of("ammonia"), self.nutrient_switch)
        on_nitrate = (1 - on_ammonia) * nitrate
        growth, breathing = fed * (on_ammonia + on_nitrate), self.anoxic_growth * anoxic
        nitrifying = monod(of("ammonia"), self.ammonia_half_saturation)
        nitrifying *= monod(of("oxygen"), self.oxygen_half_saturation) * self.warm(
            "nitrifier_growth"
        )
        surface = active / (self.hydrolysis_half_saturation * active + of("slow_cod"))
        breakup = self.warm("hydrolysis") * surface * (aerobic + self.anoxic_hydrolysis * anoxic)
        breakup = let("breakup", breakup, "1/d", "Rate constant of hydrolysis", BSM1)
        return {
            "aerobic_growth": growth * aerobic,
            "anoxic_growth": growth * breathing,
            "nitrifier_growth": nitrifying * (of("nitrifiers") + SEED),
            "heterotroph_decay": self.warm("decay") * of("heterotrophs"),
            "nitrifier_decay": self.warm("nitrifier_decay") * of("nitrifiers"),
            "ammonification": self.warm("ammonification") * of("soluble_organic_n") * active,
            "hydrolysis": breakup * of("slow_cod"),
            "nitrogen_hydrolysis": breakup * of("particulate_organic_n"),
            "nitrate_assimilation": self.biomass_n * fed * on_nitrate * (aerobic + breathing),
        }, breakup

    def fed(self, feed: Stream) -> dict[str, Expr]:
        # Floc catches colloids at once, so they join the slow COD.
        return dict(feed.changed(slow_cod=feed.load("slow_cod", "colloidal_cod")).loads)

    def products(self, liquor: Liquor) -> dict[str, Expr]:
        """With the tallies that ASM1 leaves out kept in step."""
        op, feed, loads = liquor.op, liquor.op.inlet, liquor.leaving()
        for name in ("debris", "bound_n", "alkalinity"):
            loads[name] = liquor.carried(name, liquor.made(name))
        living = total(loads.get(name, 0.0) for name in LIVING)
        decayed = liquor.decayed()

        # What a tally holds beyond the cells' share is in the slow COD, and dissolves with it.
        caught = total((decayed, feed.load("colloidal_cod")))
        slow = feed.load("degradable_vss") + self.solids_per_cod * (caught - feed.load(*LIVING))
        loads["degradable_vss"] = liquor.unhydrolysed("vss", slow) + self.solids_per_cod * living
        loads["inert_vss"] = liquor.carried(
            "inert_vss", self.solids_per_cod * liquor.made("debris")
        )
        if not is_zero(whole := feed.load("phosphate", "bound_p")):
            slow = feed.load("bound_p") + self.biomass_p * (decayed - feed.load(*LIVING, "debris"))
            cells = self.biomass_p * (living + loads["debris"])
            loads["bound_p"] = liquor.unhydrolysed("p", slow) + cells
            left = liquor.carried("phosphorus", whole) - loads["bound_p"]
            loads["phosphate"] = op.let("phosphate", left, "kg/d", "Phosphate that is left")
            op.equation("Phosphorus for growth", loads["phosphate"] >= 0)
        return loads | self.bod(loads)
