"""A unit's fields as a user meets them, in the reference and in forms."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from .fields import Decision, Field, Input, Number, Option
from .ranges import USUAL
from .unit import Declared, Part, Unit, Uses, fields_of

_UNLESS_NAMED = 3
"""A unit that names no `main_fields` has so many of its first inputs as main ones."""


class Listed(NamedTuple):
    """`name` is its path within the unit."""

    name: str
    field: Number | Option
    main: bool


def is_listed(name: str, field: Field) -> bool:
    return not name.startswith(USUAL) and getattr(field, "listed", True)


def listing(
    kind: type[Declared],
    picked: Mapping[str, Any] | None = None,
    contaminants: tuple[str, ...] = (),
    own_parts: tuple[type[Part], ...] = (),
    use: Uses[Any] | None = None,
) -> list[Listed]:
    """Every field, with those of its parts. `picked` gives a part's kind, at `aeration.type`."""

    def flat(kind: type[Declared], use: Uses[Any] | None, at: str) -> Iterator[tuple[str, Any]]:
        for name, field in fields_of(kind, contaminants, use).items():
            if not isinstance(field, Uses):
                yield from [(at + name, field)] if is_listed(name, field) else []
                continue
            if variants := field.variants(own_parts):
                yield f"{at}{name}.type", Option(field.default, field.meaning, tuple(variants))
            word = (picked or {}).get(f"{at}{name}.type") or (picked or {}).get(at + name)
            yield from flat(field.picked(own_parts, str(word)), field, f"{at}{name}.")

    fields = dict(flat(kind, use, ""))
    common = fields_of(Unit)
    inputs = [name for name, f in fields.items() if isinstance(f, Input) and name not in common]
    named = kind.main_fields or [name for name in inputs if "." not in name][:_UNLESS_NAMED]

    def is_main(name: str, field: Field) -> bool:
        chosen = isinstance(field, Decision) and field.headline and "." not in name
        return name in named or chosen or (isinstance(field, Input) and field.required)

    return [Listed(name, field, is_main(name, field)) for name, field in fields.items()]
