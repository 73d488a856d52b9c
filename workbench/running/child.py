"""The other end of a `Worker`: jobs come pickled on standard input, and answers go back."""

from __future__ import annotations

import importlib
import os
import pickle
import queue
import signal
import sys
import threading
import time
import traceback
from contextlib import suppress
from typing import Any, BinaryIO

from ...errors import InputError
from ...process import collect_seldom
from ...progress import Cancelled, Progress, Update

_SECONDS_BETWEEN_UPDATES = 0.25


class _Reporting(Progress):
    def __init__(self, pipe: BinaryIO) -> None:
        self._pipe, self._last = pipe, time.monotonic()

    def update(self, update: Update) -> None:
        if time.monotonic() > self._last + _SECONDS_BETWEEN_UPDATES:
            self._last = time.monotonic()
            self.send("update", update)

    def send(self, kind: str, value: Any) -> None:
        self._pipe.write(pickle.dumps((kind, value)))
        self._pipe.flush()


def _listen(jobs: queue.SimpleQueue[tuple[bytes, _Reporting]], pipe: BinaryIO) -> None:
    """When the server has gone, so does this process, with any that it has started."""
    progress = _Reporting(pipe)
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            if (job := pickle.load(sys.stdin.buffer)) is None:
                progress.cancel()
            else:
                jobs.put((job, progress := _Reporting(pipe)))
    if sys.platform != "win32":
        os.killpg(os.getpid(), signal.SIGKILL)
    os._exit(0)


def main() -> None:
    collect_seldom()
    # Whatever a library prints must not get among the answers.
    pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    jobs: queue.SimpleQueue[tuple[bytes, _Reporting]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(jobs, pipe), daemon=True).start()
    importlib.import_module(f"{__package__}.jobs").warm_up()
    while True:
        job, progress = jobs.get()
        try:
            progress.send("done", pickle.loads(job)(progress))
        except Cancelled:
            progress.send("cancelled", None)
        except InputError as error:
            progress.send("failed", error)
        except Exception as error:
            traceback.print_exc()
            fault = f"this is a fault in plantopt, not in the case ({error!r}); please report it"
            progress.send("failed", InputError(fault))


if __name__ == "__main__":
    main()
