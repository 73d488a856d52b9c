"""The feeds that whole families of units can take. Every figure here is assumed."""

from __future__ import annotations

from ..flowsheet import Design, Valid

BACTERIA = {
    "temperature": Valid(("8 degC", "35 degC"), "40 degC", "mesophilic sludge fails"),
    "tds": Valid(
        (None, "10000 mg/L"), "30000 mg/L", "nitrification fails", only_if="nitrification"
    ),
}
SEWAGE_REACTOR = BACTERIA | {
    "bod": Valid(("40 mg/L", "3000 mg/L")),
    "tss": Valid((None, "2000 mg/L"), "20000 mg/L", "it is a sludge, and belongs in a digester"),
    "nh4_n": Valid((None, "500 mg/L")),
    "sulfide": Valid((None, "50 mg/L")),
    "grease": Valid((None, "150 mg/L")),
}
METHANOGENS = {
    "tds": Valid((None, "15000 mg/L"), "40000 mg/L", "salt stops the methanogens"),
    "sulfide": Valid((None, "200 mg/L")),
}
MEMBRANES = {"temperature": Valid(("5 degC", "35 degC"), "45 degC", "the membranes are damaged")}
WARM_AT_MOST = {"temperature": Valid((None, "40 degC"))}
"""For settling and mixing, whose design figures come from water at outdoor temperatures."""
PUMPED = {"tss": Valid((None, "20000 mg/L"), "150000 mg/L", "it does not flow as water does")}


def warn_of_few_rules(design: Design) -> None:
    """For a process that the standards, which are written for activated sludge, hardly cover."""
    if design.to_standard:
        design.warn(True, "the standard sets its loads, but not its method; check your own code's")


def solids_up_to(usual: str, most: str, beyond: str, least: str | None = None) -> dict[str, Valid]:
    return {"tss": Valid((least, usual), most, beyond)}
