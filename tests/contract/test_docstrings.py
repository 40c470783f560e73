"""Every public function and method outside the catalog has a numpydoc docstring, and its examples run."""

import doctest
import inspect
import re
from functools import reduce

import pytest
from public_surface import python_names

import symwave
from symwave import catalog

# The docstrings of these are generated.
QUANTITIES = {
    f"symwave.{layer}.{name}"
    for layer in ("symbolic", "precise", "certified", "fast", "compiled")
    for name in catalog.QUANTITIES
}
# Methods that sympy calls, and users do not.
SYMPY_HOOKS = {"symwave.symbolic.normal_cdf.eval", "symwave.symbolic.normal_cdf.fdiff"}
# Examples under these paths run by default, and the others under the exhaustive mark.
QUICK = ("symwave.approximations", "symwave.estimators", "symwave.lambdify", "symwave.table")


def public_things():
    """Each under its first path, since a method may be inherited and a function exported twice."""
    found = {}
    for path in python_names():
        thing = reduce(lambda owner, name: getattr(owner, name, None), path.split(".")[1:], symwave)
        if path not in QUANTITIES | SYMPY_HOOKS and (callable(thing) or inspect.isdatadescriptor(thing)):
            found.setdefault(getattr(thing, "__func__", thing), path)
    return {path: thing for thing, path in found.items()}


THINGS = public_things()
FUNCTIONS = [path for path, thing in THINGS.items() if inspect.isfunction(inspect.unwrap(thing))]
WITH_EXAMPLES = [
    pytest.param(path, marks=() if path.startswith(QUICK) else pytest.mark.exhaustive)
    for path, thing in THINGS.items()
    if ">>>" in (thing.__doc__ or "")
]


def faults(function, is_method=False):
    summary, *parts = re.split(r"(?m)^(\w[\w ]*)\n-{3,}$", inspect.getdoc(function) or "")
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    signature = inspect.signature(function)
    parameters = [name for name in signature.parameters if name not in ("self", "cls")]
    # An entry is a line of names, and an indented description below it.
    entries = re.findall(r"(?m)^([^\s:][^:\n]*)(?::.*)?\n +\S", sections.get("Parameters", ""))
    named = [name.strip(" *\\") for entry in entries for name in entry.split(",")]
    if not summary.strip():
        yield "no summary"
    if sorted(named) != sorted(parameters):
        yield f"Parameters describes {named}, not {parameters}"
    if signature.return_annotation not in (None, "None") and not sections.get("Returns", "").strip():
        yield "no Returns"
    if not is_method and ">>>" not in sections.get("Examples", ""):
        yield "no Examples"


def failed_examples(thing):
    """An example starts with no names, so it has to import what it uses."""
    examples = doctest.DocTestParser().get_doctest(inspect.getdoc(thing), {}, repr(thing), None, 0)
    return doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS).run(examples).failed


def test_every_function_describes_its_parameters_and_result_and_has_an_example():
    assert {"symwave.check", "symwave.symbolic.held", "symwave.tables.Table.write"} <= set(FUNCTIONS)
    found = {path: list(faults(THINGS[path], "." in THINGS[path].__qualname__)) for path in FUNCTIONS}
    assert {path: each for path, each in found.items() if each} == {}


@pytest.mark.parametrize("path", WITH_EXAMPLES)
def test_examples_run(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert failed_examples(THINGS[path]) == 0


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("m2 : ", "m4 : ", "Parameters describes ['m0', 'm4'], not ['m0', 'm2']"),
        ("Returns", "Notes", "no Returns"),
        ("Examples", "Notes", "no Examples"),
    ],
)
def test_a_spoilt_docstring_is_noticed(old, new, fault, monkeypatch):
    function = symwave.symbolic.crossing_period
    monkeypatch.setattr(function, "__doc__", function.__doc__.replace(old, new))
    assert list(faults(function)) == [fault]


@pytest.mark.parametrize(("old", "new"), [("m0=1", "m0=4"), ("from symwave import symbolic", "pass")])
def test_a_spoilt_example_is_noticed(old, new, monkeypatch):
    function = symwave.symbolic.crossing_period
    monkeypatch.setattr(function, "__doc__", function.__doc__.replace(old, new))
    assert failed_examples(function) == 1
