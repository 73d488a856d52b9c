"""ASM2d against two plants that other programs have solved, and against its published table."""

import functools
from pathlib import Path

import pytest

import plantopt
from plantopt.flowsheet.contract.fields import Input
from plantopt.flowsheet.contract.unit import fields_of
from plantopt.units.biological.asm.asm2d import Asm2d
from plantopt.units.biological.asm.table import closed

DATA = Path(__file__).parents[1] / "data"
SEVEN = {
    "fermentable_cod": (2.9275, 1.1289, 0.7436, 0.5047, 0.4748, 0.4137, 0.3715),
    "acid_cod": (4.9273, 15.3198, 0.5607, 0.1455, 0.0336, 0.0133, 0.0071),
    "ammonia": (21.4830, 22.7692, 10.6314, 10.7277, 8.0209, 5.3737, 3.0099),
    "nitrate": (0.2331, 0.0043, 5.4225, 4.0583, 6.6395, 9.2563, 11.6625),
    "phosphate": (10.3835, 15.1200, 9.6308, 9.0930, 7.8953, 7.1891, 6.9291),
    "alkalinity": [50 * n for n in (5.9802, 5.8382, 4.9041, 5.0229, 4.6663, 4.3017, 3.9644)],
    "inert_cod": (1686.8, 1688.3, 1694.4, 1695.0, 1695.8, 1696.6, 1697.4),
    "slow_cod": (141.185, 133.932, 81.131, 78.092, 68.298, 59.943, 52.941),
    "heterotrophs": (1846.2, 1833.3, 1852.3, 1852.3, 1855.5, 1857.8, 1859.2),
    "storers": (210.123, 209.363, 213.248, 213.628, 214.532, 214.968, 214.966),
    "stored_p": (60.694, 56.310, 61.777, 62.336, 63.532, 64.249, 64.534),
    "stored_cod": (6.4832, 16.8754, 6.1590, 5.0784, 2.7381, 1.2117, 0.4642),
    "nitrifiers": (115.461, 115.180, 117.012, 116.899, 117.408, 117.913, 118.358),
}
THREE = {
    "fermentable_cod": (2.3691, 0.98655, 0.48027),
    "acid_cod": (18.129, 1.3167, 0.0551),
    "ammonia": (13.151, 6.9075, 2.0694),
    "nitrate": (0.0216, 0.29387, 4.4099),
    "phosphate": (15.441, 7.5969, 0.65043),
    "alkalinity": [50 * n for n in (4.608, 4.5321, 4.0257)],
    "inert_cod": (951.92, 958.49, 961.47),
    "slow_cod": (114.42, 69.27, 42.657),
    "heterotrophs": (1013.6, 1025.9, 1034.3),
    "storers": (304.06, 310.69, 315.58),
    "stored_p": (68.59, 76.441, 83.347),
    "stored_cod": (32.542, 18.008, 3.1583),
    "nitrifiers": (40.616, 41.338, 42.116),
}
PLANTS = {
    "seven": (
        [f"tank{n}" for n in range(1, 8)],
        SEVEN,
        {"tank5.do": 1.9707, "tank7.do": 3.1517, "tank7.mlss": 3494.8, "effluent.tss": 12.885},
    ),
    "three": (
        ["anaerobic", "anoxic", "aerobic"],
        THREE,
        {"aerobic.do": 1.5703, "aerobic.mlss": 2276.6, "effluent.tp": 1.224, "effluent.tn": 7.349},
    ),
}


@functools.cache
def solved(plant, **changes):
    return plantopt.solve(DATA / f"asm2d_{plant}_tanks.yaml", set=changes)


@pytest.mark.parametrize("plant", PLANTS)
def test_every_figure_is_matched_from_the_automatic_start(plant):
    tanks, table, others = PLANTS[plant]
    figures = {
        f"{t}.{name}": v for name, row in table.items() for t, v in zip(tanks, row, strict=True)
    }
    result, expected = solved(plant), figures | others
    assert result.status == "optimal"
    # The smallest figures are printed to four decimals.
    assert {p: result[p] for p in expected} == pytest.approx(expected, rel=0.005, abs=5e-5)
    assert max(result.to_dict()["balances"].values()) < 1e-6


@pytest.mark.parametrize(("waste", "phosphate", "ammonia"), [(550, 4.7, 12.7), (300, 6.9, 1.6)])
def test_nitrifiers_and_storers_compete_through_the_sludge_age(waste, phosphate, ammonia):
    changes = {"streams.settler.underflow.sludge.flow": f"{waste} m3/d"}
    result = solved("seven", **changes, **{"settler.tank.underflow_tss.max": "20 g/L"})
    assert result["effluent.po4_p"] == pytest.approx(phosphate, abs=0.06)
    assert result["effluent.nh4_n"] == pytest.approx(ammonia, abs=0.06)


def test_hydroxide_binds_phosphate_as_its_two_rates_have_it():
    result = solved(
        "three", **{"influent.free_hydroxide": "5 mg/L", "influent.phosphate": "8 mg/L"}
    )
    bound, free = (result[f"aerobic.{name}"] for name in ("hydroxide_p", "free_hydroxide"))
    assert max(result.to_dict()["balances"].values()) < 1e-6
    wasted = result["sludge.solids"] + result["effluent.tss_load"]
    assert free + 3.45 * bound == pytest.approx(
        5 * 18.446 * result["aerobic.mlss"] / wasted, rel=1e-3
    )
    # It is near equilibrium: k_PRE S_PO4 X_MeOH against k_RED X_MeP, slowed by the alkalinity.
    slowed = result["aerobic.alkalinity"] / (25 + result["aerobic.alkalinity"])
    assert result["aerobic.phosphate"] * free == pytest.approx(0.6 * slowed * 4.87 * bound, rel=0.5)


class Defaults:
    def read(self, name):
        field = fields_of(Asm2d)[name]
        assert isinstance(field, Input)
        return field.si(field.default)


@pytest.mark.parametrize(
    ("process", "oxygen", "nitrate", "ammonia", "phosphate", "alkalinity"),
    [
        ("hydrolysis", 0, 0, 0.01, 0, 0.000714),
        ("aerobic_growth", -0.6, 0, -0.022, -0.004, -0.001378),
        ("anoxic_growth_on_acids", 0, -0.21, -0.07, -0.02, 0.035968),
        ("fermentation", 0, 0, 0.03, 0.01, -0.013966),
        ("heterotroph_decay", 0, 0, 0.032, 0.01, 0.001802),
        ("carbon_storage", 0, 0, 0, 0.4, 0.009173),
        ("anoxic_storage", 0, -0.07, 0, -1, 0.021129),
        ("aerobic_storer_growth", -0.6, 0, -0.07, -0.02, -0.004032),
        ("nitrifier_growth", -18.0476, 4.16667, -4.23667, -0.02, -0.599270),
        ("precipitation", 0, 0, 0, -1, 0.048387),
    ],
)
def test_conservation_gives_the_published_coefficients(
    process, oxygen, nitrate, ammonia, phosphate, alkalinity
):
    model = Asm2d(Defaults())
    row = closed(model.table()[process], model.composition())
    found = [
        row.get(name, 0) for name in ("oxygen", "nitrate", "ammonia", "phosphate", "alkalinity")
    ]
    assert found == pytest.approx(
        [oxygen, nitrate, ammonia, phosphate, 50 * alkalinity], 1e-5, 5e-5
    )
