"""The built model: Pyomo blocks, and the records that say what each piece of them means."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import pyomo.core as pyo

from ..contract.fields import Number
from ..graph import Flowsheet, Link, Port
from ..maths import Expr
from ..periods import in_condition
from ..stream import Stream

if TYPE_CHECKING:
    from ..costing.curve import Curve

Role = Literal["input", "size", "decision", "output", "step"]
Origin = Literal["given", "default", "assumed", "chosen", "computed"]
Sense = Literal["<=", ">=", "="]
Kind = Literal[
    "limit", "constraint", "rule", "criterion", "range", "duty", "setting", "equation", "usual"
]
COST_KINDS = ("electricity", "heat", "chemicals", "disposal", "fees", "labour", "upkeep", "revenue")


@dataclass(eq=False)
class Term:
    """A named quantity. All but working steps are results, under their `path`."""

    path: str
    node: Expr
    role: Role
    origin: Origin
    unit: str
    meaning: str
    source: str
    owner: str
    condition: str | None
    declared: Number | None = None

    @property
    def name(self) -> str:
        """Its path without its condition or stage."""
        return self.path.removeprefix(in_condition("", self.condition))

    def meaning_in(self, flowsheet: Flowsheet) -> str:
        """With the case's own words for a constraint, whose limit may change in a what-if."""
        owner, _, name = self.name.removesuffix(".value").partition(".")
        formula = flowsheet.constraints.get(name) if owner == "constraints" else None
        return f"{self.meaning} {formula.text}" if formula else self.meaning


@dataclass(eq=False)
class Parameter:
    """A mutable Param. `key` is the setting and attribute that it reads, if the case gave it."""

    node: Expr
    path: str
    default: float
    key: tuple[str, str] | None

    def value(self, flowsheet: Flowsheet) -> float:
        return getattr(flowsheet.settings[self.key[0]], self.key[1]) if self.key else self.default


@dataclass(eq=False)
class Variable:
    """Something the solver finds. It starts at the largest of its `starts`, or else its `seed`.

    `low` and `high` are its design range and `possible` its physical one. A `tear` stands for a
    recycle, whose start comes round the loop. One that is `multimodal` has a local optimum at zero.
    """

    term: Term
    seed: Expr
    low: Expr = None
    high: Expr = None
    possible: tuple[float, float] = (0.0, float("inf"))
    integer: bool = False
    one_of: tuple[float, ...] = ()
    starts: list[Expr] = field(default_factory=list)
    needs: list[Expr] = field(default_factory=list)
    """What it must at least equal: its starts, where the unit states none."""
    steady: bool = False
    """Whether it is a content that accumulates, such as biomass, and so must be left to settle."""
    rate: Expr = None
    """In time, how fast it changes. Without one it follows its equation at once."""
    alive: Expr = None
    """For a population, the least at which it is not washed out."""
    tear: bool = False
    open_ended: bool = False
    """Whether it is a feed's flow, of whose size the case gives no hint."""
    multimodal: bool = False
    may_shut: bool = False
    """Whether it is a share that may have to be nearer to zero than the solver can resolve."""
    expansion: bool = False
    """Whether it is what a later stage adds, which is often best built earlier instead."""
    of_equals: bool = False
    """Whether it is how many equal tanks or machines share a duty, on which little cost turns."""


@dataclass(eq=False)
class Relation:
    """A named constraint: `value` is at most, at least or equal to `bound`."""

    name: str
    kind: Kind
    value: Expr
    sense: Sense
    bound: Expr
    unit: str
    path: str
    """The input that holds the bound, or else the quantity bounded, or else the owner."""
    source: str
    owner: str
    condition: str | None
    reported: Expr = None
    """The result to show for it, where `value` is only the solver's smooth stand-in for that."""

    @property
    def shown(self) -> Expr:
        return self.value if self.reported is None else self.reported


