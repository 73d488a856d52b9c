"""Any solver that speaks the AMPL protocol: it reads an `.nl` file and writes a `.sol` file."""

from __future__ import annotations

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from pyomo.opt.plugins.sol import ResultsReader_sol

from ...errors import InputError, Place
from ...progress import Progress
from ..nlp.problem import Bounds, Problem
from ..nlp.program import Vector
from ..nlp.scaling import Scaling
from ..nlp.solution import Attempt
from .interface import NO_HINTS, OPTION_SETS, Hints
from .scaled_model import scaled_model, write_nl

_FLAG = Place("--solver")
_LINES_QUOTED = 6


def find_solver(name: str) -> Path:
    """`idaes` for the Ipopt of `idaes get-extensions`, or else a program's path or name."""
    if name != "idaes":
        if found := shutil.which(name) or shutil.which(os.path.join(os.curdir, name)):
            return Path(found).absolute()
        raise InputError(
            f'"{name}" is not a program that can be run; give the path of an AMPL solver, or '
            "leave --solver out to use the built-in Ipopt",
            _FLAG,
        )
    folders = [Path.home() / ".idaes" / "bin"]
    if data := os.environ.get("IDAES_DATA"):
        folders.insert(0, Path(data) / "bin")
    if local := os.environ.get("LOCALAPPDATA"):
        folders.append(Path(local) / "idaes" / "bin")
    for folder in (*map(str, folders), None):
        if found := shutil.which("ipopt", path=folder):
            return Path(found).absolute()
    raise InputError(
        f"there is no ipopt on PATH or in {' or '.join(map(str, folders))}; run `idaes "
        "get-extensions`, or leave --solver out to use the built-in Ipopt",
        _FLAG,
    )


class Executable:
    def __init__(self, name: str) -> None:
        self.path = find_solver(name)
        self.name = f"{self.path.name}, through Pyomo"

    def run(
        self,
        problem: Problem,
        bounds: Bounds,
        x: Vector,
        scaling: Scaling,
        option_set: str,
        progress: Progress,
        hints: Hints = NO_HINTS,
    ) -> Attempt:
        z, duals = x / scaling.x, np.zeros(len(scaling.rows))
        with tempfile.TemporaryDirectory(prefix="plantopt-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            columns, rows = write_nl(scaled_model(problem, bounds, x, scaling), folder / "plant.nl")
            said = self._call(folder, option_set, progress)
            try:
                # A solver's message may be in any encoding.
                sol = folder / "plant.sol"
                sol.write_bytes(re.sub(rb"[\x80-\xff]", b"?", sol.read_bytes()))
                answer: Any = ResultsReader_sol()(str(sol), suffixes=["dual"])
            except (OSError, ValueError, IndexError):
                return Attempt(x, duals, False, f"{self.path.name} gave no answer{said}")
        ending = str(answer.solver.message).replace("\\x3a", ":")
        if not len(answer.solution) or len(answer.solution(0).variable) != len(columns):
            return Attempt(x, duals, False, f'{self.path.name} gave no answer; it said "{ending}"')
        found = answer.solution(0)
        z[columns] = [each["Value"] for each in found.variable.values()]
        if len(found.constraint) != len(rows) or not np.all(np.isfinite(z)):
            lacking = "duals, which the checks need" if np.all(np.isfinite(z)) else "numbers"
            return Attempt(
                x, duals, False, f'{self.path.name} gave no {lacking}; it said "{ending}"'
            )
        duals[rows] = [each["Dual"] for each in found.constraint.values()]
        # AMPL's codes below 100 mean that it is solved.
        multipliers, solved = -duals * scaling.objective / scaling.rows, answer.solver.id < 100
        return Attempt(bounds.clip(z * scaling.x), multipliers, solved, ending)

    def _call(self, folder: Path, option_set: str, progress: Progress) -> str:
        """Run the program in the folder. Gives how it ended, to follow "gave no answer"."""
        command = [str(self.path), "plant.nl", "-AMPL"]
        # Other solvers would refuse Ipopt's options. Before 3.14, Ipopt takes only a few of its
        # own on the command line, and all of them from a file.
        if any(family in self.path.name.lower() for family in ("ipopt", "pounce")):
            options = OPTION_SETS.get(option_set, OPTION_SETS["usual"])
            lines = (f"{key} {value}\n" for key, value in options.items())
            (folder / "ipopt.opt").write_text("".join(lines), encoding="ascii")
            command.append("option_file_name=ipopt.opt")
        try:
            process = subprocess.Popen(
                command,
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        except OSError as error:
            return f", as it could not be started: {error.strerror}"
        with process:
            try:
                output = None
                while output is None:
                    progress.check()
                    with suppress(subprocess.TimeoutExpired):
                        output, _ = process.communicate(timeout=0.1)
            finally:
                # It may be a script, with the solver as its child.
                if process.returncode is None and sys.platform != "win32":
                    with suppress(ProcessLookupError, PermissionError):
                        os.killpg(process.pid, signal.SIGKILL)
                process.kill()
        lines = [" ".join(line.split()) for line in output.decode(errors="replace").splitlines()]
        last = " / ".join([line[:200] for line in lines if line][-_LINES_QUOTED:])
        status = f" (exit status {process.returncode})" if process.returncode else ""
        return f'{status}; it said "{last}"' if last else status
