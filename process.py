"""Settings for the processes that are plantopt's own: the command line's, and its workers'."""

from __future__ import annotations

import gc

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


def collect_seldom() -> None:
    """Imports and models make many objects and little garbage. Looking for it as often as Python
    does takes a sixth of a short command."""
    gc.set_threshold(200_000)
