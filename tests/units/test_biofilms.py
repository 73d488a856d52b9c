"""Moving beds, trickling filters, UASB and the nitrogen units, against examples and by hand."""

import pytest
from plants import solved, town
from pytest import approx

import plantopt


def fed(flow, degrees=20, **lab):
    strengths = {name: f"{value} mg/L" for name, value in lab.items()}
    feed = {"type": "influent", "flow": f"{flow} m3/d", "temperature": f"{degrees} degC"}
    return {"influent": feed | strengths}


def test_bengtsons_moving_bed():
    reactor = {"nitrification": False, "bod_loading": "16 g/m2/d"}
    result = solved(("mbbr", reactor), changes=fed(250, bod=700, tss=200))
    assert result["mbbr.bod_volume"] == approx(43.8, rel=0.01)
    assert result["mbbr.bod_removal"] == approx(85.2, rel=0.001)


@pytest.mark.parametrize(
    ("do", "ammonia", "degrees", "rate"),
    [(3, 3, 15, 0.88), (5, 3, 10, 1.23 * 1.058**-5), (6, 0.5, 10, 3.3 * 0.5 / 2.7 * 1.098**-5)],
)
def test_a_moving_bed_nitrifies_as_fast_as_oxygen_and_ammonia_both_allow(
    do, ammonia, degrees, rate
):
    """The first two are from the textbook's table, which the curve fits within 5 %."""
    reactor = {"do": f"{do} mg/L", "ammonia": f"{ammonia} mg/L"}
    result = solved(("mbbr", reactor), changes=fed(5000, degrees, bod=60, tkn=40))
    assert result["mbbr.nitrification_rate"] == approx(rate, rel=0.05)


def test_a_moving_bed_denitrifies_only_as_far_as_its_soluble_cod_goes():
    reactor = ("mbbr", {"denitrification": True})
    result = solved(reactor, limits={"tn": "15 mg/L"})
    recycle = result["mbbr.internal_recycle"]
    assert result["effluent.no3_n"] == approx(result["mbbr.nitrified"] / (1 + recycle))
    weak = town(reactor, changes={"influent.sbod": "15 mg/L"}, limits={"tn": "15 mg/L"})
    assert plantopt.solve(weak).status == "infeasible"


@pytest.mark.parametrize(
    ("kind", "sizes"),
    [
        ("mbbr", {"bod_volume": "1500 m3", "nitrifying_volume": "3000 m3", "do": "5 mg/L"}),
        ("trickling_filter", {"area": "2000 m2", "nitrification": True}),
    ],
)
def test_a_film_that_is_built_leaves_the_same_ammonia_whatever_the_permit(kind, sizes):
    free, limited = (solved((kind, sizes), limits=x) for x in ({}, {"nh4_n": "2 mg/L"}))
    assert free["effluent.nh4_n"] == approx(limited["effluent.nh4_n"], rel=1e-4)


def test_a_moving_bed_on_a_waste_with_no_nitrogen_to_spare():
    sugar = fed(34575, 28, bod=1500, cod=2600, tss=45, tkn=11.7, tp=1.56, alkalinity=78)
    whole = {"standard": "ten_states", "economics": {"scope": "whole_plant"}}
    result = solved("mbbr", changes=sugar, limits={"nh4_n": "3.9 mg/L"}, **whole)
    assert result["mbbr.nitrified"] < 0.2 and result["mbbr.nutrients.nitrogen"] > 1000


def test_a_moving_bed_cannot_denitrify_without_nitrifying():
    with pytest.raises(plantopt.InputError, match="set nitrification: true"):
        plantopt.solve(town(("mbbr", {"nitrification": False, "denitrification": True})))


def test_a_second_rock_filter_knows_that_it_is_second():
    rock = {"type": "trickling_filter", "media": "rock"}
    result = solved(("first", rock), ("second", rock), changes=fed(3785, bod=240, tss=100))
    assert result["first.removed_before"] == 0 and result["second.removed_before"] == approx(70)


def test_a_recycle_round_a_uasb_removes_no_more():
    case = town(
        ("uasb", {"method": "industrial"}),
        changes=fed(500, 30, cod=4000, scod=4000, bod=2500, tss=0),
    )
    looped = case.to_dict()
    looped["streams"].append({"uasb -> uasb": "50 %"})
    once, twice = (plantopt.solve(each)["effluent.cod"] for each in (case, looped))
    assert twice == approx(once, rel=0.01)


def test_a_peak_breaks_through_a_moving_bed():
    result = solved("mbbr", standard="ten_states", limits={"nh4_n": "2 mg/L"})
    assert result["conditions.peak_hour.effluent.nh4_n"] > 4
    peak = result["conditions.peak_hour.mbbr.flow"]
    assert peak / result["mbbr.clarifier.area"] <= 48.81


