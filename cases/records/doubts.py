"""Questions about records, gathered so that one run asks them all."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from ...errors import InputError, Place
from .options import NONE, Options, as_keys

T = TypeVar("T")


class DoubtError(InputError):
    """What the records leave open. Each of `answers` is a flag that settles it, likeliest first."""

    problem = ""
    answers: tuple[str, ...] = ()

    @property
    def answer(self) -> str:
        return self.answers[0]

    @classmethod
    def of(cls, problem: str, place: Place, *answers: str) -> DoubtError:
        lead = " by" if ";" in problem.rpartition('"')[2] else "; give"
        doubt = cls(f"{problem}{lead} {' or '.join(answers)}", place)
        doubt.problem, doubt.answers = problem, answers
        return doubt


class UnsettledError(InputError):
    """All that stops the records from being read. `first` is the one to settle first."""

    first: InputError


def settled(read: Callable[[Options], T], options: Options) -> T:
    """What `read` gives, or else one error with every doubt.

    Reading goes on with the likeliest answer to each, so the flags that are offered have been
    tried, and leave no question that is not listed.
    """
    errors: list[InputError] = []
    answers: list[str] = []
    while True:
        try:
            found = read(options)
        except InputError as error:
            # What is left after the flow is done without says nothing new.
            if isinstance(error, DoubtError) or f"--column flow={NONE}" not in answers:
                errors += [error] if str(error) not in map(str, errors) else []
            if not isinstance(error, DoubtError) or error.answer in answers:
                raise _together(errors, answers) from None
            answers.append(error.answer)
            options = options.answered(error.answer)
        else:
            if errors:
                raise _together(errors, answers)
            return found


def _together(errors: list[InputError], answers: list[str]) -> InputError:
    first = errors[0]
    if len(errors) == 1:
        together = UnsettledError(first.message, first.place)
    else:
        together = UnsettledError(_listed(errors, answers), first.place and Place(first.place.file))
    together.first = first
    return together


def _listed(errors: list[InputError], answers: list[str]) -> str:
    lines = [f"{len(errors)} things must be settled"]
    lines += [f"  {number}. {error}" for number, error in enumerate(errors, start=1)]
    if answers:
        flags = " ".join({answer.partition("=")[0]: answer for answer in answers}.values())
        lines += ["If the first answer to each is right, add", f"  {flags}"]
        lines += [f"In a case, under records: {as_keys(flags, python=False)}"]
    return "\n".join(lines)