class YearlyLimit(NamedTuple):
    """One period's part in a limit on the year's mean of `load` over `flow`, or of `load` alone."""

    words: str
    load: Expr
    flow: Expr
    bound: Expr


@dataclass(eq=False)
class Note:
    """A warning, or a refusal of the input at `path`, that applies when `when` is true."""

    when: Expr
    text: str
    shown: Sequence[tuple[Expr, str]]
    owner: str
    condition: str | None
    path: str = ""


@dataclass(eq=False)
class Capital:
    """A purchase: `count` items of `size` each, and what they cost in all.

    `annual` and `upkeep` are its part of the annual cost, and so less in a later stage.
    """

    owner: str
    name: str
    curve: Curve | None
    size: Expr
    count: Expr
    life: Expr
    capital: Expr
    annual: Expr
    upkeep: Expr
    stage: str | None = None


@dataclass(eq=False)
class Running:
    """A running cost while its condition lasts. Revenue is negative."""

    owner: str
    condition: str | None
    kind: str
    name: str
    cost: Expr
    amount: Expr = None
    unit: str = ""


@dataclass(eq=False)
class Exchange:
    """Mass that a unit adds (`sign` 1) or releases (-1) other than by its streams."""

    owner: str
    condition: str | None
    name: str
    sign: int
    amounts: Mapping[str, Expr]


@dataclass(eq=False)
class Emission:
    """Greenhouse gas that a unit gives off."""

    owner: str
    condition: str | None
    name: str
    gas: Literal["co2", "methane", "n2o"]
    rate: Expr


@dataclass(eq=False)
class Chart:
    """Lines that a report can plot, such as a batch profile. Axes are (label, unit)."""

    owner: str
    condition: str | None
    title: str
    x_axis: tuple[str, str]
    y_axis: tuple[str, str]
    x: Sequence[Expr]
    lines: Mapping[str, Sequence[Expr]]
    labels: Mapping[float, str] = field(default_factory=dict)
    """Names to show along the x axis, in place of its numbers."""


