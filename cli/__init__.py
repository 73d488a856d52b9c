"""The `plantopt` command: parse, call, print. Each command's module adds its own parser."""

from __future__ import annotations

import argparse
import atexit
import gc
import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Sequence

from .. import __version__
from ..errors import InputError
from ..process import ONE_THREAD, collect_seldom
from .common import BAD_INPUT, FAILED, INTERRUPTED, say


def main(argv: Sequence[str] | None = None) -> int:
    collect_seldom()
    atexit.register(gc.freeze)
    for name, threads in ONE_THREAD.items():
        os.environ.setdefault(name, threads)
    parser = argparse.ArgumentParser(
        prog="plantopt",
        description="Least-cost design of water and wastewater treatment plants.",
        epilog="Exit status: 0 solved, 1 no design meets the limits, 2 bad input, 3 solver failed.",
    )
    parser.add_argument("--version", action="version", version=f"plantopt {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for found in pkgutil.iter_modules(__path__):
        module = importlib.import_module(f"{__name__}.{found.name}")
        if hasattr(module, "add_parsers"):
            module.add_parsers(commands)
    arguments = parser.parse_args(argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        status = arguments.run(arguments)
        sys.stdout.flush()
    except InputError as error:
        say(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        say("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has all it wants.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception:
        # Left alone, Python would exit with 1, which means that no design exists.
        import traceback

        traceback.print_exc()
        print("this is a fault in plantopt, not in the case; please report it", file=sys.stderr)
        return FAILED
    return status
