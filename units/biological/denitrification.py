"""The specific denitrification rate (SDNR) of a pre-anoxic zone."""

from __future__ import annotations

from ...flowsheet import Constant, Expr, Input, Part
from ...flowsheet.components import DENITRIFICATION_OXYGEN
from ...flowsheet.maths import interpolate, log, switch
from ..properties import at_temperature
from ..sources import EKAMA, METCALF_EDDY_5

PER_DAY = Constant("1 1/d")

# By the readily biodegradable share of the biodegradable COD (table 8-22).
_INTERCEPT = {0.1: 0.186, 0.2: 0.213, 0.3: 0.235, 0.4: 0.242, 0.5: 0.270}
_SLOPE = {0.1: 0.078, 0.2: 0.118, 0.3: 0.141, 0.4: 0.152, 0.5: 0.162}


def denitrification_factor() -> Input:
    meaning = "Factor of safety on the anoxic zone's capacity; none unless given"
    return Input("", meaning, within=(1, None))


def anoxic_nitrate() -> Input:
    meaning = "In a simulation, the nitrate N that the internal recycle holds in the anoxic zone"
    return Input("mg/L", meaning, "1 mg/L, as in Benchmark Simulation Model no. 1", positive=True)


class Denitrification(Part):
    """Nitrate N reduced per active biomass, from the anoxic zone's food-to-biomass ratio (F/M).

    The textbook's rule jumps at an F/M of 0.5 and of 1 per day, and between bands of internal
    recycle. Here each jump is a smooth step.
    """

    intercept = Input("1/d", "SDNR at 20 degC and an F/M of 1 per day", METCALF_EDDY_5)
    slope = Input("1/d", "Rise of the SDNR with the logarithm of F/M", METCALF_EDDY_5)
    low_load = Input(0.24, "SDNR over F/M, below an F/M of 0.5 per day", METCALF_EDDY_5)
    theta = Input(1.026, "Temperature coefficient of the SDNR", METCALF_EDDY_5, within=(0.5, 2))
    recycle_offset = Input("0.012 1/d", "SDNR lost to a recycle of 3 to 4", METCALF_EDDY_5)
    recycle_slope = Input(
        "0.029 1/d", "Rise of that loss with the logarithm of F/M", METCALF_EDDY_5
    )
    slow_rate = Input("0.101 1/d", "Nitrate N per active VSS on slow COD, at 20 degC (K2)", EKAMA)
    slow_theta = Input(1.08, "Temperature coefficient of that rate", EKAMA, within=(0.5, 2))

    def potential(self, food: Expr, ready: Expr, aerobic_srt: Expr) -> Expr:
        """The most nitrate N that loads of biodegradable and of ready COD can reduce.

        It is Ekama's denitrification potential, with his yield and decay, for a plant that keeps
        as much sludge unaerated as aerated. So it bounds any anoxic zone that would be built.
        """
        op = self.op
        decay = at_temperature(Constant("0.24 1/d"), 1.029, op.temperature)
        held = 0.45 * food * aerobic_srt / (1 + decay * 2 * aerobic_srt)
        held = op.let("anoxic_biomass", held, "kg", "Active VSS in half of all the sludge", EKAMA)
        slowly = at_temperature(self.slow_rate, self.slow_theta, op.temperature) * held
        return (1 - 0.666) * ready / DENITRIFICATION_OXYGEN + slowly

    def rate(self, food_to_mass: Expr, ready_share: Expr, recycle: Expr) -> Expr:
        op, load = self.op, food_to_mass / PER_DAY
        op.default("intercept", interpolate(ready_share, _INTERCEPT) * PER_DAY)
        op.default("slope", interpolate(ready_share, _SLOPE) * PER_DAY)
        high = op.let("high_load", switch(load / 0.5, 12), "", "Step from low to high F/M")
        curve = self.intercept + self.slope * log(load)
        at_20 = high * curve + (1 - high) * self.low_load * food_to_mass
        at_20 = op.let("rate_at_20", at_20, "1/d", "SDNR at 20 degC", METCALF_EDDY_5)
        # The loss is nil up to a recycle of 1, about 60 % of the whole at 2, and whole from 3.
        share = switch(recycle / 1.9, 8) * switch(load, 12)
        share = op.let("loss_share", share, "", "Share of the loss to recycled oxygen that applies")
        loss = share * (self.recycle_offset + self.recycle_slope * log(load))
        return at_temperature(at_20, self.theta, op.temperature) - loss
