"""Coliforms and residual chlorine in the water, and how far the sludge has been stabilised.

Each is followed down the flowsheet once its streams are known. A recycle is taken to be as foul as
the feeds, and its solids as raw.
"""

from __future__ import annotations

import functools
from collections.abc import Iterator, Sequence

from ...contract.feed import Feed
from ...contract.passage import CHLORINE, COLIFORMS, COUNT, Digested, Hygiene
from ...graph import Link
from ...maths import Constant, Expr, is_zero, smooth_min, total
from ...model.model import Model
from ...model.operation import Operation

_TRACE = Constant("1e-12 mg/L")


def add_hygiene(model: Model) -> None:
    flowsheet = model.flowsheet
    # A case that tracks a contaminant of either name means that contaminant.
    names = [name for name in (COLIFORMS, CHLORINE) if name not in flowsheet.contaminants]
    counted = any(path.endswith(f".{name}") for path in flowsheet.settings for name in names)
    for label in flowsheet.periods if counted else ():
        _follow_water(model, label)
    for label in flowsheet.steady:
        _follow_solids(model, label)


def _units(model: Model, label: str | None) -> Iterator[tuple[str, Operation, list[Link]]]:
    """Each unit that is worked out in a period, with the streams that reach it."""
    flowsheet = model.flowsheet
    for name in (name for name in flowsheet.order if (name, label) in model.inlets):
        op = Operation(model, name, flowsheet.units[name], label)
        op.inlets = model.inlets[name, label]
        wet = (link for link in flowsheet.links if link not in flowsheet.dry[label])
        yield name, op, [link for link in wet if link.target.unit == name]


def _blend(values: Sequence[Expr], weights: Sequence[Expr]) -> Expr:
    if all(value is values[0] for value in values):
        return values[0]
    pairs = zip(values, weights, strict=True)
    whole = total(value * weight for value, weight in pairs if not is_zero(value))
    return whole if is_zero(whole) else whole / total(weights)


def _follow_water(model: Model, label: str | None) -> None:
    flowsheet, flows = model.flowsheet, {}
    entering: dict[str, Hygiene] = {}
    leaving: dict[str, Hygiene] = {}

    def carried(link: Link) -> Hygiene:
        source = link.source.unit
        if source not in leaving:
            return Hygiene(_blend([entering[n].coliforms for n in flows], list(flows.values())))
        return leaving[source] if flowsheet.is_main(link) else entering[source]

    for name, op, links in _units(model, label):
        if not links:
            known = isinstance(op.subject, Feed) and COLIFORMS not in op.contaminants
            entering[name] = Hygiene(op.read(COLIFORMS) if known else Constant(f"0 {COUNT}"))
            flows[name] = total(each.flow for each in model.outlets[name, label].values())
        else:
            weights = [model.streams[link, label].flow for link in links]
            parts = zip(*map(carried, links), strict=True)
            entering[name] = Hygiene(*(_blend(values, weights) for values in parts))
        leaving[name] = op.subject.disinfect(op, entering[name])


def _follow_solids(model: Model, label: str | None) -> None:
    leaving: dict[str, Digested | None] = {}
    for name, op, links in _units(model, label):
        links = [k for k in links if not is_zero(model.streams[k, label].load("vss"))]
        found = [(k, each) for k in links if (each := leaving.get(k.source.unit))]
        arriving = None
        if found:
            streams = [model.streams[link, label] for link, _ in found]
            solids = [stream.load("vss") + _TRACE * stream.flow for stream in streams]
            # It is the solids that there once were that add up.
            left = 1 / _blend([1 / each.left for _, each in found], solids)
            least = functools.reduce(
                lambda a, b: smooth_min(a, b, 1e-3), (each.time for _, each in found)
            )
            blended = len(found) < len(links) or any(each.blended for _, each in found)
            left = left if len(found) > 1 else found[0][1].left
            arriving = Digested(left, least, blended, all(each.limed for _, each in found))
        leaving[name] = op.subject.stabilise(op, arriving)
