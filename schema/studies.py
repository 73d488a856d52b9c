"""A case that was solved many times over. docs/studies.md says what each key holds."""

from typing import Any, Literal, NotRequired, TypedDict

from .result import LimitInTime, MaybeQuantity, Quantity, ResultData, SearchRecord, Status

COSTS = ("capital", "operating", "annual", "present_value")
GAINS = ("extra_capital", "operating_saving", "annual_saving", "net_present_value", "payback")
"""The keys of `against_baseline`: one for each of the costs, and the payback."""


class AlternativeData(ResultData):
    against_baseline: dict[str, MaybeQuantity]


CLOSE = 0.1
"""A plant is too close to call if it has this `chance` of being better than the winner."""


class Shortlisted(TypedDict):
    """`behind` is a share of the winner's objective."""

    name: str
    family: str
    behind: float
    chance: float


class FamilyData(TypedDict):
    """`train` is the best of those `tried`, or the nearest."""

    family: str
    standing: Literal["wins", "close", "loses", "cannot", "failed", "untried"]
    tried: int
    train: str | None
    why: str
    behind: NotRequired[float]
    chance: NotRequired[float]


class Switch(TypedDict):
    """With `path` moved from `now` to `value`, both as they are typed, this train is `ahead`."""

    path: str
    now: str
    value: str
    ahead: str


class TrainData(TypedDict):
    """One that is `estimated` was solved with its counts as fractions."""

    name: str
    status: Status | Literal["estimated"]
    behind: NotRequired[float]


class DesignData(TypedDict):
    shortlist: list[Shortlisted]
    families: list[FamilyData]
    switches: list[Switch]
    trains: list[TrainData]


class ComparisonData(TypedDict):
    format: int
    kind: Literal["comparison"]
    name: str
    by: str
    status: Status
    baseline: str | None
    alternatives: list[AlternativeData]
    """Best first."""
    search: SearchRecord
    warnings: list[str]
    case: dict[str, Any]
    design: NotRequired[DesignData]


class ColumnData(TypedDict):
    """`role` is input, label, status, alternative, result, size or note. Words have no unit."""

    role: str
    meaning: str
    unit: str | None


class StudyDetails(TypedDict):
    display: str
    currency: str
    version: str
    scenarios: list[str]


class StudyData(TypedDict):
    """`table` has a list of cells for each column, with None where a point has no design."""

    format: int
    name: str
    status: Status
    objective: str
    inputs: list[str]
    shown: list[str]
    columns: dict[str, ColumnData]
    table: dict[str, list[Any]]
    warnings: list[str]
    case: dict[str, Any]
    details: StudyDetails


# The `value` of a `path` at which a target is reached, or the best plant changes `from` one `to`
# another. It is `even` unless that happens in a jump, as when one of them stops working.
Crossing = TypedDict(
    "Crossing",
    {
        "path": str,
        "value": float,
        "unit": str | None,
        "from": str | None,
        "to": str | None,
        "even": bool,
        "objective": NotRequired[float | None],
    },
)


class SweepAxis(TypedDict):
    path: str
    values: list[Any]


class SweepData(StudyData):
    """The table runs through the last axis fastest, and through a table's `cases` slowest."""

    kind: Literal["sweep"]
    axes: list[SweepAxis]
    cases: int
    switches: list[Crossing]


class Target(TypedDict):
    path: str
    value: float
    unit: str


class SeekData(StudyData):
    """`results` has each side's whole result at the first answer `found`."""

    kind: Literal["seek"]
    scanned: list[float]
    target: Target | None
    between: list[str] | None
    found: list[Crossing]
    results: list[ResultData]


class Objective(TypedDict):
    path: str
    maximize: bool
    unit: str


class TradeoffData(StudyData):
    kind: Literal["tradeoff"]
    objectives: list[Objective]


class Driver(TypedDict):
    path: str
    correlation: float
    share: float


class Miss(TypedDict):
    name: str
    path: str
    kind: str
    chance: float


class FixedDesign(TypedDict):
    """How the case's own design fares in the samples, with its sizes fixed."""

    chance: float | None
    interval: list[float] | None
    undecided: int
    misses: list[Miss]
    alternative: str | None
    sizes: dict[str, str]


class RiskData(StudyData):
    kind: Literal["risk"]
    seed: int
    distributions: dict[str, dict[str, Any]]
    percentiles: dict[str, dict[str, float | None]]
    wins: dict[str, float]
    drivers: list[Driver]
    fixed: FixedDesign | None


class SpellData(TypedDict):
    """A run from rest: the rows from `first` up to `end`, of which those from `judged` count."""

    condition: str | None
    influent: str
    first: int
    judged: int
    end: int


class SimulationData(StudyData):
    """The table has a row for each `time`. Its `status` is the design's, unless it has failed."""

    kind: Literal["simulation"]
    reason: str
    passes: bool
    values: dict[str, Quantity]
    limits: list[LimitInTime]
    unjudged: list[str]
    outfalls: list[str]
    spells: list[SpellData]
    choices: dict[str, str]
    models: dict[str, str]


AnyStudy = SweepData | SeekData | TradeoffData | RiskData | SimulationData
