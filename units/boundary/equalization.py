"""Storage that evens out a flow over the day, and over the week."""

from __future__ import annotations

from ...flowsheet import (
    Constant,
    Decision,
    Design,
    Expr,
    Input,
    Operation,
    Output,
    Size,
    Stream,
    Unit,
    Uses,
    Valid,
)
from ...flowsheet.contract.rebuild import Solved
from ...flowsheet.maths import between, largest, smallest, smooth_max, total
from ...flowsheet.stream import mix
from ...flowsheet.week import over_the_week, rescheduled
from ..equipment.mixer import Mixer
from ..equipment.pump import Pump
from ..equipment.tanks import existing_volume, new_volume
from ..shared_curves import CONCRETE_TANK
from .holding import QUICKLY, Holding

_WEEK = Constant("1 wk")
_DEPTH = Constant("4.5 m", "depth, assumed")
_RESTING, _TRIMMING = 0.4, Constant("2 d")
"""Assumed: how full it is kept in a simulation, and the time in which its pumps are trimmed."""


def shave(op: Operation, passed: Expr) -> Stream:
    """What left a tank before a peak, moved a share `passed` of the way to what now enters."""
    before = op.before.outlets["outlet"]
    return mix([before.share(1 - passed), op.inlet.share(passed)])


class Equalization(Unit):
    """A mixed tank that evens out the day's flow, and can release a week's over other days.

    With `days: 7 d/wk` after a factory that works five, the units downstream get five sevenths
    of the flow and run all week. It also holds back as much of a short peak as fits in it, and
    evens out batches. Nothing reacts in it.
    """

    type_name = "equalization"
    main_fields = ("detention", "existing_volume")
    holds_contents = shaves_peaks = dynamic = True
    curves = (CONCRETE_TANK,)
    feed_ranges = {"tss": Valid((None, "50000 mg/L"), "150000 mg/L", "it cannot be mixed")}

    volume = Size("m3", "Working volume", headline=True)
    new_volume = new_volume()
    detention = Input("6 h", "Volume for swings within a day, as time at the inflow")
    days = Input(
        "d/wk",
        "Days on which it releases; those of its inflow unless given",
        within=("0.5 d/wk", "7 d/wk"),
    )
    existing_volume = existing_volume()

    mixer = Uses(Mixer, "Mixers")
    pump = Uses(Pump, "Pumps that feed the next unit", head="5 m")

    storage = Output("m3", "Volume that carries water over from one day to another")
    outflow = Output("m3/d", "Flow released, on the days that it is")
    passed = Decision("%", "Share of a short peak's excess that is passed on", start="50 %")

    def design(self, design: Design) -> None:
        design.occupy(self.volume / _DEPTH)
        if self.given("existing_volume"):
            design.duty("Tank volume", self.new_volume >= self.volume - self.existing_volume)
            design.buy("New tanks", CONCRETE_TANK, self.new_volume, may_vanish=True)
        else:
            design.buy("Tanks", CONCRETE_TANK, self.volume, may_vanish=True)

    @classmethod
    def as_built(cls, solved: Solved) -> dict[str, float]:
        return {"outflow": solved.values["outflow"]}

    def operate(self, op: Operation) -> None:
        if op.in_time:
            self._run(op)
            return
        daily, released, stirred = self.flow * self.detention, op.inlet, 1
        if self.given("days"):
            # The days in and the days out each come in one run, and the shorter lies in the longer.
            released = rescheduled(op.inlet, op.days, self.days)
            fed = 1.0 if op.days is None else op.days
            weekly = over_the_week(self.flow, op.days) * _WEEK
            built_up, drawn = weekly * (1 - fed / self.days), weekly * (1 - self.days / fed)
            self.storage = largest(built_up, drawn)
            op.require("Room for what builds up", self.volume >= daily + built_up)
            op.require("Room for the days with no release", self.volume >= daily + drawn)
            op.run_on(self.days)
            # It holds water, and so is mixed, for the longer of the two runs.
            stirred = smooth_max(1.0, fed / self.days, 1e-3)
        else:
            op.require("Detention time", self.volume >= daily)
        if op.batches:
            op.require("Room for a batch", self.volume >= self._rise(op))
        self.outflow = released.flow
        self.mixer.stir(self.volume, stirred)
        self.pump.lift(self.outflow)
        op.outlet(released)

    def _run(self, op: Operation) -> None:
        """The pumps follow the inflow of the last days, and go to their most as the tank fills."""
        op.take("outflow", lambda: self.flow)
        tank = Holding(op, self.volume, self.outflow, _RESTING)
        recent = op.state("recent", "m3/d", "Mean inflow of late", self.outflow)
        op.changes(recent, (self.flow - recent) / _TRIMMING)
        trimmed = recent + (tank.held - _RESTING * self.volume) / _TRIMMING
        urgent = between((tank.held - 0.65 * self.volume) / (0.15 * self.volume + tank.sump), 0, 1)
        pumped = smallest(trimmed + urgent * self.pump.capacity, self.pump.capacity)
        pumped = between(tank.held / QUICKLY, 1e-3 * self.outflow, pumped)
        self.mixer.stir(self.volume)
        self.pump.lift(pumped)
        op.outlet(tank.release(self.flow, pumped + largest(tank.held - self.volume, 0) / QUICKLY))

    def ride_out(self, op: Operation) -> None:
        released = shave(op, self.passed)
        held = op.let("held", (self.flow - released.flow) * op.duration, "m3", "Peak held back")
        op.require("Room for the peak", self.volume >= total((held, self._rise(op))))
        self.outflow = released.flow
        self.pump.lift(self.outflow)
        op.outlet(released)

    def _rise(self, op: Operation) -> Expr:
        """What it gains while a batch comes in."""
        return op.batches.volume * (1 - 1 / op.batches.surge) if op.batches else 0.0
