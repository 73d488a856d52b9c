"""The design as it stands, with the change from the pinned one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...cases.choices import ABSENT, BUILT
from ...report.content.blocks import Amount, Mark
from ...report.content.view import View, cleared, period
from ...report.content.words import SENSES, heading, lowered, number_text, prose, sentence
from ...report.sections.checks import closest_of, standing
from ...schema.result import ResultData
from ..editing.drawing import Drawing

_FIGURES = {
    "cost.annual": "Annual cost",
    "cost.capital": "Capital",
    "cost.operating": "Operating",
    "plant.energy": "Electricity",
}
_SAME = 5e-4
_MOST_BINDING = 8


class Figure(NamedTuple):
    path: str
    label: str
    amount: Amount
    change: str


class Held(NamedTuple):
    owner: str
    text: str
    marginal: Amount


class Limit(NamedTuple):
    name: str
    value: Amount | None
    bound: str
    mark: Mark


class Choice(NamedTuple):
    name: str
    options: list[str]
    pick: str
    chosen: str


class Summary:
    def __init__(self, result: ResultData, pinned: ResultData | None, system: str) -> None:
        self.data, self.view = result, View(result, system)
        self.pinned = pinned if pinned and pinned["values"] != result["values"] else None

    def _change(self, path: str) -> str:
        if not self.pinned:
            return ""
        now, then = self.view.values[path], self.pinned["values"].get(path)
        if not then or then["unit"] != now["unit"]:
            return "new"
        step, before = now["value"] - then["value"], abs(cleared(then, 1e-4)["value"])
        if abs(step) <= max(_SAME * before, 1e-4):
            return ""
        if before and now["unit"] != "degC":
            text = f"{number_text(100 * step / before, 2)} %"
        else:
            text = str(self.view.difference(step, now["unit"], now["value"]))
        return f"+{text}" if step > 0 else text

    def figures(self) -> Iterator[Figure]:
        goal = self.view.goal[1]
        for path, label in ({goal: heading(goal)} | _FIGURES).items():
            if amount := self.view.amount(self.view.values.get(path)):
                yield Figure(path, label, amount, self._change(path))

    def sizes(self) -> Iterator[tuple[str, list[Figure]]]:
        for unit in self.view.details["units"]:
            facts = ((f"{unit}.{fact.name}", fact) for fact in self.view.headlines(unit))
            if found := [Figure(p, heading(f.name), f.amount, self._change(p)) for p, f in facts]:
                yield unit, found

    def limits(self) -> Iterator[Limit]:
        criteria = self.view.details["criteria"]
        for each in closest_of([each for each in criteria if each["kind"] == "limit"]):
            value, bound = self.view.amounts([each["value"], each["bound"]])
            yield Limit(
                prose(each["name"]), value, f"{SENSES[each['sense']]} {bound}", standing(each)
            )

    def held(self) -> Iterator[Held]:
        for each in self.view.held[:_MOST_BINDING]:
            bound = f"{SENSES[each['sense']]}\N{NO-BREAK SPACE}{self.view.amount(each['bound'])}"
            when = f", in {period(each['condition'])}" if each["condition"] else ""
            marginal = self.view.slope(each["marginal_cost"], each["bound"])
            yield Held(each["owner"], f"{lowered(prose(each['name']))} {bound}{when}", marginal)

    @property
    def remedies(self) -> list[str]:
        return list(dict.fromkeys(each["mend"] for each in self.data["conflicts"] if each["mend"]))

    @property
    def warnings(self) -> list[str]:
        return list(map(sentence, self.data["warnings"]))

    @property
    def interrupted(self) -> bool:
        return self.data["search"].get("method") == "interrupted"

    def choices(self, drawing: Drawing) -> Iterator[Choice]:
        for name, chosen in self.data["choices"].items():
            options = list(drawing.choices.get(name, (BUILT, ABSENT)))
            yield Choice(name, options, drawing.pick(name), chosen)
