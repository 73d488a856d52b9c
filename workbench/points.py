"""The points of any study as one table, and a chart of any two of its columns."""

from __future__ import annotations

import functools
import html
import json
import math
from collections.abc import Iterator, Mapping
from typing import Any, cast

from ..report.content.blocks import Amount
from ..report.content.options import FIGURES
from ..report.content.study_view import StudyView, evenly
from ..report.content.words import unit_text
from ..report.plots.drawing import COLOURS
from ..schema.studies import ComparisonData, StudyData
from .editing.entries import plain

_MOST_SERIES, _MOST_LISTED = 12, 300
_NOT_PLOTTED = ("reason", "warnings")


def _as_study(data: ComparisonData) -> StudyData:
    entries = data["alternatives"]
    units = {p: e["values"][p]["unit"] for p in FIGURES for e in entries if p in e["values"]}
    table: dict[str, list[Any]] = {"alternative": [entry["name"] for entry in entries]}
    table |= {key: [entry[key] for entry in entries] for key in ("status", "reason")}
    for path in units:
        known = (e["values"].get(path) if e["status"] == "optimal" else None for e in entries)
        table[path] = [each and each["value"] for each in known]
    for choice in dict.fromkeys(name for entry in entries for name in entry["choices"]):
        table[f"choices.{choice}"] = [entry["choices"].get(choice) for entry in entries]
    columns = {name: {"role": "result", "unit": units.get(name)} for name in table}
    rest = {"inputs": [], "shown": [], "objective": "cost.annual", "details": entries[0]["details"]}
    return cast(StudyData, {"table": table, "columns": columns, **rest})


