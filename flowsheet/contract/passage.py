"""What every unit declares about the water that passes it: levels, head loss, pathogen credits."""

from __future__ import annotations

from typing import NamedTuple

from ..maths import Expr
from .fields import Field, Input, Output

PATHOGENS = {"virus": "Enteric virus", "giardia": "Giardia", "cryptosporidium": "Cryptosporidium"}

COLIFORMS, CHLORINE = "faecal_coliform", "chlorine"
COUNT = "cfu/100 mL"

_ON_EARTH = ("-1000 m", "9000 m")


class Hygiene(NamedTuple):
    """The faecal coliforms and the residual chlorine in a water, each per volume."""

    coliforms: Expr
    chlorine: Expr = 0.0


class Digested(NamedTuple):
    """What digestion has done to a sludge since it was raw."""

    left: Expr = 1.0
    """The share of its volatile solids that is left."""
    time: Expr = 0.0
    """Its time in digesters, over that which reduces pathogens as 40 CFR 503 asks."""
    blended: bool = False
    """Whether raw solids have been mixed into it since."""
    limed: bool = False
    """Whether all of it has been stabilised with lime, in place of digestion."""

    @staticmethod
    def further(before: Digested | None, destroyed: Expr, time: Expr) -> Digested:
        if before is None or before.blended:
            return Digested(1 - destroyed, time)
        return Digested(before.left * (1 - destroyed), before.time + time)


def passage_fields(inlets: bool, outlets: bool) -> dict[str, Field]:
    """They enter the model only in a case that gives a level, a credit or a target."""
    where = "at its inlet" if inlets and outlets else "that it reaches" if inlets else "on arrival"
    fields: dict[str, Field] = {
        "level": Input("m", f"Water level {where}; any level turns hydraulics on", within=_ON_EARTH)
    }
    if inlets and outlets:
        fields["head_loss"] = Input("0.5 m", "Head loss; computed where the unit can")
        fields["coliform_removal"] = Input("log", "Faecal coliforms removed; none unless given")
        fields["outlet_level"] = Output("m", "Energy level at its outlet", within=_ON_EARTH)
    earned = "" if inlets else ", earned before the plant"
    for name, words in PATHOGENS.items():
        fields[f"credits.{name}"] = Input("log", f"{words} credit{earned}", within=(0, 100))
    return fields