def test_hickss_two_rock_filters():
    rock = {"type": "trickling_filter", "media": "rock", "recirculation": 2}
    rock |= {"allowed_loading": "2 kg/m3/d", "bod_removal": "71.2 %", "most_wetting": "1 L/m2/s"}
    second = rock | {"removed_before": "71.2 %"}
    result = solved(("first", rock), ("second", second), changes=fed(3785, bod=240, tss=100))
    assert result["first.passes"] == approx(2.08, rel=0.01)
    assert result["first.bod_loading"] * result["first.volume"] == approx(908, rel=0.01)
    assert result["effluent.bod"] == approx(240 * (1 - 0.917), rel=0.01)
    assert [result["first.volume"], result["second.volume"]] == approx([520, 1801], rel=0.01)


def test_germains_tower():
    changes = fed(15140, 14, bod=125, tss=65)
    result = solved("trickling_filter", changes=changes, limits={"bod": "20 mg/L"})
    by_book = {"rate_constant": 0.187, "hydraulic_loading": 0.388, "area": 452, "volume": 2755}
    assert {n: result[f"trickling_filter.{n}"] for n in by_book} == approx(by_book, rel=0.01)


def test_no_trickling_filter_reaches_10_mg_of_bod():
    assert (
        plantopt.solve(town("trickling_filter", limits={"bod": "10 mg/L"})).status == "infeasible"
    )


def test_chernicharos_uasb():
    reactor = {"hrt": "8 h", "sludge_cod": "21 %", "anaerobe_yield": {}}
    result = solved(("uasb", reactor), changes=fed(3000, 23, cod=600, bod=333, tss=300))
    by_book = {"volume": 1000, "cod_removal": 67, "bod_removal": 75, "methane_volume": 315}
    assert {name: result[f"uasb.{name}"] for name in by_book} == approx(by_book, rel=0.01)
    assert result["uasb.dissolved_methane"] / result["uasb.methane"] == approx(0.23, abs=0.005)


def test_the_methane_balance_of_a_uasb():
    """300 kg/d of COD is removed, and two yields in turn take 15 and 3 % of it."""
    reactor = {"method": "industrial", "removal": "75 %", "anaerobe_yield": 1 - 0.85 * 0.97}
    feed = fed(200, 25, cod=2000, scod=2000, bod=1250, sbod=1250, tss=0)
    result = solved(("uasb", reactor), changes=feed)
    assert result["uasb.methane"] * 4 == approx(247.35, rel=0.01)
    assert result["uasb.methane_volume"] == approx(95, rel=0.01)


def test_a_strong_waste_sizes_a_uasb_by_its_load_and_its_gas_makes_power():
    feed = fed(2000, 30, cod=6000, scod=6000, bod=3700, sbod=3700, tss=0)
    flared = solved(("uasb", {"method": "industrial"}), changes=feed)
    used = solved(("uasb", {"method": "industrial", "use_gas": True}), changes=feed)
    assert flared["uasb.volume"] == approx(12000 / 10, rel=0.01)
    gas = 0.85 * 2000 * 3.7 * 1.6 * 0.89 / 4 - 0.016 * 2000
    assert used["uasb.gas.power"] == approx(0.35 * 0.98 * gas * 50 / 86.4, rel=0.01)


def test_dissolved_methane_is_an_emission():
    cases = (town(("uasb", {"solubility": f"{x} mg/L", "slip": "0 %"})) for x in (16, 0))
    usual, none = (plantopt.solve(case, set={"site.temperature": "25 degC"}) for case in cases)
    tonnes = 0.016 * 10000 * 365 / 1000 * usual["emissions.methane_warming"]
    assert usual["plant.ghg"] - none["plant.ghg"] == approx(tonnes, rel=0.01)


def test_anaerobes_and_anammox_are_kept_from_cold_sewage():
    for kind in ("uasb", "deammonification"):
        result = plantopt.solve(town(kind, changes={"site.temperature": "12 degC"}))
        assert result.status == "infeasible" and "arm enough" in result.reason


def test_deammonification_by_hand():
    liquor = fed(500, 32, nh4_n=1000, tkn=1000, alkalinity=3000)
    result = solved(("deammonification", {"removal": "85 %"}), changes=liquor)
    assert result["effluent.no3_n"] == approx(0.11 * 850)
    assert 24 * result["deammonification.oxygen_demand"] == approx(2.03 * 425, rel=0.01)
    lacking = (3.96 * 850 + 150 - 3000) / 2
    assert result["deammonification.alkali.dose"] == approx(lacking, rel=0.01)


def test_anammox_is_crowded_out_by_much_cod():
    case = town("deammonification", changes=fed(500, 32, nh4_n=1000, bod=6000, tss=300))
    assert "crowd out the anammox" in plantopt.solve(case).reason


def test_a_denitrifying_filter_by_hand():
    clear = fed(10000, 15, bod=4, cod=35, tss=10, tkn=2, no3_n=10, tp=1)
    result = solved("denitrifying_filter", changes=clear, limits={"no3_n": "2 mg/L"})
    methanol = 1.05 * (2.47 * 80 + 0.87 * 40)
    assert result["denitrifying_filter.carbon.use"] == approx(methanol, rel=0.01)
    too_far = town("denitrifying_filter", changes=clear, limits={"no3_n": "0.8 mg/L"})
    assert plantopt.solve(too_far).status == "infeasible"
