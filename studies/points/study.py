"""What is asked of each point of a study. It is all that a worker needs to be sent."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any

from ...cases.case import CaseTree
from ...cases.variations.ranges import spelled
from ...errors import InputError, Place
from ...flowsheet.graph import Flowsheet
from ...flowsheet.superstructure import Picks, UnworkableError, drained
from ...limits import POINTS
from ...optimize.alternatives.search import AlternativeSearch
from ...optimize.search.context import Context
from ...optimize.search.outcome import Outcome
from .paths import known_term
from .rows import PointRow, row_of

Values = Mapping[str, Any]
Varied = str | Sequence[str] | Mapping[str, Any]


@dataclass(frozen=True)
class Study:
    """A case, the `units` of the numbers that vary, and the paths to `show` beside the usual."""

    case: CaseTree
    units: Mapping[str, str | None] = field(default_factory=dict)
    show: tuple[str, ...] = ()
    unbuilt: tuple[str, ...] = ()
    """Units that the splits may not use."""

    @staticmethod
    def of(case: CaseTree, show: str | Sequence[str]) -> Study:
        """A study whose paths are known to exist."""
        paths = (show,) if isinstance(show, str) else tuple(show)
        for path in paths:
            known_term(case, path, Place("--show"))
        return Study(case, {}, paths)

    def case_at(self, values: Values) -> CaseTree:
        return self.case.with_values({p: spelled(v, self.units.get(p)) for p, v in values.items()})

    def search(
        self,
        values: Values,
        context: Context,
        without: Collection[Picks] = (),
        only: Picks | None = None,
    ) -> AlternativeSearch:
        """The finished search at one point, `without` some alternatives or of `only` one."""
        plants = self.case_at(values).superstructure

        def built(picks: Mapping[str, str]) -> Flowsheet:
            flowsheet = plants.flowsheet(picks)
            if plants.picks_of(flowsheet) in without:
                raise UnworkableError("it is outclassed")
            for name in self.unbuilt:
                flowsheet = (name in flowsheet.units and drained(flowsheet, name)) or flowsheet
            return flowsheet

        left = replace(plants if only is None else plants.settled(only), flowsheet=built)
        search = AlternativeSearch(left, context, heading=None)
        search.find_best()
        return search

    def row(self, outcome: Outcome) -> PointRow:
        return row_of(outcome, self.show, self.case.names)


def check_count(count: Any, least: int, flag: str) -> None:
    if isinstance(count, bool) or not isinstance(count, Integral) or int(count) < least:
        raise InputError(f"give a whole number, at least {least}", Place(flag))
    if int(count) > POINTS:
        message = f"a study has at most {POINTS:,} points, and this has {count:,}; use fewer"
        raise InputError(message, Place(flag))
