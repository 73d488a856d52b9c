"""A deep sand filter that is fed methanol."""

from __future__ import annotations

from ...flowsheet import Constant, Decision, Design, Expr, Input, Operation, Output, Stream, Uses
from ...flowsheet.components import (
    DENITRIFICATION_ALKALINITY,
    DENITRIFICATION_OXYGEN,
    NITRIFICATION_OXYGEN,
)
from ...flowsheet.maths import down_to, is_zero, smooth_min
from ..biological.cells import BCOD_PER_BOD, N_PER_COD, P_PER_COD, with_cells
from ..equipment.reagents import Methanol
from ..equipment.staff import Labour
from ..properties import at_temperature
from ..ranges import BACTERIA
from .filter_beds import MEDIA
from .tertiary_filter import TertiaryFilter

_MCCARTY = "assumed: McCarty's 2.47 and 0.87 for methanol, as remembered, in COD"
_USUAL_DEPTH = Constant("0.9 m", "depth that the media's cost curve is taken to be for")
_TRACE = Constant("1e-3 mg/L")


class DenitrifyingFilter(TertiaryFilter):
    """Gravity filters whose deep bed reduces nitrate on bought carbon, as it holds solids back."""

    type_name = "denitrifying_filter"
    main_fields = ("depth", "cells")
    feed_ranges = {**TertiaryFilter.feed_ranges, **BACTERIA}

    removal = Decision(
        "%", "Share of the nitrate above the least that is reduced", min="10 %", start="50 %"
    )

    depth = Input("1.8 m", "Depth of the sand", positive=True, usual=("1.2 m", "2.5 m"))
    allowed_loading = Input("1.2 kg/m3/d", "Nitrate N reduced per bed at 20 degC", positive=True)
    theta = Input(1.07, "Its temperature coefficient", within=(1, 2))
    least_nitrate = Input("1 mg/L", "Nitrate N that it leaves at best", positive=True)
    feed_oxygen = Input("4 mg/L", "Dissolved oxygen that the water has taken up on its way")
    nitrate_cod = Input(3.7, "COD used per nitrate N", _MCCARTY, within=(2.86, None))
    oxygen_cod = Input(1.3, "COD used per oxygen", _MCCARTY, within=(1, None))
    excess = Input("5 %", "Carbon dosed beyond the need, which leaves as BOD", within=(0, None))
    least_rate = Input("1 m/h", "Least filtration rate worth building for, at the largest flow")
    labour = Labour(6)

    carbon = Uses(Methanol, "The bought carbon")

    rate = Output(
        "m/h", "Filtration rate, with one cell out", max="5 m/h", in_peak=(None, "12 m/h")
    )
    denitrified = Output("kg/d", "Nitrate N reduced", headline=True)
    loading = Output("kg/m3/d", "The same per volume of the bed")

    def design(self, design: Design) -> None:
        super().design(design)
        more = self.depth / _USUAL_DEPTH - 1
        design.buy("Deeper bed", MEDIA, self.area / self.cells, self.cells, factor=more)

    def operate(self, op: Operation) -> None:
        fed = op.inlet.concentration("nitrate")
        op.refuse("removal", is_zero(fed), "its feed has no nitrate; put it after nitrification")
        reducible = down_to(fed + _TRACE, 10 * (fed + _TRACE), self.least_nitrate) * self.flow
        if op.in_peak and op.ran_before:
            was = op.before.read("denitrified")
            self.denitrified = smooth_min(was, reducible, _TRACE * self.flow)
        else:
            self.denitrified = self.removal * reducible
            self.loading = self.denitrified / (self.area * self.depth)
            allowed = at_temperature(self.allowed_loading, self.theta, op.temperature)
            op.require("Nitrate loading", self.loading <= allowed)
            op.start(self.area, self.denitrified / (allowed * self.depth))
        op.start(self.area, self.flow / Constant("3 m/h"))
        self.filter(op, self._fed_carbon(op, op.inlet, self.denitrified))

    def _fed_carbon(self, op: Operation, water: Stream, reduced: Expr) -> Stream:
        """The carbon that is not burnt becomes cells, whose nitrogen comes from the nitrate."""
        taken_up = self.feed_oxygen * self.flow
        oxygen = taken_up + water.load("oxygen")
        used = op.let(
            "carbon_used", self.nitrate_cod * reduced + self.oxygen_cod * oxygen, "kg/d", "COD used"
        )
        spare = self.excess * used
        self.carbon.feed((used + spare) / self.carbon.cod)
        cells = used - DENITRIFICATION_OXYGEN * reduced - oxygen
        cells /= 1 + (NITRIFICATION_OXYGEN - DENITRIFICATION_OXYGEN) * N_PER_COD
        cells = op.let("cells_grown", cells, "kg/d", "Cells grown, as COD")
        op.adds("Bought carbon", ready_cod=used + spare)
        op.adds("Oxygen taken up on the way", cod=-taken_up)
        op.releases("Nitrogen gas", nitrogen_gas=reduced - N_PER_COD * cells)
        phosphate = water.load("phosphate")
        op.warn(
            phosphate <= P_PER_COD * cells,
            "its feed has too little phosphate to grow on; dose some",
        )
        phosphorus = (
            0.0 if is_zero(phosphate) else down_to(phosphate, P_PER_COD * cells, _TRACE * self.flow)
        )
        return with_cells(water, cells, phosphorus).changed(
            oxygen=0.0,
            nitrate=water.load("nitrate") - reduced,
            phosphate=phosphate - phosphorus,
            ready_cod=water.load("ready_cod") + spare,
            soluble_bod=water.load("soluble_bod") + spare / BCOD_PER_BOD,
            alkalinity=water.load("alkalinity") + DENITRIFICATION_ALKALINITY * reduced,
        )
