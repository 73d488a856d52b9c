"""A running plant's model as differential and algebraic equations, for CasADi's IDAS."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...flowsheet.components import MEASURES
from ...flowsheet.maths import Expr, is_zero, total
from ...flowsheet.model.model import Model, Variable
from ..nlp.program import Compiled, Program, ca

STEPS = 24
"""Rows of influent that the integrator goes through at a call. It starts afresh at each."""
TOLERANCE = 1e-4


class Reading(NamedTuple):
    """A quantity that is recorded. A strength's mean is weighted by the flow `of` that path."""

    path: str
    unit: str
    meaning: str
    of: str = ""


def _readings(model: Model) -> Iterator[tuple[Reading, Expr]]:
    """The water that enters and leaves, what the units trace, and the power."""
    flowsheet = model.flowsheet
    for name in flowsheet.order:
        kind = flowsheet.units[name]
        ports = model.outlets if not kind.inlets else model.inlets if not kind.outlets else {}
        if " " not in name and (water := next(iter(ports.get((name, None), {}).values()), None)):
            yield Reading(flow := f"{name}.flow", "m3/d", "Flow"), water.flow
            yield Reading(f"{name}.temperature", "degC", "Temperature", flow), water.temperature
            for measure in (*MEASURES, *flowsheet.contaminants):
                if not is_zero(water.load(measure)):
                    words = MEASURES[measure][0] if measure in MEASURES else measure
                    yield (
                        Reading(f"{name}.{measure}", "mg/L", words, flow),
                        water.concentration(measure),
                    )
        for term in (term for term in model.traces if term.owner == name):
            yield Reading(term.path.replace(" ", "."), term.unit, term.meaning), term.node
    power = total(cost.amount for cost in model.running if cost.kind == "electricity")
    yield Reading("plant.energy", "kWh/d", "Electricity"), power


class Watched(NamedTuple):
    """Something that may be amiss: in `words`, or the name of a capacity that is passed."""

    owner: str
    words: str
    is_capacity: bool = False


def _watched(model: Model) -> Iterator[tuple[Watched, tuple[Expr, Expr]]]:
    """Each is amiss whenever the first of its two values is above the second."""
    for each in model.relations:
        if each.kind in ("duty", "equation") and each.sense != "=":
            owner, is_duty = each.owner.replace(" ", "."), each.kind == "duty"
            sides = (each.value, each.bound) if each.sense == "<=" else (each.bound, each.value)
            yield Watched(owner, each.name if is_duty else f'"{each.name}" fails', is_duty), sides
    for note in model.warnings:
        kind = model.flowsheet.units.get(note.owner)
        if kind and kind.dynamic and not isinstance(note.when, bool):
            yield (
                Watched(note.owner.replace(" ", "."), re.split("[,;]", note.text)[0]),
                (note.when, 0.0),
            )


def _matched(rows_of: Sequence[Sequence[int]], order: Sequence[int]) -> dict[int, int]:
    """A column for as many rows as can have one. Earlier columns of `order` are preferred."""
    column_of: dict[int, int] = {}

    def place(column: int, tried: set[int]) -> bool:
        for row in rows_of[column]:
            if row not in tried:
                tried.add(row)
                if row not in column_of or place(column_of[row], tried):
                    column_of[row] = column
                    return True
        return False

    for column in order:
        place(column, set())
    return column_of


