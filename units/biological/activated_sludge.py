"""Complete-mix activated sludge."""

from __future__ import annotations

from ...flowsheet import Operation, Option
from .asm.train import Train
from .complete_mix import CompleteMix


class ActivatedSludge(CompleteMix):
    """Complete-mix activated sludge with its clarifier, for BOD removal and nitrification."""

    type_name = "activated_sludge"
    rigorous = Train(("aerobic",))

    nitrification = Option(True, "Whether it is sized to nitrify, or for BOD removal only")

    def operate(self, op: Operation) -> None:
        sludge = self.grow(op, self.nitrification)
        self.finish(op, sludge, self.oxygen_demand)
