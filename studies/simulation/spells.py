"""The spells that a design is run through: its own conditions, or the files of a user."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...cases.series import TimeSeries
from ...errors import InputError, Place, suggest
from ...flowsheet import Stream
from ...flowsheet.graph import Flowsheet
from ...flowsheet.quantities.quantity import si
from ...flowsheet.stream import mix
from ...limits import SIMULATED_ROWS
from ...optimize.dynamics.run import DAY, Water
from ...optimize.kinetics.rebuilt import terms_in, water_of
from ...optimize.nlp.cache import ProgramCache
from ...optimize.nlp.problem import Point
from ...optimize.nlp.program import Vector
from .measured import Measured, main_feed, steady
from .pattern import basis_of, with_pattern, with_storm

_SETTLING, _WEEK, _MONTH = 3 * DAY, 7 * DAY, 31 * DAY
_STEP, _FINEST = si("15 min"), si("1 min")
_USUAL = ("flow", "bod", "cod", "tss", "tkn", "tp", "temperature")


class Spell(NamedTuple):
    """A run from rest in one of the design's conditions. Its rows from `judged` on count."""

    condition: str | None
    influent: str
    feeds: Mapping[str, Water]
    step: float
    judged: int
    warnings: Sequence[str] = ()

    @property
    def length(self) -> int:
        return len(next(iter(self.feeds.values())).flow)


def _waters(design: Point, condition: str | None) -> dict[str, Stream]:
    flowsheet, found = design.problem.flowsheet, {}
    for name in flowsheet.feeds:
        links = (link for link in flowsheet.links if link.source.unit == name)
        found[name] = mix(
            [
                water_of(design, link, condition)
                for link in links
                if link not in flowsheet.dry[condition]
            ]
        )
    return found


def _rows(duration: float, step: float, place: Place) -> int:
    if (count := round(duration / step)) > SIMULATED_ROWS:
        problem = f"{duration / DAY:,.0f} days at steps of {step / 60:.3g} min are too many"
        raise InputError(f"{problem}; take at most {SIMULATED_ROWS * step / DAY:,.0f}", place)
    return max(count, 1)


def _times(count: int, step: float) -> Vector:
    return np.arange(count, dtype=np.float64) * step


def conditions_of(flowsheet: Flowsheet, only: str | None = None) -> list[str | None]:
    """The labels of the last stage's steady conditions, the leading one first; or of one."""
    moment = flowsheet.periods[flowsheet.leading].moment
    periods = ((label, flowsheet.periods[label]) for label in flowsheet.steady)
    labels = [label for label, e in periods if e.moment == moment and e.loading != "actual"]
    named = {label.removeprefix(moment): label for label in labels if label}
    if only is not None and only not in named:
        remedy = suggest(only, named) if named else "it has none, so leave this out"
        problem = f'"{only}" is not a steady condition of this case; {remedy}'
        raise InputError(problem, Place("--condition"))
    return labels if only is None else [named[only]]


def made(design: Point, judge: float | None, only: str | None = None) -> list[Spell]:
    """Each steady condition: days to settle, and then the time to judge."""
    judge, spells = judge or _WEEK, []
    count = _rows(_SETTLING + judge, _STEP, Place("--judge"))
    times, stormy = _times(count + 1, _STEP), _SETTLING + DAY * min(3, math.floor(judge / DAY / 2))
    for label in conditions_of(design.problem.flowsheet, only):
        waters, feeds = _waters(design, label), {}
        bases = {name: basis_of(design, label, name, each) for name, each in waters.items()}
        for name, basis in bases.items():
            dry = with_pattern(steady(waters[name], count + 1), times, basis)
            feeds[name] = with_storm(dry, times, basis, stormy)
        largest = bases[max(waters, key=lambda name: waters[name].flow)]
        spells.append(Spell(label, str(largest), feeds, _STEP, round(_SETTLING / _STEP)))
    return spells


