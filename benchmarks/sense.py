"""Whether a result makes physical sense, judged from its JSON and not by the model's equations."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import plantopt

Json = Mapping[str, Any]
NITRIFYING = {"activated_sludge", "mle", "mle_post_anoxic", "mbr", "sbr", "dual_cycle_sbr"}
NITRIFYING |= {"a2o", "uct", "jhb", "bardenpho", "oxidation_ditch", "mbbr", "trickling_filter"}
AEROBIC = NITRIFYING | {"aerated_basin", "aerobic_digester", "asm1_tank", "asm2d_tank"}
GROWING = AEROBIC | {"denitrifying_filter"}
MESOPHILIC = GROWING | {"anaerobic_pond", "facultative_pond", "maturation_pond", "aerated_lagoon"}
MESOPHILIC |= {"wetland", "uasb", "deammonification"}
DISINFECTING = {"uv", "uv_aop", "ozone", "chlorine_contact"}
MOST_GROWTH = 30
"""A size has run away if another objective makes it so many times that of the cheapest design."""
MOST_RECYCLE = 6
"""Over a unit's inflow."""
LONGEST_STAY = 365
"""Days of a unit's inflow that its volumes may hold."""


def flaws(result: Json, cheapest: Json | None = None) -> list[str]:
    """What is wrong with a design that is called optimal. `cheapest` is the same plant's."""
    checks = (_arithmetic, _streams, _separation, _processes)
    found = [flaw for check in checks for flaw in check(result)]
    return found + list(_runaways(result, cheapest or result))


def remedies_of(result: Json) -> dict[str, Any]:
    """The values that a result's conflicts advise, as `set=` takes them."""
    offered = (re.fullmatch(r"set (\S+) to (.+)", each["mend"]) for each in result["conflicts"])
    return {each[1]: {} if each[2] == "{}" else each[2] for each in offered if each}


def remedy_fails(case: plantopt.Case, result: Json) -> bool:
    remedies = remedies_of(result)
    return bool(remedies) and plantopt.solve(case, set=remedies).status != "optimal"


def _value(result: Json, path: str) -> float:
    return result["values"].get(path, {"value": 0.0})["value"]


def _arithmetic(result: Json) -> Iterator[str]:
    if max(result["balances"].values()) > 1e-6:
        yield "a balance is open"
    for entry in result["details"]["criteria"]:
        value, bound = entry["value"]["value"], entry["bound"]["value"]
        beyond = {"<=": value - bound, ">=": bound - value, "=": abs(value - bound)}[entry["sense"]]
        if entry["kind"] in ("limit", "constraint") and beyond > 1e-6 * abs(bound) + 1e-12:
            yield f"{entry['path']} is broken"
    for path, each in result["values"].items():
        worked_out = result["details"]["about"][path]["role"] == "output"
        # A sludge may well be digested for longer than it need be.
        worked_out &= not path.endswith((".digestion", ".stability"))
        if worked_out and each["unit"] == "%" and not -1e-3 <= each["value"] <= 100 + 1e-3:
            yield f"{path} is a share of {each['value']:.3g} %"


def _streams(result: Json) -> Iterator[str]:
    for stream in result["details"]["streams"]:
        values = {name: each["value"] for name, each in stream["values"].items()}
        if values["flow"] < 1e-3:
            continue
        if min(values.values()) < -1e-3 or values["temperature"] > 100:
            yield f"{stream['path']} is negative or boils"
        for part, whole in (("vss", "tss"), ("scod", "cod"), ("nh4_n", "tkn"), ("po4_p", "tp")):
            if values.get(part, 0) > values.get(whole, 0) * (1 + 1e-6) + 1e-3:
                yield f"{stream['path']} has more {part} than {whole}"
        if values.get("tss", 0) > 1.5e6:
            yield f"{stream['path']} is denser than sand"


