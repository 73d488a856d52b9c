"""One solved case. docs/interface.md says what each key holds."""

from typing import Any, Literal, NotRequired, TypedDict, final

Status = Literal["optimal", "infeasible", "failed"]
ON_MEAN_FLOW = (
    "sized on mean flow: no peak was checked and nothing is duplicated, so this is no design to "
    "build; add standard: ten_states or dwa, or a peak of your own under conditions"
)
"""The first warning of a result that has neither a standard nor a peak."""


class Quantity(TypedDict):
    value: float
    unit: str


class Undefined(TypedDict):
    value: None
    unit: str


MaybeQuantity = Quantity | Undefined
"""What may have no value, as a concentration has none in a dry stream."""


class Requirement(TypedDict):
    """A limit, criterion, duty or range: `value` must be `sense` `bound`."""

    name: str
    path: str
    kind: str
    owner: str
    condition: str | None
    value: MaybeQuantity
    sense: str
    bound: MaybeQuantity


class Criterion(Requirement):
    margin: float
    source: str


class BindingRequirement(Requirement):
    marginal_cost: Quantity
    saving: Quantity


class Conflict(Requirement):
    reachable: MaybeQuantity
    text: str
    mend: str
    """The remedy: a setting to type."""
    held_by: list[Requirement]


class Compliance(TypedDict):
    """A rule of a standard or a regulation, for one unit, where the design comes closest to it."""

    rule: str
    source: str
    path: str
    value: MaybeQuantity
    bound: MaybeQuantity
    met: bool
    sense: str
    owner: str
    condition: str | None


class Scope(TypedDict):
    """What a design was sized for and checked against, and what its cost covers."""

    standard: str | None
    peaks: list[str]
    """The conditions with more flow than the mean. With none, it is sized on mean flow."""
    short: list[str]
    unchecked: list[str]
    priced: Literal["process", "whole_plant"]
    left_out: list[str]
    capital_range: list[Quantity]
    """The low and the high end."""


class About(TypedDict):
    role: str
    origin: str
    meaning: str
    source: NotRequired[str]
    condition: NotRequired[str]
    headline: NotRequired[bool]


StreamData = TypedDict(
    "StreamData",
    {
        "path": str,
        "from": str,
        "outlet": str,
        "to": str,
        "inlet": str,
        "condition": str | None,
        "values": dict[str, Quantity],
    },
)


class Cost(TypedDict):
    """`annual` is its share of the annual cost."""

    owner: str
    name: str
    condition: str | None
    part: str
    kind: str
    annual: Quantity


@final
class RunningCost(Cost):
    amount: Quantity


@final
class Upkeep(Cost):
    stage: str | None


@final
class Purchase(Cost):
    """Capital that no curve prices."""

    stage: str | None
    capital: Quantity
    life: Quantity


@final
class CurvePurchase(Cost):
    """`range` is within, above, below or unstated: where the size lies on the curve."""

    stage: str | None
    capital: Quantity
    life: Quantity
    size: Quantity
    count: float
    curve: str
    source: str
    year: int
    basis: str
    range: str


CostItem = RunningCost | Upkeep | Purchase | CurvePurchase
BalanceData = TypedDict(
    "BalanceData",
    {
        "quantity": str,
        "owner": str,
        "condition": str | None,
        "in": Quantity,
        "out": Quantity,
        "gap": float,
    },
)


class ExchangeData(TypedDict):
    owner: str
    condition: str | None
    name: str
    enters: bool
    amounts: dict[str, MaybeQuantity]


class ChartAxis(TypedDict):
    label: str
    unit: str


class ChartData(TypedDict):
    owner: str
    condition: str | None
    title: str
    x_axis: ChartAxis
    y_axis: ChartAxis
    x: list[float | None]
    labels: list[list[Any]]
    """Pairs of a place along the x axis and its name."""
    lines: dict[str, list[float | None]]


class StagePurchase(TypedDict):
    owner: str
    name: str
    capital: Quantity


class Stage(TypedDict):
    year: int
    label: str
    conditions: list[str]
    capital: Quantity
    purchases: list[StagePurchase]


