"""Ponds, lagoons and wetlands: the published examples, and where they win."""

import pytest
from plants import solved, town
from pytest import approx

import plantopt

DRY = {"evaporation": "0 mm/d"}
MARA = {
    "influent.flow": "1000 m3/d",
    "influent.bod": "300 mg/L",
    "influent.cod": "630 mg/L",
    "influent.faecal_coliform": "1e7 /100 mL",
    "site.temperature": "25 degC",
}


def mara(**changes):
    line = [(f"{kind}_pond", DRY) for kind in ("anaerobic", "facultative", "maturation")]
    return solved(*line, changes=MARA | changes, limits={"faecal_coliform": "1000 /100 mL"})


def test_maras_ponds():
    by_hand = {
        "anaerobic_pond.area": 333,
        "anaerobic_pond.bod": 90,
        "facultative_pond.area": 3333,
        "facultative_pond.bod": 30.9,
        "maturation_pond.cells": 2,
        "maturation_pond.area": 6000,
        "effluent.faecal_coliform": 113,
    }
    least = {"anaerobic_pond.hrt": "1 d", "facultative_pond.hrt": "5 d"}
    result = mara(objective="plant.area", **least)
    assert {name: result[name] for name in by_hand} == approx(by_hand, rel=0.01)
    logs = result["anaerobic_pond.coliform_removal"] + result["facultative_pond.coliform_removal"]
    assert 1e7 / 10**logs == approx(43300, rel=0.01)
    assert result["anaerobic_pond.allowed_loading"] == approx(300 / 0.86, rel=0.01)
    one = mara(**{"maturation_pond.cells": 1}, **least)
    assert one["maturation_pond.area"] == approx(6825, rel=0.01)


@pytest.mark.parametrize(("degrees", "allowed"), [(10, 100), (20, 253), (25, 350), (32, 350)])
def test_the_air_sets_a_facultative_ponds_loading(degrees, allowed):
    result = solved("facultative_pond", changes={"site.temperature": f"{degrees} degC"})
    assert result["facultative_pond.surface_loading"] == approx(allowed, rel=0.01)


def test_a_hot_feed_does_not_warm_the_air():
    result = solved("facultative_pond", changes={"influent.temperature": "35 degC"})
    assert result["facultative_pond.allowed_loading"] == approx(350 * 1.077**-10, rel=0.001)
    exposed = 0.5 * result["facultative_pond.area"]
    assert result["effluent.temperature"] == approx(15 + 20 * 1e4 / (exposed + 1e4), rel=0.001)


def test_a_standard_sizes_a_pond_for_the_air_of_the_coldest_season():
    seasons = {
        "summer": {"share": "50 %", "site.temperature": "22 degC"},
        "winter": {
            "share": "50 %",
            "site.temperature": "14 degC",
            "site.air_temperature": "10 degC",
        },
    }
    result = solved("facultative_pond", standard="dwa", conditions=seasons)
    assert result["conditions.max_month.facultative_pond.surface_loading"] == approx(100, rel=0.01)


def test_a_second_anaerobic_pond_removes_no_more_and_digs_out_no_more():
    one = solved("anaerobic_pond")
    two = solved(*((name, {"type": "anaerobic_pond"}) for name in ("first", "second")))
    assert two["effluent.bod_load"] == approx(one["effluent.bod_load"], rel=0.01)
    assert two["second.sludge"] < 0.02 * two["first.sludge"]


def test_a_lagoon_on_a_sugar_waste_buys_nutrients_and_makes_sludge():
    lab = {"bod": 2000, "cod": 3300, "tss": 10, "tkn": 4, "tp": 0.4}
    changes = {f"influent.{name}": f"{value} mg/L" for name, value in lab.items()}
    result = solved("aerated_lagoon", changes=changes, limits={"sbod": "100 mg/L"})
    assert result["aerated_lagoon.nutrients.nitrogen"] == approx(10 * (40 - 4), rel=0.01)
    assert result["aerated_lagoon.sludge"] == approx(0.15 * 19000, rel=0.1)


def test_rain_adds_to_a_ponds_outflow():
    result = solved(("facultative_pond", {"evaporation": "-8 mm/d"}))
    assert result["effluent.flow"] == approx(10000 + 0.008 * result["facultative_pond.area"])


