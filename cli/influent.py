"""`plantopt influent`."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path
from typing import Any

from ..errors import InputError, Place
from .common import SOLVED, say

_PAIRED = {
    "column": ("NAME=COLUMN", "a quantity's column, by heading or number from 1, such as flow=2"),
    "unit": ("NAME=UNIT", "a quantity's unit, such as flow=MGD"),
    "where": ("COLUMN=VALUE", "keep only the rows with this value"),
}
_SINGLE = {
    "location": ("POINT", "influent (the default), effluent, or a sampling point in the file"),
    "dates": ("dmy|mdy|ymd", "the order of day, month and year, if the file does not show it"),
    "decimal": ("point|comma", "the decimal mark, if the file does not show it"),
    "non-detects": ("half|zero|limit", "what a result such as <2 counts as (default: half)"),
}


def add_parsers(commands: Any) -> None:
    parser = commands.add_parser("influent", help="work out a design basis from plant records")
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs="+",
        help="records in CSV, text or a workbook; several are joined",
    )
    add_records_arguments(parser)
    parser.add_argument(
        "--out", metavar="FILE.yaml", help="write a new case with this influent and its conditions"
    )
    parser.add_argument("--json", action="store_true", help="print it as one JSON object")
    parser.set_defaults(run=run)


def add_records_arguments(parser: Any) -> None:
    for flag, (metavar, text) in _PAIRED.items():
        text += "; may be repeated"
        parser.add_argument(f"--{flag}", action="append", default=[], metavar=metavar, help=text)
    parser.add_argument(
        "--sheet",
        action="append",
        metavar="NAME",
        help="a workbook's sheet (default: the first with figures, and those that continue it); "
        "may be repeated",
    )
    for flag, (metavar, text) in _SINGLE.items():
        parser.add_argument(f"--{flag}", metavar=metavar, help=text)


def records_options(arguments: Namespace) -> dict[str, Any]:
    given = {key: getattr(arguments, key) for key in (flag.replace("-", "_") for flag in _SINGLE)}
    for key, flag in zip(("columns", "units", "where"), _PAIRED, strict=True):
        given[key] = _pairs(flag, getattr(arguments, flag))
    return given | {"sheet": arguments.sheet}


def run(arguments: Namespace) -> int:
    from ..cases.records.basis import design_basis
    from ..cases.records.options import read_options
    from ..report.basis import DesignBasis

    data = design_basis(arguments.file, read_options(records_options(arguments)))
    basis = DesignBasis(data, [Path(file).absolute() for file in arguments.file])
    if arguments.out:
        basis.save(arguments.out)
        say(f"wrote {arguments.out}")
    print(basis.to_json() if arguments.json else basis)
    return SOLVED


def _pairs(flag: str, texts: list[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals and (value or flag == "where")):
            raise InputError(f'"{text}" is not {_PAIRED[flag][0]}; write it so', Place(f"--{flag}"))
        if name in pairs:
            raise InputError(f'"{name}" is given twice; remove one of them', Place(f"--{flag}"))
        pairs[name] = value
    return pairs
