"""A study's points, in batches, solved in this process or by others."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Sequence
from contextlib import suppress

from ...errors import InputError
from ...optimize.search.context import Context
from ..points.batch import Batch, Rows, solve_batch
from ..points.rows import PointRow
from ..points.study import Study, Values
from .meter import Meter
from .pool import Pool

LARGEST_BATCH = 200
STRETCHES = 6
"""A line is solved afresh at the ends of at least this many stretches."""


def batches_for(count: int) -> int:
    """Each batch begins with full searches, so few are made. Their number does not depend on who
    solves them, so nor does any digit of the answer."""
    return min(max(2, count // 8), 8)


def divided(count: int, least: int) -> list[range]:
    """`count` points in at least so many batches, as far as they go."""
    batches = max(min(count, least), math.ceil(count / LARGEST_BATCH), 1)
    edges = [count * at // batches for at in range(batches + 1)]
    return [range(*pair) for pair in itertools.pairwise(edges) if count]


class _Points(Study):
    """A study as `Work`, whose pieces are batches."""

    def read_records(self, piece: Batch) -> None:
        for values in piece.values.values():
            # A number cannot change which records are read.
            if not all(isinstance(value, float) for value in values.values()):
                with suppress(InputError):
                    self.case_at(values).read_records()

    def solve(self, piece: Batch, context: Context) -> list[tuple[int, PointRow]]:
        return list(solve_batch(self, piece, context))


class Workers(Pool):
    def rows(self, study: Study, batches: Iterable[Batch]) -> Rows:
        """Each point's number and row, in any order."""
        if self.scheduler is None and self.jobs == 1:
            for batch in batches:
                yield from solve_batch(study, batch, self.context)
            return
        packer = self.packer(_Points(study.case, study.units, study.show, study.unbuilt))
        lost: list[Batch] = []
        for batch, answer in self.elsewhere(packer, batches):
            if isinstance(answer, Exception):
                lost.append(batch)
            else:
                yield from answer
        # Each batch that was lost is tried again alone, so that it takes no other down with it.
        for batch in lost:
            ((_, answer),) = self.elsewhere(packer, [batch])
            if isinstance(answer, Exception):
                why = str(answer).partition("\n")[0]
                row = PointRow("failed", f"every worker that tried this point died ({why})")
                answer = [(at, row) for at in batch.values]
            yield from answer

    def solve(self, study: Study, points: Sequence[Values], meter: Meter) -> list[PointRow]:
        """A row for each point, in order."""
        count = len(points)
        scattered = count and len(points[0]) > 1
        parts = divided(count, 2 if scattered else batches_for(count))
        reach = math.inf if scattered else count / STRETCHES
        found: dict[int, PointRow] = {}
        for at, row in self.rows(study, (Batch({n: points[n] for n in p}, reach) for p in parts)):
            found[at] = row
            meter.step()
        return [found[at] for at in range(count)]

    def solve_one(self, study: Study, values: Values) -> PointRow:
        """In this process, for a step that the next one depends on."""
        return next(solve_batch(study, Batch({0: values}, 0), self.context))[1]
