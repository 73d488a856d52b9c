"""Large choice sets: the search of `solve` against the best of all the combinations.

    python benchmarks/choices.py [STEPS] [SEEDS]

A train has STEPS steps, each one of three processes or none: 10 steps make a million
combinations. Its best is found apart from the search, by adding up every combination's units.
Each is solved for its annual cost, which has bounds, and for its capital, which has none.
"""

from __future__ import annotations

import math
import random
import sys
import time
from itertools import pairwise, product
from typing import Any

import numpy as np

import plantopt


def train(steps: int, seed: int = 0) -> dict[str, Any]:
    draw = random.Random(seed)
    units: dict[str, Any] = {
        "influent": {"type": "influent", "flow": "50 m3/h", "zinc": "80 mg/L", "phenol": "40 mg/L"},
        "effluent": {"type": "discharge", "limits": {"zinc": "12 mg/L", "phenol": "10 mg/L"}},
    }
    choices: dict[str, Any] = {}
    layers = [["influent"]]
    for step in range(steps):
        names = [f"{kind}{step}" for kind in ("filter", "column", "reactor")]
        for name in names:
            units[name] = {
                "type": "removal",
                "removes": {s: f"{draw.randint(10, 90)} %" for s in ("zinc", "phenol")},
                "capital_cost": f"{draw.randint(1, 20) * 100_000} USD",
                "reference_flow": "50 m3/h",
                "operating_cost": f"{draw.randint(2, 40) / 100} USD/m3",
            }
        choices[f"step{step}"] = {name: [name] for name in names} | {f"none{step}": []}
        layers.append(names)
    layers.append(["effluent"])
    streams = [f"{a} -> {b}" for pair in pairwise(layers) for a, b in product(*pair)]
    return {
        "contaminants": ["zinc", "phenol"],
        "units": units,
        "streams": streams,
        "choices": choices,
    }


def strict(steps: int, seed: int) -> dict[str, Any]:
    """A train whose limits take about half of its steps to meet."""
    case = train(steps, seed)
    left = {"zinc": 80 * 0.55**steps, "phenol": 40 * 0.6**steps}
    case["units"]["effluent"]["limits"] = {name: f"{c:.3g} mg/L" for name, c in left.items()}
    return case


def least(case: dict[str, Any], goal: str) -> float:
    """Each unit takes the whole flow, so costs add up and the shares that are left multiply."""
    units, limits = case["units"], case["units"]["effluent"]["limits"]

    def number(text: str) -> float:
        return float(text.split()[0])

    def effect(name: str) -> list[float]:
        ends = {"influent": units["influent"], "effluent": {"type": "discharge"}}
        alone = {
            "units": ends | {name: units[name]},
            "streams": [f"influent -> {name} -> effluent"],
        }
        cost = plantopt.solve(alone | {"contaminants": case["contaminants"]})[goal]
        return [cost, *(math.log(1 - number(units[name]["removes"][s]) / 100) for s in limits)]

    sums = np.zeros((1, 1 + len(limits)))
    for options in case["choices"].values():
        effects = np.array([effect(u[0]) if u else 0 * sums[0] for u in options.values()])
        sums = (sums[:, None] + effects).reshape(-1, sums.shape[1])
    most = [math.log(number(limits[s]) / number(units["influent"][s])) for s in limits]
    return float(sums[np.all(sums[:, 1:] <= most, axis=1), 0].min(initial=math.inf))


def main(steps: int = 10, seeds: int = 5) -> None:
    for goal, seed in product(("cost.annual", "cost.capital"), range(seeds)):
        case = strict(steps, seed)
        began = time.perf_counter()
        result = plantopt.solve(case | {"objective": {"minimize": goal}})
        seconds, search = time.perf_counter() - began, result.to_dict()["search"]
        found = result[goal] if result.status == "optimal" else math.inf
        counts = ", ".join(f"{search[k]:,} {k}" for k in ("solved", "bounds", "pruned", "unlikely"))
        above = 100 * (found / least(case, goal) - 1)
        print(
            f"{goal} {seed}: {above:.1f} % above the best, in {seconds:.0f} s; {counts}", flush=True
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
