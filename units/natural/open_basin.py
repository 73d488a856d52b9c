"""What ponds and wetlands share: the weather, the ground, and solids that stay on the floor."""

from __future__ import annotations

from typing import Any, NamedTuple

from ...flowsheet import (
    ASSUMED,
    Constant,
    Design,
    Expr,
    Input,
    Operation,
    Output,
    Size,
    Stream,
    Unit,
)
from ...flowsheet.components import DENITRIFICATION_ALKALINITY, DENITRIFICATION_OXYGEN
from ...flowsheet.maths import down_to, is_zero, log10, smooth_max, smooth_min
from ..biological.cells import BCOD_PER_BOD, CELL_COD
from ..biological.phosphorus.polyphosphate import released
from ..biological.sludge_growth import refuse_starved
from ..disinfection.coliforms import MEANING
from ..equipment.staff import Labour, pay_operators
from ..properties import FREEZING, KELVIN
from ..ranges import SEWAGE_REACTOR, warn_of_few_rules
from .earthworks import EARTHWORKS, build_ponds

_EXCHANGE = Constant("0.5 m/d", "heat exchange with the air, assumed as Mancini & Barnhart's")
_ORGANIC_N = ("soluble_organic_n", "particulate_organic_n", "bound_n")
_ALGAL_N, _ALGAL_P = 0.08, 0.01
_TRACE = Constant("1e-3 mg/L")


def through_tanks(exposure: Expr, tanks: Expr) -> Expr:
    """The share that first-order decay leaves in equal mixed tanks. `exposure` is k t in all."""
    return (1 + exposure / tanks) ** -tanks


class Survival(NamedTuple):
    """What a basin's method leaves in the water."""

    bod: Expr
    """The load, apart from the BOD of its own solids."""
    coliforms: Expr
    """The share."""
    nitrogen: Expr
    """The load of ammonia and degradable organic N."""
    denitrified: Expr = 0.0
    """The load of nitrate N that it takes out."""


