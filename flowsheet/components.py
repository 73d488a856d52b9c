"""What a stream carries, what a laboratory measures in it, and what is conserved.

COD, BOD, solids, nitrogen and phosphorus are separate tallies, so no component has a fixed
make-up: each unit uses its own textbook's ratios, and any laboratory's values come back whole.
"""

from __future__ import annotations

from collections.abc import Mapping

SOLUBLE = {
    "ready_cod": "Readily biodegradable COD (ASM1 S_S)",
    "acid_cod": "That part of it which is fatty acids (ASM2d S_A)",
    "colloidal_cod": "Slowly biodegradable COD that passes a filter",
    "spent_cod": "That part of it which a pond or an anaerobic reactor has left over",
    "inert_soluble_cod": "Soluble inert COD (S_I)",
    "soluble_bod": "BOD5 that passes a filter",
    "oxygen": "Dissolved oxygen (S_O)",
    "ammonia": "Ammonia and ammonium, as N (S_NH)",
    "nitrate": "Nitrate and nitrite, as N (S_NO)",
    "soluble_organic_n": "Soluble biodegradable organic N (S_ND)",
    "inert_soluble_n": "Soluble inert organic N",
    "phosphate": "Orthophosphate, as P",
    "soluble_organic_p": "P in the ready COD",
    "alkalinity": "Alkalinity, as CaCO3 (S_ALK)",
    "sulfide": "Sulfide, as S",
    "dissolved_solids": "Dissolved solids",
}
PARTICULATE = {
    "slow_cod": "Particulate biodegradable COD (X_S)",
    "stored_cod": "That part of it which cells have stored (ASM2d X_PHA)",
    "inert_cod": "Particulate inert COD (X_I)",
    "heterotrophs": "Heterotrophic biomass, as COD (X_BH)",
    "storers": "That part of it which stores phosphate (ASM2d X_PAO)",
    "nitrifiers": "Nitrifying biomass, as COD (X_BA)",
    "debris": "Cell debris, as COD (X_P)",
    "particulate_bod": "BOD5 of the solids",
    "particulate_organic_n": "Particulate biodegradable organic N (X_ND)",
    "bound_n": "N in biomass, debris and inert solids",
    "bound_p": "P in organic solids",
    "mineral_p": "P in precipitates",
    "stored_p": "P that living cells store as polyphosphate, whose mass is in the fixed solids",
    "degradable_vss": "Mass of slow COD and living biomass",
    "inert_vss": "Mass of inert COD and debris",
    "fixed_solids": "Inorganic suspended solids",
    "metal_floc": "Hydroxide floc of a coagulant, which is part of the fixed solids",
    "free_hydroxide": "Ferric hydroxide that can still bind phosphate (ASM2d X_MeOH)",
    "hydroxide_p": "That part of the P in precipitates which it has bound (in ASM2d X_MeP)",
    "grease": "Fat, oil and grease, whose COD is part of the COD fractions",
}
COMPONENTS = SOLUBLE | PARTICULATE

_SOLUBLE_COD = ("ready_cod", "colloidal_cod", "inert_soluble_cod")
_COD = (*_SOLUBLE_COD, "slow_cod", "inert_cod", "heterotrophs", "nitrifiers", "debris")
_VSS = ("degradable_vss", "inert_vss")
_TKN = ("ammonia", "soluble_organic_n", "inert_soluble_n", "particulate_organic_n", "bound_n")
_TP = ("phosphate", "soluble_organic_p", "bound_p", "mineral_p", "stored_p")

# Each laboratory measure: its name in words, and the components that add up to it.
MEASURES: dict[str, tuple[str, tuple[str, ...]]] = {
    "bod": ("BOD5", ("soluble_bod", "particulate_bod")),
    "sbod": ("Soluble BOD5", ("soluble_bod",)),
    "cod": ("COD", _COD),
    "scod": ("Soluble COD", _SOLUBLE_COD),
    "tss": ("Total suspended solids", (*_VSS, "fixed_solids")),
    "vss": ("Volatile suspended solids", _VSS),
    "tkn": ("Total Kjeldahl nitrogen", _TKN),
    "nh4_n": ("Ammonia nitrogen", ("ammonia",)),
    "no3_n": ("Nitrate nitrogen", ("nitrate",)),
    "tn": ("Total nitrogen", (*_TKN, "nitrate")),
    "tp": ("Total phosphorus", _TP),
    "po4_p": ("Orthophosphate phosphorus", ("phosphate",)),
    "alkalinity": ("Alkalinity as CaCO3", ("alkalinity",)),
    "grease": ("Fat, oil and grease", ("grease",)),
    "sulfide": ("Sulfide", ("sulfide",)),
    "tds": ("Total dissolved solids", ("dissolved_solids",)),
}


def parts_of(name: str) -> tuple[str, ...]:
    """The components that add up to a measure. Anything else is its own only part."""
    return MEASURES[name][1] if name in MEASURES else (name,)


# Oxygen that turns 1 g of ammonia N into nitrate, and that 1 g of nitrate N gives back as N2.
NITRIFICATION_OXYGEN = 4.57
DENITRIFICATION_OXYGEN = 2.86
DENITRIFICATION_ALKALINITY = 3.57
"""CaCO3 that 1 g of nitrate N gives as it is reduced."""
N2O_PER_NITROGEN = 44 / 28

# What each component, or gas, counts for in each balance. COD is a balance of electrons, with
# ammonia as its zero, so oxygen, nitrate and nitrogen gas count against it.
BALANCES: dict[str, Mapping[str, float]] = {
    "water": {},
    "cod": {
        **dict.fromkeys(_COD, 1.0),
        "oxygen": -1.0,
        "nitrate": -NITRIFICATION_OXYGEN,
        "nitrogen_gas": DENITRIFICATION_OXYGEN - NITRIFICATION_OXYGEN,
    },
    "nitrogen": dict.fromkeys((*_TKN, "nitrate", "nitrogen_gas"), 1.0),
    "phosphorus": dict.fromkeys(_TP, 1.0),
}
