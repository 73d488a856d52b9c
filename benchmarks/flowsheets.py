"""Plants assembled at random across the families of units, for the stress benchmark.

    python benchmarks/flowsheets.py SEED    prints that plant's case file

Each has a feed, a water line whose steps are in a sensible order, a sludge line whose liquors may
return, limits and an objective. Nothing checks that the line suits the feed, so many cannot work.
"""

from __future__ import annotations

import json
import random
import sys
from collections.abc import Sequence
from typing import Any

from review import findings
from sense import flaws, remedy_fails

import plantopt
from plantopt.cases.case import open_case
from plantopt.optimize.search.context import Context
from plantopt.optimize.search.local import LocalSearch
from plantopt.optimize.start.estimates import scattered_start
from plantopt.units import Library

AUDIT_STARTS = 10
FEEDS = {
    "sewage": {"bod": 220, "cod": 480, "tss": 240, "tkn": 42, "tp": 6, "tds": 600},
    "food": {"bod": 1500, "cod": 2600, "tss": 500, "tkn": 70, "tp": 12, "grease": 200},
    "sugar": {"bod": 2000, "cod": 3400, "tss": 150, "tkn": 15, "tp": 2, "alkalinity": 100},
    "river": {"tss": 50, "tds": 400, "alkalinity": 30},
    "sea": {"tss": 8, "tds": 30000},
}
REACTORS = ("activated_sludge", "mle", "mle_post_anoxic", "mbr", "sbr")
REACTORS += ("a2o", "uct", "jhb", "bardenpho", "oxidation_ditch", "mbbr", "trickling_filter")
BASINS = ("aerated_basin", "aerated_lagoon", "facultative_pond", "wetland")
DISINFECTION = ("uv", "uv_aop", "ozone", "chlorine_contact")
# Each step of a line: the chance that it is there, and the types that it may be.
Steps = Sequence[tuple[float, Sequence[str]]]
WASTEWATER: Steps = (
    (0.4, ("bar_screen", "fine_screen")),
    (0.3, ("grit_removal",)),
    (0.2, ("equalization",)),
    (0.15, ("cooler", "ph_control")),
    (0.5, ("primary_clarifier", "daf")),
    (0.15, ("uasb", "anaerobic_pond")),
    (0.25, ("phosphorus_removal",)),
    (0.95, (*REACTORS, *REACTORS, *BASINS)),
    (0.06, ("maturation_pond", "wetland")),
    (0.3, ("tertiary_filter", "microfiltration", "denitrifying_filter")),
    (0.1, ("gac", "reverse_osmosis")),
    (0.4, DISINFECTION),
)
WATER: Steps = (
    (0.3, ("pump_station",)),
    (0.2, ("force_main",)),
    (0.3, ("fine_screen",)),
    (0.7, ("inline_mixer",)),
    (0.5, ("flocculation",)),
    (0.7, ("plate_settler", "daf")),
    (0.8, ("tertiary_filter", "microfiltration")),
    (0.4, ("reverse_osmosis",)),
    (0.2, ("gac",)),
    (0.8, DISINFECTION),
    (0.3, ("storage",)),
)
SLUDGE: Steps = (
    (0.6, ("thickener", "belt_thickener")),
    (0.5, ("anaerobic_digester", "aerobic_digester")),
    (0.7, ("centrifuge", "drying_beds", "belt_press")),
    (0.1, ("lime_stabilisation",)),
)
SIDESTREAM = ("struvite_reactor", "deammonification")
LIMITS = {"bod": (10, 40), "tss": (8, 40), "nh4_n": (0.5, 5), "tn": (5, 30), "tp": (0.5, 6)}
LEAVES_APART = ("screenings", "grit", "concentrate")


