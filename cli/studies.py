"""`plantopt sweep`, `seek`, `tradeoff` and `risk`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ..errors import InputError, Place
from .common import (
    EXIT_STATUS,
    add_solve_arguments,
    add_worker_arguments,
    emit,
    with_workers,
    write_output,
)

if TYPE_CHECKING:
    from ..report.studies import StudyResult

_RANGE = "PATH=FROM..TO"


def add_parsers(commands: Any) -> None:
    def command(name: str, words: str, run: Callable[[Namespace], int]) -> ArgumentParser:
        parser = commands.add_parser(name, help=words, description=words)
        add_solve_arguments(parser)
        parser.add_argument("--out", metavar="FILE.csv", help="write every point to a CSV file")
        parser.add_argument(
            "--show", action="append", default=[], metavar="PATH", help="add a column; may repeat"
        )
        add_worker_arguments(parser, 1)
        parser.set_defaults(run=run)
        return parser

    parser = command("sweep", "re-optimize over ranges of inputs, or a table of cases", sweep)
    words = 'such as "influent.flow=30 MLD..60 MLD", or a list: "PATH=[A, B]"; several make a grid'
    parser.add_argument("vary", nargs="*", metavar=_RANGE, help=words)
    words = "values in each range (default: 11); 21x5 gives two ranges their own"
    parser.add_argument("--points", default="11", metavar="N", help=words)
    parser.add_argument("--log", action="store_true", help="take equal ratios, not equal steps")
    parser.add_argument("--table", metavar="FILE", help="CSV or Excel, with paths as headings")

    parser = command("seek", "find the input that reaches a target or breaks even", seek)
    parser.add_argument("vary", metavar=_RANGE, help="the input; a bare path tries 0.1 to 10 times")
    parser.add_argument("--target", metavar="PATH=VALUE", help='such as "cost.annual=2e6 USD/yr"')
    parser.add_argument("--between", nargs=2, metavar="NAME", help="two alternatives or scenarios")
    words = "values tried before closing in (default: 9)"
    parser.add_argument("--points", type=int, default=9, metavar="N", help=words)

    parser = command("tradeoff", "find the Pareto front of two objectives", tradeoff)
    words = "two paths (default: cost.capital cost.operating)"
    parser.add_argument("vary", nargs="*", metavar="OBJECTIVE", help=words)
    words = "an objective of which more is better"
    parser.add_argument("--maximize", action="append", default=[], metavar="PATH", help=words)
    parser.add_argument("--points", type=int, default=11, metavar="N", help="default: 11")

    parser = command("risk", "sample uncertain inputs: spread, winners, and misses", risk)
    words = "a uniform input, beside those of the case's uncertainty"
    parser.add_argument("vary", nargs="*", metavar=_RANGE, help=words)
    parser.add_argument("--samples", type=int, default=200, metavar="N", help="default: 200")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")


def _run(
    arguments: Namespace, function: Callable[..., StudyResult[Any]], *given: Any, **options: Any
) -> int:
    from ..cases.case import open_case, read_assignment
    from ..report.writers.csv import check_csv_name

    case = open_case(arguments.case)
    if arguments.out:
        check_csv_name(arguments.out, case.files)
    with with_workers(arguments) as workers:
        study = function(
            case,
            *given,
            scenario=arguments.scenario,
            set=dict(map(read_assignment, arguments.set)),
            show=arguments.show,
            **workers,
            **options,
        )
    if arguments.out and "out" not in options:
        write_output(arguments.out, study.to_csv)
    emit(arguments, study)
    return EXIT_STATUS[study.status]


def sweep(arguments: Namespace) -> int:
    from ..api.studies import sweep

    try:
        points = [int(count) for count in arguments.points.lower().split("x")]
    except ValueError:
        remedy = "write it like 21, or 21x5 for two ranges"
        raise InputError(f'"{arguments.points}" is no count; {remedy}', Place("--points")) from None
    options = {key: getattr(arguments, key) for key in ("log", "table", "out")}
    return _run(arguments, sweep, arguments.vary, points=points, **options)


def seek(arguments: Namespace) -> int:
    from ..api.studies import seek

    options = {key: getattr(arguments, key) for key in ("target", "between", "points")}
    return _run(arguments, seek, arguments.vary, **options)


def tradeoff(arguments: Namespace) -> int:
    from ..api.studies import tradeoff

    if len(arguments.vary) not in (0, 2):
        remedy = (
            "name two, such as cost.annual plant.ghg, or none for capital against operating cost"
        )
        raise InputError(f"a front has two objectives; {remedy}", Place("tradeoff"))
    options = {"maximize": arguments.maximize, "points": arguments.points}
    return _run(arguments, tradeoff, *arguments.vary, **options)


def risk(arguments: Namespace) -> int:
    from ..api.studies import risk

    return _run(arguments, risk, arguments.vary, samples=arguments.samples, seed=arguments.seed)
