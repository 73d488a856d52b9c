"""Least-cost design of water and wastewater treatment plants.

    result = plantopt.solve("clark-mle", set={"influent.flow": "40 MLD"})
    result["reactor.aerobic_volume"], result.costs

The names here are the public API. Each is imported when it is first used.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

__version__ = "0.2.0"

if TYPE_CHECKING:
    from .api.case import Case, check, load
    from .api.design import design
    from .api.influent import influent
    from .api.simulate import simulate
    from .api.solve import compare, solve
    from .api.studies import risk, seek, sweep, tradeoff
    from .errors import InputError
    from .flowsheet import (
        Constant,
        Curve,
        Decision,
        Design,
        Input,
        Operation,
        Option,
        Output,
        Size,
        Stream,
        Unit,
        Valid,
    )
    from .optimize.nlp.cache import ProgramCache
    from .progress import Cancelled, Progress, Update
    from .report.basis import DesignBasis
    from .report.comparison import Comparison
    from .report.result import Result
    from .report.saved import load_result
    from .report.shortlist import Shortlist
    from .report.studies import Risk, Seek, Simulation, Sweep, Tradeoff
    from .units import register

_HOMES = {
    ".api.case": "Case check load",
    ".api.design": "design",
    ".api.influent": "influent",
    ".api.simulate": "simulate",
    ".api.solve": "compare solve",
    ".api.studies": "risk seek sweep tradeoff",
    ".errors": "InputError",
    ".flowsheet": """Constant Curve Decision Design Input Operation Option Output Size Stream Unit
        Valid""",
    ".optimize.nlp.cache": "ProgramCache",
    ".progress": "Cancelled Progress Update",
    ".report.basis": "DesignBasis",
    ".report.comparison": "Comparison",
    ".report.result": "Result",
    ".report.saved": "load_result",
    ".report.shortlist": "Shortlist",
    ".report.studies": "Risk Seek Simulation Sweep Tradeoff",
    ".units": "register",
}

__all__ = [
    "Cancelled",
    "Case",
    "Comparison",
    "Constant",
    "Curve",
    "Decision",
    "Design",
    "DesignBasis",
    "Input",
    "InputError",
    "Operation",
    "Option",
    "Output",
    "ProgramCache",
    "Progress",
    "Result",
    "Risk",
    "Seek",
    "Shortlist",
    "Simulation",
    "Size",
    "Stream",
    "Sweep",
    "Tradeoff",
    "Unit",
    "Update",
    "Valid",
    "check",
    "compare",
    "design",
    "influent",
    "load",
    "load_result",
    "register",
    "risk",
    "seek",
    "simulate",
    "solve",
    "sweep",
    "tradeoff",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(importlib.import_module(module, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
