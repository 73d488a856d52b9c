"""The flowsheet: units on a graph, with everything that the case says about them."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import networkx as nx

from ..errors import Place
from .contract.unit import Part, Unit
from .formula import Formula
from .periods import Condition, Period, in_condition, lay_out, stage_label
from .quantities.display import Display
from .standard import Standard


@dataclass(frozen=True)
class Setting:
    """What a case says about one number, in SI: a value, a range or a list to pick from."""

    unit: str
    value: float | None = None
    low: float | None = None
    high: float | None = None
    one_of: tuple[float, ...] = ()
    stated: tuple[str, ...] = ()
    """Which ends of the range (`low`, `high`) the case gave; the others are the unit's."""
    place: Place | None = None
    start: float | None = None
    """A first estimate of a free number."""
    source: str = ""
    """Where it is from, if it is a standard's default and not the case's own word."""

    @property
    def shape(self) -> Hashable:
        missing = (self.value is None, self.low is None, self.high is None, self.start is None)
        return self.unit, missing, self.one_of, self.stated, self.source


class Goal(NamedTuple):
    """The path to make least, or `most`."""

    path: str = "cost.annual"
    most: bool = False


class Port(NamedTuple):
    unit: str
    name: str


@dataclass(frozen=True)
class Link:
    """A stream from an outlet to an inlet. Its numbers are at `path`: `streams.rinse.filter`."""

    source: Port
    target: Port
    path: str
    place: Place | None = field(default=None, compare=False)


def ends_of(units: Mapping[str, type[Unit]], source: Port, target: Port) -> tuple[str, str]:
    """As a case writes them: a main port goes by its unit's name alone."""
    start = source.unit if source.name == units[source.unit].outlets[0] else ".".join(source)
    end = target.unit if target.name == units[target.unit].inlets[0] else ".".join(target)
    return start, end


def link_between(
    units: Mapping[str, type[Unit]], source: Port, target: Port, place: Place | None
) -> Link:
    start, end = ends_of(units, source, target)
    return Link(source, target, f"streams.{start}.{end}", place)


class Control(NamedTuple):
    """What sets a stream's flow in a running plant, with the paths that each of its senses sums.

    Its numbers are at `streams.FROM.TO.control`.
    """

    kind: type[Any]
    link: Link
    senses: tuple[tuple[str, tuple[str, ...]], ...] = ()