def test_a_wetland_reduces_only_the_nitrate_that_it_has_carbon_for():
    lab = {"bod": 5, "cod": 30, "tss": 5, "tkn": 2, "no3_n": 150}
    changes = {f"influent.{name}": f"{value} mg/L" for name, value in lab.items()}
    result = solved(("wetland", DRY | {"area": "50 ha"}), changes=changes)
    reduced = 1500 - result["effluent.no3_n_load"]
    assert 500 / 2.86 < reduced < (500 + 0.8 * 50) / 2.86
    assert result["effluent.alkalinity"] == approx(200 + 3.57 * reduced / 10)


def test_algae_keep_a_pond_from_a_limit_on_solids():
    result = plantopt.solve(town("facultative_pond", limits={"tss": "30 mg/L"}))
    assert result.status == "infeasible"
    pond = solved("facultative_pond")
    assert pond["effluent.bod"] - pond["effluent.sbod"] == approx(0.35 * 80, rel=0.01)


def test_a_pond_evaporates_and_gives_off_methane():
    result = solved("anaerobic_pond", "facultative_pond")
    area = result["anaerobic_pond.area"] + result["facultative_pond.area"]
    assert result["effluent.flow"] == approx(10000 - 0.002 * area)
    # At 15 degC it removes half of 2,000 kg of BOD a day.
    assert result["anaerobic_pond.methane"] == approx(0.38 * 1000, rel=0.001)
    assert result["plant.ghg_process"] > 0.38 * 365 * 25


@pytest.mark.parametrize(("area", "thousands"), [(500, 37), (10000, 290), (200000, 3810)])
def test_the_lined_pond_costs_what_its_source_says(area, thousands):
    changes = {"influent.flow": f"{area / 20} m3/d", "economics.year": 2023}
    result = solved(("facultative_pond", {"area": f"{area} m2"}), changes=changes)
    costs = result.costs[result.costs["name"].isin(["Liner", "Dikes"])]
    installed = costs["capital"].sum() / result["economics.indirect_factor"]
    assert installed == approx(1000 * thousands, rel=0.02)


def test_land_that_costs_nothing_is_pointed_out():
    assert any("cost nothing" in w for w in solved("facultative_pond").warnings)
    priced = solved("facultative_pond", economics={"land": "5 USD/m2"})
    assert not any("cost nothing" in w for w in priced.warnings)


def test_an_aerated_lagoon_by_hand():
    result = solved(("aerated_lagoon", DRY), limits={"sbod": "20 mg/L"})
    days = 3 * (10 ** (1 / 3) - 1) / (0.276 * 1.036**-5)
    assert result["aerated_lagoon.hrt"] == approx(days, rel=0.001)
    assert result["aerated_lagoon.oxygen_demand"] == approx(1.4 * 1800 / 24, rel=0.001)


def test_dotros_wetland():
    house = {"influent.flow": "0.75 m3/d", "influent.bod": "266 mg/L", "influent.cod": "560 mg/L"}
    bed = DRY | {"face_loading": "100 g/m2/d"}
    changes = house | {"influent.tss": "80 mg/L"}
    result = solved(("wetland", bed), changes=changes, limits={"bod": "30 mg/L"})
    sizes = [result[f"wetland.{name}"] for name in ("area", "width", "length")]
    assert sizes == approx([44, 4, 11], rel=0.01)


def test_a_wetland_does_not_go_below_its_background_nor_take_raw_sewage():
    settled = {"influent.tss": "80 mg/L"}
    for changes, limits in ((settled, {"bod": "9 mg/L"}), ({}, {})):
        assert (
            plantopt.solve(town("wetland", changes=changes, limits=limits)).status == "infeasible"
        )


@pytest.mark.parametrize(
    ("scenario", "ponds_win"), [(None, True), ("dear_land", False), ("cold", False)]
)
def test_ponds_win_on_cheap_land_and_lose_on_dear_land_or_in_the_cold(scenario, ponds_win):
    result = plantopt.solve("village", scenario=scenario)
    assert result.status == "optimal", result.reason
    assert (result.to_dict()["choices"]["process"] == "ponds") == ponds_win
