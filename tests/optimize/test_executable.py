"""Solvers outside this process, with the AMPL solver library that IDAES's Ipopt is built on."""

import contextlib
import os
import shutil
import subprocess
import sysconfig
import threading
import time
from pathlib import Path

import casadi
import numpy as np
import psutil
import pytest

import plantopt
from plantopt.cases.case import example_files, open_case
from plantopt.optimize.nlp.scaled import scaled, scaled_numbers
from plantopt.optimize.nlp.scaling import scale_at
from plantopt.optimize.solvers.executable import Executable
from plantopt.optimize.solvers.interface import OPTION_SETS
from plantopt.optimize.solvers.scaled_model import scaled_model, write_nl
from plantopt.optimize.start.estimates import start_point

pytestmark = pytest.mark.skipif(os.name == "nt", reason="uses shell scripts and a C compiler")
HEADERS = {
    "libamplsolver-dev": "ampl-netlib-solvers/asl_pfgh.h",
    "coinor-libipopt-dev": "coin*/IpStdCInterface.h",
}


def compiled(name, folder, packages, *flags):
    headers = [next(Path("/usr/include").glob(HEADERS[each]), None) for each in packages]
    if not (shutil.which("cc") and all(headers)):
        pytest.skip(f"needs a C compiler and Debian's {' and '.join(packages)}")
    source = Path(__file__).with_name("ampl") / f"{name}.c"
    includes = (f"-I{header.parent}" for header in headers)
    libraries = (*flags, "-lamplsolver", "-lm", "-ldl")
    subprocess.run(["cc", *includes, source, *libraries, "-o", folder / name], check=True)
    return folder / name


@pytest.fixture(scope="module")
def read_nl(tmp_path_factory):
    return compiled("read_nl", tmp_path_factory.mktemp("reader"), ["libamplsolver-dev"])


@pytest.fixture(scope="module")
def ipopt(tmp_path_factory):
    """Where `idaes get-extensions` would put it."""
    (folder := tmp_path_factory.mktemp("idaes") / "bin").mkdir()
    return compiled("ipopt", folder, list(HEADERS), "-lipopt")


def script(path, text):
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def started(flowsheet):
    """A problem near its start point, but off any tie between the two sides of a maximum."""
    problem = plantopt.ProgramCache().problem(flowsheet)
    x, bounds = start_point(problem), problem.bounds
    x = bounds.clip(x * np.random.default_rng(0).uniform(1, 1.01, len(x)))
    return problem, bounds, x, scale_at(problem, x, bounds)


