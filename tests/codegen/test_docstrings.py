"""The generated docstrings tell the truth: their examples run, and their formulas give the values."""

import ast
import doctest
import math
import pydoc
import re

import pytest
from scipy import integrate, optimize, special

from symwave import catalog, certified, fast, precise, symbolic

FUNCTIONS = {
    **vars(math),
    **{name: getattr(fast, name) for name in fast.__all__},
    "oo": math.inf,
    "Gamma": math.gamma,
    "binomial": special.binom,
    "normal_cdf": special.ndtr,
    "elliptic_e": special.ellipe,
    "elliptic_k": special.ellipk,
    "exp": lambda x: math.exp(min(x, 700)),
    "Integral": lambda f, low, high: integrate.quad(f, low, high, epsabs=1e-9, epsrel=1e-9, limit=200)[0],
    "Sum": lambda f, low, high: sum(map(f, range(int(low), int(high) + 1))),
}


class Binding(ast.NodeTransformer):
    """Puts in the short names, and turns `Integral(f, (x, a, b))` into a call with a function of x."""

    def __init__(self, short):
        self.short = short

    def visit_Name(self, node):
        return self.visit(ast.parse(self.short[node.id], mode="eval").body) if node.id in self.short else node

    def visit_Call(self, node):
        self.generic_visit(node)
        if node.func.id not in ("Integral", "Sum"):
            return node
        body, variable, low, high = map(ast.unparse, [node.args[0], *node.args[1].elts])
        return ast.parse(f"{node.func.id}(lambda {variable}: {body}, {low}, {high})", mode="eval").body


def value_of_formula(docstring, point):
    block = " ".join(docstring.split("::")[1].split("Parameters")[0].split()).replace("^", "**")
    (_, right), *short = (line.split(" = ", 1) for line in block.split(" where "))

    def at(text, **more):
        tree = Binding(dict(short)).visit(ast.parse(text, mode="eval"))
        return eval(ast.unparse(tree), FUNCTIONS | point | more)

    if root := re.fullmatch(r"the (\w+) at which (.*) = p", right):
        return optimize.brentq(lambda x: at(f"{root[2]} - p", **{root[1]: x}), -50, 50)
    if root := re.fullmatch(r"root\((.*), (\w+), 0, oo\)", right):
        return optimize.brentq(lambda x: at(root[1], **{root[2]: x}), 0, 50)
    if peak := re.fullmatch(r"the x at which (.*) is largest", right):
        return optimize.minimize_scalar(lambda x: -at(peak[1], x=x), bracket=(3, 3.5)).x
    return at(right)


# The covariance is given as an expectation, in words.
@pytest.mark.parametrize("name", [name for name in catalog.QUANTITIES if name != "highest_cov"])
def test_the_formula_gives_the_value(name):
    function = getattr(fast, name)
    point = {key: 3 if key == "rank" else float(text) for key, text in catalog.lookup(name).example.items()}
    for each in [point, *([point | {"f": 0.1}] if "f" in point else [])]:
        assert value_of_formula(function.__doc__, each) == pytest.approx(function(**each), rel=1e-7, abs=0)


def test_a_slip_in_a_formula_shows():
    slipped = fast.cavanie_period_cdf.__doc__.replace("u = k*tau^2 - c", "u = k*tau^2 + c")
    assert value_of_formula(slipped, {"tau": 0.8, "eps": 0.5}) > 1.1 * fast.cavanie_period_cdf(0.8, 0.5)


@pytest.mark.parametrize(
    "layer",
    [fast, *(pytest.param(layer, marks=pytest.mark.exhaustive) for layer in (precise, certified, symbolic))],
    ids=lambda layer: layer.__name__,
)
def test_the_examples_run(layer):
    for name in catalog.QUANTITIES:
        examples = doctest.DocTestParser().get_doctest(getattr(layer, name).__doc__, {}, name, None, 0)
        failed, tried = doctest.DocTestRunner().run(examples)
        assert tried >= 3 and not failed


def test_help_is_readable_and_whole():
    text = " ".join(pydoc.render_doc(fast.highest_mean, renderer=pydoc.plaintext).split())
    assert "n: ArrayLike, eps: ArrayLike = 0, rank: ArrayLike = 1" in text.replace("'", "")
    for fact in ("Integral(x*highest_pdf", "from 1 to 1e18", "Unit: sqrt(m0)", "5e-12", "Cartwright 1958"):
        assert fact in text
