"""What a search says of itself: what it solved, what it ruled out and what it left."""

from __future__ import annotations

from ...schema.result import SearchRecord

INTERRUPTION = "interrupted, so this is only the best so far"


def search_record(
    combinations: int,
    alternatives: int,
    solved: int,
    interrupted: bool,
    pruned: int = 0,
    bounds: int = 0,
    judged_unlikely: bool = False,
) -> SearchRecord:
    untried = alternatives - solved - pruned
    if interrupted:
        method = "interrupted"
    elif untried:
        method = "estimates" if judged_unlikely else "budget"
    else:
        method = "bounds" if pruned else "enumeration"
    return {
        "method": method,
        "combinations": combinations,
        "alternatives": alternatives,
        "solved": solved,
        "pruned": pruned,
        "untried": untried,
        "unlikely": untried if method == "estimates" else 0,
        "bounds": bounds,
    }


def notes_on(record: SearchRecord, budget: int) -> list[str]:
    untried, remedy = record["untried"], f"raise the budget from {budget}"
    left = f"{untried:,} of the {record['alternatives']:,} alternatives were not tried"
    if record["method"] == "interrupted":
        return [f"{INTERRUPTION}; {left}" if untried else INTERRUPTION]
    if record["method"] == "estimates":
        judged = "those that were solved make a better one unlikely, but do not rule it out"
        return [f"{left}: {judged}; to search further, {remedy}"]
    return [f"{left}, and one may be better; {remedy}"] if untried else []
