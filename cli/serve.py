"""`plantopt serve`."""

from __future__ import annotations

import importlib.util
import os
import signal
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..errors import InputError, Place, suggest
from .common import SOLVED, say


def add_parsers(commands: Any) -> None:
    parser = commands.add_parser("serve", help="open the workbench in a browser")
    parser.add_argument("case", metavar="CASE", nargs="?", help="a case file, or an example's name")
    parser.add_argument("--port", type=int, default=0, metavar="N", help="default: any free one")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    parser.set_defaults(run=run)


def run(arguments: Namespace) -> int:
    import asyncio

    if not all(map(importlib.util.find_spec, ("tornado", "plotly"))):
        remedy = 'in the clone of plantopt, run pip install ".[workbench]"'
        raise InputError(f"the workbench is not installed; {remedy}")
    asyncio.run(_serve(arguments.case, arguments.port, not arguments.no_browser))
    return SOLVED


async def _serve(case: str | None, port: int, browse: bool) -> None:
    import asyncio
    import webbrowser

    from ..workbench.actions.files import SHIPPED, keep_unsaved, shipped
    from ..workbench.editing.draft import Draft
    from ..workbench.server import Server

    draft = None
    if case and os.path.isfile(case):
        draft = Draft.of_file(Path(case).resolve(), case)
    elif case in SHIPPED:
        draft = shipped(case)
    elif case:
        remedy = suggest(case, [*map(str, Path().glob("*.y*ml")), *SHIPPED])
        raise InputError(f"there is no such file or example; {remedy}", Place(case))
    server, loop, stop = Server(Path.cwd(), port), asyncio.get_running_loop(), asyncio.Event()
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: loop.call_soon_threadsafe(stop.set))
    try:
        if draft:
            server.bench.open(draft)
        print(f"The workbench runs until Ctrl-C. Open {server.address}", flush=True)
        if browse:
            # A browser in the terminal would not return.
            loop.run_in_executor(None, webbrowser.open, server.address)
        await stop.wait()
    finally:
        server.close()
        if kept := keep_unsaved(server.bench):
            say(f"the edits that were not saved are in {kept}")
