"""`solve` and `compare`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, closing, contextmanager
from os import PathLike
from typing import Any, Literal, TypeVar

from ..errors import InputError
from ..optimize.nlp.cache import ProgramCache
from ..optimize.results.result import completion, make_result
from ..optimize.search.context import Context, pick_solver
from ..optimize.solvers.threads import one_core
from ..progress import Progress
from ..report.comparison import Comparison
from ..report.result import Result
from ..report.text.progress import TerminalProgress
from ..studies.alternatives import shared_search
from ..studies.compare import run_compare
from ..studies.running.pool import Pool
from .case import Scenarios, Source, tree_of

P = TypeVar("P", bound=Pool)
_KEPT_FOR_ONE_SEARCH = 4


@contextmanager
def lent(
    kind: type[P],
    solver: str | PathLike[str] | None,
    progress: bool | Progress,
    programs: ProgramCache,
    jobs: int | None,
    scheduler: Any,
) -> Iterator[P]:
    """What the caller has lent, and the processes to work with."""
    if not isinstance(progress, Progress):
        progress = TerminalProgress() if progress else Progress()
    name = str(solver) if solver else None
    with programs.borrowed(progress), one_core():
        try:
            context = Context(programs, pick_solver(name), progress)
            with closing(kind(context, name, jobs, scheduler)) as pool:
                yield pool
        finally:
            progress.finish()


def pool_for(
    solver: str | PathLike[str] | None,
    progress: bool | Progress,
    cache: ProgramCache | None,
    jobs: int | None,
    scheduler: Any,
) -> AbstractContextManager[Pool]:
    """A caller's cache can only keep what is solved in this process."""
    programs = ProgramCache(_KEPT_FOR_ONE_SEARCH) if cache is None else cache
    jobs = 1 if jobs is None and cache is not None else jobs
    return lent(Pool, solver, progress, programs, jobs, scheduler)


def solve(
    case: Source,
    *,
    scenario: Scenarios = None,
    set: Mapping[str, Any] | None = None,
    solver: str | PathLike[str] | None = None,
    certify: bool = False,
    time_limit: float | None = None,
    budget: int | None = None,
    progress: bool | Progress = False,
    check_kinetics: bool = False,
    verify: bool = False,
    cache: ProgramCache | None = None,
    jobs: int | None = None,
    scheduler: Any = None,
) -> Result:
    """Find a case's least-cost design. Look at the result's `status` before using its numbers.

    `solver` is "idaes" or the path of an AMPL solver; without it Ipopt runs in this process.
    `certify` has SCIP bound every design of the case, for at most `time_limit` seconds.
    `budget` is the most alternatives to solve. `progress` is a `Progress` of your own, or True to
    report on standard error. Cancelling it, or Ctrl-C, gives the best design so far.
    `check_kinetics` rebuilds the design's textbook reactors as kinetic tanks, and sets the two
    effluents side by side. `verify` simulates the design, and tightens its margins until it passes.
    `cache` keeps compiled plants for the next call. `jobs` is the number
    of processes that share the alternatives, or 0 for one a core; without it, as many as would pay.
    `scheduler` is the address of a Dask scheduler, or a client, whose workers solve them instead.
    """
    if time_limit is not None and not (certify and 0 < time_limit < 1e9):
        remedy = "give a number of seconds above zero" if certify else "ask for --certify as well"
        raise InputError(
            f"this is the time that a certificate may take; {remedy}", path="time limit"
        )
    if certify and verify:
        remedy = "verify first, and certify the case that it gives"
        raise InputError(
            f"a certificate is of one case, which this changes; {remedy}", path="verify"
        )
    tree, check, proof = tree_of(case, scenario).with_values(set).checked(), None, None
    with pool_for(solver, progress, cache, jobs, scheduler) as pool:
        context, search = pool.context, shared_search(tree, pool, budget)
        with search.interruptible():
            search.find_best()
        outcome = search.best()
        if certify:
            from ..optimize.certify.certifier import Certifier

            outcome = Certifier(search, outcome, time_limit).run()
        stopped = search.interrupted or context.progress.cancelled
        if verify and outcome.status == "optimal" and not stopped:
            from ..studies.simulation.verify import Verifier

            tree, outcome, proof = Verifier(tree, outcome, context).run()
        if check_kinetics and not stopped:
            from ..optimize.kinetics.check import kinetic_check

            check = kinetic_check(outcome, context)
        data = make_result(outcome, tree, context, check)
        if proof:
            data["verification"] = proof
        return Result(data, tree.files, completion(data, outcome))


def compare(
    case: Source,
    *,
    by: Literal["choices", "scenarios"] | None = None,
    baseline: str | None = None,
    scenario: Scenarios = None,
    set: Mapping[str, Any] | None = None,
    solver: str | PathLike[str] | None = None,
    budget: int | None = None,
    progress: bool | Progress = False,
    cache: ProgramCache | None = None,
    jobs: int | None = None,
    scheduler: Any = None,
) -> Comparison:
    """Rank a case's alternatives, each at its own optimum, cheapest first.

    `by` is "choices" or "scenarios"; without it, scenarios are ranked if no choice is open.
    `baseline` names the one that savings and payback are counted against. The rest are as in
    `solve`.
    """
    with pool_for(solver, progress, cache, jobs, scheduler) as pool:
        return run_compare(tree_of(case, scenario), set, pool, by, baseline, budget)
