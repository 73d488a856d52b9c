"""Lined earthen basins."""

from __future__ import annotations

from ...flowsheet import Constant, Curve, Design, Expr
from ...flowsheet.maths import largest
from ..shared_curves import CAPDET

_MICKLEY = "WaterTAP, after Mickley: a pond with dikes of 8 ft and a liner of 60 mil"


def _earthwork(
    name: str, coefficient: float, exponent: float, unit: str, life: float, source: str
) -> Curve:
    return Curve(
        name,
        coefficient,
        exponent,
        unit,
        year=2007,
        basis="installed",
        life=life,
        kind="structure",
        shown="m2" if unit == "acre" else None,
        source=source,
    )


# The source has one formula, with a term in the area and one in its root.
LINER = _earthwork("pond_liner", 43172, 1, "acre", 20, _MICKLEY)
DIKES = _earthwork("pond_dikes", 53534, 0.5, "acre", 40, _MICKLEY)
EXCAVATION = _earthwork("excavation", 10.5, 1, "m3", 40, CAPDET)
EARTHWORKS = (LINER, DIKES, EXCAVATION)

_DIKED = Constant("1.5 m", "water that those dikes hold, under their freeboard")


def build_ponds(design: Design, area: Expr, depth: Expr, count: Expr) -> None:
    """Buy `count` basins that have an `area` in all. What the dikes cannot hold is dug."""
    design.buy("Liner", LINER, area)
    design.buy("Dikes", DIKES, area / count, count)
    design.buy("Excavation", EXCAVATION, area * largest(depth - _DIKED, Constant("0.1 m")))
