"""Whole commands against the time that their libraries take to import, and their peak memory.

    python benchmarks/startup.py ["solve clark-mle" ...]

Run it where plantopt is installed without its test extra: SciPy slows the baseline down.
"""

from __future__ import annotations

import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BASELINE = ["-c", "import pyomo.environ, casadi, pint, networkx"]
HERE = Path(__file__).resolve().parent
WHOLE = shlex.quote(str(HERE.parent / "tests/data/whole_plant.yaml"))
STARTER = shlex.quote(str(HERE.parent / "cases/starter.yaml"))
SIXTEEN = shlex.quote(str(HERE / "cases/municipal_on_mean_flow.yaml"))
ONE = "solve municipal --set choices.primary=built --set choices.digester=built"
COMMANDS = [
    "solve clark-mle",
    "solve potable-reuse",
    "solve slaughterhouse",
    "solve bsm1",
    f"solve {WHOLE}",
    *(f"{ONE} --set choices.biology={each}" for each in ("mle", "post_anoxic", "sbr", "mbr")),
    f"solve {STARTER} --verify",
    *(f"{ONE} --set choices.biology={each} --verify" for each in ("mle", "post_anoxic")),
    f"compare {SIXTEEN}",
    f"compare {SIXTEEN} --scenario small_site",
    "solve municipal",
    "compare municipal",
    "design brief",
]
ROUNDS = 3


def run(arguments: list[str]) -> tuple[float, float]:
    """Seconds and peak megabytes of one Python process, or of the largest of its workers."""
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    began = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, *arguments],
        cwd=tempfile.gettempdir(),
        env=environment,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: python {shlex.join(arguments)}")
    return time.perf_counter() - began, usage.ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )


def main() -> None:
    for command in sys.argv[1:] or COMMANDS:
        ours = ["-m", "plantopt", *shlex.split(command)]
        # The first round caches bytecode. Pairs are run back to back, so that noise hits both.
        pairs = [(run(BASELINE), run(ours)) for _ in range(ROUNDS + 1)][1:]
        ratio = statistics.median(own[0] / base[0] for base, own in pairs)
        baseline = statistics.median(base[0] for base, _ in pairs)
        memory = max(own[1] for _, own in pairs)
        print(f"{command}: {ratio:.2f} times the baseline of {baseline:.2f} s, {memory:.0f} MB")


if __name__ == "__main__":
    main()
