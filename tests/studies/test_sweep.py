"""Sweeps: against separate solves and hand calculations, from tables, and across interruptions."""

import csv
import itertools
import math
import os
import signal
from pathlib import Path
from types import SimpleNamespace

import pandas
import pytest

import plantopt
from plantopt.cases.case import open_case
from plantopt.optimize.nlp.cache import ProgramCache
from plantopt.optimize.search.context import Context
from plantopt.optimize.search.continuation import Continuation
from plantopt.optimize.search.local import solve_problem
from plantopt.studies.points.study import Study
from plantopt.studies.running.meter import Meter

FILTERS = Path(__file__).parents[1] / "data" / "filters.yaml"
FLOWS = "influent.flow=100 m3/d..2000 m3/d"


def by_hand(flow):
    costs = {"rented": 365 * flow, "leased": 73_000 + 219 * flow, "owned": 219_000 + 109.5 * flow}
    return min(costs.items(), key=lambda each: each[1])


def rows_of(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def fresh(monkeypatch):
    """The points that were solved afresh."""
    seen, search = [], Study.search

    def counted(self, values, *rest):
        seen.append(values)
        return search(self, values, *rest)

    monkeypatch.setattr(Study, "search", counted)
    return seen


@pytest.mark.parametrize(
    ("name", "path", "ends", "changes"),
    [
        # Following the old tanks alone past their best would cost 1 % too much.
        ("clark-mle", "influent.flow", ("60 MLD", "90 MLD"), "reactor.new_volume"),
        ("clark-mle", "influent.alkalinity", ("150 mg/L", "300 mg/L"), "reactor.alkali.capacity"),
        ("surface-aeration", "influent.flow", None, "basin.aeration.motor"),
    ],
)
def test_points_equal_separate_solves_across_local_optima(name, path, ends, changes, fresh):
    case, programs, count = plantopt.load(name), ProgramCache(), 14
    if ends is None:
        flow = plantopt.solve(case)[path]
        ends = f"{0.85 * flow} m3/d", f"{1.15 * flow} m3/d"
    up, down = (
        plantopt.sweep(case, {path: "..".join(e)}, points=count) for e in (ends, ends[::-1])
    )
    assert len(fresh) < 2 * count
    sizes = up.table[changes]
    assert sizes.min() < 0.9 * sizes.max()
    values = ({path: f"{x} {up.units[path]}"} for x in up.table[path])
    costs = [plantopt.solve(case, set=each, cache=programs)["cost.annual"] for each in values]
    assert list(up.table["cost.annual"]) == pytest.approx(costs, rel=1e-6)
    assert list(down.table["cost.annual"]) == pytest.approx(costs[::-1], rel=1e-6)


def designed(programs, changes=None):
    flowsheet = open_case("clark-mle").with_values(changes).superstructure.flowsheet({})
    return solve_problem(programs.problem(flowsheet)).solution


def test_a_followed_design_lets_go_of_a_row_that_stops_binding():
    """With more alkalinity the old dose is still feasible, but no longer the least."""
    programs = ProgramCache()
    old, new = designed(programs), designed(programs, {"influent.alkalinity": "170 mg/L"})
    assert new.objective < 0.95 * old.objective
    followed = Continuation(old).follow(new.problem, Context())
    assert followed.objective == pytest.approx(new.objective, rel=1e-7)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer of CPU time")
def test_ctrl_c_is_never_taken_for_a_failed_step():
    design = designed(ProgramCache())
    continuation = Continuation(design)
    continuation.follow(design.problem, Context())
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        for _ in range(20):
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_VIRTUAL, 0.005)
                for _ in range(200):
                    continuation.follow(design.problem, Context())
    finally:
        signal.signal(signal.SIGVTALRM, before)


