"""Drawing a plant, filling in its forms and following its design."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from ...cases.document import Node
from ...cases.reading.names import check_name
from ...errors import InputError, Place, suggest
from ...flowsheet.quantities.quantity import NUMBER
from ...optimize.diagnosis.remedies import Remedy
from ..bench import Bench
from ..editing import structure
from ..editing.drawing import Drawing, Step
from ..editing.entries import REMOVED, mapping, put, typed
from ..editing.settings import in_scenario, with_value
from ..editing.structure import NAMED

PAGES = ("start", "plant", "yaml", "studies", "records")
_OF_THE_FILE = ("name", "description", "display", "scenarios", "uncertainty", "baseline")
"""Sections that are set in the case itself, whichever scenario is shown."""


def do_page(bench: Bench, name: str) -> None:
    bench.page = name if name in PAGES and (bench.is_open or name == "records") else "start"


def do_panel(bench: Bench, name: str = "") -> None:
    """`unit:NAME`, `stream:A -> B`, a section of the case, or nothing for the palette."""
    kind, _, unit = name.partition(":")
    if bench.joining and kind == "unit" and (inlets := bench.drawing.ports(unit, "inlets")):
        do_connect(bench, bench.joining, inlets[0])
    else:
        bench.panel, bench.find, bench.unfolded, bench.joining = name, "", "", ""
        bench.page = "plant" if bench.is_open else bench.page


def do_show(bench: Bench, value: str) -> None:
    bench.joining = ""
    do_panel(bench, value)


def do_dismiss(bench: Bench) -> None:
    bench.say("")


def do_find(bench: Bench, value: str) -> None:
    bench.find = value


def do_fold(bench: Bench, path: str) -> None:
    bench.unfolded, bench.find = "" if bench.unfolded == path else path, ""


def do_scenario(bench: Bench, value: str) -> None:
    bench.scenario = value


def do_undo(bench: Bench) -> None:
    bench.draft.undo()


def do_redo(bench: Bench) -> None:
    bench.draft.redo()


def do_retype(bench: Bench, value: str, burst: str = "") -> None:
    """What is typed in one `burst` is undone as one."""
    bench.draft.retype(value, f"typing {burst}")


def do_pin(bench: Bench) -> None:
    if bench.result and bench.result["status"] == "optimal":
        bench.pinned = bench.result


def do_solve(bench: Bench) -> None:
    if bench.is_open:
        bench.follow(again=True)


def set_values(bench: Bench, values: Iterable[tuple[str, Any]], gesture: str = "") -> None:
    """While a scenario is shown, they go into it."""
    data = bench.draft.data
    for path, value in values:
        if bench.scenario and path.partition(".")[0] not in _OF_THE_FILE:
            data = in_scenario(Drawing(data), bench.scenario, path, value)
        else:
            data = with_value(Drawing(data), path, value)
    bench.draft.change(data, gesture)


def do_set(bench: Bench, path: str, value: str, unit: str = "") -> None:
    """A bare number is in the `unit` that the field shows."""
    bench.before[f"{path} unit"] = unit
    entry = (value.strip() or REMOVED) if path in ("name", "description") else typed(value)
    set_values(bench, [(path, _in_unit(entry, unit))])


def do_set_end(bench: Bench, path: str, ends: str, end: str, value: str, unit: str = "") -> None:
    """One end of a range, whose `ends` are as the form shows them."""
    set_values(bench, [(path, put(typed(ends), [end], _in_unit(typed(value), unit)))])


def do_slide(bench: Bench, path: str, unit: str, value: str, burst: str = "") -> None:
    set_values(bench, [(path, _in_unit(value, unit))], f"sliding {path} {burst}")


def do_switch(bench: Bench, path: str, was: str, to: str, value: str = "") -> None:
    """Between fixed and free. `to` is the entry that the form has ready for the other state."""
    bench.before[path] = was
    set_values(bench, [(path, "" if to == '""' else typed(to))])


def _in_unit(entry: Any, unit: str) -> Any:
    bare = isinstance(entry, str) and re.fullmatch(NUMBER, entry)
    return f"{entry} {unit}".strip() if bare else entry


def do_enter(bench: Bench, under: str, path: str, value: str) -> None:
    """An entry of a table, such as a change in a condition."""
    set_values(bench, [(f"{under}.{path.strip()}", typed(value))])


def do_new_group(bench: Bench, section: str, name: str) -> None:
    """A condition, a stage or a scenario."""
    known = mapping(bench.drawing.data.get(section))
    if section not in NAMED:
        raise InputError(f'"{section}" has no names; {suggest(section, NAMED)}')
    if section != "stages":
        check_name(name := name.strip(), Node(name, Place(section)), "", frozenset(known))
    if name not in known:
        set_values(bench, [(f"{section}.{name}", {})])


def do_mend(bench: Bench) -> None:
    """The remedies were tried together, so they are applied together."""
    conflicts = bench.result["conflicts"] if bench.result and bench.is_current else []
    remedies = [Remedy.read(each["mend"]) for each in conflicts if each["mend"]]
    set_values(bench, ((path, typed(value)) for path, value in remedies))


def _own(bench: Bench, *units: str) -> Drawing:
    """The case's own drawing, if that is the one that is shown."""
    own = Drawing(bench.draft.data)
    if missing := next((unit for unit in units if unit not in bench.drawing.units), None):
        raise InputError(f'there is no unit "{missing}"')
    if own.steps != bench.drawing.steps or own.units.keys() != bench.drawing.units.keys():
        remedy = "redraw it in the YAML, or show the case without it"
        raise InputError(f"the scenario {bench.scenario} has units or streams of its own; {remedy}")
    return own


