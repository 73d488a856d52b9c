"""The start point: each unit's own estimates, followed down the flowsheet and round its loops."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from ...flowsheet.maths import largest
from ..nlp.problem import Bounds, Problem
from ..nlp.program import Compiled, Program, Vector, ca
from .pseudo_transient import MOST_REVIVALS, PseudoTransient

MOST_PASSES = 200
SETTLED = 1e-4
# Enough to fill a loop with its first estimates, before it is left to settle.
_FIRST_PASSES = 6
_NEARNESS = 0.25
_TYPICAL_FLOW = 0.1


class _Rule:
    """Each variable's estimate as a function of the others, in the order of their needs."""

    def __init__(self, program: Program) -> None:
        variables = program.variables
        rules = [variable.starts or variable.needs or [variable.seed] for variable in variables]
        # Kept, because the program remembers expressions by identity.
        self.rules = [largest(*rule) for rule in rules]
        estimates = program.vector(self.rules)
        self.estimate = Compiled([program.x, program.p], [estimates])
        seeds = program.vector(variable.seed for variable in variables)
        self.seed = Compiled([program.x, program.p], [seeds])

        graph = nx.DiGraph()
        graph.add_nodes_from(range(len(variables)))
        users, used = ca.jacobian_sparsity(estimates, program.x).get_triplet()
        graph.add_edges_from(
            (a, b) for a, b in zip(used, users, strict=True) if not variables[a].tear
        )
        self.loops = any(variable.tear for variable in variables)
        if not nx.is_directed_acyclic_graph(graph):
            # Estimates that depend on each other are taken in the order the units stated them.
            self.loops = True
            for group in list(nx.strongly_connected_components(graph)):
                graph.remove_edges_from([(a, b) for a, b in graph.subgraph(group).edges if a >= b])
        levels: Any = nx.topological_generations(graph)
        tears = [at for at, variable in enumerate(variables) if variable.tear]
        levels = [[at for at in level if not variables[at].tear] for level in levels] + [tears]
        self.levels = [np.array(level, dtype=np.intp) for level in levels if level]
        steady = any(variable.steady for variable in variables)
        self.transient = PseudoTransient(program, estimates) if steady else None
        self.latest: dict[bytes, Vector] = {}
        """The last start, by its numbers and bounds: every scattered start asks for it again."""

    def follow(self, problem: Problem, x: Vector, bounds: Bounds, passes: int) -> Vector:
        """Replace each variable by its estimate, pass after pass, until they settle."""
        x = bounds.clip(x)
        for _ in range(passes):
            before = x.copy()
            for level in self.levels:
                estimate = self.estimate(x, problem.p)[0][level]
                x[level] = np.where(np.isfinite(estimate), estimate, x[level])
                x = bounds.clip(x)
            if np.all(np.abs(x - before) <= SETTLED * np.abs(x)):
                break
        return x

    def bring_to_rest(self, problem: Problem, x: Vector, bounds: Bounds, leeway: Bounds) -> Vector:
        """The start of a plant with contents that accumulate: steady, and alive if it can be."""
        transient, typical = self.transient, x
        assert transient
        x = self.follow(problem, x, bounds.pinned(x, transient.contents), _FIRST_PASSES)
        rests = []
        for _ in range(MOST_REVIVALS):
            x, moved = transient.meet_flows(problem, x, leeway)
            bounds = bounds.pinned(x, moved)
            x = transient.settle(problem, x, bounds, typical)
            rests.append(x)
            if (better := transient.revived(problem, x, bounds, leeway)) is None:
                break
            x, bounds = better, bounds.pinned(better, transient.chosen & transient.loop)
        else:
            x = rests[0]
        return self.follow(problem, x, bounds.pinned(x, transient.loop), MOST_PASSES)