@pytest.mark.parametrize("vary", [FLOWS, "influent.flow=2000..100 m3/d"])
def test_points_follow_a_switch_of_alternative(vary, fresh):
    found = plantopt.sweep(FILTERS, vary, points=150)
    names, costs = zip(*map(by_hand, found.table["influent.flow"]), strict=True)
    assert tuple(found.table["alternative"]) == names
    assert tuple(found.table["cost.annual"]) == pytest.approx(costs, rel=1e-7)
    assert sorted(found.switches["value"]) == pytest.approx([500, 4000 / 3], rel=1e-6)
    assert len(fresh) < 75


def test_an_alternative_that_wins_between_two_points_is_found():
    found = plantopt.sweep(FILTERS, FLOWS, points=2).switches
    assert list(found["to"]) == ["leased", "owned"]


def test_a_grid_of_a_range_and_a_list():
    vary = {"influent.flow": "100..900 m3/d", "rented.operating_cost": ["0.1 USD/m3", "$1/m3"]}
    table = plantopt.sweep(FILTERS, vary, points=3, log=True, show="rented.flow").table
    assert list(table["influent.flow"]) == pytest.approx([100, 100, 300, 300, 900, 900])
    assert list(table["cost.annual"]) == pytest.approx([3650, 36500, 10950, 109500, 32850, 270100])
    assert list(table["rented.flow"]) == pytest.approx([100, 100, 300, 300, 900, 0])


def test_words_and_counts_can_be_swept():
    table = plantopt.sweep(FILTERS, "choices.plant=[owned, rented]").table
    assert list(table["cost.annual"]) == pytest.approx([328_500, 365_000])
    assert list(plantopt.sweep("clark-mle", "reactor.trains=2..3").table["reactor.trains"]) == [
        2,
        3,
    ]


def test_a_point_with_no_design_has_a_status_and_a_reason(cli, tmp_path):
    out = tmp_path / "zinc.csv"
    run = cli("sweep", FILTERS, "influent.zinc=60..120 mg/L", "--points", 3, "--out", out)
    rows = rows_of(out)
    assert run.status == 0
    assert [row["status"] for row in rows] == ["optimal", "optimal", "infeasible"]
    assert rows[2]["cost.annual"] == "" and "effluent.limits.zinc" in rows[2]["reason"]
    assert "effluent.limits.zinc" in run.out
    assert (rows[0]["influent.zinc"], rows[0]["influent.zinc.unit"]) == ("60.0", "mg/L")
    assert cli("sweep", FILTERS, "influent.zinc=[200 mg/L]").status == 1


def test_a_table_of_cases(cli, tmp_path):
    table, out = tmp_path / "cases.csv", tmp_path / "out.csv"
    table.write_text(
        "name;influent.flow (m³/d);choices.plant\n=1+1;250,5;\n@b;;rented\nc;-5;\n", "utf-8-sig"
    )
    assert cli("sweep", FILTERS, "--table", table, "--out", out).status == 0
    first, second, third = rows_of(out)
    assert (first["name"], second["name"]) == ("'=1+1", "'@b")
    assert float(first["cost.annual"]) == pytest.approx(365 * 250.5)
    assert (float(second["influent.flow"]), second["alternative"]) == (1000, "rented")
    assert third["status"] == "invalid" and "cases.csv:4" in third["reason"]
    before = table.read_bytes()
    assert cli("sweep", FILTERS, "--table", table, "--out", table).status == 2
    assert table.read_bytes() == before


def test_a_workbook_and_a_data_frame_are_tables_too(tmp_path):
    frame = pandas.DataFrame({"influent.flow": ["200 m3/d", "1.5 MLD"]})
    frame.to_excel(tmp_path / "cases.xlsx", index=False)
    for table in (frame, tmp_path / "cases.xlsx"):
        costs = plantopt.sweep(FILTERS, table=table).table["cost.annual"]
        assert list(costs) == pytest.approx([by_hand(200)[1], by_hand(1500)[1]])


@pytest.fixture
def interrupted(cli, tmp_path, monkeypatch):
    """A sweep's command, and the rows that it kept when it was stopped at its 20th point."""
    command = ("sweep", FILTERS, FLOWS, "--points", 40, "--out", tmp_path / "out.csv")

    def step(meter):
        meter.done += 1
        if meter.done == 20:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr("plantopt.studies.running.meter.Meter.step", step)
        run = cli(*command)
    assert run.status == 130 and "20 of 40 points" in run.err
    return command, rows_of(command[-1])


