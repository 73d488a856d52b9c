"""What complete-mix reactors share: aerated tanks, their sludge balance and their clarifier."""

from __future__ import annotations

from typing import Any, ClassVar

from ...flowsheet import (
    Constant,
    Decision,
    Design,
    Expr,
    Input,
    Operation,
    Option,
    Output,
    Size,
    Unit,
    Uses,
)
from ...flowsheet.maths import is_zero, largest, smooth_min, total
from ..disinfection.coliforms import secondary_removal
from ..equipment.aeration import Aeration, Basin
from ..equipment.alkali import Alkali
from ..equipment.nutrients import Nutrients
from ..equipment.pump import Pump
from ..equipment.settler import Settler
from ..equipment.staff import Labour, pay_operators
from ..equipment.tanks import add_to_existing, existing_volume, new_volume
from ..ranges import SEWAGE_REACTOR
from ..shared_curves import CONCRETE_TANK
from ..sources import CLARK, METCALF_EDDY
from .a131 import A131
from .kinetics import Kinetics
from .peak_load import PeakLoad
from .sludge_growth import (
    FOOD,
    TYPICAL_YIELD,
    SludgeGrowth,
    draw_waste,
    refuse_starved,
    warn_if_nitrifying,
)


class CompleteMix(Unit):
    """Aerated tanks and their clarifier, by the steady-state method of Metcalf & Eddy."""

    main_fields = (
        "nitrification",
        "depth",
        "trains",
        "existing_volume",
        "aeration.type",
        "clarifier.sludge_volume_index",
    )
    outlets = ("outlet", "waste")
    holds_contents = True
    curves = (CONCRETE_TANK,)
    feed_ranges = SEWAGE_REACTOR
    safety_factors = {
        "denitrification_factor": ("no3_n", "tn"),
        "aeration.peak_factor": ("nh4_n", "tkn", "tn"),
        "clarifier.area_factor": ("tss", "bod", "cod", "tp"),
    }
    decays_unaerated: ClassVar[bool] = False
    """Whether its method counts decay over the whole sludge age, and not the aerobic one alone."""

    aerobic_volume = Size("m3", "Aerobic volume", headline=True)
    new_volume = new_volume()
    srt = Decision("d", "Aerobic sludge age", min="3 d", max="30 d", positive=True, headline=True)
    mlss = Decision(
        "mg/L",
        "Mixed-liquor solids",
        min="2000 mg/L",
        max="4500 mg/L",
        start="3000 mg/L",
        positive=True,
        headline=True,
    )
    do = Decision(
        "mg/L",
        "Dissolved oxygen",
        min="1.5 mg/L",
        max="3 mg/L",
        start="2 mg/L",
        positive=True,
        headline=True,
    )
    return_ratio = Decision(
        "", "Return sludge over inflow", min=0.25, max=1.5, start=0.65, positive=True, headline=True
    )
    ammonia = Decision(
        "mg/L", "Ammonia N that nitrification is sized to leave", max="3 mg/L", positive=True
    )

    waste_from = Option("underflow", "Where sludge is drawn", ("underflow", "mixed_liquor"))
    safety_factor = Input(
        1.5, "Sludge age over the least that gives that ammonia", CLARK, within=(1, None)
    )
    depth = Input("4.5 m", "Water depth", positive=True, usual=("3 m", "8 m"))
    trains = Input(2, "Trains in parallel", positive=True, integer=True)
    out_of_service = Input(
        0, "Trains shut down, with their share of the clarifiers", "none", integer=True
    )
    length = Input("m", "Length of each train, which gives the zones their widths", positive=True)
    existing_volume = existing_volume()
    coliform_removal = secondary_removal()
    labour = Labour(20)

    kinetics = Uses(Kinetics, "Biological constants")
    aeration = Uses(Aeration, "The oxygen supply", default="diffused")
    clarifier = Uses(Settler, "The secondary clarifiers")
    return_pump = Uses(Pump, "Return and waste sludge pumps")
    alkali = Uses(Alkali, "Alkali dosing")
    nutrients = Uses(Nutrients, "Nitrogen and phosphorus dosing")
    a131 = Uses(A131, "The same tanks by the German standard's method")

    total_volume = Output("m3", "Volume of all zones in the tanks")
    train_volume = Output("m3", "Volume of all zones in one train")
    footprint = Output("m2", "Water surface of the tanks and clarifiers")
    aerobic_area = Output("m2", "Floor of the aerobic zones")
    aerobic_width = Output("m", "Width of one train's aerobic zone")
    settling_width = Output("m", "Width of one train's settling zone")
    total_srt = Output("d", "Sludge age in all the zones but a settling one")
    hrt = Output("h", "Aerobic detention time")
    mlvss = Output("mg/L", "Mixed-liquor volatile solids")
    food_to_mass = Output(
        "1/d", "BOD fed per volatile solids under aeration", usual=(None, "1 1/d")
    )
    bod_loading = Output("kg/m3/d", "BOD fed per aerobic volume")
    sludge_production = Output("kg/d", "Solids made, as TSS")
    tss_yield = Output("kg/kg", "TSS made per BOD removed")
    vss_yield = Output("kg/kg", "VSS made per BOD removed")
    nitrified = Output("mg/L", "Nitrogen oxidised, per volume of inflow")
    oxygen_demand = Output("kg/h", "Oxygen demand, before any credit for denitrification")
    waste_flow = Output("m3/d", "Waste sludge")

    @property
    def separator(self) -> Any:
        """The part that keeps the solids in."""
        return self.clarifier

    def zones(self) -> dict[str, Expr]:
        """The volume of each zone of the tanks."""
        return {"aerobic": self.aerobic_volume} | self.separator.zones()

    def has_part(self, name: str) -> bool:
        return name != "a131" or self.a131.edition != "none"

    def design(self, design: Design) -> None:
        zones = self.zones()
        self.total_volume = total(zones.values())
        self.train_volume = self.total_volume / self.trains
        self.aerobic_area = self.aerobic_volume / self.depth
        depths = {
            zone: self.clarifier.depth if zone == "settling" else self.depth for zone in zones
        }
        floors = {zone: volume / depths[zone] for zone, volume in zones.items()}
        self.footprint = total((*floors.values(), self.separator.own_area()))
        for zone, floor in floors.items() if self.given("length") else ():
            self[f"{zone}_width"] = floor / (self.trains * self.length)
        design.occupy(self.footprint)
        if self.given("existing_volume"):
            add_to_existing(design, self.total_volume)
        else:
            design.buy_tanks("Tanks", CONCRETE_TANK, self.total_volume, self.trains)

    def grow(self, op: Operation, nitrify: bool) -> SludgeGrowth:
        """Tie the sludge age to the effluent, and the tanks' inventory to the sludge age."""
        k = self.kinetics
        refuse_starved(op, "srt")
        self.nutrients.dose(TYPICAL_YIELD * op.inlet.load(*FOOD))
        self.total_srt = self.srt * self.sludge_volume() / self.aerobic_volume
        growth, decay = k.corrected("growth"), self._per_aerobic_day(k.corrected("decay"))
        op.equation("Heterotrophs above washout", self.srt * (growth - decay) >= 1.5)
        left = (
            k.corrected("half_saturation")
            * (1 + decay * self.srt)
            / (self.srt * (growth - decay) - 1)
        )
        left = op.let("substrate", left, "mg/L", "Biodegradable COD left", METCALF_EDDY)

        fastest = k.corrected("nitrifier_growth") * self.do / (k.oxygen_half_saturation + self.do)
        fastest = op.let("nitrifier_rate", fastest, "1/d", "Nitrifier growth at this oxygen")
        dying = self._per_aerobic_day(k.corrected("nitrifier_decay"))
        if nitrify:
            half = k.corrected("ammonia_half_saturation")
            net = fastest * self.ammonia / (half + self.ammonia) - dying
            net = op.let(
                "net_nitrifier_growth", net, "1/d", "Net growth of nitrifiers", METCALF_EDDY
            )
            op.require("Nitrification safety factor", self.srt * net == self.safety_factor)
            text = "nitrifiers wash out at a sludge age of {}, so the ammonia shown is not reached"
            op.warn(self.srt * net <= 0.999, text, self.srt)
            op.start(self.ammonia, 1.5 * half)
            op.start(self.srt, self.safety_factor / largest(net, Constant("0.03 1/d")))
        else:
            op.start(self.srt, Constant("5 d"))
            warn_if_nitrifying(op, self.srt, fastest - dying)
        sludge = self.balance(op, decay, left, self.ammonia if nitrify else None, dying)
        self.nutrients.stop_at_need(sludge.spare_nitrogen, sludge.phosphate)

        volume = self.aerobic_volume * self.in_service
        self.sludge_production = sludge.tss
        held = self.sludge_production * self.srt
        op.equation("Solids inventory", volume * self.mlss == held, METCALF_EDDY)
        op.start(self.aerobic_volume, held / (self.mlss * self.in_service))
        self.hrt = volume / self.flow
        self.mlvss = self.mlss * sludge.vss / self.sludge_production
        self.bod_loading = op.inlet.load("bod") / volume
        self.food_to_mass = self.bod_loading / self.mlvss
        self.tss_yield = k.bcod_per_bod * self.sludge_production / sludge.removed
        self.vss_yield = k.bcod_per_bod * sludge.vss / sludge.removed
        self.nitrified = sludge.nitrified / self.flow
        self.oxygen_demand = sludge.oxygen()
        return sludge

    def balance(
        self, op: Operation, decay: Expr, substrate: Expr, ammonia: Expr, dying: Expr
    ) -> SludgeGrowth:
        return SludgeGrowth(op, self.kinetics, self.srt, decay, substrate, ammonia, dying)

    def _per_aerobic_day(self, decay: Expr) -> Expr:
        return decay * self.total_srt / self.srt if self.decays_unaerated else decay

    def sludge_volume(self) -> Expr:
        """What the sludge of the mixed zones would fill at the aerobic zone's solids."""
        return self.mixed_volume

    @property
    def mixed_volume(self) -> Expr:
        return total(each for zone, each in self.zones().items() if zone != "settling")

    @property
    def in_service(self) -> Expr:
        return 1 - self.out_of_service / self.trains if self.given("out_of_service") else 1

    def finish(
        self, op: Operation, sludge: SludgeGrowth, oxygen: Expr, denitrified: Expr = 0.0
    ) -> None:
        """Aerate, dose, settle and waste."""
        if self.given("out_of_service"):
            text = "with {} shut down no train is left; give fewer, or more trains"
            op.refuse(
                "out_of_service", self.out_of_service >= self.trains, text, self.out_of_service
            )
        self._aerate(op, oxygen)
        if self.has_part("a131") and (op.loading == "max_month" or not op.to_standard):
            nitrifies = not is_zero(sludge.nitrified)
            self.a131.size(self.zones(), self.mlss, nitrifies, self.nitrate_left(), sludge.stored)
        alkalinity = sludge.alkalinity(denitrified)
        if not is_zero(sludge.nitrified):
            alkalinity = self.alkali.make_up(self.flow, alkalinity)
        products = sludge.products(alkalinity, denitrified)

        # The separator's solids balance. Waste that is drawn before it spares it that load.
        clear = self.separator.effluent_tss
        applied = (1 + self.return_ratio) * self.flow * self.mlss
        underflow = (applied - self.sludge_production) / (self.return_ratio * self.flow)
        if self.waste_from == "mixed_liquor":
            draw_waste(op, self, self.sludge_production, self.mlss, clear)
            applied = applied - self.waste_flow * self.mlss
        self.separator.settle(self.flow, applied, self.mlss, underflow, self.in_service)
        if self.waste_from == "underflow":
            draw_waste(op, self, self.sludge_production, self.separator.underflow_tss, clear)
        self.return_pump.lift(self.return_ratio * self.flow + self.waste_flow)

        thick = self.separator.underflow_tss if self.waste_from == "underflow" else self.mlss
        wasted = self.waste_flow * thick / self.sludge_production
        effluent, waste = products.separate(
            op.let("waste_water", self.waste_flow / self.flow, "%", "Share of the water wasted"),
            op.let("waste_solids", wasted, "%", "Share of the solids wasted"),
        )
        op.outlet(effluent)
        op.outlet(waste, "waste")
        pay_operators(op, self.flow)

    def _aerate(self, op: Operation, oxygen: Expr) -> None:
        working = self.trains * self.in_service
        basin = Basin(self.aerobic_volume * self.in_service, self.depth, working)
        self.aeration.supply(oxygen, self.do, op.temperature, basin)

    def credited(self, capacity: Expr) -> Expr:
        """What is counted on of an anoxic zone's capacity."""
        if self.given("anoxic_nitrate"):
            _ = self["anoxic_nitrate"]  # A simulation finds it among the results.
        safety = "denitrification_factor"
        return capacity / self[safety] if self.given(safety) else capacity

    def nitrate_left(self) -> Expr:
        """What a pre-anoxic zone leaves, per volume of inflow; None where there is no such zone."""
        return None

    def oxygen_supplied(self) -> Expr:
        return self.oxygen_demand

    def ride_out(self, op: Operation) -> None:
        """The sludge stays as it was. It must still be aerated, settled and returned."""
        op.keep("mlss", "srt", "do", "waste_flow")
        before = op.before.subject
        peak = PeakLoad(op, self.kinetics, self.mixed_volume * self.in_service)
        self.oxygen_demand = before.oxygen_supplied() + peak.extra_oxygen
        self._aerate(op, self.oxygen_demand)

        returned = self.return_ratio * self.flow
        kept_up = before.return_ratio * smooth_min(before.flow, self.flow, 1e-4 * before.flow)
        op.require("Return sludge kept up", returned >= kept_up)
        applied = (self.flow + returned) * self.mlss
        self.separator.settle(self.flow, applied, self.mlss, applied / returned, self.in_service)
        self.return_pump.lift(returned + self.waste_flow)
        op.pass_on("nh4_n", "tkn", "no3_n", "tn", "tss")
        clearer = before.separator.effluent_tss
        solids = (
            1.0 if clearer is self.separator.effluent_tss else self.separator.effluent_tss / clearer
        )
        op.outlet(peak.effluent(op.outlets["outlet"].share(1.0, solids)))
