"""An aerated basin whose oxygen demand is a rule of thumb."""

from __future__ import annotations

from ...flowsheet import Decision, Design, Input, Operation, Output, Size, Stream, Unit, Uses
from ...flowsheet.components import NITRIFICATION_OXYGEN
from ...flowsheet.maths import Constant, smooth_max, smooth_min, sqrt
from ..equipment.aeration import Aeration, Basin
from ..equipment.alkali import Alkali
from ..equipment.staff import Labour, pay_operators
from ..equipment.surface import VENDOR
from ..ranges import SEWAGE_REACTOR
from ..shared_curves import CONCRETE_TANK
from .cells import CELL_COD
from .kinetics import Kinetics
from .sludge_growth import FOOD, refuse_starved

_CORNER = Constant("0.001 mg/L")
_DEGRADABLE = (*FOOD, "soluble_bod", "particulate_bod", "degradable_vss", "grease", "sulfide")
_NITRIFIABLE = ("ammonia", "soluble_organic_n", "particulate_organic_n")


class AeratedBasin(Unit):
    """A complete-mix basin whose aeration is sized on fixed multiples of the BOD and TKN fed.

    It has no kinetics and no clarifier: the removals are inputs, and the solids grown leave with
    the water. To design for an effluent quality, use `activated_sludge`.
    """

    type_name = "aerated_basin"
    main_fields = ("do", "bod_removal", "depth")
    curves = (CONCRETE_TANK,)
    feed_ranges = SEWAGE_REACTOR

    volume = Size("m3", "Liquid volume", positive=True, headline=True)
    do = Decision("mg/L", "Dissolved oxygen", min="2 mg/L", max="4 mg/L", source=VENDOR)

    oxygen_per_bod = Input(1.25, "Oxygen supplied per BOD5 fed", VENDOR)
    oxygen_per_n = Input(4.6, "Oxygen supplied per nitrogen to nitrify", VENDOR)
    nutrient_credit = Input(0, "Nitrogen that growth takes per BOD5, often 0.05", VENDOR)
    bod_removal = Input("88 %", "Share of the BOD5 fed that is used", VENDOR)
    nitrogen_removal = Input("70 %", "Share of the nitrogen to nitrify that is oxidised", VENDOR)
    longest_hrt = Input("10 d", "Longest detention worth building, at the largest flow")
    depth = Input("3.5 m", "Water depth", positive=True, usual=("1.5 m", "8 m"))
    trains = Input(1, "Basins in parallel", positive=True, integer=True)
    labour = Labour(10)

    aeration = Uses(Aeration, "The oxygen supply", default="diffused")
    alkali = Uses(Alkali, "Alkali dosing", residual="0 mg/L")

    hrt = Output(
        "h", "Detention time", min="18 h", in_peak=(None, None), source=VENDOR, headline=True
    )
    side = Output("m", "Side of one basin, if square")
    to_nitrify = Output("mg/L", "TKN, less the nutrient credit")
    bod_oxygen = Output("kg/h", "Oxygen for the BOD")
    nitrogen_oxygen = Output("kg/h", "Oxygen for the nitrogen")
    oxygen_demand = Output("kg/h", "Oxygen demand", headline=True)

    def design(self, design: Design) -> None:
        self.side = sqrt(self.volume / (self.trains * self.depth))
        design.occupy(self.volume / self.depth)
        design.buy_tanks("Basins", CONCRETE_TANK, self.volume, self.trains)

    def operate(self, op: Operation) -> None:
        feed = op.inlet
        refuse_starved(op, "bod_removal")
        self.hrt = self.volume / self.flow
        op.at_fullest("Detention no longer than is of use", self.hrt, "<=", self.longest_hrt)
        op.start(self.volume, self.flow * Constant("20 h"))
        spare = (feed.load("tkn") - self.nutrient_credit * feed.load("bod")) / self.flow
        self.to_nitrify = smooth_max(spare, 0, _CORNER)
        self.bod_oxygen = self.oxygen_per_bod * feed.load("bod")
        self.nitrogen_oxygen = self.oxygen_per_n * self.to_nitrify * self.flow
        self.oxygen_demand = self.bod_oxygen + self.nitrogen_oxygen
        basin = Basin(self.volume, self.depth, self.trains)
        self.aeration.supply(self.oxygen_demand, self.do, op.temperature, basin)
        pay_operators(op, self.flow)
        op.outlet(self._treated(op))

    def _treated(self, op: Operation) -> Stream:
        """The COD that is used and not oxidised becomes biomass, so that the balances close."""
        feed, corner = op.inlet, _CORNER * self.flow
        left = {name: feed.load(name) * (1 - self.bod_removal) for name in _DEGRADABLE}
        left = {name: load for name, load in left.items() if name in feed.loads}
        used = self.bod_removal * feed.load(*FOOD)
        oxidised = smooth_min(self.bod_removal * self.bod_oxygen, used, corner)
        grown = op.let("grown", used - oxidised, "kg/d", "Biomass grown, as COD")
        left["heterotrophs"] = left.get("heterotrophs", 0.0) + grown
        solids = grown / CELL_COD
        left["degradable_vss"] = left.get("degradable_vss", 0.0) + solids

        # The credit goes into the biomass, and a share of the rest to nitrate.
        free = self.to_nitrify * self.flow / (feed.load("tkn") + corner)
        available = feed.load(*_NITRIFIABLE)
        nitrified = available * free * self.nitrogen_removal
        nitrified = op.let("nitrified", nitrified, "kg/d", "Nitrogen oxidised")
        acid = float(Kinetics.nitrification_alkalinity.default) * nitrified
        alkalinity = feed.load("alkalinity") - acid
        op.adds("Oxygen", oxygen=oxidised + NITRIFICATION_OXYGEN * nitrified)
        return feed.changed(
            **left,
            **dict.fromkeys(_NITRIFIABLE[1:], 0.0),
            ammonia=available * free - nitrified,
            nitrate=feed.load("nitrate") + nitrified,
            bound_n=feed.load("bound_n") + available * (1 - free),
            alkalinity=self.alkali.make_up(self.flow, alkalinity),
        )
