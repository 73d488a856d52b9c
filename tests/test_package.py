"""The wheel, and the rules of the layout."""

import ast
import importlib
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import networkx
import pytest

ROOT = Path(__file__).resolve().parents[1]
# A part may import only from those after it. Those that share a place import none of each other.
ORDER = {
    "": """cli workbench api studies report cases optimize units flowsheet
        schema,files,limits,process,progress errors""",
    "flowsheet": """assembly hydraulics,control model superstructure,sections graph,pairings
        standard costing contract periods,week,formula stream,expression components,maths
        quantities""",
    "optimize": """dynamics kinetics results,certify,synthesis alternatives search diagnosis
        solvers,start nlp""",
}
BARRED = {("optimize", "units"), ("report", "units")}
LAYERS = [path.parent.name for path in ROOT.glob("*/__init__.py")]


def sources():
    nested = (path for layer in LAYERS for path in (ROOT / layer).rglob("*"))
    found = (path for path in (*ROOT.glob("*.py"), *nested) if "__pycache__" not in path.parts)
    return sorted(path.relative_to(ROOT) for path in found if path.is_file())


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    copy = tmp_path_factory.mktemp("source")
    for name in (*sources(), Path("pyproject.toml"), Path("README.md"), Path("py.typed")):
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, copy / name)
    code = "from setuptools import build_meta; build_meta.build_wheel('dist')"
    subprocess.run([sys.executable, "-P", "-c", code], cwd=copy, check=True, capture_output=True)
    return next((copy / "dist").glob("*.whl"))


def test_the_wheel_holds_every_source_file_and_nothing_else(wheel):
    held = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    assert held == {f"plantopt/{path.as_posix()}" for path in sources()} | {"plantopt/py.typed"}


def test_it_runs_beside_a_users_own_modules(wheel, tmp_path):
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    (work := tmp_path / "work").mkdir()
    for name in LAYERS:
        (work / f"{name}.py").write_text("raise SystemExit('a module of the user was imported')")
    code = "import plantopt; print(plantopt.__file__, plantopt.solve('clark-mle').status)"
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    run = subprocess.run(
        [sys.executable, "-c", code], cwd=work, env=environment, capture_output=True, text=True
    )
    assert run.stdout.strip() == f"{tmp_path / 'site' / 'plantopt' / '__init__.py'} optimal", (
        run.stderr
    )


def module_of(path):
    return path.parent.parts if path.stem == "__init__" else path.with_suffix("").parts


def imports(node, package, at_once=True):
    """Each `from` import of the package's own: its module, its name, and whether it runs at once.

    Those that only a type checker reads are left out.
    """
    if isinstance(node, ast.ImportFrom) and node.level:
        base = package[: len(package) - node.level + 1]
        module = (*base, *node.module.split(".")) if node.module else base
        yield from ((module, alias.name, at_once) for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        at_once = at_once and not isinstance(node, ast.FunctionDef)
        for child in ast.iter_child_nodes(node):
            yield from imports(child, package, at_once)


@pytest.fixture(scope="module")
def graph():
    files = {module_of(path): path for path in sources() if path.suffix == ".py"}
    found = networkx.MultiDiGraph()
    for module, path in files.items():
        tree = ast.parse((ROOT / path).read_text(encoding="utf-8"))
        for home, name, at_once in imports(tree, path.parent.parts):
            found.add_edge(module, (*home, name) if (*home, name) in files else home, now=at_once)
    return found


@pytest.mark.parametrize("folder", ORDER)
def test_imports_point_down(graph, folder):
    places = enumerate(ORDER[folder].split())
    place = {name: at for at, names in places for name in names.split(",")}
    prefix = (folder,) if folder else ()
    inside = {m: m[len(prefix)] for m in graph if m[: len(prefix)] == prefix and m != prefix}
    inside.pop(("__main__",), None)
    assert set(inside.values()) == set(place)
    for user, used in graph.edges():
        if user in inside and used in inside and inside[user] != inside[used]:
            assert place[inside[user]] < place[inside[used]], f"{user} imports {used}"
            assert (inside[user], inside[used]) not in BARRED, f"{user} imports {used}"


def test_no_import_circle_runs_at_import_time(graph):
    at_once = networkx.DiGraph((a, b) for a, b, now in graph.edges(data="now") if now)
    assert list(networkx.simple_cycles(at_once)) == []


@pytest.mark.parametrize(
    ("module", "names"),
    [
        (
            "plantopt",
            """Case Comparison Constant Curve Decision Design DesignBasis Input InputError Operation
            Option Output Result Risk Seek Size Stream Sweep Tradeoff Unit check compare influent
            load load_result register risk seek solve sweep tradeoff
            Cancelled ProgramCache Progress Update Valid Shortlist design Simulation simulate""",
        ),
        (
            "plantopt.flowsheet",
            """ASSUMED Constant Curve Decision Design Expr Input Operation Option Output Part Size
            Stream Unit Uses Valid""",
        ),
        (
            "plantopt.flowsheet.maths",
            """Constant ConstantNode Expr RoundedCorner ceil cos exp interpolate is_zero largest log
            log10 sin smallest smooth_max smooth_min sqrt switch total where""",
        ),
    ],
)
def test_every_name_that_was_ever_public_still_imports(module, names):
    """Add to these lists, and never take from them."""
    found = importlib.import_module(module)
    assert [name for name in names.split() if not hasattr(found, name)] == []
    assert set(getattr(found, "__all__", ())) <= set(names.split())
