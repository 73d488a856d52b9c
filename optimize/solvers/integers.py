"""Whole counts and catalogue sizes, by branch and bound on the compiled model."""

from __future__ import annotations

import bisect
import heapq
import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from ..nlp.problem import Bounds
from ..nlp.program import Program, Vector

# The budget of solves, once a design is in hand, is so many and so many more for each variable.
LEAST_NODES = 40
NODES_EACH = 4
PART_NODES = 200
MOST_NODES = 2000
GAP = 1e-5
# Under another objective most counts matter only to the cost, which just breaks ties.
OFF_COST_GAP = 1e-6
# How many equal tanks share a duty is not looked into for less than this share of the cost.
EQUALS_GAP = 1e-3
_WHOLE = 1e-6
# A count on which so little turns is left this far above its bound by an interior point.
_NEARLY_WHOLE = 2e-3


class Relaxed(Protocol):
    @property
    def x(self) -> Vector: ...

    @property
    def objective(self) -> float: ...


R = TypeVar("R", bound=Relaxed)


class WholeSolution(NamedTuple, Generic[R]):
    best: R | None
    nodes: int
    gap: float
    """The share by which a point that was not reached could be better."""


def discrete(program: Program) -> list[int]:
    return [at for at, each in enumerate(program.variables) if each.integer or each.one_of]


def _neighbours(
    program: Program, at: int, value: float, loosely: bool = False
) -> tuple[float, float]:
    """The allowed values on either side of `value`: the same one twice if it is allowed."""
    if listed := program.variables[at].one_of:
        above = min(bisect.bisect_left(listed, value * (1 - _WHOLE)), len(listed) - 1)
        exact = above == 0 or listed[above] <= value * (1 + _WHOLE)
        return listed[above if exact else above - 1], listed[above]
    # Not a share of the value: 4422.001 vessels are needed, and 4422 will not do.
    if abs(value - round(value)) <= (_NEARLY_WHOLE if loosely else _WHOLE):
        return round(value), round(value)
    return math.floor(value), math.ceil(value)


def rounded_up(
    program: Program, bounds: Bounds, x: Vector, loosely: bool = False, columns: Sequence[int] = ()
) -> Bounds:
    """The bounds with each discrete variable, or some, held at the next allowed value from `x`."""
    low, high = bounds.low.copy(), bounds.high.copy()
    for at in columns or discrete(program):
        above = _neighbours(program, at, x[at], loosely and program.variables[at].of_equals)[1]
        low[at] = high[at] = min(above, bounds.high[at])
    return Bounds(low, high)


def branch_and_bound(
    program: Program,
    bounds: Bounds,
    root: R,
    solve: Callable[[Bounds, R], R | None],
    keep: Callable[[R], None] = lambda design: None,
) -> WholeSolution[R]:
    """The best point with every discrete variable at an allowed value, from a relaxed `root`.

    `solve` starts from the node above, and `keep` is told of each better point as it is found.
    """
    if not discrete(program):
        return WholeSolution(root, 0, 0.0)
    return _Tree(program, solve, keep).search(bounds, root)


