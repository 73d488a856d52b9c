"""What a page may ask for. Each action takes the bench, and then text alone."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

from ...errors import InputError
from ..bench import Bench
from . import files, plant, records, studies

_ACTIONS: dict[str, Callable[..., None]] = {
    name.removeprefix("do_"): function
    for module in (files, plant, records, studies)
    for name, function in vars(module).items()
    if name.startswith("do_")
}


def act(bench: Bench, name: Any, arguments: Any) -> None:
    """Bad input becomes a notice on the page."""
    bench.say("")
    try:
        action = _ACTIONS[name]
        inspect.signature(action).bind(bench, **arguments)
        known = all(isinstance(each, str) for each in arguments.values())
    except (KeyError, TypeError):
        action, known = None, False
    try:
        if not (action and known):
            raise InputError("the page asked for something that is not known; reload it")
        action(bench, **arguments)
    except InputError as error:
        bench.say(str(error), bad=True)
    if bench.is_open:
        bench.follow()
