"""A quick slice of the stress benchmark."""

import flowsheets
import pytest
import stress

from plantopt.cases.case import example_files


@pytest.mark.parametrize("name", example_files())
def test_variations_end_as_a_checked_design_or_a_conflict(name):
    for seed in (1, 2):
        ending, note = stress.run(name, seed)
        assert ending in ("design", "conflict"), note


@pytest.mark.parametrize("seed", range(1, 9))
def test_random_flowsheets_end_as_a_sensible_design_or_a_true_conflict(seed):
    ending, note = stress.run(stress.RANDOM, seed)
    assert ending in ("design", "conflict"), note


def test_a_conflict_whose_diagnosis_needs_some_weight_on_the_cost_at_first():
    assert stress.run("slaughterhouse", 9) == ("conflict", "")


def test_least_greenhouse_gas_with_an_sbr_that_is_short_of_nitrogen():
    lab = {"bod": 1700, "cod": 2890, "tss": 127, "tkn": 12.7, "tp": 1.7, "alkalinity": 84.9}
    feed = {"type": "influent", "flow": "3064 m3/d", "temperature": "14 degC"}
    units = {
        "feed": feed | {name: f"{value} mg/L" for name, value in lab.items()},
        **{
            name: {"type": name}
            for name in ("daf", "sbr", "microfiltration", "uv_aop", "thickener")
        },
        "drain": {"type": "discharge"},
        "cake": {"type": "disposal", "basis": "wet"},
        "out": {"type": "discharge", "limits": {"tss": "35 mg/L", "log_removal": {"virus": 3}}},
    }
    streams = ["feed -> daf -> sbr -> microfiltration -> uv_aop -> out", "thickener -> drain"]
    streams += [
        f"{port} -> thickener" for port in ("daf.float", "sbr.waste", "microfiltration.backwash")
    ]
    streams += ["thickener.sludge -> cake"]
    case = {"name": "sugar", "units": units, "streams": streams, "objective": "ghg"}
    assert flowsheets.judge(case, "ten_states") == ("design", "")
