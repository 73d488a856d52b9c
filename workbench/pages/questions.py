"""What each study asks of the user, and the arguments that the answers make."""

from __future__ import annotations

from typing import Any, NamedTuple

from ...errors import InputError
from ...flowsheet.quantities.display import Display
from ..bench import Bench
from ..editing.entries import plain
from ..editing.folder import RECORDS

_SPREAD = 0.25
_READ_WITH_ANOTHER = ("from", "to", "result")


class Ask(NamedTuple):
    """Its `kind` is text, a count, a file, an input, any path, or one of some words."""

    name: str
    label: str
    kind: str | tuple[str, ...] = "text"
    default: str = ""
    blank: str = ""
    """What it means to pick none of the words."""


class Questions(NamedTuple):
    title: str
    purpose: str
    asks: list[Ask]


def _range(prefix: str, label: str) -> list[Ask]:
    ends = [Ask(f"{prefix}from", "From"), Ask(f"{prefix}to", "To")]
    return [Ask(f"{prefix}vary", label, "input"), *ends]


STUDIES = {
    "compare": Questions(
        "Compare",
        "Rank the case's alternatives, or its scenarios, each at its own optimum.",
        [Ask("by", "Rank", ("choices", "scenarios"), blank="whichever the case has")],
    ),
    "design": Questions(
        "Design",
        "Find the best whole plants for a permit, or among the choices of this case.",
        [Ask("budget", "Most trains to try (optional)", "count")],
    ),
    "sweep": Questions(
        "Sweep",
        "Design the plant anew over a range of one input, or a grid of two.",
        [
            *_range("", "Input"),
            *_range("second_", "Second input (optional)"),
            Ask("points", "Points in each range", "count", "11"),
        ],
    ),
    "seek": Questions(
        "Seek",
        "Find the input at which a result reaches a target. With no target, find where the best "
        "alternative changes.",
        [
            *_range("", "Input"),
            Ask("result", "Result", "path", "cost.annual"),
            Ask("target", "Target"),
        ],
    ),
    "tradeoff": Questions(
        "Trade-off",
        "See what less of one objective costs in another.",
        [
            Ask("first", "Less of", "path", "cost.capital"),
            Ask("second", "Against less of", "path", "cost.operating"),
            Ask("points", "Points", "count", "11"),
        ],
    ),
    "risk": Questions(
        "Risk",
        "Sample the case's uncertainty, and any range given here: how wide the cost is, and how "
        "often the plant as built would fall short.",
        [*_range("risk_", "Uncertain input"), Ask("samples", "Samples", "count", "200")],
    ),
    "simulate": Questions(
        "Simulate",
        "Run this design through time, with its sizes fixed: on a daily pattern and a storm, or on "
        "a file of this folder.",
        [
            Ask("influent", "Influent file (optional)", "file"),
            Ask("pattern", "Lay the daily pattern over the file", ("yes",), blank="no"),
            Ask("condition", "Only in this condition (optional)"),
            Ask("judge", "Time at the end that counts, such as 7 d (optional)"),
        ],
    ),
    "verify": Questions(
        "Verify",
        "Simulate this design, and tighten the margins that fail until it meets its permit.",
        [],
    ),
}


def paths(bench: Bench, inputs: bool) -> list[str]:
    """Those to offer: what the case gives first, or the plant's own results."""
    about = bench.result["details"]["about"] if bench.result else {}
    found = [
        p
        for p, a in about.items()
        if not p.startswith("conditions.")
        if a["role"] == "input" or not inputs
    ]
    first = (
        (lambda p: about[p]["origin"] == "given")
        if inputs
        else lambda p: p.startswith(("cost.", "plant."))
    )
    return sorted(found, key=lambda path: not first(path))


def ranged(bench: Bench, name: str, path: str) -> dict[str, str]:
    """The ends of a range about the value that a path now has."""
    if not (bench.result and (quantity := bench.result["values"].get(path))):
        return {}
    value, display = (
        quantity["value"],
        Display(bench.drawing.system, bench.result["details"]["currency"]),
    )
    reach = 5.0 if quantity["unit"] == "degC" else _SPREAD * abs(value)
    ends = (display.convert(value + side * reach, quantity["unit"], value) for side in (-1, 1))
    names = (name.replace("vary", end) for end in ("from", "to"))
    return {
        key: f"{plain(n, 3)} {unit}".strip() for key, (n, unit) in zip(names, ends, strict=True)
    }


def answers(bench: Bench, study: str) -> dict[str, str]:
    """What has been typed, over a start that can be run as it stands."""
    found = {ask.name: ask.default for ask in STUDIES[study].asks}
    feeds = [name for name, kind in bench.drawing.kinds.items() if not kind.inlets]
    name = (
        "vary"
        if "uncertainty" in bench.drawing.data
        else f"{'risk_' if study == 'risk' else ''}vary"
    )
    if feeds and name in found:
        found |= {name: f"{feeds[0]}.flow"} | ranged(bench, name, f"{feeds[0]}.flow")
    return {key: bench.asked.get(key, value) for key, value in found.items()}


def arguments(bench: Bench, study: str) -> dict[str, Any]:
    given, found = answers(bench, study), dict[str, Any]()
    for ask in (ask for ask in STUDIES[study].asks if given[ask.name]):
        text = given[ask.name]
        if ask.kind == "count":
            if not (text.isdecimal() and 0 < int(text[:10]) < 1e9):
                raise InputError(f'"{text}" is no count; give a whole number', path=ask.label)
            found[ask.name] = int(text)
        elif ask.kind == "input":
            low, high = (given[ask.name.replace("vary", end)] for end in ("from", "to"))
            found.setdefault("vary", []).append(f"{text}={low}..{high}" if low or high else text)
        elif ask.name == "target":
            found["target"] = f"{given['result']}={text}"
        elif ask.kind == "file":
            found[ask.name] = bench.folder.name(bench.folder.path(text, RECORDS))
        elif ask.name == "pattern":
            found[ask.name] = True
        elif not ask.name.endswith(_READ_WITH_ANOTHER):
            found[ask.name] = text
    return ({"vary": []} if study == "seek" else {}) | found