def do_add(bench: Bench, kind: str, into: str = "") -> None:
    """A unit that water passes through may be put `into` a stream."""
    own = _own(bench)
    if kind not in (types := own.library.types):
        raise InputError(f'"{kind}" is not a unit type; {suggest(kind, types)}')
    name = structure.free_name(own, kind)
    step = own.step(into) if types[kind].inlets and types[kind].outlets else None
    bench.draft.change(structure.added(own, name, kind, step))
    bench.joining = ""
    do_panel(bench, f"unit:{name}")


def do_remove(bench: Bench, unit: str) -> None:
    bench.draft.change(structure.removed(_own(bench, unit), unit))
    do_panel(bench)


def do_rename(bench: Bench, unit: str, value: str) -> None:
    if (name := value.strip()) != unit:
        bench.draft.change(structure.renamed(_own(bench, unit), unit, name))
        bench.panel = f"unit:{name}"


def do_mark(bench: Bench, unit: str, value: str) -> None:
    """`always`, `optional`, `choice:NAME`, or `new` for a choice that is yet to be named."""
    own, (how, _, choice) = _own(bench, unit), value.partition(":")
    if how == "new":
        names = ("process", *(f"process_{number}" for number in range(2, len(own.choices) + 3)))
        choice = next(name for name in names if name not in (*own.choices, *own.units))
    bench.draft.change(structure.marked(own, unit, choice, how == "optional"))


def do_outlet(bench: Bench, start: str = "") -> None:
    """Begin a stream, or with no `start`, give it up."""
    bench.joining = "" if start == bench.joining else start


def do_inlet(bench: Bench, end: str) -> None:
    if not bench.joining:
        raise InputError("a stream starts at an outlet; pick that first, and then this inlet")
    do_connect(bench, bench.joining, end)


def do_connect(bench: Bench, start: str, value: str) -> None:
    bench.joining = ""
    if value:
        bench.draft.change(structure.connected(_own(bench), Step(start, value)))


def do_disconnect(bench: Bench, stream: str) -> None:
    if step := bench.drawing.step(stream):
        bench.draft.change(structure.disconnected(_own(bench), step))
    if bench.panel == f"stream:{stream}":
        do_panel(bench)
