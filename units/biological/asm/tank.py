"""A completely mixed tank by one of the activated sludge models."""

from __future__ import annotations

from typing import Any, ClassVar

from ....flowsheet import (
    ASSUMED,
    Constant,
    Design,
    Expr,
    Input,
    Operation,
    Option,
    Output,
    Size,
    Stream,
    Unit,
    Uses,
)
from ....flowsheet.components import COMPONENTS
from ....flowsheet.contract.fields import Field
from ....flowsheet.contract.unit import fields_of
from ....flowsheet.control import OXYGEN_GAIN, OXYGEN_LOOP
from ....flowsheet.maths import is_zero, smallest
from ...equipment.aeration import Aeration, Basin
from ...equipment.alkali import Alkali
from ...equipment.mixer import Mixer
from ...properties import SEA_LEVEL_PRESSURE, air_pressure, oxygen_saturation
from ...ranges import BACTERIA
from ...shared_curves import CONCRETE_TANK
from .asm1 import Asm1
from .asm2d import Asm2d
from .liquor import Liquor
from .table import SEED

_LEAST_ALKALINITY = "40 mg/L"
_TYPICAL_KLA = Constant("100 1/d")


class Tank(Unit):
    """A completely mixed tank of activated sludge."""

    shown: ClassVar[dict[str, str]] = {}
    """The fractions that are results."""
    dynamic = True
    recycled_to_hold = "nitrate"
    safety_factors = {"aeration.peak_factor": ("nh4_n", "tkn", "tn")}
    main_fields = ("aerated", "kla", "depth")
    holds_contents = True
    curves = (CONCRETE_TANK,)
    feed_ranges = BACTERIA

    aerated = Option(True, "Whether it is aerated, or only stirred")
    dosed = Option(False, "Whether alkali is fed to it")
    volume = Size("m3", "Liquid volume", positive=True, headline=True)
    depth = Input("4.5 m", "Water depth", positive=True, usual=("3 m", "8 m"))
    do = Input("2 mg/L", "Dissolved oxygen", headline=True)
    kla = Input(
        "1/d", "Oxygen transfer coefficient in the liquor; a result unless given", positive=True
    )
    most_kla = Input("1/d", "Most KLa that control may ask for; the aeration's own unless given")
    saturation = Input(
        "mg/L",
        "Oxygen saturation that the KLa refers to",
        "clean water's at the site's pressure, times aeration.beta",
        positive=True,
    )
    labour = Input(
        "h/wk", "Operators' time", f"{ASSUMED}: 4 h/wk at 300 m3, by the square root of volume"
    )

    kinetics: Any = None
    aeration = Uses(Aeration, "The oxygen supply, if aerated", default="diffused")
    mixer = Uses(Mixer, "The mixers, if not aerated")
    alkali = Uses(Alkali, "Alkali dosing, if dosed")

    hrt = Output("h", "Detention time of one pass, recycles included", min="5 min")
    mlss = Output("mg/L", "Mixed-liquor solids", max="5000 mg/L", headline=True)
    solids = Output("kg", "Solids held")
    ammonia = Output("mg/L", "Ammonia N (S_NH)", headline=True)
    nitrate = Output("mg/L", "Nitrate N (S_NO)", headline=True)
    alkalinity = Output(
        "mg/L", "Alkalinity as CaCO3; the model assumes a neutral pH", min=_LEAST_ALKALINITY
    )
    oxygen_demand = Output("kg/h", "Oxygen transferred")
    denitrified = Output("kg/d", "Nitrate N turned to gas")

    @classmethod
    def declare(cls, contaminants: tuple[str, ...]) -> dict[str, Field]:
        return super().declare(contaminants) | {n: Output("mg/L", t) for n, t in cls.shown.items()}

    def has_part(self, name: str) -> bool:
        built = {"aeration": self.aerated, "mixer": not self.aerated, "alkali": self.dosed}
        return built.get(name, True)

    def design(self, design: Design) -> None:
        design.occupy(self.volume / self.depth)
        design.buy("Tank", CONCRETE_TANK, self.volume)

    def operate(self, op: Operation) -> None:
        op.start(self.volume, self.flow * Constant("1 h"))
        self.hrt = self.volume / self.flow
        holds_do = self.aerated and not (self.given("kla") or op.in_time)
        liquor = Liquor(op, self.kinetics, self.volume, self.aerated, self.do if holds_do else None)
        # Where the rates feel the alkalinity, the alkali must be in the tank's own balance.
        inside = self.alkali.dose if self.dosed and "alkalinity" in liquor.held else 0.0
        liquor.balance_all_but_oxygen(inside)
        if self.aerated:
            self._aerate(op, liquor)
        else:
            self._stir(op, liquor)

        products = liquor.products()
        if self.dosed:
            alkalinity = self.alkali.make_up(self.flow, products.load("alkalinity") - inside)
            products = products.changed(alkalinity=alkalinity)
        for name in (*self.shown, "ammonia", "nitrate", "alkalinity"):
            self[name] = self.fraction(name, liquor, products)
        self.mlss = products.concentration("tss")
        self.solids = self.mlss * self.volume
        self.denitrified = liquor.made("nitrogen_gas")
        if not is_zero(liquor.made("nitrogen_gas")):
            op.releases("Nitrogen gas", nitrogen_gas=self.denitrified)
        op.outlet(products)
        op.default("labour", Constant("4 h/wk") * (self.volume / Constant("300 m3")) ** 0.5)
        op.labour("Operators", self.labour)
        if op.in_time:
            low = self.alkalinity <= Constant(_LEAST_ALKALINITY)
            op.warn(low, "the alkalinity is too low for the neutral pH that the model assumes")
        for name in ("mlss", "ammonia", "nitrate", "alkalinity", "phosphate"):
            if name != "phosphate" or name in self.shown:
                op.trace(name, self[name], "mg/L", fields_of(type(self))[name].meaning)

    def fraction(self, name: str, liquor: Liquor, products: Stream) -> Expr:
        return products.concentration(name)

    def _stir(self, op: Operation, liquor: Liquor) -> None:
        for name in filter(self.given, ("do", "kla")):
            text = "a tank that is not aerated has none; remove it, or set aerated: true"
            op.refuse(name, True, text)
        if "oxygen" in liquor.held:
            liquor.balance("oxygen")
        self.mixer.stir(self.volume)

    def _aerate(self, op: Operation, liquor: Liquor) -> None:
        pressure = air_pressure(op.site.elevation, op.site.air_temperature) / SEA_LEVEL_PRESSURE
        op.default("saturation", self.aeration.beta * oxygen_saturation(op.temperature) * pressure)
        do, sulfide = liquor.held["oxygen"], 2 * op.inlet.load("sulfide")
        controlled = op.in_time and not self.given("kla")
        if controlled:
            self["kla"] = op.unknown("set_kla", "1/d", "KLa that is set", _TYPICAL_KLA)
        elif self.given("kla"):
            self["do"] = do
        if controlled or self.given("kla"):
            renewed = self.kla * self.volume
            liquor.balance("oxygen", renewed * self.saturation, renewed * do + sulfide)
            self.oxygen_demand = renewed * (self.saturation - do)
        else:
            text = "{} is not below the saturation of {}; lower it"
            op.refuse("do", do >= self.saturation, text, do, self.saturation)
            gains, losses = liquor.flows("oxygen")
            self.oxygen_demand = losses + sulfide - gains
            op.require("Oxygen is used", self.oxygen_demand >= 0)
            self["kla"] = self.oxygen_demand / (self.volume * (self.saturation - do))
        # Sulfide takes 2 g of oxygen per g, and is no part of the COD balance.
        op.adds("Oxygen", oxygen=self.oxygen_demand - sulfide)
        self.aeration.supply(self.oxygen_demand, do, op.temperature, Basin(self.volume, self.depth))
        if controlled:
            self._control(op, do)
        elif self.given("most_kla"):
            op.require("KLa within reach", self.kla <= self.most_kla)
        op.trace("do", do, "mg/L", "Dissolved oxygen")
        op.trace("aeration.energy", self.aeration["energy"], "kWh/d", "Aeration energy")
        op.trace("kla", self.kla, "1/d", "Oxygen transfer coefficient")

        held = liquor.held
        op.warn(
            held["nitrifiers"] <= liquor.few_nitrifiers(),
            "nitrifiers wash out, so ammonia passes through; they need a longer sludge age, more "
            "oxygen or warmer water",
        )
        text = "heterotrophs wash out, so the COD passes through; return sludge, or hold it longer"
        op.warn(held["heterotrophs"] <= 100 * SEED, text)

    def _control(self, op: Operation, do: Expr) -> None:
        """Hold the oxygen at its set point, as far as the aeration that was bought can."""
        most = self.aeration.oxygen_capacity / (self.volume * (self.saturation - do))
        most = smallest(most, self.most_kla) if self.given("most_kla") else most
        wanted = OXYGEN_LOOP.output(
            op, "1/d", OXYGEN_GAIN * (self.do - do), _TYPICAL_KLA, 0.0, most
        )
        op.equation("Oxygen control", self.kla == wanted)
        op.warn(do <= 0.9 * self.do, "the aeration cannot hold the oxygen at its set point")
        op.trace("aeration.use", wanted / most, "%", "Share of the aeration's capacity in use")


