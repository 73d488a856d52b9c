"""`plantopt solve`."""

from __future__ import annotations

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, redirect_stderr
from typing import TYPE_CHECKING, Any

from .common import (
    EXIT_STATUS,
    INTERRUPTED,
    add_solve_arguments,
    add_worker_arguments,
    case_of,
    emit,
    in_a_folder,
    say,
    with_workers,
    write_output,
)

if TYPE_CHECKING:
    from ..report.comparison import Comparison
    from ..report.result import Result


def add_parsers(commands: Any) -> None:
    parser = commands.add_parser("solve", help="find a case's least-cost design")
    add_solve_arguments(parser)
    add_search_arguments(parser)
    parser.add_argument(
        "--certify",
        action="store_true",
        help="prove with SCIP how much better any other design could be",
    )
    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="the longest that --certify may take (default: 120)",
    )
    parser.add_argument(
        "--check-kinetics",
        action="store_true",
        help="rebuild the design's reactors as ASM tanks, and show both effluents",
    )
    words = "simulate the design, and tighten its margins until it meets its permit in time"
    parser.add_argument("--verify", action="store_true", help=words)
    words = "write the case as it was solved, with any margins"
    parser.add_argument("--out", type=in_a_folder, metavar="FILE.yaml", help=words)
    parser.set_defaults(run=run)


def add_search_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--budget", type=int, metavar="N", help="the most alternatives to solve (default: 256)"
    )
    add_worker_arguments(parser, None)


def exit_status(found: Result | Comparison) -> int:
    """A script must not take the best so far for the answer."""
    return INTERRUPTED if found.interrupted else EXIT_STATUS[found.status]


@contextmanager
def _libraries_silenced() -> Iterator[None]:
    """SCIP's linear solver writes its remarks straight to the process's streams."""
    out, err = os.dup(1), os.dup(2)
    with (
        open(os.devnull, "wb") as nowhere,
        open(err, "w", encoding=sys.stderr.encoding, errors="backslashreplace") as own,
        redirect_stderr(own),
    ):
        try:
            os.dup2(nowhere.fileno(), 1)
            os.dup2(nowhere.fileno(), 2)
            yield
        finally:
            os.dup2(out, 1)
            os.dup2(err, 2)
            os.close(out)


def run(arguments: Namespace) -> int:
    from ..api.solve import solve

    silenced = _libraries_silenced() if arguments.certify else nullcontext()
    with silenced, with_workers(arguments) as workers:
        result = solve(
            case_of(arguments),
            certify=arguments.certify,
            time_limit=arguments.time_limit,
            budget=arguments.budget,
            progress=True,
            check_kinetics=arguments.check_kinetics,
            verify=arguments.verify,
            **workers,
        )
    if arguments.out and result.status == "optimal":
        write_output(arguments.out, result.write_case)
    emit(arguments, result)
    if result.reason and arguments.json:
        say(f"{result.status}: {result.reason}")
    return exit_status(result)
