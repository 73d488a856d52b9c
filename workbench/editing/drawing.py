"""A case as the canvas sees it: whatever units and streams can be made out, finished or not."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from ...cases.choices import PICK
from ...cases.document import Node, from_python
from ...cases.reading.fields import read_option
from ...cases.reading.reader import type_named
from ...cases.reading.streams import ARROW, read_links
from ...cases.records.link import KEY
from ...errors import InputError, Place
from ...flowsheet.contract.fields import Input, Option
from ...flowsheet.contract.unit import Unit, fields_of
from ...flowsheet.quantities.quantity import Money
from ...units import Library
from .entries import by_path, items, mapping

_NOWHERE = Place("case")


class Step(NamedTuple):
    """A stream, with its ends as a case writes them: a main port goes by its unit's name."""

    start: str
    end: str

    def __str__(self) -> str:
        return f"{self.start} -> {self.end}"

    @property
    def units(self) -> tuple[str, str]:
        return self.start.partition(".")[0], self.end.partition(".")[0]

    @property
    def path(self) -> str:
        return f"streams.{self.start}.{self.end}"


class Drawing:
    def __init__(self, data: Mapping[str, Any]) -> None:
        self.data = data
        self.library = Library.current()
        self.units = {name: mapping(each) for name, each in mapping(data.get("units")).items()}
        self.kinds: dict[str, type[Unit]] = {}
        for name, entry in self.units.items():
            with suppress(InputError):
                self.kinds[name] = type_named(Node(entry.get("type"), _NOWHERE), name, self.library)

    @property
    def is_brief(self) -> bool:
        return bool(self.units) and "streams" not in self.data

    @cached_property
    def money(self) -> Money:
        """Enough to tell a price from what is none, whatever the rate."""
        code = str(by_path(self.data.get("economics")).get("currency", "USD")).upper()
        return Money(code, 1.0) if code != "USD" and code.isalpha() else Money()

    @property
    def system(self) -> str:
        return "US" if str(self.data.get("display")).upper() == "US" else "SI"

    @property
    def contaminants(self) -> tuple[str, ...]:
        return tuple(each for each in items(self.data.get("contaminants")) if isinstance(each, str))

    @property
    def constraints(self) -> dict[str, Any]:
        """Those in a plain list are named by their place in it."""
        entry = self.data.get("constraints")
        return mapping(entry) or {f"c{at}": each for at, each in enumerate(items(entry or None), 1)}

    def ports(self, unit: str, side: str) -> list[str]:
        """Its `inlets` or `outlets`, as the ends of streams."""
        names = getattr(self.kinds.get(unit), side, ())
        return [f"{unit}.{name}" if at else unit for at, name in enumerate(names)]

    def end(self, stop: str, side: str) -> str:
        unit = stop.partition(".")[0]
        return stop if stop in self.ports(unit, side) else unit

    def steps_of(self, chain: Any) -> list[Step]:
        stops = ARROW.split(chain.strip()) if isinstance(chain, str) else []
        return [Step(self.end(a, "outlets"), self.end(b, "inlets")) for a, b in pairwise(stops)]

    @cached_property
    def steps(self) -> list[Step]:
        entries = items(self.data.get("streams"))
        chains = (chain for entry in entries for chain in (mapping(entry) or [entry]))
        found = dict.fromkeys(step for chain in chains for step in self.steps_of(chain))
        return [
            step
            for step in found
            if self.ports(step.units[0], "outlets") and self.ports(step.units[1], "inlets")
        ]

    def step(self, text: str) -> Step | None:
        return next((step for step in self.steps if str(step) == text), None)

    def amounts(self, step: Step) -> dict[str, Any]:
        """What the case says of a stream, by field."""
        entries = (mapping(entry).items() for entry in items(self.data.get("streams")))
        own = [
            {str(step): v} for each in entries for k, v in each if self.steps_of(k)[:1] == [step]
        ]
        with suppress(InputError):
            links = read_links(from_python(own, _NOWHERE).items(), self.kinds, self.money)
            return next((node.plain() for node in links.values() if node), {})
        return {}

    def is_optional(self, unit: str) -> bool:
        with suppress(InputError):
            return read_option(Option(False, ""), Node(self.units[unit].get("optional"), _NOWHERE))
        return False

    @cached_property
    def choices(self) -> dict[str, dict[str, list[Any]]]:
        """Each choice's options, with the units that each builds."""
        found = {}
        for name, entry in mapping(self.data.get("choices")).items():
            if isinstance(entry, list):
                found[name] = {str(unit): [unit] for unit in entry}
            elif isinstance(entry, dict):
                options = ((key, each) for key, each in entry.items() if key != PICK)
                found[name] = {
                    key: items(each.get("build") if isinstance(each, dict) else each)
                    for key, each in options
                }
        return found

    @property
    def has_options(self) -> bool:
        return bool(self.choices) or any(map(self.is_optional, self.units))

    def choice_of(self, unit: str) -> str:
        offers = self.choices.items()
        return next((name for name, each in offers if any(unit in b for b in each.values())), "")

    def pick(self, choice: str) -> str:
        entry = mapping(self.data.get("choices")).get(choice)
        return entry if isinstance(entry, str) else str(mapping(entry).get(PICK, ""))

    def open_ports(self, unit: str, side: str) -> list[str]:
        """Those that need a stream and have none."""
        joined = {step.start if side == "outlets" else step.end for step in self.steps}
        kind = self.kinds.get(unit)
        named = zip(self.ports(unit, side), getattr(kind, side, ()), strict=True)
        return [
            e for e, name in named if kind and e not in joined and name not in kind.optional_ports
        ]

    def missing(self) -> Iterator[tuple[str, str]]:
        """Each unit and required input that has no value."""
        for unit, kind in self.kinds.items():
            given = by_path(self.units[unit])
            for name, field in () if self.has_records(unit) else fields_of(kind).items():
                if isinstance(field, Input) and field.required and name not in given:
                    yield unit, name

    def has_records(self, unit: str) -> bool:
        return any(key.lower().partition(".")[0] == KEY for key in self.units.get(unit, ()))

    def to_do(self) -> Iterator[tuple[str, str]]:
        """What a plant still lacks, each with the unit that it concerns."""
        kinds = self.kinds.values()
        if len(self.kinds) == len(self.units) or self.is_brief:
            if all(kind.inlets for kind in kinds):
                yield "", "Add an influent."
            if all(kind.outlets for kind in kinds):
                yield "", "Add a discharge, for the water to leave by."
        yield from ((unit, f"Give the {name} of {unit}.") for unit, name in self.missing())
        for unit in () if self.is_brief else self.kinds:
            for side, way in (("inlets", "to"), ("outlets", "from")):
                yield from (
                    (unit, f"Lead a stream {way} {e}.") for e in self.open_ports(unit, side)
                )
