"""Comparing alternatives, and searching many of them."""

import random
from itertools import product

import pytest
from choices import least, strict, train

import plantopt
from plantopt import Constant, Input, Size, Unit
from plantopt.flowsheet.superstructure import Superstructure
from plantopt.optimize.search import local
from plantopt.optimize.solvers.ipopt import InProcess
from plantopt.report.text import progress

CASE = """
contaminants: [zinc]
economics: {discount_rate: 0 %, horizon: 10 yr}
units:
  rinse: {type: influent, flow: 100 m3/d, zinc: 80 mg/L}
  rented: {type: removal, removes: {zinc: 90 %}, capital_cost: 0 USD, operating_cost: 2 USD/m3}
  owned: {type: removal, removes: {zinc: 90 %}, capital_cost: 219000 USD,
          operating_cost: 0.5 USD/m3, upkeep: 0 %/yr}
  weak: {type: removal, removes: {zinc: 50 %}, capital_cost: 0 USD, operating_cost: 0.1 USD/m3}
  sewer: {type: discharge, limits: {zinc: 10 mg/L}}
streams: [rinse -> rented -> sewer, rinse -> owned -> sewer, rinse -> weak -> sewer]
choices: {treatment: [rented, owned, weak]}
baseline: rented
scenarios:
  cheap_rent: {rented.operating_cost: 0.2 USD/m3}
  strict: {sewer.limits.zinc: 1 mg/L}
"""


@pytest.fixture
def case(tmp_path):
    (tmp_path / "zinc.yaml").write_text(CASE)
    return tmp_path / "zinc.yaml"


def test_costs_and_payback_against_the_baseline(case):
    comparison = plantopt.compare(case)
    assert comparison.names == ["owned", "rented", "weak"]
    owned = comparison.table.loc["owned"]
    # 36,500 m3/yr saves 1.5 USD each; the capital is spread over 20 years.
    assert owned["payback"] == pytest.approx(219000 / 54750)
    assert owned["annual"] == pytest.approx(18250 + 10950)
    assert owned["net_present_value"] == pytest.approx(10 * (73000 - 29200))
    assert "at most 10 mg/L, but reaches 40 mg/L" in comparison["weak"].reason
    assert plantopt.solve(case).choices == comparison.best.choices


def test_the_command(cli, case):
    run = cli("compare", case, "--json", "--baseline", "owned")
    owned, rented, weak = run.json["alternatives"]
    assert (run.status, weak["status"], owned["against_baseline"]) == (0, "infeasible", {})
    assert rented["against_baseline"]["payback"]["value"] is None
    assert "Cannot work\n  - weak" in cli("compare", case).out
    assert cli("compare", case, "--scenario", "strict").status == 1
    assert 'did you mean "owned"' in cli("compare", case, "--baseline", "owend").err
    assert 'did you mean "rented"' in cli("check", case, "--set", "baseline=rentd").err


def test_scenarios_are_ranked_with_their_own_choices(case):
    comparison = plantopt.compare(case, by="scenarios", set={"rinse.flow": "200 m3/d"})
    assert (comparison.names, comparison.baseline) == (["cheap_rent", "base", "strict"], "base")
    assert comparison.best["cost.annual"] == pytest.approx(200 * 365 * 0.2)
    assert comparison["base"].choices == {"treatment": "owned"}
    assert "strict" in plantopt.compare(case, set={"choices.treatment": "owned"})


def test_picks_that_leave_no_plant_are_listed_with_the_reason(case):
    comparison = plantopt.compare(case, set={"choices.outfall": {"open": ["sewer"], "shut": []}})
    assert "not connected" in comparison["owned + shut"].reason
    assert comparison.baseline == "rented + open"


@pytest.fixture(scope="module")
def sixteen():
    lax = {"effluent.limits": {"zinc": "50 mg/L", "phenol": "30 mg/L"}}
    return plantopt.load(train(2, seed=2), set=lax | {"column0.operating_cost": "3 USD/m3"})


def test_pruned_search_agrees_with_enumeration(sixteen):
    pruned, ranked = plantopt.solve(sixteen), plantopt.compare(sixteen)
    search = pruned.to_dict()["search"]
    assert (search["method"], search["solved"] + search["pruned"]) == ("bounds", 16)
    assert ranked.to_dict()["search"]["solved"] == 16
    assert pruned.choices == ranked.best.choices
    assert pruned["cost.annual"] == pytest.approx(ranked.best["cost.annual"])


@plantopt.register
class Buyer(Unit):
    """Pays for water that holds little zinc."""

    outlets = ()

    def operate(self, op):
        op.limit("Zinc", op.inlet.concentration("zinc") <= Constant("8.1 mg/L"))
        op.spend("revenue", "Water", self.flow, "m3/d", Constant("9 USD/m3"))


def test_a_dear_step_is_not_pruned_when_revenue_lies_beyond_it():
    case = train(2)
    case["units"]["effluent"]["limits"] = {}
    case["units"]["buyer"] = {"type": "buyer"}
    case["units"]["filter0"] |= {"removes": {"zinc": "90 %"}, "operating_cost": "8 USD/m3"}
    case["streams"] += [f"{name}1 -> buyer" for name in ("filter", "column", "reactor")]
    case["choices"]["outlet"] = ["effluent", "buyer"]
    case["choices"]["step0"] = {"filter0": ["filter0"], "column0": ["column0"]}
    del case["units"]["reactor0"]
    case["streams"] = [each for each in case["streams"] if "reactor0" not in each]
    assert plantopt.solve(case)["cost.annual"] == pytest.approx(
        plantopt.compare(case).best["cost.annual"]
    )


