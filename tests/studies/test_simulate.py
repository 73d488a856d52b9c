"""Designs in time: against an integration by hand, against their own rest, and against balances."""

import csv
import json
from pathlib import Path

import bsm1_by_hand as by_hand
import numpy as np
import pytest

import plantopt
from plantopt.cases.case import STARTER
from plantopt.units.boundary.asm_influent import Asm1Influent

DATA = Path(__file__).parents[1] / "data"
MEAN = {"S_I": 30, "S_S": 69.5, "X_I": 51.2, "X_S": 202.32, "X_BH": 28.17}
MEAN |= {"S_NH": 31.56, "S_ND": 6.95, "X_ND": 10.59}
STEADY = {"influent.daily_peak": "1", "standard": None}


@pytest.fixture
def written(tmp_path):
    def write(heading, *rows, name="influent.csv"):
        lines = [heading, *(",".join(map(str, row)) for row in rows)]
        (tmp_path / name).write_text("\n".join(lines) + "\n")
        return tmp_path / name

    return write


@pytest.mark.parametrize("scenario", ["published", "controlled"])
def test_bsm1_follows_an_independent_integration(written, scenario):
    times = np.arange(145) / 96
    flows = 18446 * (1 + 0.4 * np.sin(2 * np.pi * times) + (abs(times - 1) < 0.15))
    strengths = 1 + 0.5 * np.sin(2 * np.pi * times) ** 3
    rows = (
        [t, q, *(s * c for c in MEAN.values())]
        for t, q, s in zip(times, flows, strengths, strict=True)
    )
    found = plantopt.simulate(
        "bsm1", scenario=scenario, influent=written(f"t,Q,{','.join(MEAN)}", *rows)
    )

    rest, mean = (
        plantopt.solve("bsm1", scenario=scenario),
        np.array([MEAN.get(s, 0) for s in by_hand.SYMBOLS]),
    )
    names = [Asm1Influent.symbols[symbol].replace("oxygen", "do") for symbol in by_hand.SYMBOLS]
    tanks = np.array(
        [
            [rest[p] if (p := f"tank{n}.{name}") in rest else 1e-3 for name in names]
            for n in range(1, 6)
        ]
    )
    expected = by_hand.effluent(
        tanks,
        [rest[f"settler.layer_{n}"] for n in range(1, 11)],
        [rest["tank5.kla"], rest["recycle.flow"]],
        lambda time: (np.interp(time, times, flows), np.interp(time, times, strengths) * mean),
        times,
        scenario == "controlled",
    )
    for name, series in expected.items():
        assert found.table[f"effluent.{name}"].tolist() == pytest.approx(
            series, abs=0.005 * series.max()
        )
        weighted = np.average(series[:-1], weights=flows[:-1] - 385)
        assert found[f"effluent.{name}"] == pytest.approx(weighted, rel=0.003)
        assert found[f"effluent.{name}.p95"] == pytest.approx(
            np.percentile(series[:-1], 95), rel=0.005
        )
    over = found.limits.set_index("path").days_over["effluent.limits.nh4_n"]
    assert over == pytest.approx((expected["nh4_n"][:-1] > 4).sum() / 96, abs=0.011) and over > 0.2


@pytest.mark.parametrize(
    ("case", "scenario"),
    [
        ("bsm1", "published"),
        ("bsm1", "controlled"),
        ("bsm1", None),
        (DATA / "asm2d_three_tanks.yaml", None),
    ],
)
def test_a_constant_influent_stays_at_the_steady_state(written, case, scenario):
    rest = plantopt.solve(case, scenario=scenario)
    found = plantopt.simulate(
        case, scenario=scenario, influent=written("t,Q", (0, 18446), (10, 18446))
    )
    shared = [
        path
        for path in found.to_dict()["values"]
        if path in rest and not path.endswith((".min", ".max"))
    ]
    assert {"effluent.nh4_n", "effluent.tss_load", "plant.energy", "settler.blanket"} <= set(shared)
    # This feed's alkalinity is typed in moles.
    for path in set(shared) - {"influent.alkalinity"}:
        ends = [found[path + end] for end in ("", ".min", ".max") if path + end in found]
        assert ends == pytest.approx([rest[path]] * len(ends), rel=1e-4), path


TYPES = [
    "activated_sludge",
    "mle",
    "mle_post_anoxic",
    "mbr",
    "oxidation_ditch",
    "a2o",
    "uct",
    "jhb",
    "bardenpho",
]


