"""The sections that hold the design against its limits and criteria, and price them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from ...schema.result import Criterion, KineticCheck
from ..content.blocks import Amount, Cell, Cite, Mark, Plot, Table, Text, head_once
from ..content.view import BROKEN, View, cleared, part_of, period, titled
from ..content.words import SENSES, heading, listed, prose, words
from ..plots import design as charts

_AT_LIMIT = 1e-5
_MOST_BARS = 14
_STEP = 0.1
_WARMER = 2.0
_MOST_BINDING = 25


def closest_of(criteria: Sequence[Criterion]) -> list[Criterion]:
    """Each requirement once, in the condition that comes closest to it."""
    closest: dict[Any, Criterion] = {}
    for each in criteria:
        key = (each["owner"], each["name"], each["sense"], _part(each))
        if key not in closest or each["margin"] < closest[key]["margin"] - _AT_LIMIT:
            closest[key] = each
    return list(closest.values())


def _part(criterion: Criterion) -> str:
    """Its path within its unit, whatever the condition."""
    return criterion["path"].partition(f"{criterion['owner']}.")[2]


def standing(criterion: Criterion) -> Mark:
    if criterion["kind"] == "usual":
        return Mark("outside", "note") if criterion["margin"] < BROKEN else Mark("inside", "good")
    if criterion["margin"] < BROKEN:
        return Mark("broken", "bad")
    at_limit = criterion["sense"] != "=" and criterion["margin"] < _AT_LIMIT
    if at_limit:
        return Mark("sets the size") if criterion["kind"] == "duty" else Mark("at limit", "note")
    return Mark("met", "good")


def margin(criterion: Criterion) -> Amount | None:
    """The room left, as a share of the bound; none where the bound is zero or must be met."""
    value, bound = (cleared(q, 1e-5)["value"] for q in (criterion["value"], criterion["bound"]))
    if criterion["sense"] == "=" or not bound:
        return None
    room = (bound - value if criterion["sense"] == "<=" else value - bound) / abs(bound)
    percent = 100 * room if abs(criterion["margin"]) >= _AT_LIMIT else 0.0
    return (
        None if criterion["bound"]["unit"] == "degC" or percent > 1e4 else Amount(percent, "%", 2)
    )


def _against(view: View, title: str, criteria: Sequence[Criterion], bound: str) -> Table:
    rows: list[Sequence[Cell] | str] = []
    order = [*view.details["units"], *(each["owner"] for each in criteria)]
    for each in sorted(closest_of(criteria), key=lambda each: order.index(each["owner"])):
        head_once(rows, view.unit_title(each["owner"]))
        value, limit = view.amounts([each["value"], each["bound"]])
        sides = (value, SENSES[each["sense"]], limit, margin(each), standing(each))
        name = titled(part_of(f"{each['owner']}.{_part(each)}"), each["name"])
        rows.append([name, period(each["condition"]), *sides, Cite(each["source"])])
    note = "Each is shown in the condition that comes closest to it." if view.leading else ""
    return Table(title, ["", "In", "Design", "", bound, "Margin", "", "Source"], rows, note)


def effluent(view: View) -> Iterator[Any]:
    limits = [each for each in view.details["criteria"] if each["kind"] == "limit"]
    yield _against(view, "", limits, "Limit") if limits else Text("The case sets no limits.")
    yield kinetic_check(view, view.conditions)


def kinetic_check(view: View, conditions: Sequence[str | None]) -> Table:
    """The design beside its rebuilding in a more rigorous model, if that was asked for."""
    check = view.data.get("kinetic_check") or KineticCheck(models={}, rows=[], warnings=[])
    model, rows = listed(dict.fromkeys(check["models"].values())), []
    for each in (row for row in check["rows"] if row["condition"] in conditions):
        mark, meets = None, each["meets"]
        if meets:
            agree = meets["design"] == meets["rebuilt"]
            mark = Mark("agree", "good") if agree else Mark("disagree", "bad")
        name = f"{heading(each['path'].partition('.')[0])} · {prose(each['name'])}"
        amounts = view.amounts([each["design"], each["rebuilt"], each["limit"]])
        rows.append([name, period(each["condition"]), *amounts, mark])
    note = f"The check rebuilds {listed(map(words, check['models']))} in {model}, with the same "
    note += "sizes and flows. The two agree if both meet the limit, or both break it."
    return Table(
        "Kinetic check", ["Quantity", "In", "Design", model, "Limit", "Verdict"], rows, note
    )


def criteria(view: View) -> Iterator[Any]:
    every = view.details["criteria"]
    rules = [each for each in every if each["kind"] not in ("limit", "duty", "rule")]
    duties = [
        each for each in every if each["kind"] == "duty" and each["condition"] not in view.stages
    ]
    yield _against(view, "", rules, "Criterion") if rules else Text("No unit has a criterion.")
    yield _against(view, "Capacities against their duties", duties, "Duty")
    yield _against(view, "Where the methods hold", view.details.get("usual", []), "Usual range")


def binding(view: View) -> Iterator[Any]:
    held, goal = view.held, view.values[view.goal[1]]
    rows = [
        [
            f"{heading(each['owner'])} · {prose(each['name'])}",
            period(each["condition"]),
            SENSES[each["sense"]],
            view.amount(each["bound"]),
            view.slope(each["marginal_cost"], each["bound"]),
            view.difference(each["saving"]["value"], goal["unit"], goal["value"]),
        ]
        for each in held[:_MOST_BINDING]
    ]
    if rows:
        yield Text(
            f"These requirements hold the {view.goal_words} where it is. The marginal figure is "
            "its change per unit rise in the bound, with the whole design re-optimized; it holds "
            "for small changes only."
        )
    else:
        yield Text(f"No limit or criterion holds the {view.goal_words}.")
    note = f"The workbook has all {len(held)}." if len(held) > len(rows) else ""
    columns = ["Requirement", "In", "", "Bound", "Marginal", "1 % more room gains"]
    yield Table("", columns, rows, note)
    if swings := _swings(view):
        warmer = view.difference(_WARMER, "degC")
        caption = (
            f"Sensitivity of the {view.goal_words} to a change of {_STEP:.0%} in each input, or "
            f"{warmer} in a temperature, to first order. Exponents are left out, and of inputs "
            "with the same effect only one is shown."
        ).replace("%", " %")
        unit = view.difference(1.0, goal["unit"], goal["value"]).unit
        label = f"Change in {view.goal_words}"
        yield Plot(
            "sensitivity", caption, partial(charts.tornado, swings=swings, label=label, unit=unit)
        )


def _swings(view: View) -> dict[str, float]:
    """What a step up in each input does to the goal, largest first."""
    goal, about, exponents = view.values[view.goal[1]], view.details["about"], _in_powers(view)
    found: dict[str, tuple[str, float]] = {}
    slopes = view.data["sensitivities"]
    for path in sorted(slopes, key=lambda path: about.get(path, {}).get("origin") != "given"):
        quantity = view.values.get(path)
        if quantity and slopes[path]["value"] and not path.endswith(exponents):
            step = _WARMER if quantity["unit"] == "degC" else _STEP * abs(quantity["value"])
            swing = view.difference(step * slopes[path]["value"], goal["unit"], goal["value"])
            found.setdefault(f"{swing.number:.5g}", (path, swing.number))
    ranked = sorted(found.values(), key=lambda each: -abs(each[1]))[:_MOST_BARS]
    return {path: swing for path, swing in ranked if abs(swing) > 1e-3 * abs(ranked[0][1])}


def _in_powers(view: View) -> tuple[str, ...]:
    """Inputs that are an exponent, or raised to a varying one: 10 % of these is a great step."""
    if not (calculations := view.details.get("calculations")):
        return ()
    nodes: Any = [node if isinstance(node, list) else ["number"] for node in calculations["nodes"]]
    powers = (node[1:] for node in nodes if node[0] == "power" and nodes[node[2]][0] != "number")
    leaves = (nodes[at] for power in powers for at in power)
    return tuple({calculations["symbols"][n[1]]["name"] for n in leaves if n[0] == "symbol"})
