"""BSM1 through dry, rain and storm weather, against the task group's results; and its speed.

    python benchmarks/bsm1_in_time.py FOLDER [--peer PYTHON]

FOLDER has the benchmark's influents as dry.csv, rain.csv and storm.csv, headed t, Q and ASM1's
symbols. They are the IWA Task Group's, and so are not kept here. PYTHON is that of an environment
with bsm2-python. Run it where plantopt is installed without its test extra.
"""

from __future__ import annotations

import argparse
import statistics
import subprocess
import sys
import time
from pathlib import Path

from startup import BASELINE, run

import plantopt

# Jeppsson (21 May 2009), the task group's MATLAB implementation: open loop and then ideal control,
# each dry, rain and storm.
PUBLISHED = {
    "quality index": (6690.1, 8935.2, 8021.7, 6115.6, 8175.0, 7211.5),
    "flow": (18061.3, 23808.2, 20658.1, 18061.3, 23808.2, 20658.1),
    "no3_n": (8.8238, 6.9597, 7.4810, 12.3905, 9.1384, 10.5227),
    "nh4_n": (4.7589, 4.9819, 5.3493, 2.5336, 3.2210, 3.0566),
    "alkalinity": tuple(50 * n for n in (4.4562, 5.1431, 4.8722, 4.0426, 4.8618, 4.4913)),
    "tss": (12.9917, 16.1632, 15.2564, 13.0035, 16.1756, 15.2707),
    "tkn": (6.7448, 7.3634, 7.6259, 4.4987, 5.5763, 5.3084),
    "tn": (15.5686, 14.3231, 15.1070, 16.8891, 14.7147, 15.8311),
    "cod": (48.2958, 45.5240, 47.7547, 48.2191, 45.4345, 47.6589),
    "bod": (2.7746, 3.4746, 3.2267, 2.7565, 3.4551, 3.2042),
    "aeration": (3341.39, 3341.39, 3341.39, 3696.67, 3669.55, 3718.98),
    "pumping": (388.17, 388.17, 388.17, 241.72, 286.83, 266.40),
    "nh4_n.p95": (8.8818, 9.4632, 9.7800, 7.3658, 8.0385, 7.7689),
    "tn.p95": (18.5332, 17.7900, 18.7193, 20.1789, 19.0712, 20.0358),
    "tss.p95": (15.7415, 21.6868, 20.7868, 15.7673, 21.6957, 20.7810),
}
DAYS_OVER = {
    "nh4_n": (4.375, 4.427, 4.510, 1.208, 1.896, 1.875),
    "tn": (0.573, 0.302, 0.594, 1.229, 0.760, 1.052),
}
WEIGHTS = {"tss": 2, "cod": 1, "tkn": 30, "no3_n": 10, "bod": 2}
PEER = """
import sys, numpy as np
from bsm2_python.bsm1_ol import BSM1OL
d = np.genfromtxt(sys.argv[1], delimiter=",", names=True)
z, solids = 0 * d["t"], 0.75 * (d["X_I"] + d["X_S"] + d["X_BH"])
held = [d[n] for n in ("S_I", "S_S", "X_I", "X_S", "X_BH")] + [z] * 4
held += [d[n] for n in ("S_NH", "S_ND", "X_ND")] + [z + 7, solids, d["Q"], z + 15] + [z] * 5
plant = BSM1OL(np.column_stack([d["t"], *held]), timestep=1 / 1440 / int(sys.argv[2]))
for step in range(len(plant.timesteps)):
    plant.step(step)
"""


def allowed(name: str) -> float:
    return 0.003 if name == "quality index" else 0.01 if name.endswith("p95") else 0.005


def figures(found: plantopt.Simulation) -> dict[str, float]:
    """The energies are by the benchmark's own formulas."""
    own = {name: found[f"effluent.{name}"] for name in PUBLISHED if f"effluent.{name}" in found}
    own["quality index"] = sum(w * found[f"effluent.{name}_load"] for name, w in WEIGHTS.items())
    own["aeration"] = 8 / 1800 * 1333 * sum(found[f"tank{n}.kla"] for n in (3, 4, 5))
    own["pumping"] = 0.004 * found["recycle.flow"] + 0.008 * 18446 + 0.05 * 385
    return own


def agreement(folder: Path) -> bool:
    runs = [
        plantopt.simulate(
            "bsm1", scenario=each, influent=[folder / "dry.csv", folder / f"{weather}.csv"]
        )
        for each in ("published", "controlled")
        for weather in ("dry", "rain", "storm")
    ]
    print(f"{'% off':<22}" + "".join(f"{w:>8}" for w in ("dry", "rain", "storm") * 2))
    agrees = True
    for name, published in PUBLISHED.items():
        gaps = [
            figures(found)[name] / each - 1 for found, each in zip(runs, published, strict=True)
        ]
        agrees &= (within := max(map(abs, gaps)) <= allowed(name))
        print(
            f"{name:<22}" + "".join(f"{100 * gap:8.2f}" for gap in gaps),
            "" if within else "TOO FAR",
        )
    for name, published in DAYS_OVER.items():
        days = (
            found.limits.set_index("path").days_over[f"effluent.limits.{name}"] for found in runs
        )
        gaps = [96 * (own - each) for own, each in zip(days, published, strict=True)]
        print(f"{name + ' over, rows off':<22}" + "".join(f"{gap:8.0f}" for gap in gaps))
    return agrees


def speed(folder: Path, peer: str | None) -> None:
    def timed(*weathers: str) -> None:
        files = (word for each in weathers for word in ("--influent", str(folder / f"{each}.csv")))
        command = [
            "-m",
            "plantopt",
            "simulate",
            "bsm1",
            "--scenario",
            "published",
            *files,
            "--json",
        ]
        pairs = [(run(BASELINE)[0], run(command)) for _ in range(4 if len(weathers) < 3 else 2)][1:]
        ratio = statistics.median(own[0] / base for base, own in pairs)
        print(f"{14 * len(weathers)} days: {ratio:.1f} times the baseline")

    timed("dry", "storm")
    timed(*("dry", "rain") * 13)
    for steps in (1, 4) if peer else ():
        baseline, began = run(BASELINE)[0], time.perf_counter()
        subprocess.run([peer or "", "-c", PEER, folder / "dry.csv", str(steps)], check=True)
        ratio = (time.perf_counter() - began) / baseline
        print(f"bsm2-python, 14 days in steps of {60 // steps} s: {ratio:.0f} times the baseline")


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=lambda name: Path(name).resolve())
    parser.add_argument("--peer")
    arguments = parser.parse_args()
    agrees = agreement(arguments.folder)
    speed(arguments.folder, arguments.peer)
    sys.exit(0 if agrees else 1)


if __name__ == "__main__":
    main()