class Model:
    """The Pyomo model of a flowsheet. It serves any flowsheet of the same structure."""

    def __init__(self, flowsheet: Flowsheet) -> None:
        self.flowsheet = flowsheet
        self.pyomo: Any = pyo.ConcreteModel()
        self.terms: dict[str, Term] = {}
        self.parameters: list[Parameter] = []
        self.perturbations: dict[int, str] = {}
        """Parameters that are always zero and exist only for a marginal cost: id to unit."""
        self.variables: dict[int, Variable] = {}
        self.relations: list[Relation] = []
        self.cuts: list[Relation] = []
        """The last of them, which only give a wide expression a variable for the solver's sake."""
        self.usual: list[Relation] = []
        """The ends of the ranges in which the methods hold. They warn, and do not constrain."""
        self.at_fullest: dict[tuple[str, str], list[Relation]] = {}
        """By part and name, criteria that need hold only in the condition that suits them best."""
        self.yearly_limits: dict[str, dict[str | None, YearlyLimit]] = {}
        """By the path of the mean that they limit, and by period."""
        self.warnings: list[Note] = []
        self.refusals: list[Note] = []
        self.capital: list[Capital] = []
        self.running: list[Running] = []
        self.exchanges: list[Exchange] = []
        self.emissions: list[Emission] = []
        self.charts: list[Chart] = []
        self.traces: list[Term] = []
        """What a simulation records, beside the water that enters and leaves."""
        self.streams: dict[tuple[Link, str | None], Stream] = {}
        self.inlets: dict[tuple[str, str | None], Mapping[str, Stream]] = {}
        """What each unit receives in each period in which it is worked out, before any dosing."""
        self.outlets: dict[tuple[str, str | None], Mapping[str, Stream]] = {}
        self.buffered: set[tuple[str, str | None]] = set()
        """The units whose contents take up a short peak, so that their balances need not close."""
        self.unmoved: list[tuple[str, str | None, Sequence[str]]] = []
        """Each unit whose effluent a short peak leaves as it was, but for some measures."""
        self.followed: set[str] = set()
        """The paths that are worked out from the mean, in place of what a case would give."""
        self.pulses: dict[tuple[str, str | None], Expr] = {}
        """The share of the time for which water flows through a unit that is fed in batches."""
        self.land: dict[str | None, list[tuple[str, Expr]]] = {}
        """The land that each purchase takes, with its owner, by stage."""
        self.outlet_heads: dict[tuple[Port, str | None], Expr] = {}
        """The head that a unit's own pumps give an outlet, in each condition."""
        self.splits: list[list[Variable]] = []
        """The free shares of each outlet that feeds several streams."""
        self.shares: dict[str | None, Expr] = {}
        """Each operating condition's share of the year. A case without any has one: None."""
        self.of_year: dict[str | None, Expr] = {}
        """The same for the case's own conditions, at the design flow and apart from stages."""
        self.standing: dict[str | None, Expr] = {}
        """For each stage, the share of the plant's life for which its purchases are paid."""
        self.days: dict[tuple[str, str | None], Expr] = {}
        """The share of the week on which a unit runs in a condition, unless that is every day."""
        self.objective: Expr = 0.0
        """What the solver minimizes: the `goal`, with its sign and any tie-break."""
        self.goal: Term | None = None
        self.seeks_least_cost = True
        self.bought: dict[str, Expr] = {}
        """How much of each purchase the stages so far have made."""
        self.counted: dict[str, tuple[Expr, Expr]] = {}
        """Of a purchase that stages add to in whole items: their size, and how many stand."""
        self._by_node: dict[int, Term] = {}
        self._blocks: dict[tuple[str, str | None], Any] = {}

    def block(self, owner: str, condition: str | None) -> Any:
        """A unit's Pyomo block, or the block inside it for one operating condition."""
        if (owner, condition) not in self._blocks:
            block: Any = pyo.Block(concrete=True)
            block.inputs = pyo.Param(pyo.Any, mutable=True, within=pyo.Reals)
            block.unknowns = pyo.Var(pyo.Any, dense=False)
            block.results = pyo.Expression(pyo.Any)
            block.relations = pyo.Constraint(pyo.Any)
            parent = self.block(owner, None) if condition else self.pyomo
            parent.add_component(
                f"in_{condition.replace('.', ' ')}" if condition else f"of_{owner}", block
            )
            self._blocks[owner, condition] = block
        return self._blocks[owner, condition]

    def add(self, term: Term) -> Term:
        if term.path in self.terms:
            raise TypeError(f"{term.path} is defined twice")
        self.terms[term.path] = self._by_node[id(term.node)] = term
        return term

    def term_of(self, node: Expr) -> Term | None:
        return self._by_node.get(id(node))

    def unit_of(self, node: Expr) -> str | None:
        term = self.term_of(node)
        return term.unit if term else self.perturbations.get(id(node))

    def expressions(self) -> Iterator[Expr]:
        """Every expression whose value a result may need."""
        yield self.objective
        yield from (term.node for term in self.terms.values())
        yield from (*self.shares.values(), *self.days.values())
        for relation in self.relations + self.usual:
            yield from (relation.value, relation.bound)
        for note in self.warnings + self.refusals:
            yield from (note.when, *(node for node, _ in note.shown))
        for item in self.capital:
            yield from (item.size, item.count, item.life, item.capital, item.annual, item.upkeep)
        for cost in self.running:
            yield from (cost.cost, cost.amount)
        for exchange in self.exchanges:
            yield from exchange.amounts.values()
        for chart in self.charts:
            yield from (*chart.x, *(y for line in chart.lines.values() for y in line))
        for stream in self.streams.values():
            yield from (stream.flow, stream.temperature, *stream.loads.values())
