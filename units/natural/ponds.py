"""Waste stabilisation ponds, by the methods of Mara and Marais."""

from __future__ import annotations

from ...flowsheet import ASSUMED, Constant, Expr, Input, Operation, Output, Size, Valid
from ...flowsheet.maths import exp, interpolate, smooth_max, smooth_min
from ..biological.sludge_growth import FOOD, spent
from ..equipment.staff import Labour
from ..properties import KELVIN, at_temperature, celsius
from ..ranges import SEWAGE_REACTOR
from .open_basin import OpenBasin, Survival, through_tanks

MARA = "Mara (1997 and 2003), at second hand"
_MARAIS = "Marais (1974), at second hand"
_VON_SPERLING = "von Sperling (2007), Waste Stabilisation Ponds, at second hand"
_ANTIOQUIA = "lectures at the Universidad de Antioquia, after Mara and von Sperling"
_IPCC = "IPCC (2019), table 6.3"
_WARMEST = Constant("25 degC", "above which the rules are too kind")
_CORNER = 0.001 * KELVIN
_DAY = Constant("1 d")
# By the air of the coldest month, in degC: g of BOD per m3 and day.
_ANAEROBIC_LOAD = {10.0: 100.0, 20: 300, 25: 350}


def _depth(default: str, least: str, most: str) -> Input:
    return Input(default, "Water depth", MARA, positive=True, usual=(least, most))


def _methane(default: float, source: str = "") -> Input:
    return Input(default, "Methane given off, per BOD removed", source, within=(0, 0.6))


class Pond(OpenBasin):
    """Each pond is one mixed tank, in which coliforms die."""

    die_off = Input("2.6 1/d", "Death rate of faecal coliforms at 20 degC", _MARAIS)
    die_off_theta = Input(1.19, "Its temperature coefficient, to 25 degC", _MARAIS, within=(1, 2))

    def surviving(self, op: Operation, cells: Expr = 1) -> Expr:
        warmth = smooth_min(self.temperature, _WARMEST, _CORNER)
        rate = at_temperature(self.die_off, self.die_off_theta, warmth)
        rate = op.let("death_rate", rate, "1/d", "Death rate of coliforms", _MARAIS)
        return through_tanks(rate * self.hrt, cells)


class AnaerobicPond(Pond):
    """A deep first pond, in which solids settle and rot. Its methane goes to the air.

    What it removes follows from the temperature, not from its size. A second removes little.
    """

    type_name = "anaerobic_pond"
    main_fields = ("depth", "count")
    feed_ranges = SEWAGE_REACTOR | {"bod": Valid(("100 mg/L", "10000 mg/L"))}

    depth = _depth("3 m", "2 m", "5 m")
    count = Input(1, "Ponds in parallel", positive=True, integer=True)
    effluent_tss = Input("80 mg/L", "Solids in the effluent", positive=True)
    methane_yield = _methane(0.38, f"{ASSUMED}: 95 % of the COD that goes with that BOD")
    longest_hrt = Input(
        "d",
        "Longest detention that stays anaerobic",
        f"{ASSUMED}: 3 d, and twice what the BOD needs",
    )
    allowed_loading = Input("g/m3/d", "BOD allowed per volume", MARA, positive=True)
    removal = Input("%", "BOD removed", MARA)

    hrt = Output("d", "Detention time", min="1 d", source=MARA, headline=True)
    loading = Output("g/m3/d", "BOD fed per volume")

    def treat(self, op: Operation) -> Survival:
        bod = op.inlet.load("bod")
        op.compute(
            "allowed_loading",
            interpolate(celsius(self.air), _ANAEROBIC_LOAD) * Constant("1 g/m3/d"),
        )
        op.compute(
            "removal", smooth_min(0.2 + 0.02 * smooth_max(celsius(self.air), 0, 0.01), 0.7, 1e-4)
        )
        self.loading = bod / self.volume
        op.require("BOD per volume", self.loading <= self.allowed_loading, MARA)
        needed = bod / (self.allowed_loading * self.flow)
        op.compute("longest_hrt", 3 * _DAY + 2 * needed)
        op.start(self.area, (needed + _DAY) * self.flow / self.depth)
        text = "at {} it is little more than a settling tank, and removes less than the rule says"
        op.warn(celsius(self.air) <= 9.9, text, self.air)
        fresh = 1 - spent(op.inlet) / op.inlet.load(*FOOD)
        return Survival((1 - self.removal * fresh) * bod, self.surviving(op), self.nitrogen_fed(op))


