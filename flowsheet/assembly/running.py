"""A built plant as it runs through time: the same units, with controls in place of an optimizer."""

from __future__ import annotations

from ..graph import Control, Flowsheet
from ..maths import smallest, total
from ..model.model import Model
from ..model.operation import Operation
from .build import build_units

_MOST_DRAWN = 0.99
"""A flow that does not come back takes at most this share of what enters its loop."""


def build_running(flowsheet: Flowsheet) -> Model:
    model = build_units(flowsheet)
    for control in flowsheet.controls or ():
        _add_control(model, control)
    return model


def _add_control(model: Model, control: Control) -> None:
    flowsheet, link = model.flowsheet, control.link
    op, stream = Operation(model, f"{link.path}.control", control.kind), model.streams[link, None]
    sensed = {name: total(model.terms[p].node for p in paths) for name, paths in control.senses}
    flow = op.subject.wanted(op, sensed, stream)
    if not flowsheet.circulates(link):
        unit = link.source.unit
        loop = {unit} | flowsheet.in_loop_with(unit)
        leaving = (k for k in flowsheet.links if k.source.unit == unit in flowsheet.feeds)
        entering = (
            k for k in flowsheet.links if k.target.unit in loop and k.source.unit not in loop
        )
        fed = total(model.streams[each, None].flow for each in (*leaving, *entering))
        flow = smallest(flow, _MOST_DRAWN * fed)
    op.equation("Controlled flow", stream.flow == flow)
