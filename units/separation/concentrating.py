"""What thickening and dewatering share: solids drawn off at a concentration."""

from __future__ import annotations

from ...flowsheet import ASSUMED, Constant, Expr, Operation, Stream
from ...flowsheet.maths import at_least_one, smooth_min

TRACE = Constant("1e-9 mg/L")
"""Keeps a share of nothing at zero."""
BLEND = f"{ASSUMED}: each kind of solids in the feed takes its own share"
_MOST_WATER = 0.95


def share_of_biomass(sludge: Stream) -> Expr:
    """Cells and their debris, as a share of the solids' COD."""
    biological = sludge.concentration("heterotrophs", "nitrifiers", "debris")
    return biological / (biological + sludge.concentration("slow_cod", "inert_cod") + TRACE)


def blend(share: Expr, biological: Expr, primary: Expr) -> Expr:
    """A rate or concentration for mixed solids. Areas add, as do volumes: the mean is harmonic."""
    return 1 / (share / biological + (1 - share) / primary)


def concentrate(
    op: Operation, capture: Expr, concentration: Expr, feed: Stream | None = None
) -> tuple[Stream, Stream]:
    """The liquor and the sludge. A feed that is too thick keeps nearly all its water."""
    feed = feed or op.inlet
    fed = feed.concentration("tss") + TRACE
    op.require("Product thicker than the feed", concentration >= fed / _MOST_WATER, unit="mg/L")
    held = capture * fed / concentration
    held = op.let("water_needed", held, "", "Sludge flow at that concentration, over the feed")
    share = held / at_least_one(held / _MOST_WATER)
    share = op.let("water_share", share, "%", "Share of the water that stays with the solids")
    op.warn(held >= 0.8, "the feed is about as thick as the product, so the unit does little")
    # Even where that criterion is broken, the liquor is no thicker than the feed.
    lost = smooth_min(1 - capture, 1 - share, 1e-4 * (1 - capture))
    return feed.separate(share, 1 - lost)
