"""Which units the free splits should leave dry. A dry unit is absent, and costs nothing.

No descent finds this by itself: a unit's fixed cost, least flow and limits all hold until its
flow is exactly zero, and then all vanish at once.
"""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Iterator

from ...errors import InputError
from ...flowsheet.graph import Flowsheet
from ...flowsheet.superstructure import drained
from ..nlp.solution import Solution
from .context import Context
from .descent import Tick
from .local import NEAR, TRICKLE, Guess, LocalSearch, values_of
from .outcome import TIE, Outcome, simplest

MOST_LAYOUTS = 40
PROBES = 3
"""Scattered starts in the first look at a layout."""
MOST_DIAGNOSED = 6


def smaller(flowsheet: Flowsheet, but: frozenset[str] = frozenset()) -> Iterator[Flowsheet]:
    """The layouts that are left when one more unit is drained."""
    ports = [link.source for link in flowsheet.links]
    if len(set(ports)) < len(ports):
        names = (
            name for name in flowsheet.units if flowsheet.units[name].inlets and name not in but
        )
        yield from filter(None, (drained(flowsheet, name) for name in names))


class Layouts:
    """The search of one alternative, with all of its units and with some of them dry."""

    def __init__(self, flowsheet: Flowsheet, context: Context, tick: Tick) -> None:
        self.tick = tick
        self.flowsheet = flowsheet
        self.context = context
        for name in self.flowsheet.units:
            if name in flowsheet.units and all(
                flowsheet.is_dry(name, k) for k in flowsheet.periods
            ):
                flowsheet = drained(flowsheet, name) or flowsheet
        self.whole = LocalSearch(context.programs.problem(flowsheet), context, tick)
        self.searches = [self.whole]
        self.complete = True
        self._seen = {frozenset(flowsheet.units)}

    def so_far(self) -> Outcome | None:
        found = [each.outcome("optimal", each.best) for each in self.searches if each.best]
        return self._named(simplest(found)) if found else None

    def run(self, cutoff: float = math.inf, explain: bool = True) -> Outcome:
        """The arguments are those of a `LocalSearch`."""
        if not any(smaller(self.whole.problem.flowsheet)):
            return self._named(self.whole.run(cutoff, explain))
        whole = None if self.whole.probe(starts=PROBES) else self.whole.run(cutoff, explain)
        self._explore()
        outcomes = self._finish(cutoff)
        outcomes += [whole] if whole and whole.status == "optimal" else []
        if not outcomes:
            outcomes = [whole or self.whole.run(cutoff, explain)]
            outcomes += (search.run(cutoff, explain) for search in self.searches[1:MOST_DIAGNOSED])
            # A unit that is all but dry defeats the solver, where its absence does not.
            outcomes = [each for each in outcomes if each.status != "failed"] or outcomes[:1]
        return self._named(self._without_dry_units(simplest(outcomes)))

    def works(self) -> bool:
        """Whether there is any design, which is far sooner known than the best."""
        return self.whole.plainly_works() or self.run(explain=False).status == "optimal"

    def _open(self, flowsheet: Flowsheet) -> LocalSearch | None:
        self._seen.add(frozenset(flowsheet.units))
        try:
            self.searches.append(
                LocalSearch(self.context.programs.problem(flowsheet), self.context, self.tick)
            )
        except InputError:
            # A unit objects to its new feed, or a constraint divides by what is gone.
            return None
        return self.searches[-1]

    def _explore(self) -> None:
        """Drain one unit after another, from the best layouts first."""
        order = itertools.count()
        queue: list[tuple[float, bool, int, Flowsheet, Guess | None]] = []

        def offer(search: LocalSearch) -> None:
            found, parent = search.relaxed, search.problem.flowsheet
            dry = _dry(found) if found else set()
            # The absence of an optional unit is an alternative of its own.
            for flowsheet in smaller(parent, frozenset(parent.picks) - dry):
                free = set(parent.units) - set(flowsheet.units) <= dry
                guess = values_of(found) if found and free else None
                cost = found.objective if found else math.inf
                heapq.heappush(queue, (cost, not free, next(order), flowsheet, guess))

        offer(self.whole)
        while queue:
            *_, flowsheet, guess = heapq.heappop(queue)
            if frozenset(flowsheet.units) in self._seen:
                continue
            if len(self.searches) >= MOST_LAYOUTS:
                self.complete = False
                return
            search = self._open(flowsheet)
            # With fewer units a plant that cannot work seldom can, unless none has yet.
            if search and (search.probe(guess, PROBES) or not self._working()):
                offer(search)

    def _working(self) -> list[tuple[Solution, LocalSearch]]:
        found = [(search.relaxed, search) for search in self.searches if search.relaxed]
        return sorted(found, key=lambda each: each[0].objective)

    def _finish(self, cutoff: float) -> list[Outcome]:
        outcomes: list[Outcome] = []
        for first, search in self._working():
            if outcomes and first.objective > cutoff + NEAR * first.scaling.objective:
                break
            if outcome := search.finish(cutoff + TIE * abs(cutoff)):
                outcomes.append(outcome)
                if outcome.status == "optimal" and outcome.solution:
                    cutoff = min(cutoff, outcome.solution.objective)
        return outcomes

    def _without_dry_units(self, outcome: Outcome) -> Outcome:
        """A design that still sends some unit nothing is solved again without it."""
        while outcome.status == "optimal" and (design := outcome.solution):
            flowsheet = design.problem.flowsheet
            less = next(smaller(flowsheet, frozenset(flowsheet.units) - _dry(design)), None)
            search = less and self._open(less)
            again = search and search.probe(values_of(design)) and search.finish()
            if not again or simplest([outcome, again]) is outcome:
                break
            outcome = again
        return outcome

    def _named(self, outcome: Outcome) -> Outcome:
        built = outcome.problem.flowsheet.units
        outcome.unused = tuple(name for name in self.flowsheet.units if name not in built)
        outcome.solves = sum(search.solves for search in self.searches)
        if not self.complete:
            outcome.notes.append(
                f"the splits can leave units out in more than {MOST_LAYOUTS} ways, and only the "
                "most promising were tried; a cheaper layout may exist"
            )
        return outcome


def _dry(point: Solution) -> set[str]:
    """The units that receive no more than a trickle from any other, in any condition."""
    flows = [
        (link, point(stream.flow)) for (link, _), stream in point.problem.model.streams.items()
    ]
    units = point.problem.flowsheet.units
    least = 2 * TRICKLE * max(flow for link, flow in flows if not units[link.source.unit].inlets)
    wet = {k.target.unit for k, flow in flows if flow > least and k.source.unit != k.target.unit}
    return {name for name, kind in units.items() if kind.inlets and name not in wet}
