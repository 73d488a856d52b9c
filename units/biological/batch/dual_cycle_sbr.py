"""The dual-cycle, six-compartment sequencing batch reactor."""

from __future__ import annotations

from ....flowsheet import Decision, Design, Expr, Input, Operation, Output, Size, Unit, Uses, Valid
from ....flowsheet.maths import Constant, largest, smallest
from ...chemistry import Buffers
from ...disinfection.coliforms import secondary_removal
from ...equipment.aeration import Aeration, Basin
from ...equipment.alkali import Alkali
from ...equipment.mixer import Mixer
from ...equipment.pump import Pump
from ...equipment.reagents import PhosphoricAcid
from ...equipment.staff import Labour, pay_operators
from ...ranges import SEWAGE_REACTOR
from ...shared_curves import CONCRETE_TANK
from ...sources import MCGILL
from ..kinetics import Kinetics
from ..sludge_growth import draw_waste, refuse_starved
from .dual_cycle_batches import Batches
from .dual_cycle_timing import COMPARTMENTS, BatchSettling, Timetable
from .populations import Denitrifiers, Heterotrophs, Nitrifiers
from .sbr import DECANTER


class DualCycleSbr(Unit):
    """Six compartments that each run an anoxic batch and then an aerobic one, on one sludge.

    The anoxic batch takes the feed. Its `decant` goes out for treatment, such as struvite recovery,
    and comes back by `return` to fill the aerobic batch. The liquor that stays in a compartment,
    the heel, carries ammonia into the aerobic batch and nitrate into the anoxic one.
    """

    type_name = "dual_cycle_sbr"
    main_fields = ("depth", "safety_factor")
    holds_contents = True
    inlets = ("inlet", "return")
    outlets = ("outlet", "decant", "waste")
    curves = (CONCRETE_TANK, DECANTER)
    feed_ranges = SEWAGE_REACTOR | {"bod": Valid(("500 mg/L", "10000 mg/L"))}

    volume = Size("m3", "Volume of all six compartments", positive=True, headline=True)
    decanter = Size("m3/h", "Capacity of each compartment's decanter")
    feed_share = Decision(
        "%",
        "Share of an anoxic batch that is new",
        min="30 %",
        max="80 %",
        start="65 %",
        positive=True,
        headline=True,
    )
    do = Decision(
        "mg/L",
        "Dissolved oxygen while aerating",
        min="1.5 mg/L",
        max="4 mg/L",
        start="2.5 mg/L",
        positive=True,
        headline=True,
    )
    acid_dose = Decision("kg/d", "Phosphoric acid to the anoxic batch, as P")

    depth = Input("4 m", "Water depth when full", positive=True, usual=("2 m", "8 m"))
    safety_factor = Input(
        1.5, "Least margin over washout, for nitrifiers and denitrifiers", within=(1, None)
    )
    least_ammonia = Input("0.1 mg/L", "Ammonia N that decay keeps in the liquor, however long")
    blanket_factor = Input(1.2, "Least heel, over the settled sludge's volume", usual=(1, None))
    hydrolysis = Input("75 %", "Share of the feed's degradable solids that becomes substrate")
    biomass_cod = Kinetics.biomass_cod
    biomass_n = Kinetics.biomass_n
    biomass_p = Input(0.02, "Phosphorus in biomass, per VSS", MCGILL, within=(0, 1))
    bcod_per_bod = Kinetics.bcod_per_bod
    sulfide_rate = Input("107 1/d", "Rate constant of sulfide oxidation, for mg/L", MCGILL)
    sulfide_order = Input(0.56, "Order of that rate in sulfide", MCGILL, within=(0, 0.9))
    sulfide_half_saturation = Input("13 mg/L", "Oxygen that halves that rate", MCGILL)
    coliform_removal = secondary_removal()
    labour = Labour(40)

    cycle = Uses(Timetable, "The phases of both cycles")
    denitrifiers = Uses(Denitrifiers, "Growth in the anoxic batch")
    heterotrophs = Uses(Heterotrophs, "Growth on COD in the aerobic batch")
    nitrifiers = Uses(Nitrifiers, "Nitrification in the aerobic batch")
    settling = Uses(BatchSettling, "Settling after each batch")
    buffers = Uses(Buffers, "The anoxic batch's acid-base chemistry")
    aeration = Uses(Aeration, "The oxygen supply", default="diffused")
    mixer = Uses(Mixer, "Mixers, which run while a batch fills and reacts")
    waste_pump = Uses(Pump, "Waste sludge pumps")
    acid = Uses(PhosphoricAcid, "Acid for the anoxic batch, which is also a nutrient")
    alkali = Uses(Alkali, "Alkali for the aerobic batch")

    compartment_volume = Output("m3", "Volume of one compartment")
    fill_volume = Output("m3", "Feed in one batch")
    heel_volume = Output("m3", "Liquor kept after a decant")
    temperature = Output("degC", "Temperature of the feed", max="35 degC")
    mlss = Output("mg/L", "Solids at the end of the anoxic batch", max="6000 mg/L", headline=True)
    wasting = Output("%", "Share of the solids that leaves in each pair of cycles", max="50 %")
    srt = Output("d", "Sludge age", headline=True)
    nitrified = Output("kg/d", "Nitrogen oxidised")
    denitrified = Output("kg/d", "Nitrate N reduced")
    anoxic_ph = Output("", "pH at the end of the anoxic batch", min=6.5, max=9)
    decant_ammonia = Output("mg/L", "Ammonia N in the anoxic decant")
    sulfide_start = Output("mg/L", "Sulfide at the start of the aerobic batch")
    oxygen_demand = Output("kg/h", "Oxygen demand, as a daily mean")
    sludge_production = Output("kg/d", "Solids that leave, as TSS")
    waste_flow = Output("m3/d", "Waste sludge, drawn after the anoxic batch")

    def design(self, design: Design) -> None:
        self.compartment_volume = self.volume / COMPARTMENTS
        design.occupy(self.volume / self.depth)
        design.buy_tanks("Tanks", CONCRETE_TANK, self.volume, COMPARTMENTS)
        design.buy("Decanters", DECANTER, self.decanter, COMPARTMENTS)

    def operate(self, op: Operation) -> None:
        refuse_starved(op, "volume")
        cycle = self.cycle
        cycle.run()
        self.temperature = op.temperature
        self._keep_alive(op)
        batches = Batches(self, op)
        self.decant_ammonia = batches.ends["ammonia"][0]
        self.fill_volume, self.heel_volume = self.flow * cycle.slot, batches.heel * cycle.slot
        for name, throughput in (("anoxic", batches.first), ("aerobic", batches.second)):
            needed = throughput * cycle.time
            op.require(f"Room for the {name} batch", self.volume >= needed)
            op.duty(f"Decanter for the {name} batch", self.decanter >= throughput - batches.heel)
        self._draw_off(op, batches)

        self.oxygen_demand = batches.oxygen
        basin = Basin(self.volume, self.depth, COMPARTMENTS)
        aerated = cycle.aerobic / cycle.time
        self.aeration.supply(self.oxygen_demand, self.do, op.temperature, basin, aerated)
        self.mixer.stir(self.volume, (cycle.anoxic + cycle.aerobic) / cycle.time)
        pay_operators(op, self.flow)
        self._plot(op, batches)

    def _keep_alive(self, op: Operation) -> None:
        """Tie the three groups to one rate of wasting, which the slow ones must outgrow."""
        cycle, half = self.cycle, self.nitrifiers.oxygen_half_saturation
        wasted = op.unknown("wasted", "%", "Share of the solids wasted")
        self.wasting = wasted
        self.denitrifiers.prepare(cycle.anoxic, self.wasting, resting=cycle.aerobic)
        self.heterotrophs.prepare(cycle.aerobic, self.wasting)
        self.nitrifiers.prepare(cycle.aerobic, self.wasting, self.do / (half + self.do))
        slow = {"Denitrifiers": self.denitrifiers, "Nitrifiers": self.nitrifiers}
        for name, group in slow.items():
            op.require(f"{name} above washout", group.margin >= self.safety_factor)
        most = (group.most_wasting(self.safety_factor) for group in slow.values())
        op.start(wasted, smallest(*most, 0.45))
        self.srt = cycle.time / self.wasting

    def _draw_off(self, op: Operation, batches: Batches) -> None:
        solids, back, settling = batches.solids(), batches.back, self.settling
        self.sludge_production = solids.load("tss")
        mlss = op.unknown("solids", "mg/L", "Solids at the end of the anoxic batch")
        held = self.sludge_production / (self.wasting * batches.first)
        op.equation("Solids inventory", mlss == held)
        op.start(mlss, smallest(held, Constant("6000 mg/L")))
        self.mlss = mlss
        settling.clarify(mlss, self.depth, self.feed_share, self.cycle.settle)
        # The heel is fullest after the aerobic batch: what wasting left, and what has grown since.
        kept = (1 - self.wasting) * mlss * batches.first + batches.grown[1]
        blanket = op.let("blanket", kept * settling.svi * self.cycle.slot, "m3", "Settled sludge")
        op.require("The heel holds the sludge", self.heel_volume >= self.blanket_factor * blanket)
        # A longer slot allows more wasting, and so thinner sludge.
        crowding = largest(
            1.1 * self.blanket_factor * blanket / self.heel_volume, mlss / Constant("4000 mg/L")
        )
        longer = self.cycle.slot * smallest(crowding, 2.0) ** 0.5
        op.start(self.cycle.slot, smallest(longer, Constant("16 h")))
        op.start(self.cycle.slot, 1.5 * self.cycle.settle)

        thick, thin = 1 / settling.svi, settling.tss
        draw_waste(op, self, self.sludge_production, thick, thin, back.flow)
        self.waste_pump.lift(self.waste_flow)

        def send(port: str, batch: int, flow: Expr, tss: Expr, temperature: Expr) -> None:
            share = op.let(
                f"{port}_solids", flow * tss / self.sludge_production, "%", "Solids share"
            )
            loads = {name: share * load for name, load in solids.loads.items()}
            op.outlet(batches.liquor(batch, flow, temperature).changed(**loads), port)

        send("decant", 0, self.flow - self.waste_flow, thin, op.temperature)
        send("waste", 0, self.waste_flow, thick, op.temperature)
        send("outlet", 1, back.flow, thin, back.temperature)

    def _plot(self, op: Operation, batches: Batches) -> None:
        axes, group = (("Time", "h"), ("Concentration", "mg/L")), self.denitrifiers
        times, cod, gained = zip(*group.profile(), strict=True)
        nitrate = [group.nitrate_start - group.reduced(*at) for at in zip(cod, gained, strict=True)]
        nitrate[-1] = group.nitrate_end
        op.chart("Anoxic batch", *axes, times, {"Degradable COD": cod, "Nitrate N": nitrate})
        times, above, _ = zip(*self.nitrifiers.profile(), strict=True)
        ammonia = [self.least_ammonia + each for each in above]
        whole = batches.ends["nitrate"][1] + ammonia[-1]
        lines = {"Ammonia N": ammonia, "Nitrate N": [whole - left for left in ammonia]}
        op.chart("Aerobic batch", *axes, times, lines)
