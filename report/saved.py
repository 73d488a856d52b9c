"""Results, comparisons and studies, read back from the JSON that they were saved as."""

from __future__ import annotations

import json
from os import PathLike
from pathlib import Path
from typing import Any

from ..errors import InputError, Place
from ..schema import FORMAT
from .comparison import Comparison
from .document import Reported
from .result import Result
from .shortlist import Shortlist
from .studies import Risk, Seek, Simulation, Sweep, Tradeoff

_KINDS: dict[str, type[Reported[Any]]] = {
    "result": Result,
    "comparison": Comparison,
    "design": Shortlist,
    "sweep": Sweep,
    "seek": Seek,
    "tradeoff": Tradeoff,
    "risk": Risk,
    "simulation": Simulation,
}
_REMEDY = "give a file that --json or save() wrote for a solve, a comparison or a study"


def load_result(path: str | PathLike[str]) -> Any:
    """Read a saved result, comparison or study, as what it was. Nothing is solved."""
    place = Place(str(path))
    try:
        # From bytes, JSON also reads the UTF-16 that Windows PowerShell redirects output as.
        data = json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}); {_REMEDY}", place) from None
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise InputError(f"this is not JSON; {_REMEDY}", Place(str(path), line)) from None
    if not isinstance(data, dict) or "format" not in data:
        raise InputError(f"this is not a saved result; {_REMEDY}", place)
    if data["format"] != FORMAT:
        raise InputError("this was saved in a later format; upgrade plantopt", place)
    kind = _KINDS.get("design" if "design" in data else str(data.get("kind", "result")))
    if not kind or not {"status", "case"} <= data.keys():
        raise InputError(f"this is not a saved result; {_REMEDY}", place)
    return kind(data, [Path(path)])
