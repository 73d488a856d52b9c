"""What a unit can say while the model is built, both in `design` and in `operate`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ..contract.fields import Amount, Number
from ..contract.unit import Declared, Uses, fields_of
from ..graph import Port
from ..maths import Expr, is_zero
from ..sections import SECTIONS, Economics, Site
from .binding import Binding
from .model import Chart, Model, Note, Variable


class Scope:
    """What `design` and `operate` have in common."""

    _operating = False

    def __init__(
        self,
        model: Model,
        prefix: str,
        kind: type[Declared],
        condition: str | None = None,
        use: Uses[Any] | None = None,
    ) -> None:
        fields = fields_of(kind, model.flowsheet.contaminants, use)
        self._model = model
        self._binding = Binding(model, prefix, fields, condition, self._operating)
        self._builder = self._binding.builder
        self._where = (self._binding.owner, condition)
        self._use = use
        self._parts: dict[str, Any] = {}
        self.subject: Any = kind(self)
        """The unit, part or section whose fields this scope binds."""

    def read(self, name: str) -> Expr:
        use = self._binding.fields[name]
        if not isinstance(use, Uses):
            return self._binding.read(name)
        if name not in self._parts:
            kind = use.picked(
                self._model.flowsheet.own_parts, self._binding.option(f"{name}.type", None)
            )
            self._parts[name] = self._inner(self._binding.path(name), kind, use)
        return self._parts[name].subject

    def _inner(self, prefix: str, kind: type[Declared], use: Uses[Any] | None = None) -> Any:
        return type(self)(self._model, prefix, kind, self._binding.condition, use)

    def assign(self, name: str, expression: Expr) -> None:
        self._binding.assign(name, expression)

    def given(self, name: str) -> bool:
        return self._binding.given(name)

    def stated(self, name: str) -> bool:
        """Whether the case itself gives a number, as against its standard."""
        return self._binding.stated(name)

    @property
    def path(self) -> str:
        return self._binding.prefix

    def _section(self, name: str) -> Any:
        if name not in self._parts:
            self._parts[name] = self._inner(name, SECTIONS[name])
        return self._parts[name].subject

    @property
    def site(self) -> Site:
        return self._section("site")

    @property
    def economics(self) -> Economics:
        return self._section("economics")

    @property
    def to_standard(self) -> bool:
        """Whether the plant is designed to a standard, and so priced tank by tank."""
        return self._model.flowsheet.standard is not None

    @property
    def whole_plant(self) -> bool:
        """Whether the whole plant is priced, and not only its units."""
        return self._model.flowsheet.prices_whole_plant

    @property
    def in_time(self) -> bool:
        """Whether the plant is built and being simulated, as against designed at steady state."""
        return self._model.flowsheet.controls is not None

    def limited(self, *names: str) -> bool:
        """Whether any discharge has a limit on one of these, such as `chlorine`."""
        return self._model.flowsheet.limits(*names)

    @property
    def contaminants(self) -> tuple[str, ...]:
        """The substances that the case declares."""
        return self._model.flowsheet.contaminants

    def carried(self, name: str) -> bool:
        """Whether any stream built so far carries a component, contaminant or measure."""
        return not all(is_zero(stream.load(name)) for stream in self._model.streams.values())

    def connected(self, port: str) -> bool:
        """Whether any stream reaches or leaves one of the unit's optional ports."""
        flowsheet, end = self._model.flowsheet, Port(self._binding.owner, port)
        return bool(flowsheet.leaving(end) or flowsheet.entering(end))

    def dollars(self, price: str) -> Expr:
        """A published price, such as "0.53 USD/kg", in the case's currency."""
        return self._binding.dollars(price)

    def default(self, name: str, expression: Expr, source: str = "") -> None:
        """Let an input follow from others, unless the case gives it. Call it before reading it."""
        self._binding.default(name, expression, source)

    def compute(self, name: str, expression: Expr) -> None:
        """Like `default`, for a value that moves with the design: unless given, it is a result."""
        if not self.given(name):
            self._binding.assign(name, expression)

    def take(self, name: str, worked_out: Callable[[], Expr]) -> None:
        """Assign an output, unless the case has typed a figure for it, such as a vendor's."""
        self._binding.take(name, worked_out)

    def typed(self, name: str) -> bool:
        """Whether the case gives a field one value, as against a range or nothing."""
        return self._binding.typed(name)

    def let(self, name: str, expression: Expr, unit: str, meaning: str, source: str = "") -> Expr:
        """A working step. It shows on calculation sheets, but has no path."""
        about = Number(unit, meaning, source=source)
        return self._builder.named(self._binding.path(name), expression, about, "step")

    def unknown(
        self,
        name: str,
        unit: str,
        meaning: str,
        start: Expr = None,
        within: tuple[Amount | None, Amount | None] | None = None,
    ) -> Expr:
        """A working variable for an `equation` to settle: zero or more, unless `within`."""
        about = Number(unit, meaning, within=within)
        node = self._builder.variable(self._binding.path(name), about, "step").term.node
        if start is not None:
            self.start(node, start)
        return node

    def start(self, quantity: Expr, estimate: Expr) -> None:
        """A first estimate of a size, decision or unknown, from the flows and inputs.

        It is not needed for a quantity that stands alone in a relation (`volume >= ...`). It may
        depend on the quantity itself, since starts are repeated until they settle.
        """
        if variable := self._variable(quantity):
            variable.starts.append(estimate)

    def steady(
        self,
        name: str,
        content: Expr,
        gains: Expr,
        losses: Expr,
        alive: Expr = None,
        holdup: Expr = None,
    ) -> None:
        """The balance that settles an `unknown` content of a tank or layer: `gains == losses`.

        Both are positive, and the losses vanish with the content. The start follows it from its
        first estimate to rest, and keeps a population above `alive` if the free decisions can.
        In time, what is out of balance accumulates in its `holdup`, such as a volume.
        """
        variable = self._model.variables[id(content)]
        if self.in_time and holdup is not None:
            variable.seed, variable.rate = variable.starts[0], (gains - losses) / holdup
            return
        self.equation(name, gains == losses)
        variable.seed, variable.steady, variable.alive = variable.starts[0], True, alive
        variable.starts[:] = [content * gains / losses]

    def _variable(self, quantity: Expr) -> Variable | None:
        return self._model.variables.get(id(quantity))

    def equation(self, name: str, relation: Expr, source: str = "") -> None:
        """A law of nature, a definition or the edge of what is physical. No design breaks it."""
        self._builder.relate(name, relation, "equation", source)

    def require(self, name: str, relation: Expr, source: str = "", unit: str | None = None) -> None:
        """A design criterion. A fixed design that breaks it is worked out, and the breach shown."""
        self._builder.relate(name, relation, "criterion", source, unit)

    def rule(self, name: str, relation: Expr, source: str) -> None:
        """A criterion that a regulation sets, which the table of compliance lists."""
        self._builder.relate(name, relation, "rule", source)

    def duty(self, name: str, relation: Expr) -> None:
        """A capacity that must cover its load. It nearly always binds, so summaries skip it."""
        self._builder.relate(name, relation, "duty")

    def limit(self, name: str, relation: Expr, reported: Expr = None) -> None:
        """A permit limit: the first thing to be named when no design exists.

        `reported` is the result to show for it, where the relation holds a stand-in for that.
        """
        self._builder.relate(name, relation, "limit")
        if reported is not None:
            self._model.relations[-1].reported = reported

    def warn(self, when: Expr, text: str, *shown: Expr) -> None:
        """Warn if `when` is true of the design. Each `{}` in the text takes a named quantity."""
        if not self._binding.period.short:
            self._model.warnings.append(Note(when, text, self._with_units(shown), *self._where))

    def refuse(self, name: str, when: Expr, text: str, *shown: Expr) -> None:
        """Reject the input `name` if `when` is true of the inputs. Say why, and give the remedy."""
        path = self._binding.setting(name) or self._binding.path(name)
        self._model.refusals.append(Note(when, text, self._with_units(shown), *self._where, path))

    def _with_units(self, shown: Sequence[Expr]) -> list[tuple[Expr, str]]:
        return [(node, self.unit_of(node)) for node in shown]

    def unit_of(self, quantity: Expr) -> str:
        """The unit in which a named quantity or a constant is shown."""
        return self._model.unit_of(quantity) or getattr(quantity, "unit", "")

    def chart(
        self,
        title: str,
        x_axis: tuple[str, str],
        y_axis: tuple[str, str],
        x: Sequence[Expr],
        lines: Mapping[str, Sequence[Expr]],
    ) -> None:
        """Lines for a report to plot, such as a batch profile. Each axis is (label, unit)."""
        self._model.charts.append(Chart(*self._where, title, x_axis, y_axis, x, lines))
