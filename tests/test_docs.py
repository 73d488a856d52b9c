"""The docs' examples work, their links lead somewhere, and the unit reference is current."""

import argparse
import re
import shlex
from pathlib import Path

import pytest

import plantopt
from plantopt.cases.case import open_case
from plantopt.cli.reference import unit_reference

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FILES = (".yaml", ".json", ".csv", ".dat", ".xlsx")
STUDIES = {"sweep": "--points", "seek": "--points", "tradeoff": "--points", "risk": "--samples"}


def blocks(page, languages):
    """The (language, text) of each block of code, in order."""
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```({languages})\n(.*?)^```", text, re.S | re.M)


def steps(page):
    """Each Python block, and each line of a shell block that calls plantopt."""
    for language, code in blocks(page, "python|sh"):
        if language == "python":
            yield language, code
        else:
            lines = code.replace("\\\n", " ").splitlines()
            yield from ((language, line) for line in lines if line.startswith("plantopt "))


def needs_the_readers_own(words):
    """Whether a command reads a file that its page has not made, or needs a cluster."""
    pairs = zip(words, words[1:], strict=False)
    read = [word for flag, word in pairs if flag not in ("--report", "--out", ">")]
    missing = any(word.endswith(FILES) and not Path(word).exists() for word in read)
    return "--scheduler" in words or (missing and words[0] != "init")


def is_long(words):
    """Whether it runs until it is stopped, or studies many alternatives, which takes minutes."""
    if words[0] == "serve":
        return True
    return words[0] in STUDIES and open_case(words[1]).superstructure.size > 4


def run_command(cli, line, monkeypatch):
    """Runs a command, with few points if it is a study. One that cannot run here is parsed."""
    words = shlex.split(line, comments=True)[1:]
    arguments, target = (words[:-2], words[-1]) if ">" in words else (words, None)
    with monkeypatch.context() as patch:
        if only_parsed := needs_the_readers_own(words) or is_long(words):
            parse = argparse.ArgumentParser.parse_args
            idle = argparse.Namespace(run=lambda _: 0)
            patch.setattr(argparse.ArgumentParser, "parse_args", lambda *a: parse(*a) and idle)
        elif words[0] in STUDIES:
            arguments = [*arguments, STUDIES[words[0]], "3"]
        run = cli(*arguments)
    expected = re.search(r"# exits with (\d)", line)
    assert run.status == int(expected[1] if expected else 0), f"{line}\n{run.err}"
    if target:
        Path(target).write_text(run.out, encoding="utf-8")
    written = [word for flag, word in zip(words, words[1:], strict=False) if flag == "--report"]
    assert only_parsed or all(Path(name).stat().st_size for name in written)
    return not only_parsed


@pytest.mark.parametrize("page", [p for p in PAGES if any(steps(p))], ids=lambda p: p.name)
def test_commands_and_python_examples_run(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "docs"}
    for language, code in steps(page):
        if language == "python":
            exec(code, names)
            assert "plantopt" in names
        else:
            ran = run_command(cli, code, monkeypatch)
            assert ran or page.name != "tutorial.md", f"the tutorial lacks a file for: {code}"


def test_the_readme_case_solves(tmp_path):
    for name, (_, text) in zip(("brief", "plant"), blocks(ROOT / "README.md", "yaml"), strict=True):
        (tmp_path / f"{name}.yaml").write_text(text)
    plantopt.check(tmp_path / "brief.yaml")
    assert plantopt.solve(tmp_path / "plant.yaml").status == "optimal"


def test_ci_runs_the_readme_test_command():
    (command,) = (code.strip() for _, code in blocks(ROOT / "README.md", "sh") if "pytest" in code)
    assert command in (ROOT / ".ci" / "run").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_unit_reference_is_current():
    current = (ROOT / "docs" / "units.md").read_text(encoding="utf-8") == unit_reference()
    assert current, "run: python -m plantopt.cli.reference docs/units.md"


def test_the_unit_reference_links_to_its_own_headings():
    text = unit_reference()
    headings = [title.replace(" ", "-") for title in re.findall(r"^### (.+)", text, re.M)]
    assert len(headings) == len(set(headings))
    assert {"mle", "diffused-part"} <= set(re.findall(r"\]\(#(.+?)\)", text)) <= set(headings)
