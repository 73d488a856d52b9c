"""What a feed declares so that the design conditions can follow from its mean."""

from __future__ import annotations

from typing import ClassVar

from ..maths import Expr
from .fields import ASSUMED, Input
from .passage import COUNT
from .unit import Unit

_BY_STANDARD = "the standard, or plant records"
FACTORS = ("max_month", "max_month_load", "peak_hour", "peak_load", "least_hour")


def _factor(meaning: str) -> Input:
    return Input("", f"{meaning}, over the mean", _BY_STANDARD, within=(1, 50))


class Feed(Unit):
    """Water that enters the plant. Its factors apply under a design standard."""

    inlets = ()
    undiluted: ClassVar[tuple[str, ...]] = ("alkalinity",)
    """What the extra water of a peak carries as much of as the rest does."""

    flow = Input("m3/d", "Flow", required=True, positive=True, operating=True)
    temperature = Input(
        "degC", "Temperature; the site's unless given", within=("0 degC", "100 degC")
    )
    coldest = Input(
        "degC",
        "Temperature in the coldest month, where it has a temperature of its own",
        f"{ASSUMED}: as site.coldest is",
        within=("0 degC", "100 degC"),
    )
    max_month = _factor("Flow in the maximum month")
    max_month_load = _factor("Loads in the maximum month")
    max_day = _factor("Flow on the maximum day, below which no peak hour is assumed")
    peak_hour = _factor("Flow in the peak hour")
    peak_load = _factor("Loads in the peak hour")
    daily_peak = Input(
        "",
        "In a simulation, the highest hourly flow of a dry day, over the mean; 1 is a steady feed",
        "1.58, as on the weekdays of Benchmark Simulation Model no. 1",
        within=(1, 6),
    )
    least_hour = Input("", "Flow in the least hour, over the mean", _BY_STANDARD, within=(0, 1))
    actual_flow = Input(
        "%",
        "Flow that running costs follow, as a share of `flow` or as a flow",
        also="m3/d",
        positive=True,
        within=(0, None),
    )
    faecal_coliform = Input(f"1e7 {COUNT}", "Faecal coliforms")

    def warmth(self, site_temperature: Expr) -> Expr:
        return self.temperature if self.given("temperature") else site_temperature
