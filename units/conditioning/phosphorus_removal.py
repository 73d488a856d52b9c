"""Phosphate precipitated with a salt of iron or aluminium."""

from __future__ import annotations

from ...flowsheet import (
    Constant,
    Decision,
    Expr,
    Input,
    Operation,
    Option,
    Output,
    Stream,
    Unit,
    Uses,
)
from ...flowsheet.maths import largest, log, smooth_max
from ..chemistry import PHOSPHORUS
from ..equipment.alkali import Alkali
from ..equipment.dosing import MetalSalt
from ..ranges import PUMPED, WARM_AT_MOST
from ..sources import METCALF_EDDY_5

_CACO3 = Constant("50.04 g/mol", "equivalent weight of CaCO3")
# Fe1.6(H2PO4)(OH)3.8 weighs 251 g/mol, which is this much more than its iron does as hydroxide.
_BOUND_PHOSPHATE = Constant("80 g/mol", "mass that a phosphate adds to the hydroxide")
_MG_PER_L = Constant("1 mg/L")


class PhosphorusRemoval(Unit):
    """Ferric or alum, dosed in line. The phosphate becomes solids, for the next unit to take out.

    The lower the phosphate left, the more metal each part of it takes. Dosed `into_reactor`, it
    also takes what the next unit frees from organic solids, and goes by what leaves that unit.
    """

    type_name = "phosphorus_removal"
    feed_ranges = WARM_AT_MOST | PUMPED

    into_reactor = Option(False, "Whether it works in the reactor that follows it")
    left = Decision(
        "%", "Share of the phosphate left in solution", start="20 %", min="0.1 %", max="100 %"
    )
    least_ratio = Input(1.6, "Least metal per phosphorus removed, by moles", METCALF_EDDY_5)
    ratio_slope = Input(
        1,
        "Rise of that ratio as the phosphate left falls by a factor of e, from 1 at 1 mg/L",
        f"fitted to figure 6-13 (for iron) of {METCALF_EDDY_5}",
    )

    standby = Input("%", "Least share of the feed's phosphorus that it is built to take")

    salt = Uses(MetalSalt, "The metal salt", default="ferric")
    alkali = Uses(Alkali, "Alkali dosing", residual="50 mg/L")

    phosphate = Output(
        "mg/L", "Phosphate P left in solution", min="0.02 mg/L", in_peak=(None, None), headline=True
    )
    molar_ratio = Output("", "Metal per phosphorus removed, by moles")
    dose = Output("mg/L", "Salt dosed")
    sludge = Output("kg/d", "Solids made")
    alkalinity_used = Output("mg/L", "Alkalinity used, as CaCO3")

    def ride_out(self, op: Operation) -> None:
        """The dose is paced to the load."""
        op.keep("left")
        self.operate(op)

    def look_ahead(self, op: Operation, onward: Stream) -> None:
        if self.into_reactor:
            op.equation(
                "Phosphate after the reactor", self.phosphate == onward.concentration("phosphate")
            )

    def _within_capacity(self, phosphorus: Expr) -> Expr:
        """In time the dose is paced to the load, as far as the feed pumps go."""
        salt = self.salt
        most = salt.capacity * salt.strength / (self.molar_ratio * salt.per_metal) * PHOSPHORUS
        return largest(self.left, 1 - most / phosphorus)

    def operate(self, op: Operation) -> None:
        feed, salt = op.inlet, self.salt
        forms = ("phosphate", "bound_p") if self.into_reactor else ("phosphate",)
        if self.into_reactor and not op.in_peak:
            self.phosphate = op.unknown("after", "mg/L", "Phosphate P after the reactor", _MG_PER_L)
            op.start(self.left, 0.5)
        elif self.into_reactor and op.ran_before:
            self.phosphate = op.before.read("phosphate")
        else:
            self.phosphate = self.left * feed.concentration("phosphate")
        depth = -log((self.phosphate / _MG_PER_L) ** 2 + 1e-6) / 2
        self.molar_ratio = smooth_max(1 + self.ratio_slope * depth, self.least_ratio, 0.05)
        left = self._within_capacity(feed.load(*forms)) if op.in_time else self.left
        removed = op.let("removed", (1 - left) * feed.load(*forms), "kg/d", "P removed")
        moles = removed / PHOSPHORUS
        self.dose = self.molar_ratio * moles * salt.per_metal / self.flow
        salt.feed(self.dose * self.flow)
        if self.given("standby") and not op.in_peak:
            reserve = (
                self.standby * feed.load("tp") / PHOSPHORUS * self.least_ratio * salt.per_metal
            )
            op.require("Feed on standby", salt.capacity >= reserve / salt.strength)
        self.sludge = moles * (self.molar_ratio * salt.hydroxide + _BOUND_PHOSPHATE)
        # Each metal ion takes three hydroxides, but for the one that a phosphate stands in for.
        self.alkalinity_used = moles * (3 * self.molar_ratio - 1) * _CACO3 / self.flow
        alkalinity = feed.load("alkalinity") - self.alkalinity_used * self.flow
        op.outlet(
            feed.changed(
                **{form: left * feed.load(form) for form in forms},
                mineral_p=feed.load("mineral_p") + removed,
                fixed_solids=feed.load("fixed_solids") + self.sludge,
                metal_floc=feed.load("metal_floc") + moles * self.molar_ratio * salt.hydroxide,
                alkalinity=self.alkali.make_up(self.flow, alkalinity),
            )
        )
