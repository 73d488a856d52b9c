"""A partial-mix aerated lagoon."""

from __future__ import annotations

from ...flowsheet import Constant, Expr, Input, Operation, Output, Uses
from ..equipment.aeration import Aeration, Basin
from ..equipment.nutrients import Nutrients
from ..equipment.staff import Labour
from ..properties import at_temperature
from .open_basin import OpenBasin, Survival, through_tanks

_FACT_SHEET = "US EPA fact sheet on aerated, partial-mix lagoons"
_MANUAL = "assumed: US EPA's pond manual, as remembered"
_CRITERIA = "thewatertreatments.com, aerated lagoon criteria"


class AeratedLagoon(OpenBasin):
    """Cells in series, aerated enough for their BOD but not enough to keep the solids up.

    It is given no credit for nitrification, which fails in the cold.
    """

    type_name = "aerated_lagoon"
    main_fields = ("cells", "depth")

    cells = Input(
        3, "Equal cells in series", _FACT_SHEET, positive=True, integer=True, usual=(3, 6)
    )
    depth = Input("3.5 m", "Water depth", positive=True, usual=("2 m", "6 m"))
    rate = Input("0.276 1/d", "Rate of BOD removal at 20 degC", _MANUAL, positive=True)
    theta = Input(1.036, "Its temperature coefficient", _MANUAL, within=(1, 2))
    oxygen_per_bod = Input(1.4, "Oxygen supplied per BOD removed", _CRITERIA)
    do = Input("2 mg/L", "Dissolved oxygen")
    effluent_tss = Input("35 mg/L", "Solids in the effluent", positive=True)
    solids_bod = Input(0.3, "BOD5 of those solids", within=(0, 0.88))
    methane_yield = Input(0.018, "Methane given off, per BOD removed", "IPCC (2019), table 6.3")
    sludge_yield = Input(0.15, "Solids that grow and do not rot, per BOD removed", within=(0, 1))
    nitrogen_need = Input(0.02, "Nitrogen that growth needs, per BOD fed", within=(0, 1))
    phosphorus_need = Input(0.004, "Phosphorus that it needs", within=(0, 1))
    die_off = Input("0.5 1/d", "Death rate of faecal coliforms at 20 degC")
    die_off_theta = Input(1.07, "Its temperature coefficient", within=(1, 2))
    longest_hrt = Input("60 d", "Longest detention worth building, at the largest flow")
    labour = Labour(10)

    aeration = Uses(
        Aeration, "The oxygen supply", "surface", mixing="1 W/m3", mixing_air="0.15 Sm3/m2/h"
    )
    nutrients = Uses(Nutrients, "Nitrogen and phosphorus dosing")

    hrt = Output("d", "Detention time", min="6 d", headline=True)
    oxygen_demand = Output("kg/h", "Oxygen demand")

    @property
    def basins(self) -> Expr:
        return self.cells

    def treat(self, op: Operation) -> Survival:
        op.start(self.area, Constant("15 d") * self.flow / self.depth)
        self._feed_nutrients(op)
        bod, left = op.inlet.load("bod"), self._through_cells(self.rate, self.theta)
        self.oxygen_demand = self.oxygen_per_bod * (1 - left) * bod
        basin = Basin(self.volume, self.depth, self.cells)
        self.aeration.supply(self.oxygen_demand, self.do, self.temperature, basin)
        coliforms = self._through_cells(self.die_off, self.die_off_theta)
        return Survival(left * bod, coliforms, self.nitrogen_fed(op))

    def _feed_nutrients(self, op: Operation) -> None:
        bod = op.inlet.load("bod")
        self.nutrients.dose(0.2 * bod)
        nitrogen = self.nitrogen_fed(op) - self.nitrogen_need * bod
        phosphorus = op.inlet.load("phosphate", "bound_p") - self.phosphorus_need * bod
        op.equation("Nitrogen for growth", nitrogen >= 0)
        op.equation("Phosphorus for growth", phosphorus >= 0)
        self.nutrients.stop_at_need(nitrogen, phosphorus)

    def _through_cells(self, rate: Expr, theta: Expr) -> Expr:
        return through_tanks(at_temperature(rate, theta, self.temperature) * self.hrt, self.cells)
