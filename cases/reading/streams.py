"""The `streams` of a case: chains such as `influent -> reactor -> effluent`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from itertools import pairwise

import networkx as nx

from ...errors import InputError, suggest
from ...flowsheet.contract.unit import Unit
from ...flowsheet.graph import Flowsheet, Link, Port, link_between
from ...flowsheet.quantities.quantity import PLAIN, Money, measure, split
from ..document import Node

ARROW = re.compile(r"\s*(?:-{1,2}>|→|=>)\s*")
_EXAMPLE = "influent -> reactor -> effluent"


def read_links(
    entries: Iterable[Node], units: Mapping[str, type[Unit]], money: Money
) -> dict[Link, Node | None]:
    """Each link, with what the case says of its share or flow: `a -> b: 40 %`."""
    links: dict[Link, Node | None] = {}
    for entry in entries:
        if isinstance(entry.value, dict):
            chains = [(chain, node, node) for chain, node in entry.value.items()]
        else:
            chains = [(entry.text("streams", _EXAMPLE), entry, None)]
        for chain, node, amount in chains:
            try:
                found = _chain(chain, node, units)
                if amount is not None:
                    first = found.pop(0)
                    said = _as_fields(amount, money) if amount.value else None
                    links[first] = said and _laid_over(links.get(first), said)
            except InputError as error:
                raise error.at(node.place, "streams") from None
            # A link written twice is one link, so that chains may share their start or end.
            for link in found:
                links.setdefault(link, None)
    return links


def pairs(entries: Iterable[Node]) -> list[str]:
    """Each step of each chain, as `a -> b`."""
    texts = (
        text for e in entries for text in (e.value if isinstance(e.value, dict) else [e.value])
    )
    stops = (ARROW.split(text.strip()) for text in texts if isinstance(text, str))
    return [f"{start} -> {end}" for chain in stops for start, end in pairwise(chain)]


def _chain(chain: str, node: Node, units: Mapping[str, type[Unit]]) -> list[Link]:
    stops = ARROW.split(chain.strip())
    if len(stops) < 2 or not all(stops):
        raise InputError(f'"{chain}" does not join two units; write it like {_EXAMPLE}')
    links = []
    for index, (start, end) in enumerate(pairwise(stops)):
        source = _port(start, units, "outlets", passing=index > 0)
        target = _port(end, units, "inlets", passing=index < len(stops) - 2)
        links.append(link_between(units, source, target, node.place))
    return links


def _port(stop: str, units: Mapping[str, type[Unit]], side: str, passing: bool) -> Port:
    """In the middle of a chain a port names one side of the unit; the other is the main one."""
    name, _, port = stop.partition(".")
    if name not in units:
        raise InputError(f'"{name}" is not one of the units; {suggest(name, units)}')
    kind = units[name]
    ports = getattr(kind, side)
    if not ports:
        flows = "leaves" if side == "outlets" else "enters"
        raise InputError(f"nothing {flows} {name} ({kind.type_name}); check the arrow's direction")
    if port in ports:
        return Port(name, port)
    if not port or (passing and port in kind.inlets + kind.outlets):
        return Port(name, ports[0])
    raise InputError(f'{name} has no {side[:-1]} "{port}"; {suggest(port, ports)}')


def _as_fields(amount: Node, money: Money) -> Node:
    if isinstance(amount.value, dict) and not {"min", "max"} & set(amount.value):
        return amount
    sample = next(iter(amount.value.values())) if isinstance(amount.value, dict) else amount
    unit = split(sample.text("", "40 %"))[1]
    return Node(
        {"share" if measure(unit, money).dimension == PLAIN else "flow": amount}, amount.place
    )


def _laid_over(old: Node | None, new: Node) -> Node:
    """A later entry keeps what an earlier one said of the pipe. A share and a flow displace."""
    amounts = {"share", "flow"} if {"share", "flow"} & set(new.value) else set()
    kept = {key: node for key, node in (old.value if old else {}).items() if key not in amounts}
    return Node({k: n for k, n in (kept | new.value).items() if n.value is not None}, new.place)


def check_connections(flowsheet: Flowsheet) -> None:
    """Every port is connected, and all water comes from a feed and has a way out."""
    for name, kind in flowsheet.units.items():
        for port in kind.outlets:
            links = flowsheet.leaving(Port(name, port))
            if not links and port not in kind.optional_ports:
                start = name if port == kind.outlets[0] else f"{name}.{port}"
                raise InputError(
                    f'its outlet "{port}" is not connected; add a stream to a discharge or '
                    f'disposal unit, such as "{start} -> {_free_end(flowsheet)}"',
                    flowsheet.place(name),
                    name,
                )
            _check_shares(flowsheet, links)
    for name, kind in flowsheet.units.items():
        for port in kind.inlets:
            if not flowsheet.entering(Port(name, port)) and port not in kind.optional_ports:
                end = name if port == kind.inlets[0] else f"{name}.{port}"
                remedy = f'add a stream "... -> {end}", or remove the unit'
                raise InputError(
                    f'nothing flows into its "{port}"; {remedy}', flowsheet.place(name), name
                )
    ends = {name for name, kind in flowsheet.units.items() if not kind.outlets}
    for name in flowsheet.units:
        if name not in flowsheet.order:
            problem = "no influent reaches it; add a stream from one"
        elif name not in ends and not ends & nx.descendants(flowsheet.graph, name):
            problem = "its water has no way out; add a stream to a discharge"
        else:
            continue
        raise InputError(problem, flowsheet.place(name), name)


def _free_end(flowsheet: Flowsheet) -> str:
    ends = (name for name, kind in flowsheet.units.items() if not kind.outlets)
    return next((name for name in ends if not flowsheet.graph.in_degree(name)), "...")


def _check_shares(flowsheet: Flowsheet, links: list[Link]) -> None:
    settings = [flowsheet.settings.get(f"{link.path}.share") for link in links]
    shares = [setting.value for setting in settings if setting and setting.value is not None]
    whole = len(shares) == len(links)
    if shares and (sum(shares) > 1 + 1e-9 or (whole and sum(shares) < 1 - 1e-9)):
        raise InputError(
            f"the shares of {links[0].source.unit}'s outlet add up to {100 * sum(shares):.10g} %; "
            "make them 100 %, or leave one without a share to take the rest",
            next(setting.place for setting in reversed(settings) if setting),
            "streams",
        )