def _ports(result: Json) -> dict[tuple[str, str | None], dict[str, dict[str, float]]]:
    """For each unit in each condition: its mixed `feed`, and its outlets by name."""
    arriving, ports = defaultdict(list), defaultdict(dict)
    for stream in result["details"]["streams"]:
        values = {name: each["value"] for name, each in stream["values"].items()}
        if values["flow"] > 1e-6:
            ports[stream["from"], stream["condition"]][stream["outlet"]] = values
            if stream["inlet"] == "inlet":
                arriving[stream["to"], stream["condition"]].append(values)
    for key, streams in arriving.items():
        flow, names = sum(each["flow"] for each in streams), set().union(*streams)
        mean = {n: sum(each.get(n, 0) * each["flow"] for each in streams) / flow for n in names}
        ports[key]["feed"] = mean | {"flow": flow}
    return {key: each for key, each in ports.items() if "feed" in each}


def _separation(result: Json) -> Iterator[str]:
    """The main outlet is the clearer. Only where solids grow may it be thicker than the feed."""
    for (unit, condition), ports in _ports(result).items():
        solids = {port: values.get("tss", 0.0) for port, values in ports.items()}
        kind, fed, clear = (
            result["details"]["units"][unit],
            solids.pop("feed"),
            solids.pop("outlet", 0),
        )
        if kind == "aerobic_digester" and solids:
            clear, solids = solids["supernatant"], {"outlet": clear}
        solids.pop("decant", None)
        if solids and clear > min(solids.values()) * (1 + 1e-6) + 1e-6:
            yield f"{unit} sends the thicker stream out as the clearer"
        # A peak dilutes the feed of a sludge blanket, whose effluent stays as it was.
        exempt = kind in GROWING or (kind, condition) == ("uasb", "peak_hour")
        if solids and not exempt and clear > fed * (1 + 1e-6) + 1e-6:
            yield f"{unit} thickens what it should clarify"


def _processes(result: Json) -> Iterator[str]:
    # A tank of ASM1 may rightly lose its nitrifiers, and says so.
    if any(re.search("heterotrophs wash out|is not reached", w) for w in result["warnings"]):
        yield "its bacteria wash out"
    for (unit, condition), ports in _ports(result).items():
        kind, feed = result["details"]["units"][unit], ports["feed"]
        own = f"conditions.{condition}.{unit}" if condition else unit
        if kind in MESOPHILIC and feed["temperature"] > 40.001:
            yield f"{unit} grows mesophilic sludge at {feed['temperature']:.0f} degC"
        if (
            kind in NITRIFYING
            and feed.get("tds", 0) > 30_001
            and _value(result, f"{own}.nitrified")
        ):
            yield f"{unit} nitrifies in brine"
        if kind in DISINFECTING and feed.get("tss", 0) > 101:
            yield f"{unit} disinfects through {feed['tss']:.0f} mg/L of solids"
        # Van 't Hoff's law gives common salt 0.085 kPa for each mg/L, and sea salt about 0.07.
        if kind == "reverse_osmosis":
            osmotic = 0.07 * ports["concentrate"].get("tds", 0)
            if 0 < _value(result, f"{own}.pressure") < osmotic:
                yield f"{unit} runs below its concentrate's osmotic pressure"


def _runaways(result: Json, cheapest: Json) -> Iterator[str]:
    flows: dict[str, float] = defaultdict(float)
    for (unit, _), ports in _ports(result).items():
        flows[unit] = max(flows[unit], ports["feed"]["flow"])
    for path, about in result["details"]["about"].items():
        if about["role"] != "size" or about["origin"] == "given":
            continue
        size, unit = _value(result, path), path.partition(".")[0]
        if result["values"][path]["unit"] == "m3" and size > LONGEST_STAY * flows[unit] > 0:
            yield f"{path} holds {size / flows[unit]:.0f} d of flow"
        if result["values"][path]["unit"] == "m" and size > 1000:
            yield f"{path} is {size:.0f} m"
        # Dosing or a recycle that the cheapest design does without may rightly appear.
        least = _value(cheapest, path)
        modest = path.endswith(".recycle_pump.capacity") and size <= MOST_RECYCLE * flows[unit]
        modest |= result["values"][path]["unit"] == "L/d"
        if least > 0.01 and size > MOST_GROWTH * least and not modest:
            yield f"{path} is {size / least:.0f} times that of the cheapest design"
