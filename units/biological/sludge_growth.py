"""The steady-state sludge balance of a suspended-growth reactor, and the liquor that it leaves."""

from __future__ import annotations

from ...flowsheet import Expr, Operation, Stream, Unit
from ...flowsheet.components import DENITRIFICATION_OXYGEN, NITRIFICATION_OXYGEN
from ...flowsheet.maths import is_zero, smooth_min, total
from ..sources import METCALF_EDDY
from .kinetics import Kinetics
from .phosphorus.polyphosphate import released

# Biomass in a feed, such as a returned liquor's, is food: the reactor grows its own.
SOLID_FOOD = ("slow_cod", "heterotrophs", "nitrifiers")
FOOD = ("ready_cod", "colloidal_cod", *SOLID_FOOD)
DECAYING = (*SOLID_FOOD, "particulate_bod", "particulate_organic_n", "degradable_vss", "grease")
"""The solid food, in each of the tallies that count it."""
TYPICAL_YIELD = 0.3
"""VSS grown per COD fed, for first estimates."""
_AVAILABLE_N = ("ammonia", "soluble_organic_n", "particulate_organic_n", "bound_n")


class SludgeGrowth:
    """What grows on a feed at a sludge age. Every quantity is a mass per time.

    `substrate` is the biodegradable COD left in the water, and `ammonia` the ammonia N left by
    nitrification, both as concentrations. With `ammonia` None nothing nitrifies.
    """

    source = METCALF_EDDY
    stored: Expr = 0.0
    """Phosphorus taken up beyond what growth needs."""

    def __init__(
        self,
        op: Operation,
        kinetics: Kinetics,
        srt: Expr,
        decay: Expr,
        substrate: Expr,
        ammonia: Expr = None,
        nitrifier_decay: Expr = 0.0,
    ) -> None:
        self.op, self.kinetics, self.feed = op, kinetics, released(op.inlet)
        feed, k, let = self.feed, kinetics, self.let
        self.substrate = feed.flow * substrate
        self.food = let("food", feed.load(*FOOD), "Biodegradable COD fed")
        self.removed = let("cod_removed", self.food - self.substrate, "Biodegradable COD removed")
        op.equation("Food for growth", self.substrate <= self.food)
        self.heterotrophs, self.debris = self.grow(srt, decay)

        holding = self.holding_nutrients(self.heterotrophs + self.debris)
        spare = feed.load(*_AVAILABLE_N) - k.biomass_n * holding
        spare = let("spare_nitrogen", spare, "Nitrogen that heterotrophs leave")
        self.nitrified = self.nitrifiers = 0.0
        self.ammonia = spare if ammonia is None else feed.flow * ammonia
        self.spare_nitrogen = spare if ammonia is None else spare - self.ammonia
        if ammonia is None:
            op.equation("Nitrogen for growth", spare >= 0)
        else:
            op.equation("Nitrogen to nitrify", spare >= self.ammonia)
            # The nitrifiers' own nitrogen comes out of what they would oxidise.
            net_yield = k.nitrifier_yield / (1 + nitrifier_decay * srt)
            if k.given("nitrified_share"):
                nitrifiers = net_yield * k.nitrified_share * feed.load("tkn")
            else:
                nitrifiers = net_yield * (spare - self.ammonia) / (1 + k.biomass_n * net_yield)
            self.nitrifiers = let("nitrifiers_grown", nitrifiers, "Nitrifiers grown")
            nitrified = spare - self.ammonia - k.biomass_n * self.nitrifiers
            self.nitrified = let("nitrogen_oxidised", nitrified, "Nitrogen oxidised")

        biomass = total((self.heterotrophs, self.debris, self.nitrifiers))
        self.biomass = let("biomass_grown", biomass, "Biomass grown, with its debris, as VSS")
        self.vss = let("vss_made", self.biomass + feed.load("inert_vss"), "Volatile solids made")
        self.tss = self.with_ash() + feed.load("inert_vss", "fixed_solids")
        self.phosphate = let(
            "spare_phosphorus",
            feed.load("phosphate", "bound_p") - k.biomass_p * self.holding_nutrients(self.biomass),
            "Phosphorus that growth leaves",
        )
        op.equation("Phosphorus for growth", self.phosphate >= 0)
        self.carbon_oxygen = let(
            "carbon_oxygen",
            self.removed - k.biomass_cod * self.biomass - feed.load("oxygen"),
            "Oxygen demand of the COD",
        )

    def let(self, name: str, load: Expr, meaning: str) -> Expr:
        return self.op.let(name, load, "kg/d", meaning, self.source)

    def grow(self, srt: Expr, decay: Expr) -> tuple[Expr, Expr]:
        """The heterotrophs and their debris, as VSS."""
        k = self.kinetics
        grown = k.heterotroph_yield * self.removed / (1 + decay * srt)
        grown = self.let("heterotrophs_grown", grown, "Heterotrophs grown, as VSS")
        debris = k.debris_fraction * decay * srt * grown
        return grown, self.let("debris_made", debris, "Cell debris made, as VSS")

    def holding_nutrients(self, biomass: Expr) -> Expr:
        """The VSS that the method gives the biomass's nitrogen and phosphorus."""
        return biomass

    def with_ash(self) -> Expr:
        """The biomass as TSS."""
        return self.biomass / self.kinetics.biomass_vss

    def oxygen(self, denitrified: Expr = 0.0) -> Expr:
        """Oxygen to supply, less the credit for `denitrified` nitrogen. Sulfide takes 2 g per g."""
        k = self.kinetics
        terms = [self.carbon_oxygen, self._sulfide_oxygen()]
        if not is_zero(self.nitrified):
            terms.append(k.nitrification_oxygen * self.nitrified)
        if not is_zero(denitrified):
            terms.append(-k.denitrification_oxygen * denitrified)
        return total(terms)

    def _sulfide_oxygen(self) -> Expr:
        sulfide = self.op.inlet.load("sulfide")
        return 0.0 if is_zero(sulfide) else 2 * sulfide

    def alkalinity(self, denitrified: Expr = 0.0) -> Expr:
        """The load of alkalinity that is left before any dosing."""
        k, left = self.kinetics, self.op.inlet.load("alkalinity")
        if not is_zero(self.nitrified):
            left = left - k.nitrification_alkalinity * self.nitrified
        return left if is_zero(denitrified) else left + k.denitrification_alkalinity * denitrified

    def products(self, alkalinity: Expr, denitrified: Expr = 0.0) -> Stream:
        """All that leaves the reactor, before its solids are drawn off. Enters its exchanges."""
        op, k, feed = self.op, self.kinetics, self.feed
        op.adds("Oxygen", oxygen=self.oxygen(denitrified) - self._sulfide_oxygen())
        if not is_zero(self.nitrified):
            # A textbook's rounded coefficient sizes the aeration; the electrons still balance.
            short = (NITRIFICATION_OXYGEN - k.nitrification_oxygen) * self.nitrified
            if not is_zero(denitrified):
                short -= (DENITRIFICATION_OXYGEN - k.denitrification_oxygen) * denitrified
            op.adds("Oxygen that the coefficients leave out", oxygen=short)
        if not is_zero(denitrified):
            op.releases("Nitrogen gas", nitrogen_gas=denitrified)
        living = self.biomass - self.debris
        consumed = ("colloidal_cod", "slow_cod", "soluble_organic_n", "particulate_organic_n")
        return feed.changed(
            **dict.fromkeys((*consumed, "spent_cod", "oxygen", "grease", "sulfide"), 0.0),
            ready_cod=self.substrate,
            soluble_bod=self.substrate / k.bcod_per_bod,
            heterotrophs=k.biomass_cod * self.heterotrophs,
            nitrifiers=0.0 if is_zero(self.nitrifiers) else k.biomass_cod * self.nitrifiers,
            debris=feed.load("debris") + k.biomass_cod * self.debris,
            particulate_bod=(1 - k.debris_fraction) * k.biomass_cod * living / k.bcod_per_bod,
            degradable_vss=living,
            inert_vss=feed.load("inert_vss") + self.debris,
            fixed_solids=self.tss - self.vss,
            ammonia=self.ammonia,
            nitrate=total((feed.load("nitrate"), self.nitrified, -denitrified)),
            bound_n=k.biomass_n * self.holding_nutrients(self.biomass),
            phosphate=self.phosphate,
            bound_p=k.biomass_p * self.holding_nutrients(self.biomass),
            alkalinity=alkalinity,
        )


