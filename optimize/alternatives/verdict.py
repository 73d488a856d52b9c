"""What a search keeps of an alternative: plain numbers, and not its compiled program."""

from __future__ import annotations

import copy
from typing import Any, NamedTuple

from ...flowsheet.graph import Flowsheet
from ...flowsheet.superstructure import Picks, drained
from ..diagnosis.elastic import requirements
from ..nlp.cache import ProgramCache
from ..nlp.problem import Bounds, Point
from ..nlp.scaling import Scaling
from ..nlp.solution import Attempt, Solution
from ..search.descent import Descents
from ..search.local import Guess
from ..search.outcome import Ending, Outcome, plainness, rank

_PLAIN = ("status", "reason", "solver", "solves", "notes", "miss", "unused")


class Verdict(NamedTuple):
    picks: Picks
    rank: tuple[int, float]
    plainness: tuple[int, int]
    decisions: Guess
    """Those of its design, for a neighbour to start from."""
    earns: dict[str, bool]
    """Whether each unit has revenue, or a running cost that is a credit, such as its own power."""
    entry: Any
    """What the caller asked to have described."""
    fields: dict[str, Any]
    point: tuple[Bounds, Attempt, Scaling] | None
    broken: list[int]
    holding: list[int]

    @property
    def status(self) -> Ending:
        return self.fields["status"]

    @property
    def objective(self) -> float | None:
        """That of its design or, if it was beaten, one that its design could not better."""
        return self.rank[1] if self.status in ("optimal", "beaten") else None

    @staticmethod
    def of(picks: Picks, outcome: Outcome, whole: Descents, entry: Any) -> Verdict:
        """`whole` is the search of the alternative with all of its units."""
        program, found = outcome.problem.program, outcome.solution
        start, costs = Point(whole.problem, whole.start), whole.problem.model.running
        earners = {c.owner for c in costs if c.kind == "revenue" or not start(c.cost) >= 0}
        values = zip(program.variables, found.x.tolist(), strict=True) if found else ()
        every = program.derived(requirements) if outcome.broken else []
        return Verdict(
            picks,
            rank(outcome),
            plainness(outcome),
            {each.term.path: value for each, value in values if each.term.role == "decision"},
            {name: name in earners for name in whole.problem.flowsheet.units},
            entry,
            {name: getattr(outcome, name) for name in _PLAIN},
            found and (found.bounds, found.attempt, found.scaling),
            [every.index(each) for each in outcome.broken],
            [every.index(each) for each in outcome.holding if every],
        )

    def outcome(self, flowsheet: Flowsheet, programs: ProgramCache) -> Outcome:
        """The outcome again, from the alternative's flowsheet."""
        unused = self.fields["unused"]
        for name in unused * len(unused):
            flowsheet = (name in flowsheet.units and drained(flowsheet, name)) or flowsheet
        problem = programs.problem(flowsheet)
        every = problem.program.derived(requirements) if self.broken else []
        return Outcome(
            problem,
            solution=self.point and Solution(problem, *self.point),
            broken=[every[at] for at in self.broken],
            holding=[every[at] for at in self.holding],
            **copy.deepcopy(self.fields),
        )
