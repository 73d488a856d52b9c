"""A secondary clarifier, sized by its loadings and by how well its sludge settles."""

from __future__ import annotations

import math

from ...flowsheet import Constant, Curve, Design, Expr, Input, Option, Output, Part, Size
from ...flowsheet.maths import exp, smooth_max, sqrt
from ..shared_curves import CONCRETE_TANK, MCGIVNEY
from ..sources import CLARK, METCALF_EDDY, METCALF_EDDY_5

CLARIFIER = Curve(
    "clarifier",
    3470.6,
    0.6173,
    "ft2",
    year=2007,
    basis="installed",
    life=30,
    kind="structure",
    valid=(None, "2500 m2"),
    small="0.1 m2",
    shown="m2",
    source=MCGIVNEY,
)


_TYPICAL_RATE = Constant("20 m/d")
_CURVE_DEPTH = Constant("4 m", "depth that the cost curve is taken to be for")
_DAIGGER = "Daigger (1995), as a public design program has it"
_FLUX = "Solids flux theory, rated as in Ekama's UNESCO-IHE notes"
_A131 = "DWA-A 131, eqs. 40 to 45, at second hand"
_SETTLING = ("sludge_volume_index", "settling_velocity", "hindrance")


def buy_clarifiers(design: Design, area: Expr, count: Expr) -> Expr:
    """Round tanks that stand on their own ground, priced by area alone. Gives their diameter."""
    design.occupy(area)
    design.buy("Clarifiers", CLARIFIER, area / count, count)
    return sqrt(4 * area / (math.pi * count))


