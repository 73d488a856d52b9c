"""The contract that every unit process fulfils."""

from __future__ import annotations

import copy
import functools
import inspect
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar, overload

from ..maths import Expr
from .fields import Amount, Field, Input, Option, Output
from .passage import COUNT, Digested, Hygiene, passage_fields
from .ranges import Valid, feed_fields, usual_fields

if TYPE_CHECKING:
    from ..costing.curve import Curve
    from ..model.design import Design
    from ..model.operation import Operation
    from ..model.scope import Scope
    from ..stream import Stream
    from .rebuild import Rebuilder, Solved

MARGINS = "margins"
"""The group under which a discharge is designed to less than its limits."""


class Declared:
    """Something with declared fields, which read as the model's values in one scope."""

    type_name: ClassVar[str] = ""
    """What a case file calls it after `type:`."""
    curves: ClassVar[tuple[Curve, ...]] = ()
    """The cost curves that `design` may use."""
    main_fields: ClassVar[tuple[str, ...]] = ()
    """What a user sets first, beside its required inputs and headline decisions."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope

    @classmethod
    def declare(cls, contaminants: tuple[str, ...]) -> dict[str, Field]:
        """Its fields by name. Extend this to add fields for each substance a case tracks."""
        bases = [base for base in reversed(cls.__mro__) if base is not Unit]
        bases += [Unit] if issubclass(cls, Unit) else []
        names = dict.fromkeys(name for base in bases for name in vars(base))
        found = {name: inspect.getattr_static(cls, name) for name in names}
        return {name: field for name, field in found.items() if isinstance(field, Field)}

    @classmethod
    def summary(cls) -> str:
        return inspect.cleandoc(cls.__doc__ or "").partition("\n\n")[0].replace("\n", " ")

    @classmethod
    def case_name(cls) -> str:
        """Its own `type_name`, or else its class name in lower case: `sand_filter`."""
        spelled = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", cls.__name__).lower()
        return vars(cls).get("type_name") or spelled

    def __getitem__(self, name: str) -> Expr:
        return self._scope.read(name)

    def __setitem__(self, name: str, expression: Expr) -> None:
        self._scope.assign(name, expression)

    def given(self, name: str) -> bool:
        """Whether the case says anything about a field."""
        return self._scope.given(name)

    def has_part(self, name: str) -> bool:
        """Whether a part is built. Override it where an option leaves one out."""
        return True

    @classmethod
    def is_of(cls, names: Iterable[str]) -> bool:
        """Whether it is of one of these kinds, or builds on one."""
        bases = (base for base in cls.__mro__ if issubclass(base, Declared))
        return not {base.case_name() for base in bases}.isdisjoint(names)

    def design(self, design: Design) -> None:
        """State what holds once for all conditions: geometry and capital cost."""


class Unit(Declared):
    """A unit process: a node of the flowsheet."""

    inlets: ClassVar[tuple[str, ...]] = ("inlet",)
    outlets: ClassVar[tuple[str, ...]] = ("outlet",)
    """Ports by name. The first of each is the one that the unit's bare name stands for."""
    optional_ports: ClassVar[tuple[str, ...]] = ()
    """Ports that a case may leave unconnected."""
    is_effluent: ClassVar[bool] = False
    """Whether what it receives goes on to a river, sea or sewer."""
    holds_contents: ClassVar[bool] = False
    """Whether it holds so much that a short peak, or a batch, leaves its contents as they were."""
    shaves_peaks: ClassVar[bool] = False
    """Whether it stores the excess of a short peak."""
    feed_ranges: ClassVar[Mapping[str, Valid]] = {}
    """What its method holds for, at its main inlet. Each is a result: `reactor.feed.tds`."""
    rigorous: ClassVar[Rebuilder | None] = None
    """How the kinetic check and a simulation rebuild it, once solved, in a more rigorous model."""
    dynamic: ClassVar[bool] = False
    """Whether `operate` says how its contents change, when it is asked `in_time`."""
    drawn_by: ClassVar[Mapping[str, str]] = {}
    """The outlets that are pumped, each with the decision that says how much."""
    recycled_to_hold: ClassVar[str] = ""
    """A result that, if the case fixes it, is held in time by the recycle which feeds the unit."""
    safety_factors: ClassVar[Mapping[str, tuple[str, ...]]] = {}
    """The inputs that `verify` may raise, each with the measures of the effluent that it helps."""

    flow: Any = Output("m3/d", "Flow into the unit")
    cost_factor = Input(1, "Multiplies the unit's capital cost and upkeep", "no adjustment")
    existing = Option(False, "Whether it is already built, and so costs upkeep but no capital")

    @classmethod
    def declare(cls, contaminants: tuple[str, ...]) -> dict[str, Field]:
        own = super().declare(contaminants) | feed_fields(cls.feed_ranges)
        return own | passage_fields(bool(cls.inlets), bool(cls.outlets)) | own

    def operate(self, op: Operation) -> None:
        """State the equations, criteria, running costs and outlets of one operating condition."""
        raise NotImplementedError(f"{type(self).__name__} must define operate()")

    def ride_out(self, op: Operation) -> None:
        """The same for a short peak. A unit that holds its contents passes the extra water on."""
        if self.holds_contents:
            op.pass_on()
        else:
            self.operate(op)

    @classmethod
    def as_built(cls, solved: Solved) -> Mapping[str, float]:
        """Inputs that it needs in time, and that follow from its design."""
        return {}

    def look_ahead(self, op: Operation, onward: Stream) -> None:
        """Relate its own results to what leaves the next unit, once a steady state is built."""

    def disinfect(self, op: Operation, arriving: Hygiene) -> Hygiene:
        """What leaves by the main outlet. It is asked only in a case that counts coliforms."""
        count, name = arriving.coliforms, "coliform_removal"
        if self.outlets and self.inlets and (hasattr(type(self), name) or self.given(name)):
            count = op.let("coliforms", count * 10 ** -self[name], COUNT, "Faecal coliforms left")
        return Hygiene(count, 0.0 if self.holds_contents else arriving.chlorine)

    def stabilise(self, op: Operation, arriving: Digested | None) -> Digested | None:
        """How far the solids that leave have been digested; None for raw ones."""
        return arriving


