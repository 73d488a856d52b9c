"""A case: what the user wrote, with any scenarios and changes laid over it."""

from __future__ import annotations

import itertools
import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

from ..errors import InputError, Place, suggest
from ..flowsheet.graph import Flowsheet
from ..flowsheet.quantities.quantity import Money
from ..flowsheet.superstructure import MOST_LISTED, Superstructure
from ..limits import TABLE_BYTES
from ..units import Library
from .alternatives import Names
from .changes import change
from .choices import Alternative, choose, read_choices
from .document import Node, from_python, read_text, read_yaml
from .encoding import read_bytes
from .reading.reader import CaseReader, sections
from .records.link import Linked, RecordFiles, link_records

EXAMPLES = Path(__file__).with_name("examples")
STARTER = Path(__file__).with_name("starter.yaml")

Document = str | PathLike[str] | Mapping[str, Any]


def example_files() -> dict[str, Path]:
    return {path.stem: path for path in sorted(EXAMPLES.glob("*.yaml"), key=lambda each: each.stem)}


@dataclass(frozen=True, repr=False)
class CaseTree:
    """All that a solve needs of a case. It never changes: a scenario or a value gives a new one."""

    root: Node
    label: str
    library: Library
    records: RecordFiles = field(compare=False)
    files: tuple[Path, ...] = ()
    """Those that it is read from, which must never be overwritten."""
    applied: tuple[str, ...] = ()
    """The scenarios that are laid over it."""
    set_paths: frozenset[str] = frozenset()

    def __getstate__(self) -> dict[str, Any]:
        """Without what it has worked out and kept."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @property
    def name(self) -> str:
        top = sections(self.root)
        return top["name"].text("name", "My plant") if "name" in top else self.label

    @property
    def scenarios(self) -> dict[str, Node]:
        node = sections(self.root).get("scenarios", Node(None, self.root.place))
        return node.mapping("scenarios", "dear_power: {economics.electricity: 0.25 USD/kWh}")

    def with_scenario(self, name: str) -> CaseTree:
        if name not in self.scenarios:
            raise InputError(
                f'there is no scenario "{name}"; {suggest(name, self.scenarios)}',
                sections(self.root).get("scenarios", self.root).place,
            )
        changes = self.scenarios[name].mapping(f"scenarios.{name}", "reactor.mlss: 3000 mg/L")
        return replace(self._changed(changes.items()), applied=(*self.applied, name))

    def with_values(self, values: Mapping[str, Any] | None) -> CaseTree:
        changes = [(path, from_python(each, Place("set"))) for path, each in (values or {}).items()]
        return self._changed(changes) if changes else self

    def _changed(self, changes: Iterable[tuple[str, Node]]) -> CaseTree:
        root, paths, files = self.root, set(self.set_paths), list(self.files)
        for path, value in changes:
            root = change(root, path, value)
            paths.add(path)
            files += self.records.named_in(value, f".{path.lower()}")
        return replace(self, root=root, set_paths=frozenset(paths), files=tuple(files))

    def checked(self) -> CaseTree:
        """Itself, once every entry has been read."""
        _ = self.superstructure, self.baseline
        return self

    def to_dict(self) -> dict[str, Any]:
        return self.linked_root.plain()

    @property
    def linked_root(self) -> Node:
        """Its tree, with the values of the files that it names in their place."""
        return self._linked.root

    @property
    def warnings(self) -> tuple[str, ...]:
        """What reading its records warned of."""
        return self._linked.warnings

    @cached_property
    def _linked(self) -> Linked:
        return link_records(self.root, self.records)

    @cached_property
    def whole(self) -> Flowsheet:
        """The flowsheet with every unit of every alternative."""
        return CaseReader(self._linked.root, self.library).flowsheet(self.label)

    @property
    def money(self) -> Money:
        return CaseReader(self.root, self.library).fields.money

    @cached_property
    def names(self) -> Names:
        return Names(read_choices(self.root))

    @property
    def baseline(self) -> dict[str, str] | None:
        return self.names.baseline(self.root.value.get("baseline"), list(self.scenarios))

    @cached_property
    def superstructure(self) -> Superstructure:
        """Every plant that the case allows."""
        whole, choices = self.whole, self.names.choices

        def flowsheet(picks: Mapping[str, str]) -> Flowsheet:
            return choose(self.with_picks(picks).whole, choices, picks)

        return Superstructure(whole, {name: c.outline() for name, c in choices.items()}, flowsheet)

    def flowsheet_with(self, values: Mapping[str, Any], picks: Mapping[str, str]) -> Flowsheet:
        return self.with_values(values).superstructure.flowsheet(picks)

    def with_picks(self, picks: Mapping[str, str]) -> CaseTree:
        """With the values that these options set."""
        options = [self.names.choices[name].options[pick] for name, pick in picks.items()]
        return self._with_options(options) if any(each.changes for each in options) else self

    def _with_options(self, options: Iterable[Alternative]) -> CaseTree:
        """What the user set by path outranks what an option would set."""
        changes = (change for option in options for change in option.changes.items())
        return self._changed(change for change in changes if change[0] not in self.set_paths)

    def read_records(self) -> None:
        """Read all the records that any alternative links, or learn what is wrong with them."""
        if not any(self.checked().records.named_in(self.root)):
            return
        choices = (choice.options.values() for choice in self.names.choices.values())
        changing = [options for options in choices if any(each.changes for each in options)]
        alone = ((option,) for options in changing for option in options)
        together = itertools.islice(itertools.product(*changing), MOST_LISTED)
        for options in itertools.chain(together, alone):
            with suppress(InputError):
                self._with_options(options).to_dict()

    def detached(self) -> CaseTree:
        """The case for another machine, with the records read so far and no name of a file."""
        return replace(self, records=self.records.detached(), files=())


def open_case(source: Document) -> CaseTree:
    """A case from a file, an example's name or a dictionary. Only its outline is checked yet."""
    case = open_document(source, example_files())
    sections(case.root)
    return case