class Asm1Tank(Tank):
    """A completely mixed tank of activated sludge, aerated or anoxic, by ASM1.

    Give it a `do` or a `kla`. Join tanks, a clarifier and recycles with streams.
    """

    type_name = "asm1_tank"
    shown = {
        name: COMPONENTS[name]
        for name in (
            *("inert_soluble_cod", "ready_cod", "inert_cod", "slow_cod", "heterotrophs"),
            *("nitrifiers", "debris", "soluble_organic_n", "particulate_organic_n"),
        )
    }
    kinetics = Uses(Asm1, "Biological constants")


class Asm2dTank(Tank):
    """A completely mixed tank by ASM2d, which adds biological phosphorus removal.

    Give it a `do` or a `kla`. One that is not aerated is anoxic or anaerobic, as its feed has it.
    """

    type_name = "asm2d_tank"
    shown = {name: COMPONENTS[name] for name in ("inert_soluble_cod", "inert_cod")} | {
        name: meaning
        for name, (meaning, _) in Asm2d.contents.items()
        if name not in ("oxygen", "nitrate", "ammonia", "alkalinity")
    }
    kinetics = Uses(Asm2d, "Biological constants")

    def fraction(self, name: str, liquor: Liquor, products: Stream) -> Expr:
        """A stream counts storers among the heterotrophs, and their store as slow COD."""
        return liquor.held.get(name, products.concentration(name))
