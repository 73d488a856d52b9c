"""The commands, and the Python API beside them."""

import json
import subprocess
import sys

import pytest

import plantopt


def test_solve_fits_a_screen(cli):
    run = cli("solve", "clark-mle")
    lines = run.out.splitlines()
    assert (run.status, run.err) == (0, "")
    assert len(lines) <= 40
    assert max(map(len, lines)) <= 100
    for words in (
        "aerobic_volume",
        "electricity",
        "nh4_n 0.5 of 0.5 mg/L",
        "What binds",
        "Warnings",
    ):
        assert words in run.out


def test_json_has_the_promised_keys_and_units(cli, first):
    run = cli("solve", first, "--json", "--set", "display=US")
    data = run.json
    assert (data["format"], data["status"], data["choices"]) == (1, "optimal", {})
    assert {"sensitivities", "binding", "warnings", "conflicts"} <= set(data)
    assert set(data["balances"]) == {"water", "cod", "nitrogen", "phosphorus"}
    assert data["values"]["influent.flow"] == {"value": 65300, "unit": "m3/d"}
    units = {"reactor.srt": "d", "reactor.anoxic_volume": "m3", "effluent.tss": "mg/L"}
    assert {path: data["values"][path]["unit"] for path in units} == units


def test_every_input_reads_back(cli, first):
    data = cli("solve", first, "--json").json
    inputs = [path for path, about in data["details"]["about"].items() if about["role"] == "input"]
    changes = [
        f"--set={p}={data['values'][p]['value']} {data['values'][p]['unit']}" for p in inputs
    ]
    again = cli("solve", first, "--json", *changes).json["values"]["cost.annual"]["value"]
    assert again == pytest.approx(data["values"]["cost.annual"]["value"], rel=1e-7)


def test_us_display(cli, first):
    out = cli("solve", first, "--set", "display=US").out
    assert all(unit in out for unit in (" gal", " scfm", " hp", " lb/d", " ft2"))


def test_no_design_exits_with_1(cli, first):
    run = cli("solve", first, "--set", "effluent.limits.no3_n=0.5 mg/L")
    assert run.status == 1
    assert "effluent.limits.no3_n" in run.out
    assert "reactor.internal_recycle.max" in run.out


def test_scenario_then_set(cli, first):
    data = cli(
        "solve", first, "--json", "--scenario", "dear_power", "--set", "reactor.mlss.max=3 g/L"
    ).json
    assert data["values"]["economics.electricity"]["value"] == 0.25
    assert data["values"]["reactor.mlss.min"]["value"] == 2000
    assert data["values"]["reactor.mlss"]["value"] <= 3000


@pytest.mark.parametrize("name", ["clark-mle", "mine"])
def test_init_writes_a_case_that_solves_and_never_overwrites(cli, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    assert cli("init", name).status == 0
    assert cli("check", f"{name}.yaml").status == 0
    assert cli("solve", f"{name}.yaml").status == 0
    (tmp_path / f"{name}.yaml").write_text("mine")
    assert cli("init", name).status == 2
    assert (tmp_path / f"{name}.yaml").read_text() == "mine"


def test_examples_and_units(cli):
    assert "clark-mle" in cli("examples").out
    assert "activated_sludge" in cli("units").out
    main, page = cli("units", "mle").out, cli("units", "mle", "--all").out
    assert "mlss" in main and "--all" in main and main.count("\n") < 30
    assert all(
        words in page for words in ("kinetics.nitrifier_growth: 0.75 1/d", "Manalang", "blower")
    )
    assert "discount_rate" in cli("units", "economics").out
    assert 'did you mean "mle"' in cli("units", "mel").err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_case_as_editors_save_it(first, tmp_path, encoding):
    text = first.read_text().replace("30 degC", "30 °C").replace("65.3 MLD", "65,300 m³/d")
    path = tmp_path / "plant.yaml"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    result = plantopt.solve(path)
    assert (result["influent.flow"], result["site.temperature"]) == (65300, 30)


def test_results_are_pandas_tables(first):
    result = plantopt.solve(first)
    assert result.values.loc["influent.flow", "origin"] == "given"
    assert result.streams.set_index("to").loc["effluent", "tss"] == pytest.approx(10)
    assert result.balances["gap"].max() < 1e-9
    assert result.criteria["margin"].min() > -1e-6
    assert result.conflicts.empty
    assert result.value("influent.flow", "MLD") == pytest.approx(65.3)
    with pytest.raises(KeyError, match=r"reactor\.srt"):
        result["reactor.str"]


def test_a_saved_result_holds_its_case_and_spares_its_input(edited, tmp_path):
    path = edited()
    result = plantopt.solve(path, scenario="dear_power")
    result.save(tmp_path / "result.json")
    saved = json.loads((tmp_path / "result.json").read_text())
    assert plantopt.solve(saved["case"])["cost.annual"] == result["cost.annual"]
    with pytest.raises(plantopt.InputError, match="is an input"):
        result.save(path)


def test_solve_loads_nothing_it_does_not_need():
    code = "import sys, plantopt.cli as c; c.main(['solve', 'clark-mle']); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-P", "-c", code], capture_output=True, text=True, check=True
    )
    heavy = {"pandas", "scipy.stats", "matplotlib", "pyomo.environ"}
    assert not heavy & set(loaded.stdout.splitlines()[-1].split())


def test_null_restores_a_default_whether_or_not_the_case_set_it(cli, first):
    changes = ["--set", "reactor.mlss=null", "--set", "reactor.aeration.alpha=null"]
    data = cli("solve", first, "--json", *changes).json
    assert data["details"]["about"]["reactor.mlss.max"]["origin"] == "assumed"
    assert data["case"]["units"]["reactor"] == {"type": "mle", "aeration": {}}
    assert cli("solve", first, "--set", "reactor.mls=null").status == 2
