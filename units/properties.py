"""Properties of water and air. Each function takes floats or Pyomo expressions, in SI units."""

from __future__ import annotations

from ..flowsheet import Constant, Expr
from ..flowsheet.hydraulics.pipes import GRAVITY as GRAVITY
from ..flowsheet.hydraulics.pipes import WATER_DENSITY as WATER_DENSITY
from ..flowsheet.maths import exp

WATER_HEAT = Constant("4.18 MJ/m3/K", "heat capacity of water")
GAS_CONSTANT = Constant("8.314 J/mol/K", "R")
AIR_MOLAR_MASS = Constant("28.97 g/mol", "molar mass of air")
SEA_LEVEL_PRESSURE = Constant("101.325 kPa", "sea-level pressure")
STANDARD_TEMPERATURE = Constant("20 degC")
FREEZING = Constant("0 degC")
KELVIN = Constant("1 K")
OXYGEN_IN_AIR = 0.2318
"""By mass."""


def celsius(temperature: Expr) -> Expr:
    """As the plain number that a correlation or a table takes."""
    return (temperature - FREEZING) / KELVIN


def at_temperature(value: Expr, theta: Expr, temperature: Expr) -> Expr:
    """A rate or constant known at 20 degC, corrected as `theta ** (T - 20)`."""
    return value * theta ** ((temperature - STANDARD_TEMPERATURE) / KELVIN)


def oxygen_saturation(temperature: Expr) -> Expr:
    """Dissolved oxygen in fresh water under air at sea level, for 0 to 40 degC.

    Benson and Krause (1984): 9.092 mg/L at 20 degC and 7.559 mg/L at 30 degC.
    """
    k = temperature / KELVIN
    logarithm = -139.34411 + 1.575701e5 / k - 6.642308e7 / k**2 + 1.2438e10 / k**3
    return Constant("1 mg/L") * exp(logarithm - 8.621949e11 / k**4)


def air_pressure(elevation: Expr, temperature: Expr) -> Expr:
    """Barometric pressure in air of one temperature: 99.97 kPa at 119.5 m and 30 degC."""
    height = GAS_CONSTANT * temperature / (GRAVITY * AIR_MOLAR_MASS)
    return SEA_LEVEL_PRESSURE * exp(-elevation / height)


def air_density(pressure: Expr, temperature: Expr) -> Expr:
    """Dry air as an ideal gas: 1.204 kg/m3 at sea level and 20 degC."""
    return AIR_MOLAR_MASS * pressure / (GAS_CONSTANT * temperature)


def viscosity(temperature: Expr) -> Expr:
    """Dynamic viscosity of water, by Vogel's equation: 1.002 mPa s at 20 degC, 0.890 at 25."""
    return Constant("0.02414 mPa s") * 10 ** (247.8 / (temperature / KELVIN - 140))
