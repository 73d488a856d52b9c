"""Sludge or other residue that is paid to be taken away."""

from __future__ import annotations

from ...flowsheet import Constant, Input, Operation, Option, Output, Unit
from ...flowsheet.contract.passage import Digested
from ...flowsheet.maths import is_zero, smooth_max
from ..properties import WATER_DENSITY

_LAND = "EXPOsan, after the National Biosolids Data Project: 68.5 USD per wet tonne"
_CAKE_SOLIDS = 0.2
_VECTORS = "40 CFR 503.33(b)(1), as a textbook tabulates it"
_PATHOGENS = "40 CFR 503, appendix B, as Wyoming's rules, ch. 15, copy it"
_TRACE = Constant("1e-9 mg/L")


class Disposal(Unit):
    """Sludge that leaves the plant, paid for by the tonne and, if given, by the cubic metre.

    The price is per tonne of dry solids, and so includes thickening and dewatering elsewhere.
    With `basis: wet` it is per tonne of the stream as it arrives. Sludge for `route: land` must
    be digested or limed as 40 CFR 503 asks for class B. Under a standard, so must any digested.
    """

    type_name = "disposal"
    main_fields = ("price", "basis", "route")
    outlets = ()
    holds_contents = True

    route = Option("unstated", "Where it goes", ("unstated", "land", "landfill"))
    least_reduction = Input("38 %", "Least share of its volatile solids destroyed", _VECTORS)
    most_degradable = Input(
        "20 %",
        "Share of them that may still be degradable, in a sludge that falls short of that",
        "assumed: it would lose 15 to 17 % in the bench tests of 40 CFR 503.33(b)(2) and (3)",
    )
    least_solids = Input("15 %", "Least dry solids that a landfill takes, by the wet tonne")
    basis = Option("dry", "Whether the price is per dry or per wet tonne", ("dry", "wet"))
    price = Input("USD/t", "Price per tonne", f"{_LAND}, taken at an assumed 20 % solids if dry")
    volume_price = Input("USD/m3", "Price per volume, on top of the price per tonne")
    solids = Output("kg/d", "Dry solids", headline=True)
    tss = Output("mg/L", "Solids concentration")
    reduction = Output("%", "Volatile solids destroyed since it was raw", within=(None, None))
    degradable = Output("%", "Share of its volatile solids that is still degradable")
    stability = Output("%", "Volatile solids destroyed, or as good by the bench test")
    digestion = Output("%", "Time digested, over that which class B needs", within=(0, None))
    digested = Output("", "Whether all of it has been digested or limed: 1 or 0")

    def operate(self, op: Operation) -> None:
        self.solids = op.inlet.load("tss")
        self.tss = self.solids / self.flow
        dry = self.basis == "dry"
        op.default("price", op.dollars("68.5 USD/t") / (_CAKE_SOLIDS if dry else 1))
        if dry:
            op.spend("disposal", "Dry solids", self.solids, "kg/d", self.price)
        else:
            op.spend("disposal", "Wet sludge", self.flow * WATER_DENSITY, "t/d", self.price)
        if self.route == "landfill" and not dry:
            least = self.least_solids * WATER_DENSITY
            op.require("Dry enough for a landfill", self.tss >= least, unit="mg/L")
        if self.given("volume_price"):
            op.spend("disposal", "Volume", self.flow, "m3/d", self.volume_price)
        elif dry:
            op.warn(
                self.tss <= Constant("1000 mg/L"),
                "it takes {} of nearly clear water, which a price per dry tonne lets go free; "
                "give it a volume_price",
                self.flow,
            )

    def stabilise(self, op: Operation, arriving: Digested | None) -> Digested | None:
        asked = self.route == "land" or self.given("least_reduction")
        if is_zero(volatile := op.inlet.load("vss")):
            return None
        if asked:
            op.read("least_reduction")
            self.digested = float(bool(arriving and not arriving.blended))
            op.rule("All of it digested", self.digested >= 1, _PATHOGENS)
        if arriving and arriving.limed:
            return None
        if arriving and (asked or (op.to_standard and self.route == "unstated")):
            self.reduction, self.digestion = 1 - arriving.left, arriving.time
            trace = _TRACE * op.inlet.flow
            self.degradable = (op.inlet.load("degradable_vss") + trace) / (volatile + trace)
            if self.given("least_reduction") and not self.given("most_degradable"):
                self.stability = self.reduction
            else:
                by_test = self.least_reduction * self.most_degradable / self.degradable
                self.stability = smooth_max(self.reduction, by_test, 2e-4)
            op.rule("Volatile solids destroyed", self.stability >= self.least_reduction, "")
            op.rule("Time digested", self.digestion >= 1, _PATHOGENS)
        return None
