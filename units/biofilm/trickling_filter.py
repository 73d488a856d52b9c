"""A trickling filter."""

from __future__ import annotations

import math
from dataclasses import replace

from ...flowsheet import (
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
    Uses,
)
from ...flowsheet.maths import exp, smooth_min, sqrt
from ..biological.sludge_growth import SludgeGrowth
from ..by_option import ByOption, take_defaults
from ..equipment.pump import Pump
from ..equipment.settler import CLARIFIER
from ..equipment.staff import Labour
from ..properties import KELVIN, STANDARD_TEMPERATURE, at_temperature
from ..ranges import SEWAGE_REACTOR, solids_up_to
from ..separation.concentrating import TRACE
from ..shared_curves import CONCRETE_TANK
from .film_reactor import FilmReactor

HICKS = "Hicks, Handbook of Civil Engineering Calculations"
_REMEMBERED = f"{ASSUMED}: Metcalf & Eddy, 4th ed., as remembered"


def _media(name: str, price: float, life: float) -> Curve:
    return Curve(
        name,
        price,
        1,
        "m3",
        year=2024,
        basis="installed",
        life=life,
        kind="structure",
        source=ASSUMED,
    )


MEDIA = {"plastic": _media("plastic_media", 220, 25), "rock": _media("rock_media", 80, 40)}
DISTRIBUTOR = replace(
    CLARIFIER,
    name="rotary_distributor",
    coefficient=0.4 * CLARIFIER.coefficient,
    life=20,
    kind="machinery",
    source=f"{ASSUMED}: as the mechanism of a clarifier of that area",
)
_TEST_DEPTH, _TEST_BOD = Constant("6.1 m"), Constant("150 mg/L")
_LITRES = Constant("1 L/m2/s")