@pytest.mark.parametrize("kind", TYPES)
def test_each_reactor_is_rebuilt_and_rests_under_control(kind):
    changes = STEADY | {"reactor": {"type": kind}, "effluent.limits.tn": None}
    design = plantopt.solve(STARTER, set=changes, check_kinetics=True)
    found = plantopt.simulate(STARTER, set=changes, judge="1 d")
    model = "ASM2d" if kind in TYPES[5:] else "ASM1"
    assert (
        found.to_dict()["models"]
        == design.to_dict()["kinetic_check"]["models"]
        == {"reactor": model}
    )
    assert found["effluent.tn.max"] == pytest.approx(found["effluent.tn.min"], rel=1e-4)
    assert found["reactor.aerobic.do"] == pytest.approx(design["reactor.do"], rel=1e-4)
    # Phosphorus has no way out but with the water and the sludge, and water has none at all.
    for name in ("tp_load", "flow"):
        left = found[f"effluent.{name}"] + found[f"sludge.{name}"]
        assert left == pytest.approx(found[f"influent.{name}"], rel=1e-4)
    held = found["reactor.aerobic.mlss"] * design["reactor.aerobic_volume"] / 1000
    age = held / (found["sludge.tss_load"] + found["effluent.tss_load"])
    assert age == pytest.approx(design["reactor.srt"], rel=1e-3)
    assert found["effluent.nh4_n"] < 3


@pytest.fixture(scope="module")
def starter():
    return plantopt.solve(STARTER), plantopt.simulate(STARTER)


def test_the_made_influent_has_the_designs_loads_and_its_storm(starter):
    design, found = starter
    for at in ("", "conditions.max_month."):
        load = design[f"{at}influent.flow"] * 40 / 1000
        assert found[f"{at}influent.tkn_load"] == pytest.approx(load, rel=1e-6)
        assert found[f"{at}influent.flow.max"] == pytest.approx(
            design["conditions.peak_hour.influent.flow"]
        )
    assert found["conditions.max_month.influent.temperature"] == pytest.approx(12)
    assert found["influent.flow.min"] == pytest.approx(0.59 * 10000, rel=0.02)
    assert not found.passes and found["effluent.tn"] > 12 > design["effluent.tn"] - 1e-4


def test_the_buildings_draw_their_power_in_every_condition(starter):
    mean, month = (starter[1][f"conditions.{each}.plant.energy"] for each in ("mean", "max_month"))
    assert mean < month < 1.25 * mean


def test_the_controls_stay_within_the_equipment(starter, written):
    design = starter[0]
    rows = [(0, 10000, 200, 430, 40), (0.2, 35000, 500, 1000, 70), (1, 35000, 500, 1000, 70)]
    found = plantopt.simulate(STARTER, influent=written("time (d),flow (m3/d),BOD,COD,TKN", *rows))
    assert found["reactor.aerobic.aeration.use.max"] == pytest.approx(100, rel=1e-4)
    assert found["reactor.aerobic.do.min"] < 0.5 * design["reactor.do"]
    assert found["reactor.recycle.flow.max"] == pytest.approx(
        design["reactor.recycle_pump.capacity"], rel=1e-4
    )
    drawn = found["reactor.return.flow.max"] + design["reactor.waste_flow"]
    assert drawn == pytest.approx(design["reactor.return_pump.capacity"], rel=1e-4)
    assert found["reactor.clarifier.blanket.max"] > 2 * found["reactor.clarifier.blanket.min"]
    assert any("cannot hold the oxygen" in text for text in found.warnings)


def test_each_limit_is_on_the_mean_over_its_own_period(written):
    limits = {"tp": "5 mg/L", "weekly": {"tp": "5 mg/L"}, "daily": {"tp": "5 mg/L"}}
    limits |= {"instant": {"tp": "20 mg/L"}, "tp_load": "4 kg/d", "faecal_coliform": "1e9 /100 mL"}
    feed = {"type": "influent", "flow": "1 MLD", "tp": "2 mg/L"}
    case = {
        "units": {"a": feed, "b": {"type": "discharge", "limits": limits}},
        "streams": ["a -> b"],
    }
    # Twelve hours at three times the flow and 10 mg/L, in ten days.
    rows = ((n / 4, *((3000, 10) if 192 <= n < 240 else (1000, 2))) for n in range(961))
    found = plantopt.simulate(case, influent=written("hours,Q,TP", *rows), judge="10 d")
    worst = found.limits.set_index("path")

    def mean(days):
        return (1.5 * 10 + (days - 0.5) * 2) / (1.5 + days - 0.5)

    expected = {
        "tp": mean(10),
        "weekly.tp": mean(7),
        "daily.tp": mean(1),
        "instant.tp": 10,
        "tp_load": 3.4,
    }
    assert worst.value.to_dict() == pytest.approx({f"b.limits.{k}": v for k, v in expected.items()})
    assert worst.index[~worst.met].tolist() == ["b.limits.daily.tp"]
    assert tuple(worst.loc["b.limits.tp", ["days_over", "spells"]]) == (0.5, 1)
    assert found.to_dict()["unjudged"] == ["b.limits.faecal_coliform"]