class System:
    """Every variable is a state, or is settled by an equation, or follows its need, or is held.

    `inputs` are the parameters that move with time: each feed's flow, temperature and loads. A row
    of influent has the same, but with concentrations for loads. The inequalities of a design say
    nothing in time, so those that it must not pass are only `watched`. First among those
    is the flow into each `rated` unit, whose bound the caller knows.
    """

    def __init__(
        self,
        program: Program,
        inputs: tuple[str, ...],
        adjusted: tuple[str, ...],
        rated: tuple[tuple[str, str], ...],
    ) -> None:
        self.program, model, variables = program, program.model, program.variables
        self.names = [each.term.path for each in variables]
        self.states = [at for at, each in enumerate(variables) if each.rate is not None]
        self.held = ca.SX.sym("held", len(variables))
        """Each variable's value if it is held, or the least that it may be if it follows."""
        residuals = self._algebra(adjusted)
        self.unknowns = list(residuals)
        self.moving = self.states + self.unknowns
        self.inputs = [program.parameter[id(model.terms[path].node)] for path in inputs]
        self._flow_of = [inputs.index(f"{path.partition('.')[0]}.flow") for path in inputs]
        self._is_load = [".load." in path for path in inputs]

        self.readings, recorded = zip(*_readings(model), strict=True)
        self.watched: dict[Watched, tuple[Expr, Expr]] = {
            Watched(name, "flow", True): (total(s.flow for s in model.inlets[at, None].values()), 0)
            for name, at in rated
        } | dict(_watched(model))
        sides = (side for pair in self.watched.values() for side in pair)
        self._rates = program.vector(variables[at].rate for at in self.states)
        self._residuals = ca.vertcat(ca.SX(0, 1), *residuals.values())
        self._recorded = program.vector((*recorded, *sides))
        self.estimates = Compiled(
            [program.x, program.p], [program.vector(map(_estimate, variables))]
        )

    def _algebra(self, adjusted: Sequence[str]) -> dict[int, Any]:
        program, variables = self.program, self.program.variables
        equal = [at for at, each in enumerate(program.model.relations) if each.sense == "="]
        rows = ca.vertcat(ca.SX(0, 1), *(program.rows[at] for at in equal))
        rows_of: list[list[int]] = [[] for _ in variables]
        for row, column in zip(*ca.jacobian_sparsity(rows, program.x).get_triplet(), strict=True):
            rows_of[column].append(row)

        def rank(at: int) -> int:
            term = variables[at].term
            later = adjusted.index(term.path) if term.path in adjusted else len(adjusted)
            return -1 if term.role == "step" else later

        free = [at for at, v in enumerate(variables) if v.rate is None and v.term.role != "size"]
        found = {at: rows[row] for row, at in _matched(rows_of, sorted(free, key=rank)).items()}
        for at in (at for at in free if at not in found and variables[at].needs):
            needs = map(program.read, variables[at].needs)
            found[at] = program.x[at] - functools.reduce(ca.fmax, needs, self.held[at])
        return dict(sorted(found.items()))

    @functools.cached_property
    def _parts(self) -> Any:
        """Of the moving variables, a row of influent, the held values and the parameters."""
        x, p = self.program.x, self.program.p
        moving, row = ca.SX.sym("moving", len(self.moving)), ca.SX.sym("row", len(self.inputs))
        values, numbers = ca.SX(self.held), ca.SX(p)
        values[self.moving] = moving
        for at, (flow, is_load) in enumerate(zip(self._flow_of, self._is_load, strict=True)):
            numbers[self.inputs[at]] = row[at] * row[flow] if is_load else row[at]
        given = ca.substitute(
            [self._rates, self._residuals, self._recorded], [x, p], [values, numbers]
        )
        return ca.Function("parts", [moving, row, self.held, p], given)

    @functools.cached_property
    def consistency(self) -> Compiled:
        """The algebraic equations and their slopes, for a start that meets them."""
        arguments = self._parts.sx_in()
        residuals = self._parts(*arguments)[1]
        slopes = ca.jacobian(residuals, arguments[0][len(self.states) :, 0])
        return Compiled(arguments, [ca.densify(residuals), ca.densify(slopes)])

    @functools.cached_property
    def record(self) -> Compiled:
        arguments = self._parts.sx_in()
        return Compiled(arguments, [ca.densify(self._parts(*arguments)[2])])

    @functools.cached_property
    def integrator(self) -> Any:
        """Time is counted in rows, and each variable in its own `scale`."""
        count, width = len(self.states), len(self.inputs)
        x, z = ca.SX.sym("x", count), ca.SX.sym("z", len(self.unknowns))
        time, step = ca.SX.sym("time"), ca.SX.sym("step")
        scale, weight = ca.SX.sym("scale", len(self.moving)), ca.SX.sym("weight", z.numel())
        rows = ca.SX.sym("rows", width, STEPS + 1)
        nearness = ca.fmax(0, 1 - ca.fabs(ca.fmin(time, STEPS) - ca.DM(np.arange(STEPS + 1.0))))
        p = self.program.p
        rates, residuals, _ = self._parts(scale * ca.vertcat(x, z), rows @ nearness, self.held, p)
        problem = {"t": time, "x": x, "z": z, "ode": step * rates / scale[:count]}
        problem |= {
            "alg": weight * residuals,
            "p": ca.vertcat(step, scale, weight, self.held, p, ca.vec(rows)),
        }
        options = {
            "abstol": TOLERANCE,
            "reltol": TOLERANCE,
            "max_step_size": 1.0,
            "max_num_steps": 20000,
            "suppress_algebraic": True,
            "calc_ic": False,
            "linear_solver": "csparse",
            "disable_internal_warnings": True,
            "show_eval_warnings": False,
        }
        return ca.integrator("plant", "idas", problem, 0, list(range(1, STEPS + 1)), options)


def _estimate(variable: Variable) -> Expr:
    return variable.starts[0] if variable.starts and variable.rate is None else variable.seed
