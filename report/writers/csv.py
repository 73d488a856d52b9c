"""A study's points as CSV."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from ...errors import InputError, Place
from ...files import refuse_inputs
from ...schema.studies import ColumnData

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")


def check_csv_name(path: str | PathLike[str], inputs: Sequence[Path]) -> None:
    """Refuse now what would be refused after the work is done."""
    target, place = Path(path), Place(str(path))
    refuse_inputs(target, inputs)
    if target.is_dir() or target.suffix.lower() in (".xlsx", ".xls", ".html", ".json"):
        remedy = "name a .csv file; --report writes a page or a workbook"
        raise InputError(f"the points are written as CSV, so {remedy}", place)
    if not target.parent.is_dir():
        raise InputError("its folder does not exist; make it, or choose another", place)


def csv_bytes(columns: Mapping[str, ColumnData], cells: Mapping[str, Sequence[Any]]) -> bytes:
    """A row for each finished point. The units of the numbers follow, as columns `PATH.unit`."""

    def text(cell: Any) -> Any:
        # A spreadsheet would run text that starts like a formula.
        return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell

    units = {f"{name}.unit": about["unit"] for name, about in columns.items() if about["unit"]}
    with io.TextIOWrapper(data := io.BytesIO(), "utf-8", "replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(text, (*cells, *units)))
        for at, row in enumerate(zip(*cells.values(), strict=True)):
            if "status" not in cells or cells["status"][at]:
                writer.writerow((*map(text, row), *units.values()))
        file.flush()
        return data.getvalue()
