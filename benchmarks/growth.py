"""How the time of `solve` grows with a plant: each kind at one size, and with four times the units.

    python benchmarks/growth.py [KIND ...]

The ratios are those of whole processes, and of the solves alone.
"""

from __future__ import annotations

import json
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from startup import ROUNDS, run

import plantopt

SEWAGE = {"type": "influent", "bod": "220 mg/L", "cod": "480 mg/L", "tss": "240 mg/L"}
SEWAGE |= {"tkn": "42 mg/L", "tp": "6 mg/L", "alkalinity": "260 mg/L"}
PERMIT = {"bod": "20 mg/L", "tss": "20 mg/L", "nh4_n": "1.5 mg/L", "tn": "14 mg/L", "tp": "1 mg/L"}
SEASONS = {
    "winter": {"share": "45 %", "site.temperature": "12 degC"},
    "summer": {"share": "55 %", "site.temperature": "22 degC"},
}


def trains(count: int) -> dict[str, Any]:
    """Whole trains side by side, each with its own sludge liquors, and one outfall for all."""
    kinds = {"grit": "grit_removal", "primary": "primary_clarifier", "ferric": "phosphorus_removal"}
    kinds |= {"reactor": "mle", "thickener": "thickener", "centrifuge": "centrifuge"}
    units: dict[str, Any] = {"out": {"type": "discharge", "limits": PERMIT}}
    units["cake"] = {"type": "disposal", "basis": "wet"}
    streams = []
    for n in range(count):
        units[f"in{n}"] = SEWAGE | {"flow": f"{8000 + 3000 * n} m3/d"}
        units |= {f"{name}{n}": {"type": kind} for name, kind in kinds.items()}
        streams += [
            f"in{n} -> grit{n} -> primary{n} -> ferric{n} -> reactor{n} -> out",
            f"grit{n}.grit -> cake",
            f"primary{n}.sludge -> thickener{n}",
            f"reactor{n}.waste -> thickener{n} -> ferric{n}",
            f"thickener{n}.sludge -> centrifuge{n} -> ferric{n}",
            f"centrifuge{n}.cake -> cake",
        ]
    return {"units": units, "streams": streams, "conditions": SEASONS}


def standard(count: int) -> dict[str, Any]:
    """The same under a standard, where every tank and machine is counted."""
    return trains(count) | {"standard": "ten_states", "economics": {"scope": "whole_plant"}}


def series(count: int) -> dict[str, Any]:
    """One long line, in which each step depends on all that went before."""
    units: dict[str, Any] = {"in": SEWAGE | {"flow": "10000 m3/d"}}
    kinds = ("primary_clarifier", "phosphorus_removal", "daf", "equalization")
    line = {f"step{n}": {"type": kinds[n % len(kinds)]} for n in range(8 * count)}
    units |= line | {"out": {"type": "discharge", "limits": {"tp": "1 mg/L"}}}
    units["sludge"] = {"type": "disposal"}
    ports = {"primary_clarifier": "sludge", "daf": "float"}
    streams = [f"{n}.{ports[u['type']]} -> sludge" for n, u in line.items() if u["type"] in ports]
    streams.append(" -> ".join(("in", *line, "out")))
    return {"units": units, "streams": streams, "conditions": SEASONS}


def tanks(count: int) -> dict[str, Any]:
    """ASM1 tanks in series, inside one sludge loop."""
    case = plantopt.load("bsm1").to_dict()
    more = [f"aerated{n}" for n in range(10 * (count - 1))]
    case["units"] |= dict.fromkeys(more, case["units"]["tank4"])
    case["streams"][0] = case["streams"][0].replace("tank4", " -> ".join(("tank4", *more)))
    case["constraints"] |= {name: f"{name}.volume = tank3.volume" for name in more}
    solids = " + ".join(f"{name}.solids" for name in ("tank5", *more))
    case["constraints"]["sludge_age"] = case["constraints"]["sludge_age"].replace(
        "tank5.solids", solids
    )
    return case | {"scenarios": {}}


KINDS = {each.__name__: each for each in (trains, standard, series, tanks)}


def seconds(case: dict[str, Any]) -> tuple[float, float]:
    """Of the whole process, and of the solve alone."""
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "plant.yaml")).write_text(json.dumps(case))
        whole = statistics.median(
            run(["-m", "plantopt", "solve", str(file)])[0] for _ in range(ROUNDS)
        )
    began = time.perf_counter()
    assert plantopt.solve(case).status == "optimal"
    return whole, time.perf_counter() - began


def main() -> None:
    plantopt.solve("clark-mle")
    for name in sys.argv[1:] or KINDS:
        cases = [KINDS[name](count) for count in (1, 4)]
        (whole, alone), (larger, larger_alone) = map(seconds, cases)
        sizes = " and ".join(str(len(case["units"])) for case in cases)
        print(
            f"{name}, {sizes} units: {larger / whole:.1f} times as long, "
            f"{larger_alone / alone:.1f} for the solve alone ({larger_alone:.1f} s)",
            flush=True,
        )


if __name__ == "__main__":
    main()
