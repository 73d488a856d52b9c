"""A study's plain data as a report reads it, and the sections that every study has."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...flowsheet.quantities.display import Display
from ...schema.studies import ColumnData, SeekData, StudyData
from .blocks import Amount, Bullets, Cell, Code, Section, Table, Text
from .view import Units, series
from .words import counted, heading, sentence, words

MOST_ROWS = 40
_MOST_COLUMNS = 7
_MOST_LISTED = 8
_SHORT = {
    "cost.annual": "Annual cost",
    "cost.capital": "Capital",
    "cost.operating": "Operating cost",
}


def evenly(count: int, most: int) -> list[int]:
    """At most so many of `count` rows, evenly spaced from the first to the last."""
    return sorted({round(n * (count - 1) / (most - 1)) for n in range(most)})


def rows_that_answer(data: SeekData) -> list[int]:
    """A seek's first scan and its answers, without the steps that closed in on them."""
    near = {*data["scanned"], *(each["value"] for each in data["found"])}
    return [at for at, value in enumerate(data["table"][data["inputs"][0]]) if value in near]


class StudyView(Units):
    def __init__(self, data: StudyData, system: str | None) -> None:
        details = data["details"]
        super().__init__(Display(system or details["display"], details["currency"]))
        self.data = data
        self.cells: Mapping[str, Sequence[Any]] = data["table"]
        self.columns: Mapping[str, ColumnData] = data["columns"]
        self.count = len(next(iter(self.cells.values()), ()))
        self.goal: str = data["objective"]

    def title(self, name: str) -> str:
        return _SHORT.get(name) or heading(name)

    def in_words(self, name: str) -> str:
        """A column's name within a sentence."""
        return _SHORT[name].lower() if name in _SHORT else words(name)

    def is_number(self, name: str) -> bool:
        return name in self.columns and self.columns[name]["unit"] is not None

    def series(self, name: str) -> tuple[list[float], str]:
        return self.numbers(self.cells[name], self.columns[name]["unit"] or "")

    def at(self, name: str, value: float, digits: int = 4) -> Amount:
        """A value of a column, in the unit that the column is shown in."""
        unit = self.columns[name]["unit"] or ""
        like = max((abs(each) for each in self.cells[name] if each is not None), default=value)
        return Amount(*self.display.convert(value, unit, like), digits)

    def column(self, name: str, digits: int = 4) -> list[Cell]:
        cells = self.cells[name]
        if (unit := self.columns[name]["unit"]) is not None:
            return list(self.amounts(series(cells, unit), digits))
        return ["yes" if each is True else str(each or "") for each in cells]

    def varying(self) -> list[str]:
        """The results that move, with those that were asked for first."""
        roles = ("result", "size")
        others = (name for name, about in self.columns.items() if about["role"] in roles)
        found = []
        for name in dict.fromkeys((*self.data["shown"], *others)):
            values = [each for each in self.cells.get(name, ()) if each is not None]
            if not values or not self.is_number(name):
                continue
            spread = (max(values) - min(values)) / max(1e-3, *map(abs, values))
            if spread > 1e-3 or name in self.data["shown"]:
                found.append(name)
        return found

    def points(self, first: Sequence[str], rows: Sequence[int] | None = None) -> Table:
        """The columns named and a few that vary, for evenly spaced rows if there are many."""
        rows = range(self.count) if rows is None else rows
        kept = [rows[at] for at in evenly(len(rows), MOST_ROWS)]
        status = ["status"] if set(self.cells["status"]) != {"optimal"} else []
        needed = [*first, *status, "alternative", self.goal, *self.data["shown"]]
        names = [n for n in dict.fromkeys((*needed, *self.varying())) if n in self.columns]
        names = names[: max(_MOST_COLUMNS, len(set(needed) & set(names)))]
        columns = [self.column(name, 4 if name in first else 3) for name in names]
        note = (
            f"{len(kept)} of the {len(rows):,} points are shown. " if len(kept) < len(rows) else ""
        )
        note += "The workbook has every point, with every size."
        table = [[column[at] for column in columns] for at in kept]
        return Table("", list(map(self.title, names)), table, note)

    def listing(self) -> Table:
        columns = [self.column(name) for name in self.columns]
        return Table("Points", list(self.columns), list(zip(*columns, strict=True)))

    def given(self) -> Table:
        """The case, entry by entry."""
        skipped = ("format", "name", "description", "scenarios")
        case = {key: value for key, value in self.data["case"].items() if key not in skipped}
        rows = [[Code(path.removeprefix("units.")), text] for path, text in _flattened(case, "")]
        return Table("Case", ["Path", "As given"], rows)

    def closing_sections(self) -> list[Section]:
        gaps = list(self._gaps())
        return [
            *([Section("Points with no design", gaps)] if gaps else []),
            Section("Warnings", self._warnings()),
            Section("Basis and method", self._method()),
        ]

    def _gaps(self) -> Iterator[Any]:
        missing = [at for at, status in enumerate(self.cells["status"]) if status != "optimal"]
        if not missing:
            return
        counts = Counter(self.cells["status"][at] for at in missing)
        summary = ", ".join(f"{count:,} {status}" for status, count in counts.items())
        yield Text(
            f"There is no design at {len(missing):,} of the {self.count:,} points: {summary}."
        )
        names = [
            *self.data["inputs"][:3],
            *(["side"] if "side" in self.cells else []),
            "status",
            "reason",
        ]
        columns = [self.column(name) for name in names]
        rows = [[column[at] for column in columns] for at in missing[:_MOST_LISTED]]
        note = "The workbook has the rest." if len(missing) > len(rows) else ""
        yield Table("", list(map(self.title, names)), rows, note)

    def _warnings(self) -> Iterator[Any]:
        shared = self.data["warnings"]
        own = Counter(w for text in self.cells["warnings"] if text for w in text.split(" | "))
        some = [(text, count) for text, count in own.most_common() if text not in shared]
        texts = [sentence(text) for text in shared]
        texts += [sentence(f"At {counted(n, 'point')}: {text}") for text, n in some[:_MOST_LISTED]]
        if len(some) > _MOST_LISTED:
            texts.append(f"The workbook has {len(some) - _MOST_LISTED:,} more.")
        yield Bullets(texts) if texts else Text("There are none.")

    def _method(self) -> Iterator[Any]:
        yield Text(
            f"At every point the whole design was optimized again, by plantopt "
            f"{self.data['details']['version']}, and checked. Each is a local optimum: no global "
            "bound was sought. Published cost curves often differ by a factor of two, so they rank "
            "designs better than they price one. The case is listed as it was given; the report of "
            "a single solve adds the defaults, their sources and the calculations."
        )
        yield self.given()


def _flattened(entry: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(entry, Mapping):
        for key, value in entry.items():
            yield from _flattened(value, f"{path}.{key}" if path else str(key))
    elif isinstance(entry, list):
        yield path, "; ".join(text for each in entry for _, text in _flattened(each, path))
    else:
        yield path, str(entry).lower() if isinstance(entry, bool) else str(entry)
