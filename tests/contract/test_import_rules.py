"""Who may import whom, read from the source. docs/internals/architecture.md explains the rules."""

import ast
import re
import sys
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

import pytest

import symwave

PACKAGE = Path(symwave.__file__).parent

# A part imports only from the rows above its own.
ROWS = (
    "_errors",
    "_base",
    "_precision catalog",
    "_arrays _expr _sums certified",
    "fast",
    "_numeric compiled distributions estimators",
    "_enclosure data spectra symbolic",
    "_seastate precise",
    "_layers approximations",
    "_digits",
    "_language",
    "_lambdify verify",
    "_formula",
    "auditing tables",
    "_codegen _render testing",
    "cli",
    "__main__",
)
ROW = {part: number for number, row in enumerate(ROWS) for part in row.split()}
# These may import no more than this and the standard library. So `certified` stays an independent witness.
ONLY = {
    "_errors": "",
    "_base": "_errors openpyxl",
    "catalog": "_errors _base",
    "certified": "_errors _base _precision catalog flint",
    "_sums": "_errors _base _precision flint",
    "_arrays": "_errors _base catalog numpy",
    "compiled": "_errors _base _arrays fast numpy numba llvmlite",
    "fast": "_errors _base catalog _arrays numpy scipy pandas xarray",
}
# sympy and Python call `evalf` and `__str__` on the object itself, so these two import against the order.
EXCEPTIONS = {("_expr", "evaluate_to_bits"): "precise", ("_base", "rendered"): "_render"}


def _imports(node, package):
    """The dotted name of each thing that is imported anywhere in a node."""
    for child in ast.walk(node):
        if isinstance(child, ast.Import):
            yield from (alias.name for alias in child.names)
        elif isinstance(child, ast.ImportFrom):
            module = resolve_name("." * child.level + (child.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in child.names)
        elif isinstance(child, ast.Call) and getattr(child.func, "id", "") == "import_module":
            yield from re.findall(r"symwave(?:\.\w+)+", ast.unparse(child))


@cache
def _offered(part):
    """What others may take from a public package."""
    for node in ast.parse((PACKAGE / part / "__init__.py").read_text(encoding="utf-8")).body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__":
            return {"_shared", *ast.literal_eval(node.value)}
    return {"_shared"}


def _breach(part, name, function):
    library, target, inner, *_ = *name.split("."), None, None
    if library != "symwave":
        allowed = part not in ONLY or library in (*ONLY[part].split(), *sys.stdlib_module_names)
        return None if allowed else "a library that it must do without"
    if target in symwave._FUNCTIONS:
        target = symwave._FUNCTIONS[target].split(".")[1]
    if target in (part, "__version__", None):
        return None
    if inner and not target.startswith("_") and (PACKAGE / target).is_dir() and inner not in _offered(target):
        return "private to its package"
    if EXCEPTIONS.get((part, function)) == target:
        return None
    if ROW[target] >= ROW[part]:
        return "not from a row above"
    return "a part that it must do without" if part in ONLY and target not in ONLY[part].split() else None


def breaches(path, source):
    folders = Path(path).parent.parts
    part = folders[0] if folders else Path(path).stem
    return [
        f"{path}: {name} is {why}"
        for node in ast.parse(source).body
        for name in _imports(node, ".".join(("symwave", *folders)))
        if (why := _breach(part, name, getattr(node, "name", None)))
    ]


def test_every_import_keeps_the_rules():
    # The top `__init__.py` only names the public functions, wherever they are.
    paths = [path for path in PACKAGE.rglob("*.py") if path != PACKAGE / "__init__.py"]
    assert {path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in paths} == set(ROW)
    found = [breaches(path.relative_to(PACKAGE), path.read_text(encoding="utf-8")) for path in paths]
    assert [breach for each in found for breach in each] == []


@pytest.mark.parametrize(
    ("path", "source", "why"),
    [
        ("_numeric/new.py", "from ..symbolic import held", "not from a row above"),
        ("data/new.py", "def late():\n    from .. import spectra", "not from a row above"),
        ("data/_files/new.py", "from ... import check", "not from a row above"),
        ("_base/new.py", "def rendered():\n    import_module('symwave.cli')", "not from a row above"),
        ("spectra/new.py", "from ..fast._kernel import select", "private to its package"),
        ("spectra/new.py", "from ..fast import _kernel", "private to its package"),
        ("testing.py", "import symwave.verify._check", "private to its package"),
        ("fast/new.py", "if True:\n    import sympy", "a library that it must do without"),
        ("fast/new.py", "from .._expr.functions import Root", "a part that it must do without"),
        ("certified/new.py", "from .._sums import moments", "not from a row above"),
    ],
)
def test_a_breach_is_found(path, source, why):
    (breach,) = breaches(path, source)
    assert breach.endswith(why)


def test_the_manual_has_the_same_rows():
    page = (Path(__file__).parents[2] / "docs/internals/architecture.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| (\d+) \| `(\w+)", page, re.MULTILINE)
    assert {part: int(row) for row, part in listed} == {k: v for k, v in ROW.items() if k != "__main__"}
