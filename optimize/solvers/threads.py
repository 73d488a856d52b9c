"""One solve uses one core. On matrices this small, the threads of a BLAS only spin and wait."""

from __future__ import annotations

import functools
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import threadpoolctl

from ..nlp.program import ca


class _CasadisBlas(threadpoolctl.OpenBLASController):
    filename_prefixes: Any = ("libcasadi-tp-openblas",)


@functools.cache
def _libraries() -> Any:
    threadpoolctl.register(_CasadisBlas)
    ca.has_nlpsol("ipopt")  # This loads it, and its BLAS.
    return threadpoolctl.ThreadpoolController().select(user_api="blas")


class _Limit:
    """It is the whole process's, so the first solve to begin sets it and the last lifts it."""

    def __init__(self) -> None:
        self._turn, self._solves = threading.Lock(), 0
        self._set: Any = None

    @contextmanager
    def __call__(self) -> Iterator[None]:
        with self._turn:
            self._set = self._set if self._solves else _libraries().limit(limits=1)
            self._solves += 1
        try:
            yield
        finally:
            with self._turn:
                self._solves -= 1
                if not self._solves:
                    self._set.restore_original_limits()


one_core = _Limit()
