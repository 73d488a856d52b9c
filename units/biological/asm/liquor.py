"""The balances of a mixed tank, at rest or in time, and the ordinary stream that they leave."""

from __future__ import annotations

from functools import cached_property

from ....flowsheet import Constant, Expr, Operation, Stream
from ....flowsheet.maths import is_zero, largest, smallest, total
from .table import SEED, SludgeModel, closed

_OXIC = ("oxygen", "nitrate", "nitrifiers")
_FLOC = ("free_hydroxide", "hydroxide_p")


class Liquor:
    """The contents of a completely mixed tank.

    `do` is the dissolved oxygen where it is held at a value, and otherwise None.
    """

    def __init__(
        self, op: Operation, kinetics: SludgeModel, volume: Expr, aerated: bool, do: Expr
    ) -> None:
        self.op, self.kinetics, self.volume, self.aerated = op, kinetics, volume, aerated
        feed = op.inlet
        self.fed = kinetics.fed(feed)
        # Nothing makes these without oxygen, or without iron: as unknowns they would stick at zero.
        absent = set() if aerated or "oxygen" in feed.loads else set(_OXIC) - set(feed.loads)
        absent |= set() if set(_FLOC) & set(feed.loads) else set(_FLOC)
        self.held: dict[str, Expr] = {} if do is None else {"oxygen": do}
        for name, (meaning, start) in kinetics.contents.items():
            if name not in absent and name not in self.held:
                self.held[name] = op.unknown(f"held.{name}", "mg/L", meaning, Constant(start))

        # An integrator's trial may step below zero, towards the pole of a switching function.
        felt = {n: largest(c, 0.0) for n, c in self.held.items()} if op.in_time else self.held
        rates, self.breakup = kinetics.rates(felt)
        self.table, composition = kinetics.table(), kinetics.composition()
        self.rows: dict[str, tuple[Expr, dict[str, Expr]]] = {}
        """For each process, its rate in the whole tank, and its coefficients."""
        for name, process in self.table.items():
            if all(used in self.held for used in process.uses):
                meaning = name.replace("_", " ").capitalize()
                rate = op.let(name, volume * rates[name], "kg/d", meaning, kinetics.source)
                self.rows[name] = rate, closed(process, composition)

    def balance_all_but_oxygen(self, alkali: Expr = 0.0) -> None:
        for name in (name for name in self.held if name != "oxygen"):
            self.balance(name, alkali if name == "alkalinity" else 0.0)

    def made(self, *names: str) -> Expr:
        """The net mass per time that the processes make of some components."""
        return total(row[n] * rate for rate, row in self.rows.values() for n in names if n in row)

    def decayed(self) -> Expr:
        """The slow COD that dead cells become."""
        rows = (each for name, each in self.rows.items() if name.endswith("decay"))
        return total(row["slow_cod"] * rate for rate, row in rows)

    def flows(self, name: str) -> tuple[Expr, Expr]:
        """All that adds to a content, and all that takes from it."""
        gains, losses = [self.fed.get(name, 0.0)], [self.op.inlet.flow * self.held[name]]
        for process, (rate, row) in self.rows.items():
            if name in self.kinetics.either_way and not is_zero(row.get(name, 0.0)):
                gains.append(largest(row[name], 0.0) * rate)
                losses.append(largest(-row[name], 0.0) * rate)
            elif name in self.table[process].uses and name in row:
                losses.append(-(row[name] * rate))
            elif name in row:
                gains.append(row[name] * rate)
        return total(gains), total(losses)

    def balance(self, name: str, gained: Expr = 0.0, lost: Expr = 0.0) -> None:
        gains, losses = self.flows(name)
        alive = self.few_nitrifiers(5) if name == "nitrifiers" and self.aerated else None
        words = name.replace("_", " ").replace("cod", "COD").replace("c n", "c N")
        sides = total((gains, gained)), total((losses, lost))
        self.op.steady(f"Balance of {words}", self.held[name], *sides, alive, self.volume)

    def few_nitrifiers(self, margin: float = 1) -> Expr:
        """Nitrifiers are washed out below this: a trace of the sludge, with ammonia to spare."""
        held = self.held
        spare = held["ammonia"] / (3 * self.kinetics["ammonia_half_saturation"])
        trace = 10 * SEED + 1e-3 * held["heterotrophs"]
        return smallest(margin * trace, spare * held["nitrifiers"])

    def leaving(self) -> dict[str, Expr]:
        return {name: self.op.inlet.flow * held for name, held in self.held.items()}

    def carried(self, name: str, made: Expr = 0.0) -> Expr:
        """The load that leaves of something on which no rate depends."""
        feed = self.op.inlet
        gains = total((feed.load(name), made))
        if is_zero(gains) or not self.op.in_time:
            return gains
        return self.op.mixed(name, gains, self.volume, feed.concentration(name))

    def unhydrolysed(self, name: str, gains: Expr) -> Expr:
        """The same for something that is part of the slow COD, and dissolves with it."""
        if self.op.in_time:
            return self.op.mixed(f"slow_{name}", gains, self.volume, 0.0, self.breakup)
        return self._kept * gains

    @cached_property
    def _kept(self) -> Expr:
        kept = 1 / (1 + self.breakup * self.volume / self.op.inlet.flow)
        return self.op.let("unhydrolysed", kept, "%", "Share of the slow COD that is left")

    def products(self) -> Stream:
        feed, loads = self.op.inlet, self.kinetics.products(self) | {"colloidal_cod": 0.0}
        if "grease" in feed.loads:
            loads["grease"] = self.unhydrolysed("grease", feed.load("grease"))
        if self.aerated:
            loads["sulfide"] = 0.0
        passing = {name: self.carried(name) for name in feed.loads if name not in loads}
        return feed.changed(**loads, **passing)
