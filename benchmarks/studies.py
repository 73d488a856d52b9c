"""How fast studies are, as ratios taken in one run.

    python benchmarks/studies.py [warm] [conditions] [memory] [jobs] [--size SHARE]

It needs the test extra, and two idle cores. `--size 0.1` makes each part a tenth as large.
"""

from __future__ import annotations

import argparse
import importlib.util
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

FLOWS = "influent.flow=30 MLD..90 MLD"


def pounce() -> str:
    """The program itself: the script on PATH would add Python's start-up to every solve."""
    (folder,) = importlib.util.find_spec("pounce").submodule_search_locations
    return str(next(Path(folder, "bin").glob("pounce*")))


def warm(size: float) -> None:
    """One more point of a sweep, against one solve of the same model by an executable.

    The executable is given the scaled Pyomo model, already built and at the last point's answer.
    Only its `solve` is timed. The warm point's time has its checks and its row of results too.
    """
    import pyomo.environ as pyo

    from plantopt.cases.case import open_case
    from plantopt.optimize.search.context import Context
    from plantopt.optimize.search.continuation import Continuation
    from plantopt.optimize.search.outcome import Outcome
    from plantopt.optimize.solvers.interface import OPTION_SETS
    from plantopt.optimize.solvers.scaled_model import scaled_model
    from plantopt.studies.points.study import Study

    solver = pyo.SolverFactory("ipopt", executable=pounce())
    solver.options.update(OPTION_SETS["near"])
    count = max(5, round(60 * size))
    for name in ("clark-mle", "slaughterhouse"):
        study, context = Study(open_case(name)), Context()
        last = study.search({}, context).best().solution
        flow = last(last.problem.model.terms["influent.flow"].node)
        continuation, ours, theirs, gaps = Continuation(last), [], [], []
        for step in range(count + 1):
            case = study.case_at({"influent.flow": f"{flow * (1 - 0.002 * (step + 1))} m3/s"})
            flowsheet = case.superstructure.flowsheet(last.problem.flowsheet.picks)
            problem = context.programs.problem(flowsheet)
            began = time.perf_counter()
            found = continuation.follow(problem, context)
            study.row(Outcome(problem, "optimal", found))
            ours.append(time.perf_counter() - began)

            scaled = scaled_model(problem, found.bounds, last.x, found.scaling)
            began = time.perf_counter()
            ending = solver.solve(scaled)
            theirs.append(time.perf_counter() - began)
            assert pyo.check_optimal_termination(ending)
            cost = found.objective / found.scaling.objective
            gaps.append(abs(pyo.value(scaled.objective) - cost))
            last = found
        # The first point compiles the warm step.
        point, solve = statistics.median(ours[1:]), statistics.median(theirs[1:])
        print(
            f"{name}: a warm point takes {1e3 * point:.2f} ms and the executable "
            f"{1e3 * solve:.1f} ms, {solve / point:.1f} times as long; equal to {max(gaps):.0e}"
        )


def measured(setup: str, work: str) -> dict[str, Any]:
    """Seconds of `work` in a new process, and peak megabytes before and after it."""
    code = f"""
import json, resource, sys, time, plantopt
def peak():
    most = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return most / 2 ** (20 if sys.platform == "darwin" else 10)
{setup}
before, began, cpu = peak(), time.perf_counter(), time.process_time()
assert {work}.status == "optimal"
wall, cpu = time.perf_counter() - began, time.process_time() - cpu
print(json.dumps(dict(wall=wall, cpu=cpu, before=before, peak=peak())))
"""
    with tempfile.TemporaryDirectory() as folder:
        run = subprocess.run(
            [sys.executable, "-c", code], cwd=folder, stdout=subprocess.PIPE, check=True
        )
    return json.loads(run.stdout)


def conditions(size: float) -> None:
    """A whole solve, from reading the case to its result, with the libraries already loaded."""
    few = max(2, round(10 * size))
    runs = []
    for count in (few, 10 * few):
        seasons = {
            f"c{at}": {
                "site.temperature": f"{24 + 8 * at / (count - 1)} degC",
                "influent.flow": f"{45 + 20 * (7 * at % count) / (count - 1)} MLD",
            }
            for at in range(count)
        }
        work = f"plantopt.solve('clark-mle', set={{'conditions': {seasons}}})"
        runs.append(measured("plantopt.solve('clark-mle')", work))
    a, b = runs
    print(
        f"{few} to {10 * few} conditions: {a['cpu']:.1f} to {b['cpu']:.1f} s, "
        f"{b['cpu'] / a['cpu']:.1f} times; {a['peak']:.0f} to {b['peak']:.0f} MB at the peak, "
        f"{b['peak'] / a['peak']:.1f} times"
    )


def sweep(points: int, jobs: int = 1) -> dict[str, Any]:
    options = f"points={points}, jobs={jobs}, out='sweep.csv', progress=False"
    return measured("plantopt.sweep", f"plantopt.sweep('clark-mle', {FLOWS!r}, {options})")


def memory(size: float) -> None:
    points = round(10_000 * size)
    few, many = sweep(points // 10), sweep(points)
    print(
        f"{points // 10:,} to {points:,} points: {few['peak']:.0f} to {many['peak']:.0f} MB at the "
        f"peak; {1e3 * many['cpu'] / points:.2f} ms a point, with the fresh solves and the file"
    )


def jobs(size: float) -> None:
    points = round(10_000 * size)
    one, two = sweep(points)["wall"], sweep(points, 2)["wall"]
    print(f"{points:,} points: one job {one:.1f} s, two {two:.1f} s, {one / two:.2f} times as fast")


def main() -> None:
    # A new process counts its parent's memory in its peak, so the part that loads plantopt is last.
    parts = {part.__name__: part for part in (conditions, memory, jobs, warm)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument("--size", type=float, default=1.0)
    arguments = parser.parse_args()
    for name in sorted(arguments.parts or parts, key=list(parts).index):
        parts[name](arguments.size)


if __name__ == "__main__":
    main()
