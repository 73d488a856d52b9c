"""Work as it is sent to another process, with all that it needs of this one."""

from __future__ import annotations

import functools
import math
import pickle
import secrets
import threading
import weakref
from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple, Protocol

import cloudpickle
import numpy as np

from ... import __version__
from ...cases.case import CaseTree
from ...errors import InputError
from ...flowsheet.contract.unit import fields_of
from ...optimize.nlp.cache import ProgramCache
from ...optimize.nlp.problem import Point
from ...optimize.search.context import Context, pick_solver
from ...optimize.solvers.threads import one_core
from ...optimize.start.estimates import start_point
from .own_modules import importable, sources_of


class Work(Protocol):
    """A dataclass with what all the pieces of a study or a search have in common."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    @property
    def case(self) -> CaseTree: ...

    def read_records(self, piece: Any) -> None:
        """Read those that a piece needs beyond the case's own, so that they can go with it."""
        ...

    def solve(self, piece: Any, context: Context) -> Any: ...


# Unpickling a user's class again rewrites it, so the threads of one process take turns, and
# those of the process that sent some work are given the work itself.
_turn = threading.Lock()
_sent: weakref.WeakValueDictionary[str, Work] = weakref.WeakValueDictionary()


class _Parcel(NamedTuple):
    token: str
    sources: dict[str, bytes]
    work: bytes
    witness: list[float]
    piece: Any
    solver: str | None


def witness(case: CaseTree, programs: ProgramCache) -> list[float]:
    """What the user's own units work out at the start point. If their code changes, or a name
    that it reads, so will these figures."""
    library, figures = case.library, []
    unseen = set(library.own_units)
    for at, flowsheet in enumerate(case.superstructure.flowsheets if has_own(case) else ()):
        own = unseen & set(flowsheet.units.values())
        if own or (library.own_parts and not at):
            unseen -= own
            problem = programs.problem(flowsheet)
            point, model = Point(problem, start_point(problem)), problem.model
            sides = (side for each in model.relations for side in (each.value, each.bound))
            figures += map(point, (*sides, *(term.node for term in model.terms.values())))
    return [figure if math.isfinite(figure) else 0.0 for figure in figures]


def has_own(case: CaseTree) -> bool:
    return bool(case.library.own_units or case.library.own_parts)


class Packer:
    """The records are read here. For a machine that is `remote`, the user's modules go too."""

    def __init__(self, work: Work, context: Context, solver: str | None, remote: bool) -> None:
        self.work, self.solver, self.token = work, solver, secrets.token_hex()
        _sent[self.token] = work
        work.case.read_records()
        # This builds the user's units, and so has them import whatever they need.
        self.witness = witness(work.case, context.programs)
        self.sources = sources_of(work.case.library) if remote else {}

    def pack(self, piece: Any) -> bytes:
        self.work.read_records(piece)
        try:
            work = cloudpickle.dumps(replace(self.work, case=self.work.case.detached()))
        except (pickle.PicklingError, TypeError) as error:
            raise InputError(
                f"a unit of your own cannot be sent to the workers ({error}); move it from the "
                "script or notebook to a module, or solve without workers"
            ) from None
        parcel = _Parcel(self.token, self.sources, work, self.witness, piece, self.solver)
        return pickle.dumps(parcel)


# Reading a case again takes as long as a small piece of work.
_last_unpacked = functools.lru_cache(maxsize=1)(pickle.loads)


def solve_parcel(packed: bytes, programs: ProgramCache | None = None) -> Any:
    """The piece's answer, or as text why the worker could not begin.

    Without `programs`, nothing of the piece outlasts it.
    """
    parcel: _Parcel = pickle.loads(packed)
    here = _sent.get(parcel.token)
    with _turn, importable({} if here else parcel.sources), one_core():
        try:
            unpack = pickle.loads if programs is None else _last_unpacked
            work: Work = here or unpack(parcel.work)
            programs = ProgramCache() if programs is None else programs
            found = witness(work.case, programs)
            if len(found) != len(parcel.witness) or not np.allclose(
                found, parcel.witness, 1e-6, 1e-12
            ):
                return (
                    "a unit of your own comes out otherwise on a worker, which imports its modules "
                    "afresh; make what your script changes in them an Input"
                )
            return work.solve(parcel.piece, Context(programs, pick_solver(parcel.solver)))
        except (ImportError, OSError, pickle.UnpicklingError) as error:
            return f"a worker lacks what a unit of your own needs ({error}); put that there"
        except InputError as error:
            return f"on a worker, {error.message}"
        finally:
            if parcel.witness:
                fields_of.cache_clear()


def cluster_task() -> Callable[[bytes], Any]:
    """A function that is pickled as its own code, so that a scheduler needs no plantopt, and a
    worker can check its version before it unpickles anything of it."""
    version, module = __version__, __name__

    def solve_piece(parcel: bytes) -> Any:
        from importlib import import_module

        try:
            found = import_module("plantopt").__version__
        except ImportError:
            return f"a worker has no plantopt; install {version} there"
        if found != version:
            return f"a worker has plantopt {found}; install {version} there"
        return import_module(module).solve_parcel(parcel)

    return solve_piece
