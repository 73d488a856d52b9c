"""Where the canvas's boxes and streams go. Graphviz is given only numbers, never a user's text."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import Any, NamedTuple

WIDTH, HEIGHT, MARGIN = 174, 72, 24
"""Of a unit's box, and round the drawing, in pixels."""
_LABEL = (80, 28)
_STUB = 9
"""Streams keep so far from a box, and go straight for the rest of the way to its port."""
_ACROSS = 960
"""The widest that a plant is drawn across the page. A longer one runs down it."""
_UNSEEN = "unseen"
Point = tuple[float, float]
Ports = tuple[int, int]


class Joint(NamedTuple):
    """A stream, by the numbers of its units and their ports."""

    start: int
    outlet: int
    end: int
    inlet: int


class Route(NamedTuple):
    curve: str
    ends: tuple[Point, Point]
    label: Point
    recycle: bool


class Layout(NamedTuple):
    across: bool
    width: float
    height: float
    corners: list[Point]
    routes: list[Route]


@functools.lru_cache(maxsize=32)
def layout(units: tuple[Ports, ...], joints: tuple[Joint, ...]) -> Layout:
    """Each unit has so many inlets and outlets."""
    across = _laid_out(units, joints, True, {})
    first = across if across.width <= _ACROSS else _laid_out(units, joints, False, {})
    # A stream that was found to run against the flow goes round by the side that it was on.
    along, aside, sides = (0, 1, "ns") if first.across else (1, 0, "we")
    half, recycles = (WIDTH, HEIGHT)[aside] / 2, {}
    for at, (joint, route) in enumerate(zip(joints, first.routes, strict=True)):
        start, end = first.corners[joint.start], first.corners[joint.end]
        if end[along] <= start[along]:
            recycles[at] = sides[route.label[aside] > (start[aside] + end[aside]) / 2 + half]
    return _laid_out(units, joints, first.across, recycles) if recycles else first


def _laid_out(
    units: tuple[Ports, ...], joints: tuple[Joint, ...], across: bool, recycles: Mapping[int, str]
) -> Layout:
    graph = _graph(units, joints, across, recycles)
    left, bottom, right, top = map(float, (graph.graph_attr["bb"] or "0,0,0,0").split(","))

    def point(text: str) -> Point:
        x, y = map(float, text.split(",")[-2:])
        return round(x - left + MARGIN, 1), round(top - y + MARGIN, 1)

    centres = (point(graph.get_node(at).attr["pos"]) for at in range(len(units)))
    corners = [(x - WIDTH / 2, y - HEIGHT / 2) for x, y in centres]

    def on_box(near: Point, unit: int) -> Point:
        x, y = corners[unit]
        return min(max(near[0], x), x + WIDTH), min(max(near[1], y), y + HEIGHT)

    routes = {}
    for edge in (edge for edge in graph.edges() if edge.attr["id"] != _UNSEEN):
        at, curve = int(edge.attr["id"]), list(map(point, edge.attr["pos"].split()))
        ends = on_box(curve[0], joints[at].start), on_box(curve[-1], joints[at].end)
        start, first, *bends, end = (f"{x:g},{y:g}" for x, y in (ends[0], *curve, ends[1]))
        path = f"M{start} L{first} C{' '.join(bends)} L{end}"
        routes[at] = Route(path, ends, point(edge.attr["lp"]), at in recycles)
    size = right - left + 2 * MARGIN, top - bottom + 2 * MARGIN
    return Layout(across, *size, corners, [routes[at] for at in range(len(joints))])


def _graph(
    units: tuple[Ports, ...], joints: tuple[Joint, ...], across: bool, recycles: Mapping[int, str]
) -> Any:
    import pygraphviz

    gaps = {"nodesep": 0.3, "ranksep": 0.02} if across else {"nodesep": 0.08, "ranksep": 0.34}
    graph: Any = pygraphviz.AGraph(directed=True, strict=False, rankdir="LR" if across else "TB")
    graph.graph_attr.update(gaps)
    for at, ports in enumerate(units):
        graph.add_node(at, shape="plain", label=_box(ports, across))
    label, (leaves, enters) = _table(*_LABEL, [_cell(1, 1)]), "ew" if across else "sn"
    for at, (start, outlet, end, inlet) in enumerate(joints):
        side = recycles.get(at)
        ports = (
            (f"out:{side}", f"in:{side}") if side else (f"o{outlet}:{leaves}", f"i{inlet}:{enters}")
        )
        drawn = {"label": f"<{label}>", "weight": 1 if outlet or side else 8, "dir": "none"}
        graph.add_edge(start, end, id=at, tailport=ports[0], headport=ports[1], **drawn)
    # Until they are joined, feeds stand first and outfalls last.
    joined = {unit for joint in joints for unit in (joint.start, joint.end)}
    for rank, lacks in (("min", 0), ("sink", 1)):
        loose = (at for at, ports in enumerate(units) if any(ports) and not ports[lacks])
        graph.add_subgraph([at for at in loose if at not in joined], name=rank, rank=rank)
    feeds = [at for at, ports in enumerate(units) if ports[1] and not ports[0]]
    for at in (at for at, ports in enumerate(units) if feeds and all(ports) and at not in joined):
        graph.add_edge(feeds[0], at, id=_UNSEEN, label=f"<{label}>", weight=0)
    graph.layout("dot")
    return graph


def _cell(width: float, height: float, port: str = "", inside: str = "") -> str:
    return f'<TD PORT="{port}" FIXEDSIZE="TRUE" WIDTH="{width}" HEIGHT="{height}">{inside}</TD>'


def _table(width: float, height: float, cells: list[str], stacked: bool = False) -> str:
    tight = 'BORDER="0" CELLPADDING="0" CELLSPACING="0" FIXEDSIZE="TRUE"'
    row = ("</TR><TR>" if stacked else "").join(cells)
    return f'<TABLE {tight} WIDTH="{width}" HEIGHT="{height}"><TR>{row}</TR></TABLE>'


def _box(ports: Ports, across: bool) -> str:
    """It has a half for its inlets and a half for its outlets, which each share theirs evenly."""
    whole = WIDTH + 2 * _STUB, HEIGHT + 2 * _STUB
    half = (whole[0] // 2, whole[1]) if across else (whole[0], whole[1] // 2)
    halves = []
    for name, count in zip(("in", "out"), (max(1, each) for each in ports), strict=True):
        size = (half[0], HEIGHT // count) if across else (WIDTH // count, half[1])
        edge = _cell(*((half[0], _STUB) if across else (_STUB, half[1])))
        cells = [edge, *(_cell(*size, f"{name[0]}{at}") for at in range(count)), edge]
        halves.append(_cell(*half, name, _table(*half, cells, stacked=across)))
    return f"<{_table(*whole, halves, stacked=not across)}>"
