"""Activated Sludge Model No. 2d: its constants, its rates and its stoichiometric table."""

from __future__ import annotations

from collections.abc import Mapping

from ....flowsheet import Constant, Expr, Input, Part, Stream
from ....flowsheet.components import BALANCES
from ....flowsheet.maths import is_zero, smooth_max, total
from ...sources import METCALF_EDDY
from .liquor import Liquor
from .table import (
    ALKALINITY,
    AMMONIA,
    CHARGE,
    NITRATE,
    OXYGEN,
    SEED,
    SLOW_COD,
    Closure,
    Composition,
    Process,
    SludgeModel,
    monod,
)

ASM2D = "Henze et al. (1999), at second hand: as coded in QSDsan, WaterTAP and Modelica WasteWater"
CELLS = ("heterotrophs", "storers", "nitrifiers")
INERT = ("inert_cod", "debris")
_PHOSPHATE: Closure = ("phosphorus", {"phosphate": 1.0})
_NUTRIENTS = (AMMONIA, _PHOSPHATE, ALKALINITY)
HYDROXIDE_PER_P, PRECIPITATE_PER_P = 3.45, 4.87
"""Fe(OH)3 that binds a mass of P, and the FePO4 that they become."""
_NITROGEN_AS_COD = {"nitrate": -64 / 14, "nitrogen_gas": -24 / 14}
"""The plant's balances round these, as ASM1 does, which would move the storers by 0.8 %."""
_TRACE = Constant("1e-6 mg/L")
_SEEDING = Constant("5e-6 1/d", "seeding")
"""Storers need both of their stores to grow, so so many heterotrophs become storers with some."""


def _constant(default: str | float, meaning: str) -> Input:
    return Input(default, meaning, ASM2D, positive=True)


def _share(default: float, meaning: str) -> Input:
    return Input(default, meaning, ASM2D, within=(0, 1))


def _theta(at_20: float, at_10: float, of: str) -> Input:
    theta = round((at_20 / at_10) ** (1 / 10), 5)
    return Input(theta, f"Temperature coefficient of {of}", ASM2D, within=(0.5, 2))


class Asm2dMakeup(Part):
    """What ASM2d's fractions hold of nitrogen, phosphorus, solids and BOD."""

    fermentable_n = _share(0.03, "Nitrogen in fermentable COD (i_NSF)")
    slow_n = _share(0.04, "Nitrogen in slow COD (i_NXS)")
    inert_n = _share(0.02, "Nitrogen in inert solids, per COD (i_NXI)")
    biomass_n = _share(0.07, "Nitrogen in biomass, per COD (i_NBM)")
    fermentable_p = _share(0.01, "Phosphorus in fermentable COD (i_PSF)")
    slow_p = _share(0.01, "Phosphorus in slow COD (i_PXS)")
    inert_p = _share(0.01, "Phosphorus in inert solids, per COD (i_PXI)")
    biomass_p = _share(0.02, "Phosphorus in biomass, per COD (i_PBM)")
    solids_per_cod = _constant(0.75, "Suspended solids per slow or inert COD")
    biomass_solids = _constant(0.9, "Suspended solids per COD of biomass")
    stored_cod_solids = _constant(0.6, "Suspended solids per stored COD")
    stored_p_solids = _constant(3.23, "Suspended solids per stored P")
    debris_fraction = _share(0.1, "Share of decayed biomass that stays inert (f_XI)")
    bod_per_cod = Input(
        0.625, "BOD5 per biodegradable COD", f"{METCALF_EDDY}: 1 / 1.6", within=(0, 1)
    )

    def holding(self, element: str) -> dict[str, Expr]:
        """The `n` or the `p` in each organic fraction."""
        kinds = {"fermentable_cod": "fermentable", "slow_cod": "slow"}
        kinds |= dict.fromkeys(INERT, "inert") | dict.fromkeys(CELLS, "biomass")
        return {name: self[f"{kind}_{element}"] for name, kind in kinds.items()}

    def as_stream(self, own: Mapping[str, Expr]) -> dict[str, Expr]:
        """Loads in the model's terms as a stream's, but for their solids and precipitates."""

        def of(*names: str) -> Expr:
            return total(own.get(name, 0.0) for name in names)

        def bound(element: str, *names: str) -> Expr:
            shares = self.holding(element)
            return total(shares[name] * own[name] for name in names if name in own)

        ready, slow = of("fermentable_cod", "acid_cod"), of("slow_cod", "stored_cod")
        degradable = slow + (1 - self.debris_fraction) * of(*CELLS)
        return {name: load for name, load in own.items() if name != "fermentable_cod"} | {
            "ready_cod": ready,
            "slow_cod": slow,
            "heterotrophs": of("heterotrophs", "storers"),
            "soluble_organic_n": bound("n", "fermentable_cod"),
            "particulate_organic_n": bound("n", "slow_cod"),
            "bound_n": bound("n", *INERT, *CELLS),
            "soluble_organic_p": bound("p", "fermentable_cod"),
            "bound_p": bound("p", "slow_cod", *INERT, *CELLS),
            "soluble_bod": self.bod_per_cod * ready,
            "particulate_bod": self.bod_per_cod * degradable,
        }

    def cell_solids(self, own: Mapping[str, Expr]) -> Expr:
        cells = total(own.get(name, 0.0) for name in CELLS)
        return self.biomass_solids * cells + self.stored_cod_solids * own.get("stored_cod", 0.0)

    def mineral_solids(self, own: Mapping[str, Expr]) -> Expr:
        masses = {"stored_p": self.stored_p_solids, "hydroxide_p": PRECIPITATE_PER_P}
        masses |= {"free_hydroxide": 1.0}
        return total(mass * own[name] for name, mass in masses.items() if name in own)


