"""Fixtures that every test module may use."""

import json
from pathlib import Path
from typing import NamedTuple

import pytest
from browsing import chromium, chromium_path
from hypothesis import settings

from plantopt.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")

CASES = Path(__file__).with_name("data")


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capfd):
    """Runs the command line in this process."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Run(status, *capfd.readouterr())

    return run


@pytest.fixture(scope="module")
def browser():
    pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    if not chromium_path():
        pytest.skip("there is no Chromium on PATH; install it, or set CHROMIUM to its path")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def first():
    """A minimal case file of format 1, which must keep solving as it stands."""
    return CASES / "first.yaml"


@pytest.fixture
def edited(first, tmp_path):
    """Writes that case with some of its text replaced, and gives the new file."""

    def write(*pairs, extra=""):
        text = first.read_text()
        for old, new in zip(pairs[::2], pairs[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        path = tmp_path / "plant.yaml"
        path.write_text(text + extra, encoding="utf-8")
        return path

    return write
