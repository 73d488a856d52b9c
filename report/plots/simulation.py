"""Readings through time, one above another."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ...schema.studies import SpellData
from ..content.study_view import StudyView
from ..content.words import unit_text, words
from .drawing import COLOURS, GREY, labelled

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_POINTS = 1500
"""A longer run is drawn as the band between the least and the greatest of each stretch."""


def through_time(
    figure: Figure,
    view: StudyView,
    spells: Sequence[SpellData],
    paths: Sequence[str],
    limits: Mapping[str, float],
) -> None:
    figure.set_figheight(0.6 + 1.05 * len(paths))
    rows = np.atleast_1d(figure.subplots(len(paths), sharex=True))
    times = np.array(view.cells["time"])
    for axes, path in zip(rows, paths, strict=True):
        numbers, unit = view.series(path)
        for spell in spells:
            own = slice(spell["first"], spell["end"])
            _line(axes, times[own], np.array(numbers[own]))
            axes.axvspan(times[spell["first"]], times[spell["judged"]], color="#eef1f4", lw=0)
        if path in limits:
            axes.axhline(view.at(path, limits[path]).number, color=COLOURS[3], lw=0.9, ls="--")
        labelled(axes.yaxis, unit_text(unit))
        axes.yaxis.get_major_locator().set_params(nbins=3)
        axes.set_ylim(bottom=min(0.0, np.nanmin(numbers)))
        axes.set_title(view.title(path), loc="left", pad=2)
    for spell in (each for each in spells if len(spells) > 1):
        where = (times[spell["end"] - 1], 1.04)
        name = words(spell["condition"] or "")
        rows[0].text(*where, name, transform=rows[0].get_xaxis_transform(), ha="right", color=GREY)
    rows[-1].set_xlim(times[0], times[-1])
    labelled(rows[-1].xaxis, "Time", "d")


def _line(axes: Any, times: np.ndarray, values: np.ndarray) -> None:
    if len(times) <= 2 * _MOST_POINTS:
        axes.plot(times, values, color=COLOURS[0], lw=0.8)
        return
    starts = np.linspace(0, len(times), _MOST_POINTS, endpoint=False).astype(int)
    low, high = (each.reduceat(values, starts) for each in (np.minimum, np.maximum))
    axes.fill_between(times[starts], low, high, color=COLOURS[0], lw=0.5)
