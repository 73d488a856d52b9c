"""The processes that solve pieces of work: this machine's cores, or a Dask cluster."""

from __future__ import annotations

import functools
import gc
import multiprocessing
import os
import signal
from concurrent.futures import BrokenExecutor, Future
from typing import Any

from ...errors import InputError, Place
from ...optimize.nlp.cache import ProgramCache
from ...process import ONE_THREAD, collect_seldom
from .shipping import cluster_task, solve_parcel

_THREADS = "/proc/self/task"


class Cores:
    """Processes of its own. Unlike the standard pool, loky's works from an unguarded script."""

    flag = Place("--jobs")
    death = BrokenExecutor

    def __init__(self, workers: int, keep: int, may_fork: bool) -> None:
        """Each keeps its last `keep` programs. A fork needs no time for imports."""
        self.workers, self._keep, self._may_fork = workers, keep, may_fork
        self._pool = self._start()
        # The processes start with their first task, and can do their imports before there is work.
        self._pool.submit(int)

    def _start(self) -> Any:
        from loky import ProcessPoolExecutor

        if self._may_fork and _has_one_thread():
            fork = multiprocessing.get_context("fork")
            return ProcessPoolExecutor(self.workers, context=fork, initializer=_begin)
        return ProcessPoolExecutor(self.workers, initializer=_begin, env=ONE_THREAD)

    def submit(self, parcel: bytes) -> Future[Any]:
        try:
            return self._pool.submit(_solve_here, parcel, self._keep)
        except BrokenExecutor:
            self.close()
            self._pool = self._start()
            return self._pool.submit(_solve_here, parcel, self._keep)

    def check(self) -> None:
        """A pool that breaks says so through its futures."""

    def close(self) -> None:
        self._pool.shutdown(kill_workers=True)


def processes(jobs: int) -> int:
    """How many `--jobs` stands for on this machine."""
    from loky import cpu_count

    return min(jobs or cpu_count(), 2 * cpu_count())


def _has_one_thread() -> bool:
    """Only then is it safe to fork, and only Linux tells."""
    return os.path.isdir(_THREADS) and len(os.listdir(_THREADS)) == 1


def _begin() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_seldom()
    gc.freeze()


# These processes end with the work, so each can keep its programs from piece to piece.
_kept_programs = functools.cache(ProgramCache)


def _solve_here(parcel: bytes, keep: int) -> Any:
    return solve_parcel(parcel, _kept_programs(keep))


class Cluster:
    flag = Place("--scheduler")

    def __init__(self, scheduler: Any) -> None:
        """`scheduler` is an address, or a client that the user made."""
        try:
            from distributed import Client, KilledWorker
        except ImportError as error:
            remedy = 'run pip install "plantopt[dask]"'
            raise InputError(f"this needs Dask ({error}); {remedy}", self.flag) from None
        self.death = KilledWorker
        self._borrowed = isinstance(scheduler, Client)
        try:
            self._client: Any = (
                scheduler if self._borrowed else Client(str(scheduler), set_as_default=False)
            )
        except (OSError, ValueError) as error:
            raise InputError(
                f"no scheduler answers at {scheduler} ({error}); give the address that `dask "
                "scheduler` prints, such as tcp://10.0.0.5:8786",
                self.flag,
            ) from None
        self._executor = self._client.get_executor(pure=False)
        self._task = cluster_task()

    @property
    def workers(self) -> int:
        self.check()
        try:
            return len(self._client.nthreads())
        except OSError:
            raise self._lost() from None

    def submit(self, parcel: bytes) -> Future[Any]:
        self.check()
        return self._executor.submit(self._task, parcel)

    def check(self) -> None:
        if self._client.status != "running":
            raise self._lost()

    def _lost(self) -> InputError:
        return InputError(
            "the scheduler has stopped answering; start it, and run this again", self.flag
        )

    def close(self) -> None:
        if not self._borrowed:
            self._client.close()
