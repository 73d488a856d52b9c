"""`sweep`, `seek`, `tradeoff` and `risk`.

`jobs` is a number of local processes, and `scheduler` the address of a Dask scheduler or a
client. The arguments that they share with `solve` mean the same.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from os import PathLike
from typing import Any

from ..optimize.nlp.cache import ProgramCache
from ..progress import Progress
from ..report.studies import Risk, Seek, Sweep, Tradeoff
from ..studies.points.study import Varied
from ..studies.risk import run_risk
from ..studies.running.workers import Workers
from ..studies.seek import run_seek
from ..studies.sweep import run_sweep
from ..studies.tradeoff import run_tradeoff
from .case import Scenarios, Source, tree_of
from .solve import lent


def _workers(
    solver: str | PathLike[str] | None,
    progress: bool | Progress,
    cache: ProgramCache | None,
    jobs: int,
    scheduler: Any,
) -> AbstractContextManager[Workers]:
    programs = ProgramCache() if cache is None else cache
    return lent(Workers, solver, progress, programs, jobs, scheduler)


def sweep(
    case: Source,
    vary: Varied = (),
    *,
    points: int | Sequence[int] = 11,
    log: bool = False,
    table: Any = None,
    show: str | Sequence[str] = (),
    out: str | PathLike[str] | None = None,
    scenario: Scenarios = None,
    set: Mapping[str, Any] | None = None,
    solver: str | PathLike[str] | None = None,
    jobs: int = 1,
    scheduler: Any = None,
    progress: bool | Progress = True,
    cache: ProgramCache | None = None,
) -> Sweep:
    """Find the best design at every combination of some inputs' values.

    `vary` gives each path a range, "30 MLD..60 MLD", or a list. A range has `points` values, in
    equal steps or with `log` in equal ratios. `table` is a file or a data frame with a case in
    each row. `show` adds paths to the result. With `out`, a CSV file is written as points finish,
    and the same call resumes an interrupted sweep.
    """
    tree = tree_of(case, scenario).with_values(set).checked()
    with _workers(solver, progress, cache, jobs, scheduler) as workers:
        return run_sweep(tree, workers, vary, points, log, table, show, out)


def seek(
    case: Source,
    vary: Varied,
    *,
    target: str | None = None,
    between: Sequence[str] | None = None,
    points: int = 9,
    show: str | Sequence[str] = (),
    scenario: Scenarios = None,
    set: Mapping[str, Any] | None = None,
    solver: str | PathLike[str] | None = None,
    jobs: int = 1,
    scheduler: Any = None,
    progress: bool | Progress = True,
    cache: ProgramCache | None = None,
) -> Seek:
    """Find the value of one input at which a result reaches a target, or two plants break even.

    `vary` is "PATH=FROM..TO", or a bare path. `target` is "PATH=VALUE"; `between` names two
    alternatives or scenarios. With neither, it finds where the best alternative changes. The range
    is first tried at `points` values, and the design is re-optimized at every one.
    """
    with _workers(solver, progress, cache, jobs, scheduler) as workers:
        return run_seek(tree_of(case, scenario), set, workers, vary, target, between, points, show)


def tradeoff(
    case: Source,
    first: str = "cost.capital",
    second: str = "cost.operating",
    *,
    maximize: str | Sequence[str] = (),
    points: int = 11,
    show: str | Sequence[str] = (),
    scenario: Scenarios = None,
    set: Mapping[str, Any] | None = None,
    solver: str | PathLike[str] | None = None,
    jobs: int = 1,
    scheduler: Any = None,
    progress: bool | Progress = True,
    cache: ProgramCache | None = None,
) -> Tradeoff:
    """Find the designs in which neither of two objectives can improve without the other worsening.

    Each objective is a path, of which less is better unless `maximize` names it. The front has up
    to `points` designs, and that of the case's own objective if it belongs there.
    """
    tree = tree_of(case, scenario).with_values(set).checked()
    with _workers(solver, progress, cache, jobs, scheduler) as workers:
        return run_tradeoff(tree, workers, (first, second), maximize, points, show)


def risk(
    case: Source,
    vary: Varied = (),
    *,
    samples: int = 200,
    seed: int = 0,
    show: str | Sequence[str] = (),
    scenario: Scenarios = None,
    set: Mapping[str, Any] | None = None,
    solver: str | PathLike[str] | None = None,
    jobs: int = 1,
    scheduler: Any = None,
    progress: bool | Progress = True,
    cache: ProgramCache | None = None,
) -> Risk:
    """Sample the case's `uncertainty`, and any ranges in `vary` as uniform distributions.

    Each sample is solved twice: designed afresh, and run with the choices and sizes of the case's
    own best design. The same `seed` gives the same samples.
    """
    tree = tree_of(case, scenario).with_values(set).checked()
    with _workers(solver, progress, cache, jobs, scheduler) as workers:
        return run_risk(tree, workers, vary, samples, seed, show)