class Asm2d(Asm2dMakeup, SludgeModel):
    """The constants of Activated Sludge Model No. 2d, at 20 degC. Biomass is counted as COD."""

    title, source, reference_temperature = "ASM2d", ASM2D, Constant("20 degC")
    contents = {
        "fermentable_cod": ("Fermentable COD (S_F)", "2 mg/L"),
        "acid_cod": ("Fatty acids, as COD (S_A)", "2 mg/L"),
        "slow_cod": ("Slowly biodegradable COD (X_S)", "50 mg/L"),
        "heterotrophs": ("Ordinary heterotrophs, as COD (X_H)", "1000 mg/L"),
        "storers": ("Phosphate-storing organisms, as COD (X_PAO)", "200 mg/L"),
        "stored_p": ("Their polyphosphate, as P (X_PP)", "40 mg/L"),
        "stored_cod": ("Their stored carbon, as COD (X_PHA)", "10 mg/L"),
        "nitrifiers": ("Nitrifiers, as COD (X_AUT)", "100 mg/L"),
        "oxygen": ("Dissolved oxygen (S_O2)", "1 mg/L"),
        "nitrate": ("Nitrate and nitrite, as N (S_NO3)", "5 mg/L"),
        "ammonia": ("Ammonia and ammonium, as N (S_NH4)", "5 mg/L"),
        "phosphate": ("Orthophosphate, as P (S_PO4)", "5 mg/L"),
        "alkalinity": ("Alkalinity, as CaCO3 (S_ALK)", "200 mg/L"),
        "free_hydroxide": ("Ferric hydroxide (X_MeOH)", "50 mg/L"),
        "hydroxide_p": ("Ferric phosphate, as P (X_MeP)", "10 mg/L"),
    }
    either_way = ("ammonia", "phosphate", "alkalinity")

    hydrolysis = _constant("3 1/d", "Greatest rate of hydrolysis, per heterotrophs (k_h)")
    hydrolysis_theta = _theta(3, 2, "hydrolysis")
    hydrolysis_half_saturation = _constant(0.1, "Slow COD per heterotrophs that halves it (K_X)")
    anoxic_hydrolysis = _share(0.6, "Anoxic over aerobic hydrolysis rate (eta_NO3)")
    anaerobic_hydrolysis = _share(0.4, "Anaerobic over aerobic hydrolysis rate (eta_fe)")

    growth = _constant("6 1/d", "Greatest growth rate of heterotrophs (mu_H)")
    growth_theta = _theta(6, 3, "heterotroph growth")
    fermentation = _constant("3 1/d", "Greatest rate of fermentation (q_fe)")
    fermentation_theta = _theta(3, 1.5, "fermentation")
    decay = Input("0.4 1/d", "Decay rate of heterotrophs (b_H)", ASM2D)
    decay_theta = _theta(0.4, 0.2, "heterotroph decay")
    anoxic_growth = _share(0.8, "Anoxic over aerobic growth rate (eta_NO3)")
    heterotroph_yield = Input(0.625, "Heterotrophs grown per COD (Y_H)", ASM2D, within=(0.01, 0.99))
    half_saturation = _constant("4 mg/L", "Ready COD that halves its uptake (K_F, K_fe and K_A)")
    oxygen_switch = _constant("0.2 mg/L", "Oxygen that halves aerobic rates (K_O2)")
    nitrate_switch = _constant("0.5 mg/L", "Nitrate N that halves anoxic rates (K_NO3)")
    nutrient_switch = _constant("0.05 mg/L", "Ammonia N that halves heterotroph growth (K_NH4)")
    phosphate_switch = _constant("0.01 mg/L", "Phosphate P that halves all growth (K_P)")
    alkalinity_switch = _constant("5 mg/L", "Alkalinity, as CaCO3, that halves their rates (K_ALK)")

    carbon_storage = _constant("3 1/d", "Greatest rate at which storers take up acids (q_PHA)")
    carbon_storage_theta = _theta(3, 2, "that uptake")
    phosphate_storage = _constant("1.5 1/d", "Greatest rate at which they store P (q_PP)")
    phosphate_storage_theta = _theta(1.5, 1, "that storage")
    storer_growth = _constant("1 1/d", "Greatest growth rate of storers (mu_PAO)")
    storer_growth_theta = _theta(1, 0.67, "their growth")
    storer_decay = Input("0.2 1/d", "Decay rate of storers and their stores (b_PAO)", ASM2D)
    storer_decay_theta = _theta(0.2, 0.1, "their decay")
    anoxic_storage = _share(0.6, "Their anoxic over their aerobic rates (eta_NO3)")
    storer_yield = Input(0.625, "Storers grown per stored COD (Y_PAO)", ASM2D, within=(0.01, 0.99))
    release_yield = _constant(0.4, "P released per COD stored (Y_PO4)")
    storage_cost = _constant(0.2, "Stored COD used per P stored (Y_PHA)")
    storage_half_saturation = _constant("0.2 mg/L", "Phosphate P that halves storage (K_PS)")
    store_switch = _constant(0.01, "A store, per storers, that halves its use (K_PP and K_PHA)")
    most_stored = _constant(0.34, "Most P stored, per storers (K_MAX)")
    room_switch = _constant(0.02, "Room for P, per storers, that halves storage (K_IPP)")

    nitrifier_growth = _constant("1 1/d", "Greatest growth rate of nitrifiers (mu_AUT)")
    nitrifier_growth_theta = _theta(1, 0.35, "nitrifier growth")
    nitrifier_decay = Input("0.15 1/d", "Decay rate of nitrifiers (b_AUT)", ASM2D)
    nitrifier_decay_theta = _theta(0.15, 0.05, "nitrifier decay")
    ammonia_half_saturation = _constant("1 mg/L", "Ammonia N that halves nitrifier growth (K_NH4)")
    oxygen_half_saturation = _constant("0.5 mg/L", "Oxygen that halves nitrifier growth (K_O2)")
    alkalinity_half_saturation = _constant("25 mg/L", "Alkalinity, as CaCO3, that does (K_ALK)")
    nitrifier_yield = Input(0.24, "Nitrifiers grown per N oxidised (Y_A)", ASM2D, within=(0.01, 1))

    precipitation = _constant("1 m3/g/d", "Rate at which hydroxide binds phosphate (k_PRE)")
    redissolution = _constant("0.6 1/d", "Rate at which that dissolves again (k_RED)")

    def composition(self) -> Composition:
        cod = dict.fromkeys(("fermentable_cod", "acid_cod", "storers", "stored_cod"), 1.0)
        minerals = dict.fromkeys(("phosphate", "stored_p", "hydroxide_p"), 1.0)
        return {
            "cod": {**BALANCES["cod"], **_NITROGEN_AS_COD, **cod},
            "nitrogen": {**BALANCES["nitrogen"], **self.holding("n")},
            "phosphorus": minerals | self.holding("p"),
            "charge": CHARGE | {"acid_cod": -1 / 64, "phosphate": -1.5 / 31, "stored_p": -1 / 31},
        }

    def table(self) -> dict[str, Process]:
        """The 21 processes, with the three of hydrolysis as one; and the seeding of storers."""

        def process(uses: str, changes: Mapping[str, Expr], *closes: Closure) -> Process:
            return Process(tuple(uses.split()), changes, (*closes, *_NUTRIENTS))

        def breathing(name: str, food: str, changes: Mapping[str, Expr]) -> dict[str, Process]:
            return {
                f"aerobic_{name}": process(f"{food} oxygen", changes, OXYGEN),
                f"anoxic_{name}": process(f"{food} nitrate", changes, NITRATE),
            }

        def growth(name: str, cells: str, food: str, gained: Expr) -> dict[str, Process]:
            return breathing(name, food, {cells: 1.0, food: -1 / gained})

        def decay(cells: str) -> Process:
            return process(cells, {cells: -1.0, "inert_cod": self.debris_fraction}, SLOW_COD)

        stored = {"acid_cod": -1.0, "stored_cod": 1.0, "stored_p": -self.release_yield}
        nitrify = {"nitrifiers": 1.0, "nitrate": 1 / self.nitrifier_yield}
        seed = {"heterotrophs": -1.1, "storers": 1.0, "stored_cod": 0.1, "stored_p": 0.2}
        bound = {"free_hydroxide": -HYDROXIDE_PER_P, "hydroxide_p": 1.0}
        return {
            "hydrolysis": process("slow_cod", {"slow_cod": -1.0, "fermentable_cod": 1.0}),
            **growth("growth", "heterotrophs", "fermentable_cod", self.heterotroph_yield),
            **growth("growth_on_acids", "heterotrophs", "acid_cod", self.heterotroph_yield),
            "fermentation": process("fermentable_cod", {"fermentable_cod": -1.0, "acid_cod": 1.0}),
            "heterotroph_decay": decay("heterotrophs"),
            "carbon_storage": process("acid_cod stored_p", stored),
            **breathing(
                "storage", "stored_cod", {"stored_p": 1.0, "stored_cod": -self.storage_cost}
            ),
            **growth("storer_growth", "storers", "stored_cod", self.storer_yield),
            "storer_decay": decay("storers"),
            "phosphate_release": process("stored_p", {"stored_p": -1.0}),
            "carbon_release": process("stored_cod", {"stored_cod": -1.0, "acid_cod": 1.0}),
            "nitrifier_growth": process("oxygen", nitrify, OXYGEN),
            "nitrifier_decay": decay("nitrifiers"),
            "precipitation": process("free_hydroxide", bound),
            "redissolution": process("hydroxide_p", {name: -each for name, each in bound.items()}),
            "seeding": process("heterotrophs", seed),
        }

    def rates(self, held: Mapping[str, Expr]) -> tuple[dict[str, Expr], Expr]:
        def of(name: str) -> Expr:
            return held.get(name, 0.0)

        def switch(name: str, value: Expr, meaning: str) -> Expr:
            return self.op.let(name, value, "", meaning, ASM2D)

        aerobic, nitrate = monod(of("oxygen"), self.oxygen_switch), of("nitrate")
        aerobic = switch("aerobic", aerobic, "Share of the activity that is aerobic")
        anoxic = (1 - aerobic) * monod(nitrate, self.nitrate_switch)
        anoxic = switch("anoxic", anoxic, "Share that is anoxic")
        anaerobic = switch("anaerobic", 1 - aerobic - anoxic, "Share that is anaerobic")
        buffered = monod(of("alkalinity"), self.alkalinity_switch)
        buffered = switch("buffered", buffered, "Share that the alkalinity allows")
        phosphate = monod(of("phosphate"), self.phosphate_switch)
        nourished = monod(of("ammonia"), self.nutrient_switch) * phosphate * buffered
        nourished = switch("nourished", nourished, "Share that the nutrients allow")

        active, storers = of("heterotrophs") + SEED, of("storers") + _TRACE
        fermentable, acids = of("fermentable_cod"), of("acid_cod")
        sugars, sour = monod(fermentable, self.half_saturation), monod(acids, self.half_saturation)
        per_ready = self.warm("growth") * nourished * active / (fermentable + acids + _TRACE)
        per_ready = self.op.let("uptake", per_ready, "1/d", "Growth per ready COD, at the most")
        breakup = aerobic + self.anoxic_hydrolysis * anoxic + self.anaerobic_hydrolysis * anaerobic
        breakup *= active / (self.hydrolysis_half_saturation * active + of("slow_cod"))
        breakup = self.warm("hydrolysis") * breakup
        breakup = self.op.let("breakup", breakup, "1/d", "Rate constant of hydrolysis", ASM2D)

        fuelled = monod(of("stored_cod"), self.store_switch * storers) * storers
        fuelled = self.op.let("fuelled", fuelled, "mg/L", "Storers with carbon to use", ASM2D)
        # Past a full store the model's rate changes sign, and then has a pole.
        room = smooth_max(self.most_stored - of("stored_p") / storers, 0, 1e-3)
        room = switch("room", room, "Room for P, per storers")
        storing = monod(of("phosphate"), self.storage_half_saturation) * buffered * fuelled
        storing *= self.warm("phosphate_storage") * monod(room, self.room_switch)
        charged = monod(of("stored_p"), self.store_switch * storers) * storers
        dying = self.warm("storer_decay") * buffered

        nitrifying = monod(of("oxygen"), self.oxygen_half_saturation) * phosphate
        nitrifying *= monod(of("ammonia"), self.ammonia_half_saturation)
        alkaline = monod(of("alkalinity"), self.alkalinity_half_saturation)
        breathing = {
            "growth": (per_ready * sugars * fermentable, self.anoxic_growth),
            "growth_on_acids": (per_ready * sour * acids, self.anoxic_growth),
            "storage": (storing, self.anoxic_storage),
            "storer_growth": (
                self.warm("storer_growth") * nourished * fuelled,
                self.anoxic_storage,
            ),
        }
        return {
            "hydrolysis": breakup * of("slow_cod"),
            **{f"aerobic_{name}": rate * aerobic for name, (rate, _) in breathing.items()},
            **{f"anoxic_{name}": rate * less * anoxic for name, (rate, less) in breathing.items()},
            "fermentation": self.warm("fermentation") * anaerobic * sugars * buffered * active,
            "heterotroph_decay": self.warm("decay") * of("heterotrophs"),
            "carbon_storage": self.warm("carbon_storage") * sour * buffered * charged,
            "storer_decay": dying * of("storers"),
            "phosphate_release": dying * of("stored_p"),
            "carbon_release": dying * of("stored_cod"),
            "nitrifier_growth": (
                self.warm("nitrifier_growth") * nitrifying * alkaline * (of("nitrifiers") + SEED)
            ),
            "nitrifier_decay": self.warm("nitrifier_decay") * of("nitrifiers"),
            "precipitation": self.precipitation * of("phosphate") * of("free_hydroxide"),
            "redissolution": self.redissolution * alkaline * PRECIPITATE_PER_P * of("hydroxide_p"),
            "seeding": _SEEDING * nourished * of("heterotrophs"),
        }, breakup

    def fed(self, feed: Stream) -> dict[str, Expr]:
        """The model's fractions have a fixed make-up, so what a feed's organic matter holds of N
        and P beyond that is counted as ammonia and phosphate."""
        own = dict(feed.loads) | {
            "fermentable_cod": feed.load("ready_cod") - feed.load("acid_cod"),
            "slow_cod": feed.load("slow_cod", "colloidal_cod") - feed.load("stored_cod"),
            "heterotrophs": feed.load("heterotrophs") - feed.load("storers"),
        }
        forms = {
            "n": ("ammonia", "soluble_organic_n", "particulate_organic_n", "bound_n"),
            "p": ("phosphate", "soluble_organic_p", "bound_p"),
        }
        for element, (free, *organic) in forms.items():
            shares = self.holding(element).items()
            bound = total(share * own[name] for name, share in shares if name in own)
            own[free] = feed.load(free, *organic) - bound
        return own

    def products(self, liquor: Liquor) -> dict[str, Expr]:
        """Solids that are fed keep their own mass, as in ASM1."""
        feed, fed, own = liquor.op.inlet, liquor.fed, liquor.leaving()
        rounded = total(
            (BALANCES["cod"][n] - w) * liquor.made(n) for n, w in _NITROGEN_AS_COD.items()
        )
        if not is_zero(rounded):
            liquor.op.adds("Rounding of nitrogen's oxygen equivalents", cod=rounded)
        own["inert_cod"] = liquor.carried("inert_cod", liquor.made("inert_cod"))
        own["debris"] = liquor.carried("debris")
        caught = self.solids_per_cod * total((liquor.decayed(), feed.load("colloidal_cod")))
        slow = feed.load("degradable_vss") - self.cell_solids(fed) + caught
        inert = self.solids_per_cod * liquor.made("inert_cod")
        fixed = liquor.carried("fixed_solids", -self.mineral_solids(fed))
        bound = liquor.carried("mineral_p", -feed.load("hydroxide_p"))
        return self.as_stream(own) | {
            "degradable_vss": liquor.unhydrolysed("vss", slow) + self.cell_solids(own),
            "inert_vss": liquor.carried("inert_vss", inert),
            "fixed_solids": total((fixed, self.mineral_solids(own))),
            "mineral_p": total((bound, own.get("hydroxide_p", 0.0))),
        }