def plant(seed: int) -> dict[str, Any]:
    draw, types = random.Random(f"flowsheet {seed}"), Library().types
    kind = draw.choices(list(FEEDS), (5, 2, 1, 2, 1))[0]
    dirty, strength = "bod" in FEEDS[kind], 2 ** draw.uniform(-1, 0.6)
    feed = {name: f"{value * strength:.3g} mg/L" for name, value in FEEDS[kind].items()}
    feed |= {"type": "influent", "flow": f"{10 ** draw.uniform(2.3, 5.2):.0f} m3/d"}
    feed["temperature"] = (
        f"{draw.uniform(40, 60) if draw.random() < 0.05 else draw.uniform(8, 32):.0f} degC"
    )

    def line(steps: Steps) -> list[str]:
        return [draw.choice(names) for chance, names in steps if draw.random() < chance]

    def ports_of(name: str) -> list[str]:
        return [port for port in types[name].outlets if port not in types[name].optional_ports]

    water, sludge = line(WASTEWATER if dirty else WATER), line(SLUDGE)
    water = list(dict.fromkeys(water))
    if not set(water) & (set(REACTORS) - {"trickling_filter"}):
        water = [name for name in water if name != "denitrifying_filter"]
    sludge = [name for name in sludge if dirty or "digester" not in name]
    units: dict[str, Any] = {name: {"type": name} for name in water}
    if "force_main" in units:
        units["force_main"]["length"] = f"{draw.uniform(200, 5000):.0f} m"
    streams, solids = [" -> ".join(("feed", *water, "out"))], []
    for name in water:
        for port in ports_of(name)[1:]:
            if port in LEAVES_APART:
                units[f"{port}_out"] = {"type": "discharge" if port == "concentrate" else "hauling"}
                streams.append(f"{name}.{port} -> {port}_out")
            else:
                solids.append(f"{name}.{port}")
    liquors = next((name for name in water if name in REACTORS), None)
    liquors = liquors if draw.random() < 0.5 else None
    for name in (*sludge, "cake") if solids else ():
        units[name] = {"type": "disposal", "basis": "wet"} if name == "cake" else {"type": name}
        streams += (f"{source} -> {name}" for source in solids)
        solids = [name]
        if name != "cake" and len(ports_of(name)) > 1:
            solids = [f"{name}.{types[name].outlets[1]}"]
            units |= {} if liquors else {"drain": {"type": "discharge"}}
            digested = name != "drying_beds" and "anaerobic_digester" in units
            treated = line([(0.5, SIDESTREAM)]) if digested else []
            units |= {each: {"type": each} for each in treated}
            streams.append(" -> ".join((name, *treated, liquors or "drain")))
    asked = [name for name in LIMITS if (dirty or name == "tss") and draw.random() < 0.35]
    limits: dict[str, Any] = {name: f"{draw.uniform(*LIMITS[name]):.2g} mg/L" for name in asked}
    if set(water) & set(DISINFECTION):
        limits["log_removal"] = {"virus": draw.choice((2, 3, 4))}
    return {
        "name": f"{kind} {seed}",
        "units": {"feed": feed, **units, "out": {"type": "discharge", "limits": limits}},
        "streams": streams,
        "objective": draw.choices(("cost", "energy", "ghg"), (4, 1, 1))[0],
    }


def has_a_design(case: dict[str, Any]) -> bool:
    """Whether starts that the search did not use find one."""
    context = Context()
    problem = context.programs.problem(open_case(case).superstructure.flowsheet({}))
    search = LocalSearch(problem, context)
    for start in range(1000, 1000 + AUDIT_STARTS):
        search.relaxed = search.descend(problem.bounds, scattered_start(problem, start))
        if search.relaxed and search.finish():
            return True
    return False


def run(seed: int, standard: str | None = None) -> tuple[str, str]:
    return judge(plant(seed), standard)


def judge(case: dict[str, Any], standard: str | None) -> tuple[str, str]:
    """How one plant ended, and why if that was badly."""
    name = case["name"]
    if standard:
        case |= {"standard": standard, "economics": {"scope": "whole_plant"}}
    try:
        result = plantopt.solve(case).to_dict()
    except plantopt.InputError as error:
        return "refused", f"{name}: {error}"
    if result["status"] == "failed":
        return "failed", f"{name}: {result['reason']}"
    if result["status"] == "optimal":
        cheapest = None
        if case["objective"] != "cost":
            cheapest = plantopt.solve(case, set={"objective": "cost"}).to_dict()
        found = flaws(result, cheapest) + (findings(result, standard) if standard else [])
        return ("wrong", f"{name}: {'; '.join(found)}") if found else ("design", "")
    if remedy_fails(plantopt.load(case), result):
        return "wrong", f"{name}: its remedy does not solve"
    # A remedy that solves does not show that one was needed.
    if has_a_design(case):
        return "wrong", f"{name}: a design exists"
    return "conflict", ""


if __name__ == "__main__":
    print(json.dumps(plant(int(sys.argv[1])), indent=1))
