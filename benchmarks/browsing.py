"""`plantopt serve` as a process, and Chromium on its page, for tests and benchmarks."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
LAPTOP = {"width": 1366, "height": 680}
"""What a browser leaves of a screen of 1366 by 768."""
_QUIET = ("background-networking", "component-update", "gpu", "quic", "sync")


class Served(NamedTuple):
    address: str
    process: subprocess.Popen[str]


@contextmanager
def served(folder: Path, *arguments: str) -> Iterator[Served]:
    command = [sys.executable, "-P", "-m", "plantopt", "serve", *arguments, "--no-browser"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout
            yield Served(process.stdout.readline().split()[-1], process)
        finally:
            process.terminate()


def chromium_path() -> str | None:
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)


@contextmanager
def chromium() -> Iterator[Any]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        flags = ["--no-first-run", *(f"--disable-{each}" for each in _QUIET)]
        launched = driver.chromium.launch(executable_path=chromium_path(), args=flags)
        yield launched
        launched.close()
