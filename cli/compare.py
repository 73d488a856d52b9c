"""`plantopt compare`."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from .common import add_solve_arguments, emit, with_workers
from .solve import add_search_arguments, exit_status


def add_parsers(commands: Any) -> None:
    parser = commands.add_parser("compare", help="rank a case's alternatives, or its scenarios")
    add_solve_arguments(parser)
    parser.add_argument(
        "--by",
        choices=("choices", "scenarios"),
        help="what to rank (default: the choices, or the scenarios if no choice is open)",
    )
    parser.add_argument(
        "--baseline",
        metavar="NAME",
        help="the alternative that savings and payback are counted against",
    )
    add_search_arguments(parser)
    parser.set_defaults(run=run)


def run(arguments: Namespace) -> int:
    from ..api.solve import compare
    from ..cases.case import read_assignment

    with with_workers(arguments) as workers:
        comparison = compare(
            arguments.case,
            by=arguments.by,
            baseline=arguments.baseline,
            scenario=arguments.scenario,
            set=dict(map(read_assignment, arguments.set)),
            budget=arguments.budget,
            progress=True,
            **workers,
        )
    emit(arguments, comparison)
    return exit_status(comparison)
