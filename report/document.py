"""What results, comparisons and studies share: each is plain data that can be saved and shown."""

from __future__ import annotations

import copy
import json
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ..errors import InputError, Place, suggest
from ..files import write_file
from ..schema.result import ResultData
from ..schema.studies import ComparisonData, StudyData

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

    from .content.blocks import Report

REPORT_KINDS = ("html", "xlsx")


D = TypeVar("D", bound=Mapping[str, Any])
R = TypeVar("R", bound=ResultData | ComparisonData | StudyData)


class Document(Generic[D]):
    """`data` is all that is known. `inputs` are the files it came from, never to be overwritten."""

    def __init__(self, data: D, inputs: Iterable[Path] = ()) -> None:
        self._data = data
        self._inputs = tuple(inputs)

    def _whole(self) -> D:
        """The data, with whatever is worked out only when it is saved or reported on."""
        return self._data

    @property
    def warnings(self) -> list[str]:
        """Of a study, those that hold at every point: its table has each point's own."""
        return list(self._data["warnings"])

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        return copy.deepcopy(dict(self._whole()))

    def to_json(self) -> str:
        return json.dumps(self._whole(), allow_nan=False)

    def save(self, path: str | PathLike[str]) -> None:
        """Write it as JSON."""
        write_file(Path(path), self.to_json() + "\n", self._inputs)


class Reported(Document[R]):
    """A result, comparison or study."""

    @property
    def status(self) -> str:
        """`optimal`, `infeasible` (no design meets the limits) or `failed` (the solver did).

        A comparison has that of its best alternative. A study has failed if any point has.
        """
        return self._data["status"]

    def _report(self, system: str | None) -> Report:
        raise NotImplementedError

    def report(self, path: str | PathLike[str], *, display: str | None = None) -> None:
        """Write the report: a page if `path` ends in .html, and a workbook if in .xlsx.

        `display` is SI or US; without it, the case's own.
        """
        kind = file_kind(path, REPORT_KINDS)
        write_file(Path(path), set_as(self._composed(display), kind), self._inputs)

    @property
    def plots(self) -> list[str]:
        """The names of the report's plots."""
        return list(self._composed(None).plots())

    def plot(
        self, name: str, path: str | PathLike[str] | None = None, *, display: str | None = None
    ) -> Figure:
        """One of the `plots` as a Matplotlib figure, also saved if a .svg or .png is named."""
        from .plots.drawing import figure_of, image

        plots = self._composed(display).plots()
        if name not in plots:
            raise KeyError(f'"{name}" is not one of the plots; {suggest(name, plots)}')
        figure = figure_of(plots[name])
        if path is not None:
            write_file(Path(path), image(figure, file_kind(path, ("svg", "png"))), self._inputs)
        return figure

    def _repr_html_(self) -> str:
        """What a notebook shows: the first section, and the warnings."""
        from .writers.html import fragment

        return fragment(self._composed(None).at_a_glance(self.warnings))

    def _composed(self, display: str | None) -> Report:
        system = display and display.upper()
        if system not in (None, "SI", "US"):
            raise InputError(f'"{display}" is not a unit system; write SI or US', path="display")
        return self._report(system)


def data_of(document: Document[D]) -> D:
    """Its data as it stands, with no copy made and nothing more worked out."""
    return document._data  # pyright: ignore[reportPrivateUsage]


def report_of(document: Reported[Any], display: str | None) -> Report:
    return document._composed(display)  # pyright: ignore[reportPrivateUsage]


def set_as(report: Report, kind: str) -> str | bytes:
    """The content of a file of one of the `REPORT_KINDS`."""
    if kind == "xlsx":
        from .writers.workbook import workbook

        return workbook(report.sheets())
    from .writers.html import page

    return page(report)


def file_kind(path: str | PathLike[str], kinds: Sequence[str]) -> str:
    """Which of `kinds` a file's name ends in."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in kinds:
        remedy = " or ".join(f".{each}" for each in kinds)
        raise InputError(
            f"this kind of file cannot be made; end its name in {remedy}", Place(str(path))
        )
    return kind


def data_frame(rows: Iterable[Mapping[str, Any]], columns: str) -> DataFrame:
    """Rows as a pandas table. `columns` are names separated by spaces."""
    import pandas

    return pandas.DataFrame(list(rows), columns=pandas.Index(columns.split()))