@pytest.mark.parametrize("kind", ["equalization", "storm_tank"])
def test_a_tank_holds_back_a_storm_and_loses_nothing(kind):
    feed = {"type": "influent", "flow": "10 MLD", "tp": "5 mg/L"}
    units = {"a": feed, "t": {"type": kind, "volume": "4000 m3"}, "b": {"type": "discharge"}}
    units["t"] |= (
        {"pump": {"capacity": "18 MLD"}, "volume": "6000 m3"} if kind == "equalization" else {}
    )
    units["b"]["limits"] = {"instant": {"flow": "18 MLD"}}
    case = {"standard": "ten_states", "units": units, "streams": ["a -> t -> b"]}
    found = plantopt.simulate(case)
    assert found["a.flow.max"] > 24000 and found["b.flow.max"] <= 18000 * 1.001
    assert found["t.held.min"] + 1e-3 >= 0 and 1000 < found["t.held.max"] <= 6000
    assert found["b.tp_load"] == pytest.approx(found["a.tp_load"], rel=0.02)


@pytest.mark.parametrize(
    ("case", "heading", "row", "expected"),
    [
        (STARTER, "t,S_NH", [40], {"nh4_n": 40, "tkn": 52, "bod": 200, "flow": 10000}),
        (
            STARTER,
            "time (h),Flow (MGD),Temp (degF)",
            [3, 50],
            {"flow": 11356.2, "temperature": 10, "cod": 430},
        ),
        (STARTER, "t,TKN,S_ALK", [50, 6], {"tkn": 50, "nh4_n": 35, "alkalinity": 300}),
        (STARTER, "t,BOD", [300], {"bod": 300, "cod": 645, "tp": 6, "tkn": 40}),
        (STARTER, "t,COD", [215], {"bod": 100, "cod": 215, "tp": 6}),
        (STARTER, "t,S_S,X_S,S_NH", [10, 20, 30], {"nh4_n": 30}),
        ("bsm1", "t,COD,TKN,NH4-N", [300, 45, 28], {"cod": 300, "tkn": 45, "nh4_n": 28}),
        ("bsm1", "t,S_S", [100], {"cod": 411.69, "nh4_n": 31.56}),
    ],
)
def test_what_a_file_lacks_keeps_the_cases_value(written, case, heading, row, expected):
    given = {"scenario": "published"} if case == "bsm1" else {"set": {"standard": None}}
    found = plantopt.simulate(case, influent=written(heading, [0, *row], [2, *row]), **given)
    assert {name: found[f"influent.{name}"] for name in expected} == pytest.approx(
        expected, rel=1e-5
    )


def test_files_are_played_in_order_and_records_by_their_dates(cli, written, tmp_path):
    first = written("t,Q", (0, 9000), (1, 9000), name="first.csv")
    days = [(f"2024-03-{day}", 10 + day % 2, 180) for day in range(13, 17)]
    second = written("Date,Flow (MLD),BOD (mg/L)", *days)
    files = ("--influent", first, "--influent", second, "--out", tmp_path / "out.csv")
    run = cli("simulate", STARTER, *files, "--judge", "4 d", "--json")
    assert run.status == 0 and "--pattern" in "".join(run.json["warnings"])
    assert run.json["values"]["influent.flow"]["value"] == pytest.approx(10500, rel=1e-3)
    rows = list(csv.DictReader((tmp_path / "out.csv").open()))
    assert (len(rows), rows[0]["influent.flow"], rows[-1]["time"]) == (481, "9000.0", "5.0")
    peaky = cli("simulate", STARTER, "--influent", second, "--pattern", "--json").json["values"]
    assert peaky["influent.flow.max"]["value"] == pytest.approx(1.58 * 11000, rel=0.01)


@pytest.mark.parametrize(
    ("heading", "rows", "words"),
    [
        ("t,Q", [(0, 1), (2, 1), (1, 1)], 'influent.csv:4: column "t" does not go forward'),
        ("t,Q", [(0, 1), (1, -5)], 'influent.csv:3: "-5" in column "Q" is not a number of zero'),
        ("t,Q", [(0, 1)], "only one time"),
        ("t,colour", [(0, 1), (1, 2)], "no heading is known"),
        ("t,Q,flow", [(0, 1, 1), (1, 1, 1)], "second column of flow"),
        ("t,COD (kg/d)", [(0, 1), (1, 1)], "is not a unit such as mg/L"),
        ("Flow (MLD),BOD", [(10, 200), (11, 190)], "no dates and no column of time"),
        ("t,Q", [(0, 1), (1e5, 1)], "are too many"),
    ],
)
def test_a_bad_file_is_explained(cli, written, heading, rows, words):
    run = cli("simulate", "clark-mle", "--influent", written(heading, *rows))
    assert run.status == 2 and words in run.err


