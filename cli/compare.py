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
    from ..api.case import tree_of
    from ..api.solve import pool_for
    from ..cases.case import read_assignment
    from ..studies.compare import run_compare

    case = tree_of(arguments.case, arguments.scenario)
    values = dict(map(read_assignment, arguments.set))
    asked = (arguments.by, arguments.baseline, arguments.budget)
    with with_workers(arguments) as workers, pool_for(progress=True, cache=None, **workers) as pool:
        comparison = run_compare(
            case, values, pool, *asked, bool(arguments.json or arguments.report)
        )
    emit(arguments, comparison)
    return exit_status(comparison)
