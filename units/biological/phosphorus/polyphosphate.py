"""Phosphorus that cells have stored, and give up again when they are starved or digested."""

from __future__ import annotations

from ....flowsheet import Expr, Stream
from ....flowsheet.maths import is_zero

SOLIDS_PER_P = 3.286
"""Polyphosphate with its magnesium, potassium and calcium, per mass of P (Ekama)."""
_STORING = ("storers", "stored_cod")


def released(stream: Stream, share: Expr = 1, refixed: Expr = 0) -> Stream:
    """With a `share` of its stored phosphorus let go, of which `refixed` precipitates again."""
    if is_zero(stored := stream.load("stored_p")):
        return stream
    dissolved = share * (1 - refixed) * stored
    return stream.changed(
        stored_p=(1 - share) * stored,
        **{name: (1 - share) * stream.loads[name] for name in _STORING if name in stream.loads},
        mineral_p=stream.load("mineral_p") + share * refixed * stored,
        phosphate=stream.load("phosphate") + dissolved,
        fixed_solids=stream.load("fixed_solids") - SOLIDS_PER_P * dissolved,
    )
