"""`plantopt units` and `plantopt standards`."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from ..errors import InputError, suggest
from ..report.text.layout import paragraph
from .common import SOLVED


def add_parsers(commands: Any) -> None:
    parser = commands.add_parser("units", help="list the unit types, or describe one")
    parser.add_argument(
        "type", metavar="TYPE", nargs="?", help="a unit type, a kind of part, site or economics"
    )
    parser.add_argument("--all", action="store_true", help="every field, not only the main ones")
    parser.set_defaults(run=run)
    parser = commands.add_parser("standards", help="list the design standards, or one's rules")
    parser.add_argument("name", metavar="NAME", nargs="?", help="a standard, or a file of your own")
    parser.set_defaults(run=run_standards)


def run_standards(arguments: Namespace) -> int:
    from ..cases.standards.files import built_in, standard_named
    from ..report.text.declarations import describe_standard

    if arguments.name:
        print(describe_standard(standard_named(arguments.name)))
        return SOLVED
    for name in built_in():
        print(f"{name:<12}{standard_named(name)['title']}")
    print("\n`plantopt standards NAME` lists a standard's rules, with their sources.")
    return SOLVED


def run(arguments: Namespace) -> int:
    from ..flowsheet.sections import SECTIONS
    from ..report.text.declarations import describe
    from ..units import Library

    library = Library.current()
    types = library.types
    if not arguments.type:
        width = max(map(len, types))
        for name, kind in types.items():
            print(*paragraph(kind.summary(), f"{name:<{width}}  "), sep="\n")
        print("\n`plantopt units TYPE` lists a type's inputs; so do `site` and `economics`.")
        return SOLVED
    parts = {p.type_name: p for p in library.with_parts(*types.values()) if p.type_name}
    known = parts | SECTIONS | types
    if arguments.type not in known:
        raise InputError(
            f'"{arguments.type}" is not a unit type; {suggest(arguments.type, known, 60)}'
        )
    kind = known[arguments.type]
    whole = arguments.all or arguments.type not in types
    print(describe(kind, list(library.curves(kind).values()), whole))
    return SOLVED
