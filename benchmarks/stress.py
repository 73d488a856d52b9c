"""Seeded variations of each example: each must end as a checked design or a diagnosed conflict.

    python benchmarks/stress.py [EXAMPLE ...] [--count 500] [--jobs 2] [--standard dwa]

Flows vary from 0.1 to 10 times, strengths from 0.5 to 2 times, the temperature from 8 to 35 degC
and each price from 0.2 to 5 times. A case with choices is varied with one combination of them,
drawn at random, so that every alternative is stressed and none hides behind a better one.

The example `flowsheets` stands for plants that are assembled at random, in flowsheets.py. With
`--standard` every plant is designed to it and priced whole, and review.py checks each design.
"""

from __future__ import annotations

import argparse
import random
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from functools import cache

import flowsheets
from review import findings
from sense import flaws

import plantopt
from plantopt.cases.case import CaseTree, example_files, open_case
from plantopt.flowsheet.graph import Flowsheet
from plantopt.flowsheet.quantities.quantity import from_si
from plantopt.optimize.nlp.cache import ProgramCache
from plantopt.optimize.results.result import make_result
from plantopt.optimize.search.context import Context
from plantopt.optimize.search.local import LocalSearch, solve_problem
from plantopt.optimize.search.outcome import Outcome
from plantopt.optimize.solvers.threads import one_core
from plantopt.optimize.start.estimates import scattered_start

# Strengths vary together within a group, so that no part ends up above its whole.
GROUPS = {
    "tkn": "n",
    "stkn": "n",
    "nh4_n": "n",
    "inert_n": "n",
    "no3_n": "n",
    "tp": "p",
    "po4_p": "p",
}
RANDOM = "flowsheets"
AUDIT_EVERY = 10
AUDIT_STARTS = 25
PROGRAMS = ProgramCache()


@cache
def alternatives(name: str, standard: str | None = None) -> tuple[CaseTree, list[Flowsheet]]:
    case = open_case(name)
    if standard:
        case = case.with_values({"standard": standard, "economics.scope": "whole_plant"})
    return case, list(case.superstructure.flowsheets)


def changes(flowsheet: Flowsheet, draw: random.Random) -> Iterator[tuple[str, str]]:
    """New values for the flows, strengths, temperatures and prices that the case states."""
    flow, warmth = 10 ** draw.uniform(-1, 1), draw.uniform(8, 35)
    strengths = {group: 2 ** draw.uniform(-1, 1) for group in ("n", "p", "")}
    stated = {p: s for p, s in flowsheet.settings.items() if s.value is not None and not s.source}
    temperatures = [path for path in stated if path.endswith("site.temperature")]
    for path in temperatures or ["site.temperature"]:
        spread = draw.uniform(-3, 3) if len(temperatures) > 1 else 0
        yield path, f"{min(max(warmth + spread, 8), 35)} degC"
    for path, setting in stated.items():
        *_, owner, field = ("", *path.split("."))
        kind = flowsheet.units.get(owner)
        if kind and field == "flow" and not (kind.inlets and kind.outlets):
            factor = flow
        elif kind and not kind.inlets and setting.unit == "mg/L":
            factor = strengths[GROUPS.get(field, "")]
        elif setting.unit.startswith("USD/"):
            factor = 5 ** draw.uniform(-1, 1)
        else:
            continue
        number = from_si(setting.value or 0.0, setting.unit) * factor
        yield path, f"{number} {flowsheet.display.name(setting.unit)}"


def vary(name: str, seed: int, standard: str | None = None) -> tuple[Outcome, dict[str, str]]:
    case, plants = alternatives(name, standard)
    draw = random.Random(f"{name} {seed}")
    flowsheet = draw.choice(plants)
    values = dict(changes(flowsheet, draw))
    varied = case.with_values(values).superstructure.flowsheet(flowsheet.picks)
    picks = {f"choices.{choice}": pick for choice, pick in flowsheet.picks.items()}
    return solve_problem(PROGRAMS.problem(varied)), values | picks


def flaw(outcome: Outcome, case: CaseTree, standard: str | None) -> str:
    result = make_result(outcome, case, None)
    washouts = [text for text in result["warnings"] if "wash out" in text]
    return "; ".join(flaws(result) + washouts + (findings(result, standard) if standard else []))


def run(name: str, seed: int, standard: str | None = None) -> tuple[str, str]:
    """How one variation ended, and how to repeat it if that was badly."""
    if name == RANDOM:
        return flowsheets.run(seed, standard)
    try:
        outcome, values = vary(name, seed, standard)
    except plantopt.InputError as error:
        return "refused", f"{name} {seed}: {error}"
    ending, why = (
        {"optimal": "design", "infeasible": "conflict"}.get(outcome.status, "failed"),
        outcome.reason,
    )
    if outcome.status == "optimal" and (
        why := flaw(outcome, alternatives(name, standard)[0], standard)
    ):
        ending = "wrong"
    if outcome.status == "infeasible" and seed % AUDIT_EVERY == 0:
        problem, ending = outcome.problem, "conflict, audited"
        search = LocalSearch(problem, Context())
        for start in range(1000, 1000 + AUDIT_STARTS):
            search.relaxed = search.descend(problem.bounds, scattered_start(problem, start))
            if search.relaxed and search.finish():
                ending, why = "wrong", "a design exists"
                break
    repeat = " ".join(f'--set "{path}={value}"' for path, value in values.items())
    return ending, f"{name} {seed}: {why}\n    {repeat}" if ending in ("failed", "wrong") else ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", nargs="*", default=[*example_files(), RANDOM])
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--standard", choices=("ten_states", "dwa"))
    arguments = parser.parse_args()
    seeds = range(arguments.first, arguments.first + arguments.count)
    for name in arguments.examples:
        endings: Counter[str] = Counter()
        with one_core(), ProcessPoolExecutor(arguments.jobs) as pool:
            runs = [pool.submit(run, name, seed, arguments.standard) for seed in seeds]
            for ending, note in (each.result() for each in as_completed(runs)):
                endings[ending] += 1
                if note:
                    print(f"  {ending}: {note}", flush=True)
        good = sum(n for ending, n in endings.items() if ending.startswith(("design", "conflict")))
        print(f"{name}: {100 * good / len(seeds):.1f} % sound: {dict(endings)}", flush=True)


if __name__ == "__main__":
    main()
