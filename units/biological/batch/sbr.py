"""The sequencing batch reactor."""

from __future__ import annotations

import math

from ....flowsheet import (
    ASSUMED,
    Constant,
    Curve,
    Decision,
    Design,
    Expr,
    Input,
    Operation,
    Option,
    Output,
    Size,
    Stream,
    Unit,
    Uses,
)
from ....flowsheet.maths import is_zero, largest, log, smallest, smooth_max, sqrt, total
from ....flowsheet.model.operation import Batches
from ...disinfection.coliforms import secondary_removal
from ...equipment.aeration import Aeration, Basin
from ...equipment.alkali import Alkali
from ...equipment.mixer import Mixer
from ...equipment.nutrients import Nutrients
from ...equipment.pump import Pump
from ...equipment.staff import Labour, pay_operators
from ...equipment.tanks import add_to_existing, existing_volume, new_volume
from ...ranges import SEWAGE_REACTOR
from ...shared_curves import CONCRETE_TANK
from ..denitrification import Denitrification
from ..kinetics import Kinetics
from ..sludge_growth import (
    FOOD,
    TYPICAL_YIELD,
    SludgeGrowth,
    draw_waste,
    refuse_starved,
    warn_if_nitrifying,
)
from .cycle import Cycle

METHOD = "Metcalf & Eddy, 4th ed., example 8-3, as applied to a dairy in Aguadilla"
DECANTER = Curve(
    "decanter",
    1200,
    0.6,
    "m3/h",
    fixed=15000,
    year=2024,
    basis="purchase",
    life=20,
    valid=(None, "2500 m3/h"),
    source=f"{ASSUMED}: a decanter, with its tank's valves and controls",
)


def batch_time(start: Expr, end: Expr, half_saturation: Expr, fastest: Expr) -> Expr:
    """Time for Monod uptake, at most `fastest`, to bring a concentration from `start` to `end`."""
    return (half_saturation * log(start / end) + start - end) / fastest


