"""Biological phosphorus removal: the published examples, and what the sludge line gives back."""

import math

import pytest
from plants import solved, town
from pytest import approx

import plantopt
from plantopt.units import Library

# Ekama, UNESCO-IHE course (2018), question 4. His nitrifiers are his own; so is the lack of margin.
LAB = {"cod": 475, "bcod": 420, "bod": 260, "scod": 210, "rbcod": 165, "vss": 179, "tss": 194}
LAB |= {"nbvss": 10 / 1.481, "tkn": 50, "inert_n": 1.1, "tp": 9.6, "alkalinity": 400}
SETTLED = {"type": "influent", "flow": "24875 m3/d", "temperature": "16 degC"}
SETTLED |= {name: f"{value} mg/L" for name, value in LAB.items()}
UCT = {
    "total_srt": "15 d",
    "mlss": "4500 mg/L",
    "return_ratio": 1,
    "anaerobic_recycle": 1,
    "anaerobic_share": "15 %",
    "anoxic_share": "39 %",
    "do": "2 mg/L",
    "safety_factor": 1,
    "clarifier": {"underflow_tss": {"max": "10000 mg/L"}},
    "storers": {"vfa_share": 50 / 165, "least_phosphate": "0.001 mg/L"},
    "kinetics": {
        "nitrifier_growth": "0.45 1/d",
        "nitrifier_growth_theta": 1.123,
        "ammonia_half_saturation": "1 mg/L",
        "ammonia_half_saturation_theta": 1.123,
        "oxygen_half_saturation": "0 mg/L",
        "half_saturation": "0.001 mg/L",
    },
}


def ekama(**changes):
    changes = {"influent": SETTLED, "objective": "uct.nitrate"} | changes
    return solved(("uct", UCT), changes=changes)


def test_a_factor_of_safety_divides_what_can_be_stored():
    result = ekama(**{"uct.storers.storage_factor": 2})
    assert result["uct.storers.capacity"] == approx(0.355 / 2 * 15008 / 15 / 24.875, rel=0.01)


def test_ekamas_uct_example():
    result = ekama()
    printed = {
        "storers.unfermented": 13.87,
        "storers.cod_taken": 3413,
        "storers.grown": 15008 / 15,
        "sludge_production": 56242 / 15,
        "mlvss": 4500 * 38052 / 56242,
        "total_volume": 14373,
        "anaerobic_volume": 3749,
        "ammonia": 2.31,
        "nitrified": 36.4,
        "internal_recycle": 5.95,
        "nitrate": 4.6,
        "storers.content": 0.175,
        "net_oxygen_demand": 8803 / 24,
    }
    assert {name: result[f"uct.{name}"] for name in printed} == approx(printed, rel=0.01)


def test_ekamas_example_with_more_phosphorus_than_can_be_stored():
    assert ekama(**{"influent.tp": "25 mg/L"})["uct.removal"] == approx(16.8, rel=0.01)


def test_metcalf_and_eddys_estimate():
    """Example 8-13. The book prints 1.2 mg/L grown in, from a slip in its debris."""
    feed = {"cod": 250, "bcod": 250, "bod": 156, "scod": 120, "rbcod": 75, "tkn": 45, "tp": 6}
    feed = {name: f"{value} mg/L" for name, value in feed.items()}
    reactor = {
        "total_srt": "8 d",
        "return_ratio": 0.5,
        "nitrate": "6 mg/L",
        "ammonia": {"max": "20 mg/L"},
        "safety_factor": 1,
        "storers": {"cod_per_nitrate": 5.2, "decay": "0.12 1/d", "decay_theta": 1.04},
        "storers.debris_fraction": 0.15,
        "return_oxygen": "0 mg/L",
        "kinetics": {"decay": "0.12 1/d", "decay_theta": 1.04, "debris_fraction": 0.15},
        "kinetics.half_saturation": "0.001 mg/L",
        "kinetics.nitrifier_yield": 0.15,
        "kinetics.nitrifier_decay": "0.17 1/d",
        "kinetics.nitrifier_growth": "1.5 1/d",
        "nitrified": "28 mg/L",
    }
    influent = {"type": "influent", "flow": "4000 m3/d", "temperature": "12 degC", **feed}
    result = solved(("a2o", reactor), changes={"influent": influent | {"tkn": {}}})
    stored = result["a2o.storers.textbook_capacity"]
    assert result["a2o.storers.ready_left"] == approx(59.4, rel=0.001)
    assert stored == approx(59.4 / 15, rel=0.01)
    assert result["a2o.textbook_removal"] - stored == approx(1.13, rel=0.01)


def test_a_removal_beyond_the_textbooks_is_pointed_out():
    def warned(tp):
        return any("Metcalf" in w for w in solved("a2o", changes={"influent.tp": tp}).warnings)

    assert warned("10 mg/L") and not warned("5 mg/L")


