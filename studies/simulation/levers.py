"""What may be tightened in a design that fails in time, and how far to move each."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...flowsheet.contract.listing import listing
from ...flowsheet.contract.unit import MARGINS
from ...optimize.kinetics.rebuilt import terms_in
from ...optimize.nlp.problem import Point
from ...optimize.nlp.program import ca
from ...schema.result import LimitInTime

AIM = 0.006
"""How far below its limit an effluent is aimed, as a share."""
COST = "cost"
_PENALTY = 1e3
Effects = Mapping[str, float]
"""Logarithms of the effluent over each limit, by the limit's path, and of the `COST`."""


@dataclass
class Lever:
    """It moves by ratios from its `start`: a factor of safety up, or the share of a limit down."""

    path: str
    meaning: str
    start: float
    is_margin: bool
    slopes: dict[str, float] = field(default_factory=dict)
    """How the effects move with it. With none, it is of no use."""
    most: float = math.inf
    """How far it may move, short of where no design was found."""

    def typed(self, moved: float) -> str:
        if self.is_margin:
            return f"{100 * (1 - self.start * math.exp(-moved)) if moved else 0:.1f} %"
        return f"{self.start * math.exp(moved):.3g}"


def measure_of(limit: LimitInTime) -> str:
    return limit["measure"].partition(".")[2].removesuffix("_load")


def levers_for(design: Point, limit: LimitInTime) -> Iterator[Lever]:
    """A margin on the limit itself, and the factors of safety that units declare for it."""
    flowsheet, name = design.problem.flowsheet, measure_of(limit)
    terms = terms_in(design, limit["condition"] or flowsheet.leading)
    if name not in ("flow", "temperature") and limit["measure"] in terms:
        # A margin bites from where the steady design stands.
        used = design(terms[limit["measure"]].node) / design(terms[limit["path"]].node)
        path = f"{limit['path'].partition('.')[0]}.{MARGINS}.{name}"
        yield Lever(
            path,
            f"Margin on the {limit['name'][0].lower()}{limit['name'][1:]}",
            min(used, 1.0),
            True,
        )
    for unit, kind in flowsheet.units.items():
        picked = {p.removeprefix(f"{unit}."): word for p, word in flowsheet.options.items()}
        for each in listing(kind, picked) if kind.safety_factors else ():
            path = f"{unit}.{each.name}"
            built = any(other.startswith(path.rpartition(".")[0] + ".") for other in terms)
            if built and name in kind.safety_factors.get(each.name, ()):
                start = design(terms[path].node) if path in terms else 1.0
                yield Lever(path, each.field.meaning.partition(";")[0], start, False)


def learn(levers: Sequence[Lever], steps: Sequence[float], before: Effects, after: Effects) -> None:
    """Change the slopes as little as will explain a move (Broyden's rule)."""
    length = sum(step**2 for step in steps)
    for key in (key for key in before if key in after):
        expected = sum(e.slopes.get(key, 0.0) * step for e, step in zip(levers, steps, strict=True))
        for lever, step in zip(levers, steps, strict=True):
            surprise = after[key] - before[key] - expected
            lever.slopes[key] = lever.slopes.get(key, 0.0) + surprise * step / length


def hold_back(levers: Sequence[Lever], moved: Sequence[float], steps: Sequence[float]) -> None:
    """These steps led to no design, or to a far dearer one: some lever is at the end of its use.

    That is the one that went furthest, unless another was held there before and must go back.
    """
    held = [at for at, each in enumerate(levers) if 0 < each.most < moved[at] + steps[at] + 1e-6]
    for at in held:
        levers[at].most *= 0.75
    if not held:
        at = max(range(len(levers)), key=steps.__getitem__)
        levers[at].most = moved[at] + max(steps[at], 0.0) / 4


def plan(
    levers: Sequence[Lever], moved: Sequence[float], now: Effects, reach: float
) -> tuple[list[float], float]:
    """The cheapest steps, each within `reach`, that the slopes say will meet the limits or come
    nearest; and by how much they would still be passed. A lever may go back as far as its start."""
    keys = [key for key in now if key != COST]
    slopes = np.array([[each.slopes.get(key, 0.0) for each in levers] for key in keys])
    prices = np.array([max(each.slopes.get(COST, 0.0), 1e-4) for each in levers])
    steps, short = ca.SX.sym("steps", len(levers)), ca.SX.sym("short", len(keys))
    # A lever's price is taken to grow as it moves, which shares the work among them.
    cost = ca.dot(prices, steps + steps**2) + _PENALTY * prices.max() * ca.sum1(short)
    problem = {"x": ca.vertcat(steps, short), "f": cost, "g": ca.DM(slopes) @ steps - short}
    solver = ca.qpsol(
        "plan", "highs", problem, {"highs": {"output_flag": False}, "error_on_fail": False}
    )
    found = (
        solver(
            lbx=[
                *(
                    min(-min(far, reach), e.most - far)
                    for e, far in zip(levers, moved, strict=True)
                ),
                *[0.0] * len(keys),
            ],
            ubx=[
                *(min(reach, e.most - far) for e, far in zip(levers, moved, strict=True)),
                *[math.inf] * len(keys),
            ],
            ubg=[-AIM - now[key] for key in keys],
        )["x"]
        .full()
        .ravel()
        .tolist()
    )
    return found[: len(levers)], sum(found[len(levers) :])