class SolverRecord(TypedDict):
    name: str
    solves: int
    proved: Literal["local", "global"]


class Step(TypedDict):
    """A line of a calculation sheet."""

    name: str
    owner: str
    condition: str | None
    unit: str
    source: str


@final
class Symbol(Step):
    """A named quantity, with the node that it `equals` if it is worked out from others."""

    value: float | None
    role: str
    origin: str
    meaning: str
    equals: NotRequired[int]


@final
class RelationStep(Step):
    kind: str
    left: int
    sense: str
    right: int


class Calculations(TypedDict):
    """`nodes` holds each distinct expression once, after its parts: a plain number,
    `["symbol", index]`, `["constant", number, unit, label]`, or `[operation, node, ...]`."""

    nodes: list[float | list[Any]]
    symbols: list[Symbol]
    relations: list[RelationStep]


class Details(TypedDict):
    """What reports need to explain a result without its model."""

    display: str
    currency: str
    conditions: list[str]
    summaries: dict[str, str]
    units: dict[str, str]
    options: dict[str, str | int | bool]
    solver: SolverRecord
    about: dict[str, About]
    streams: list[StreamData]
    costs: list[CostItem]
    criteria: list[Criterion]
    balances: list[BalanceData]
    charts: list[ChartData]
    exchanges: list[ExchangeData]
    leading: str | None
    stages: list[Stage]
    version: str
    scenarios: list[str]
    usual: NotRequired[list[Criterion]]
    """The ends of the ranges in which the methods hold, which warn and do not constrain."""
    scope: NotRequired[Scope]
    calculations: NotRequired[Calculations]


@final
class SearchRecord(TypedDict):
    method: Literal["enumeration", "bounds", "estimates", "budget", "interrupted"]
    combinations: int
    alternatives: int
    solved: int
    pruned: int
    untried: int
    unlikely: NotRequired[int]
    """How many of the untried were judged unlikely to be better."""
    bounds: int


@final
class NotSearched(TypedDict):
    """The search of one alternative in a comparison, which has a record of its own."""


class Certificate(TypedDict):
    status: str
    gap: float | None
    bound: Quantity | None
    improved: bool
    plants: int
    seconds: float


class KineticRow(TypedDict):
    path: str
    name: str
    condition: str | None
    design: MaybeQuantity
    rebuilt: MaybeQuantity
    limit: MaybeQuantity | None
    meets: dict[Literal["design", "rebuilt"], bool] | None


class KineticCheck(TypedDict):
    models: dict[str, str]
    rows: list[KineticRow]
    warnings: list[str]


class LimitInTime(TypedDict):
    """A limit of the permit, against the worst mean over its `period` that a simulation gave.

    `days_over` is the time for which the effluent is above it, in so many separate `spells`.
    """

    path: str
    measure: str
    """The path of what it limits."""
    name: str
    period: str
    condition: str | None
    value: Quantity
    bound: Quantity
    met: bool
    days_over: float
    spells: int


class Margin(TypedDict):
    """A setting that was tightened, as it is typed."""

    path: str
    value: str
    meaning: str


class Verification(TypedDict):
    """`before` and `after` are the limits in time, of the steady optimum and of this design."""

    passes: bool
    margins: list[Margin]
    extra: dict[str, Quantity]
    """What the margins add to each cost."""
    before: list[LimitInTime]
    after: list[LimitInTime]
    designs: int


class ResultData(TypedDict):
    format: int
    name: str
    status: Status
    reason: str
    objective: dict[str, str]
    values: dict[str, Quantity]
    sensitivities: dict[str, Quantity]
    binding: list[BindingRequirement]
    choices: dict[str, str]
    governing: dict[str, str]
    warnings: list[str]
    balances: dict[str, float]
    conflicts: list[Conflict]
    details: Details
    unused: list[str]
    search: SearchRecord | NotSearched
    certificate: Certificate | None
    case: dict[str, Any]
    compliance: NotRequired[list[Compliance]]
    kinetic_check: NotRequired[KineticCheck]
    verification: NotRequired[Verification]
