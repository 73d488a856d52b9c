"""The report of one design: its sections in order."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from ...schema.result import ResultData
from ..content.blocks import Report, Section
from ..content.view import View
from ..content.words import listed, prose, words
from . import basis, checks, compliance, costs, plant, verdict
from .calculations import calculation_sheets
from .listings import listings
from .simulation import verification


def design_report(data: ResultData, system: str | None) -> Report:
    view = View(data, system)
    sections = [Section("Recommendation", verdict.recommendation(view)), *design_sections(view)]
    about = about_case(data["case"], view.details["scenarios"])
    return Report("Process design report", data["name"], about, sections, partial(listings, view))


def _verification(view: View) -> Iterator[Any]:
    assert "verification" in view.data
    return verification(view, view.data["verification"])


def about_case(case: Mapping[str, Any], scenarios: Sequence[str] = ()) -> list[str]:
    applied = f"Scenario: {listed(map(words, scenarios))}" if scenarios else ""
    return [prose(str(line)) for line in (case.get("description"), applied) if line]


def design_sections(view: View) -> list[Section]:
    """All that follows the recommendation. A result with no design has only its basis."""
    designed, optimal = view.designed, view.data["status"] == "optimal"
    parts = [
        ("Verification in time", _verification, "verification" in view.data),
        ("Design basis", basis.design_basis, True),
        ("Streams and balances", plant.streams_and_balances, designed),
        ("Equipment and operation", plant.equipment, designed),
        ("Costs", costs.costs, designed),
        ("Effluent against limits", checks.effluent, designed),
        ("Compliance with the standard", compliance.compliance, designed),
        ("Design criteria", checks.criteria, designed),
        ("What binds, and what relaxing it is worth", checks.binding, optimal),
        ("Warnings", verdict.warnings, True),
        ("Solver and proof", verdict.proof, True),
    ]
    sections = [Section(title, write(view)) for title, write, applies in parts if applies]
    return sections + (
        [Section("Calculation sheets", calculation_sheets(view), True)] if designed else []
    )