def spent(stream: Stream) -> Expr:
    """The load of food that an earlier anaerobic step has left, and that another will leave too."""
    left, colloidal = stream.load("spent_cod"), stream.load("colloidal_cod")
    if is_zero(left) or is_zero(colloidal):
        return 0.0
    return smooth_min(left, colloidal, 0.001 * left)


def refuse_starved(op: Operation, field: str) -> None:
    starved = is_zero(op.inlet.load(*FOOD))
    op.refuse(field, starved, "its feed has nothing to grow on; give it a bod or cod")


def warn_if_nitrifying(op: Operation, srt: Expr, net_growth: Expr) -> None:
    """For a reactor that is sized for BOD removal alone."""
    op.warn(
        srt * net_growth >= 1,
        "nitrifiers will grow at a sludge age of {}, so the real oxygen demand will be "
        "higher; set nitrification: true",
        srt,
    )


def draw_waste(
    op: Operation, unit: Unit, made: Expr, thick: Expr, thin: Expr, returned: Expr = 0.0
) -> None:
    """Set a reactor's `waste_flow`: what takes, at `thick`, the solids `made` that its inflow and
    any flow `returned` to it do not carry away at `thin`."""
    unit["waste_flow"] = (made - total((unit.flow, returned)) * thin) / (thick - thin)
    op.equation("Sludge to waste", unit["waste_flow"] >= 1e-5 * unit.flow)
    op.equation("Waste below the inflow", unit["waste_flow"] <= 0.8 * unit.flow)
