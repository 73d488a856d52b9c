"""The page's edits, as the text that they leave."""

import codecs
import re

import pytest

import plantopt
from plantopt.cases.case import example_files
from plantopt.cases.document import read_text
from plantopt.files import EditedFileError
from plantopt.flowsheet.contract.listing import listing
from plantopt.units import Library
from plantopt.workbench.editing import structure
from plantopt.workbench.editing.draft import Draft
from plantopt.workbench.editing.drawing import Drawing, Step
from plantopt.workbench.editing.entries import REMOVED
from plantopt.workbench.editing.settings import in_scenario, with_value

TEXT = """\
units:
  a: {type: influent, flow: 1 MLD}
  b: {Type: MLE, aeration: surface, clarifier.depth: 4 m, mlss.max: 4 g/L}
  c: {type: discharge}
  d: {type: disposal}
streams:
  - a -> b -> c   # the water
  - b.waste -> d
scenarios:
  cold: {b.depth: 3 m, site: {temperature: 9 degC}}
"""


def after(edit, *arguments, text=TEXT):
    draft = Draft(text, "plant.yaml")
    draft.change(edit(Drawing(draft.data), *arguments))
    return draft.text


@pytest.mark.parametrize(
    ("path", "value", "old", "new"),
    [
        ("b.clarifier.depth", "5 m", "depth: 4 m", "depth: 5 m"),
        ("b.clarifier.depth", REMOVED, " clarifier.depth: 4 m,", ""),
        ("b.mlss", "3 g/L", "mlss.max: 4 g/L", "mlss: 3 g/L"),
        ("b.aeration.alpha", "0.8", "surface", "{type: surface, alpha: 0.8}"),
        ("c.limits.tn", "9 mg/L", "discharge}", "discharge, limits: {tn: 9 mg/L}}"),
        ("scenarios.cold.site.temperature", "8 degC", "9 degC", "8 degC"),
        ("scenarios.cold.a.flow", "2 MLD", "degC}}", "degC}, a.flow: 2 MLD}"),
        ("streams.b.waste.d.length", "9 m", "- b.waste -> d", "- {b.waste -> d: {length: 9 m}}"),
        ("streams.b.c.share", "1", "-> d\n", "-> d\n  - {b -> c: {share: 1}}\n"),
        ("display", "US", "units:\n", "display: US\nunits:\n"),
    ],
)
def test_a_value_goes_where_the_user_has_it(path, value, old, new):
    assert after(with_value, path, value) == TEXT.replace(old, new)


def test_clearing_a_value_in_a_scenario():
    assert after(in_scenario, "cold", "b.depth", REMOVED) == TEXT.replace("b.depth: 3 m, ", "")
    assert "b.clarifier.depth: null" in after(in_scenario, "cold", "b.clarifier.depth", REMOVED)


def test_streams_are_cut_and_joined_as_chains():
    cut = after(structure.disconnected, Step("b", "c"))
    assert cut == TEXT.replace("a -> b -> c ", "a -> b ")
    assert after(structure.connected, Step("b", "c"), text=cut) == TEXT
    inserted = after(structure.added, "t", "thickener", Step("b.waste", "d"))
    assert "  - b.waste -> t -> d\n" in inserted


def test_a_unit_that_is_removed_leaves_no_trace():
    data = Draft(after(structure.removed, "b"), "").data
    assert (list(data["units"]), data["streams"]) == (["a", "c", "d"], [])
    assert data["scenarios"] == {"cold": {"site": {"temperature": "9 degC"}}}


@pytest.mark.parametrize(
    "entry",
    [
        "constraints: [conditions.winter.b.srt >= 9 d]",
        "conditions: {wet: {b: {depth: 3 m}}}",
        "stages: {2030: {conditions.winter: {b.mlss: 3 g/L}, units: {b: {do: 2 mg/L}}}}",
        "uncertainty: {streams.b.waste.d.length: {type: normal, sd: 1 m}}",
    ],
)
def test_a_new_name_reaches_every_path(entry):
    assert after(structure.renamed, "b", "e", text=TEXT + entry).endswith(
        re.sub(r"\bb\b", "e", entry)
    )


def test_what_is_set_for_a_stream_follows_it_when_a_unit_is_put_in():
    text = TEXT + "conditions: {wet: {streams.b.c.length: 9 m}}\n"
    assert "streams.b.t.length" in after(structure.added, "t", "uv", Step("b", "c"), text=text)


def test_a_list_of_constraints_keeps_its_comments():
    text = TEXT + "constraints:\n  - b.srt >= 9 d  # one\n  - b.do >= 2 mg/L  # two\n"
    assert after(with_value, "constraints.c1", "b.srt >= 8 d", text=text) == text.replace(
        "9 d ", "8 d "
    )


def test_options_are_marked_picked_and_unmarked():
    text = after(structure.marked, "b", "biology")
    assert "choices:\n  biology: [b]\n" in text
    assert "pick: b" in (settled := after(structure.picked, "biology", "b", text=text))
    assert after(structure.picked, "biology", "", text=settled) == text
    assert after(structure.marked, "b", "", text=text) == TEXT


@pytest.mark.parametrize("name", example_files())
def test_a_case_with_every_unit_renamed_is_the_same_case(name):
    old = Draft(read_text(example_files()[name]), name).data
    new = old
    for unit in old["units"]:
        new = structure.renamed(Drawing(new), unit, f"my_{unit}")
    for scenario in (None, *old.get("scenarios", ())):
        before, now = (Drawing(plantopt.load(d, scenario=scenario).to_dict()) for d in (old, new))
        assert [str(step).replace("my_", "") for step in now.steps] == list(map(str, before.steps))
        assert list(now.units.values()) == list(before.units.values())


def test_a_file_keeps_its_line_ends_and_is_not_touched_without_an_edit(tmp_path):
    content = codecs.BOM_UTF16_LE + TEXT.replace("\n", "\r\n").encode("utf-16-le")
    (path := tmp_path / "a.yaml").write_bytes(content)
    path.chmod(0o600)
    draft = Draft.of_file(path, "a.yaml")
    draft.save(path, "a.yaml")
    assert path.read_bytes() == content
    draft.retype(TEXT + "# m³\n")
    draft.save(path, "a.yaml")
    assert path.read_bytes() == (TEXT + "# m³\n").replace("\n", "\r\n").encode()
    assert path.stat().st_mode & 0o777 == 0o600


def test_leave_to_overwrite_holds_only_for_what_the_user_was_asked_about(tmp_path):
    (path := tmp_path / "a.yaml").write_text("name: newer\n")
    with pytest.raises(EditedFileError):
        Draft(TEXT, "a.yaml").save(path, "a.yaml", over=b"name: older\n")
    Draft(TEXT, "a.yaml").save(path, "a.yaml", over=b"name: newer\n")
    assert path.read_text() == TEXT


OURS = [k for k in Library.current().types.values() if k.__module__.startswith("plantopt.")]


@pytest.mark.parametrize("kind", OURS, ids=lambda kind: kind.type_name)
def test_every_type_has_a_few_main_fields(kind):
    main = {each.name for each in listing(kind) if each.main}
    assert 0 < len(main) <= 16
    assert set(vars(kind).get("main_fields", ())) <= main
