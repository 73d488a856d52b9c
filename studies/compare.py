"""A case's alternatives or scenarios, ranked, with what each saves against a baseline."""

from __future__ import annotations

import pickle
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from ..cases.alternatives import BASE
from ..cases.case import CaseTree
from ..cases.document import Node
from ..errors import InputError, Place, suggest
from ..optimize.alternatives.record import INTERRUPTION, notes_on, search_record
from ..optimize.alternatives.search import BUDGET, AlternativeSearch
from ..optimize.results.result import completion, make_result, without_a_plant
from ..optimize.search.context import Context
from ..optimize.search.descent import Tick
from ..optimize.search.outcome import Outcome
from ..progress import STOPS, Update
from ..report.comparison import Comparison
from ..schema import FORMAT
from ..schema.result import MaybeQuantity, ResultData, SearchRecord
from ..schema.studies import COSTS, GAINS, ComparisonData
from .alternatives import load_of, shared_search
from .close_calls import close_calls
from .running.pool import Pool

_ORDER = {"optimal": 0, "failed": 1, "infeasible": 2}
_WITH_SHEETS = 10
"""So many of the best alternatives keep their calculations, which double a result's size."""


class _Ranking(NamedTuple):
    entries: list[ResultData]
    baseline: str | None
    search: SearchRecord
    notes: list[str]


def run_compare(
    unchanged: CaseTree,
    values: Mapping[str, Any] | None,
    pool: Pool,
    by: str | None,
    baseline: str | None,
    budget: int | None,
    with_sheets: bool = True,
) -> Comparison:
    """The calculation sheets are only for a comparison that may be saved or reported on."""
    if by not in (None, "choices", "scenarios"):
        raise InputError(f'"{by}" is not known; write choices or scenarios', path="by")
    case = unchanged.with_values(values).checked()
    by = by or ("scenarios" if case.superstructure.size == 1 and case.scenarios else "choices")
    asked = None if baseline is None else Node(baseline, Place("--baseline"))
    if by == "scenarios":
        ranking = _scenarios(case, _Scenarios(unchanged, values, budget), asked, pool)
    else:
        search = shared_search(case, pool, budget, partial(_entry_of, with_sheets))
        ranking = _choices(case, asked, search)
    entries, baseline, record, warnings = ranking
    if by == "choices":
        warnings += close_calls(entries)
    base = next((entry for entry in entries if entry["name"] == baseline), None)
    if base and "cost.annual" not in base["values"]:
        warnings.append(f"the baseline, {baseline}, has no design, so there is no payback")
        base = None
    elif base and base["status"] != "optimal":
        warnings.append(
            f"the baseline, {baseline}, does not meet the limits; savings are counted against "
            "its nearest design"
        )
    data: ComparisonData = {
        "format": FORMAT,
        "kind": "comparison",
        "name": case.name,
        "by": by,
        "status": entries[0]["status"],
        "baseline": baseline,
        "alternatives": [{**entry, "against_baseline": _gains(entry, base)} for entry in entries],
        "search": record,
        "warnings": warnings,
        "case": case.to_dict(),
    }
    return Comparison(data, case.files)


@dataclass(frozen=True)
class _Scenarios:
    """A case as `Work`, whose pieces are its scenarios' names. None is the case as it stands."""

    case: CaseTree
    values: Mapping[str, Any] | None
    budget: int | None

    def case_of(self, name: str | None) -> CaseTree:
        """As in `solve`, what is set by path is laid over each scenario."""
        case = self.case if name is None else self.case.with_scenario(name)
        return case.with_values(self.values).checked()

    def read_records(self, piece: str | None) -> None:
        self.case_of(piece).read_records()

    def solve(self, piece: str | None, context: Context) -> ResultData | None:
        try:
            return self.entry(self.case_of(piece), context, None)
        except InputError:
            return None  # It is done again where the error can be raised, with its file and line.

    def entry(self, case: CaseTree, context: Context, heading: str | None) -> ResultData:
        search = AlternativeSearch(case.superstructure, context, self.budget, heading)
        with search.interruptible():
            search.find_best()
        return completion(make_result(best := search.best(), case, context), best)()


