"""The sections that say what was found, and how far to trust it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from ...schema.result import ON_MEAN_FLOW, BindingRequirement
from ..content.blocks import Bullets, Code, Facts, Headline, Plot, Table, Text
from ..content.simulated import verdict_of
from ..content.view import BROKEN, View, period
from ..content.words import (
    SENSES,
    counted,
    heading,
    listed,
    lowered,
    number_text,
    prose,
    sentence,
    words,
)
from ..plots.diagram import draw_diagram
from ..text.result import searched
from .costs import cost_range

_FIGURES = {
    "cost.annual": "Equivalent annual cost",
    "cost.capital": "Capital cost",
    "cost.operating": "Operating cost",
    "plant.energy": "Electricity",
}
_MOST_NAMED = 3


def recommendation(view: View) -> Iterator[Any]:
    data = view.data
    if data["status"] == "failed":
        text = (
            f"The solver failed: {data['reason']}. No design is recommended; one may still exist."
        )
        yield Text(text, "bad")
    elif data["status"] == "infeasible":
        yield from _conflicts(view)
    else:
        yield from on_mean_flow(view)
        yield Text(_verdict(view), "lead")
        if "verification" in data:
            yield Text(sentence(verdict_of(data["verification"])))
        checked = data["kinetic_check"]["rows"] if "kinetic_check" in data else []
        if broken := [r["path"] for r in checked if r["meets"] and not r["meets"]["rebuilt"]]:
            names = listed(map(words, dict.fromkeys(broken)))
            yield Text(f"But in the kinetic check it breaks the limit on {names}.", "bad")
    if view.designed:
        yield headline(view)
        if view.values["cost.annual"]["value"] < 0:
            yield Text("The annual cost is negative: at these prices, revenue exceeds all costs.")
        yield Text(cost_range(view), "note")
        yield from outline(view)


def on_mean_flow(view: View) -> Iterator[Text]:
    if view.on_mean_flow:
        yield Text(sentence(ON_MEAN_FLOW), "bad")


def headline(view: View) -> Headline:
    goal = {view.goal[1]: heading(view.goal[1])}
    figures = ({} if view.goal[1] in _FIGURES else goal) | _FIGURES
    amounts = ((label, view.amount(view.values.get(path))) for path, label in figures.items())
    return Headline([(label, amount) for label, amount in amounts if amount and amount.number])


def outline(view: View) -> Iterator[Any]:
    """What was chosen, what holds it, its diagram and its main sizes."""
    data = view.data
    if data["choices"]:
        picks = (f"{words(name)}: {words(str(pick))}" for name, pick in data["choices"].items())
        yield Text(f"Chosen among the alternatives: {'; '.join(picks)}.")
    if unused := data["unused"]:
        yield Text(f"Given no flow, and so not built: {listed(map(words, unused))}.")
    if drivers := _drivers(view):
        yield Text(drivers)
    when = (
        f" Flows, and the settings below, are for {period(view.leading)}." if view.leading else ""
    )
    caption = f"Flow diagram. Streams are numbered as in the stream table.{when}"
    yield Plot("diagram", caption, partial(draw_diagram, view=view))
    yield from _principal(view)


def _verdict(view: View) -> str:
    limits = {(c["owner"], c["name"]) for c in view.details["criteria"] if c["kind"] == "limit"}
    standard = view.details["scope"]["standard"] if "scope" in view.details else None
    met = f"the rules checked of {standard}" if standard else "the design criteria"
    if limits:
        met = f"{'the limit' if len(limits) == 1 else f'all {len(limits)} limits'} and {met}"
    if count := len(view.details["conditions"]):
        met += f" in {counted(count, 'operating condition')}"
    proved = view.details["solver"]["proved"] == "global"
    how = "possible, to within a proven gap" if proved else "that the search found"
    goal = f"{view.goal[0]} {view.goal_words}"
    count = len(view.data["warnings"])
    caution = f" Read it with its {counted(count, 'warning')}." if count else ""
    return f"The plant set out below meets {met}, with the {goal} {how}.{caution}"


def _conflicts(view: View) -> Iterator[Any]:
    conflicts = view.data["conflicts"]
    nearest = " What follows is the nearest design, which must not be built as it stands."
    yield Text(f"No design meets the limits.{nearest if view.designed else ''}", "bad")
    if not conflicts:
        yield Text(sentence(view.data["reason"]))
        return
    rows = []
    for each in conflicts:
        bound, reached = view.amounts([each["bound"], each["reachable"]], 4)
        where = (Code(each["path"]), period(each["condition"]))
        rows.append([each["name"], *where, SENSES[each["sense"]], bound, reached])
    yield Table("What cannot be met", ["Requirement", "Path", "In", "", "Needs", "Reaches"], rows)
    if held := conflicts[0]["held_by"]:
        ends = dict.fromkeys(f"{each['path']} ({view.amount(each['bound'])})" for each in held)
        yield Text(f"It is held there by {listed(ends)}.")
    if remedies := dict.fromkeys(each["mend"] for each in conflicts if each.get("mend")):
        yield Text(f"The plant solves if you {listed(remedies)}.")


def _principal(view: View) -> Iterator[Facts]:
    for unit in view.details["units"]:
        if facts := [(heading(each.name), each.amount) for each in view.headlines(unit)]:
            yield Facts(view.unit_title(unit), facts)


def _drivers(view: View) -> str:
    def named(each: BindingRequirement) -> str:
        when = f", in {period(each['condition'])}" if each["condition"] else ""
        bound = f"{SENSES[each['sense']]}\N{NO-BREAK SPACE}{view.amount(each['bound'])}"
        return f"{lowered(prose(each['name']))} {bound} ({words(each['owner'])}{when})"

    most = "; ".join(map(named, view.held[:_MOST_NAMED]))
    return f"The {view.goal_words} is held most by: {most}." if most else ""


def warnings(view: View) -> Iterator[Any]:
    found = view.data["warnings"]
    yield Bullets([sentence(text) for text in found]) if found else Text("There are none.")


def proof(view: View) -> Iterator[Any]:
    solver, data = view.details["solver"], view.data
    rows: list[Any] = [
        ["Program", f"plantopt {view.details['version']}"],
        ["Solver", f"{solver['name']}, {counted(solver['solves'], 'solve')}"],
        ["Objective", f"The {view.goal[0]} {view.goal_words}"],
        ["Status", data["status"]],
        ["What was proved", _proved(view)],
    ]
    if "method" in (search := data["search"]) and search["alternatives"] > 1:
        rows.append(["Alternatives", sentence(searched(search))])
    if data["balances"]:
        gap = number_text(max(1e-15, *data["balances"].values()), 1)
        text = f"Added up from the streams, apart from the solver, they close to {gap} of the load."
        rows.append(["Mass balances", text])
    if view.designed:
        criteria = view.details["criteria"]
        broken = sum(each["margin"] < BROKEN for each in criteria)
        outcome = f"{broken} broken" if broken else "all hold"
        rows.append(["Limits and criteria", f"{len(criteria)} checked after the solve; {outcome}."])
    yield Table("", ["", ""], rows)


def _proved(view: View) -> str:
    status, certificate = view.data["status"], view.data["certificate"]
    found = {
        "optimal": "A local optimum: no small change improves it, as was checked apart from the "
        "solver.",
        "infeasible": "The search found no design within the limits.",
        "failed": "The search proved nothing.",
    }[status]
    if not certificate:
        other = "a better design" if status == "optimal" else "one"
        return f"{found} No global bound was sought, so {other} may exist."
    if bound := view.amount(certificate["bound"], 5):
        side = "above" if view.goal[0] == "most" else "below"
        found += f" SCIP proved that no design has its {view.goal_words} {side} {bound}"
        if certificate["gap"] is not None:
            # Rounded up, so that it never claims more than was proved.
            found += f", a gap of {math.ceil(1e4 * certificate['gap']) / 100:g} %"
    elif certificate["status"] == "closed":
        found += " SCIP proved that none exists"
    else:
        found += " SCIP gave no global bound"
    return found + ("." if certificate["status"] == "closed" else f" ({certificate['status']}).")