def test_an_interrupted_sweep_keeps_its_points_and_resumes(interrupted, cli, tmp_path):
    command, kept = interrupted
    assert len(kept) == 20
    with open(tmp_path / "out.csv.partial", "ab") as journal:
        journal.write(b'[31, 0, ["opti')
    run = cli(*command)
    assert run.status == 0 and "20 of 40" in run.err
    rows = {row["influent.flow"]: row for row in rows_of(command[-1])}
    assert all(row.items() <= rows[row["influent.flow"]].items() for row in kept)
    costs = [by_hand(float(flow))[1] for flow in rows]
    assert [float(row["cost.annual"]) for row in rows.values()] == pytest.approx(costs)
    assert len(rows) == 40 and [path.name for path in tmp_path.iterdir()] == ["out.csv"]


@pytest.mark.parametrize(("refusals", "written"), [(3, "out.csv"), (math.inf, "out (2).csv")])
def test_a_sweep_outlasts_a_spreadsheet_that_holds_its_file(
    cli, tmp_path, monkeypatch, refusals, written
):
    """Windows refuses to replace a file that is open. Each point takes 5 s by the clock here."""
    (out := tmp_path / "out.csv").write_text("as it was")
    replace, tries, now, step = os.replace, itertools.count(), [0], Meter.step

    def held(draft, target):
        if Path(target).name == out.name and next(tries) < refusals:
            raise PermissionError(13, "Access is denied")
        replace(draft, target)

    monkeypatch.setattr(os, "replace", held)
    monkeypatch.setattr(Meter, "step", lambda meter: now.append(now[-1] + 5) or step(meter))
    monkeypatch.setattr("plantopt.studies.sweep.time", SimpleNamespace(monotonic=lambda: now[-1]))
    run = cli("sweep", FILTERS, FLOWS, "--points", 40, "--out", out)
    assert run.status == 0 and f"wrote {tmp_path / written}" in run.err and next(tries) > 3
    rows = rows_of(tmp_path / written)
    costs = [by_hand(float(row["influent.flow"]))[1] for row in rows]
    assert len(rows) == 40 and [float(row["cost.annual"]) for row in rows] == pytest.approx(costs)
    assert {path.name for path in tmp_path.iterdir()} == {out.name, written}
    if written != out.name:
        assert out.read_text() == "as it was" and "is open in another program" in run.err


def test_points_of_another_case_are_not_resumed(interrupted, cli):
    command, _ = interrupted
    assert "afresh" in cli(*command, "--set", "choices.plant=owned").err
    assert {row["alternative"] for row in rows_of(command[-1])} == {"owned"}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((), "nothing is varied"),
        (("influent.flow=5 MLD",), "is not FROM..TO"),
        (("influent.flw=1..2 MLD",), 'did you mean "flow"'),
        (("influent.flow=1 MLD..2 mg/L",), "needs a flow"),
        (("choices.plant=rented..owned",), "list its values"),
        ((FLOWS, FLOWS), "varied twice"),
        ((FLOWS, "--points", "0"), "at least 1"),
        ((FLOWS, "--points", "many"), "is no count"),
        ((FLOWS, "--points", "1000000000000"), "at most 100,000"),
        ((FLOWS, "influent.zinc=1..2 mg/L", "--points", "400"), "this has 160,000"),
        ((FLOWS, "--show", "cost.anual"), 'did you mean "cost.annual"'),
        ((FLOWS, "--out", "a.xlsx"), "--report"),
        ((FLOWS, "--out", "no/such/folder.csv"), "folder does not exist"),
        ((FLOWS, "--jobs", "-1"), "--jobs"),
    ],
)
def test_bad_input(cli, arguments, words):
    run = cli("sweep", FILTERS, *arguments)
    assert (run.status, run.out) == (2, "") and words in run.err