@dataclass(frozen=True)
class Flowsheet:
    """One plant with nothing left to choose but numbers.

    `settings` and `options` hold only what the case gave, by path. What it gave for a single
    operating condition is under `conditions.<name>.<path>`.
    """

    name: str
    units: Mapping[str, type[Unit]]
    links: tuple[Link, ...]
    settings: Mapping[str, Setting]
    options: Mapping[str, Any]
    contaminants: tuple[str, ...] = ()
    own_conditions: tuple[Condition, ...] = ()
    years: tuple[int, ...] = ()
    """The years in which stages are built, if the plant is staged."""
    constraints: Mapping[str, Formula] = field(default_factory=dict)
    goal: Goal = field(default_factory=Goal)
    absent: tuple[str, ...] = ()
    """Units of the case that are not built here. Their quantities count as zero."""
    picks: Mapping[str, str] = field(default_factory=dict)
    """The option taken for each of the case's choices."""
    display: Display = field(default_factory=Display)
    places: Mapping[str, Place] = field(default_factory=dict)
    own_parts: tuple[type[Part], ...] = ()
    """Kinds of part that the user has declared, which its options may name."""
    standard: Standard | None = None
    controls: tuple[Control, ...] | None = None
    """Those of a plant that is built and runs through time. One that is being designed has None."""

    @cached_property
    def structure(self) -> Hashable:
        """Equal for flowsheets that differ only in their numbers, and so share a model."""
        return (
            tuple(self.units.items()),
            self.links,
            frozenset((path, setting.shape) for path, setting in self.settings.items()),
            frozenset(self.options.items()),
            self.contaminants,
            self.own_conditions,
            self.years,
            tuple((name, formula.shape) for name, formula in self.constraints.items()),
            self.goal,
            frozenset(self.absent),
            self.own_parts,
            self.display.currency,
            tuple(self.dry.values()),
            self.standard and self.standard.shape,
            self.controls,
        )

    @cached_property
    def dry(self) -> dict[str | None, frozenset[Link]]:
        """In each period, the streams that the case shuts, and those that then get no water."""
        found = {}
        for label, period in self.periods.items():
            shut = {link for link in self.links if self._is_shut(link, (*period.layers, None))}
            if shut:
                open_ = nx.DiGraph((k.source.unit, k.target.unit) for k in set(self.links) - shut)
                open_.add_edges_from(("", n) for n, kind in self.units.items() if not kind.inlets)
                wet = nx.descendants(open_, "")
                shut |= {link for link in self.links if link.source.unit not in wet}
            found[label] = frozenset(shut)
        return found

    def _is_shut(self, link: Link, layers: Sequence[str | None]) -> bool:
        def typed(branch: Link, name: str) -> float | None:
            paths = (in_condition(f"{branch.path}.{name}", label) for label in layers)
            return next((self.settings[p].value for p in paths if p in self.settings), None)

        others = [each for each in self.leaving(link.source) if each != link]
        if not others:
            return False
        share, taken = typed(link, "share"), sum(typed(each, "share") or 0.0 for each in others)
        return typed(link, "flow") == 0 or (taken >= 1 if share is None else share == 0)

    def is_dry(self, unit: str, label: str | None) -> bool:
        dry = self.dry.get(label)
        feeds = [link for link in self.links if link.target.unit == unit] if dry else []
        return bool(dry and feeds and dry.issuperset(feeds))

    @cached_property
    def graph(self) -> nx.MultiDiGraph:
        graph = nx.MultiDiGraph()
        graph.add_nodes_from(self.units)
        for link in self.links:
            graph.add_edge(link.source.unit, link.target.unit, link=link)
        return graph

    @cached_property
    def order(self) -> list[str]:
        """Units in the order the water reaches them. A link against this order is a recycle."""
        sources = [name for name, kind in self.units.items() if not kind.inlets]
        rooted = nx.DiGraph()
        rooted.add_edges_from(("", name) for name in reversed(sources))
        # Main outlets are followed first, so that it is the side streams that get torn.
        ranked = sorted(self.links, key=lambda link: not self.is_main(link))
        rooted.add_edges_from((link.source.unit, link.target.unit) for link in ranked)
        finished = list(nx.dfs_postorder_nodes(rooted, ""))[:-1]
        rank = {name: -index for index, name in enumerate(finished)}
        forward = nx.DiGraph((a, b) for a, b in rooted.edges if a in rank and rank[a] < rank[b])
        forward.add_nodes_from(rank)
        listed = {name: (name not in sources, index) for index, name in enumerate(self.units)}
        return list(nx.lexicographical_topological_sort(forward, key=listed.__getitem__))

    @cached_property
    def feeds(self) -> list[str]:
        return [name for name in self.order if not self.units[name].inlets]

    @cached_property
    def water_line(self) -> frozenset[str]:
        """The units that water reaches by main outlets alone, as against sludge and reject."""
        main = nx.DiGraph((k.source.unit, k.target.unit) for k in self.links if self.is_main(k))
        main.add_edges_from(("", name) for name in self.feeds)
        return frozenset(nx.descendants(main, ""))

    def is_recycle(self, link: Link) -> bool:
        return self.order.index(link.target.unit) <= self.order.index(link.source.unit)

    def in_loop_with(self, unit: str) -> set[str]:
        """The other units that its water reaches, and from which some comes back to it."""
        return nx.descendants(self.graph, unit) & nx.ancestors(self.graph, unit)

    def circulates(self, link: Link) -> bool:
        """Whether all of a stream goes back up the plant, as a return of sludge does."""
        onward = self._onward
        reached = {link.target.unit, *nx.descendants(onward, link.target.unit)}
        return self.is_recycle(link) or all(self.units[name].outlets for name in reached)

    @cached_property
    def _onward(self) -> nx.DiGraph:
        graph = nx.DiGraph()
        graph.add_nodes_from(self.units)
        graph.add_edges_from(
            (k.source.unit, k.target.unit) for k in self.links if not self.is_recycle(k)
        )
        return graph

    @property
    def stands(self) -> bool:
        """Whether some of the plant exists, and so has its buildings, generators and land."""
        said = (*self.settings, *(path for path, on in self.options.items() if on))
        return any(p.endswith((".existing", ".existing_volume", ".existing_area")) for p in said)

    @property
    def prices_whole_plant(self) -> bool:
        return self.options.get("economics.scope") == "whole_plant"

    def limits(self, *names: str) -> bool:
        """Whether a discharge limits any of these, in any condition and over any period."""
        found = (path.partition(".limits.")[2].split(".") for path in self.settings)
        return any(word.removesuffix("_load") in names for words in found for word in words)

    @cached_property
    def periods(self) -> dict[str | None, Period]:
        return lay_out(self.own_conditions, self.years)

    @cached_property
    def conditions(self) -> tuple[str, ...]:
        """The labels of the periods: the case's own conditions, in each stage if it has stages."""
        return tuple(label for label in self.periods if label)

    @cached_property
    def steady(self) -> list[str | None]:
        """The labels of all periods but the short peaks."""
        return [label for label, period in self.periods.items() if not period.short]

    @property
    def stages(self) -> list[str | None]:
        """The labels of the stages. A plant built at once has one: None."""
        return [stage_label(year) for year in self.years] or [None]

    @cached_property
    def layers(self) -> tuple[str, ...]:
        """Every label under which the case may have set something."""
        return tuple(dict.fromkeys(name for each in self.periods.values() for name in each.layers))

    @cached_property
    def layered(self) -> frozenset[str]:
        """The last words of the paths that are set under any of those labels, which few are."""
        labels = tuple(in_condition("", label) for label in self.layers)
        return frozenset(p.rpartition(".")[2] for p in self.settings if p.startswith(labels))

    @property
    def leading(self) -> str | None:
        """The period that a path with no label stands for: the first of the last stage."""
        return next(name for name, each in self.periods.items() if each.stage == self.stages[-1])

    def mean_of(self, label: str | None) -> str | None:
        """The period that stands for the mean, at the time of another: the first condition."""
        own = self.own_conditions
        return self.periods[label].moment + own[0].name if own else label

    def seasons(self, label: str | None) -> list[str | None]:
        """The case's own conditions that take a share of the year, at the time of a period."""
        moment, found = self.periods[label].moment, []
        for other, period in self.periods.items():
            share = self.settings.get(in_condition("share", period.condition))
            if period.moment == moment and not period.basis and not (share and share.value == 0):
                found.append(other)
        return found

    def stage_of(self, label: str | None) -> str | None:
        return self.periods[label].stage if label in self.periods else label

    def is_main(self, link: Link) -> bool:
        return link.source.name == self.units[link.source.unit].outlets[0]

    def leaving(self, port: Port) -> list[Link]:
        return [link for link in self.links if link.source == port]

    def entering(self, port: Port) -> list[Link]:
        return [link for link in self.links if link.target == port]

    def place(self, path: str) -> Place | None:
        """Where the case wrote `path`, or else the nearest thing that holds it."""
        while path not in self.places and path:
            path = path.rpartition(".")[0]
        return self.places.get(path)
