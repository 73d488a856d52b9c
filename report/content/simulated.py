"""What the terminal and the report both say of a simulation, and of a design that was verified."""

from __future__ import annotations

from collections.abc import Iterator

from ...flowsheet.periods import in_condition
from ...schema.result import LimitInTime, Quantity, Verification
from ...schema.studies import SimulationData, SpellData
from .words import counted, listed

_MAIN = ("flow", "bod", "tss", "nh4_n", "no3_n", "tn", "tp")
_RUNNING = (
    ".do",
    ".aeration.use",
    ".blanket",
    "recycle.flow",
    "return.flow",
    "waste.flow",
    ".held",
)
STATISTICS = {"mean": "", "least": ".min", "95 %": ".p95", "greatest": ".max"}


def outcome(data: SimulationData) -> str:
    if not data["spells"]:
        return f"not simulated: {data['reason']}"
    broken = dict.fromkeys(each["measure"] for each in data["limits"] if not each["met"])
    if broken:
        return f"in time it breaks its limit on {listed(broken)}"
    if data["limits"] and data["unjudged"]:
        return f"in time it meets its limits, but {len(data['unjudged'])} could not be judged"
    return "in time it meets its permit" if data["limits"] else "it has no limits to judge"


def days_of(data: SimulationData, spell: SpellData) -> tuple[float, float]:
    """How long it was run, and how much of that was judged."""
    times = data["table"]["time"]
    return times[spell["end"] - 1] - times[spell["first"]], times[spell["end"] - 1] - times[
        spell["judged"]
    ]


def described(data: SimulationData, spell: SpellData) -> str:
    whole, judged = days_of(data, spell)
    where = f"{spell['condition']}: " if spell["condition"] else ""
    return f"{where}the last {judged:.4g} of {whole:.4g} days, on {spell['influent']}"


def main_paths(data: SimulationData) -> list[str]:
    """The effluent, and how the plant was run."""
    wanted = [*(f"{unit}.{name}" for unit in data["outfalls"] for name in _MAIN), *data["shown"]]
    aerated = (path.removesuffix(".do") for path in data["columns"] if path.endswith(".do"))
    tanks = [f"{tank}.mlss" for tank in aerated]
    wanted += [
        *tanks[-1:],
        *(path for path in data["columns"] if path.endswith(_RUNNING)),
        "plant.energy",
    ]
    return [path for path in dict.fromkeys(wanted) if path in data["columns"]]


def spread(data: SimulationData, spell: SpellData, path: str) -> list[Quantity | None]:
    path = in_condition(path, spell["condition"])
    return [data["values"].get(path + suffix) for suffix in STATISTICS.values()]


def time_over(limit: LimitInTime) -> str:
    return (
        f"{limit['days_over']:.3g} d, in {counted(limit['spells'], 'spell')}"
        if limit["spells"]
        else "never"
    )


def before_and_after(proof: Verification) -> Iterator[tuple[LimitInTime, LimitInTime]]:
    """Each limit once, in the condition in which it fares worst."""

    def worst(limits: list[LimitInTime]) -> dict[str, LimitInTime]:
        ranked = sorted(limits, key=lambda each: each["value"]["value"] - each["bound"]["value"])
        return {each["path"]: each for each in limits} | {each["path"]: each for each in ranked}

    after = worst(proof["after"])
    return ((each, after[path]) for path, each in worst(proof["before"]).items() if path in after)


def verdict_of(proof: Verification) -> str:
    if not proof["passes"]:
        return f"none of the {counted(proof['designs'], 'design')} tried passes its simulation"
    if not proof["margins"]:
        return "the steady optimum passes its simulation as it stands"
    margins = counted(len(proof["margins"]), "margin")
    return f"it passes its simulation with {margins}, found in {proof['designs']} designs"
