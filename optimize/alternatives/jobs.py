"""The pieces of a search. Each comes out the same in any process, whatever was solved before."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from ...errors import InputError
from ...flowsheet.superstructure import Picks, Superstructure
from ..search.context import Context
from ..search.descent import Tick
from ..search.layouts import Layouts
from ..search.local import Guess
from ..search.outcome import Outcome, rank
from .upstream import Group, SharedParts
from .verdict import Verdict

Describe = Callable[[Outcome, Context | None], Any]
"""What the caller wants of each alternative, while its model is at hand. There is no context to
solve anything more in once the search has been stopped."""


@dataclass
class Bench:
    """Where jobs are done."""

    superstructure: Superstructure
    context: Context
    describe: Describe | None = None
    current: tuple[Picks, Layouts] | None = None

    @cached_property
    def parts(self) -> SharedParts:
        return SharedParts(self.superstructure)

    def so_far(self) -> Verdict | None:
        """The best design of the job that was stopped."""
        outcome = self.current and self.current[1].so_far()
        return self.verdict(outcome, None) if outcome else None

    def verdict(self, outcome: Outcome, context: Context | None) -> Verdict:
        assert self.current
        picks, layouts = self.current
        entry = self.describe and self.describe(outcome, context)
        return Verdict.of(picks, outcome, layouts.whole, entry)


class Solve(NamedTuple):
    """One alternative. The rest are the arguments of its `LocalSearch`."""

    picks: Picks
    cutoff: float
    explain: bool
    neighbour: Guess | None

    def run(self, bench: Bench, tick: Tick) -> Verdict:
        layouts = Layouts(bench.superstructure.plant(self.picks), bench.context, tick)
        layouts.whole.neighbour = self.neighbour
        bench.current = self.picks, layouts
        verdict = bench.verdict(layouts.run(self.cutoff, self.explain), bench.context)
        bench.current = None
        return verdict


class Bound(NamedTuple):
    """The least that any plant of a group can cost."""

    group: Group
    like: Picks
    earners: frozenset[str]
    cutoff: float

    def run(self, bench: Bench, tick: Tick) -> float:
        part = bench.parts.part(self.group, self.like, self.earners)
        if part is None or not part.links:
            return -math.inf
        try:
            outcome = Layouts(part, bench.context, tick).run(self.cutoff, explain=False)
        except InputError:
            return -math.inf
        if outcome.status == "infeasible":
            return math.inf
        # A search that fell short of its own optimum bounds nothing.
        return rank(outcome)[1] if outcome.solution and not outcome.notes else -math.inf


Job = Solve | Bound
Spread = Callable[[Sequence[Any], Callable[[Any, Tick], Any], Tick], Iterator[tuple[int, Any]]]
"""Has some jobs done, here by the function given or elsewhere. Gives each one's place and answer
as it is done, and ticks meanwhile."""


def in_turn(
    jobs: Sequence[Any], here: Callable[[Any, Tick], Any], tick: Tick
) -> Iterator[tuple[int, Any]]:
    return ((at, here(job, tick)) for at, job in enumerate(jobs))
