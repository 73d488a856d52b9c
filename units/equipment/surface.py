"""Floating mechanical aerators: the oxygen and mixing duties, the count and the motor size."""

from __future__ import annotations

from ...flowsheet import ASSUMED, Constant, Curve, Decision, Design, Expr, Input, Output, Size
from ...flowsheet.maths import largest
from .. import properties as air
from ..shared_curves import MIXER
from .aeration import Aeration, Basin

VENDOR = "Aeration & Mixing Design Report no. 166564, for Aqua-Jet aerators"
AERATOR = Curve(
    "surface_aerator",
    MIXER.coefficient,
    MIXER.exponent,
    MIXER.unit,
    year=MIXER.year,
    basis=MIXER.basis,
    life=MIXER.life,
    shown="kW",
    source=f"{ASSUMED}: as an open-tank turbine of any size ({MIXER.source})",
)
DRAFT_TUBE = Curve(
    "draft_tube", 1500, 1, "m", year=2024, basis="purchase", life=20, small="0.01 m", source=ASSUMED
)
MOTORS = [f"{hp} hp" for hp in (1, 2, 3, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 75, 100, 125, 150)]

_REFERENCE_MOTOR = Constant("10 kW")


class Surface(Aeration):
    """Floating aerators, which must both supply the oxygen and keep the basin mixed.

    Powers are nameplate powers. Below the installed power the aerators are taken to be turned
    down, or run in turns, at no loss.
    """

    type_name = "surface"
    curves = (AERATOR, DRAFT_TUBE)

    alpha = Input(0.85, "Oxygen transfer in the liquor, over clean water's", VENDOR, positive=True)
    rating = Input("1.7032 kg/kWh", "Clean-water oxygen per shaft energy", VENDOR, positive=True)
    motor_load = Input("92 %", "Shaft power over nameplate power", VENDOR, positive=True)
    motor_efficiency = Input("92 %", "Shaft power over power drawn", positive=True)
    mixing = Input("19.7 W/m3", "Least power per volume, for mixing", VENDOR)
    peak_factor = Input(1.5, "Installed oxygen capacity over the mean need", within=(1, None))
    standby = Input(1, "Standby aerators", integer=True)
    shallowest = Input("1.5 m", "Least depth for a 10 kW aerator, which scours the floor in less")
    deepest = Input("3.8 m", "Depth that a 10 kW aerator mixes without a draft tube")
    depth_exponent = Input(0.2, "Power of the motor size by which those depths grow")
    least_area = Input("1 m2/kW", "Water surface that an aerator's spray needs")

    count = Size("", "Duty aerators in all", integer=True, within=(1, None), headline=True)
    per_tank = Size("", "Duty aerators in each tank", integer=True, within=(1, None))
    motor = Size("kW", "Motor of each aerator", one_of=MOTORS, positive=True, headline=True)
    draft_tube = Size("m", "Draft tube under each aerator", max="3 m", start="0.5 m")
    power = Decision("kW", "Aerator power in use while aerating", headline=True)

    installed = Output("kW", "Aerator power, without standby")
    least_depth = Output("m", "Least depth for these aerators")
    greatest_depth = Output("m", "Greatest depth that these aerators mix")
    saturation = Output("mg/L", "Oxygen saturation of clean water at the surface")
    field_rating = Output("kg/kWh", "Oxygen per shaft energy in the basin")
    oxygen_power = Output("kW", "Power that the oxygen demand needs")
    mixing_power = Output("kW", "Power that mixing needs")
    energy = Output("kWh/d", "Aerator energy")

    def design(self, design: Design) -> None:
        self.installed = self.count * self.motor
        reach = (self.motor / _REFERENCE_MOTOR) ** self.depth_exponent
        self.least_depth = self.shallowest * reach
        self.greatest_depth = self.deepest * reach + self.draft_tube
        bought = self.count + self.standby
        design.buy("Aerators", AERATOR, self.motor, bought)
        design.buy("Draft tubes", DRAFT_TUBE, self.draft_tube, bought)

    def supply(self, oxygen: Expr, do: Expr, temperature: Expr, basin: Basin, on: Expr = 1) -> None:
        op = self.op
        pressure = air.air_pressure(op.site.elevation, op.site.air_temperature)
        self.saturation = self.surface_saturation(temperature) * pressure / air.SEA_LEVEL_PRESSURE
        ratio = self.field_ratio(self.alpha, self.saturation, do, temperature)
        self.uptake_rate = oxygen / (on * basin.volume)
        self.field_rating = self.rating * ratio
        self.oxygen_power = oxygen / (on * self.field_rating * self.motor_load)
        self.mixing_power = self.mixing * basin.volume
        if op.in_peak:
            op.follow("power", lambda: self.oxygen_power)
        else:
            op.duty("Power for oxygen", self.power >= self.oxygen_power)
            op.require("Power for mixing", self.power >= self.mixing_power, VENDOR)
        self.energy = self.power * on * self.motor_load / self.motor_efficiency
        op.electricity("Aerators", self.energy)

        running = basin.trains * self.per_tank
        op.duty("Aerators for every tank", self.count >= running)
        at_hand = op.let("at_hand", running * self.motor, "kW", "Power in the tanks in service")
        op.duty("Aerator power", at_hand >= self.power)
        self.oxygen_capacity = on * self.field_rating * self.motor_load * at_hand
        if op.in_peak or op.in_time:
            return
        op.duty("Aerator power at the peak", at_hand >= self.peak_factor * self.oxygen_power)
        needed = largest(self.power, self.peak_factor * self.oxygen_power) / basin.trains
        op.start(self.per_tank, needed / Constant("75 kW"))
        op.start(self.motor, needed / self.per_tank)

        op.require("Depth against scour", self.least_depth <= basin.depth)
        op.require("Depth that is mixed", self.greatest_depth >= basin.depth)
        surface = op.let("surface", basin.volume / basin.depth, "m2", "Water surface")
        op.require("Room for the spray", self.least_area * at_hand <= surface)