class TricklingFilter(FilmReactor):
    """Settled sewage spread over plastic or rock, and the clarifier after it.

    Plastic follows Germain's equation, and rock the NRC's. For two stages, put two in series.
    """

    type_name = "trickling_filter"
    main_fields = ("media", "nitrification", "depth", "count")
    curves = (CONCRETE_TANK, DISTRIBUTOR, *MEDIA.values())
    feed_ranges = SEWAGE_REACTOR | solids_up_to("150 mg/L", "600 mg/L", "the media clog")

    area = Size("m2", "Plan area of all filters", positive=True, headline=True)
    recirculation = Decision("", "Recirculation over inflow", min=0, max=10, start=1, headline=True)

    media = Option("plastic", "What the film grows on", tuple(MEDIA))
    nitrification = Option(False, "Whether it is sized to nitrify")
    count = Input(2, "Filters in parallel", positive=True, integer=True)
    depth = ByOption("m", "Depth of the media", plastic="6.1 m", rock="1.8 m")
    treatability = Input(
        0.21,
        "Plastic: k in (L/s)^0.5/m2, for 6.1 m, 150 mg/L and 20 degC",
        _REMEMBERED,
        positive=True,
    )
    depth_exponent = Input(0.5, "Plastic: power of the depth by which k falls", _REMEMBERED)
    strength_exponent = Input(0.5, "Plastic: power of the BOD by which k falls", _REMEMBERED)
    removed_before = Input(
        "%",
        "BOD that an earlier stage has removed, which leaves the slower part",
        f"{ASSUMED}: 70 %, as far as the feed's degradable solids are cells",
        within=(0, "95 %"),
    )
    theta = Input(1.035, "Temperature coefficient of the film's rates", _REMEMBERED, within=(1, 2))
    specific_area = ByOption(
        "m2/m3", "Surface per volume of the media", plastic="100 m2/m3", rock="50 m2/m3"
    )
    least_wetting = ByOption(
        "L/m2/s", "Least flow per plan area", plastic="0.25 L/m2/s", rock="0.014 L/m2/s"
    )
    most_wetting = ByOption(
        "L/m2/s", "Most flow per plan area", plastic="2.2 L/m2/s", rock="0.44 L/m2/s"
    )
    allowed_loading = ByOption(
        "kg/m3/d",
        "Most BOD per volume; raise it for roughing",
        plastic="1.6 kg/m3/d",
        rock="1 kg/m3/d",
    )
    nitrifiable_loading = ByOption(
        "kg/m3/d", "The same, to nitrify", plastic="0.3 kg/m3/d", rock="0.08 kg/m3/d"
    )
    extra_head = Input("2 m", "Head of the pumps, beyond the media's depth")
    film_age = Input(
        "8 d", "Time for which the film decays, which sets the sludge made", positive=True
    )
    least_bod = Input("7 mg/L", "Least soluble BOD left")
    labour = Labour(8)

    pump = Uses(Pump, "Feed and recirculation pumps")

    volume = Output("m3", "Volume of the media", headline=True)
    diameter = Output("m", "Diameter of each filter")
    bod_loading = Output("kg/m3/d", "BOD fed per volume")
    hydraulic_loading = Output("L/m2/s", "Inflow per plan area")
    wetting = Output("L/m2/s", "The same with the recirculation")
    rate_constant = Output("", "Plastic: k for this depth, BOD and temperature")
    passes = Output("", "Rock: the recirculation factor, F")
    nitrification_rate = Output("g/m2/d", "Nitrogen oxidised per surface of the media")

    def design(self, design: Design) -> None:
        super().design(design)
        take_defaults(design, self.media, "depth")
        self.volume = self.area * self.depth
        self.diameter = sqrt(4 * self.area / (math.pi * self.count))
        design.occupy(self.area)
        design.buy_tanks("Walls and floors", CONCRETE_TANK, self.volume, self.count)
        design.buy("Media", MEDIA[self.media], self.volume)
        design.buy("Distributors", DISTRIBUTOR, self.area / self.count, self.count)

    def operate(self, op: Operation) -> None:
        self.feed(op)
        take_defaults(op, self.media, "least_wetting", "allowed_loading")
        bod = op.inlet.load("bod")
        self.bod_loading = bod / self.volume
        self.hydraulic_loading = self.flow / self.area
        op.require("BOD loading", self.bod_loading <= self.allowed_loading)
        op.start(self.area, 2 * bod / (self.allowed_loading * self.depth))
        self._spread(op, (1 + self.recirculation) * self.flow)
        op.require("Wetting", self.wetting >= self.least_wetting)
        op.start(self.recirculation, 1.1 * self.least_wetting / self.hydraulic_loading - 1)
        cells, raw = (op.inlet.concentration(name) for name in ("heterotrophs", "slow_cod"))
        op.compute("removed_before", 0.7 * cells / (cells + raw + TRACE))
        sludge = self.grow(op, self._by_nrc(op) if self.media == "rock" else self._by_germain(op))
        if self.nitrification:
            self._nitrify(op, sludge)
        self.finish(op, sludge)

    def _spread(self, op: Operation, flow: Expr) -> None:
        take_defaults(op, self.media, "most_wetting")
        self.wetting = flow / self.area
        op.require("Flow that the media can pass", self.wetting <= self.most_wetting)
        op.start(self.area, 2 * self.flow / self.most_wetting)
        self.pump.op.default("head", self.depth + self.extra_head, "the depth and the extra head")
        self.pump.lift(flow)

    def _by_germain(self, op: Operation) -> Expr:
        # A weak feed earns no more than one of a third of the test's strength.
        raw = op.inlet.concentration("bod") / (1 - self.removed_before)
        weaker = smooth_min(_TEST_BOD / raw, 3, 0.01)
        k = self.treatability * (_TEST_DEPTH / self.depth) ** self.depth_exponent
        self.rate_constant = at_temperature(
            k * weaker**self.strength_exponent, self.theta, op.temperature
        )
        contact = self.depth / Constant("1 m") / sqrt(self.hydraulic_loading / _LITRES)
        return exp(-self.rate_constant * contact)

    def _by_nrc(self, op: Operation) -> Expr:
        """Temperature works on the constant, so that no warmth takes the removal past 100 %."""
        op.require("Recirculation that the formula holds for", self.recirculation <= 4)
        self.passes = (1 + self.recirculation) / (1 + self.recirculation / 10) ** 2
        load = sqrt(self.bod_loading / (self.passes * Constant("1 kg/m3/d")))
        ease = at_temperature(1 - self.removed_before, self.theta, op.temperature)
        return 1 - 1 / (1 + 0.4432 * load / ease)

    def _nitrify(self, op: Operation, sludge: SludgeGrowth) -> None:
        take_defaults(op, self.media, "specific_area", "nitrifiable_loading")
        op.require("BOD loading to nitrify", self.bod_loading <= self.nitrifiable_loading)
        feed, colder = op.inlet, smooth_min(op.temperature, STANDARD_TEMPERATURE, 0.01 * KELVIN)
        crowded = feed.load("bod") / feed.load("tkn") + 0.1
        flux = Constant("0.82 g/m2/d") * crowded**-0.44
        # The correlation is for filters that leave some 3 mg/L.
        flux *= smooth_min(
            1.5 * self.usable_ammonia / (Constant("1.5 mg/L") + self.ammonia), 1, 0.01
        )
        flux = at_temperature(flux, self.theta, colder)
        flux = op.let("flux", flux, "g/m2/d", "Nitrogen that the film can oxidise", _REMEMBERED)
        self.nitrification_rate = sludge.nitrified / (self.specific_area * self.volume)
        op.require("Surface to nitrify on", self.nitrification_rate == flux, _REMEMBERED)
        op.start(self.area, feed.load("tkn") / (flux * self.specific_area * self.depth))
        op.start(self.area, feed.load("bod") / (self.nitrifiable_loading * self.depth))

    def ride_out(self, op: Operation) -> None:
        """The recirculation gives way to the inflow. The media hold next to no water."""
        self._spread(op, self.flow)
        self.pass_peak(op, 0.05 * self.volume)
