"""How a unit that is sized by textbook rules says what it is in a rigorous model."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from .unit import Declared, Unit


class Solved(NamedTuple):
    """One unit of a solved design, in one operating condition. Paths are within the unit."""

    values: Mapping[str, float]
    """Its inputs, results and working steps, in SI."""
    given: Collection[str]
    built: Collection[str]
    """Which of the values are inputs or sizes."""
    options: Mapping[str, Any]
    greatest: Mapping[str, float]
    """Each value in the condition, or short peak, in which it is highest."""
    feed: Mapping[str, float]
    """The loads that it receives, by component."""
    in_time: bool
    """Whether it is to be simulated, as against checked at rest."""


class Piece(NamedTuple):
    """A unit of the rigorous model."""

    kind: type[Unit]
    numbers: Mapping[str, float | tuple[float | None, float | None]] = {}
    """By path within it, in SI: a value, or the two ends of a range."""
    options: Mapping[str, Any] = {}


class Regulator(NamedTuple):
    """What sets a flow between pieces in time. Each sense is a sum of results of the pieces."""

    kind: type[Declared]
    numbers: Mapping[str, float]
    senses: Mapping[str, Sequence[str]]


class Pipe(NamedTuple):
    """From a piece or `piece.outlet`, to a piece, with its share of that outlet at rest."""

    source: str
    target: str
    share: float
    regulator: Regulator | None = None


class Rebuild(NamedTuple):
    """Pieces that stand in for a unit. The first takes its inflow."""

    model: str
    pieces: Mapping[str, Piece]
    pipes: Sequence[Pipe]
    outlets: Mapping[str, str]
    """The piece whose main outlet stands for each of the unit's."""
    compared: Mapping[str, Sequence[str]]
    """Results of the unit, each with the pieces' results that add up to its counterpart."""
    feeds: Mapping[str, Mapping[str, float]] = {}
    """Loads that are dosed into a piece, by component."""
    other_power: float = 0.0
    """What its equipment draws that no piece stands for."""


Rebuilder = Callable[[Solved], Rebuild]
