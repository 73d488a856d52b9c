"""From a flowsheet to its model: each unit's design, then its operation in each condition."""

from __future__ import annotations

import itertools
import math

import pyomo.core as pyo

from ..contract.feed import FACTORS
from ..contract.unit import Unit
from ..costing.index import INDICES, cost_index
from ..graph import Flowsheet, Link, Port
from ..hydraulics.profile import add_profile
from ..maths import smooth_max, smooth_min
from ..model.builder import ModelBuilder
from ..model.design import Design
from ..model.model import Model, Note
from ..model.operation import Operation
from ..periods import in_condition
from ..sections import Economics
from ..standard import RULES
from ..stream import Stream, mix
from .basis import DesignBasis
from .emissions import add_emissions
from .network import Network
from .objective import set_objective
from .requirements.constraints import add_constraints
from .requirements.hygiene import add_hygiene
from .requirements.pathogens import add_log_removal
from .requirements.rules import add_rules
from .requirements.yearly import add_yearly_limits
from .site_works import add_project_cost, add_site_works
from .tears import Makeups
from .timing import add_durations, add_shares
from .totals import add_totals


def build_units(flowsheet: Flowsheet) -> Model:
    """The units and their streams, with nothing yet that spans the plant."""
    # What a recycle carries is known only once the units after it are built. A build that finds
    # more than it allowed for is thrown away, and the next one allows for it.
    recycles: Makeups = {}
    while not _build_units(model := Model(flowsheet), recycles):
        pass
    _look_ahead(model)
    return model


def build(flowsheet: Flowsheet) -> Model:
    model = build_units(flowsheet)
    add_profile(model)
    add_log_removal(model)
    add_hygiene(model)
    add_yearly_limits(model)
    add_rules(model)
    _keep_what_is_built(model)
    _hold_at_fullest(model)
    add_site_works(model)
    add_totals(model)
    add_project_cost(model)
    add_emissions(model)
    add_constraints(model)
    set_objective(model)
    _note_unused(model)
    model.pyomo.objective = pyo.Objective(expr=model.objective)
    return model


def _build_units(model: Model, recycles: Makeups) -> bool:
    flowsheet = model.flowsheet
    _economics(model)
    add_shares(model)
    add_durations(model)
    for stage, name in itertools.product(flowsheet.stages, flowsheet.order):
        Design(model, name, flowsheet.units[name], stage).build()
    for condition in model.shares:
        basis = DesignBasis(model, condition)
        basis.prepare()
        if not Network(model, condition, recycles).operate():
            return False
        if condition == basis.mean and (flowsheet.standard or flowsheet.prices_whole_plant):
            basis.add_flows()
    return True


def _look_ahead(model: Model) -> None:
    flowsheet = model.flowsheet
    for name, kind in flowsheet.units.items():
        for label in flowsheet.steady if kind.look_ahead is not Unit.look_ahead else ():
            links = flowsheet.leaving(Port(name, kind.outlets[0]))
            wet = [link for link in links if link not in flowsheet.dry[label]]
            if wet:
                op = Operation(model, name, kind, label)
                op.subject.look_ahead(op, mix([_onward(model, link, label) for link in wet]))


def _onward(model: Model, link: Link, label: str | None) -> Stream:
    """What leaves the unit that a stream enters. In an end, it stays as it came."""
    name = link.target.unit
    ports = model.flowsheet.units[name].outlets
    return model.outlets[name, label][ports[0]] if ports else model.streams[link, label]


def _economics(model: Model) -> None:
    design = Design(model, "economics", Economics)
    if model.flowsheet.display.currency != "USD":
        design.read("exchange_rate")
    for name in ("discount_rate", "electricity"):
        design.read(name)
    economics, year = design.subject, design.read("year")
    index = economics.index_in_use
    design.default("cost_index", cost_index(year, index), INDICES[index].source)
    latest = max(INDICES[index].values)
    design.warn(
        year > latest and not design.given("cost_index"),
        f"the cost index ends in {latest}, so capital is priced for that year; "
        f"set economics.cost_index for {year}",
    )
    if design.whole_plant:
        steps = (1 + economics[name] for name in ("contractor", "contingency", "engineering"))
        text = (
            "indirect_factor is given, so the contingency is whatever the other steps leave of it"
        )
        design.warn(design.given("indirect_factor"), text)
        design.default("indirect_factor", math.prod(steps), "the three steps of a project's cost")


def _keep_what_is_built(model: Model) -> None:
    """No size shrinks from one stage to the next."""
    for earlier, later in itertools.pairwise(model.flowsheet.stages):
        for term in [t for t in model.terms.values() if t.role == "size" and t.condition == later]:
            if before := model.terms.get(term.path.replace(str(later), str(earlier), 1)):
                builder = ModelBuilder(model, term.owner, later)
                builder.compare(f"{term.meaning} is kept", "duty", term.node, ">=", before.node)


def _hold_at_fullest(model: Model) -> None:
    for first, *others in model.at_fullest.values():
        best = smooth_max if first.sense == ">=" else smooth_min
        value = first.value
        for each in others:
            value = best(value, each.value, 1e-3 * first.bound)
        builder = ModelBuilder(model, first.owner, None if others else first.condition)
        builder.compare(first.name, "criterion", value, first.sense, first.bound, unit=first.unit)


def _note_unused(model: Model) -> None:
    """A setting that no equation reads is more likely a slip than meant."""
    flowsheet = model.flowsheet
    read = {parameter.key[0] for parameter in model.parameters if parameter.key}
    for path, setting in flowsheet.settings.items():
        # Plant-wide settings may be there for units that another alternative builds.
        elsewhere = bool(flowsheet.absent) and path.startswith(
            ("economics.", "site.", "costs.", "emissions.", "streams.")
        )
        elsewhere |= any(
            in_condition(path, label) in flowsheet.settings for label in flowsheet.layers
        )
        modelled = any(in_condition(path, when) in model.terms for when in (None, *model.shares))
        elsewhere |= bool(flowsheet.absent) and path.startswith(RULES)
        if not (path in read or modelled or setting.one_of or setting.source or elsewhere):
            text = f"{path} has no effect on this plant"
            if (
                path.rpartition(".")[2] in (*FACTORS, "max_day", "coldest")
                and not flowsheet.standard
            ):
                text += " without a design standard; add one, such as standard: ten_states"
            model.warnings.append(Note(True, text, (), "", None))