class AlgalPond(Pond):
    """A shallow pond that algae keep aerobic, as long as its surface is not overloaded."""

    effluent_tss = Input("80 mg/L", "Algae in the effluent", _ANTIOQUIA, positive=True)
    solids_bod = Input(0.35, "BOD5 of those algae", _ANTIOQUIA, within=(0, 0.88))
    theta = Input(1.05, "Temperature coefficient of BOD removal", MARA, within=(1, 2))
    ph = Input(8, "pH, which sets the nitrogen lost", within=(6, 10))
    allowed_loading = Input("kg/ha/d", "BOD that a facultative pond may take", MARA, positive=True)

    def limit_loading(self, op: Operation, name: str, share: Expr, least_hrt: str) -> None:
        air = smooth_min(smooth_max(celsius(self.air), 0, 0.01), 25, 0.001)
        op.compute("allowed_loading", Constant("350 kg/ha/d") * (1.107 - 0.002 * air) ** (air - 25))
        op.require(name, self.surface_loading <= share * self.allowed_loading, MARA)
        op.start(self.area, 1.1 * op.inlet.load("bod") / (share * self.allowed_loading))
        op.start(self.area, Constant(least_hrt) * self.flow / self.depth)

    def nitrogen_left(self, op: Operation, cells: Expr = 1) -> Expr:
        degrees = celsius(self.temperature)
        rate = (0.000576 * degrees - 0.00028) * exp((1.08 - 0.042 * degrees) * (self.ph - 6.6))
        rate = op.let("nitrogen_rate", rate / _DAY, "1/d", "Loss of nitrogen", _VON_SPERLING)
        return self.nitrogen_fed(op) * through_tanks(rate * self.hrt, cells)


class FacultativePond(AlgalPond):
    """The main pond: aerobic at the top, with its sludge rotting on the floor.

    Its effluent is green, so it cannot meet a limit of 30 mg/L on solids without a further step.
    """

    type_name = "facultative_pond"
    main_fields = ("depth", "count")

    depth = _depth("1.5 m", "1 m", "2.5 m")
    count = Input(1, "Ponds in parallel", positive=True, integer=True)
    rate = Input("0.3 1/d", "Rate of BOD removal at 20 degC", MARA)
    methane_yield = _methane(0.12, _IPCC)

    hrt = Output("d", "Detention time", min="5 d", source=MARA, headline=True)

    def treat(self, op: Operation) -> Survival:
        self.limit_loading(op, "BOD per area", 1, "6 d")
        rate = at_temperature(self.rate, self.theta, self.temperature)
        bod = op.inlet.load("bod") / (1 + rate * self.hrt)
        return Survival(bod, self.surviving(op), self.nitrogen_left(op))


class MaturationPond(AlgalPond):
    """Equal shallow ponds in series, which kill coliforms. The optimizer picks how many."""

    type_name = "maturation_pond"
    main_fields = ("depth",)
    feed_ranges = SEWAGE_REACTOR | {"bod": Valid((None, "100 mg/L"))}

    cells = Size(
        "", "Ponds in series", integer=True, within=(1, None), max=6, start=2, headline=True
    )

    depth = _depth("1 m", "0.8 m", "1.5 m")
    effluent_tss = Input("60 mg/L", "Algae in the effluent", _ANTIOQUIA, positive=True)
    rate = Input("0.05 1/d", "Rate at which soluble BOD is removed, at 20 degC")
    methane_yield = _methane(0)
    first_loading = Input("75 %", "Loading of the first, over a facultative pond's", MARA)
    longest_hrt = Input("80 d", "Longest detention worth building, at the largest flow")
    labour = Labour(2)

    cell_hrt = Output("d", "Detention time in each pond", min="3 d", source=MARA)

    @property
    def basins(self) -> Expr:
        return self.cells

    def treat(self, op: Operation) -> Survival:
        self.cell_hrt = self.hrt / self.cells
        self.limit_loading(op, "BOD on the first pond", self.first_loading / self.cells, "8 d")
        rate = at_temperature(self.rate, self.theta, self.temperature)
        bod = op.inlet.load("sbod") * through_tanks(rate * self.hrt, self.cells)
        return Survival(bod, self.surviving(op, self.cells), self.nitrogen_left(op, self.cells))
