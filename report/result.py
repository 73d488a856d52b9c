"""A result as Python users meet it: plain data, with pandas tables drawn from it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..cases.writing import write_case
from ..errors import suggest
from ..flowsheet.quantities.quantity import from_si, measure, to_si
from ..schema.result import ResultData
from .document import Reported, data_frame
from .text.result import render

if TYPE_CHECKING:
    from pandas import DataFrame

    from .content.blocks import Report


class Result(Reported[ResultData]):
    """A solved case. Its numbers are in the units of the JSON result, whatever the `display`."""

    def __init__(
        self,
        data: ResultData,
        inputs: Iterable[Path] = (),
        complete: Callable[[], ResultData] | None = None,
    ) -> None:
        super().__init__(data, inputs)
        self._complete = complete

    def _whole(self) -> ResultData:
        if self._complete:
            self._data, self._complete = self._complete(), None
        return self._data

    def __getstate__(self) -> dict[str, Any]:
        self._whole()
        return vars(self)

    def __repr__(self) -> str:
        return render(self._data)

    def _report(self, system: str | None) -> Report:
        from .sections.design import design_report

        return design_report(self._whole(), system)

    @property
    def reason(self) -> str:
        """Why there is no design; empty if there is one."""
        return self._data["reason"]

    @property
    def interrupted(self) -> bool:
        """Whether the search was stopped, so that this is only the best so far."""
        search = self._data["search"]
        return "method" in search and search["method"] == "interrupted"

    @property
    def choices(self) -> dict[str, str]:
        """The option taken for each choice and optional unit."""
        return dict(self._data["choices"])

    def write_case(self, path: str | PathLike[str]) -> None:
        """Write the case as it was solved. A file that has been edited is never replaced."""
        verified = self._data.get("verification", {}).get("passes")
        comment = (
            "With the margins by which it passes its simulation" if verified else "As it was solved"
        )
        write_case(Path(path), self._data["case"], comment, self._inputs)

    def __getitem__(self, path: str) -> float:
        return self.value(path)

    def __contains__(self, path: object) -> bool:
        return path in self._data["values"]

    def value(self, path: str, unit: str | None = None) -> float:
        """The number at a path, in `unit` if one is given."""
        values = self._data["values"]
        if path not in values:
            remedy = suggest(path, values, 6) if self.status == "optimal" else self.reason
            raise KeyError(f'"{path}" is not in this {self.status} result; {remedy}')
        number, own = values[path]["value"], values[path]["unit"]
        if unit is None:
            return number
        currency = self._data["details"]["currency"]
        if currency != "USD" and "USD" in unit:
            raise ValueError(f"this result is in {currency}; ask for that")
        own, unit = own.replace(currency, "USD"), unit.replace(currency, "USD")
        if measure(own).dimension != measure(unit).dimension:
            raise ValueError(f"{path} is in {values[path]['unit']}, which {unit} cannot express")
        return from_si(to_si(number, own), unit)

    @property
    def values(self) -> DataFrame:
        """Every input and result, by path."""
        about = self._data["details"]["about"]
        rows = (
            {"path": path, **each, **about[path]} for path, each in self._data["values"].items()
        )
        return data_frame(rows, "path value unit role origin meaning source").set_index("path")

    @property
    def sensitivities(self) -> DataFrame:
        """The change in `cost.annual` per unit of each input and limit, as the design adapts."""
        rows = ({"path": path, **each} for path, each in self._data["sensitivities"].items())
        return data_frame(rows, "path value unit").set_index("path")

    @property
    def binding(self) -> DataFrame:
        """What holds the cost up, with the yearly `saving` from 1 % more room."""
        columns = "name path kind condition value sense bound unit marginal_cost saving"
        return data_frame(map(_flat, self._data["binding"]), columns)

    @property
    def conflicts(self) -> DataFrame:
        """The limits and criteria that cannot be met, with the value that can be reached."""
        columns = "name path kind condition sense bound reachable unit"
        return data_frame(map(_flat, self._data["conflicts"]), columns)

    @property
    def criteria(self) -> DataFrame:
        """Every limit and criterion, with its `margin` as a share of its size."""
        columns = "name path kind condition value sense bound unit margin source"
        return data_frame(map(_flat, self._data["details"]["criteria"]), columns)

    @property
    def compliance(self) -> DataFrame:
        """Each rule of the design standard, where the design comes closest to it."""
        columns = "rule owner path condition value sense bound unit met source"
        return data_frame(map(_flat, self._data.get("compliance", [])), columns)

    @property
    def costs(self) -> DataFrame:
        """Each cost item. `annual` adds up to `cost.annual`, and `capital` to `cost.capital`."""
        columns = "owner name kind condition annual capital life source"
        return data_frame(map(_flat, self._data["details"]["costs"]), columns)

    @property
    def streams(self) -> DataFrame:
        """Each stream's flow (m3/d), temperature (degC) and concentrations (mg/L)."""
        streams = self._data["details"]["streams"]
        measures = dict.fromkeys(name for each in streams for name in each["values"])
        rows = ({**each, **_flat(each["values"])} for each in streams)
        return data_frame(rows, " ".join(("from outlet to inlet condition", *measures)))

    @property
    def balances(self) -> DataFrame:
        """What enters and leaves each unit and the plant, in m3/d or kg/d, and the relative gap."""
        columns = "quantity owner condition in out gap"
        return data_frame(map(_flat, self._data["details"]["balances"]), columns)


def _flat(entry: Mapping[str, Any]) -> dict[str, Any]:
    """Quantities as bare numbers, with the unit of the entry's `value` beside them."""
    numbers = {k: v["value"] for k, v in entry.items() if isinstance(v, dict) and "value" in v}
    unit = {"unit": entry["value"]["unit"]} if isinstance(entry.get("value"), dict) else {}
    return {**entry, **numbers, **unit}
