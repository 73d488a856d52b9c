"""ASM1 tanks and the layered clarifier on their own, and in plants with other units."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import plantopt
from plantopt.units.biological.asm.asm1 import Asm1
from plantopt.units.biological.asm.table import closed

SEWAGE = {"type": "influent", "flow": "10000 m3/d", "bod": "200 mg/L", "cod": "430 mg/L"}
SEWAGE |= {"tss": "210 mg/L", "tkn": "40 mg/L", "tp": "7 mg/L", "alkalinity": "350 mg/L"}


def plant(feed, streams, **units):
    ends = {"influent": feed, "effluent": {"type": "discharge"}}
    return {"site": {"temperature": "15 degC"}, "units": ends | units, "streams": streams}


def chemostat(changes, **tank):
    case = plant(SEWAGE, ["influent -> tank -> effluent"], tank={"type": "asm1_tank", **tank})
    return plantopt.solve(case, set=changes)


def test_conservation_gives_the_published_coefficients():
    """Henze et al. (1987), with alkalinity in moles."""

    class Numbers:
        biomass_n, debris_n, debris_fraction = 0.08, 0.06, 0.08
        heterotroph_yield, nitrifier_yield = 0.67, 0.24

    table = {name: closed(process) for name, process in Asm1.table(Numbers).items()}
    expected = {
        ("aerobic_growth", "oxygen"): -0.33 / 0.67,
        ("aerobic_growth", "alkalinity"): -50 * 0.08 / 14,
        ("anoxic_growth", "nitrate"): -0.33 / (2.86 * 0.67),
        ("anoxic_growth", "alkalinity"): 50 * (0.33 / (14 * 2.86 * 0.67) - 0.08 / 14),
        ("nitrifier_growth", "oxygen"): -(4.57 - 0.24) / 0.24,
        ("nitrifier_growth", "ammonia"): -0.08 - 1 / 0.24,
        ("nitrifier_growth", "alkalinity"): -50 * (0.08 / 14 + 1 / (7 * 0.24)),
        ("heterotroph_decay", "slow_cod"): 0.92,
        ("nitrifier_decay", "particulate_organic_n"): 0.08 - 0.08 * 0.06,
        ("ammonification", "alkalinity"): 50 / 14,
    }
    assert {key: table[key[0]][key[1]] for key in expected} == pytest.approx(expected)


@pytest.mark.parametrize(("degrees", "growth", "decay"), [(15, 0.5, 0.05), (10, 0.3, 0.03)])
def test_a_chemostat_leaves_the_ammonia_that_its_detention_allows(degrees, growth, decay):
    result = chemostat({"site.temperature": f"{degrees} degC"}, hrt="8 d")
    need = 1 / 8 + decay
    assert result["tank.ammonia"] == pytest.approx(need / (growth * 2 / 2.4 - need), rel=0.01)


def test_kla_and_do_are_two_ways_to_say_the_same():
    by_do = chemostat({}, hrt="5 d", do="1.5 mg/L")
    by_kla = chemostat({}, hrt="5 d", kla=f"{by_do['tank.kla']} 1/d")
    assert by_kla["tank.do"] == pytest.approx(1.5, rel=1e-6)
    assert by_kla["cost.annual"] == pytest.approx(by_do["cost.annual"], rel=1e-5)


def test_a_tank_too_small_to_do_anything_hands_the_laboratory_values_on():
    result = chemostat({}, aerated=False, hrt={"min": "1 s"}, volume="1 m3")
    for name, typed in {"cod": 430, "bod": 200, "tkn": 40, "tp": 7}.items():
        assert result[f"effluent.{name}"] == pytest.approx(typed, rel=1e-4)


def test_a_feed_with_too_little_nitrogen_leaves_its_cod():
    result = chemostat({"influent.tkn": "2 mg/L"}, hrt="5 d")
    assert result.status == "optimal"
    assert 0 <= result["tank.ammonia"] < 0.01
    assert result["tank.ready_cod"] > 50


def test_cells_take_nitrate_when_there_is_no_ammonia():
    result = chemostat({"influent.tkn": "0 mg/L", "influent.no3_n": "100 mg/L"}, hrt="5 d")
    assert result["tank.ready_cod"] < 5
    assert max(result.to_dict()["balances"].values()) <= 1e-6


@pytest.mark.parametrize(
    ("tank", "path"),
    [({"aerated": False, "kla": "10 1/d"}, "tank.kla"), ({"do": "12 mg/L"}, "tank.do")],
)
def test_impossible_aeration_is_refused(tank, path):
    with pytest.raises(plantopt.InputError, match=path):
        chemostat({}, **tank)


def test_one_tank_with_everything_free_nitrifies_a_laboratory_influent():
    """Nothing says how to split the underflow, and an even split would wash the sludge out."""
    case = plant(
        SEWAGE,
        [
            "influent -> tank -> clarifier -> effluent",
            "clarifier.underflow -> tank",
            "clarifier.underflow -> sludge",
        ],
        tank={"type": "asm1_tank"},
        clarifier={"type": "clarifier"},
        sludge={"type": "disposal"},
    )
    result = plantopt.solve(case, set={"effluent.limits.nh4_n": "1 mg/L"})
    assert result.status == "optimal"
    assert max(result.to_dict()["balances"].values()) <= 1e-6
    # At the least cost the sludge age is the least that gives that ammonia.
    age = result["tank.solids"] / (result["sludge.solids"] + result["effluent.tss_load"])
    assert age == pytest.approx(1 / (0.5 * 0.5 * 2 / 2.4 - 0.05), rel=0.005)
    # Cells hold their phosphorus, and the slow COD that is left holds only a little more.
    liquor = result.streams.set_index(["from", "to"]).loc["tank", "clarifier"]
    cells = sum(result[f"tank.{name}"] for name in ("heterotrophs", "nitrifiers", "debris"))
    assert liquor["tp"] - liquor["po4_p"] == pytest.approx(0.0106 * cells, rel=0.03)
    inert = result["influent.nbvss"] * 10000 * age / result["tank.volume"]
    assert liquor["vss"] == pytest.approx(
        0.75 * (cells + result["tank.slow_cod"]) + inert, rel=0.01
    )


def takacs(feed, up, down):
    """The layers at rest, by integrating the original equations. Units are g, m and d."""

    def change(_, x):
        above = np.maximum(x - 0.00228 * feed, 0)
        own = x * np.clip(474 * (np.exp(-5.76e-4 * above) - np.exp(-2.86e-3 * above)), 0, 250)
        flux = np.minimum(own[:-1], own[1:])
        flux[:4] = np.where(x[1:5] <= 3000, own[:4], flux[:4])
        flux[:4] -= up * x[1:5]
        flux[4:] += down * x[4:-1]
        net = -np.diff([-up * x[0], *flux, down * x[-1]])
        net[4] += (up + down) * feed
        return net / 0.4

    return solve_ivp(change, (0, 30), np.full(10, 10.0), "LSODA", rtol=1e-6).y[:, -1]


@pytest.mark.parametrize(("solids", "overloaded"), [(2000, False), (5000, False), (7000, True)])
def test_layers_are_those_of_the_original_equations(solids, overloaded):
    case = plant(
        {"type": "influent", "flow": "25000 m3/d", "tss": f"{solids} mg/L"},
        ["influent -> clarifier -> effluent", "clarifier.underflow -> sludge"],
        clarifier={"type": "layered_clarifier", "underflow_share": "50 %"},
        sludge={"type": "disposal"},
    )
    wide = {"solids_loading.max": "20 kg/m2/h", "underflow_tss.max": "20000 mg/L"}
    result = plantopt.solve(case, set={"clarifier.tank": {"area": "1000 m2", **wide}})
    layers = [result[f"clarifier.layer_{n}"] for n in range(1, 11)]
    assert layers == pytest.approx(takacs(solids, 12.5, 12.5), rel=0.005)
    assert any("overloaded" in text for text in result.warnings) == overloaded
