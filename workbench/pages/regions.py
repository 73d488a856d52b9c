"""The bench as HTML, in regions, of which the page is sent those that have changed."""

from __future__ import annotations

import functools
import json
import operator
import sys
from collections.abc import Iterator
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from ...cases.case import example_files, open_case
from ...cases.reading.goal import SHORT_NAMES
from ...cases.records.labels.vocabulary import QUANTITIES
from ...cases.records.options import NONE, WORDS, keys_of, reworded
from ...cases.standards.files import built_in
from ...flowsheet.hydraulics.elements import Branch
from ...flowsheet.quantities.display import Display, figure
from ...flowsheet.sections import SECTIONS
from ...report.content import words
from ...report.document import data_of
from ...report.text.basis import series_of
from ...units import Library
from ..bench import Bench
from ..editing import entries
from ..editing.folder import CASES, RECORDS
from . import canvas, questions
from .forms import Form
from .summary import Summary

REGIONS = ("bar", "left", "centre", "right", "notice", "question")


def _do(action: str, **arguments: Any) -> Markup:
    """The attributes by which a control asks for an action."""
    given = json.dumps({key: str(value) for key, value in arguments.items()})
    return Markup(f'data-do="{escape(action)}" data-with="{escape(given)}"')


@functools.cache
def _examples() -> dict[str, str]:
    return {
        name: open_case(path).root.plain()["description"] for name, path in example_files().items()
    }


def _palette(find: str) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """The unit types by family, which is the folder that each is in. The boundary comes first."""
    families: dict[str, list[tuple[str, str]]] = {"boundary": []}
    for name, kind in Library.current().types.items():
        family = kind.__module__.split(".")[2]
        about = sys.modules[f"plantopt.units.{family}"].__doc__
        text = f"{name} {words.words(name)} {kind.summary()} {about}".lower()
        if all(word in text for word in find.lower().split()):
            families.setdefault(family, []).append((name, words.prose(kind.summary())))
    for family in sorted(families, key=lambda family: (family != "boundary", family)):
        named = sorted(families[family], key=lambda each: find.lower() not in each[0])
        yield from [(family, named)] if named else []


def _in_words(answer: str) -> str:
    """The flags that settle a doubt about records."""
    pairs = {"columns": "{} from column {}", "units": "{} in {}", "where": "rows with {} {}"}
    said = []
    for key, value in keys_of(answer).items():
        named = (pairs[key].format(*pair) for pair in value.items()) if key in pairs else ()
        said += named or [f"{key}: {entries.spelled(value)}"]
    return words.listed(said).replace(f"from column {NONE}", "from no column")


@functools.cache
def environment() -> Environment:
    found = Environment(
        loader=PackageLoader(__package__ or ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    texts = ("words", "heading", "prose", "sentence", "unit_text", "counted")
    found.filters |= {name: getattr(words, name) for name in texts}
    found.filters |= {"spelled": entries.spelled, "mapping": entries.mapping, "figure": figure}
    found.filters["as_keys"] = functools.partial(reworded, python=False)
    found.filters["zipped"] = lambda names: [(name, name) for name in names]
    found.filters |= {"suffixed": operator.add, "in_words": _in_words}
    known: dict[str, Any] = found.globals
    known |= {"do": _do, "examples": _examples, "palette": _palette, "standards": built_in}
    known |= {"canvas": canvas, "questions": questions, "leaves": entries.leaves}
    known |= {each.__name__: each for each in (Form, Summary, Branch, Display)}
    known |= {"data_of": data_of, "series_of": series_of, "SECTIONS": SECTIONS, "WORDS": WORDS}
    known |= {
        "CASES": CASES,
        "RECORDS": RECORDS,
        "OBJECTIVES": SHORT_NAMES,
        "QUANTITIES": QUANTITIES,
    }
    return found


def regions(bench: Bench) -> dict[str, str]:
    """A page's template has a block for each region, or else leaves it to `frame.html`."""
    name = "brief" if bench.page == "plant" and bench.drawing.is_brief else bench.page
    frame, page = (environment().get_template(f"{each}.html") for each in ("frame", name))
    blocks, context = frame.blocks | page.blocks, page.new_context({"bench": bench})
    return {region: "".join(blocks[region](context)).strip() for region in REGIONS}