def measured(
    design: Point,
    files: Sequence[TimeSeries],
    judge: float | None,
    pattern: bool,
    only: str | None,
    programs: ProgramCache,
) -> Spell:
    """The files one after another, from rest in one condition: the first, unless named."""
    flowsheet = design.problem.flowsheet
    label, *others = conditions_of(flowsheet, only)
    waters, step = _waters(design, label), min(_STEP, *(file.step for file in files))
    # A step that is typed to a few decimals of a day is a whole number of seconds.
    step, duration = float(round(max(step, _FINEST))), sum(file.duration for file in files)
    _rows(duration, step, Place(files[-1].file))
    if not (name := main_feed(flowsheet, waters)):
        raise InputError(
            "the case has no influent that a file could stand for", Place(files[0].file)
        )
    pieces, warnings = [], []
    if unlike := [str(each) for each in others if _limits(design, each) != _limits(design, label)]:
        warnings.append(
            f"these are the limits and settings of {label}; those of {', '.join(unlike)} differ, "
            "so name the file's season with --condition"
        )
    for at, file in enumerate(files):
        times = step * np.arange(
            _rows(file.duration, step, Place(file.file)) + (at == len(files) - 1)
        )
        feed = Measured(design, label, name, waters[name], programs)
        pieces.append(
            feed.following({n: np.interp(times, *each) for n, each in file.columns.items()})
        )
        notes = (*file.warnings, *feed.warnings, *_gaps(file, waters[name], pattern))
        warnings += [f"{file.file}: {note}" for note in notes]
    water = _joined(pieces)
    count, influent = len(water.flow), ", then ".join(file.file for file in files)
    if pattern:
        basis = basis_of(design, label, name, waters[name])._replace(storm_flow=0.0)
        water, influent = (
            with_pattern(water, _times(count, step), basis),
            f"{influent}, with {basis}",
        )
    if judge and judge > duration + step:
        problem = f"the influent lasts only {duration / DAY:.4g} d; judge that or less"
        raise InputError(problem, Place("--judge"))
    whole = duration > _MONTH or all(file.dated for file in files)
    judge = judge or (duration if whole else min(duration, _WEEK))
    feeds = {
        other: water if other == name else steady(each, count) for other, each in waters.items()
    }
    judged = min(max(0, count - 1 - round(judge / step)), count - 2)
    return Spell(label, influent, feeds, step, judged, list(dict.fromkeys(warnings)))


def _limits(design: Point, label: str | None) -> dict[str, float]:
    terms = terms_in(design, label).items()
    return {p: design(term.node) for p, term in terms if ".limits." in p and term.role == "input"}


def _joined(pieces: Sequence[Water]) -> Water:
    def whole(name: str) -> np.ndarray:
        return np.concatenate([each.strengths.get(name, 0 * each.flow) for each in pieces])

    names = dict.fromkeys(name for each in pieces for name in each.strengths)
    flow = np.concatenate([each.flow for each in pieces])
    temperature = np.concatenate([each.temperature for each in pieces])
    return Water(pieces[0].at_rest, flow, temperature, {name: whole(name) for name in names})


def _gaps(file: TimeSeries, water: Stream, pattern: bool) -> list[str]:
    notes = []
    if (
        "flow" in file.columns
        and not 1 / 3 < (ratio := file.columns["flow"][1].mean() / water.flow) < 3
    ):
        notes.append(f"its mean flow is {ratio:.3g} times the case's; check its unit")
    if (
        file.step >= DAY
        and not pattern
        and any(np.ptp(values) for _, values in file.columns.values())
    ):
        notes.append("its rows are a day or more apart, so they hide the daily peak; add --pattern")
    times = np.unique(np.concatenate([each for each, _ in file.columns.values()]))
    if (gap := np.diff(times).max(initial=0.0)) > max(10 * file.step, _WEEK):
        notes.append(f"it has a gap of {gap / DAY:.0f} days, which is filled by a straight line")
    lacking = [name for name in _USUAL if name not in file.columns]
    if lacking and set(_USUAL[1:-1]) & set(file.columns):
        notes.append(
            f"it has no {', '.join(lacking)}; the case's own values, or ratios, hold for those"
        )
    return notes
