"""What fixed-film reactors share: the sludge that a film sheds, and the tanks that settle it."""

from __future__ import annotations

from typing import Any

from ...flowsheet import (
    Constant,
    Decision,
    Design,
    Expr,
    Input,
    Operation,
    Output,
    Part,
    Size,
    Unit,
    Uses,
)
from ...flowsheet.maths import is_zero, smooth_max, smooth_min
from ..biological.kinetics import Kinetics
from ..biological.peak_load import PeakLoad
from ..biological.sludge_growth import FOOD, TYPICAL_YIELD, SludgeGrowth, draw_waste, refuse_starved
from ..equipment.alkali import Alkali
from ..equipment.nutrients import Nutrients
from ..equipment.pump import Pump
from ..equipment.settler import CLARIFIER, buy_clarifiers
from ..equipment.staff import pay_operators
from ..ranges import SEWAGE_REACTOR, solids_up_to, warn_of_few_rules

_CORNER = Constant("0.2 mg/L")


class FilmKinetics(Kinetics):
    """Yields and make-up of a film, as VSS. The reactor's own method gives its rates."""

    growth: Any = None
    growth_theta: Any = None
    half_saturation: Any = None
    half_saturation_theta: Any = None
    nitrifier_growth: Any = None
    nitrifier_growth_theta: Any = None
    oxygen_half_saturation: Any = None

    ammonia_half_saturation = Input(
        "0.3 mg/L", "Ammonia N that halves the nitrification of a short peak", positive=True
    )


class HumusTanks(Part):
    """Clarifiers for the solids that a film sheds. No sludge is returned."""

    curves = (CLARIFIER,)

    effluent_tss = Input("20 mg/L", "Solids in the overflow", usual=("10 mg/L", "40 mg/L"))
    sludge_tss = Input("15000 mg/L", "Solids in the sludge", within=("2000 mg/L", "80000 mg/L"))
    count = Input(2, "Number of clarifiers", positive=True, integer=True)
    area = Size("m2", "Clarifier area", positive=True, headline=True)
    pump = Uses(Pump, "Sludge pumps", head="10 m", efficiency="40 %")

    diameter = Output("m", "Diameter of each clarifier, if round")
    overflow_rate = Output("m/d", "Overflow rate", max="24 m/d", in_peak=(None, "48.8 m/d"))

    def design(self, design: Design) -> None:
        self.diameter = buy_clarifiers(design, self.area, self.count)

    def settle(self, flow: Expr, sludge: Expr) -> None:
        self.overflow_rate = flow / self.area
        self.op.start(self.area, flow / Constant("20 m/d"))
        self.pump.lift(sludge)


class FilmReactor(Unit):
    """A film with its clarifier. Its method gives the BOD left; a sludge balance gives the rest."""

    outlets = ("outlet", "waste")
    holds_contents = True
    feed_ranges = SEWAGE_REACTOR | solids_up_to("400 mg/L", "2000 mg/L", "the media clog")

    ammonia = Decision(
        "mg/L",
        "Ammonia N that nitrification leaves",
        max="5 mg/L",
        start="2 mg/L",
        positive=True,
    )

    nitrification: Any
    film_age: Any
    least_bod: Any
    solids_bod = Input(0.4, "BOD5 of the solids that leave, per TSS", within=(0, 1.5))
    coliform_removal = Input("1 log", "Faecal coliforms removed")

    kinetics = Uses(FilmKinetics, "Biological constants")
    clarifier = Uses(HumusTanks, "The secondary clarifiers")
    alkali = Uses(Alkali, "Alkali dosing")
    nutrients = Uses(Nutrients, "Nitrogen and phosphorus dosing")

    bod_removal = Output("%", "BOD removed, with the clarifier", headline=True, within=(None, 1))
    nitrified = Output("mg/L", "Nitrogen oxidised, per volume of inflow")
    sludge_production = Output("kg/d", "Solids made, as TSS")
    waste_flow = Output("m3/d", "Waste sludge")

    def has_part(self, name: str) -> bool:
        return name != "alkali" or self.nitrification

    def design(self, design: Design) -> None:
        warn_of_few_rules(design)

    @property
    def usable_ammonia(self) -> Expr:
        """Nitrifiers leave a trace, so that there is some even in a feed that is short of it."""
        return self.ammonia - Constant("0.005 mg/L")

    def feed(self, op: Operation) -> None:
        refuse_starved(op, "film_age")
        self.nutrients.dose(TYPICAL_YIELD * op.inlet.load(*FOOD))

    def grow(self, op: Operation, passing: Expr) -> SludgeGrowth:
        """`passing` is the share of the BOD that the method leaves, with that of the solids."""
        k, fed = self.kinetics, op.inlet.concentration("bod")
        left = op.let("bod_left", passing * fed, "mg/L", "BOD left by the method")
        soluble = left - self.solids_bod * self.clarifier.effluent_tss
        soluble = smooth_min(smooth_max(soluble, self.least_bod, _CORNER) / fed, 0.9, 0.001)
        self.dissolved = op.let("dissolved", soluble, "%", "Share of the BOD left in solution")
        left = self.dissolved * op.inlet.concentration(*FOOD)
        nitrifiers = (self.ammonia, k.corrected("nitrifier_decay")) if self.nitrification else ()
        sludge = SludgeGrowth(op, k, self.film_age, k.corrected("decay"), left, *nitrifiers)
        self.nutrients.stop_at_need(sludge.spare_nitrogen, sludge.phosphate)
        self.sludge_production = sludge.tss
        if self.nitrification:
            self.nitrified = sludge.nitrified / self.flow
        return sludge

    def finish(self, op: Operation, sludge: SludgeGrowth, denitrified: Expr = 0.0) -> None:
        """Dose, settle and waste."""
        alkalinity, made = sludge.alkalinity(denitrified), self.sludge_production
        if not is_zero(sludge.nitrified):
            alkalinity = self.alkali.make_up(self.flow, alkalinity)
        products = sludge.products(alkalinity, denitrified).changed(
            soluble_bod=self.dissolved * op.inlet.load("bod"),
            particulate_bod=self.solids_bod * made,
        )
        tanks = self.clarifier
        clear = smooth_min(tanks.effluent_tss, 0.8 * made / self.flow, 0.01 * _CORNER)
        clear = op.let("clear", clear, "mg/L", "Solids that escape")
        draw_waste(op, self, made, tanks.sludge_tss, clear)
        tanks.settle(self.flow, self.waste_flow)
        wasted = self.waste_flow * tanks.sludge_tss / made
        effluent, waste = products.separate(self.waste_flow / self.flow, wasted)
        self.bod_removal = 1 - effluent.concentration("bod") / op.inlet.concentration("bod")
        op.outlet(effluent)
        op.outlet(waste, "waste")
        pay_operators(op, self.flow)

    def pass_peak(self, op: Operation, water: Expr) -> PeakLoad:
        """The film stays as it was, in that volume of `water`. Ammonia breaks through."""
        op.keep("waste_flow")
        self.clarifier.settle(self.flow, self.waste_flow)
        peak = PeakLoad(op, self.kinetics, water)
        op.pass_on("nh4_n", "tkn", "no3_n", "tn", "tss")
        op.outlet(peak.effluent(op.outlets["outlet"]))
        return peak
