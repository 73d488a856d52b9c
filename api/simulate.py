"""`simulate`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from ..cases.records.options import read_options
from ..cases.series import read_series
from ..errors import InputError, Place
from ..flowsheet.quantities.quantity import parse
from ..optimize.nlp.cache import ProgramCache
from ..progress import Progress
from ..report.studies import Simulation
from ..studies.alternatives import shared_search
from ..studies.simulation.measured import SYMBOLS
from ..studies.simulation.simulate import run_simulation
from .case import Scenarios, Source, tree_of
from .solve import pool_for

File = str | PathLike[str]


def simulate(
    case: Source,
    *,
    influent: File | Sequence[File] = (),
    judge: str | None = None,
    pattern: bool = False,
    condition: str | None = None,
    records: Mapping[str, Any] | None = None,
    scenario: Scenarios = None,
    set: Mapping[str, Any] | None = None,
    solver: File | None = None,
    progress: bool | Progress = False,
    cache: ProgramCache | None = None,
) -> Simulation:
    """Solve a case, fix its sizes, and run it through time from its steady state.

    `influent` is one file or several, which are played in order; without any, each of the case's
    conditions is run with a daily pattern and a storm. `judge` is the time at the end that counts,
    such as "7 d". `pattern` lays the daily pattern over the files. `records` says how they are to
    be read, with the keywords of `influent`. `condition` names the one condition to run in, whose
    limits and settings then hold. The rest are as in `solve`.
    """
    tree = tree_of(case, scenario).with_values(set).checked()
    try:
        judged = None if judge is None else parse(judge, "d")
        if judged is not None and judged < parse("1 h", "d"):
            raise InputError(f'"{judge}" is too short; give an hour or more, such as "7 d"')
    except InputError as error:
        raise error.at(Place("--judge")) from None
    files = [influent] if isinstance(influent, str | PathLike) else list(influent)
    options = read_options(records or {}, tree.whole.contaminants)
    series = [read_series(file, SYMBOLS, options) for file in files]
    with pool_for(solver, progress, cache, None, None) as pool:
        search = shared_search(tree, pool, None)
        search.find_best()
        data = run_simulation(tree, search.best(), pool.context, series, judged, pattern, condition)
    return Simulation(data, (*tree.files, *map(Path, files)))