class Sbr(Unit):
    """Sequencing batch reactors, which remove BOD, nitrify, denitrify and settle in one tank.

    The nitrate that stays in a tank after the decant is reduced while the next batch fills. The
    units that follow are sized for the decant's rate, up to the next tank that evens it out.
    """

    type_name = "sbr"
    main_fields = ("nitrification", "denitrify", "depth", "existing_volume")
    holds_contents = True
    outlets = ("outlet", "waste")
    curves = (CONCRETE_TANK, DECANTER)
    feed_ranges = SEWAGE_REACTOR

    tanks = Size("", "Tanks", integer=True, within=(1, None), headline=True)
    volume = Size("m3", "Volume of all tanks, when full", positive=True, headline=True)
    new_volume = new_volume()
    existing_volume = existing_volume()
    decanter = Size("m3/h", "Capacity of each tank's decanter")
    srt = Decision("d", "Sludge age", min="3 d", max="50 d", positive=True, headline=True)
    mlss = Decision(
        "mg/L",
        "Mixed-liquor solids in a full tank",
        min="1500 mg/L",
        max="5000 mg/L",
        start="3000 mg/L",
        positive=True,
        headline=True,
    )
    do = Decision(
        "mg/L", "Dissolved oxygen", min="1.5 mg/L", max="3 mg/L", start="2 mg/L", positive=True
    )
    ammonia = Decision(
        "mg/L", "Ammonia N left", min="0.1 mg/L", max="3 mg/L", start="1 mg/L", positive=True
    )
    denitrified = Decision("mg/L", "Nitrate N reduced, per volume of inflow")

    nitrification = Option(True, "Whether it is sized to nitrify, or for BOD removal only")
    denitrify = Option(True, "Whether the unaerated time is counted on to reduce nitrate")
    waste_from = Option("blanket", "Where sludge is drawn", ("blanket", "mixed_liquor"))
    safety_factor = Input(1.5, "Aerated time over the least that is needed", within=(1, None))
    substrate = Input("2 mg/L", "Biodegradable COD left", positive=True)
    effluent_tss = Input("15 mg/L", "Solids in the decant", usual=(None, "50 mg/L"))
    svi = Input("150 mL/g", "Sludge volume index", METHOD, positive=True)
    blanket_factor = Input(1.2, "Volume kept, over the settled sludge's", METHOD, within=(1, None))
    depth = Input("5 m", "Water depth when full", positive=True, usual=("3 m", "8 m"))
    freeboard = Input("0.6 m", "Wall above the water", METHOD)
    least_tank = Input("1000 m3", "Least volume for each tank beyond eight", positive=True)
    partners = Input(
        0, "Other units' tanks, or feed stores, that take the flow in turn", "none", integer=True
    )
    out_of_service = Input(0, "Tanks shut down", "none", integer=True)
    coliform_removal = secondary_removal()
    labour = Labour(20)

    cycle = Uses(Cycle, "The phases of a batch")
    kinetics = Uses(Kinetics, "Biological constants")
    denitrification = Uses(Denitrification, "The denitrification rate")
    aeration = Uses(Aeration, "The oxygen supply", default="diffused")
    mixer = Uses(Mixer, "Mixers for the unaerated time")
    waste_pump = Uses(Pump, "Waste sludge pumps")
    alkali = Uses(Alkali, "Alkali dosing")
    nutrients = Uses(Nutrients, "Nitrogen and phosphorus dosing")

    tank_volume = Output("m3", "Volume of one tank", max="10000 m3")
    diameter = Output("m", "Diameter of one tank, if round")
    side = Output("m", "Side of one tank, if square")
    wall_height = Output("m", "Height of the walls")
    fill_volume = Output("m3", "Water taken in by one tank in a cycle")
    fill_fraction = Output("%", "Share of a full tank that is new", max="50 %", headline=True)
    fill_limit = Output("%", "Share of a full tank that is clear of the sludge blanket")
    decant_rate = Output("m3/h", "Flow while a tank decants")
    hrt = Output("h", "Detention time")
    blanket_tss = Output("mg/L", "Solids in the settled sludge")
    inventory = Output("kg", "Solids in the tanks")
    mlvss = Output("mg/L", "Mixed-liquor volatile solids")
    food_to_mass = Output("1/d", "BOD fed per volatile solids", usual=(None, "0.5 1/d"))
    biomass_production = Output("kg/d", "Biomass grown, as VSS")
    sludge_production = Output("kg/d", "Solids made, as TSS")
    waste_flow = Output("m3/d", "Waste sludge")
    nitrified = Output("mg/L", "Nitrogen oxidised, per volume of inflow")
    nitrifiers = Output("mg/L", "Nitrifiers, as VSS")
    batch_nitrogen = Output(
        "mg/L",
        "Oxidisable nitrogen in a freshly filled tank",
        usual=(None, "200 mg/L"),
        max="1500 mg/L",
        beyond="free ammonia stops the nitrifiers",
    )
    nitrification_time = Output("h", "Aerated time that nitrification needs")
    nitrate = Output("mg/L", "Nitrate N left")
    sdnr = Input("1/d", "Nitrate N reduced per active biomass", "the denitrification rule")
    anoxic_carbon = Output("%", "Share of the COD's oxygen demand met by nitrate", max="75 %")
    oxygen_demand = Output("kg/d", "Oxygen demand, less the credit for denitrification")

    def design(self, design: Design) -> None:
        self.tank_volume = self.volume / self.tanks
        self.side = sqrt(self.tank_volume / self.depth)
        self.diameter = self.side * math.sqrt(4 / math.pi)
        self.wall_height = self.depth + self.freeboard
        design.occupy(self.volume / self.depth)
        if self.given("existing_volume"):
            add_to_existing(design, self.volume)
        else:
            design.buy_tanks("Tanks", CONCRETE_TANK, self.volume, self.tanks)
        design.buy("Decanters", DECANTER, self.decanter, self.tanks)

    def operate(self, op: Operation) -> None:
        refuse_starved(op, "substrate")
        self.nutrients.dose(TYPICAL_YIELD * op.inlet.load(*FOOD))
        working = self._take_turns(op)
        volume = op.let("working_volume", working * self.tank_volume, "m3", "Volume in service")
        k, cycle = self.kinetics, self.cycle
        self.hrt = volume / self.flow
        self._fill_and_decant(op, working)

        dying = k.corrected("nitrifier_decay")
        left = self.ammonia if self.nitrification else None
        sludge = SludgeGrowth(op, k, self.srt, k.corrected("decay"), self.substrate, left, dying)
        # Batch nitrification means nothing unless there is more to nitrify than is left.
        spare = sludge.nitrified - self.ammonia * self.flow if left is not None else sludge.ammonia
        if self.nitrification:
            op.equation("Nitrogen for the nitrifiers", spare >= 0)
        self.nutrients.stop_at_need(spare, sludge.phosphate)
        self.biomass_production, self.sludge_production = sludge.biomass, sludge.tss
        self.inventory = volume * self.mlss
        held = self.sludge_production * self.srt
        op.equation("Solids inventory", self.inventory == held, METHOD)
        roomy = largest(held / Constant("3000 mg/L"), self.flow * cycle.time / 0.35)
        op.start(self.volume, roomy * self.tanks / working)
        op.start(self.mlss, held / volume)
        self.mlvss = self.mlss * sludge.vss / self.sludge_production
        self.food_to_mass = op.inlet.load("bod") / (volume * self.mlvss)

        active = sludge.heterotrophs * self.srt / volume
        active = op.let("active_biomass", active, "mg/L", "Active heterotrophs, as VSS")
        self._remove_cod(op, sludge, active)
        self._nitrify(op, sludge, dying)
        denitrified = self._denitrify(op, sludge, active)

        self.oxygen_demand = sludge.oxygen(denitrified)
        basin, aerated = Basin(volume, self.depth, working), cycle.aerated / cycle.time
        self.aeration.supply(self.oxygen_demand, self.do, op.temperature, basin, aerated)
        self.mixer.stir(volume, cycle.anoxic / cycle.time)
        alkalinity = sludge.alkalinity(denitrified)
        if self.nitrification:
            alkalinity = self.alkali.make_up(self.flow, alkalinity)
        self._draw_off(op, sludge.products(alkalinity, denitrified))
        pay_operators(op, self.flow)

    def ride_out(self, op: Operation) -> None:
        """A storm cycle, which may be as short as the tanks allow, on the sludge that is there."""
        op.keep("mlss")
        self._fill_and_decant(op, self._take_turns(op))
        op.pass_on()
        self._release(op)

    def _fill_and_decant(self, op: Operation, working: Expr) -> None:
        self.fill_volume = self.flow * self.cycle.time / working
        self.fill_fraction = self.fill_volume / self.tank_volume
        self.blanket_tss = 1 / self.svi
        self.fill_limit = 1 - self.blanket_factor * self.mlss / self.blanket_tss
        op.require("Decant above the blanket", self.fill_fraction <= self.fill_limit, METHOD)
        self.decant_rate = self.fill_volume / self.cycle.decant
        op.duty("Decanter capacity", self.decanter >= self.decant_rate)

    def _release(self, op: Operation) -> None:
        """What follows must take the water as fast as a tank decants it."""
        surge = smooth_max(self.decant_rate / op.outlets["outlet"].flow, 1, 0.01)
        op.released = Batches(op.let("surge", surge, "", "Decant over mean flow"), self.fill_volume)

    def _take_turns(self, op: Operation) -> Expr:
        """Run the cycle. Gives the number of tanks in service."""
        working = self.tanks - self.out_of_service
        op.equation("A tank in service", working >= 1)
        op.equation("A tank to take the flow", working + self.partners >= 2)
        # Ever more tanks would each fill ever faster, at no cost in energy.
        most = 8 + self.volume / self.least_tank
        op.at_fullest("Tanks that are worth their valves", self.tanks, "<=", most)
        fewest = self.out_of_service + largest(2 - self.partners, 1)
        op.start(self.tanks, largest(fewest, self.volume / Constant("8000 m3")))
        op.refuse(
            "tanks",
            self.tanks <= fewest - 0.5,
            "{} leaves no tank to fill while another reacts; give more tanks, or partners: 1 "
            "if another unit or a store takes the flow meanwhile",
            self.tanks,
        )
        self.cycle.run(working + self.partners)
        return working

    def _remove_cod(self, op: Operation, sludge: SludgeGrowth, active: Expr) -> None:
        k = self.kinetics
        start = self.substrate + self.fill_fraction * sludge.removed / self.flow
        fastest = active * k.corrected("growth") / k.heterotroph_yield
        time = batch_time(start, self.substrate, k.corrected("half_saturation"), fastest)
        time = op.let("cod_time", time, "h", "Aerated time that COD removal needs", METHOD)
        op.require("Time to remove COD", self.cycle.aerated >= self.safety_factor * time)

    def _nitrify(self, op: Operation, sludge: SludgeGrowth, dying: Expr) -> None:
        k, cycle = self.kinetics, self.cycle
        growth = k.corrected("nitrifier_growth") * self.do / (k.oxygen_half_saturation + self.do)
        growth = op.let("nitrifier_rate", growth, "1/d", "Nitrifier growth at this oxygen")
        net = growth * cycle.aerated / cycle.time - dying
        if not self.nitrification:
            op.start(self.srt, Constant("6 d"))
            warn_if_nitrifying(op, self.srt, net)
            return
        op.start(self.srt, 2 * self.safety_factor / largest(net, Constant("0.05 1/d")))
        op.require("Nitrifiers above washout", self.srt * net >= 1)
        self.nitrified = sludge.nitrified / self.flow
        held = k.nitrifier_yield * self.nitrified * self.srt / (1 + dying * self.srt)
        self.nitrifiers = held / self.hrt
        self.batch_nitrogen = self.ammonia + self.fill_fraction * (self.nitrified - self.ammonia)
        self.nitrification_time = batch_time(
            self.batch_nitrogen,
            self.ammonia,
            k.corrected("ammonia_half_saturation"),
            self.nitrifiers * growth / k.nitrifier_yield,
        )
        needed = self.safety_factor * self.nitrification_time
        op.require("Time to nitrify", cycle.aerated >= needed, METHOD)

    def _denitrify(self, op: Operation, sludge: SludgeGrowth, active: Expr) -> Expr:
        """Gives the load reduced: at most what is there, and what the rate and carbon allow."""
        cycle, fed = self.cycle, op.inlet.concentration("nitrate")
        made = total((fed, sludge.nitrified / self.flow if self.nitrification else 0.0))
        if is_zero(made):
            return 0.0
        if not self.denitrify:
            self.nitrate = made
            return 0.0
        self.nitrate = made - self.denitrified
        # All that the unaerated time can reduce: the feed's nitrate and what the decant left.
        new = self.fill_fraction
        present = made - new * (made - fed)
        present = op.let("nitrate_present", present, "mg/L", "Nitrate N within reach, per inflow")
        op.equation("Nitrate to reduce", self.denitrified <= present)

        if not self.given("sdnr"):
            # The batch's food is spread over the fill, or over the unaerated time if longer.
            spread = smooth_max(cycle.fill, cycle.anoxic, 0.05 * cycle.fill)
            load = op.inlet.concentration("bod") * new / (spread * active)
            load = op.let("anoxic_food_to_mass", load, "1/d", "BOD fed per active biomass")
            ready = op.inlet.load("ready_cod") / sludge.food
            ready = op.let("ready_share", ready, "%", "Readily biodegradable share of the food")
            op.compute("sdnr", self.denitrification.rate(load, ready, 0.0))
        capacity = self.sdnr * active * cycle.anoxic / new
        capacity = op.let("nitrate_capacity", capacity, "mg/L", "Nitrate N reducible, per inflow")
        op.require("Anoxic capacity", self.denitrified <= capacity)
        op.start(self.denitrified, 0.9 * smallest(present, capacity))
        reduced = self.denitrified * self.flow
        self.anoxic_carbon = self.kinetics.denitrification_oxygen * reduced / sludge.carbon_oxygen
        return reduced

    def _draw_off(self, op: Operation, liquor: Stream) -> None:
        thick = self.blanket_tss if self.waste_from == "blanket" else self.mlss
        draw_waste(op, self, self.sludge_production, thick, self.effluent_tss)
        self.waste_pump.lift(self.waste_flow)
        wasted = self.waste_flow * thick / self.sludge_production
        decant, waste = liquor.separate(self.waste_flow / self.flow, wasted)
        op.outlet(decant)
        op.outlet(waste, "waste")
        self._release(op)
