"""An influent through time, from a table of elapsed times or from dated plant records."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, Place
from ..flowsheet.quantities.quantity import measure, si, to_si
from .records.doubts import settled
from .records.joining import Records
from .records.labels.conversions import convert, unit_of
from .records.labels.meaning import meaning_of
from .records.options import Options
from .records.tables import Tables
from .tables.cells import figure_in, is_missing
from .tables.table import CellTable, Column

Numbers = NDArray[np.float64]
DAY = si("1 d")
_CLOCKS = {"t": "d", "time": "d", "d": "d", "day": "d", "days": "d", "elapsed": "d"}
_CLOCKS |= {"h": "h", "hour": "h", "hours": "h", "min": "min", "minutes": "min"}
_CALENDAR = ("date", "month", "year")
_CACO3_PER_MOLE = 50
_LARGEST = 1e15
_WARMEST = 40


class TimeSeries(NamedTuple):
    """Each quantity's times, in seconds from the start, and its values, in SI."""

    file: str
    duration: float
    columns: dict[str, tuple[Numbers, Numbers]]
    warnings: list[str]
    dated: bool = False

    @property
    def step(self) -> float:
        """The usual time between the rows of its most frequent quantity."""
        steps = (np.diff(times) for times, _ in self.columns.values())
        return min((float(np.median(each)) for each in steps if len(each)), default=self.duration)


def read_series(
    path: str | PathLike[str], symbols: Mapping[str, str], options: Options
) -> TimeSeries:
    """`symbols` are headings to know beside a laboratory's, each with the name to give it."""
    tables = Tables([path])
    known = {_folded(symbol): name for symbol, name in symbols.items()}
    table = tables.files[0].table(next(iter(options.sheet), None))
    if clock := _clock_of(table):
        table.decimal = {"point": ".", "comma": ","}.get(options.decimal or "")
        return _elapsed(table, clock, known, options)
    own = [
        c.name
        for c in table.columns
        if _folded(c.name) in known and c.name != known[_folded(c.name)]
    ]
    options = replace(options, substances=(*options.substances, *own))
    records = settled(lambda options: Records(tables.choices(options), options), options)
    return _dated(records, str(path), known, tables.warnings)


def _folded(heading: str) -> str:
    return re.sub(r"[\s_,]", "", heading.rpartition(".")[2]).lower()


def _clock_of(table: CellTable) -> Column | None:
    names = [_folded(column.name) for column in table.columns]
    for name, column in zip(names, table.columns, strict=True):
        plain = all((found := figure_in(cell)) and not found.after for cell in column.cells[:20])
        if name in _CLOCKS and plain and not set(names) & set(_CALENDAR):
            return column
    return None


def _numbers(table: CellTable, column: Column) -> Numbers:
    """With NaN where a cell is blank."""
    with suppress(ValueError):
        # Most files, in which a point can only be the decimal mark, need none of the care below.
        plain = np.array(column.cells, dtype=float)
        if (
            table.separator == ","
            and not table.decimal
            and 0 <= plain.min() <= plain.max() < _LARGEST
        ):
            return plain
    read: dict[str, float] = {}
    for cell in dict.fromkeys(column.cells):
        found = figure_in(cell)
        if found and not (found.before or found.after):
            read[cell] = float(table.number(column, found, cell))
        if not (0 <= read.get(cell, -1) < _LARGEST or not cell or is_missing(cell)):
            problem = f'"{cell}" in {column.label} is not a number of zero or more'
            raise InputError(
                f"{problem}; mend it, or blank it", table.place(column.cells.index(cell))
            )
    return np.array([read.get(cell, np.nan) for cell in column.cells])


