"""Aerobic digestion of sludge."""

from __future__ import annotations

from ...flowsheet import (
    Constant,
    Decision,
    Design,
    Input,
    Operation,
    Output,
    Size,
    Stream,
    Unit,
    Uses,
)
from ...flowsheet.components import NITRIFICATION_OXYGEN
from ...flowsheet.contract.passage import Digested
from ...flowsheet.maths import is_zero, smooth_min, total
from ...flowsheet.week import rescheduled
from ..conditioning.lime_stabilisation import refuse_limed
from ..equipment.aeration import Aeration, Basin
from ..equipment.alkali import Alkali
from ..equipment.staff import Labour, pay_operators
from ..properties import at_temperature
from ..ranges import BACTERIA, solids_up_to
from ..shared_curves import CONCRETE_TANK
from ..sources import METCALF_EDDY
from .phosphorus.polyphosphate import released
from .sludge_growth import DECAYING, SOLID_FOOD

RULE = "40 CFR part 257, appendix II: 40 d at 20 degC and 60 d at 15 degC"
WISCONSIN = "Wisconsin Administrative Code NR 110.26(6)"

_DISSOLVED_FOOD = ("ready_cod", "colloidal_cod")
# CaCO3 that 1 g of organic N gives as it becomes ammonia. Nitrifying it takes twice as much.
_ALKALINITY_PER_N = 3.57
_TRACE = Constant("1e-6 mg/L")


