"""The plant on the canvas: what each unit and stream says, and how it stands."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import networkx

from ...report.content.view import View
from ...report.content.words import unit_text, words
from ..bench import Bench
from ..editing.drawing import Step
from .layout import HEIGHT, WIDTH, Joint, Point, Route, layout

_LETTERS, _SIZES = 28, 2


class Port(NamedTuple):
    """`end` is as a stream names it, and `name` is blank for a main port."""

    end: str
    name: str
    is_outlet: bool
    is_open: bool
    place: Point


class Box(NamedTuple):
    name: str
    corner: Point
    title: str
    lines: list[str]
    tag: str
    states: list[str]
    alert: str
    ports: list[Port]


class Stream(NamedTuple):
    step: Step
    route: Route
    lines: list[str]
    states: list[str]


def _short(text: str, most: int = _LETTERS) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


class Canvas:
    def __init__(self, bench: Bench) -> None:
        self.bench, self.drawing = bench, bench.drawing
        result = bench.result
        self.view = View(result, self.drawing.system) if result else None
        ports, order = self.drawing.ports, {name: n for n, name in enumerate(self.drawing.units)}
        sides = tuple((len(ports(n, "inlets")), len(ports(n, "outlets"))) for n in order)
        joints = tuple(
            Joint(
                order[a], ports(a, "outlets").index(start), order[b], ports(b, "inlets").index(end)
            )
            for step in self.drawing.steps
            for start, end, a, b in [(*step, *step.units)]
        )
        self.layout = layout(sides, joints)

    def _is_built(self, unit: str) -> bool:
        view = self.view
        return (
            not (view and view.designed and self.bench.is_current) or unit in view.details["units"]
        )

    def boxes(self) -> Iterator[Box]:
        bench, drawing, view = self.bench, self.drawing, self.view
        alerts = {unit: f"it needs its {name}" for unit, name in drawing.missing()}
        if bench.fault:
            alerts[bench.fault.path.partition(".")[0]] = bench.fault.message
        if bench.result and bench.is_current:
            alerts |= {each["owner"]: each["text"] for each in bench.result["conflicts"]}
        for name, corner in zip(drawing.units, self.layout.corners, strict=True):
            kind = drawing.kinds.get(name)
            facts = view.headlines(name) if view else []
            sizes = [f for f in facts if f.is_size and f.amount.number] or facts
            texts = [f"{words(each.name)} {each.amount}" for each in sizes]
            lines = [text for text in texts if len(text) <= _LETTERS][:_SIZES] or [
                _short(f"{each.amount} {words(each.name)}") for each in sizes[:1]
            ]
            tag = drawing.choice_of(name) and f"{drawing.choice_of(name)} option"
            tag = "optional" if drawing.is_optional(name) else tag
            states = {
                "boundary": kind and not (kind.inlets and kind.outlets),
                "option": tag,
                "unbuilt": not self._is_built(name),
                "selected": bench.panel == f"unit:{name}",
                "alert": name in alerts,
            }
            what = words(kind.type_name) if kind else "unknown type"
            said = " · ".join(filter(None, (tag, what if what != words(name) else "")))
            yield Box(
                name,
                corner,
                _short(name, 19),
                ["not built"] if states["unbuilt"] else lines,
                _short(said),
                [state for state, holds in states.items() if holds],
                alerts.get(name, ""),
                list(self._ports(name)),
            )

    def _ports(self, unit: str) -> Iterator[Port]:
        for far, side in enumerate(("inlets", "outlets")):
            ends, unjoined = self.drawing.ports(unit, side), self.drawing.open_ports(unit, side)
            for at, end in enumerate(ends):
                along = (at + 0.5) / len(ends)
                x, y = (far, along) if self.layout.across else (along, far)
                place = self._only_recycled(end, far) or (x * WIDTH, y * HEIGHT)
                name = words(end.partition(".")[2])
                yield Port(end, name, bool(far), end in unjoined, place)

    def _only_recycled(self, end: str, far: int) -> Point | None:
        """Where a recycle meets the side of a unit, if no other stream uses that port."""
        streams = zip(self.drawing.steps, self.layout.routes, strict=True)
        routes = [route for step, route in streams if step[1 - far] == end]
        if not (routes and all(route.recycle for route in routes)):
            return None
        x, y = self.layout.corners[list(self.drawing.units).index(end.partition(".")[0])]
        tip = routes[0].ends[1 - far]
        return tip[0] - x, tip[1] - y

    def streams(self) -> Iterator[Stream]:
        flows, view = self._flows(), self.view
        for step, route in zip(self.drawing.steps, self.layout.routes, strict=True):
            amount = view and step in flows and view.amount({"value": flows[step], "unit": "m3/d"})
            flow = f"{amount.figure} {unit_text(amount.unit)}" if amount else ""
            port = words(step.start.partition(".")[2])
            states = {
                "side": port,
                "recycle": route.recycle,
                "dry": self.bench.is_current and view and view.designed and not flows.get(step),
                "selected": self.bench.panel == f"stream:{step}",
            }
            lines = [_short(line, 15) for line in (port, flow) if line and not states["dry"]]
            yield Stream(step, route, lines, [state for state, holds in states.items() if holds])

    def _flows(self) -> dict[Step, float]:
        """Water that passes by units that are not built is shown on the streams through them."""
        view, end = self.view, self.drawing.end
        flows: dict[Step, float] = {}
        for each in view.streams(view.leading) if view else ():
            start, stop = f"{each['from']}.{each['outlet']}", f"{each['to']}.{each['inlet']}"
            for step in self._way(Step(end(start, "outlets"), end(stop, "inlets"))):
                flows[step] = flows.get(step, 0.0) + each["values"]["flow"]["value"]
        return flows

    def _way(self, whole: Step) -> list[Step]:
        steps = self.drawing.steps
        if whole in steps:
            return [whole]
        absent = {unit for unit in self.drawing.units if not self._is_built(unit)}
        graph = networkx.DiGraph(
            step
            for step in steps
            if step.start in (whole.start, *absent) and step.end in (whole.end, *absent)
        )
        with suppress(networkx.NetworkXException):
            return [Step(*pair) for pair in pairwise(networkx.shortest_path(graph, *whole))]
        return []
