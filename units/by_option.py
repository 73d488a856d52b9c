"""Inputs whose defaults go by an option of their unit, such as its kind of media."""

from __future__ import annotations

from collections.abc import Mapping

from ..flowsheet import ASSUMED, Constant, Design, Input, Operation


class ByOption(Input):
    """A positive input with one default for each word of the option."""

    def __init__(self, unit: str, meaning: str, source: str = ASSUMED, **defaults: str) -> None:
        listed = ", ".join(f"{value} if {word}" for word, value in defaults.items())
        super().__init__(unit, meaning, f"{source}: {listed}", positive=True)
        self.defaults: Mapping[str, str] = defaults


def take_defaults(scope: Design | Operation, word: str, *names: str) -> None:
    """Call it before those inputs are read, with the word that the case picked."""
    for name in names:
        scope.default(name, Constant(getattr(type(scope.subject), name).defaults[word]))