def _elapsed(
    table: CellTable, clock: Column, known: Mapping[str, str], options: Options
) -> TimeSeries:
    head = Place(table.file, table.header_line)
    unit = clock.unit or _CLOCKS[_folded(clock.name)]
    try:
        if measure(unit).dimension != measure("s").dimension:
            raise InputError(f'"{unit}" is no unit of time; head it like "time (h)"')
    except InputError as error:
        raise error.at(head) from None
    times = _numbers(table, clock) * to_si(1.0, unit)
    if len(back := np.flatnonzero(~(np.diff(times) > 0))):
        problem = (
            f"{clock.label} does not go forward here; sort the rows, and give each its own time"
        )
        raise InputError(problem, table.place(int(back[0]) + 1))
    if len(times) < 2:
        raise InputError("it has only one time; give at least the start and the end", head)
    times -= times[0]
    columns, warnings, unread = {}, [], []
    if not clock.unit and _folded(clock.name) in ("time", "elapsed"):
        warnings.append(f"{clock.label} has no unit, so days are assumed")
    for column in (each for each in table.columns if each is not clock and any(each.cells)):
        name = _quantity(column, known, options)
        if not name:
            unread.append(column.heading or str(column.number))
            continue
        if name in columns:
            raise InputError(
                f"{column.label} is a second column of {name}; remove one of them", head
            )
        typed = dict(options.units).get(name) or column.unit or meaning_of(column.heading).unit
        if name == "flow" and not typed and _folded(column.name) != "q":
            warnings.append(f"{column.label} has no unit, so m3/d is assumed")
        numbers = _numbers(table, column)
        try:
            values = _in_si(name, numbers, typed, _folded(column.name) == "salk")
        except InputError as error:
            raise error.at(head, column.heading) from None
        if name == "temperature" and not typed and (numbers > _WARMEST).any():
            problem = f"{column.label} is above {_WARMEST} and has no unit"
            raise InputError(f'{problem}; head it like "temperature (degF)"', head)
        if np.isfinite(values).any():
            columns[name] = times[np.isfinite(values)], values[np.isfinite(values)]
    if not columns:
        raise InputError("no heading is known; use such as Q, S_NH, flow (m3/d), COD or TKN", head)
    warnings += [f"these columns were not read: {', '.join(unread)}"] if unread else []
    return TimeSeries(table.file, float(times[-1]), columns, warnings)


def _quantity(column: Column, known: Mapping[str, str], options: Options) -> str:
    named = {text: name for name, text in options.columns}
    if name := named.get(column.heading) or named.get(str(column.number)):
        return name
    meaning = meaning_of(column.heading, options.substances)
    usual = (
        ""
        if meaning.unknown or meaning.load or meaning.place not in ("", "influent")
        else meaning.quantity
    )
    name = known.get(_folded(column.name), usual) if "effluent" not in column.name.lower() else ""
    return "" if name in dict(options.columns) else name


def _in_si(name: str, numbers: Numbers, typed: str, molar: bool) -> Numbers:
    own = unit_of(name)
    if name == "alkalinity" and ("mol" in typed if typed else molar):
        return numbers * _CACO3_PER_MOLE * to_si(1.0, (typed or "mol/m3").replace("mol", "g"))
    if typed:
        conversion = convert(name, typed)
        if conversion.unit != own:
            raise InputError(f'"{typed}" is not a unit such as {own}; give the column in that')
        numbers = conversion.factor * numbers + conversion.offset
    return to_si(0.0, own) + numbers * (to_si(1.0, own) - to_si(0.0, own))


def _dated(
    records: Records, file: str, known: Mapping[str, str], warnings: list[str]
) -> TimeSeries:
    if not records.dated:
        problem = 'it has no dates and no column of time; add one, headed such as "t" or "time (h)"'
        raise InputError(problem, Place(file))
    timed = {
        name: records.timed(name).means()
        for name, each in records.readings.items()
        if len(each.rows)
    }
    if not timed:
        raise InputError("it has no figures; name one with --column bod=COLUMN", Place(file))
    stamps = np.unique(np.concatenate([each.keys for each in timed.values()]))
    # A row stands for the time up to the next, and its value for the middle of that.
    step = float(np.median(np.diff(stamps))) if len(stamps) > 1 else DAY
    lead = step / 2 if step >= DAY else 0.0
    columns = {}
    for heading, (keys, values) in timed.items():
        name = known.get(_folded(heading), heading)
        columns[name] = (
            keys - stamps[0] + lead,
            _in_si(name, values, "", _folded(heading) == "salk"),
        )
    duration = float(stamps[-1] - stamps[0] + step)
    return TimeSeries(file, duration, columns, [*warnings, *records.warnings], dated=True)
