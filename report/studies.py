"""Studies as Python users meet them: plain data, with pandas tables drawn from it."""

from __future__ import annotations

from os import PathLike
from typing import TYPE_CHECKING, TypeVar

from ..errors import suggest
from ..files import write_file
from ..schema.studies import AnyStudy, RiskData, SeekData, SimulationData, SweepData, TradeoffData
from .document import Reported, data_frame
from .result import Result
from .text.studies import render
from .writers.csv import csv_bytes

if TYPE_CHECKING:
    from pandas import DataFrame

    from .content.blocks import Report


S = TypeVar("S", bound=AnyStudy)


class StudyResult(Reported[S]):
    """What sweeps, seeks, trade-offs, risks and simulations share."""

    def __repr__(self) -> str:
        return render(self._data)

    def _report(self, system: str | None) -> Report:
        from .sections.studies import study_report

        return study_report(self._data, system)

    @property
    def units(self) -> dict[str, str]:
        """The unit of each column of numbers: that of the JSON result."""
        columns = self._data["columns"].items()
        return {name: about["unit"] for name, about in columns if about["unit"] is not None}

    @property
    def table(self) -> DataFrame:
        """A row for each point."""
        import pandas

        return pandas.DataFrame(self._data["table"]).astype(dict.fromkeys(self.units, float))

    def to_csv(self, path: str | PathLike[str]) -> None:
        content = csv_bytes(self._data["columns"], self._data["table"])
        write_file(str(path), content, self._inputs)


class Sweep(StudyResult[SweepData]):
    """Designs over a grid of inputs."""

    @property
    def switches(self) -> DataFrame:
        """Along a single range, where the best alternative changes."""
        return data_frame(self._data["switches"], "path value unit from to even")


class Seek(StudyResult[SeekData]):
    """Where a target is reached, or two sides break even. The table has every point tried."""

    @property
    def value(self) -> float | None:
        """The first answer in the range, in `unit`; None if there is none."""
        found, target = self._data["found"], self._data["target"]
        return next((each["value"] for each in found if each["even"] or not target), None)

    @property
    def unit(self) -> str:
        return self.units[self._data["inputs"][0]]

    @property
    def found(self) -> DataFrame:
        """Every answer. One that is not `even` is a jump, past the target or to no design."""
        return data_frame(self._data["found"], "path value unit from to even")

    @property
    def results(self) -> list[Result]:
        """The design at `value`: one, or that of each side."""
        return [Result(data, self._inputs) for data in self._data["results"]]


class Tradeoff(StudyResult[TradeoffData]):
    """A Pareto front, from the best of the first objective. `optimum` marks the case's own."""


class Risk(StudyResult[RiskData]):
    """Samples of uncertain inputs, each designed afresh and also run with its sizes `fixed`."""

    @property
    def percentiles(self) -> DataFrame:
        """Each cost at the case's own inputs, and over the samples that have a design."""
        rows = ({"path": path, **each} for path, each in self._data["percentiles"].items())
        columns = "path nominal mean sd p5 p10 p25 p50 p75 p90 p95"
        return data_frame(rows, columns).set_index("path")

    @property
    def wins(self) -> dict[str, float]:
        """The share of the samples in which each alternative is the best."""
        return dict(self._data["wins"])

    @property
    def drivers(self) -> DataFrame:
        """Each input's rank `correlation` with the objective, and its `share` of the spread."""
        return data_frame(self._data["drivers"], "path share correlation").set_index("path")

    @property
    def miss_chance(self) -> float | None:
        """How often the case's own design, with its sizes fixed, misses a limit or criterion."""
        return self._data["fixed"]["chance"] if self._data["fixed"] else None

    @property
    def misses(self) -> DataFrame:
        """What that design misses, and how often."""
        fixed = self._data["fixed"]
        return data_frame(fixed["misses"] if fixed else [], "name path kind chance")


class Simulation(StudyResult[SimulationData]):
    """A design through time. Its table has every step, and `simulation[path]` is a mean."""

    def __getitem__(self, path: str) -> float:
        values = self._data["values"]
        if path not in values:
            raise KeyError(
                f'"{path}" is not in this simulation; {self.reason or suggest(path, values, 6)}'
            )
        return values[path]["value"]

    def __contains__(self, path: object) -> bool:
        return path in self._data["values"]

    @property
    def reason(self) -> str:
        """Why there is no design, or why it could not be simulated."""
        return self._data["reason"]

    @property
    def passes(self) -> bool:
        """Whether it met every limit that was judged."""
        return self._data["passes"]

    @property
    def limits(self) -> DataFrame:
        """Each limit, with the worst mean over its period, and the time that was spent above it."""
        rows = (
            {**each, **each["value"], "bound": each["bound"]["value"]}
            for each in self._data["limits"]
        )
        return data_frame(rows, "path period condition value bound unit met days_over spells")
