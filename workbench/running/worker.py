"""A process that does jobs in turn. One that dies, or will not stop, is replaced."""

from __future__ import annotations

import asyncio
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from ...errors import InputError
from ...process import ONE_THREAD
from ...progress import Update

_DIED = "the solver's process stopped, and nothing of the case is lost; try again"


@dataclass(eq=False)
class Job:
    """`call` takes a `Progress`, and can be pickled. `heard` is told whenever this changes."""

    call: Callable[..., Any]
    heard: Callable[[Job], None]
    state: Literal["waiting", "running", "done", "failed", "cancelled"] = "waiting"
    update: Update | None = None
    value: Any = None
    error: InputError | None = None
    stopping: bool = False

    @property
    def busy(self) -> bool:
        return self.state in ("waiting", "running")


class Worker:
    """Its methods, and all that it calls back, run in the thread of the event loop."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._loop = folder, asyncio.get_running_loop()
        self._jobs: deque[Job] = deque()
        self._process: subprocess.Popen[bytes] | None = None

    def start(self) -> subprocess.Popen[bytes]:
        """A process that is started early has done its imports by its first job."""
        if self._process is None:
            # With a safe path, no file in the user's folder is taken for a module.
            self._process = subprocess.Popen(
                [sys.executable, "-m", f"{__package__}.child"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                cwd=self._folder,
                env=ONE_THREAD | os.environ | {"PYTHONSAFEPATH": "1"},
                start_new_session=True,
            )
            threading.Thread(target=self._listen, args=[self._process], daemon=True).start()
        return self._process

    def submit(self, call: Callable[..., Any], heard: Callable[[Job], None]) -> Job:
        self._jobs.append(job := Job(call, heard))
        self._next()
        return job

    def cancel(self, job: Job, grace: float) -> None:
        """Ask a job to stop, and after `grace` seconds, or if asked twice, end its process."""
        if job.state == "waiting":
            self._jobs.remove(job)
            job.state = "cancelled"
        elif job.stopping:
            self._force(job)
        elif job.state == "running":
            job.stopping = True
            self._send(None)
            self._loop.call_later(grace, self._force, job)

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError):
                if sys.platform != "win32":
                    os.killpg(process.pid, signal.SIGKILL)
                process.kill()
            process.wait()
            with suppress(OSError):
                assert process.stdin
                process.stdin.close()

    def _force(self, job: Job) -> None:
        if job.state == "running":
            self.close()
            self._finish("cancelled", None)

    def _next(self) -> None:
        if self._jobs and (job := self._jobs[0]).state == "waiting":
            job.state = "running"
            self._send(pickle.dumps(job.call))

    def _send(self, message: bytes | None) -> None:
        """A job, or None to cancel the last. If the process has died, `_listen` will say so."""
        pipe = self.start().stdin
        assert pipe
        with suppress(OSError):
            pickle.dump(message, pipe)
            pipe.flush()

    def _listen(self, process: subprocess.Popen[bytes]) -> None:
        assert process.stdout
        with suppress(RuntimeError), process.stdout as pipe:  # The loop may have closed.
            with suppress(EOFError, OSError, pickle.UnpicklingError):
                while True:
                    kind, value = pickle.load(pipe)
                    self._loop.call_soon_threadsafe(self._hear, process, kind, value)
            self._loop.call_soon_threadsafe(self._hear, process, "died", None)

    def _hear(self, process: subprocess.Popen[bytes], kind: Any, value: Any) -> None:
        if process is not self._process:
            return
        if kind == "died":
            self.close()
            kind, value = "failed", InputError(_DIED)
        if self._jobs and kind == "update":
            self._jobs[0].update = value
            self._jobs[0].heard(self._jobs[0])
        elif self._jobs:
            self._finish(kind, value)

    def _finish(self, state: Any, value: Any) -> None:
        job = self._jobs.popleft()
        job.state = state
        job.value, job.error = (None, value) if state == "failed" else (value, None)
        self._next()
        job.heard(job)
