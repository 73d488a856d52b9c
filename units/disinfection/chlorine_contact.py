"""Chlorine, to a free or a combined residual, sized by CT."""

from __future__ import annotations

from ...flowsheet import (
    ASSUMED,
    Constant,
    Decision,
    Design,
    Expr,
    Input,
    Operation,
    Option,
    Output,
    Size,
    Uses,
)
from ...flowsheet.components import DENITRIFICATION_OXYGEN, NITRIFICATION_OXYGEN
from ...flowsheet.contract.passage import CHLORINE, COLIFORMS, COUNT, Hygiene
from ...flowsheet.maths import is_zero, total
from ..equipment.dosing import Bisulfite, Hypochlorite
from ..equipment.staff import Labour, pay_operators
from ..ranges import WARM_AT_MOST, solids_up_to
from ..shared_curves import CONCRETE_TANK
from ..sources import TIDYWATER
from .coliforms import COLLINS, after_chlorine
from .credits import Disinfection, chlorine_credits

# Three Cl2 turn two ammonia N into nitrogen gas.
_BREAKPOINT = 3 * 70.9 / (2 * 14.007)
# Four turn one sulfide into sulfate.
_PER_SULFIDE = 4 * 70.9 / 32.06


class ChlorineContact(Disinfection):
    """Hypochlorite and a baffled tank, with dechlorination where a discharge limits chlorine.

    A free residual earns log credits by CT. It lies beyond the breakpoint, so any ammonia is first
    oxidised and paid for. A combined one only kills coliforms. `auto` takes a combined one in
    treated sewage, unless the case asks for log removal or counts on the breakpoint.
    """

    type_name = "chlorine_contact"
    main_fields = ("demand", "baffling", "form")
    curves = (CONCRETE_TANK,)
    table_ends = {"virus": 4, "giardia": 3}
    feed_ranges = WARM_AT_MOST | solids_up_to("30 mg/L", "100 mg/L", "solids shield the organisms")

    hypochlorite = Uses(Hypochlorite, "The hypochlorite and its feed")
    demand = Input(
        "mg/L",
        "Chlorine that the water takes, apart from its ammonia and sulfide",
        f"{ASSUMED}: 1 mg/L, with a tenth of the soluble COD and of the solids",
    )
    form = Option("auto", "The form of the residual", ("auto", "free", "combined"))
    least_combined = Input("0.5 mg/L", "Least combined residual")
    count = Input(1, "Number of tanks", positive=True, integer=True)
    longest_time = Input("3 h", "Longest detention worth building, at the largest flow")
    ph = Input(7.5, "pH, within the range of the tables", within=(6, 9))
    baffling = Input(0.7, "Baffling factor: T10 over detention", within=(0, 1), positive=True)
    labour = Labour(1)
    residual = Decision(
        "mg/L",
        "Residual at the end of the tank",
        min="0.2 mg/L",
        max="3 mg/L",
        start="1 mg/L",
        headline=True,
    )
    volume = Size("m3", "Volume of all tanks", headline=True)
    dose = Output("mg/L", "Chlorine dose")
    detention = Output("min", "Detention time", min="5 min")
    ct = Output("mg min/L", "Residual times T10", headline=True)

    bisulfite = Uses(Bisulfite, "Dechlorination, where a discharge limits chlorine")
    left = Decision("mg/L", "Residual after dechlorination", start="0.01 mg/L")

    def has_part(self, name: str) -> bool:
        scope = self._scope
        limited = scope.limited(CHLORINE) and CHLORINE not in scope.contaminants
        return name != "bisulfite" or limited or self.given("left")

    def design(self, design: Design) -> None:
        design.occupy(self.volume / Constant("3 m", "depth, assumed"))
        design.buy("Contact tank", CONCRETE_TANK, self.volume / self.count, self.count)

    def operate(self, op: Operation) -> None:
        op.start(self.volume, self.flow * Constant("15 min"))
        self.detention = self.volume / self.flow
        op.at_fullest("Detention no longer than is of use", self.detention, "<=", self.longest_time)
        self.ct = self.residual * self.baffling * self.detention
        self.taken_at_once(op, "1 mg/L")
        ammonia = self._combine(op) if self._is_combined(op) else self._break_point(op)
        inorganic = total((_BREAKPOINT * ammonia, _PER_SULFIDE * op.inlet.load("sulfide")))
        self.dose = self.residual + self.demand + inorganic / self.flow
        op.warn(
            self.dose >= Constant("25 mg/L"),
            "ammonia and other demand take the dose to {}; nitrify the water first, or use UV",
            self.dose,
        )
        pay_operators(op, self.flow)
        kept = op.inlet.load("ammonia") if is_zero(ammonia) else 0.0
        water = op.inlet.changed(ammonia=kept, sulfide=0.0)
        water = self.hypochlorite.dose(water, self.dose * self.flow)
        if self.has_part("bisulfite"):
            op.equation("Chlorine to remove", self.left <= self.residual)
            removed = (self.residual - self.left) * self.flow
            water = self.bisulfite.dose(water, self.bisulfite.ratio * removed)
        op.outlet(water)

    def _is_combined(self, op: Operation) -> bool:
        if self.form != "auto":
            return self.form == "combined"
        sewage = not (is_zero(op.inlet.load("ammonia")) or is_zero(op.inlet.load("bod")))
        # A limit on nitrogen may be counting on the breakpoint, unless the aim is plainly another.
        for_nitrogen = op.limited("nh4_n", "tkn", "tn") and not (
            op.to_standard or op.limited(COLIFORMS, CHLORINE)
        )
        return sewage and not (for_nitrogen or op.limited("log_removal") or self.given("ct"))

    def _combine(self, op: Operation) -> Expr:
        """Chloramines leave the ammonia in the water. Gives the load of it that is oxidised."""
        self.earn(op, dict.fromkeys(self.table_ends, 0.0), "none for a combined residual")
        op.require("Least combined residual", self.residual >= self.least_combined)
        op.warn(
            5 * op.inlet.concentration("ammonia") <= self.residual,
            "the water has too little ammonia to combine with {} of chlorine, so part of it is "
            "free, and the dose may be higher; confirm it by a test",
            self.residual,
        )
        return 0.0

    def _break_point(self, op: Operation) -> Expr:
        credits = chlorine_credits(self.ct, op.temperature, self.residual, self.ph)
        self.earn(op, credits, f"US EPA and Smith et al. (1995), {TIDYWATER}")
        if not is_zero(ammonia := op.inlet.load("ammonia")):
            # The chlorine enters the COD balance as the electrons that it takes.
            op.adds("Chlorine", cod=(DENITRIFICATION_OXYGEN - NITRIFICATION_OXYGEN) * ammonia)
            op.releases("Breakpoint", nitrogen_gas=ammonia)
        return ammonia

    def disinfect(self, op: Operation, arriving: Hygiene) -> Hygiene:
        alive = after_chlorine(super().disinfect(op, arriving).coliforms, self.ct)
        alive = op.let("survivors", alive, COUNT, "Faecal coliforms after contact", COLLINS)
        return Hygiene(alive, self.left if self.has_part("bisulfite") else self.residual)
