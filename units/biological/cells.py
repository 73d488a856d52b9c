"""The make-up of cells, for units whose method has no sludge balance of its own."""

from __future__ import annotations

from ...flowsheet import Expr, Stream
from .kinetics import Kinetics

CELL_COD = float(Kinetics.biomass_cod.default)
BCOD_PER_BOD = float(Kinetics.bcod_per_bod.default)
N_PER_COD = float(Kinetics.biomass_n.default) / CELL_COD
P_PER_COD = float(Kinetics.biomass_p.default) / CELL_COD


def with_cells(stream: Stream, cod: Expr, phosphorus: Expr) -> Stream:
    """With cells of that `cod` added. The caller takes what they are made of out of the water."""
    cells = {
        "heterotrophs": cod,
        "degradable_vss": cod / CELL_COD,
        "particulate_bod": cod / BCOD_PER_BOD,
        "bound_n": N_PER_COD * cod,
        "bound_p": phosphorus,
    }
    return stream.changed(**{name: stream.load(name) + load for name, load in cells.items()})
