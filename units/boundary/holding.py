"""In time, water that is held back in a tank whose level moves."""

from __future__ import annotations

from ...flowsheet import Constant, Expr, Operation, Stream

QUICKLY = Constant("2 min")
"""The time in which the last of a tank is emptied, or what it cannot hold spills."""


class Holding:
    """A mixed `volume`, `filled` to some share at first. It has a sump that is never emptied."""

    def __init__(self, op: Operation, volume: Expr, usual_flow: Expr, filled: float) -> None:
        self.op, self.sump = op, 0.02 * volume + usual_flow * QUICKLY
        self.held = op.state("held", "m3", "Water held", filled * volume)
        op.trace("held", self.held, "m3", "Water held")

    def release(self, taken: Expr, given: Expr) -> Stream:
        """Take so much of the unit's feed, and give so much of the contents."""
        op, feed, loads = self.op, self.op.inlet, {}
        op.changes(self.held, taken - given)
        for name in feed.loads:
            arriving = feed.concentration(name)
            inside = op.state(f"held.{name}", "mg/L", name, arriving)
            op.changes(inside, taken * (arriving - inside) / (self.held + self.sump))
            loads[name] = given * inside
        return Stream(given, loads, feed.temperature)