class _Tree(Generic[R]):
    def __init__(
        self,
        program: Program,
        solve: Callable[[Bounds, R], R | None],
        keep: Callable[[R], None],
    ) -> None:
        self.program = program
        self.columns = discrete(program)
        self.gap = GAP if program.model.seeks_least_cost else OFF_COST_GAP
        self.solve = solve
        self.keep = keep
        self.best: R | None = None
        self.nodes = 0
        self.queue: list[tuple[float, int, Bounds, R]] = []
        self.order = itertools.count()
        self.pinned: dict[bytes, R | None] = {}
        self.rises: dict[int, float] = {}
        """What rounding each variable last added to the objective, on its better side."""

    def search(self, bounds: Bounds, root: R) -> WholeSolution[R]:
        # Rounding everything up nearly always works, and gives a design to prune against.
        self.pin(bounds, root)
        budget = LEAST_NODES + NODES_EACH * len(self.columns)
        # The first descent follows the better side to a whole design; then the lowest goes first.
        node: tuple[Bounds, R] | None = (bounds, root)
        while node and self.nodes < MOST_NODES:
            node = self.branch(*node, dive=True)
        self.work(budget)
        if self.best and self.open():
            self.part_by_part(bounds)
        if not (self.best and self.open()):
            return WholeSolution(self.best, self.nodes, 0.0)
        least = self.queue[0][0]
        size = max(abs(self.best.objective), abs(least))
        return WholeSolution(self.best, self.nodes, (self.best.objective - least) / size)

    def open(self) -> bool:
        return bool(self.queue) and not self.beaten(self.queue[0][0])

    def beaten(self, bound: float, gap: float | None = None) -> bool:
        best, gap = self.best, gap or self.gap
        return best is not None and bound >= best.objective - gap * abs(best.objective)

    def visit(self, bounds: Bounds, near: R) -> R | None:
        self.nodes += 1
        return self.solve(bounds, near)

    def pin(self, bounds: Bounds, relaxed: R) -> None:
        """Try a point with its discrete variables rounded up."""
        for loosely in (True, False):
            held = rounded_up(self.program, bounds, relaxed.x, loosely)
            if (key := held.low.tobytes()) not in self.pinned:
                self.pinned[key] = self.visit(held, relaxed)
            if whole := self.pinned[key]:
                if not self.beaten(whole.objective, 1e-9):
                    self.best = whole
                    self.keep(whole)
                return

    def branch(self, bounds: Bounds, relaxed: R, dive: bool) -> tuple[Bounds, R] | None:
        """Split a node. In a dive its better half is given back, and not queued."""
        variables = self.program.variables
        close = self.beaten(relaxed.objective, EQUALS_GAP)
        sides = {
            at: _neighbours(self.program, at, relaxed.x[at], variables[at].of_equals)
            for at in self.columns
            if not (close and variables[at].of_equals)
        }
        # Until it is known, the variable that rounding changes most is likely to matter most.
        stakes = {
            at: (
                self.rises.get(at, math.inf),
                min(relaxed.x[at] - below, above - relaxed.x[at]) / max(abs(above), abs(below)),
            )
            for at, (below, above) in sides.items()
            if below != above
        }
        if not stakes:
            self.pin(bounds, relaxed)
            return None
        equals = [at for at in self.columns if close and variables[at].of_equals]
        if np.any(bounds.low[equals] < bounds.high[equals]):
            # Left fractional, they would keep every bound below here short of the best design.
            held = rounded_up(self.program, bounds, relaxed.x, loosely=True, columns=equals)
            if found := self.visit(held, relaxed):
                return None if self.beaten(found.objective) else self.branch(held, found, dive)
        at = max(stakes, key=stakes.__getitem__)
        down, up = Bounds(bounds.low, bounds.high.copy()), Bounds(bounds.low.copy(), bounds.high)
        down.high[at], up.low[at] = sides[at]
        halves = [(half, found) for half in (down, up) if (found := self.visit(half, relaxed))]
        halves.sort(key=lambda each: each[1].objective)
        if halves:
            self.rises[at] = halves[0][1].objective - relaxed.objective
        halves = [each for each in halves if not self.beaten(each[1].objective)]
        for half, found in halves[dive:]:
            heapq.heappush(self.queue, (found.objective, next(self.order), half, found))
        return halves[0] if dive and halves else None

    def part_by_part(self, bounds: Bounds) -> None:
        """Search each unit's or part's own counts and sizes in full, with the rest held.

        Parts mostly bear little on each other, so this finds in a sum of their small trees what
        the whole tree would find in their product.
        """
        parts: dict[str, list[int]] = defaultdict(list)
        for at in self.columns:
            parts[self.program.variables[at].term.path.rpartition(".")[0]].append(at)
        settled = 0
        for own in itertools.cycle(parts.values()):
            if settled == len(parts) or not (before := self.best):
                return
            held = rounded_up(self.program, bounds, before.x)
            held.low[own], held.high[own] = bounds.low[own], bounds.high[own]
            root = self.visit(held, before)
            queue = [(root.objective, 0, held, root)] if root else []
            self.queue, whole = queue, self.queue
            self.work(self.nodes + PART_NODES)
            # With nothing else to hold, the part's tree was the whole one.
            self.queue = queue if len(parts) == 1 and root else whole
            settled = settled + 1 if self.best is before else 1

    def work(self, budget: int) -> None:
        """Take the lowest node first, until none is left that could be better."""
        while self.open() and self.nodes < (budget if self.best else MOST_NODES):
            self.branch(*heapq.heappop(self.queue)[2:], dive=False)
