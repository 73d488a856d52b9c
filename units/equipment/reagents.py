"""Chemicals that are bought by the kilogram and fed as solutions."""

from __future__ import annotations

from typing import ClassVar, NamedTuple

from ...flowsheet import Curve, Design, Expr, Input, Output, Part, Size
from ..shared_curves import CAUSTIC_FEED, LIQUID_FEED

PRICE = "Price of the pure chemical"
STRENGTH = "Chemical in the solution fed"


class Feeder(NamedTuple):
    """What is fed and what prices the feed, with the names that a result gives them."""

    chemical: str
    curve: Curve
    purchase: str
    duty: str


class Reagent(Part):
    """A chemical, with its store and dosing pumps."""

    label: ClassVar[str]
    curves = (LIQUID_FEED,)

    price = Input("USD/kg", PRICE)
    strength = Input("kg/m3", STRENGTH, positive=True)
    capacity = Size("L/d", "Feed capacity, as solution")
    use = Output("kg/d", "Pure chemical used", headline=True)

    @property
    def feeder(self) -> Feeder:
        label = self.label
        return Feeder(label, self.curves[0], f"{label} feed", f"{label} feed capacity")

    def design(self, design: Design) -> None:
        design.buy(self.feeder.purchase, self.feeder.curve, self.capacity, may_vanish=True)

    def feed(self, mass: Expr) -> None:
        self.use = mass
        self.op.duty(self.feeder.duty, self.capacity >= self.use / self.strength)
        self.op.spend("chemicals", self.feeder.chemical, self.use, "kg/d", self.price)


class Caustic(Reagent):
    """Sodium hydroxide, fed at 50 %."""

    label = "Caustic"
    curves = (CAUSTIC_FEED,)
    price = Input("0.53 USD/kg", PRICE, "EXPOsan")
    strength = Input("760 kg/m3", STRENGTH, positive=True)


class PhosphoricAcid(Reagent):
    """Phosphoric acid, fed at 75 %."""

    label = "Phosphoric acid"
    price = Input("0.97 USD/kg", PRICE, "WaterTAP3, after NREL CatCost")
    strength = Input("1180 kg/m3", STRENGTH, positive=True)


class SulfuricAcid(Reagent):
    """Sulfuric acid, fed at 93 %."""

    label = "Sulfuric acid"
    price = Input("0.25 USD/kg", PRICE)
    strength = Input("1700 kg/m3", STRENGTH, positive=True)


class MagnesiumHydroxide(Reagent):
    """Magnesium hydroxide, fed as a 55 % slurry."""

    label = "Magnesium hydroxide"
    price = Input("0.145 USD/kg", PRICE, "EXPOsan")
    strength = Input("820 kg/m3", STRENGTH, positive=True)


class MagnesiumChloride(Reagent):
    """Magnesium chloride, fed at 30 %."""

    label = "Magnesium chloride"
    price = Input("0.545 USD/kg", PRICE, "EXPOsan")
    strength = Input("385 kg/m3", STRENGTH, positive=True)


class Methanol(Reagent):
    """Methanol, or another carbon source by its price and COD."""

    label = "Methanol"
    price = Input("0.50 USD/kg", PRICE, "Methanex contract posting, 2018")
    strength = Input("790 kg/m3", STRENGTH, positive=True)
    cod = Input(1.5, "COD per mass", "stoichiometry", positive=True)


class AceticAcid(Reagent):
    """Acetic acid, fed at 56 %."""

    label = "Acetic acid"
    price = Input("1 USD/kg", PRICE)
    strength = Input("595 kg/m3", STRENGTH, positive=True)
    cod = Input(1.067, "COD per mass", "stoichiometry", positive=True)


class Polymer(Reagent):
    """Polymer that conditions a sludge, made up at 0.5 %."""

    label = "Polymer"
    price = Input("2.87 USD/kg", PRICE, "EXPOsan, after CapdetWorks")
    strength = Input("5 kg/m3", STRENGTH, positive=True)
