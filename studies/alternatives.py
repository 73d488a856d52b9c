"""The search of a case's alternatives, on as many processes as are asked for or as would pay."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..cases.case import CaseTree
from ..errors import InputError
from ..optimize.alternatives.jobs import Bench, Describe, Job
from ..optimize.alternatives.search import AlternativeSearch
from ..optimize.search.context import Context
from ..optimize.search.outcome import Outcome
from .running.pool import Pool


@dataclass(frozen=True)
class _Alternatives:
    """A search as `Work`, whose pieces are its jobs."""

    case: CaseTree
    entry_of: Callable[[CaseTree, Outcome, Context | None], Any] | None

    @property
    def describe(self) -> Describe | None:
        return self.entry_of and partial(self.entry_of, self.case)

    def read_records(self, piece: Job) -> None:
        """The case's own are all that any needs."""

    def solve(self, piece: Job, context: Context) -> Any:
        try:
            return piece.run(Bench(self.case.superstructure, context, self.describe), lambda: None)
        except InputError:
            return None  # It is done again where the error can be raised, with its file and line.


def load_of(case: CaseTree, alternatives: int) -> int:
    """About how many units, each in one condition, so many of the case's alternatives have."""
    first = case.superstructure.flowsheets[0]
    return alternatives * len(first.units) * len(first.periods)


def shared_search(
    case: CaseTree,
    pool: Pool,
    budget: int | None,
    entry_of: Callable[[CaseTree, Outcome, Context | None], Any] | None = None,
) -> AlternativeSearch:
    work = _Alternatives(case, entry_of)
    search = AlternativeSearch(case.superstructure, pool.context, budget, describe=work.describe)
    count = min(search.plants.count, search.budget)
    search.spread = pool.spread(work, count, load_of(case, count))
    return search