class Part(Declared):
    """Equipment or a group of constants that several units share, such as aeration.

    The unit calls the part's own methods from `operate`; its `design` is called for it.
    """

    @property
    def op(self) -> Operation:
        """The part's view of the condition being operated."""
        scope: Any = self._scope
        return scope


P = TypeVar("P", bound=Part)


class Uses(Field, Generic[P]):
    """A part inside a unit, whose fields sit one level down: `reactor.aeration.alpha`.

    With `default`, the case picks one of the part's subclasses by `type`. Other keywords
    replace the defaults of the part's inputs.
    """

    def __init__(self, part: type[P], meaning: str, default: str = "", **defaults: Amount) -> None:
        self.part = part
        self.meaning = meaning
        self.default = default
        self.defaults = defaults

    @overload
    def __get__(self, block: None, owner: type | None = None) -> Uses[P]: ...
    @overload
    def __get__(self, block: Any, owner: type | None = None) -> P: ...
    def __get__(self, block: Any, owner: type | None = None) -> Any:
        return super().__get__(block, owner)

    def variants(self, own: Iterable[type[Part]] = ()) -> dict[str, type[P]]:
        """The kinds to pick from, by `type`, with those among the user's `own` parts.

        It is empty where there is only one kind.
        """
        kinds = (*filter(is_built_in, descendants(self.part)), *own) if self.default else ()
        named = (kind for kind in kinds if kind.type_name and kind is not self.part)
        return {kind.type_name: kind for kind in named if issubclass(kind, self.part)}

    def picked(self, own: Iterable[type[Part]] = (), name: str | None = None) -> type[P]:
        """The kind of that name, or else the default one."""
        return self.variants(own).get(name or self.default, self.part)


def is_built_in(kind: type) -> bool:
    return kind.__module__.startswith("plantopt.")


def descendants(kind: type[Any]) -> Iterator[Any]:
    for child in kind.__subclasses__():
        yield child
        yield from descendants(child)


def with_parts(
    path: str,
    kind: type[Declared],
    options: Mapping[str, Any],
    own: Iterable[type[Part]],
    use: Uses[Any] | None = None,
) -> Iterator[tuple[str, type[Declared], Uses[Any] | None]]:
    """A unit, and then each of the parts that a case's `options` give it, by path."""
    yield path, kind, use
    for name, field in fields_of(kind, (), use).items():
        if isinstance(field, Uses):
            part = field.picked(own, options.get(f"{path}.{name}.type"))
            yield from with_parts(f"{path}.{name}", part, options, own, field)


@functools.lru_cache(maxsize=1024)
def fields_of(
    kind: type[Declared], contaminants: tuple[str, ...] = (), use: Uses[Any] | None = None
) -> dict[str, Field]:
    """The fields of a unit or part, with the defaults that its user replaced."""
    fields = kind.declare(contaminants)
    for name, default in (use.defaults if use else {}).items():
        if use and use.default and name not in fields:
            continue  # It is a default for another kind of this part.
        field: Any = copy.copy(fields[name])
        field.default, field.source = default, Input(default, "").source
        fields[name] = field
    return fields if "usual" in fields else fields | usual_fields(fields)