@pytest.mark.parametrize("name", example_files())
def test_the_ampl_library_finds_the_values_and_derivatives_that_casadi_does(
    name, read_nl, tmp_path
):
    flowsheets = open_case(name).superstructure.flowsheets
    for flowsheet in flowsheets[:: max(1, len(flowsheets) // 3)]:
        problem, bounds, x, scaling = started(flowsheet)
        columns, rows = write_nl(scaled_model(problem, bounds, x, scaling), tmp_path / "plant.nl")
        ours = scaled(problem.program)
        upper = ours.hessian(1, casadi.DM(np.isin(range(len(scaling.rows)), rows) * 1.0))
        exact = {
            "objective": ours.objective,
            "rows": ours.rows[rows],
            "gradient": ours.gradient[columns].T,
            "jacobian": ours.jacobian[rows, columns],
            "hessian": casadi.triu(casadi.triu2symm(upper)[columns, columns]),
        }
        # A variable that is pinned goes into the file as a number.
        free = (bounds.low < bounds.high)[columns]
        function = casadi.Function("exact", [ours.x, ours.p], list(exact.values()))
        values = function(x / scaling.x, scaled_numbers(problem, scaling))
        expected = dict(zip(exact, map(np.array, values), strict=True))
        found = {kind: np.zeros_like(each) for kind, each in expected.items()}
        printed = subprocess.check_output([read_nl, tmp_path / "plant.nl"], text=True)
        for kind, row, column, value in map(str.split, printed.splitlines()):
            found[kind][int(row), int(column)] = float(value)
        parts = {"gradient": np.s_[:, free], "jacobian": np.s_[:, free]}
        parts["hessian"] = np.ix_(free, free)
        for kind in exact:
            a, b = (each[kind][parts.get(kind, ...)] for each in (found, expected))
            np.testing.assert_allclose(a, b, rtol=1e-6, atol=1e-6, err_msg=kind)


@pytest.mark.parametrize("option_set", OPTION_SETS)
def test_the_options_sent_are_those_that_ipopt_3_13_2_accepts(option_set, ipopt, tmp_path):
    """Its AMPL front end refuses all but a few as keywords, and reads any from a file. The
    system's Ipopt checks the file: on Debian 12 it is 3.11.9, which knows no newer option."""
    record = f'echo "$@" > {tmp_path}/arguments; cp ipopt.opt {tmp_path}; exec {ipopt} "$@"'
    solver = Executable(str(script(tmp_path / "ipopt", record)))
    (flowsheet,) = open_case("clark-mle").superstructure.flowsheets
    assert solver.run(*started(flowsheet), option_set, plantopt.Progress()).converged
    arguments = (tmp_path / "arguments").read_text().split()
    assert arguments == ["plant.nl", "-AMPL", "option_file_name=ipopt.opt"]
    sent = dict(map(str.split, (tmp_path / "ipopt.opt").read_text().splitlines()))
    assert sent == {key: str(value) for key, value in OPTION_SETS[option_set].items()}
    # Add to these only what the option reference of 3.13.2 lists.
    accepted = """tol acceptable_tol acceptable_constr_viol_tol max_iter bound_relax_factor
        nlp_scaling_method theta_max_fact mu_init mu_strategy bound_push bound_frac"""
    assert set(sent) <= set(accepted.split())


@pytest.mark.parametrize("name", ["clark-mle", "potable-reuse", "slaughterhouse"])
def test_the_idaes_route_gives_the_same_design(name, cli, ipopt, monkeypatch):
    monkeypatch.setenv("IDAES_DATA", str(ipopt.parents[1]))
    there, here = (cli("solve", name, "--json", *more).json for more in (["--solver=idaes"], []))
    assert there["details"]["solver"]["name"] == "ipopt, through Pyomo"
    costs = [each["values"]["cost.annual"]["value"] for each in (there, here)]
    assert costs[0] == pytest.approx(costs[1], rel=1e-6)
    prices = [{e["path"]: e["marginal_cost"]["value"] for e in r["binding"]} for r in (there, here)]
    assert prices[0] == pytest.approx(prices[1], rel=1e-4)


def test_a_solver_that_is_not_built_on_that_library(first):
    pounce = shutil.which("pounce", path=sysconfig.get_path("scripts"))
    costs = [plantopt.solve(first, solver=each)["cost.annual"] for each in (pounce, None)]
    assert costs[0] == pytest.approx(costs[1], rel=1e-6)


def test_an_option_that_ipopt_refuses_is_told_in_its_words(cli, first, ipopt, tmp_path):
    text = f'echo no_such_option 1 >> ipopt.opt; exec {ipopt} "$@"'
    run = cli("solve", first, "--solver", script(tmp_path / "ipopt", text))
    assert run.status == 3 and "no_such_option" in run.out


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("echo 'libgfortran.so.5: not found' >&2; exit 127", '127); it said "libgfortran.so.5'),
        ("echo nonsense > plant.sol; printf 'a \\377 byte'", 'it said "a \ufffd byte"'),
        ("printf 'Out of licences\\nOptions\\n0\\n0\\n0\\n0\\n0\\nobjno 0 500' > plant.sol",
         "Out of licences"),
        ("kill -9 $$", "exit status -9"),
    ],
)  # fmt: skip
def test_a_broken_solver_is_a_failure_in_its_own_words(cli, first, tmp_path, text, words):
    run = cli("solve", first, "--solver", script(tmp_path / "solver", text), "--json")
    assert (run.status, run.json["status"], run.json["conflicts"]) == (3, "failed", [])
    assert words in run.json["reason"] and "cost.annual" not in run.json["values"]


def test_a_missing_solver_is_bad_input(cli, first, tmp_path, monkeypatch):
    for name in ("IDAES_DATA", "HOME", "USERPROFILE", "LOCALAPPDATA", "PATH"):
        monkeypatch.setenv(name, str(tmp_path))
    assert "idaes get-extensions" in cli("solve", first, "--solver", "idaes").err
    assert cli("solve", first, "--solver", tmp_path / "none").status == 2


def test_cancelling_ends_the_solver_and_clears_its_folder(first, tmp_path):
    note, progress = tmp_path / "note", plantopt.Progress()
    text = f'sleep 600 & echo $! "$PWD" > {note}.new; mv {note}.new {note}; wait'

    def cancel_once_begun():
        while not note.exists():
            time.sleep(0.01)
        progress.cancel()

    threading.Thread(target=cancel_once_begun, daemon=True).start()
    with pytest.raises(plantopt.Cancelled):
        plantopt.solve(first, solver=script(tmp_path / "solver", text), progress=progress)
    process, folder = note.read_text().strip().split(maxsplit=1)
    assert not Path(folder).exists()
    with contextlib.suppress(psutil.NoSuchProcess):
        child, deadline = psutil.Process(int(process)), time.monotonic() + 60
        while child.status() != psutil.STATUS_ZOMBIE:
            assert time.monotonic() < deadline
            time.sleep(0.01)
