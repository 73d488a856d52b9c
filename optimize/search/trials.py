"""Trying each remedy for a conflict before it is offered."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from ...errors import InputError
from ...flowsheet.graph import Flowsheet
from ...flowsheet.superstructure import UnworkableError
from ...progress import Cancelled
from ..diagnosis.remedies import Remedy, candidates
from .context import Context
from .layouts import Layouts
from .outcome import Outcome

Changed = Callable[[Mapping[str, Any], Mapping[str, str]], Flowsheet]
"""Gives the flowsheet of some picks, once values are set in the case as a user would set them."""


def working_remedies(outcome: Outcome, changed: Changed, context: Context) -> list[Remedy]:
    """One for each conflict, with which the plant has solved; or none at all."""
    if not (outcome.broken and outcome.solution):
        return []
    tried: list[list[Remedy]] = []
    with suppress(Cancelled):
        for remedies in candidates(outcome.solution, outcome.broken):
            if remedies not in tried:
                tried.append(remedies)
                values = {path: {} if value == "{}" else value for path, value in remedies}
                with suppress(InputError, UnworkableError):
                    flowsheet = changed(values, outcome.problem.flowsheet.picks)
                    if Layouts(flowsheet, context, lambda: None).works():
                        return remedies
    return []
