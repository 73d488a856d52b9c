"""What came of a problem, and which of several outcomes is the best."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from ...flowsheet.model.model import Relation
from ...schema.result import Certificate, SearchRecord, Status
from ..nlp.problem import Problem
from ..nlp.solution import Solution

Ending = Status | Literal["beaten"]
"""One that is `beaten` cannot improve on a design in hand, and was not finished."""


@dataclass
class Outcome:
    """What came of a problem. A fixed design that breaks a limit still has its `solution`."""

    problem: Problem
    status: Ending
    solution: Solution | None = None
    reason: str = ""
    solver: str = ""
    solves: int = 0
    notes: list[str] = field(default_factory=list)
    """Warnings about the search itself."""
    broken: list[Relation] = field(default_factory=list)
    holding: list[Relation] = field(default_factory=list)
    miss: float = 0.0
    """By how much the broken relations are missed, as a weighted sum of shares."""
    unused: tuple[str, ...] = ()
    """Units that are not built because the splits send them nothing."""
    search: SearchRecord | None = None
    """How the alternatives were searched, and how many were solved."""
    certificate: Certificate | None = None
    """The global bound and the gap to it, if they were asked for."""


TIE = 1e-6


def rank(outcome: Outcome) -> tuple[int, float]:
    """Designs by cost; then failures, which might have been designs; then misses by their size."""
    if outcome.status in ("optimal", "beaten") and outcome.solution:
        return (0 if outcome.status == "optimal" else 1), outcome.solution.objective
    return (2, math.inf) if outcome.status == "failed" else (3, outcome.miss)


def plainness(outcome: Outcome) -> tuple[int, int]:
    """Of two that tie, the one with fewer units goes first, or else one that builds them all."""
    return len(outcome.problem.flowsheet.units), len(outcome.unused)


def plainest(standings: Sequence[tuple[tuple[int, float], tuple[int, int]]]) -> int:
    """Which is the best, given the `rank` and `plainness` of each."""
    order, least = min(own for own, _ in standings)
    tied = (at for at, (own, _) in enumerate(standings) if own <= (order, least + TIE * abs(least)))
    return min(tied, key=lambda at: standings[at][1])


def simplest(outcomes: Sequence[Outcome]) -> Outcome:
    return outcomes[plainest([(rank(each), plainness(each)) for each in outcomes])]