def test_nitrate_in_the_return_costs_phosphorus_and_uct_keeps_it_out():
    fixed = {"total_srt": "12 d", "anaerobic_share": "15 %", "internal_recycle": 1}
    fixed |= {"return_ratio": 1, "ammonia": {"max": "10 mg/L"}}
    rich = {"influent.tp": "12 mg/L", "influent.tkn": "55 mg/L"}
    left = {
        kind: solved((kind, fixed), changes=rich)[f"{kind}.phosphate"] for kind in ("a2o", "uct")
    }
    assert left["a2o"] > left["uct"] + 3


def test_the_zones_of_jhb_hold_the_sludge_of_ekamas_formula():
    r = solved("jhb")
    s, mass = r["jhb.return_ratio"], r["jhb.sludge_production"] * r["jhb.total_srt"]
    share = r["jhb.return_anoxic_volume"] * r["jhb.mlss"] / 1000 * (1 + s) / s / mass
    assert r["jhb.total_volume"] == approx(1000 * mass / r["jhb.mlss"] * (1 - share / (1 + s)))


def test_without_nitrification_it_is_a_o():
    result = solved(("a2o", {"nitrification": False}), limits={"tp": "1 mg/L"})
    assert "a2o.anoxic_volume" not in result.to_dict()["values"]
    assert result["a2o.srt"] <= 5 and result["effluent.nh4_n"] > 20


def test_bought_acid_makes_up_for_a_stale_sewage():
    stale = {"influent.rbcod": "20 mg/L", "influent.tp": "8 mg/L"}
    assert (
        plantopt.solve(town("a2o", changes=stale, limits={"tp": "1 mg/L"})).status == "infeasible"
    )
    result = solved(("a2o", {"add_acid": True}), changes=stale, limits={"tp": "1 mg/L"})
    # A gram of COD lets 0.355 x 0.45 / (1 + 0.035 x 7 d), some 0.13 g of P, be stored.
    short = 8 - 3.6 - 0.65
    assert short / 0.13 - 20 < result["a2o.acid_dose"] < short / 0.13 + 40


def test_with_no_storers_it_denitrifies_as_slowly_as_any_other_plant():
    result = solved(("a2o", {"anoxic_share": "30 %"}), changes={"influent.rbcod": "5 mg/L"})
    assert any("next to nothing" in warning for warning in result.warnings)
    age = result["a2o.total_srt"]
    active = 0.45 * 320 * age / (1 + 0.24 * 1.029**-5 * age)
    assert result["a2o.nitrate_capacity"] == approx(0.101 * 1.08**-5 * 0.3 * active, rel=0.02)


def test_bardenpho_buys_methanol_only_for_a_tight_limit():
    loose, tight = (solved("bardenpho", limits={"tn": f"{tn} mg/L"}) for tn in (12, 3))
    assert loose["bardenpho.carbon_dose"] < 0.01 and tight["bardenpho.carbon_dose"] > 5


def with_sludge_line(*liquor_line, digester=True, thickener="belt_thickener", **changes):
    """An A2/O of fixed proportions on a feed rich in phosphorus, whose liquors come back."""
    reactor = {"type": "a2o", "total_srt": "10 d", "anaerobic_share": "12 %", "return_ratio": 0.7}
    units = {
        "influent": {"type": "influent", "flow": "20000 m3/d", "bod": "200 mg/L", "tp": "8 mg/L"},
        "reactor": reactor | {"internal_recycle": 1.5, "anoxic_share": "25 %"},
        "effluent": {"type": "discharge"},
        "thickener": {"type": thickener},
        "press": {"type": "centrifuge"},
        "cake": {"type": "disposal"},
    }
    units |= {"digester": {"type": "anaerobic_digester"}} if digester else {}
    units |= {name: {"type": name} for name in liquor_line}
    streams = [
        "influent -> reactor -> effluent",
        "reactor.waste -> thickener -> reactor",
        f"thickener.sludge -> {'digester -> ' * digester}press",
        " -> ".join(("press", *liquor_line, "reactor")),
        "press.cake -> cake",
    ]
    case = {"site": {"temperature": "15 degC"}, "units": units, "streams": streams}
    result = plantopt.solve(case, set=changes)
    assert result.status == "optimal", result.reason
    return result


def test_digester_liquor_undoes_part_of_the_removal_and_struvite_restores_it():
    raw = with_sludge_line(digester=False)["effluent.tp"]
    digested = with_sludge_line()["effluent.tp"]
    recovered = with_sludge_line("struvite_reactor")["effluent.tp"]
    assert raw < 1 and raw + 1 < digested < 5
    assert recovered == approx(raw, abs=0.15)


