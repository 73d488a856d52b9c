"""The sections of a case that hold for the whole plant: its site, economics and emissions."""

from __future__ import annotations

from .contract.fields import ASSUMED, Input, Option
from .contract.unit import Declared
from .costing.index import INDICES, LATEST_YEAR, YEARS, cost_index
from .maths import Expr

_WATERTAP = "WaterTAP, default case study"
_WATERTAP3 = "WaterTAP3, financials"
_IPCC = "ECAM, after the IPCC's 2019 Refinement, tables 6.3 and 6.8A"
_AR5 = "ECAM, after the IPCC's Fifth Assessment Report"
_WERF = "WERF report ENER1C12 (2015), a typical 10 MGD plant, as tabulated in EXPOsan"
COLD_FALL = "3 K"


class Site(Declared):
    """Where the plant stands."""

    main_fields = ("temperature", "coldest", "air_temperature", "elevation")

    temperature = Input(
        "20 degC",
        "Water temperature, unless an influent has its own",
        within=("0 degC", "100 degC"),
    )
    coldest = Input(
        "degC",
        "Water temperature in the coldest month, which a standard designs for",
        f"{ASSUMED}: that of the coldest season, or else {COLD_FALL} below site.temperature",
        within=("0 degC", "100 degC"),
    )
    spacing = Input(
        5, "Land per area of tank, with its roads, pipes and buildings", within=(1, None)
    )
    existing = Option(False, "Whether it has its buildings, generators and land already")
    elevation = Input("0 m", "Height above sea level", within=("-500 m", "6000 m"))
    air_temperature = Input(
        "degC",
        "Air temperature; the water's unless given",
        f"{ASSUMED}: equal to site.temperature",
        within=("-60 degC", "60 degC"),
    )


class Economics(Declared):
    """Prices, and the terms on which capital becomes a yearly cost."""

    main_fields = ("scope", "year", "discount_rate", "electricity", "heat", "labour", "land")

    currency = Option("USD", "Three-letter code of the currency that costs are counted in", ())
    exchange_rate = Input(
        "", "What one US dollar costs in that currency; needed unless it is USD", positive=True
    )
    year = Option(LATEST_YEAR, "Year to which cost curves are escalated", YEARS)
    scope = Option(
        "process", "Whether the units alone are priced, or the plant", ("process", "whole_plant")
    )
    index = Option(
        "cepci", "The cost index; enr for a whole plant, unless cost_index is given", tuple(INDICES)
    )
    cost_index = Input("", "Cost index to escalate to; that year's unless given", "CEPCI")
    location = Input("", "Cost of building here, over the US mean", positive=True)
    discount_rate = Input("5 %", "Real discount rate per year", _WATERTAP, usual=(None, "25 %"))
    horizon = Input("30 yr", "Period over which present value is counted", _WATERTAP, positive=True)
    installation_factor = Input(2.06, "Installed cost over purchase price", _WATERTAP3)
    indirect_factor = Input(
        1.65, "Total project cost over installed cost", _WATERTAP3, positive=True
    )
    electricity = Input(
        "0.083 USD/kWh", "Price of electricity", "US EIA, industrial price, first quarter of 2025"
    )
    heat = Input("6.1 USD/GJ", "Price of heat", _WATERTAP)
    labour = Input(
        "39.6 USD/h",
        "Cost of an operator's hour",
        "US Bureau of Labor Statistics, 2023 median wage, times 1.5 for overheads (OpenPyTEA)",
    )
    land = Input("25 USD/m2", "Price of land; in a process's cost only if given")
    engineering = Input("15 %", "Engineering, legal and administration, on the construction cost")

    site_work = Input("10 %", "Whole plant: site work, on the installed process cost")
    yard_piping = Input("12 %", "Whole plant: yard piping, on the installed process cost")
    electrical = Input("20 %", "Whole plant: electrical and controls, on that cost")
    buildings = Input("800000 USD", "Whole plant: office, laboratory and workshop, at 1 MGD")
    standby_power = Input(
        "650 USD/kW", "Whole plant: standby generators, installed", "NREL REopt, defaults (undated)"
    )
    standby_cover = Input(1.5, "Whole plant: generators' rating, over the units' mean power")
    contractor = Input("15 %", "Whole plant: contractor's overhead and profit, on the direct cost")
    contingency = Input("25 %", "Whole plant: contingency, on the direct cost with that fee")
    maintenance_staff = Input(0.5, "Whole plant: maintenance hours, over the operators'")
    support_staff = Input("30 h/wk", "Whole plant: laboratory and office hours, at 1 MGD")
    laboratory = Input("0.3 %/yr", "Whole plant: laboratory, on the capital", _WATERTAP)
    insurance = Input("0.2 %/yr", "Whole plant: insurance, on the capital", _WATERTAP)
    odour_control = Input("0.079 kWh/m3", "Whole plant: odour control, per design flow", _WERF)
    small_motors = Input("0.02 kWh/m3", "Whole plant: clarifier drives, rakes and the like")
    building_power = Input(
        "200 kWh/d", "Whole plant: lighting and buildings, at 1 MGD", f"{_WERF}, scaled down"
    )
    support_exponent = Input(0.6, "Whole plant: power of flow for what is given at 1 MGD")

    @property
    def index_in_use(self) -> str:
        implied = self.scope == "whole_plant" and not self.given("cost_index")
        return "enr" if implied and not self.given("index") else self.index

    def escalation(self, year: int) -> Expr:
        """The price of building here and now, over that in the US in some year."""
        ratio = self.cost_index / cost_index(year, self.index_in_use)
        return ratio * self.location if self.given("location") else ratio


class Emissions(Declared):
    """Factors that turn the plant's running into greenhouse gas, `plant.ghg`."""

    grid = Input("0.366 kg/kWh", "CO2 per electricity", "US EIA, US grid in 2023")
    plant_n2o = Input("1.6 %", "N2O-N from an aerobic plant, per influent nitrogen", _IPCC)
    plant_methane = Input("0.018 kg/kg", "Methane from an aerobic plant, per influent BOD", _IPCC)
    effluent_n2o = Input("0.5 %", "N2O-N from the receiving water, per effluent nitrogen", _IPCC)
    effluent_methane = Input("0.068 kg/kg", "Methane from that water, per effluent BOD", _IPCC)
    n2o_warming = Input(265, "Warming by N2O over 100 years, against CO2", _AR5)
    methane_warming = Input(28, "Warming by methane over 100 years, against CO2", _AR5)


SECTIONS: dict[str, type[Declared]] = {"site": Site, "economics": Economics, "emissions": Emissions}