def start_point(
    problem: Problem, bounds: Bounds | None = None, leeway: Bounds | None = None
) -> Vector:
    """A point inside `bounds` at which most equations hold. Pin a variable by closing its bounds.

    It may move within a wider `leeway`, to give stated flows or to keep a population alive.
    """
    program, bounds = problem.program, bounds or problem.bounds
    rule = program.derived(_Rule)
    key = np.concatenate([problem.p, *bounds]).tobytes()
    if leeway is None and key in rule.latest:
        return rule.latest[key].copy()
    flows = np.array([each.open_ended for each in program.variables], bool)
    if np.any(flows := flows & (bounds.low < bounds.high)):
        x = _at_best_flow(problem, bounds, leeway, flows)
        rule.latest = {key: x.copy()} if leeway is None else rule.latest
        return x
    x = bounds.clip(np.ones(len(program.variables)))
    # Twice, since the seed of a recycle depends on a freed influent's.
    for _ in range(2):
        x = bounds.clip(np.nan_to_num(rule.seed(x, problem.p)[0], nan=1.0, posinf=1.0, neginf=1.0))
    if rule.transient:
        x = rule.bring_to_rest(problem, x, bounds, leeway or bounds)
    else:
        x = rule.follow(problem, x, bounds, MOST_PASSES if rule.loops else 1)
    if leeway is None:
        rule.latest = {key: x.copy()}
    return x


def _at_best_flow(
    problem: Problem, bounds: Bounds, leeway: Bounds | None, flows: NDArray[np.bool_]
) -> Vector:
    """The start at the flow that best fits the sizes and limits which the case has fixed."""
    program = problem.program

    def tried(power: float) -> tuple[float, float, Vector]:
        flow = bounds.clip(np.full(len(flows), _TYPICAL_FLOW * 10**power))
        x = start_point(problem, bounds.pinned(flow, flows), leeway)
        values, right_sides, _ = program.jacobian[0](x, problem.p)
        off = values - right_sides
        missed = np.abs(off - np.clip(off, program.row_low, program.row_high))
        shares = missed / (np.abs(values) + np.abs(right_sides) + 1e-300)
        return float(np.nan_to_num(shares, nan=1.0).sum()) + 1e-3 * abs(power), power, x

    best = min(map(tried, range(-4, 3)), key=lambda each: each[0])
    for step in (0.5, 0.25, 0.125):
        best = min(best, tried(best[1] - step), tried(best[1] + step), key=lambda each: each[0])
    return best[2]


def drawn(program: Program, bounds: Bounds) -> NDArray[np.bool_]:
    """The variables that a scattered start draws: those with a range to choose from."""
    chosen = np.array([v.term.role != "step" and not v.of_equals for v in program.variables], bool)
    chosen[[at for split in program.splits for at in split]] = True
    return chosen & np.isfinite(bounds.high - bounds.low)


def borrowed_start(problem: Problem, values: Mapping[str, float]) -> Vector:
    """A start with the decisions of a like plant, by their paths, and its own sizes to suit."""
    program, bounds = problem.program, problem.bounds
    x = np.array([values.get(each.term.path, math.nan) for each in program.variables])
    decisions = np.array([each.term.role == "decision" for each in program.variables], bool)
    taken = decisions & drawn(program, bounds) & np.isfinite(x)
    return start_point(problem, bounds.pinned(bounds.clip(x), taken), bounds)


def scattered_start(problem: Problem, seed: int, bounds: Bounds | None = None) -> Vector:
    """A start whose free decisions and splits are drawn at random. A seed always gives the same."""
    random = np.random.default_rng(seed)
    program, bounds = problem.program, bounds or problem.bounds
    low, high = bounds.low.copy(), bounds.high.copy()
    usual = start_point(problem, bounds)
    # One set of sizes serves every condition, so each decision is drawn alike in all of them.
    draws: dict[str, float] = defaultdict(random.uniform)
    for at in np.flatnonzero(drawn(program, bounds)).tolist():
        draw = draws[program.variables[at].term.name]
        low[at] = high[at] = low[at] + draw * (high[at] - low[at])
    for columns in program.splits:
        shares = 0.95 * random.dirichlet(np.full(len(columns), 0.4)) + 0.05 / len(columns)
        low[columns] = high[columns] = usual[columns].sum() * shares
    if program.derived(_Rule).transient:
        # Most random points flood the clarifier or starve the sludge, so stay near the usual.
        moved = (low == high) & (bounds.low < bounds.high) & (usual > 0) & (low > 0)
        low[moved] = high[moved] = usual[moved] * (low[moved] / usual[moved]) ** _NEARNESS
        for columns in program.splits:
            low[columns] = high[columns] = low[columns] * usual[columns].sum() / low[columns].sum()
    return bounds.clip(start_point(problem, Bounds(low, high), bounds))