def test_hard_water_keeps_the_phosphorus_in_the_cake():
    hard = with_sludge_line(**{"digester.digestion.refixed": "90 %"})
    assert hard["effluent.tp"] < with_sludge_line()["effluent.tp"] - 1


@pytest.mark.parametrize(("kind", "share"), [("thickener", 0.2), ("belt_thickener", 0)])
def test_only_a_gravity_thickener_lets_stored_phosphorus_go(kind, share):
    result = with_sludge_line(digester=False, thickener=kind)
    streams = {
        s["from"] + "." + s["outlet"]: s["values"] for s in result.to_dict()["details"]["streams"]
    }
    waste, liquor = streams["reactor.waste"], streams["thickener.outlet"]
    stored = result["reactor.storers.stored"] * result["reactor.flow"]
    stored *= waste["tss"]["value"] / 1000 / result["reactor.sludge_production"]
    rise = liquor["po4_p"]["value"] - waste["po4_p"]["value"]
    assert rise == approx(share * stored, abs=1e-6)


@pytest.mark.parametrize(("price", "winner"), [(0.88, "biological"), (0.2, "chemical")])
def test_the_choice_against_chemical_removal_turns_with_the_price_of_ferric(price, winner):
    """On a stale sewage, where the biological process has to buy acid."""
    lab = {"bod": 200, "rbcod": 20, "tp": 6, "po4_p": 5}
    feed = {"flow": "100000 m3/d"} | {name: f"{value} mg/L" for name, value in lab.items()}
    case = {
        "site": {"temperature": "15 degC"},
        "units": {
            "influent": {"type": "influent", **feed},
            "ferric": {"type": "phosphorus_removal", "salt": {"price": f"{price} USD/kg"}},
            "mle": {"type": "mle"},
            "bio": {"type": "a2o", "add_acid": True},
            "effluent": {"type": "discharge", "limits": {"tp": "2 mg/L", "tn": "15 mg/L"}},
            "sludge": {"type": "disposal", "price": "100 USD/t"},
        },
        "streams": [
            "influent -> ferric -> mle -> effluent",
            "influent -> bio -> effluent",
            "mle.waste -> sludge",
            "bio.waste -> sludge",
        ],
        "choices": {"removal": {"chemical": ["ferric", "mle"], "biological": ["bio"]}},
    }
    assert plantopt.solve(case).to_dict()["choices"]["removal"] == winner


@pytest.mark.parametrize(
    "after",
    [
        "mle",
        "sbr",
        "asm1_tank",
        "uasb",
        "facultative_pond",
        "aerobic_digester",
        "mbbr",
    ],
)
def test_stored_phosphorus_is_conserved_wherever_the_sludge_goes(after):
    case = town("a2o").to_dict()
    case["units"] |= {
        "trade": {"type": "influent", "flow": "5000 m3/d", "bod": "400 mg/L"},
        "after": {"type": after},
    }
    kind = Library().types[after]
    ports = [port for port in kind.outlets if port not in kind.optional_ports]
    case["streams"] = ["influent -> a2o -> effluent", "a2o.waste -> after", "trade -> after"]
    case["streams"] += [f"after.{port} -> sludge" for port in ports]
    result = plantopt.solve(case)
    assert result.status == "optimal", result.reason
    assert result.to_dict()["balances"]["phosphorus"] <= 1e-6


def test_a_salt_in_the_reactor_goes_by_the_phosphate_that_leaves_it():
    """Most of this sewage's phosphorus is in solids, which a dose ahead of the reactor misses."""
    feed = {"influent.tp": "8 mg/L", "influent.po4_p": "3 mg/L"}
    more = {"changes": feed, "limits": {"tp": "0.6 mg/L"}}
    assert plantopt.solve(town("phosphorus_removal", "mle", **more)).status == "infeasible"
    result = solved(("ferric", {"type": "phosphorus_removal", "into_reactor": True}), "mle", **more)
    left = result["effluent.po4_p"]
    assert 0.1 < left < 0.5 and result["ferric.phosphate"] == approx(left)
    assert result["ferric.molar_ratio"] == approx(1 - math.log(left), rel=0.01)
    removed = 8 * (1 - result["ferric.left"] / 100)
    assert result["ferric.dose"] == approx(removed / 30.97 * 162.2 * (1 - math.log(left)), rel=0.01)


def test_a_salt_on_standby_is_built_but_not_dosed():
    ferric = ("ferric", {"type": "phosphorus_removal", "into_reactor": True, "standby": "30 %"})
    result = solved(ferric, "a2o", changes={"influent.tp": "6 mg/L"})
    # 18 kg of P a day, at 1.6 mol of iron each, in a solution of 600 kg/m3.
    assert result["ferric.salt.capacity"] == approx(18 / 30.97 * 1.6 * 162.2 / 0.6, rel=1e-3)
    assert result["ferric.dose"] == approx(0, abs=1e-3)
