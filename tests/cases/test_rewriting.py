"""An edit changes the characters of its own entry, and no others."""

import copy
import random
import re

import pytest

from plantopt.cases.case import STARTER, example_files
from plantopt.cases.design.merging import BRIEF, MUNICIPAL
from plantopt.cases.document import read_yaml
from plantopt.cases.rewriting import rewritten


def edited(text, new):
    """`new` is YAML too."""
    return rewritten(text, read_yaml(text, "a").plain(), read_yaml(new, "b").plain(), "a")[0]


@pytest.mark.parametrize(
    ("text", "new", "expected"),
    [
        ("a:   1   # one\nb: 'x'\n", "{a: 22, b: x}", "a:   22   # one\nb: 'x'\n"),
        ("a: {x: 1,  y: 2}  # c\n", "a: {y: 2, z: 3, w: 4}", "a: {y: 2, z: 3, w: 4}  # c\n"),
        ("a: {x: 1, y: 2, z: 3}\n", "a: {x: 1}", "a: {x: 1}\n"),
        ("a: {q: 65,300 m3/d, y: 2}\n", "a: {q: 7 MLD, y: 2}", "a: {q: 7 MLD, y: 2}\n"),
        ("a: {q: 1}\n", "a: {q: '1,200, or so'}", 'a: {q: "1,200, or so"}\n'),
        ("a:\n    x: 1 # c\n# end", "a: {x: 1, y: 2}", "a:\n    x: 1 # c\n    y: 2\n# end"),
        ("a:\n  x: 1 # c\n  y: 2\n", "a: {z: 1, y: 2}", "a:\n  z: 1 # c\n  y: 2\n"),
        ("a: # c\n- x\n- y # d\nb: 1\n", "{a: [y, z], b: 1}", "a: # c\n- y # d\n- z\nb: 1\n"),
        ("a: # c\n  - x\nb: 1\n", "{a: [], b: 1}", "a: [] # c\nb: 1\n"),
        ("a: []  # c\nb:\n", "{a: [x], b: {y: 1}}", "a:  # c\n  - x\nb:\n  y: 1\n"),
        ("a: > \n  x\n  y\n\nb: 1\n", "{a: z, b: 1}", "a: z\n\nb: 1\n"),
        ("Name: x\n", "{format: 1, name: y}", "format: 1\nName: y\n"),
        ("# only this\n", "a: 1", "# only this\na: 1\n"),
        ("a: &n {x: 1}\nb: *n\n", "{a: {x: 2}, b: {x: 1}}", "a: &n {x: 2}\nb:\n  x: 1\n"),
        (
            "a: &n {x: 1}\nb: {<<: *n, y: 2}\n",
            "{a: {x: 1}, b: {x: 3, y: 2}}",
            "a: &n {x: 1}\nb: {<<: *n, x: 3, y: 2}\n",
        ),
        ("a: &n {x: 1}\nb: {<<: *n, y: 2}\n", "b: {x: 1, y: 2}", "b: {x: 1, y: 2}\n"),
    ],
)
def test_only_the_entry_changes(text, new, expected):
    assert edited(text, new) == expected


@pytest.mark.parametrize(
    "file", [*example_files().values(), STARTER, BRIEF, MUNICIPAL], ids=lambda file: file.stem
)
def test_random_edits_read_back_and_keep_the_comments(file):
    chance, text = random.Random(file.name), file.read_text(encoding="utf-8")
    data = read_yaml(text, "a").plain()
    for turn in range(12):
        entry = new = copy.deepcopy(data)
        key = chance.choice(list(entry))
        while entry[key] and isinstance(entry[key], dict | list):
            entry = entry[key]
            key = chance.choice(list(entry) if isinstance(entry, dict) else range(len(entry)))
        value = chance.choice(["3 m", "a: b # c", {"min": "1", "max": "2"}, ["x"], None, {}])
        if removes := turn % 3 == 0:
            del entry[key]
        elif turn % 3 == 1:
            entry[key] = value
        elif isinstance(entry, dict):
            entry[f"new{turn}"] = value
        else:
            entry.insert(key, value)
        after, root = rewritten(text, data, new, "a")
        assert root.plain() == new
        lost = [each for each in re.findall("# [^c].*", text) if each not in after]
        assert len(lost) <= removes
        text, data = after, new
