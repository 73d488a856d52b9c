"""The oxidation ditch, against the rules of ATV-DVWK-A 131."""

from plants import solved
from pytest import approx


def test_a_ditch_stabilises_its_sludge_and_denitrifies_to_a_floor():
    cold = {"site.temperature": "12 degC"}
    result = solved("oxidation_ditch", changes=cold)
    assert result["oxidation_ditch.total_srt"] == approx(25, rel=0.001)
    assert result["effluent.no3_n"] > 2.9 and 20 <= result["oxidation_ditch.total_hrt"] <= 30
    # The edition of 2000 lets such a tank reduce 0.3 f of its BOD.
    share = result["oxidation_ditch.anoxic_fraction"] / 100
    assert result["oxidation_ditch.nitrate_capacity"] == approx(0.3 * share * 200, rel=0.1)


def test_a_ditch_that_need_not_stabilise_is_smaller():
    full = solved("oxidation_ditch")["oxidation_ditch.total_volume"]
    short = solved(("oxidation_ditch", {"stabilisation": False}))["oxidation_ditch.total_volume"]
    assert short < 0.7 * full
