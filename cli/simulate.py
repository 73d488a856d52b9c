"""`plantopt simulate`."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path
from typing import Any

from .common import EXIT_STATUS, add_solve_arguments, case_of, emit, say, write_output
from .influent import add_records_arguments, records_options


def add_parsers(commands: Any) -> None:
    parser = commands.add_parser("simulate", help="run a case's design through time")
    add_solve_arguments(parser, "CASE", "a case file, an example's name, or a saved result")
    words = "a table of the influent in time, or plant records; several are played in order"
    parser.add_argument("--influent", action="append", default=[], metavar="FILE", help=words)
    words = 'the time at the end that counts (default: "7 d"; all of records, or of over a month)'
    parser.add_argument("--judge", metavar="TIME", help=words)
    words = "lay the case's daily pattern over the files, as for daily records"
    parser.add_argument("--pattern", action="store_true", help=words)
    words = "the one condition to run in, with its limits (default: each; for files, the first)"
    parser.add_argument("--condition", metavar="NAME", help=words)
    parser.add_argument("--out", metavar="FILE.csv", help="write every step to a CSV file")
    add_records_arguments(parser.add_argument_group("how the files are read"))
    parser.set_defaults(run=run)


def run(arguments: Namespace) -> int:
    from ..api.simulate import simulate
    from ..report.writers.csv import check_csv_name

    case = case_of(arguments)
    if arguments.out:
        check_csv_name(arguments.out, (*case.files, *map(Path, arguments.influent)))
    given = {
        key: getattr(arguments, key)
        for key in ("influent", "judge", "pattern", "condition", "solver")
    }
    simulation = simulate(case, records=records_options(arguments), progress=True, **given)
    if arguments.out and simulation.units:
        write_output(arguments.out, simulation.to_csv)
    emit(arguments, simulation)
    if simulation.reason and arguments.json:
        say(f"{simulation.status}: {simulation.reason}")
    return EXIT_STATUS[simulation.status]