def open_document(source: Document, examples: Mapping[str, Path]) -> CaseTree:
    """The same, with nothing checked."""
    if isinstance(source, Mapping):
        root, label, folder, files = from_python(source, Place("case")), "case", None, ()
    else:
        path = Path(source)
        if not path.is_file() and str(source) in examples:
            path = examples[str(source)]
        elif not path.exists():
            beside = [str(path.with_name(p.name)) for p in path.parent.glob("*.y*ml")]
            remedy = suggest(str(source), [*beside, *examples])
            raise InputError(f"there is no such file or example; {remedy}", Place(str(source)))
        root = _saved_case(path) or read_yaml(read_text(path), str(source))
        label, folder, files = path.stem, path.absolute().parent, (path,)
    return case_at(root, label, RecordFiles(folder), files)


def _saved_case(path: Path) -> Node | None:
    """The case of a saved result, if the file is one."""
    if path.suffix.lower() != ".json":
        return None
    try:
        data = json.loads(read_bytes(path, TABLE_BYTES, "which no case needs; is it a case?"))
        return from_python(data["case"], Place(str(path))) if "status" in data else None
    except (ValueError, RecursionError, LookupError, TypeError):
        return None


def case_at(root: Node, label: str, records: RecordFiles, files: tuple[Path, ...] = ()) -> CaseTree:
    return CaseTree(root, label, Library.current(), records, (*files, *records.named_in(root)))


def read_assignment(text: str, flag: str = "--set") -> tuple[str, Node]:
    """`PATH=VALUE` from a command line. A value in brackets is YAML."""
    path, equals, value = (part.strip() for part in text.partition("="))
    if not (path and equals and value):
        raise InputError(
            f'"{text}" is not PATH=VALUE; write it like "reactor.mlss=3000 mg/L"', Place(flag)
        )
    if value[0] in "{[" or value in ("null", "~"):
        return path, read_yaml(value, flag, numbered=False)
    return path, Node(value, Place(flag))
