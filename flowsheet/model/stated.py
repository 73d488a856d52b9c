"""What a case says of some fields, in the condition or stage that they are asked for."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...errors import InputError
from ..contract.fields import Field, Input, Size
from ..periods import Period, in_condition
from .model import Model


class Stated:
    """Of one unit, part or section, in one operating condition or outside them all."""

    def __init__(
        self,
        model: Model,
        prefix: str,
        fields: Mapping[str, Field],
        condition: str | None,
        operating: bool,
    ) -> None:
        self.model = model
        self.prefix = prefix
        self.fields = fields
        self.owner = prefix.partition(".")[0]
        self.condition = condition
        self.operating = operating
        self.period = model.flowsheet.periods.get(condition, Period(()))
        self._stage = model.flowsheet.stage_of(condition)

    def path(self, name: str) -> str:
        return f"{self.prefix}.{name}"

    def option(self, name: str, default: Any) -> Any:
        return self.model.flowsheet.options.get(self.path(name), default)

    def given(self, name: str) -> bool:
        path, period = self.path(name), self.period
        labels = (self.condition, period.basis) if period.short else (self.condition,)
        followed = period.basis and any(
            in_condition(path, k) in self.model.followed for k in labels
        )
        return bool(followed or self.setting(name)) or path in self.model.flowsheet.options

    def stated(self, name: str) -> bool:
        """Whether the case itself sets a number, as against its standard."""
        key = self.setting(name)
        return key is not None and not self.model.flowsheet.settings[key].source

    def setting(self, name: str) -> str | None:
        """The path under which the case sets this field here, if it does."""
        key = in_condition(self.path(name), self._layer(name))
        return key if key in self.model.flowsheet.settings else None

    def is_size(self, name: str) -> bool:
        """Whether each stage builds its own. A count that a standard leaves free is such a size."""
        field, setting = self.fields.get(name), self.model.flowsheet.settings.get(self.path(name))
        left_free = bool(setting and setting.source and setting.value is None)
        return isinstance(field, Size) or (left_free and getattr(field, "integer", False))

    def _layer(self, name: str) -> str | None:
        """The label under which the case sets this field here, if it is set under one."""
        if name.rpartition(".")[2] not in self.model.flowsheet.layered:
            return None
        path, settings = self.path(name), self.model.flowsheet.settings
        built = not self.operating or self.is_size(name)
        layers = [self._stage] if built else self.period.layers
        return next((label for label in layers if in_condition(path, label) in settings), None)

    def set_here(self, name: str) -> bool:
        """Whether the case sets a field for this very condition."""
        return self.period.owns(self._layer(name))

    def typed(self, name: str) -> bool:
        """Whether the case gives a field one value here."""
        key = self.setting(name)
        return key is not None and self.model.flowsheet.settings[key].value is not None

    def _number(self, name: str) -> Any:
        """A field's declaration, in the unit that the case typed where it may choose."""
        field: Any = self.fields[name]
        key = self.setting(name)
        if key and self.model.flowsheet.settings[key].unit != field.unit:
            return Input(self.model.flowsheet.settings[key].unit, field.meaning)
        return field

    def _refuse_per_condition(self, path: str, may_be_staged: bool) -> None:
        flowsheet = self.model.flowsheet
        for label in flowsheet.layers:
            own = in_condition(path, label)
            if own in flowsheet.settings and not (may_be_staged and label in flowsheet.stages):
                part = "stage" if label in flowsheet.stages else "condition"
                raise InputError(
                    f"{path} is the same in every {part}; set it outside {part}s",
                    flowsheet.settings[own].place,
                    own,
                )