class AerobicDigester(Unit):
    """An aerated tank in which a sludge's degradable solids decay, and their nitrogen nitrifies.

    With `supernatant` connected it is decanted, and so holds a thicker sludge in a smaller tank.
    It runs all week, whatever days it is fed on.
    """

    type_name = "aerobic_digester"
    main_fields = ("depth", "count")
    holds_contents = True
    outlets = ("outlet", "supernatant")
    optional_ports = ("supernatant",)
    curves = (CONCRETE_TANK,)
    feed_ranges = BACTERIA | solids_up_to(
        "40000 mg/L", "80000 mg/L", "air cannot mix it", "3000 mg/L"
    )

    volume = Size("m3", "Liquid volume", positive=True, headline=True)
    srt = Decision("d", "Time that the solids stay", start="50 d", positive=True, headline=True)

    least_srt = Input("40 d", "Least time for the solids at 20 degC and above", RULE)
    cold_theta = Input(1.0845, "Rise of that time per degree below 20 degC", RULE, within=(1, 2))
    decay = Input("0.12 1/d", "Decay rate of degradable solids at 20 degC", METCALF_EDDY)
    decay_theta = Input(1.04, "Its temperature coefficient", METCALF_EDDY, within=(0.5, 2))
    debris_fraction = Input(0.15, "Share of decayed solids that stays", METCALF_EDDY, within=(0, 1))
    do = Input("1 mg/L", "Dissolved oxygen", WISCONSIN)
    decanted_tss = Input("20000 mg/L", "Solids that decanting thickens to", positive=True)
    capture = Input("98 %", "Share of the decanted water's solids that is kept back")
    depth = Input("4.5 m", "Water depth", positive=True, usual=("3 m", "8 m"))
    count = Input(1, "Number of tanks", positive=True, integer=True)
    labour = Labour(30)

    aeration = Uses(
        Aeration,
        "The oxygen supply",
        default="diffused",
        alpha=0.4,
        mixing_air="8 Sm3/m2/h",
        mixing="26 W/m3",
    )
    alkali = Uses(Alkali, "Alkali dosing")

    vss_loading = Output("kg/m3/d", "Volatile solids loading", max="1.6 kg/m3/d", source=WISCONSIN)
    vss_reduction = Output("%", "Volatile solids destroyed", headline=True)
    oxygen_demand = Output("kg/d", "Oxygen demand")
    sludge_flow = Output("m3/d", "Digested sludge")

    def design(self, design: Design) -> None:
        design.occupy(self.volume / self.depth)
        design.buy("Tank", CONCRETE_TANK, self.volume / self.count, self.count)

    def operate(self, op: Operation) -> None:
        feed = rescheduled(op.inlet, op.days, None)
        op.run_on(None)
        op.refuse(
            "decay", is_zero(feed.load("vss")), "its feed has no volatile solids; feed it a sludge"
        )
        cold = self.least_srt / at_temperature(1, self.cold_theta, op.temperature)
        op.require("Time to stabilise", self.srt >= self.least_srt, RULE)
        op.require("Time to stabilise in the cold", self.srt >= cold, RULE)

        sludge = self._digest(op, feed)
        self.vss_loading = feed.load("vss") / self.volume
        self.vss_reduction = 1 - sludge.load("vss") / (feed.load("vss") + feed.flow * _TRACE)
        if op.connected("supernatant"):
            kept = smooth_min(sludge.concentration("tss") / self.decanted_tss, 1, 0.01)
            drawn = op.let("decanted", 1 - kept, "%", "Share of the water decanted")
            sludge, supernatant = sludge.separate(drawn, drawn * (1 - self.capture))
            op.outlet(supernatant, "supernatant")
        self.sludge_flow = sludge.flow
        op.equation("Solids retention", self.volume == self.sludge_flow * self.srt)
        basin = Basin(self.volume, self.depth, self.count)
        self.aeration.supply(self.oxygen_demand, self.do, op.temperature, basin)
        pay_operators(op, feed.flow)
        op.outlet(sludge)

    def stabilise(self, op: Operation, arriving: Digested | None) -> Digested:
        refuse_limed(op, arriving)
        cold = smooth_min(at_temperature(1, self.cold_theta, op.temperature), 1, 1e-6)
        return Digested.further(arriving, self.vss_reduction, self.srt * cold / Constant("40 d"))

    def _digest(self, op: Operation, feed: Stream) -> Stream:
        """First-order decay in one mixed tank. What is dissolved is oxidised whole."""
        age = at_temperature(self.decay, self.decay_theta, op.temperature) * self.srt
        decayed = op.let("decayed", age / (1 + age), "%", "Share of degradable solids that decays")
        feed = released(feed, decayed)
        food, staying = feed.load(*SOLID_FOOD), decayed * self.debris_fraction
        burnt = op.let("burnt", (decayed - staying) * food, "kg/d", "COD of the solids oxidised")
        # Bound N and P lie evenly in the biomass and its debris.
        freed = burnt / (food + feed.load("debris") + feed.flow * _TRACE)
        organic = total(
            (
                freed * feed.load("bound_n"),
                decayed * feed.load("particulate_organic_n"),
                feed.load("soluble_organic_n"),
            )
        )
        nitrified = op.let("nitrified", organic + feed.load("ammonia"), "kg/d", "Nitrogen oxidised")
        oxygen = burnt + feed.load(*_DISSOLVED_FOOD) + NITRIFICATION_OXYGEN * nitrified
        op.adds("Oxygen", oxygen=oxygen)
        self.oxygen_demand = oxygen + 2 * feed.load("sulfide")
        alkalinity = feed.load("alkalinity") + _ALKALINITY_PER_N * (organic - 2 * nitrified)
        gone = (*_DISSOLVED_FOOD, "soluble_bod", "ammonia", "soluble_organic_n", "sulfide")
        return feed.changed(
            **dict.fromkeys(gone, 0.0),
            **{name: (1 - decayed) * feed.load(name) for name in DECAYING if name in feed.loads},
            debris=feed.load("debris") + staying * food,
            inert_vss=feed.load("inert_vss") + staying * feed.load("degradable_vss"),
            bound_n=(1 - freed) * feed.load("bound_n"),
            nitrate=feed.load("nitrate") + nitrified,
            bound_p=(1 - freed) * feed.load("bound_p"),
            phosphate=feed.load("phosphate") + freed * feed.load("bound_p"),
            alkalinity=self.alkali.make_up(feed.flow, alkalinity),
        )
