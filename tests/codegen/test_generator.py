"""The generator writes every generated module, and its lines fit however long a formula is."""

import ast
import math
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import sympy
from sympy import Piecewise, Rational, Sum, exp, log, sqrt

from symwave import _codegen
from symwave._codegen import export, names, printer
from symwave._codegen.lines import LINE_LENGTH
from symwave.fast import _kernel

x, mu, j, count = sympy.symbols("x mu j count")
wide = sum(Rational(1, k + 6) * x / (mu + k) for k in range(1, 25))
term = sum(log(x + j + k) / (7 * k + j + mu) for k in range(1, 9)) + exp(-j) / (1 + exp(-j))
LONG = {
    "Tayfun's density": -exp(-2 * (x / (1 + sqrt(1 + 2 * mu * x))) ** 2).diff(x),
    "a sum with no call": wide,
    "a product": math.prod(x + Rational(k, 7) for k in range(1, 20)),
    "a nest": sympy.horner(sum(x**k / (k + 2) for k in range(25))),
    "a repeated call": exp(wide) / (1 + exp(wide)),
    "a condition": Piecewise((wide, wide < 100), (x, True)),
    "the term of a sum": Sum(term, (j, 0, count)),
    "a sum within more": wide * Sum(term, (j, 0, count)),
}
QUICK, SLOW = list(LONG)[:2], list(LONG)[2:]
POINT = {x: 1.25, mu: 0.0625, count: 3}


def form_of(body):
    return SimpleNamespace(__name__="f", __doc__="A long form.", parameters=tuple(POINT), body=body)


def value_of(source):
    names = {**vars(math), **vars(_kernel), "np": np, "square": np.square}
    exec(source, names)
    return (
        names["f"](np.array([1.25]), np.array([0.0625]), 3)
        if "np." in source
        else names["f"](*POINT.values())
    )


@pytest.mark.parametrize("write", [printer._function, printer._scalar_function])
@pytest.mark.parametrize("name", [*QUICK, *(pytest.param(n, marks=pytest.mark.exhaustive) for n in SLOW)])
def test_a_long_formula_is_broken_and_keeps_its_value(name, write):
    source = write(form_of(LONG[name]))
    assert (
        len(printer._source(LONG[name].args[0].expr if name == "a condition" else LONG[name])) > LINE_LENGTH
    )
    assert max(map(len, source.splitlines())) <= LINE_LENGTH
    assert value_of(source) == pytest.approx(float(LONG[name].subs(POINT).doit()), rel=1e-13)


@pytest.mark.exhaustive
def test_a_broken_sum_is_exported_as_a_loop():
    body = LONG["the term of a sum"]
    function = export._parsed(printer._scalar_function(form_of(body)))
    function.body[-1:] = export._with_loop(function.body[-1])
    source = ast.unparse(function)
    assert "while" in source and " for " not in source
    assert value_of(source) == pytest.approx(float(body.subs(POINT).doit()), rel=1e-13)


def test_every_module_that_names_the_generator_is_written(monkeypatch):
    written = set()
    monkeypatch.setattr(_codegen, "_update", lambda path, text: written.add(path))
    monkeypatch.setattr(_codegen.public, "docstring", lambda *_: "")
    monkeypatch.setattr(_codegen.compiled, "docstring", lambda *_: "")
    monkeypatch.setattr(_codegen.sums, "source", lambda: "")
    monkeypatch.setattr(_codegen, "_gumbel_moments", lambda: "")
    monkeypatch.setattr(_codegen, "module_source", lambda topic, notice: "")
    monkeypatch.setattr(_codegen, "scalar_module_source", lambda topic, notice: "")
    _codegen.write()
    package = Path(_codegen.__file__).parents[1]
    modules = (path for path in package.rglob("*.py") if path.parent.name != "_codegen")
    marked = {path for path in modules if _codegen._NOTICE in path.read_text(encoding="utf-8")}
    assert package / "_sums" / "generated.py" in marked and marked <= written


def test_a_layer_keeps_an_import_from_its_own_package(tmp_path):
    (path := tmp_path / "__init__.py").write_text(names._NOTICE + "from . import extra\n")
    path.write_text(names._source(path))
    assert "from . import extra\n" in names._source(path)
