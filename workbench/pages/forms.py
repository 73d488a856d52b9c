"""Forms, made from declarations: a new unit needs no code here."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from ...cases.design.merging import UNLESS_STATED
from ...cases.document import Node, from_python
from ...cases.reading.fields import FieldReader, read_option
from ...cases.records.link import KEY
from ...errors import InputError, Place
from ...flowsheet.contract.fields import Amount, Decision, Input, Number, Option, Size
from ...flowsheet.contract.listing import Listed, listing
from ...flowsheet.contract.ranges import Bounded
from ...flowsheet.contract.unit import Declared
from ...flowsheet.quantities.display import Display, figure
from ...flowsheet.quantities.quantity import from_si, split
from ...report.content.words import heading, listed, prose, words
from ...report.text.declarations import row_of
from ..bench import Bench
from ..editing.entries import by_path, is_range, mapping, plain, spelled

_FIELD = Place("")
_DEGREES = {"degC": 10.0, "°C": 10.0, "degF": 18.0, "°F": 18.0, "K": 10.0}
"""How far a temperature slides each way. Anything else slides by half of itself."""


class Slider(NamedTuple):
    low: float
    high: float
    step: float
    value: float
    unit: str


class Form:
    """The fields of a unit, a stream or a section, whose entry in the case is `given`."""

    def __init__(self, bench: Bench, kind: type[Declared], path: str, given: Any) -> None:
        drawing = bench.drawing
        self.bench, self.path, self.given = bench, path, by_path(given)
        self.summary = prose(kind.summary())
        self.display = Display(drawing.system, drawing.money.currency)
        self.reader = FieldReader(drawing.contaminants, drawing.money, ())
        fields = listing(kind, self.given, drawing.contaminants, drawing.library.own_parts)
        self.missing = set(drawing.missing())
        self.rows = [Row(self, each) for each in fields]

    @cached_property
    def first(self) -> list[Row]:
        """The main fields and whatever the case sets, as declared, but any records first."""
        rows = (row for row in self.rows if row.main or row.is_given or row.error)
        return sorted(rows, key=lambda row: row.name != KEY)

    @property
    def rest(self) -> list[Row]:
        first, wanted = set(self.first), self.bench.find.lower().split()
        rows = (row for row in self.rows if row not in first)
        return [row for row in rows if all(w in row.searched for w in wanted)]

    @cached_property
    def elsewhere(self) -> dict[str, dict[str, Any]]:
        """What each condition and stage sets."""
        data = self.bench.drawing.data
        named = mapping(data.get("conditions")) | mapping(data.get("stages"))
        return {name: by_path(entry) for name, entry in named.items()}


class Row:
    def __init__(self, form: Form, each: Listed) -> None:
        self.form, self.name, self.field, self.main = form, each.name, each.field, each.main
        self.path = f"{form.path}.{self.name}"
        # `aeration: surface` is short for its type.
        short = form.given.get(self.name.removesuffix(".type"))
        self.entry = form.given.get(self.name.lower(), short if isinstance(short, str) else None)
        self.is_given = self.entry is not None

    @property
    def label(self) -> str:
        return heading(self.name.removeprefix("limits."))

    @property
    def searched(self) -> str:
        return f"{self.name} {words(self.name)} {self.field.meaning}".lower()

    @cached_property
    def about(self) -> Any:
        return row_of(self.name, self.field)

    @property
    def role(self) -> str:
        return self.about.role

    @property
    def text(self) -> str:
        return spelled(self.entry) if self.is_given else ""

    @property
    def options(self) -> list[str]:
        among = self.field.among if isinstance(self.field, Option) else ()
        return [str(each).lower() if isinstance(each, bool) else str(each) for each in among]

    @property
    def picked(self) -> str:
        """An option's value as `options` spell it."""
        with suppress(InputError):
            if isinstance(self.field, Option) and self.is_given:
                return self.options[list(self.field.among).index(self._option())]
        return self.text

    def _option(self) -> Any:
        assert isinstance(self.field, Option)
        return read_option(self.field, Node(self.entry, _FIELD))

    @cached_property
    def error(self) -> str:
        """Each field is checked by itself, since a solve stops at the first fault."""
        fault = self.form.bench.fault
        if fault and fault.path == self.path:
            return fault.message
        try:
            if self.entry == "":
                return "give a value, or make it free"
            if self.is_given and isinstance(self.field, Number):
                self.form.reader.setting(self.field, from_python(self.entry, _FIELD))
            elif self.is_given and self.options:
                self._option()
        except InputError as error:
            return error.message
        return ""

    @property
    def needed(self) -> bool:
        return (self.form.path, self.name) in self.form.missing

    @property
    def is_free(self) -> bool:
        return is_range(self.entry) or not (self.is_given or isinstance(self.field, Input))

    @property
    def ends(self) -> Mapping[str, str] | None:
        """Those that the case gives, if it is free between two ends."""
        ends = {key.lower(): spelled(each) for key, each in mapping(self.entry).items()}
        return ends if self.is_free and "one_of" not in ends else None

    @cached_property
    def unit(self) -> str:
        """That in which it is typed, or else this system's."""
        for text in mapping(self.entry).values() or [self.entry]:
            with suppress(InputError):
                if not self.error and (unit := split(str(text))[1]):
                    return unit
        if self.error and (before := self.form.bench.before.get(f"{self.path} unit")):
            return before
        own = self.field.unit if isinstance(self.field, Number) else ""
        return self.form.display.name(self.form.display.unit_for(own))

    @cached_property
    def solved(self) -> tuple[float, str] | None:
        result = self.form.bench.result
        quantity = result["values"].get(self.path) if result else None
        if not (
            result and quantity and result["details"]["currency"] == self.form.display.currency
        ):
            return None
        return self.form.display.convert(quantity["value"], quantity["unit"], quantity["value"])

    def shown(self, amount: Amount | None) -> str:
        """A declared amount, in this system's units. A price is declared in dollars."""
        if amount is None or not isinstance(self.field, Number):
            return ""
        if self.form.display.system == "SI" or "USD" in self.field.unit:
            return str(amount)
        return self.form.display.si_text(self.field.si(amount), self.field.unit)

    @property
    def default(self) -> str:
        if self.form.bench.drawing.is_brief and self.path in UNLESS_STATED:
            return UNLESS_STATED[self.path]
        if isinstance(self.field, Option):
            default = self.field.default
            return str(default).lower() if isinstance(default, bool) else str(default)
        return self.shown(self.field.default) if isinstance(self.field, Input) else ""

    @property
    def in_use(self) -> str:
        """What holds when the field is blank: a standard or records may replace the default."""
        if self.solved and self.form.bench.is_current and not self.is_given:
            return f"{figure(self.solved[0], 4)} {self.solved[1]}".strip()
        return self.default

    @property
    def source(self) -> str:
        result = self.form.bench.result
        about = result["details"]["about"].get(self.path) if result and not self.is_given else None
        return prose((about or {}).get("source") or self.about.source)

    @property
    def overridden(self) -> str:
        changes = self.form.elsewhere.items()
        return listed(words(name) for name, own in changes if self.path.lower() in own)

    @property
    def can_switch(self) -> bool:
        return isinstance(self.field, Number) and not isinstance(self.field, Bounded)

    @property
    def switched(self) -> str:
        """Its entry in the other state: fixed where it now stands, or free about there."""
        bench = self.form.bench
        was = bench.before.get(self.path)
        was_free = was and was.startswith("{")
        if was is not None and (
            was_free if not self.is_free else not was_free and isinstance(self.field, Input)
        ):
            return was
        if not self.is_free:
            if not isinstance(self.field, Input):
                return "{}" if bench.scenario else ""
            if not (bar := self.slider) or any(map(math.isfinite, self.field.default_range())):
                return "{}"
            return spelled(
                {"min": f"{bar.low:.12g} {bar.unit}", "max": f"{bar.high:.12g} {bar.unit}"}
            )
        if self.solved:
            number, unit = self.solved
            # A size that is rounded down might no longer do.
            grown = number * (1 + 5e-4) if isinstance(self.field, Size) else number
            return f"{plain(round(number) if getattr(self.field, 'integer', 0) else grown)} {unit}"
        start = self.field.start if isinstance(self.field, Decision) else None
        return "" if isinstance(self.field, Input) else self.shown(start) or '""'

    @cached_property
    def slider(self) -> Slider | None:
        field = self.field
        if not isinstance(field, Number) or self.is_free or self.error:
            return None
        try:
            number, unit = split(self.text or self.in_use)
        except InputError:
            return None
        if not (reach := _DEGREES.get(unit, abs(number) / 2)):
            return None
        step = 1.0 if field.integer else 10.0 ** (math.floor(math.log10(reach * 2)) - 2)
        reach = max(reach, 2.0) if field.integer else reach
        low, high = number - reach, number + reach
        with suppress(InputError):
            least, most = (from_si(end, unit) for end in field.possible())
            low, high = max(low, least, step if field.positive else -math.inf), min(high, most)
        ends = (step * math.ceil(low / step - 1e-9), step * math.floor(high / step + 1e-9))
        low, high, step = (float(plain(each, 9)) for each in (*ends, step))
        return Slider(low, high, step, number, unit)
