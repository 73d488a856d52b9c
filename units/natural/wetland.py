"""A constructed wetland, by the P-k-C* model of Kadlec and Wallace."""

from __future__ import annotations

from ...flowsheet import (
    ASSUMED,
    Constant,
    Curve,
    Design,
    Expr,
    Input,
    Operation,
    Option,
    Output,
    Valid,
)
from ...flowsheet.components import DENITRIFICATION_OXYGEN
from ...flowsheet.maths import down_to, smooth_min
from ..biological.cells import BCOD_PER_BOD
from ..by_option import ByOption, take_defaults
from ..properties import at_temperature
from ..ranges import SEWAGE_REACTOR, solids_up_to
from .earthworks import EARTHWORKS
from .open_basin import OpenBasin, Survival, through_tanks

DOTRO = "Dotro et al. (2017), Treatment Wetlands, after Kadlec & Wallace (2009)"
GRAVEL = Curve(
    "wetland_gravel",
    60,
    1,
    "m3",
    year=2024,
    basis="installed",
    life=20,
    kind="structure",
    source=ASSUMED,
)
PLANTING = Curve(
    "wetland_planting",
    12,
    1,
    "m2",
    year=2024,
    basis="installed",
    life=20,
    kind="structure",
    source=f"{ASSUMED}: plants, with the pipes that spread and collect the water",
)


class Wetland(OpenBasin):
    """Planted beds for settled sewage: gravel with the water below its surface, or open marsh.

    Its rates are the medians of working beds, so half of them do worse. It removes no phosphorus
    but that in the feed's minerals, and little ammonia.
    """

    type_name = "wetland"
    main_fields = ("bed", "depth", "count")
    curves = (*EARTHWORKS, GRAVEL, PLANTING)
    feed_ranges = (
        SEWAGE_REACTOR
        | {"bod": Valid((None, "300 mg/L"))}
        | solids_up_to("120 mg/L", "180 mg/L", "the inlet clogs, so settle it first")
    )

    bed = Option("horizontal", "Subsurface flow, or open water", ("horizontal", "free_surface"))
    count = Input(2, "Beds in parallel", positive=True, integer=True)
    depth = ByOption("m", "Depth of the water", horizontal="0.5 m", free_surface="0.3 m")
    bod_rate = ByOption(
        "m/yr",
        "k for BOD, on primary effluent",
        DOTRO,
        horizontal="25 m/yr",
        free_surface="33 m/yr",
    )
    bod_background = Input("10 mg/L", "C* for BOD, which goes with that k", DOTRO)
    bod_tanks = ByOption("", "P, the tanks in series, for BOD", horizontal="3", free_surface="1")
    tanks = Input(3, "P for all else", DOTRO, positive=True)
    nitrogen_rate = ByOption(
        "m/yr",
        "k for ammonia and organic N, as for total N",
        DOTRO,
        horizontal="8.4 m/yr",
        free_surface="12.6 m/yr",
    )
    nitrogen_theta = ByOption(
        "", "Its temperature coefficient", DOTRO, horizontal="1.005", free_surface="1.056"
    )
    nitrogen_background = ByOption(
        "mg/L", "C* for that nitrogen", DOTRO, horizontal="1 mg/L", free_surface="1.5 mg/L"
    )
    nitrate_rate = ByOption(
        "m/yr", "k for nitrate", DOTRO, horizontal="41.8 m/yr", free_surface="26.5 m/yr"
    )
    nitrate_theta = ByOption(
        "", "Its temperature coefficient", DOTRO, horizontal="1", free_surface="1.102"
    )
    plant_carbon = ByOption(
        "g/m2/d",
        "COD that the plants give to reduce nitrate",
        horizontal="1 g/m2/d",
        free_surface="3 g/m2/d",
    )
    coliform_rate = ByOption(
        "m/yr", "k for faecal coliforms", DOTRO, horizontal="103 m/yr", free_surface="83 m/yr"
    )
    allowed_loading = Input("8 g/m2/d", "BOD allowed per area", DOTRO, positive=True)
    face_loading = Input(
        "250 g/m2/d", "BOD allowed on a gravel bed's inlet face", DOTRO, positive=True
    )
    effluent_tss = Input("12 mg/L", "Solids in the effluent", positive=True)
    methane_yield = Input(0.06, "Methane given off, per BOD removed", within=(0, 0.6))
    longest_hrt = Input("60 d", "Longest detention worth building, with the gravel as water")

    hrt = Output("d", "Detention time, with the gravel counted as water")
    surface_loading = Output("g/m2/d", "BOD fed per area", headline=True)
    hydraulic_loading = Output("mm/d", "Flow per area", max="100 mm/d")
    width = Output("m", "Least width of all the inlet faces")
    length = Output("m", "Greatest length of the beds, along the flow")

    def design(self, design: Design) -> None:
        take_defaults(design, self.bed, "depth")
        super().design(design)
        design.buy("Planting", PLANTING, self.area)
        if self.bed == "horizontal":
            design.buy("Gravel", GRAVEL, self.area * (self.depth + Constant("0.1 m")))

    def treat(self, op: Operation) -> Survival:
        take_defaults(op, self.bed, "bod_rate", "bod_tanks", "coliform_rate", "plant_carbon")
        take_defaults(op, self.bed, "nitrogen_rate", "nitrogen_theta", "nitrogen_background")
        take_defaults(op, self.bed, "nitrate_rate", "nitrate_theta")
        bod = op.inlet.load("bod")
        self.hydraulic_loading = self.flow / self.area
        op.require("BOD loading", self.surface_loading <= self.allowed_loading, DOTRO)
        op.start(self.area, 1.3 * bod / self.allowed_loading)
        op.start(self.area, self.flow / Constant("50 mm/d"))
        if self.bed == "horizontal":
            self.width = bod / (self.face_loading * self.depth)
            self.length = self.area / self.width

        def warmed(name: str) -> Expr:
            return at_temperature(self[f"{name}_rate"], self[f"{name}_theta"], self.temperature)

        passing = self._left(self.bod_rate, self.bod_tanks)
        bod_left = passing * bod + (1 - passing) * self.bod_background * self.flow
        fed, share = self.nitrogen_fed(op), self._left(warmed("nitrogen"), self.tanks)
        background = smooth_min(self.nitrogen_background * self.flow, fed, 0.01 * fed)
        denitrified = 0.0
        if "nitrate" in op.inlet.loads:
            carbon = 0.5 * BCOD_PER_BOD * (1 - passing) * bod
            carbon = (carbon + self.plant_carbon * self.area) / DENITRIFICATION_OXYGEN
            carbon = op.let("carbon", carbon, "kg/d", "Nitrate N that there is carbon for", ASSUMED)
            in_time = (1 - self._left(warmed("nitrate"), self.tanks)) * op.inlet.load("nitrate")
            denitrified = down_to(in_time, carbon, Constant("0.01 mg/L") * self.flow)
        coliforms = self._left(self.coliform_rate, self.tanks)
        return Survival(bod_left, coliforms, share * fed + (1 - share) * background, denitrified)

    def _left(self, rate: Expr, tanks: Expr) -> Expr:
        """The share of what is above the background."""
        return through_tanks(rate / self.hydraulic_loading, tanks)