def test_a_budget_is_kept_and_stated(sixteen):
    result = plantopt.solve(sixteen, budget=3)
    search = result.to_dict()["search"]
    assert (search["method"], search["solved"]) == ("budget", 3)
    assert any("were not tried" in text for text in result.warnings)


def test_the_best_of_many_is_found_where_there_is_no_bound():
    case = strict(6, seed=1)
    result = plantopt.solve(case | {"objective": {"minimize": "cost.capital"}}, budget=120)
    search = result.to_dict()["search"]
    assert result["cost.capital"] == pytest.approx(least(case, "cost.capital"))
    assert (search["method"], search["pruned"]) == ("estimates", 0)
    assert search["solved"] + search["unlikely"] == search["alternatives"] == 4**6
    assert "only judged unlikely" in str(result)
    assert any("do not rule it out" in text for text in result.warnings)


def test_a_million_combinations_are_never_listed(monkeypatch):
    made, plant = set(), Superstructure.plant
    monkeypatch.setattr(Superstructure, "plant", lambda s, p: made.add(p) or plant(s, p))
    case = train(10)
    assert plantopt.solve(case, budget=4, jobs=1).to_dict()["search"]["untried"] == 4**10 - 4
    ranked = plantopt.compare(case, budget=3, baseline="column0 + none9", jobs=1)
    assert len(ranked) == 3 and ranked.baseline.startswith("column0")
    assert len(made) < 100


def test_every_option_of_a_large_set_is_checked():
    case = train(6)
    case["choices"]["step5"]["none5"] = {"influent.flow": "50 kW"}
    with pytest.raises(plantopt.InputError, match="influent.flow"):
        plantopt.check(case)


def test_water_passes_by_many_absent_steps_at_once():
    none = {f"choices.step{step}": f"none{step}" for step in range(1, 12)}
    lax = {"effluent.limits": {"zinc": "80 mg/L", "phenol": "40 mg/L"}}
    result = plantopt.solve(train(12), set=none | lax | {"choices.step0": "filter0"})
    assert list(result.to_dict()["details"]["units"]) == ["influent", "filter0", "effluent"]


@pytest.mark.parametrize(("scenario", "explained"), [(None, []), ("strict", ["best"])])
def test_solve_explains_only_the_conflict_that_it_shows(case, monkeypatch, scenario, explained):
    seen, diagnose = [], local.diagnose

    def counted(problem, start, progress, explain):
        seen.extend(["best"] * explain)
        return diagnose(problem, start, progress, explain)

    monkeypatch.setattr(local, "diagnose", counted)
    result = plantopt.solve(case, scenario=scenario)
    assert seen == explained
    assert not scenario or "reaches 8 mg/L" in result.reason


@pytest.mark.parametrize("command", ["solve", "compare"])
def test_progress_is_shown_and_ctrl_c_gives_the_best_so_far(cli, case, monkeypatch, command):
    run_solver = InProcess.run

    def interrupted(self, problem, *rest):
        if "owned" in problem.flowsheet.units:
            raise KeyboardInterrupt
        return run_solver(self, problem, *rest)

    monkeypatch.setattr(InProcess, "run", interrupted)
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    run = cli(command, case, "--json", "--set", "owned.reference_flow=100 m3/d")
    assert (run.status, run.json["search"]["method"]) == (130, "interrupted")
    assert run.json.get("alternatives", [run.json])[0]["choices"] == {"treatment": "rented"}
    assert "of 3 alternatives done" in run.err


@plantopt.register
class Station(Unit):
    """Duty pumps from a catalogue, and one on standby."""

    need = Input("10 kW", "Power needed")
    count = Size("", "Duty pumps", integer=True, min=1, max=9)
    motor = Size("kW", "Motor", one_of=["3 kW", "7.5 kW", "15 kW", "30 kW"])

    def design(self, design):
        each = Constant("1000 USD") * (self.motor / Constant("1 kW")) ** 0.8
        design.pay("Pumps", (self.count + 1) * each, Constant("10 yr"))

    def operate(self, op):
        op.duty("Power", self.count * self.motor >= self.need)
        op.outlet(op.inlet)


def test_ten_counts_and_catalogue_sizes_match_a_brute_force():
    needs = [random.Random(seed).randint(10, 90) for seed in range(5)]
    units = {f"s{at}": {"type": "station", "need": f"{kw} kW"} for at, kw in enumerate(needs)}
    ends = {"feed": {"type": "influent", "flow": "1 MLD"}, "out": {"type": "discharge"}}
    streams = [" -> ".join(("feed", *units, "out"))]
    result = plantopt.solve({"units": units | ends, "streams": streams})
    sets = list(product(range(1, 10), (3, 7.5, 15, 30)))
    least = sum(min(1000 * (n + 1) * kw**0.8 for n, kw in sets if n * kw >= need) for need in needs)
    assert result["cost.capital"] == pytest.approx(least)
