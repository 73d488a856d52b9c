"""What the activated sludge models share: a table of processes, closed by conservation."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from ....flowsheet import Constant, Expr, Part, Stream
from ....flowsheet.components import BALANCES
from ....flowsheet.maths import is_zero, total
from ...properties import KELVIN

if TYPE_CHECKING:
    from .liquor import Liquor

SEED = Constant("0.01 mg/L", "seed")
"""Biomass that is always there to grow. Without it, a tank with none is a steady state too."""
LIVING = ("heterotrophs", "nitrifiers")
# Alkalinity as CaCO3 stands for negative charge: 50 g for each mole, which is 14 g of nitrogen.
CHARGE = {"ammonia": 1 / 14, "nitrate": -1 / 14, "alkalinity": -1 / 50}
Composition = Mapping[str, Mapping[str, Expr]]
"""For each conserved quantity, how much of it each content holds."""
AS_IN_STREAMS: Composition = {**BALANCES, "charge": CHARGE}

Closure = tuple[str, Mapping[str, float]]
"""A conserved quantity, and the change, in its proportions, whose size that balance settles."""
AMMONIA: Closure = ("nitrogen", {"ammonia": 1.0})
OXYGEN: Closure = ("cod", {"oxygen": 1.0})
NITRATE: Closure = ("cod", {"nitrate": 1.0, "nitrogen_gas": -1.0})
SLOW_COD: Closure = ("cod", {"slow_cod": 1.0})
ALKALINITY: Closure = ("charge", {"alkalinity": 1.0})


class Process(NamedTuple):
    """A row of the table: what it changes per unit of its rate, and what closes its balances.

    It takes from the contents that it `uses`, and adds to the others in its row.
    """

    uses: tuple[str, ...]
    changes: Mapping[str, Expr]
    closes: tuple[Closure, ...]


def closed(process: Process, composition: Composition = AS_IN_STREAMS) -> dict[str, Expr]:
    """All of a process's coefficients, with the open ones worked out from conservation."""
    row = dict(process.changes)
    for quantity, change in process.closes:
        weights = composition[quantity]
        gap = total(weights[name] * amount for name, amount in row.items() if name in weights)
        per_step = sum(weights.get(name, 0.0) * amount for name, amount in change.items())
        row |= {name: gap * (-amount / per_step) for name, amount in change.items()}
    return row


def monod(amount: Expr, half: Expr) -> Expr:
    return 0.0 if is_zero(amount) else amount / (half + amount)


class SludgeModel(Part):
    """The constants, table and rates of one model."""

    title: ClassVar[str]
    source: ClassVar[str]
    reference_temperature: ClassVar[Expr]
    contents: ClassVar[Mapping[str, tuple[str, str]]]
    """What the rates depend on, each in words and at its first estimate: any healthy sludge."""
    either_way: ClassVar[tuple[str, ...]] = ()
    """Contents that a process may take or give, as its constants have it."""

    def fed(self, feed: Stream) -> dict[str, Expr]:
        """A stream's loads, in the model's terms."""
        raise NotImplementedError

    def composition(self) -> Composition:
        return AS_IN_STREAMS

    def table(self) -> dict[str, Process]:
        raise NotImplementedError

    def rates(self, held: Mapping[str, Expr]) -> tuple[dict[str, Expr], Expr]:
        """Each process's rate per volume at some concentrations, and the rate constant with which
        slow COD is hydrolysed. What is not `held` counts as absent."""
        raise NotImplementedError

    def products(self, liquor: Liquor) -> dict[str, Expr]:
        """The loads of the mixed liquor, in a stream's terms: all those that it changes."""
        raise NotImplementedError

    def warm(self, name: str) -> Expr:
        """A rate constant at the temperature of the water."""
        above = (self.op.temperature - self.reference_temperature) / KELVIN
        field = getattr(type(self), name)
        meaning = f"{field.meaning}, at the water's temperature"
        value = self[name] * self[f"{name}_theta"] ** above
        return self.op.let(f"corrected_{name}", value, field.unit, meaning)
