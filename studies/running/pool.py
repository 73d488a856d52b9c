"""Pieces of work, shared out among processes."""

from __future__ import annotations

import itertools
import multiprocessing
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from functools import partial
from typing import Any

from ...errors import InputError, Place
from ...optimize.alternatives.jobs import Spread, in_turn
from ...optimize.search.context import Context
from ...optimize.search.descent import Tick
from .backends import Cluster, Cores, processes
from .shipping import Packer, Work, has_own

LOAD_PER_PROCESS = 50
"""So many units, each in one condition, take longer to solve than a process takes to start."""
_POLL_SECONDS = 0.2


class Pool:
    """`solver` is the name of the context's solver, for other processes to find their own.

    With `jobs` of None it decides for itself whether other processes would pay.
    """

    def __init__(
        self, context: Context, solver: str | None, jobs: int | None, scheduler: Any
    ) -> None:
        if jobs is not None and (isinstance(jobs, bool) or not isinstance(jobs, int) or jobs < 0):
            raise InputError("give a number of processes, or 0 for one a core", Place("--jobs"))
        if scheduler is not None and jobs not in (None, 1):
            raise InputError("its workers do the solving; leave --jobs out", Place("--scheduler"))
        self.context, self.progress, self.solver = context, context.progress, solver
        self.jobs, self.scheduler = jobs, scheduler
        self.backend: Cores | Cluster | None = None

    def close(self) -> None:
        if self.backend:
            self.backend.close()

    def start(self, count: int, may_fork: bool = False) -> Cores | Cluster:
        """The cluster, or else so many processes."""
        if self.backend is None:
            if self.scheduler is None:
                self.backend = Cores(count, self.context.programs.keep, may_fork)
            else:
                self.backend = Cluster(self.scheduler)
            if not self.backend.workers:
                self.progress.note("the scheduler has no workers yet; waiting for one to join")
        return self.backend

    def packer(self, work: Work) -> Packer:
        return Packer(work, self.context, self.solver, remote=self.scheduler is not None)

    def elsewhere(
        self, packer: Packer, pieces: Iterable[Any], tick: Tick = lambda: None
    ) -> Iterator[tuple[Any, Any]]:
        """Each piece with its answer, in any order, or with the error of a worker that died on it.

        Only a few are out at once, so that memory stays level.
        """
        backend, pieces = self.start(processes(self.jobs or 0)), iter(pieces)
        out: dict[Future[Any], Any] = {}
        try:
            while True:
                room = 2 * max(2, backend.workers) - len(out)
                for piece in itertools.islice(pieces, max(0, room)):
                    out[backend.submit(packer.pack(piece))] = piece
                if not out:
                    return
                done = wait(out, _POLL_SECONDS, FIRST_COMPLETED).done
                backend.check()
                for future in done:
                    try:
                        answer = future.result()
                    except (backend.death, CancelledError) as error:
                        answer = error
                    if isinstance(answer, str):
                        raise InputError(answer, backend.flag)
                    yield out.pop(future), answer
                tick()
                self.progress.check()
        finally:
            for future in out:
                future.cancel()

    def spread(self, work: Work, pieces: int, load: int) -> Spread:
        """For work of about so many pieces, and a `load` in all."""
        own, most = has_own(work.case), 1 if self.jobs == 1 else pieces
        if self.scheduler is not None:
            self.start(0)
            return partial(self._spread, self.packer(work))
        if self.jobs is None:
            # A user's units may not travel, and a worker has no cores to spare.
            alone = own or multiprocessing.parent_process()
            most = 1 if alone else min(pieces, load // LOAD_PER_PROCESS)
        if most < 2 or (count := min(most, processes(self.jobs or 0))) < 2:
            return in_turn
        try:
            self.start(count, may_fork=not own)
        except (OSError, NotImplementedError):
            # Some sandboxes allow no other processes.
            if self.jobs is None:
                return in_turn
            raise
        return partial(self._spread, self.packer(work))

    def _spread(
        self, packer: Packer, pieces: Sequence[Any], here: Callable[[Any, Tick], Any], tick: Tick
    ) -> Iterator[tuple[int, Any]]:
        """This process does a piece that comes alone, or that a worker has lost or given back."""
        left = {id(piece): at for at, piece in enumerate(pieces)}
        if len(pieces) > 1 or self.scheduler is not None:
            for piece, answer in self.elsewhere(packer, pieces, tick):
                if answer is not None and not isinstance(answer, Exception):
                    yield left.pop(id(piece)), answer
        yield from ((at, here(pieces[at], tick)) for at in left.values())