class Settler(Part):
    """Clarifiers that return a reactor's solids to it.

    With a sludge volume index they are also sized by its `method`, and their depth is priced.
    """

    curves = (CLARIFIER,)

    effluent_tss = Input("10 mg/L", "Solids in the overflow", CLARK, usual=("5 mg/L", "40 mg/L"))
    depth = Input("4 m", "Side water depth", CLARK, positive=True, usual=("3 m", "6 m"))
    count = Input(2, "Number of clarifiers", positive=True, integer=True)
    existing_area = Input("m2", "Area of clarifiers already built, which is free of capital cost")
    in_basin = Option(False, "Whether it is a settling zone that takes up the reactor's tanks")
    mechanism_share = Input("40 %", "Share of a clarifier's cost that is not its tank")
    sludge_volume_index = Input(
        "mL/g", "Sludge volume index (SVI)", positive=True, usual=("50 mL/g", "200 mL/g")
    )
    method = Option("flux", "How the index sizes it: solids flux, or DWA-A 131", ("flux", "a131"))
    settling_velocity = Input("6.5 m/h", "Flux: Vesilind's velocity, V0", _DAIGGER, positive=True)
    hindrance = Input("m3/kg", "Flux: Vesilind's n; from the index", _DAIGGER, positive=True)
    rating = Input("80 %", "Flux: what a real tank does, over the theory", _FLUX, positive=True)
    thickening_time = Input("2 h", "A 131: time on the floor", _A131, within=("0.5 h", "2.5 h"))
    scraper = Input("70 %", "A 131: solids in the return, over those on the floor", _A131)

    area_factor = Input("", "Factor of safety on the area; none unless given", within=(1, None))

    area = Size("m2", "Clarifier area", headline=True)
    new_area = Size("m2", "Clarifier area to be built")

    diameter = Output("m", "Diameter of each clarifier, if round")
    volume = Output("m3", "Clarifier volume")
    overflow_rate = Output(
        "m/d", "Overflow rate", max="28 m/d", in_peak=(None, "50 m/d"), source=METCALF_EDDY_5
    )
    solids_loading = Output(
        "kg/m2/h", "Solids loading", max="5 kg/m2/h", in_peak=(None, "9 kg/m2/h")
    )
    underflow_tss = Output(
        "mg/L",
        "Solids in the underflow",
        max="8000 mg/L",
        in_peak=(None, "12000 mg/L"),
        source=METCALF_EDDY,
    )
    return_ratio = Output("", "Underflow over overflow")
    sludge_volume = Output("mL/L", "Volume of the mixed liquor's sludge, settled")
    sludge_volume_loading = Output("L/m2/h", "Sludge volume loading")
    settling_rate = Output("m/d", "Flux: overflow rate that the sludge settles against")
    limiting_flux = Output("kg/m2/h", "Flux: solids loading that it can thicken")
    floor_tss = Output("mg/L", "A 131: solids on the floor")
    return_tss = Output("mg/L", "A 131: solids that the return can reach")
    depth_needed = Output("m", "A 131: depth of its four zones, at two thirds of the radius")

    @property
    def _settles(self) -> bool:
        return any(map(self.given, _SETTLING))

    def design(self, design: Design) -> None:
        self.volume = self.area * self.depth
        self.diameter = sqrt(4 * self.area / (math.pi * self.count))
        count = self.count * self.mechanism_share if self.in_basin else self.count
        deeper = None
        if self._settles and not self.in_basin:
            tank = (self.depth / _CURVE_DEPTH) ** CONCRETE_TANK.exponent
            deeper = self.mechanism_share + (1 - self.mechanism_share) * tank
            deeper = design.let("deeper", deeper, "", "Price at this depth, over the curve's")
        area, some_stand = self.area, self.given("existing_area")
        if some_stand:
            design.duty("New clarifier area", self.new_area >= self.area - self.existing_area)
            area = self.new_area
        design.buy("Clarifiers", CLARIFIER, area / self.count, count, some_stand, deeper)

    def zones(self) -> dict[str, Expr]:
        """The volume that it takes up in the reactor's tanks."""
        return {"settling": self.volume} if self.in_basin else {}

    def own_area(self) -> Expr:
        """The ground that it covers outside them."""
        return 0.0 if self.in_basin else self.area

    def settle(
        self, forward: Expr, solids: Expr, mlss: Expr, underflow_tss: Expr, in_service: Expr = 1
    ) -> None:
        """Rate the area for a `forward` flow, and a load of `solids` that includes the return."""
        if self.given("area_factor"):
            in_service = in_service / self.area_factor
        self.overflow_rate = forward / (self.area * in_service)
        self.solids_loading = solids / (self.area * in_service)
        self.underflow_tss = underflow_tss
        self.op.start(self.area, forward / (in_service * _TYPICAL_RATE))
        if not self._settles:
            return
        self.return_ratio = solids / (mlss * forward) - 1
        if self.given("sludge_volume_index") or self.method == "a131":
            self.sludge_volume = mlss * self.sludge_volume_index
            self.sludge_volume_loading = self.overflow_rate * self.sludge_volume
        if self.method == "a131":
            self._by_a131(mlss)
        else:
            self._by_flux(mlss)

    def _by_flux(self, mlss: Expr) -> None:
        op = self.op
        if not self.given("hindrance"):
            op.default("hindrance", Constant("0.1646 m3/kg") + 1.586 * self.sludge_volume_index)
        fastest, n = self.rating * self.settling_velocity, self.hindrance
        self.settling_rate = fastest * exp(-n * mlss)
        op.rule("Overflow against settling", self.overflow_rate <= self.settling_rate, _FLUX)
        # Below 4 no layer limits the flux, and the last factor lifts the limit out of the way.
        floor = op.let("floor", n * self.underflow_tss, "", "Underflow solids, times n")
        steep = smooth_max(floor, 4, 0.05)
        layer = steep / 2 * (1 + sqrt(1 - 4 / steep))
        layer = op.let("layer", layer, "", "Solids in the limiting layer, times n", _FLUX)
        self.limiting_flux = fastest * layer**2 * exp(-layer) / n * steep / floor
        op.rule("Solids against thickening", self.solids_loading <= self.limiting_flux, _FLUX)

    def _by_a131(self, mlss: Expr) -> None:
        op, volume, time = self.op, self.sludge_volume, self.thickening_time
        self.floor_tss = (time / Constant("1 h")) ** (1 / 3) / self.sludge_volume_index
        self.return_tss = self.scraper * self.floor_tss
        op.rule("Solids in the return", self.underflow_tss <= self.return_tss, _A131)
        op.equation("Sludge that settles at all", volume <= 0.9)
        zones = Constant("1 h") * (0.5 / (1 - volume) + volume / 1.1) + mlss * time / self.floor_tss
        self.depth_needed = Constant("0.5 m") + self.overflow_rate * (1 + self.return_ratio) * zones
        op.rule("Depth of the four zones", self.depth >= self.depth_needed, _A131)