class Points:
    def __init__(self, data: Any, system: str) -> None:
        self.data, self.kind = data, data["kind"]
        self.view = StudyView(_as_study(data) if self.kind == "comparison" else data, system)
        self.count = self.view.count
        self._drawn: tuple[Any, str] = None, ""
        self._series = functools.cache(self.view.series)

    @property
    def answer(self) -> int:
        """The point to offer first: that which was sought, or the case's own optimum."""
        cells, found = self.view.cells, self.data.get("found")
        if found:
            return cells[found[0]["path"]].index(found[0]["value"])
        return next((at for at, own in enumerate(cells.get("optimum", ())) if own), 0)

    @functools.cached_property
    def columns(self) -> dict[str, str]:
        """The title of each that has anything to plot."""
        cells = self.view.cells
        names = (n for n in cells if n not in _NOT_PLOTTED and any(c is not None for c in cells[n]))
        return {name: self.view.title(name) for name in names}

    def axes(self, chosen: Mapping[str, str]) -> dict[str, str]:
        """What is across, what is up, and what colours the points."""
        data, columns, goal = self.data, self.columns, self.view.goal
        broken = [each["measure"] for each in data.get("limits", ()) if not each["met"]]
        inputs = [*self.view.data["inputs"], "", ""]
        x, y, colour = inputs[0], goal, inputs[1] if self.kind == "sweep" else ""
        if self.kind == "comparison":
            x, y, colour = "cost.capital", "cost.operating", "alternative"
        elif self.kind == "tradeoff":
            x, y = (each["path"] for each in data["objectives"])
        elif self.kind == "risk" and data["drivers"]:
            x = data["drivers"][0]["path"]
        elif self.kind == "simulation":
            y = next((path for path in (*broken, *data["shown"]) if path in columns), goal)
        elif self.kind == "seek" and data["target"]:
            y = data["target"]["path"]
        colour = colour or next(
            (n for n in ("side", "alternative", "condition") if n in columns), ""
        )
        wanted = {"x": x, "y": y, "colour": colour, **chosen}
        spare = {"x": next(iter(columns)), "y": next(reversed(columns)), "colour": ""}
        return {axis: wanted[axis] if wanted[axis] in columns else spare[axis] for axis in spare}

    def offered(self, at: int) -> list[int]:
        """The points to list. The chart has them all."""
        return sorted({at, *evenly(self.count, _MOST_LISTED)})

    def label(self, at: int) -> str:
        names = [*self.view.data["inputs"][:3], "alternative"]
        return "; ".join(filter(None, (self._text(name, at) for name in names))) or str(at + 1)

    def _text(self, name: str, at: int) -> str:
        cell = self.view.cells[name][at] if name in self.view.cells else None
        if cell is None or not self.view.is_number(name):
            return str(cell or "")
        numbers, unit = self._series(name)
        return str(Amount(numbers[at], unit, 4))

    def row(self, at: int) -> Iterator[tuple[str, str]]:
        names = (name for name in self.view.cells if name != "warnings")
        return ((self.view.title(n), text) for n in names if (text := self._text(n, at)))

    def settings(self, at: int) -> dict[str, Any]:
        """What makes the case that of this point."""
        view, found = self.view, {}
        if self.kind == "comparison":
            picks = self.data["alternatives"][at]["choices"] if self.data["by"] == "choices" else {}
            return {f"choices.{name}": pick for name, pick in picks.items()}
        if self.kind == "tradeoff":
            first, second = self.data["objectives"]
            if (cell := view.cells[second["path"]][at]) is not None:
                sense, room = (">=", -1e-5) if second["maximize"] else ("<=", 1e-5)
                cap = f"{plain(cell + room * abs(cell), 7)} {second['unit']}"
                found["constraints.tradeoff"] = f"{second['path']} {sense} {cap}"
                found["objective"] = {
                    "maximize" if first["maximize"] else "minimize": first["path"]
                }
            return found
        for name in view.data["inputs"]:
            if (cell := view.cells[name][at]) is not None:
                amount = view.at(name, cell) if view.is_number(name) else None
                found[name] = f"{plain(amount.number, 7)} {amount.unit}".strip() if amount else cell
        return found

    def chart(self, axes: Mapping[str, str], point: int | None) -> str:
        """A figure for Plotly, as JSON. Plotly reads some HTML in its text, so all is escaped."""
        if self._drawn[0] != (asked := (*axes.values(), point)):
            self._drawn = asked, json.dumps(self._figure(axes, point))
        return self._drawn[1]

    def _figure(self, axes: Mapping[str, str], point: int | None) -> dict[str, Any]:
        (xs, across), (ys, up) = self._plotted(axes["x"]), self._plotted(axes["y"])
        groups: dict[str, list[int]] = {}
        for at in (at for at in range(self.count) if None not in (xs[at], ys[at])):
            groups.setdefault(self._text(axes["colour"], at), []).append(at)
        if len(groups) > _MOST_SERIES and self.view.is_number(axes["colour"]):
            groups = {"": [at for rows in groups.values() for at in rows]}
        joined = self.kind not in ("comparison", "risk") and self.view.is_number(axes["x"])
        traces = []
        for name, rows in groups.items():
            rows.sort(key=lambda at: xs[at])
            line = joined and len({xs[at] for at in rows}) == len(rows)
            trace = {
                "name": html.escape(name, False),
                "x": [xs[at] for at in rows],
                "y": [ys[at] for at in rows],
            }
            if self.kind == "simulation":
                traces.append(
                    trace
                    | {"mode": "lines" if axes["x"] == "time" else "markers", "hoverinfo": "x+y"}
                )
                continue
            texts = ([self.label(at), *(self._text(axes[a], at) for a in "xy")] for at in rows)
            trace |= {"customdata": rows, "mode": "lines+markers" if line else "markers"}
            trace |= {
                "marker": {"size": [16 if at == point else 9 for at in rows]},
                "hoverinfo": "text",
            }
            hover = [
                "<br>".join(html.escape(t, False) for t in dict.fromkeys(each)) for each in texts
            ]
            traces.append(trace | {"hovertext": hover})
        limits = (
            e["bound"]["value"] for e in self.data.get("limits", ()) if e["measure"] == axes["y"]
        )
        levels = (self.view.at(axes["y"], bound).number for bound in set(limits))
        dashed = {
            "type": "line",
            "xref": "paper",
            "x0": 0,
            "x1": 1,
            "line": {"dash": "dash", "color": COLOURS[3]},
        }
        layout = {"xaxis": across, "yaxis": up, "showlegend": len(traces) > 1, "colorway": COLOURS}
        layout |= {"shapes": [dashed | {"y0": level, "y1": level} for level in levels]}
        return {"data": traces, "layout": layout | {"uirevision": f"{axes['x']} {axes['y']}"}}

    def _plotted(self, name: str) -> tuple[list[Any], dict[str, Any]]:
        title = self.view.title(name)
        if self.view.is_number(name):
            numbers, unit = self._series(name)
            cells = [None if math.isnan(each) else each for each in numbers]
            title, kind = f"{title}, {unit_text(unit)}" if unit else title, "linear"
            known = {each for each in cells if each is not None}
            if len(known) == 1 and (only := known.pop()):
                return cells, {
                    "title": {"text": html.escape(title, False)},
                    "range": sorted((0.8 * only, 1.2 * only)),
                }
        else:
            cells = [html.escape(self._text(name, at), False) or None for at in range(self.count)]
            kind = "category"
        return cells, {
            "title": {"text": html.escape(title, False)},
            "type": kind,
            "automargin": True,
        }
