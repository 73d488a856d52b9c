"""Compiled programs, kept so that a what-if needs no new one."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Hashable, Iterator
from contextlib import contextmanager

from ...flowsheet.assembly.build import build
from ...flowsheet.assembly.running import build_running
from ...flowsheet.graph import Flowsheet
from ...progress import Progress
from .cuts import add_cuts
from .problem import Problem
from .program import Program


def _compiled(flowsheet: Flowsheet) -> Program:
    if flowsheet.controls is not None:
        return Program(build_running(flowsheet))
    add_cuts(model := build(flowsheet))
    return Program(model)


class ProgramCache:
    """The last `keep` plants that were compiled. Pass one as `cache=`, and a case that differs
    from an earlier one only in its numbers is solved without being built again."""

    def __init__(self, keep: int = 64) -> None:
        self.keep = keep
        self._programs: OrderedDict[Hashable, Program] = OrderedDict()
        self._turn = threading.RLock()

    def __len__(self) -> int:
        return len(self._programs)

    @contextmanager
    def borrowed(self, progress: Progress) -> Iterator[ProgramCache]:
        """A program has one set of buffers, so the threads that share a cache take turns."""
        while not self._turn.acquire(timeout=0.1):
            progress.check()
        try:
            yield self
        finally:
            self._turn.release()

    def problem(self, flowsheet: Flowsheet) -> Problem:
        program = self._programs.pop(flowsheet.structure, None) or _compiled(flowsheet)
        self._programs[flowsheet.structure] = program
        if len(self._programs) > self.keep:
            self._programs.popitem(last=False)
        return Problem(program, flowsheet)
