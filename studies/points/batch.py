"""A study's points as rows: solved afresh where the answer may change, and followed in between.

The outermost points of a batch are solved exactly as `solve` would. If every alternative in the
running keeps to one local optimum there, each is followed through the points between, and
must arrive at those same answers. If not, the batch is halved and each half is treated alike.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...cases.variations.ranges import setting_key
from ...errors import InputError
from ...flowsheet.quantities.quantity import conversion
from ...flowsheet.superstructure import Picks
from ...optimize.alternatives.search import AlternativeSearch
from ...optimize.nlp.problem import Problem
from ...optimize.nlp.solution import Solution
from ...optimize.search.context import Context
from ...optimize.search.continuation import Continuation
from ...optimize.search.outcome import Outcome, simplest
from ...optimize.solvers.ipopt import InProcess
from .rows import PointRow
from .study import Study, Values

CLOSE = 0.05
"""An alternative that comes within this share of the best is followed beside it."""
FAR = 0.25
"""One that is this much worse than another, all round some points, is not solved at them."""
SAME = 2e-7
"""Two answers agree if their objectives are within this share."""

Rows = Iterator[tuple[int, PointRow]]
Track = dict[int, Solution]


class Batch(NamedTuple):
    """Points by their numbers. At most `reach` in a row are followed, and not solved afresh."""

    values: Mapping[int, Values]
    reach: float


class _Fresh(NamedTuple):
    best: Outcome
    search: AlternativeSearch


def solve_batch(study: Study, batch: Batch, context: Context) -> Rows:
    numbers = list(batch.values)
    for at, row in _BatchSolver(study, list(batch.values.values()), context, batch.reach).rows():
        yield numbers[at], row


class _BatchSolver:
    def __init__(
        self,
        study: Study,
        points: Sequence[Values],
        context: Context,
        reach: float,
    ) -> None:
        self.study = study
        self.points = points
        self.context = context
        self.reach = reach
        self.fresh: dict[int, _Fresh | None] = {}
        """Each point that is settled, with its search if it was solved afresh."""
        first = points[0]
        self.paths = [path for path in first if any(p.get(path) != first[path] for p in points)]

    def rows(self) -> Rows:
        """Each point's row, by its place in the batch, as soon as it is settled."""
        numbers = all(isinstance(p.get(path), float) for p in self.points for path in self.paths)
        alike = all(point.keys() == self.points[0].keys() for point in self.points)
        built_in = isinstance(self.context.solver, InProcess)
        if numbers and alike and self.paths and self.reach and built_in:
            yield from self._settle(list(range(len(self.points))), frozenset())
            return
        for at in range(len(self.points)):
            yield from self._afresh([at], frozenset())
            self.fresh.clear()

    @cached_property
    def _numbers(self) -> np.ndarray:
        return np.array([[point[path] for path in self.paths] for point in self.points])

    def _afresh(self, among: Sequence[int], out: frozenset[Picks]) -> Rows:
        for at in (at for at in among if at not in self.fresh):
            try:
                search = self.study.search(self.points[at], self.context, out)
                if out and search.ranked()[0].status != "optimal":
                    search = self.study.search(self.points[at], self.context)
            except InputError as error:
                self.fresh[at] = None
                yield at, PointRow("invalid", str(error))
            else:
                self.fresh[at] = _Fresh(best := search.best(), search)
                yield at, self.study.row(best)

    def _settle(self, among: list[int], out: frozenset[Picks]) -> Rows:
        """`out` is the alternatives that are the best nowhere among these points."""
        if all(at in self.fresh for at in among):
            return
        width = np.ptp(self._numbers[among], axis=0) / np.ptp(self._numbers, axis=0)
        along = self._numbers[:, np.argmax(width)].tolist()
        among = sorted(among, key=along.__getitem__)
        numbers = self._numbers[among]
        outermost = {0, len(among) - 1, *numbers.argmin(axis=0), *numbers.argmax(axis=0)}
        yield from self._afresh([among[at] for at in sorted(outermost)], out)
        known, near = [at for at in among if at in self.fresh], len(among) - 2 <= self.reach
        if len(known) == len(among):
            return
        out |= self._outclassed(known, near)
        if near and (tracks := self._followed(among, known)):
            ranked = {
                at: sorted((track[at] for track in tracks), key=lambda each: each.objective)
                for at in among
            }
            yield from self._afresh(self._doubtful(ranked), out)
            if all(_same(self._best(at), ranked[at][0]) for at in among if at in self.fresh):
                for at in (at for at in among if at not in self.fresh):
                    yield at, self._row(ranked[at])
                self.fresh |= {at: None for at in among if at not in self.fresh}
                return
        middle = len(among) // 2
        yield from self._afresh([among[middle]], out)
        yield from self._settle(among[: middle + 1], out)
        yield from self._settle(among[middle:], out)

    def _row(self, ranked: Sequence[Solution]) -> PointRow:
        outcomes = [Outcome(each.problem, "optimal", each) for each in ranked]
        return self.study.row(simplest(outcomes))

    def _best(self, at: int) -> Solution | None:
        fresh = self.fresh[at]
        return fresh.best.solution if fresh and fresh.best.status == "optimal" else None

    def _solved(self, at: int) -> list[Picks]:
        fresh = self.fresh[at]
        return [each.picks for each in fresh.search.ranked()] if fresh else []

    def _lag(self, at: int, picks: Picks) -> float:
        """By what share an alternative is at least worse than the best. NaN if it is not known."""
        best, fresh = self._best(at), self.fresh[at]
        verdict = fresh and fresh.search.solved.get(picks)
        if best is None or verdict is None or verdict.status == "failed":
            return math.nan
        if verdict.objective is None:
            return math.inf
        return (verdict.objective - best.objective) / best.scaling.objective

    def _outclassed(self, known: Sequence[int], near: bool) -> set[Picks]:
        """One that cannot work at either end of a long stretch may yet work in the middle."""
        names = {picks for at in known for picks in self._solved(at)}
        lags = {picks: np.array([self._lag(at, picks) for at in known]) for picks in names}
        leaders = [lag for lag in lags.values() if np.all(np.isfinite(lag)) and lag.min() <= 0]
        return {
            picks
            for picks, lag in lags.items()
            if (near or np.any(np.isfinite(lag))) and any(np.all(lag > o + FAR) for o in leaders)
        }

    def _doubtful(self, ranked: Mapping[int, Sequence[Solution]]) -> list[int]:
        """Where a design that was not followed is likeliest to beat those that were."""
        found = []
        if len(self.paths) > 1:
            # Several inputs together may reach a corner that none reaches alone.
            found += [end(ranked, key=lambda at: ranked[at][0].objective) for end in (min, max)]
        if len({id(each[0].problem.program) for each in ranked.values()}) > 1:
            # A third alternative that wins anywhere does so where the other two are level.
            found += [min(ranked, key=lambda at: ranked[at][1].objective - ranked[at][0].objective)]
        return found

    def _followed(self, among: list[int], known: list[int]) -> list[Track] | None:
        """Each alternative in the running, at every point, if those solved afresh vouch for it."""
        if not all(self._best(at) and (f := self.fresh[at]) and not f.best.notes for at in known):
            return None
        running = {k: None for at in known for k in self._solved(at) if self._lag(at, k) <= CLOSE}
        continuations: list[tuple[Continuation, Track]] = []
        for picks in running:
            designs = {at: found for at in known if (found := self._design(at, picks))}
            each = [Continuation(design) for design in designs.values()]
            if len(each) < len(known) or len({continuation.signature for continuation in each}) > 1:
                return None
            continuations.append((each[0], designs))
        tracks = list(
            itertools.takewhile(bool, (self._track(among, *each) for each in continuations))
        )
        return tracks if len(tracks) == len(continuations) else None

    def _design(self, at: int, picks: Picks) -> Solution | None:
        """One alternative's own optimum, even where the search did not need it."""
        fresh = self.fresh[at]
        assert fresh
        solved = fresh.search.solved
        if picks not in solved or solved[picks].status == "beaten":
            solved |= self.study.search(self.points[at], self.context, (), picks).solved
        verdict = solved[picks]
        return fresh.search.outcome(verdict).solution if verdict.status == "optimal" else None

    def _track(self, among: list[int], continuation: Continuation, known: Track) -> Track:
        """One alternative at each point; empty if it was lost."""
        first = continuation.design
        setter = _ParameterSetter(first.problem, self.paths, self.study.units)
        direct = all(
            np.allclose(setter.problem(self._numbers[at]).p, each.problem.p, rtol=1e-11, atol=0)
            for at, each in known.items()
        )
        track = {among[0]: first}
        for at in among[1:]:
            try:
                problem = setter.problem(self._numbers[at]) if direct else self._read(at, first)
            except InputError:
                return {}
            last = continuation.follow(problem, self.context)
            if last is None or not _same(known.get(at, last), last):
                return {}
            track[at] = last
        return track

    def _read(self, at: int, like: Solution) -> Problem:
        superstructure = self.study.case_at(self.points[at]).superstructure
        return self.context.programs.problem(superstructure.flowsheet(like.problem.flowsheet.picks))


def _same(one: Solution | None, other: Solution) -> bool:
    return bool(one and abs(one.objective - other.objective) <= SAME * other.scaling.objective)


class _ParameterSetter:
    """Puts numbers straight into a problem's parameters, which is quicker than reading a case."""

    def __init__(
        self, like: Problem, paths: Sequence[str], units: Mapping[str, str | None]
    ) -> None:
        self.like = like
        keys = [parameter.key for parameter in like.model.parameters]
        self.slots = []
        for path in paths:
            key = setting_key(like.flowsheet, path)
            unit = (units.get(path) or "").replace(like.flowsheet.display.currency, "USD")
            slots = [at for at, each in enumerate(keys) if each == key]
            self.slots.append((slots, *conversion(unit)))

    def problem(self, numbers: np.ndarray) -> Problem:
        p = self.like.p.copy()
        for number, (slots, factor, offset) in zip(numbers, self.slots, strict=True):
            p[slots] = number * factor + offset
        return Problem(self.like.program, self.like.flowsheet, p)