def test_a_file_meets_the_limits_of_its_season_and_of_its_earlier_days(written):
    seasons = {
        "winter": {"share": "50 %", "effluent.limits.nh4_n": "6 mg/L"},
        "summer": {"share": "50 %", "effluent.limits.nh4_n": "0.5 mg/L"},
    }
    given = {"standard": None, "effluent.limits.tn": None, "conditions": seasons}
    file = written("t,TKN", (0, 150), (3, 150), (3.1, 30), (14, 30))
    winter = plantopt.simulate(STARTER, set=given, influent=file)
    assert winter.passes and len([w for w in winter.warnings if "--condition" in w]) == 1
    assert any("earlier days" in text for text in winter.warnings)
    summer = plantopt.simulate(STARTER, set=given, influent=file, condition="summer")
    assert summer.limits.set_index("path").bound["effluent.limits.nh4_n"] == 0.5
    with pytest.raises(plantopt.InputError, match='did you mean "summer"'):
        plantopt.simulate(STARTER, set=given, condition="sumer")


@pytest.mark.parametrize("kind", ["mle", "mbr"])
def test_a_flood_and_a_drought_are_followed_and_the_overload_is_named(written, kind):
    case = plantopt.load(STARTER).to_dict()
    case["units"] |= {"reactor": {"type": kind}, "sand": {"type": "tertiary_filter"}}
    case["streams"] = ["influent -> reactor -> sand -> effluent", "reactor.waste -> sludge"]
    case["streams"].append("sand.backwash -> reactor")
    rows = [(0, 10000), (0.1, 50000), (1, 50000), (1.1, 0), (1.3, 0), (1.4, 10000), (2, 10000)]
    found = plantopt.simulate(case, influent=written("t,Q", *rows))
    assert found.status == "optimal" and found["effluent.flow.min"] >= 0
    assert "sand (flow" in found.warnings[-1]
    assert ("reactor (flow" in found.warnings[-1]) == (kind == "mbr")


def test_a_plant_with_no_dynamic_model_is_told_so_by_name(cli):
    for command in (["simulate"], ["solve", "--verify"]):
        run = cli(*command, STARTER, "--set", "reactor={type: sbr}")
        assert (
            run.status == 2
            and "reactor: this plant cannot be simulated: it is of type sbr" in run.err
        )


def test_a_simulation_is_saved_reported_and_read_back(starter, tmp_path):
    found = starter[1]
    found.save(tmp_path / "run.json")
    again = plantopt.load_result(tmp_path / "run.json")
    assert repr(again) == repr(found) and "BROKEN" in repr(again)
    assert again.plots == ["effluent", "operation"]
    again.report(tmp_path / "run.html", display="US")
    again.report(tmp_path / "run.xlsx")
    assert "MGD" in (tmp_path / "run.html").read_text(encoding="utf-8")


def test_a_verified_design_passes_a_simulation_of_its_own(cli, starter, tmp_path):
    files = ("--out", tmp_path / "plant.yaml", "--report", tmp_path / "plant.html")
    run = cli("solve", STARTER, "--verify", "--json", *files)
    proof, cost = run.json["verification"], run.json["values"]["cost.annual"]["value"]
    assert run.status == 0 and proof["passes"]
    assert proof["extra"]["cost.annual"]["value"] == pytest.approx(cost - starter[0]["cost.annual"])
    # Only what bears on nitrogen has failed, and so only that has been tightened.
    assert {each["path"].rpartition(".")[2] for each in proof["margins"]} <= {
        "tn",
        "nh4_n",
        "denitrification_factor",
    }
    assert plantopt.solve(tmp_path / "plant.yaml")["cost.annual"] == pytest.approx(cost)
    (tmp_path / "saved.json").write_text(json.dumps(run.json))
    for case in ("plant.yaml", "saved.json"):
        apart = plantopt.simulate(tmp_path / case)
        assert apart.passes and set(apart.limits.bound) == {20, 1, 12}
        assert (apart.limits.value / apart.limits.bound).max() > 0.9
    assert "Verification in time" in (tmp_path / "plant.html").read_text(encoding="utf-8")


def test_a_design_that_passes_needs_no_margin():
    result = plantopt.solve("clark-mle", verify=True)
    assert result.to_dict()["verification"]["margins"] == []
    assert result["cost.annual"] == plantopt.solve("clark-mle")["cost.annual"]


def test_it_says_so_when_no_design_passes(cli):
    run = cli("solve", "bsm1", "--scenario", "published", "--verify")
    assert run.status == 1 and "no design that passes its simulation was found" in " ".join(
        run.out.split()
    )
