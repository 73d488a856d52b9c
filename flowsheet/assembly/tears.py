"""Variables that stand for the recycles into an inlet, which are not built when it needs them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..contract.fields import Number
from ..graph import Link, Port
from ..maths import Expr
from ..model.builder import ModelBuilder
from ..model.model import Model
from ..stream import Stream, mix

# A recycle starts as this share of the influent, so that no inlet is dry on the first pass.
_SEED = 0.01


class Makeup(NamedTuple):
    """What some recycles carry, and whether their temperature can differ from the influent's."""

    loads: tuple[str, ...]
    own_temperature: bool


Makeups = dict[Port, Makeup]


class Tear:
    """All the recycles into one inlet share one set of variables, for their sum. Everything round
    the loop depends on each variable, so the cost of derivatives goes with their number."""

    def __init__(
        self,
        model: Model,
        condition: str | None,
        links: Sequence[Link],
        known: Sequence[Stream],
        feeds: Sequence[Stream],
        makeups: Makeups,
    ) -> None:
        """`known` is what else enters there, and `feeds` are the plant's influents."""
        self.links, self._known, self._makeups = links, known, makeups
        self._builder = ModelBuilder(model, "streams", condition)
        self._inlet = inlet = links[0].target
        self._path = links[0].path if len(links) == 1 else f"streams.{inlet.unit}.{inlet.name}"
        feed = mix(feeds)
        self._makeup = makeups.setdefault(inlet, Makeup(tuple(feed.loads), False))
        # Loads are unbounded: one that ends at zero would sit on its bound with nothing to move.
        self._sum = Stream(
            self._unknown("flow", "m3/d", _SEED * feed.flow, "0 m3/d"),
            {n: self._unknown(n, "kg/d", _SEED * feed.load(n)) for n in self._makeup.loads},
            feeds[0].temperature,
        )
        self.mixed = mix([*known, self._sum])
        if self._makeup.own_temperature:
            # That of the whole inlet, since recycles that carry no water have none between them.
            warmth = self._unknown("temperature", "degC", self._sum.temperature, "-10 degC")
            self.mixed = replace(self.mixed, temperature=warmth)

    def _unknown(self, name: str, unit: str, seed: Expr, least: str | None = None) -> Expr:
        about = Number(unit, f"Recycled {name.replace('_', ' ')}", within=(least, None))
        variable = self._builder.variable(f"{self._path}.recycled.{name}", about, "step")
        variable.seed, variable.tear = seed, True
        return variable.term.node

    def close(self, recycles: Sequence[Stream]) -> bool:
        """Equate the variables with the recycles as built. False if those carry more."""
        actual, allowed = mix(recycles), self._makeups[self._inlet]
        self._makeups[self._inlet] = Makeup(
            tuple(dict.fromkeys((*allowed.loads, *actual.loads))),
            allowed.own_temperature or actual.temperature is not self._sum.temperature,
        )
        if self._makeups[self._inlet] != self._makeup:
            return False
        self._equate("flow", self._sum.flow, actual.flow)
        if self._makeup.own_temperature:
            warmth = mix([*self._known, *recycles]).temperature
            self._equate("temperature", self.mixed.temperature, warmth)
        for name, load in self._sum.loads.items():
            self._equate(name.replace("_", " "), load, actual.loads.get(name, 0.0))
        return True

    def _equate(self, name: str, stand_in: Expr, value: Expr) -> None:
        self._builder.model.variables[id(stand_in)].starts[:] = [value]
        self._builder.compare(f"{self._path} recycles its {name}", "equation", stand_in, "=", value)
