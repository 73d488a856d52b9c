"""What keeps a large plant quick must leave its answer as it was."""

import growth
import pytest
import threadpoolctl

import plantopt
from plantopt.cases.case import open_case
from plantopt.optimize.nlp import cuts
from plantopt.optimize.search import multistart
from plantopt.optimize.solvers.ipopt import InProcess


def program_of(case):
    (flowsheet,) = open_case(case).superstructure.flowsheets
    return plantopt.ProgramCache().problem(flowsheet).program


def test_the_hessian_grows_as_the_plant_does():
    one, four = (program_of(growth.trains(n)).functions.hessian.nnz_out(0) for n in (1, 4))
    assert four < 4.5 * one


def test_the_recycles_into_one_inlet_share_their_variables():
    variables = program_of(growth.trains(1)).variables
    flows = [v.term.path for v in variables if v.tear and v.term.path.endswith(".flow")]
    assert len(flows) == len(growth.SEASONS)


def test_recycles_that_carry_no_water_have_no_temperature_to_spoil_the_mix():
    box = {"type": "removal", "removes": {"zinc": "90 %"}, "capital_cost": "1000 USD"}
    box["operating_cost"] = "0.1 USD/m3"
    units = {
        "in": {"type": "influent", "flow": "1 MLD", "zinc": "9 mg/L", "temperature": "40 degC"}
    }
    units |= {"a": box, "b": box, "cool": {"type": "cooler"}}
    streams = ["in -> a -> b -> cool -> out", "cool -> a", "b -> a"]
    case = {"contaminants": ["zinc"], "units": units | {"out": {"type": "discharge"}}}
    result = plantopt.solve(case | {"streams": streams})
    assert result["a.flow"] == pytest.approx(1000, rel=1e-4)
    assert result["out.zinc"] == pytest.approx(0.09, rel=1e-4)


@pytest.mark.parametrize("tn", ["14 mg/L", "1 mg/L"])
def test_cuts_change_no_result(monkeypatch, tn):
    case, values = growth.trains(2), {"out.limits.tn": tn}
    plain = plantopt.solve(case, set=values).to_dict()
    monkeypatch.setattr(cuts, "LARGE", 0)
    monkeypatch.setattr(cuts, "WIDE", 40)
    assert program_of(case).model.cuts
    result = plantopt.solve(case, set=values)
    cut = result.to_dict()
    assert (cut["status"], cut["values"].keys()) == (plain["status"], plain["values"].keys())
    for path in ("cost.annual", "out.tn", "reactor1.aerobic_volume"):
        assert cut["values"][path]["value"] == pytest.approx(plain["values"][path]["value"], 1e-3)
    for key in ("binding", "conflicts"):
        assert {each["path"] for each in cut[key]} == {each["path"] for each in plain[key]}
    assert cut["governing"] == plain["governing"]
    assert "cuts." not in result.to_json()


def test_a_start_is_dropped_once_it_joins_an_earlier_one(monkeypatch):
    endings, run = [], InProcess.run

    def noted(*arguments):
        endings.append((attempt := run(*arguments)).message)
        return attempt

    monkeypatch.setattr(InProcess, "run", noted)
    quick = plantopt.solve(growth.trains(1))
    assert endings == ["solve succeeded", "dropped", "dropped"]
    monkeypatch.setattr(multistart, "JOINED", 0.0)
    assert plantopt.solve(growth.trains(1))["cost.annual"] == pytest.approx(quick["cost.annual"])
    assert "dropped" not in endings[3:]


def test_a_solve_uses_one_thread_and_gives_the_others_back():
    def threads():
        libraries = threadpoolctl.ThreadpoolController().select(user_api="blas").info()
        return {each["prefix"]: each["num_threads"] for each in libraries}

    class Watching(plantopt.Progress):
        def update(self, update):
            during.update(threads())

    during = {}
    plantopt.solve("clark-mle")
    with threadpoolctl.threadpool_limits(2):
        plantopt.solve("clark-mle", progress=Watching())
        after = threads()
    assert "libcasadi-tp-openblas" in during
    assert (set(during.values()), set(after.values())) == ({1}, {2})
