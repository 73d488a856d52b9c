"""A discharge to a river or sewer, with its permit."""

from __future__ import annotations

from ...flowsheet import Constant, Expr, Input, Operation, Output, Unit
from ...flowsheet.components import MEASURES
from ...flowsheet.contract.fields import Field
from ...flowsheet.contract.passage import CHLORINE, COLIFORMS, COUNT, PATHOGENS, Hygiene
from ...flowsheet.contract.unit import MARGINS
from ...flowsheet.maths import is_zero, log, smallest

_LOAD = "_load"
# The time over which a limit of each group is averaged, where a short peak counts in it.
_WINDOWS = {"weekly": "7 d", "daily": "1 d", "instant": ""}
_GROUPS = ("yearly", "monthly", *_WINDOWS)
_FEW = Constant(f"1e-9 {COUNT}")


def substances(contaminants: tuple[str, ...]) -> dict[str, str]:
    """What can be measured in a stream: each name, and that name in words."""
    return {name: words for name, (words, _) in MEASURES.items()} | {c: c for c in contaminants}


class Discharge(Unit):
    """Water that leaves the plant, with limits on its concentrations, loads and flow.

    A limit such as `tn` may be a concentration or a load. To limit both, add `tn_load`. It is a
    monthly mean, and so holds in every steady condition. Limits with another averaging period go
    under `limits.yearly`, `limits.weekly`, `limits.daily` or `limits.instant`. Those on coliforms
    and chlorine hold in a short peak too, as does the least removal of each pathogen. With
    `margins.tn: 10 %` the plant is designed to so much below its limits on `tn`.
    """

    type_name = "discharge"
    main_fields = (
        "limits.bod",
        "limits.tss",
        "limits.nh4_n",
        "limits.tn",
        "limits.tp",
        "limits.faecal_coliform",
    )
    outlets = ()
    is_effluent = True

    temperature = Output("degC", "Temperature")

    @classmethod
    def declare(cls, contaminants: tuple[str, ...]) -> dict[str, Field]:
        fields = super().declare(contaminants)
        fields["limits.flow"] = Input("m3/d", "Flow limit")
        fields["limits.temperature"] = Input("degC", "Temperature limit")
        fields[COLIFORMS] = Output(COUNT, "Faecal coliforms")
        fields[f"limits.{COLIFORMS}"] = Input(COUNT, "Faecal coliform limit", positive=True)
        fields[CHLORINE] = Output("mg/L", "Residual chlorine")
        fields[f"limits.{CHLORINE}"] = Input("mg/L", "Residual chlorine limit")
        for name, words in substances(contaminants).items():
            fields[name] = Output("mg/L", words)
            fields[name + _LOAD] = Output("kg/d", f"{words}, load")
            fields[f"limits.{name}"] = Input("mg/L", f"{words} limit", also="kg/d")
            fields[f"limits.{name}{_LOAD}"] = Input("kg/d", f"{words} load limit")
            meaning = f"{words}: share of its limits that a steady design leaves unused"
            fields[f"{MARGINS}.{name}"] = Input("%", meaning, listed=False)
            for group in (group for group in _GROUPS if group not in contaminants):
                meaning = f"{words} limit, {group}"
                fields[f"limits.{group}.{name}"] = Input("mg/L", meaning, also="kg/d", listed=False)
        fields["limits.instant.flow"] = Input("m3/d", "Flow limit in a short peak")
        for name, words in PATHOGENS.items():
            removal = f"{words} removal since the feeds"
            fields[f"log_removal.{name}"] = Output("log", removal, within=(None, None))
            fields[f"limits.log_removal.{name}"] = Input("log", f"{words}, least removal")
        return fields

    def _holds(self, op: Operation, key: str) -> bool:
        """A monthly limit has no say in a short peak, unless the case sets it for that peak."""
        return op.set_here(f"limits.{key}") if op.in_peak else self.given(f"limits.{key}")

    def operate(self, op: Operation) -> None:
        self.temperature = op.temperature
        for name in (name for name in ("flow", "temperature") if self._holds(op, name)):
            op.limit(f"{name.capitalize()} limit", self[name] <= self[f"limits.{name}"])
        if self.given("limits.instant.flow"):
            op.limit("Flow limit, instant", self.flow <= self["limits.instant.flow"])
        for name, words in substances(op.contaminants).items():
            keys = (name, name + _LOAD, *(f"{group}.{name}" for group in _GROUPS))
            limited = any(self.given(f"limits.{key}") for key in keys)
            load = op.inlet.load(name)
            if is_zero(load) and not limited:
                continue
            self[name + _LOAD] = load
            self[name] = op.inlet.concentration(name)
            for key in keys:
                self._limit(op, name, words, key)
            if is_zero(load) and not op.carried(name):
                op.warn(True, f"no influent gives any {name}, so its limit is met by default")

    def _limit(self, op: Operation, name: str, words: str, key: str) -> None:
        group = key.rpartition(".")[0]
        if not (self.given(f"limits.{key}") if group in _WINDOWS else self._holds(op, key)):
            return
        limit = self[f"limits.{key}"]
        of_load = op.unit_of(limit) == "kg/d"
        value, load = self[name + _LOAD if of_load else name], self[name + _LOAD]
        words = f"{words} load" if of_load else words
        margin = f"{MARGINS}.{name}"
        aim = limit * (1 - self[margin]) if self.given(margin) else limit
        if group == "yearly":
            op.limit_over_year(key, words, load, None if of_load else self.flow, aim)
            return
        if aim is not limit and not op.in_peak:
            op.require(f"{words}, with its margin" + (f", {group}" if group else ""), value <= aim)
        if op.in_peak:
            op.warn_if_unmoved(name, f"limits.{key}")
        if op.in_peak and _WINDOWS.get(group):
            # The peak and what is left of the day or the week, weighted by their flows.
            share = smallest(op.duration / Constant(_WINDOWS[group]), 1)
            load, flow = share * load, share * self.flow
            if op.ran_before:
                load = load + (1 - share) * op.before.inlet.load(name)
                flow = flow + (1 - share) * op.before.inlet.flow
            value = load if of_load else load / flow
            value = op.let(f"{group} {name}", value, op.unit_of(limit), f"{words}, {group} mean")
        op.limit(f"{words} limit" + (f", {group}" if group else ""), value <= limit)

    def disinfect(self, op: Operation, arriving: Hygiene) -> Hygiene:
        if COLIFORMS not in op.contaminants:
            self[COLIFORMS] = arriving.coliforms
            if self.given(f"limits.{COLIFORMS}"):
                self._limit_count(op, self[COLIFORMS], self[f"limits.{COLIFORMS}"])
        if CHLORINE not in op.contaminants:
            self[CHLORINE] = arriving.chlorine
            if self.given(f"limits.{CHLORINE}"):
                op.limit("Residual chlorine limit", self[CHLORINE] <= self[f"limits.{CHLORINE}"])
        return arriving

    def _limit_count(self, op: Operation, count: Expr, limit: Expr) -> None:
        """Counts span ten powers of ten, so the solver is held to their logarithm."""
        scaled = limit * (1 + log((count + _FEW) / limit))
        scaled = op.let("count", scaled, COUNT, "The count, on a scale of logarithms")
        op.limit("Faecal coliform limit", scaled <= limit, reported=count)