def _scenarios(base: CaseTree, work: _Scenarios, asked: Node | None, pool: Pool) -> _Ranking:
    pieces: dict[str, str | None] = {BASE: None}
    pieces |= {name: name for name in base.scenarios if name not in base.applied}
    cases = {piece: work.case_of(piece) for piece in pieces.values()}
    named = asked or base.root.value.get("baseline")
    against = named.text("baseline", BASE) if named else BASE
    if asked and against not in pieces:
        remedy = suggest(against, pieces)
        raise asked.error(f'"{against}" is not one of the scenarios; {remedy}', "baseline")
    found: dict[int, ResultData] = {}

    def here(piece: str | None, tick: Tick) -> ResultData:
        heading = f"{piece or BASE} ({len(found) + 1} of {len(cases)}): "
        return work.entry(cases[piece], pool.context, heading)

    def waiting() -> None:
        text = f"{len(found)} of {len(cases)} scenarios done"
        pool.progress.update(Update(text, len(found), len(cases), bool(found)))

    load = sum(load_of(case, min(case.superstructure.size, BUDGET)) for case in cases.values())
    spread, interrupted = pool.spread(work, len(cases), load), False
    try:
        for at, entry in spread(list(cases), here, waiting):
            found[at] = entry
            found[at]["name"] = list(pieces)[at]
            if interrupted := entry["search"].get("method") == "interrupted":
                break
    except STOPS:
        if not found:
            raise
        interrupted = True
    entries = [found[at] for at in sorted(found)]
    if len(currencies := {entry["details"]["currency"] for entry in entries}) > 1:
        raise InputError(
            f"they are priced in {' and '.join(sorted(currencies))}, so they cannot be ranked; "
            "give them one currency",
            path="scenarios",
        )

    def rank(entry: ResultData) -> tuple[int, float]:
        works = entry["status"] == "optimal"
        return _ORDER[entry["status"]], entry["values"]["cost.annual"]["value"] if works else 0.0

    record = search_record(len(cases), len(cases), len(entries), interrupted)
    notes = [INTERRUPTION] if interrupted else []
    return _Ranking(
        sorted(entries, key=rank), against if against in pieces else BASE, record, notes
    )


def _entry_of(
    with_sheets: bool, case: CaseTree, outcome: Outcome, context: Context | None
) -> tuple[ResultData, bytes]:
    """An alternative's result, and its calculations packed small until its place is known."""
    data = make_result(outcome, case, context)
    sheets = with_sheets and completion(data, outcome)()["details"].get("calculations")
    return data, zlib.compress(pickle.dumps(sheets), 1) if sheets else b""


def _choices(case: CaseTree, asked: Node | None, search: AlternativeSearch) -> _Ranking:
    wanted, choices = (
        case.names.read(asked) if asked else case.baseline,
        case.superstructure.choices,
    )
    if wanted and any(pick not in choices[name].builds for name, pick in wanted.items()):
        if asked:
            raise asked.error("a choice that is settled rules it out; name another", "baseline")
        wanted = None
    with search.interruptible():
        search.rank_all(wanted)
    entries: list[ResultData] = []
    for data, sheets in (verdict.entry for verdict in search.ranked()):
        if sheets and len(entries) < _WITH_SHEETS:
            data["details"]["calculations"] = pickle.loads(zlib.decompress(sheets))
        entries.append(data)
    for picks, why in search.plants.unworkable.items():
        entries.append(without_a_plant(entries[0], case.superstructure.named(picks), why))
    entries = [{**entry, "name": case.names.of(entry["choices"])} for entry in entries]
    # A baseline that leaves some choices open is the best alternative that fits it.
    fits = (e for e in entries if wanted is not None and wanted.items() <= e["choices"].items())
    against = next((entry["name"] for entry in fits), None)
    return _Ranking(entries, against, search.record(), notes_on(search.record(), search.budget))


def _gains(entry: ResultData, base: ResultData | None) -> dict[str, MaybeQuantity]:
    """Payback is simple: the extra capital over the yearly saving in operating cost."""
    if base is None or entry is base or entry["status"] != "optimal":
        return {}
    saved = {}
    for name in COSTS:
        own, other = (each["values"][f"cost.{name}"]["value"] for each in (entry, base))
        # Two solves of one plant differ in their last digits, which must not read as a saving.
        saved[name] = other - own if abs(other - own) > 1e-7 * abs(own) else 0.0
    extra = 0.0 - saved["capital"]
    payback: MaybeQuantity = {"value": None, "unit": "yr"}
    if saved["operating"] > 0 or (saved["operating"] == 0 and extra < 0):
        payback = {"value": extra / saved["operating"] if extra > 0 else 0.0, "unit": "yr"}
    sums = zip(GAINS, COSTS, (saved | {"capital": extra}).values(), strict=False)
    gains: dict[str, MaybeQuantity] = {
        gain: {"value": value, "unit": entry["values"][f"cost.{cost}"]["unit"]}
        for gain, cost, value in sums
    }
    return gains | {"payback": payback}