class OpenBasin(Unit):
    """A lined basin. All the feed's solids settle in it, and the water leaves with its own.

    What of them does not rot is dug out every few years, at a price; so there is no sludge outlet.
    """

    holds_contents = True
    curves = EARTHWORKS
    feed_ranges = SEWAGE_REACTOR

    area = Size("m2", "Surface of all basins, at mid-depth", positive=True, headline=True)

    count: Any
    depth: Any
    effluent_tss: Any
    solids_bod: Any = Input(0, "BOD5 of those solids, beyond the method's", within=(0, 0.88))
    methane_yield: Any
    longest_hrt = Input("180 d", "Longest detention worth building, at the largest flow")
    evaporation = Input("2 mm/d", "Evaporation, less rain", within=("-50 mm/d", None))
    sludge_yield = Input(0.1, "Solids that grow and do not rot, per BOD removed", within=(0, 1))
    embankments = Input(1.3, "Land per area of water, with dikes and tracks", within=(1, None))
    desludging = Input("340 USD/t", "Price of digging out and spreading sludge, per dry tonne")
    coliform_removal = Input("log", MEANING, "its method")
    labour = Labour(5)

    volume = Output("m3", "Volume")
    hrt = Output("d", "Detention time", headline=True)
    temperature = Output("degC", "Water temperature")
    surface_loading = Output("kg/ha/d", "BOD fed per area")
    evaporated = Output(
        "%",
        "Share of the inflow that evaporates",
        max="60 %",
        beyond="the basin turns salt",
        within=(None, None),
    )
    bod = Output("mg/L", "BOD5 left, apart from that of its own solids")
    bod_removed = Output("kg/d", "BOD5 removed")
    sludge = Output("kg/d", "Dry solids that gather on the floor")
    methane = Output("kg/d", "Methane given off")

    @property
    def basins(self) -> Expr:
        return self.count

    def treat(self, op: Operation) -> Survival:
        """State its criteria and a first `area`, and work its method out."""
        raise NotImplementedError

    def design(self, design: Design) -> None:
        self.volume = self.area * self.depth
        build_ponds(design, self.area, self.depth, self.basins)
        design.occupy(self.embankments * self.area, packed=False)
        warn_of_few_rules(design)
        if not (design.whole_plant or design.economics.given("land")):
            design.warn(True, "its {} of land cost nothing; give economics.land", self.area)

    def operate(self, op: Operation) -> None:
        refuse_starved(op, "area")
        self.hrt = self.volume / self.flow
        self.surface_loading = op.inlet.load("bod") / self.area
        self.evaporated = self.evaporation * self.area / self.flow
        # Even where that criterion is broken, some water leaves.
        outflow = self.flow * smooth_max(1 - self.evaporated, 0.05, 1e-4)
        outflow = op.let("outflow", outflow, "m3/d", "Water that leaves")
        self._weather(op)
        left = self.treat(op)
        op.at_fullest("Detention no longer than is of use", self.hrt, "<=", self.longest_hrt)
        self.bod = left.bod / outflow
        op.compute("coliform_removal", -log10(left.coliforms))
        self.bod_removed = smooth_max(op.inlet.load("bod") - left.bod, 0, _TRACE * self.flow)
        starved = self.nitrogen_fed(op) <= 0.01 * self.bod_removed
        op.warn(starved, "its feed has too little nitrogen for that much BOD to go; dose some")
        self.methane = self.methane_yield * self.bod_removed
        op.emits("Methane", "methane", self.methane)
        pay_operators(op, self.flow)
        op.outlet(self._effluent(op, released(op.inlet), outflow, left))

    def ride_out(self, op: Operation) -> None:
        op.keep("coliform_removal")
        op.pass_on()

    def _weather(self, op: Operation) -> None:
        """The air is taken to be no warmer than the feed, and the water to stay liquid."""
        air = smooth_min(op.site.air_temperature, op.temperature, 0.01 * KELVIN)
        self.air = op.let("air", air, "degC", "Air temperature")
        exposed = _EXCHANGE * self.area
        mixed = self.air + (op.temperature - self.air) * self.flow / (exposed + self.flow)
        self.temperature = smooth_max(mixed, FREEZING + KELVIN, 0.1 * KELVIN)
        text = "the air is at {}, and the method does not hold under ice; store the winter's flow"
        op.warn(self.air <= FREEZING, text, self.air)

    def nitrogen_fed(self, op: Operation) -> Expr:
        return op.inlet.load("ammonia", *_ORGANIC_N)

    def _effluent(self, op: Operation, feed: Stream, flow: Expr, left: Survival) -> Stream:
        phosphorus = feed.load("phosphate", "bound_p")
        solids, trace = self.effluent_tss * flow, _TRACE * self.flow
        for nutrient, content in ((left.nitrogen, _ALGAL_N), (phosphorus, _ALGAL_P)):
            solids = down_to(nutrient / content + trace, solids, trace / content)
        solids = op.let("solids", solids, "kg/d", "Solids that leave, as nutrients allow", ASSUMED)
        living = self.solids_bod * BCOD_PER_BOD / CELL_COD * solids
        dissolved = feed.share(1.0, 0.0).changed(
            ready_cod=0.0,
            colloidal_cod=BCOD_PER_BOD * left.bod,
            spent_cod=BCOD_PER_BOD * left.bod,
            soluble_bod=left.bod,
            soluble_organic_n=0.0,
            ammonia=left.nitrogen - _ALGAL_N * solids,
            nitrate=feed.load("nitrate") - left.denitrified,
            alkalinity=feed.load("alkalinity") + DENITRIFICATION_ALKALINITY * left.denitrified,
            phosphate=phosphorus - _ALGAL_P * solids,
            heterotrophs=CELL_COD * living,
            debris=CELL_COD * (solids - living),
            degradable_vss=living,
            inert_vss=solids - living,
            particulate_bod=self.solids_bod * solids,
            bound_n=_ALGAL_N * solids,
            bound_p=_ALGAL_P * solids,
        )
        effluent = Stream(flow, dissolved.loads, self.temperature)

        buried = self._bury(op, feed, solids - living)
        op.releases("Evaporation", water=self.flow - flow)
        gone = feed.load("cod") - effluent.load("cod") - buried
        if not is_zero(left.denitrified):
            op.releases("Nitrogen gas", nitrogen_gas=left.denitrified)
            gone -= DENITRIFICATION_OXYGEN * left.denitrified
        op.releases("Broken down, less what has grown", cod=gone)
        op.releases(
            "Nitrogen lost to the air and the floor", nitrogen=self.nitrogen_fed(op) - left.nitrogen
        )
        return effluent

    def _bury(self, op: Operation, feed: Stream, leaving: Expr) -> Expr:
        """The floor keeps the solids that do not rot, but for those `leaving`. Gives their COD."""
        trace, residue = _TRACE * self.flow, self.sludge_yield * self.bod_removed
        lasting = feed.load("inert_vss", "fixed_solids") + residue + trace
        self.sludge = smooth_max(lasting - leaving, 0, trace)
        op.spend("disposal", "Desludging", self.sludge, "kg/d", self.desludging)
        cod = (feed.load("inert_cod", "debris") + CELL_COD * residue) * self.sludge / lasting
        op.releases("Settled sludge", cod=cod, phosphorus=feed.load("mineral_p"))
        return cod
